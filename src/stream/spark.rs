//! The steps of the Spark job. They belong to the job of the same version, and are not part of the interface.

use super::partition::{self, EachBatch};
use super::{Stream, derive};
use crate::error::{Error, Result};
use crate::excerpt::{Gathered, Needs, Schema};
use crate::graph::{BlankNodes, DatasetBuilder, Prefixes};
use crate::input::{self, Format};
use crate::options::choice;
use crate::output::turtle::TextWriter;
use crate::warning::Warning;
use std::io::{BufRead, Write};
use std::path::PathBuf;

choice! {
    #[doc(hidden)]
    pub enum SparkStep {
        /// Prints which triples the excerpt needs, given those that it was gathered for.
        Needs = "needs",
        /// Prints a part's share of the excerpt.
        Gather = "gather",
        /// Prints each quad with the part that it is shuffled to.
        Key = "key",
        /// Prints a shuffled part, what follows from it, and its tally.
        Derive = "derive",
        /// Prints the report graph, from all tallies.
        Report = "report",
    }
}

#[doc(hidden)]
pub struct SparkJob {
    pub stream: Stream,
    pub files: Vec<PathBuf>,
    pub needs: Option<PathBuf>,
    pub excerpt: Option<PathBuf>,
    pub part: u64,
    pub parts: u64,
    pub derived_only: bool,
}

impl SparkJob {
    fn needs(&self) -> Result<Needs> {
        let Some(path) = &self.needs else { return Ok(Needs::default()) };
        let json = serde_json::from_slice(&std::fs::read(path)?).ok();
        json.as_ref()
            .and_then(Needs::from_json)
            .ok_or_else(|| Error::input("not what the step `needs` prints").at(path.display()))
    }

    fn try_schema(&self, needs: &mut Needs) -> Result<Option<Schema>> {
        let (mut excerpt, options) =
            (DatasetBuilder::new(BlankNodes::Shared), self.stream.reading.clone().with_format(Format::NQuads));
        self.excerpt.iter().try_for_each(|path| input::read_file(path, &options, &mut excerpt).map(drop))?;
        Schema::from_excerpt(excerpt.finish(), needs, &self.stream.options)
    }

    fn schema(&self) -> Result<Schema> {
        self.try_schema(&mut self.needs()?)?.ok_or_else(|| Error::input("the excerpt needs another round"))
    }

    pub fn run(&self, step: SparkStep, out: &mut (dyn Write + Send)) -> Result<Vec<Warning>> {
        match step {
            SparkStep::Needs => {
                let mut needs = self.needs()?;
                self.try_schema(&mut needs)?;
                writeln!(out, "{}", needs.to_json())?;
                Ok(Vec::new())
            }
            SparkStep::Gather => self.gather(out),
            SparkStep::Key => self.key(out),
            SparkStep::Derive => self.derive(out),
            SparkStep::Report => self.report(out),
        }
    }

    fn gather(&self, out: &mut dyn Write) -> Result<Vec<Warning>> {
        let needs = self.needs()?;
        let mut gathered = Gathered::new(&needs);
        let mut batches = EachBatch::new(|batch| {
            batch.quads().for_each(|quad| gathered.offer(quad));
            Ok(())
        });
        let warnings = self.stream.read(&self.files, &mut batches)?;
        gathered.into_lines().iter().try_for_each(|line| out.write_all(line.as_bytes()))?;
        Ok(warnings)
    }

    fn key(&self, out: &mut (dyn Write + Send)) -> Result<Vec<Warning>> {
        let schema = self.schema()?;
        let with_range = schema.with_range.iter().map(|&predicate| schema.terms().text(predicate)).collect();
        let mut batches = EachBatch::new(|batch| {
            Ok(out.write_all(partition::keyed_lines(batch, self.parts, &with_range).as_bytes())?)
        });
        self.stream.read(&self.files, &mut batches)
    }

    fn derive(&self, out: &mut dyn Write) -> Result<Vec<Warning>> {
        let (schema, mut sorter, mut tally) = (self.schema()?, self.stream.sorter(true), self.stream.tally());
        let warnings = self.stream.read(&self.files, &mut sorter)?;
        sorter.spill()?;
        sorter.mention(schema.subjects().filter(|term| partition::part_of(term, self.parts) == self.part))?;
        let no_prefixes = Prefixes::default();
        let mut writer = TextWriter::new(out, Format::NQuads, &no_prefixes);
        sorter.derive(&schema, self.stream.selection(Format::NQuads, self.derived_only), &mut tally, &mut writer)?;
        writer.finish()?;
        partition::write_tally(&mut tally, out)?;
        Ok(warnings)
    }

    fn report(&self, out: &mut dyn Write) -> Result<Vec<Warning>> {
        let (mut schema, mut tally, no_prefixes) = (self.schema()?, self.stream.tally(), Prefixes::default());
        std::io::stdin().lock().lines().try_for_each(|line| partition::add_to_tally(&line?, &mut tally))?;
        derive::recount_ignored(&mut schema, &tally);
        let mut writer = TextWriter::new(out, Format::NQuads, &no_prefixes);
        derive::write_report(&schema, &mut tally, &mut writer)?;
        writer.finish()?;
        Ok(schema.result.warnings)
    }
}
