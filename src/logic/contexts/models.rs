//! A set of models, justified or preferred: one solution for each conflict, and the truth of each atom across them.

use super::conflicts::Conflicts;
use super::diagram::{Diagram, Diagrams, FALSE, TRUE};
use super::ground::Grounded;
use super::preference::{Change, Order};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Map, sorted};
use crate::rules::{Atom, CONTRADICTION};
use num_bigint::BigUint;
use std::collections::VecDeque;

/// Conflicts whose solutions cannot be combined freely.
pub struct Cluster {
    pub conflicts: Vec<usize>,
    pub allowed: Diagram,
    pub count: BigUint,
}

/// For each conflict, a solution.
pub type Model = Vec<usize>;

pub struct Models {
    pub diagrams: Diagrams,
    /// By conflict: the solutions that some model of the set has.
    pub possible: Vec<Vec<usize>>,
    pub clusters: Vec<Cluster>,
    pub cluster_of: Map<usize, usize>,
    pub count: BigUint,
    values: Vec<Diagram>,
}

impl Models {
    pub fn justified(ground: &Grounded, conflicts: &Conflicts, deadline: &Deadline) -> Result<Self> {
        let all = conflicts.list.iter().map(|conflict| (0..conflicts.shapes[conflict.shape].solutions.len()).collect());
        Self::new(all.collect(), deadline).evaluated(ground, conflicts)
    }

    pub fn preferred(ground: &Grounded, conflicts: &Conflicts, order: &Order, deadline: &Deadline) -> Result<Self> {
        let mut unbeaten = Vec::new();
        for shape in &conflicts.shapes {
            let solutions = 0..shape.solutions.len();
            let is_beaten =
                |&own: &usize| solutions.clone().any(|other| order.improves(&order.change(shape, own, other)));
            unbeaten.push(
                solutions
                    .clone()
                    .map(|own| deadline.check().map(|()| (!is_beaten(&own)).then_some(own)))
                    .filter_map(Result::transpose)
                    .collect::<Result<Vec<_>>>()?,
            );
        }
        let mut models =
            Self::new(conflicts.list.iter().map(|conflict| unbeaten[conflict.shape].clone()).collect(), deadline);
        for members in order.entangled(conflicts) {
            models.weigh_together(members, conflicts, order)?;
        }
        models.evaluated(ground, conflicts)
    }

    fn new(possible: Vec<Vec<usize>>, deadline: &Deadline) -> Self {
        let mut models = Self {
            diagrams: Diagrams::default(),
            possible,
            clusters: Vec::new(),
            cluster_of: Map::default(),
            count: 0u8.into(),
            values: Vec::new(),
        };
        models.diagrams.deadline = deadline.clone();
        models
    }

