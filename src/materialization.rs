//! The result of a run: the derived graphs, and what is needed to answer questions.

use crate::answers::{Construct, Finding, Loss};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Goal, Id, Map, Names, Triple, TripleSet, goal_naming, term};
use crate::logic::contexts::Contexts;
use crate::logic::{Derived, Facts, Outcome, Reasoner};
use crate::options::{Choice, Logic, Options, View};
use crate::output::report;
use crate::present::ignored::{self, IgnoredKind};
use crate::present::{self};
use crate::stack::on_large_stack;
use crate::vocab::GRAPH;
use oxrdf::{NamedNode, Quad};
use std::fmt;

/// What a [`Materializer`](crate::Materializer) derived.
///
/// ```
/// use typica::oxigraph::model::{GraphName, NamedNode, Quad, vocab::{rdf, rdfs}};
///
/// let node = |name: &str| NamedNode::new(format!("urn:ex:{name}"));
/// let result = typica::Materializer::new().materialize_quads([
///     Quad::new(node("Penguin")?, rdfs::SUB_CLASS_OF, node("Bird")?, GraphName::DefaultGraph),
///     Quad::new(node("pingu")?, rdf::TYPE, node("Penguin")?, GraphName::DefaultGraph),
/// ])?;
///
/// let strict = NamedNode::new("urn:typica:graph:strict")?;
/// let expected = Quad::new(node("pingu")?, rdf::TYPE, node("Bird")?, strict);
/// assert!(result.derived_quads().any(|quad| quad == expected));
/// assert!(result.ask("[] a <urn:ex:Bird>")?);
/// assert!(result.explain("<urn:ex:pingu> a <urn:ex:Bird>")?.contains("superclasses"));
/// assert!(result.warnings().is_empty());
/// assert_eq!(result.logic(), typica::Logic::Rdfs);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Materialization {
    pub(crate) dataset: Dataset,
    pub(crate) options: Options,
    pub(crate) derived: Derived,
    pub(crate) reasoner: Box<dyn Reasoner>,
    pub(crate) ignored: Vec<IgnoredKind>,
    /// The triples that use an ignored construct.
    unread: Vec<Triple>,
    /// Those about ignored constructs come last.
    warnings: Vec<String>,
    other_warnings: usize,
}

impl Materialization {
    pub(crate) fn new(mut dataset: Dataset, options: Options, outcome: Outcome, mut warnings: Vec<String>) -> Self {
        let Outcome { mut derived, reasoner, .. } = outcome;
        let mut numbers = Map::default();
        let mut number =
            |rank| *numbers.entry(rank).or_insert_with(|| dataset.terms.intern(&report::rank_literal(rank)));
        let ranks: Vec<Triple> = std::mem::take(&mut derived.ranked)
            .into_iter()
            .map(|(term, predicate, rank)| [term, predicate, number(rank)])
            .collect();
        derived.ranks = ranks
            .into_iter()
            .filter(|&rank| !dataset.union().contains(rank) && !derived.strict.contains(rank))
            .collect();

        let names = Names::new(&dataset);
        warnings.extend(outcome.warnings.iter().map(|warning| names.phrase(warning)));
        let (ignored, unread) = (ignored::describe(&outcome.ignored, &dataset), outcome.ignored.uses());
        let other_warnings = warnings.len();
        let mut result = Self { dataset, options, derived, reasoner, ignored, unread, warnings, other_warnings };
        result.warn_of_ignored();
        result
    }

    fn warn_of_ignored(&mut self) {
        self.warnings.truncate(self.other_warnings);
        self.warnings.extend(ignored::warnings(&self.ignored, self.options.logic, self.reasoner.counts().defaults > 0));
    }

    /// Corrects how often a word outside the logic is used, for a result that saw only an excerpt.
    pub(crate) fn recount_ignored(&mut self, word: Id, count: usize) {
        let kinds =
            self.ignored.iter_mut().filter(|kind| kind.construct == Construct::Word(word) && kind.loss == Loss::Axiom);
        kinds.for_each(|kind| kind.count = count);
        self.warn_of_ignored();
    }

