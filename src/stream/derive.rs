//! From the sorted runs to the schema, and then to each subject's consequences.

use super::run;
use super::sorter::Sorter;
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::excerpt::{Block, DERIVED_GRAPHS, Gathered, Needs, Schema, TALLIED};
use crate::graph::{Dataset, Id, Receiver, Triple};
use crate::output::turtle::TextWriter;
use crate::reasoned::report;
use crate::vocab::{GRAPH, TYPE};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::mpsc;

/// The most bytes in a block, which is a size that the processor's cache holds.
const BLOCK: usize = 512 << 10;

/// Which graphs are written.
#[derive(Clone, Copy)]
pub struct Selection {
    pub asserted: bool,
    /// The most triples that may be derived.
    pub max_derived: u64,
    /// How many of the [`DERIVED_GRAPHS`].
    pub derived: usize,
    pub names_graphs: bool,
}

/// A block, and the graph of each of its quads.
struct Work<'a> {
    block: Block<'a>,
    quads: Vec<(Option<Id>, Triple)>,
}

impl Sorter {
    /// One pass over all runs.
    pub fn gather(&mut self, needs: &Needs) -> Result<Dataset> {
        let of_run = |mut reader: run::Reader<'_>| -> Result<BTreeSet<String>> {
            let mut gathered = Gathered::new(needs);
            while reader.advance()? {
                let run::Record { subject, object, predicate, graph } = reader.record();
                if !object.is_empty() {
                    gathered.offer([subject, self.predicates.text(predicate), object, graph]);
                }
            }
            Ok(gathered.into_lines())
        };
        let lines =
            self.runs.readers()?.into_par_iter().map(of_run).try_reduce(BTreeSet::new, |mut all, mut more| {
                all.append(&mut more);
                Ok(all)
            })?;
        Gathered::dataset(&lines, &self.builder().prefixes)
    }

    /// Merges the runs into blocks of about the given size.
    fn cut<'a>(&self, schema: &'a Schema, size: usize, mut give: impl FnMut(Work<'a>) -> Result<()>) -> Result<()> {
        let in_schema = |(_, text): (Id, &str)| {
            schema.terms().find(text).ok_or_else(|| Error::input(format!("the schema was gathered without {text}")))
        };
        let predicates = self.predicates.iter().map(in_schema).collect::<Result<Vec<Id>>>()?;
        let fresh = || Work { block: Block::new(schema), quads: Vec::new() };
        let (mut work, mut subject, mut object) = (fresh(), None, None);
        self.runs.merge(|record| -> Result<()> {
            let is_at = |id: Option<Id>, text| id.is_some_and(|id| work.block.text(id) == text);
            let is_same_subject = is_at(subject, record.subject);
            if !is_same_subject || !is_at(object, record.object) {
                let is_full = work.block.size() >= size;
                if let Some(id) = subject.take_if(|_| is_full || !is_same_subject) {
                    work.block.end_subject(id, is_same_subject);
                }
                if is_full {
                    give(std::mem::replace(&mut work, fresh()))?;
                }
                object = None;
            }
            let subject = *subject.get_or_insert_with(|| work.block.intern(record.subject));
            let Some(&predicate) = predicates.get(record.predicate as usize) else { return Ok(()) };
            if record.object.is_empty() {
                work.block.point_to(predicate);
                return Ok(());
            }
            let triple = [subject, predicate, *object.get_or_insert_with(|| work.block.intern(record.object))];
            if work.block.triples().last() != Some(&triple) {
                work.block.push(triple);
            }
            let quad = ((!record.graph.is_empty()).then(|| work.block.intern(record.graph)), triple);
            if work.quads.last() != Some(&quad) {
                work.quads.push(quad);
            }
            Ok(())
        })?;
        subject.into_iter().for_each(|id| work.block.end_subject(id, false));
        give(work)
    }

    /// Writes the quads and all that follows from them, but for the report.
    pub fn derive(
        &self,
        schema: &Schema,
        selection: Selection,
        tally: &mut Tally,
        out: &mut TextWriter<'_>,
    ) -> Result<()> {
        let (sender, blocks) = mpsc::sync_channel(4);
        let size = BLOCK.min(self.memory() / 16);
        std::thread::scope(|threads| {
            // A block that nobody takes means that writing has failed, and that error is the one to tell.
            let cutter =
                threads.spawn(move || self.cut(schema, size, |work| sender.send(work).map_err(|_| Error::input(""))));
            schema.rdfs().with_deriver(schema.terms().len(), |deriver| {
                blocks.into_iter().try_for_each(|mut work| {
                    let consequences = work.block.derive(deriver)?;
                    work.count(&consequences, tally)?;
                    schema.result.options.cancellation.check()?;
                    let limit = selection.max_derived;
                    if tally.triples[1..].iter().sum::<u64>() > limit {
                        return Err(Error::too_many(limit));
                    }
                    work.write(&consequences, selection, out)
                })
            })?;
            cutter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

impl Work<'_> {
    fn count(&self, consequences: &crate::excerpt::Consequences, tally: &mut Tally) -> Result<()> {
        let asserted = self.block.triples();
        let sizes = [asserted.len()].into_iter().chain(consequences.graphs.iter().map(Vec::len));
        tally.triples.iter_mut().zip(sizes).for_each(|(total, size)| *total += size as u64);
        for (total, word) in tally.outside.iter_mut().zip(TALLIED) {
            *total += asserted.iter().filter(|triple| triple[1] == word || triple[1..] == [TYPE, word]).count() as u64;
        }
        consequences.clashes.iter().try_for_each(|&(about, target)| {
            tally.add_clash(self.block.text(about), target.map_or("", |target| self.block.text(target)))
        })
    }

    fn write(
        &mut self,
        consequences: &crate::excerpt::Consequences,
        selection: Selection,
        out: &mut TextWriter<'_>,
    ) -> Result<()> {
        let block = &self.block;
        let mut write = |graph: Option<&str>, triples: &mut dyn ExactSizeIterator<Item = &Triple>| -> Result<()> {
            if triples.len() > 0 {
                out.start_graph(graph);
            }
            for triple in triples {
                out.triple(triple.map(|id| block.text(id)))?;
            }
            Ok(())
        };
        if selection.asserted && selection.names_graphs {
            self.quads.sort_by_key(|&(graph, _)| graph);
            for quads in self.quads.chunk_by(|a, b| a.0 == b.0) {
                write(quads[0].0.map(|graph| block.text(graph)), &mut quads.iter().map(|(_, triple)| triple))?;
            }
        } else if selection.asserted {
            write(None, &mut block.triples().iter())?;
        }
        let mut derived = DERIVED_GRAPHS.iter().zip(&consequences.graphs).take(selection.derived);
        derived.try_for_each(|(name, triples)| write(Some(&format!("<{GRAPH}{name}>")), &mut triples.iter()))
    }
}

/// Puts the counts of all the data in place of the excerpt's.
pub fn recount_ignored(schema: &mut Schema, tally: &Tally) {
    for (word, count) in TALLIED.into_iter().zip(tally.outside) {
        schema.result.recount_ignored(word, count as usize);
    }
}

pub fn write_report(schema: &Schema, tally: &mut Tally, out: &mut TextWriter<'_>) -> Result<()> {
    out.start_graph(Some(&format!("<{GRAPH}report>")));
    report::without_clashes(&schema.result, tally.triples, |triple| out.triple(triple))?;
    let mut number = 0;
    tally.each_clash(|about, target| {
        number += 1;
        Ok(report::clash(number, about, Some(target).filter(|target| !target.is_empty()), |triple| out.triple(triple))?)
    })
}
