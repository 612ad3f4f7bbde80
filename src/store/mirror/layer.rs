//! Quads of ids, sorted in four orders.

use crate::graph::{Dictionary, Id};
use rayon::prelude::*;
use std::ops::Range;

/// Subject, predicate, object, graph.
pub type Quad = [Id; 4];
pub type Pattern = [Option<Id>; 4];

/// In the first three the graph comes last, so the copies of a triple stand together.
#[derive(Clone, Copy)]
pub enum Order {
    Subject,
    Predicate,
    Object,
    Graph,
}

impl Order {
    const ALL: [Self; 4] = [Self::Subject, Self::Predicate, Self::Object, Self::Graph];

    /// The one that starts with all that is known of a triple.
    pub fn for_triple(pattern: Pattern) -> Self {
        match pattern {
            [None, Some(_), ..] => Self::Predicate,
            [_, None, Some(_), _] => Self::Object,
            _ => Self::Subject,
        }
    }

    #[inline]
    pub fn key<T>(self, [subject, predicate, object, graph]: [T; 4]) -> [T; 4] {
        match self {
            Self::Subject => [subject, predicate, object, graph],
            Self::Predicate => [predicate, object, subject, graph],
            Self::Object => [object, subject, predicate, graph],
            Self::Graph => [graph, subject, predicate, object],
        }
    }

    /// A number that sorts as the key does, and is quicker to compare.
    #[inline]
    pub fn rank(self, quad: Quad) -> u128 {
        packed(self.key(quad))
    }
}

#[inline]
fn packed(key: Quad) -> u128 {
    key.into_iter().fold(0, |packed, id| (packed << 32) | u128::from(id))
}

#[derive(Default)]
pub struct Layer {
    pub terms: Dictionary,
    orders: [Vec<Quad>; 4],
}

impl Layer {
    /// `quads` may give them in any order, but the sorting is quick where most are in the one asked for.
    pub fn new(terms: Dictionary, quads: impl Fn(Order) -> Vec<Quad> + Sync) -> Self {
        let sort = |(sorted, order): (&mut Vec<Quad>, Order)| {
            *sorted = quads(order);
            sorted.sort_by_key(|&quad| order.rank(quad));
        };
        let mut orders: [Vec<Quad>; 4] = Default::default();
        if terms.len() < 10_000 {
            orders.iter_mut().zip(Order::ALL).for_each(sort);
        } else {
            orders.par_iter_mut().zip(Order::ALL).for_each(sort);
        }
        Self { terms, orders }
    }

    #[inline]
    pub fn sorted(&self, order: Order) -> &[Quad] {
        &self.orders[order as usize]
    }

    /// The positions of the quads that start, in this order, as the pattern does.
    #[inline]
    pub fn range(&self, order: Order, pattern: Pattern) -> Range<usize> {
        let (quads, key) = (self.sorted(order), order.key(pattern));
        let known = key.iter().take_while(|id| id.is_some()).count();
        let [least, greatest] = [0, Id::MAX]
            .map(|filler| packed(std::array::from_fn(|at| key[at].filter(|_| at < known).unwrap_or(filler))));
        let start = quads.partition_point(|&quad| order.rank(quad) < least);
        // Most ranges are short, so the end is sought near the start first.
        let rest = &quads[start..];
        let is_within = |quad: &Quad| order.rank(*quad) <= greatest;
        let near = if rest.get(8).is_some_and(is_within) { rest } else { &rest[..rest.len().min(8)] };
        start..start + near.partition_point(is_within)
    }

    pub fn contains(&self, quad: Quad) -> bool {
        self.sorted(Order::Subject).binary_search(&quad).is_ok()
    }
}
