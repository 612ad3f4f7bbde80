//! Terms and claims, as answers hold them.

use super::json::set_wording;
use crate::answers::Claim;
use crate::graph::{Id, Names, Wording, term};
use serde_json::{Value as Json, json};
use std::fmt;

/// A term in an answer. It prints with a prefix, and with its label if its name says nothing.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name {
    full: String,
    short: String,
}

impl Name {
    pub(crate) fn new(id: Id, names: Names<'_>) -> Self {
        Self { full: names.full(id).to_owned(), short: names.term(id) }
    }

    /// As N-Triples writes it.
    pub fn as_str(&self) -> &str {
        &self.full
    }

    /// As oxigraph has it.
    pub fn to_term(&self) -> oxrdf::Term {
        term::parse(&self.full)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.short.fmt(f)
    }
}

/// What an answer claims. It prints as a triple where one says it, and else in Manchester syntax or in words.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Statement {
    text: Wording,
    triple: Option<[Name; 3]>,
}

impl Statement {
    pub(crate) fn new(claim: &Claim, names: Names<'_>) -> Self {
        let triple = if let Claim::Triple(triple) = claim { Some(triple.map(|id| Name::new(id, names))) } else { None };
        Self { text: names.wording(|names| names.claim(claim)), triple }
    }

    /// Subject, predicate and object, if one triple says it.
    pub fn triple(&self) -> Option<&[Name; 3]> {
        self.triple.as_ref()
    }

    pub(crate) fn json(&self) -> Json {
        let mut object = self.put_in(json!({}));
        object["triple"] = json!(self.triple().map(|triple| triple.each_ref().map(Name::as_str)));
        object
    }

    /// Sets the key `statement`.
    pub(crate) fn put_in(&self, mut object: Json) -> Json {
        set_wording(&mut object, "statement", &self.text);
        object
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}
