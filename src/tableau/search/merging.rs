//! Making two nodes one.

use super::graph::{Edge, State};
use super::{Cause, Halt, NodeId, Search, Step};

impl Search<'_> {
    pub(super) fn keep_apart(&mut self, nodes: &[NodeId], cause: Cause) {
        self.tableau.groups += 1;
        nodes.iter().for_each(|&node| self.tableau.graph.add_to_group(node, self.tableau.groups, cause));
    }

    /// Why two nodes are in one group, if they are.
    pub(super) fn difference(&self, a: NodeId, b: NodeId) -> Option<[Cause; 2]> {
        let graph = &self.tableau.graph;
        let shared =
            |&(group, cause): &(u32, Cause)| Some([cause, graph[b].groups.iter().find(|other| other.0 == group)?.1]);
        graph[a].groups.iter().find_map(shared)
    }

    pub(super) fn merge(&mut self, a: NodeId, b: NodeId, cause: Cause) -> Step {
        if a == b {
            return Ok(());
        }
        if let Some([first, second]) = self.difference(a, b) {
            return Err(Halt::Clash(self.tableau.graph.causes.all([cause, first, second])));
        }
        // An ancestor is awake and older, so none is merged into its own tree.
        let graph = &mut self.tableau.graph;
        let rank = |node: NodeId| (graph[node].kind, graph[node].state != State::Awake, node);
        let (kept, lost) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
        graph.set_state(lost, State::Merged(kept, cause));
        self.prune_below(lost);

        let graph = &mut self.tableau.graph;
        for position in 0..graph[lost].groups.len() {
            let (group, why) = graph[lost].groups[position];
            let why = graph.causes.both(cause, why);
            graph.add_to_group(kept, group, why);
        }
        for position in 0..graph[lost].label.len() {
            let (expr, why) = graph[lost].label[position];
            let why = graph.causes.both(cause, why);
            graph.add(kept, expr, why)?;
        }
        for position in 0..graph[lost].edges.len() {
            let graph = &mut self.tableau.graph;
            let Edge { role, to, cause: why } = graph[lost].edges[position];
            let (to, why) = (if to == lost { kept } else { to }, graph.causes.both(cause, why));
            if graph[to].is_alive() {
                // Its keys have a new value, even if the link is not new.
                graph.enqueue(to);
                self.link(kept, role, to, why)?;
            }
        }
        Ok(())
    }

    fn prune_below(&mut self, top: NodeId) {
        let (graph, mut waiting) = (&mut self.tableau.graph, vec![top]);
        while let Some(node) = waiting.pop() {
            for position in 0..graph[node].edges.len() {
                let child = graph[node].edges[position].to;
                if graph[child].parent == Some(node) && graph[child].is_alive() {
                    graph.set_state(child, State::Pruned);
                    waiting.push(child);
                }
            }
        }
    }
}
