//! Collects derived triples from several threads, and refuses a result that is too large before it fills the memory.

use super::Derived;
use crate::answers::Rank;
use crate::error::{Error, Result};
use crate::graph::{Id, Triple, TripleSet};
use std::sync::atomic::{AtomicU64, Ordering};

/// Past this many triples a first run only counts.
const KEPT_UNCOUNTED: u64 = 24_000_000;

/// The count that all sinks of a run share.
pub struct Budget {
    total: AtomicU64,
    keep: u64,
    limit: u64,
}

impl Budget {
    /// Runs `derive`, which must give the same triples each time: once if they are few, and else to count and to keep.
    pub fn collect<T>(limit: u64, mut derive: impl FnMut(&Self) -> Result<(T, Vec<Sink>)>) -> Result<(T, Derived)> {
        let counting = Self { total: AtomicU64::new(0), keep: KEPT_UNCOUNTED, limit };
        let (mut result, mut sinks) = derive(&counting)?;
        if counting.total.into_inner() > KEPT_UNCOUNTED {
            drop(sinks);
            (result, sinks) = derive(&Self::keeping_all(limit))?;
        }
        Ok((result, gather(sinks)?))
    }

    /// For work that is too dear to do twice.
    pub fn keeping_all(limit: u64) -> Self {
        Self { total: AtomicU64::new(0), keep: u64::MAX, limit }
    }

    /// To be called after each subject, and last of all.
    pub fn charge(&self, sink: &mut Sink) -> Result<()> {
        let new = (sink.len() - sink.charged) as u64;
        let total = self.total.fetch_add(new, Ordering::Relaxed) + new;
        if total > self.limit {
            return Err(Error::too_many(self.limit));
        }
        if total > self.keep {
            *sink = Sink::default();
        }
        sink.charged = sink.len();
        // Growing ahead of need turns a full memory into an error rather than an abort.
        sink.graphs.iter_mut().try_for_each(|graph| graph.try_reserve(graph.len().min(1 << 20)).map_err(|_| no_room()))
    }
}

pub(super) fn gather(mut sinks: Vec<Sink>) -> Result<Derived> {
    let mut graphs: [Vec<Triple>; 3] = Default::default();
    for (position, graph) in graphs.iter_mut().enumerate() {
        graph.try_reserve_exact(sinks.iter().map(|sink| sink.graphs[position].len()).sum()).map_err(|_| no_room())?;
        sinks.iter_mut().for_each(|sink| graph.extend(std::mem::take(&mut sink.graphs[position])));
    }
    let [strict, typical, presumed] = graphs.map(TripleSet::new);
    let ranked = sinks.into_iter().flat_map(|sink| sink.ranked).collect();
    Ok(Derived { strict, typical, presumed, ranked, ..Derived::default() })
}

fn no_room() -> Error {
    Error::limit("the derived triples are within --max-derived but do not fit in memory")
}

/// What one thread derives about a run of subjects.
#[derive(Default)]
pub struct Sink {
    /// Strict, typical and presumed.
    pub graphs: [Vec<Triple>; 3],
    pub ranked: Vec<(Id, Id, Rank)>,
    charged: usize,
}

impl Sink {
    fn len(&self) -> usize {
        self.graphs.iter().map(Vec::len).sum::<usize>() + self.ranked.len()
    }

    /// Whether enough is new to be worth the threads' shared count.
    pub fn is_due(&self) -> bool {
        self.len() - self.charged > 1024
    }

    pub fn strict(&mut self, triple: Triple) {
        self.graphs[0].push(triple);
    }

    pub fn typical(&mut self, triple: Triple) {
        self.graphs[1].push(triple);
    }

    pub fn presumed(&mut self, triple: Triple) {
        self.graphs[2].push(triple);
    }

    pub fn rank(&mut self, term: Id, predicate: Id, rank: Rank) {
        self.ranked.push((term, predicate, rank));
    }
}
