//! Two named members of a class that share a value for each property of its key are the same.

use super::index::{Index, RoleId};
use super::saturation::Saturation;
use crate::graph::{Adjacency, Map, sorted};
use crate::owl::ConceptId;

/// The pairs of individuals that keys make the same, and that are not yet known to be.
pub fn same_by_keys(index: &Index, saturation: &Saturation) -> Vec<(ConceptId, ConceptId)> {
    let mut same = Vec::new();
    for (class, roles) in &index.keys {
        let is_member = |root: ConceptId| index.is_named(root) && saturation.subsumers(root).contains(class);
        let values_by = |&wanted: &RoleId| {
            let values = index
                .individual_roots()
                .filter(|&root| index.is_named(root))
                .chain(index.literals.iter().map(|it| it.0));
            Adjacency::new(values.flat_map(|value| {
                let links = saturation.links_to(value).filter(move |&(role, _)| index.is_below(role, wanted));
                links.filter(|&(_, holder)| is_member(holder)).map(move |(_, holder)| (holder, value))
            }))
        };
        let values: Vec<Adjacency<ConceptId>> = roles.iter().map(values_by).collect();
        // The members that agree on the properties so far.
        let mut groups = vec![index.individual_roots().filter(|&root| is_member(root)).collect::<Vec<_>>()];
        for values in &values {
            let split = |group: Vec<ConceptId>| {
                let mut holders: Map<ConceptId, Vec<ConceptId>> = Map::default();
                group
                    .into_iter()
                    .for_each(|it| values[it].iter().for_each(|&value| holders.entry(value).or_default().push(it)));
                holders.into_values().filter(|holders| holders.len() > 1)
            };
            groups = sorted(groups.into_iter().flat_map(split));
        }
        let pairs = groups.iter().flat_map(|group| group[1..].iter().map(|&other| (group[0], other)));
        same.extend(pairs.filter(|(first, other)| !saturation.subsumers(*first).contains(other)));
    }
    same
}
