//! A result, and the questions to it.

use crate::errors::{Failure, Result};
use crate::settings::{choice, format};
use crate::table::{Table, TableBuilder};
use crate::worker::Worker;
use pyo3::prelude::*;
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use typica::oxigraph::io::{RdfFormat, RdfParser};
use typica::{Cancellation, Choice, Format, Logic, OutputFile, Warning, WarningKind, WriteOptions, printable};

/// Each message, and whether it is about what the logic did not read.
pub type Warnings = Vec<(String, bool)>;

pub fn listed(warnings: &[Warning]) -> Warnings {
    let entry =
        |warning: &Warning| (printable(&warning.to_string()).into_owned(), warning.kind() == WarningKind::Ignored);
    warnings.iter().map(entry).collect()
}

/// An answer as the command prints it, without and with `--json`.
#[derive(IntoPyObject)]
pub struct Report(String, String);

impl Report {
    pub fn new(answer: &impl ToString, json: String) -> Self {
        Self(printable(&answer.to_string()).into_owned(), json)
    }
}

/// The variables, the number of rows, their cells, and the answer of an `ASK`.
#[derive(IntoPyObject)]
struct Rows(Vec<String>, usize, Table, Option<bool>);

#[pyclass(frozen, module = "typica._native")]
pub struct Materialization {
    result: typica::Materialization,
    worker: Worker,
    has_context: bool,
}

impl Materialization {
    pub fn new(result: typica::Materialization, worker: Worker) -> Self {
        Self { result, worker, has_context: false }
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(typica::Materialization, &Cancellation) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let result = self.result.clone();
        self.worker.run(py, move |cancellation| work(result.with_cancellation(cancellation), cancellation))
    }

    fn sees_only_global_knowledge(&self) -> bool {
        self.result.logic() == Logic::Contexts && !self.has_context
    }

    /// What a format with one graph leaves out.
    fn losses(&self, format: Format, derived_only: bool) -> Warnings {
        let loss = match self.result.logic() {
            _ if format.holds_named_graphs() => None,
            Logic::Contexts => (!self.has_context).then_some("only the global knowledge is written"),
            _ => (self.result.has_named_graphs() && !derived_only).then_some("the input's are merged into one"),
        };
        loss.map(|loss| (format!("{} has no named graphs, so {loss}", format.name()), false)).into_iter().collect()
    }
}

#[pymethods]
impl Materialization {
    fn with_view(&self, view: &str) -> PyResult<Self> {
        Ok(Self { result: self.result.with_view(choice("view", view)?), ..*self })
    }

    fn with_context(&self, context: &str) -> PyResult<Self> {
        Ok(Self { result: self.result.with_context(context).map_err(Failure::from)?, has_context: true, ..*self })
    }

