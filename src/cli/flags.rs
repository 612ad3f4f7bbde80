//! The flags that choose how to reason, and the values that flags take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::time::Duration;
use typica::{Choice, Closure, Disjointness, Format, Logic, Materializer, Paths, Preference, ReadOptions};

/// One that is left out has the value that the store remembers, or else its default.
#[derive(clap::Args)]
pub struct Reasoning {
    /// The logic; `auto` takes the one that the input names, or whose marker it has [default: auto]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Logic>())]
    logic: Option<Logic>,
    /// Under `rational` an exception loses all defaults of lower rank, and under the others only those in its conflict; `inheritance` is for `rdfs` and `relevant` for `alc` and `dl` [default: rational; for `rl`, lexicographic]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Closure>())]
    closure: Option<Closure>,
    /// Which defaults `--closure inheritance` weighs [default: focused]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Paths>())]
    pub paths: Option<Paths>,
    /// How much of the closed disjointness relation is written [default: auto]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Disjointness>())]
    disjointness: Option<Disjointness>,
    /// Under `weighted`, also admit the default spaces within this weight of the best [default: 0]
    #[arg(long, help_heading = "Reasoning", value_name = "N")]
    slack: Option<u64>,
    /// Under `contexts`, how models are compared; `auto` is `transitive` for eval-disconnected input [default: auto]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Preference>())]
    preference: Option<Preference>,
    /// Under `el`, also write each restriction of the input that a class is below; `--restrictions=false` makes a store stop
    #[arg(long, help_heading = "Reasoning", value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    restrictions: Option<bool>,
    /// Make an axiom outside the logic an error, rather than a warning. A store does not remember this
    #[arg(long, help_heading = "Reasoning")]
    pub complete: bool,
    /// The most triples that may be derived [default: 200000000; none for `stream`]
    #[arg(long, help_heading = "Limits", value_name = "N")]
    pub max_derived: Option<u64>,
    /// Under `contexts`, the most justified solutions of one conflict among linked defaults [default: 20000]
    #[arg(long, help_heading = "Limits", value_name = "N")]
    max_models: Option<usize>,
}

impl Reasoning {
    pub fn over(&self, base: Materializer) -> Materializer {
        let base = self.logic.into_iter().fold(base, Materializer::with_logic);
        let base = self.closure.into_iter().fold(base, Materializer::with_closure);
        let base = self.paths.into_iter().fold(base, Materializer::with_paths);
        let base = self.disjointness.into_iter().fold(base, Materializer::with_disjointness);
        let base = self.slack.into_iter().fold(base, Materializer::with_slack);
        let base = self.preference.into_iter().fold(base, Materializer::with_preference);
        let base = self.restrictions.into_iter().fold(base, Materializer::with_restrictions);
        let base = self.max_derived.into_iter().fold(base, Materializer::with_max_derived);
        self.max_models.into_iter().fold(base, Materializer::with_max_models).with_complete(self.complete)
    }
}

/// Parses a setting by its names.
pub fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.name()))
        .try_map(|name| T::from_name(&name).ok_or("unknown value"))
}

/// In bytes. A bare number is in megabytes.
pub fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let shift = match &text[number.len()..] {
        "b" => 0,
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        _ => return Err("the units are B, K, M and G"),
    };
    let bytes = number.trim().parse().map(|number: f64| number * f64::from(1 << shift));
    bytes.ok().filter(|&bytes| bytes >= 1.0).map(|bytes| bytes as usize).ok_or("it must be a size such as 512M or 4G")
}

pub fn format(word: &str) -> Result<Format, &'static str> {
    Format::from_word(word).ok_or("the formats are trig, nq, ttl, nt, rdf and jsonld")
}

pub fn input_format(word: &str) -> Result<String, typica::Error> {
    ReadOptions::new().with_format_named(word).map(|_| word.to_owned())
}

pub fn language(tag: &str) -> Result<String, typica::Error> {
    Materializer::new().with_language(tag).map(|_| tag.to_owned())
}

pub fn encoding(label: &str) -> Result<String, typica::Error> {
    ReadOptions::new().with_encoding(label).map(|_| label.to_owned())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds < 1e9);
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number of seconds above 0")
}

pub fn absolute_iri(text: &str) -> Result<String, typica::Error> {
    ReadOptions::new().with_base(text).map(|_| text.to_owned())
}
