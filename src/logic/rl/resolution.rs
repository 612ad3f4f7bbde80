//! Settles the conflicts of a program, each apart and equal ones once.

use super::program::{DefaultInstance, Program};
use super::shape::{Cost, Member, Shape, Standing};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, Partition};
use crate::rules::Atom;
use crate::rules::conflicts::{clashing_rules, each_part};
use std::sync::{Arc, Mutex, PoisonError};

/// The shapes that have been solved, by their rules and costs.
#[derive(Default)]
pub struct Solved(Mutex<Map<Vec<u32>, Arc<Shape>>>);

impl Solved {
    fn get(&self, key: &[u32], solve: impl FnOnce() -> Result<Shape>) -> Result<Arc<Shape>> {
        let shapes = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(shape) = shapes().get(key) {
            return Ok(Arc::clone(shape));
        }
        let shape = Arc::new(solve()?);
        Ok(Arc::clone(shapes().entry(key.to_vec()).or_insert(shape)))
    }
}

#[derive(Clone, Copy)]
pub struct Conflict<'a> {
    pub shape: &'a Arc<Shape>,
    /// The atoms of its instances.
    pub members: &'a [Atom],
}

#[derive(Default)]
pub struct Resolution {
    /// Each conflict's shape, and where its members start.
    conflicts: Vec<(Arc<Shape>, u32)>,
    members: Vec<Atom>,
}

impl Resolution {
    /// `costs` is by default. `individual` says whom an instance is about, if its rank is wanted.
    pub fn new(
        program: &Program,
        costs: &[Cost],
        individual: impl Fn(DefaultInstance) -> Option<Id>,
        solved: &Solved,
        deadline: &Deadline,
    ) -> Result<Self> {
        let clashing = clashing_rules(&program.ground, &program.by_head, program.first_instance);
        let (mut resolution, mut key, mut members) = (Self::default(), Vec::new(), Vec::new());
        each_part(&clashing, Partition::new(clashing.atoms), |part| {
            let start = resolution.members.len() as u32;
            let mut individuals = Positions::default();
            members.clear();
            for (atom, &global) in (0..).zip(part.atoms).filter(|&(_, &atom)| atom >= program.first_instance) {
                let instance = program.instance(global);
                let individual =
                    individual(instance).map(|individual| individuals.first(individual, members.len() as u32));
                members.push(Member { atom, cost: costs[instance.default as usize], individual });
                resolution.members.push(global);
            }
            key.clear();
            key.extend([members.len() as u32].iter().chain(part.code));
            key.extend(members.iter().flat_map(|member| {
                [member.atom, member.cost.rank.0, member.cost.weight, member.individual.unwrap_or(u32::MAX)]
            }));
            resolution.conflicts.push((solved.get(&key, || Shape::solve(&part.ground(), &members, deadline))?, start));
            if resolution.conflicts.len().is_multiple_of(4096) { deadline.check() } else { Ok(()) }
        })?;
        Ok(resolution)
    }

    pub fn conflict(&self, position: usize) -> Conflict<'_> {
        let (shape, start) = &self.conflicts[position];
        Conflict { shape, members: &self.members[*start as usize..][..shape.standings.len()] }
    }

    pub fn conflicts(&self) -> impl Iterator<Item = Conflict<'_>> + Clone {
        (0..self.conflicts.len()).map(|position| self.conflict(position))
    }

    /// For each conflict with several best sets: the instances that are in only some.
    pub fn ties<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = Vec<DefaultInstance>> {
        self.conflicts().filter(|conflict| conflict.shape.best_sets.is_some()).map(|Conflict { shape, members }| {
            let tied = members.iter().zip(&shape.standings).filter(|&(_, &standing)| standing == Standing::Tied);
            tied.map(|(&atom, _)| program.instance(atom)).collect()
        })
    }

    /// The instances that are not in every best set.
    pub fn exceptions(&self) -> impl Iterator<Item = (Atom, Standing)> {
        let all = self
            .conflicts()
            .flat_map(|conflict| conflict.members.iter().copied().zip(conflict.shape.standings.iter().copied()));
        all.filter(|&(_, standing)| standing != Standing::Kept)
    }
}

/// Where each individual was first met. Most conflicts have only one.
#[derive(Default)]
struct Positions {
    first: Option<(Id, u32)>,
    others: Map<Id, u32>,
}

impl Positions {
    fn first(&mut self, individual: Id, position: u32) -> u32 {
        match *self.first.get_or_insert((individual, position)) {
            (first, position) if first == individual => position,
            _ => *self.others.entry(individual).or_insert(position),
        }
    }
}
