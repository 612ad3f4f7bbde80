//! Many questions about the individuals of one world, each answered by repairing a model that is known already.

use super::baseline::Baseline;
use super::formula::Formula;
use super::repair::{Repair, Switches};
use super::sat::Lit;
use super::successors::Verdict;
use super::{Ask, Dl, Node, Shape, World};
use crate::error::Result;
use crate::graph::{Adjacency, Id, Set, sorted};

/// A further baseline costs each question a search, and saves it from refuting the classes that the first one has by chance.
const MOST_BASELINES: usize = 8;

/// No axiom, fact or question may name an individual in a class.
pub struct Models {
    baselines: Vec<Baseline>,
    /// By node: the named classes that it has in every model, if classes are asked.
    pub certain: Adjacency<Id>,
}

impl Models {
    /// For questions about any one individual, mostly with these defaults on. `None` if nothing can obey them.
    pub fn of_anything(dl: &mut Dl, is_on: Switches<'_>, asks_classes: bool) -> Result<Option<Self>> {
        let (mut world, ask) =
            (World::new(&Shape::single(Vec::new()), dl), Ask { switches: Some((0, is_on)), ..Ask::default() });
        if !world.solve(dl, ask)? {
            return Ok(None);
        }
        let (mut baselines, mut common) = (vec![world.baseline(&dl.terminology)], world.needed_classes());
        common.retain(|_| asks_classes);
        while world.solve_without_many(dl, ask, &common)? {
            let needed = world.needed_classes();
            common.retain(|class| needed.binary_search(class).is_ok());
            baselines.extend((baselines.len() < MOST_BASELINES).then(|| world.baseline(&dl.terminology)));
        }
        Ok(Some(Self { baselines, certain: Adjacency::new(common) }))
    }

    /// With no default on. `None` if the group has no model.
    pub fn of_group(dl: &mut Dl, shape: &Shape) -> Result<Option<Self>> {
        let mut world = World::new(shape, dl);
        if !world.solve(dl, Ask::default())? {
            return Ok(None);
        }
        let baseline = world.baseline(&dl.terminology);
        let (mut certain, mut doubtful): (Vec<_>, Vec<_>) = world
            .needed_classes()
            .into_iter()
            .partition(|&(node, class)| baseline.is_certain((node, dl.terminology.formulas.class(class))));
        // A new model of the whole group pays while it settles many at once.
        while !doubtful.is_empty() {
            if !world.solve_without_one(dl, Ask::default(), &doubtful)? {
                certain.append(&mut doubtful);
                break;
            }
            let (needed, before) = (world.needed_classes(), doubtful.len());
            doubtful.retain(|class| needed.binary_search(class).is_ok());
            if doubtful.len() > before - before / 8 - 1 {
                break;
            }
        }
        for at_node in doubtful.chunk_by(|a, b| a.0 == b.0) {
            let node = at_node[0].0;
            let classes = at_node.iter().map(|&(_, class)| (class, dl.terminology.formulas.class(class))).collect();
            let mut repair = Repair::new(&baseline, (node, &[]), &|_| false, &dl.terminology);
            certain.extend(entailed(&mut repair, node, classes, dl)?.into_iter().map(|class| (node, class)));
        }
        Ok(Some(Self { baselines: vec![baseline], certain: Adjacency::new(certain) }))
    }

    /// `None` if the individual can be in the classes and obey the defaults, and else some of those defaults that it cannot.
    pub fn conflict(&self, dl: &mut Dl, member: (Node, &[Formula]), is_on: Switches<'_>) -> Result<Option<Vec<u32>>> {
        let mut repair = Repair::new(&self.baselines[0], member, is_on, &dl.terminology);
        Ok((!solve(&mut repair, &[], dl)?).then(|| repair.switches_in_core()))
    }

    /// In order, the named classes that it then has, which include those that are `known`. `None` if there is a conflict.
    pub fn classes(
        &self,
        dl: &mut Dl,
        member @ (node, _): (Node, &[Formula]),
        is_on: Switches<'_>,
        known: &[Id],
    ) -> Result<Option<Vec<Id>>> {
        let first = &self.baselines[0];
        let mut repair = Repair::new(first, member, is_on, &dl.terminology);
        if !solve(&mut repair, &[], dl)? {
            return Ok(None);
        }
        let mut doubtful = repair.classes(&dl.terminology);
        doubtful.retain(|(class, _)| known.binary_search(class).is_err());
        for other in &self.baselines[1..] {
            if doubtful.iter().any(|&(_, class)| first.has((node, class)) && !other.has((node, class))) {
                let mut repair = Repair::new(other, member, is_on, &dl.terminology);
                solve(&mut repair, &[], dl)?;
                let needed = repair.classes(&dl.terminology);
                doubtful.retain(|class| needed.binary_search(class).is_ok());
            }
        }
        Ok(Some(sorted(entailed(&mut repair, node, doubtful, dl)?.into_iter().chain(known.iter().copied()))))
    }
}

/// Of the classes, those that the individual has in every model.
fn entailed(repair: &mut Repair<'_>, node: Node, mut classes: Vec<(Id, Formula)>, dl: &mut Dl) -> Result<Vec<Id>> {
    classes.iter().for_each(|&(_, class)| repair.open((node, class), &dl.terminology));
    while !classes.is_empty() {
        let denials: Vec<Lit> =
            classes.iter().map(|&(_, class)| !repair.literal((node, class), &dl.terminology)).collect();
        let denial = repair.sat.any(denials);
        if !solve(repair, &[denial], dl)? {
            break;
        }
        let needed: Set<_> = repair.classes(&dl.terminology).into_iter().collect();
        classes.retain(|class| needed.contains(class));
    }
    Ok(classes.into_iter().map(|(class, _)| class).collect())
}

fn solve(repair: &mut Repair<'_>, also: &[Lit], dl: &mut Dl) -> Result<bool> {
    while let Some(successors) = repair.propose(also, &dl.terminology, &dl.deadline)? {
        let mut all_exist = true;
        for successor in successors {
            if let Verdict::Cannot(core) =
                dl.successors.decide(&mut dl.terminology, &successor.label(), &dl.deadline)?
            {
                repair.forbid(successor.node, successor.causes(&core), &dl.terminology);
                all_exist = false;
            }
        }
        if all_exist {
            return Ok(true);
        }
    }
    Ok(false)
}
