//! The report's own two algorithms. They see atoms only through a test for consistency, and list every space.

use super::problem::Problem;
use crate::graph::sorted;
use crate::solver::{Dl, Outcome};
use std::collections::BTreeSet;

/// A space, by the positions of the atoms that it leaves out.
pub type LeftOut = Vec<usize>;

/// The best sets of left-out atoms so far.
struct Best {
    slack: u128,
    least: u128,
    found: Vec<(u128, LeftOut)>,
}

impl Best {
    fn new(slack: u64) -> Self {
        Self { slack: slack.into(), least: u128::MAX, found: Vec::new() }
    }

    fn admits(&self, penalty: u128) -> bool {
        penalty <= self.least.saturating_add(self.slack)
    }

    fn offer(&mut self, penalty: u128, left_out: LeftOut) {
        self.least = self.least.min(penalty);
        self.found.push((penalty, sorted(left_out)));
    }

    /// The admitted spaces. With slack, part of a consistent space may be admitted too.
    fn spaces(self, problem: &Problem, dl: &Dl) -> Outcome<Vec<LeftOut>> {
        let (mut waiting, mut spaces) = (self.found.clone(), BTreeSet::new());
        while let Some((penalty, left_out)) = waiting.pop() {
            dl.deadline.check()?;
            if self.admits(penalty) && spaces.insert((penalty, left_out.clone())) {
                let more = (0..problem.atoms.len())
                    .filter(|atom| !left_out.contains(atom))
                    .map(|atom| (penalty + problem.weight([atom]), atom));
                waiting.extend(
                    more.filter(|&(penalty, _)| self.admits(penalty))
                        .map(|(penalty, atom)| (penalty, sorted([&left_out[..], &[atom]].concat()))),
                );
            }
        }
        Ok(spaces.into_iter().map(|(_, left_out)| left_out).collect())
    }
}

/// Suska's HurryMax: build one space that cannot grow, then start another from each atom that it rejected.
pub fn hurrymax(problem: &mut Problem, dl: &mut Dl, slack: u64) -> Outcome<Vec<LeftOut>> {
    let mut best = Best::new(slack);
    // The atoms that a branch must hold, and those that it has forgotten.
    let mut branches: Vec<(Vec<usize>, LeftOut)> = vec![(Vec::new(), Vec::new())];
    while let Some((fixed, forgotten)) = branches.pop() {
        let mut penalty = problem.weight(forgotten.iter().copied());
        if !best.admits(penalty) || !problem.is_consistent(dl, fixed.iter().copied())? {
            continue;
        }
        let (mut space, mut rejected) = (fixed.clone(), Vec::new());
        for atom in (0..problem.atoms.len()).filter(|atom| !fixed.contains(atom) && !forgotten.contains(atom)) {
            if problem.is_consistent(dl, space.iter().copied().chain([atom]))? {
                space.push(atom);
                continue;
            }
            rejected.push(atom);
            penalty += problem.weight([atom]);
            if !best.admits(penalty) {
                break;
            }
        }
        if best.admits(penalty) {
            best.offer(penalty, [&forgotten[..], &rejected].concat());
        }
        let alternatives = rejected
            .iter()
            .enumerate()
            .map(|(position, &atom)| ([&fixed[..], &[atom]].concat(), [&forgotten, &rejected[..position]].concat()));
        branches.extend(alternatives.rev());
    }
    best.spaces(problem, dl)
}

/// Sections 5.2 and 5.4: find the clashes up to some size, assemble the best spaces that hold none, and go on to larger
/// clashes while one of those spaces is inconsistent.
pub fn smallclash(problem: &mut Problem, dl: &mut Dl, slack: u64) -> Outcome<Vec<LeftOut>> {
    let count = problem.atoms.len();
    let mut clashes: Vec<Vec<usize>> = Vec::new();
    // The consistent sets of the size reached so far.
    let mut layer: Vec<Vec<usize>> = vec![Vec::new()];
    loop {
        let spaces = assemble(problem, dl, &clashes, slack)?;
        let mut all_hold = true;
        for left_out in &spaces {
            all_hold = all_hold && problem.is_consistent(dl, (0..count).filter(|atom| !left_out.contains(atom)))?;
        }
        if all_hold {
            return Ok(spaces);
        }
        for smaller in std::mem::take(&mut layer) {
            for atom in smaller.last().map_or(0, |last| last + 1)..count {
                let set = [&smaller[..], &[atom]].concat();
                if !clashes.iter().any(|clash| clash.iter().all(|member| set.contains(member))) {
                    if problem.is_consistent(dl, set.iter().copied())? { layer.push(set) } else { clashes.push(set) }
                }
            }
        }
    }
}

/// The best ways to leave out a member of every clash.
fn assemble(problem: &Problem, dl: &Dl, clashes: &[Vec<usize>], slack: u64) -> Outcome<Vec<LeftOut>> {
    let mut best = Best::new(slack);
    // The atoms left out so far, and those that this branch keeps so as not to repeat another.
    let mut branches: Vec<(LeftOut, Vec<usize>)> = vec![(Vec::new(), Vec::new())];
    while let Some((left_out, kept)) = branches.pop() {
        dl.deadline.check()?;
        let penalty = problem.weight(left_out.iter().copied());
        if !best.admits(penalty) {
            continue;
        }
        match clashes.iter().find(|clash| !clash.iter().any(|atom| left_out.contains(atom))) {
            None => best.offer(penalty, left_out),
            Some(clash) => {
                let choices = clash.iter().enumerate().filter(|(_, atom)| !kept.contains(atom));
                branches.extend(choices.map(|(position, &atom)| {
                    ([&left_out[..], &[atom]].concat(), [&kept, &clash[..position]].concat())
                }));
            }
        }
    }
    best.spaces(problem, dl)
}
