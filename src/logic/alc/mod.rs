//! Ranked defeasible ALC, after Swan, "Preferential reasoning for ontologies with a user-defined ranking of
//! defeasible subsumption statements".

mod answers;
mod clashes;
mod member;
mod overview;
mod ranking;
pub mod tools;

pub use ranking::Ranking;

use super::{Answering, Collector, Counts, Facts, Input, Outcome, Reasoner};
use crate::answers::{Explanation, Finding, Picture, Rank, RankTable, ReportEntry};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, Goal, Id, Map, sorted};
use crate::logic::Goals;
use crate::options::{Closure, View};
use crate::owl::{Concepts, Defaults, Modules, Ontology, Profile};
use crate::solver::{Abox, Solved};
use crate::vocab::*;
use clashes::Clashes;
use member::Member;
use std::cell::OnceCell;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CONSTRUCTORS: &[Id] = &[COMPLEMENT_OF, UNION_OF, SOME_VALUES_FROM, ALL_VALUES_FROM];

pub const PROFILE: Profile = Profile {
    left: CONSTRUCTORS,
    right: CONSTRUCTORS,
    opaque: &[],
    words: &[],
    defaults: Defaults::AboutClasses,
    marks: &[RANK],
};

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
    abox: Abox,
    class_ranks: Map<Id, Rank>,
    /// The individuals of finite rank above 0.
    exceptional: Vec<(Id, Rank)>,
    clashes: Clashes,
    is_world_empty: bool,
}

/// The classes of an individual.
struct Membership {
    certain: Vec<Id>,
    rank: Rank,
    /// With the defaults that it keeps.
    typical: Vec<Id>,
}

/// By node, or `None` for a group that has no model.
type Memberships = Option<Vec<Membership>>;

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let mut collector = Collector::new(input)?;
    let (mut ontology, ignored) = input.ontology(&PROFILE)?;
    let goals = Goals::new(&ontology, &PROFILE);
    collector.stated_roles(&goals.roles, &ontology.statements)?;

    let mut ranking = Ranking::new(&ontology.statements, &mut ontology.concepts, input.deadline)?;
    let is_world_empty = !ranking.has_model_at(&[], Rank::INFINITE)?;
    let closure = input.options.closure();
    let class_ranks = classify(&ontology.concepts, &mut ranking, closure, &mut collector)?;

    let terms = &input.dataset.terms;
    let mut clashes = Clashes::default();
    let (mut abox, mut solved) = realize(&ontology, &clashes, &mut ranking, closure, terms)?;
    let broken: Vec<Vec<Id>> =
        solved.iter().filter(|(_, answer)| answer.is_none()).map(|(members, _)| members.to_vec()).collect();
    if !broken.is_empty() {
        clashes = clashes::contain(&broken, &mut ontology, &mut ranking, terms)?;
        (abox, solved) = realize(&ontology, &clashes, &mut ranking, closure, terms)?;
    }
    let exceptional = write_types(&solved, &clashes, !ranking.defaults.is_empty(), &mut collector)?;

    let modules = OnceCell::new();
    let state = Mutex::new(State {
        ontology,
        ranking,
        closure,
        modules,
        abox,
        class_ranks,
        exceptional,
        clashes,
        is_world_empty,
    });
    Ok(Outcome {
        derived: collector.finish()?,
        ignored,
        warnings: Vec::new(),
        reasoner: Reasoner::Alc(Alc { goals, state }),
    })
}

/// Writes what is above each class, and returns the ranks.
fn classify(
    concepts: &Concepts,
    ranking: &mut Ranking,
    closure: Closure,
    collector: &mut Collector<'_>,
) -> Result<Map<Id, Rank>> {
    let mut ranks = Map::default();
    for class in concepts.classes() {
        let formula = ranking.dl.terminology.formulas.class(class);
        let certain = ranking.superclasses(formula)?;
        let (rank, typical) = match &certain {
            None => (Rank::INFINITE, Vec::new()),
            Some(_) if ranking.defaults.is_empty() => (Rank::ZERO, Vec::new()),
            Some(certain) => ranking.member(&[formula]).typical(closure, certain)?,
        };
        collector.superclasses(class, certain)?;
        if !ranking.defaults.is_empty() {
            collector.rank(class, CLASS_RANK, rank);
            collector.typical(class, &typical)?;
        }
        ranks.insert(class, rank);
    }
    Ok(ranks)
}

fn realize(
    ontology: &Ontology,
    clashes: &Clashes,
    ranking: &mut Ranking,
    closure: Closure,
    terms: &Dictionary,
) -> Result<(Abox, Solved<Memberships>)> {
    let Ranking { dl, levels, models, .. } = ranking;
    let statements =
        ontology.statements.iter().enumerate().filter(|(position, _)| !clashes.set_aside.contains(position));
    let mut abox = Abox::new(statements.map(|(_, statement)| statement), dl, &ontology.concepts, terms);
    let membership = |member: &mut Member<'_>, certain: Vec<Id>| {
        let (rank, typical) =
            if member.levels.ranks.is_empty() { Default::default() } else { member.typical(closure, &certain)? };
        Ok(Membership { certain, rank, typical })
    };
    let solved = abox.solve_all(dl, |dl, shape| ranking::each_member((dl, levels, models), shape, membership))?;
    Ok((abox, solved))
}

/// Returns the individuals of finite rank above 0. Nothing is presumed of one in a clash.
fn write_types(
    solved: &Solved<Memberships>,
    clashes: &Clashes,
    has_defaults: bool,
    collector: &mut Collector<'_>,
) -> Result<Vec<(Id, Rank)>> {
    let (mut exceptional, mut clashing) = (Vec::new(), clashes.classes.clone());
    for (members, answer) in solved.iter() {
        for (&member, Membership { certain, rank, typical }) in members.iter().zip(answer.iter().flatten()) {
            if let Some(classes) = clashing.get_mut(&member) {
                classes.extend(certain);
                continue;
            }
            collector.types(member, certain, typical)?;
            if *rank != Rank::ZERO {
                collector.rank(member, INDIVIDUAL_RANK, *rank);
                exceptional.push((member, *rank));
            }
        }
    }
    for (individual, classes) in clashing {
        collector.types(individual, &sorted(classes), &[])?;
        if has_defaults {
            collector.rank(individual, INDIVIDUAL_RANK, Rank::INFINITE);
        }
    }
    Ok(exceptional)
}

impl Alc {
    fn state(&self, deadline: &Deadline) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.ranking.dl.deadline = deadline.clone();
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
