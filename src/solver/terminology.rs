//! The axioms, each filed under what must be true of an individual before the axiom can matter to it.
//!
//! `Bird ⊑ Flier` holds of anything not known to be a bird, and `∃eats.Meat ⊑ Hunter` of anything that eats nothing.
//! So a question about one class loads only the axioms in its reach, however large the ontology is.

use super::formula::{Form, Formula, Formulas};
use crate::graph::{Id, Map};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Trigger {
    Always,
    Class(Id),
    /// Having a successor by this role.
    Role(Id),
}

#[derive(Default)]
pub struct Terminology {
    pub formulas: Formulas,
    axioms: Map<Trigger, Vec<Formula>>,
    parents: Map<Id, Vec<Id>>,
    /// Whether any axiom names an individual.
    pub has_names: bool,
    /// The `At` formulas that an unnamed individual has been found to need.
    pub demands: Vec<Formula>,
}

impl Terminology {
    pub fn add_axiom(&mut self, formula: Formula) {
        self.has_names |= self.formulas.names_an_individual(formula);
        for trigger in self.triggers(formula, &mut 200).unwrap_or_else(|| vec![Trigger::Always]) {
            self.axioms.entry(trigger).or_default().push(formula);
        }
    }

    /// Adds an axiom that holds only where its switch is on.
    pub fn add_switched(&mut self, switch: u32, formula: Formula) {
        let parts = vec![self.formulas.add(Form::Switch(switch)), !formula];
        let switched = !self.formulas.and(parts);
        self.add_axiom(switched);
    }

    /// Keeps the halves of a list apart, and so on within each. Returns a class above them all. With a class for each
    /// half, a question about one member loads a number of axioms logarithmic in the list's length.
    pub fn add_disjoint(&mut self, classes: &[Formula]) -> Formula {
        if classes.len() < 2 {
            return classes.first().copied().unwrap_or(Formula::FALSE);
        }
        let (front, back) = classes.split_at(classes.len() / 2);
        let [front, back] = [front, back].map(|half| self.add_disjoint(half));
        let class = self.formulas.unnamed_class();
        let above = self.formulas.class(class);
        for impossible in [[front, back], [front, !above], [back, !above]] {
            let impossible = self.formulas.and(impossible.into());
            self.add_axiom(!impossible);
        }
        above
    }

    /// A new class that all that has this value is in, so that finding classes finds the link.
    pub fn add_class_of_link(&mut self, role: Id, value: Id) -> Id {
        let class = self.formulas.unnamed_class();
        let parts = vec![self.formulas.has_value(role, value), !self.formulas.class(class)];
        let impossible = self.formulas.and(parts);
        self.add_axiom(!impossible);
        class
    }

    pub fn add_subrole(&mut self, role: Id, parent: Id) {
        self.parents.entry(role).or_default().push(parent);
    }

    pub fn axioms(&self, trigger: Trigger) -> &[Formula] {
        self.axioms.get(&trigger).map_or(&[], Vec::as_slice)
    }

    pub fn all_axioms(&self) -> impl Iterator<Item = Formula> {
        self.axioms.values().flatten().copied()
    }

    /// The axioms that a formula's being true brings to bear on its individual.
    pub fn set_off_by(&self, formula: Formula) -> impl Iterator<Item = Formula> {
        let (class, roles) = match *self.formulas.form(formula) {
            Form::Class(class) if !formula.is_negated() => (Some(Trigger::Class(class)), Vec::new()),
            Form::Some(role, _) if !formula.is_negated() => (None, self.roles_above(role)),
            _ => (None, Vec::new()),
        };
        class.into_iter().chain(roles.into_iter().map(Trigger::Role)).flat_map(|trigger| self.axioms(trigger)).copied()
    }

    /// A role and those above it.
    pub fn roles_above(&self, role: Id) -> Vec<Id> {
        let (mut roles, mut next) = (vec![role], 0);
        while let Some(&role) = roles.get(next) {
            next += 1;
            for parent in self.parents.get(&role).into_iter().flatten() {
                if !roles.contains(parent) {
                    roles.push(*parent);
                }
            }
        }
        roles
    }

    /// Triggers such that the formula is true while none has fired, if some are found within the effort.
    fn triggers(&self, formula: Formula, effort: &mut u32) -> Option<Vec<Trigger>> {
        *effort = effort.checked_sub(1)?;
        match (self.formulas.form(formula), formula.is_negated()) {
            (Form::True, false) => Some(Vec::new()),
            (&Form::Class(class), true) => Some(vec![Trigger::Class(class)]),
            (&Form::Some(role, _), true) => Some(vec![Trigger::Role(role)]),
            (Form::And(parts), false) => parts
                .iter()
                .map(|&part| self.triggers(part, effort))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            (Form::And(parts), true) => {
                let load = |triggers: &Vec<Trigger>| {
                    let has_role = triggers.iter().any(|trigger| matches!(trigger, Trigger::Role(_)));
                    (has_role, triggers.iter().map(|&trigger| 1 + self.axioms(trigger).len()).sum::<usize>())
                };
                parts.iter().filter_map(|&part| self.triggers(!part, effort)).min_by_key(load)
            }
            _ => None,
        }
    }
}
