//! The schema as the input states it, and what passes over the data add to it.

use super::schema::TermKind;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map, Names, Set, Triple, TripleSet, sorted};
use crate::logic::Input;
use crate::survey::{Annotation, Extent, Index, Withheld, read_list};
use crate::vocab::*;
use std::collections::BTreeMap;

/// An `owl:AllDisjointClasses` or `owl:AllDisjointProperties`, kept whole because its pairs are quadratic.
pub struct Group {
    pub kind: TermKind,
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
    pub passes: u32,
}

impl Stated {
    pub fn read(Input { dataset, index, annotations, options, .. }: Input<'_>) -> Result<Self> {
        let mut withheld =
            Withheld::new(index.graph, Extent::AllGraphs, dataset, annotations, options.max_nesting).triples();
        // `ty:sc_t` needs no annotation, and stays what it is with one.
        withheld.retain(|triple| !matches!(triple[1], SC_T | SP_T));
        let as_default = |&Annotation { axiom: [from, predicate, to], evidence, .. }| {
            Some(([from, TermKind::of_inclusion(predicate)?.0.typically(), to], evidence))
        };
        let annotated = annotations.iter().filter_map(as_default).collect();
        let mut stated = Self { withheld, annotated, ..Self::default() };
        stated.read_groups(dataset, index)?;
        let asserted = RESERVED.into_iter().filter(|&word| is_schema(word)).flat_map(|predicate| index.with(predicate));
        let strict = asserted.filter(|triple| stated.is_premise(triple));
        stated.triples = strict.chain(stated.annotated.keys()).map(|&triple| (triple, 0)).collect();

        let mut roles = vec![[false; 2]; dataset.terms.len() as usize];
        for &[_, predicate, object] in index.graph.iter() {
            roles[predicate as usize][TermKind::Property as usize] = true;
            if predicate == TYPE {
                roles[object as usize][TermKind::Class as usize] = true;
            }
        }
        stated.used = [0, 1].map(|role| (0..dataset.terms.len()).filter(|&term| roles[term as usize][role]).collect());
        Ok(stated)
    }

    fn read_groups(&mut self, dataset: &Dataset, index: &Index<'_>) -> Result<()> {
        for (kind, class) in [(TermKind::Class, ALL_DISJOINT_CLASSES), (TermKind::Property, ALL_DISJOINT_PROPERTIES)] {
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
}

pub fn is_skipped_default([from, predicate, to]: Triple) -> bool {
    matches!(predicate, SC_T | SP_T) && (is_reserved(from) || is_reserved(to))
}
