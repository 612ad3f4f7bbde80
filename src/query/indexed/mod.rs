//! Runs oxigraph's evaluator on a result's own dictionary and sorted triples, with no copy into a store.

mod dataset;
mod literals;
mod named;

use super::walk::{Part, in_pattern, pattern_of};
use super::{plan, watch};
use crate::deadline::Cancellation;
use crate::error::Result;
use crate::graph::{Id, Indexed, Map, TripleSet};
use crate::options::View;
use crate::reasoned::Reasoned;
use dataset::{Counts, Graphs};
use literals::{Respellings, Spelt};
use named::Named;
use spareval::{QueryEvaluator, QueryResults};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A context, and a view.
pub type Standpoint = (Option<Id>, View);

/// Each view is a copy of the ids, and there may be many contexts.
const MOST_VIEWS: usize = 8;

/// What the queries on one result share. Each part is built when a query first needs it.
#[derive(Default)]
pub struct Indexes {
    views: Mutex<Map<Standpoint, Arc<Indexed>>>,
    named: OnceLock<Arc<Named>>,
    respellings: OnceLock<Respellings>,
}

impl Indexes {
    /// The view as one graph.
    fn view(&self, result: &Reasoned, standpoint @ (context, view): Standpoint) -> Result<Arc<Indexed>> {
        let mut views = self.views.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = views.get(&standpoint) {
            return Ok(Arc::clone(known));
        }
        let mut parts: Vec<TripleSet> =
            result.view_graphs(view, context, false)?.iter().map(|part| result.expressible(part)).collect();
        parts.retain(|part| !part.is_empty());
        parts.sort_by_key(|part| part.len());
        let graph = Arc::new(Indexed::new(parts.into_iter().reduce(|all, part| all.merged(&part)).unwrap_or_default()));
        if views.len() == MOST_VIEWS {
            views.clear();
        }
        views.insert(standpoint, Arc::clone(&graph));
        Ok(graph)
    }

    fn named(&self, result: &Reasoned) -> &Arc<Named> {
        self.named.get_or_init(|| Arc::new(Named::new(result)))
    }

    /// The graph with this name, which is given as N-Triples.
    pub fn has_graph(&self, result: &Reasoned, name: &str) -> bool {
        let named = self.named(result);
        named.find(name).is_some_and(|name| named.graph(name).is_some())
    }

    /// Runs a query whose default graph is the view, unless it names its own with `FROM`.
    pub fn run(
        &self,
        mut query: Query,
        result: &Reasoned,
        standpoint: Standpoint,
        cancellation: &Cancellation,
    ) -> Result<QueryResults<'static>> {
        let named = names_graphs(&mut query).then(|| Arc::clone(self.named(result)));
        let default = match query.dataset().zip(named.as_ref()) {
            Some((from, named)) => Arc::new(named.merge(&from.default)),
            None => self.view(result, standpoint)?,
        };
        let respellings = || self.respellings.get_or_init(|| Respellings::new(&result.dataset.terms));
        let equal = literals::find_equal_values(&mut query, &result.dataset.terms, respellings);
        let (evaluator, spelt) = Spelt::read_as_written(&mut query, QueryEvaluator::new());
        let graphs = Graphs { dataset: Arc::clone(&result.dataset), default, named, equal, spelt };
        plan::order_joins(&mut query, &Counts { graphs: &graphs, graph: &graphs.default });
        watch::evaluate(query, evaluator, graphs, cancellation)
    }
}

fn names_graphs(query: &mut Query) -> bool {
    let mut found = query.dataset().is_some();
    in_pattern(pattern_of(query), &mut |part| {
        found |= matches!(part, Part::Pattern(GraphPattern::Graph { .. }));
        !found
    });
    found
}
