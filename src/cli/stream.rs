use super::materialize::output_format;
use super::{Console, Run, Source, flags};
use crate::error::{Error, Result};
use crate::excerpt::{DERIVED_GRAPHS, Schema};
use crate::input::Format;
use crate::logic::Derived;
use crate::options::{Choice, Options};
use crate::output::turtle::TextWriter;
use crate::stream::{self, Selection, Sorter, Tally};
use crate::text::{count, grouped};
use std::path::PathBuf;

/// Materialize under `rdfs` data that does not fit in memory
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica stream --schema ontology.ttl data.nt.gz -o all.nq
  typica stream --schema ontology.ttl part-*.nt --memory 2G --temp-dir scratch | gzip > all.nq.gz

The quads are those of `materialize`, in another order. Schema triples in the data count too.")]
pub struct Stream {
    /// A file with the schema; may be repeated
    #[arg(long, value_name = "FILE")]
    schema: Vec<PathBuf>,
    /// The output file, which appears whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// nq, trig, nt or ttl [default: by the output's extension, or nq]
    #[arg(long, value_parser = flags::format)]
    format: Option<Format>,
    /// Leave out the input's own triples
    #[arg(long)]
    derived_only: bool,
    #[command(flatten)]
    room: Room,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
pub struct Room {
    /// The memory for sorting, such as 512M or 4G; a bare number is in megabytes. The schema comes on top
    #[arg(long, value_name = "SIZE", default_value = "512M", value_parser = flags::size)]
    memory: usize,
    /// Where sorted runs are kept [default: the system's folder for temporary files]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
}

impl Room {
    fn folder(&self) -> PathBuf {
        self.temp_dir.clone().unwrap_or_else(std::env::temp_dir)
    }

    pub fn sorter(&self, is_shuffled: bool) -> Sorter {
        Sorter::new(self.memory, self.folder(), is_shuffled)
    }

    pub fn tally(&self) -> Tally {
        Tally::new(self.memory, self.folder())
    }
}

/// The usual limit guards the memory, which only the schema's consequences take here.
pub fn output_limit(source: &Source) -> u64 {
    source.options_over(Options { max_derived: u64::MAX, ..Options::default() }).max_derived
}

impl Run for Stream {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let format = output_format(self.format, self.output.as_deref(), console)?.unwrap_or(Format::NQuads);
        if matches!(format, Format::RdfXml | Format::JsonLd) {
            return Err(Error::input(format!("`stream` writes nq, trig, nt or ttl, not {}", format.name())));
        }
        if self.source.store.is_some() {
            return Err(Error::input("`stream` reads files, not a store"));
        }
        if self.source.context.is_some() {
            return Err(Error::input("--context needs the logic contexts, and `stream` reasons under rdfs"));
        }
        let names_graphs = format.holds_named_graphs();
        let derived =
            if names_graphs { DERIVED_GRAPHS.len() } else { Derived::default().graphs(self.source.view).count() };
        let selection = Selection { asserted: !self.derived_only, derived, names_graphs };
        let destination = console.destination(self.output.as_deref())?;

        let (mut sorter, mut tally) = (self.room.sorter(false), self.room.tally());
        // An empty first run meets a wrong --temp-dir before the work is done.
        sorter.mention(std::iter::empty())?;
        self.source.read_into(&[&self.schema[..], &self.source.files].concat(), &mut sorter, console)?;
        sorter.spill()?;
        let runs = sorter.runs.count() - 1;
        console.stage("gathering the schema");
        let mut schema = Schema::settle(&self.source.options(), |needs| sorter.gather(needs))?;
        if schema.needs.is_everything() {
            console.warn("the schema puts one reserved word below another, so all triples count as schema and are held in memory");
        }
        schema.result.options.max_derived = output_limit(&self.source);
        sorter.mention(schema.subjects())?;

        let prefixes = schema.result.dataset.prefixes.clone();
        destination.write(|out| {
            let mut writer = TextWriter::new(out, format, &prefixes);
            sorter.derive(&schema, selection, &mut tally, &mut writer)?;
            stream::recount_ignored(&mut schema, &tally);
            if names_graphs {
                stream::write_report(&schema, &mut tally, &mut writer)?;
            }
            Ok(writer.finish()?)
        })?;
        schema.result.warnings().iter().for_each(|warning| console.warn(warning));
        let [asserted, derived @ ..] = tally.triples;
        let clashes =
            if tally.clash_count == 0 { String::new() } else { format!("; {}", count(tally.clash_count, "clash")) };
        console.set_summary(format!(
            "logic rdfs: read {} in {}; derived {}{clashes}",
            count(asserted, "triple"),
            count(runs, "sorted run"),
            grouped(derived.iter().sum::<u64>()),
        ));
        Ok(true)
    }
}
