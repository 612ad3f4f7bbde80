//! The results of a SPARQL query, to read or to write.

use crate::error::{Error, Result};
use crate::graph::{Prefixes, term};
use crate::input::Format;
use crate::memory::Holding;
use crate::options::choice;
use crate::output::rdf::RdfWriter;
use crate::output::xml::KeepingReturns;
use crate::text::table;
use crate::warning::Warning;
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use oxigraph::sparql::{QueryResults, QuerySolution, QuerySolutionIter, QueryTripleIter};
use oxrdf::{Term, Variable};
use std::io::{BufWriter, Write};

choice! {
    /// A format for the rows of a query, or for the answer of an `ASK`.
    pub enum ResultsFormat {
        /// Aligned columns with prefixed names, for people.
        Table = "table",
        /// The W3C's JSON.
        Json = "json",
        /// The W3C's CSV, which does not tell IRIs from text.
        Csv = "csv",
        /// The W3C's TSV.
        Tsv = "tsv",
        /// The W3C's XML.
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

/// The results of a query. They are found as they are read, so an error may come with any row.
///
/// ```
/// use typica::{Data, Materializer, ResultsFormat};
///
/// let result = Materializer::new().materialize(Data::new().read_file("data/penguins.ttl")?)?;
/// let fliers = "SELECT ?who { ?who a :Flier } ORDER BY ?who";
/// for row in result.query(fliers)?.rows() {
///     println!("{}", row?["who"]);
/// }
/// result.query(fliers)?.write(ResultsFormat::Csv, std::io::stdout())?;
/// assert_eq!(result.query("ASK { :pingu a :Flier }")?.as_bool(), Some(false));
/// # Ok::<(), typica::Error>(())
/// ```
#[must_use]
pub struct Results {
    inner: QueryResults<'static>,
    prefixes: Prefixes,
    /// What the results are read from, which must stay open until they are.
    source: Option<Box<dyn std::any::Any>>,
    /// For a table, whose rows are all held until the widths are known.
    table: Holding,
    warnings: Vec<Warning>,
    /// Finds the further warnings for results that are empty.
    slips: Option<Box<dyn FnOnce() -> Vec<Warning>>>,
}

impl Results {
    pub(super) fn new(
        inner: QueryResults<'static>,
        prefixes: Prefixes,
        warnings: Vec<Warning>,
        table: Holding,
    ) -> Self {
        Self { inner, prefixes, source: None, table, warnings, slips: None }
    }

    pub(crate) fn if_empty(self, slips: impl FnOnce() -> Vec<Warning> + 'static) -> Self {
        Self { slips: Some(Box::new(slips)), ..self }
    }

    /// Signs that it is not the query that was meant: a prefix that the files bind in two ways, or no result and a name
    /// that the data lacks. This may find the first row, which is not lost.
    pub fn warnings(&mut self) -> &[Warning] {
        if let Some(slips) = self.slips.take().filter(|_| self.is_empty()) {
            self.warnings.extend(slips());
        }
        &self.warnings
    }

    fn is_empty(&mut self) -> bool {
        let is_empty;
        (is_empty, self.inner) = match std::mem::replace(&mut self.inner, QueryResults::Boolean(false)) {
            QueryResults::Boolean(answer) => (!answer, QueryResults::Boolean(answer)),
            QueryResults::Solutions(solutions) => {
                let (variables, mut solutions) = (solutions.variables().into(), solutions.peekable());
                (solutions.peek().is_none(), QuerySolutionIter::new(variables, solutions).into())
            }
            QueryResults::Graph(triples) => {
                let mut triples = triples.peekable();
                (triples.peek().is_none(), QueryTripleIter::new(triples).into())
            }
        };
        is_empty
    }

    pub(crate) fn holding(self, source: impl std::any::Any) -> Self {
        Self { source: Some(Box::new(source)), ..self }
    }

    /// The answer of an `ASK`.
    pub fn as_bool(&self) -> Option<bool> {
        if let QueryResults::Boolean(answer) = self.inner { Some(answer) } else { None }
    }

    /// Whether these are the triples of a `CONSTRUCT` or a `DESCRIBE`.
    pub fn is_graph(&self) -> bool {
        matches!(self.inner, QueryResults::Graph(_))
    }

    /// The columns of the [`rows`](Self::rows).
    pub fn variables(&self) -> Vec<Variable> {
        match &self.inner {
            QueryResults::Solutions(solutions) => solutions.variables().to_vec(),
            QueryResults::Graph(_) => triple_variables().into(),
            QueryResults::Boolean(_) => Vec::new(),
        }
    }

    /// The rows. A graph has one for each triple, with `subject`, `predicate` and `object`. A true `ASK` has one empty row.
    pub fn rows(self) -> impl Iterator<Item = Result<QuerySolution, Error>> {
        solutions(self.inner).map(move |solution| {
            let _open = &self.source;
            Ok(solution?)
        })
    }

    /// Writes the [`rows`](Self::rows), or the answer of an `ASK`.
    pub fn write(self, format: ResultsFormat, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::new(out);
        match (self.inner, format.serializer()) {
            (QueryResults::Boolean(answer), Some(serializer)) => {
                _ = serializer.serialize_boolean_to_writer(&mut out, answer)?
            }
            (QueryResults::Boolean(answer), None) => writeln!(out, "{answer}")?,
            (results, _) if format == ResultsFormat::Json => super::json::write(solutions(results), &mut out)?,
            (results, Some(serializer)) if format == ResultsFormat::Xml => {
                write_solutions(solutions(results), serializer, &mut KeepingReturns(&mut out))?
            }
            (results, Some(serializer)) => write_solutions(solutions(results), serializer, &mut out)?,
            (results, None) => write_table(solutions(results), &self.prefixes, &self.table, &mut out)?,
        }
        if matches!(format, ResultsFormat::Json | ResultsFormat::Xml) {
            writeln!(out)?;
        }
        Ok(out.flush()?)
    }

    /// Writes the triples of a `CONSTRUCT` or a `DESCRIBE`.
    pub fn write_graph(self, format: Format, mut out: impl Write) -> Result<(), Error> {
        let QueryResults::Graph(triples) = self.inner else {
            return Err(Error::input("--format is for CONSTRUCT and DESCRIBE; use --results-format"));
        };
        write_graph(triples, format, &self.prefixes, &mut out)
    }
}

impl std::fmt::Debug for Results {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Results").finish_non_exhaustive()
    }
}

fn solutions(results: QueryResults<'_>) -> QuerySolutionIter<'_> {
    match results {
        QueryResults::Solutions(solutions) => solutions,
        QueryResults::Graph(triples) => as_solutions(triples),
        QueryResults::Boolean(answer) => QuerySolutionIter::from_tuples([].into(), answer.then(|| Ok(Vec::new()))),
    }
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

fn triple_variables() -> [Variable; 3] {
    ["subject", "predicate", "object"].map(Variable::new_unchecked)
}

fn as_solutions(triples: QueryTripleIter<'_>) -> QuerySolutionIter<'_> {
    let variables: std::sync::Arc<[Variable]> = triple_variables().into();
    let names = variables.clone();
    let solution = move |triple: oxrdf::Triple| {
        let values: [Term; 3] = [triple.subject.into(), triple.predicate.into(), triple.object];
        QuerySolution::from((names.clone(), Vec::from(values.map(Some))))
    };
    QuerySolutionIter::new(variables, triples.map(move |triple| triple.map(&solution)))
}

fn write_solutions(
    solutions: QuerySolutionIter<'_>,
    serializer: QueryResultsSerializer,
    out: &mut dyn Write,
) -> Result<()> {
    let mut serializer = serializer.serialize_solutions_to_writer(out, solutions.variables().to_vec())?;
    for solution in solutions {
        serializer.serialize(&solution?)?;
    }
    Ok(serializer.finish().map(drop)?)
}

fn write_table(
    solutions: QuerySolutionIter<'_>,
    prefixes: &Prefixes,
    holding: &Holding,
    out: &mut dyn Write,
) -> Result<()> {
    let variables = solutions.variables().to_vec();
    let (mut rows, mut widest) = (Vec::new(), vec![0; variables.len()]);
    for solution in solutions {
        let solution = solution?;
        let cell = |variable| solution.get(variable).map(|value| prefixes.short(&term::text(value.as_ref())));
        let row: Vec<String> = variables.iter().map(|variable| cell(variable).unwrap_or_default()).collect();
        widest.iter_mut().zip(&row).for_each(|(widest, cell)| *widest = cell.len().max(*widest));
        rows.push(row);
        // Each cell is held twice: alone, and padded in the text.
        let row_bytes: usize = widest.iter().map(|width| 2 * (width + size_of::<String>())).sum();
        holding.set(rows.len() * (size_of::<Vec<String>>() + row_bytes))?;
    }
    let headings: Vec<&str> = variables.iter().map(Variable::as_str).collect();
    Ok(out.write_all(table::render(&headings, &rows).as_bytes())?)
}
