use super::{Console, Input, Run, Source};
use anyhow::Result;
use typica::Findings;

/// List what is empty, what clashes and which defaults tie, each with a proof
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica check ontology.ttl data.ttl
  typica check ontology.ttl data.ttl --json

The exit status is 1 if anything is empty or clashes. A tie alone is only a note.")]
pub struct Check {
    /// Write JSON, with every cause and every member
    #[arg(long)]
    json: bool,
    /// The most causes to show as text
    #[arg(long, value_name = "N", default_value_t = Findings::SHOWN)]
    limit: usize,
    #[command(flatten)]
    source: Source,
}

impl Run for Check {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let findings = Input::open(&self.source, console)?.for_findings(|_| Ok(()))?.check()?;
        console.print(if self.json { findings.to_json() } else { findings.to_text(self.limit) })?;
        Ok(findings.is_ok())
    }
}
