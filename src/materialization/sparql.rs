//! SPARQL over a result.

use super::Materialization;
use crate::error::{Error, Result};
use crate::graph::Id;
use crate::options::{Logic, View};
use crate::query::{self, Query, Results, certain, copy};
use oxigraph::store::Store;
use std::sync::{Mutex, PoisonError};

/// Under `contexts` the default graph differs by context and view.
type Standpoint = Option<(Option<Id>, View)>;

/// The copy of the result that the last query ran on.
#[derive(Default)]
pub struct Copies(Mutex<Option<(Standpoint, Store)>>);

impl Materialization {
    /// Reads a SPARQL query, which need not declare the [`prefixes`](Self::prefixes).
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        Query::parse(text, &self.reasoned().dataset.prefixes, self.base.as_deref(), self.reasoned().options.max_nesting)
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
        let result = self.clone();
        query.run(move |mut algebra| {
            query::join_local_names(&mut algebra, &result.reasoned().dataset);
            let view = if result.logic() == Logic::Contexts { View::Asserted } else { result.view };
            copy::run(algebra, &result.copy()?, view, &result.cancellation)
        })
    }

    /// Under `contexts`, the answers of a conjunctive query that hold in every preferred model, like `query --certain`.
    pub fn certain_answers(&self, query: &Query) -> Result<Results, Error> {
        self.require_model()?;
        if self.view != View::Presumed {
            return Err(Error::input("--certain asks what holds in the preferred models, so it takes no --view"));
        }
        let result = self.clone();
        query.run(move |mut algebra| {
            query::join_local_names(&mut algebra, &result.reasoned().dataset);
            let algebra = certain::rewrite(algebra, result.reasoned(), result.context, &result.deadline())?;
            copy::run(algebra, &Store::new()?, View::Asserted, &result.cancellation)
        })
    }

    fn copy(&self) -> Result<Store> {
        let standpoint = (self.logic() == Logic::Contexts).then_some((self.context, self.view));
        let mut last = self.shared.copies.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, store)) = last.as_ref().filter(|(of, _)| *of == standpoint) {
            return Ok(store.clone());
        }
        let store = copy::load(self.reasoned(), self.reasoned().context_view(self.context, self.view)?.as_ref())?;
        *last = Some((standpoint, store.clone()));
        Ok(store)
    }
}
