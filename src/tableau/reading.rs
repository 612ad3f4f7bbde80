//! What a model says of one node. Anything that is entailed is among that, and is known to be if it rests on no choice.

use super::search::{Cause, Kind, List, NodeId, Search};
use super::terminology::{Expr, Form, Mark, Terminology};
use super::world::Found;
use super::{FIRST_LINK, STAND_IN};
use crate::graph::{FIRST_UNNAMED, Id, Map, sorted};
use crate::owl::{Role, RoleId};
use crate::vocab::SAME_AS;

/// Numbers each pair of a property and a value, so that having that value is a conclusion like being in a named class.
#[derive(Default)]
pub struct Links {
    list: Vec<(Id, Expr)>,
    ids: Map<(Id, Expr), Id>,
    /// By role: the properties with chains whose paths it can begin.
    begun: Map<RoleId, Vec<RoleId>>,
}

/// Classes and links, each with whether it is certain. There may be repeats.
pub type Reading = Vec<(Id, bool)>;

impl Links {
    /// `owl:sameAs` is a property here.
    fn id(&mut self, property: Id, value: Expr) -> Id {
        *self.ids.entry((property, value)).or_insert_with(|| {
            self.list.push((property, value));
            FIRST_LINK + self.list.len() as Id - 1
        })
    }

    pub fn get(&self, conclusion: Id) -> Option<(Id, Expr)> {
        self.list.get(conclusion.checked_sub(FIRST_LINK)? as usize).copied()
    }

    /// The class of those of whom a conclusion holds.
    pub fn class(&self, conclusion: Id, terminology: &mut Terminology) -> Expr {
        match self.get(conclusion) {
            None => terminology.class(conclusion),
            Some((SAME_AS, individual)) => individual,
            Some((property, value)) => terminology.exprs.some(terminology.roles.add(Role::Named(property)), value),
        }
    }

    /// Those that take one edge, or none.
    pub fn read(&mut self, search: &mut Search<'_>, (node, why): (NodeId, Cause), reading: &mut Reading) {
        let literals = search.tableau.graph[node]
            .edges
            .iter()
            .filter(|edge| search.tableau.graph[edge.to].kind == Kind::Literal)
            .count();
        let is_certain = search.tableau.graph.causes.is_certain(why);
        reading.extend(names(search, node).map(|(name, is_sure)| (self.id(SAME_AS, name), is_certain && is_sure)));
        for position in 0..search.tableau.graph[node].edges.len() {
            let graph = &search.tableau.graph;
            let edge = graph[node].edges[position];
            let is_certain = is_certain && graph.causes.is_certain(edge.cause);
            let values: Vec<(Expr, bool)> = match graph[edge.to].kind {
                _ if !graph[edge.to].is_alive() => continue,
                Kind::Literal => values(search, edge.to, literals),
                _ => names(search, edge.to).collect(),
            };
            let roles = &search.terminology.roles;
            for property in
                roles.above(edge.role).iter().filter_map(|&role| roles.name(role)).filter(|&it| it < FIRST_UNNAMED)
            {
                reading
                    .extend(values.iter().map(|&(value, is_sure)| (self.id(property, value), is_certain && is_sure)));
            }
        }
    }

    /// In order: the properties with chains that may lead from a node.
    pub fn paths_from(&mut self, search: &Search<'_>, node: NodeId) -> Vec<RoleId> {
        let first_steps = sorted(search.tableau.graph[node].edges.iter().map(|edge| edge.role));
        let begun = |role| self.begun.entry(role).or_insert_with(|| search.terminology.roles.begun_by(role)).clone();
        sorted(first_steps.into_iter().flat_map(begun))
    }

    /// In a model where the subject has marked all that those properties lead to.
    pub fn read_reached(&mut self, found: &Found<'_, '_>, properties: &[RoleId]) -> Reading {
        let (search, graph) = (&*found.search, &found.search.tableau.graph);
        let marks = properties.iter().filter_map(|&role| {
            Some((
                search.terminology.roles.name(role)?,
                search.terminology.exprs.find(&Form::Mark(Mark::Reached(role)))?,
            ))
        });
        let (marks, mut reading): (Vec<(Id, Expr)>, _) = (marks.collect(), Reading::new());
        for node in sorted(graph.labelled_since(found.before).filter(|&node| graph[node].is_alive())) {
            for (property, cause) in
                marks.iter().filter_map(|&(property, mark)| Some((property, graph[node].cause(mark)?)))
            {
                let is_certain = graph.causes.is_certain(cause);
                reading.extend(
                    names(search, node).map(|(name, is_sure)| (self.id(property, name), is_certain && is_sure)),
                );
            }
        }
        reading
    }
}

/// A class that stands for its definition is listed wherever that is not ruled out.
pub fn classes(search: &Search<'_>, (node, why): (NodeId, Cause)) -> Reading {
    let graph = &search.tableau.graph;
    let label = graph[node].label.iter().map(|&(expr, _)| expr).chain([Expr::TOP]);
    let possible =
        label.flat_map(|expr| &search.terminology.unfolding(expr).classes).filter(|(_, expr)| !graph[node].has(!*expr));
    let is_certain =
        |expr| graph[node].cause(expr).is_some_and(|cause| [cause, why].iter().all(|&it| graph.causes.is_certain(it)));
    possible.map(|&(class, expr)| (class, is_certain(expr))).collect()
}

/// The individuals of the input that a node is.
fn names<'a>(search: &'a Search<'_>, node: NodeId) -> impl Iterator<Item = (Expr, bool)> + 'a {
    let graph = &search.tableau.graph;
    let is_shown = |name| matches!(*search.terminology.exprs.form(name), Form::Individual(it) if it < FIRST_UNNAMED || it == STAND_IN);
    graph[node]
        .list(List::Names)
        .iter()
        .filter(move |name| is_shown(name.0))
        .map(|&(name, cause)| (name, graph.causes.is_certain(cause)))
}

/// The values that a literal may be forced to have. With more to choose from than it has siblings, it can avoid any one.
fn values(search: &mut Search<'_>, node: NodeId, siblings: usize) -> Vec<(Expr, bool)> {
    let graph = &search.tableau.graph;
    let is_value = |expr: Expr| !expr.is_negated() && matches!(search.terminology.exprs.form(expr), Form::Value(_));
    if let Some(&(value, cause)) = graph[node].label.iter().find(|entry| is_value(entry.0)) {
        return vec![(value, graph.causes.is_certain(cause))];
    }
    let possible = search.allowed(node).values(siblings).unwrap_or_default();
    possible
        .into_iter()
        .filter_map(|value| Some((search.terminology.exprs.find(&Form::Value(value.into()))?, false)))
        .collect()
}
