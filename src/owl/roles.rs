//! The stated hierarchy of properties.

use super::{Axiom, Role, Statement};
use crate::graph::{Adjacency, Id, Map, Triple, sorted};

/// An inclusion between two named properties, with the triple that says it and one that tells its file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inclusion {
    above: Id,
    below: Id,
    pub triple: Triple,
    pub evidence: Triple,
}

pub struct Roles {
    parents: Adjacency<Inclusion>,
}

impl Roles {
    pub fn new<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Self {
        let inclusion = |&Statement { ref axiom, triple, evidence, .. }: &Statement| match *axiom {
            Axiom::SubRole(ref chain, Role::Named(above)) => match chain[..] {
                [Role::Named(below)] => Some((below, Inclusion { above, below, triple, evidence })),
                _ => None,
            },
            _ => None,
        };
        Self { parents: Adjacency::new(statements.into_iter().filter_map(inclusion)) }
    }

    /// Each property above this one, with the last inclusion on a shortest way to it.
    fn walk(&self, property: Id) -> Map<Id, Inclusion> {
        let (mut reached, mut waiting) = (Map::default(), std::collections::VecDeque::from([property]));
        while let Some(below) = waiting.pop_front() {
            for &inclusion in self.parents[below].iter().filter(|inclusion| inclusion.above != property) {
                reached.entry(inclusion.above).or_insert_with(|| {
                    waiting.push_back(inclusion.above);
                    inclusion
                });
            }
        }
        reached
    }

    /// In order: the property and those above it.
    pub fn at_or_above(&self, property: Id) -> Vec<Id> {
        sorted(self.walk(property).into_keys().chain([property]))
    }

    /// The inclusions that lead from one property up to another.
    pub fn path(&self, below: Id, above: Id) -> Option<Vec<Inclusion>> {
        let reached = self.walk(below);
        let steps = std::iter::successors(Some(*reached.get(&above)?), |step| reached.get(&step.below).copied());
        Some(steps.collect::<Vec<_>>().into_iter().rev().collect())
    }

    /// The properties that have one above them.
    pub fn subproperties(&self) -> Vec<Id> {
        sorted(self.parents.iter().map(|(below, _)| below))
    }
}
