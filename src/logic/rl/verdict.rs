//! What holds in the closure of every best set.
//!
//! What follows from the instances that all best sets have is settled by chaining. Of what ties give, a few sample sets
//! refute nearly all, and a SAT solver decides the rest.

use super::program::Program;
use super::resolution::Resolution;
use super::shape::Standing;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Map, Partition, Set};
use crate::rules::conflicts::{Part, each_part, encode};
use crate::rules::{Atom, Ground, Horn};
use crate::solver::optimum::backbone;
use crate::solver::sat::{Lit, Sat};
use std::sync::Arc;

pub struct Verdict<'a> {
    program: &'a Program,
    resolution: &'a Resolution,
    /// With the instances that are in every best set.
    pub horn: Horn<'a>,
    /// By instance that is tied: its conflict, and its position in that.
    tied: Map<Atom, (usize, usize)>,
}

impl<'a> Verdict<'a> {
    pub fn new(program: &'a Program, resolution: &'a Resolution) -> Self {
        let mut is_kept = vec![true; program.instances.len()];
        resolution.exceptions().for_each(|(atom, _)| is_kept[(atom - program.first_instance) as usize] = false);
        let mut horn = Horn::new(&program.ground);
        program.instance_atoms().zip(is_kept).filter(|&(_, is_kept)| is_kept).for_each(|(atom, _)| horn.assume(atom));
        let mut tied = Map::default();
        for (number, conflict) in
            resolution.conflicts().enumerate().filter(|(_, conflict)| conflict.shape.best_sets.is_some())
        {
            let members = conflict
                .members
                .iter()
                .enumerate()
                .filter(|&(position, _)| conflict.shape.standings[position] == Standing::Tied);
            tied.extend(members.map(|(position, &atom)| (atom, (number, position))));
        }
        Self { program, resolution, horn, tied }
    }

    pub fn is_tied(&self, instance: Atom) -> bool {
        self.tied.contains_key(&instance)
    }

    /// Goes on to one best set: each conflict's sample of this number, but where `chosen` says otherwise.
    pub fn assume_sample(&mut self, sample: usize, chosen: &Map<Atom, bool>) {
        for (&atom, &(conflict, position)) in &self.tied {
            let samples = &self.resolution.conflict(conflict).shape.samples;
            if chosen.get(&atom).copied().unwrap_or(samples[sample % samples.len()][position]) {
                self.horn.assume(atom);
            }
        }
    }

    /// By atom, up to the instances.
    pub fn holding(mut self, deadline: &Deadline) -> Result<Vec<bool>> {
        let mut holds: Vec<bool> = (0..self.program.first_instance).map(|atom| self.horn.holds(atom)).collect();
        let (start, mut open) = (self.horn.mark(), Vec::new());
        for sample in 0..self.resolution.conflicts().map(|conflict| conflict.shape.samples.len()).max().unwrap_or(0) {
            self.assume_sample(sample, &Map::default());
            if sample == 0 {
                open = self.horn.since(start).to_vec();
            }
            open.retain(|&atom| atom < self.program.first_instance && self.horn.holds(atom));
            self.horn.undo(start);
        }
        let (is_open, mut known): (Set<Atom>, Map<Vec<usize>, Vec<usize>>) =
            (open.iter().copied().collect(), Map::default());
        self.each_cone(&open, |part| {
            let wanted: Vec<usize> =
                (0..part.atoms.len()).filter(|&atom| is_open.contains(&part.atoms[atom])).collect();
            let key = self.key(&part, &wanted);
            if !known.contains_key(&key) {
                let Cone { mut sat, atoms, .. } = self.cone(&part);
                let always: Set<Lit> =
                    backbone(&mut (&mut sat, deadline), &[], wanted.iter().map(|&atom| atoms[atom]).collect())?
                        .into_iter()
                        .collect();
                known.insert(key.clone(), wanted.into_iter().filter(|&atom| always.contains(&atoms[atom])).collect());
            }
            known[&key].iter().for_each(|&atom| holds[part.atoms[atom] as usize] = true);
            Ok(())
        })?;
        Ok(holds)
    }

