//! The input of a run.

use crate::error::{Error, Result};
use crate::graph::{BlankNodes, DatasetBuilder, Prefixes, Receiver};
use crate::input::{self, Project, ReadOptions, Reading};
use crate::query::Query;
use crate::warning::{Warning, WarningKind};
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
    pub(crate) project: Project,
    pub(crate) options: ReadOptions,
    next_name: Option<String>,
}

impl Data {
    /// No triples yet.
    pub fn new() -> Self {
        Self::with_options(ReadOptions::new())
    }

    /// No triples yet, and these options for all that is read.
    pub fn with_options(options: ReadOptions) -> Self {
        Self::of(DatasetBuilder::new(BlankNodes::PerFile), Project::default(), options)
    }

    /// Starts with these quads. Their blank nodes keep their labels, and those of files read later are other nodes.
    pub fn from_quads(quads: impl IntoIterator<Item = Quad>) -> Result<Self, Error> {
        let mut about_ontologies = Vec::new();
        let quads = quads
            .into_iter()
            .inspect(|quad| about_ontologies.extend(Project::is_concerned_with(quad).then(|| quad.clone())));
        let builder = DatasetBuilder::of_quads(quads.map(Ok), &Prefixes::default())?;
        Ok(Self::of(builder, Project::of_quads(&about_ontologies), ReadOptions::new()).with_warnings(Vec::new()))
    }

    /// Sets the options for all that is read from here on.
    pub fn with_read_options(self, options: ReadOptions) -> Self {
        Self { base: options.base.clone().or(self.base), options, ..self }
    }

    pub(crate) fn of(builder: DatasetBuilder, project: Project, options: ReadOptions) -> Self {
        Self { builder, warnings: Vec::new(), base: options.base.clone(), project, options, next_name: None }
    }

    /// Adds a file with the local files that it imports, or the RDF and OWL files below a folder. `-` is standard input.
    /// No file is read twice.
    pub fn read_file(self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.read_files(&[path])
    }

    /// Adds several. One that another imports then takes the place of any copy that a catalog has.
    pub fn read_files(mut self, paths: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let warnings = self.project.read_files(paths, &self.options, &mut self.builder)?;
        self.base = self.base.or_else(|| self.project.base.clone());
        Ok(self.with_warnings(warnings))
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
        read: impl FnOnce(&str, &ReadOptions, &mut dyn Receiver) -> Result<Reading>,
    ) -> Result<Self> {
        let name = self.next_name.take().unwrap_or_else(|| "the text".to_owned());
        let reading = read(&name, &self.options, &mut self.builder)?;
        let warnings = self.project.add_text(&name, reading, &self.options);
        Ok(self.with_warnings(warnings))
    }

    /// What was just read may be an import that was missing before.
    fn with_warnings(mut self, new: Vec<Warning>) -> Self {
        self.warnings.retain(|warning| warning.kind() != WarningKind::MissingImport);
        self.warnings.extend(new.into_iter().chain(self.project.missing_imports()));
        self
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
        self.project.mark_as_told();
        std::mem::take(&mut self.warnings)
    }

    /// Reads a query with the data's prefixes, so that a fault in it is found before the reasoning is done.
    pub fn parse_query(&self, text: &str) -> Result<Query, Error> {
        let mut prefixes = self.builder.prefixes.for_text(text, self.builder.terms()).into_owned();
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
