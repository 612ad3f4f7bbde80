//! The label that stands beside a name which says nothing.

use super::{Dataset, Id, term};
use crate::options::{Labelling, Labels, Lookup};

/// In the order of preference.
pub const LABELS: [&str; 2] =
    ["<http://www.w3.org/2000/01/rdf-schema#label>", "<http://www.w3.org/2004/02/skos/core#prefLabel>"];

const ENGLISH: &str = "en";

impl Labelling {
    /// The label to show, on one line. `name` is the term's text.
    pub fn of(&self, id: Id, name: &str, dataset: &Dataset) -> Option<String> {
        let local = term::iri(name).map(|iri| iri.trim_end_matches('/').rsplit(['#', '/', ':']).next().unwrap_or(iri));
        let has_digit = |local: &str| local.bytes().any(|byte| byte.is_ascii_digit());
        let may_be_opaque = local.map_or_else(|| term::is_blank(name), has_digit);
        if self.when == Labels::Never || (self.when == Labels::Auto && !may_be_opaque) {
            return None;
        }
        let label = self.best(&LABELS, id, dataset, name)?;
        let is_spelt_out = local.is_some_and(|local| letters(local).contains(&letters(&label)));
        (self.when == Labels::Always || !is_spelt_out).then_some(label)
    }

    /// The text in the best language that one of the properties gives a term, on one line.
    pub fn best(&self, properties: &[&str], id: Id, dataset: &Dataset, name: &str) -> Option<String> {
        let values = |property: &str| match &self.elsewhere {
            Some(Lookup(lookup)) => lookup(name, property),
            None => {
                let objects = dataset.terms.find(property).into_iter().flat_map(|it| dataset.union().objects(id, it));
                objects.map(|object| dataset.terms.text(object).to_owned()).collect()
            }
        };
        let candidate = |property: usize, literal: String| {
            let (value, suffix) = term::split_literal(&literal)?;
            let label = term::unescape(value).split_whitespace().collect::<Vec<_>>().join(" ");
            let (tier, closeness) = self.fit(suffix.strip_prefix('@').unwrap_or_default());
            (!label.is_empty()).then_some((tier, property, closeness, label))
        };
        let candidates = properties.iter().enumerate().flat_map(|(position, property)| {
            values(property).into_iter().filter_map(move |literal| candidate(position, literal))
        });
        candidates.min().map(|(.., label)| label)
    }

    /// Less is better: the wanted language, then English, then any. Text with no tag counts as English.
    fn fit(&self, tag: &str) -> (u8, u8) {
        let primary = |tag: &'_ str| tag.split('-').next().filter(|it| !it.is_empty()).unwrap_or(ENGLISH).to_owned();
        let wanted = self.language.as_deref().unwrap_or(ENGLISH);
        match primary(tag) {
            language if language == primary(wanted) => (0, u8::from(tag != wanted)),
            language if language == ENGLISH => (1, u8::from(!tag.is_empty())),
            _ => (2, 0),
        }
    }
}

fn letters(text: &str) -> String {
    text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
