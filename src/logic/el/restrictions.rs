//! The restrictions of the input as superclasses to be written, for `--restrictions`.

use crate::graph::{Id, Map, sorted};
use crate::logic::Input;
use crate::owl::{ConceptId, Concepts, Profile};
use crate::vocab::SUB_CLASS_OF;

#[derive(Default)]
pub struct Restrictions {
    classes: Map<Id, ConceptId>,
    /// One blank node stands for all that say the same, so that a query finds each part once.
    nodes: Map<ConceptId, Id>,
}

impl Restrictions {
    /// None, unless they are asked for.
    pub fn of(input: Input<'_>, profile: &Profile, concepts: &mut Concepts) -> Self {
        if !input.options.restrictions {
            return Self::default();
        }
        let mut found = input.source().restrictions(profile, concepts);
        found.retain(|&(_, class)| concepts.term(class).is_none());
        Self {
            nodes: found.iter().rev().map(|&(node, class)| (class, node)).collect(),
            classes: found.into_iter().collect(),
        }
    }

    pub fn classes(&self) -> Vec<ConceptId> {
        sorted(self.nodes.keys().copied())
    }

    pub fn node(&self, class: ConceptId) -> Option<Id> {
        self.nodes.get(&class).copied()
    }

    pub fn has_node(&self, node: Id) -> bool {
        self.classes.contains_key(&node)
    }

    /// Leaves out of a class's superclasses the restrictions that it is asserted to be below, under whichever node.
    pub fn without_stated(&self, class: Id, mut above: Vec<Id>, input: Input<'_>) -> Vec<Id> {
        let stated =
            input.index.graph.objects(class, SUB_CLASS_OF).filter_map(|node| self.node(*self.classes.get(&node)?));
        let stated: Vec<Id> = if self.nodes.is_empty() { Vec::new() } else { stated.collect() };
        above.retain(|node| !stated.contains(node));
        above
    }
}
