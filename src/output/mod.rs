//! Quads to files and to the store.

pub mod file;
pub mod rdf;
pub mod report;
pub mod results;
pub mod store;
mod turtle;
