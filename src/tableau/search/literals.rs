//! The values of data properties. Each is a node whose label says which values it may have.

use super::graph::{Edge, Kind};
use super::{Cause, Halt, NodeId, Search, Step};
use crate::graph::sorted;
use crate::tableau::terminology::{Expr, Form};
use crate::values::{DataValue, ValueSet};

/// The values that a label allows.
pub enum Allowed<'a> {
    One(&'a DataValue),
    Among(ValueSet),
}

impl Allowed<'_> {
    /// `None` if there are more than `most`.
    pub fn values(&self, most: usize) -> Option<Vec<DataValue>> {
        match self {
            Self::One(value) => (most > 0).then(|| vec![(*value).clone()]),
            Self::Among(values) => values.values(most),
        }
    }
}

impl Search<'_> {
    fn label_cause(&mut self, node: NodeId) -> Cause {
        let graph = &mut self.tableau.graph;
        let causes =
            graph[node].label.iter().map(|entry| entry.1).chain(graph[node].edges.iter().map(|edge| edge.cause));
        let causes = sorted(causes);
        graph.causes.all(causes)
    }

    /// `None` for a class that says nothing of values.
    fn has_value(&self, class: Expr, value: &DataValue) -> Option<bool> {
        match self.terminology.exprs.form(class) {
            Form::Value(own) => Some((**own == *value) != class.is_negated()),
            Form::Values(values) => Some(values.contains(value) != class.is_negated()),
            _ => None,
        }
    }

    fn within(&self, values: &ValueSet, class: Expr) -> ValueSet {
        let combine = if class.is_negated() { ValueSet::without } else { ValueSet::intersection };
        match self.terminology.exprs.form(class) {
            Form::Value(value) => combine(values, &ValueSet::of_values([(**value).clone()])),
            Form::Values(others) => combine(values, others),
            _ => values.clone(),
        }
    }

    pub fn allowed(&self, node: NodeId) -> Allowed<'_> {
        let classes = || self.tableau.graph[node].label.iter().map(|&(class, _)| class);
        let given = classes().find_map(|class| match self.terminology.exprs.form(class) {
            Form::Value(value) if !class.is_negated() => Some(&**value),
            _ => None,
        });
        match given {
            Some(value) if classes().all(|class| self.has_value(class, value) != Some(false)) => Allowed::One(value),
            Some(_) => Allowed::Among(ValueSet::default()),
            None => Allowed::Among(classes().fold(ValueSet::everything(), |values, class| self.within(&values, class))),
        }
    }

    fn can_be_in(&self, allowed: &Allowed<'_>, class: Expr) -> bool {
        match allowed {
            Allowed::One(value) => self.has_value(class, value) != Some(false),
            Allowed::Among(values) => !self.within(values, class).is_empty(),
        }
    }

    pub(super) fn check_literal(&mut self, node: NodeId) -> Step {
        match self.allowed(node) {
            Allowed::Among(values) if values.is_empty() => Err(Halt::Clash(self.label_cause(node))),
            _ => Ok(()),
        }
    }

    /// Recognises the ranges that axioms ask about, and makes sure that values which must differ can.
    pub(super) fn check_literals(&mut self, node: NodeId) -> Step<bool> {
        let graph = &self.tableau.graph;
        let is_value = |edge: &&Edge| graph[edge.to].kind == Kind::Literal && graph[edge.to].is_alive();
        let edges: Vec<Edge> = graph[node].edges.iter().filter(is_value).copied().collect();
        for edge in &edges {
            if self.recognise(node, *edge)? {
                return Ok(true);
            }
        }
        let graph = &self.tableau.graph;
        let may_have_to_differ = |edge: &&Edge| {
            !graph[edge.to].groups.is_empty()
                || !self.terminology.ends(edge.role).disjoint.is_empty()
                || graph[edge.to]
                    .label
                    .iter()
                    .any(|&(class, _)| matches!(self.terminology.exprs.form(class), Form::Class(_)))
        };
        let literals = sorted(edges.iter().filter(may_have_to_differ).map(|edge| edge.to));
        self.keep_values_apart(node, &literals).map(|()| false)
    }

    fn recognise(&mut self, node: NodeId, edge: Edge) -> Step<bool> {
        let tests = self.terminology.ends(edge.role).tests.iter();
        let mut open = tests.filter(|&&(_, known)| !self.tableau.graph[node].has(known)).peekable();
        let Some(allowed) = open.peek().map(|_| self.allowed(edge.to)) else { return Ok(false) };
        let Some(&(range, known)) = open.find(|&&(range, _)| self.can_be_in(&allowed, range)) else { return Ok(false) };
        if self.can_be_in(&allowed, !range) {
            return self.choose(edge.to, !range);
        }
        let cause = self.label_cause(edge.to);
        self.tableau.graph.add(node, known, cause).map(|()| true)
    }

    fn must_differ(&self, parent: NodeId, a: NodeId, b: NodeId) -> bool {
        let graph = &self.tableau.graph;
        let mut disjoint = self.edges_between(parent, a).flat_map(|(role, _)| &self.terminology.ends(role).disjoint);
        self.difference(a, b).is_some()
            || disjoint.any(|&role| self.edge_between(parent, role, b).is_some())
            || graph[a].label.iter().any(|&(class, _)| graph[b].has(!class))
    }

    fn keep_values_apart(&mut self, parent: NodeId, literals: &[NodeId]) -> Step {
        // One with as many values as there are nodes can be given its value last.
        let few = |&node: &NodeId| Some((node, self.allowed(node).values(literals.len() - 1)?));
        let mut tight: Vec<(NodeId, Vec<DataValue>)> = literals.iter().filter_map(few).collect();
        tight.sort_by_key(|(_, values)| values.len());
        let rivals =
            |at: usize| (0..at).filter(|&earlier| self.must_differ(parent, tight[earlier].0, tight[at].0)).collect();
        let rivals: Vec<Vec<usize>> = (0..tight.len()).map(rivals).collect();
        if !self.has_crowded_group(&tight) && self.can_assign(&tight, &rivals)? {
            return Ok(());
        }
        let mut causes: Vec<Cause> = tight.iter().map(|&(node, _)| self.label_cause(node)).collect();
        causes.extend(tight.iter().flat_map(|&(node, _)| &self.tableau.graph[node].groups).map(|&(_, cause)| cause));
        Err(Halt::Clash(self.tableau.graph.causes.all(sorted(causes))))
    }

    /// Whether a group has more nodes than they have values, which trying would take exponential time to show.
    fn has_crowded_group(&self, tight: &[(NodeId, Vec<DataValue>)]) -> bool {
        let groups = |at: usize| self.tableau.graph[tight[at].0].groups.iter().map(move |&(group, _)| (group, at));
        sorted((0..tight.len()).flat_map(groups)).chunk_by(|a, b| a.0 == b.0).any(|members| {
            let mut values = crate::graph::Set::default();
            (1..).zip(members).any(|(count, &(_, at))| {
                values.extend(&tight[at].1);
                values.len() < count
            })
        })
    }

    /// Whether each can have a value that none of its earlier rivals has.
    fn can_assign(&self, tight: &[(NodeId, Vec<DataValue>)], rivals: &[Vec<usize>]) -> Step<bool> {
        let (mut chosen, mut first): (Vec<usize>, usize) = (Vec::new(), 0);
        while let Some((_, values)) = tight.get(chosen.len()) {
            self.deadline.check().map_err(|_| Halt::Interrupted)?;
            let taken: crate::graph::Set<_> =
                rivals[chosen.len()].iter().map(|&rival| &tight[rival].1[chosen[rival]]).collect();
            first = match (first..values.len()).find(|&value| !taken.contains(&values[value])) {
                Some(value) => {
                    chosen.push(value);
                    0
                }
                None => match chosen.pop() {
                    Some(value) => value + 1,
                    None => return Ok(false),
                },
            };
        }
        Ok(true)
    }
}