    /// The warnings that are not about ignored constructs.
    pub(crate) fn other_warnings(&self) -> &[String] {
        &self.warnings[..self.other_warnings]
    }

    /// How many axioms the logic did not read in full.
    pub(crate) fn unread_axioms(&self) -> usize {
        self.reasoner.count_axioms(self.facts(), &self.unread)
    }

    /// Problems before notes, causes in the schema before those in the data, and then the largest first.
    pub(crate) fn findings(&self) -> Result<Vec<Finding>> {
        let mut findings = self.reasoner.check(self.facts())?;
        findings.sort_by_key(|finding| {
            let place = match finding.kind {
                "no-model" => 0,
                "empty-class" | "empty-property" => 1,
                _ if finding.is_problem => 2,
                _ => 3,
            };
            (place, std::cmp::Reverse(finding.members.len()))
        });
        Ok(findings)
    }

    /// The logic that was used. It is never [`Logic::Auto`].
    pub fn logic(&self) -> Logic {
        self.options.logic
    }

    /// What the user should be told: likely slips, and axioms outside the logic.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The quads of all derived graphs, the report included, in the same order on every run.
    pub fn derived_quads(&self) -> impl Iterator<Item = Quad> {
        let name = |graph: &str| NamedNode::new_unchecked(format!("{GRAPH}{graph}"));
        let graphs = self.derived_graphs().flat_map(move |(graph, triples)| {
            let name = NamedNode::new_unchecked(graph);
            triples.iter().filter_map(move |&triple| Some(self.triple(triple)?.in_graph(name.clone())))
        });
        let mut report = Vec::new();
        let Ok(()) = report::each_triple::<std::convert::Infallible>(self, |[subject, predicate, object]| {
            let triple = term::triple(term::parse(subject), term::parse(predicate), self.term(object));
            report.extend(triple.map(|triple| triple.in_graph(name("report"))));
            Ok(())
        });
        graphs.chain(report)
    }

    /// Whether a goal follows, for certain or by default.
    ///
    /// The goal is Turtle, with `rdf:`, `rdfs:`, `owl:`, `xsd:` and `ty:` declared. Its blank nodes mean "something".
    /// To ask of a context, name it as in TriG: `<urn:ex:shop> { <urn:ex:a> a <urn:ex:Staff> }`.
    pub fn ask(&self, goal: &str) -> Result<bool, Error> {
        on_large_stack(self.options.max_nesting, || {
            self.reasoner.ask(self.facts(), &self.goal(goal, None, None)?, View::Presumed)
        })
    }

    /// Why a goal follows or why not, as the JSON text that `typica explain --json` prints.
    pub fn explain(&self, goal: &str) -> Result<String, Error> {
        self.explain_in(goal, View::Presumed)
    }

    pub(crate) fn explain_in(&self, goal: &str, view: View) -> Result<String> {
        on_large_stack(self.options.max_nesting, || {
            let goal = self.goal(goal, None, None)?;
            let explanation = self.reasoner.explain(self.facts(), &goal, view)?;
            Ok(present::json_text(&present::proof::explanation_json(
                &explanation,
                &Names::with_goal(&self.dataset, &goal),
            )))
        })
    }

    pub(crate) fn goal(&self, text: &str, base: Option<&str>, context: Option<Id>) -> Result<Goal> {
        crate::input::check_goal_nesting(text)?;
        let mut goal = Goal::parse(text, &self.dataset, base)?;
        if let Some(graph) = goal.graphs.iter().flatten().copied().find(|&graph| !self.is_context(graph)) {
            return Err(Error::input(format!(
                "the goal names the graph {}, which is not a context",
                Names::with_goal(&self.dataset, &goal).term(graph)
            )));
        }
        goal.graphs.iter_mut().for_each(|graph| *graph = graph.or(context));
        for local in goal.unknown_iris().filter_map(|text| term::iri(text)?.strip_prefix(crate::vocab::TY)) {
            crate::survey::check_own_term(local)?;
        }
        Ok(goal)
    }

