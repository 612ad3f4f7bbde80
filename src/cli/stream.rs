use super::output::Output;
use super::source::check_standard_input;
use super::{Console, Run, Source, flags};
use anyhow::{Result, ensure};
use std::path::PathBuf;
use typica::Format;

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
    #[command(flatten)]
    output: Output,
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
    pub fn stream(&self, source: &Source, console: &Console) -> Result<typica::Stream> {
        let stream = typica::Stream::new(source.materializer()).with_read_options(source.read_options(console)?);
        let stream = self.temp_dir.iter().fold(stream, typica::Stream::with_temp_dir);
        let stream = source.reasoning.max_derived.into_iter().fold(stream, typica::Stream::with_max_derived);
        Ok(stream.with_view(source.view()).with_memory(self.memory))
    }
}

impl Run for Stream {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let format = self.output.format(Format::NQuads, &self.source, console)?;
        ensure!(self.source.store.is_none(), "`stream` reads files, not a store");
        ensure!(self.source.context.is_none(), "--context needs the logic contexts, and `stream` reasons under rdfs");
        let files = [&self.schema[..], &self.source.files].concat();
        check_standard_input(&files)?;
        let stream = self.room.stream(&self.source, console)?;
        let summary =
            self.output.destination(console)?.write(|out| stream.run(&files, self.output.options(format), out))?;
        console.warn_of_all(&summary.warnings);
        if summary.has_named_graphs {
            self.output.warn_if_merged(format, console);
        }
        console.set_summary(|| summary);
        Ok(true)
    }
}
