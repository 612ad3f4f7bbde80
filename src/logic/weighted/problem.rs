//! One group of individuals as an optimisation problem: a literal for each atom, which makes its default hold.

use super::WeightedDefault;
use crate::graph::{Id, Set};
use crate::solver::elimination::Costs;
use crate::solver::optimum::{Optimum, Wish, backbone};
use crate::solver::sat::Lit;
use crate::solver::{Ask, Dl, Node, Outcome, Shape, World};

/// The least penalty, and the assumptions that admit the spaces near it.
type Admitted = (u128, Vec<Lit>);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    pub node: Node,
    pub default: usize,
}

/// How an atom that is not active fares.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// It is in no admitted space.
    Cancelled,
    /// It is in some.
    Tied,
}

#[derive(Default, Clone)]
pub struct Membership {
    pub certain: Vec<Id>,
    /// The classes that hold in all admitted spaces.
    pub presumed: Vec<Id>,
}

/// By node.
type Classes = Vec<Membership>;

pub struct Solution {
    pub classes: Classes,
    /// The weight of all atoms.
    pub total: u128,
    pub penalty: u128,
    pub exceptions: Vec<(Atom, Standing)>,
}

pub struct Problem {
    pub world: World,
    nodes: usize,
    pub atoms: Vec<Atom>,
    /// By atom.
    pub wishes: Vec<Wish>,
}

impl Problem {
    pub fn new(world: World, shape: &Shape, defaults: &[WeightedDefault], dl: &Dl) -> Self {
        Self::without_idle(world, shape, defaults, dl, |_| false)
    }

    /// An idle atom holds whatever the others do, and so gets no clause.
    fn without_idle(
        mut world: World,
        shape: &Shape,
        defaults: &[WeightedDefault],
        dl: &Dl,
        is_idle: impl Fn(Atom) -> bool,
    ) -> Self {
        let (mut atoms, mut wishes) = (Vec::new(), Vec::new());
        for (node, _) in (0..).zip(&shape.individuals).filter(|(_, individual)| !individual.is_blank) {
            for (position, default) in defaults.iter().enumerate() {
                // The solver tries a variable false first, and an atom should be tried true.
                let literal = !world.sat.fresh();
                let atom = Atom { node, default: position };
                if !is_idle(atom) {
                    world.require(&dl.terminology, node, default.content, literal);
                }
                atoms.push(atom);
                wishes.push(Wish { literal, weight: default.weight });
            }
        }
        Self { world, nodes: shape.individuals.len(), atoms, wishes }
    }

    pub fn optimum(&mut self, dl: &mut Dl) -> Outcome<Option<Optimum>> {
        Optimum::find(&mut (&mut self.world, dl), self.wishes.clone())
    }

    /// The positions of the atoms that the last model leaves out.
    pub fn left_out(&self) -> Vec<usize> {
        (0..self.atoms.len()).filter(|&atom| !self.world.sat.is_true(self.wishes[atom].literal)).collect()
    }

    pub fn weight(&self, atoms: impl IntoIterator<Item = usize>) -> u128 {
        atoms.into_iter().map(|atom| u128::from(self.wishes[atom].weight)).sum()
    }

    pub fn is_consistent(&mut self, dl: &mut Dl, atoms: impl IntoIterator<Item = usize>) -> Outcome<bool> {
        let assumptions: Vec<Lit> = atoms.into_iter().map(|atom| self.wishes[atom].literal).collect();
        self.world.solve(dl, Ask { assumptions: &assumptions, ..Ask::default() })
    }

    /// The classes, and which spaces are admitted. `None` if there is no model.
    pub fn classes(&mut self, dl: &mut Dl, slack: u64) -> Outcome<Option<(Classes, Admitted)>> {
        let Some(optimum) = self.optimum(dl)? else { return Ok(None) };
        let admitted = optimum.within(&mut self.world.sat, slack)?;
        let mut classes = vec![Membership::default(); self.nodes];
        for (node, class) in self
            .world
            .certain_classes(dl, Ask { assumptions: &admitted, ..Ask::default() }, |_| true)?
            .unwrap_or_default()
        {
            classes[node as usize].presumed.push(class);
        }
        let none: Vec<Lit> = self.wishes.iter().map(|wish| !wish.literal).collect();
        for (node, class) in
            self.world.certain_classes(dl, Ask { assumptions: &none, ..Ask::default() }, |_| true)?.unwrap_or_default()
        {
            classes[node as usize].certain.push(class);
        }
        Ok(Some((classes, (optimum.cost, admitted))))
    }

