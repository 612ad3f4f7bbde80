//! Finds terms for a goal's blank nodes that make all its triples hold.

use super::Facts;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Goal, Id, Map, Set, Triple};
use crate::options::View;
use crate::vocab::{SC_T, SP_T};

/// The patterns with their blank nodes filled in. `matches` gives the subject and object of each triple that fits.
pub fn witness(
    patterns: &[Triple],
    goal: &Goal,
    deadline: &Deadline,
    matches: impl FnMut(Option<Id>, Id, Option<Id>) -> Result<Vec<[Id; 2]>>,
) -> Result<Option<Vec<Triple>>> {
    witness_among(patterns, &|term| goal.is_variable(term), deadline, matches)
}

/// The same, where only some blank nodes mean "something".
pub fn witness_among(
    patterns: &[Triple],
    is_variable: &dyn Fn(Id) -> bool,
    deadline: &Deadline,
    mut matches: impl FnMut(Option<Id>, Id, Option<Id>) -> Result<Vec<[Id; 2]>>,
) -> Result<Option<Vec<Triple>>> {
    let mut values = Map::default();
    for part in linked_parts(patterns, is_variable) {
        if !solve(&part, is_variable, &mut values, deadline, &mut matches)? {
            return Ok(None);
        }
    }
    Ok(Some(patterns.iter().map(|triple| triple.map(|term| values.get(&term).copied().unwrap_or(term))).collect()))
}

/// The triples of a view, to be matched as they are.
pub struct Stored<'a> {
    pub facts: Facts<'a>,
    view: View,
    withheld: Option<&'a Set<Triple>>,
}

impl<'a> Stored<'a> {
    pub fn new(facts: Facts<'a>, view: View, withheld: Option<&'a Set<Triple>>) -> Self {
        Self { facts, view, withheld }
    }

    pub fn is_asserted(&self, triple: Triple) -> bool {
        self.facts.asserted.contains(triple) && !self.is_withheld(triple)
    }

    fn is_withheld(&self, triple: Triple) -> bool {
        self.withheld.is_some_and(|withheld| withheld.contains(&triple))
    }

    fn starting(&self, prefix: &[Id]) -> impl Iterator<Item = Triple> {
        let derived = self.facts.derived.graphs(self.view).flat_map(|(_, graph)| graph.starting(prefix));
        self.facts.asserted.starting(prefix).iter().filter(|&&triple| !self.is_withheld(triple)).chain(derived).copied()
    }

    pub fn witness(&self, patterns: &[Triple], goal: &Goal) -> Result<Option<Vec<Triple>>> {
        witness(patterns, goal, self.facts.deadline, |subject, predicate, object| {
            if let Some(subject) = subject {
                let prefix: Vec<Id> = [subject, predicate].into_iter().chain(object).collect();
                return Ok(self.starting(&prefix).map(|[from, _, to]| [from, to]).collect());
            }
            let derived =
                self.facts.derived.graphs(self.view).flat_map(|(_, graph)| graph.with(Some(predicate), object));
            let asserted =
                self.facts.asserted.with(Some(predicate), object).filter(|&triple| !self.is_withheld(triple));
            Ok(asserted.chain(derived).map(|[from, _, to]| [from, to]).collect())
        })
    }
}

/// The groups of triples that share blank nodes, each in an order that binds as it goes.
pub fn parts(patterns: &[Triple], goal: &Goal) -> Vec<Vec<Triple>> {
    linked_parts(patterns, &|term| goal.is_variable(term))
}

fn linked_parts(patterns: &[Triple], is_variable: &dyn Fn(Id) -> bool) -> Vec<Vec<Triple>> {
    let mut waiting = patterns.to_vec();
    std::iter::from_fn(|| (!waiting.is_empty()).then(|| linked_patterns(&mut waiting, is_variable))).collect()
}

fn linked_patterns(waiting: &mut Vec<Triple>, is_variable: &dyn Fn(Id) -> bool) -> Vec<Triple> {
    let mut patterns: Vec<Triple> = Vec::new();
    let mut bound = Set::default();
    loop {
        let cost = |&[subject, predicate, object]: &Triple| {
            let open = [subject, object].iter().filter(|&&term| is_variable(term) && !bound.contains(&term)).count();
            // An empty term is typically anything, so such a triple should test an object rather than choose one.
            (matches!(predicate, SC_T | SP_T) && open > 0, open)
        };
        let is_linked = |triple: &Triple| patterns.is_empty() || triple.iter().any(|term| bound.contains(term));
        let linked = waiting.iter().enumerate().filter(|(_, triple)| is_linked(triple));
        let Some((position, _)) = linked.min_by_key(|(_, triple)| cost(triple)) else { return patterns };
        let pattern = waiting.remove(position);
        bound.extend(pattern.into_iter().filter(|&term| is_variable(term)));
        patterns.push(pattern);
    }
}

/// Backtracks, with a stack of the matches left to try for each pattern.
fn solve(
    patterns: &[Triple],
    is_variable: &dyn Fn(Id) -> bool,
    values: &mut Map<Id, Id>,
    deadline: &Deadline,
    matches: &mut impl FnMut(Option<Id>, Id, Option<Id>) -> Result<Vec<[Id; 2]>>,
) -> Result<bool> {
    let mut stack: Vec<(Vec<[Id; 2]>, Vec<Id>)> = Vec::new();
    while let Some(&[subject, predicate, object]) = patterns.get(stack.len()) {
        deadline.check()?;
        let value = |term| if is_variable(term) { values.get(&term).copied() } else { Some(term) };
        let fitting = matches(value(subject), predicate, value(object))?.into_iter().rev();
        let opened = [subject, object].into_iter().filter(|&term| value(term).is_none());
        stack.push((fitting.filter(|[from, to]| subject != object || from == to).collect(), opened.collect()));
        loop {
            let Some(depth) = stack.len().checked_sub(1) else { return Ok(false) };
            let (fitting, opened) = &mut stack[depth];
            if let Some([from, to]) = fitting.pop() {
                let [subject, _, object] = patterns[depth];
                values.extend([(subject, from), (object, to)].into_iter().filter(|(term, _)| opened.contains(term)));
                break;
            }
            for term in opened {
                values.remove(term);
            }
            stack.pop();
        }
    }
    Ok(true)
}
