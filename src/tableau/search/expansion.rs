//! The rules that leave no choice.

use super::graph::{Edge, Kind, List, State};
use super::{Cause, Halt, NodeId, Search, Step};
use crate::owl::RoleId;
use crate::tableau::terminology::{Expr, Form};

impl Search<'_> {
    pub fn add_root(&mut self, kind: Kind) -> NodeId {
        let node = self.tableau.graph.add_node(kind, None);
        self.tableau.graph.unexpanded.push((node, Expr::TOP, Cause::NONE));
        self.tableau.graph.enqueue(node);
        node
    }

    /// Gives a one-member class its node.
    pub fn add_home(&mut self, name: Expr, kind: Kind) -> Step<NodeId> {
        let node = self.add_root(kind);
        self.tableau.graph.set_home(name, node);
        self.tableau.graph.add(node, name, Cause::NONE).map(|()| node)
    }

    /// The node of a one-member class, and why it is that one.
    pub fn node_of(&mut self, name: Expr) -> Step<(NodeId, Cause)> {
        match (self.tableau.graph.home(name), self.terminology.exprs.form(name)) {
            (Some(home), _) => Ok(home),
            (None, Form::Individual(_)) if self.tableau.is_isolated => Err(Halt::Foreign),
            (None, _) => Ok((self.add_home(name, Kind::Root)?, Cause::NONE)),
        }
    }

    pub fn expand_all(&mut self) -> Step {
        while let Some((node, expr, cause)) = self.tableau.graph.unexpanded.pop() {
            match (self.tableau.graph[node].state, self.tableau.graph[node].kind) {
                (State::Awake, Kind::Literal) => self.check_literal(node)?,
                (State::Awake, _) => self.expand(node, expr, cause)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn expand(&mut self, node: NodeId, expr: Expr, cause: Cause) -> Step {
        self.terminology.unfold(expr);
        let (graph, unfolding) = (&mut self.tableau.graph, self.terminology.unfolding(expr));
        unfolding.implied.iter().try_for_each(|&implied| graph.add(node, implied, cause))?;
        for &(other, both) in &unfolding.joins {
            if let Some(other) = graph[node].cause(other) {
                let cause = graph.causes.both(cause, other);
                graph.add(node, both, cause)?;
            }
        }
        if unfolding.push_bits != 0 {
            graph.add_to_list(node, List::Pushers, (expr, cause));
            for position in 0..self.tableau.graph[node].edges.len() {
                self.push((expr, cause), self.tableau.graph[node].edges[position])?;
            }
        }
        self.narrow_unions(node, expr)?;
        self.apply_defaults(node, expr, cause)?;
        match (self.terminology.exprs.form(expr), expr.is_negated()) {
            (Form::And(_), true) => {
                self.tableau.graph.add_to_list(node, List::Unions, (expr, cause));
                return self.narrow(node, expr, cause);
            }
            (&Form::AtLeast(1, role, filler), false) if self.is_name(filler) => {
                let (target, why) = self.node_of(filler)?;
                let cause = self.tableau.graph.causes.both(cause, why);
                return self.link(node, role, target, cause);
            }
            (Form::AtLeast(..), false) => self.tableau.graph.add_to_list(node, List::Wants, (expr, cause)),
            (Form::AtLeast(2.., ..), true) => self.tableau.graph.add_to_list(node, List::Limits, (expr, cause)),
            (&Form::Loop(role), false) => return self.link(node, role, node, cause),
            (&Form::Loop(role), true) => {
                if let Some(edge) = self.edge_between(node, role, node) {
                    return Err(Halt::Clash(self.tableau.graph.causes.both(cause, edge)));
                }
            }
            (Form::Individual(_) | Form::Counted(..), false) => {
                self.tableau.graph.add_to_list(node, List::Names, (expr, cause));
                let (home, why) = self.node_of(expr)?;
                let cause = self.tableau.graph.causes.both(cause, why);
                return self.merge(node, home, cause);
            }
            _ => {}
        }
        Ok(())
    }

    fn is_name(&self, expr: Expr) -> bool {
        !expr.is_negated() && matches!(self.terminology.exprs.form(expr), Form::Individual(_))
    }

    fn apply_defaults(&mut self, node: NodeId, expr: Expr, cause: Cause) -> Step {
        if expr == Expr::SUBJECT {
            let label = [&[(Expr::TOP, Cause::NONE)], &self.tableau.graph[node].label[..]].concat();
            let mut others = label.into_iter().filter(|&(other, _)| other != Expr::SUBJECT);
            return others.try_for_each(|(other, cause)| self.apply_defaults(node, other, cause));
        }
        let (graph, by_default) = (&mut self.tableau.graph, &self.terminology.unfolding(expr).by_default);
        let Some(subject) = by_default.first().and_then(|_| graph[node].cause(Expr::SUBJECT)) else { return Ok(()) };
        for &(default, conclusion) in by_default.iter().filter(|&&(default, _)| (self.aims.is_on)(default)) {
            let causes = [graph.causes.assumed(default), subject, cause];
            let cause = graph.causes.all(causes);
            graph.add(node, conclusion, cause)?;
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, (expr, cause): (Expr, Cause), edge: Edge) -> Step {
        let (graph, roles, unfolding) =
            (&mut self.tableau.graph, &self.terminology.roles, self.terminology.unfolding(expr));
        if unfolding.push_bits & roles.above_bits(edge.role) == 0 || !graph[edge.to].is_alive() {
            return Ok(());
        }
        for &(_, class) in unfolding.pushes.iter().filter(|&&(role, _)| roles.is_below(edge.role, role)) {
            let cause = graph.causes.both(cause, edge.cause);
            graph.add(edge.to, class, cause)?;
        }
        Ok(())
    }

    /// The links from one node to another, found at the end that has fewer.
    pub(super) fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = (RoleId, Cause)> {
        let graph = &self.tableau.graph;
        let is_backwards = graph[to].edges.len() < graph[from].edges.len();
        let (near, far) = if is_backwards { (to, from) } else { (from, to) };
        let edges = graph[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |edge| (if is_backwards { edge.role.inverse() } else { edge.role }, edge.cause))
    }

    pub(super) fn edge_between(&self, from: NodeId, role: RoleId, to: NodeId) -> Option<Cause> {
        self.edges_between(from, to)
            .find(|&(own, _)| self.terminology.roles.is_below(own, role))
            .map(|(_, cause)| cause)
    }

    /// The links by a role to nodes that are alive.
    pub(super) fn edges_by(&self, node: NodeId, role: RoleId) -> impl Iterator<Item = Edge> {
        let (graph, roles) = (&self.tableau.graph, &self.terminology.roles);
        graph[node]
            .edges
            .iter()
            .copied()
            .filter(move |edge| roles.is_below(edge.role, role) && graph[edge.to].is_alive())
    }

    pub fn link(&mut self, from: NodeId, role: RoleId, to: NodeId, cause: Cause) -> Step {
        if self.edge_between(from, role, to).is_some() {
            return Ok(());
        }
        self.terminology.prepare_ends(role);
        let ends = [(from, Edge { role, to, cause }), (to, Edge { role: role.inverse(), to: from, cause })];
        ends.into_iter().for_each(|(node, edge)| self.tableau.graph.add_edge(node, edge));
        for (node, edge) in ends {
            self.check_edge(node, edge)?;
            let graph = &mut self.tableau.graph;
            self.terminology.ends(edge.role).classes.iter().try_for_each(|&class| graph.add(edge.to, class, cause))?;
            for position in 0..graph[node].list(List::Pushers).len() {
                self.push(self.tableau.graph[node].list(List::Pushers)[position], edge)?;
            }
        }
        Ok(())
    }

    /// Against disjoint roles, and against having no loop.
    fn check_edge(&mut self, node: NodeId, edge: Edge) -> Step {
        let terminology = &*self.terminology;
        let no_loop =
            |above: &RoleId| self.tableau.graph[node].cause(!terminology.exprs.find(&Form::Loop(above.forward()))?);
        let looping = (edge.to == node).then(|| terminology.roles.above(edge.role).iter().find_map(no_loop)).flatten();
        let disjoint =
            || terminology.ends(edge.role).disjoint.iter().find_map(|&other| self.edge_between(node, other, edge.to));
        match looping.or_else(disjoint) {
            Some(other) => Err(Halt::Clash(self.tableau.graph.causes.both(edge.cause, other))),
            None => Ok(()),
        }
    }
}
