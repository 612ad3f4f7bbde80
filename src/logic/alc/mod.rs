//! Ranked defaults over ALC, after Swan, "Preferential reasoning for ontologies with a user-defined ranking of
//! defeasible subsumption statements"; and the same over all of OWL 2 DL. Only the engine differs.

mod answers;
mod by_solver;
mod by_tableau;
mod clashes;
mod containment;
mod engine;
mod language;
mod member;
mod overview;
mod ranking;
pub mod tools;

pub use language::{ALC, DL, Setting};
pub use ranking::Ranking;

use super::{Answering, Collector, Counts, Facts, Input, Outcome, Reasoner};
use crate::answers::{Explanation, Finding, Picture, Rank, RankTable, ReportEntry};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Goal, Id, Map, TripleSet, sorted};
use crate::logic::Goals;
use crate::options::{Closure, View};
use crate::owl::{Modules, Ontology, Profile};
use crate::vocab::{CLASS_RANK, INDIVIDUAL_RANK};
use clashes::Clashes;
use engine::{Engine, Probe};
use member::Member;
use std::cell::OnceCell;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Alc {
    goals: Goals,
    state: Mutex<State>,
}

struct State {
    ontology: Ontology,
    ranking: Ranking,
    closure: Closure,
    /// Of the terminology. Only proofs need them.
    modules: OnceCell<Modules>,
    class_ranks: Map<Id, Rank>,
    /// The individuals of finite rank above 0.
    exceptional: Vec<(Id, Rank)>,
    clashes: Clashes,
    is_world_empty: bool,
}

/// The conclusions about an individual.
struct Membership {
    certain: Vec<Id>,
    rank: Rank,
    /// With the defaults that it keeps.
    typical: Vec<Id>,
}

/// The profile is [`ALC`] or [`DL`].
pub fn reason(input: Input<'_>, profile: &'static Profile) -> Result<Outcome> {
    let mut collector = Collector::new(input)?;
    let (mut ontology, ignored) = input.ontology(profile)?;
    let goals = Goals::new(&ontology, profile);
    collector.stated_roles(&goals.roles, &ontology.statements)?;

    let setting =
        Setting { terms: &input.dataset.terms, deadline: input.deadline, max_derived: input.options.max_derived };
    let mut ranking = Ranking::new(setting.fastest_engine(&mut ontology), &mut ontology)?;
    let mut state = State {
        is_world_empty: !ranking.has_model_at(&[], Rank::INFINITE)?,
        ontology,
        ranking,
        closure: input.options.closure(),
        modules: OnceCell::new(),
        class_ranks: Map::default(),
        exceptional: Vec::new(),
        clashes: Clashes::default(),
    };
    state.classify(input.deadline, &mut collector)?;
    state.realize(input, &mut collector)?;
    let reasoner = Reasoner::Alc(Alc { goals, state: Mutex::new(state) });
    Ok(Outcome { derived: collector.finish()?, ignored, warnings: Vec::new(), reasoner })
}

impl State {
    /// Writes what is above each class and property.
    fn classify(&mut self, deadline: &Deadline, collector: &mut Collector<'_>) -> Result<()> {
        let has_defaults = !self.ranking.defaults.is_empty();
        for class in self.ontology.concepts.classes() {
            let named = self.ranking.engine.named(class);
            let (certain, (rank, typical)) = self.ranking.with_member(&[named], |member| {
                let certain = member.conclusions_at(Rank::INFINITE, &[])?;
                let typical = match &certain {
                    None => (Rank::INFINITE, Vec::new()),
                    Some(certain) if has_defaults => member.typical(self.closure, certain, deadline)?,
                    Some(_) => (Rank::ZERO, Vec::new()),
                };
                Ok((certain, typical))
            })?;
            collector.superclasses(class, certain)?;
            if has_defaults {
                collector.rank(class, CLASS_RANK, rank);
                collector.typical(class, &typical)?;
            }
            self.class_ranks.insert(class, rank);
        }
        let hierarchy = self.ranking.engine.property_hierarchy()?;
        hierarchy.into_iter().try_for_each(|(property, above)| collector.superproperties(property, above))
    }