    /// Goes through the conflicts, keeping for the choices so far the set of changes that some rival model would make.
    /// Few such sets exist, so the choices that no rival improves on form a narrow diagram.
    fn weigh_together(&mut self, members: Vec<usize>, conflicts: &Conflicts, order: &Order) -> Result<()> {
        let mut states: Vec<Vec<Change>> = vec![vec![Change::new()]];
        let mut numbers: Map<Vec<Change>, usize> = Map::from_iter([(states[0].clone(), 0)]);
        let mut moves: Map<(usize, usize, usize), Option<usize>> = Map::default();
        let mut layers = vec![vec![0]];
        for &conflict in &members {
            let (shape, mut next) = (conflicts.list[conflict].shape, Vec::new());
            for (&state, &own) in layers[layers.len() - 1]
                .iter()
                .flat_map(|state| self.possible[conflict].iter().map(move |own| (state, own)))
            {
                self.diagrams.deadline.check()?;
                next.extend(*moves.entry((state, shape, own)).or_insert_with(|| {
                    let shape = &conflicts.shapes[shape];
                    let changes = sorted((0..shape.solutions.len()).map(|rival| order.change(shape, own, rival)));
                    let unions = sorted(
                        states[state]
                            .iter()
                            .flat_map(|before| changes.iter().map(|change| sorted([&before[..], change].concat()))),
                    );
                    let number = |unions: &Vec<Change>| {
                        states.push(unions.clone());
                        states.len() - 1
                    };
                    (!unions.iter().any(|change| order.improves(change)))
                        .then(|| *numbers.entry(unions).or_insert_with_key(number))
                }));
            }
            layers.push(sorted(next));
        }
        let mut rest: Map<usize, (Diagram, BigUint)> =
            layers[members.len()].iter().map(|&state| (state, (TRUE, 1u8.into()))).collect();
        for (&conflict, layer) in members.iter().zip(&layers).rev() {
            let shape = conflicts.list[conflict].shape;
            let after =
                |state, own| rest.get(moves.get(&(state, shape, own))?.as_ref()?).filter(|rest| rest.0 != FALSE);
            self.possible[conflict].retain(|&own| layer.iter().any(|&state| after(state, own).is_some()));
            let mut from = |&state: &usize| {
                let branches = (0..conflicts.shapes[shape].solutions.len())
                    .map(|own| after(state, own).map_or(FALSE, |rest| rest.0))
                    .collect();
                let count =
                    self.possible[conflict].iter().filter_map(|&own| after(state, own)).map(|rest| &rest.1).sum();
                (state, (self.diagrams.node(conflict, branches), count))
            };
            rest = layer.iter().map(&mut from).collect();
        }
        let (allowed, count) = rest.remove(&0).unwrap_or_default();
        self.cluster_of.extend(members.iter().map(|&conflict| (conflict, self.clusters.len())));
        self.clusters.push(Cluster { conflicts: members, allowed, count });
        Ok(())
    }

    /// Counts the models, and works out in which of them each atom holds.
    fn evaluated(mut self, ground: &Grounded, conflicts: &Conflicts) -> Result<Self> {
        self.count = self.count_of(0..self.possible.len());
        let is_given = |atom| ground.is_certain(atom) || ground.instance(atom).is_some();
        self.values = ground.atoms().map(|atom| if is_given(atom) { TRUE } else { FALSE }).collect();
        for (position, conflict) in
            conflicts.list.iter().enumerate().filter(|(position, _)| !self.possible[*position].is_empty())
        {
            let (solutions, possible) = (&conflicts.shapes[conflict.shape].solutions, &self.possible[position]);
            for (place, &instance) in (0..).zip(&conflict.instances) {
                // A solution that no model has copies one that some has, so that a settled conflict is a constant.
                let applies = |own| {
                    solutions[if possible.binary_search(&own).is_ok() { own } else { possible[0] }]
                        .binary_search(&place)
                        .is_err()
                };
                self.values[instance as usize] =
                    self.diagrams.node(position, (0..solutions.len()).map(|own| Diagram::from(applies(own))).collect());
            }
        }
        let program = &ground.program;
        let rules = program.rules().filter(|&rule| program.head(rule) != CONTRADICTION);
        let giving = Adjacency::in_order(program.atoms, rules.clone().map(|rule| (program.head(rule), rule)));
        let derived_premises = |rule| {
            program.body(rule).iter().filter(|&&atom| !is_given(atom)).map(move |&atom| (atom, program.head(rule)))
        };
        let dependants = Adjacency::new(rules.flat_map(derived_premises));
        let mut is_waiting: Vec<bool> = ground.atoms().map(|atom| !giving[atom].is_empty()).collect();
        let mut waiting: VecDeque<Atom> = ground.atoms().filter(|&atom| is_waiting[atom as usize]).collect();
        while let Some(atom) = waiting.pop_front() {
            is_waiting[atom as usize] = false;
            let ways = giving[atom].iter().map(|&rule| self.all_of(program.body(rule))).collect::<Result<_>>()?;
            let value = self.diagrams.any(ways)?;
            if std::mem::replace(&mut self.values[atom as usize], value) != value {
                waiting.extend(
                    dependants[atom].iter().filter(|&&other| !std::mem::replace(&mut is_waiting[other as usize], true)),
                );
            }
        }
        Ok(self)
    }

