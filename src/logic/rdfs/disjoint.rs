//! The closed disjointness relation, one term at a time. It is quadratic, so it is never stored.

use super::schema::{Node, PropertyEnd, TermKind};
use super::theory::Theory;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::Marks;

pub struct Opponents<'a> {
    theory: &'a Theory,
    above: [Marks; 2],
    found: [Marks; 2],
    empty: [Vec<Node>; 2],
    /// What an empty term is disjoint with: the graph's own terms, and any reserved word below one.
    everything: [Marks; 2],
}

impl<'a> Opponents<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let marks = TermKind::BOTH.map(|kind| Marks::new(theory.schema[kind].len()));
        let mut everything = marks.clone();
        for kind in TermKind::BOTH {
            let hierarchy = &theory.schema[kind];
            everything[kind as usize]
                .reach(&hierarchy.children, hierarchy.nodes().filter(|&node| hierarchy.is_own(node)));
        }
        let empty = TermKind::BOTH.map(|kind| theory.empty_nodes(kind).collect());
        Self { theory, above: marks.clone(), found: marks, empty, everything }
    }

    /// All that is disjoint with a term.
    pub fn of(&mut self, kind: TermKind, node: Node) -> &Marks {
        self.of_any(kind, &[node])
    }

    /// Whether anything is disjoint with a term. For classes this is much quicker than finding all.
    pub fn any(&mut self, kind: TermKind, node: Node) -> bool {
        let (hierarchy, side) = (&self.theory.schema[kind], kind as usize);
        let above = self.above[side].reach(&hierarchy.parents, [node]);
        above.iter().any(|&node| hierarchy.all_partners(node).next().is_some())
            || !self.of(kind, node).members().is_empty()
    }

    fn of_any(&mut self, kind: TermKind, nodes: &[Node]) -> &Marks {
        let (schema, side) = (&self.theory.schema, kind as usize);
        let hierarchy = &schema[kind];
        self.found[side].clear();
        if !schema.can_conflict(kind) {
            return &self.found[side];
        }
        // A ⊥ B, C below A  ⟹  C ⊥ B; and the same on the other side
        self.above[side].reach(&hierarchy.parents, nodes.iter().copied());
        let mut seeds: Vec<Node> =
            self.above[side].members().iter().flat_map(|&node| hierarchy.all_partners(node)).collect();
        // A dom C, B dom D, C ⊥ D  ⟹  A ⊥ B; and the same for ranges
        for end in PropertyEnd::BOTH.into_iter().filter(|_| kind == TermKind::Property) {
            let classes: Vec<Node> =
                self.above[side].members().iter().flat_map(|&node| &schema.ends(end)[node]).copied().collect();
            seeds.extend(
                self.of_any(TermKind::Class, &classes).members().iter().flat_map(|&class| &schema.users(end)[class]),
            );
        }
        // A ⊥ A  ⟹  A ⊥ B
        if nodes.iter().any(|&node| self.theory.is_empty(kind, node)) {
            seeds.extend(self.everything[side].members());
        }
        if nodes.iter().any(|&node| self.everything[side].contains(node)) {
            seeds.extend(&self.empty[side]);
        }
        self.found[side].reach(&hierarchy.children, seeds);
        &self.found[side]
    }
}

/// Whether the closed relation has more triples than this.
pub fn exceeds(theory: &Theory, limit: u64, deadline: &Deadline) -> Result<bool> {
    let (mut opponents, mut count) = (Opponents::new(theory), 0);
    for kind in TermKind::BOTH.into_iter().filter(|&kind| theory.schema.can_conflict(kind)) {
        for node in theory.schema[kind].nodes() {
            deadline.check()?;
            count += opponents.of(kind, node).members().len() as u64;
            if count > limit {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
