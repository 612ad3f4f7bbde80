//! A set of triples as a sorted vector.

use super::{Id, Triple};
use rayon::slice::ParallelSliceMut;
use std::ops::Deref;

#[derive(Debug, Default, Clone)]
pub struct TripleSet(Vec<Triple>);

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
        triples.shrink_to_fit();
        Self(triples)
    }

    pub fn contains(&self, triple: Triple) -> bool {
        self.0.binary_search(&triple).is_ok()
    }

    /// The triples that start with the given terms.
    pub fn starting(&self, prefix: &[Id]) -> &[Triple] {
        let rest = &self.0[self.0.partition_point(|triple| triple[..prefix.len()] < *prefix)..];
        &rest[..rest.partition_point(|triple| triple[..prefix.len()] == *prefix)]
    }

    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + use<'_> {
        self.starting(&[subject, predicate]).iter().map(|triple| triple[2])
    }
}

impl Deref for TripleSet {
    type Target = [Triple];

    fn deref(&self) -> &[Triple] {
        &self.0
    }
}

impl FromIterator<Triple> for TripleSet {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        Self::new(triples.into_iter().collect())
    }
}
