//! The result of a run: the derived graphs, and what is needed to answer questions.

pub mod report;
mod run;
pub mod write;

use crate::answers::{Construct, Finding, FindingKind, Loss};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Goal, Id, Map, Names, Triple, TripleSet, goal_naming, not_in_data, term};
use crate::logic::contexts::Contexts;
use crate::logic::weighted::Weighted;
use crate::logic::{Answering, Derived, Facts, Outcome, Reasoner};
use crate::options::{Choice, Logic, Options, View};
use crate::present::check::Findings;
use crate::present::ignored::{self, IgnoredConstruct};
use crate::stack::with_room;
use crate::vocab::{GRAPH, TY};
use crate::warning::{Warning, WarningKind};
use oxrdf::{NamedNode, Quad};
use std::borrow::Cow;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub struct Reasoned {
    pub dataset: Arc<Dataset>,
    pub options: Options,
    pub derived: Derived,
    pub reasoner: Reasoner,
    pub ignored: Vec<IgnoredConstruct>,
    /// The triples that use an ignored construct.
    unread: Vec<Triple>,
    pub warnings: Vec<Warning>,
    pub duration: Duration,
}

impl Reasoned {
    fn new(
        mut dataset: Dataset,
        options: Options,
        outcome: Outcome,
        mut warnings: Vec<Warning>,
        started: Instant,
    ) -> Self {
        let Outcome { mut derived, reasoner, .. } = outcome;
        let mut numbers = Map::default();
        let mut number =
            |rank| *numbers.entry(rank).or_insert_with(|| dataset.terms.intern(&report::rank_literal(rank)));
        let ranked = std::mem::take(&mut derived.ranked).into_iter();
        let ranks: Vec<Triple> = ranked.map(|(term, predicate, rank)| [term, predicate, number(rank)]).collect();
        let is_new = |&rank: &Triple| !dataset.union().contains(rank) && !derived.strict.contains(rank);
        derived.ranks = ranks.into_iter().filter(is_new).collect();

        let names = Names::new(&dataset);
        warnings.extend(outcome.warnings.iter().map(|(kind, text)| Warning::new(*kind, names.phrase(text))));
        let (ignored, unread) = (ignored::describe(&outcome.ignored, &dataset), outcome.ignored.uses());
        let (dataset, duration) = (Arc::new(dataset), started.elapsed());
        let mut result = Self { dataset, options, derived, reasoner, ignored, unread, warnings, duration };
        result.warn_of_ignored();
        result
    }

    fn warn_of_ignored(&mut self) {
        self.warnings.retain(|warning| warning.kind() != WarningKind::Ignored);
        let uses_defaults = self.answering().counts().defaults > 0;
        self.warnings.extend(ignored::warnings(&self.ignored, self.options.logic, uses_defaults));
    }

    /// Corrects how often a word outside the logic is used, for a result that saw only an excerpt.
    pub fn recount_ignored(&mut self, word: Id, count: usize) {
        let kinds =
            self.ignored.iter_mut().filter(|kind| kind.construct == Construct::Word(word) && kind.loss == Loss::Axiom);
        kinds.for_each(|kind| kind.count = count);
        self.warn_of_ignored();
    }

    pub fn answering(&self) -> &dyn Answering {
        self.reasoner.answering()
    }

