//! The independent conflicts among default instances, and the ways to settle each.
//!
//! An exception is justified when its premise holds and its conclusion would be inconsistent. For Horn rules that is
//! to say that the instances which still apply are a maximal consistent set.

use super::ground::Grounded;
use super::hierarchy::Context;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Map, Partition};
use crate::rules::conflicts::{clashing_rules, each_part, encode};
use crate::rules::{Atom, Ground, Horn};
use crate::solver::sat::Sat;

/// A conflict without its individuals. Equal ones are solved once.
pub struct Shape {
    /// For each instance: its default and its context.
    pub instances: Vec<(u32, Context)>,
    /// The justified sets of exceptions, as positions among the instances, in order.
    pub solutions: Vec<Vec<u32>>,
}

pub struct Conflict {
    pub shape: usize,
    pub instances: Vec<Atom>,
}

#[derive(Default)]
pub struct Conflicts {
    pub shapes: Vec<Shape>,
    /// In the order of their first individuals, which keeps the decision diagrams narrow.
    pub list: Vec<Conflict>,
}

impl Conflicts {
    pub fn find(ground: &Grounded, max_models: usize, deadline: &Deadline) -> Result<Self> {
        let clashing = clashing_rules(&ground.program, &ground.program.by_head(), ground.first_instance());
        let (mut conflicts, mut known) = (Self::default(), Map::<_, usize>::default());
        each_part(&clashing, Partition::new(clashing.atoms), |part| {
            let (locals, instances): (Vec<Atom>, Vec<Atom>) =
                (0..).zip(part.atoms).filter(|&(_, &atom)| atom >= ground.first_instance()).unzip();
            let kinds: Vec<_> =
                instances.iter().filter_map(|&atom| ground.instance(atom)).map(|of| (of.default, of.context)).collect();
            let key = (part.code.to_vec(), locals, kinds);
            let shape = match known.get(&key) {
                Some(&shape) => shape,
                None => {
                    let (_, locals, kinds) = &key;
                    conflicts.shapes.push(Shape {
                        instances: kinds.clone(),
                        solutions: solve(&part.ground(), locals, max_models, deadline)?,
                    });
                    *known.entry(key).or_insert(conflicts.shapes.len() - 1)
                }
            };
            conflicts.list.push(Conflict { shape, instances });
            Ok(())
        })?;
        conflicts
            .list
            .sort_by_key(|conflict| conflict.instances.first().and_then(|&atom| ground.instance(atom)?.about.first()));
        Ok(conflicts)
    }

    /// The instances that one solution of a conflict overrides.
    pub fn overridden(&self, conflict: usize, solution: usize) -> impl Iterator<Item = Atom> {
        let Conflict { shape, instances } = &self.list[conflict];
        self.shapes[*shape].solutions[solution].iter().map(|&position| instances[position as usize])
    }
}

/// The SAT solver finds a consistent set that lies in no maximal one found so far, and chaining makes it maximal.
fn solve(ground: &Ground, instances: &[Atom], max_models: usize, deadline: &Deadline) -> Result<Vec<Vec<u32>>> {
    let (mut sat, mut horn) = (Sat::default(), Horn::new(ground));
    let literals = encode(ground, &mut sat);
    let (mut solutions, start) = (Vec::new(), horn.mark());
    while sat.solve(&[], deadline)? {
        if solutions.len() == max_models {
            return Err(Error::limit(format!(
                "one conflict among defaults has more than {max_models} justified solutions; --max-models raises the limit"
            )));
        }
        instances.iter().filter(|&&atom| sat.is_true(literals[atom as usize])).for_each(|&atom| horn.assume(atom));
        let overridden: Vec<u32> =
            (0..instances.len() as u32).filter(|&position| !horn.try_assume(instances[position as usize])).collect();
        horn.undo(start);
        sat.add(overridden.iter().map(|&position| literals[instances[position as usize] as usize]));
        solutions.push(overridden);
    }
    solutions.sort_unstable();
    Ok(solutions)
}
