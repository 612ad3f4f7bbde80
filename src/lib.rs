//! Reasoning with exceptions for the [oxigraph] RDF store.
//!
//! A [`Materializer`] takes RDF that may say "birds typically fly; penguins don't", and derives what follows for
//! certain and what follows by default into named graphs under `urn:typica:graph:`.
//!
//! ```
//! use typica::{Data, Materializer};
//!
//! let data = Data::new().read_str("
//!     @prefix : <urn:ex:> . @prefix ty: <urn:typica:vocab:> .
//!     :Bird ty:sc_t :Flier .
//!     :tweety a :Bird .")?;
//! let result = Materializer::new().materialize(data)?;
//!
//! assert!(result.ask(":tweety a :Flier")?);
//! assert_eq!(result.query("SELECT ?who { ?who a :Flier }")?.rows().count(), 1);
//! print!("{}", result.explanation(":tweety a :Flier")?);
//! # Ok::<(), typica::Error>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | read files, readers or text | [`Data`], [`ReadOptions`] |
//! | reason, over those or over an oxigraph store | [`Materializer`] |
//! | ask, query, explain, check, draw and write | [`Materialization`] |
//! | keep a store materialized as it changes | [`MaterializedStore`] |
//! | materialize more than fits in memory | [`Stream`] |
//! | stop any of it from another thread, or limit the memory of queries | [`Cancellation`], [`MemoryLimit`] |
//!
//! The default features `cli` and `server` build the command. A library needs neither: use `default-features = false`.

// The command and the server name the library as any other program does.
#[cfg(feature = "cli")]
extern crate self as typica;

mod answers;
#[cfg(feature = "cli")]
mod cli;
mod data;
mod deadline;
mod error;
mod excerpt;
#[cfg(feature = "server")]
mod explore;
mod graph;
mod input;
mod logic;
mod materialization;
mod materializer;
mod memory;
mod options;
mod output;
mod owl;
mod pipeline;
mod present;
mod progress;
mod query;
mod ranking;
mod reasoned;
mod rules;
mod semiring;
#[cfg(feature = "server")]
mod server;
mod solver;
mod stack;
mod store;
mod stream;
mod survey;
mod tableau;
mod text;
mod values;
mod vocab;
mod warning;

pub use answers::FindingKind;
pub use data::Data;
pub use deadline::Cancellation;
pub use error::{Error, ErrorKind};
#[cfg(feature = "server")]
#[doc(hidden)]
pub use explore::Explorer;
#[cfg(feature = "rio")]
pub use input::rio;
pub use input::{Format, ReadOptions, read_text};
pub use logic::weighted::spaces::SpacesAlgorithm;
pub use materialization::{Materialization, Measurement, Question, Summary};
pub use materializer::Materializer;
pub use memory::MemoryLimit;
pub use options::{Choice, Closure, Disjointness, Labels, Logic, Paths, Preference, View};
pub use output::file::OutputFile;
pub use output::{Annotations, WriteOptions};
/// The version of oxigraph whose types this crate takes and returns.
pub use oxigraph;
pub use present::check::{Finding, Findings};
pub use present::ignored::IgnoredConstruct;
pub use present::models::Models;
pub use present::picture::Drawing;
pub use present::proof::{Explanation, Step};
pub use present::rank::{ExceptionalTerm, RankTable};
pub use present::spaces::DefaultSpaces;
pub use present::statement::{Name, Statement};
pub use progress::Progress;
pub use query::{Query, Results, ResultsFormat};
pub use ranking::{Comparison, Ranking, Redundancies};
pub use semiring::{Semiring, StandardSemiring};
pub use store::{Access, Change, Difference, Edit, Freshness, MaterializedStore};
#[doc(hidden)]
pub use stream::{SparkJob, SparkStep};
pub use stream::{Stream, StreamSummary};
pub use text::printable;
pub use warning::{Warning, WarningKind};

/// The `typica` command. It is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{main as command_line, main_with as command_line_with};

/// Runs the manual's examples.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
