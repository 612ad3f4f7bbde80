//! Forward chaining over a [`Ground`] program, with assumptions that can be taken back.

use super::{Atom, CONTRADICTION, Ground};
use crate::graph::Adjacency;

const UNDERIVED: u32 = u32::MAX;
const ASSUMED: u32 = u32::MAX - 1;

pub struct Horn<'a> {
    ground: &'a Ground,
    watchers: Adjacency<u32>,
    /// By rule: how many atoms of its body are not derived yet.
    lacking: Vec<u32>,
    /// By atom: the rule that gave it.
    reasons: Vec<u32>,
    trail: Vec<Atom>,
}

impl<'a> Horn<'a> {
    /// Derives what follows from no assumption.
    pub fn new(ground: &'a Ground) -> Self {
        let lacking = ground.rules().map(|rule| ground.body(rule).len() as u32).collect();
        let mut horn = Self {
            ground,
            watchers: ground.by_premise(),
            lacking,
            reasons: vec![UNDERIVED; ground.atoms],
            trail: Vec::new(),
        };
        ground
            .rules()
            .filter(|&rule| ground.body(rule).is_empty())
            .for_each(|rule| horn.derive(ground.head(rule), rule));
        horn
    }

    pub fn holds(&self, atom: Atom) -> bool {
        self.reasons[atom as usize] != UNDERIVED
    }

    /// The rule that gave an atom, unless it was assumed.
    pub fn reason(&self, atom: Atom) -> Option<u32> {
        Some(self.reasons[atom as usize]).filter(|&rule| rule < ASSUMED)
    }

    /// The rules by which these atoms follow, each once, the last step last.
    pub fn derivation(&self, atoms: &[Atom]) -> Vec<u32> {
        let (mut waiting, mut met, mut rules) = (atoms.to_vec(), crate::graph::Set::default(), Vec::new());
        while let Some(atom) = waiting.pop() {
            if let Some(rule) = self.reason(atom).filter(|_| met.insert(atom)) {
                rules.push(rule);
                waiting.extend(self.ground.body(rule));
            }
        }
        rules.reverse();
        rules
    }

    pub fn assume(&mut self, atom: Atom) {
        self.derive(atom, ASSUMED);
    }

    fn derive(&mut self, atom: Atom, reason: u32) {
        let mut next = self.trail.len();
        if !self.holds(atom) {
            self.reasons[atom as usize] = reason;
            self.trail.push(atom);
        }
        while let Some(&atom) = self.trail.get(next) {
            next += 1;
            for &rule in &self.watchers[atom] {
                let head = self.ground.head(rule);
                self.lacking[rule as usize] -= 1;
                if self.lacking[rule as usize] == 0 && self.reasons[head as usize] == UNDERIVED {
                    self.reasons[head as usize] = rule;
                    self.trail.push(head);
                }
            }
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The atoms that have come to hold since a mark.
    pub fn since(&self, mark: usize) -> &[Atom] {
        &self.trail[mark..]
    }

    pub fn undo(&mut self, mark: usize) {
        for atom in self.trail.drain(mark..) {
            self.reasons[atom as usize] = UNDERIVED;
            self.watchers[atom].iter().for_each(|&rule| self.lacking[rule as usize] += 1);
        }
    }

    /// Assumes an atom unless that gives a contradiction. Returns whether it did.
    pub fn try_assume(&mut self, atom: Atom) -> bool {
        let mark = self.mark();
        self.assume(atom);
        let is_consistent = !self.holds(CONTRADICTION);
        if !is_consistent {
            self.undo(mark);
        }
        is_consistent
    }
}
