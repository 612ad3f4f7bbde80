//! Runs the [`Pass`] over all subjects, on all cores.

use super::effects::EffectsByPredicate;
use super::pass::{Found, Pass};
use super::schema::{Node, PropertyEnd, TermKind};
use super::stated::Stated;
use super::theory::Theory;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, TripleSet};
use crate::logic::{Budget, Sink};
use crate::options::Disjointness;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU32, Ordering};

/// How many subjects a thread takes at a time.
const BLOCK: Id = 16_384;

/// Derives everything about the terms with ids below `terms`. The sinks are in the order of their subjects.
pub fn sweep(
    theory: &Theory,
    stated: &Stated,
    written: Disjointness,
    (asserted, terms): (&TripleSet, Id),
    budget: &Budget,
    deadline: &Deadline,
) -> Result<(Found, Vec<Sink>)> {
    let effects = EffectsByPredicate::new(theory);
    let ranged = types_by_range(theory, stated, &effects, asserted);
    let next_block = AtomicU32::new(0);
    let work = |_| -> Result<Vec<(Id, Found, Sink)>> {
        let mut pass = Pass::new(theory, stated, &effects, written, deadline);
        let firsts = std::iter::repeat_with(|| next_block.fetch_add(BLOCK, Ordering::Relaxed));
        let derive_block = |first: Id| {
            let mut triples = &asserted[asserted.partition_point(|triple| triple[0] < first)..];
            let mut ranged = &ranged[ranged.partition_point(|&(object, _)| object < first)..];
            let mut sink = Sink::default();
            for subject in first..terms.min(first + BLOCK) {
                let own = split_front(&mut triples, |triple| triple[0] == subject);
                let pointed_to = split_front(&mut ranged, |&(object, _)| object == subject);
                let is_in_schema = TermKind::BOTH.iter().any(|&kind| theory.schema[kind].node(subject).is_some());
                if !own.is_empty() || !pointed_to.is_empty() || is_in_schema {
                    deadline.check()?;
                    pass.derive(subject, own, pointed_to.iter().map(|&(_, class)| class), &mut sink)?;
                }
                if sink.is_due() {
                    budget.charge(&mut sink)?;
                }
            }
            budget.charge(&mut sink)?;
            Ok((first, pass.take_found(), sink))
        };
        firsts.take_while(|&first| first < terms).map(derive_block).collect()
    };
    let workers = rayon::current_num_threads().min(terms.div_ceil(BLOCK) as usize);
    let done: Vec<_> = (0..workers).into_par_iter().with_max_len(1).map(work).collect::<Result<_>>()?;
    let mut blocks: Vec<_> = done.into_iter().flatten().collect();
    blocks.sort_unstable_by_key(|&(first, ..)| first);
    let mut all = Found::default();
    let sinks = blocks.into_iter().map(|(_, found, sink)| {
        all.clashes.extend(found.clashes);
        all.feedback.merge(found.feedback);
        sink
    });
    let sinks = sinks.collect();
    Ok((all, sinks))
}

/// p range C, x p y  ⟹  y type C
pub fn types_by_range(
    theory: &Theory,
    stated: &Stated,
    effects: &EffectsByPredicate<'_>,
    asserted: &TripleSet,
) -> Vec<(Id, Node)> {
    let extra = stated.extra_types.iter();
    let mut types: Vec<_> =
        extra.filter_map(|&(term, class)| Some((term, theory.schema[TermKind::Class].node(class)?))).collect();
    if !theory.schema.ends(PropertyEnd::Range).is_empty() {
        for &[_, predicate, object] in asserted.iter().filter(|triple| stated.is_premise(triple)) {
            types.extend(effects.of(predicate).ranges.iter().map(|&class| (object, class)));
        }
    }
    types.par_sort_unstable_by_key(|&(term, class)| (u64::from(term) << 32) | u64::from(class));
    types.dedup();
    types
}

/// Takes the items at the front that pass the test.
fn split_front<'a, T>(items: &mut &'a [T], test: impl Fn(&T) -> bool) -> &'a [T] {
    let (front, rest) = items.split_at(items.iter().take_while(|item| test(item)).count());
    *items = rest;
    front
}
