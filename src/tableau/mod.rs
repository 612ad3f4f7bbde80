//! A reasoner for OWL 2 DL: the description logic SROIQ, with keys and datatypes.
//!
//! A question is first put to the few individuals that it is about. Only if the axioms then lead to another one is it put to
//! all of the data.

mod assertions;
mod conflicts;
mod dispatch;
mod entailment;
mod reading;
mod search;
mod terminology;
mod world;

pub use conflicts::Conflict;
pub use terminology::Expr;

use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, FIRST_UNNAMED, Id};
use crate::owl::{Axiom, ConceptId, Concepts, Screen};
use crate::vocab::{EXTREME_PROPERTIES, SAME_AS};
use assertions::{Assertion, Assertions};
use dispatch::Worlds;
use reading::Links;
use search::Knowledge;
use std::sync::Arc;
use terminology::{Form, Terminology};
use world::{Answer, Context, Question, World};

/// The individual, and the property, by which `owl:topObjectProperty` links everything to everything.
const HUB: Id = FIRST_UNNAMED;
/// Answers for all individuals that have the same classes and no links.
const STAND_IN: Id = FIRST_UNNAMED + 1;
const FIRST_LINK: Id = FIRST_UNNAMED + 2;

/// An individual, or with none any member of the classes.
#[derive(Clone)]
pub struct Subject {
    pub individual: Option<Id>,
    pub classes: Vec<Expr>,
}

pub type Switches<'a> = Option<&'a dyn Fn(u32) -> bool>;

pub struct Reasoner {
    context: Context,
    assertions: Assertions,
    links: Links,
    pub conflicts: Vec<Conflict>,
    worlds: Worlds,
}

impl Reasoner {
    /// Takes every axiom as strict. Each comes with the position of its statement.
    pub fn new(
        axioms: &[(usize, &Axiom)],
        concepts: &mut Concepts,
        (screen, terms): (Arc<Screen>, &Dictionary),
        deadline: &Deadline,
    ) -> Self {
        let general: Vec<&Axiom> =
            axioms.iter().map(|&(_, axiom)| axiom).filter(|axiom| !axiom.is_assertion()).collect();
        let mut terminology = Terminology::new(&general, concepts, screen);
        let assertions = Assertions::new(axioms, &mut terminology, concepts, terms);
        let context = Context { terminology, knowledge: Knowledge::default(), deadline: deadline.clone() };
        Self { context, assertions, links: Links::default(), conflicts: Vec::new(), worlds: Worlds::default() }
    }

    pub fn set_deadline(&mut self, deadline: &Deadline) {
        self.context.deadline = deadline.clone();
    }

    /// With a default, it holds only of a subject at which that is on.
    pub fn add_inclusion(&mut self, inclusion: (ConceptId, ConceptId), default: Option<u32>, concepts: &Concepts) {
        self.context.terminology.add_inclusion(inclusion, default, concepts);
    }

    pub fn expr(&mut self, concept: ConceptId, concepts: &Concepts) -> Expr {
        self.context.terminology.expr(concept, concepts)
    }

    /// The class of those of whom a conclusion holds, which may be a named class.
    pub fn class(&mut self, conclusion: Id) -> Expr {
        self.links.class(conclusion, &mut self.context.terminology)
    }

    /// The links that a conclusion gives an individual: each property with the terms that stand for its value.
    pub fn links(&self, individual: Id, conclusion: Id) -> Vec<(Id, Vec<Id>)> {
        let Some((property, value)) = self.links.get(conclusion) else { return Vec::new() };
        let Terminology { exprs, roles, .. } = &self.context.terminology;
        let other = match *exprs.form(value) {
            Form::Individual(STAND_IN) => individual,
            Form::Individual(other) => other,
            _ => return Vec::from_iter(self.assertions.spellings.get(&value).map(|terms| (property, terms.clone()))),
        };
        // A value that is not understood is still shared by two that are the same.
        let shared = self.assertions.opaque.get(&other).filter(|_| property == SAME_AS && other != individual);
        let shared = shared.into_iter().flatten().flat_map(|&(role, value)| {
            roles.above(role).iter().filter_map(move |&above| Some((roles.name(above)?, vec![value])))
        });
        shared.chain((property != SAME_AS || other != individual).then(|| (property, vec![other]))).collect()
    }

    /// Whether the axioms or these classes name an individual, so that the data can bear on them.
    pub fn needs_data(&self, classes: &[Expr]) -> bool {
        let Terminology { nominals, exprs, .. } = &self.context.terminology;
        !nominals.is_empty() || classes.iter().any(|&class| !exprs.individuals_in(class).is_empty())
    }

    /// The position and the subject of each assertion that is not reasoned with. If the axioms have no model, that is all.
    pub fn set_aside(&self) -> impl Iterator<Item = (usize, Id)> {
        self.assertions.list.iter().filter(|it| it.is_set_aside || self.worlds.has_no_model).map(Assertion::origin)
    }

    /// The position of each link that was set aside, with an end that is still taken to have such a link.
    pub fn left_behind(&self) -> impl Iterator<Item = (usize, Id)> {
        self.assertions.list[self.assertions.stated..].iter().filter(|it| !it.is_set_aside).map(Assertion::origin)
    }

    /// Whether the subject can exist if no assertion is set aside.
    pub fn is_consistent_with(&mut self, subject: &Subject) -> Result<bool> {
        let scope = self.assertions.everything(&self.context.terminology);
        let Answer::Model(mut world) = World::new(&mut self.context, &self.assertions, &scope, (false, false))? else {
            return Ok(false);
        };
        let question = Question::about(subject.individual, &subject.classes);
        Ok(matches!(world.ask(&mut self.context, question, &mut |_| ())?, Answer::Model(())))
    }

    /// `None` if the subject can obey the defaults, and else some of those that it cannot.
    pub fn conflict(&mut self, subject: &Subject, is_on: Switches<'_>) -> Result<Option<Vec<u32>>> {
        let question = Question { is_on, ..Question::about(subject.individual, &subject.classes) };
        Ok(self.inquire(subject.individual, |inquiry| inquiry.world.ask(inquiry.context, question, &mut |_| ()))?.err())
    }

    /// In order: its named classes and, for an individual, its links. `None` if it cannot obey the defaults.
    pub fn conclusions(&mut self, subject: &Subject, is_on: Switches<'_>, known: &[Id]) -> Result<Option<Vec<Id>>> {
        let question = Question { is_on, ..Question::about(subject.individual, &subject.classes) };
        Ok(self.inquire(subject.individual, |inquiry| inquiry.conclusions(question, known))?.ok())
    }

    /// For each property that can link anything, those above it in order.
    pub fn property_hierarchy(&mut self) -> Result<Vec<(Id, Vec<Id>)>> {
        let is_own = |property: &Id| *property < FIRST_UNNAMED && !EXTREME_PROPERTIES.contains(property);
        let mut hierarchy = Vec::new();
        for property in self.context.terminology.roles.properties().to_vec().into_iter().filter(is_own) {
            let above = self.inquire(None, |inquiry| inquiry.properties_above(property))?;
            hierarchy.extend(above.map(|above| (property, above.into_iter().filter(is_own).collect())));
        }
        Ok(hierarchy)
    }

    /// In order.
    pub fn individuals(&self) -> Vec<Id> {
        let mut individuals = self.assertions.everything(&self.context.terminology).individuals;
        individuals.retain(|&individual| individual < FIRST_UNNAMED);
        individuals
    }
}
