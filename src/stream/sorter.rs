//! Takes quads until its share of the memory is full, and then writes them as a run, grouped by subject.

use super::run::{Record, Runs};
use crate::error::Result;
use crate::graph::{Batch, BlankNodes, DatasetBuilder, Dictionary, Id, Receiver, term};
use crate::survey::check_own_term;
use crate::vocab::TY;
use rayon::prelude::*;
use std::hash::BuildHasher;
use std::path::PathBuf;

/// In a shuffled part of the data, a triple in this graph says no more than that its object is one of its predicate.
pub const INCOMING: &str = "<urn:typica:stream:incoming>";
/// The predicate of a record that only makes its subject be looked at.
pub const NO_PREDICATE: u32 = u32::MAX;

/// Any order would do, and this one is quick to compare. The empty text comes first.
pub fn key(text: &str) -> u64 {
    if text.is_empty() { 0 } else { foldhash::quality::FixedState::default().hash_one(text.as_bytes()) }
}

pub struct Sorter {
    builder: DatasetBuilder,
    memory: usize,
    is_shuffled: bool,
    pub has_named_graphs: bool,
    pub runs: Runs,
    /// What the records' predicates are numbered by.
    pub predicates: Dictionary,
}

impl Sorter {
    pub fn new(memory: usize, folder: PathBuf, is_shuffled: bool) -> Self {
        let builder = DatasetBuilder::new(if is_shuffled { BlankNodes::Shared } else { BlankNodes::Prefixed });
        Self {
            builder,
            memory,
            is_shuffled,
            has_named_graphs: false,
            runs: Runs::new(folder, key),
            predicates: Dictionary::default(),
        }
    }

    pub fn memory(&self) -> usize {
        self.memory
    }

    pub fn spill(&mut self) -> Result<()> {
        self.has_named_graphs |= self.builder.has_named_graphs();
        let (mut terms, graphs) = self.builder.drain();
        for iri in terms.iter().filter_map(|(_, text)| term::iri(text)?.strip_prefix(TY)) {
            check_own_term(iri)?;
        }
        let none = terms.intern("");
        let mut order: Vec<(u64, Id)> = (0..terms.len()).into_par_iter().map(|id| (key(terms.text(id)), id)).collect();
        order.par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| terms.text(a.1).cmp(terms.text(b.1))));
        let order: Vec<Id> = order.into_iter().map(|(_, id)| id).collect();
        let mut places = vec![0; order.len()];
        (0..).zip(&order).for_each(|(place, &id)| places[id as usize] = place);

        let (mut numbers, mut last_incoming) = (vec![NO_PREDICATE; order.len()], vec![NO_PREDICATE; order.len()]);
        let mut records: Vec<[u32; 4]> =
            Vec::with_capacity(2 * graphs.iter().map(|graph| graph.1.len()).sum::<usize>());
        for (graph, triples) in graphs {
            let is_note = self.is_shuffled && graph.is_some_and(|graph| terms.text(graph) == INCOMING);
            let graph = places[graph.unwrap_or(none) as usize];
            for [subject, predicate, object] in triples {
                let number = &mut numbers[predicate as usize];
                if *number == NO_PREDICATE {
                    *number = self.predicates.intern(terms.text(predicate));
                }
                if !is_note {
                    records.push([places[subject as usize], places[object as usize], *number, graph]);
                }
                if is_note == self.is_shuffled
                    && std::mem::replace(&mut last_incoming[object as usize], *number) != *number
                {
                    records.push([places[object as usize], 0, *number, 0]);
                }
            }
        }
        records.par_sort_unstable_by_key(|record| record.iter().fold(0, |key, &part| key << 32 | u128::from(part)));
        records.dedup();
        let text = |place: u32| terms.text(order[place as usize]);
        let record = |&[subject, object, predicate, graph]: &[u32; 4]| Record {
            subject: text(subject),
            object: text(object),
            predicate,
            graph: text(graph),
        };
        Ok(self.runs.add(|run| {
            records.chunks(256).try_for_each(|records| {
                // The texts lie all over the memory. Touching many at once lets the processor fetch them side by side.
                let records: Vec<Record<'_>> = records.iter().map(record).collect();
                let ends = |text: &str| text.bytes().next().unwrap_or(0) ^ text.bytes().next_back().unwrap_or(0);
                std::hint::black_box(
                    records.iter().fold(0, |all, record| all ^ ends(record.subject) ^ ends(record.object)),
                );
                records.into_iter().try_for_each(|record| run.push(record))
            })
        })?)
    }

    /// Makes sure that the merge meets these terms as subjects.
    pub fn mention<'a>(&mut self, terms: impl Iterator<Item = &'a str>) -> Result<()> {
        let terms = crate::graph::sorted(terms.map(|term| (key(term), term)));
        let note = |subject| Record { subject, object: "", predicate: NO_PREDICATE, graph: "" };
        Ok(self.runs.add(|run| terms.iter().try_for_each(|&(_, term)| run.push(note(term))))?)
    }
}

impl Receiver for Sorter {
    fn builder(&mut self) -> &mut DatasetBuilder {
        &mut self.builder
    }

    fn receive(&mut self, batch: &Batch) -> Result<()> {
        self.builder.add(batch)?;
        // Tables that have just doubled, and the records being sorted, take that much again and more.
        if self.builder.size() > self.memory / 6 { self.spill() } else { Ok(()) }
    }
}
