//! Upper bounds on the number of neighbours.

use super::graph::{Edge, Kind, List};
use super::{Cause, Halt, MOST_NODES, NodeId, Otherwise, Search, Step};
use crate::graph::sorted;
use crate::tableau::terminology::{Expr, Form};

/// A neighbour, with why it is one and why it is in the bound's class.
#[derive(Clone, Copy)]
pub struct Counted {
    pub node: NodeId,
    pub causes: [Cause; 2],
}

impl Search<'_> {
    pub(super) fn enforce_limits(&mut self, node: NodeId) -> Step<bool> {
        for position in 0..self.tableau.graph[node].list(List::Limits).len() {
            if self.enforce(node, self.tableau.graph[node].list(List::Limits)[position])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In order, each once, with the cause of its link: the neighbours that a restriction may count.
    pub(super) fn possible_members(&self, node: NodeId, restriction: Expr) -> Vec<Edge> {
        let &Form::AtLeast(_, role, filler) = self.terminology.exprs.form(restriction) else { return Vec::new() };
        let mut edges: Vec<Edge> =
            self.edges_by(node, role).filter(|edge| !self.tableau.graph[edge.to].has(!filler)).collect();
        edges.sort_by_key(|edge| edge.to);
        edges.dedup_by_key(|edge| edge.to);
        edges
    }

    fn enforce(&mut self, node: NodeId, (limit, cause): (Expr, Cause)) -> Step<bool> {
        let &Form::AtLeast(too_many, role, filler) = self.terminology.exprs.form(limit) else { return Ok(false) };
        let graph = &self.tableau.graph;
        // A tree is copied without end where it is blocked, so a root cannot count the nodes of another's tree.
        let is_stray =
            |other: NodeId| graph[node].is_root() && graph[other].parent.is_some_and(|parent| parent != node);
        let may_have_stray = graph[node].is_root() && self.edges_by(node, role).any(|edge| is_stray(edge.to));
        if !may_have_stray && self.edges_by(node, role).nth(too_many as usize - 1).is_none() {
            return Ok(false);
        }
        let edges = self.possible_members(node, limit);
        let stray = edges.iter().find(|edge| is_stray(edge.to));
        let relevant = match stray {
            Some(edge) => std::slice::from_ref(edge),
            None if edges.len() < too_many as usize => return Ok(false),
            None => &edges,
        };
        let member = |edge: &Edge| Some(Counted { node: edge.to, causes: [edge.cause, graph[edge.to].cause(filler)?] });
        let members: Vec<Counted> = relevant.iter().filter_map(member).collect();
        match (stray, &members[..]) {
            (Some(_), &[stray]) => self.make_root(stray, node, (limit, cause), too_many - 1)?,
            (None, [first, rest @ ..]) if too_many == 2 && !rest.is_empty() => self.merge_all(*first, rest, cause)?,
            (None, _) if members.len() >= too_many as usize => self.merge_two(&members, too_many as usize, cause)?,
            _ => {
                let undecided = relevant.iter().find(|edge| !graph[edge.to].has(filler));
                return undecided.map_or(Ok(false), |edge| self.choose(edge.to, !filler));
            }
        }
        Ok(true)
    }

    /// It must be one of the few neighbours that the bound allows, and each of those gets a name.
    fn make_root(&mut self, stray: Counted, root: NodeId, (limit, cause): (Expr, Cause), most: u32) -> Step {
        if most > MOST_NODES {
            return Err(Halt::TooLarge);
        }
        let exprs = &mut self.terminology.exprs;
        let names: Vec<Expr> = (0..most).map(|number| exprs.add(Form::Counted(root, limit, number))).collect();
        let cause = self.tableau.graph.causes.all([cause, stray.causes[0], stray.causes[1]]);
        self.tableau.graph.add(stray.node, exprs.or(names), cause)?;
        // The choice is made at once, since the root stays at the head of the queue until then.
        self.expand_all()?;
        if self.tableau.graph[stray.node].is_alive() {
            self.choose_alternative(stray.node)?;
        }
        Ok(())
    }

    fn merge_all(&mut self, first: Counted, rest: &[Counted], cause: Cause) -> Step {
        for other in rest {
            let graph = &mut self.tableau.graph;
            let [(a, why_a), (b, why_b)] = [first.node, other.node].map(|node| graph.survivor(node));
            // A merge may have taken the bound's own node away, with its tree.
            if graph[a].is_alive() && graph[b].is_alive() {
                let cause = graph.causes.all([[cause, why_a], first.causes, other.causes, [why_b; 2]].concat());
                self.merge(a, b, cause)?;
            }
        }
        Ok(())
    }

    fn merge_two(&mut self, members: &[Counted], too_many: usize, mut cause: Cause) -> Step {
        let mut different: Vec<Counted> = Vec::new();
        let mut reasons = Vec::new();
        for member in self.largest_group_first(members) {
            for other in &different {
                let Some(why) = self.difference(member.node, other.node) else {
                    let choice = self.open_choice(Otherwise::Different(member.node, other.node));
                    return self.merge(member.node, other.node, choice);
                };
                reasons.extend(why);
            }
            reasons.extend(member.causes);
            different.push(member);
            if different.len() == too_many {
                break;
            }
        }
        for reason in sorted(reasons) {
            cause = self.tableau.graph.causes.both(cause, reason);
        }
        Err(Halt::Clash(cause))
    }

    /// The members of the group that has the most of them, and then the others.
    fn largest_group_first(&self, members: &[Counted]) -> Vec<Counted> {
        let group = self.largest_group(members.iter().map(|member| member.node)).map(|(group, _)| group);
        let mut members = members.to_vec();
        members.sort_by_key(|member| !self.tableau.graph[member.node].groups.iter().any(|own| Some(own.0) == group));
        members
    }

    /// The group that has the most of some nodes, and how many that is.
    pub(super) fn largest_group(&self, nodes: impl Iterator<Item = NodeId>) -> Option<(u32, usize)> {
        let mut groups: Vec<u32> = nodes.flat_map(|node| &self.tableau.graph[node].groups).map(|own| own.0).collect();
        groups.sort_unstable();
        groups.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).max_by_key(|&(_, size)| size)
    }

    /// Whether an upper bound of a node may count its parent.
    pub(super) fn counts_parent(&self, node: NodeId) -> bool {
        let own = &self.tableau.graph[node];
        let counts = |&(limit, _): &(Expr, Cause)| match (self.terminology.exprs.form(limit), own.parent) {
            (&Form::AtLeast(_, role, _), Some(parent)) => self.edge_between(node, role, parent).is_some(),
            _ => false,
        };
        own.kind == Kind::Anonymous && own.list(List::Limits).iter().any(counts)
    }
}
