use super::{Console, Input, Run, Source};
use anyhow::Result;

/// Count the preferred models of contexts, and show their exceptions
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica models company.trig
  typica models company.trig --justified --limit 20
  typica models company.trig --one > model.trig

The exit status is 1 if no model is preferred.")]
pub struct Models {
    /// Show all justified models, preferred or not
    #[arg(long)]
    justified: bool,
    /// The most models to list. All are counted
    #[arg(long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// Write one preferred model as TriG, with a graph for each context
    #[arg(long, conflicts_with_all = ["justified", "json"])]
    one: bool,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Models {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let input = Input::open(&self.source, console)?;
        if self.one {
            let result = input.materialize()?;
            return console.destination(None)?.write(|out| result.write_model(out)).map(|()| true);
        }
        let result = input.justified()?;
        let models = if self.justified { result.justified_models(self.limit) } else { result.models(self.limit) }?;
        console.print(if self.json { models.to_json() } else { models.to_string() })?;
        Ok(self.justified || models.preferred() != Some(0))
    }
}
