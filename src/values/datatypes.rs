//! Datatypes and facets as sets of values.

use super::set::Place;
use super::stratum::{MOST_MINUTES, Stratum, TEXT_FORMS};
use super::{DataValue, Key, ValueSet, whole};
use crate::graph::{Datatype, TextForm, term};
use crate::vocab::XSD;
use Stratum::*;

const REALS: [Stratum; 4] = [Integer, Fraction, Recurring, Irrational];

impl ValueSet {
    /// Of a term as N-Triples. `None` if it is no datatype of OWL 2.
    pub fn of_datatype(name: &str) -> Option<Self> {
        let texts = |widest| TEXT_FORMS.into_iter().filter(move |&form| form >= widest).map(Text);
        Some(match Datatype::of_el(name)? {
            Datatype::Literal => Self::everything(),
            Datatype::Plain => Self::of_strata(texts(TextForm::Any).chain([TaggedText])),
            Datatype::Tagged => Self::of_strata([TaggedText]),
            Datatype::Text(form) => Self::of_strata(texts(form)),
            Datatype::Real => Self::of_strata(REALS),
            Datatype::Rational => Self::of_strata([Integer, Fraction, Recurring]),
            Datatype::Decimal => Self::of_strata([Integer, Fraction]),
            Datatype::Integer { least, most } => Self::of_intervals([(
                Integer,
                least.map_or(Place::Start, |least| Place::At(whole(least), false)),
                most.map_or(Place::End, |most| Place::At(whole(most), true)),
            )]),
            Datatype::Float => Self::of_strata([Float, FloatNan]),
            Datatype::Double => Self::of_strata([Double, DoubleNan]),
            Datatype::Boolean => Self::of_strata([Boolean]),
            Datatype::DateTime { needs_zone: true } => Self::of_strata([ZonedTime]),
            Datatype::DateTime { needs_zone: false } => Self::of_strata([ZonedTime, LocalTime]),
            Datatype::Apart("anyURI") => Self::of_strata([Uri]),
            Datatype::Apart("hexBinary") => Self::of_strata([Hex]),
            Datatype::Apart("base64Binary") => Self::of_strata([Base64]),
            Datatype::Apart(_) => Self::of_strata([Xml]),
        })
    }

    /// The values that a facet, as N-Triples, allows with this bound. `None` for a pattern or a range of languages, and for
    /// a bound of another kind than these values.
    pub fn restricted(&self, facet: &str, bound: &DataValue) -> Option<Self> {
        let facet = term::iri(facet)?.strip_prefix(XSD)?;
        let is_length = matches!(facet, "length" | "minLength" | "maxLength");
        let places = if is_length { lengths(bound)? } else { places(bound)? };
        let interval = |(stratum, [lower, upper]): (Stratum, [Key; 2])| {
            // A time with a zone and one without are never equal.
            let is_apart = matches!(stratum, ZonedTime | LocalTime) && stratum != bound.stratum;
            let (from, to) = match facet {
                "minInclusive" | "minLength" if !is_apart => (Place::At(lower, false), Place::End),
                "maxInclusive" | "maxLength" if !is_apart => (Place::Start, Place::At(upper, true)),
                "minExclusive" | "minInclusive" => (Place::At(upper, true), Place::End),
                "maxExclusive" | "maxInclusive" => (Place::Start, Place::At(lower, false)),
                "length" => (Place::At(lower, false), Place::At(upper, true)),
                _ => return None,
            };
            Some((stratum, from, to))
        };
        let comparable = Self::of_strata(places.iter().map(|&(stratum, _)| stratum));
        let allowed = Self::of_intervals(places.into_iter().map(interval).collect::<Option<Vec<_>>>()?);
        (self.is_empty() || !self.intersection(&comparable).is_empty()).then(|| self.intersection(&allowed))
    }
}

fn lengths(bound: &DataValue) -> Option<Vec<(Stratum, [Key; 2])>> {
    let strata = Stratum::all().filter(|stratum| stratum.is_keyed_by_length());
    (bound.stratum == Integer).then(|| strata.map(|stratum| (stratum, [0, 1].map(|_| bound.key.clone()))).collect())
}

/// In each stratum that compares with a value: the first and the last key that is neither below nor above it.
fn places(DataValue { stratum, key, .. }: &DataValue) -> Option<Vec<(Stratum, [Key; 2])>> {
    let (exactly, shift) = ([key.clone(), key.clone()], whole(MOST_MINUTES * 60));
    Some(match stratum {
        Integer | Fraction | Recurring => REALS.map(|stratum| (stratum, exactly.clone())).into(),
        Float | Double if (whole(-1)..=whole(0)).contains(key) => vec![(*stratum, [whole(-1), whole(0)])],
        Float | Double => vec![(*stratum, exactly)],
        ZonedTime => vec![(ZonedTime, exactly), (LocalTime, [key - &shift, key + &shift])],
        LocalTime => vec![(LocalTime, exactly), (ZonedTime, [key - &shift, key + &shift])],
        _ => return None,
    })
}
