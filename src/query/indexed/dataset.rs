//! The graphs as the evaluator sees them.

use super::literals::{Spelt, equal_values_position};
use super::named::Named;
use crate::graph::{Dataset, Id, Indexed, Matches, Triple, term};
use crate::query::plan::Census;
use crate::query::watch::Loose;
use oxrdf::{Term, TermRef};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use std::convert::Infallible;
use std::sync::Arc;

pub struct Graphs {
    pub dataset: Arc<Dataset>,
    pub default: Arc<Indexed>,
    /// `None` if the query names no graph.
    pub named: Option<Arc<Named>>,
    /// For each literal of a pattern that the data has in several spellings: those.
    pub equal: Vec<Vec<Id>>,
    pub spelt: Option<Spelt>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Known(Id),
    /// A position in [`Graphs::equal`].
    Equal(usize),
    /// A term that is in no triple.
    Other(Loose),
}

/// Triples, each with the name of its graph.
enum Quads {
    Plain(Matches, Option<Id>),
    Other(Box<dyn Iterator<Item = (Triple, Option<Id>)>>),
}

impl Iterator for Quads {
    type Item = (Triple, Option<Id>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Plain(matches, graph) => Some((matches.next()?, *graph)),
            Self::Other(quads) => quads.next(),
        }
    }
}

impl Graphs {
    fn node(&self, term: TermRef<'_>) -> Option<Node> {
        if let Some(position) = equal_values_position(term).filter(|&position| position < self.equal.len()) {
            return Some(Node::Equal(position));
        }
        let text = term::text(term);
        self.named.as_ref().map_or_else(|| self.dataset.terms.find(&text), |named| named.find(&text)).map(Node::Known)
    }

    #[inline]
    fn term(&self, node: Node) -> Term {
        match node {
            Node::Known(id) => self.named.as_ref().map_or_else(|| self.dataset.terms.term(id), |named| named.term(id)),
            Node::Equal(position) => self.dataset.terms.term(self.equal[position][0]),
            Node::Other(term) => term.term().clone(),
        }
    }

    /// A graph of `None` is any named one, and `Some(None)` the default graph.
    #[inline]
    fn quads(&self, pattern: [Option<Id>; 3], graph: Option<Option<Id>>) -> Option<Quads> {
        Some(match graph {
            Some(None) => Quads::Plain(self.default.matching(pattern), None),
            Some(Some(name)) => Quads::Plain(self.named.as_ref()?.graph(name)?.matching(pattern), Some(name)),
            None => {
                let named = Arc::clone(self.named.as_ref()?);
                let triples = named.union().matching(pattern);
                Quads::Other(Box::new(triples.flat_map(move |triple| {
                    named.graphs_of(triple).iter().map(|&name| (triple, Some(name))).collect::<Vec<_>>()
                })))
            }
        })
    }

    #[inline]
    fn matching(
        &self,
        [subject, predicate, object]: [Option<&Node>; 3],
        graph: Option<Option<&Node>>,
    ) -> Option<Quads> {
        let id = |node: Option<&Node>| match node {
            None => Some(None),
            Some(&Node::Known(id)) => Some(Some(id)),
            Some(_) => None,
        };
        let (subject, predicate) = (id(subject)?, id(predicate)?);
        let graph = if let Some(graph) = graph { Some(id(graph)?) } else { None };
        let Some(&Node::Equal(position)) = object else { return self.quads([subject, predicate, id(object)?], graph) };
        // One value is one match, in however many spellings a subject has it.
        let spellings = &self.equal[position];
        let quads =
            spellings.iter().filter_map(|&object| self.quads([subject, predicate, Some(object)], graph)).flatten();
        let quads = quads.map(|([subject, predicate, _], graph)| ([subject, predicate, spellings[0]], graph));
        Some(Quads::Other(Box::new(crate::graph::sorted(quads).into_iter())))
    }
}

impl<'a> QueryableDataset<'a> for Graphs {
    type InternalTerm = Node;
    type Error = Infallible;

    #[inline]
    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Node>,
        predicate: Option<&Node>,
        object: Option<&Node>,
        graph_name: Option<Option<&Node>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Node>, Infallible>> + use<'a> {
        let (quads, asked) = (self.matching([subject, predicate, object], graph_name), object.cloned());
        quads.into_iter().flatten().map(move |(triple, graph)| {
            let [subject, predicate, object] = triple.map(Node::Known);
            Ok(InternalQuad {
                subject,
                predicate,
                object: asked.clone().unwrap_or(object),
                graph_name: graph.map(Node::Known),
            })
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Node, Infallible>> + use<'a> {
        let names: Vec<Id> = self.named.iter().flat_map(|named| named.names()).collect();
        names.into_iter().map(|name| Ok(Node::Known(name)))
    }

    fn internalize_term(&self, term: Term) -> Result<Node, Infallible> {
        Ok(self.node(term.as_ref()).unwrap_or_else(|| Node::Other(Loose::new(term))))
    }

    #[inline]
    fn externalize_term(&self, node: Node) -> Result<Term, Infallible> {
        Ok(self.term(node))
    }

    fn externalize_expression_term(&self, node: Node) -> Result<ExpressionTerm, Infallible> {
        let term = self.term(node);
        self.spelt.iter().for_each(|spelt| spelt.note(&term));
        Ok(term.into())
    }
}

pub struct Counts<'a> {
    pub graphs: &'a Graphs,
    pub graph: &'a Indexed,
}

impl Census for Counts<'_> {
    fn id(&self, term: TermRef<'_>) -> Option<Id> {
        match self.graphs.node(term)? {
            Node::Known(id) => Some(id),
            Node::Equal(position) => Some(self.graphs.equal[position][0]),
            Node::Other(_) => None,
        }
    }

    fn of_graph(&self, name: Id) -> Option<Self> {
        Some(Self { graph: self.graphs.named.as_ref()?.graph(name)?, ..*self })
    }

    fn count(&self, pattern: [Option<Id>; 3]) -> usize {
        self.graph.matching(pattern).len()
    }

    fn sample(&self, pattern: [Option<Id>; 3], position: usize) -> Option<Triple> {
        self.graph.matching(pattern).nth(position)
    }
}
