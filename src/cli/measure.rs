use super::{Console, Run, Source, choice};
use crate::error::Result;
use crate::measure::semirings::{Boolean, Extreme, Natural, PowerSet};
use crate::options::choice;
use crate::present::exact_number;
use serde_json::{Value as Json, json};

choice! {
    enum SemiringName {
        Natural = "natural",
        Boolean = "boolean",
        MaxPlus = "max-plus",
        Tropical = "tropical",
        PowerSet = "power-set",
    }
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
    #[arg(long, default_value = "natural", value_parser = choice::<SemiringName>())]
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
        let result = if self.justified { self.source.justified(console)? } else { self.source.materialize(console)? };
        let (formula, context, justified) = (&self.formula, self.source.context(result)?, self.justified);
        let number =
            |value: f64| (value.to_string(), if value.is_finite() { json!(value) } else { json!(value.to_string()) });
        let (text, value): (String, Json) = match self.semiring {
            SemiringName::Natural => result
                .measure_in(formula, context, justified)
                .map(|Natural(sum)| (sum.to_string(), exact_number(sum)))?,
            SemiringName::Boolean => {
                result.measure_in(formula, context, justified).map(|Boolean(sum)| (sum.to_string(), sum.into()))?
            }
            SemiringName::MaxPlus => number(result.measure_in::<Extreme<true>>(formula, context, justified)?.0),
            SemiringName::Tropical => number(result.measure_in::<Extreme<false>>(formula, context, justified)?.0),
            SemiringName::PowerSet => {
                let sum: PowerSet = result.measure_in(formula, context, justified)?;
                (sum.to_string(), sum.0.map_or(json!("all"), |words| words.into_iter().collect()))
            }
        };
        if self.json { console.print_json(&json!({ "value": value })) } else { console.print(&format!("{text}\n")) }
            .map(|()| true)
    }
}
