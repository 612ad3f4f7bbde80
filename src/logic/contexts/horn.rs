//! Forward chaining over numbered atoms, where atom 0 is a contradiction.

use crate::graph::Adjacency;

const UNDERIVED: u32 = u32::MAX;
const ASSUMED: u32 = u32::MAX - 1;

pub struct Horn {
    heads: Vec<u32>,
    watchers: Adjacency<u32>,
    /// By rule: how many atoms of its body are not derived yet.
    lacking: Vec<u32>,
    /// By atom: the rule that gave it.
    reasons: Vec<u32>,
    trail: Vec<u32>,
}

impl Horn {
    /// Derives what follows from no assumption. A rule is a head and a body.
    pub fn new<'a>(atoms: usize, rules: impl Iterator<Item = (u32, &'a [u32])> + Clone) -> Self {
        let watchers = Adjacency::new(
            (0..).zip(rules.clone()).flat_map(|(rule, (_, body))| body.iter().map(move |&atom| (atom, rule))),
        );
        let heads: Vec<u32> = rules.map(|(head, _)| head).collect();
        let mut lacking = vec![0; heads.len()];
        watchers.iter().for_each(|(_, &rule)| lacking[rule as usize] += 1);
        let facts: Vec<u32> = (0..heads.len() as u32).filter(|&rule| lacking[rule as usize] == 0).collect();
        let mut horn = Self { heads, watchers, lacking, reasons: vec![UNDERIVED; atoms], trail: Vec::new() };
        facts.into_iter().for_each(|rule| horn.derive(horn.heads[rule as usize], rule));
        horn
    }

    pub fn holds(&self, atom: u32) -> bool {
        self.reasons[atom as usize] != UNDERIVED
    }

    /// The rule that gave an atom, unless it was assumed.
    pub fn reason(&self, atom: u32) -> Option<usize> {
        Some(self.reasons[atom as usize]).filter(|&rule| rule < ASSUMED).map(|rule| rule as usize)
    }

    pub fn assume(&mut self, atom: u32) {
        self.derive(atom, ASSUMED);
    }

    fn derive(&mut self, atom: u32, reason: u32) {
        let mut next = self.trail.len();
        if !self.holds(atom) {
            self.reasons[atom as usize] = reason;
            self.trail.push(atom);
        }
        while let Some(&atom) = self.trail.get(next) {
            next += 1;
            for &rule in &self.watchers[atom] {
                let head = self.heads[rule as usize];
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

    pub fn undo(&mut self, mark: usize) {
        for atom in self.trail.drain(mark..) {
            self.reasons[atom as usize] = UNDERIVED;
            self.watchers[atom].iter().for_each(|&rule| self.lacking[rule as usize] += 1);
        }
    }

    /// Assumes an atom unless that gives a contradiction. Returns whether it did.
    pub fn try_assume(&mut self, atom: u32) -> bool {
        let mark = self.mark();
        self.assume(atom);
        let is_consistent = !self.holds(0);
        if !is_consistent {
            self.undo(mark);
        }
        is_consistent
    }
}
