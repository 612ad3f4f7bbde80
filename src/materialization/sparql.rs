//! SPARQL over a result.

use super::Materialization;
use crate::error::{Error, Result};
use crate::graph::term;
use crate::input::Format;
use crate::options::View;
use crate::query::{self, Query, Results, certain};
use crate::reasoned::write::write_graphs;
use oxrdf::{GraphNameRef, NamedNodeRef};
use std::io::Write;

impl Materialization {
    /// Reads a SPARQL query, which need not declare the [`prefixes`](Self::prefixes).
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        let dataset = &self.reasoned().dataset;
        Query::parse(
            text,
            &dataset.prefixes.for_text(text, &dataset.terms),
            self.base.as_deref(),
            self.reasoned().options.max_nesting,
        )
    }

    /// Reads a SPARQL query and [runs](Self::run_query) it.
    pub fn query(&self, text: &str) -> Result<Results, Error> {
        self.run_query(&self.parse_query(text)?)
    }

    /// Runs a query. Its default graph is the view, and `GRAPH` reaches the input's named graphs and the derived ones.
    ///
    /// The materializer's timeout does not apply, but a [cancellation](Self::with_cancellation) does.
    pub fn run_query(&self, query: &Query) -> Result<Results, Error> {
        self.require_model()?;
        self.evaluate(query, |_, algebra| Ok(algebra))
    }

    /// Under `contexts`, the answers of a conjunctive query that hold in every preferred model, like `query --certain`.
    pub fn certain_answers(&self, query: &Query) -> Result<Results, Error> {
        self.require_model()?;
        if self.view != View::Presumed {
            return Err(Error::input("--certain asks what holds in the preferred models, so it takes no --view"));
        }
        self.evaluate(query, |result, algebra| {
            certain::rewrite(algebra, result.reasoned(), result.context, &result.deadline())
        })
    }

    fn evaluate(
        &self,
        query: &Query,
        rewrite: fn(&Self, spargebra::Query) -> Result<spargebra::Query>,
    ) -> Result<Results> {
        let result = self.clone();
        let results = query.run(&self.cancellation, move |mut algebra| {
            query::join_local_names(&mut algebra, &result.reasoned().dataset);
            let (algebra, standpoint) = (rewrite(&result, algebra)?, (result.context, result.view));
            result.shared.indexes.run(algebra, result.reasoned(), standpoint, &result.cancellation)
        })?;
        let (result, query) = (self.clone(), query.clone());
        Ok(results.if_empty(move || query.unknown_names(&result.reasoned().dataset)))
    }

    /// Whether the input or the result has triples in a graph with this name.
    pub fn has_graph(&self, name: NamedNodeRef<'_>) -> bool {
        self.shared.indexes.has_graph(self.reasoned(), &name.to_string())
    }

    /// Writes one graph of the input, or one derived graph, as triples.
    pub fn write_graph(&self, name: GraphNameRef<'_>, format: Format, mut out: impl Write) -> Result<(), Error> {
        let (dataset, text) = (&self.reasoned().dataset, (!name.is_default_graph()).then(|| name.to_string()));
        if text.as_deref().and_then(term::iri).is_some_and(|iri| iri.starts_with(crate::vocab::GRAPH)) {
            return self.query(&format!("CONSTRUCT FROM {name} WHERE {{ ?s ?p ?o }}"))?.write_graph(format, out);
        }
        let own = dataset
            .graphs_as_written()
            .filter(|(graph, _)| graph.map(|graph| dataset.terms.text(graph)) == text.as_deref());
        write_graphs(self.reasoned(), format, own.map(|(_, triples)| (None, triples)), false, &mut out)
    }
}
