//! The test for eval-disconnectedness: no `eval` carries the effect of a default to a default of another context.

use super::repository::Repository;
use super::rules::Program;
use crate::graph::{Adjacency, Map, Marks, Partition};
use crate::owl::Concepts;
use crate::rules::clause::Predicate;

/// Whether no name of a default depends, through `eval`, on a name of a default in another context.
///
/// Names that share a rule depend on each other in every context, so they are taken as one. A path then leads from
/// such a set, in any context, to the set that one of its `eval`s reads, in the context that it names.
pub fn is_eval_disconnected(repository: &Repository, program: &Program) -> bool {
    let mut numbers: Map<Predicate, u32> = Map::default();
    let mut number = |predicate| {
        let next = numbers.len() as u32;
        (!matches!(predicate, Predicate::False | Predicate::Class(Concepts::TOP)))
            .then(|| *numbers.entry(predicate).or_insert(next))
    };
    let (mut together, mut reads, mut in_defaults) = (Vec::new(), Vec::new(), Vec::new());
    for rule in &program.rules {
        let patterns = || rule.clause.body.iter().chain([&rule.clause.head]);
        let local: Vec<u32> = patterns()
            .filter(|pattern| pattern.context.is_none())
            .filter_map(|pattern| number(pattern.predicate))
            .collect();
        let read: Vec<u32> = patterns()
            .filter(|pattern| pattern.context.is_some())
            .filter_map(|pattern| number(pattern.predicate))
            .collect();
        together.extend(local.windows(2).map(|pair| (pair[0], pair[1])));
        reads.extend(local.first().into_iter().flat_map(|&reader| read.iter().map(move |&name| (reader, name))));
        if rule.default.is_some() {
            in_defaults.extend(local.iter().chain(&read));
        }
    }
    let mut partition = Partition::new(numbers.len());
    together.into_iter().for_each(|(a, b)| partition.join(a, b));
    let reads = Adjacency::new(reads.into_iter().map(|(reader, name)| (partition.root(reader), partition.root(name))));
    let in_defaults = crate::graph::sorted(in_defaults.into_iter().map(|name| partition.root(name)));
    let mut reached = Marks::new(numbers.len());
    reached.reach(&reads, in_defaults.iter().flat_map(|&set| &reads[set]).copied());
    repository.hierarchy.len() < 2 || !in_defaults.iter().any(|&set| reached.contains(set))
}
