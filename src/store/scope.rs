//! The stored graphs that make up the default graph of a query or an update.

use super::asserted::derived_graph;
use super::source::is_derived;
use crate::graph::Set;
use crate::logic::Derived;
use crate::options::View;
use oxrdf::GraphName;
use spargebra::Query;

pub struct Scope {
    pub has_all_asserted: bool,
    /// The graphs besides those.
    pub graphs: Set<GraphName>,
}

impl Scope {
    /// The graphs that the query names; or else the view; or else the store's own default graph.
    pub fn of(query: &Query, view: Option<View>) -> Self {
        let graphs = match (query.dataset(), view) {
            (Some(from), _) => from.default.iter().cloned().map(Into::into).collect(),
            (None, Some(view)) => Derived::default().graphs(view).map(|(name, _)| derived_graph(name)).collect(),
            (None, None) => Set::from_iter([GraphName::DefaultGraph]),
        };
        Self { has_all_asserted: query.dataset().is_none() && view.is_some(), graphs }
    }

    pub fn has(&self, graph: &GraphName) -> bool {
        (self.has_all_asserted && !is_derived(graph.as_ref())) || self.graphs.contains(graph)
    }
}
