//! What the ranking and the closures need of a reasoner for a description logic.

use super::clashes::Clashes;
use super::ranking::Levels;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, Id};
use crate::owl::{ConceptId, Concepts, Ontology, Statement};
use crate::solver::{Outcome, Switches};

/// A class as an engine has it. The low bit negates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(pub u32);

impl Class {
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);
}

impl std::ops::Not for Class {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub type Inclusion = (ConceptId, ConceptId);

/// Someone in some classes: an individual, or with none anyone at all.
#[derive(Clone, Copy)]
pub struct Someone<'a> {
    pub individual: Option<Id>,
    pub classes: &'a [Class],
    /// A class that will be asked about.
    pub asked: Class,
}

/// Questions about someone. The defaults are on there alone, so they never travel along a role.
///
/// A *conclusion* is a named class, or a link that the engine has given a number.
pub trait Probe {
    /// `None` if it can be in the class and obey the defaults, and else some with which it cannot. They should all be of
    /// the level or above.
    fn conflict(&mut self, level: Rank, is_on: Switches<'_>, class: Class) -> Outcome<Option<Vec<u32>>>;

    /// In order, with those that are `known` already. `None` if it cannot obey the defaults.
    fn conclusions(&mut self, level: Rank, is_on: Switches<'_>, known: &[Id]) -> Outcome<Option<Vec<Id>>>;

    /// The class of those of whom a conclusion holds.
    fn class(&mut self, conclusion: Id) -> Class;

    /// Some conclusions with all defaults of a level that are at hand. `None` if it is known that it cannot obey them.
    fn known_at(&mut self, _: Rank) -> Outcome<Option<Vec<Id>>> {
        Ok(Some(Vec::new()))
    }

    /// Sets of defaults, each in order, such that every minimal conflict lies within one.
    fn independent_defaults(&mut self) -> Outcome<Option<Vec<Vec<u32>>>> {
        Ok(None)
    }
}

/// Is given an individual and its certain conclusions, and returns the number under which it has kept its answer.
pub type PerIndividual<'a> = &'a mut dyn FnMut(&mut dyn Probe, Vec<Id>) -> Outcome<usize>;

/// Each individual with the number of its answer. Those that are alike share one.
pub type Answered = Vec<(Id, usize)>;

pub trait Engine: Send {
    fn set_deadline(&mut self, deadline: &Deadline);

    fn class(&mut self, concept: ConceptId, concepts: &Concepts) -> Class;

    fn named(&mut self, class: Id) -> Class;

    /// With a default's number, it holds only where that is on.
    fn add(&mut self, inclusion: Inclusion, default: Option<u32>, concepts: &Concepts);

    /// For each class: whether no member can obey the defaults.
    fn are_exceptional(&mut self, classes: &[Class], is_on: Switches<'_>) -> Result<Vec<bool>>;

    /// The work may be started again.
    fn probe(
        &mut self,
        someone: Someone<'_>,
        levels: &Levels,
        work: &mut dyn FnMut(&mut dyn Probe) -> Outcome<()>,
    ) -> Result<()>;

    /// Sets aside the assertions that contradict each other, adds what is left of them to the ontology, and then does
    /// [`each_individual`](Self::each_individual).
    fn realize(
        &mut self,
        ontology: &mut Ontology,
        terms: &Dictionary,
        levels: &Levels,
        work: PerIndividual<'_>,
    ) -> Result<(Answered, Clashes)>;

    fn each_individual(&mut self, levels: &Levels, work: PerIndividual<'_>) -> Result<Answered>;

    fn individuals(&self) -> Vec<Id>;

    /// Whether some statements, all taken as strict, leave no room for an individual in these classes.
    fn rules_out(
        &self,
        statements: &[&Statement],
        member: (Option<Id>, &[ConceptId]),
        concepts: &mut Concepts,
        terms: &Dictionary,
    ) -> Result<bool>;

    /// Whether it has all of OWL 2 DL. If not, only the stated hierarchy of properties gives links, and the data never
    /// bears on a class.
    fn has_all_of_owl(&self) -> bool {
        false
    }

    /// Whether assertions can bear on a question about these classes.
    fn needs_data(&self, _: &[Class]) -> bool {
        false
    }

    /// The links that a conclusion gives an individual: each property with the terms that stand for its value.
    fn links(&self, _individual: Id, _conclusion: Id) -> Vec<(Id, Vec<Id>)> {
        Vec::new()
    }

    /// For some properties, those above them in order, which the stated hierarchy may lack.
    fn property_hierarchy(&mut self) -> Result<Vec<(Id, Vec<Id>)>> {
        Ok(Vec::new())
    }
}
