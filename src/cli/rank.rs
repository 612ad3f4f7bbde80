use super::{Console, Run, Source};
use crate::error::Result;
use crate::graph::Names;
use crate::present::rank;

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
        let result = self.source.materialize(console)?;
        let ranking = result.reasoner.rank_table(result.facts())?;
        let names = Names::new(&result.dataset);
        match self.json {
            true => console.print_json(&rank::json(&ranking, &names))?,
            false => console.print(&rank::text(&ranking, &names))?,
        }
        Ok(true)
    }
}
