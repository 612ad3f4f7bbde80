//! The admitted default spaces: how many there are, some of them, and how each atom fares.

pub use super::problem::Standing;
use super::problem::{Atom, Problem};
use super::report_algorithms::{LeftOut, hurrymax, smallclash};
use super::{State, Weighted, WeightedDefault};
use crate::answers::Claim;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, sorted};
use crate::options::choice;
use crate::solver::counting::{Counter, Tally};
use crate::solver::optimum::Wish;
use crate::solver::sat::Lit;
use crate::solver::{Ask, Dl, Outcome, Shape, World};
use num_bigint::BigUint;

choice! {
    /// How the best sets of weighted defaults are found. All give the same answers.
    pub enum SpacesAlgorithm {
        /// From unsatisfiable cores. Only this is meant for large groups of linked individuals.
        Auto = "auto",
        /// From the heaviest set down.
        Hurrymax = "hurrymax",
        /// From small clashes up.
        Smallclash = "smallclash",
    }
}

/// Up to this many spaces of one group, listing them is the quickest way to count.
const FEW: usize = 32;

/// A default that does not hold of an individual in every admitted space.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exception {
    pub individual: Id,
    pub default: usize,
    pub standing: Standing,
}

pub struct Spaces {
    pub score: u128,
    pub penalty: u128,
    pub count: BigUint,
    pub defaults: Vec<(Claim, u64)>,
    /// In order.
    pub exceptions: Vec<Exception>,
    /// Some spaces, the best first: each with its penalty and the atoms that it leaves out.
    pub listed: Vec<(u128, Vec<(Id, usize)>)>,
    /// The named individuals.
    pub individuals: Vec<Id>,
}

struct GroupSpaces {
    tally: Tally,
    /// The best first.
    listed: Vec<GroupSpace>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupSpace {
    penalty: u128,
    left_out: Vec<Atom>,
}

impl Weighted {
    /// Counting may split on each atom of a group in turn, at a small part of what a level of nesting takes.
    pub fn counting_levels(&self) -> usize {
        let state = self.state(&Deadline::default());
        state.solved.iter().map(|(members, _)| members.len() * state.defaults.len() / 16).max().unwrap_or(0)
    }

