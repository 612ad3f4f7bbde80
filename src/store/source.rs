//! What quads are read from: a store, a change in the making, or a store as it was at one moment.

use crate::graph::term;
use crate::vocab::GRAPH;
use oxigraph::sparql::{BoundPreparedSparqlQuery, PreparedSparqlQuery};
use oxigraph::store::{StorageError, Store, Transaction};
use oxrdf::{GraphNameRef, NamedNodeRef, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, TermRef};

pub type Quads<'a> = Box<dyn Iterator<Item = Result<Quad, StorageError>> + 'a>;
pub type GraphNames<'a> = Box<dyn Iterator<Item = Result<NamedOrBlankNode, StorageError>> + 'a>;
pub type Pattern<'a> = (Option<NamedOrBlankNodeRef<'a>>, Option<NamedNodeRef<'a>>, Option<TermRef<'a>>);

pub trait Source: Sync {
    fn matching(&self, pattern: Pattern<'_>, graph: Option<GraphNameRef<'_>>) -> Quads<'_>;

    fn graph_names(&self) -> GraphNames<'_>;

    fn has_graph(&self, name: NamedOrBlankNodeRef<'_>) -> Result<bool, StorageError>;

    fn bind(&self, query: PreparedSparqlQuery) -> BoundPreparedSparqlQuery<'_>;
}

pub fn is_derived(graph: GraphNameRef<'_>) -> bool {
    matches!(graph, GraphNameRef::NamedNode(name) if name.as_str().starts_with(GRAPH))
}

self_cell::self_cell! {
    /// Each lookup in a store sees its latest state. A transaction that is never committed sees one state throughout.
    /// This is for stores on disk: in memory it would keep writers out.
    pub struct Frozen {
        owner: Store,
        #[covariant]
        dependent: Transaction,
    }
}

impl Frozen {
    pub fn of(store: &Store) -> Result<Self, StorageError> {
        Self::try_new(store.clone(), |store| store.start_transaction())
    }
}

/// On disk, a lookup whose key ends in the byte 255 runs on into the next keys, so that `255` also finds `256`. Keys end
/// in a value or in a blank node's number where they do not end in a hash.
fn exactly<'a>(
    (subject, _, object): Pattern<'_>,
    graph: Option<GraphNameRef<'_>>,
    quads: impl Iterator<Item = Result<Quad, StorageError>> + 'a,
) -> Quads<'a> {
    let subject = subject.filter(NamedOrBlankNodeRef::is_blank_node).map(NamedOrBlankNodeRef::into_owned);
    let object = object.filter(|object| !object.is_named_node()).map(|object| term::by_value(object.into_owned()));
    let graph = graph.filter(GraphNameRef::is_blank_node).map(GraphNameRef::into_owned);
    let fits = move |quad: &Quad| {
        subject.as_ref().is_none_or(|subject| *subject == quad.subject)
            && object.as_ref().is_none_or(|object| *object == quad.object)
            && graph.as_ref().is_none_or(|graph| *graph == quad.graph_name)
    };
    Box::new(quads.filter(move |quad| quad.as_ref().map_or(true, &fits)))
}

/// They have the same methods, and no trait in common.
macro_rules! source {
    ($type:ty, $reader:expr, $bind:ident) => {
        impl Source for $type {
            fn matching(
                &self,
                (subject, predicate, object): Pattern<'_>,
                graph: Option<GraphNameRef<'_>>,
            ) -> Quads<'_> {
                exactly(
                    (subject, predicate, object),
                    graph,
                    $reader(self).quads_for_pattern(subject, predicate, object, graph),
                )
            }

            fn graph_names(&self) -> GraphNames<'_> {
                Box::new($reader(self).named_graphs())
            }

            fn has_graph(&self, name: NamedOrBlankNodeRef<'_>) -> Result<bool, StorageError> {
                $reader(self).contains_named_graph(name)
            }

            fn bind(&self, query: PreparedSparqlQuery) -> BoundPreparedSparqlQuery<'_> {
                query.$bind($reader(self))
            }
        }
    };
}

source!(Store, std::convert::identity, on_store);
source!(Transaction<'_>, std::convert::identity, on_transaction);
source!(&Transaction<'_>, std::convert::identity, on_transaction);
source!(Frozen, Frozen::borrow_dependent, on_transaction);
