//! Queries and questions to a store.

use super::asserted::{self, Asserted};
use super::{Freshness, MaterializedStore, view};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::excerpt::Schema;
use crate::graph::{DatasetBuilder, Goal, Names, Prefixes, Set, goal_naming, term};
use crate::input::{self, Format, Project, ReadOptions};
use crate::materialization::Materialization;
use crate::options::{Logic, Lookup, Options, View};
use crate::output::rdf::RdfWriter;
use crate::query::{Query, Results};
use crate::vocab::GRAPH;
use oxigraph::sparql::{QueryResults, QueryTripleIter, SparqlEvaluator};
use oxrdf::{GraphName, GraphNameRef};
use std::io::Write;
use std::sync::{Arc, PoisonError};

impl MaterializedStore {
    /// Reads a SPARQL query, which need not declare the store's [`prefixes`](Self::prefixes).
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        Query::parse(text, &self.state().prefixes, self.base.as_deref(), self.options.max_nesting)
    }

    /// Whether queries read the graphs as they are stored. If not, they run on the [`materialization`](Self::materialization).
    pub fn is_queried_in_place(&self) -> bool {
        self.freshness() == Freshness::Fresh && self.logic() != Some(Logic::Contexts)
    }

    /// Runs a query whose default graph is the view, unless it names its own.
    pub fn run_query(&self, query: &Query, view: View) -> Result<Results, Error> {
        if !self.is_queried_in_place() {
            return self.materialization()?.with_view(view).run_query(query);
        }
        let store = self.clone();
        Ok(query.run(move |algebra| store.evaluate(algebra, view))?.holding(self.clone()))
    }

    fn evaluate(&self, mut query: spargebra::Query, view: View) -> Result<QueryResults<'static>> {
        let (describes, store) = (matches!(query, spargebra::Query::Describe { .. }), &self.shared.store);
        let bound = {
            let _state = self.shared.state.read().unwrap_or_else(PoisonError::into_inner);
            if query.dataset().is_some_and(|from| from.default.len() > 1) {
                crate::query::count_each_triple_once(&mut query);
            }
            let graphs = query.dataset().is_none().then(|| view::fit(&mut query, store, view)).transpose()?;
            let mut query = SparqlEvaluator::new()
                .with_cancellation_token(self.options.cancellation.token.clone())
                .for_query(query);
            graphs.into_iter().for_each(|graphs| query.dataset_mut().set_default_graph(graphs));
            query.on_store(store)
        };
        Ok(match bound.execute()? {
            // A description has a triple once for each graph that it is in.
            QueryResults::Graph(triples) if describes => {
                let mut met = Set::default();
                QueryTripleIter::new(
                    triples.filter(move |triple| triple.as_ref().map_or(true, |triple| met.insert(triple.clone()))),
                )
                .into()
            }
            results => results,
        })
    }

    /// Writes one graph as it is stored, or with `None` all of them.
    pub fn write_graph(
        &self,
        only: Option<GraphNameRef<'_>>,
        format: Format,
        mut out: impl Write,
    ) -> Result<(), Error> {
        let (state, mut graph) = (self.state(), GraphName::DefaultGraph);
        let mut writer = RdfWriter::new(&mut out, format, &state.prefixes)?;
        writer.start_graph(None);
        for quad in self.shared.store.quads_for_pattern(None, None, None, only) {
            let quad = quad?;
            if only.is_none() && quad.graph_name != graph {
                graph.clone_from(&quad.graph_name);
                writer.start_graph((!graph.is_default_graph()).then(|| graph.to_string()).as_deref());
            }
            writer.triple(term::texts(&quad).each_ref().map(String::as_str), term::parse)?;
        }
        writer.finish()
    }

    /// The asserted quads, with the store's prefixes.
    pub fn asserted(&self) -> Result<Data, Error> {
        let _still = self.still();
        let builder = asserted::all(self.shared.store.iter(), &self.state().prefixes, drop)?;
        let options = ReadOptions::new().with_max_nesting(self.options.max_nesting);
        // Its imports were sought when it was loaded.
        Ok(Data::of(builder, Project::of_quads(&[]), ReadOptions { base: self.base.clone(), ..options }))
    }

    /// The result of reasoning over all data in memory, which answers any question. It is kept until the next change.
    pub fn materialization(&self) -> Result<Materialization, Error> {
        let mut cached = self.shared.whole.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self.state();
        let known = cached.take().filter(|(made_in, options, _)| {
            Arc::ptr_eq(made_in, &state)
                && self.options.reasons_like(options)
                && options.complete == self.options.complete
                && (options.labelling.when, &options.labelling.language)
                    == (self.options.labelling.when, &self.options.labelling.language)
        });
        let result =
            known.map_or_else(|| self.materializer().materialize(self.asserted()?), |(.., result)| Ok(result))?;
        *cached = Some((
            state,
            Options { named_closure: result.reasoned().options.named_closure, ..self.options.clone() },
            result.clone(),
        ));
        let result = result.with_cancellation(&self.options.cancellation);
        self.base.iter().try_fold(result, |result, base| result.with_base(base))
    }

    /// A result that answers these goals and draws the schema, from only the part of the store that bears on them. It is
    /// good for nothing else. `None` if all of the store may bear on them.
    pub fn excerpt_for_goals(&self, goals: &[&str]) -> Result<Option<Materialization>, Error> {
        let _still = self.still();
        let state = self.state();
        let is_rdfs = self.options.logic == Logic::Rdfs || self.options.logic == state.options.logic;
        let Some(uses) = state.uses.as_ref().filter(|_| is_rdfs) else { return Ok(None) };
        let Some(terms) = ground_terms(goals, self.base.as_deref(), &state.prefixes) else { return Ok(None) };
        let asserted = Asserted::new(&self.shared.store)?;
        let mut options = self.options.clone();
        options.labelling.elsewhere = Some(objects_in(self.shared.store.clone()));
        let schema = Schema::settle(&options, |needs| asserted.excerpt(needs, uses, &terms, &state.prefixes))?;
        Ok(Some(Materialization::new(schema.result, self.base.clone())))
    }

    /// The same, for drawing around a term.
    pub fn excerpt_for_term(&self, term: &str) -> Result<Option<Materialization>, Error> {
        self.excerpt_for_goals(&[&goal_naming(term, &self.state().prefixes)])
    }
}

