//! Writes the derived graphs into an oxigraph store.

use crate::Materialization;
use crate::error::Result;
use crate::vocab::GRAPH;
use oxigraph::store::Transaction;
use oxrdf::NamedOrBlankNode;

pub fn replace_derived(transaction: &mut Transaction<'_>, result: &Materialization) -> Result<()> {
    for graph in transaction.named_graphs().collect::<Result<Vec<_>, _>>()? {
        if matches!(&graph, NamedOrBlankNode::NamedNode(name) if name.as_str().starts_with(GRAPH)) {
            transaction.remove_named_graph(&graph)?;
        }
    }
    result.derived_quads().for_each(|quad| transaction.insert(&quad));
    Ok(())
}
