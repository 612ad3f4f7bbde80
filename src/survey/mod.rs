//! What the input says about itself before any reasoning: which axioms are defaults, which logic it asks for,
//! and what looks like a slip.

mod annotations;
mod lists;
mod markers;
mod misnamed;
mod modules;
mod slips;
mod withheld;

pub use annotations::{Annotation, MARKS, all_annotations, annotations, is_dip_flag};
pub use lists::read_list;
pub use markers::{asked_logic, choose_logic, named_setting};
pub use modules::{join_local_names, place_modules};
pub use slips::{check_own_term, find_slips};
pub use withheld::{Extent, Withheld};

use crate::graph::{Id, Triple, TripleSet};
use crate::vocab::{self, TYPE};

/// A graph's triples by known predicate, and the instances of the known classes.
pub struct Index<'a> {
    pub graph: &'a TripleSet,
    by_predicate: Vec<Vec<Triple>>,
    by_class: Vec<Vec<Triple>>,
}

impl<'a> Index<'a> {
    pub fn new(graph: &'a TripleSet) -> Self {
        let lists = vec![Vec::new(); vocab::KNOWN.len()];
        let mut index = Self { graph, by_predicate: lists.clone(), by_class: lists };
        for &triple @ [_, predicate, object] in graph.iter() {
            if predicate != TYPE && vocab::is_known(predicate) {
                index.by_predicate[predicate as usize].push(triple);
            } else if predicate == TYPE && vocab::is_known(object) {
                index.by_class[object as usize].push(triple);
            }
        }
        index
    }

    /// The triples with a known predicate other than `rdf:type`.
    pub fn with(&self, predicate: Id) -> &[Triple] {
        &self.by_predicate[predicate as usize]
    }

    /// The `rdf:type` triples of a known class.
    pub fn typed(&self, class: Id) -> &[Triple] {
        &self.by_class[class as usize]
    }

    /// The uses of a known term, be it a predicate or a class.
    pub fn uses(&self, term: Id) -> impl Iterator<Item = Triple> {
        self.with(term).iter().chain(self.typed(term)).copied()
    }

    /// The triples that may state axioms or be parts of them, as far as their known terms tell.
    pub fn schema(&self) -> impl Iterator<Item = Triple> {
        let is_of_data = |class| matches!(class as Id, vocab::THING | vocab::NOTHING | vocab::NAMED_INDIVIDUAL);
        let classes = self.by_class.iter().enumerate().filter(move |&(class, _)| !is_of_data(class));
        self.by_predicate.iter().chain(classes.map(|(_, triples)| triples)).flatten().copied()
    }

    /// A triple that declares a context.
    pub fn context_marker(&self) -> Option<Triple> {
        let classes_of_contexts =
            self.with(vocab::SUB_CLASS_OF).iter().copied().filter(|triple| triple[2] == vocab::CKR_CONTEXT);
        [vocab::CONTEXT, vocab::CKR_CONTEXT, vocab::CKR_HAS_MODULE]
            .into_iter()
            .flat_map(|term| self.uses(term))
            .chain(classes_of_contexts)
            .next()
    }

    /// A bound on how deeply expressions nest: each level takes one of these triples.
    pub fn most_nesting(&self) -> usize {
        let parts = [vocab::FIRST, vocab::ON_DATATYPE, vocab::DATATYPE_COMPLEMENT_OF, vocab::INVERSE_OF];
        vocab::CLASS_CONSTRUCTORS.into_iter().chain(parts).map(|word| self.with(word).len()).sum()
    }

    pub fn is_class_expression(&self, node: Id) -> bool {
        self.graph.starting(&[node]).iter().any(|triple| vocab::CLASS_CONSTRUCTORS.contains(&triple[1]))
    }
}
