//! A run of quads with a dictionary of its own, so that threads can fill batches side by side.

use super::{Dictionary, Id, Triple, term};
use crate::vocab;
use oxrdf::{GraphNameRef, QuadRef, TermRef, TripleRef};

#[derive(Default)]
pub struct Batch {
    pub(super) terms: Dictionary,
    /// Consecutive triples of one graph. `None` is the default graph.
    pub(super) runs: Vec<(Option<Id>, Vec<Triple>)>,
    len: usize,
    discarded: bool,
    scratch: String,
}

impl Batch {
    /// A size at which the batch's dictionary still fits in the processor's cache.
    const FULL: usize = 8192;

    /// The terms may be in any order, repeated, or unused.
    pub fn of_runs(terms: Dictionary, runs: Vec<(Option<Id>, Vec<Triple>)>) -> Self {
        let mut batch = Self { terms, runs, ..Self::default() };
        batch.discard_derived();
        batch
    }

    pub fn put_first_run_in(&mut self, graph: &str) {
        if let Some((name, _)) = self.runs.first_mut() {
            *name = Some(self.terms.append(graph));
            self.discard_derived();
        }
    }

    fn discard_derived(&mut self) {
        for (graph, triples) in &mut self.runs {
            if graph
                .and_then(|graph| term::iri(self.terms.text(graph)))
                .is_some_and(|iri| iri.starts_with(vocab::GRAPH))
            {
                self.discarded |= !std::mem::take(triples).is_empty();
            }
        }
        self.len = self.runs.iter().map(|(_, triples)| triples.len()).sum();
    }

    /// Adds a quad, unless it is in a derived graph: those are computed again.
    pub fn push(&mut self, quad: QuadRef<'_>) {
        let graph = match quad.graph_name {
            GraphNameRef::DefaultGraph => None,
            GraphNameRef::NamedNode(name) if name.as_str().starts_with(vocab::GRAPH) => return self.discarded = true,
            GraphNameRef::NamedNode(name) => Some(self.intern(name.into())),
            GraphNameRef::BlankNode(name) => Some(self.intern(name.into())),
        };
        self.push_triple(graph, quad.into());
    }

    pub fn push_default(&mut self, triple: TripleRef<'_>) {
        self.push_triple(None, triple);
    }

    #[inline]
    fn push_triple(&mut self, graph: Option<Id>, triple: TripleRef<'_>) {
        let triple = [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| self.intern(term));
        self.len += 1;
        match self.runs.last_mut() {
            Some((last, triples)) if *last == graph => triples.push(triple),
            _ => self.runs.push((graph, vec![triple])),
        }
    }

    #[inline]
    fn intern(&mut self, term: TermRef<'_>) -> Id {
        if matches!(term, TermRef::Triple(_)) {
            return self.intern_triple_term(term);
        }
        self.scratch.clear();
        term::write(term, &mut self.scratch);
        self.terms.intern(&self.scratch)
    }

    #[cold]
    fn intern_triple_term(&mut self, mut term: TermRef<'_>) -> Id {
        let mut parts = Vec::new();
        while let TermRef::Triple(triple) = term {
            parts.push(self.intern(triple.subject.as_ref().into()));
            parts.push(self.intern(triple.predicate.as_ref().into()));
            term = triple.object.as_ref();
        }
        parts.push(self.intern(term));
        self.terms.intern_triple_term(parts)
    }

    pub fn terms(&self) -> &Dictionary {
        &self.terms
    }

    /// The default graph's name is empty.
    pub fn quads(&self) -> impl Iterator<Item = [&str; 4]> {
        self.runs.iter().flat_map(move |(graph, triples)| {
            let graph = graph.map_or("", |graph| self.terms.text(graph));
            triples.iter().map(move |triple| {
                let [subject, predicate, object] = triple.map(|id| self.terms.text(id));
                [subject, predicate, object, graph]
            })
        })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_full(&self) -> bool {
        self.len >= Self::FULL
    }

    pub fn has_discarded(&self) -> bool {
        self.discarded
    }
}
