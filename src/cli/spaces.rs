use super::{Console, Run, Source, choice};
use crate::error::Result;
use crate::graph::Names;
use crate::logic::weighted::Weighted;
use crate::logic::weighted::spaces::Algorithm;
use crate::present::spaces;

/// Show the best sets of weighted defaults, and which defaults are active, cancelled or tied
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica spaces readings.ttl
  typica spaces readings.ttl --slack 2 --limit 20 --json")]
pub struct Spaces {
    /// All three give the same answers; only `auto` is meant for large groups of linked individuals
    #[arg(long, default_value = "auto", value_parser = choice::<Algorithm>())]
    algorithm: Algorithm,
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
        let result = self.source.materialize(console)?;
        let found = result.in_logic::<Weighted>("spaces", "weighted")?.spaces(
            self.algorithm,
            self.limit,
            result.facts().deadline,
        )?;
        let names = Names::new(&result.dataset);
        match self.json {
            true => console.print_json(&spaces::json(&found, &names))?,
            false => console.print(&spaces::text(&found, result.options.slack, &names))?,
        }
        Ok(true)
    }
}
