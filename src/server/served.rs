//! What a server answers from.

use super::reply::Failure;
use std::io::Write;
use typica::oxigraph::model::{GraphNameRef, NamedNodeRef};
use typica::{Cancellation, Error, Format, Materialization, MaterializedStore, Query, Results, View};

#[derive(Clone)]
pub enum Served {
    /// Files that nobody may change need no store.
    Result(Materialization),
    Store(MaterializedStore),
}

impl Served {
    pub fn with_cancellation(&self, cancellation: &Cancellation) -> Self {
        match self {
            Self::Result(result) => Self::Result(result.with_cancellation(cancellation)),
            Self::Store(store) => {
                Self::Store(store.with_materializer(store.materializer().with_cancellation(cancellation)))
            }
        }
    }

    pub fn with_base(&self, iri: &str) -> Result<Self, Error> {
        match self {
            Self::Result(result) => result.with_base(iri).map(Self::Result),
            Self::Store(store) => store.with_base(iri).map(Self::Store),
        }
    }

    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        match self {
            Self::Result(result) => result.parse_query(text),
            Self::Store(store) => store.parse_query(text),
        }
    }

    pub fn run_query(&self, query: &Query, view: View) -> Result<Results, Error> {
        match self {
            Self::Result(result) => result.with_view(view).run_query(query),
            Self::Store(store) => store.run_query(query, view),
        }
    }

    /// A result that answers a question. `excerpt` may find a part of a store that does.
    pub fn result(
        &self,
        excerpt: impl FnOnce(&MaterializedStore) -> Result<Option<Materialization>, Error>,
    ) -> Result<Materialization, Error> {
        match self {
            Self::Result(result) => Ok(result.clone()),
            Self::Store(store) => excerpt(store)?.map_or_else(|| store.materialization(), Ok),
        }
    }

    pub fn has_graph(&self, name: NamedNodeRef<'_>) -> Result<bool, Error> {
        match self {
            Self::Result(result) => Ok(result.has_graph(name)),
            Self::Store(store) => Ok(store.as_oxigraph().contains_named_graph(name)?),
        }
    }

    /// One graph, or with `None` all.
    pub fn write(&self, only: Option<GraphNameRef<'_>>, format: Format, out: impl Write) -> Result<(), Error> {
        match (self, only) {
            (Self::Result(result), Some(name)) => result.write_graph(name, format, out),
            (Self::Result(result), None) => result.write(format, out),
            (Self::Store(store), _) => store.write_graph(only, format, out),
        }
    }

    pub fn writable(&self) -> Result<&MaterializedStore, Failure> {
        match self {
            Self::Result(_) => Err(Failure::read_only()),
            Self::Store(store) => Ok(store),
        }
    }
}
