//! Successors. A new one is dormant: its label is tried alone, once for the whole run, and the node is woken only if that
//! model does not fit its parent. So a terminology without choices is saturated rather than searched.

use super::graph::{Kind, List, State};
use super::trials::{Trial, cause_of};
use super::{Cause, Halt, MOST_NODES, NodeId, Search, Step};
use crate::owl::RoleId;
use crate::tableau::terminology::{Expr, Form};

/// Whether the known model of a dormant node can be hung below its parent.
enum Fit {
    Yes,
    No,
    /// If the parent is in this class.
    If(Expr),
    /// The node's label has grown.
    Changed,
}

impl Search<'_> {
    /// Whether any were needed.
    pub(super) fn add_successors(&mut self, node: NodeId) -> Step<bool> {
        let before = self.tableau.graph.len();
        while let Some((want, cause)) = self.tableau.graph[node].next_in(List::Wants) {
            self.tableau.graph.advance(node, List::Wants);
            let &Form::AtLeast(number, role, filler) = self.terminology.exprs.form(want) else { continue };
            if self.has_enough(node, number, role, filler) {
                continue;
            }
            if self.tableau.graph.len().saturating_add(number) > MOST_NODES {
                return Err(Halt::TooLarge);
            }
            self.terminology.prepare_ends(role);
            let kind = if self.terminology.ends(role).has_literals { Kind::Literal } else { Kind::Anonymous };
            self.tableau.groups += u32::from(number > 1);
            for _ in 0..number {
                let child = self.tableau.graph.add_node(kind, Some(node));
                if number > 1 {
                    self.tableau.graph.add_to_group(child, self.tableau.groups, cause);
                }
                self.link(node, role, child, cause)?;
                self.tableau.graph.add(child, filler, cause)?;
            }
        }
        Ok(self.tableau.graph.len() > before)
    }

    /// A node in another root's tree does not count, since it may be blocked out of the model.
    fn has_enough(&self, node: NodeId, number: u32, role: RoleId, filler: Expr) -> bool {
        let graph = &self.tableau.graph;
        let is_safe = |other: NodeId| !graph[node].is_root() || graph[other].parent.is_none_or(|parent| parent == node);
        let mut members =
            self.edges_by(node, role).map(|edge| edge.to).filter(|&it| graph[it].has(filler) && is_safe(it));
        match number {
            1 => members.next().is_some(),
            _ => self
                .largest_group(crate::graph::sorted(members).into_iter())
                .is_some_and(|(_, size)| size >= number as usize),
        }
    }

    /// Works on each dormant child, and says whether there was one.
    pub(super) fn settle_successors(&mut self, node: NodeId) -> Step<bool> {
        let mut has_changed = false;
        for position in 0..self.tableau.graph[node].edges.len() {
            let child = self.tableau.graph[node].edges[position].to;
            if self.tableau.graph[child].state != State::Dormant {
                continue;
            }
            match self.fit(child, node)? {
                Fit::Yes => self.tableau.graph.set_state(child, State::Settled),
                Fit::No => self.wake(child),
                Fit::Changed => {}
                // A choice waits until all that follows without one has been added.
                Fit::If(class) if self.tableau.graph.unexpanded.is_empty() => return self.choose(node, class),
                Fit::If(_) => {}
            }
            has_changed = true;
        }
        Ok(has_changed)
    }

    fn wake(&mut self, node: NodeId) {
        let graph = &mut self.tableau.graph;
        graph.set_state(node, State::Awake);
        let label = graph[node].label.clone().into_iter().chain([(Expr::TOP, Cause::NONE)]);
        graph.unexpanded.extend(label.map(|(expr, cause)| (node, expr, cause)));
        graph.enqueue(node);
        self.start_growing(node);
    }

    /// Gives the parent what certainly follows from the child, and compares it with the known model.
    fn fit(&mut self, child: NodeId, parent: NodeId) -> Step<Fit> {
        let (graph, roles) = (&mut self.tableau.graph, &self.terminology.roles);
        let signature = graph[child].signature;
        let terms = match self.knowledge.trials.get_mut(&signature) {
            None => return Err(Halt::Needs(child)),
            Some(Trial::Entangled) => return Ok(Fit::No),
            Some(&mut Trial::Impossible(needs)) => {
                let link = graph[child].edges[0].cause;
                return Err(Halt::Clash(cause_of(needs, child, link, graph)));
            }
            Some(Trial::Running(used)) => {
                used.extend(graph[child].edges.iter().flat_map(|edge| roles.above(edge.role)));
                self.tableau.is_provisional = true;
                self.knowledge.expected.entry(signature).or_default()
            }
            Some(Trial::Possible { terms, is_provisional }) => {
                self.tableau.is_provisional |= *is_provisional;
                terms
            }
        };
        let (mut is_full, mut wanted) = (false, None);
        for position in 0..graph[child].edges.len() {
            let edge = graph[child].edges[position];
            for &role in roles.above(edge.role) {
                is_full |= terms.full.contains(&role);
                for demand in terms.demands_by(role) {
                    match (demand.needs, graph[parent].cause(!demand.class)) {
                        _ if graph[parent].has(demand.class) => {}
                        (Some(needs), _) => {
                            let cause = cause_of(needs, child, edge.cause, graph);
                            graph.add(parent, demand.class, cause)?;
                        }
                        // The child then needs another model, which its new label will give.
                        (None, Some(refusal)) => {
                            let cause = graph.causes.both(refusal, edge.cause);
                            return graph.add(child, !demand.source, cause).map(|()| Fit::Changed);
                        }
                        (None, None) => wanted = Some(demand.class),
                    }
                }
            }
        }
        Ok(if is_full { Fit::No } else { wanted.map_or(Fit::Yes, Fit::If) })
    }
}
