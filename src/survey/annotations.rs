//! Axioms that an annotation makes defaults, in OWL 2's form or RDF 1.2's.

use super::Index;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Names, Triple, sorted, term};
use crate::vocab::*;

const FLAGS: [Id; 4] = [DEFEASIBLE, DIP_DEFEASIBLE, DIP_WWW_DEFEASIBLE, PRO_DEFEASIBLE];
const RANKS: [Id; 2] = [RANK, PRO_RANK];
/// The predicates that make an axiom a default.
pub const MARKS: [Id; 9] = [
    DEFEASIBLE,
    DIP_DEFEASIBLE,
    DIP_WWW_DEFEASIBLE,
    PRO_DEFEASIBLE,
    RANK,
    PRO_RANK,
    WEIGHT,
    DEFEASIBLE_OVER,
    CKR_AXIOM_TYPE,
];
const MAX_NUMBER: u32 = 1_000_000_000;

#[derive(Debug, Clone)]
pub struct Annotation {
    pub axiom: Triple,
    /// An asserted triple of the annotation, which tells its file and graph.
    pub evidence: Triple,
    pub rank: Option<u32>,
    pub weight: Option<u32>,
    pub over: Vec<Id>,
}

/// The annotations of the whole input. Contexts stay apart, so there one IRI may name a different axiom in each graph.
pub fn all_annotations(index: &Index<'_>, dataset: &Dataset) -> Result<Vec<Annotation>> {
    if index.context_marker().is_none() {
        return annotations(index, dataset);
    }
    Ok(dataset
        .graphs()
        .map(|(_, graph)| annotations(&Index::new(&graph), dataset))
        .collect::<Result<Vec<_>>>()?
        .concat())
}

pub fn annotations(index: &Index<'_>, dataset: &Dataset) -> Result<Vec<Annotation>> {
    let marks = sorted(MARKS.iter().flat_map(|&mark| index.with(mark)).copied().chain(other_dip_flags(index, dataset)));
    let mut found = Vec::new();
    for marks in marks.chunk_by(|a, b| a[0] == b[0]) {
        let reader = Reader { index, dataset, marks };
        for axiom in reader.axioms()? {
            found.extend(reader.read(axiom)?);
        }
    }
    Ok(found)
}

/// DIP takes any annotation of its own site with the word in its name.
pub fn is_dip_flag(text: &str) -> bool {
    let host = term::iri(text).and_then(|iri| iri.split_once("://")?.1.split(['/', '#']).next());
    host.is_some_and(|host| host == "cair.za.net" || host.ends_with(".cair.za.net")) && says_defeasible(text)
}

pub(super) fn says_defeasible(text: &str) -> bool {
    ["defeasible", "Defeasible", "DEFEASIBLE"].iter().any(|word| text.contains(word))
}

pub(super) fn is_true(text: &str) -> bool {
    term::split_literal(text)
        .is_some_and(|(lexical, _)| lexical.trim() == "true" || (lexical == "1" && text.ends_with("#boolean>")))
}

/// The true flags on axioms under the names that are not in the vocabulary.
fn other_dip_flags(index: &Index<'_>, dataset: &Dataset) -> Vec<Triple> {
    let nodes = [ANNOTATED_SOURCE, REIFIES, MEMBERS, DISTINCT_MEMBERS, NEGATIVE_PROPERTY_ASSERTION, SWRL_RULE]
        .map(|word| index.uses(word));
    let own = nodes.into_iter().flatten().flat_map(|triple| index.graph.starting(&triple[..1])).copied();
    own.filter(|&[_, flag, value]| {
        !is_known(flag) && is_dip_flag(dataset.terms.text(flag)) && is_true(dataset.terms.text(value))
    })
    .collect()
}

/// The marks on one node.
struct Reader<'a> {
    index: &'a Index<'a>,
    dataset: &'a Dataset,
    marks: &'a [Triple],
}