    /// The literals of atoms, or their negations, that all admitted spaces agree on.
    pub fn agreed(&mut self, dl: &mut Dl, admitted: &[Lit]) -> Outcome<Set<Lit>> {
        let both_ways = self.wishes.iter().flat_map(|wish| [wish.literal, !wish.literal]).collect();
        Ok(backbone(&mut (&mut self.world, dl), admitted, both_ways)?.into_iter().collect())
    }

    /// For a world that keeps its clauses. `None` if they hang together too closely for it.
    fn by_elimination(&mut self, dl: &mut Dl, slack: u64) -> Outcome<Option<Solution>> {
        if dl.terminology.formulas.any_names_an_individual() || !self.world.has_simple_successors(dl) {
            return Ok(None);
        }
        self.world.saturate(dl)?;
        let clauses = self.world.sat.log.take().unwrap_or_default();
        let none: Vec<Lit> = self.wishes.iter().map(|wish| !wish.literal).collect();
        let Some(certain) = self.world.certain_classes(dl, Ask { assumptions: &none, ..Ask::default() }, |_| true)?
        else {
            return Ok(None);
        };
        let (candidates, denials): (Vec<_>, Vec<_>) = self.world.loaded_classes(&dl.terminology).into_iter().unzip();
        let Some(costs) = Costs::of(&self.world.sat, &clauses, &self.wishes, &denials, &dl.deadline)? else {
            return Ok(None);
        };
        let mut classes = vec![Membership::default(); self.nodes];
        certain.into_iter().for_each(|(node, class)| classes[node as usize].certain.push(class));
        for ((node, class), _) in
            candidates.into_iter().zip(denials).filter(|&(_, denial)| !costs.allows(denial, slack))
        {
            classes[node as usize].presumed.push(class);
        }
        let doubtful = self.atoms.iter().zip(&self.wishes).filter(|(_, wish)| costs.allows(!wish.literal, slack));
        let standing =
            |wish: &Wish| if costs.allows(wish.literal, slack) { Standing::Tied } else { Standing::Cancelled };
        let exceptions = doubtful.map(|(&atom, wish)| (atom, standing(wish))).collect();
        Ok(Some(Solution { classes, total: self.weight(0..self.atoms.len()), penalty: costs.least, exceptions }))
    }

    /// `None` if there is no model.
    pub fn solve(shape: &Shape, defaults: &[WeightedDefault], dl: &mut Dl, slack: u64) -> Outcome<Option<Solution>> {
        let formulas = &dl.terminology.formulas;
        let stated = shape.individuals.iter().flat_map(|individual| &individual.classes).copied();
        let required = formulas.required_classes(stated.filter(|&class| !formulas.is_class(class)));
        let is_idle = |Atom { node, default }: Atom| {
            let own = &shape.individuals[node as usize].classes;
            defaults[default].needs_stated.iter().any(|class| !required.contains(class) && !own.contains(class))
        };
        let mut problem = Self::without_idle(World::logged(shape, dl), shape, defaults, dl, is_idle);
        if let Some(solution) = problem.by_elimination(dl, slack)? {
            return Ok(Some(solution));
        }
        problem.world.sat.log = None;
        problem.by_cores(dl, slack)
    }

    fn by_cores(mut self, dl: &mut Dl, slack: u64) -> Outcome<Option<Solution>> {
        let Some((classes, (penalty, admitted))) = self.classes(dl, slack)? else { return Ok(None) };
        let agreed = self.agreed(dl, &admitted)?;
        let doubtful = self.atoms.iter().zip(&self.wishes).filter(|(_, wish)| !agreed.contains(&wish.literal));
        let exceptions = doubtful.map(|(&atom, wish)| {
            (atom, if agreed.contains(&!wish.literal) { Standing::Cancelled } else { Standing::Tied })
        });
        Ok(Some(Solution {
            classes,
            total: self.weight(0..self.atoms.len()),
            penalty,
            exceptions: exceptions.collect(),
        }))
    }
}
