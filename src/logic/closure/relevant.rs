//! The minimal relevant closure of Casini, Meyer, Moodley and Nortjé, from "Relevant closure: a new form of defeasible
//! reasoning for description logics": all but the defaults that have the lowest rank in some minimal conflict.

use super::{Ranked, Selection, Subject, minimal, without};
use crate::graph::{Map, sorted};
use crate::solver::sat::{Lit, Sat};

impl Selection {
    /// Each minimal conflict must lie within one of the parts, which are in order.
    pub fn relevant<S: Subject>(subject: &mut S, parts: &[Vec<u32>], ranked: Ranked<'_>) -> Result<Self, S::Stop> {
        let mut selection = Self::default();
        for part in parts {
            selection.blame_within(subject, part, ranked)?;
        }
        Ok(selection)
    }

    /// Tries each largest subset that holds no known conflict, until every default that could be blamed is.
    fn blame_within<S: Subject>(&mut self, subject: &mut S, part: &[u32], ranked: Ranked<'_>) -> Result<(), S::Stop> {
        let (mut untried, mut is_off, first) = (Sat::default(), Map::<u32, Lit>::default(), self.conflicts.len());
        while part.iter().any(|&default| ranked.of(default) < ranked.rank && without(&self.left_out)(default))
            && untried.solve(&[], ranked.deadline)?
        {
            let off = is_off.iter().filter(|&(_, &literal)| untried.is_true(literal)).map(|(&default, _)| default);
            let off = fewest(sorted(off), &self.conflicts[first..]);
            let is_on = |default| part.binary_search(&default).is_ok() && without(&off)(default);
            let Some(conflict) = subject.support(&is_on, None)? else {
                untried.add(off.iter().map(|default| !is_off[default]));
                continue;
            };
            let conflict = minimal(subject, conflict)?;
            let clause: Vec<Lit> =
                conflict.iter().map(|&it| *is_off.entry(it).or_insert_with(|| untried.fresh())).collect();
            untried.add(clause);
            let lowest = conflict.iter().map(|&default| ranked.of(default)).min();
            let blamed = conflict.iter().filter(|&&default| Some(ranked.of(default)) == lowest);
            self.left_out = sorted(self.left_out.iter().chain(blamed).copied());
            self.conflicts.push(conflict);
        }
        Ok(())
    }
}

/// Switches defaults on again for as long as that completes no conflict.
fn fewest(mut off: Vec<u32>, conflicts: &[Vec<u32>]) -> Vec<u32> {
    for default in off.clone() {
        let has_another = |conflict: &Vec<u32>| conflict.iter().any(|&other| other != default && !without(&off)(other));
        if conflicts.iter().filter(|conflict| conflict.contains(&default)).all(has_another) {
            off.retain(|&other| other != default);
        }
    }
    off
}