    pub fn spaces(&self, algorithm: SpacesAlgorithm, limit: usize, deadline: &Deadline) -> Result<Spaces> {
        let state = &mut *self.state(deadline);
        let State { abox, dl, defaults, slack, .. } = state;
        let slack = *slack;
        let solved = abox.solve_all(dl, |dl, shape| group_spaces(dl, shape, defaults, algorithm, (slack, limit)))?;
        let powers = solved.distinct().map(|(group, repeats)| group.tally.power(repeats, slack));
        let tally = powers.fold(Tally::of([0]), |all, power| all.times(&power, slack));
        let penalty = tally.0.keys().next().copied().unwrap_or_default();

        // A space of the whole is a choice of one space for each group. Only the departures from the first are kept.
        let mut choices: Vec<(u128, Vec<(usize, usize)>)> = vec![(penalty, Vec::new())];
        for (group, (_, GroupSpaces { listed, .. })) in
            solved.iter().enumerate().filter(|(_, (_, spaces))| spaces.listed.len() > 1)
        {
            for (before, departures) in choices.clone() {
                let options = listed
                    .iter()
                    .enumerate()
                    .skip(1)
                    .map(|(option, space)| (before + space.penalty - listed[0].penalty, option));
                let admitted = options.filter(|&(total, _)| total <= penalty + u128::from(slack));
                choices.extend(admitted.map(|(total, option)| (total, [&departures[..], &[(group, option)]].concat())));
            }
            choices.sort_by_key(|&(total, _)| total);
            choices.truncate(limit);
        }
        let left_out = |departures: &[(usize, usize)]| {
            sorted(solved.iter().enumerate().flat_map(|(group, (members, spaces))| {
                let option = departures.iter().find(|&&(of, _)| of == group).map_or(0, |&(_, option)| option);
                spaces.listed[option].left_out.iter().map(|atom| (members[atom.node as usize], atom.default))
            }))
        };
        let (best_score, best_penalty) = state.score_and_penalty();
        Ok(Spaces {
            score: best_score + best_penalty - penalty,
            penalty,
            count: tally.total(),
            defaults: (0..state.defaults.len())
                .map(|default| (state.claim(default), state.defaults[default].weight))
                .collect(),
            exceptions: state.exceptions(),
            listed: choices.iter().take(limit).map(|(penalty, departures)| (*penalty, left_out(departures))).collect(),
            individuals: sorted(solved.named()),
        })
    }
}

fn group_spaces(
    dl: &mut Dl,
    shape: &Shape,
    defaults: &[WeightedDefault],
    algorithm: SpacesAlgorithm,
    (slack, limit): (u64, usize),
) -> Outcome<GroupSpaces> {
    let mut problem = Problem::new(World::new(shape, dl), shape, defaults, dl);
    let (spaces, agreed) = match algorithm {
        SpacesAlgorithm::Hurrymax => (hurrymax(&mut problem, dl, slack)?, None),
        SpacesAlgorithm::Smallclash => (smallclash(&mut problem, dl, slack)?, None),
        SpacesAlgorithm::Auto => some_spaces(&mut problem, dl, slack, limit.max(FEW))?,
    };
    let with_penalty = |left_out: LeftOut| GroupSpace {
        penalty: problem.weight(left_out.iter().copied()),
        left_out: left_out.into_iter().map(|atom| problem.atoms[atom]).collect(),
    };
    let listed = sorted(spaces.into_iter().map(with_penalty));
    let Some(agreed) = agreed else {
        return Ok(GroupSpaces { tally: Tally::of(listed.iter().map(|space| space.penalty)), listed });
    };

    let mut problem = Problem::new(World::logged(shape, dl), shape, defaults, dl);
    problem.world.saturate(dl)?;
    let settled = problem.wishes.iter().zip(agreed).filter_map(|(wish, value)| Some(vec![wish.literal ^ !value?]));
    let clauses = problem.world.sat.log.take().into_iter().flatten().chain(settled).collect();
    Ok(GroupSpaces { tally: Counter::count(clauses, &problem.wishes, slack, &dl.deadline)?, listed })
}

/// For each atom, whether all admitted spaces have it, or none.
type Agreed = Vec<Option<bool>>;

/// Up to `most` spaces, the best first. If there may be more, also what they all agree on.
fn some_spaces(problem: &mut Problem, dl: &mut Dl, slack: u64, most: usize) -> Outcome<(Vec<LeftOut>, Option<Agreed>)> {
    let Some(optimum) = problem.optimum(dl)? else { return Ok((Vec::new(), None)) };
    let (best, admitted) = (optimum.within(&mut problem.world.sat, 0)?, optimum.within(&mut problem.world.sat, slack)?);
    let is_new = problem.world.sat.fresh();
    let mut spaces = Vec::new();
    for assumptions in [&best, &admitted] {
        while problem.world.solve(dl, Ask { assumptions: &[&assumptions[..], &[is_new]].concat(), ..Ask::default() })? {
            if spaces.len() == most {
                let agreed = problem.agreed(dl, &admitted)?;
                let value =
                    |wish: &Wish| [true, false].into_iter().find(|&value| agreed.contains(&(wish.literal ^ !value)));
                return Ok((spaces, Some(problem.wishes.iter().map(value).collect())));
            }
            spaces.push(problem.left_out());
            let differs: Vec<Lit> =
                problem.wishes.iter().map(|wish| wish.literal ^ problem.world.sat.is_true(wish.literal)).collect();
            problem.world.sat.add(differs.into_iter().chain([!is_new]));
        }
    }
    Ok((spaces, None))
}
