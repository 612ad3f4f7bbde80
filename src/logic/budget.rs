//! Collects derived triples from several threads, and refuses a result that is too large before it fills the memory.

use super::{Derived, Input, Rank};
use crate::error::{Error, Result};
use crate::graph::{Adjacency, Id, Marks, Triple, TripleSet};
use crate::options::DEFAULT_MAX_DERIVED;
use crate::vocab::{NOTHING, SC_T, SUB_CLASS_OF, TYPE};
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
            (result, sinks) = derive(&Self { total: AtomicU64::new(0), keep: u64::MAX, limit })?;
        }
        Ok((result, gather(sinks)?))
    }

    pub fn too_many(limit: u64) -> Error {
        Error::limit(format!("more than {limit} triples would be derived; --max-derived raises the limit"))
    }

    /// To be called after each subject, and last of all.
    pub fn charge(&self, sink: &mut Sink) -> Result<()> {
        let new = (sink.len() - sink.charged) as u64;
        let total = self.total.fetch_add(new, Ordering::Relaxed) + new;
        if total > self.limit {
            return Err(Self::too_many(self.limit));
        }
        if total > self.keep {
            *sink = Sink::default();
        }
        sink.charged = sink.len();
        // Growing ahead of need turns a full memory into an error rather than an abort.
        sink.graphs.iter_mut().try_for_each(|graph| graph.try_reserve(graph.len().min(1 << 20)).map_err(|_| no_room()))
    }
}

fn gather(mut sinks: Vec<Sink>) -> Result<Derived> {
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

/// For a logic whose work is too dear to do twice. It keeps all that is new, up to the limit.
pub struct Collector<'a> {
    asserted: &'a TripleSet,
    budget: Budget,
    sink: Sink,
}

impl<'a> Collector<'a> {
    /// Refuses at once a stated hierarchy whose closure alone is past the limit.
    pub fn new(input: Input<'a>) -> Result<Self> {
        let limit = input.options.max_derived;
        let parents = Adjacency::new(input.index.with(SUB_CLASS_OF).iter().map(|&[from, _, to]| (from, to)));
        let mut above = Marks::new(input.dataset.terms.len() as usize);
        // Class expressions are counted too, so a small limit is left to the exact count.
        let mut room = limit.max(DEFAULT_MAX_DERIVED);
        for term in 0..input.dataset.terms.len() {
            room =
                room.checked_sub(above.beyond(&parents, term).len() as u64).ok_or_else(|| Budget::too_many(limit))?;
        }
        let budget = Budget { total: AtomicU64::new(0), keep: u64::MAX, limit };
        Ok(Self { asserted: input.index.graph, budget, sink: Sink::default() })
    }

    fn add(&mut self, graph: usize, subject: Id, predicate: Id, objects: impl IntoIterator<Item = Id>) -> Result<()> {
        let asserted = self.asserted.starting(&[subject, predicate]);
        let triples = objects.into_iter().map(|object| [subject, predicate, object]);
        self.sink.graphs[graph].extend(triples.filter(|triple| asserted.binary_search(triple).is_err()));
        self.budget.charge(&mut self.sink)
    }

    /// A class's named superclasses, or `None` if it is unsatisfiable.
    pub fn superclasses(&mut self, class: Id, superclasses: Option<&[Id]>) -> Result<()> {
        self.add(
            0,
            class,
            SUB_CLASS_OF,
            superclasses.unwrap_or(&[NOTHING]).iter().copied().filter(|&other| other != class),
        )
    }

    pub fn typical(&mut self, class: Id, superclasses: &[Id]) -> Result<()> {
        self.add(1, class, SC_T, superclasses.iter().copied().filter(|&other| other != class))
    }

    /// An individual's certain classes, and those that it has by default, both in order.
    pub fn types(&mut self, individual: Id, certain: &[Id], by_default: &[Id]) -> Result<()> {
        self.add(0, individual, TYPE, certain.iter().copied())?;
        self.add(2, individual, TYPE, by_default.iter().copied().filter(|class| certain.binary_search(class).is_err()))
    }

    pub fn rank(&mut self, term: Id, predicate: Id, rank: Rank) {
        self.sink.rank(term, predicate, rank);
    }

    pub fn finish(mut self) -> Result<Derived> {
        self.budget.charge(&mut self.sink)?;
        gather(vec![self.sink])
    }
}