    /// Writes the classes and links of each individual. Nothing is presumed of one in a clash.
    fn realize(&mut self, input: Input<'_>, collector: &mut Collector<'_>) -> Result<()> {
        let Ranking { engine, levels, defaults } = &mut self.ranking;
        let mut memberships = Vec::new();
        let mut work = |probe: &mut dyn Probe, certain: Vec<Id>| {
            let typical = (!defaults.is_empty())
                .then(|| Member { probe, levels }.typical(self.closure, &certain, input.deadline));
            let (rank, typical) = typical.transpose()?.unwrap_or_default();
            memberships.push(Membership { certain, rank, typical });
            Ok(memberships.len() - 1)
        };
        let answered;
        (answered, self.clashes) = engine.realize(&mut self.ontology, &input.dataset.terms, levels, &mut work)?;
        let mut clashing = self.clashes.classes.clone();
        for (individual, answer) in answered {
            let Membership { certain, rank, typical } = &memberships[answer];
            collector.strict(links(&**engine, individual, certain, input.index.graph))?;
            if let Some(classes) = clashing.get_mut(&individual) {
                classes.extend(certain);
                continue;
            }
            collector.types(individual, certain, typical)?;
            let presumed: Vec<Id> = typical.iter().copied().filter(|it| certain.binary_search(it).is_err()).collect();
            collector.presumed(links(&**engine, individual, &presumed, input.index.graph))?;
            if *rank != Rank::ZERO {
                collector.rank(individual, INDIVIDUAL_RANK, *rank);
                self.exceptional.push((individual, *rank));
            }
        }
        for (individual, classes) in clashing {
            collector.types(individual, &sorted(classes), &[])?;
            if !defaults.is_empty() {
                collector.rank(individual, INDIVIDUAL_RANK, Rank::INFINITE);
            }
        }
        Ok(())
    }
}

/// The links among some conclusions. A value keeps the spelling that the individual has for it.
fn links(engine: &dyn Engine, individual: Id, conclusions: &[Id], asserted: &TripleSet) -> Vec<[Id; 3]> {
    let triple = |(property, spellings): (Id, Vec<Id>)| {
        let own = asserted.starting(&[individual]).iter().map(|triple| triple[2]);
        let value = (spellings.len() > 1).then(|| own.into_iter().find(|it| spellings.contains(it))).flatten();
        [individual, property, value.unwrap_or(spellings[0])]
    };
    conclusions.iter().flat_map(|&conclusion| engine.links(individual, conclusion)).map(triple).collect()
}

impl Alc {
    fn state(&self, deadline: &Deadline) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.ranking.engine.set_deadline(deadline);
        state
    }
}

impl Answering for Alc {
    fn nesting(&self) -> usize {
        self.goals.nesting
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        self.goals.ask(&mut *self.state(facts.deadline), facts, goal, view)
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        self.goals.explain(&mut *self.state(facts.deadline), facts, goal, view)
    }

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        self.state(facts.deadline).check(facts)
    }

    fn rank_table(&self, facts: Facts<'_>) -> Result<RankTable> {
        self.state(facts.deadline).rank_table()
    }

    fn picture(&self, facts: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
        self.state(facts.deadline).picture(focus)
    }

    fn report(&self) -> Vec<ReportEntry> {
        self.state(&Deadline::default()).report()
    }

    fn counts(&self) -> Counts {
        let state = self.state(&Deadline::default());
        let problems = state.unsatisfiable().len() + state.clashes.classes.len();
        Counts { defaults: state.ranking.defaults.len(), problems: problems.max(state.is_world_empty.into()) }
    }
}
