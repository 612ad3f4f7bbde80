//! The steps of the Spark job. They belong to the job of the same version, and are not part of the command's interface.

use super::stream::{Room, output_limit};
use super::{Console, Run, Source, choice};
use crate::error::{Error, Result};
use crate::excerpt::{DERIVED_GRAPHS, Gathered, Needs, Schema};
use crate::graph::{BlankNodes, DatasetBuilder, Prefixes};
use crate::input::{self, Format};
use crate::options::choice;
use crate::output::turtle::TextWriter;
use crate::stream::partition::{self, EachBatch};
use crate::stream::{self, Selection};
use std::io::{BufRead, BufWriter, Write};
use std::path::PathBuf;

choice! {
    enum Name {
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

#[derive(clap::Args)]
#[command(hide = true)]
pub struct Step {
    #[arg(long, value_parser = choice::<Name>())]
    name: Name,
    #[arg(long)]
    needs: Option<PathBuf>,
    #[arg(long)]
    excerpt: Option<PathBuf>,
    #[arg(long, default_value_t = 0)]
    part: u64,
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    parts: u64,
    #[arg(long)]
    derived_only: bool,
    #[command(flatten)]
    room: Room,
    #[command(flatten)]
    source: Source,
}

impl Step {
    fn needs(&self) -> Result<Needs> {
        let Some(path) = &self.needs else { return Ok(Needs::default()) };
        let json = serde_json::from_slice(&std::fs::read(path)?).ok();
        json.as_ref()
            .and_then(Needs::from_json)
            .ok_or_else(|| Error::input("not what the step `needs` prints").at(path.display()))
    }

    fn try_schema(&self, needs: &mut Needs) -> Result<Option<Schema>> {
        let mut excerpt = DatasetBuilder::new(BlankNodes::Shared);
        let settings = input::Settings { format: Some(Format::NQuads), ..self.source.settings() };
        self.excerpt.iter().try_for_each(|path| input::read_file(path, &settings, &mut excerpt, &|_| ()).map(drop))?;
        Schema::from_excerpt(excerpt.finish(), needs, &self.source.options())
    }

    fn schema(&self) -> Result<Schema> {
        self.try_schema(&mut self.needs()?)?.ok_or_else(|| Error::input("the excerpt needs another round"))
    }

    fn step(&self, console: &Console, out: &mut (dyn Write + Send)) -> Result<()> {
        let (files, no_prefixes) = (&self.source.files, Prefixes::default());
        match self.name {
            Name::Needs => {
                let mut needs = self.needs()?;
                self.try_schema(&mut needs)?;
                Ok(writeln!(out, "{}", needs.to_json())?)
            }
            Name::Gather => {
                let needs = self.needs()?;
                let mut gathered = Gathered::new(&needs);
                let mut batches = EachBatch::new(|batch| {
                    batch.quads().for_each(|quad| gathered.offer(quad));
                    Ok(())
                });
                self.source.read_into(files, &mut batches, console)?;
                Ok(gathered.into_lines().iter().try_for_each(|line| out.write_all(line.as_bytes()))?)
            }
            Name::Key => {
                let schema = self.schema()?;
                let with_range = schema.with_range.iter().map(|&predicate| schema.terms().text(predicate)).collect();
                let mut batches = EachBatch::new(|batch| {
                    Ok(out.write_all(partition::keyed_lines(batch, self.parts, &with_range).as_bytes())?)
                });
                self.source.read_into(files, &mut batches, console)
            }
            Name::Derive => {
                let (mut schema, mut sorter, mut tally) = (self.schema()?, self.room.sorter(true), self.room.tally());
                schema.result.options.max_derived = output_limit(&self.source);
                self.source.read_into(files, &mut sorter, console)?;
                sorter.spill()?;
                sorter.mention(schema.subjects().filter(|term| partition::part_of(term, self.parts) == self.part))?;
                let selection =
                    Selection { asserted: !self.derived_only, derived: DERIVED_GRAPHS.len(), names_graphs: true };
                let mut writer = TextWriter::new(out, Format::NQuads, &no_prefixes);
                sorter.derive(&schema, selection, &mut tally, &mut writer)?;
                writer.finish()?;
                partition::write_tally(&mut tally, out)
            }
            Name::Report => {
                let (mut schema, mut tally) = (self.schema()?, self.room.tally());
                std::io::stdin().lock().lines().try_for_each(|line| partition::add_to_tally(&line?, &mut tally))?;
                stream::recount_ignored(&mut schema, &tally);
                schema.result.warnings().iter().for_each(|warning| console.warn(warning));
                let mut writer = TextWriter::new(out, Format::NQuads, &no_prefixes);
                stream::write_report(&schema, &mut tally, &mut writer)?;
                Ok(writer.finish()?)
            }
        }
    }
}

impl Run for Step {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let mut out = BufWriter::new(std::io::stdout());
        self.step(console, &mut out)?;
        out.flush()?;
        Ok(true)
    }
}
