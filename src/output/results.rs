//! Writes the results of a SPARQL query.

use super::rdf::RdfWriter;
use crate::error::{Error, Result};
use crate::graph::{Prefixes, term};
use crate::input::Format;
use crate::options::choice;
use crate::text::table;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{QueryResults, QuerySolution, QuerySolutionIter, QueryTripleIter};
use oxrdf::{Term, Variable};
use std::io::{BufWriter, Write};

choice! {
    pub enum ResultsFormat {
        Table = "table",
        Json = "json",
        Csv = "csv",
        Tsv = "tsv",
        Xml = "xml",
    }
}

impl ResultsFormat {
    fn serializer(self) -> Option<QueryResultsSerializer> {
        Some(QueryResultsSerializer::from_format(match self {
            Self::Table => return None,
            Self::Json => QueryResultsFormat::Json,
            Self::Csv => QueryResultsFormat::Csv,
            Self::Tsv => QueryResultsFormat::Tsv,
            Self::Xml => QueryResultsFormat::Xml,
        }))
    }
}

/// Returns `false` for an ASK whose answer is no.
pub fn write(
    results: QueryResults<'_>,
    format: Option<ResultsFormat>,
    graph_format: Option<Format>,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<bool> {
    let mut out = BufWriter::new(out);
    let is_yes = !matches!(results, QueryResults::Boolean(false));
    let serializer = format.and_then(ResultsFormat::serializer);
    match (results, serializer) {
        (QueryResults::Graph(triples), _) if format.is_none() => {
            write_graph(triples, graph_format.unwrap_or(Format::Turtle), prefixes, &mut out)?;
        }
        _ if graph_format.is_some() => {
            return Err(Error::input("--format is for CONSTRUCT and DESCRIBE; use --results-format"));
        }
        (QueryResults::Graph(triples), serializer) => {
            write_solutions(as_solutions(triples), serializer, prefixes, &mut out)?
        }
        (QueryResults::Solutions(solutions), serializer) => write_solutions(solutions, serializer, prefixes, &mut out)?,
        (QueryResults::Boolean(answer), Some(serializer)) => {
            serializer.serialize_boolean_to_writer(&mut out, answer)?;
        }
        (QueryResults::Boolean(answer), None) => writeln!(out, "{answer}")?,
    }
    if !matches!(format, None | Some(ResultsFormat::Table | ResultsFormat::Csv | ResultsFormat::Tsv)) {
        writeln!(out)?;
    }
    out.flush()?;
    Ok(is_yes)
}

fn write_graph(triples: QueryTripleIter<'_>, format: Format, prefixes: &Prefixes, out: &mut dyn Write) -> Result<()> {
    let mut writer = RdfWriter::new(out, format, prefixes)?;
    writer.start_graph(None);
    for triple in triples {
        let triple = triple?;
        let texts =
            [triple.subject.as_ref().into(), triple.predicate.as_ref().into(), triple.object.as_ref()].map(term::text);
        let parse = |text: &str| if term::is_triple_term(text) { triple.object.clone() } else { term::parse(text) };
        writer.triple(texts.each_ref().map(String::as_str), parse)?;
    }
    writer.finish()
}

fn as_solutions(triples: QueryTripleIter<'_>) -> QuerySolutionIter<'_> {
    let variables: std::sync::Arc<[Variable]> = ["subject", "predicate", "object"].map(Variable::new_unchecked).into();
    let names = variables.clone();
    let solution = move |triple: oxrdf::Triple| {
        let values: [Term; 3] = [triple.subject.into(), triple.predicate.into(), triple.object];
        QuerySolution::from((names.clone(), Vec::from(values.map(Some))))
    };
    QuerySolutionIter::new(variables, triples.map(move |triple| triple.map(&solution)))
}

fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    serializer: Option<QueryResultsSerializer>,
    prefixes: &Prefixes,
    out: &mut dyn Write,
) -> Result<()> {
    let variables = solutions.variables().to_vec();
    if let Some(serializer) = serializer {
        let mut serializer = serializer.serialize_solutions_to_writer(out, variables)?;
        for solution in solutions {
            serializer.serialize(&solution?)?;
        }
        return Ok(serializer.finish().map(drop)?);
    }
    let row = |solution: QuerySolution| {
        let cell =
            |variable: &Variable| solution.get(variable).map(|value| prefixes.short(&term::text(value.as_ref())));
        variables.iter().map(|variable| cell(variable).unwrap_or_default()).collect()
    };
    let rows = solutions.map(|solution| solution.map(row)).collect::<Result<Vec<Vec<String>>, _>>()?;
    let headings: Vec<&str> = variables.iter().map(Variable::as_str).collect();
    Ok(out.write_all(table::render(&headings, &rows).as_bytes())?)
}
