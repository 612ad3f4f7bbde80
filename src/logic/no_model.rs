//! The result of a logic whose strict knowledge contradicts itself. Only `check` can use it.

use super::{Answering, Counts, Derived, Facts, Outcome, Reasoner};
use crate::answers::{
    Claim, Explanation, Finding, FindingKind, Ignored, Phrase, Picture, RankTable, ReportEntry, Step, phrase,
};
use crate::error::{Error, Result};
use crate::graph::{Goal, Id, Triple};
use crate::options::View;

pub struct NoModel {
    pub title: Phrase,
    /// A minimal contradictory set: each axiom with an asserted triple that tells its file.
    pub axioms: Vec<(Claim, Triple)>,
}

impl NoModel {
    pub fn outcome(self, ignored: Ignored) -> Outcome {
        Outcome { derived: Derived::default(), ignored, warnings: Vec::new(), reasoner: Reasoner::NoModel(self) }
    }
}

fn refuse<T>() -> Result<T> {
    Err(Error::no_model("the input has no model"))
}

impl Answering for NoModel {
    fn has_model(&self) -> bool {
        false
    }

    fn ask(&self, _: Facts<'_>, _: &Goal, _: View) -> Result<bool> {
        refuse()
    }

    fn explain(&self, _: Facts<'_>, _: &Goal, _: View) -> Result<Explanation> {
        refuse()
    }

    fn check(&self, _: Facts<'_>) -> Result<Vec<Finding>> {
        let axioms = self
            .axioms
            .iter()
            .map(|(claim, evidence)| Step::stated(claim.clone(), "asserted", phrase!("asserted"), *evidence).leaf());
        Ok(vec![Finding {
            kind: FindingKind::NoModel,
            is_problem: true,
            title: self.title.clone(),
            members: Vec::new(),
            proof: axioms.collect(),
        }])
    }

    fn rank_table(&self, _: Facts<'_>) -> Result<RankTable> {
        refuse()
    }

    fn picture(&self, _: Facts<'_>, _: Option<Id>) -> Result<Picture> {
        refuse()
    }

    fn report(&self) -> Vec<ReportEntry> {
        Vec::new()
    }

    fn counts(&self) -> Counts {
        Counts { defaults: 0, problems: 1 }
    }
}
