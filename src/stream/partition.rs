//! What a cluster does with a part of the data before its shuffle, and how the parts' tallies come together after.

use super::sorter::{INCOMING, key};
use super::tally::Tally;
use crate::error::{Error, Result};
use crate::graph::{Batch, BlankNodes, DatasetBuilder, Receiver, Set};
use std::io::Write;

/// The part that holds all that bears on a term.
pub fn part_of(term: &str, parts: u64) -> u64 {
    key(term) % parts
}

/// Hands on each batch and keeps none.
pub struct EachBatch<F> {
    builder: DatasetBuilder,
    take: F,
}

impl<F: FnMut(&Batch) -> Result<()> + Send> EachBatch<F> {
    pub fn new(take: F) -> Self {
        Self { builder: DatasetBuilder::new(BlankNodes::Shared), take }
    }
}

impl<F: FnMut(&Batch) -> Result<()> + Send> Receiver for EachBatch<F> {
    fn builder(&mut self) -> &mut DatasetBuilder {
        &mut self.builder
    }

    fn receive(&mut self, batch: &Batch) -> Result<()> {
        (self.take)(batch)
    }
}

/// Lines of a part's number, a tab and a quad: each quad for its subject's part, and a note for its object's if the
/// predicate has a range. A batch gives each note once, so a popular object does not swamp its part.
pub fn keyed_lines(batch: &Batch, parts: u64, with_range: &Set<&str>) -> String {
    let (mut lines, mut noted) = (String::new(), Set::default());
    let mut line =
        |term, quad: [&str; 4]| lines.extend([&part_of(term, parts).to_string(), "\t", &quad.join(" "), " .\n"]);
    for quad @ [subject, predicate, object, _] in batch.quads() {
        line(subject, quad);
        if with_range.contains(predicate) && noted.insert([predicate, object]) {
            line(object, [INCOMING, predicate, object, INCOMING]);
        }
    }
    lines
}

/// As lines that start with `#`. No term holds a raw tab.
pub fn write_tally(tally: &mut Tally, out: &mut dyn Write) -> Result<()> {
    let counts: Vec<String> = tally.triples.iter().chain(&tally.outside).map(u64::to_string).collect();
    writeln!(out, "#counts\t{}", counts.join("\t"))?;
    tally.each_clash(|about, target| Ok(writeln!(out, "#clash\t{about}\t{target}")?))
}

pub fn add_to_tally(line: &str, tally: &mut Tally) -> Result<()> {
    let malformed = || Error::input(format!("`{line}` is not a part's tally"));
    match line.split('\t').collect::<Vec<_>>()[..] {
        ["#clash", about, target] => tally.add_clash(about, target),
        ["#counts", ref counts @ ..] => {
            let mut totals = tally.triples.iter_mut().chain(&mut tally.outside).zip(counts);
            totals
                .try_for_each(|(total, count)| count.parse().map(|count: u64| *total += count).map_err(|_| malformed()))
        }
        _ => Err(malformed()),
    }
}
