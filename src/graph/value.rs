//! What a literal stands for, so that two spellings of one value are equal.

use super::term;
use crate::vocab::XSD;
use oxsdatatypes::{Boolean, DateTime, Double, Float, TimezoneOffset};

const INTEGERS: &str = "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger \
                        unsignedLong unsignedInt unsignedShort unsignedByte";
const STRINGS: &str = "normalizedString token language Name NCName NMTOKEN";

/// As in OWL 2, decimals, floats and doubles share no value.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    /// Of any length, without a needless sign or zero.
    Decimal(String),
    Float(u32),
    Double(u64),
    Boolean(bool),
    /// In UTC if it has a time zone.
    DateTime(String),
    /// A string, or a literal that is known by its text alone, as N-Triples.
    Text(String),
}

impl Value {
    pub fn of(literal: &str) -> Self {
        let typed = term::split_literal(literal)
            .and_then(|(text, suffix)| Self::typed(text, term::datatype(suffix)?.strip_prefix(XSD)?));
        typed.unwrap_or_else(|| Self::Text(literal.to_owned()))
    }

    fn typed(text: &str, datatype: &str) -> Option<Self> {
        let is_among = |names: &str| names.split(' ').any(|name| name == datatype);
        Some(match datatype {
            "decimal" => Self::Decimal(decimal(text)?),
            "float" => Self::Float(f32::from(text.parse::<Float>().ok()?).to_bits()),
            "double" => Self::Double(f64::from(text.parse::<Double>().ok()?).to_bits()),
            "boolean" => Self::Boolean(text.parse::<Boolean>().ok()?.into()),
            "dateTime" | "dateTimeStamp" => {
                let time: DateTime = text.parse().ok()?;
                Self::DateTime(time.adjust(time.timezone_offset().map(|_| TimezoneOffset::UTC))?.to_string())
            }
            _ if is_among(INTEGERS) && !text.contains('.') => Self::Decimal(decimal(text)?),
            _ if is_among(STRINGS) => Self::Text(format!("\"{text}\"")),
            _ => return None,
        })
    }
}

fn decimal(text: &str) -> Option<String> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let is_number =
        whole.len() + fraction.len() > 0 && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let is_negative = text.starts_with('-') && whole.len() + fraction.len() > 0;
    is_number.then(|| format!("{}{whole}.{fraction}", if is_negative { "-" } else { "" }))
}
