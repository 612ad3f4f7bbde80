use super::{Console, Run, Source, choice, flags};
use crate::error::{Error, Result};
use crate::graph::Prefixes;
use crate::input::Format;
use crate::options::{Logic, View};
use crate::output::results::{self, ResultsFormat};
use crate::store::Kept;
use crate::{Materialization, query};
use oxigraph::sparql::{CancellationToken, QueryResults};
use oxigraph::store::Store;
use std::io::Write;
use std::path::PathBuf;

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
    #[arg(long, value_parser = flags::format, conflicts_with = "results_format")]
    format: Option<Format>,
    #[command(flatten)]
    source: Source,
}

impl Query {
    /// The store, if its graphs are what the query is to see.
    fn ready_store(&self, console: &Console) -> Result<Option<&Kept>> {
        let Some(kept) = self.source.stored(console)? else { return Ok(None) };
        let state = kept.state();
        if state.logic.is_none() {
            console.warn("the store has no derived graphs; `typica load --store DIR` would write them, once");
        } else if state.is_outdated {
            console.warn("an earlier release wrote the store's derived graphs, so they are derived anew for each query; `typica load --store DIR` would do that once");
        }
        let is_plain = !self.certain && self.source.context.is_none() && !self.source.options().complete;
        let is_ready = !state.is_outdated && state.logic.is_some_and(|logic| logic != Logic::Contexts);
        Ok((is_plain && is_ready && self.source.options().reasons_like(&state.options)).then_some(kept))
    }

    fn answer(&self, mut parsed: spargebra::Query, result: &Materialization) -> Result<QueryResults<'static>> {
        query::join_local_names(&mut parsed, &result.dataset);
        let (context, cancel) = (self.source.context(result)?, CancellationToken::new());
        if self.certain {
            return query::run(
                query::certain::rewrite(parsed, result, context)?,
                &Store::new()?,
                View::Asserted,
                cancel,
            );
        }
        let context_view = result.context_view(context, self.source.view)?;
        let store = Box::leak(Box::new(query::load(result, context_view.as_ref())?));
        query::run(parsed, store, if context_view.is_some() { View::Asserted } else { self.source.view }, cancel)
    }
}

impl Run for Query {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        if self.certain && self.source.view != View::Presumed {
            return Err(Error::input("--certain asks what holds in the preferred models, so it takes no --view"));
        }
        let (text, place) = self.source.text(self.query.as_deref(), self.query_file.as_deref(), "the query")?;
        let parse = |prefixes: &Prefixes| {
            let parsed = query::parse(&text, prefixes, self.source.base().as_deref(), self.source.settings().limits);
            parsed.map_err(|error| error.at(&place))
        };
        let (answer, prefixes) = if let Some(kept) = self.ready_store(console)? {
            let prefixes = kept.state().prefixes.clone();
            console.stage("querying");
            (kept.query(parse(&prefixes)?, self.source.view, CancellationToken::new())?, prefixes)
        } else {
            let dataset = self.source.read(console)?;
            let mut parsed = parse(&dataset.prefixes)?;
            let result = self.source.reason(dataset, console)?;
            if result.logic() == Logic::Contexts && self.source.context.is_none() && query::reads_the_view(&mut parsed)
            {
                console.warn("the query's default graph is the global knowledge; --context names a context");
            }
            console.stage("querying");
            (self.answer(parsed, result)?, result.dataset.prefixes.clone())
        };
        let answer = query::in_written_order(answer, &text);
        let write = |out: &mut dyn Write| results::write(answer, self.results_format, self.format, &prefixes, out);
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
