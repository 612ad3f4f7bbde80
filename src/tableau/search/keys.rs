//! Two named members of a class that share a value for each property of its key are the same.

use super::graph::Kind;
use super::literals::Allowed;
use super::{Cause, NodeId, Search, Step};
use crate::graph::sorted;
use crate::owl::RoleId;
use crate::tableau::terminology::{Expr, Form};

/// A named node, or the class of one literal's value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum KeyValue {
    Node(NodeId),
    Literal(Expr),
}

impl Search<'_> {
    pub(super) fn apply_keys(&mut self, node: NodeId) -> Step<bool> {
        for key in 0..self.terminology.keys.len() {
            if self.tableau.graph[node].kind == Kind::Named
                && (self.fix_values(node, key)? || self.apply_key(node, key)?)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Picks a value where there are so few that it might have to be another individual's.
    fn fix_values(&mut self, node: NodeId, key: usize) -> Step<bool> {
        let graph = &self.tableau.graph;
        let edges = self.terminology.keys[key].roles.iter().flat_map(|&role| self.edges_by(node, role));
        let open =
            edges.filter(|edge| graph[edge.to].kind == Kind::Literal).find_map(|edge| match self.allowed(edge.to) {
                Allowed::One(_) => None,
                among => Some((edge.to, among.values(2 * graph.len() as usize + 1000)?.into_iter().next()?)),
            });
        let Some((literal, value)) = open else { return Ok(false) };
        let value = self.terminology.exprs.value(value);
        self.choose(literal, value)
    }

    /// In order, each with its causes.
    fn key_values(&self, node: NodeId, role: RoleId) -> Vec<(KeyValue, [Cause; 2])> {
        let graph = &self.tableau.graph;
        let is_value = |entry: &&(Expr, Cause)| {
            !entry.0.is_negated() && matches!(self.terminology.exprs.form(entry.0), Form::Value(_))
        };
        sorted(self.edges_by(node, role).filter_map(|edge| {
            match graph[edge.to].kind {
                Kind::Named => Some((KeyValue::Node(edge.to), [edge.cause; 2])),
                Kind::Literal => graph[edge.to]
                    .label
                    .iter()
                    .find(is_value)
                    .map(|&(value, cause)| (KeyValue::Literal(value), [edge.cause, cause])),
                _ => None,
            }
        }))
    }

    fn apply_key(&mut self, node: NodeId, key: usize) -> Step<bool> {
        let (class, roles) = (self.terminology.keys[key].class, self.terminology.keys[key].roles.clone());
        if self.tableau.graph[node].has(!class) {
            return Ok(false);
        }
        let values: Vec<_> = roles.iter().map(|&role| self.key_values(node, role)).collect();
        for other in self.file_under(node, key, &values) {
            let graph = &self.tableau.graph;
            if other >= graph.len()
                || graph[other].kind != Kind::Named
                || !graph[other].is_alive()
                || graph[other].has(!class)
            {
                continue;
            }
            let shared = |(&role, own): (&RoleId, &Vec<(KeyValue, [Cause; 2])>)| {
                let same = |(value, causes): (KeyValue, [Cause; 2])| {
                    Some([causes, own.iter().find(|it| it.0 == value)?.1].concat())
                };
                self.key_values(other, role).into_iter().find_map(same)
            };
            let Some(causes) = roles.iter().zip(&values).map(shared).collect::<Option<Vec<_>>>() else { continue };
            return match [node, other].map(|member| graph[member].cause(class).ok_or(member)) {
                [Ok(first), Ok(second)] => {
                    let cause = self.tableau.graph.causes.all(causes.concat().into_iter().chain([first, second]));
                    self.merge(node, other, cause).map(|()| true)
                }
                [Err(undecided), _] | [_, Err(undecided)] => self.choose(undecided, !class),
            };
        }
        Ok(false)
    }

    /// Files a node under each combination of its values, and returns the others that have ever been there.
    fn file_under(&mut self, node: NodeId, key: usize, values: &[Vec<(KeyValue, [Cause; 2])>]) -> Vec<NodeId> {
        let extend = |hash: u128, value: KeyValue| {
            let number = match value {
                KeyValue::Node(node) => u64::from(node),
                KeyValue::Literal(value) => (1 << 32) + u64::from(value.0),
            };
            hash.rotate_left(1) ^ super::graph::fingerprint(number)
        };
        let hashes = values.iter().fold(vec![key as u128], |hashes, values| {
            sorted(hashes.iter().flat_map(|&hash| values.iter().map(move |&(value, _)| extend(hash, value))))
        });
        let mut others = Vec::new();
        for hash in hashes {
            let holders = self.tableau.key_holders.entry(hash).or_default();
            others.extend(holders.iter().filter(|&&other| other != node));
            holders.extend((!holders.contains(&node)).then_some(node));
        }
        others
    }
}
