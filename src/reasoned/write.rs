//! Writes a result as RDF.

use super::{Reasoned, report};
use crate::error::Result;
use crate::graph::{Dataset, Id, Set, TripleSet};
use crate::options::View;
use crate::output::annotations::OwlForm;
use crate::output::rdf::RdfWriter;
use crate::output::{Annotations, WriteOptions};
use crate::survey;
use crate::vocab::GRAPH;
use std::borrow::{Borrow, Cow};
use std::io::Write;

/// Writes a result. A format with named graphs gets them all; any other gets the view as one graph.
pub fn write(
    result: &Reasoned,
    options @ WriteOptions { format, derived_only, .. }: WriteOptions,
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
    write_graphs(result, options, graphs, format.holds_named_graphs(), out)
}

/// Writes graphs of a result's terms, each with its name as N-Triples.
pub fn write_graphs(
    result: &Reasoned,
    options: impl Into<WriteOptions>,
    graphs: impl IntoIterator<Item = (Option<String>, impl Borrow<TripleSet>)>,
    with_report: bool,
    out: &mut dyn Write,
) -> Result<()> {
    let (terms, parse) = (&result.dataset.terms, |text: &str| result.term(text));
    let WriteOptions { format, annotations, .. } = options.into();
    let is_rewritten = annotations == Annotations::Owl && terms.has_triple_terms();
    let of_defaults = is_rewritten.then(|| reifiers_of_defaults(&result.dataset)).transpose()?;
    let new_form = || of_defaults.as_ref().map(|of_defaults| OwlForm::new(&result.dataset, of_defaults));
    let (mut writer, mut owl_form) = (RdfWriter::new(out, format, &result.dataset.prefixes)?, new_form());
    for (name, triples) in graphs.into_iter().filter(|(_, triples)| result.legal(triples.borrow()).next().is_some()) {
        writer.start_graph(name.as_deref());
        if name.is_some() {
            owl_form = new_form();
        }
        if let Some(form) = &mut owl_form {
            form.triples(triples.borrow(), &mut |triple| writer.triple(triple, parse))?;
            continue;
        }
        match &mut writer {
            RdfWriter::Text(writer) => writer.triples(triples.borrow(), terms)?,
            tree => result
                .legal(triples.borrow())
                .try_for_each(|triple| tree.triple(triple.map(|id| terms.text(id)), parse))?,
        }
    }
    if with_report {
        writer.start_graph(Some(&format!("<{GRAPH}report>")));
        let (mut owl_form, mut write) = (new_form(), |triple: [&str; 3]| writer.triple(triple, parse));
        report::each_triple(result, |triple| match &mut owl_form {
            Some(form) => form.triple(triple, &mut write),
            None => write(triple),
        })?;
    }
    writer.finish()
}

fn reifiers_of_defaults(dataset: &Dataset) -> Result<Set<Id>> {
    let annotations = survey::all_annotations(&survey::Index::new(dataset.union()), dataset)?;
    Ok(annotations.iter().map(|annotation| annotation.evidence[0]).collect())
}
