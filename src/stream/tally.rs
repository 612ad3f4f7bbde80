//! What the report graph needs to know of all the data: counts, and the clashes in order.

use super::run::{Record, Runs};
use crate::error::Result;
use crate::excerpt::TALLIED;
use std::path::PathBuf;

pub struct Tally {
    /// The asserted triples, and those of each derived graph.
    pub triples: [u64; 5],
    /// The uses of each of the words in [`TALLIED`].
    pub outside: [u64; TALLIED.len()],
    pub clash_count: u64,
    clashes: Vec<[String; 2]>,
    size: usize,
    memory: usize,
    runs: Runs,
}

impl Tally {
    pub fn new(memory: usize, folder: PathBuf) -> Self {
        let runs = Runs::new(folder, |_| 0);
        Self {
            triples: [0; 5],
            outside: [0; TALLIED.len()],
            clash_count: 0,
            clashes: Vec::new(),
            size: 0,
            memory,
            runs,
        }
    }

    /// The target is empty for a clash among the classes of one individual.
    pub fn add_clash(&mut self, about: &str, target: &str) -> Result<()> {
        self.clash_count += 1;
        self.size += about.len() + target.len() + 128;
        self.clashes.push([about, target].map(str::to_owned));
        if self.size > self.memory / 4 { self.spill() } else { Ok(()) }
    }

    fn spill(&mut self) -> Result<()> {
        self.size = 0;
        let clashes = crate::graph::sorted(self.clashes.drain(..));
        Ok(self.runs.add(|run| {
            clashes
                .iter()
                .try_for_each(|[subject, object]| run.push(Record { subject, object, predicate: 0, graph: "" }))
        })?)
    }

    pub fn each_clash(&mut self, mut give: impl FnMut(&str, &str) -> Result<()>) -> Result<()> {
        self.spill()?;
        self.runs.merge(|record| give(record.subject, record.object))
    }
}
