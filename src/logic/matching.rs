//! Finds terms for a goal's blank nodes that make all its triples hold.

use crate::graph::{Goal, Id, Map, Set, Triple, TripleSet};
use crate::vocab::{SC_T, SP_T};

/// The patterns with their blank nodes filled in. `matches` gives the subject and object of each triple that fits.
pub fn witness(
    patterns: &[Triple],
    goal: &Goal,
    mut matches: impl FnMut(Option<Id>, Id, Option<Id>) -> Vec<[Id; 2]>,
) -> Option<Vec<Triple>> {
    let mut values = Map::default();
    let mut waiting = patterns.to_vec();
    while !waiting.is_empty() {
        solve(&linked_patterns(&mut waiting, goal), goal, &mut values, &mut matches)?;
    }
    Some(patterns.iter().map(|triple| triple.map(|term| values.get(&term).copied().unwrap_or(term))).collect())
}

/// The same, among stored triples alone.
pub fn stored_witness(patterns: &[Triple], goal: &Goal, graphs: &[&TripleSet]) -> Option<Vec<Triple>> {
    witness(patterns, goal, |subject, predicate, object| {
        let triples = graphs.iter().flat_map(|graph| graph.starting(subject.as_slice()));
        triples
            .filter(|triple| triple[1] == predicate && object.is_none_or(|object| triple[2] == object))
            .map(|&[from, _, to]| [from, to])
            .collect()
    })
}

/// Takes out one group of triples that share blank nodes, in an order that binds as it goes.
fn linked_patterns(waiting: &mut Vec<Triple>, goal: &Goal) -> Vec<Triple> {
    let mut patterns: Vec<Triple> = Vec::new();
    let mut bound = Set::default();
    loop {
        let cost = |&[subject, predicate, object]: &Triple| {
            let open =
                [subject, object].iter().filter(|&&term| goal.is_variable(term) && !bound.contains(&term)).count();
            // An empty term is typically anything, so such a triple should test an object rather than choose one.
            (matches!(predicate, SC_T | SP_T) && open > 0, open)
        };
        let is_linked = |triple: &Triple| patterns.is_empty() || triple.iter().any(|term| bound.contains(term));
        let linked = waiting.iter().enumerate().filter(|(_, triple)| is_linked(triple));
        let Some((position, _)) = linked.min_by_key(|(_, triple)| cost(triple)) else { return patterns };
        let pattern = waiting.swap_remove(position);
        bound.extend(pattern.into_iter().filter(|&term| goal.is_variable(term)));
        patterns.push(pattern);
    }
}

/// Backtracks, with a stack of the matches left to try for each pattern.
fn solve(
    patterns: &[Triple],
    goal: &Goal,
    values: &mut Map<Id, Id>,
    matches: &mut impl FnMut(Option<Id>, Id, Option<Id>) -> Vec<[Id; 2]>,
) -> Option<()> {
    let mut stack: Vec<(Vec<[Id; 2]>, Vec<Id>)> = Vec::new();
    while let Some(&[subject, predicate, object]) = patterns.get(stack.len()) {
        let value = |term| if goal.is_variable(term) { values.get(&term).copied() } else { Some(term) };
        let fitting = matches(value(subject), predicate, value(object)).into_iter().rev();
        let opened = [subject, object].into_iter().filter(|&term| value(term).is_none());
        stack.push((fitting.filter(|[from, to]| subject != object || from == to).collect(), opened.collect()));
        loop {
            let depth = stack.len().checked_sub(1)?;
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
    Some(())
}
