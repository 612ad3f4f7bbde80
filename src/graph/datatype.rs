//! The datatypes of OWL 2 RL and EL, and which literals they hold.

use super::{Value, term};
use crate::vocab::{OWL, RDF, RDFS, XSD};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Datatype {
    Literal,
    /// Text with a language tag or without.
    Plain,
    Tagged,
    Text(TextForm),
    Real,
    Rational,
    Decimal,
    Integer {
        least: Option<i128>,
        most: Option<i128>,
    },
    Float,
    Double,
    Boolean,
    DateTime {
        needs_zone: bool,
    },
    /// One whose values no other has, by its local name.
    Apart(&'static str),
}

/// Each is part of the one before, but that a language tag is only an `NcName`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TextForm {
    Any,
    Normalized,
    Token,
    NameToken,
    Name,
    NcName,
    Language,
}

impl Datatype {
    /// The one that a term names.
    pub fn of(text: &str) -> Option<Self> {
        let iri = term::iri(text)?;
        let between = |least: i128, most: i128| Self::Integer { least: Some(least), most: Some(most) };
        Some(match [XSD, RDF, RDFS].map(|namespace| iri.strip_prefix(namespace)) {
            [_, _, Some("Literal")] => Self::Literal,
            [_, Some("PlainLiteral"), _] => Self::Plain,
            [_, Some("langString"), _] => Self::Tagged,
            [_, Some("XMLLiteral"), _] => Self::Apart("XMLLiteral"),
            [local, ..] => match local? {
                "string" => Self::Text(TextForm::Any),
                "normalizedString" => Self::Text(TextForm::Normalized),
                "token" => Self::Text(TextForm::Token),
                "NMTOKEN" => Self::Text(TextForm::NameToken),
                "Name" => Self::Text(TextForm::Name),
                "NCName" => Self::Text(TextForm::NcName),
                "language" => Self::Text(TextForm::Language),
                "decimal" => Self::Decimal,
                "integer" => Self::Integer { least: None, most: None },
                "nonNegativeInteger" => Self::Integer { least: Some(0), most: None },
                "positiveInteger" => Self::Integer { least: Some(1), most: None },
                "nonPositiveInteger" => Self::Integer { least: None, most: Some(0) },
                "negativeInteger" => Self::Integer { least: None, most: Some(-1) },
                "long" => between(i64::MIN.into(), i64::MAX.into()),
                "int" => between(i32::MIN.into(), i32::MAX.into()),
                "short" => between(i16::MIN.into(), i16::MAX.into()),
                "byte" => between(i8::MIN.into(), i8::MAX.into()),
                "unsignedLong" => between(0, u64::MAX.into()),
                "unsignedInt" => between(0, u32::MAX.into()),
                "unsignedShort" => between(0, u16::MAX.into()),
                "unsignedByte" => between(0, u8::MAX.into()),
                "float" => Self::Float,
                "double" => Self::Double,
                "boolean" => Self::Boolean,
                "dateTime" => Self::DateTime { needs_zone: false },
                "dateTimeStamp" => Self::DateTime { needs_zone: true },
                other => Self::Apart(["hexBinary", "base64Binary", "anyURI"].into_iter().find(|&name| name == other)?),
            },
        })
    }

    /// The same with OWL 2 EL's `owl:real` and `owl:rational`.
    pub fn of_el(text: &str) -> Option<Self> {
        match term::iri(text)?.strip_prefix(OWL) {
            Some("real") => Some(Self::Real),
            Some("rational") => Some(Self::Rational),
            _ => Self::of(text),
        }
    }

    /// Whether the other has all its values.
    pub fn is_within(self, other: Self) -> bool {
        match (self, other) {
            (_, Self::Literal)
            | (Self::Tagged | Self::Text(_), Self::Plain)
            | (Self::Integer { .. }, Self::Decimal)
            | (Self::Integer { .. } | Self::Decimal, Self::Rational)
            | (Self::Integer { .. } | Self::Decimal | Self::Rational, Self::Real)
            | (Self::DateTime { .. }, Self::DateTime { needs_zone: false }) => true,
            (Self::Text(own), Self::Text(other)) => own >= other,
            (Self::Integer { least, most }, Self::Integer { least: lower, most: upper }) => {
                least >= lower && upper.is_none_or(|upper| most.is_some_and(|most| most <= upper))
            }
            _ => self == other,
        }
    }

    /// Whether the two share no value.
    pub fn is_apart_from(self, other: Self) -> bool {
        let lies_below =
            |most: Option<i128>, least: Option<i128>| most.zip(least).is_some_and(|(most, least)| most < least);
        match (self, other) {
            (Self::Integer { least, most }, Self::Integer { least: lower, most: upper }) => {
                lies_below(most, lower) || lies_below(upper, least)
            }
            _ => !self.is_within(other) && !other.is_within(self),
        }
    }

    /// Whether it has a literal's value. `None` for a term that is no literal, or whose value is not known.
    pub fn holds(self, literal: &str) -> Option<bool> {
        let (text, suffix) = term::split_literal(literal)?;
        if self == Self::Literal {
            return Some(true);
        }
        if suffix.starts_with('@') {
            return Some(matches!(self, Self::Plain | Self::Tagged));
        }
        let own = suffix.strip_prefix("^^").map_or(Some(Self::Text(TextForm::Any)), Self::of)?;
        Some(match own {
            Self::Text(_) => {
                self == Self::Plain || matches!(self, Self::Text(form) if form.fits(&term::unescape(text)))
            }
            Self::Apart(_) => self == own,
            _ => match (Value::of(literal), self) {
                (Value::Text(_), _) => return None,
                (Value::Decimal(digits), Self::Integer { least, most }) => is_between(&digits, least, most),
                (Value::DateTime(time), Self::DateTime { needs_zone }) => !needs_zone || time.ends_with('Z'),
                (Value::Decimal(_), Self::Decimal | Self::Rational | Self::Real)
                | (Value::Float(_), Self::Float)
                | (Value::Double(_), Self::Double)
                | (Value::Boolean(_), Self::Boolean) => true,
                _ => false,
            },
        })
    }
}

fn is_between(decimal: &str, least: Option<i128>, most: Option<i128>) -> bool {
    let Some(whole) = decimal.strip_suffix('.') else { return false };
    let beyond = if whole.starts_with('-') { i128::MIN } else { i128::MAX };
    let number = if whole.is_empty() { 0 } else { whole.parse().unwrap_or(beyond) };
    least.is_none_or(|least| least <= number) && most.is_none_or(|most| number <= most)
}

impl TextForm {
    pub fn fits(self, text: &str) -> bool {
        let may_start = |character: char| character.is_alphabetic() || "_:".contains(character);
        let may_follow =
            |character: char| may_start(character) || character.is_numeric() || "-.\u{B7}".contains(character);
        let is_subtag =
            |subtag: &str| (1..=8).contains(&subtag.len()) && subtag.bytes().all(|byte| byte.is_ascii_alphanumeric());
        match self {
            Self::Any => true,
            Self::Normalized => !text.contains(['\t', '\n', '\r']),
            Self::Token => Self::Normalized.fits(text) && text.trim_matches(' ') == text && !text.contains("  "),
            Self::NameToken => !text.is_empty() && text.chars().all(may_follow),
            Self::Name => Self::NameToken.fits(text) && text.starts_with(may_start),
            Self::NcName => Self::Name.fits(text) && !text.contains(':'),
            Self::Language => {
                text.split('-').all(is_subtag)
                    && text.bytes().take_while(|&byte| byte != b'-').all(|byte| byte.is_ascii_alphabetic())
            }
        }
    }
}
