//! Terms cross to and from Python as a table, so that each distinct one is made once.

use crate::errors::{Failure, Result};
use pyo3::prelude::*;
use std::collections::HashMap;
use typica::oxigraph::model::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term};

// `typica/_table.py` says what the fields of each kind of entry are.
const IRI: u8 = 0;
const BLANK: u8 = 1;
const TYPED: u8 = 2;
const TAGGED: u8 = 3;
const TRIPLE: u8 = 4;

type Entry = (u8, String, String);

/// A cell counts the entries from 1, and is 0 where it has no term.
#[derive(Default, FromPyObject, IntoPyObject)]
pub struct Table(Vec<Entry>, Vec<usize>);

#[derive(Default)]
pub struct TableBuilder {
    table: Table,
    numbers: HashMap<Term, usize>,
}

impl TableBuilder {
    pub fn push(&mut self, term: Option<&Term>) {
        let cell = term.map_or(0, |term| self.number(term));
        self.table.1.push(cell);
    }

    pub fn push_quad(&mut self, quad: Quad) {
        let graph = match quad.graph_name {
            GraphName::DefaultGraph => None,
            GraphName::NamedNode(name) => Some(name.into()),
            GraphName::BlankNode(name) => Some(name.into()),
        };
        for term in [Some(quad.subject.into()), Some(quad.predicate.into()), Some(quad.object), graph] {
            self.push(term.as_ref());
        }
    }

    pub fn finish(self) -> Table {
        self.table
    }

    fn number(&mut self, term: &Term) -> usize {
        // Hashing each level of a deep triple term would be quadratic.
        if term.is_triple() {
            return self.add(term);
        }
        self.numbers.get(term).copied().unwrap_or_else(|| {
            let number = self.add(term);
            self.numbers.insert(term.clone(), number);
            number
        })
    }

    fn add(&mut self, term: &Term) -> usize {
        let entry = match term {
            Term::NamedNode(node) => (IRI, node.as_str().to_owned(), String::new()),
            Term::BlankNode(node) => (BLANK, node.as_str().to_owned(), String::new()),
            Term::Literal(literal) => match (literal.value().to_owned(), literal.language(), literal.direction()) {
                (value, Some(language), Some(direction)) => (TAGGED, value, format!("{language}--{direction}")),
                (value, Some(language), None) => (TAGGED, value, language.to_owned()),
                (value, None, _) => (TYPED, value, literal.datatype().as_str().to_owned()),
            },
            Term::Triple(triple) => {
                let (subject, predicate) = (triple.subject.clone().into(), triple.predicate.clone().into());
                let parts = [&subject, &predicate, &triple.object].map(|part| self.number(part).to_string());
                (TRIPLE, parts.join(" "), String::new())
            }
        };
        self.table.0.push(entry);
        self.table.0.len()
    }
}

impl Table {
    /// Each row of four cells as a quad, or why RDF does not allow it.
    pub fn quads(&self) -> impl Iterator<Item = Result<Quad>> {
        let Self(entries, cells) = self;
        let terms: Vec<_> = entries.iter().map(term).collect();
        cells.chunks_exact(4).map(move |row| {
            quad(row, &terms).map_err(|fault| {
                let shown: Vec<_> =
                    row[..3].iter().filter_map(|cell| entries.get(cell.wrapping_sub(1))).map(shown).collect();
                Failure::Input(format!("`{}` is not RDF: {fault}", shown.join(" ")))
            })
        })
    }
}

type Checked<T> = std::result::Result<T, String>;

fn term((kind, value, suffix): &Entry) -> Checked<Term> {
    let iri = |text: &String| NamedNode::new(text).map_err(|error| format!("<{}> is no IRI ({error})", start(text)));
    Ok(match *kind {
        IRI => iri(value)?.into(),
        BLANK => BlankNode::new(value).map_err(|error| error.to_string())?.into(),
        TYPED if suffix.starts_with("http://www.w3.org/1999/") && suffix.ends_with("angString") => {
            return Err(format!("a literal of type <{suffix}> needs a language tag"));
        }
        TYPED => Literal::new_typed_literal(value, iri(suffix)?).into(),
        TAGGED => {
            Literal::new_language_tagged_literal(value, suffix).map_err(|error| format!("@{suffix}: {error}"))?.into()
        }
        _ => return Err(format!("{} is no IRI, blank node or literal", start(value))),
    })
}

fn quad(row: &[usize], terms: &[Checked<Term>]) -> Checked<Quad> {
    let term = |at: usize| terms.get(row[at].wrapping_sub(1)).ok_or("a term is missing")?.clone();
    let node = |at, what| NamedOrBlankNode::try_from(term(at)?).map_err(|_| format!("a literal cannot be {what}"));
    let predicate = NamedNode::try_from(term(1)?).map_err(|_| "a predicate must be an IRI")?;
    let graph = if row[3] == 0 { GraphName::DefaultGraph } else { node(3, "the name of a graph")?.into() };
    Ok(Quad::new(node(0, "a subject")?, predicate, term(2)?, graph))
}

fn shown((kind, value, _): &Entry) -> String {
    match *kind {
        IRI => format!("<{}>", start(value)),
        BLANK => format!("_:{value}"),
        TYPED | TAGGED => format!("{:?}", start(value)),
        _ => start(value),
    }
}

fn start(text: &str) -> String {
    text.chars().take(200).collect()
}
