//! The derived graphs of a description logic, from its answers about named terms.

use super::budget::gather;
use super::{Budget, Derived, Input, Sink};
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Adjacency, FIRST_UNNAMED, Id, Map, Marks, Triple, TripleSet, sorted};
use crate::options::DEFAULT_MAX_DERIVED;
use crate::owl::{Axiom, Role, Roles, Statement};
use crate::vocab::*;

/// Keeps all that is new, up to the limit. Classes that a logic made up are left out.
pub struct Collector<'a> {
    asserted: &'a TripleSet,
    deadline: &'a Deadline,
    budget: Budget,
    sink: Sink,
    /// For each term, those above it in order. Two that have each other are equivalent.
    superclasses: Map<Id, Vec<Id>>,
    superproperties: Map<Id, Vec<Id>>,
}

impl<'a> Collector<'a> {
    /// Refuses at once a stated hierarchy whose closure alone is past the limit.
    pub fn new(input: Input<'a>) -> Result<Self> {
        let limit = input.options.max_derived;
        let mut above = Marks::new(input.dataset.terms.len() as usize);
        // Class expressions are counted too, so a small limit is left to the exact count.
        let mut room = limit.max(DEFAULT_MAX_DERIVED);
        for inclusions in [SUB_CLASS_OF, SUB_PROPERTY_OF].map(|predicate| input.index.with(predicate)) {
            let parents = Adjacency::new(inclusions.iter().map(|&[from, _, to]| (from, to)));
            for own in inclusions.chunk_by(|a, b| a[0] == b[0]) {
                input.deadline.check()?;
                let size = above.beyond(&parents, own[0][0]).len() as u64;
                room = room.checked_sub(size).ok_or_else(|| Error::too_many(limit))?;
            }
        }
        Ok(Self {
            asserted: input.index.graph,
            deadline: input.deadline,
            budget: Budget::keeping_all(limit),
            sink: Sink::default(),
            superclasses: Map::default(),
            superproperties: Map::default(),
        })
    }

    fn add(&mut self, put: fn(&mut Sink, Triple), triples: impl IntoIterator<Item = Triple>) -> Result<()> {
        let mut own: &[Triple] = &[];
        let mut start = None;
        for triple in triples.into_iter().filter(|triple| triple[2] < FIRST_UNNAMED) {
            if start.replace([triple[0], triple[1]]) != Some([triple[0], triple[1]]) {
                own = self.asserted.starting(&triple[..2]);
            }
            if own.binary_search(&triple).is_err() {
                put(&mut self.sink, triple);
            }
        }
        self.deadline.check()?;
        self.budget.charge(&mut self.sink)
    }

    pub fn strict(&mut self, triples: impl IntoIterator<Item = Triple>) -> Result<()> {
        self.add(Sink::strict, triples)
    }

    /// Those that turn out to be certain are left out.
    pub fn presumed(&mut self, triples: impl IntoIterator<Item = Triple>) -> Result<()> {
        self.add(Sink::presumed, triples)
    }

    /// A class's named superclasses in order, or `None` if it is unsatisfiable.
    pub fn superclasses(&mut self, class: Id, superclasses: Option<Vec<Id>>) -> Result<()> {
        let superclasses = superclasses.unwrap_or_else(|| vec![NOTHING]);
        self.strict(others(class, SUB_CLASS_OF, &superclasses))?;
        self.superclasses.insert(class, superclasses);
        Ok(())
    }

    /// Adds to what is known to be above a property.
    pub fn superproperties(&mut self, property: Id, above: Vec<Id>) -> Result<()> {
        let known = self.superproperties.remove(&property).unwrap_or_default();
        let new: Vec<Id> = above.into_iter().filter(|other| known.binary_search(other).is_err()).collect();
        self.strict(others(property, SUB_PROPERTY_OF, &new))?;
        self.superproperties.insert(property, sorted([known, new].concat()));
        Ok(())
    }

    /// p ⊑ q, q ⊑ r  ⟹  p ⊑ r        p ⊑ q, x p y  ⟹  x q y
    pub fn stated_roles(&mut self, roles: &Roles, statements: &[Statement]) -> Result<()> {
        let mut above: Map<Id, Vec<Id>> = Map::default();
        for property in roles.subproperties() {
            self.superproperties(property, above.entry(property).or_insert(roles.at_or_above(property)).clone())?;
        }
        for statement in statements {
            if let Axiom::Value(from, Role::Named(property), to) = statement.axiom
                && let Some(above) = above.get(&property)
            {
                self.strict(above.iter().map(|&property| [from, property, to]))?;
            }
        }
        Ok(())
    }

    pub fn typical(&mut self, class: Id, superclasses: &[Id]) -> Result<()> {
        self.add(Sink::typical, others(class, SC_T, superclasses))
    }

    /// An individual's certain classes, and those that it has by default, both in order.
    pub fn types(&mut self, individual: Id, certain: &[Id], by_default: &[Id]) -> Result<()> {
        self.strict(certain.iter().map(|&class| [individual, TYPE, class]))?;
        let presumed = by_default.iter().filter(|class| certain.binary_search(class).is_err());
        self.presumed(presumed.map(|&class| [individual, TYPE, class]))
    }

    pub fn rank(&mut self, term: Id, predicate: Id, rank: Rank) {
        self.sink.rank(term, predicate, rank);
    }

    pub fn finish(mut self) -> Result<Derived> {
        let hierarchies = [
            (EQUIVALENT_CLASS, std::mem::take(&mut self.superclasses)),
            (EQUIVALENT_PROPERTY, std::mem::take(&mut self.superproperties)),
        ];
        for (predicate, hierarchy) in hierarchies {
            for (term, above) in &hierarchy {
                let is_below = |other: &Id| hierarchy.get(other).is_some_and(|above| above.binary_search(term).is_ok());
                self.strict(others(*term, predicate, above).filter(|triple| is_below(&triple[2])))?;
            }
        }
        self.budget.charge(&mut self.sink)?;
        let mut derived = gather(vec![self.sink])?;
        let is_certain = |triple: &Triple| triple[1] != TYPE && derived.strict.contains(*triple);
        if derived.presumed.iter().any(is_certain) {
            derived.presumed = derived.presumed.iter().copied().filter(|triple| !is_certain(triple)).collect();
        }
        Ok(derived)
    }
}

fn others(term: Id, predicate: Id, objects: &[Id]) -> impl Iterator<Item = Triple> {
    objects.iter().filter(move |&&other| other != term).map(move |&other| [term, predicate, other])
}
