//! From a model of the propositions to the successors that it really needs.
//!
//! The solver gives every variable a value. Following only one true part of each disjunction leaves far fewer
//! restrictions to honour, and far fewer classes that could be certain.

use super::{Form, Formula, Node, Terminology, Trigger, World};
use crate::graph::{Id, Set, sorted};

/// An unnamed individual that an existential restriction asks for.
#[derive(Clone)]
pub struct Successor {
    pub node: Node,
    pub restriction: Formula,
    pub filler: Formula,
    /// Each further class that it must be in, with the formula at the node that says so.
    pub others: Vec<(Formula, Formula)>,
}

impl Successor {
    pub fn label(&self) -> Vec<Formula> {
        sorted(self.others.iter().map(|&(class, _)| class).chain([self.filler]))
    }

    /// The formulas at the node that bring about these classes of the successor.
    pub fn causes(&self, classes: &[Formula]) -> Vec<Formula> {
        let cause = |class: &Formula| {
            self.others.iter().find(|(other, _)| other == class && *class != self.filler).map(|&(_, cause)| cause)
        };
        classes.iter().filter_map(cause).chain([self.restriction]).collect()
    }
}

/// Formulas that cannot all hold at a node: having a value, a restriction on all values, and that value not obeying.
type ValueConflict = (Node, [Formula; 3]);

impl World {
    fn holds(&self, terminology: &Terminology, node: Node, formula: Formula) -> bool {
        let Ok((node, formula)) = self.resolve(terminology, node, formula) else { return false };
        let variable =
            self.variables.get(&(node, formula.positive())).filter(|_| self.loaded.contains(&(node, formula)));
        formula == Formula::TRUE
            || variable
                .is_some_and(|&variable| self.sat.is_true(if formula.is_negated() { !variable } else { variable }))
    }

    /// `None` if the model breaks a restriction on a named value. It is then ruled out.
    pub(super) fn witness(
        &mut self,
        terminology: &mut Terminology,
        members: &[(Node, Formula)],
    ) -> Option<Vec<Successor>> {
        let facts = self
            .facts
            .iter()
            .filter(|&&(.., literal)| self.sat.is_true(literal))
            .map(|&(node, formula, _)| (node, formula));
        let mut waiting: Vec<(Node, Formula)> = facts.chain(members.iter().copied()).collect();
        // A demand that this model meets must be met for real. Whether each is met goes on to the unnamed individuals.
        let is_denied = |world: &Self, terminology: &Terminology, demand: Formula| match world.names {
            Some(_) => !world.holds(terminology, 0, demand),
            None => members.contains(&(0, !demand)),
        };
        let (denied, granted): (Vec<Formula>, Vec<Formula>) =
            terminology.demands.iter().partition(|&&demand| is_denied(self, terminology, demand));
        waiting.extend(granted.into_iter().filter(|_| self.names.is_some()).map(|demand| (0, demand)));
        let mut needed = Set::default();
        self.classes.clear();
        loop {
            self.follow(terminology, &mut waiting, &mut needed);
            let restrictions = needed
                .iter()
                .copied()
                .filter(|&(_, formula)| matches!(terminology.formulas.form(formula), Form::Some(..)));
            let (successors, values) =
                self.restrictions(terminology, sorted(restrictions), |demand| denied.contains(&demand));
            let (kept, broken): (Vec<_>, Vec<_>) =
                values.into_iter().partition(|&(node, [.., denial])| self.holds(terminology, node, !denial));
            if !broken.is_empty() {
                broken.into_iter().for_each(|(node, conflict)| self.forbid(terminology, node, conflict));
                return None;
            }
            waiting.extend(
                kept.into_iter().filter_map(|(node, [.., denial])| self.resolve(terminology, node, !denial).ok()),
            );
            waiting.retain(|need| !needed.contains(need));
            if waiting.is_empty() {
                self.needed = needed;
                return Some(successors);
            }
        }
    }

