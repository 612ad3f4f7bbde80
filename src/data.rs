//! The input of a run.

use crate::error::{Error, Result};
use crate::graph::{BlankNodes, DatasetBuilder, Prefixes, Receiver};
use crate::input::{self, ReadOptions};
use crate::query::Query;
use crate::warning::Warning;
use oxrdf::Quad;
use std::fmt;
use std::io::Read;
use std::path::Path;

/// RDF to reason over, with its prefixes. Files are read on all cores, in any format, compression and encoding that
/// the command reads.
///
/// ```
/// use typica::{Data, Materializer};
///
/// let data = Data::new()
///     .read_file("data/penguins.ttl")?
///     .read_str("@prefix : <http://example.org/> . :opus a :Penguin .")?;
/// assert!(Materializer::new().materialize(data)?.ask(":opus a :Flightless")?);
/// # Ok::<(), typica::Error>(())
/// ```
#[must_use]
pub struct Data {
    pub(crate) builder: DatasetBuilder,
    pub(crate) warnings: Vec<Warning>,
    /// What relative IRIs mean in goals and queries: the same as in the first file.
    pub(crate) base: Option<String>,
    options: ReadOptions,
    next_name: Option<String>,
}

impl Data {
    /// No triples yet.
    pub fn new() -> Self {
        Self::with_options(ReadOptions::new())
    }

    /// No triples yet, and these options for all that is read.
    pub fn with_options(options: ReadOptions) -> Self {
        Self::of(DatasetBuilder::new(BlankNodes::PerFile), options)
    }

    /// Starts with these quads. Their blank nodes keep their labels, and those of files read later are other nodes.
    pub fn from_quads(quads: impl IntoIterator<Item = Quad>) -> Result<Self, Error> {
        Ok(Self::of(DatasetBuilder::of_quads(quads.into_iter().map(Ok), &Prefixes::default())?, ReadOptions::new()))
    }

    /// Sets the options for all that is read from here on.
    pub fn with_read_options(self, options: ReadOptions) -> Self {
        Self { base: options.base.clone().or(self.base), options, ..self }
    }

    pub(crate) fn of(builder: DatasetBuilder, options: ReadOptions) -> Self {
        Self { builder, warnings: Vec::new(), base: options.base.clone(), options, next_name: None }
    }

    /// Adds a file. `-` is standard input.
    pub fn read_file(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        self.base = self.base.or_else(|| input::file_url(path));
        self.read_with(|_, options, builder| input::read_file(path, options, builder))
    }

    /// Adds all that a reader gives, as if it were a file.
    pub fn read(self, reader: impl Read + Send) -> Result<Self, Error> {
        self.read_with(|name, options, builder| input::read_stream(name, reader, options, builder))
    }

    /// Adds bytes in any encoding that a file may mark. They are never unpacked, so their length bounds the work.
    pub fn read_bytes(self, bytes: &[u8]) -> Result<Self, Error> {
        self.read_with(|name, options, builder| input::read_bytes(name, bytes, options, builder))
    }

    /// Adds text, whatever encoding it declares.
    pub fn read_str(self, text: &str) -> Result<Self, Error> {
        self.read_with(|name, options, builder| input::read_str(name, text, options, builder))
    }

    /// Gives the next reader, bytes or text a name, which errors and proofs then show.
    pub fn named(self, name: &str) -> Self {
        Self { next_name: Some(name.to_owned()), ..self }
    }

    fn read_with(
        mut self,
        read: impl FnOnce(&str, &ReadOptions, &mut dyn Receiver) -> Result<Vec<Warning>>,
    ) -> Result<Self> {
        let name = self.next_name.take().unwrap_or_else(|| "the text".to_owned());
        self.warnings.extend(read(&name, &self.options, &mut self.builder)?);
        Ok(self)
    }

    /// Declares a prefix for goals, queries and output. The first namespace that a name is given stands.
    pub fn with_prefix(mut self, name: &str, namespace: &str) -> Self {
        self.builder.prefixes.add(name, namespace);
        self
    }

    /// Whether any triple is in a named graph.
    pub fn has_named_graphs(&self) -> bool {
        self.builder.has_named_graphs()
    }

    /// What reading has found so far. These become the first warnings of a result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Takes the warnings out, for a caller that shows them at once.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// Reads a query with the data's prefixes, so that a fault in it is found before the reasoning is done.
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        let mut prefixes = self.builder.prefixes.clone();
        prefixes.add_standard();
        Query::parse(text, &prefixes, self.base.as_deref(), self.options.limits.nesting)
    }
}

impl Default for Data {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Data").field("warnings", &self.warnings).finish_non_exhaustive()
    }
}
