//! Takes any [Rio](https://docs.rs/rio_api) parser as input.
//!
//! ```
//! use rio_turtle::TurtleParser;
//!
//! let turtle = "<urn:ex:Penguin> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:ex:Bird> .
//!               <urn:ex:pingu> a <urn:ex:Penguin> .";
//! let quads = typica::rio::from_triples(TurtleParser::new(turtle.as_bytes(), None))?;
//! let result = typica::Materializer::new().materialize_quads(quads)?;
//! assert!(result.ask("<urn:ex:pingu> a <urn:ex:Bird>")?);
//! # Ok::<(), typica::Error>(())
//! ```

#![allow(deprecated, reason = "Rio is unmaintained, and this adapter exists for programs that still use it")]

use crate::error::{Error, Result};
use oxrdf::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term, Triple};
use rio_api::model as rio;
use rio_api::parser::{QuadsParser, TriplesParser};
use std::collections::HashMap;

/// Reads a parser of triples to its end, into the default graph.
///
/// Blank nodes are fresh for each call, so the quads of several files can be chained.
pub fn from_triples<P: TriplesParser>(mut parser: P) -> Result<Vec<Quad>> {
    let mut reader = Reader::default();
    parser.parse_all(&mut |triple| reader.add(triple, None)).map_err(Failure::<P::Error>::into_error)?;
    Ok(reader.quads)
}

/// Reads a parser of quads to its end, like [`from_triples`].
pub fn from_quads<P: QuadsParser>(mut parser: P) -> Result<Vec<Quad>> {
    let mut reader = Reader::default();
    let mut add = |rio::Quad { subject, predicate, object, graph_name }: rio::Quad<'_>| {
        reader.add(rio::Triple { subject, predicate, object }, graph_name)
    };
    parser.parse_all(&mut add).map_err(Failure::<P::Error>::into_error)?;
    Ok(reader.quads)
}

enum Failure<E> {
    Parser(E),
    QuotedSubject,
}

impl<E> From<E> for Failure<E> {
    fn from(error: E) -> Self {
        Self::Parser(error)
    }
}

impl<E: std::error::Error> Failure<E> {
    fn into_error(self) -> Error {
        match self {
            Self::Parser(error) => Error::input(error.to_string()),
            Self::QuotedSubject => Error::input("a quoted triple is a subject, which RDF 1.2 forbids; use owl:Axiom"),
        }
    }
}

#[derive(Default)]
struct Reader {
    quads: Vec<Quad>,
    blank_nodes: HashMap<String, BlankNode>,
}

impl Reader {
    fn add<E>(&mut self, triple: rio::Triple<'_>, graph: Option<rio::GraphName<'_>>) -> Result<(), Failure<E>> {
        let graph = match graph {
            None => GraphName::DefaultGraph,
            Some(rio::GraphName::NamedNode(node)) => NamedNode::new_unchecked(node.iri).into(),
            Some(rio::GraphName::BlankNode(node)) => self.blank_node(node).into(),
        };
        let triple = self.triple(&triple).ok_or(Failure::QuotedSubject)?;
        self.quads.push(triple.in_graph(graph));
        Ok(())
    }

    fn blank_node(&mut self, node: rio::BlankNode<'_>) -> BlankNode {
        self.blank_nodes.entry(node.id.to_owned()).or_default().clone()
    }

    fn triple(&mut self, triple: &rio::Triple<'_>) -> Option<Triple> {
        let subject: NamedOrBlankNode = match triple.subject {
            rio::Subject::NamedNode(node) => NamedNode::new_unchecked(node.iri).into(),
            rio::Subject::BlankNode(node) => self.blank_node(node).into(),
            rio::Subject::Triple(_) => return None,
        };
        let object: Term = match triple.object {
            rio::Term::NamedNode(node) => NamedNode::new_unchecked(node.iri).into(),
            rio::Term::BlankNode(node) => self.blank_node(node).into(),
            rio::Term::Literal(rio::Literal::Simple { value }) => Literal::new_simple_literal(value).into(),
            rio::Term::Literal(rio::Literal::LanguageTaggedString { value, language }) => {
                Literal::new_language_tagged_literal_unchecked(value, language.to_ascii_lowercase()).into()
            }
            rio::Term::Literal(rio::Literal::Typed { value, datatype }) => {
                Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype.iri)).into()
            }
            rio::Term::Triple(inner) => self.triple(inner)?.into(),
        };
        Some(Triple::new(subject, NamedNode::new_unchecked(triple.predicate.iri), object))
    }
}
