//! Horn rules over numbered atoms.

use crate::graph::{Adjacency, Marks};

pub type Atom = u32;

/// The atom that a clash derives.
pub const CONTRADICTION: Atom = 0;

/// Atoms that no rule gives are the instances of defaults, which may be assumed or not.
#[derive(Default)]
pub struct Ground {
    /// How many there are.
    pub atoms: usize,
    heads: Vec<Atom>,
    ends: Vec<u32>,
    bodies: Vec<Atom>,
}

impl Ground {
    pub fn with_atoms(atoms: usize) -> Self {
        Self { atoms, ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, head: Atom, body: impl IntoIterator<Item = Atom>) {
        self.heads.push(head);
        self.bodies.extend(body);
        self.ends.push(self.bodies.len() as u32);
    }

    pub fn rules(&self) -> std::ops::Range<u32> {
        0..self.heads.len() as u32
    }

    #[inline]
    pub fn head(&self, rule: u32) -> Atom {
        self.heads[rule as usize]
    }

    #[inline]
    pub fn body(&self, rule: u32) -> &[Atom] {
        let start = rule.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.bodies[start as usize..self.ends[rule as usize] as usize]
    }

    pub fn by_head(&self) -> Adjacency<u32> {
        Adjacency::in_order(self.atoms, self.rules().map(|rule| (self.head(rule), rule)))
    }

    /// A rule is listed once for each time that its body has the atom.
    pub fn by_premise(&self) -> Adjacency<u32> {
        Adjacency::in_order(
            self.atoms,
            self.rules().flat_map(|rule| self.body(rule).iter().map(move |&atom| (atom, rule))),
        )
    }

    /// These atoms, and all that they rest on by the rules that pass the test.
    pub fn support(
        &self,
        by_head: &Adjacency<u32>,
        atoms: impl IntoIterator<Item = Atom>,
        test: impl Fn(u32) -> bool,
    ) -> Marks {
        let mut support = Marks::new(self.atoms);
        atoms.into_iter().for_each(|atom| _ = support.insert(atom));
        let mut next = 0;
        while let Some(&atom) = support.members().get(next) {
            next += 1;
            by_head[atom]
                .iter()
                .filter(|&&rule| test(rule))
                .flat_map(|&rule| self.body(rule))
                .for_each(|&premise| _ = support.insert(premise));
        }
        support
    }
}
