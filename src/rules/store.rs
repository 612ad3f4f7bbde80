//! Facts in sorted layers. Layers never change, so a clone of a store is cheap and can grow on its own.

use crate::error::Result;
use crate::graph::{FIRST_UNNAMED, Id, Triple, TripleSet};
use crate::vocab::TYPE;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The facts by object are sorted when they are first needed, for this many groups of predicates apart.
const GROUPS: usize = 32;

/// About this many facts make one task for a thread.
const TASK: usize = 8192;

/// Triples that are found by their first term.
struct Sorted {
    triples: TripleSet,
    named: Starts,
    unnamed: Starts,
}

/// Where the triples of each term from some id on start, as far as that is worth its memory.
struct Starts(Vec<u32>);

impl Starts {
    fn new(triples: &[Triple], first: Id) -> Self {
        let before = triples.partition_point(|triple| triple[0] < first);
        let reach = (8 * (triples.len() - before)).min(FIRST_UNNAMED as usize);
        let own =
            &triples[before..][..triples[before..].partition_point(|triple| ((triple[0] - first) as usize) < reach)];
        let Some(&[last, ..]) = own.last().filter(|_| own.len() > 64) else { return Self(Vec::new()) };
        let mut starts = vec![0; (last - first) as usize + 2];
        starts[0] = before as u32;
        own.iter().for_each(|triple| starts[(triple[0] - first) as usize + 1] += 1);
        (1..starts.len()).for_each(|term| starts[term] += starts[term - 1]);
        Self(starts)
    }
}

impl Sorted {
    fn new(triples: TripleSet) -> Self {
        let [named, unnamed] = [0, FIRST_UNNAMED].map(|first| Starts::new(&triples, first));
        Self { triples, named, unnamed }
    }

    #[inline]
    fn range(&self, first: Id) -> Range<usize> {
        let (Starts(starts), offset) =
            first.checked_sub(FIRST_UNNAMED).map_or((&self.named, first), |offset| (&self.unnamed, offset));
        if let Some(&[start, end]) = starts.get(offset as usize..offset as usize + 2) {
            return start as usize..end as usize;
        }
        let from = starts.last().map_or(0, |&end| end as usize);
        let start = from + self.triples[from..].partition_point(|triple| triple[0] < first);
        start..start + leading(&self.triples[start..], |triple| triple[0] == first)
    }

    #[inline]
    fn with(&self, first: Id, predicate: Id) -> &[Triple] {
        let own = &self.triples[self.range(first)];
        let rest = &own[leading(own, |triple| triple[1] < predicate)..];
        &rest[..leading(rest, |triple| triple[1] == predicate)]
    }
}

/// Like `partition_point`, for a point that is usually near the start.
#[inline]
fn leading(triples: &[Triple], test: impl Fn(&Triple) -> bool) -> usize {
    match triples.get(12) {
        Some(triple) if test(triple) => triples.partition_point(test),
        _ => triples.iter().take_while(|triple| test(triple)).count(),
    }
}

/// The position of a fact among those of its subject.
#[inline]
pub(super) fn position_among(own: &[Triple], [_, predicate, object]: Triple) -> Option<usize> {
    let key = |predicate: Id, object: Id| (u64::from(predicate) << 32) | u64::from(object);
    let position = leading(own, |other| key(other[1], other[2]) < key(predicate, object));
    own.get(position).filter(|found| found[1] == predicate && found[2] == object).map(|_| position)
}

pub struct Layer {
    facts: Sorted,
    turned: OnceLock<Box<[OnceLock<Sorted>; GROUPS]>>,
}

fn group(predicate: Id) -> usize {
    if predicate == TYPE { 0 } else { 1 + predicate as usize % (GROUPS - 1) }
}

impl Layer {
    pub fn new(facts: TripleSet) -> Self {
        Self { facts: Sorted::new(facts), turned: OnceLock::new() }
    }

    pub fn facts(&self) -> &TripleSet {
        &self.facts.triples
    }

    #[inline]
    pub fn about(&self, subject: Id) -> &[Triple] {
        &self.facts.triples[self.facts.range(subject)]
    }

    #[inline]
    pub fn from(&self, subject: Id, predicate: Id) -> &[Triple] {
        self.facts.with(subject, predicate)
    }

    #[inline]
    pub fn position(&self, fact: Triple) -> Option<usize> {
        let range = self.facts.range(fact[0]);
        Some(range.start + position_among(&self.facts.triples[range], fact)?)
    }

    /// The facts turned round: object, predicate, subject.
    #[inline]
    pub fn turned_to(&self, object: Id, predicate: Id) -> &[Triple] {
        self.turned(group(predicate)).with(object, predicate)
    }

