//! The closures under which an exception keeps some defaults of lower rank, for any logic that can say whether some
//! defaults conflict at a term.

mod best_sets;
mod lexicographic;
mod relevant;
mod why;

use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Error;
use crate::graph::sorted;
use crate::solver::Switches;
use best_sets::BestSets;

/// A class, a property, an individual or a pair, of finite rank.
pub trait Subject {
    type Conclusion: Copy + Ord;
    type Stop: From<Error>;

    /// Some of the defaults that are on, and enough to leave it empty or to give it the conclusion. `None` if all are not.
    fn support(
        &mut self,
        is_on: Switches<'_>,
        conclusion: Option<Self::Conclusion>,
    ) -> Result<Option<Vec<u32>>, Self::Stop>;

    /// In order: what it typically is, with defaults that do not leave it empty.
    fn conclusions(&mut self, is_on: Switches<'_>) -> Result<Vec<Self::Conclusion>, Self::Stop>;
}

/// What a closure weighs.
#[derive(Clone, Copy)]
pub struct Ranked<'a> {
    /// By default.
    pub ranks: &'a [Rank],
    /// The subject's. The defaults of this rank and above never give way.
    pub rank: Rank,
    pub deadline: &'a Deadline,
}

impl Ranked<'_> {
    fn of(&self, default: u32) -> Rank {
        self.ranks[default as usize]
    }
}

/// The sets of defaults that a closure keeps for one subject. Each is given by what it leaves out, in order.
#[derive(Debug, Clone, Default)]
pub struct Selection {
    /// One of the sets.
    pub left_out: Vec<u32>,
    /// Enough sets of defaults that conflict to tell which sets are the best.
    conflicts: Vec<Vec<u32>>,
    /// Whether there may be other sets.
    has_ties: bool,
}

/// All the defaults but some, which are in order.
pub fn without(left_out: &[u32]) -> impl Fn(u32) -> bool + Copy {
    move |default| left_out.binary_search(&default).is_err()
}

impl Selection {
    fn best_sets(&self, ranked: Ranked<'_>) -> Result<Option<BestSets>, Error> {
        self.has_ties.then(|| BestSets::of(&self.conflicts, ranked)).transpose()
    }

    /// In order: what the subject typically is under every set.
    pub fn conclusions<S: Subject>(&self, subject: &mut S, ranked: Ranked<'_>) -> Result<Vec<S::Conclusion>, S::Stop> {
        let mut common = subject.conclusions(&without(&self.left_out))?;
        let Some(mut sets) = self.best_sets(ranked)? else { return Ok(common) };
        let sure = subject.conclusions(&without(&sets.contested))?;
        for doubtful in common.clone().into_iter().filter(|conclusion| sure.binary_search(conclusion).is_err()) {
            if common.binary_search(&doubtful).is_ok()
                && let Some(left_out) = sets.find(subject, Some(doubtful), None, ranked)?
            {
                let others = subject.conclusions(&without(&left_out))?;
                common.retain(|conclusion| others.binary_search(conclusion).is_ok());
            }
        }
        Ok(common)
    }

    /// A set under which the conclusion does not follow.
    pub fn counterexample<S: Subject>(
        &self,
        subject: &mut S,
        conclusion: S::Conclusion,
        ranked: Ranked<'_>,
    ) -> Result<Option<Vec<u32>>, S::Stop> {
        if subject.support(&without(&self.left_out), Some(conclusion))?.is_none() {
            return Ok(Some(self.left_out.clone()));
        }
        self.best_sets(ranked)?.map_or(Ok(None), |mut sets| sets.find(subject, Some(conclusion), None, ranked))
    }
}

/// A conflict from which nothing can be left out.
fn minimal<S: Subject>(subject: &mut S, conflict: Vec<u32>) -> Result<Vec<u32>, S::Stop> {
    let (mut conflict, mut needed) = (sorted(conflict), 0);
    while let Some(&tried) = conflict.get(needed) {
        match subject.support(&|default| default != tried && conflict.binary_search(&default).is_ok(), None)? {
            Some(smaller) => conflict = sorted(smaller),
            None => needed += 1,
        }
    }
    Ok(conflict)
}
