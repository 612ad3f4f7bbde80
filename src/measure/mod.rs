//! Weighted formulas over the models of contexts.

mod formula;
pub mod semirings;

use crate::error::{Error, Result};
use crate::graph::Id;
use crate::logic::contexts::Contexts;
use crate::semiring::Semiring;
use crate::{Materialization, stack};

impl Materialization {
    /// Sums a weighted formula over the preferred models, in the logic `contexts`.
    ///
    /// A formula is built with `+`, `*` and round brackets from constants and goals. A goal is written
    /// `CONTEXT { TRIPLES }`, and is one where it holds and zero elsewhere; `!` before it turns that round.
    pub fn measure<S: Semiring>(&self, formula: &str) -> Result<S, Error> {
        self.measure_in(formula, None, false)
    }

    /// Like [`measure`](Self::measure), over all justified models.
    pub fn measure_justified<S: Semiring>(&self, formula: &str) -> Result<S, Error> {
        self.measure_in(formula, None, true)
    }

    pub(crate) fn measure_in<S: Semiring>(&self, text: &str, context: Option<Id>, is_justified: bool) -> Result<S> {
        let contexts = self.in_logic::<Contexts>("measure", "contexts")?;
        stack::on_large_stack(self.options.max_nesting, || {
            let formula = formula::parse(text, &|goal| self.goal(goal, None, context))?;
            contexts.measure(self.facts(), &formula, is_justified)
        })
    }
}
