//! The result of a run: the derived graphs, and what is needed to answer questions.

use crate::error::{Error, Result};
use crate::graph::{Dataset, Goal, Map, Triple, TripleSet, term};
use crate::logic::{Derived, Facts, Outcome, Reasoner};
use crate::options::{Logic, Options, View};
use crate::output::report;
use crate::present::{self, Names};
use crate::vocab::GRAPH;
use oxrdf::{NamedNode, Quad};
use std::fmt;

/// The axioms of one kind that lie outside the logic.
pub(crate) struct IgnoredKind {
    pub construct: String,
    pub count: usize,
    pub example: String,
}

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
    warnings: Vec<String>,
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
        let describe = |ignored: &crate::logic::Ignored| {
            // The least by text, so that the order of the input does not choose it.
            let example = ignored.axioms.iter().min_by_key(|axiom| axiom.map(|term| dataset.terms.text(term)))?;
            let construct = names.phrase(&ignored.construct);
            Some(IgnoredKind { construct, count: ignored.axioms.len(), example: names.triple(*example) })
        };
        let ignored: Vec<IgnoredKind> = outcome.ignored.iter().filter_map(describe).collect();
        warnings.extend(ignored.iter().map(|IgnoredKind { construct, count, example }| {
            let (logic, uses) = (crate::options::Choice::name(options.logic), present::count(*count, "use"));
            format!("{construct} is outside the logic {logic} and was not reasoned with ({uses}, such as `{example}`)")
        }));
        warnings.extend(outcome.warnings.iter().map(|warning| names.phrase(warning)));
        Self { dataset, options, derived, reasoner, ignored, warnings }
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
        let graphs = self.derived.graphs(View::Presumed).flat_map(move |(graph, triples)| {
            let name = name(graph);
            triples.iter().filter_map(move |&triple| Some(self.triple(triple)?.in_graph(name.clone())))
        });
        let report = report::triples(self).into_iter().filter_map(move |[subject, predicate, object]| {
            Some(
                term::triple(term::parse(&subject), term::parse(&predicate), self.term(&object))?
                    .in_graph(name("report")),
            )
        });
        graphs.chain(report)
    }

    /// Whether a goal follows, for certain or by default.
    ///
    /// The goal is Turtle, with `rdf:`, `rdfs:`, `owl:`, `xsd:` and `ty:` declared. Its blank nodes mean "something".
    pub fn ask(&self, goal: &str) -> Result<bool, Error> {
        self.reasoner.ask(self.facts(), &self.goal(goal, None)?, View::Presumed)
    }

    /// Why a goal follows or why not, as the JSON text that `typica explain --json` prints.
    pub fn explain(&self, goal: &str) -> Result<String, Error> {
        let goal = self.goal(goal, None)?;
        let explanation = self.reasoner.explain(self.facts(), &goal, View::Presumed)?;
        Ok(present::proof::explanation_json(&explanation, &Names::with_goal(&self.dataset, &goal)).to_string())
    }

    pub(crate) fn goal(&self, text: &str, base: Option<&str>) -> Result<Goal> {
        let goal = Goal::parse(text, &self.dataset, base)?;
        for local in goal.unknown_iris().filter_map(|text| term::iri(text)?.strip_prefix(crate::vocab::TY)) {
            crate::survey::check_own_term(local)?;
        }
        Ok(goal)
    }

    pub(crate) fn facts(&self) -> Facts<'_> {
        Facts { asserted: self.dataset.union(), derived: &self.derived }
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
