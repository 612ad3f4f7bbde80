//! The arguments that every command takes: what to read, and how to reason over it.

use super::console::Console;
use super::failure::Hint;
use super::flags::{Reasoning, absolute_iri, choice, encoding, input_format, language, seconds};
use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::Args;
use std::path::{Path, PathBuf};
use std::time::Duration;
use typica::{Access, Data, Labels, Materialization, MaterializedStore, Materializer, ReadOptions, View, Warning};

#[derive(Args)]
pub struct Source {
    /// RDF or OWL files, plain or compressed, or folders of them; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "store")]
    pub files: Vec<PathBuf>,
    /// The folder of a store on disk, in place of files
    #[arg(long, value_name = "DIR")]
    pub store: Option<PathBuf>,

    #[command(flatten)]
    pub reasoning: Reasoning,
    /// Under `contexts`, the context that a goal, a query's default graph or a single-graph format is about
    #[arg(long, help_heading = "Reasoning", value_name = "IRI")]
    pub context: Option<String>,
    /// What a goal, a query's default graph or a single-graph format sees [default: presumed]; or the WHERE of an update
    #[arg(long = "view", value_name = "VIEW", help_heading = "Reasoning", value_parser = choice::<View>())]
    pub named_view: Option<View>,

    /// The format of all files, in place of detection: trig, nq, ttl, nt, rdf, jsonld, ofn or owx
    #[arg(long, help_heading = "Input", value_name = "FORMAT", value_parser = input_format)]
    input_format: Option<String>,
    /// The encoding of files that do not mark their own, such as windows-1252
    #[arg(long, help_heading = "Input", value_name = "NAME", value_parser = encoding)]
    encoding: Option<String>,
    /// What relative IRIs are resolved against [default: each file's URL]
    #[arg(long, help_heading = "Input", value_name = "IRI", value_parser = absolute_iri)]
    pub base: Option<String>,
    /// Skip bad statements and broken restrictions and count them, rather than stop
    #[arg(long, help_heading = "Input")]
    lenient: bool,
    /// An XML catalog that maps imported IRIs to local files; may be repeated. A catalog-v001.xml beside a file needs no flag
    #[arg(long, help_heading = "Input", value_name = "FILE")]
    catalog: Vec<PathBuf>,
    /// Read only the files that are named, and none that they import
    #[arg(long, help_heading = "Input")]
    no_imports: bool,

    /// The most bytes in one IRI or literal
    #[arg(long, help_heading = "Limits", value_name = "BYTES", default_value_t = ReadOptions::MAX_TERM_SIZE)]
    max_term_size: usize,
    /// The deepest nesting of brackets or elements
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = ReadOptions::MAX_NESTING)]
    max_nesting: usize,
    /// The most bytes that XML entities may add, beyond ten times the file's size
    #[arg(long, help_heading = "Limits", value_name = "BYTES", default_value_t = ReadOptions::MAX_ENTITY_EXPANSION)]
    max_entity_expansion: u64,
    /// Give up after this long, with status 3 and no output
    #[arg(long, help_heading = "Limits", value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The number of threads [default: one for each core]
    #[arg(long, help_heading = "Limits", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// Which names are shown with their labels in text and pictures; `auto` is those like obo:CL_0000595
    #[arg(long, help_heading = "Names", default_value = "auto", value_parser = choice::<Labels>())]
    labels: Labels,
    /// The language of those labels
    #[arg(long, help_heading = "Names", value_name = "TAG", default_value = "en", value_parser = language)]
    lang: String,

    /// Wait until the file of -o would survive a power cut. Changes to a store always do
    #[arg(long)]
    pub sync: bool,
    /// Show no progress and no summary
    #[arg(short, long)]
    pub quiet: bool,
}

impl Source {
    pub fn view(&self) -> View {
        self.named_view.unwrap_or(View::Presumed)
    }

    /// For threads that handle terms, since oxigraph recurses on nested triple terms.
    pub fn stack_size(&self) -> usize {
        self.max_nesting.saturating_mul(1 << 10).saturating_add(8 << 20)
    }

