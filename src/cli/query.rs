use super::flags::{self, choice};
use super::{Console, Input, Run, Source, output};
use anyhow::{Context, Result};
use std::io::Write;
use std::path::PathBuf;
use typica::{
    Cancellation, Format, Freshness, Logic, Materialization, MaterializedStore, MemoryLimit, Results, ResultsFormat,
};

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
    /// The output file, which appears whole or not at all. Its extension chooses the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The most memory that the query's rows may take [default: no limit]
    #[arg(long, help_heading = "Limits", value_name = "SIZE", value_parser = flags::size)]
    max_memory: Option<usize>,
    #[command(flatten)]
    source: Source,
}

impl Query {
    /// Whether the store's graphs are what the query is to see.
    fn is_ready(&self, store: &MaterializedStore, console: &Console) -> bool {
        match store.freshness() {
            Freshness::Missing => console.warn("the store has no derived graphs; `typica load --store DIR` would write them, once"),
            Freshness::Outdated => console.warn("an earlier release, or a load that was cut off, wrote the store's derived graphs, so they are derived anew for each query; `typica load --store DIR` would do that once"),
            _ => {}
        }
        store.is_queried_in_place() && !self.certain && self.source.context.is_none() && !self.source.reasoning.complete
    }

    fn results(&self, console: &Console) -> Result<Results> {
        let (text, place) =
            self.source.text(self.query.as_deref(), self.query_file.as_deref(), "the query", console)?;
        let input = Input::open(&self.source, console)?;
        let limit = self.max_memory.map(MemoryLimit::new);
        let bounds = limit.iter().fold(Cancellation::new(), |bounds, limit| bounds.with_memory_limit(limit));
        if let Some(store) = input.store.as_ref().filter(|store| self.is_ready(store, console)) {
            let store = store.with_materializer(store.materializer().with_cancellation(&bounds));
            console.stage("querying");
            return Ok(store.run_query(&store.parse_query(&text).context(place)?, self.source.view())?);
        }
        let data = input.read()?;
        let query = data.parse_query(&text).context(place)?;
        let result = input.reason(data, Materialization::require_model)?.with_cancellation(&bounds);
        if result.logic() == Logic::Contexts && self.source.context.is_none() && query.reads_the_view() {
            console.warn("the query's default graph is the global knowledge; --context names a context");
        }
        console.stage("querying");
        Ok(if self.certain { result.certain_answers(&query) } else { result.run_query(&query) }?)
    }

    fn write(&self, results: Results, out: &mut dyn Write) -> Result<(), typica::Error> {
        let implied = self.output.as_deref().and_then(Format::from_extension).filter(|_| results.is_graph());
        match (self.results_format, self.format.or(implied), self.implied_results_format()) {
            (Some(format), ..) | (None, None, Some(format)) => results.write(format, out),
            (None, None, None) if !results.is_graph() => results.write(ResultsFormat::Table, out),
            (None, format, _) => results.write_graph(format.unwrap_or(Format::Turtle), out),
        }
    }

    fn implied_results_format(&self) -> Option<ResultsFormat> {
        Some(match self.output.as_deref()?.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "json" | "srj" => ResultsFormat::Json,
            "xml" | "srx" => ResultsFormat::Xml,
            "csv" => ResultsFormat::Csv,
            "tsv" => ResultsFormat::Tsv,
            _ => return None,
        })
    }
}

impl Run for Query {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        self.output.as_deref().map(output::refuse_compressed).transpose()?;
        let destination = console.destination(self.output.as_deref())?;
        let mut results = self.results(console)?;
        console.warn_of_all(results.warnings());
        let is_yes = results.as_bool() != Some(false);
        destination.write(|out| {
            if self.source.timeout.is_none() {
                return self.write(results, out);
            }
            // Results are found as they are written, so under a timeout they are gathered first.
            let mut gathered = Vec::new();
            self.write(results, &mut gathered)?;
            Ok(out.write_all(&gathered)?)
        })?;
        Ok(is_yes)
    }
}
