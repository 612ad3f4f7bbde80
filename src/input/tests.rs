//! What the tests of the readers share.

use super::{FileReading, ReadOptions};
use crate::error::Result;
use crate::graph::{BlankNodes, DatasetBuilder, sorted, term};
use oxrdf::dataset::CanonicalizationAlgorithm;

pub const BASE: &str = "http://example.org/file";

/// The terms and the quads that were read, and last what was skipped; or the error.
pub fn outcome(lenient: bool, read: impl FnOnce(&mut FileReading<'_>) -> Result<()>) -> Result<Vec<String>, String> {
    let (settings, mut dataset) = (ReadOptions::new().with_lenient(lenient), DatasetBuilder::new(BlankNodes::PerFile));
    let mut job = FileReading::new("file", Some(BASE.to_owned()), &settings, &mut dataset);
    read(&mut job).map_err(|error| error.to_string())?;
    let skipped = job.skipped.map(|skipped| format!("{} {}", skipped.statements, skipped.first));
    let (dataset, mut quads) = (dataset.finish(), oxrdf::Dataset::new());
    for (name, triples) in dataset.graphs() {
        let name = name.map(|name| oxrdf::NamedOrBlankNode::try_from(dataset.terms.term(name)).unwrap());
        for triple in triples.iter() {
            let [subject, predicate, object] = triple.map(|id| dataset.terms.term(id));
            let triple = term::triple(subject, predicate, object).unwrap();
            quads.insert(&triple.in_graph(name.clone().map_or(oxrdf::GraphName::DefaultGraph, Into::into)));
        }
    }
    // Parsers number unlabelled nodes in different orders. The terms show the labels and the spellings.
    quads.canonicalize(CanonicalizationAlgorithm::Unstable);
    let terms = dataset.terms.iter().skip(crate::vocab::KNOWN.len()).filter(|(_, text)| !term::is_triple_term(text));
    let texts = terms.map(|(_, text)| text.to_owned()).chain(quads.iter().map(|quad| quad.to_string()));
    Ok(sorted(texts).into_iter().chain(skipped).collect())
}