    /// The number of ways to solve some conflicts, which must include the whole of any cluster.
    pub fn count_of(&self, conflicts: impl Iterator<Item = usize> + Clone) -> BigUint {
        let mut repeats: Map<usize, u32> = Map::default();
        conflicts
            .clone()
            .filter(|conflict| !self.cluster_of.contains_key(conflict))
            .for_each(|conflict| *repeats.entry(self.possible[conflict].len()).or_default() += 1);
        let clusters = sorted(conflicts.filter_map(|conflict| self.cluster_of.get(&conflict)));
        let free = repeats.into_iter().map(|(ways, repeats)| BigUint::from(ways).pow(repeats));
        free.chain(clusters.into_iter().map(|&cluster| self.clusters[cluster].count.clone())).product()
    }

    pub fn value(&self, atom: Atom) -> Diagram {
        self.values[atom as usize]
    }

    fn all_of(&mut self, atoms: &[Atom]) -> Result<Diagram> {
        atoms.iter().try_fold(TRUE, |all, &atom| self.diagrams.and(all, self.values[atom as usize]))
    }

    /// The models in which all atoms of some set hold.
    pub fn any_of(&mut self, sets: &[Vec<Atom>]) -> Result<Diagram> {
        let ways = sets.iter().map(|atoms| self.all_of(atoms)).collect::<Result<_>>()?;
        self.diagrams.any(ways)
    }

    /// The diagram less the combinations that its conflicts' clusters rule out.
    pub fn allowed(&mut self, diagram: Diagram) -> Result<Diagram> {
        let clusters = sorted(
            self.diagrams.variables(diagram).iter().filter_map(|conflict| self.cluster_of.get(conflict).copied()),
        );
        clusters.into_iter().try_fold(diagram, |all, cluster| self.diagrams.and(all, self.clusters[cluster].allowed))
    }

    /// Whether the diagram can be read without the clusters. Each solution of a single conflict is in some model.
    fn is_plain(&self, diagram: Diagram) -> bool {
        self.clusters.is_empty()
            || self.diagrams.top(diagram).is_none_or(|(_, branches)| branches.iter().all(|&branch| branch <= TRUE))
    }

    pub fn sometimes(&mut self, diagram: Diagram) -> Result<bool> {
        Ok(if self.is_plain(diagram) { diagram } else { self.allowed(diagram)? } != FALSE)
    }

    pub fn always(&mut self, diagram: Diagram) -> Result<bool> {
        if self.is_plain(diagram) {
            return Ok(diagram == TRUE);
        }
        let denial = self.diagrams.not(diagram)?;
        Ok(!self.sometimes(denial)?)
    }

    /// The models in which a diagram holds, in order.
    pub fn iter(&mut self, diagram: Diagram) -> Result<impl Iterator<Item = Model>> {
        let start = self.allowed(diagram)?;
        let models = &*self;
        let mut prefix = (start != FALSE && self.count != 0u8.into()).then(Vec::new);
        Ok(std::iter::from_fn(move || {
            let mut model = prefix.take()?;
            let mut cursors: Vec<Diagram> =
                models.clusters.iter().map(|cluster| cluster.allowed).chain([start]).collect();
            let mut last_turn = None;
            for (conflict, possible) in models.possible.iter().enumerate() {
                let bound = || models.cluster_of.get(&conflict).copied().into_iter().chain([models.clusters.len()]);
                let is_open =
                    |&own: &usize| bound().all(|cursor| models.diagrams.given(cursors[cursor], conflict, own) != FALSE);
                let mut open = possible
                    .iter()
                    .copied()
                    .filter(is_open)
                    .skip_while(|&own| model.get(conflict).is_some_and(|&fixed| own < fixed));
                let own = open.next()?;
                last_turn = open.next().map(|later| (conflict, later)).or(last_turn);
                model.extend((conflict == model.len()).then_some(own));
                bound().for_each(|cursor| cursors[cursor] = models.diagrams.given(cursors[cursor], conflict, own));
            }
            prefix = last_turn.map(|(conflict, later)| [&model[..conflict], &[later]].concat());
            Some(model)
        }))
    }
}