    pub fn names(&self) -> Names<'_> {
        Names::new(&self.dataset)
    }

    pub fn facts<'a>(&'a self, deadline: &'a Deadline) -> Facts<'a> {
        Facts { dataset: &self.dataset, asserted: self.dataset.union(), derived: &self.derived, deadline }
    }

    /// Works out an answer, with room for the input's nesting and for this many levels more.
    pub fn answer<T: Send>(
        &self,
        levels: usize,
        deadline: &Deadline,
        work: impl FnOnce(Facts<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        deadline.check()?;
        with_room(self.answering().nesting() + levels.min(self.options.max_nesting), || work(self.facts(deadline)))
    }

    pub fn findings(&self, deadline: &Deadline) -> Result<Findings> {
        self.answer(0, deadline, |facts| {
            Ok(Findings::new(&self.ordered_findings(facts)?, self.unread_axioms(facts), self.names()))
        })
    }

    /// Problems before notes, causes in the schema before those in the data, and then the largest first.
    pub fn ordered_findings(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let mut findings = self.answering().check(facts)?;
        findings.sort_by_key(|finding| {
            let place = match finding.kind {
                FindingKind::NoModel => 0,
                FindingKind::EmptyClass | FindingKind::EmptyProperty => 1,
                _ if finding.is_problem => 2,
                _ => 3,
            };
            (place, std::cmp::Reverse(finding.members.len()))
        });
        Ok(findings)
    }

    pub fn unread_axioms(&self, facts: Facts<'_>) -> usize {
        self.answering().count_axioms(facts, &self.unread)
    }

    /// Turns "there is no model" into an error.
    pub fn require_model(&self) -> Result<()> {
        if self.answering().has_model() {
            return Ok(());
        }
        Err(Error::no_model(self.findings(&self.options.deadline())?.causes_text(usize::MAX).trim_end()))
    }

    /// The quads of all derived graphs, the report included, in the same order on every run.
    pub fn derived_quads(&self) -> impl Iterator<Item = Quad> {
        let graphs = self.derived_graphs().flat_map(move |(graph, triples)| {
            let name = NamedNode::new_unchecked(graph);
            triples.iter().filter_map(move |&triple| Some(self.triple(triple)?.in_graph(name.clone())))
        });
        let (mut report, name) = (Vec::new(), NamedNode::new_unchecked(format!("{GRAPH}report")));
        let Ok(()) = report::each_triple::<std::convert::Infallible>(self, |[subject, predicate, object]| {
            let triple = term::triple(term::parse(subject), term::parse(predicate), self.term(object));
            report.extend(triple.map(|triple| triple.in_graph(name.clone())));
            Ok(())
        });
        graphs.chain(report)
    }

    pub fn goal(&self, text: &str, base: Option<&str>, context: Option<Id>) -> Result<Goal> {
        crate::input::check_goal_nesting(text)?;
        let mut goal = Goal::parse(text, &self.dataset, base)?;
        if let Some(graph) = goal.graphs.iter().flatten().copied().find(|&graph| !self.is_context(graph)) {
            let graph = Names::with_goal(&self.dataset, &goal).term(graph);
            return Err(Error::input(format!("the goal names the graph {graph}, which is not a context")));
        }
        goal.graphs.iter_mut().for_each(|graph| *graph = graph.or(context));
        for local in goal.unknown_iris().filter_map(|text| term::iri(text)?.strip_prefix(TY)) {
            crate::survey::check_own_term(local)?;
        }
        Ok(goal)
    }

    /// A term of the data that a flag names.
    pub fn named_term(&self, flag: &str, text: &str, base: Option<&str>) -> Result<Id> {
        let not_a_name =
            |_| Error::input(format!("{flag} takes an IRI or a name with a declared prefix, not `{text}`"));
        let goal = self.goal(&goal_naming(text, &self.dataset.prefixes), base, None).map_err(not_a_name)?;
        let term = goal.triples[0][0];
        goal.new_term(term).map_or(Ok(term), |unknown| Err(Error::input(not_in_data(unknown, &self.dataset))))
    }

    /// For what only the logic `contexts` offers.
    pub fn contexts(&self, offer: &str) -> Result<&Contexts> {
        let Reasoner::Contexts(contexts) = &self.reasoner else { return self.lacks(offer, Logic::Contexts) };
        Ok(contexts)
    }

    pub fn weighted(&self, offer: &str) -> Result<&Weighted> {
        let Reasoner::Weighted(weighted) = &self.reasoner else { return self.lacks(offer, Logic::Weighted) };
        Ok(weighted)
    }

    fn lacks<T>(&self, offer: &str, needed: Logic) -> Result<T> {
        self.require_model()?;
        let (needed, used) = (needed.name(), self.options.logic.name());
        let problem = format!("`{offer}` needs the logic {needed}, and the input was read as {used}");
        Err(Error::input(problem).with_hint(format!("add `--logic {needed}`")))
    }

    pub fn is_context(&self, term: Id) -> bool {
        matches!(&self.reasoner, Reasoner::Contexts(contexts) if contexts.is_context(term))
    }

    /// Where contexts keep the input's graphs apart: what a view of one of them, or of the global knowledge, sees.
    pub fn context_view(&self, context: Option<Id>, view: View) -> Result<Option<TripleSet>> {
        let Reasoner::Contexts(contexts) = &self.reasoner else { return Ok(None) };
        contexts.view(self.facts(&Deadline::default()), context, view).map(Some)
    }

    /// The graphs that make up a view. No triple is in two.
    pub fn view_graphs(&self, view: View, context: Option<Id>, derived_only: bool) -> Result<Vec<Cow<'_, TripleSet>>> {
        let Some(seen) = self.context_view(context, view)? else {
            let asserted = (!derived_only).then(|| self.dataset.union()).into_iter();
            return Ok(asserted
                .chain(self.derived.graphs(view).map(|(_, triples)| triples))
                .map(Cow::Borrowed)
                .collect());
        };
        let stated = self.context_view(context, View::Asserted)?.filter(|_| derived_only).unwrap_or_default();
        Ok(vec![Cow::Owned(seen.iter().copied().filter(|&triple| !stated.contains(triple)).collect())])
    }

    /// All derived graphs but the report, each with its IRI.
    pub fn derived_graphs(&self) -> impl Iterator<Item = (String, &TripleSet)> {
        let of_contexts = self.derived.contexts.iter().flat_map(|graphs| {
            let iri = term::iri(self.dataset.terms.text(graphs.name)).unwrap_or_default();
            [(format!("{GRAPH}cautious:{iri}"), &graphs.cautious), (format!("{GRAPH}brave:{iri}"), &graphs.brave)]
        });
        self.derived.graphs(View::Presumed).map(|(name, graph)| (format!("{GRAPH}{name}"), graph)).chain(of_contexts)
    }

    /// The triples that RDF can express.
    pub fn legal<'a>(&'a self, triples: &'a TripleSet) -> impl Iterator<Item = Triple> {
        triples.iter().copied().filter(|&triple| self.dataset.terms.is_legal(triple))
    }

    /// The same as a set, which is no copy if it can be helped.
    pub fn expressible(&self, triples: &TripleSet) -> TripleSet {
        let is_asserted = std::ptr::eq(triples.as_ptr(), self.dataset.union().as_ptr());
        if is_asserted || self.legal(triples).count() == triples.len() {
            return triples.clone();
        }
        TripleSet::of_sorted(self.legal(triples).collect())
    }

    pub fn triple(&self, triple: Triple) -> Option<oxrdf::Triple> {
        let [subject, predicate, object] = triple.map(|id| self.dataset.terms.term(id));
        term::triple(subject, predicate, object)
    }

    /// The term with this text, which if it is a triple term is one of the dataset's.
    pub fn term(&self, text: &str) -> oxrdf::Term {
        let id = term::is_triple_term(text).then(|| self.dataset.terms.find(text)).flatten();
        id.map_or_else(|| term::parse(text), |id| self.dataset.terms.term(id))
    }
}
