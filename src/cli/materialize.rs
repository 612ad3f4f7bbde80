use super::change::change;
use super::{Console, Run, Source, flags};
use crate::error::{Error, Result};
use crate::input::Format;
use crate::options::{Choice, Logic, View};
use crate::output;
use crate::store::Access;
use std::path::{Path, PathBuf};

/// Write the input and everything that follows from it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica materialize birds.ttl                        TriG, with the derived graphs named
  typica materialize schema.ttl data.nt.gz -o all.nt  one graph, with everything in it
  typica materialize birds.ttl --derived-only --view strict --format ttl
  typica materialize --store birds.db -o all.nq       also writes the derived graphs into the store")]
pub struct Materialize {
    /// The output file, which appears whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// trig, nq, ttl, nt, rdf or jsonld [default: by the output's extension, or trig]
    #[arg(long, value_parser = flags::format)]
    format: Option<Format>,
    /// Leave out the input's own triples
    #[arg(long)]
    derived_only: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Materialize {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let format = output_format(self.format, self.output.as_deref(), console)?.unwrap_or(Format::TriG);
        if format.holds_named_graphs() && self.source.view != View::Presumed {
            console.warn(&format!(
                "--view has no effect on {}, which names every graph; try `--format ttl`",
                format.name()
            ));
        }
        let destination = console.destination(self.output.as_deref())?;
        if self.source.is_stored()? {
            // Another program may have changed the store.
            change(&self.source, Access::WRITE, console, |edit| {
                edit.distrust();
                Ok(())
            })?;
        }
        let result = self.source.materialize(console)?;
        let context = self.source.context(result)?;
        match (format.holds_named_graphs(), result.logic() == Logic::Contexts, context) {
            (true, _, Some(_)) => {
                console.warn(&format!("--context has no effect on {}, which names every graph", format.name()))
            }
            (false, true, None) => console.warn(&format!(
                "{} has no named graphs, so only the global knowledge is written; --context chooses a context",
                format.name()
            )),
            (false, false, _) if !self.derived_only && result.dataset.has_named_graphs() => {
                console.warn(&format!("{} has no named graphs, so the input's are merged into one", format.name()));
            }
            _ => {}
        }
        destination
            .write(|out| output::rdf::write(result, format, (self.source.view, context), self.derived_only, out))?;
        Ok(true)
    }
}

/// The format named, or else the one that the file's extension means.
pub fn output_format(named: Option<Format>, path: Option<&Path>, console: &Console) -> Result<Option<Format>> {
    let Some(path) = path else { return Ok(named) };
    if crate::input::is_compressed_name(path) {
        return Err(Error::input(format!("{}: output is not compressed", path.display()))
            .with_hint("pipe standard output through gzip or zstd"));
    }
    let implied = Format::from_extension(path);
    if let Some((named, implied)) = named.zip(implied).filter(|(named, implied)| named != implied) {
        let (path, named, implied) = (path.display(), named.name(), implied.name());
        console
            .warn(&format!("the name {path} and `--format {named}` disagree; it is written as {named}, not {implied}"));
    }
    Ok(named.or(implied))
}
