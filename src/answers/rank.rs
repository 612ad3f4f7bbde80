//! Ranks, and the search for the level that gives one.

use std::fmt;

/// How exceptional something is. Level `r` holds the defaults of rank `r` and above.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rank(pub u32);

impl Rank {
    pub const ZERO: Self = Self(0);
    /// The rank of what is empty at every level, and the level of what is certain.
    pub const INFINITE: Self = Self(u32::MAX);

    pub fn finite(self) -> Option<u32> {
        self.is_finite().then_some(self.0)
    }

    pub fn is_finite(self) -> bool {
        self != Self::INFINITE
    }

    /// The first level from `from` on that is not exceptional, where `last` and all later levels are alike.
    /// A level with fewer defaults is never more exceptional, so the search may gallop.
    pub fn first_normal<E>(
        from: Self,
        last: Self,
        mut exceptional: impl FnMut(Self) -> Result<bool, E>,
    ) -> Result<Self, E> {
        let (mut low, mut high, mut stride) = (from.0, from.0, 1);
        while exceptional(Self(high))? {
            if high >= last.0 {
                return Ok(Self::INFINITE);
            }
            (low, high) = (high + 1, high.saturating_add(stride).min(last.0));
            stride += (high - from.0) / 2;
        }
        while low < high {
            let middle = low + (high - low) / 2;
            if exceptional(Self(middle))? { low = middle + 1 } else { high = middle }
        }
        Ok(Self(high))
    }

    /// The first level that holds no default of finite rank.
    pub fn last_level(ranks: &[Self]) -> Self {
        Self(ranks.iter().filter(|rank| rank.is_finite()).map(|rank| rank.0 + 1).max().unwrap_or(0))
    }
}

impl fmt::Display for Rank {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_finite() { self.0.fmt(f) } else { f.write_str("INF") }
    }
}