    /// The limits alone, which also bound what a server is sent.
    pub fn limits(&self) -> ReadOptions {
        ReadOptions::new()
            .with_max_term_size(self.max_term_size)
            .with_max_nesting(self.max_nesting)
            .with_max_entity_expansion(self.max_entity_expansion)
    }

    pub fn read_options(&self, console: &Console) -> Result<ReadOptions> {
        let options = self.limits().with_lenient(self.lenient).with_progress(console.observer());
        let options = self.catalog.iter().fold(options.with_imports(!self.no_imports), ReadOptions::with_catalog);
        let options = self.input_format.as_deref().into_iter().try_fold(options, ReadOptions::with_format_named)?;
        let options = self.encoding.as_deref().into_iter().try_fold(options, ReadOptions::with_encoding)?;
        Ok(self.base.as_deref().into_iter().try_fold(options, ReadOptions::with_base)?)
    }

    pub fn materializer(&self) -> Materializer {
        self.materializer_over(Materializer::new())
    }

    fn materializer_over(&self, base: Materializer) -> Materializer {
        let materializer = self.reasoning.over(base).with_max_nesting(self.max_nesting).with_labels(self.labels);
        // The flag's parser has checked the tag.
        let materializer = materializer.clone().with_language(&self.lang).unwrap_or(materializer);
        // A store remembers it, so its absence is no choice.
        let materializer = if self.lenient { materializer.with_lenient(true) } else { materializer };
        self.timeout.into_iter().fold(materializer, Materializer::with_timeout)
    }

    pub fn read_files(&self, console: &Console) -> Result<Data> {
        self.read_files_with_warnings(console).map(|(data, _)| data)
    }

    /// The console has shown them.
    pub fn read_files_with_warnings(&self, console: &Console) -> Result<(Data, Vec<Warning>)> {
        check_standard_input(&self.files)?;
        let mut data = Data::with_options(self.read_options(console)?).read_files(&self.files)?;
        let warnings = data.take_warnings();
        console.warn_of_all(&warnings);
        Ok((data, warnings))
    }

    /// A query or an update, from the command line or a file, and what to call it in an error.
    pub fn text(
        &self,
        given: Option<&str>,
        file: Option<&Path>,
        what: &str,
        console: &Console,
    ) -> Result<(String, String)> {
        match file {
            Some(path) if path == Path::new("-") && self.files.iter().any(|file| file == path) => {
                bail!("standard input cannot hold both {what} and the data")
            }
            Some(path) => Ok((typica::read_text(path, &self.read_options(console)?)?, path.display().to_string())),
            None => Ok((given.unwrap_or_default().to_owned(), what.to_owned())),
        }
    }

    pub fn store_path(&self, command: &str) -> Result<&Path> {
        self.store.as_deref().with_context(|| format!("`{command}` needs `--store DIR`"))
    }

    /// The store's path, if that is the input rather than files.
    pub fn input_store(&self) -> Result<Option<&Path>> {
        if self.store.is_some() && !self.files.is_empty() {
            return Err(anyhow!("give files or --store, not both").context(Hint("`typica load` adds files to a store")));
        }
        Ok(self.store.as_deref())
    }

    pub fn open(&self, path: &Path, access: Access, console: &Console) -> Result<MaterializedStore> {
        console.stage("opening the store");
        self.configure(&MaterializedStore::open(path, access.with_progress(console.observer()))?)
    }

    /// Puts the flags over the options that a store remembers.
    pub fn configure(&self, store: &MaterializedStore) -> Result<MaterializedStore> {
        let store = store.with_materializer(self.materializer_over(store.materializer()));
        Ok(self.base.iter().try_fold(store, |store, base| store.with_base(base))?)
    }

    /// A result as `--view` and `--context` see it.
    pub fn seen(&self, result: Materialization) -> Result<Materialization> {
        let view = result.with_view(self.view());
        // The process ends with the command, and freeing a large result piece by piece only delays that.
        std::mem::forget(result);
        Ok(self.context.iter().try_fold(view, |view, context| view.with_context(context))?)
    }
}

pub fn check_standard_input(files: &[PathBuf]) -> Result<()> {
    ensure!(files.iter().filter(|&path| path == Path::new("-")).count() < 2, "standard input can be read only once");
    Ok(())
}
