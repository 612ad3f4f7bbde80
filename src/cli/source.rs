//! The arguments that every command takes: what to read, and how to reason over it.

use super::choice;
use super::console::Console;
use crate::error::{Error, Result};
use crate::graph::{BlankNodes, Dataset, DatasetBuilder, Goal, Id};
use crate::input::{self, Format, Limits, Settings};
use crate::logic::contexts::Contexts;
use crate::options::{
    Closure, DEFAULT_MAX_DERIVED, DEFAULT_MAX_MODELS, Disjointness, Logic, Options, Paths, Preference, View,
};
use crate::{Materialization, Materializer};
use clap::Args;
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Args)]
pub struct Source {
    /// RDF files, plain or compressed; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// The logic; `auto` takes the one whose marker is in the input
    #[arg(long, help_heading = "Reasoning", default_value = "auto", value_parser = choice::<Logic>())]
    logic: Logic,
    /// Under `inheritance` an exception keeps the defaults that are not part of its conflict
    #[arg(long, help_heading = "Reasoning", default_value = "rational", value_parser = choice::<Closure>())]
    closure: Closure,
    /// Which defaults `--closure inheritance` weighs [default: focused]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Paths>())]
    paths: Option<Paths>,
    /// How much of the closed disjointness relation is written
    #[arg(long, help_heading = "Reasoning", default_value = "auto", value_parser = choice::<Disjointness>())]
    disjointness: Disjointness,
    /// Under `weighted`, also admit the default spaces within this weight of the best
    #[arg(long, help_heading = "Reasoning", value_name = "N", default_value_t = 0)]
    slack: u64,
    /// Under `contexts`, how models are compared; `auto` is `transitive` for eval-disconnected input
    #[arg(long, help_heading = "Reasoning", default_value = "auto", value_parser = choice::<Preference>())]
    preference: Preference,
    /// Under `contexts`, the context that a goal, a query's default graph or a single-graph format is about
    #[arg(long, help_heading = "Reasoning", value_name = "IRI")]
    context: Option<String>,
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

    /// The most triples that may be derived
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = DEFAULT_MAX_DERIVED)]
    max_derived: u64,
    /// Under `contexts`, the most justified solutions of one conflict among linked defaults
    #[arg(long, help_heading = "Limits", value_name = "N", default_value_t = DEFAULT_MAX_MODELS)]
    max_models: usize,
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

pub fn format(word: &str) -> Result<Format, &'static str> {
    Format::from_word(word).ok_or("the formats are trig, nq, ttl, nt, rdf and jsonld")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let found =
        find(label).or_else(|| find(&label.replace(['-', '_'], ""))).or_else(|| find(&label.replace("cp", "windows-")));
    found.ok_or("not a known encoding; try windows-1252, latin1, shift_jis, gbk or utf-16le")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds < 1e9);
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number of seconds above 0")
}

fn absolute_iri(text: &str) -> Result<String, oxiri::IriParseError> {
    Ok(oxiri::Iri::parse(text.to_owned())?.into_inner())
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

    pub fn read(&self, console: &Console) -> Result<Dataset> {
        if self.files.iter().filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(Error::input("standard input can be read only once"));
        }
        let mut dataset = DatasetBuilder::new(BlankNodes::PerFile);
        for path in &self.files {
            console.stage(&format!("reading {}", path.display()));
            let skipped =
                input::read_file(path, &self.settings(), &mut dataset, &|triples| console.count_triples(triples))?;
            skipped.iter().for_each(|warning| console.warn(warning));
        }
        Ok(dataset.finish())
    }

    pub fn options(&self) -> Options {
        let Self {
            logic, closure, disjointness, slack, preference, max_models, max_derived, max_nesting, timeout, ..
        } = *self;
        Options {
            logic,
            closure,
            paths: self.paths.unwrap_or_default(),
            disjointness,
            slack,
            preference,
            max_models,
            max_derived,
            max_nesting,
            timeout,
        }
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
        if self.paths.is_some() && self.closure != Closure::Inheritance {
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

    /// A term of the data that a flag names.
    pub fn term(&self, flag: &str, text: &str, result: &Materialization) -> Result<Id> {
        let text = as_turtle_term(text, &result.dataset);
        let goal = result.goal(&format!("{text} a {text}"), self.base().as_deref(), None);
        let goal = goal
            .map_err(|_| Error::input(format!("{flag} takes an IRI or a name with a declared prefix, not `{text}`")))?;
        let term = goal.triples[0][0];
        goal.new_term(term).map_or(Ok(term), |unknown| Err(Error::input(not_in_data(unknown, &result.dataset))))
    }

    pub fn context(&self, result: &Materialization) -> Result<Option<Id>> {
        let Some(text) = &self.context else { return Ok(None) };
        result.in_logic::<Contexts>("--context", "contexts")?;
        let term = self.term("--context", text, result)?;
        if result.is_context(term) { Ok(Some(term)) } else { Err(Error::input(format!("{text} is not a context"))) }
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
            console.warn(&not_in_data(unknown, &result.dataset));
        }
        Ok(goals)
    }
}

/// Says that an IRI is not in the data, and names the nearest that is.
fn not_in_data(iri: &str, dataset: &Dataset) -> String {
    let local =
        |text: &str| text.trim_end_matches('>').rsplit(['#', '/', ':']).next().unwrap_or_default().to_lowercase();
    let wanted = local(iri);
    let candidates =
        dataset.terms.iter().filter(|(_, text)| crate::graph::term::iri(text).is_some()).filter_map(|(_, text)| {
            let name = local(text);
            let distance = (name.len().abs_diff(wanted.len()) <= 2 && name.len() < 100)
                .then(|| strsim::osa_distance(&name, &wanted))?;
            (distance <= (wanted.len() / 3).min(2)).then_some((distance, text))
        });
    let advice = candidates.min().map(|(_, text)| format!("; did you mean {}?", dataset.prefixes.short(text)));
    format!("{} is not in the data{}", dataset.prefixes.short(iri), advice.unwrap_or_default())
}

/// Takes an IRI with no brackets, and a name with no colon, as people type them.
fn as_turtle_term(text: &str, dataset: &Dataset) -> String {
    match text.split_once(':') {
        _ if text.starts_with('<') => text.to_owned(),
        None => format!(":{text}"),
        Some((prefix, rest)) if !rest.starts_with("//") && dataset.prefixes.iter().any(|(name, _)| name == prefix) => {
            text.to_owned()
        }
        Some(_) => format!("<{text}>"),
    }
}
