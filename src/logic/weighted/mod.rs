//! Weighted defaults, after Suska, "A Proof Theory for Preferential Default Description Logics".
//!
//! An *atom* is one default at one named individual, and a *default space* is a set of atoms that can hold together.
//! What follows is what holds in all models of the heaviest spaces.

mod answers;
mod links;
mod problem;
mod report_algorithms;
pub mod spaces;

use super::no_model::NoModel;
use super::{Answering, Collector, Counts, Facts, Input, Outcome, Reasoner};
use crate::answers::{Claim, Explanation, Finding, Picture, RankTable, ReportEntry, Stroke, Value, phrase};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dictionary, Goal, Id};
use crate::logic::Goals;
use crate::options::View;
use crate::owl::findings::minimal_subset;
use crate::owl::{self, Axiom, Concept, Concepts, Defaults, Ontology, Profile, Statement};
use crate::solver::{Abox, Ask, Dl, Formula, Solved, World};
use crate::vocab::*;
use crate::warning::WarningKind;
use links::Links;
use problem::{Membership, Problem, Solution, Standing};
use spaces::Exception;
use std::sync::{Mutex, MutexGuard, PoisonError};

const CONSTRUCTORS: &[Id] = &[COMPLEMENT_OF, UNION_OF, SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE];

const PROFILE: Profile = Profile {
    left: CONSTRUCTORS,
    right: CONSTRUCTORS,
    opaque: &[],
    words: &[NEGATIVE_PROPERTY_ASSERTION, DIFFERENT_FROM, ALL_DIFFERENT],
    defaults: Defaults::AboutClasses,
    marks: &[WEIGHT],
};

/// An individual of which only one class is known, and which shows what is typical of that class. No term has this id.
const NEWCOMER: Id = Id::MAX;

pub struct WeightedDefault {
    statement: Statement,
    /// What it says of one individual.
    content: Formula,
    /// The classes of its subject that no axiom or default gives to anyone.
    needs_stated: Vec<Formula>,
    weight: u64,
}

pub struct Weighted {
    goals: Goals,
    state: Mutex<State>,
}

struct State {
    concepts: Concepts,
    strict: Vec<Statement>,
    defaults: Vec<WeightedDefault>,
    slack: u64,
    dl: Dl,
    abox: Abox,
    solved: Solved<Option<Solution>>,
    unsatisfiable: Vec<Id>,
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let (terms, slack) = (&input.dataset.terms, input.options.slack);
    let mut collector = Collector::new(input)?;
    let (ontology, ignored) = input.ontology(&PROFILE)?;
    let goals = Goals::new(&ontology, &PROFILE);
    let Ontology { mut concepts, statements, .. } = ontology;
    let (stated, strict): (Vec<_>, Vec<_>) = statements.into_iter().partition(|statement| statement.default.is_some());
    let unweighted = stated
        .iter()
        .filter(|statement| statement.default.as_ref().is_some_and(|default| default.weight.is_none()))
        .count();
    let warnings = (unweighted > 0)
        .then(|| phrase!("weight 1 is used for {} without ty:weight", crate::text::count(unweighted, "default")));

