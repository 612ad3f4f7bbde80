use super::{Console, Input, Run, Source};
use anyhow::Result;

/// Show why a goal follows, or why it does not
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica explain birds.ttl --goal ':tweety a :Flier'
  typica explain birds.ttl --goal ':pingu a :Flier' --json

The exit status is 0 if the goal follows, and 1 if it does not.")]
pub struct Explain {
    /// Turtle with the input's prefixes; a blank node means "something"
    #[arg(long, value_name = "TURTLE")]
    goal: String,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Explain {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let explanation = Input::open(&self.source, console)?.questions(&[&self.goal])?[0].explanation()?;
        console.print(if self.json { explanation.to_json() } else { explanation.to_string() })?;
        Ok(explanation.holds())
    }
}
