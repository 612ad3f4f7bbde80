//! The input's named graphs and the derived ones, for queries that name a graph.

use crate::graph::{Adjacency, Dataset, Dictionary, Id, Indexed, Triple, TripleSet, sorted};
use crate::reasoned::{Reasoned, report};
use crate::vocab::GRAPH;
use oxrdf::{NamedNode, Term};
use std::convert::Infallible;
use std::sync::{Arc, OnceLock};

pub struct Named {
    dataset: Arc<Dataset>,
    /// The terms of the report and the derived graphs' names, whose ids follow the dataset's.
    more_terms: Dictionary,
    /// By name. None is empty.
    graphs: Vec<(Id, Indexed)>,
    /// All their triples, and for each its graphs. There may be too many graphs to look in each.
    union: OnceLock<(Indexed, Adjacency<Id>)>,
}

impl Named {
    pub fn new(result: &Reasoned) -> Self {
        let (dataset, mut more_terms) = (Arc::clone(&result.dataset), Dictionary::default());
        let mut id =
            |text: &str| dataset.terms.find(text).unwrap_or_else(|| dataset.terms.len() + more_terms.intern(text));
        let mut graphs: Vec<(Id, TripleSet)> =
            dataset.graphs().filter_map(|(name, triples)| Some((name?, triples.into_owned()))).collect();
        graphs.extend(
            result.derived_graphs().map(|(name, triples)| (id(&format!("<{name}>")), result.expressible(triples))),
        );
        let mut report = Vec::new();
        let Ok(()) = report::each_triple::<Infallible>(result, |texts| {
            report.push(texts.map(&mut id));
            Ok(())
        });
        graphs.push((id(&format!("<{GRAPH}report>")), TripleSet::new(report)));
        graphs.retain(|(_, triples)| !triples.is_empty());
        graphs.sort_by_key(|&(name, _)| name);
        let graphs = graphs.into_iter().map(|(name, triples)| (name, Indexed::new(triples))).collect();
        Self { dataset, more_terms, graphs, union: OnceLock::new() }
    }

    pub fn find(&self, text: &str) -> Option<Id> {
        let terms = &self.dataset.terms;
        terms.find(text).or_else(|| Some(terms.len() + self.more_terms.find(text)?))
    }

    pub fn term(&self, id: Id) -> Term {
        let terms = &self.dataset.terms;
        id.checked_sub(terms.len()).map_or_else(|| terms.term(id), |own| self.more_terms.term(own))
    }

    pub fn names(&self) -> impl Iterator<Item = Id> {
        self.graphs.iter().map(|&(name, _)| name)
    }

    pub fn graph(&self, name: Id) -> Option<&Indexed> {
        let (_, graph) = &self.graphs[self.graphs.binary_search_by_key(&name, |&(name, _)| name).ok()?];
        Some(graph)
    }

    /// Some graphs as one, with each triple once.
    pub fn merge(&self, names: &[NamedNode]) -> Indexed {
        let graphs = sorted(names.iter().filter_map(|name| self.find(&name.to_string())));
        let graphs: Vec<&TripleSet> = graphs.into_iter().filter_map(|name| Some(self.graph(name)?.facts())).collect();
        Indexed::new(match graphs[..] {
            [only] => only.clone(),
            _ => graphs.iter().flat_map(|graph| graph.iter().copied()).collect(),
        })
    }

    pub fn union(&self) -> &Indexed {
        let (union, _) = self.with_graphs();
        union
    }

    pub fn graphs_of(&self, triple: Triple) -> &[Id] {
        let (union, graphs) = self.with_graphs();
        union.position(triple).map_or(&[], |position| &graphs[position as u32])
    }

    fn with_graphs(&self) -> &(Indexed, Adjacency<Id>) {
        self.union.get_or_init(|| {
            let quads = || {
                self.graphs.iter().flat_map(|(name, graph)| graph.facts().iter().map(move |&triple| (triple, *name)))
            };
            let union = Indexed::new(TripleSet::of_sorted(sorted(quads().map(|(triple, _)| triple))));
            let positions = quads().filter_map(|(triple, name)| Some((union.position(triple)? as u32, name)));
            let graphs = Adjacency::in_order(union.facts().len(), positions);
            (union, graphs)
        })
    }
}
