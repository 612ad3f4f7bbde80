use super::{Console, Run, Source, choice, source};
use crate::error::{Error, Result};
use crate::input::{self, Format};
use crate::options::View;
use crate::output::results::{self, ResultsFormat};
use crate::{certain, query};
use oxigraph::store::Store;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Run a SPARQL query over the input and what follows from it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica query birds.ttl --query 'SELECT ?x { ?x a :Flier }'
  typica query birds.ttl --query 'SELECT * { GRAPH graph:presumed { ?x a ?class } }'
  typica query birds.ttl --query-file fliers.rq --view strict --results-format csv

The input's prefixes, ty:, graph:, rdf:, rdfs:, owl: and xsd: need no declaration.")]
#[command(group = clap::ArgGroup::new("text").required(true))]
pub struct Query {
    /// The query
    #[arg(long, value_name = "TEXT", group = "text")]
    query: Option<String>,
    /// A file with the query
    #[arg(long, value_name = "FILE", group = "text")]
    query_file: Option<PathBuf>,
    /// Under `contexts`, keep the answers of a conjunctive query that hold in every preferred model; GRAPH names a context
    #[arg(long)]
    certain: bool,
    /// For SELECT and ASK [default: table]
    #[arg(long, value_name = "FORMAT", value_parser = choice::<ResultsFormat>())]
    results_format: Option<ResultsFormat>,
    /// For CONSTRUCT and DESCRIBE: ttl, nt, trig, nq, rdf or jsonld [default: ttl]
    #[arg(long, value_parser = source::format, conflicts_with = "results_format")]
    format: Option<Format>,
    #[command(flatten)]
    source: Source,
}

impl Run for Query {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let settings = self.source.settings();
        let (text, place) = match &self.query_file {
            Some(path) if path == Path::new("-") && self.source.files.contains(path) => {
                return Err(Error::input("standard input cannot hold both the query and the data"));
            }
            Some(path) => (input::read_text(path, &settings)?, path.display().to_string()),
            None => (self.query.clone().unwrap_or_default(), "the query".to_owned()),
        };
        let dataset = self.source.read(console)?;
        let parsed = query::parse(&text, &dataset.prefixes, self.source.base().as_deref(), settings.limits);
        let parsed = parsed.map_err(|error| error.at(place))?;
        let result = self.source.reason(dataset, console)?;
        console.stage("querying");
        let context = self.source.context(result)?;
        let answer = if self.certain {
            query::run(certain::rewrite(parsed, result, context)?, &Store::new()?, View::Asserted)?
        } else {
            let context_view = result.context_view(context, self.source.view)?;
            let store = Box::leak(Box::new(query::load(result, context_view.as_ref())?));
            query::run(parsed, store, if context_view.is_some() { View::Asserted } else { self.source.view })?
        };
        let answer = query::in_written_order(answer, &text);
        let write = |out: &mut dyn Write| {
            results::write(answer, self.results_format, self.format, &result.dataset.prefixes, out)
        };
        // Results are found as they are written, so under a timeout they are gathered first.
        if self.source.timeout.is_some() {
            let mut gathered = Vec::new();
            let is_yes = write(&mut gathered)?;
            console.destination(None)?.write(|out| Ok(out.write_all(&gathered)?))?;
            return Ok(is_yes);
        }
        let mut is_yes = true;
        console.destination(None)?.write(|out| write(out).map(|answer| is_yes = answer))?;
        Ok(is_yes)
    }
}
