//! Contextualized knowledge with justified exceptions, after Bozzato, Eiter and Kiesel, "Reasoning on Multi-Relational
//! Contextual Hierarchies via Answer Set Programming with Algebraic Measures".
//!
//! Every axiom is a Horn rule. The strict ones are closed first, and only what defaults add is kept as a ground
//! program. A justified model then gives up a minimal set of default instances, so the program falls into conflicts
//! that are solved apart. Whatever depends on their solutions is a decision diagram over them.

mod answers;
mod ckrew;
mod closure;
mod conflicts;
mod dependence;
mod diagram;
mod ground;
mod hierarchy;

pub mod measure;
mod models;
mod overview;
mod preference;
mod repository;
mod rules;

pub use overview::{Exception, Listing};

use super::no_model::NoModel;
use super::{Answering, ContextGraphs, Counts, Derived, Facts, Input, Outcome, Reasoner};
use crate::answers::{Explanation, Finding, Name, Picture, RankTable, ReportEntry, phrase};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Goal, Id, Triple, TripleSet};
use crate::options::{Preference, View};
use crate::warning::WarningKind;
use closure::Strict;
use conflicts::Conflicts;
use diagram::{FALSE, TRUE};
use ground::Grounded;
use hierarchy::Context;
use models::Models;
use preference::Order;
use repository::Repository;
use rules::Program;
use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Contexts {
    repository: Repository,
    program: Program,
    ground: Grounded,
    conflicts: Conflicts,
    is_eval_disconnected: bool,
    /// `Transitive` or `Literal`.
    preference: Preference,
    preferred: Mutex<Models>,
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let (mut repository, mut ignored, warnings) = Repository::read(input)?;
    let mut program = Program::compile(&mut repository, input.dataset, &mut ignored)?;
    let strict = close(&mut program, &repository, input)?;
    if let Some(clash) = strict.closure.clashes.first() {
        let context = strict.origins[clash.rule as usize].context;
        let whose = repository
            .hierarchy
            .name(context)
            .map_or(phrase!("the global knowledge"), |name| phrase!("the context {}", Name(name)));
        let axioms = answers::contradiction(&repository, &program, &strict, clash, input)?;
        return Ok(NoModel { title: phrase!("{whose} has no model: these axioms contradict each other"), axioms }
            .outcome(ignored));
    }
    let ground = Grounded::new(strict, &program, input)?;
    let is_eval_disconnected = dependence::is_eval_disconnected(&repository, &program);
    let preference = match input.options.preference {
        Preference::Auto if is_eval_disconnected => Preference::Transitive,
        Preference::Auto => Preference::Literal,
        chosen => chosen,
    };
    let conflicts = Conflicts::find(&ground, input.options.max_models, input.deadline)?;
    let order = Order::new(&repository.hierarchy, &program, &conflicts, preference, input.deadline)?;
    let preferred = Mutex::new(Models::preferred(&ground, &conflicts, &order, input.deadline)?);
    let contexts = Contexts { repository, program, ground, conflicts, is_eval_disconnected, preference, preferred };
    let warnings = warnings.into_iter().map(|text| (WarningKind::Slip, text)).collect();
    Ok(Outcome { derived: contexts.derive(input)?, ignored, warnings, reasoner: Reasoner::Contexts(contexts) })
}

/// A world has something in it. Where the input names nothing, a term stands in, to show whether anything can exist.
fn close(program: &mut Program, repository: &Repository, input: Input<'_>) -> Result<Strict> {
    if program.individuals.is_empty() && program.is_about_everything() {
        program.individuals.push(crate::vocab::THING);
        let trial = Strict::new(program, &repository.concepts, input)?;
        if !trial.closure.clashes.is_empty() {
            return Ok(trial);
        }
        program.individuals.clear();
    }
    Strict::new(program, &repository.concepts, input)
}

