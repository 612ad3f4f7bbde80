//! The arguments that every command takes: what to read, and how to reason over it.

use super::choice;
use super::console::Console;
use super::flags::{Reasoning, absolute_iri, encoding, format, seconds};
use crate::error::{Error, Result};
use crate::graph::{BlankNodes, Dataset, DatasetBuilder, Goal, Id, Receiver};
use crate::input::{self, Format, Limits, Settings};
use crate::logic::contexts::Contexts;
use crate::options::{Closure, Logic, Options, View};
use crate::store::{Access, Kept};
use crate::{Materialization, Materializer};
use clap::Args;
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;

#[derive(Args)]
pub struct Source {
    /// RDF files, plain or compressed; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "store")]
    pub files: Vec<PathBuf>,
    /// The folder of a store on disk, in place of files
    #[arg(long, value_name = "DIR")]
    pub store: Option<PathBuf>,
    #[arg(skip)]
    opened: OnceLock<Kept>,

    #[command(flatten)]
    reasoning: Reasoning,
    /// Under `contexts`, the context that a goal, a query's default graph or a single-graph format is about
    #[arg(long, help_heading = "Reasoning", value_name = "IRI")]
    pub context: Option<String>,
    /// What a goal, a query's default graph or a single-graph format sees
    #[arg(long, help_heading = "Reasoning", default_value = "presumed", value_parser = choice::<View>())]
    pub view: View,

    /// The format of all files, in place of detection: trig, nq, ttl, nt, rdf or jsonld
    #[arg(long, help_heading = "Input", value_name = "FORMAT", value_parser = format)]
    input_format: Option<Format>,
    /// The encoding of files that do not mark their own, such as windows-1252
    #[arg(long, help_heading = "Input", value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// What relative IRIs are resolved against [default: each file's URL]
    #[arg(long, help_heading = "Input", value_name = "IRI", value_parser = absolute_iri)]
    base: Option<String>,
    /// Skip bad statements and count them, rather than stop
    #[arg(long, help_heading = "Input")]
    lenient: bool,

    /// The most bytes in one IRI or literal
    #[arg(long, help_heading = "Limits", value_name = "BYTES", default_value_t = Limits::DEFAULT.term_size)]
    max_term_size: usize,
    /// The deepest nesting of brackets or elements
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = Limits::DEFAULT.nesting)]
    pub max_nesting: usize,
    /// The most bytes that XML entities may add, beyond ten times the file's size
    #[arg(long, help_heading = "Limits", value_name = "BYTES", default_value_t = Limits::DEFAULT.entity_expansion)]
    max_entity_expansion: u64,
    /// Give up after this long, with status 3 and no output
    #[arg(long, help_heading = "Limits", value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The number of threads [default: one for each core]
    #[arg(long, help_heading = "Limits", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// Show no progress and no summary
    #[arg(short, long)]
    pub quiet: bool,
}

impl Source {
    pub fn settings(&self) -> Settings {
        let limits = Limits {
            term_size: self.max_term_size,
            nesting: self.max_nesting,
            entity_expansion: self.max_entity_expansion,
        };
        Settings {
            format: self.input_format,
            encoding: self.encoding,
            base: self.base.clone(),
            lenient: self.lenient,
            limits,
        }
    }

    /// What a goal's or a query's relative IRIs mean: the same as in the first file.
    pub fn base(&self) -> Option<String> {
        self.base.clone().or_else(|| input::file_url(self.files.first()?))
    }

