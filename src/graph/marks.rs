//! Breadth-first walks that reuse their memory.

use super::Adjacency;

/// A set of small numbers that is emptied in constant time, and remembers the order of insertion.
#[derive(Default, Clone)]
pub struct Marks {
    stamps: Vec<u32>,
    stamp: u32,
    members: Vec<u32>,
}

impl Marks {
    pub fn new(size: usize) -> Self {
        Self { stamps: vec![0; size], stamp: 1, members: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.members.clear();
        if self.stamp == u32::MAX {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
    }

    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.stamps[member as usize] == self.stamp
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, member: u32) -> bool {
        let is_new = !self.contains(member);
        if is_new {
            self.stamps[member as usize] = self.stamp;
            self.members.push(member);
        }
        is_new
    }

    pub fn members(&self) -> &[u32] {
        &self.members
    }

    /// Becomes the set of all that the starts reach, themselves included.
    pub fn reach(&mut self, edges: &Adjacency<u32>, starts: impl IntoIterator<Item = u32>) -> &[u32] {
        self.clear();
        self.extend_reach(edges, starts)
    }

    /// Adds what the starts reach, and returns the new members.
    pub fn extend_reach(&mut self, edges: &Adjacency<u32>, starts: impl IntoIterator<Item = u32>) -> &[u32] {
        let first = self.members.len();
        for start in starts {
            self.insert(start);
        }
        let mut next = first;
        while let Some(&node) = self.members.get(next) {
            next += 1;
            for &target in &edges[node] {
                self.insert(target);
            }
        }
        &self.members[first..]
    }

    /// Becomes the set of all that a node reaches by one edge or more.
    pub fn beyond(&mut self, edges: &Adjacency<u32>, node: u32) -> &[u32] {
        self.reach(edges, edges[node].iter().copied())
    }
}
