//! Splits the defaults that bear on an individual with no links into sets that share no conflict.

use super::formula::{Form, Formula};
use super::terminology::{Terminology, Trigger};
use crate::graph::{Id, Map, Partition, Set};

/// What two formulas must share to constrain each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Atom {
    Class(Id),
    Role(Id),
    Switch(u32),
}

impl Terminology {
    /// Each minimal set of defaults that a member of the classes cannot obey lies within one of these sets. Its `certain`
    /// classes, given in order, are true in any case and so tie nothing together.
    pub fn independent_switches(&self, classes: &[Formula], certain: &[Id]) -> Vec<Vec<u32>> {
        let mut waiting: Vec<Formula> = classes.iter().chain(self.axioms(Trigger::Always)).copied().collect();
        let (mut met, mut numbers, mut ties) = (Set::default(), Map::default(), Vec::new());
        while let Some(formula) = waiting.pop() {
            match self.formulas.form(formula) {
                _ if !met.insert(formula) => {}
                Form::And(parts) if !formula.is_negated() => waiting.extend(parts),
                _ => {
                    let number = |atom| {
                        let next = numbers.len() as u32;
                        *numbers.entry(atom).or_insert(next)
                    };
                    let atoms: Vec<u32> = self.atoms(formula, certain, &mut waiting).into_iter().map(number).collect();
                    ties.extend(atoms.windows(2).map(|pair| (pair[0], pair[1])));
                }
            }
        }
        let mut partition = Partition::new(numbers.len());
        ties.into_iter().for_each(|(a, b)| partition.join(a, b));
        let switches = numbers.iter().filter_map(|(atom, &number)| match *atom {
            Atom::Switch(switch) => Some((partition.root(number), switch)),
            _ => None,
        });
        let switches = crate::graph::sorted(switches);
        switches.chunk_by(|a, b| a.0 == b.0).map(|set| set.iter().map(|&(_, switch)| switch).collect()).collect()
    }

    /// Also adds the axioms that the formula may set off.
    fn atoms(&self, formula: Formula, certain: &[Id], axioms: &mut Vec<Formula>) -> Vec<Atom> {
        let (mut waiting, mut met, mut atoms) = (vec![formula], Set::default(), Vec::new());
        while let Some(formula) = waiting.pop() {
            if !met.insert(formula) {
                continue;
            }
            axioms.extend(self.set_off_by(formula));
            match *self.formulas.form(formula) {
                Form::And(ref parts) => {
                    waiting.extend(parts.iter().map(|&part| if formula.is_negated() { !part } else { part }))
                }
                Form::Class(class) if certain.binary_search(&class).is_err() => atoms.push(Atom::Class(class)),
                Form::Switch(switch) => atoms.push(Atom::Switch(switch)),
                Form::Some(role, _) => atoms.extend(self.roles_above(role).into_iter().map(Atom::Role)),
                _ => {}
            }
        }
        atoms
    }
}
