//! The least weight of literals that must be false, found from unsatisfiable cores (the OLL algorithm of Andres,
//! Kaufmann, Matheis and Schaub).
//!
//! Each core moves its least weight into the cost, and leaves new wishes that at most one, two, … of its members fail.
//! At the end a model's excess cost is the weight of the wishes that it fails, so the best models are those of a
//! plain set of assumptions, and nothing has to list them.

use super::sat::{Lit, Sat};
use super::{Ask, Dl, Outcome, Stop, World};
use crate::deadline::Deadline;
use crate::error::{Error, Result};

/// A SAT solver, and perhaps a theory that its models must fit.
pub trait Search {
    type Stop: From<Error>;

    fn sat(&mut self) -> &mut Sat;

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Self::Stop>;
}

impl Search for (&mut World, &mut Dl) {
    type Stop = Stop;

    fn sat(&mut self) -> &mut Sat {
        let (world, _) = self;
        &mut world.sat
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Outcome<bool> {
        let (world, dl) = self;
        world.solve(dl, Ask { assumptions, ..Ask::default() })
    }
}

impl Search for (&mut Sat, &Deadline) {
    type Stop = Error;

    fn sat(&mut self) -> &mut Sat {
        let (sat, _) = self;
        sat
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        let (sat, deadline) = self;
        sat.solve(assumptions, deadline)
    }
}

/// A literal that should be true, and what it costs if it is not.
#[derive(Clone, Copy)]
pub struct Wish {
    pub literal: Lit,
    pub weight: u64,
}

pub struct Optimum {
    pub cost: u128,
    wishes: Vec<Wish>,
}

impl Optimum {
    /// `None` if there is no model at all. Otherwise the search is left at a best model.
    pub fn find<S: Search>(search: &mut S, mut wishes: Vec<Wish>) -> Result<Option<Self>, S::Stop> {
        let mut cost = 0;
        // Heavy wishes first: their cores move much weight at once.
        let mut least = wishes.iter().map(|wish| wish.weight).max().unwrap_or(0);
        // Cores are relaxed only when none is left among the other wishes, which keeps those searches small.
        let mut cores: Vec<(Vec<Lit>, u64)> = Vec::new();
        loop {
            let assumptions: Vec<Lit> =
                wishes.iter().filter(|wish| wish.weight >= least).map(|wish| wish.literal).collect();
            if !search.solve(&assumptions)? {
                let core = trim(search, assumptions)?;
                let Some(weight) =
                    wishes.iter().filter(|wish| core.contains(&wish.literal)).map(|wish| wish.weight).min()
                else {
                    return Ok(None);
                };
                cost += u128::from(weight);
                wishes.iter_mut().filter(|wish| core.contains(&wish.literal)).for_each(|wish| wish.weight -= weight);
                wishes.retain(|wish| wish.weight > 0);
                cores.push((core, weight));
            } else if !cores.is_empty() {
                for (core, weight) in cores.drain(..) {
                    let failures: Vec<Lit> = core.iter().map(|&literal| !literal).collect();
                    search.sat().add(failures.iter().copied());
                    if failures.len() > 1 {
                        let bounds = search.sat().at_most(&failures, failures.len() - 1)?;
                        wishes.extend(bounds.into_iter().map(|literal| Wish { literal, weight }));
                    }
                }
            } else if let Some(next) = wishes.iter().map(|wish| wish.weight).filter(|&weight| weight < least).max() {
                least = next;
            } else {
                return Ok(Some(Self { cost, wishes }));
            }
        }
    }

    /// Assumptions that admit exactly the models that cost at most `slack` more.
    pub fn within(&self, sat: &mut Sat, slack: u64) -> Result<Vec<Lit>> {
        let (light, heavy): (Vec<Wish>, Vec<_>) = self.wishes.iter().partition(|wish| wish.weight <= slack);
        let mut assumptions: Vec<Lit> = heavy.into_iter().map(|wish| wish.literal).collect();
        if light.iter().map(|wish| u128::from(wish.weight)).sum::<u128>() > u128::from(slack) {
            let failures: Vec<(Lit, u64)> = light.into_iter().map(|wish| (!wish.literal, wish.weight)).collect();
            assumptions.extend(sat.weighing_at_most(&failures, slack)?);
        }
        Ok(assumptions)
    }
}

/// Adds clauses that leave only the models with the least cost at the first level, among those the least at the next,
/// and so on. There must be a model.
pub fn keep_best_by_level(
    sat: &mut Sat,
    levels: impl IntoIterator<Item = Vec<Wish>>,
    deadline: &Deadline,
) -> Result<()> {
    for wishes in levels {
        if let Some(optimum) = Optimum::find(&mut (&mut *sat, deadline), wishes)? {
            optimum.within(sat, 0)?.into_iter().for_each(|literal| sat.add([literal]));
        }
    }
    Ok(())
}

/// The core of the last failure, made smaller by asking again with it alone.
fn trim<S: Search>(search: &mut S, mut core: Vec<Lit>) -> Result<Vec<Lit>, S::Stop> {
    loop {
        let before = core.len();
        core.retain(|&literal| search.sat().is_in_core(literal));
        if core.len() == before || core.len() <= 2 {
            return Ok(core);
        }
        core.reverse();
        search.solve(&core)?;
    }
}

/// Of the literals, those that are true in every model of the assumptions.
pub fn backbone<S: Search>(search: &mut S, assumptions: &[Lit], mut literals: Vec<Lit>) -> Result<Vec<Lit>, S::Stop> {
    while !literals.is_empty() {
        let denial = search.sat().any(literals.iter().map(|&literal| !literal));
        let is_doubtful = search.solve(&[assumptions, &[denial]].concat())?;
        literals.retain(|&literal| !is_doubtful || search.sat().is_true(literal));
        search.sat().add([!denial]);
        if !is_doubtful {
            break;
        }
    }
    Ok(literals)
}
