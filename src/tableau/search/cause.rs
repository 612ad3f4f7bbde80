//! What each fact depends on: choices, and things that were assumed.

use crate::graph::Set;

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cause(u32);

impl Cause {
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
enum Origin {
    Choice,
    Assumed(u32),
    Both(Cause, Cause),
}

#[derive(Clone, Copy)]
struct Entry {
    origin: Origin,
    /// The latest choice, counted from 1.
    level: u32,
    /// A bit for each tag that is assumed. The last stands for all from there on.
    tags: u64,
}

/// A union costs one entry. Only a clash is traced back.
#[derive(Clone)]
pub struct Causes(Vec<Entry>);

/// A cause in parts that outlast going back to a choice.
pub struct Remainder {
    older: Vec<Cause>,
    assumed: Vec<u32>,
}

pub fn tag_bit(tag: u32) -> u64 {
    1 << tag.min(63)
}

impl Default for Causes {
    fn default() -> Self {
        Self(vec![Entry { origin: Origin::Choice, level: 0, tags: 0 }])
    }
}

impl Causes {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    fn add(&mut self, entry: Entry) -> Cause {
        self.0.push(entry);
        Cause(self.0.len() as u32 - 1)
    }

    pub fn choice(&mut self, level: u32) -> Cause {
        self.add(Entry { origin: Origin::Choice, level, tags: 0 })
    }

    pub fn assumed(&mut self, tag: u32) -> Cause {
        self.add(Entry { origin: Origin::Assumed(tag), level: 0, tags: tag_bit(tag) })
    }

    #[inline]
    pub fn both(&mut self, a: Cause, b: Cause) -> Cause {
        if a == b || a == Cause::NONE || b == Cause::NONE {
            return a.max(b);
        }
        let (first, second) = (self.0[a.0 as usize], self.0[b.0 as usize]);
        self.add(Entry {
            origin: Origin::Both(a, b),
            level: first.level.max(second.level),
            tags: first.tags | second.tags,
        })
    }

    pub fn all(&mut self, causes: impl IntoIterator<Item = Cause>) -> Cause {
        causes.into_iter().fold(Cause::NONE, |all, cause| self.both(all, cause))
    }

    pub fn level(&self, cause: Cause) -> u32 {
        self.0[cause.0 as usize].level
    }

    pub fn is_certain(&self, cause: Cause) -> bool {
        self.level(cause) == 0
    }

    pub fn tag_bits(&self, cause: Cause) -> u64 {
        self.0[cause.0 as usize].tags
    }

    /// In order.
    pub fn tags(&self, cause: Cause) -> Vec<u32> {
        crate::graph::sorted(self.without_choices_from(1, cause).assumed)
    }

    /// What is left without the choices that were made since there were `length` entries.
    pub fn without_choices_from(&self, length: usize, cause: Cause) -> Remainder {
        let (mut waiting, mut met) = (vec![cause], Set::default());
        let mut remainder = Remainder { older: Vec::new(), assumed: Vec::new() };
        while let Some(cause) = waiting.pop() {
            match self.0[cause.0 as usize].origin {
                _ if !met.insert(cause) => {}
                _ if (cause.0 as usize) < length => remainder.older.push(cause),
                Origin::Choice => {}
                Origin::Assumed(tag) => remainder.assumed.push(tag),
                Origin::Both(a, b) => waiting.extend([a, b]),
            }
        }
        remainder
    }

    pub fn restore(&mut self, remainder: Remainder) -> Cause {
        let assumed: Vec<Cause> = remainder.assumed.into_iter().map(|tag| self.assumed(tag)).collect();
        self.all(remainder.older.into_iter().chain(assumed))
    }
}
