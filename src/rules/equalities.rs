//! Which terms are the same: a union-find, with the reason for each merge.
//!
//! A fact that names a term which has been merged into another is *stale*. It stays in the store, where proofs find it,
//! and the rules see only its copy about the roots.

use super::matcher::Instance;
use crate::graph::{FIRST_UNNAMED, Id, Map, Triple};
use std::sync::Arc;

#[derive(Clone)]
pub struct Merge {
    pub terms: [Id; 2],
    pub reason: Instance,
}

#[derive(Default, Clone)]
pub struct Equalities {
    /// By term. One that is past the end is a root.
    parents: Arc<Vec<Id>>,
    unnamed_parents: Map<Id, Id>,
    sealed_merges: Arc<Vec<Merge>>,
    merges: Vec<Merge>,
}

impl Equalities {
    pub fn is_empty(&self) -> bool {
        self.parents.is_empty() && self.unnamed_parents.is_empty()
    }

    #[inline]
    fn parent(&self, term: Id) -> Id {
        match self.parents.get(term as usize) {
            Some(&parent) => parent,
            None if term < FIRST_UNNAMED || self.unnamed_parents.is_empty() => term,
            None => self.unnamed_parents.get(&term).copied().unwrap_or(term),
        }
    }

    #[inline]
    pub fn is_root(&self, term: Id) -> bool {
        self.parent(term) == term
    }

    #[inline]
    pub fn is_stale(&self, fact: Triple) -> bool {
        !self.is_empty() && !fact.into_iter().all(|term| self.is_root(term))
    }

    #[inline]
    pub fn root(&self, mut term: Id) -> Id {
        while !self.is_root(term) {
            term = self.parent(term);
        }
        term
    }

    pub fn rooted(&self, fact: Triple) -> Triple {
        fact.map(|term| self.root(term))
    }

    fn set_parent(&mut self, term: Id, parent: Id) {
        if term >= FIRST_UNNAMED {
            self.unnamed_parents.insert(term, parent);
            return;
        }
        let parents = Arc::make_mut(&mut self.parents);
        parents.extend(parents.len() as Id..=term);
        parents[term as usize] = parent;
    }

    /// Like [`root`](Self::root), and shortens the way there.
    pub(super) fn compress(&mut self, mut term: Id) -> Id {
        let root = self.root(term);
        while self.parent(term) != root {
            let next = self.parent(term);
            self.set_parent(term, root);
            term = next;
        }
        root
    }

    /// Puts one root below another.
    pub(super) fn merge(&mut self, root: Id, into: Id, merge: Merge) {
        self.set_parent(root, into);
        self.merges.push(merge);
    }

    /// They form a forest that spans each set of equal terms.
    pub fn merges(&self) -> impl Iterator<Item = &Merge> {
        self.sealed_merges.iter().chain(&self.merges)
    }

    /// Makes clones cheap, and roots quick to find.
    pub(super) fn seal(&mut self) {
        if !self.merges.is_empty() {
            let merges = std::mem::take(&mut self.merges);
            merges.iter().flat_map(|merge| merge.terms).for_each(|term| _ = self.compress(term));
            Arc::make_mut(&mut self.sealed_merges).extend(merges);
        }
    }

    pub fn aliases(&self) -> Aliases {
        let mut by_root: Map<Id, Vec<Id>> = Map::default();
        for term in crate::graph::sorted(self.merges().flat_map(|merge| merge.terms)) {
            by_root.entry(self.root(term)).or_default().push(term);
        }
        Aliases(by_root)
    }
}

/// The names of each root that has several.
#[derive(Default)]
pub struct Aliases(Map<Id, Vec<Id>>);

impl Aliases {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// In order, and the root among them.
    #[inline]
    pub fn of<'a>(&'a self, root: &'a Id) -> &'a [Id] {
        if self.is_empty() { None } else { self.0.get(root) }.map_or(std::slice::from_ref(root), Vec::as_slice)
    }
}
