use super::semirings::{Boolean, Extreme, Natural, PowerSet};
use super::{Console, Input, Run, Source};
use anyhow::Result;
use serde_json::json;
use typica::{Materialization, Semiring};

#[derive(Clone, Copy, clap::ValueEnum)]
enum SemiringName {
    Natural,
    Boolean,
    MaxPlus,
    Tropical,
    PowerSet,
}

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
    #[arg(long, default_value = "natural")]
    semiring: SemiringName,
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
        let result = &if self.justified { input.justified() } else { input.materialize() }?;
        let as_json = |value| format!("{:#}", json!({ "value": value }));
        let real = |value: f64| {
            (value.to_string(), as_json(if value.is_finite() { json!(value) } else { json!(value.to_string()) }))
        };
        let (text, json) = match self.semiring {
            SemiringName::Natural => {
                // JSON has numbers of any size, which serde does not.
                let digits = self.sum::<Natural>(result)?.0.to_string();
                (digits.clone(), format!("{{\n  \"value\": {digits}\n}}"))
            }
            SemiringName::Boolean => self.sum(result).map(|Boolean(sum)| (sum.to_string(), as_json(json!(sum))))?,
            SemiringName::MaxPlus => real(self.sum::<Extreme<true>>(result)?.0),
            SemiringName::Tropical => real(self.sum::<Extreme<false>>(result)?.0),
            SemiringName::PowerSet => {
                let sum: PowerSet = self.sum(result)?;
                (sum.to_string(), as_json(sum.0.map_or(json!("all"), |words| words.into_iter().collect())))
            }
        };
        console.print(if self.json { json } else { text } + "\n")?;
        Ok(true)
    }
}

impl Measure {
    fn sum<S: Semiring>(&self, result: &Materialization) -> Result<S> {
        Ok(if self.justified { result.measure_justified(&self.formula) } else { result.measure(&self.formula) }?)
    }
}
