//! Quads to files and to the store.

pub mod file;
pub mod ontology;
pub mod rdf;
pub mod report;
pub mod results;
pub mod store;
pub mod turtle;
