use super::flags::choice;
use super::{Console, Input, Run, Source};
use anyhow::Result;
use typica::StandardSemiring;

/// Sum a weighted formula over the models of contexts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica measure company.trig --formula '1'                                   the number of models
  typica measure company.trig --formula ':local2020 { :guard a :Night }'      those in which it holds
  typica measure company.trig --context :local2020 --semiring max-plus \\
      --formula '{ :guard a :Night } * 30 + !{ :guard a :Night } * 20'        the dearest case

A formula joins constants and goals with +, * and round brackets. `!` negates a goal.")]
pub struct Measure {
    /// The weighted formula
    #[arg(long, allow_hyphen_values = true)]
    formula: String,
    /// Its constants are, in turn: whole numbers; true and false; numbers; numbers; sets as `[a, b]`
    #[arg(long, default_value = "natural", value_parser = choice::<StandardSemiring>())]
    semiring: StandardSemiring,
    /// Sum over all justified models, preferred or not
    #[arg(long)]
    justified: bool,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Measure {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let input = Input::open(&self.source, console)?;
        let sum = match self.justified {
            true => input.justified()?.measure_justified_in(self.semiring, &self.formula),
            false => input.materialize()?.measure_in(self.semiring, &self.formula),
        }?;
        console.print(if self.json { sum.to_json() } else { sum.to_string() })?;
        Ok(true)
    }
}
