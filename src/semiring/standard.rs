//! The semirings of the `measure` command.

use super::Semiring;
use num_bigint::BigUint;
use std::collections::BTreeSet;
use std::fmt;

#[derive(Clone)]
pub struct Natural(pub BigUint);

impl Semiring for Natural {
    fn zero() -> Self {
        Self(0u8.into())
    }

    fn one() -> Self {
        Self(1u8.into())
    }

    fn add(&self, other: &Self) -> Self {
        Self(&self.0 + &other.0)
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0)
    }

    fn parse(constant: &str) -> Option<Self> {
        constant.parse().ok().map(Self)
    }
}

#[derive(Clone)]
pub struct Boolean(pub bool);

impl Semiring for Boolean {
    fn zero() -> Self {
        Self(false)
    }

    fn one() -> Self {
        Self(true)
    }

    fn add(&self, other: &Self) -> Self {
        Self(self.0 || other.0)
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(self.0 && other.0)
    }

    fn parse(constant: &str) -> Option<Self> {
        constant.parse().ok().map(Self)
    }
}

/// Max-plus if `IS_MAX`, and else the tropical semiring, min-plus.
#[derive(Clone)]
pub struct Extreme<const IS_MAX: bool>(pub f64);

impl<const IS_MAX: bool> Semiring for Extreme<IS_MAX> {
    fn zero() -> Self {
        Self(if IS_MAX { f64::NEG_INFINITY } else { f64::INFINITY })
    }

    fn one() -> Self {
        Self(0.0)
    }

    fn add(&self, other: &Self) -> Self {
        Self(if IS_MAX { self.0.max(other.0) } else { self.0.min(other.0) })
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn parse(constant: &str) -> Option<Self> {
        constant.parse().ok().filter(|number: &f64| number.is_finite() || *number == Self::zero().0).map(Self)
    }
}

/// Sets of words. `None` is the set of all.
#[derive(Clone)]
pub struct PowerSet(pub Option<BTreeSet<String>>);

impl Semiring for PowerSet {
    fn zero() -> Self {
        Self(Some(BTreeSet::new()))
    }

    fn one() -> Self {
        Self(None)
    }

    fn add(&self, other: &Self) -> Self {
        Self(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a | b))
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(match (&self.0, &other.0) {
            (Some(a), Some(b)) => Some(a & b),
            (a, b) => a.clone().or_else(|| b.clone()),
        })
    }

    fn parse(constant: &str) -> Option<Self> {
        if constant == "all" {
            return Some(Self::one());
        }
        let words = constant.strip_prefix('[')?.strip_suffix(']')?.split(',').map(str::trim);
        Some(Self(Some(words.filter(|word| !word.is_empty()).map(str::to_owned).collect())))
    }
}

impl fmt::Display for PowerSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(words) => write!(f, "[{}]", Vec::from_iter(words.iter().map(String::as_str)).join(", ")),
            None => f.write_str("all"),
        }
    }
}