    fn turned(&self, wanted: usize) -> &Sorted {
        self.turned.get_or_init(Box::default)[wanted].get_or_init(|| {
            // Other threads may be waiting for this, so it must not wait for them in turn.
            let own = self.facts().iter().filter(|fact| group(fact[1]) == wanted);
            let mut turned: Vec<Triple> =
                own.map(|&[subject, predicate, object]| [object, predicate, subject]).collect();
            turned.sort_by_key(|triple| (u64::from(triple[0]) << 32) | u64::from(triple[1]));
            Sorted::new(TripleSet::of_sorted(turned))
        })
    }

    pub(super) fn with_object(&self, object: Id) -> impl Iterator<Item = Triple> {
        let groups = (0..GROUPS).map(|group| self.turned(group));
        groups
            .flat_map(move |turned| &turned.triples[turned.range(object)])
            .map(|&[object, predicate, subject]| [subject, predicate, object])
    }
}

/// No fact is in two layers.
#[derive(Default, Clone)]
pub struct Store {
    layers: Vec<Arc<Layer>>,
    /// This many layers are never merged with later ones.
    sealed: usize,
}

impl Store {
    pub fn of(layers: Vec<Arc<Layer>>) -> Self {
        Self { sealed: layers.len(), layers }
    }

    pub fn layers(&self) -> &[Arc<Layer>] {
        &self.layers
    }

    pub fn len(&self) -> usize {
        self.layers.iter().map(|layer| layer.facts().len()).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> {
        self.layers.iter().flat_map(|layer| layer.facts().iter().copied())
    }

    /// The facts that were added since the last [`seal`](Self::seal).
    pub fn unsealed(&self) -> impl Iterator<Item = Triple> {
        self.layers[self.sealed..].iter().flat_map(|layer| layer.facts().iter().copied())
    }

    #[inline]
    pub fn contains(&self, fact: Triple) -> bool {
        self.layers.iter().any(|layer| layer.position(fact).is_some())
    }

    pub fn about(&self, subject: Id) -> impl Iterator<Item = Triple> {
        self.layers.iter().flat_map(move |layer| layer.about(subject)).copied()
    }

    #[inline]
    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> {
        self.layers.iter().flat_map(move |layer| layer.from(subject, predicate)).map(|fact| fact[2])
    }

    #[inline]
    pub fn subjects(&self, predicate: Id, object: Id) -> impl Iterator<Item = Id> {
        self.layers.iter().flat_map(move |layer| layer.turned_to(object, predicate)).map(|turned| turned[2])
    }

    /// The facts that pass a test, found on all cores.
    pub fn filter(&self, test: impl Fn(Triple) -> bool + Sync) -> Vec<Triple> {
        let tasks: Vec<&[Triple]> = self.layers.iter().flat_map(|layer| layer.facts().chunks(8 * TASK)).collect();
        tasks.into_par_iter().flat_map_iter(|task| task.iter().copied().filter(|&fact| test(fact))).collect()
    }

    /// Adds facts that it does not have. Layers of like size are merged, so there are only logarithmically many.
    pub fn add(&mut self, mut facts: TripleSet) {
        if facts.is_empty() {
            return;
        }
        while self.layers.len() > self.sealed
            && let Some(last) = self.layers.pop_if(|last| last.facts().len() < 3 * facts.len())
        {
            facts = last.facts().merged(&facts);
        }
        self.layers.push(Arc::new(Layer::new(facts)));
    }

    /// Makes one layer of all that was added since the last time, and returns it.
    pub fn seal(&mut self) -> Arc<Layer> {
        let layer = match <[_; 1]>::try_from(self.layers.split_off(self.sealed)) {
            Ok([only]) => only,
            Err(open) => Arc::new(Layer::new(
                open.into_iter().rev().fold(TripleSet::default(), |all, layer| layer.facts().merged(&all)),
            )),
        };
        self.layers.extend((!layer.facts().is_empty()).then(|| Arc::clone(&layer)));
        self.sealed = self.layers.len();
        layer
    }
}

/// Works on runs of whole subjects, on all cores. The results are in the order of the facts.
pub fn by_subjects<T: Send>(facts: &[Triple], work: impl Fn(&[Triple]) -> Result<T> + Sync) -> Result<Vec<T>> {
    if facts.len() <= TASK {
        return Ok(vec![work(facts)?]);
    }
    let (mut tasks, mut rest) = (Vec::new(), facts);
    while let Some(&[last, ..]) = rest.get(TASK).or(rest.last()) {
        let task;
        (task, rest) = rest.split_at(rest.partition_point(|fact| fact[0] <= last));
        tasks.push(task);
    }
    tasks.into_par_iter().map(&work).collect()
}
