//! Reads the asserted quads of a store or a transaction, and passes over the derived ones.

use super::scan;
use super::source::{Source, is_derived};
use crate::error::Result;
use crate::excerpt::{Needs, Use};
use crate::graph::{Dataset, DatasetBuilder, Prefixes, Set, term};
use crate::vocab::GRAPH;
use oxigraph::store::StorageError;
use oxrdf::{GraphName, NamedNode, NamedOrBlankNode, Quad};
use std::collections::BTreeSet;

/// With no more graphs than this, a lookup in each is quicker than one that meets the derived graphs too.
pub const FEW_GRAPHS: usize = 8;
/// With more triples than this pointing to a term, a lookup for each predicate is quicker than reading them.
const FEW_INCOMING: usize = 64;

pub fn name_of(graph: &GraphName) -> Option<NamedOrBlankNode> {
    match graph {
        GraphName::NamedNode(name) => Some(name.clone().into()),
        GraphName::BlankNode(name) => Some(name.clone().into()),
        GraphName::DefaultGraph => None,
    }
}

pub fn derived_graph(name: &str) -> GraphName {
    NamedNode::new_unchecked(format!("{GRAPH}{name}")).into()
}

/// The default graph, and then the named ones that are not derived.
pub fn graphs(source: &dyn Source) -> impl Iterator<Item = Result<GraphName, StorageError>> {
    let named = source.graph_names().map(|name| name.map(GraphName::from));
    [Ok(GraphName::DefaultGraph)]
        .into_iter()
        .chain(named.filter(|name| !name.as_ref().is_ok_and(|name| is_derived(name.as_ref()))))
}

pub struct Asserted<'a> {
    source: &'a dyn Source,
    /// Where to look. `None` is every graph at once.
    graphs: Vec<Option<GraphName>>,
}

impl<'a> Asserted<'a> {
    pub fn new(source: &'a dyn Source) -> Result<Self> {
        let graphs: Vec<_> =
            graphs(source).take(FEW_GRAPHS + 1).map(|graph| graph.map(Some)).collect::<Result<_, _>>()?;
        Ok(Self { source, graphs: if graphs.len() > FEW_GRAPHS { vec![None] } else { graphs } })
    }

    /// At most `limit` quads that match terms given as N-Triples.
    pub fn find(&self, pattern: [Option<&str>; 3], limit: usize) -> Result<Vec<Quad>> {
        let [subject, predicate, object] = pattern.map(|text| text.map(term::parse));
        let (subject, predicate) = (subject.map(NamedOrBlankNode::try_from), predicate.map(NamedNode::try_from));
        let (Ok(subject), Ok(predicate)) = (subject.transpose(), predicate.transpose()) else { return Ok(Vec::new()) };
        let pattern =
            (subject.as_ref().map(Into::into), predicate.as_ref().map(Into::into), object.as_ref().map(Into::into));
        let quads =
            self.graphs.iter().flat_map(|graph| self.source.matching(pattern, graph.as_ref().map(GraphName::as_ref)));
        let quads = quads.filter(|quad| !quad.as_ref().is_ok_and(|quad| is_derived(quad.graph_name.as_ref())));
        Ok(quads.take(limit).collect::<Result<_, _>>()?)
    }

    pub fn has(&self, pattern: [Option<&str>; 3]) -> Result<bool> {
        Ok(!self.find(pattern, 1)?.is_empty())
    }

    /// Quads that point to a term, among them one for each of the predicates that does.
    pub fn incoming<'p>(&self, term: &str, predicates: impl Iterator<Item = &'p str>) -> Result<Vec<Quad>> {
        let mut quads = self.find([None, None, Some(term)], FEW_INCOMING)?;
        if quads.len() == FEW_INCOMING {
            for predicate in predicates {
                quads.extend(self.find([None, Some(predicate), Some(term)], 1)?);
            }
        }
        Ok(quads)
    }

    /// The schema, a triple for each use, and all that bears on the given terms or has one of the given predicates.
    pub fn excerpt(
        &self,
        needs: &Needs,
        uses: &BTreeSet<Use>,
        (terms, whole_predicates): (&[String], &[&str]),
        prefixes: &Prefixes,
    ) -> Result<Dataset> {
        if needs.is_everything() {
            return Ok(scan::asserted(self.source, &[], prefixes)?.0.finish());
        }
        let mut quads = Vec::new();
        for (predicate, object) in needs.patterns().chain(whole_predicates.iter().map(|&predicate| (predicate, None))) {
            quads.extend(self.find([None, Some(predicate), object], usize::MAX)?);
        }
        for (predicate, class) in uses {
            quads.extend(self.find([None, Some(predicate), class.as_deref()], 1)?);
        }
        let predicates: Set<&str> = uses.iter().map(|(predicate, _)| predicate.as_str()).collect();
        for term in terms {
            quads.extend(self.find([Some(term), None, None], usize::MAX)?);
            quads.extend(self.incoming(term, predicates.iter().copied())?);
        }
        Ok(DatasetBuilder::of_quads(quads.into_iter().map(Ok), prefixes)?.finish())
    }
}

pub fn derived_quad(triple: [&str; 3], graph: &str) -> Option<Quad> {
    let [subject, predicate, object] = triple.map(term::parse);
    Some(term::triple(subject, predicate, object)?.in_graph(derived_graph(graph)))
}
