//! One model, kept so that later questions need to change only what they touch.

use super::formula::{Form, Formula};
use super::terminology::Terminology;
use super::world::Node;
use crate::graph::{Adjacency, Id, Map, Set, sorted};

/// That an individual is in a class.
pub type Item = (Node, Formula);

/// The formulas that a model needs. With each it has the parts of a conjunction, one part of a disjunction, what a
/// universal restriction says of linked individuals, and the axioms that are set off. The successors that they ask for exist.
pub struct Baseline {
    positions: Map<Item, u32>,
    items: Vec<Item>,
    /// By position: whether it holds in every model, and the formulas that it is needed as a part of.
    is_certain: Vec<bool>,
    wholes: Adjacency<u32>,
    /// By node: its links, by each role at or above the stated one.
    pub edges: Adjacency<(Id, Node)>,
    pub classes: Adjacency<(Id, Formula)>,
    pub existential: Adjacency<Formula>,
    /// By node, with the role.
    universal: Adjacency<(Id, Formula)>,
    /// By node: the defaults that the model needs to be off.
    pub switched_off: Adjacency<(u32, Formula)>,
}

impl Baseline {
    /// `is_fixed` must hold of the facts and the axioms, and only of what is in every model.
    pub fn new(
        needed: &Set<Item>,
        edges: Adjacency<(Id, Node)>,
        is_fixed: impl Fn(Item) -> bool,
        terminology: &Terminology,
    ) -> Self {
        let items = sorted(needed.iter().copied());
        let positions: Map<Item, u32> = items.iter().copied().zip(0..).collect();
        let is_certain: Vec<bool> = items.iter().map(|&item| is_fixed(item)).collect();
        let (mut wholes, mut classes, mut existential, mut universal, mut switched_off) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (whole, &(node, formula)) in (0..).zip(&items) {
            let position = |item: Item| positions.get(&item).copied();
            let mut needs = |part: Option<u32>| wholes.extend(part.map(|part| (part, whole)));
            match (terminology.formulas.form(formula), formula.is_negated()) {
                (&Form::Class(class), false) => classes.push((node, (class, formula))),
                (&Form::Switch(switch), true) => switched_off.push((node, (switch, formula))),
                (Form::Some(..), false) => existential.push((node, formula)),
                (&Form::Some(role, filler), true) => {
                    universal.push((node, (role, formula)));
                    along(&edges[node], role).for_each(|target| needs(position((target, !filler))));
                }
                (Form::And(parts), false) => parts.iter().for_each(|&part| needs(position((node, part)))),
                (Form::And(parts), true) => {
                    // A default that is off may be switched on, so any other part is a better reason.
                    let is_switch =
                        |part: u32| matches!(terminology.formulas.form(items[part as usize].1), Form::Switch(_));
                    let true_parts = parts.iter().filter_map(|&part| position((node, !part)));
                    needs(true_parts.min_by_key(|&part| (!is_certain[part as usize], is_switch(part))));
                }
                _ => {}
            }
        }
        Self {
            positions,
            items,
            is_certain,
            wholes: Adjacency::new(wholes),
            edges,
            classes: Adjacency::new(classes),
            existential: Adjacency::new(existential),
            universal: Adjacency::new(universal),
            switched_off: Adjacency::new(switched_off),
        }
    }

    pub fn has(&self, item: Item) -> bool {
        self.positions.contains_key(&item)
    }

    pub fn is_certain(&self, item: Item) -> bool {
        self.positions.get(&item).is_some_and(|&position| self.is_certain[position as usize])
    }

    pub fn wholes_of(&self, item: Item) -> impl Iterator<Item = Item> {
        let wholes = self.positions.get(&item).into_iter().flat_map(|&position| &self.wholes[position]);
        wholes.map(|&whole| self.items[whole as usize])
    }

    pub fn universal(&self, node: Node, role: Id) -> impl Iterator<Item = Formula> {
        along(&self.universal[node], role)
    }
}

/// What a sorted list has for a role.
pub fn along<T: Copy>(list: &[(Id, T)], role: Id) -> impl Iterator<Item = T> {
    let rest = &list[list.partition_point(|&(other, _)| other < role)..];
    rest.iter().take_while(move |&&(other, _)| other == role).map(|&(_, value)| value)
}
