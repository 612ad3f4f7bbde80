//! Triples that are found by any of their terms. Each further order is sorted when it is first needed.

use super::{FIRST_UNNAMED, Id, Triple, TripleSet};
use crate::vocab::TYPE;
use std::ops::Range;
use std::sync::OnceLock;

/// An order is sorted for this many groups of predicates apart, since a question is mostly about few predicates.
const GROUPS: usize = 32;

fn group(predicate: Id) -> usize {
    if predicate == TYPE { 0 } else { 1 + predicate as usize % (GROUPS - 1) }
}

/// The other orders of a [`TripleSet`].
#[derive(Default)]
pub(super) struct Orders {
    /// Object, predicate, subject.
    by_object: [OnceLock<Indexed>; GROUPS],
    /// Predicate, subject, object.
    by_predicate: [OnceLock<TripleSet>; GROUPS],
}

impl TripleSet {
    fn of_group(&self, wanted: usize) -> impl Iterator<Item = Triple> {
        self.iter().copied().filter(move |triple| group(triple[1]) == wanted)
    }

    // Other threads may be waiting for an order, so it is sorted without waiting for them in turn.
    fn by_object(&self, group: usize) -> &Indexed {
        self.orders().by_object[group].get_or_init(|| {
            let mut turned: Vec<Triple> = self.of_group(group).map(SortedBy::Object.rearranging()).collect();
            turned.sort_by_key(|triple| (u64::from(triple[0]) << 32) | u64::from(triple[1]));
            Indexed::new(Self::of_sorted(turned))
        })
    }

    fn by_predicate(&self, group: usize) -> &Self {
        self.orders().by_predicate[group].get_or_init(|| {
            let mut turned: Vec<Triple> = self.of_group(group).map(SortedBy::Predicate.rearranging()).collect();
            turned.sort_by_key(|triple| triple[0]);
            Self::of_sorted(turned)
        })
    }

    /// The triples turned round: object, predicate, subject.
    #[inline]
    pub fn turned_to(&self, object: Id, predicate: Id) -> &[Triple] {
        self.by_object(group(predicate)).from(object, predicate)
    }

    /// The triples that have a predicate and an object, as far as those are given.
    pub fn with(&self, predicate: Option<Id>, object: Option<Id>) -> Matches {
        let of_object = |group, object| {
            let turned = self.by_object(group);
            let range =
                predicate.map_or_else(|| turned.range(object), |predicate| turned.range_with(object, predicate));
            Run { triples: turned.triples.clone(), range, order: SortedBy::Object }
        };
        match (predicate, object) {
            (None, None) => Matches::of(self, 0..self.len(), SortedBy::Subject),
            (Some(predicate), Some(object)) => Matches { run: of_object(group(predicate), object), later: Vec::new() },
            (None, Some(object)) => Matches {
                run: of_object(0, object),
                later: (1..GROUPS).map(|group| of_object(group, object)).collect(),
            },
            (Some(predicate), None) => {
                let turned = self.by_predicate(group(predicate));
                let [start, end] =
                    [predicate, predicate + 1].map(|bound| turned.partition_point(|triple| triple[0] < bound));
                Matches::of(turned, start..end, SortedBy::Predicate)
            }
        }
    }
}

#[derive(Clone, Copy)]
enum SortedBy {
    Subject,
    Object,
    Predicate,
}

impl SortedBy {
    /// It goes both ways: to this order, and back.
    #[inline]
    fn rearranging(self) -> impl Fn(Triple) -> Triple {
        move |[first, second, third]| match self {
            Self::Subject => [first, second, third],
            Self::Object => [third, second, first],
            Self::Predicate => [second, first, third],
        }
    }
}

struct Run {
    triples: TripleSet,
    range: Range<usize>,
    order: SortedBy,
}

/// The triples that fit a pattern. It borrows nothing, and knows its length.
pub struct Matches {
    run: Run,
    later: Vec<Run>,
}