    /// A term of the data that a flag names.
    pub(crate) fn named_term(&self, flag: &str, text: &str, base: Option<&str>) -> Result<Id> {
        let goal = self.goal(&goal_naming(text, &self.dataset.prefixes), base, None);
        let goal = goal
            .map_err(|_| Error::input(format!("{flag} takes an IRI or a name with a declared prefix, not `{text}`")))?;
        let term = goal.triples[0][0];
        goal.new_term(term)
            .map_or(Ok(term), |unknown| Err(Error::input(crate::graph::not_in_data(unknown, &self.dataset))))
    }

    pub(crate) fn context(&self, text: &str, base: Option<&str>) -> Result<Id> {
        self.in_logic::<Contexts>("--context", "contexts")?;
        let term = self.named_term("--context", text, base)?;
        if self.is_context(term) { Ok(term) } else { Err(Error::input(format!("{text} is not a context"))) }
    }

    pub(crate) fn facts(&self) -> Facts<'_> {
        let deadline = Deadline::after(self.options.timeout);
        Facts { dataset: &self.dataset, asserted: self.dataset.union(), derived: &self.derived, deadline }
    }

    /// What the logic keeps, if it is of this type.
    pub(crate) fn reasoner_as<T: Reasoner>(&self) -> Option<&T> {
        (&*self.reasoner as &dyn std::any::Any).downcast_ref()
    }

    /// The same, for a command that only that logic has.
    pub(crate) fn in_logic<T: Reasoner>(&self, command: &str, logic: &str) -> Result<&T> {
        self.reasoner_as().ok_or_else(|| {
            let problem =
                format!("`{command}` needs the logic {logic}, and the input was read as {}", self.logic().name());
            Error::input(problem).with_hint(format!("add `--logic {logic}`"))
        })
    }

    pub(crate) fn is_context(&self, term: Id) -> bool {
        self.reasoner_as::<Contexts>().is_some_and(|contexts| contexts.is_context(term))
    }

    /// Where contexts keep the input's graphs apart: what a view of one of them, or of the global knowledge, sees.
    pub(crate) fn context_view(&self, context: Option<Id>, view: View) -> Result<Option<TripleSet>> {
        self.reasoner_as::<Contexts>().map(|contexts| contexts.view(self.facts(), context, view)).transpose()
    }

    /// All derived graphs but the report, each with its IRI.
    pub(crate) fn derived_graphs(&self) -> impl Iterator<Item = (String, &TripleSet)> {
        let of_contexts = self.derived.contexts.iter().flat_map(|(name, graphs)| {
            let iri = term::iri(self.dataset.terms.text(*name)).unwrap_or_default();
            ["cautious", "brave"]
                .into_iter()
                .zip(graphs)
                .map(move |(kind, graph)| (format!("{GRAPH}{kind}:{iri}"), graph))
        });
        self.derived.graphs(View::Presumed).map(|(name, graph)| (format!("{GRAPH}{name}"), graph)).chain(of_contexts)
    }

    /// Turns "there is no model" into an error.
    pub(crate) fn with_model(self) -> Result<Self> {
        if self.reasoner.has_model() {
            return Ok(self);
        }
        Err(Error::no_model(
            present::check::text(&self.findings()?, 0, &Names::new(&self.dataset), usize::MAX).trim_end(),
        ))
    }

    /// The triples that RDF can express.
    pub(crate) fn legal<'a>(&'a self, triples: &'a TripleSet) -> impl Iterator<Item = Triple> {
        triples.iter().copied().filter(|&triple| self.dataset.terms.is_legal(triple))
    }

    pub(crate) fn triple(&self, triple: Triple) -> Option<oxrdf::Triple> {
        let [subject, predicate, object] = triple.map(|id| self.dataset.terms.term(id));
        term::triple(subject, predicate, object)
    }

    /// The term with this text, which if it is a triple term is one of the dataset's.
    pub(crate) fn term(&self, text: &str) -> oxrdf::Term {
        let id = term::is_triple_term(text).then(|| self.dataset.terms.find(text)).flatten();
        id.map_or_else(|| term::parse(text), |id| self.dataset.terms.term(id))
    }
}

impl fmt::Debug for Materialization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Materialization")
            .field("logic", &self.logic())
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
