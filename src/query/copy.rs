//! Queries over a copy of a result in an oxigraph store.

use crate::deadline::Cancellation;
use crate::error::Result;
use crate::graph::TripleSet;
use crate::logic::Derived;
use crate::options::View;
use crate::reasoned::Reasoned;
use crate::vocab::GRAPH;
use oxigraph::sparql::{QueryResults, SparqlEvaluator};
use oxigraph::store::Store;
use oxrdf::{GraphName, NamedNode, NamedOrBlankNode};
use spargebra::Query;

/// A store in memory with the input and the derived graphs.
///
/// Its default graph is the union of the input's graphs, so that a triple asserted in two is seen once.
/// For contexts it is the view of one.
pub fn load(result: &Reasoned, context_view: Option<&TripleSet>) -> Result<Store> {
    let store = Store::new()?;
    let mut loader = store.bulk_loader();
    let quads = |triples: &[crate::graph::Triple], graph: GraphName| -> Vec<_> {
        triples.iter().filter_map(|&triple| Some(result.triple(triple)?.in_graph(graph.clone()))).collect()
    };
    const BLOCK: usize = 100_000;
    for block in context_view.unwrap_or(result.dataset.union()).chunks(BLOCK) {
        loader.load_quads(quads(block, GraphName::DefaultGraph))?;
    }
    for (name, triples) in result.dataset.graphs() {
        if let Some(Ok(name)) = name.map(|name| NamedOrBlankNode::try_from(result.dataset.terms.term(name))) {
            triples.chunks(BLOCK).try_for_each(|block| loader.load_quads(quads(block, name.clone().into())))?;
        }
    }
    loader.load_quads(result.derived_quads())?;
    loader.commit()?;
    Ok(store)
}

/// Runs a query whose default graph is the view, unless it names its own with `FROM`.
pub fn run(query: Query, store: &Store, view: View, cancellation: &Cancellation) -> Result<QueryResults<'static>> {
    let mut query = SparqlEvaluator::new().with_cancellation_token(cancellation.token.clone()).for_query(query);
    if query.dataset().is_default_dataset() {
        let empty = Derived::default();
        let derived = empty.graphs(view).map(|(name, _)| NamedNode::new_unchecked(format!("{GRAPH}{name}")).into());
        query.dataset_mut().set_default_graph([GraphName::DefaultGraph].into_iter().chain(derived).collect());
    }
    Ok(query.on_store(store).execute()?)
}
