use super::flags::choice;
use super::{Console, Input, Run, Source};
use anyhow::Result;
use typica::SpacesAlgorithm;

/// Show the best sets of weighted defaults, and which defaults are active, cancelled or tied
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica spaces readings.ttl
  typica spaces readings.ttl --slack 2 --limit 20 --json")]
pub struct Spaces {
    /// All three give the same answers; only `auto` is meant for large groups of linked individuals
    #[arg(long, default_value = "auto", value_parser = choice::<SpacesAlgorithm>())]
    algorithm: SpacesAlgorithm,
    /// The most spaces to list. All are counted
    #[arg(long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Spaces {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let spaces = Input::open(&self.source, console)?.materialize()?.spaces(self.algorithm, self.limit)?;
        console.print(if self.json { spaces.to_json() } else { spaces.to_string() })?;
        Ok(true)
    }
}
