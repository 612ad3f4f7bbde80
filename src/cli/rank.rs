use super::{Console, Input, Run, Source};
use anyhow::Result;
use typica::Materialization;

/// Show the defaults by rank, and the conflict that makes each exception
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica rank birds.ttl
  typica rank birds.ttl --json")]
pub struct Rank {
    /// Write JSON, with every exceptional term
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Rank {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let ranks = Input::open(&self.source, console)?.for_findings(Materialization::require_model)?.rank_table()?;
        console.print(if self.json { ranks.to_json() } else { ranks.to_string() })?;
        Ok(true)
    }
}
