use super::{Console, Input, Run, Source};
use anyhow::Result;
use typica::Question;

/// Say whether goals follow: `true` or `false`, a line for each
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica ask birds.ttl --goal ':tweety a :Flier' --goal ':Penguin ty:sc_t :Flier'
  typica ask birds.ttl --goal '[] a :Bird, :Flightless'    is there such a thing?
  typica ask birds.ttl --goal ':tweety a :Flier' --view strict

The exit status is 0 if every goal follows, and 1 if one does not.")]
pub struct Ask {
    /// Turtle with the input's prefixes; a blank node means "something"
    #[arg(long, value_name = "TURTLE", required = true)]
    goal: Vec<String>,
    #[command(flatten)]
    source: Source,
}

impl Run for Ask {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let goals: Vec<&str> = self.goal.iter().map(String::as_str).collect();
        let questions = Input::open(&self.source, console)?.questions(&goals)?;
        let answers = questions.iter().map(Question::holds).collect::<Result<Vec<bool>, _>>()?;
        console.print(answers.iter().map(|answer| format!("{answer}\n")).collect::<String>())?;
        Ok(!answers.contains(&false))
    }
}
