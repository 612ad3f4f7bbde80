//! Data on its way into a store.

use crate::data::Data;
use crate::graph::{Dataset, Id, Map, Prefixes, term};
use oxrdf::{BlankNode, GraphName, NamedOrBlankNode, Quad, Term};

pub struct Incoming(Dataset);

impl Incoming {
    pub fn new(data: Data) -> Self {
        let mut dataset = data.builder.finish();
        // A store does not know files, so modules must be in their graphs before they go there.
        crate::survey::place_modules(&mut dataset);
        Self(dataset)
    }

    pub fn triple_count(&self) -> usize {
        self.0.union().len()
    }

    pub fn add_prefixes_to(&self, prefixes: &mut Prefixes) {
        self.0.prefixes.iter().for_each(|(name, namespace)| prefixes.add(name, namespace));
    }

    /// Spelt as the store will keep them, with the default graph's in `target`.
    pub fn quads(&self, target: &GraphName, renames_blank_nodes: bool) -> Vec<Quad> {
        let mut fresh = FreshNodes::default();
        let mut term = |id: Id| {
            let term = term::by_value(self.0.terms.term(id));
            if renames_blank_nodes { fresh.in_term(term) } else { term }
        };
        let mut quads = Vec::new();
        for (name, triples) in self.0.graphs() {
            let name = name.and_then(|name| NamedOrBlankNode::try_from(term(name)).ok());
            let graph = name.map_or_else(|| target.clone(), GraphName::from);
            let triples = triples
                .iter()
                .filter_map(|&[subject, predicate, object]| term::triple(term(subject), term(predicate), term(object)));
            quads.extend(triples.map(|triple| triple.in_graph(graph.clone())));
        }
        quads
    }
}

/// A new blank node for each label.
#[derive(Default)]
pub struct FreshNodes(Map<BlankNode, BlankNode>);

impl FreshNodes {
    pub fn in_term(&mut self, mut term: Term) -> Term {
        let mut rename = |node: &mut BlankNode| *node = self.0.entry(node.clone()).or_default().clone();
        let mut rest = &mut term;
        while let Term::Triple(triple) = rest {
            if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
                rename(node);
            }
            rest = &mut triple.object;
        }
        if let Term::BlankNode(node) = rest {
            rename(node);
        }
        term
    }
}
