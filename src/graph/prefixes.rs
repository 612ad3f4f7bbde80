//! Prefixed names.

use super::usual_prefixes::USUAL_PREFIXES;
use super::{Dictionary, term};
use crate::vocab::{PREFIXES, XSD};
use std::borrow::Cow;

#[derive(Debug, Default, Clone, PartialEq)]
pub struct Prefixes {
    /// Name and namespace, sorted by name.
    entries: Vec<(String, String)>,
    /// The names that a later file binds otherwise, each with the first such namespace.
    contested: Vec<(String, String)>,
}

impl Prefixes {
    /// The first namespace given to a name stands. A pair that Turtle could not declare is left out.
    pub fn add(&mut self, name: &str, namespace: &str) {
        let legal = name.is_empty() || (name.starts_with(is_letter) && is_local_name(name));
        if let Err(position) = self.entries.binary_search_by(|(known, _)| known.as_str().cmp(name))
            && legal
            && oxiri::Iri::parse(namespace).is_ok()
        {
            self.entries.insert(position, (name.to_owned(), namespace.to_owned()));
        }
    }

    /// For a prefix that a file declares.
    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.add(name, namespace);
        let is_contested = self.iter().any(|(known, chosen)| known == name && chosen != namespace);
        if is_contested && !self.contested.iter().any(|(known, _)| known == name) {
            self.contested.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// Each name that two files bind, with the namespace that stands and the other.
    pub fn contested(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        let chosen = |name: &str| self.iter().find(|&(known, _)| known == name);
        self.contested
            .iter()
            .filter_map(move |(name, other)| chosen(name).map(|(name, chosen)| (name, chosen, other.as_str())))
    }

    pub fn add_standard(&mut self) {
        for (name, namespace) in PREFIXES {
            self.add(name, namespace);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// These, and then the usual prefixes whose names they leave free.
    pub fn with_usual(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_free = |name: &str| self.entries.binary_search_by(|(known, _)| known.as_str().cmp(name)).is_err();
        self.iter().chain(USUAL_PREFIXES.iter().copied().filter(move |(name, _)| is_free(name)))
    }

    /// With the usual prefixes that a goal or a query seems to use, of the namespaces that the data has.
    pub fn for_text(&self, text: &str, terms: &Dictionary) -> Cow<'_, Self> {
        self.for_text_among(text, || terms.iter().map(|(_, term)| term))
    }

    /// The same, for terms as N-Triples.
    pub fn for_text_among<'t, T: Iterator<Item = &'t str>>(&self, text: &str, terms: impl Fn() -> T) -> Cow<'_, Self> {
        let mut prefixes = Cow::Borrowed(self);
        for (name, namespace) in self.with_usual().skip(self.entries.len()) {
            let is_in = |term| term::iri(term).is_some_and(|iri| iri.starts_with(namespace));
            if text.contains(&format!("{name}:")) && terms().any(is_in) {
                prefixes.to_mut().add(name, namespace);
            }
        }
        prefixes
    }

    /// Like [`short`](Self::short), with a usual prefix for an IRI that has none of these.
    pub fn short_or_usual(&self, text: &str) -> String {
        let short = self.short(text);
        let split = term::iri(&short).and_then(|iri| split(iri, self.with_usual()));
        split.map(|(name, local)| format!("{name}:{local}")).unwrap_or(short)
    }

    pub fn to_json(&self) -> serde_json::Value {
        self.iter().collect()
    }

    /// Appends a term, given as N-Triples, in its shortest Turtle form.
    pub fn write_short(&self, text: &str, out: &mut String) {
        if let Some(iri) = term::iri(text) {
            match split(iri, self.iter()) {
                Some((name, local)) => out.extend([name, ":", local]),
                None => out.push_str(text),
            }
        } else if let Some((value, suffix)) = term::split_literal(text)
            && let Some(datatype) = term::datatype(suffix)
        {
            if is_bare(value, datatype) {
                out.push_str(value);
            } else {
                out.extend(["\"", value, "\"^^"]);
                self.write_short(&suffix[2..], out);
            }
        } else {
            out.push_str(text);
        }
    }

    pub fn short(&self, text: &str) -> String {
        let mut out = String::new();
        self.write_short(text, &mut out);
        out
    }
}

/// The prefix that leaves the shortest local name, and that name.
fn split<'a>(iri: &'a str, prefixes: impl Iterator<Item = (&'a str, &'a str)>) -> Option<(&'a str, &'a str)> {
    let splits = prefixes.filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
    splits.filter(|(_, local)| is_local_name(local)).min_by_key(|(_, local)| local.len())
}

/// Whether Turtle reads the value without quotes as this very literal.
fn is_bare(value: &str, datatype: &str) -> bool {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = value.strip_prefix(['+', '-']).unwrap_or(value);
    match datatype.strip_prefix(XSD) {
        Some("boolean") => value == "true" || value == "false",
        Some("integer") => digits(unsigned),
        Some("decimal") => unsigned.split_once('.').is_some_and(|(whole, fraction)| digits(whole) && digits(fraction)),
        _ => false,
    }
}

/// The part of Turtle's letters that people use in names.
fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (matches!(character, '\u{C0}'..='\u{2FF}' | '\u{370}'..='\u{1FFF}' | '\u{3001}'..='\u{D7FF}')
            && character.is_alphabetic())
}

fn is_local_name(name: &str) -> bool {
    !name.starts_with(['-', '.'])
        && !name.ends_with('.')
        && name.chars().all(|character| is_letter(character) || matches!(character, '0'..='9' | '_' | '-' | '.'))
}