impl Contexts {
    fn preferred(&self, deadline: &Deadline) -> MutexGuard<'_, Models> {
        let mut models = self.preferred.lock().unwrap_or_else(PoisonError::into_inner);
        models.diagrams.deadline = deadline.clone();
        models
    }

    fn derive(&self, input: Input<'_>) -> Result<Derived> {
        let (hierarchy, mut models) = (&self.repository.hierarchy, self.preferred(input.deadline));
        let (mut cautious, mut brave) = (vec![Vec::new(); hierarchy.len() + 1], vec![Vec::new(); hierarchy.len() + 1]);
        for atom in self.ground.atoms() {
            if let Some((context, triple)) = self.ground.assertion(atom) {
                let value = models.value(atom);
                cautious[context as usize].extend((value != FALSE && models.always(value)?).then_some(triple));
                brave[context as usize].extend((value == TRUE || models.sometimes(value)?).then_some(triple));
            }
        }
        if cautious.iter().chain(&brave).map(|graph| graph.len() as u64).sum::<u64>() > input.options.max_derived {
            return Err(Error::too_many(input.options.max_derived));
        }
        let global = cautious.pop().unwrap_or_default();
        let strict = global.into_iter().filter(|&triple| !self.repository.global.contains(triple)).collect();
        let graphs = |((&name, cautious), brave)| ContextGraphs {
            name,
            cautious: TripleSet::new(cautious),
            brave: TripleSet::new(brave),
        };
        let contexts = hierarchy.names.iter().zip(cautious).zip(brave).map(graphs).collect();
        Ok(Derived { strict, contexts, ..Derived::default() })
    }

    /// The context that a term names, or the global knowledge.
    fn context(&self, name: Option<Id>) -> Result<Context> {
        let hierarchy = &self.repository.hierarchy;
        name.map_or(Some(hierarchy.global()), |name| hierarchy.find(name))
            .ok_or_else(|| Error::input("the graph named is not a context"))
    }

    pub fn is_context(&self, name: Id) -> bool {
        self.repository.hierarchy.find(name).is_some()
    }

    /// The triples of the global knowledge and of a context's own graphs. Annotated defaults are only asserted.
    fn stated(&self, facts: Facts<'_>, context: Context, view: View) -> Vec<Triple> {
        let own = self.repository.graphs_of(context);
        let graphs = facts.dataset.graphs().filter(|(graph, _)| graph.is_some_and(|graph| own.contains(&graph)));
        let mut triples = Vec::new();
        for (name, graph) in graphs.chain([(None, Cow::Borrowed(&self.repository.global))]) {
            triples.extend(
                graph
                    .iter()
                    .filter(|&&triple| view == View::Asserted || !self.repository.withheld.contains(&(name, triple))),
            );
        }
        triples
    }

    /// The global knowledge and, if one is named, what holds in a context.
    pub fn view(&self, facts: Facts<'_>, name: Option<Id>, view: View) -> Result<TripleSet> {
        let context = self.context(name)?;
        let mut triples = self.stated(facts, context, view);
        if view >= View::Strict {
            triples.extend(
                (0..self.ground.first_doubtful())
                    .filter_map(|atom| self.ground.assertion(atom))
                    .filter(|&(place, _)| place == context)
                    .map(|(_, triple)| triple),
            );
        }
        let own = facts.derived.contexts.iter().filter(|graphs| view == View::Presumed && Some(graphs.name) == name);
        own.for_each(|graphs| triples.extend(graphs.cautious.iter()));
        Ok(TripleSet::new(triples))
    }
}

impl Answering for Contexts {
    fn nesting(&self) -> usize {
        self.repository.concepts.nesting()
    }

    fn has_model(&self) -> bool {
        self.preferred(&Deadline::default()).count != 0u8.into()
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        let mut models = self.preferred(facts.deadline);
        let witnesses = self.witnesses(facts, goal, view)?;
        let value = models.any_of(&witnesses)?;
        models.always(value)
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        self.why(facts, goal, view)
    }

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        self.findings(facts)
    }

    fn rank_table(&self, _: Facts<'_>) -> Result<RankTable> {
        Err(Error::input("the defaults of contexts have no ranks")
            .with_hint("`typica models` shows which are overridden"))
    }

    fn picture(&self, _: Facts<'_>, _: Option<Id>) -> Result<Picture> {
        Ok(self.hierarchy_picture())
    }

    fn report(&self) -> Vec<ReportEntry> {
        self.report_entries()
    }

    fn counts(&self) -> Counts {
        Counts { defaults: self.program.defaults.len(), problems: usize::from(!self.has_model()) }
    }
}