    pub fn read_into(&self, files: &[PathBuf], receiver: &mut dyn Receiver, console: &Console) -> Result<()> {
        if files.iter().filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(Error::input("standard input can be read only once"));
        }
        for path in files {
            console.stage(&format!("reading {}", path.display()));
            let skipped =
                input::read_file(path, &self.settings(), receiver, &|triples| console.count_triples(triples))?;
            skipped.iter().for_each(|warning| console.warn(&warning.to_string()));
        }
        Ok(())
    }

    pub fn read_files(&self, console: &Console) -> Result<Dataset> {
        let mut dataset = DatasetBuilder::new(BlankNodes::PerFile);
        self.read_into(&self.files, &mut dataset, console)?;
        Ok(dataset.finish())
    }

    /// A store does not know files, so modules must be in their graphs before they go there.
    pub fn read_to_store(&self, console: &Console) -> Result<Dataset> {
        let mut dataset = self.read_files(console)?;
        crate::survey::place_modules(&mut dataset);
        Ok(dataset)
    }

    /// The asserted triples of the files or of the store.
    pub fn read(&self, console: &Console) -> Result<Dataset> {
        self.stored(console)?.map_or_else(|| self.read_files(console), Kept::asserted)
    }

    /// A query or an update, from the command line or a file, and what to call it in an error.
    pub fn text(&self, given: Option<&str>, file: Option<&Path>, what: &str) -> Result<(String, String)> {
        match file {
            Some(path) if path == Path::new("-") && self.files.iter().any(|file| file == path) => {
                Err(Error::input(format!("standard input cannot hold both {what} and the data")))
            }
            Some(path) => Ok((input::read_text(path, &self.settings())?, path.display().to_string())),
            None => Ok((given.unwrap_or_default().to_owned(), what.to_owned())),
        }
    }

    pub fn store_path(&self, command: &str) -> Result<&Path> {
        self.store.as_deref().ok_or_else(|| Error::input(format!("`{command}` needs `--store DIR`")))
    }

    /// The store, which stays open as it was first opened.
    pub fn open(&self, access: Access, console: &Console) -> Result<&Kept> {
        if let Some(kept) = self.opened.get() {
            return Ok(kept);
        }
        console.stage("opening the store");
        let on_wait = || console.note("waiting for another typica to finish with the store");
        let kept = Kept::open(self.store_path("this")?, access, &on_wait)?;
        Ok(self.opened.get_or_init(|| kept))
    }

    /// Whether the input is a store rather than files.
    pub fn is_stored(&self) -> Result<bool> {
        if self.store.is_some() && !self.files.is_empty() {
            return Err(
                Error::input("give files or --store, not both").with_hint("`typica load` adds files to a store")
            );
        }
        Ok(self.store.is_some())
    }

    pub fn stored(&self, console: &Console) -> Result<Option<&Kept>> {
        self.is_stored()?.then(|| self.open(Access::READ, console)).transpose()
    }

    pub fn options(&self) -> Options {
        self.options_over(self.opened.get().map(|kept| kept.state().options.clone()).unwrap_or_default())
    }

    pub fn options_over(&self, base: Options) -> Options {
        Options { max_nesting: self.max_nesting, timeout: self.timeout, ..self.reasoning.over(base) }
    }

    /// A result that is good for these goals, and for the schema. Of a store it may have read only a part.
    pub fn about(&self, goals: &[String], console: &Console) -> Result<&'static Materialization> {
        let excerpt = |kept: &Kept| kept.excerpt_for(goals, self.base().as_deref(), &self.options());
        match self.stored(console)?.map(excerpt).transpose()?.flatten() {
            Some(result) => Ok(Box::leak(Box::new(result))),
            None => self.materialize(console),
        }
    }

    /// The same, for a term that a flag names.
    pub fn about_term(&self, text: Option<&str>, console: &Console) -> Result<&'static Materialization> {
        let prefixes = self.stored(console)?.map(|kept| kept.state().prefixes.clone()).unwrap_or_default();
        self.about(text.map(|text| crate::graph::goal_naming(text, &prefixes)).as_slice(), console)
    }

    pub fn reason(&self, dataset: Dataset, console: &Console) -> Result<&'static Materialization> {
        self.reason_then(dataset, console, Materialization::with_model)
    }

    /// `accept` may refuse the result.
    pub fn reason_then(
        &self,
        dataset: Dataset,
        console: &Console,
        accept: fn(Materialization) -> Result<Materialization>,
    ) -> Result<&'static Materialization> {
        if self.reasoning.paths.is_some() && self.options().closure != Closure::Inheritance {
            console.warn("--paths has no effect without `--closure inheritance`");
        }
        console.stage("reasoning");
        let started = std::time::Instant::now();
        let result = accept(Materializer { options: self.options() }.reason(dataset)?)?;
        result.warnings().iter().for_each(|warning| console.warn(warning));
        console.summarize(&result, started.elapsed());
        // The process ends with the command, and freeing a large result piece by piece only delays that.
        Ok(Box::leak(Box::new(result)))
    }

    pub fn materialize(&self, console: &Console) -> Result<&'static Materialization> {
        self.reason(self.read(console)?, console)
    }

    /// The same, but contexts that have justified models need no preferred one.
    pub fn justified(&self, console: &Console) -> Result<&'static Materialization> {
        self.reason_then(self.read(console)?, console, |result| {
            if result.reasoner_as::<Contexts>().is_some() { Ok(result) } else { result.with_model() }
        })
    }

    pub fn context(&self, result: &Materialization) -> Result<Option<Id>> {
        self.context.as_ref().map(|text| result.context(text, self.base().as_deref())).transpose()
    }

    /// Reads the goals, and points out their terms that the data lacks.
    pub fn goals(&self, texts: &[String], result: &Materialization, console: &Console) -> Result<Vec<Goal>> {
        let context = self.context(result)?;
        let goals =
            texts.iter().map(|text| result.goal(text, self.base().as_deref(), context)).collect::<Result<Vec<_>>>()?;
        if result.logic() == Logic::Contexts && goals.iter().any(|goal| goal.graphs.contains(&None)) {
            console.warn("the goal is asked of the global knowledge; --context names a context");
        }
        for unknown in crate::graph::sorted(goals.iter().flat_map(Goal::unknown_iris)) {
            console.warn(&crate::graph::not_in_data(unknown, &result.dataset));
        }
        Ok(goals)
    }
}
