//! Reasoning with exceptions for the [oxigraph] RDF store.
//!
//! A [`Materializer`] takes RDF that may say "birds typically fly; penguins don't", and derives what follows for
//! certain and what follows by default into named graphs under `urn:typica:graph:`.
//!
//! ```
//! use typica::oxigraph::{io::RdfFormat, sparql::{QueryResults, SparqlEvaluator}, store::Store};
//!
//! let store = Store::new()?;
//! store.load_from_slice(RdfFormat::Turtle, "
//!     @prefix : <urn:ex:> . @prefix ty: <urn:typica:vocab:> .
//!     :Bird ty:sc_t :Flier .
//!     :tweety a :Bird .")?;
//!
//! typica::Materializer::new().materialize_store(&store)?;
//!
//! let query = "ASK { GRAPH <urn:typica:graph:presumed> { <urn:ex:tweety> a <urn:ex:Flier> } }";
//! let answer = SparqlEvaluator::new().parse_query(query)?.on_store(&store).execute()?;
//! assert!(matches!(answer, QueryResults::Boolean(true)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answers;
mod cli;
mod deadline;
mod error;
mod excerpt;
mod graph;
mod input;
mod logic;
mod materialization;
mod materializer;
mod measure;
mod options;
mod output;
mod owl;
mod present;
mod query;
mod semiring;
mod server;
mod solver;
mod stack;
mod store;
mod stream;
mod survey;
mod text;
mod vocab;
mod warning;

pub use error::{Error, ErrorKind};
#[cfg(feature = "rio")]
pub use input::rio;
pub use materialization::Materialization;
pub use materializer::Materializer;
pub use options::{Closure, Disjointness, Logic, Paths, Preference};
/// The version of oxigraph whose types this crate takes and returns.
pub use oxigraph;
pub use semiring::Semiring;

/// The `typica` command. It is not part of the library's interface.
#[doc(hidden)]
pub use cli::main as command_line;
