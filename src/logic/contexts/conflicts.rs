//! The independent conflicts among default instances, and the ways to settle each.
//!
//! An exception is justified when its premise holds and its conclusion would be inconsistent. For Horn rules that is
//! to say that the instances which still apply are a maximal consistent set.

use super::ground::{AtomId, CONTRADICTION, Ground};
use super::hierarchy::Context;
use super::horn::Horn;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Adjacency, Map, Marks, Partition};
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
    pub instances: Vec<AtomId>,
}

#[derive(Default)]
pub struct Conflicts {
    pub shapes: Vec<Shape>,
    /// In the order of their first individuals, which keeps the decision diagrams narrow.
    pub list: Vec<Conflict>,
}

impl Conflicts {
    pub fn find(ground: &Ground, max_models: usize, deadline: &Deadline) -> Result<Self> {
        let doubtful = |rule: usize| ground.body(rule).iter().copied().filter(|&atom| !ground.is_certain(atom));
        let open_rules = (0..ground.rules.len()).filter(|&rule| !ground.is_certain(ground.rules[rule].head));
        let premises = Adjacency::new(
            open_rules.clone().flat_map(|rule| doubtful(rule).map(move |atom| (ground.rules[rule].head, atom))),
        );
        let mut relevant = Marks::new(ground.atoms.len());
        relevant.reach(&premises, [CONTRADICTION]);
        let rules: Vec<usize> = open_rules.filter(|&rule| relevant.contains(ground.rules[rule].head)).collect();

        let mut partition = Partition::new(ground.atoms.len());
        let atoms_of =
            |rule: usize| doubtful(rule).chain([ground.rules[rule].head]).filter(|&atom| atom != CONTRADICTION);
        let anchor = |rule: usize| atoms_of(rule).next().unwrap_or(CONTRADICTION);
        rules.iter().for_each(|&rule| atoms_of(rule).for_each(|atom| partition.join(anchor(rule), atom)));
        let parts = Adjacency::new(rules.iter().map(|&rule| (partition.root(anchor(rule)), rule)));

        let (mut conflicts, mut known) = (Self::default(), Map::<_, usize>::default());
        let (mut atoms, mut numbers) = (Marks::new(ground.atoms.len()), vec![0; ground.atoms.len()]);
        for part in (0..ground.atoms.len() as u32).map(|root| &parts[root]).filter(|part| !part.is_empty()) {
            atoms.clear();
            atoms.insert(CONTRADICTION);
            let mut number = |atom: AtomId| {
                if atoms.insert(atom) {
                    numbers[atom as usize] = atoms.members().len() as u32 - 1;
                }
                numbers[atom as usize]
            };
            // Each rule as the length of its body, its head, and its body.
            let mut code = Vec::new();
            for &rule in part {
                code.extend([doubtful(rule).count() as u32, number(ground.rules[rule].head)]);
                code.extend(doubtful(rule).map(&mut number));
            }
            let instances: Vec<AtomId> =
                atoms.members().iter().copied().filter(|&atom| ground.default_of(atom).is_some()).collect();
            let kinds: Vec<_> = instances
                .iter()
                .filter_map(|&atom| Some((ground.default_of(atom)?, ground.atoms[atom as usize].context)))
                .collect();
            let key = (code, kinds);
            let shape = match known.get(&key) {
                Some(&shape) => shape,
                None => {
                    let locals: Vec<u32> = instances.iter().map(|&atom| numbers[atom as usize]).collect();
                    let solutions = solve(&key.0, atoms.members().len(), &locals, max_models, deadline)?;
                    conflicts.shapes.push(Shape { instances: key.1.clone(), solutions });
                    *known.entry(key).or_insert(conflicts.shapes.len() - 1)
                }
            };
            conflicts.list.push(Conflict { shape, instances });
        }
        conflicts
            .list
            .sort_by_key(|conflict| conflict.instances.first().map(|&atom| ground.atoms[atom as usize].subject()));
        Ok(conflicts)
    }

    /// The instances that one solution of a conflict overrides.
    pub fn overridden(&self, conflict: usize, solution: usize) -> impl Iterator<Item = AtomId> {
        let Conflict { shape, instances } = &self.list[conflict];
        self.shapes[*shape].solutions[solution].iter().map(|&position| instances[position as usize])
    }
}

/// The SAT solver finds a consistent set that lies in no maximal one found so far, and chaining makes it maximal.
fn solve(
    mut code: &[u32],
    atoms: usize,
    instances: &[u32],
    max_models: usize,
    deadline: &Deadline,
) -> Result<Vec<Vec<u32>>> {
    let mut rules: Vec<(u32, &[u32])> = Vec::new();
    while let [length, head, rest @ ..] = code {
        let (body, rest) = rest.split_at(*length as usize);
        rules.push((*head, body));
        code = rest;
    }
    let (mut sat, mut horn) = (Sat::default(), Horn::new(atoms, rules.iter().copied()));
    let literals: Vec<_> = (0..atoms).map(|atom| if atom == 0 { !sat.truth } else { sat.fresh() }).collect();
    for (head, body) in rules {
        sat.add(body.iter().map(|&atom| !literals[atom as usize]).chain([literals[head as usize]]));
    }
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