/// Looks among the asserted triples. A label is no more than a help, so a failure to read one is none.
fn objects_in(store: oxigraph::store::Store) -> Lookup {
    let objects = move |subject: &str, predicate: &str| {
        let subject = oxrdf::NamedOrBlankNode::try_from(term::try_parse(subject)?).ok()?;
        let predicate: oxrdf::NamedNode = predicate.parse().ok()?;
        let quads = store.quads_for_pattern(Some(subject.as_ref()), Some(predicate.as_ref()), None, None).flatten();
        let asserted = quads.filter(|quad| !quad.graph_name.to_string().starts_with(&format!("<{GRAPH}")));
        Some(asserted.map(|quad| term::text(quad.object.as_ref())).collect())
    };
    Lookup(Arc::new(move |subject, predicate| objects(subject, predicate).unwrap_or_default()))
}

/// The terms of the goals, unless one has a blank node. A goal that cannot be read is left for whoever asks it.
fn ground_terms(goals: &[&str], base: Option<&str>, prefixes: &Prefixes) -> Option<Vec<String>> {
    let mut empty = DatasetBuilder::of_quads([], prefixes).ok()?.finish();
    prefixes.with_usual().for_each(|(name, namespace)| empty.prefixes.add(name, namespace));
    let readable = goals.iter().filter(|text| input::check_goal_nesting(text).is_ok());
    let mut terms = Vec::new();
    for goal in readable.filter_map(|text| Goal::parse(text, &empty, base).ok()) {
        let names = Names::with_goal(&empty, &goal);
        terms.extend(goal.triples.iter().flatten().map(|&id| names.full(id).to_owned()));
    }
    (!terms.iter().any(|text| term::is_blank(text))).then_some(terms)
}
