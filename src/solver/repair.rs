//! Finds a model of a few more formulas by changing a [`Baseline`] only where they contradict it.
//!
//! The SAT solver gets just the formulas that its own models need and the baseline does not supply. When one of them
//! contradicts the baseline, that part of the baseline is *opened*, up to the axioms and facts that it served, and those
//! go to the solver too. All its clauses follow from the input, so a failure is final; and when nothing is left to load or
//! open, its model and the rest of the baseline fit together.

use super::baseline::{Baseline, Item, along};
use super::formula::{Form, Formula};
use super::sat::{Lit, Sat};
use super::terminology::Terminology;
use super::world::{Node, Successor};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, Set, sorted};
use std::collections::VecDeque;

/// Which defaults are on.
pub type Switches<'a> = &'a dyn Fn(u32) -> bool;

pub struct Repair<'a> {
    baseline: &'a Baseline,
    /// The individual that the question is about, its classes, and the defaults that apply to it.
    node: Node,
    members: &'a [Formula],
    is_on: Switches<'a>,

    pub sat: Sat,
    variables: Map<Item, Lit>,
    defined: Set<Item>,
    switches: Vec<(u32, Lit)>,
    opened: Set<Item>,
    /// The opened formulas that must hold.
    facts: Vec<Item>,
    /// What the last model needs beyond the baseline.
    needed: Set<Item>,
    rounds: usize,
}

