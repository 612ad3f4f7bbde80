//! Queries and questions to a store.

use super::folder::Folder;
use super::source::{Frozen, Source};
use super::{Freshness, MaterializedStore, direct, mirror, scan};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::graph::term;
use crate::input::{Format, Project, ReadOptions};
use crate::materialization::Materialization;
use crate::options::{Logic, Options, View};
use crate::output::rdf::RdfWriter;
use crate::query::{Query, Results};
use oxrdf::{GraphName, GraphNameRef};
use spareval::QueryResults;
use std::io::Write;
use std::rc::Rc;
use std::sync::{Arc, PoisonError};

impl MaterializedStore {
    /// Reads a SPARQL query, which need not declare the store's [`prefixes`](Self::prefixes).
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        let (state, mirror) = (self.state(), self.mirror());
        let in_use = || {
            state
                .uses
                .iter()
                .flat_map(|uses| uses.iter())
                .flat_map(|(predicate, class)| class.iter().chain([predicate]))
        };
        let terms = || mirror.iter().flat_map(mirror::Mirror::terms).chain(in_use().map(String::as_str));
        Query::parse(text, &state.prefixes.for_text_among(text, terms), self.base.as_deref(), self.options.max_nesting)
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
        Ok(query.run(&self.options.cancellation, move |algebra| store.evaluate(algebra, view))?.holding(self.clone()))
    }

    fn evaluate(&self, query: spargebra::Query, view: View) -> Result<QueryResults<'static>> {
        let (store, cancellation) = (&self.shared.store, &self.options.cancellation);
        if let Some(mirror) = self.mirror() {
            return mirror::evaluate(query, mirror, view, cancellation);
        }
        let source: Rc<dyn Source> = if self.shared.folder.as_ref().is_some_and(Folder::is_writable) {
            let _between_commits = self.current();
            Rc::new(Frozen::of(store)?)
        } else {
            Rc::new(store.clone())
        };
        direct::evaluate(query, source, Some(view), true, cancellation)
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
        let quads = {
            let _between_commits = self.current();
            self.shared.store.matching((None, None, None), only)
        };
        for quad in quads {
            let quad = quad?;
            self.options.cancellation.check()?;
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
        let (builder, _) = scan::asserted(&self.shared.store, &[], &self.state().prefixes)?;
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
}