    /// The choices among tied instances that keep an atom from holding, if there are any.
    pub fn choices_against(&self, atom: Atom, deadline: &Deadline) -> Result<Map<Atom, bool>> {
        let mut chosen = Map::default();
        self.each_cone(&[atom], |part| {
            let Cone { mut sat, atoms, instances } = self.cone(&part);
            let denial: Vec<Lit> =
                part.atoms.iter().zip(atoms).filter(|&(&own, _)| own == atom).map(|(_, literal)| !literal).collect();
            if sat.solve(&denial, deadline)? {
                chosen.extend(instances.into_iter().map(|(instance, literal)| (instance, sat.is_true(literal))));
            }
            Ok(())
        })?;
        Ok(chosen)
    }

    /// The rules by which these atoms may follow from ties, in parts that share no conflict.
    fn each_cone(&self, atoms: &[Atom], visit: impl FnMut(Part<'_>) -> Result<()>) -> Result<()> {
        let Program { ground, by_head, .. } = self.program;
        if atoms.is_empty() {
            return Ok(());
        }
        let matters = |rule| {
            !self.horn.holds(ground.head(rule))
                && self.program.instance_of(rule).is_none_or(|atom| self.horn.holds(atom) || self.is_tied(atom))
        };
        let (mut cone, mut partition) = (Ground::with_atoms(ground.atoms), Partition::new(ground.atoms));
        for atom in
            crate::graph::sorted(ground.support(by_head, atoms.iter().copied(), matters).members().iter().copied())
        {
            for &rule in by_head[atom].iter().filter(|&&rule| matters(rule)) {
                cone.push(atom, ground.body(rule).iter().copied().filter(|&premise| !self.horn.holds(premise)));
            }
            self.tied
                .get(&atom)
                .into_iter()
                .for_each(|&(conflict, _)| partition.join(atom, self.resolution.conflict(conflict).members[0]));
        }
        each_part(&cone, partition, visit)
    }

    /// The same for cones that are alike.
    fn key(&self, part: &Part<'_>, wanted: &[usize]) -> Vec<usize> {
        let mut conflicts = Map::default();
        let instances =
            part.atoms.iter().enumerate().filter_map(|(atom, global)| Some((atom, *self.tied.get(global)?)));
        let instances = instances.flat_map(|(atom, (conflict, position))| {
            let next = conflicts.len();
            [
                atom,
                *conflicts.entry(conflict).or_insert(next),
                Arc::as_ptr(self.resolution.conflict(conflict).shape).addr(),
                position,
            ]
        });
        [part.code.len(), wanted.len()]
            .into_iter()
            .chain(part.code.iter().map(|&word| word as usize))
            .chain(wanted.iter().copied())
            .chain(instances)
            .collect()
    }

    fn cone(&self, part: &Part<'_>) -> Cone {
        let (mut sat, mut instances) = (Sat::default(), Map::default());
        let atoms = encode(&part.ground(), &mut sat);
        for (global, &literal) in part.atoms.iter().zip(&atoms) {
            let Some(conflict) = self.tied.get(global).map(|&(conflict, _)| self.resolution.conflict(conflict)) else {
                continue;
            };
            if let Some(best) = conflict.shape.best_sets.as_ref().filter(|_| !instances.contains_key(global)) {
                let copy = sat.copy(&best.clauses, best.variables);
                instances.extend(conflict.members.iter().copied().zip(best.members.iter().map(|&member| copy(member))));
            }
            sat.add([!instances[global], literal]);
        }
        Cone { sat, atoms, instances }
    }
}

/// Some rules, and the best sets of the conflicts that they rest on. An atom that does not follow may be false.
struct Cone {
    sat: Sat,
    atoms: Vec<Lit>,
    instances: Map<Atom, Lit>,
}
