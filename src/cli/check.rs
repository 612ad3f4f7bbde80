use super::{Console, Run, Source};
use crate::error::Result;
use crate::graph::Names;
use crate::present::check;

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
    #[arg(long, value_name = "N", default_value_t = 25)]
    limit: usize,
    #[command(flatten)]
    source: Source,
}

impl Run for Check {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let result = self.source.reason_then(self.source.read(console)?, console, Ok)?;
        let findings = result.findings()?;
        let names = Names::new(&result.dataset);
        match self.json {
            true => console.print_json(&check::json(&findings, result.unread_axioms(), &names))?,
            false => console.print(&check::text(&findings, result.unread_axioms(), &names, self.limit))?,
        }
        Ok(!findings.iter().any(|finding| finding.is_problem))
    }
}
