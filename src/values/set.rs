//! Sets of values: intervals of keys in each stratum, with some single values added or taken out.

use super::stratum::Stratum;
use super::{DataValue, Key, whole};
use crate::graph::sorted;

/// A place among the keys of a stratum.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Start,
    /// Just before a key, or with `true` just after it.
    At(Key, bool),
    End,
}

type Cut = (Stratum, Place);

#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub struct ValueSet {
    /// In order: where each interval begins and ends.
    cuts: Vec<Cut>,
    /// In order: the values of which the intervals tell the opposite of the truth.
    exceptions: Vec<DataValue>,
}

impl ValueSet {
    pub fn everything() -> Self {
        Self::of_strata(Stratum::all())
    }

    pub fn of_values(values: impl IntoIterator<Item = DataValue>) -> Self {
        Self { cuts: Vec::new(), exceptions: sorted(values) }
    }

    pub(super) fn of_strata(strata: impl IntoIterator<Item = Stratum>) -> Self {
        Self::of_intervals(strata.into_iter().map(|stratum| (stratum, Place::Start, Place::End)))
    }

    /// One in each of some strata.
    pub(super) fn of_intervals(intervals: impl IntoIterator<Item = (Stratum, Place, Place)>) -> Self {
        let proper = intervals.into_iter().filter(|(_, from, to)| from < to);
        Self {
            cuts: sorted(proper.flat_map(|(stratum, from, to)| [(stratum, from), (stratum, to)])),
            ..Self::default()
        }
    }

    /// Its value, if it was given as a list of one.
    pub fn only_value(&self) -> Option<&DataValue> {
        self.exceptions.first().filter(|_| self.cuts.is_empty() && self.exceptions.len() == 1)
    }

    pub fn contains(&self, value: &DataValue) -> bool {
        is_between(&self.cuts, value) != self.exceptions.binary_search(value).is_ok()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |is_own, is_other| is_own && is_other)
    }

    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |is_own, is_other| is_own || is_other)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |is_own, is_other| is_own && !is_other)
    }

    pub fn complement(&self) -> Self {
        Self::everything().without(self)
    }

    fn combine(&self, other: &Self, keeps: impl Fn(bool, bool) -> bool) -> Self {
        let mut cuts: Vec<Cut> = Vec::new();
        for cut in sorted(self.cuts.iter().chain(&other.cuts)) {
            let [is_own, is_other] = [self, other].map(|set| set.cuts.partition_point(|own| own <= cut) % 2 == 1);
            if keeps(is_own, is_other) != (cuts.len() % 2 == 1) {
                cuts.push(cut.clone());
            }
        }
        let is_exception =
            |value: &&DataValue| keeps(self.contains(value), other.contains(value)) != is_between(&cuts, value);
        let exceptions = sorted(self.exceptions.iter().chain(&other.exceptions).filter(is_exception).cloned());
        Self { cuts, exceptions }
    }

    pub fn is_empty(&self) -> bool {
        self.values(0).is_some()
    }

    /// In order. `None` if there are more than `most`.
    pub fn values(&self, most: usize) -> Option<Vec<DataValue>> {
        let (mut values, room) = (self.exceptions.clone(), most + self.exceptions.len());
        let mut between = Vec::new();
        for interval in self.cuts.chunks(2) {
            list(interval[0].0, [&interval[0].1, &interval[1].1], room, &mut between)?;
        }
        values.append(&mut between);
        values.retain(|value| self.contains(value));
        (values.len() <= most).then(|| sorted(values))
    }
}

fn is_between(cuts: &[Cut], value: &DataValue) -> bool {
    let is_before = |(stratum, place): &Cut| match place {
        _ if *stratum != value.stratum => *stratum < value.stratum,
        Place::Start => true,
        Place::At(key, is_after) => (key, *is_after) <= (&value.key, false),
        Place::End => false,
    };
    cuts.partition_point(is_before) % 2 == 1
}

/// Adds the values of an interval. `None` if that makes more than `most`.
fn list(stratum: Stratum, [from, to]: [&Place; 2], most: usize, values: &mut Vec<DataValue>) -> Option<()> {
    if stratum.is_dense() {
        let (Place::At(first, _), Place::At(last, _)) = (from, to) else { return None };
        values.extend((first == last).then(|| stratum.values_at(first, most - values.len()))??);
        return Some(());
    }
    let first = match from {
        Place::At(key, true) => Some(key.floor() + whole(1)),
        Place::At(key, false) => Some(key.ceil()),
        _ => None,
    };
    let last = match to {
        Place::At(key, true) => Some(key.floor()),
        Place::At(key, false) => Some(key.ceil() - whole(1)),
        _ => None,
    };
    let [least, greatest] = stratum.limits();
    let (mut key, last) = (first.max(least)?, last.into_iter().chain(greatest).min()?);
    while key <= last {
        values.extend(stratum.values_at(&key, most - values.len())?);
        key += whole(1);
    }
    Some(())
}
