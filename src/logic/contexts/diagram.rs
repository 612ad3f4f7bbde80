//! Sets of models as reduced, ordered decision diagrams. A variable is a conflict, and its values are its solutions.

use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Map, Set, sorted};

pub type Diagram = u32;

pub const FALSE: Diagram = 0;
pub const TRUE: Diagram = 1;

#[derive(Default)]
pub struct Diagrams {
    /// A variable, and what remains for each of its values.
    nodes: Vec<(usize, Vec<Diagram>)>,
    ids: Map<(usize, Vec<Diagram>), Diagram>,
    combined: Map<(Diagram, Diagram, Diagram), Diagram>,
    pub deadline: Deadline,
}

impl Diagrams {
    pub fn node(&mut self, variable: usize, branches: Vec<Diagram>) -> Diagram {
        if branches.iter().all(|&branch| branch == branches[0]) {
            return branches.first().copied().unwrap_or(FALSE);
        }
        *self.ids.entry((variable, branches)).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() as Diagram + 1
        })
    }

    /// The first variable and its branches, unless it is a constant.
    pub fn top(&self, diagram: Diagram) -> Option<(usize, &[Diagram])> {
        let (variable, branches) = &self.nodes[diagram.checked_sub(2)? as usize];
        Some((*variable, branches))
    }

    /// What remains when a variable, no later than the first, takes a value.
    pub fn given(&self, diagram: Diagram, variable: usize, value: usize) -> Diagram {
        self.top(diagram).filter(|top| top.0 == variable).map_or(diagram, |(_, branches)| branches[value])
    }

    /// If-then-else, from which the other operations follow. Diagrams can be as deep as there are conflicts, so the
    /// recursion keeps a stack of its own.
    fn choose(&mut self, condition: Diagram, then: Diagram, otherwise: Diagram) -> Result<Diagram> {
        let known = |diagrams: &Self, task| match task {
            (TRUE, then, _) => Some(then),
            (FALSE, _, otherwise) => Some(otherwise),
            (_, then, otherwise) if then == otherwise => Some(then),
            (condition, TRUE, FALSE) => Some(condition),
            _ => diagrams.combined.get(&task).copied(),
        };
        let mut waiting = vec![(condition, then, otherwise)];
        while let Some(&task @ (a, b, c)) = waiting.last() {
            let first = [a, b, c]
                .into_iter()
                .filter_map(|diagram| self.top(diagram))
                .map(|(variable, branches)| (variable, branches.len()))
                .min();
            let Some((variable, values)) = first.filter(|_| known(self, task).is_none()) else {
                waiting.pop();
                continue;
            };
            self.deadline.check()?;
            let parts: Vec<_> =
                (0..values).map(|value| [a, b, c].map(|diagram| self.given(diagram, variable, value)).into()).collect();
            match parts.iter().map(|&part| known(self, part)).collect::<Option<Vec<Diagram>>>() {
                Some(branches) => {
                    let node = self.node(variable, branches);
                    self.combined.insert(task, node);
                }
                None => waiting.extend(parts),
            }
        }
        Ok(known(self, (condition, then, otherwise)).unwrap_or(FALSE))
    }

    pub fn and(&mut self, a: Diagram, b: Diagram) -> Result<Diagram> {
        if a.min(b) <= TRUE { Ok(if a.min(b) == TRUE { a.max(b) } else { FALSE }) } else { self.choose(a, b, FALSE) }
    }

    pub fn not(&mut self, a: Diagram) -> Result<Diagram> {
        self.choose(a, FALSE, TRUE)
    }

    /// The union, taken from the last variable to the first, so that each step adds to the top.
    pub fn any(&mut self, mut parts: Vec<Diagram>) -> Result<Diagram> {
        if parts.contains(&TRUE) {
            return Ok(TRUE);
        }
        parts.retain(|&part| part != FALSE);
        parts.sort_unstable_by_key(|&part| std::cmp::Reverse(self.top(part).map(|top| top.0)));
        parts.into_iter().try_fold(FALSE, |union, part| self.choose(part, TRUE, union))
    }

    /// The nodes of a diagram, each after those below it.
    pub fn nodes_of(&self, diagram: Diagram) -> Vec<Diagram> {
        let (mut waiting, mut met) = (vec![diagram], Set::default());
        while let Some(node) = waiting.pop() {
            if let Some((_, branches)) = self.top(node).filter(|_| met.insert(node)) {
                waiting.extend(branches);
            }
        }
        sorted(met)
    }

    pub fn variables(&self, diagram: Diagram) -> Vec<usize> {
        sorted(self.nodes_of(diagram).into_iter().filter_map(|node| self.top(node)).map(|top| top.0))
    }
}
