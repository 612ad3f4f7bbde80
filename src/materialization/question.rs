//! Goals, and why they follow.

use super::Materialization;
use crate::error::{Error, Result};
use crate::graph::{Goal, Names, not_in_data, sorted};
use crate::options::Logic;
use crate::present::proof::Explanation;
use crate::warning::{Warning, WarningKind};

/// A goal that has been read, and can be answered.
pub struct Question {
    result: Materialization,
    pub(crate) goal: Goal,
}

impl Materialization {
    /// Reads a goal: Turtle with the input's prefixes, and `rdf:`, `rdfs:`, `owl:`, `xsd:` and `ty:`.
    ///
    /// Its blank nodes mean "something". To ask of a context, name it as in TriG: `:shop { :a a :Staff }`.
    pub fn question(&self, goal: &str) -> Result<Question, Error> {
        Ok(Question { result: self.clone(), goal: self.reasoned().goal(goal, self.base.as_deref(), self.context)? })
    }

    /// Whether a [goal](Self::question) follows in the view: for certain or by default, unless another was chosen.
    pub fn ask(&self, goal: &str) -> Result<bool, Error> {
        self.question(goal)?.holds()
    }

    /// Why a [goal](Self::question) follows, or why not.
    pub fn explanation(&self, goal: &str) -> Result<Explanation, Error> {
        self.question(goal)?.explanation()
    }

    /// The [`explanation`](Self::explanation) as the JSON text that `typica explain --json` prints.
    pub fn explain(&self, goal: &str) -> Result<String, Error> {
        Ok(self.explanation(goal)?.to_json())
    }
}

impl Question {
    /// Whether it follows.
    pub fn holds(&self) -> Result<bool, Error> {
        let Self { result, goal } = self;
        result.answer(goal.triples.len(), |facts| result.reasoned().answering().ask(facts, goal, result.view))
    }

    /// Why it follows, or why not.
    pub fn explanation(&self) -> Result<Explanation, Error> {
        let Self { result, goal } = self;
        result.answer(goal.triples.len(), |facts| {
            let explanation = result.reasoned().answering().explain(facts, goal, result.view)?;
            Ok(Explanation::new(&explanation, Names::with_goal(facts.dataset, goal)))
        })
    }

    /// Signs that it is not the question that was meant, such as a term that the data lacks.
    pub fn warnings(&self) -> Vec<Warning> {
        let is_global = self.result.logic() == Logic::Contexts && self.goal.graphs.contains(&None);
        let global = is_global.then(|| {
            Warning::new(WarningKind::Setting, "the goal is asked of the global knowledge; --context names a context")
        });
        let unknown =
            sorted(self.goal.unknown_iris()).into_iter().map(|iri| not_in_data(iri, &self.result.reasoned().dataset));
        global.into_iter().chain(unknown.map(|message| Warning::new(WarningKind::Slip, message))).collect()
    }
}
