//! Ranked defeasible ALC, after Swan, "Preferential reasoning for ontologies with a user-defined ranking of
//! defeasible subsumption statements".

mod answers;
mod ranking;
pub mod tools;

pub use ranking::Ranking;

use super::answers::{Explanation, Finding, Picture, RankTable, ReportEntry};
use super::{Collector, Counts, Facts, Ignored, Input, Outcome, Rank, Reasoner, phrase};
use crate::error::Result;
use crate::graph::{Goal, Id, Map};
use crate::options::View;
use crate::owl::{self, Constructs, Ontology};
use crate::solver::{Abox, Ask, Dl, Node, Shape, World};
use crate::vocab::*;
use std::sync::{Mutex, MutexGuard, PoisonError};

const ALLOWED: Constructs =
    Constructs::of(&[SUB_CLASS_OF, TYPE, COMPLEMENT_OF, INTERSECTION_OF, UNION_OF, SOME_VALUES_FROM, ALL_VALUES_FROM]);

/// Takes out what ALC with defaults does not have.
pub fn restrict(ontology: &mut Ontology) -> Vec<Ignored> {
    let weighted = ontology
        .statements
        .iter()
        .filter(|statement| statement.default.as_ref().is_some_and(|default| default.weight.is_some()));
    let weights = Ignored {
        construct: phrase!("the weight of a default"),
        axioms: weighted.map(|statement| statement.triple).collect(),
    };
    let mut ignored = ontology.restrict(ALLOWED, |statement, _| {
        (statement.default.is_some() && !statement.axiom.is_about_classes())
            .then(|| phrase!("a default that is not about classes"))
    });
    ignored.push(weights);
    ignored
}

pub struct Alc(Mutex<State>);

struct State {
    ontology: Ontology,
    ranking: Ranking,
    abox: Abox,
    class_ranks: Map<Id, Rank>,
    /// The individuals of finite rank above 0, and the groups that have no model.
    exceptional: Vec<(Id, Rank)>,
    clashes: Vec<Vec<Id>>,
}

/// An individual's certain classes, its rank, and its classes at that rank.
type Profile = (Vec<Id>, Rank, Vec<Id>);

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let mut collector = Collector::new(input)?;
    let mut ontology = Ontology::read(input)?;
    let ignored = restrict(&mut ontology);
    let mut ranking = Ranking::new(&ontology.statements, &mut ontology.concepts, input.deadline)?;
    let has_defaults = !ranking.defaults.is_empty();

    let mut class_ranks = Map::default();
    for class in ontology.concepts.classes() {
        let formula = ranking.dl.terminology.formulas.class(class);
        let certain = ranking.classes_at(formula, Rank::INFINITE)?;
        collector.superclasses(class, certain.as_deref())?;
        let rank = if certain.is_some() { ranking.rank(formula)? } else { Rank::INFINITE };
        if has_defaults {
            collector.rank(class, CLASS_RANK, rank);
            collector.typical(class, &ranking.classes_at(formula, rank)?.unwrap_or_default())?;
        }
        class_ranks.insert(class, rank);
    }

    let mut abox = Abox::new(&ontology.statements, &mut ranking.dl, &ontology.concepts, &input.dataset.terms);
    let Ranking { dl, levels, .. } = &mut ranking;
    let solved = abox.solve_all(dl, |dl, shape| profiles(dl, levels, shape))?;
    let (mut exceptional, mut clashes) = (Vec::new(), Vec::new());
    for (members, answer) in solved.groups {
        let Some(profiles) = &solved.answers[answer].1 else {
            members
                .iter()
                .filter(|_| has_defaults)
                .for_each(|&member| collector.rank(member, INDIVIDUAL_RANK, Rank::INFINITE));
            clashes.push(members);
            continue;
        };
        for (member, (certain, rank, typical)) in members.into_iter().zip(profiles) {
            collector.types(member, certain, typical)?;
            if *rank != Rank::ZERO {
                collector.rank(member, INDIVIDUAL_RANK, *rank);
                exceptional.push((member, *rank));
            }
        }
    }
    let state = State { ontology, ranking, abox, class_ranks, exceptional, clashes };
    Ok(Outcome {
        derived: collector.finish()?,
        ignored,
        warnings: Vec::new(),
        reasoner: Box::new(Alc(Mutex::new(state))),
    })
}

/// The defaults are switched on at one individual at a time, so they never travel along a role.
fn profiles(dl: &mut Dl, levels: &ranking::Levels, shape: &Shape) -> crate::solver::Outcome<Option<Vec<Profile>>> {
    let mut world = World::new(shape, dl);
    let Some(certain) = world.certain_classes(dl, Ask::default(), |_| true)? else { return Ok(None) };
    let mut profile = |node: Node| {
        let own = certain[certain.partition_point(|entry| entry.0 < node)..].iter().take_while(|entry| entry.0 == node);
        let own = own.map(|entry| entry.1).collect();
        if levels.ranks.is_empty() {
            return Ok((own, Rank::ZERO, Vec::new()));
        }
        let rank = levels.rank(&mut world, dl, node, &[])?;
        let typical =
            world.certain_classes(dl, Ask { switches: Some((node, &levels.at(rank))), ..Ask::default() }, |other| {
                other == node
            })?;
        Ok((own, rank, typical.into_iter().flatten().map(|entry| entry.1).collect()))
    };
    (0..shape.individuals.len() as Node).map(&mut profile).collect::<Result<_, _>>().map(Some)
}

impl Alc {
    fn state(&self, deadline: super::Deadline) -> MutexGuard<'_, State> {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.ranking.dl.deadline = deadline;
        state
    }
}

impl Reasoner for Alc {
    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        let state = &mut *self.state(facts.deadline);
        let questions = owl::questions(facts, goal, view, &mut state.ontology.concepts, ALLOWED)?;
        owl::answer(&questions, facts, goal, view, |question| Ok(state.settle(question, view)?.holds))
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        let state = &mut *self.state(facts.deadline);
        let questions = owl::questions(facts, goal, view, &mut state.ontology.concepts, ALLOWED)?;
        owl::explain(&questions, facts, goal, view, |question| state.why(facts, question, view))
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
        self.state(super::Deadline::default()).report()
    }

    fn counts(&self) -> Counts {
        let state = self.state(super::Deadline::default());
        Counts { defaults: state.ranking.defaults.len(), problems: state.unsatisfiable().len() + state.clashes.len() }
    }
}
