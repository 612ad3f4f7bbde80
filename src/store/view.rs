//! A view as the default graph of a query on the stored graphs.

use super::asserted::{self, Source, derived_graph};
use crate::error::Result;
use crate::logic::Derived;
use crate::options::View;
use crate::query;
use oxigraph::store::Store;
use oxrdf::{GraphName, NamedNode, Term};
use spargebra::Query;
use spargebra::term::TriplePattern;

/// Rewrites the query, and returns the graphs that must be its default graph.
pub fn fit(query: &mut Query, store: &Store, view: View) -> Result<Vec<GraphName>> {
    let has_triples = |graph: &GraphName| store.matching((None, None, None), Some(graph.as_ref())).next().is_some();
    let mut asserted = asserted::graphs(store).collect::<Result<Vec<_>, _>>()?;
    asserted.retain(has_triples);
    let derived: Vec<_> =
        Derived::default().graphs(view).map(|(name, _)| derived_graph(name)).filter(has_triples).collect();
    if asserted.len() > 1 {
        query::count_each_triple_once(query);
    }
    let places = |pattern: &TriplePattern| {
        let (predicate, object) =
            (NamedNode::try_from(pattern.predicate.clone()).ok(), Term::try_from(pattern.object.clone()).ok());
        // A blank node in a pattern is a variable.
        let object = object.filter(|object| object.is_named_node() || object.is_literal());
        let pattern = (None, predicate.as_ref().map(Into::into), object.as_ref().map(Into::into));
        let matches = |graph: &&GraphName| store.matching(pattern, Some(graph.as_ref())).next().is_some();
        let names = derived.iter().filter(matches).map(|graph| match graph {
            GraphName::NamedNode(name) => Some(name.clone()),
            _ => None,
        });
        asserted.iter().find(matches).map(|_| None).into_iter().chain(names).collect()
    };
    if !query::send_to_graphs(query, places) {
        asserted.extend(derived);
    }
    Ok(asserted)
}
