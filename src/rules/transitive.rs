//! The closure of a transitive property, in time about proportional to its size.
//!
//! Cycles are taken as one node. Each node then gets the successors of its nearest successors, and passes over any that
//! it has already, since it has theirs too (Goralčíková and Koubek).

use super::{Closure, Engine};
use crate::error::Result;
use crate::graph::{Adjacency, Id, Map, Triple, TripleSet, components, sorted};
use rayon::prelude::*;
use std::cmp::Reverse;

/// The facts of one property for the subjects that its new steps affect. Its other facts must be closed. `others` counts towards the limit.
pub fn close(
    engine: &Engine<'_>,
    closure: &Closure,
    steps: &[Triple],
    are_all: bool,
    others: usize,
) -> Result<TripleSet> {
    let (predicate, Closure { store, equalities, .. }) = (steps[0][1], closure);
    let is_root = |&term: &Id| equalities.is_root(term);
    let successors = |term| store.objects(term, predicate).filter(is_root);
    let sources = sorted(steps.iter().map(|step| step[0]).filter(is_root));
    let before =
        sources.iter().filter(|_| !are_all).flat_map(|&source| store.subjects(predicate, source)).filter(is_root);
    let affected = sorted(before.chain(sources.iter().copied()));

    let mut nodes = Nodes::default();
    affected.iter().for_each(|&term| _ = nodes.number(term));
    let edges: Vec<(u32, u32)> = (0..)
        .zip(&affected)
        .flat_map(|(from, &term)| successors(term).map(move |to| (from, to)))
        .map(|(from, to)| (from, nodes.number(to)))
        .collect();
    let (known, edges) = (edges.len(), Adjacency::in_order(affected.len(), edges.iter().copied()));
    let Condensed { groups, group_of, least_size } = Condensed::new(&edges, affected.len());
    let mut size = (store.len() + others - known) as u64;
    engine.check_room(size + least_size)?;

    let (mut reached, mut ends): (Vec<u32>, Vec<usize>) = (Vec::new(), vec![0]);
    let mut nearest = Vec::new();
    for (group, members) in groups.iter().enumerate() {
        let (start, stamp) = (reached.len(), group as u32 + 1);
        nearest.clear();
        // Of two closed nodes, one that leads to the other has more successors.
        let order = |to: u32| match group_of.get(to as usize) {
            Some(&group) => (true, group as usize),
            None => {
                (false, store.layers().iter().map(|layer| layer.from(nodes.terms[to as usize], predicate).len()).sum())
            }
        };
        nearest.extend(members.iter().flat_map(|&member| &edges[member]).map(|&to| (Reverse(order(to)), to)));
        nearest.sort_unstable();
        for &(_, to) in &nearest {
            if !nodes.reach(to, stamp, &mut reached) {
                continue;
            }
            match group_of.get(to as usize).map(|&other| other as usize) {
                Some(other) if other == group => {}
                Some(other) => {
                    (ends[other]..ends[other + 1]).for_each(|at| _ = nodes.reach(reached[at], stamp, &mut reached))
                }
                None => successors(nodes.terms[to as usize]).for_each(|term| {
                    let node = nodes.number(term);
                    nodes.reach(node, stamp, &mut reached);
                }),
            }
        }
        ends.push(reached.len());
        size += (members.len() * (reached.len() - start)) as u64;
        if group % 256 == 0 || group + 1 == groups.len() {
            engine.check_room(size)?;
        }
    }

    let new_facts = |first: usize| {
        let (mut facts, mut objects) = (Vec::new(), Vec::new());
        for (&subject, &group) in affected.iter().zip(&group_of).skip(first).take(TASK) {
            objects.clear();
            objects.extend(
                reached[ends[group as usize]..ends[group as usize + 1]].iter().map(|&node| nodes.terms[node as usize]),
            );
            objects.sort_unstable();
            facts.extend(objects.iter().map(|&object| [subject, predicate, object]));
        }
        facts
    };
    let firsts = (0..affected.len()).step_by(TASK).collect::<Vec<_>>();
    Ok(TripleSet::of_runs(if firsts.len() == 1 {
        vec![new_facts(0)]
    } else {
        firsts.into_par_iter().map(new_facts).collect()
    }))
}

/// The subjects in one task for a thread.
const TASK: usize = 256;

/// The terms that are met, numbered, with those whose successors may change first.
#[derive(Default)]
struct Nodes {
    terms: Vec<Id>,
    numbers: Map<Id, u32>,
    /// By node: the last group that reached it, counted from 1.
    stamps: Vec<u32>,
}

impl Nodes {
    fn number(&mut self, term: Id) -> u32 {
        *self.numbers.entry(term).or_insert_with(|| {
            self.terms.push(term);
            self.stamps.push(0);
            self.terms.len() as u32 - 1
        })
    }

    /// Returns whether it is new.
    #[inline]
    fn reach(&mut self, node: u32, stamp: u32, reached: &mut Vec<u32>) -> bool {
        let is_new = std::mem::replace(&mut self.stamps[node as usize], stamp) != stamp;
        reached.extend(is_new.then_some(node));
        is_new
    }
}

/// The graph with each cycle as one group. A group comes after those that it leads to.
struct Condensed {
    groups: crate::graph::Components,
    group_of: Vec<u32>,
    /// The closure has at least this many facts, by the longest path from each node.
    least_size: u64,
}

impl Condensed {
    fn new(edges: &Adjacency<u32>, nodes: usize) -> Self {
        let groups = components(edges, nodes);
        let (mut group_of, mut lengths, mut least_size) = (vec![0; nodes], Vec::<u64>::new(), 0);
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|&member| group_of[member as usize] = group as u32);
            let next = members
                .iter()
                .flat_map(|&member| &edges[member])
                .filter_map(|&to| lengths.get(*group_of.get(to as usize)? as usize));
            let length = next.max().unwrap_or(&0) + members.len() as u64;
            least_size += members.len() as u64 * (length - 1);
            lengths.push(length);
        }
        Self { groups, group_of, least_size }
    }
}
