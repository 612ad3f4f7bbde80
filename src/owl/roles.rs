//! The stated hierarchy of properties, and the links that it gives.

use super::{Axiom, Role, Statement};
use crate::error::Result;
use crate::graph::{Adjacency, Id, Map, Triple, sorted};
use crate::logic::Collector;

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

    /// p ⊑ q, q ⊑ r  ⟹  p ⊑ r
    pub fn write_hierarchy(&self, collector: &mut Collector<'_>) -> Result<()> {
        let properties = sorted(self.parents.iter().map(|(below, _)| below));
        properties.into_iter().try_for_each(|property| collector.superproperties(property, self.at_or_above(property)))
    }

    /// p ⊑ q, x p y  ⟹  x q y
    pub fn write_links(&self, statements: &[Statement], collector: &mut Collector<'_>) -> Result<()> {
        let mut above: Map<Id, Vec<Id>> = Map::default();
        for statement in statements {
            if let Axiom::Value(from, Role::Named(property), to) = statement.axiom
                && !self.parents[property].is_empty()
            {
                let above = above.entry(property).or_insert_with(|| self.at_or_above(property));
                collector.strict(above.iter().map(|&property| [from, property, to]))?;
            }
        }
        Ok(())
    }
}
