//! The two commands that change a store.

use super::{Console, Run, Source};
use crate::error::{Error, Result};
use crate::query;
use crate::store::{self, Access, Changed, Edit, Kept};
use crate::text::{count, grouped};
use oxigraph::sparql::CancellationToken;
use oxrdf::{GraphName, NamedNode};
use std::path::PathBuf;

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
        self.source.store_path("load")?;
        let target = self.graph.clone().map_or(GraphName::DefaultGraph, Into::into);
        Edit::check_writable(target.as_ref())?;
        let dataset = self.source.read_to_store(console)?;
        change(&self.source, Access::CREATE, console, |edit| {
            if self.source.files.is_empty() {
                edit.distrust();
            }
            edit.load(&dataset, &target)
        })
    }
}

/// Run a SPARQL update on a store on disk, and reason
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica update --store birds.db --update 'INSERT DATA { :tweety a :Penguin }'
  typica update --store birds.db --update-file corrections.ru

WHERE sees the asserted default graph, and derived triples through GRAPH graph:strict and the like.")]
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
        self.source.store_path("update")?;
        if !self.source.files.is_empty() {
            return Err(Error::input(
                "`update` takes no data files; `load` adds them, and --update-file names an update",
            ));
        }
        let (text, place) = self.source.text(self.update.as_deref(), self.update_file.as_deref(), "the update")?;
        let prefixes = &self.source.open(Access::WRITE, console)?.state().prefixes;
        let update =
            query::update::Update::parse(&text, prefixes, self.source.base().as_deref(), self.source.settings().limits);
        let update = update.map_err(|error| error.at(place))?;
        change(&self.source, Access::WRITE, console, |edit| {
            store::update::apply(update, edit, &CancellationToken::new())
        })
    }
}

pub fn change(
    source: &Source,
    access: Access,
    console: &Console,
    edit: impl FnOnce(&mut Edit<'_>) -> Result<()>,
) -> Result<bool> {
    let kept = source.open(access, console)?;
    console.stage("changing the store");
    let changed = kept
        .change_then(&source.options(), edit, &|| console.work_is_done())
        .map_err(|error| error.with_hint("the store is as it was"))?;
    changed.warnings.iter().for_each(|warning| console.warn(warning));
    kept.settle_on_disk(&changed)?;
    console.set_summary(summary(&changed, kept));
    Ok(true)
}

pub fn summary(changed: &Changed, kept: &Kept) -> String {
    let logic = kept.state().logic.map_or("", crate::options::Choice::name);
    let [asserted, derived] =
        [changed.asserted, changed.derived].map(|[more, fewer]| format!("+{} -{}", grouped(more), grouped(fewer)));
    let extent = changed.subjects.map_or("everything".to_owned(), |subjects| count(subjects, "subject"));
    format!("logic {logic}: asserted {asserted}, derived {derived}; reasoned about {extent}")
}