    let mut dl = Dl::new(&strict, &mut concepts, input.deadline);
    let with_content = |statement: Statement| {
        let content = content(&statement.axiom, &mut concepts);
        let weight = statement.default.as_ref().and_then(|default| default.weight).unwrap_or(1).into();
        WeightedDefault { content: dl.formula(content, &concepts), needs_stated: Vec::new(), weight, statement }
    };
    let mut defaults: Vec<WeightedDefault> = stated.into_iter().map(with_content).collect();
    let links = Links::new(&concepts, &goals.roles, &mut dl);
    let formulas = &dl.terminology.formulas;
    let given =
        formulas.required_classes(dl.terminology.all_axioms().chain(defaults.iter().map(|default| default.content)));
    for default in &mut defaults {
        default.needs_stated =
            formulas.conditions(default.content).into_iter().filter(|it| !given.contains(it)).collect();
    }
    let mut abox = Abox::new(&strict, &mut dl, &concepts, terms);
    let solved = abox.solve_all(&mut dl, |dl, shape| Problem::solve(shape, &defaults, dl, slack))?;
    let broken = solved.iter().find(|(_, solution)| solution.is_none()).map(|(members, _)| members[0]);
    let mut has_model = |individual| {
        abox.solve_around(&mut dl, &[individual], |dl, group| World::new(&group.shape, dl).solve(dl, Ask::default()))
    };
    if broken.is_some() || (solved.iter().next().is_none() && !has_model(NEWCOMER)?) {
        let all: Vec<&Statement> = strict.iter().collect();
        let individual = broken.unwrap_or(NEWCOMER);
        let minimal = minimal_subset(&all, |subset| {
            is_contradictory(subset, &[(individual, Concepts::TOP)], &mut concepts, terms, input.deadline)
        })?;
        let axioms = minimal
            .into_iter()
            .map(|statement| (concepts.claim(statement.as_written(), false), statement.evidence))
            .collect();
        return Ok(NoModel {
            title: phrase!("the strict knowledge has no model: these axioms contradict each other"),
            axioms,
        }
        .outcome(ignored));
    }
    collector.stated_roles(&goals.roles, &strict)?;
    for (members, solution) in solved.iter() {
        for (&member, Membership { certain, presumed }) in
            members.iter().zip(solution.iter().flat_map(|solution| &solution.classes))
        {
            collector.types(member, certain, presumed)?;
            collector.strict(links.of(member, certain))?;
            collector.presumed(links.of(member, presumed))?;
        }
    }
    let mut unsatisfiable = Vec::new();
    for class in concepts.classes() {
        let formula = dl.terminology.formulas.class(class);
        let classes = abox.solve_around(&mut dl, &[NEWCOMER], |dl, group| {
            let (mut world, node) = (World::new(&group.shape, dl), group.node(NEWCOMER));
            world.require(&dl.terminology, node, formula, world.sat.truth);
            Ok(Problem::new(world, &group.shape, &defaults, dl)
                .classes(dl, slack)?
                .map(|(mut classes, _)| classes.swap_remove(node as usize)))
        })?;
        collector.superclasses(class, classes.as_ref().map(|classes| classes.certain.clone()))?;
        match classes {
            Some(classes) if !defaults.is_empty() => collector.typical(class, &classes.presumed)?,
            Some(_) => {}
            None => unsatisfiable.push(class),
        }
    }
    let state = State { concepts, strict, defaults, slack, dl, abox, solved, unsatisfiable };
    Ok(Outcome {
        derived: collector.finish()?,
        ignored,
        warnings: warnings.into_iter().map(|text| (WarningKind::Slip, text)).collect(),
        reasoner: Reasoner::Weighted(Weighted { goals, state: Mutex::new(state) }),
    })
}

/// What an axiom about classes says of one individual.
fn content(axiom: &Axiom, concepts: &mut Concepts) -> owl::ConceptId {
    let parts = axiom.inclusions(concepts).into_iter().map(|inclusion| concepts.implication(inclusion)).collect();
    concepts.add(Concept::And(parts))
}

/// Whether some statements have no model in which the individuals are in these classes.
fn is_contradictory(
    statements: &[&Statement],
    members: &[(Id, owl::ConceptId)],
    concepts: &mut Concepts,
    terms: &Dictionary,
    deadline: &Deadline,
) -> Result<bool> {
    let mut dl = Dl::new(statements.iter().copied(), concepts, deadline);
    let formulas: Vec<Formula> = members.iter().map(|&(_, class)| dl.formula(class, concepts)).collect();
    let abox = Abox::new(statements.iter().copied(), &mut dl, concepts, terms);
    // With all individuals in one world, more statements can only make it harder, which a minimal set relies on.
    let wanted: Vec<Id> = members.iter().map(|&(member, _)| member).chain(abox.individuals.iter().copied()).collect();
    abox.solve_around(&mut dl, &wanted, |dl, group| {
        let members: Vec<_> =
            members.iter().zip(&formulas).map(|(&(member, _), &formula)| (group.node(member), formula)).collect();
        Ok(!World::new(&group.shape, dl).solve(dl, Ask { members: &members, ..Ask::default() })?)
    })
}

