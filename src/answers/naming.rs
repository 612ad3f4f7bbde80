//! Answers in words.

use super::{Claim, Phrase};
use crate::graph::Names;

impl Names<'_> {
    pub fn phrase(&self, phrase: &Phrase) -> String {
        phrase.render(|id| self.term(id))
    }

    pub fn claim(&self, claim: &Claim) -> String {
        match claim {
            Claim::Triple(triple) => self.triple(*triple),
            Claim::Text(text) => self.phrase(text),
        }
    }
}
