//! What only one logic offers.

use super::Materialization;
use crate::error::{Error, Result};
use crate::graph::TripleSet;
use crate::input::Format;
use crate::logic::weighted::spaces::SpacesAlgorithm;
use crate::present::models::Models;
use crate::present::spaces::DefaultSpaces;
use crate::reasoned::write::write_graphs;
use std::io::Write;
use std::sync::Arc;

impl Materialization {
    /// Under `weighted`, counts the best sets of defaults and lists up to `limit`, like `typica spaces`.
    pub fn spaces(&self, algorithm: SpacesAlgorithm, limit: usize) -> Result<DefaultSpaces, Error> {
        let (reasoned, weighted) = (self.reasoned(), self.reasoned().weighted("spaces")?);
        let spaces =
            self.answer(weighted.counting_levels(), |facts| weighted.spaces(algorithm, limit, facts.deadline))?;
        Ok(DefaultSpaces { spaces, slack: reasoned.options.slack, dataset: Arc::clone(&reasoned.dataset) })
    }

    /// Under `contexts`, counts the models and lists up to `limit` preferred ones, like `typica models`.
    pub fn models(&self, limit: usize) -> Result<Models, Error> {
        self.list_models(false, limit)
    }

    /// Like [`models`](Self::models), but lists justified ones, preferred or not.
    pub fn justified_models(&self, limit: usize) -> Result<Models, Error> {
        self.list_models(true, limit)
    }

    fn list_models(&self, is_justified: bool, limit: usize) -> Result<Models> {
        let contexts = self.reasoned().contexts("models")?;
        let listing = self.answer(0, |facts| contexts.listing(is_justified, limit, facts.deadline))?;
        Ok(Models { listing, is_justified, dataset: Arc::clone(&self.reasoned().dataset) })
    }

    /// Under `contexts`, writes one preferred model as TriG, with a graph for each context.
    pub fn write_model(&self, mut out: impl Write) -> Result<(), Error> {
        self.require_model()?;
        let (reasoned, contexts) = (self.reasoned(), self.reasoned().contexts("models")?);
        let model = self.answer(0, |facts| contexts.one_model(facts.deadline))?.into_iter();
        let graphs =
            model.map(|(name, triples)| (Some(reasoned.dataset.terms.text(name).to_owned()), TripleSet::new(triples)));
        write_graphs(reasoned, Format::TriG, graphs, false, &mut out)
    }
}
