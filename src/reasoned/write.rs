//! Writes a result as RDF.

use super::{Reasoned, report};
use crate::error::Result;
use crate::graph::{Id, TripleSet};
use crate::input::Format;
use crate::options::View;
use crate::output::WriteOptions;
use crate::output::rdf::RdfWriter;
use crate::vocab::GRAPH;
use std::borrow::{Borrow, Cow};
use std::io::Write;

/// Writes a result. A format with named graphs gets them all; any other gets the view as one graph.
pub fn write(
    result: &Reasoned,
    WriteOptions { format, derived_only }: WriteOptions,
    (view, context): (View, Option<Id>),
    out: &mut dyn Write,
) -> Result<()> {
    let dataset = &result.dataset;
    let mut graphs: Vec<(Option<String>, Cow<'_, TripleSet>)> = Vec::new();
    if format.holds_named_graphs() {
        graphs.extend(
            dataset
                .graphs_as_written()
                .filter(|_| !derived_only)
                .map(|(name, triples)| (name.map(|name| dataset.terms.text(name).to_owned()), triples)),
        );
        graphs
            .extend(result.derived_graphs().map(|(name, triples)| (Some(format!("<{name}>")), Cow::Borrowed(triples))));
    } else {
        graphs.extend(result.view_graphs(view, context, derived_only)?.into_iter().map(|triples| (None, triples)));
    }
    write_graphs(result, format, graphs, format.holds_named_graphs(), out)
}

/// Writes graphs of a result's terms, each with its name as N-Triples.
pub fn write_graphs(
    result: &Reasoned,
    format: Format,
    graphs: impl IntoIterator<Item = (Option<String>, impl Borrow<TripleSet>)>,
    with_report: bool,
    out: &mut dyn Write,
) -> Result<()> {
    let (terms, parse) = (&result.dataset.terms, |text: &str| result.term(text));
    let mut writer = RdfWriter::new(out, format, &result.dataset.prefixes)?;
    for (name, triples) in graphs.into_iter().filter(|(_, triples)| result.legal(triples.borrow()).next().is_some()) {
        writer.start_graph(name.as_deref());
        match &mut writer {
            RdfWriter::Text(writer) => writer.triples(triples.borrow(), terms)?,
            tree => result
                .legal(triples.borrow())
                .try_for_each(|triple| tree.triple(triple.map(|id| terms.text(id)), parse))?,
        }
    }
    if with_report {
        writer.start_graph(Some(&format!("<{GRAPH}report>")));
        report::each_triple(result, |triple| writer.triple(triple, parse))?;
    }
    writer.finish()
}
