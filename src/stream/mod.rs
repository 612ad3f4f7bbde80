//! Materialization under `rdfs` in bounded memory. The quads are sorted by subject on disk, an excerpt of them gives
//! the schema, and then each subject goes through the same pass as in a batch.

mod derive;
mod partition;
mod run;
mod sorter;
mod spark;
mod tally;

pub use spark::{SparkJob, SparkStep};

use crate::error::{Error, Result};
use crate::excerpt::{DERIVED_GRAPHS, Schema};
use crate::graph::Receiver;
use crate::input::{self, Format, ReadOptions};
use crate::logic::Derived;
use crate::materializer::Materializer;
use crate::options::{Choice, Options, View};
use crate::output::turtle::TextWriter;
use crate::output::{Annotations, WriteOptions};
use crate::text::{count, grouped};
use crate::warning::{Warning, WarningKind};
use derive::Selection;
use sorter::Sorter;
use std::fmt;
use std::io::Write;
use std::path::{Path, PathBuf};
use tally::Tally;

/// Materializes under `rdfs` files that do not fit in memory, like `typica stream`.
///
/// ```
/// use typica::{Format, Materializer, Stream};
///
/// let stream = Stream::new(Materializer::new()).with_memory(64 << 20);
/// let summary = stream.run(&["data/penguins.ttl"], Format::NQuads, std::io::sink())?;
/// assert!(summary.derived > summary.asserted);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Stream {
    options: Options,
    reading: ReadOptions,
    view: View,
    memory: usize,
    folder: PathBuf,
    max_derived: u64,
}

/// What a [`Stream`] did. It prints as the line that ends `typica stream`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StreamSummary {
    /// The distinct triples of the input.
    pub asserted: u64,
    /// The triples that were derived.
    pub derived: u64,
    /// The individuals and pairs in a clash.
    pub clashes: u64,
    /// The sorted runs that the input took on disk.
    pub runs: usize,
    /// Whether any triple of the input is in a named graph.
    pub has_named_graphs: bool,
    /// What the user should be told.
    pub warnings: Vec<Warning>,
}

impl Stream {
    /// Sorts in 512 MB, in the system's folder for temporary files. The materializer's limits bound the schema only.
    pub fn new(materializer: Materializer) -> Self {
        let (options, folder) = (materializer.options, std::env::temp_dir());
        Self {
            options,
            reading: ReadOptions::new(),
            view: View::Presumed,
            memory: 512 << 20,
            folder,
            max_derived: u64::MAX,
        }
    }

    /// Sets how the files are read.
    pub fn with_read_options(self, reading: ReadOptions) -> Self {
        Self { reading, ..self }
    }

    /// Sets what a format with no named graphs gets.
    pub fn with_view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Sets the bytes of memory for sorting. The schema comes on top.
    pub fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Sets where the sorted runs are kept.
    pub fn with_temp_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Stops once more triples than this have been derived.
    pub fn with_max_derived(self, max_derived: u64) -> Self {
        Self { max_derived, ..self }
    }

    /// Writes the quads that [`Materialization::write`](crate::Materialization::write) would, in another order.
    pub fn run(
        &self,
        files: &[impl AsRef<Path>],
        options: impl Into<WriteOptions>,
        mut out: impl Write,
    ) -> Result<StreamSummary, Error> {
        let WriteOptions { format, derived_only, annotations } = options.into();
        if annotations != Annotations::AsWritten {
            return Err(
                Error::input("`stream` writes annotations only as they were written").with_hint("use `materialize`")
            );
        }
        if matches!(format, Format::RdfXml | Format::JsonLd) {
            return Err(Error::input(format!("`stream` writes nq, trig, nt or ttl, not {}", format.name())));
        }
        let (mut sorter, mut tally) = (self.sorter(false), self.tally());
        // An empty first run meets a wrong folder before the work is done.
        sorter.mention(std::iter::empty())?;
        let mut warnings = self.read(files, &mut sorter)?;
        sorter.spill()?;
        let runs = sorter.runs.count() - 1;
        let mut schema = Schema::settle(&self.options, |needs| sorter.gather(needs))?;
        if schema.needs.is_everything() {
            let message = "the schema puts one reserved word below another, so all triples count as schema and are held in memory";
            warnings.push(Warning::new(WarningKind::Setting, message));
        }
        sorter.mention(schema.subjects())?;

        let prefixes = schema.result.dataset.prefixes.clone();
        let mut writer = TextWriter::new(&mut out, format, &prefixes);
        sorter.derive(&schema, self.selection(format, derived_only), &mut tally, &mut writer)?;
        derive::recount_ignored(&mut schema, &tally);
        if format.holds_named_graphs() {
            derive::write_report(&schema, &mut tally, &mut writer)?;
        }
        writer.finish()?;
        warnings.append(&mut schema.result.warnings);
        let [asserted, derived @ ..] = tally.triples;
        let (derived, clashes, has_named_graphs) = (derived.iter().sum(), tally.clash_count, sorter.has_named_graphs);
        Ok(StreamSummary { asserted, derived, clashes, runs, has_named_graphs, warnings })
    }

    fn read(&self, files: &[impl AsRef<Path>], receiver: &mut dyn Receiver) -> Result<Vec<Warning>> {
        let mut project = input::Project::default();
        let warnings = project.read_files(files, &self.reading, receiver)?;
        Ok([warnings, project.missing_imports()].concat())
    }

    fn selection(&self, format: Format, derived_only: bool) -> Selection {
        let names_graphs = format.holds_named_graphs();
        let derived = if names_graphs { DERIVED_GRAPHS.len() } else { Derived::default().graphs(self.view).count() };
        Selection { asserted: !derived_only, max_derived: self.max_derived, derived, names_graphs }
    }

    fn sorter(&self, is_shuffled: bool) -> Sorter {
        Sorter::new(self.memory, self.folder.clone(), is_shuffled)
    }

    fn tally(&self) -> Tally {
        Tally::new(self.memory, self.folder.clone())
    }
}

impl fmt::Display for StreamSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (read, runs) = (count(self.asserted, "triple"), count(self.runs, "sorted run"));
        write!(f, "logic rdfs: read {read} in {runs}; derived {}", grouped(self.derived))?;
        if self.clashes > 0 { write!(f, "; {}", count(self.clashes, "clash")) } else { Ok(()) }
    }
}
