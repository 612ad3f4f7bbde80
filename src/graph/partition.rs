//! Disjoint sets of small numbers.

#[derive(Clone)]
pub struct Partition(Vec<u32>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size as u32).collect())
    }

    /// The least member of a number's set.
    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// The given members by set, each in the given order, and the sets in the order of their roots.
    pub fn sets(&mut self, members: impl IntoIterator<Item = u32>) -> Vec<Vec<u32>> {
        let mut rooted: Vec<(u32, u32)> = members.into_iter().map(|member| (self.root(member), member)).collect();
        rooted.sort_by_key(|&(root, _)| root);
        rooted.chunk_by(|a, b| a.0 == b.0).map(|set| set.iter().map(|&(_, member)| member).collect()).collect()
    }
}
