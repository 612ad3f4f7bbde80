//! The flags that choose how to reason, and the values that flags take.

use super::choice;
use crate::input::Format;
use crate::options::{Closure, Disjointness, Logic, Options, Paths, Preference};
use encoding_rs::Encoding;
use std::time::Duration;

/// One that is left out has the value that the store remembers, or else its default.
#[derive(clap::Args)]
pub struct Reasoning {
    /// The logic; `auto` takes the one whose marker is in the input [default: auto]
    #[arg(long, help_heading = "Reasoning", value_parser = choice::<Logic>())]
    logic: Option<Logic>,
    /// Under `inheritance` an exception keeps the defaults that are not part of its conflict [default: rational]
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
    /// Make an axiom outside the logic an error, rather than a warning. A store does not remember this
    #[arg(long, help_heading = "Reasoning")]
    complete: bool,
    /// The most triples that may be derived [default: 200000000; none for `stream`]
    #[arg(long, help_heading = "Limits", value_name = "N")]
    max_derived: Option<u64>,
    /// Under `contexts`, the most justified solutions of one conflict among linked defaults [default: 20000]
    #[arg(long, help_heading = "Limits", value_name = "N")]
    max_models: Option<usize>,
}

impl Reasoning {
    pub fn over(&self, base: Options) -> Options {
        Options {
            logic: self.logic.unwrap_or(base.logic),
            closure: self.closure.unwrap_or(base.closure),
            paths: self.paths.unwrap_or(base.paths),
            disjointness: self.disjointness.unwrap_or(base.disjointness),
            slack: self.slack.unwrap_or(base.slack),
            preference: self.preference.unwrap_or(base.preference),
            complete: self.complete,
            max_derived: self.max_derived.unwrap_or(base.max_derived),
            max_models: self.max_models.unwrap_or(base.max_models),
            ..base
        }
    }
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

pub fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let found =
        find(label).or_else(|| find(&label.replace(['-', '_'], ""))).or_else(|| find(&label.replace("cp", "windows-")));
    found.ok_or("not a known encoding; try windows-1252, latin1, shift_jis, gbk or utf-16le")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds < 1e9);
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number of seconds above 0")
}

pub fn absolute_iri(text: &str) -> Result<String, oxiri::IriParseError> {
    Ok(oxiri::Iri::parse(text.to_owned())?.into_inner())
}
