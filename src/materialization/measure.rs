//! Sums over the models of contexts.

use super::{Materialization, formula};
use crate::error::{Error, Result};
use crate::present::json::{as_json, exact_number};
use crate::semiring::standard::{Boolean, Extreme, Natural, PowerSet};
use crate::semiring::{Semiring, StandardSemiring};
use serde_json::{Value as Json, json};
use std::fmt;

/// A sum in a [`StandardSemiring`]. It prints as `typica measure` does.
#[derive(Debug, Clone)]
pub struct Measurement {
    text: String,
    value: Json,
}

impl Measurement {
    fn json(&self) -> Json {
        json!({ "value": self.value })
    }
}

as_json!(Measurement);

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.text)
    }
}

impl Materialization {
    /// Sums a weighted formula over the preferred models, in the logic `contexts`.
    ///
    /// A formula is built with `+`, `*` and round brackets from constants and goals. A goal is written
    /// `CONTEXT { TRIPLES }`, and is one where it holds and zero elsewhere; `!` before it turns that round.
    pub fn measure<S: Semiring>(&self, formula: &str) -> Result<S, Error> {
        self.sum(formula, false)
    }

    /// Like [`measure`](Self::measure), over all justified models.
    pub fn measure_justified<S: Semiring>(&self, formula: &str) -> Result<S, Error> {
        self.sum(formula, true)
    }

    /// Like [`measure`](Self::measure), in a semiring of the command.
    pub fn measure_in(&self, semiring: StandardSemiring, formula: &str) -> Result<Measurement, Error> {
        self.standard_sum(semiring, formula, false)
    }

    /// Like [`measure_justified`](Self::measure_justified), in a semiring of the command.
    pub fn measure_justified_in(&self, semiring: StandardSemiring, formula: &str) -> Result<Measurement, Error> {
        self.standard_sum(semiring, formula, true)
    }

    fn standard_sum(&self, semiring: StandardSemiring, formula: &str, is_justified: bool) -> Result<Measurement> {
        let real = |sum: f64| (sum.to_string(), if sum.is_finite() { json!(sum) } else { json!(sum.to_string()) });
        let (text, value) = match semiring {
            StandardSemiring::Natural => {
                let Natural(sum) = self.sum(formula, is_justified)?;
                (sum.to_string(), exact_number(sum))
            }
            StandardSemiring::Boolean => {
                let Boolean(sum) = self.sum(formula, is_justified)?;
                (sum.to_string(), json!(sum))
            }
            StandardSemiring::MaxPlus => real(self.sum::<Extreme<true>>(formula, is_justified)?.0),
            StandardSemiring::Tropical => real(self.sum::<Extreme<false>>(formula, is_justified)?.0),
            StandardSemiring::PowerSet => {
                let sum: PowerSet = self.sum(formula, is_justified)?;
                (sum.to_string(), sum.0.map_or(json!("all"), |words| words.into_iter().collect()))
            }
        };
        Ok(Measurement { text, value })
    }

    fn sum<S: Semiring>(&self, text: &str, is_justified: bool) -> Result<S> {
        if !is_justified {
            self.require_model()?;
        }
        let contexts = self.reasoned().contexts("measure")?;
        self.answer(text.matches('(').count(), |facts| {
            let formula = formula::parse(text, &|goal| self.reasoned().goal(goal, self.base.as_deref(), self.context))?;
            contexts.measure(facts, &formula, is_justified)
        })
    }
}