impl<'a> Repair<'a> {
    pub fn new(
        baseline: &'a Baseline,
        (node, members): (Node, &'a [Formula]),
        is_on: Switches<'a>,
        terminology: &Terminology,
    ) -> Self {
        let (sat, variables, defined, switches, opened, facts, needed) = Default::default();
        let mut repair = Self {
            baseline,
            node,
            members,
            is_on,
            sat,
            variables,
            defined,
            switches,
            opened,
            facts,
            needed,
            rounds: 0,
        };
        for &(_, is_off) in baseline.switched_off[node].iter().filter(|&&(switch, _)| is_on(switch)) {
            repair.open((node, is_off), terminology);
        }
        // With no model yet, this loads what is needed for certain.
        repair.follow(terminology);
        repair
    }

    fn is_supplied(&self, item: Item) -> bool {
        item.1 == Formula::TRUE || (self.baseline.has(item) && !self.opened.contains(&item))
    }

    /// The solver first tries what the baseline has.
    pub fn literal(&mut self, (node, formula): Item, terminology: &Terminology) -> Lit {
        let positive = formula.positive();
        let variable = match self.variables.get(&(node, positive)) {
            _ if positive == Formula::TRUE => self.sat.truth,
            Some(&known) => known,
            None => {
                let variable = self.sat.fresh() ^ self.baseline.has((node, positive));
                for (value, literal) in [(positive, variable), (!positive, !variable)] {
                    if self.baseline.is_certain((node, value)) {
                        self.sat.add([literal]);
                    }
                }
                if let &Form::Switch(switch) = terminology.formulas.form(positive)
                    && node == self.node
                    && (self.is_on)(switch)
                {
                    self.switches.push((switch, variable));
                }
                self.variables.insert((node, positive), variable);
                variable
            }
        };
        variable ^ formula.is_negated()
    }

    /// Adds the clauses that a formula's being true implies, and those of its conjunctions and disjunctions.
    fn define(&mut self, first: Item, terminology: &Terminology) {
        let (mut waiting, baseline) = (vec![first], self.baseline);
        while let Some(item @ (node, formula)) = waiting.pop() {
            if !self.defined.insert(item) {
                continue;
            }
            let own = self.literal(item, terminology);
            let mut load = |repair: &mut Self, part: Item| {
                let is_compound = matches!(terminology.formulas.form(part.1), Form::And(_));
                waiting.extend((is_compound && !repair.is_supplied(part)).then_some(part));
                repair.literal(part, terminology)
            };
            let implied: Vec<Item> = match (terminology.formulas.form(formula), formula.is_negated()) {
                (Form::And(parts), false) => parts.iter().map(|&part| (node, part)).collect(),
                (&Form::Some(role, filler), true) => {
                    along(&baseline.edges[node], role).map(|to| (to, !filler)).collect()
                }
                (Form::And(parts), true) => {
                    let clause: Vec<Lit> = parts.iter().map(|&part| load(self, (node, !part))).chain([!own]).collect();
                    self.sat.add(clause);
                    continue;
                }
                _ => {
                    for axiom in terminology.set_off_by(formula) {
                        let axiom = load(self, (node, axiom));
                        self.sat.add([axiom]);
                    }
                    continue;
                }
            };
            for part in implied {
                let part = load(self, part);
                self.sat.add([!own, part]);
            }
        }
    }

    /// Takes a formula out of the baseline, with all that rests on it.
    pub fn open(&mut self, first: Item, terminology: &Terminology) {
        // A long chain of reasons would take a round for each link, so late rounds open further ahead.
        let (mut waiting, mut ahead) = (VecDeque::from([first]), self.rounds.saturating_sub(16).pow(2));
        while let Some(item @ (node, formula)) = waiting.pop_front() {
            if !self.baseline.has(item) || !self.opened.insert(item) {
                continue;
            }
            if !self.baseline.is_certain(item) {
                waiting.extend(self.baseline.wholes_of(item));
                continue;
            }
            self.facts.push(item);
            self.define(item, terminology);
            if let Form::And(parts) = terminology.formulas.form(formula)
                && ahead > 0
            {
                ahead -= 1;
                waiting.extend(parts.iter().map(|&part| (node, part)).filter(|&part| !self.baseline.is_certain(part)));
            }
        }
    }

    /// Collects what the last model needs. Returns whether nothing had to be loaded or opened for it.
    fn follow(&mut self, terminology: &Terminology) -> bool {
        let (baseline, size) = (self.baseline, (self.defined.len(), self.opened.len()));
        let mut waiting: Vec<Item> = self.members.iter().map(|&member| (self.node, member)).collect();
        let (mut choices, mut followed_facts) = (Vec::new(), 0);
        self.needed.clear();
        loop {
            waiting.extend(&self.facts[std::mem::replace(&mut followed_facts, self.facts.len())..]);
            let Some(item @ (node, formula)) = waiting.pop() else {
                // Choices come last, when the most is known.
                let Some(choice) = choices.pop() else { return size == (self.defined.len(), self.opened.len()) };
                waiting.extend(self.choose(choice, terminology));
                continue;
            };
            if self.is_supplied(item) || !self.needed.insert(item) {
                continue;
            }
            self.open((node, !formula), terminology);
            self.define(item, terminology);
            match (terminology.formulas.form(formula), formula.is_negated()) {
                (Form::And(parts), false) => waiting.extend(parts.iter().map(|&part| (node, part))),
                (Form::And(_), true) => choices.push(item),
                (&Form::Some(role, filler), true) => {
                    waiting.extend(along(&baseline.edges[node], role).map(|to| (to, !filler)))
                }
                _ => waiting.extend(terminology.set_off_by(formula).map(|axiom| (node, axiom))),
            }
        }
    }

    /// The part of a disjunction to follow. Of one that the last model does not know, the only part that is left.
    fn choose(&self, (node, formula): Item, terminology: &Terminology) -> Option<Item> {
        let Form::And(negations) = terminology.formulas.form(formula) else { return None };
        let parts = negations.iter().map(|&negation| (node, !negation));
        let switch = |(_, part): Item| match *terminology.formulas.form(part) {
            Form::Switch(switch) => Some(node == self.node && (self.is_on)(switch)),
            _ => None,
        };
        if parts
            .clone()
            .any(|part| self.is_supplied(part) || self.needed.contains(&part) || switch(part) == Some(false))
        {
            return None;
        }
        let holds = |(node, formula): Item| {
            self.variables
                .get(&(node, formula.positive()))
                .is_some_and(|&it| self.sat.is_true(it ^ formula.is_negated()))
        };
        let burden = |&(node, part): &Item| {
            let weight = match (terminology.formulas.form(part), part.is_negated()) {
                (Form::Class(_), true) => 0,
                (Form::Some(..), true) => 1,
                (Form::Class(_), false) => 2,
                _ => 3,
            };
            (self.is_supplied((node, !part)), weight)
        };
        let possible = parts.filter(|&part| switch(part).is_none() && !self.needed.contains(&(node, !part.1)));
        possible.clone().filter(|&part| holds(part)).min_by_key(burden).or_else(|| {
            let mut left = possible.filter(|&(node, part)| !self.baseline.is_certain((node, !part)));
            left.next().filter(|_| left.next().is_none())
        })
    }

    /// Finds a model of the propositions, and returns the successors that it needs and the baseline did not.
    pub fn propose(
        &mut self,
        also: &[Lit],
        terminology: &Terminology,
        deadline: &Deadline,
    ) -> Result<Option<Vec<Successor>>> {
        let (node, members) = (self.node, self.members);
        let members: Vec<Lit> = members.iter().map(|&member| self.literal((node, member), terminology)).collect();
        loop {
            self.rounds += 1;
            // In one order, so that like questions blame like defaults.
            self.switches.sort_unstable();
            let switches = self.switches.iter().map(|(_, literal)| literal);
            let assumptions: Vec<Lit> = members.iter().chain(also).chain(switches).copied().collect();
            if !self.sat.solve(&assumptions, deadline)? {
                return Ok(None);
            }
            if self.follow(terminology) {
                return Ok(Some(self.successors(terminology)));
            }
        }
    }

    fn successors(&self, terminology: &Terminology) -> Vec<Successor> {
        let parts = |formula: Formula| match *terminology.formulas.form(formula) {
            Form::Some(role, filler) => Some((role, filler)),
            _ => None,
        };
        let restrictions = sorted(self.needed.iter().copied().filter(|&(_, formula)| parts(formula).is_some()));
        let mut successors = Vec::new();
        for at_node in restrictions.chunk_by(|a, b| a.0 == b.0) {
            let node = at_node[0].0;
            let (universal, existential): (Vec<Formula>, Vec<_>) =
                at_node.iter().map(|&(_, formula)| formula).partition(|formula| formula.is_negated());
            let universal = sorted(universal.into_iter().filter_map(|formula| Some((parts(formula)?.0, formula))));
            let supplied = self.baseline.existential[node].iter().filter(|_| !universal.is_empty());
            let supplied =
                supplied.filter(|&&formula| self.is_supplied((node, formula))).map(|&formula| (formula, false));
            for (restriction, is_new) in existential.into_iter().map(|formula| (formula, true)).chain(supplied) {
                let Some((role, filler)) = parts(restriction) else { continue };
                let roles = terminology.roles_above(role);
                let mut causes: Vec<Formula> = roles.iter().flat_map(|&role| along(&universal, role)).collect();
                if is_new || !causes.is_empty() {
                    let old = roles.iter().flat_map(|&role| self.baseline.universal(node, role));
                    causes.extend(old.filter(|&formula| self.is_supplied((node, formula))));
                    let others = causes.into_iter().filter_map(|cause| Some((!parts(cause)?.1, cause))).collect();
                    successors.push(Successor { node, restriction, filler, others });
                }
            }
        }
        successors
    }

    /// Adds that these cannot all hold at the node.
    pub fn forbid(&mut self, node: Node, formulas: Vec<Formula>, terminology: &Terminology) {
        formulas.iter().for_each(|&formula| self.open((node, formula), terminology));
        let clause: Vec<Lit> = formulas.iter().map(|&formula| !self.literal((node, formula), terminology)).collect();
        self.sat.add(clause);
    }

    /// In order: the named classes that the individual needs in the last model, each with its formula.
    pub fn classes(&self, terminology: &Terminology) -> Vec<(Id, Formula)> {
        let own = self.needed.iter().filter_map(|&(node, formula)| match *terminology.formulas.form(formula) {
            Form::Class(class) if node == self.node && !formula.is_negated() => Some((class, formula)),
            _ => None,
        });
        let supplied = self.baseline.classes[self.node].iter().filter(|&&(_, it)| self.is_supplied((self.node, it)));
        sorted(own.chain(supplied.copied()))
    }

    /// After a failure, the defaults that took part in it.
    pub fn switches_in_core(&self) -> Vec<u32> {
        sorted(self.switches.iter().filter(|&&(_, literal)| self.sat.is_in_core(literal)).map(|&(switch, _)| switch))
    }

    /// After a failure, the classes that took part in it.
    pub fn members_in_core(&mut self, terminology: &Terminology) -> Vec<Formula> {
        let (node, members) = (self.node, self.members);
        let is_in_core = |&member: &Formula| {
            let literal = self.literal((node, member), terminology);
            self.sat.is_in_core(literal)
        };
        members.iter().copied().filter(is_in_core).collect()
    }
}