impl State {
    fn claim(&self, default: usize) -> Claim {
        self.concepts.claim(&self.defaults[default].statement.axiom, true)
    }

    fn exceptions(&self) -> Vec<Exception> {
        let of_group = |(members, solution): (&[Id], &Option<Solution>)| {
            let exceptions = solution.iter().flat_map(|solution| &solution.exceptions);
            exceptions
                .map(|&(atom, standing)| Exception {
                    individual: members[atom.node as usize],
                    default: atom.default,
                    standing,
                })
                .collect::<Vec<_>>()
        };
        crate::graph::sorted(self.solved.iter().flat_map(of_group))
    }

    /// The weight of a maximal space, and the weight that it leaves out.
    fn score_and_penalty(&self) -> (u128, u128) {
        let solutions = self.solved.iter().filter_map(|(_, solution)| solution.as_ref());
        solutions.fold((0, 0), |(score, penalty), solution| {
            (score + solution.total - solution.penalty, penalty + solution.penalty)
        })
    }
}

impl Weighted {
    fn state(&self, deadline: &Deadline) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.dl.deadline = deadline.clone();
        state
    }
}

impl Answering for Weighted {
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

    fn rank_table(&self, _: Facts<'_>) -> Result<RankTable> {
        Err(Error::input("weighted defaults have no ranks").with_hint("`typica spaces` shows which defaults win"))
    }

    fn picture(&self, facts: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
        let state = &mut *self.state(facts.deadline);
        let cancelled: Vec<_> =
            state.exceptions().into_iter().filter(|exception| exception.standing == Standing::Cancelled).collect();
        let statements: Vec<Statement> =
            state.strict.iter().chain(state.defaults.iter().map(|default| &default.statement)).cloned().collect();
        let rank = |class| state.unsatisfiable.contains(&class).then_some(crate::answers::Rank::INFINITE);
        Ok(owl::picture::picture(&statements, &mut state.concepts, focus, rank, |statement, _| {
            let weight = statement.default.as_ref().and_then(|default| default.weight).unwrap_or(1);
            match cancelled
                .iter()
                .find(|exception| state.defaults[exception.default].statement.axiom == statement.axiom)
            {
                Some(&Exception { individual, .. }) => {
                    (Stroke::Overridden, phrase!("{weight}, not for {}", crate::answers::Name(individual)))
                }
                None => (Stroke::Typical, phrase!("{weight}")),
            }
        }))
    }

    fn report(&self) -> Vec<ReportEntry> {
        let state = self.state(&Deadline::default());
        let (score, penalty) = state.score_and_penalty();
        let totals = [("slack", state.slack.into()), ("score", score), ("penalty", penalty)]
            .map(|(key, number)| (key, Value::Count(number)));
        let axiom = |default| ("axiom", Value::Claim(state.claim(default)));
        let mut entries = vec![ReportEntry { class: "Run", details: totals.into() }];
        for (position, default) in state.defaults.iter().enumerate() {
            entries.push(ReportEntry {
                class: "Default",
                details: vec![axiom(position), ("defaultWeight", Value::Count(default.weight.into()))],
            });
        }
        for Exception { individual, default, standing } in state.exceptions() {
            let class = if standing == Standing::Cancelled { "Exception" } else { "Tie" };
            entries.push(ReportEntry { class, details: vec![("about", Value::Term(individual)), axiom(default)] });
        }
        entries.extend(
            state
                .unsatisfiable
                .iter()
                .map(|&class| ReportEntry { class: "EmptyTerm", details: vec![("about", Value::Term(class))] }),
        );
        entries
    }

    fn counts(&self) -> Counts {
        let state = self.state(&Deadline::default());
        Counts { defaults: state.defaults.len(), problems: state.unsatisfiable.len() }
    }
}
