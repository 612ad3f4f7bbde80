//! Single parts of the input in Manchester syntax, whatever logic reads it.

use super::{Concept, Concepts, Reader};
use crate::answers::{Claim, Phrase};
use crate::graph::{Dataset, Id, Names, Triple};

/// Nobody reads a deeper expression.
const DEEPEST: usize = 40;

fn reader<'a>(dataset: &'a Dataset, concepts: &'a mut Concepts) -> Reader<'a> {
    Reader::new(dataset.union(), Names::new(dataset), concepts, DEEPEST)
}

/// `None` if the blank node is no class expression or data range.
pub fn expression(node: Id, dataset: &Dataset) -> Option<Phrase> {
    let mut concepts = Concepts::default();
    let mut reader = reader(dataset, &mut concepts);
    (reader.reads_facets, reader.reads_identity) = (true, true);
    let concept = reader.class(node).ok()?;
    let is_bare = matches!(concepts[concept], Concept::Named(_) | Concept::DataRange(_) | Concept::Other(_));
    (!is_bare).then(|| concepts.phrase(concept))
}

/// What a triple says as a default, in the words that the logics use.
pub fn default_claims(triple: Triple, dataset: &Dataset) -> Vec<Claim> {
    let mut concepts = Concepts::default();
    let axioms = reader(dataset, &mut concepts).placed(triple, triple).unwrap_or_default();
    axioms.iter().map(|axiom| concepts.claim(axiom, true)).collect()
}
