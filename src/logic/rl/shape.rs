//! The best sets of instances of one conflict.

use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::sorted;
use crate::rules::conflicts::encode;
use crate::rules::{Atom, CONTRADICTION, Ground, Horn};
use crate::solver::optimum::{Wish, keep_best_by_level};
use crate::solver::sat::{Lit, Sat};
use std::cmp::Reverse;

/// This many best sets of a conflict are kept.
pub const SAMPLES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Standing {
    /// It is in every best set.
    Kept,
    Tied,
    /// It is in none.
    LeftOut,
}

impl Standing {
    fn of(is_always_kept: Option<bool>) -> Self {
        is_always_kept.map_or(Self::Tied, |is_kept| if is_kept { Self::Kept } else { Self::LeftOut })
    }
}

/// What leaving out an instance costs. No weight makes up for one instance of a higher rank.
#[derive(Clone, Copy)]
pub struct Cost {
    pub rank: Rank,
    pub weight: u32,
}

pub struct Member {
    pub atom: Atom,
    pub cost: Cost,
    /// For a default about classes, the position of the first member that is about the same individual.
    pub individual: Option<u32>,
}

/// An individual whose own defaults conflict.
pub struct Exceptional {
    /// Positions among the members: one that is about the individual, and those that conflict below its rank.
    pub member: u32,
    pub conflict: Vec<u32>,
    pub rank: Rank,
}

/// The clauses whose models are the best sets, and each member's literal in them.
pub struct BestSets {
    pub clauses: Vec<Vec<Lit>>,
    pub variables: usize,
    pub members: Vec<Lit>,
}

/// A conflict without its individuals. All is by the position of a member.
pub struct Shape {
    pub standings: Vec<Standing>,
    pub samples: Vec<Vec<bool>>,
    /// `None` if there is only one.
    pub best_sets: Option<BestSets>,
    pub exceptional: Vec<Exceptional>,
}

impl Shape {
    pub fn solve(ground: &Ground, members: &[Member], deadline: &Deadline) -> Result<Self> {
        let exceptional = exceptional(ground, members);
        let settled = settled(ground, members);
        if let Some(only) = settled.iter().copied().collect::<Option<Vec<bool>>>() {
            let standings = settled.into_iter().map(Standing::of).collect();
            return Ok(Self { standings, samples: vec![only], best_sets: None, exceptional });
        }
        let mut sat = Sat::default();
        sat.log = Some(Vec::new());
        let atoms = encode(ground, &mut sat);
        let literals: Vec<Lit> = members.iter().map(|member| atoms[member.atom as usize]).collect();
        let mut open_ranks = Vec::new();
        for ((member, &literal), is_kept) in members.iter().zip(&literals).zip(settled) {
            match is_kept {
                Some(is_kept) => sat.add([literal ^ !is_kept]),
                None => open_ranks.push(member.cost.rank),
            }
        }
        let wishes = |rank| {
            let of_rank = members.iter().zip(&literals).filter(|(member, _)| member.cost.rank == rank);
            of_rank.map(|(member, &literal)| Wish { literal, weight: member.cost.weight.into() }).collect()
        };
        keep_best_by_level(&mut sat, sorted(open_ranks).into_iter().rev().map(wishes), deadline)?;
        let best_sets = BestSets {
            clauses: sat.log.take().unwrap_or_default(),
            variables: sat.variables(),
            members: literals.clone(),
        };

        // Each further best set must show a member the other way than all before it.
        let (mut samples, mut agreed, mut wanted) = (Vec::new(), Vec::new(), sat.truth);
        while sat.solve(&[wanted], deadline)? {
            if samples.is_empty() {
                agreed = literals.iter().map(|&literal| Some(sat.is_true(literal))).collect();
            }
            samples.extend(
                (samples.len() < SAMPLES).then(|| literals.iter().map(|&literal| sat.is_true(literal)).collect()),
            );
            agreed
                .iter_mut()
                .zip(&literals)
                .for_each(|(value, &literal)| *value = value.filter(|&value| value == sat.is_true(literal)));
            wanted = sat.any(agreed.iter().zip(&literals).filter_map(|(value, &literal)| Some(literal ^ (*value)?)));
        }
        let standings = agreed.into_iter().map(Standing::of).collect();
        Ok(Self { standings, best_sets: (samples.len() > 1).then_some(best_sets), samples, exceptional })
    }
}

/// Whether each member is kept, as far as chaining tells: from the highest rank down, while the members of a rank that
/// fit alone also fit together. Most conflicts need no more.
fn settled(ground: &Ground, members: &[Member]) -> Vec<Option<bool>> {
    let (mut horn, mut settled) = (Horn::new(ground), vec![None; members.len()]);
    let by_rank =
        sorted((0..).zip(members).map(|(position, member): (usize, _)| (Reverse(member.cost.rank), position)));
    for of_rank in by_rank.chunk_by(|(a, _), (b, _)| a == b) {
        let (start, atom) = (horn.mark(), |position: usize| members[position].atom);
        let (kept, left_out): (Vec<usize>, Vec<usize>) =
            of_rank.iter().map(|&(_, position)| position).partition(|&position| horn.try_assume(atom(position)));
        horn.undo(start);
        if left_out.iter().any(|&position| horn.try_assume(atom(position))) {
            break;
        }
        kept.iter().for_each(|&position| horn.assume(atom(position)));
        kept.into_iter().for_each(|position| settled[position] = Some(true));
        left_out.into_iter().for_each(|position| settled[position] = Some(false));
    }
    settled
}

/// An individual has the first level whose instances at it alone give no clash.
fn exceptional(ground: &Ground, members: &[Member]) -> Vec<Exceptional> {
    let by_individual =
        sorted((0..).zip(members).filter_map(|(position, member): (u32, _)| {
            Some((member.individual?, Reverse(member.cost.rank), position))
        }));
    let mut horn = Horn::new(ground);
    let start = horn.mark();
    let judge = |own: &[(u32, Reverse<Rank>, u32)]| {
        horn.undo(start);
        let &(member, Reverse(level), _) = own.iter().find(|&&(.., position)| {
            horn.assume(members[position as usize].atom);
            horn.holds(CONTRADICTION)
        })?;
        let used = sorted(horn.derivation(&[CONTRADICTION]).into_iter().flat_map(|rule| ground.body(rule)).copied());
        let conflict = own
            .iter()
            .map(|&(.., position)| position)
            .filter(|&position| used.binary_search(&members[position as usize].atom).is_ok());
        Some(Exceptional { member, conflict: conflict.collect(), rank: Rank(level.0.saturating_add(1)) })
    };
    by_individual.chunk_by(|(a, ..), (b, ..)| a == b).filter_map(judge).collect()
}
