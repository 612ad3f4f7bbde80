//! The least weight of literals that must be false, found from unsatisfiable cores (the OLL algorithm of Andres,
//! Kaufmann, Matheis and Schaub).
//!
//! Each core moves its least weight into the cost, and leaves new wishes that at most one, two, … of its members fail.
//! At the end a model's excess cost is the weight of the wishes that it fails, so the best models are those of a
//! plain set of assumptions, and nothing has to list them.

use super::sat::{Lit, Sat};
use super::{Ask, Dl, Outcome, World};

pub struct Optimum {
    pub cost: u128,
    wishes: Vec<(Lit, u64)>,
}

impl Optimum {
    /// `None` if the world has no model at all. Otherwise the world is left at a best model.
    pub fn find(world: &mut World, dl: &mut Dl, mut wishes: Vec<(Lit, u64)>) -> Outcome<Option<Self>> {
        let mut cost = 0;
        // Heavy wishes first: their cores move much weight at once.
        let mut least = wishes.iter().map(|wish| wish.1).max().unwrap_or(0);
        // Cores are relaxed only when none is left among the other wishes, which keeps those searches small.
        let mut cores: Vec<(Vec<Lit>, u64)> = Vec::new();
        loop {
            let assumptions: Vec<Lit> = wishes.iter().filter(|wish| wish.1 >= least).map(|wish| wish.0).collect();
            if !world.solve(dl, Ask { assumptions: &assumptions, ..Ask::default() })? {
                let core = trim(world, dl, assumptions)?;
                let Some(weight) = wishes.iter().filter(|wish| core.contains(&wish.0)).map(|wish| wish.1).min() else {
                    return Ok(None);
                };
                cost += u128::from(weight);
                wishes.iter_mut().filter(|wish| core.contains(&wish.0)).for_each(|wish| wish.1 -= weight);
                wishes.retain(|wish| wish.1 > 0);
                cores.push((core, weight));
            } else if !cores.is_empty() {
                for (core, weight) in cores.drain(..) {
                    let failures: Vec<(Lit, u64)> = core.iter().map(|&wish| (!wish, 1)).collect();
                    let sums = world.sat.sums(&failures, u64::MAX);
                    world.sat.add(core.iter().map(|&wish| !wish));
                    wishes.extend(sums.into_iter().skip(1).map(|(_, reached)| (!reached, weight)));
                }
            } else if let Some(next) = wishes.iter().map(|wish| wish.1).filter(|&weight| weight < least).max() {
                least = next;
            } else {
                return Ok(Some(Self { cost, wishes }));
            }
        }
    }

    /// Assumptions that admit exactly the models that cost at most `slack` more.
    pub fn within(&self, sat: &mut Sat, slack: u64) -> Vec<Lit> {
        let (light, heavy): (Vec<(Lit, u64)>, Vec<_>) = self.wishes.iter().partition(|wish| wish.1 <= slack);
        let mut assumptions: Vec<Lit> = heavy.into_iter().map(|wish| wish.0).collect();
        if light.iter().map(|wish| u128::from(wish.1)).sum::<u128>() > u128::from(slack) {
            let failures: Vec<(Lit, u64)> = light.into_iter().map(|(wish, weight)| (!wish, weight)).collect();
            assumptions.extend(sat.sums(&failures, slack.saturating_add(1)).last().map(|&(_, too_much)| !too_much));
        }
        assumptions
    }
}

/// The core of the last failure, made smaller by asking again with it alone.
fn trim(world: &mut World, dl: &mut Dl, mut core: Vec<Lit>) -> Outcome<Vec<Lit>> {
    loop {
        let before = core.len();
        core.retain(|&literal| world.sat.is_in_core(literal));
        if core.len() == before || core.len() <= 2 {
            return Ok(core);
        }
        core.reverse();
        world.solve(dl, Ask { assumptions: &core, ..Ask::default() })?;
    }
}

/// Of the literals, those that are true in every model of the assumptions.
pub fn backbone(world: &mut World, dl: &mut Dl, assumptions: &[Lit], mut literals: Vec<Lit>) -> Outcome<Vec<Lit>> {
    while !literals.is_empty() {
        let denial = world.sat.any(literals.iter().map(|&literal| !literal));
        let is_doubtful = world.solve(dl, Ask { assumptions: &[assumptions, &[denial]].concat(), ..Ask::default() })?;
        literals.retain(|&literal| !is_doubtful || world.sat.is_true(literal));
        world.sat.add([!denial]);
        if !is_doubtful {
            break;
        }
    }
    Ok(literals)
}
