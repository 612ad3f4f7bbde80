use super::{Console, Run, Source};
use crate::error::Result;
use crate::graph::Names;
use crate::present::proof;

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
        let result = self.source.about(std::slice::from_ref(&self.goal), console)?;
        let goal = &self.source.goals(std::slice::from_ref(&self.goal), result, console)?[0];
        let explanation = result.reasoner.explain(result.facts(), goal, self.source.view)?;
        let names = Names::with_goal(&result.dataset, goal);
        match self.json {
            true => console.print_json(&proof::explanation_json(&explanation, &names))?,
            false => console.print(&proof::explanation_text(&explanation, &names))?,
        }
        Ok(explanation.holds)
    }
}