impl Reader<'_> {
    fn axioms(&self) -> Result<Vec<Triple>> {
        let (graph, node) = (self.index.graph, self.marks[0][0]);
        let reified =
            graph.objects(node, REIFIES).filter_map(|term| self.dataset.terms.triple_term(term)?.try_into().ok());
        let mut axioms: Vec<Triple> = reified.collect();
        match [ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET].map(|part| graph.starting(&[node, part])) {
            [[source], [property], [target]] => axioms.push([source[2], property[2], target[2]]),
            [[], [], []] if !axioms.is_empty() => {}
            [[], [], []] if self.own_axiom().is_some() => axioms.extend(self.own_axiom()),
            [[], [], []] => {
                let hint = "write `:A rdfs:subClassOf :B {| ty:defeasible true |}`, or annotate an owl:Axiom";
                return Err(self.error(self.marks[0], "the subject is not an axiom").with_hint(hint));
            }
            _ => {
                let problem = "the axiom needs exactly one owl:annotatedSource, annotatedProperty and annotatedTarget";
                return Err(self.error(self.marks[0], problem));
            }
        }
        Ok(axioms)
    }

    /// OWL annotates an axiom with many operands on its own node.
    fn own_axiom(&self) -> Option<Triple> {
        self.index.graph.starting(&self.marks[0][..1]).iter().copied().find(|triple| {
            matches!(triple[1..], [MEMBERS | DISTINCT_MEMBERS, _] | [TYPE, NEGATIVE_PROPERTY_ASSERTION | SWRL_RULE])
        })
    }

    /// `None` if the marks say that the axiom is strict.
    fn read(&self, axiom: Triple) -> Result<Option<Annotation>> {
        let flags = self.values(&FLAGS).map(|value| match self.lexical(value) {
            Some("true" | "1") => Ok(true),
            Some("false" | "0") => Ok(false),
            _ => Err(self.error(axiom, &format!("`defeasible` must be true or false, not {}", self.shown(value)))),
        });
        let other_flags = self.marks.iter().filter(|mark| !is_known(mark[1])).map(|_| Ok(true));
        let flags = sorted(flags.chain(other_flags).collect::<Result<Vec<_>>>()?);
        let is_strict = flags == [false];
        // PRO leaves a rank on an axiom that it has switched back to strict.
        if is_strict && self.values(&[RANK, WEIGHT, DEFEASIBLE_OVER]).next().is_none() {
            return Ok(None);
        }
        if flags.contains(&false) {
            return Err(self.error(axiom, "it is marked both as strict and as a default"));
        }
        Ok(Some(Annotation {
            axiom,
            evidence: self.marks[0],
            rank: self.number(axiom, &RANKS, "rank", 0)?,
            weight: self.number(axiom, &[WEIGHT], "weight", 1)?,
            over: self.values(&[DEFEASIBLE_OVER, CKR_AXIOM_TYPE]).collect(),
        }))
    }

    fn number(&self, axiom: Triple, marks: &[Id], what: &str, least: u32) -> Result<Option<u32>> {
        let numbers = self.values(marks).map(|value| {
            let number = self.lexical(value).and_then(|text| {
                let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
                whole.parse().ok().filter(|_| fraction.bytes().all(|digit| digit == b'0'))
            });
            number.filter(|number| (least..=MAX_NUMBER).contains(number)).ok_or_else(|| {
                let value = self.shown(value);
                self.error(
                    axiom,
                    &format!("its {what} must be a whole number from {least} to {MAX_NUMBER}, not {value}"),
                )
            })
        });
        match sorted(numbers.collect::<Result<Vec<u32>>>()?)[..] {
            [first, second, ..] => Err(self.error(axiom, &format!("it has two {what}s, {first} and {second}"))),
            ref one_or_none => Ok(one_or_none.first().copied()),
        }
    }

    fn values(&self, marks: &[Id]) -> impl Iterator<Item = Id> {
        self.marks.iter().filter(|triple| marks.contains(&triple[1])).map(|triple| triple[2])
    }

    fn lexical(&self, value: Id) -> Option<&str> {
        Some(term::split_literal(self.dataset.terms.text(value))?.0.trim())
    }

    fn shown(&self, value: Id) -> String {
        Names::new(self.dataset).term(value)
    }

    fn error(&self, about: Triple, problem: &str) -> Error {
        let names = Names::new(self.dataset);
        Error::input(problem).at(names.place_of("", about, self.marks[0]))
    }
}