    fn follow(
        &mut self,
        terminology: &Terminology,
        waiting: &mut Vec<(Node, Formula)>,
        needed: &mut Set<(Node, Formula)>,
    ) {
        let mut fired = Set::default();
        while let Some((node, formula)) = waiting.pop() {
            let Ok((node, formula)) = self.resolve(terminology, node, formula) else { continue };
            if !needed.insert((node, formula)) {
                continue;
            }
            let axioms = |trigger| terminology.axioms(trigger).iter().map(move |&axiom| (node, axiom));
            match (terminology.formulas.form(formula), formula.is_negated()) {
                (&Form::Class(class), false) => {
                    self.classes.push((node, class));
                    waiting.extend(axioms(Trigger::Class(class)));
                }
                (&Form::Some(role, _), false) => {
                    let roles = terminology.roles_above(role).into_iter().filter(|&role| fired.insert((node, role)));
                    waiting.extend(roles.flat_map(|role| axioms(Trigger::Role(role))));
                }
                (&Form::Some(role, filler), true) => {
                    waiting.extend(self.targets(node, role).into_iter().map(|target| (target, !filler)))
                }
                (Form::And(parts), false) => waiting.extend(parts.iter().map(|&part| (node, part))),
                (Form::And(parts), true) => {
                    let burden = |&part: &Formula| match (terminology.formulas.form(part), part.is_negated()) {
                        _ if needed.contains(&(node, part)) => 0,
                        (Form::Class(_) | Form::Switch(_) | Form::Nominal(_), true) => 0,
                        (Form::Some(..), true) => 1,
                        (Form::Class(_), false) => 2,
                        _ => 3,
                    };
                    let true_parts =
                        parts.iter().map(|&part| !part).filter(|&part| self.holds(terminology, node, part));
                    waiting.extend(true_parts.min_by_key(burden).map(|part| (node, part)));
                }
                _ => {}
            }
        }
    }

    /// What the existential restrictions among the sorted formulas ask for, given the universal ones.
    pub(super) fn restrictions(
        &self,
        terminology: &mut Terminology,
        formulas: Vec<(Node, Formula)>,
        is_denied: impl Fn(Formula) -> bool,
    ) -> (Vec<Successor>, Vec<ValueConflict>) {
        let (mut successors, mut values) = (Vec::new(), Vec::new());
        let denials: Vec<(Formula, Formula)> =
            terminology.demands.iter().filter(|&&demand| is_denied(demand)).map(|&demand| (!demand, !demand)).collect();
        for at_node in formulas.chunk_by(|a, b| a.0 == b.0) {
            let node = at_node[0].0;
            let parts = |&(_, formula): &(Node, Formula)| match *terminology.formulas.form(formula) {
                Form::Some(role, filler) => Some((formula, role, filler)),
                _ => None,
            };
            let (universal, existential): (Vec<(Formula, Id, Formula)>, Vec<_>) =
                at_node.iter().filter_map(parts).partition(|part| part.0.is_negated());
            for (restriction, role, filler) in existential {
                let roles = terminology.roles_above(role);
                let others =
                    universal.iter().filter(|all| roles.contains(&all.1)).map(|&(cause, _, denied)| (!denied, cause));
                let Form::Nominal(value) = *terminology.formulas.form(filler) else {
                    successors.push(Successor {
                        node,
                        restriction,
                        filler,
                        others: others.chain(denials.iter().copied()).collect(),
                    });
                    continue;
                };
                for (class, cause) in others {
                    let demand = terminology.formulas.add(Form::At(value, class));
                    if self.names.is_none()
                        && demand.positive() != Formula::TRUE
                        && !terminology.demands.contains(&demand)
                    {
                        terminology.demands.push(demand);
                    }
                    values.push((node, [restriction, cause, !demand]));
                }
            }
        }
        (successors, values)
    }
}
