//! A store's quads as ids in memory. Oxigraph hands out only whole terms, and fetches each from the disk again for every
//! quad that has it; so this is what makes a running server quick.
//!
//! A mirror never changes, and so is a snapshot. The next one shares its large layer, and has its own small one.

mod dataset;
mod draft;
mod layer;

pub use dataset::evaluate;
pub use draft::Draft;

use crate::graph::{Id, Set};
use layer::{Layer, Quad};
use std::sync::Arc;

/// The default graph's name is the empty text.
const DEFAULT_GRAPH: Id = 0;

#[derive(Clone)]
pub struct Mirror {
    base: Arc<Layer>,
    /// What the base lacks. Its ids follow the base's.
    added: Arc<Layer>,
    /// What the base has and the store has no longer.
    removed: Arc<Set<Quad>>,
    /// The named graphs in order, the empty ones too.
    graphs: Arc<Vec<Id>>,
}

impl Default for Mirror {
    fn default() -> Self {
        let mut base = Layer::default();
        base.terms.intern("");
        Self { base: Arc::new(base), added: Arc::default(), removed: Arc::default(), graphs: Arc::default() }
    }
}

impl Mirror {
    fn find(&self, text: &str) -> Option<Id> {
        self.base.terms.find(text).or_else(|| Some(self.base.terms.len() + self.added.terms.find(text)?))
    }

    #[inline]
    fn text(&self, id: Id) -> &str {
        id.checked_sub(self.base.terms.len()).map_or_else(|| self.base.terms.text(id), |own| self.added.terms.text(own))
    }

    /// As N-Triples. Some may be in no quad any longer.
    pub fn terms(&self) -> impl Iterator<Item = &str> {
        self.base.terms.iter().chain(self.added.terms.iter()).map(|(_, text)| text)
    }
}
