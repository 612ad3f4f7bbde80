//! The disjoint parts of the data domain, and the values that each has.

use super::{DataValue, Key, whole};
use crate::graph::TextForm;
use num_bigint::BigInt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stratum {
    Integer,
    /// Decimals that are no integers.
    Fraction,
    /// Rationals that are no decimals.
    Recurring,
    Irrational,
    /// Without NaN, which has no place in the order.
    Float,
    Double,
    FloatNan,
    DoubleNan,
    Boolean,
    ZonedTime,
    LocalTime,
    /// The strings that have this form and no narrower one.
    Text(TextForm),
    TaggedText,
    Uri,
    Hex,
    Base64,
    Xml,
    /// The values of no datatype that OWL 2 knows.
    Other,
}

use Stratum::*;

/// From the widest to the narrowest.
pub const TEXT_FORMS: [TextForm; 7] = {
    use TextForm::*;
    [Any, Normalized, Token, NameToken, Name, NcName, Language]
};

/// The largest offset of a time zone.
pub const MOST_MINUTES: i32 = 14 * 60;

pub const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

impl Stratum {
    pub fn all() -> impl Iterator<Item = Self> {
        let others = [Integer, Fraction, Recurring, Irrational, Float, Double, FloatNan, DoubleNan, Boolean];
        let times = [ZonedTime, LocalTime];
        others.into_iter().chain(times).chain(TEXT_FORMS.map(Text)).chain([TaggedText, Uri, Hex, Base64, Xml, Other])
    }

    pub fn of_number(number: &Key) -> Self {
        let mut rest = number.denom().clone();
        for factor in [2, 5] {
            while &rest % factor == BigInt::ZERO {
                rest /= factor;
            }
        }
        match (number.is_integer(), rest == BigInt::from(1)) {
            (true, _) => Integer,
            (false, true) => Fraction,
            (false, false) => Recurring,
        }
    }

    pub fn of_text(text: &str) -> Self {
        Text(TEXT_FORMS.into_iter().rfind(|form| form.fits(text)).unwrap_or(TextForm::Any))
    }

    /// Whether there is a key between any two. The keys of the other strata are integers.
    pub fn is_dense(self) -> bool {
        matches!(self, Fraction | Recurring | Irrational | ZonedTime | LocalTime)
    }

    pub fn is_keyed_by_length(self) -> bool {
        matches!(self, Text(_) | TaggedText | Uri | Hex | Base64)
    }

    /// The least and the greatest key.
    pub fn limits(self) -> [Option<Key>; 2] {
        let between = |least: i64, most: i64| [Some(whole(least)), Some(whole(most))];
        match self {
            Float => between(-1 - i64::from(f32::INFINITY.to_bits()), f32::INFINITY.to_bits().into()),
            Double => between(-1 - f64::INFINITY.to_bits() as i64, f64::INFINITY.to_bits() as i64),
            Boolean => between(0, 1),
            FloatNan | DoubleNan | Xml | Other => between(0, 0),
            _ => [self.is_keyed_by_length().then(|| whole(0)), None],
        }
    }

    /// The values with a key that lies within the limits. `None` if there are more than `most`, or thousands at least.
    pub fn values_at(self, key: &Key, most: usize) -> Option<Vec<DataValue>> {
        let length = usize::try_from(key.to_integer()).ok();
        let bytes = 0..=u8::MAX;
        let spellings: Vec<String> = match (self, length) {
            (Integer | Fraction | Recurring | Irrational, _) if Self::of_number(key) != self => Vec::new(),
            (Integer | Fraction | Recurring | Float | Double | FloatNan | DoubleNan | Boolean | LocalTime, _) => {
                vec![String::new()]
            }
            (ZonedTime, _) => (-MOST_MINUTES..=MOST_MINUTES).map(|offset| offset.to_string()).collect(),
            (Text(_), Some(0)) if Self::of_text("") != self => Vec::new(),
            (Text(_) | Uri | Hex | Base64, Some(0)) => vec![String::new()],
            (Text(form), Some(1)) => {
                // The wider forms gain only white space, and a language tag is ASCII.
                let is_ascii =
                    matches!(form, TextForm::Any | TextForm::Normalized | TextForm::Name | TextForm::Language);
                let characters = ['\t', '\n', '\r'].into_iter().chain(' '..=if is_ascii { '~' } else { char::MAX });
                characters.map(String::from).filter(|text| Self::of_text(text) == self).take(most + 1).collect()
            }
            (Hex, Some(1)) => bytes.map(|byte| format!("{byte:02X}")).collect(),
            (Base64, Some(1)) => {
                let digit = |bits: u8| char::from(BASE64[usize::from(bits)]);
                bytes.map(|byte| format!("{}{}==", digit(byte >> 2), digit((byte & 3) << 4))).collect()
            }
            _ => return None,
        };
        let value = |spelling| DataValue { stratum: self, key: key.clone(), spelling };
        (spellings.len() <= most).then(|| spellings.into_iter().map(value).collect())
    }
}
