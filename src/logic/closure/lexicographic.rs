//! Lehmann's closure, from "Another perspective on default reasoning": the sets with the most defaults of the highest
//! rank, then of the next, and so on.
//!
//! Conflicts are collected until a best way to break the known ones has no other.

use super::best_sets::BestSets;
use super::{Ranked, Selection, Subject};
use crate::graph::{Set, sorted};

impl Selection {
    pub fn lexicographic<S: Subject>(subject: &mut S, ranked: Ranked<'_>) -> Result<Self, S::Stop> {
        let mut selection = Self::default();
        loop {
            let (known, mut off) = (selection.conflicts.len(), Set::from_iter(selection.left_out.iter().copied()));
            while let Some(conflict) = subject.support(&|default| !off.contains(&default), None)? {
                ranked.deadline.check()?;
                let Some(&lowest) = conflict.iter().min_by_key(|&&default| ranked.of(default)) else { break };
                off.insert(lowest);
                selection.conflicts.push(conflict);
            }
            if selection.conflicts.len() == known {
                return Ok(selection);
            }
            (selection.left_out, selection.has_ties) = match only_way(&selection.conflicts, ranked) {
                Some(left_out) => (left_out, false),
                None => (BestSets::of(&selection.conflicts, ranked)?.any(&[], ranked)?.unwrap_or_default(), true),
            };
            if selection.left_out == sorted(off) {
                return Ok(selection);
            }
        }
    }
}

/// Most conflicts have one default of lowest rank. Taken from the highest of those down, each must give way unless one
/// that did is in its conflict too. `None` if there is a choice.
fn only_way(conflicts: &[Vec<u32>], ranked: Ranked<'_>) -> Option<Vec<u32>> {
    let by_lowest = conflicts.iter().filter_map(|conflict| {
        let lowest = conflict.iter().map(|&default| ranked.of(default)).min()?;
        let candidates: Vec<u32> = conflict.iter().copied().filter(|&default| ranked.of(default) == lowest).collect();
        Some((std::cmp::Reverse(lowest), candidates.len(), candidates[0], conflict))
    });
    let mut left_out = Set::default();
    for (_, candidates, first, conflict) in sorted(by_lowest) {
        if !conflict.iter().any(|default| left_out.contains(default)) {
            left_out.insert((candidates == 1).then_some(first)?);
        }
    }
    Some(sorted(left_out))
}