    fn logic(&self) -> &'static str {
        self.result.logic().name()
    }

    fn closure(&self) -> &'static str {
        self.result.closure().name()
    }

    fn prefixes(&self) -> Vec<(&str, &str)> {
        self.result.prefixes().collect()
    }

    fn ignored(&self) -> Vec<(&str, usize, &str, Vec<&'static str>)> {
        let kinds = self.result.ignored().iter();
        kinds
            .map(|kind| {
                (kind.name(), kind.count(), kind.example(), kind.read_by().into_iter().map(Logic::name).collect())
            })
            .collect()
    }

    fn summary(&self, py: Python<'_>) -> (String, HashMap<&'static str, usize>) {
        let summary = py.detach(|| self.result.summary());
        let typica::Summary {
            asserted, defaults, strict, typical, presumed, contexts, cautious, brave, problems, ..
        } = summary;
        let names =
            ["asserted", "defaults", "strict", "typical", "presumed", "contexts", "cautious", "brave", "problems"];
        let counts = [asserted, defaults, strict, typical, presumed, contexts, cautious, brave, problems];
        (summary.to_string(), names.into_iter().zip(counts).collect())
    }

    fn ask(&self, py: Python<'_>, goal: String) -> PyResult<(bool, Warnings)> {
        self.run(py, move |result, _| {
            let question = result.question(&goal)?;
            Ok((question.holds()?, listed(&question.warnings())))
        })
    }

    fn explain(&self, py: Python<'_>, goal: String) -> PyResult<(Report, bool, Warnings)> {
        self.run(py, move |result, _| {
            let question = result.question(&goal)?;
            let explanation = question.explanation()?;
            Ok((Report::new(&explanation, explanation.to_json()), explanation.holds(), listed(&question.warnings())))
        })
    }

    fn check(&self, py: Python<'_>) -> PyResult<(Report, bool, usize, Vec<Report>)> {
        self.run(py, |result, _| {
            let findings = result.check()?;
            let each = findings.iter().map(|finding| Report::new(finding, finding.to_json())).collect();
            Ok((Report::new(&findings, findings.to_json()), findings.is_ok(), findings.unread_axioms(), each))
        })
    }

    fn rank(&self, py: Python<'_>) -> PyResult<Report> {
        self.run(py, |result, _| Ok(result.rank_table().map(|table| Report::new(&table, table.to_json()))?))
    }

    fn spaces(&self, py: Python<'_>, algorithm: String, limit: usize) -> PyResult<Report> {
        self.run(py, move |result, _| {
            let spaces = result.spaces(choice("algorithm", &algorithm)?, limit)?;
            Ok(Report::new(&spaces, spaces.to_json()))
        })
    }

    fn models(&self, py: Python<'_>, justified: bool, limit: usize) -> PyResult<Report> {
        self.run(py, move |result, _| {
            let models = if justified { result.justified_models(limit) } else { result.models(limit) }?;
            Ok(Report::new(&models, models.to_json()))
        })
    }

    fn one_model(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |result, _| {
            let mut trig = Vec::new();
            result.write_model(&mut trig)?;
            Ok(String::from_utf8_lossy(&trig).into_owned())
        })
    }

    fn measure(&self, py: Python<'_>, formula: String, semiring: String, justified: bool) -> PyResult<Report> {
        self.run(py, move |result, _| {
            let semiring = choice("semiring", &semiring)?;
            let sum = match justified {
                true => result.measure_justified_in(semiring, &formula),
                false => result.measure_in(semiring, &formula),
            }?;
            Ok(Report::new(&sum, sum.to_json()))
        })
    }

    /// The number of nodes, DOT, JSON, and SVG unless there are too many nodes to lay out.
    fn draw(
        &self,
        py: Python<'_>,
        around: Option<String>,
        depth: usize,
        fold: usize,
        max_nodes: usize,
    ) -> PyResult<(usize, String, String, Option<String>)> {
        self.run(py, move |result, _| {
            let drawing = around.as_ref().map_or_else(|| result.draw(), |term| result.draw_around(term, depth))?;
            let drawing = drawing.with_fold(fold);
            if let Some(term) = around.filter(|_| drawing.nodes() == 0) {
                return Err(Failure::Input(format!("{term} is not a class or a property, and has no type")));
            }
            let svg = (drawing.boxes() <= max_nodes).then(|| drawing.to_svg());
            Ok((drawing.nodes(), drawing.to_dot(), drawing.to_json(), svg))
        })
    }

    fn query(&self, py: Python<'_>, text: String, certain: bool) -> PyResult<(Rows, Warnings)> {
        let is_global = self.sees_only_global_knowledge();
        self.run(py, move |result, cancellation| {
            let query = result.parse_query(&text)?;
            let mut results = if certain { result.certain_answers(&query) } else { result.run_query(&query) }?;
            let mut warnings = listed(results.warnings());
            if is_global && query.reads_the_view() {
                let message = "the query's default graph is the global knowledge; with_context names a context";
                warnings.push((message.to_owned(), false));
            }
            let (variables, answer) = (results.variables(), results.as_bool());
            let (mut table, mut count) = (TableBuilder::default(), 0);
            for row in results.rows().take_while(|_| !cancellation.is_cancelled()) {
                let row = row?;
                (0..variables.len()).for_each(|column| table.push(row.get(column)));
                count += 1;
            }
            let names = variables.iter().map(|variable| variable.as_str().to_owned()).collect();
            Ok((Rows(names, count, table.finish(), answer), warnings))
        })
    }

    /// The quads of all graphs, or the triples of the view as quads of the default graph.
    fn quads(&self, py: Python<'_>, is_view: bool, derived_only: bool, annotations: &str) -> PyResult<Table> {
        let options =
            write_options(if is_view { Format::NTriples } else { Format::NQuads }, derived_only, annotations)?;
        self.run(py, move |result, cancellation| {
            let (mut text, mut table) = (Vec::new(), TableBuilder::default());
            result.write(options, Stoppable { out: &mut text, cancellation })?;
            let quads = RdfParser::from_format(RdfFormat::NQuads).lenient().for_slice(&text);
            for quad in quads.take_while(|_| !cancellation.is_cancelled()) {
                table.push_quad(quad.map_err(|error| Failure::Internal(error.to_string()))?);
            }
            Ok(table.finish())
        })
    }

    /// Writes to a path, or else returns the bytes.
    fn write(
        &self,
        py: Python<'_>,
        path: Option<PathBuf>,
        format_name: Option<&str>,
        derived_only: bool,
        annotations: &str,
        sync: bool,
    ) -> PyResult<(Vec<u8>, Warnings)> {
        let implied = path.as_deref().map(implied_format).transpose()?.flatten();
        let format = format_name.map(format).transpose()?.or(implied).unwrap_or(Format::TriG);
        let options = write_options(format, derived_only, annotations)?;
        let bytes = self.run(py, move |result, cancellation| {
            let mut bytes = Vec::new();
            match path.map(OutputFile::create).transpose()? {
                None => result.write(options, Stoppable { out: &mut bytes, cancellation })?,
                Some(mut file) => {
                    result.write(options, Stoppable { out: &mut file, cancellation })?;
                    go_on(cancellation)?;
                    file.with_sync(sync).commit()?;
                }
            }
            Ok(bytes)
        })?;
        Ok((bytes, self.losses(format, derived_only)))
    }
}

fn write_options(format: Format, derived_only: bool, annotations: &str) -> Result<WriteOptions> {
    Ok(WriteOptions::new(format).with_derived_only(derived_only).with_annotations(choice("annotations", annotations)?))
}

fn implied_format(path: &Path) -> Result<Option<Format>> {
    let extension = path.extension().unwrap_or_default();
    if ["gz", "bz2", "zst"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        let hint = "write to a file object, such as one from gzip.open";
        return Err(Failure::Input(format!("{}: output is not compressed\n  hint: {hint}", path.display())));
    }
    Ok(Format::from_extension(path))
}

fn go_on(cancellation: &Cancellation) -> io::Result<()> {
    if cancellation.is_cancelled() { Err(io::Error::other("the work was cancelled")) } else { Ok(()) }
}

struct Stoppable<'a, W> {
    out: W,
    cancellation: &'a Cancellation,
}

impl<W: Write> Write for Stoppable<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        go_on(self.cancellation)?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
