//! A set of triples as a sorted vector.

use super::indexed::Orders;
use super::{Id, Triple};
use rayon::slice::ParallelSliceMut;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// Clones share the triples, and their other orders.
#[derive(Default, Clone)]
pub struct TripleSet(Arc<Shared>);

#[derive(Default)]
struct Shared {
    triples: Vec<Triple>,
    orders: OnceLock<Box<Orders>>,
}

#[inline]
fn key(&[subject, predicate, object]: &Triple) -> u128 {
    (u128::from(subject) << 64) | (u128::from(predicate) << 32) | u128::from(object)
}

impl TripleSet {
    pub fn new(mut triples: Vec<Triple>) -> Self {
        // Below this size, waking the other threads costs more than it saves.
        if triples.len() < 50_000 {
            triples.sort_unstable_by_key(key);
        } else {
            triples.par_sort_unstable_by_key(key);
        }
        triples.dedup();
        Self::of_sorted(triples)
    }

    /// The triples must be in order, each once.
    pub fn of_sorted(mut triples: Vec<Triple>) -> Self {
        debug_assert!(triples.is_sorted_by(|a, b| a < b));
        triples.shrink_to_fit();
        Self(Arc::new(Shared { triples, orders: OnceLock::new() }))
    }

    pub(super) fn orders(&self) -> &Orders {
        self.0.orders.get_or_init(Box::default)
    }

    /// Joins runs that follow each other in order, freeing each as it goes.
    pub fn of_runs(mut runs: Vec<Vec<Triple>>) -> Self {
        let length = runs.iter().map(Vec::len).sum::<usize>();
        let mut all = runs.first_mut().map(std::mem::take).unwrap_or_default();
        all.reserve_exact(length - all.len());
        runs.into_iter().for_each(|run| all.extend(run));
        Self::of_sorted(all)
    }

    /// The two must have no triple in common.
    pub fn merged(&self, other: &Self) -> Self {
        let (mut all, mut left, mut right) = (Vec::with_capacity(self.len() + other.len()), &self[..], &other[..]);
        while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
            let (least, rests) = if key(a) < key(b) { (a, (after_a, right)) } else { (b, (left, after_b)) };
            all.push(*least);
            (left, right) = rests;
        }
        all.extend(left.iter().chain(right));
        Self::of_sorted(all)
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.binary_search_by_key(&key(&triple), key).is_ok()
    }

    /// The triples that start with the given terms.
    pub fn starting(&self, prefix: &[Id]) -> &[Triple] {
        let [first, last] =
            [0, Id::MAX].map(|rest| key(&std::array::from_fn(|at| prefix.get(at).copied().unwrap_or(rest))));
        let rest = &self[self.partition_point(|triple| key(triple) < first)..];
        // Most runs are short.
        let near = rest.get(..16).filter(|near| key(&near[15]) > last).unwrap_or(rest);
        &near[..near.partition_point(|triple| key(triple) <= last)]
    }

    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + use<'_> {
        self.starting(&[subject, predicate]).iter().map(|triple| triple[2])
    }
}

impl Deref for TripleSet {
    type Target = [Triple];

    #[inline]
    fn deref(&self) -> &[Triple] {
        &self.0.triples
    }
}

impl FromIterator<Triple> for TripleSet {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        Self::new(triples.into_iter().collect())
    }
}
