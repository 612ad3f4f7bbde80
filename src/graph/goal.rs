//! A question, as triples over the dataset's ids.

use super::{Batch, Dataset, Id, Prefixes, Triple, term};
use crate::error::{Error, Result};
use oxttl::TriGParser;

pub struct Goal {
    pub triples: Vec<Triple>,
    /// By triple: the context that it is asked of.
    pub graphs: Vec<Option<Id>>,
    /// The id of the first term that the dataset lacks.
    first_new: Id,
    /// Those terms, and every blank node of the goal.
    new_terms: Vec<String>,
}

impl Goal {
    /// Reads TriG with the dataset's prefixes. The last full stop may be left out. The caller bounds its nesting.
    pub fn parse(text: &str, dataset: &Dataset, base: Option<&str>) -> Result<Self> {
        let place = || format!("goal `{}`", term::excerpt(text, 80));
        let closed = format!("{text}\n.");
        let batch = read(text, dataset, base).or_else(|error| read(&closed, dataset, base).map_err(|_| error));
        let batch = batch.map_err(|error| error.at(place()))?;
        if batch.has_discarded() {
            return Err(Error::input("it names a derived graph; choose with --view, or use `query`").at(place()));
        }
        if batch.len() == 0 {
            return Err(Error::input("it holds no triple").at(place()));
        }
        let mut goal =
            Self { triples: Vec::new(), graphs: Vec::new(), first_new: dataset.terms.len(), new_terms: Vec::new() };
        let mut ids = Vec::new();
        for (id, text) in batch.terms().iter() {
            let parts = batch.terms().triple_term(id).unwrap_or_default();
            if parts.iter().any(|&part| term::is_blank(batch.terms().text(part))) {
                return Err(Error::input("a blank node inside a triple term needs `query`").at(place()));
            }
            let known = if term::is_blank(text) {
                None
            } else {
                dataset
                    .with_same_local_name(text)
                    .or_else(|| dataset.terms.find(text))
                    .or_else(|| with_equal_value(text, dataset))
            };
            ids.push(known.unwrap_or_else(|| {
                goal.new_terms.push(if term::is_made_up(text) {
                    format!("_:x{}", goal.new_terms.len())
                } else {
                    text.to_owned()
                });
                goal.first_new + goal.new_terms.len() as Id - 1
            }));
        }
        for (graph, triples) in &batch.runs {
            goal.triples.extend(triples.iter().map(|triple| triple.map(|term| ids[term as usize])));
            goal.graphs.resize(goal.triples.len(), graph.map(|graph| ids[graph as usize]));
        }
        Ok(goal)
    }

    /// The text of a term that only the goal has.
    pub fn new_term(&self, id: Id) -> Option<&str> {
        self.new_terms.get(id.checked_sub(self.first_new)? as usize).map(String::as_str)
    }

    /// Blank nodes stand for "something".
    pub fn is_variable(&self, id: Id) -> bool {
        self.new_term(id).is_some_and(term::is_blank)
    }

    /// The IRIs that the data never mentions.
    pub fn unknown_iris(&self) -> impl Iterator<Item = &str> {
        self.new_terms.iter().map(String::as_str).filter(|text| term::iri(text).is_some())
    }
}

/// A literal finds an equal value, as it does in a query.
fn with_equal_value(literal: &str, dataset: &Dataset) -> Option<Id> {
    let value = term::canonical(literal)?;
    let other = || dataset.terms.iter().find(|(_, text)| term::canonical(text).as_ref() == Some(&value));
    dataset.terms.find(&value).or_else(|| other().map(|(id, _)| id))
}

fn read(text: &str, dataset: &Dataset, base: Option<&str>) -> Result<Batch> {
    let bad_iri = |error: oxiri::IriParseError| Error::input(error.to_string());

    let mut parser = TriGParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base).map_err(bad_iri)?;
    }
    for (name, namespace) in dataset.prefixes.for_text(text, &dataset.terms).iter() {
        parser = parser.with_prefix(name, namespace).map_err(bad_iri)?;
    }
    let mut batch = Batch::default();
    for triple in parser.for_slice(text.trim_start_matches('\u{FEFF}')) {
        let triple = triple.map_err(|error| {
            let start = error.location().start;
            Error::input(error.message()).at(crate::error::Place::in_text(start.line + 1, start.column + 1))
        })?;
        batch.push(triple.as_ref());
    }
    Ok(batch)
}

/// A goal that starts with the term that a flag names. The flag may leave out an IRI's brackets, or the empty prefix.
pub fn goal_naming(text: &str, prefixes: &Prefixes) -> String {
    let is_declared = |prefix| prefixes.with_usual().any(|(name, _)| name == prefix);
    let term = match text.split_once(':') {
        _ if text.starts_with('<') => text.to_owned(),
        None => format!(":{text}"),
        Some((prefix, rest)) if !rest.starts_with("//") && is_declared(prefix) => text.to_owned(),
        Some(_) => format!("<{text}>"),
    };
    format!("{term} a {term}")
}
