//! The sources and the options of a call, and what can be done with them.

use crate::errors::{Failure, Result};
use crate::result::{Materialization, Report, Warnings, listed};
use crate::settings::Settings;
use crate::table::Table;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use std::path::PathBuf;
use std::sync::Arc;
use typica::oxigraph::io::{RdfFormat, RdfParser};
use typica::{Cancellation, Data, Materializer};

/// What is read as a file is, with blank nodes of its own. The first field of a pair is its name.
#[derive(FromPyObject)]
enum Document {
    Text(String, PyBackedStr),
    Bytes(String, PyBackedBytes),
    File(PathBuf),
}

/// Triples from another library. A blank node's label names one node in all of them.
#[derive(FromPyObject)]
enum Graphs {
    NQuads(PyBackedBytes),
    Table(Table),
}

struct Sources {
    documents: Vec<Document>,
    graphs: Vec<Graphs>,
    /// Those of the caller win over the documents', and those of the graphs do not.
    prefixes: Vec<(String, String)>,
    graph_prefixes: Vec<(String, String)>,
    settings: Settings,
}

#[pyclass(frozen, module = "typica._native")]
pub struct Input(Arc<Sources>);

#[pymethods]
impl Input {
    #[new]
    fn new(
        documents: Vec<Document>,
        graphs: Vec<Graphs>,
        prefixes: Vec<(String, String)>,
        graph_prefixes: Vec<(String, String)>,
        settings: Settings,
    ) -> Self {
        Self(Arc::new(Sources { documents, graphs, prefixes, graph_prefixes, settings }))
    }

    fn reason(&self, py: Python<'_>, require_model: bool) -> PyResult<(Materialization, Warnings)> {
        let worker = self.0.settings.worker();
        self.run(py, move |materializer, data| {
            let result = if require_model { materializer.materialize(data) } else { materializer.reason(data) }?;
            let warnings = listed(result.typed_warnings());
            Ok((Materialization::new(result, worker), warnings))
        })
    }

    fn rewrite_ranking(&self, py: Python<'_>, to_rational: bool) -> PyResult<(String, Warnings)> {
        self.run(py, move |materializer, data| {
            let (mut ranking, mut turtle) = (materializer.ranking(data)?, Vec::new());
            if to_rational { ranking.write_rational(&mut turtle) } else { ranking.write_collapsed(&mut turtle) }?;
            Ok((String::from_utf8_lossy(&turtle).into_owned(), listed(ranking.warnings())))
        })
    }

    fn redundancies(&self, py: Python<'_>) -> PyResult<(Report, Warnings)> {
        self.run(py, |materializer, data| {
            let mut ranking = materializer.ranking(data)?;
            let found = ranking.redundancies()?;
            Ok((Report::new(&found, found.to_json()), listed(ranking.warnings())))
        })
    }

    fn compare_rankings(&self, py: Python<'_>) -> PyResult<(Report, Warnings)> {
        self.run(py, |materializer, data| {
            let comparison = materializer.compare_rankings(data)?;
            Ok((Report::new(&comparison, comparison.to_json()), listed(comparison.warnings())))
        })
    }
}

impl Input {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Materializer, Data) -> Result<(T, Warnings)> + Send + 'static,
    ) -> PyResult<(T, Warnings)> {
        let sources = Arc::clone(&self.0);
        self.0.settings.worker().run(py, move |cancellation| {
            let materializer = sources.settings.materializer()?.with_cancellation(cancellation);
            let (data, skipped) = sources.read(cancellation)?;
            let (outcome, warnings) = work(materializer, data)?;
            Ok((outcome, skipped.map(|message| (message, false)).into_iter().chain(warnings).collect()))
        })
    }
}

impl Document {
    fn path(&self) -> Option<&PathBuf> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

impl Sources {
    /// The data, and a warning if triples of the graphs were skipped.
    fn read(&self, cancellation: &Cancellation) -> Result<(Data, Option<String>)> {
        let options = self.settings.read_options()?.with_cancellation(cancellation);
        let (data, skipped) =
            if self.graphs.is_empty() { (Data::new(), None) } else { self.read_graphs(cancellation)? };
        let mut data = with_prefixes(data.with_read_options(options), &self.prefixes);
        for run in self.documents.chunk_by(|a, b| a.path().is_some() && b.path().is_some()) {
            data = match &run[0] {
                Document::Text(name, text) => data.named(name).read_str(text),
                Document::Bytes(name, bytes) => data.named(name).read(&bytes[..]),
                Document::File(_) => data.read_files(&run.iter().filter_map(Document::path).collect::<Vec<_>>()),
            }?;
        }
        Ok((with_prefixes(data, &self.graph_prefixes), skipped))
    }

    fn read_graphs(&self, cancellation: &Cancellation) -> Result<(Data, Option<String>)> {
        let quads = self.graphs.iter().flat_map(|graphs| -> Box<dyn Iterator<Item = Result<_>>> {
            match graphs {
                Graphs::Table(table) => Box::new(table.quads()),
                Graphs::NQuads(text) => {
                    Box::new(RdfParser::from_format(RdfFormat::NQuads).for_slice(text).map(|quad| {
                        quad.map_err(|error| Failure::Input(format!("a quad from pyoxigraph is not RDF: {error}")))
                    }))
                }
            }
        });
        let (mut first_fault, mut faults) = (None, 0);
        let legal = quads.take_while(|_| !cancellation.is_cancelled()).filter_map(|quad| {
            quad.map_err(|fault| {
                first_fault.get_or_insert(fault);
                faults += 1;
            })
            .ok()
        });
        let data = Data::from_quads(legal)?;
        match first_fault {
            Some(Failure::Input(fault)) if self.settings.is_lenient() => {
                Ok((data, Some(format!("lenient=True skipped {faults} of the graphs' triples; the first: {fault}"))))
            }
            Some(Failure::Input(fault)) => {
                Err(Failure::Input(format!("{fault}\n  hint: lenient=True skips such triples and counts them")))
            }
            other => other.map_or(Ok((data, None)), Err),
        }
    }
}

fn with_prefixes(data: Data, prefixes: &[(String, String)]) -> Data {
    prefixes.iter().fold(data, |data, (name, namespace)| data.with_prefix(name, namespace))
}
