//! The two commands that change a store.

use super::failure::Hint;
use super::{Console, Run, Source};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use typica::oxigraph::model::{GraphName, NamedNode};
use typica::{Access, Change, Edit, MaterializedStore};

/// Add files to a store on disk, and reason
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica load --store birds.db birds.ttl
  typica load --store birds.db sightings.ttl --graph http://example.org/sightings
  typica load --store birds.db --closure inheritance     no files: reason again over all that is there

The store is made if it is not there. It remembers its reasoning options and prefixes.")]
pub struct Load {
    /// The named graph that the files' default graph goes to
    #[arg(long, value_name = "IRI", value_parser = |text: &str| NamedNode::new(text))]
    graph: Option<NamedNode>,
    #[command(flatten)]
    source: Source,
}

impl Run for Load {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let path = self.source.store_path("load")?;
        let target = self.graph.clone().map_or(GraphName::DefaultGraph, Into::into);
        Edit::check_writable(target.as_ref())?;
        let data = self.source.read_files(console)?;
        let store = self.source.open(path, Access::create(), console)?;
        make(&store, console, || {
            Ok(if self.source.files.is_empty() { store.refresh() } else { store.load(data, &target) }?)
        })?;
        Ok(true)
    }
}

/// Run a SPARQL update on a store on disk, and reason
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica update --store birds.db --update 'INSERT DATA { :tweety a :Penguin }'
  typica update --store birds.db --update-file corrections.ru
  typica update --store birds.db --view presumed --update 'INSERT { ?x :checked true } WHERE { ?x a :Flier }'

WHERE sees the asserted default graph; with --view, it sees all that a query does.")]
#[command(group = clap::ArgGroup::new("text").required(true))]
pub struct Update {
    /// The update
    #[arg(long, value_name = "TEXT", group = "text")]
    update: Option<String>,
    /// A file with the update
    #[arg(long, value_name = "FILE", group = "text")]
    update_file: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
}

impl Run for Update {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let path = self.source.store_path("update")?;
        ensure!(
            self.source.files.is_empty(),
            "`update` takes no data files; `load` adds them, and --update-file names an update"
        );
        let (text, place) =
            self.source.text(self.update.as_deref(), self.update_file.as_deref(), "the update", console)?;
        let store = self.source.open(path, Access::write(), console)?;
        let store = self.source.named_view.into_iter().fold(store, |store, view| store.with_update_view(view));
        make(&store, console, || match store.update(&text) {
            Err(error) if error.line().is_some() => Err(error).context(place),
            outcome => Ok(outcome?),
        })?;
        Ok(true)
    }
}

/// Makes a change, and tells what it did.
pub fn make(store: &MaterializedStore, console: &Console, change: impl FnOnce() -> Result<Change>) -> Result<Change> {
    console.stage("changing the store");
    let change = change().context(Hint("the store is as it was"))?;
    console.warn_of_all(&change.warnings);
    store.settle(&change)?;
    console.set_summary(|| &change);
    Ok(change)
}
