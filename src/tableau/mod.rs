//! A reasoner for OWL 2 DL: the description logic SROIQ, with keys and datatypes.
//!
//! A question is first put to the few individuals that it is about. Only if the axioms then lead to another one is it put to
//! all of the data.

mod assertions;
mod conflicts;
mod entailment;
mod reading;
mod search;
mod terminology;
mod world;

pub use conflicts::Conflict;
pub use terminology::Expr;

use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dictionary, FIRST_UNNAMED, Id, Map};
use crate::owl::{Axiom, ConceptId, Concepts, Screen};
use crate::vocab::EXTREME_PROPERTIES;
use assertions::{Assertion, Assertions, Scope, Scopes};
use conflicts::Repair;
use entailment::Inquiry;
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

/// What holds for one version of the axioms.
#[derive(Default)]
struct Worlds {
    version: Option<u64>,
    /// `None` until the assertions are known to have a model.
    scopes: Option<Scopes>,
    has_no_model: bool,
    empty: Option<World>,
    /// That of the scope that was asked about last.
    recent: Option<(usize, Option<World>)>,
    whole: Option<World>,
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

    /// The property of a conclusion about an individual that is a link, and the terms that stand for its value.
    pub fn link(&self, individual: Id, conclusion: Id) -> Option<(Id, Vec<Id>)> {
        let (property, value) = self.links.get(conclusion)?;
        Some(match *self.context.terminology.exprs.form(value) {
            Form::Individual(STAND_IN) => (property, vec![individual]),
            Form::Individual(other) => (property, vec![other]),
            _ => (property, self.assertions.spellings.get(&value)?.clone()),
        })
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

    /// Gives each set of individuals that have the same answers, with a subject that stands for them and its conclusions.
    pub fn for_each_cohort(
        &mut self,
        limit: u64,
        mut work: impl FnMut(&mut Self, &[Id], Subject, Vec<Id>) -> Result<()>,
    ) -> Result<()> {
        self.prepare(true)?;
        let (mut loners, mut linked, mut entangled): (Map<Vec<Expr>, Vec<Id>>, _, _) =
            (Map::default(), Vec::new(), Vec::new());
        for scope in self.worlds.scopes.iter().flat_map(|scopes| &scopes.list).filter(|_| !self.worlds.has_no_model) {
            match self.assertions.classes_of_loner(scope, &mut self.context.terminology) {
                Some(classes) => loners.entry(classes).or_default().extend(&scope.individuals),
                None if self.context.terminology.ties_individuals() => entangled.extend(&scope.individuals),
                None => linked.push(scope.individuals.clone()),
            }
        }
        for (mut individuals, is_isolated) in linked.into_iter().map(|it| (it, true)).chain([(entangled, false)]) {
            individuals.retain(|&individual| individual < FIRST_UNNAMED);
            let Some(&first) = individuals.first() else { continue };
            let all = |inquiry: &mut Inquiry<'_>| inquiry.conclusions_of_all(&individuals, limit);
            let found = if is_isolated { self.inquire(Some(first), all)? } else { self.inquire_of_whole(all)? };
            for (&individual, certain) in individuals.iter().zip(found.unwrap_or_default()) {
                work(self, &[individual], Subject { individual: Some(individual), classes: Vec::new() }, certain)?;
            }
        }
        for (classes, individuals) in crate::graph::sorted(loners) {
            let subject = Subject { individual: Some(STAND_IN), classes };
            let certain = self.conclusions(&subject, None, &[])?.unwrap_or_default();
            work(self, &individuals, subject, certain)?;
        }
        Ok(())
    }

    /// Does some work in the smallest world that is enough for it. `Err` has the defaults in a conflict.
    fn inquire<T>(
        &mut self,
        individual: Option<Id>,
        mut work: impl FnMut(&mut Inquiry<'_>) -> Result<Answer<T>>,
    ) -> Result<Result<T, Vec<u32>>> {
        self.prepare(individual.is_some() || self.needs_data(&[]))?;
        if self.worlds.has_no_model {
            return Ok(Err(Vec::new()));
        }
        let scope =
            individual.and_then(|individual| self.worlds.scopes.as_ref()?.of_individual.get(&individual).copied());
        let world = match scope {
            Some(scope) => {
                self.isolate(scope).map(|()| self.worlds.recent.as_mut().and_then(|(_, world)| world.as_mut()))?
            }
            None => Some(self.worlds.empty.get_or_insert_with(World::empty)),
        };
        let (context, links) = (&mut self.context, &mut self.links);
        match world.map(|world| work(&mut Inquiry { world, context, links })).transpose()? {
            Some(Answer::Model(found)) => Ok(Ok(found)),
            Some(Answer::Conflict(defaults)) => Ok(Err(defaults)),
            Some(Answer::Foreign) | None => self.inquire_of_whole(work),
        }
    }

    fn inquire_of_whole<T>(
        &mut self,
        mut work: impl FnMut(&mut Inquiry<'_>) -> Result<Answer<T>>,
    ) -> Result<Result<T, Vec<u32>>> {
        self.prepare(true)?;
        if self.worlds.whole.is_none() {
            self.worlds.whole = self.world_of(&self.assertions.everything(&self.context.terminology), false)?;
        }
        let (context, links) = (&mut self.context, &mut self.links);
        match self.worlds.whole.as_mut().map(|world| work(&mut Inquiry { world, context, links })).transpose()? {
            Some(Answer::Model(found)) => Ok(Ok(found)),
            Some(Answer::Conflict(defaults)) => Ok(Err(defaults)),
            None => Ok(Err(Vec::new())),
            Some(Answer::Foreign) => {
                Err(Error::input("an individual was left out of a search, which is a fault in typica"))
            }
        }
    }

    fn world_of(&mut self, scope: &Scope, is_isolated: bool) -> Result<Option<World>> {
        Ok(match World::new(&mut self.context, &self.assertions, scope, (is_isolated, false))? {
            Answer::Model(world) => Some(world),
            _ => None,
        })
    }

    /// Makes a scope's world the recent one. It has none if axioms or keys may tie its individuals to others.
    fn isolate(&mut self, at: usize) -> Result<()> {
        let (Some(scopes), terminology) = (&self.worlds.scopes, &self.context.terminology) else { return Ok(()) };
        if self.worlds.recent.as_ref().is_none_or(|&(recent, _)| recent != at) {
            let scope = &scopes.list[at];
            let is_free =
                terminology.keys.is_empty() && !scope.individuals.iter().any(|it| terminology.nominals.contains(it));
            let world = if is_free { self.world_of(&scope.clone(), true)? } else { None };
            self.worlds.recent = Some((at, world));
        }
        Ok(())
    }

    /// Forgets what other axioms gave. With the data, also sets aside the assertions that contradict each other.
    fn prepare(&mut self, with_data: bool) -> Result<()> {
        let version = Some(self.context.terminology.version);
        if self.worlds.version != version {
            (self.worlds, self.context.knowledge) = (Worlds { version, ..Worlds::default() }, Knowledge::default());
        }
        if !with_data || self.worlds.scopes.is_some() {
            return Ok(());
        }
        let mut bare = self.assertions.with_nominals(Vec::new(), &self.context.terminology);
        bare.individuals.push(STAND_IN);
        self.worlds.has_no_model = self.world_of(&bare, false)?.is_none();
        let mut scopes = self.assertions.scopes(&self.context.terminology);
        if !self.worlds.has_no_model && self.repair(&scopes)? {
            (scopes, self.worlds.recent) = (self.assertions.scopes(&self.context.terminology), None);
        }
        self.worlds.scopes = Some(scopes);
        Ok(())
    }

    /// Whether any assertion had to be set aside.
    fn repair(&mut self, scopes: &Scopes) -> Result<bool> {
        let mut broken = Vec::new();
        if self.context.terminology.ties_individuals() {
            let everything = self.assertions.everything(&self.context.terminology);
            self.worlds.whole = self.world_of(&everything, false)?;
            broken.extend(self.worlds.whole.is_none().then_some(everything));
        } else {
            let mut loners: Map<Vec<Expr>, bool> = Map::default();
            // The largest comes last, and so stays at hand.
            for (at, scope) in scopes.list.iter().enumerate().rev() {
                let classes = self.assertions.classes_of_loner(scope, &mut self.context.terminology);
                let mut has_model = classes.as_ref().and_then(|classes| loners.get(classes).copied());
                if has_model.is_none() {
                    let world = self.world_of(scope, true)?;
                    (has_model, self.worlds.recent) = (Some(world.is_some()), Some((at, world)));
                    loners.extend(classes.zip(has_model));
                }
                broken.extend((has_model == Some(false)).then(|| scope.clone()));
            }
        }
        let Self { context, assertions, conflicts, .. } = self;
        let mut repair = Repair { context, assertions, conflicts };
        broken.iter().try_for_each(|scope| repair.run(scope))?;
        Ok(!broken.is_empty())
    }
}
