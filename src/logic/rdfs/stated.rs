//! The schema as the input states it, and what passes over the data add to it.

use super::schema::Kind;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map, Set, Triple, TripleSet, sorted};
use crate::logic::{Ignored, Name, phrase};
use crate::present::Names;
use crate::survey::{Annotation, Index, read_list};
use crate::vocab::*;
use std::collections::BTreeMap;

/// The OWL constructs that say something which ρdf⊥ cannot.
const OUTSIDE: [Id; 17] = [
    EQUIVALENT_CLASS,
    EQUIVALENT_PROPERTY,
    DISJOINT_UNION_OF,
    INVERSE_OF,
    PROPERTY_CHAIN_AXIOM,
    HAS_KEY,
    SAME_AS,
    DIFFERENT_FROM,
    ALL_DIFFERENT,
    NEGATIVE_PROPERTY_ASSERTION,
    TRANSITIVE_PROPERTY,
    SYMMETRIC_PROPERTY,
    ASYMMETRIC_PROPERTY,
    REFLEXIVE_PROPERTY,
    IRREFLEXIVE_PROPERTY,
    FUNCTIONAL_PROPERTY,
    INVERSE_FUNCTIONAL_PROPERTY,
];

/// The markers of the other logics.
const FOREIGN: [Id; 6] = [RANK, PRO_RANK, WEIGHT, DEFEASIBLE_OVER, FRAME, NOETHERIAN_ORDER];

/// An `owl:AllDisjointClasses` or `owl:AllDisjointProperties`, kept whole because its pairs are quadratic.
pub struct Group {
    pub kind: Kind,
    pub members: Vec<Id>,
    pub evidence: Triple,
}

/// What a pass over the data found that the schema should have known.
#[derive(Default)]
pub struct Feedback {
    pub schema: Set<Triple>,
    pub classes: Set<Id>,
    /// Individual and class, from the range of a reserved word.
    pub types: Set<(Id, Id)>,
    /// Withheld triples that also follow strictly.
    pub rederived: Set<Triple>,
}

impl Feedback {
    pub fn merge(&mut self, other: Self) {
        self.schema.extend(other.schema);
        self.classes.extend(other.classes);
        self.types.extend(other.types);
        self.rederived.extend(other.rederived);
    }
}

#[derive(Default)]
pub struct Stated {
    /// Each schema triple with the pass that found it, or 0. Proofs of a pass's finds use only earlier ones.
    pub triples: BTreeMap<Triple, u32>,
    pub groups: Vec<Group>,
    /// The defaults that annotations state, each with a triple of its annotation.
    pub annotated: Map<Triple, Triple>,
    /// Asserted triples that an annotation in their graph makes defaults.
    withheld: Set<Triple>,
    /// The terms that the data uses as classes and as properties.
    pub used: [Vec<Id>; 2],
    pub extra_types: Vec<(Id, Id)>,
    rederived: TripleSet,
    passes: u32,
}

impl Stated {
    pub fn read(dataset: &Dataset, index: &Index<'_>, annotations: &[Annotation]) -> Result<(Self, Vec<Ignored>)> {
        let mut stated = Self::default();
        let outside = OUTSIDE.iter().chain(&CLASS_CONSTRUCTORS).chain(&FOREIGN).chain(&[CONTEXT]);
        let mut ignored: Vec<Ignored> = outside
            .map(|&term| Ignored { construct: phrase!("{}", Name(term)), axioms: index.uses(term).collect() })
            .collect();
        ignored.push(stated.read_annotations(dataset, annotations));
        stated.read_groups(dataset, index)?;
        let asserted = (SUB_CLASS_OF..=SP_T).flat_map(|predicate| index.with(predicate));
        let strict = asserted.filter(|triple| stated.is_premise(triple));
        stated.triples = strict.chain(stated.annotated.keys()).map(|&triple| (triple, 0)).collect();

        let mut roles = vec![[false; 2]; dataset.terms.len() as usize];
        for &[_, predicate, object] in index.graph.iter() {
            roles[predicate as usize][Kind::Property as usize] = true;
            if predicate == TYPE {
                roles[object as usize][Kind::Class as usize] = true;
            }
        }
        stated.used = [0, 1].map(|role| (0..dataset.terms.len()).filter(|&term| roles[term as usize][role]).collect());
        Ok((stated, ignored))
    }

