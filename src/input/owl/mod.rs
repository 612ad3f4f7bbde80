//! OWL 2's functional syntax and OWL/XML. Each is parsed to the same trees, one axiom at a time, and those are mapped to
//! triples as in the W3C's "OWL 2 Mapping to RDF Graphs".

mod axioms;
mod document;
mod expressions;
pub mod functional;
mod lexer;
mod mapping;
mod rules;
mod tree;
pub mod xml;
