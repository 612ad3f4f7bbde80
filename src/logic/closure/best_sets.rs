//! The cheapest ways to leave out a default of each known conflict.

use super::{Ranked, Subject, without};
use crate::error::Result;
use crate::graph::sorted;
use crate::solver::optimum::{Wish, keep_best_by_level};
use crate::solver::sat::{Lit, Sat};

pub struct BestSets {
    sat: Sat,
    /// In order: the defaults that may give way. Every best set has all others.
    pub contested: Vec<u32>,
    is_left_out: Vec<Lit>,
}

impl BestSets {
    pub fn of(conflicts: &[Vec<u32>], ranked: Ranked<'_>) -> Result<Self> {
        let contested = sorted(conflicts.iter().flatten().copied().filter(|&default| ranked.of(default) < ranked.rank));
        let mut sat = Sat::default();
        let is_left_out = contested.iter().map(|_| sat.fresh()).collect();
        let mut sets = Self { sat, contested, is_left_out };
        for conflict in conflicts {
            let clause = sets.literals(conflict);
            sets.sat.add(clause);
        }
        let mut wishes: Vec<_> =
            sets.contested.iter().zip(&sets.is_left_out).map(|(&it, &out)| (ranked.of(it), !out)).collect();
        wishes.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
        let level = |of_rank: &[(_, Lit)]| of_rank.iter().map(|&(_, literal)| Wish { literal, weight: 1 }).collect();
        keep_best_by_level(&mut sets.sat, wishes.chunk_by(|a, b| a.0 == b.0).map(level), ranked.deadline)?;
        Ok(sets)
    }

    fn literals(&self, defaults: &[u32]) -> Vec<Lit> {
        defaults
            .iter()
            .filter_map(|default| Some(self.is_left_out[self.contested.binary_search(default).ok()?]))
            .collect()
    }

    /// What one of them leaves out.
    pub fn any(&mut self, assumptions: &[Lit], ranked: Ranked<'_>) -> Result<Option<Vec<u32>>> {
        let has_one = self.sat.solve(assumptions, ranked.deadline)?;
        let left_out = self.contested.iter().zip(&self.is_left_out).filter(|&(_, &literal)| self.sat.is_true(literal));
        Ok(has_one.then(|| left_out.map(|(&default, _)| default).collect()))
    }

    /// One that has no conflict, known or not, lacks the conclusion if one is given, and keeps the default if one is.
    pub fn find<S: Subject>(
        &mut self,
        subject: &mut S,
        conclusion: Option<S::Conclusion>,
        kept: Option<u32>,
        ranked: Ranked<'_>,
    ) -> Result<Option<Vec<u32>>, S::Stop> {
        let this_search = self.sat.fresh();
        let assumptions: Vec<Lit> =
            self.literals(kept.as_slice()).into_iter().map(|out| !out).chain([this_search]).collect();
        while let Some(left_out) = self.any(&assumptions, ranked)? {
            let Some(support) = subject.support(&without(&left_out), conclusion)? else { return Ok(Some(left_out)) };
            let clause = self.literals(&support);
            self.sat.add(clause.into_iter().chain([!this_search]));
        }
        Ok(None)
    }
}
