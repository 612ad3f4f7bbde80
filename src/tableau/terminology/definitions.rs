//! Replaces a class by its definition where no rule could recognise its members.
//!
//! As axioms, `A ≡ only B` would make every individual choose between being an `A` and breaking the definition.

use super::Terminology;
use crate::graph::{Adjacency, Id, Map, Set, components, sorted};
use crate::owl::{Axiom, Concept, ConceptId, Concepts};

/// Expressions are walked by recursion.
const DEEPEST: u32 = 64;

impl Terminology {
    /// The definitions of those classes then say nothing.
    pub(super) fn replace_defined(&mut self, axioms: &[&Axiom], concepts: &Concepts) {
        let definitions = sole_definitions(axioms, concepts);
        let position = |class| definitions.binary_search_by_key(&class, |&(class, _)| class).ok().map(|at| at as u32);
        let uses = (0..).zip(&definitions).flat_map(|(user, &(_, definition))| {
            classes_in(definition, concepts).into_iter().filter_map(position).map(move |used| (user, used))
        });
        for &at in components(&Adjacency::new(uses), definitions.len()).iter().flatten() {
            let (class, definition) = definitions[at as usize];
            let expr = self.expr(definition, concepts);
            // On a cycle, a class has been taken as a name by now.
            if !self.classes.contains_key(&class) && self.exprs.depth(expr) <= DEEPEST && self.approximate(expr) != expr
            {
                self.classes.insert(class, expr);
                let approximation = self.approximate(expr);
                let trigger = self.trigger(approximation);
                self.rule(trigger).classes.push((class, expr));
            }
        }
    }
}

/// In order: the classes that have one definition, and of which no other axiom says anything outright.
fn sole_definitions(axioms: &[&Axiom], concepts: &Concepts) -> Vec<(Id, ConceptId)> {
    let mut found: Map<ConceptId, Option<ConceptId>> = Map::default();
    for axiom in axioms {
        let sides = match **axiom {
            Axiom::Equivalent(a, b) => vec![(a, Some(b)), (b, Some(a))],
            Axiom::SubClass(from, _) => vec![(from, None)],
            Axiom::Disjoint(ref classes) => classes.iter().map(|&class| (class, None)).collect(),
            _ => Vec::new(),
        };
        for (class, definition) in sides {
            found.entry(class).and_modify(|first| *first = None).or_insert(definition);
        }
    }
    sorted(found.into_iter().filter_map(|(class, definition)| match concepts[class] {
        Concept::Named(class) => Some((class, definition?)),
        _ => None,
    }))
}

fn classes_in(expression: ConceptId, concepts: &Concepts) -> Vec<Id> {
    let (mut waiting, mut met, mut classes) = (vec![expression], Set::default(), Vec::new());
    while let Some(part) = waiting.pop() {
        if met.insert(part) {
            waiting.extend(concepts[part].parts());
            classes.extend(concepts.term(part));
        }
    }
    classes
}
