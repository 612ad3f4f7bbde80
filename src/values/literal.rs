//! The value that a literal stands for.

use super::stratum::{BASE64, Stratum};
use super::{Key, whole};
use crate::graph::{Datatype, term};
use num_bigint::BigInt;
use oxsdatatypes::{Boolean, DateTime, DayTimeDuration, Double, Float, TimezoneOffset};

/// Two literals have the same one only if OWL 2 takes them for identical, so `1`, `1.0` and `"01"^^xsd:byte` do, but not
/// `1e0`, the two zeros of `xsd:float`, or one instant in two time zones.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataValue {
    pub(super) stratum: Stratum,
    pub(super) key: Key,
    /// What tells it from the other values with that key.
    pub(super) spelling: String,
}

impl DataValue {
    /// Of a term as N-Triples. `None` if it is no literal, is ill-typed, is XML, or has a datatype that OWL 2 lacks.
    pub fn of(literal: &str) -> Option<Self> {
        let (text, suffix) = term::split_literal(literal)?;
        let text = &*term::unescape(text);
        let Some(datatype) = suffix.strip_prefix("^^") else {
            return Some(Self::plain(text, suffix.trim_start_matches('@')));
        };
        let datatype = Datatype::of_el(datatype)?;
        match datatype {
            Datatype::Plain => text.rsplit_once('@').map(|(text, tag)| Self::plain(text, tag)),
            Datatype::Text(form) => form.fits(text).then(|| Self::plain(text, "")),
            Datatype::Rational => fraction(text).map(Self::number),
            Datatype::Decimal => decimal(text).map(Self::number),
            Datatype::Integer { .. } => datatype.holds(literal)?.then(|| decimal(text))?.map(Self::number),
            Datatype::Float => Some(match f32::from(text.parse::<Float>().ok()?) {
                number if number.is_nan() => Self::keyed(Stratum::FloatNan, whole(0)),
                number => Self::floating(Stratum::Float, number.is_sign_negative(), number.abs().to_bits().into()),
            }),
            Datatype::Double => Some(match f64::from(text.parse::<Double>().ok()?) {
                number if number.is_nan() => Self::keyed(Stratum::DoubleNan, whole(0)),
                number => Self::floating(Stratum::Double, number.is_sign_negative(), number.abs().to_bits()),
            }),
            Datatype::Boolean => {
                Some(Self::keyed(Stratum::Boolean, whole(u8::from(bool::from(text.parse::<Boolean>().ok()?)))))
            }
            Datatype::DateTime { needs_zone } => {
                Self::time(text.parse().ok()?).filter(|time| !needs_zone || time.stratum == Stratum::ZonedTime)
            }
            Datatype::Apart("anyURI") => Some(Self::spelled(Stratum::Uri, text.chars().count(), text.to_owned())),
            Datatype::Apart("hexBinary") => (text.len().is_multiple_of(2)
                && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .then(|| Self::spelled(Stratum::Hex, text.len() / 2, text.to_ascii_uppercase())),
            Datatype::Apart("base64Binary") => Self::base64(text.split_ascii_whitespace().collect()),
            Datatype::Apart(_) | Datatype::Literal | Datatype::Tagged | Datatype::Real => None,
        }
    }

    fn keyed(stratum: Stratum, key: Key) -> Self {
        Self { stratum, key, spelling: String::new() }
    }

    fn spelled(stratum: Stratum, length: usize, spelling: String) -> Self {
        Self { stratum, key: whole(length), spelling }
    }

    fn number(number: Key) -> Self {
        Self::keyed(Stratum::of_number(&number), number)
    }

    /// Its key counts the numbers from positive zero up to it, or from negative zero down.
    fn floating(stratum: Stratum, is_negative: bool, bits: u64) -> Self {
        Self::keyed(stratum, whole(if is_negative { -1 - i128::from(bits) } else { bits.into() }))
    }

    fn plain(text: &str, tag: &str) -> Self {
        match tag {
            "" => Self::spelled(Stratum::of_text(text), text.chars().count(), text.to_owned()),
            _ => Self::spelled(Stratum::TaggedText, text.chars().count(), format!("{text}@{}", tag.to_lowercase())),
        }
    }

    fn time(time: DateTime) -> Option<Self> {
        let epoch: DateTime = "1970-01-01T00:00:00Z".parse().ok()?;
        let seconds = |duration: DayTimeDuration| decimal(&duration.as_seconds().to_string());
        let key = seconds(time.adjust(Some(TimezoneOffset::UTC))?.checked_sub(epoch)?)?;
        Some(match time.timezone() {
            Some(offset) => {
                Self { stratum: Stratum::ZonedTime, key, spelling: (seconds(offset)?.to_integer() / 60_u8).to_string() }
            }
            None => Self::keyed(Stratum::LocalTime, key),
        })
    }

    fn base64(text: String) -> Option<Self> {
        let digits = text.trim_end_matches('=');
        let padding = text.len() - digits.len();
        let values: Vec<usize> =
            digits.bytes().map(|digit| BASE64.iter().position(|&known| known == digit)).collect::<Option<_>>()?;
        let is_legal = text.len().is_multiple_of(4)
            && padding <= 2
            && values.last().is_none_or(|last| last % (1 << (2 * padding)) == 0);
        is_legal.then(|| Self::spelled(Stratum::Base64, values.len() * 3 / 4, text))
    }
}

fn integer(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn decimal(text: &str) -> Option<Key> {
    let Some((whole_part, fraction)) = text.split_once('.') else { return integer(text).map(whole) };
    let places = u32::try_from(fraction.len()).ok().filter(|_| !fraction.starts_with(['+', '-']))?;
    Some(Key::new(integer(&format!("{whole_part}{fraction}"))?, BigInt::from(10).pow(places)))
}

fn fraction(text: &str) -> Option<Key> {
    let (above, below) = text.split_once('/')?;
    Some(Key::new(integer(above)?, integer(below).filter(|below| *below > BigInt::ZERO)?))
}