    fn read_annotations(&mut self, dataset: &Dataset, annotations: &[Annotation]) -> Ignored {
        let mut other_axioms = Vec::new();
        let mut annotated_in: Map<Triple, Vec<Option<Id>>> = Map::default();
        for &Annotation { axiom: axiom @ [from, predicate, to], evidence, .. } in annotations {
            match Kind::of_inclusion(predicate) {
                // `ty:sc_t` needs no annotation, and stays what it is with one.
                Some((kind, true)) => drop(self.annotated.insert([from, kind.typically(), to], evidence)),
                Some((kind, false)) => {
                    self.annotated.insert([from, kind.typically(), to], evidence);
                    annotated_in.entry(axiom).or_default().extend(dataset.graphs_of(evidence));
                }
                None => {
                    other_axioms.push(axiom);
                    annotated_in.entry(axiom).or_default().extend(dataset.graphs_of(evidence));
                }
            }
        }
        for (axiom, graphs) in annotated_in {
            let asserted_in = dataset.graphs_of(axiom);
            if !asserted_in.is_empty() && asserted_in.iter().all(|graph| graphs.contains(graph)) {
                self.withheld.insert(axiom);
            }
        }
        Ignored { construct: phrase!("a default that is not about subclasses or subproperties"), axioms: other_axioms }
    }

    fn read_groups(&mut self, dataset: &Dataset, index: &Index<'_>) -> Result<()> {
        for (kind, class) in [(Kind::Class, ALL_DISJOINT_CLASSES), (Kind::Property, ALL_DISJOINT_PROPERTIES)] {
            for &declaration in index.typed(class) {
                let broken = |problem| Error::input(problem).at(Names::new(dataset).place(declaration));
                let lists = index.graph.starting(&[declaration[0], MEMBERS]);
                if lists.is_empty() {
                    return Err(broken("it has no owl:members"));
                }
                for &evidence in lists.iter().filter(|triple| !self.withheld.contains(*triple)) {
                    let members = read_list(index.graph, evidence[2]).map_err(broken)?;
                    if members.len() > 1 {
                        self.groups.push(Group { kind, members, evidence });
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes in what a pass found. Returns whether another pass is needed.
    pub fn absorb(&mut self, feedback: Feedback) -> bool {
        self.passes += 1;
        let size = |stated: &Self| stated.triples.len() + stated.used[0].len() + stated.extra_types.len();
        let before = size(self);
        for triple in feedback.schema {
            self.triples.entry(triple).or_insert(self.passes);
        }
        self.used[0] = sorted(self.used[0].iter().copied().chain(feedback.classes));
        self.extra_types = sorted(self.extra_types.iter().copied().chain(feedback.types));
        self.rederived = feedback.rederived.into_iter().collect();
        size(self) > before
    }

    /// Whether an asserted triple is strict knowledge.
    #[inline]
    pub fn is_premise(&self, triple: &Triple) -> bool {
        self.withheld.is_empty() || !self.withheld.contains(triple)
    }

    pub fn withheld_predicates(&self) -> Vec<Id> {
        sorted(self.withheld.iter().map(|triple| triple[1]))
    }

    pub fn rederived(&self, prefix: &[Id]) -> impl Iterator<Item = Triple> + use<'_> {
        self.rederived.starting(prefix).iter().copied()
    }

    pub fn skipped_defaults(&self) -> Option<Ignored> {
        let axioms: Vec<Triple> = self.triples.keys().copied().filter(|&triple| is_skipped_default(triple)).collect();
        (!axioms.is_empty()).then(|| Ignored { construct: phrase!("a default about a reserved word"), axioms })
    }
}

pub fn is_skipped_default([from, predicate, to]: Triple) -> bool {
    matches!(predicate, SC_T | SP_T) && (is_reserved(from) || is_reserved(to))
}