impl Matches {
    #[inline]
    fn of(triples: &TripleSet, range: Range<usize>, order: SortedBy) -> Self {
        Self { run: Run { triples: triples.clone(), range, order }, later: Vec::new() }
    }
}

impl Iterator for Matches {
    type Item = Triple;

    #[inline]
    fn next(&mut self) -> Option<Triple> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, mut skipped: usize) -> Option<Triple> {
        while skipped >= self.run.range.len() {
            skipped -= self.run.range.len();
            self.run.range = 0..0;
            self.run = self.later.pop()?;
        }
        Some(self.run.order.rearranging()(self.run.triples[self.run.range.nth(skipped)?]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.later.iter().chain([&self.run]).map(|run| run.range.len()).sum();
        (length, Some(length))
    }
}

impl ExactSizeIterator for Matches {}

/// A set whose subjects are found with no search.
pub struct Indexed {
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

impl Indexed {
    pub fn new(triples: TripleSet) -> Self {
        let [named, unnamed] = [0, FIRST_UNNAMED].map(|first| Starts::new(&triples, first));
        Self { triples, named, unnamed }
    }

    pub fn facts(&self) -> &TripleSet {
        &self.triples
    }

    #[inline]
    fn range(&self, subject: Id) -> Range<usize> {
        let (Starts(starts), offset) =
            subject.checked_sub(FIRST_UNNAMED).map_or((&self.named, subject), |offset| (&self.unnamed, offset));
        if let Some(&[start, end]) = starts.get(offset as usize..offset as usize + 2) {
            return start as usize..end as usize;
        }
        let from = starts.last().map_or(0, |&end| end as usize);
        let start = from + self.triples[from..].partition_point(|triple| triple[0] < subject);
        start..start + leading(&self.triples[start..], |triple| triple[0] == subject)
    }

    #[inline]
    fn range_with(&self, subject: Id, predicate: Id) -> Range<usize> {
        let own = self.range(subject);
        let start = own.start + leading(&self.triples[own.clone()], |triple| triple[1] < predicate);
        start..start + leading(&self.triples[start..own.end], |triple| triple[1] == predicate)
    }

    #[inline]
    pub fn about(&self, subject: Id) -> &[Triple] {
        &self.triples[self.range(subject)]
    }

    #[inline]
    pub fn from(&self, subject: Id, predicate: Id) -> &[Triple] {
        &self.triples[self.range_with(subject, predicate)]
    }

    #[inline]
    pub fn position(&self, triple: Triple) -> Option<usize> {
        let range = self.range(triple[0]);
        Some(range.start + position_among(&self.triples[range], triple)?)
    }

    #[inline]
    pub fn matching(&self, pattern: [Option<Id>; 3]) -> Matches {
        let range = match pattern {
            [None, predicate, object] => return self.triples.with(predicate, object),
            [Some(subject), None, None] => self.range(subject),
            [Some(subject), Some(predicate), None] => self.range_with(subject, predicate),
            [Some(subject), Some(predicate), Some(object)] => {
                self.position([subject, predicate, object]).map_or(0..0, |position| position..position + 1)
            }
            [Some(subject), None, Some(object)] => {
                let linking = self.about(subject).iter().copied().filter(|triple| triple[2] == object);
                let linking = TripleSet::of_sorted(linking.collect());
                return Matches::of(&linking, 0..linking.len(), SortedBy::Subject);
            }
        };
        Matches::of(&self.triples, range, SortedBy::Subject)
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

/// The position of a triple among those of its subject.
#[inline]
pub fn position_among(own: &[Triple], [_, predicate, object]: Triple) -> Option<usize> {
    let key = |predicate: Id, object: Id| (u64::from(predicate) << 32) | u64::from(object);
    let position = leading(own, |other| key(other[1], other[2]) < key(predicate, object));
    own.get(position).filter(|found| found[1] == predicate && found[2] == object).map(|_| position)
}
