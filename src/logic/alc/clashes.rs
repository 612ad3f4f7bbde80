//! The individuals whose assertions contradict each other, and the classes that they keep.

use super::engine::{Engine, Someone};
use super::member::{Member, with_member};
use super::ranking::Levels;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::{Adjacency, Id, Map, Set, sorted};
use crate::owl::{Axiom, Concept, ConceptId, Ontology, Role, Roles, Statement};
use std::collections::hash_map::Entry;

/// The individuals whose assertions contradict each other in one way.
pub struct Clash {
    pub individuals: Vec<Id>,
    /// The positions of assertions that are enough for the contradiction about the first.
    pub assertions: Vec<usize>,
}

#[derive(Default)]
pub struct Clashes {
    pub list: Vec<Clash>,
    /// The positions of the assertions that are not reasoned with.
    pub set_aside: Set<usize>,
    /// Each individual in a clash, with what those assertions say of it.
    pub sources: Map<Id, Vec<ConceptId>>,
    /// The same with the named classes that its sources give it one by one.
    pub classes: Map<Id, Vec<Id>>,
}

/// What the strict axioms say outright.
pub struct Stated {
    roles: Roles,
    /// The superclasses by class, and the domains and ranges by property.
    parents: Adjacency<ConceptId>,
    limits: [Adjacency<ConceptId>; 2],
}

impl Stated {
    pub fn new(statements: &[Statement]) -> Self {
        let (mut parents, mut domains, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for statement in statements.iter().filter(|statement| statement.default.is_none()) {
            match statement.axiom {
                Axiom::SubClass(from, to) => parents.push((from, to)),
                Axiom::Equivalent(a, b) => parents.extend([(a, b), (b, a)]),
                Axiom::Domain(role, class) => domains.push((role.property(), class)),
                Axiom::Range(role, class) => ranges.push((role.property(), class)),
                _ => {}
            }
        }
        Self {
            roles: Roles::new(statements),
            parents: Adjacency::new(parents),
            limits: [domains, ranges].map(Adjacency::new),
        }
    }

    /// The domains and the ranges of a property, with those of the properties above it.
    pub fn limits(&self, property: Id) -> [Vec<ConceptId>; 2] {
        let above = self.roles.at_or_above(property);
        self.limits.each_ref().map(|limits| above.iter().flat_map(|&property| &limits[property]).copied().collect())
    }
}

impl Clashes {
    /// Finds the named classes above each source. Above an empty one, they are those that are stated.
    pub fn find_classes(&mut self, ontology: &Ontology, engine: &mut dyn Engine, levels: &Levels) -> Result<()> {
        if self.sources.is_empty() {
            return Ok(());
        }
        let (stated, concepts) = (Stated::new(&ontology.statements), &ontology.concepts);
        let mut known: Map<ConceptId, Option<Vec<Id>>> = Map::default();
        for (&individual, sources) in &self.sources {
            let (mut waiting, mut met, mut classes) = (sources.clone(), Set::default(), Vec::new());
            while let Some(source) = waiting.pop() {
                if !met.insert(source) {
                    continue;
                }
                let above = match known.entry(source) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let class = [engine.class(source, concepts)];
                        let certain = |member: &mut Member<'_>| member.conclusions_at(Rank::INFINITE, &[]);
                        new.insert(with_member(engine, levels, Someone::member_of(&class), certain)?)
                    }
                };
                if let Some(above) = &*above {
                    classes.extend(above);
                    continue;
                }
                waiting.extend(&stated.parents[source]);
                match concepts[source] {
                    Concept::Named(class) => classes.push(class),
                    Concept::And(ref parts) => waiting.extend(parts),
                    Concept::Some(role, _) => waiting
                        .append(&mut stated.limits(role.property())[usize::from(matches!(role, Role::Inverse(_)))]),
                    _ => {}
                }
            }
            self.classes.insert(individual, sorted(classes));
        }
        Ok(())
    }
}
