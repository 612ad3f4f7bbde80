//! A mirror as the evaluator sees it: its default graph has each triple once, in however many graphs it is.

use super::layer::{Order, Pattern, Quad};
use super::{DEFAULT_GRAPH, Mirror};
use crate::deadline::Cancellation;
use crate::error::Result;
use crate::graph::{Id, Triple, sorted, term};
use crate::options::View;
use crate::query::watch::{self, Loose};
use crate::query::{Census, order_joins};
use crate::store::scope::Scope;
use crate::vocab::GRAPH;
use oxrdf::{Term, TermRef};
use spareval::{InternalQuad, QueryEvaluator, QueryResults, QueryableDataset};
use spargebra::Query;
use std::convert::Infallible;
use std::ops::Range;
use std::rc::Rc;

pub fn evaluate(
    mut query: Query,
    mirror: Mirror,
    view: View,
    cancellation: &Cancellation,
) -> Result<QueryResults<'static>> {
    let scope = Scope::of(&query, Some(view));
    let graphs = sorted(scope.graphs.iter().filter_map(|name| mirror.find(&name.to_string())));
    let seen = Seen(Rc::new(Reader { mirror, has_all_asserted: scope.has_all_asserted, graphs }));
    order_joins(&mut query, &Counts { reader: &seen.0, graph: None });
    watch::evaluate(query, QueryEvaluator::new(), seen, cancellation)
}

/// A mirror, and a [`Scope`] in its ids.
struct Reader {
    mirror: Mirror,
    has_all_asserted: bool,
    graphs: Vec<Id>,
}

impl Reader {
    #[inline]
    fn is_in_scope(&self, graph: Id) -> bool {
        let is_asserted = || !term::iri(self.mirror.text(graph)).is_some_and(|iri| iri.starts_with(GRAPH));
        self.graphs.binary_search(&graph).is_ok() || (self.has_all_asserted && is_asserted())
    }

    fn id(&self, term: &Term) -> Option<Id> {
        self.mirror.find(&term::text(term.as_ref()))
    }

    /// The order in which the fewest quads need a look, and where those are in each layer.
    #[inline]
    fn ranges(&self, pattern: Pattern) -> Ranges {
        let Mirror { base, added, .. } = &self.mirror;
        let of = |order| Ranges { order, base: base.range(order, pattern), added: added.range(order, pattern) };
        let by_triple = of(Order::for_triple(pattern));
        pattern[3].map(|_| of(Order::Graph)).filter(|by_graph| by_graph.len() < by_triple.len()).unwrap_or(by_triple)
    }
}

struct Ranges {
    order: Order,
    base: Range<usize>,
    added: Range<usize>,
}

impl Ranges {
    fn len(&self) -> usize {
        self.base.len() + self.added.len()
    }

    /// The quads of both layers in one order.
    #[inline]
    fn next(&mut self, Mirror { base, added, removed, .. }: &Mirror) -> Option<Quad> {
        let (order, [base, added]) = (self.order, [base, added].map(|layer| layer.sorted(self.order)));
        loop {
            let [old, new] = [base[self.base.clone()].first(), added[self.added.clone()].first()];
            if new.is_some_and(|&new| old.is_none_or(|&old| order.rank(new) < order.rank(old))) {
                self.added.next();
                return new.copied();
            }
            self.base.next();
            if !removed.contains(old?) {
                return old.copied();
            }
        }
    }
}

struct Seen(Rc<Reader>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Known(Id),
    Other(Loose),
}

impl Seen {
    /// `None` if the pattern has a term that no quad has.
    #[inline]
    fn quads(&self, terms: [Option<&Node>; 4], is_default: bool) -> Option<impl Iterator<Item = Quad> + use<>> {
        let mut pattern = [None; 4];
        for (id, node) in pattern.iter_mut().zip(terms) {
            *id = match node {
                Some(Node::Other(_)) => return None,
                Some(&Node::Known(known)) => Some(known),
                None => None,
            };
        }
        if let (true, false, &[only]) = (is_default, self.0.has_all_asserted, &self.0.graphs[..]) {
            pattern[3] = Some(only);
        }
        let (reader, mut ranges, mut last) = (Rc::clone(&self.0), self.0.ranges(pattern), None);
        Some(std::iter::from_fn(move || {
            loop {
                let quad @ [subject, predicate, object, graph] = ranges.next(&reader.mirror)?;
                let mut is_new = || last.replace([subject, predicate, object]) != Some([subject, predicate, object]);
                if pattern.iter().zip(quad).all(|(wanted, id)| wanted.is_none_or(|wanted| wanted == id))
                    && if is_default { reader.is_in_scope(graph) && is_new() } else { graph != DEFAULT_GRAPH }
                {
                    return Some(quad);
                }
            }
        }))
    }
}

impl<'a> QueryableDataset<'a> for Seen {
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
        let is_default = graph_name == Some(None);
        let quads = self.quads([subject, predicate, object, graph_name.flatten()], is_default);
        quads.into_iter().flatten().map(move |quad| {
            let [subject, predicate, object, graph] = quad.map(Node::Known);
            Ok(InternalQuad { subject, predicate, object, graph_name: (!is_default).then_some(graph) })
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Node, Infallible>> + use<'a> {
        let names = self.0.mirror.graphs.clone();
        (0..names.len()).map(move |position| Ok(Node::Known(names[position])))
    }

    fn contains_internal_graph_name(&self, name: &Node) -> Result<bool, Infallible> {
        Ok(matches!(name, Node::Known(name) if self.0.mirror.graphs.binary_search(name).is_ok()))
    }

    fn internalize_term(&self, term: Term) -> Result<Node, Infallible> {
        let term = term::by_value(term);
        Ok(self.0.id(&term).map_or_else(|| Node::Other(Loose::new(term)), Node::Known))
    }

    #[inline]
    fn externalize_term(&self, node: Node) -> Result<Term, Infallible> {
        Ok(match node {
            Node::Known(id) => term::parse(self.0.mirror.text(id)),
            Node::Other(term) => term.term().clone(),
        })
    }
}

/// These count a triple once for each graph, and count those that were removed lately.
struct Counts<'a> {
    reader: &'a Reader,
    graph: Option<Id>,
}

impl Census for Counts<'_> {
    fn id(&self, term: TermRef<'_>) -> Option<Id> {
        self.reader.id(&term::by_value(term.into()))
    }

    fn of_graph(&self, name: Id) -> Option<Self> {
        Some(Self { graph: Some(name), ..*self })
    }

    fn count(&self, [subject, predicate, object]: [Option<Id>; 3]) -> usize {
        self.reader.ranges([subject, predicate, object, self.graph]).len()
    }

    fn sample(&self, [subject, predicate, object]: [Option<Id>; 3], position: usize) -> Option<Triple> {
        let (Ranges { order, base, added }, mirror) =
            (self.reader.ranges([subject, predicate, object, self.graph]), &self.reader.mirror);
        let mut quads = mirror.base.sorted(order)[base].iter().chain(&mirror.added.sorted(order)[added]);
        quads.nth(position).map(|&[subject, predicate, object, _]| [subject, predicate, object])
    }
}
