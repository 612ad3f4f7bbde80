use super::output::Output;
use super::{Console, Input, Run, Source, change};
use anyhow::{Context, Result};
use typica::{Access, Choice, Format, Logic, Materialization};

/// Write the input and everything that follows from it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica materialize birds.ttl                        TriG, with the derived graphs named
  typica materialize schema.ttl data.nt.gz -o all.nt  one graph, with everything in it
  typica materialize birds.ttl --derived-only --view strict --format ttl
  typica materialize --store birds.db -o all.nq       also writes the derived graphs into the store")]
pub struct Materialize {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    source: Source,
}

impl Run for Materialize {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let format = self.output.format(Format::TriG, &self.source, console)?;
        let destination = self.output.destination(console)?;
        let result = self.result(console)?;
        match (format.holds_named_graphs(), result.logic() == Logic::Contexts, &self.source.context) {
            (true, _, Some(_)) => {
                console.warn(format!("--context has no effect on {}, which names every graph", format.name()))
            }
            (false, true, None) => console.warn(format!(
                "{} has no named graphs, so only the global knowledge is written; --context chooses a context",
                format.name()
            )),
            (_, false, _) if result.has_named_graphs() => self.output.warn_if_merged(format, console),
            _ => {}
        }
        destination.write(|out| result.write(self.output.options(format), out))?;
        Ok(true)
    }
}

impl Materialize {
    fn result(&self, console: &Console) -> Result<Materialization> {
        let Some(path) = self.source.input_store()? else { return Input::open(&self.source, console)?.materialize() };
        let store = self.source.open(path, Access::write(), console)?;
        let result = change::make(&store, console, || Ok(store.refresh()?))?
            .materialization
            .context("the store gave no result")?;
        console.set_summary(|| result.summary());
        self.source.seen(result)
    }
}
