//! A node that is like an earlier one needs no successors, since that one's can be copied. This is what makes the search
//! end. Being alike is having the same label, and where the parent matters the same parent's label and links to it.

use super::graph::{List, fingerprint};
use super::{Cause, NodeId, Search, Step};
use crate::graph::Map;
use crate::tableau::terminology::{Expr, Form};

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Blocked,
    /// It blocks the later nodes with this signature.
    Blocker(u128),
}

#[derive(Default, Clone)]
pub struct Blocking {
    /// By position among the growing nodes.
    statuses: Vec<Status>,
    /// Each entry counts only while the status at that position agrees.
    blockers: Map<u128, usize>,
    /// By node: its position.
    positions: Vec<u32>,
}

impl Search<'_> {
    pub(super) fn start_growing(&mut self, node: NodeId) {
        let (graph, positions) = (&mut self.tableau.graph, &mut self.tableau.blocking.positions);
        let position = graph.growing.len() as u32;
        graph.growing.push(node);
        positions.resize(positions.len().max(node as usize + 1), 0);
        positions[node as usize] = position;
        for watched in [Some(node), graph[node].parent].into_iter().flatten() {
            graph[watched].watched_from = graph[watched].watched_from.min(position);
        }
        graph.changed_from = graph.changed_from.min(position);
    }

    /// Gives successors to the anonymous nodes that are not blocked, and says whether any needed some.
    pub(super) fn grow_unblocked(&mut self) -> Step<bool> {
        let graph = &mut self.tableau.graph;
        let positions = (graph.changed_from as usize).min(graph.growing.len())..graph.growing.len();
        graph.changed_from = positions.end as u32;
        self.tableau.blocking.statuses.truncate(positions.start);
        for position in positions.clone() {
            let status = self.status(position);
            self.tableau.blocking.statuses.push(status);
        }
        let mut has_grown = false;
        for position in positions {
            if self.tableau.blocking.statuses[position] != Status::Blocked {
                // A clash may end this round early.
                let graph = &mut self.tableau.graph;
                let (node, reviewed) = (graph.growing[position], graph.changed_from);
                graph.changed_from = reviewed.min(position as u32);
                if self.add_successors(node)? {
                    has_grown = true;
                } else {
                    self.tableau.graph.changed_from = reviewed;
                }
            }
        }
        Ok(has_grown)
    }

    fn status(&mut self, position: usize) -> Status {
        let (graph, blocking) = (&self.tableau.graph, &self.tableau.blocking);
        let node = graph.growing[position];
        let Some(parent) = graph[node].parent.filter(|_| graph[node].is_alive()) else { return Status::Blocked };
        if !graph[parent].is_root()
            && blocking.statuses[blocking.positions[parent as usize] as usize] == Status::Blocked
        {
            return Status::Blocked;
        }
        let signature = self.signature(node, parent);
        let blocker = blocking.blockers.get(&signature).and_then(|&at| blocking.statuses.get(at));
        if blocker == Some(&Status::Blocker(signature)) || self.knowledge.signatures.contains(&signature) {
            return Status::Blocked;
        }
        self.tableau.blocking.blockers.insert(signature, position);
        Status::Blocker(signature)
    }

    fn signature(&self, node: NodeId, parent: NodeId) -> u128 {
        let graph = &self.tableau.graph;
        let is_met_by_parent = |&(want, _): &(Expr, Cause)| match *self.terminology.exprs.form(want) {
            Form::AtLeast(_, role, filler) => {
                graph[parent].has(filler) && self.edge_between(node, role, parent).is_some()
            }
            _ => false,
        };
        if !self.counts_parent(node) && !graph[node].list(List::Wants).iter().any(is_met_by_parent) {
            return graph[node].signature;
        }
        let roles = self.edges_between(node, parent).map(|(role, _)| fingerprint((1 << 32) + role.index() as u64));
        let of_parent = graph[parent].signature.wrapping_mul(fingerprint(1 << 33) | 1);
        roles.fold(graph[node].signature.wrapping_add(of_parent), u128::wrapping_add)
    }

    /// The trees of a model with no named individual can be copied into any other.
    pub(super) fn remember_signatures(&mut self) {
        if self.tableau.is_isolated && !self.tableau.is_provisional && !self.tableau.graph.has_homes() {
            let signature =
                |status: &Status| if let Status::Blocker(signature) = *status { Some(signature) } else { None };
            self.knowledge.signatures.extend(self.tableau.blocking.statuses.iter().filter_map(signature));
        }
    }
}
