//! Strongly connected components, by Tarjan's algorithm without recursion.

use super::Adjacency;

/// Each component comes after those that it leads to.
pub struct Components {
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl Components {
    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.ends.windows(2).map(|ends| &self.members[ends[0] as usize..ends[1] as usize])
    }
}

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

/// Edges to nodes past the given number are left out.
pub fn components(edges: &Adjacency<u32>, nodes: usize) -> Components {
    let mut found = Components { members: Vec::with_capacity(nodes), ends: vec![0] };
    // By node: the lowest height on the stack, counted from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; nodes];
    let (mut stack, mut path) = (Vec::new(), Vec::new());
    for start in 0..nodes as u32 {
        let mut entering = Some(start).filter(|&start| lowest[start as usize] == UNSEEN);
        loop {
            if let Some(node) = entering.take() {
                stack.push(node);
                lowest[node as usize] = stack.len() as u32;
                path.push((node as usize, stack.len(), &edges[node]));
            }
            let Some((node, height, rest)) = path.last_mut() else { break };
            match rest.first().map(|&next| (next, lowest.get(next as usize).copied().unwrap_or(DONE))) {
                Some((next, UNSEEN)) => entering = Some(next),
                Some((_, reached)) => (lowest[*node], *rest) = (lowest[*node].min(reached), &rest[1..]),
                None => {
                    if lowest[*node] == *height as u32 {
                        found
                            .members
                            .extend(stack.drain(*height - 1..).inspect(|&member| lowest[member as usize] = DONE));
                        found.ends.push(found.members.len() as u32);
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
