//! Some subjects with all that bears on them, and what follows about them.

use super::Schema;
use crate::error::Result;
use crate::graph::{Dictionary, Id, Triple, term};
use crate::logic::Sink;
use crate::logic::rdfs::Deriver;
use crate::reasoned::report::rank_literal;

pub const DERIVED_GRAPHS: [&str; 4] = ["strict", "typical", "presumed", "ranks"];

struct Subject {
    id: Id,
    triples_end: usize,
    incoming_end: usize,
    /// Whether the next block has more of its triples.
    goes_on: bool,
}

/// Its terms have the schema's ids where they can, and else ids of its own that come after those.
pub struct Block<'a> {
    schema: &'a Schema,
    foreign: Dictionary,
    subjects: Vec<Subject>,
    triples: Vec<Triple>,
    incoming: Vec<Id>,
}

pub struct Consequences {
    /// The legal triples of each of the [`DERIVED_GRAPHS`].
    pub graphs: [Vec<Triple>; 4],
    /// An individual in disjoint classes, or a pair in disjoint properties.
    pub clashes: Vec<(Id, Option<Id>)>,
}

impl<'a> Block<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        Self { schema, foreign: Dictionary::default(), subjects: Vec::new(), triples: Vec::new(), incoming: Vec::new() }
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Id {
        let known = self.schema.terms();
        known.find(text).unwrap_or_else(|| known.len() + self.foreign.intern(text))
    }

    #[inline]
    pub fn text(&self, id: Id) -> &str {
        let known = self.schema.terms();
        id.checked_sub(known.len()).map_or_else(|| known.text(id), |id| self.foreign.text(id))
    }

    pub fn triples(&self) -> &[Triple] {
        &self.triples
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        self.foreign.size() + 32 * (self.triples.len() + self.subjects.len())
    }

    /// A triple of the current subject that it does not have yet.
    pub fn push(&mut self, triple: Triple) {
        self.triples.push(triple);
    }

    /// The current subject is the object of this predicate.
    pub fn point_to(&mut self, predicate: Id) {
        self.incoming.extend(self.schema.with_range.get(&predicate));
    }

    /// If it goes on, the next block starts with it, and has none of the objects that it has here.
    pub fn end_subject(&mut self, id: Id, goes_on: bool) {
        self.subjects.push(Subject { id, triples_end: self.triples.len(), incoming_end: self.incoming.len(), goes_on });
    }

    pub fn derive(&mut self, deriver: &mut Deriver<'_>) -> Result<Consequences> {
        let (mut sink, mut own, mut ranks, mut clashes) = (Sink::default(), Vec::new(), Vec::new(), Vec::new());
        let (mut triples_start, mut incoming_start) = (0, 0);
        for Subject { id, triples_end, incoming_end, goes_on } in std::mem::take(&mut self.subjects) {
            own.clear();
            own.extend(&self.triples[std::mem::replace(&mut triples_start, triples_end)..triples_end]);
            for &predicate in &self.incoming[std::mem::replace(&mut incoming_start, incoming_end)..incoming_end] {
                deriver.point_to(predicate);
            }
            let ranged = &self.schema.ranged[self.schema.ranged.partition_point(|&(term, _)| term < id)..];
            ranged.iter().take_while(|&&(term, _)| term == id).for_each(|&(_, class)| deriver.give_class(class));
            let strict_start = sink.graphs[0].len();
            let found =
                if goes_on { deriver.part(id, &mut own, &mut sink) } else { deriver.finish(id, &mut own, &mut sink) };
            clashes.extend(found?.into_iter().map(|object| (id, object)));
            for (term, predicate, rank) in sink.ranked.drain(..) {
                let triple = [term, predicate, self.intern(&rank_literal(rank))];
                if own.binary_search(&triple).is_err() && !sink.graphs[0][strict_start..].contains(&triple) {
                    ranks.push(triple);
                }
            }
        }
        let [strict, typical, presumed] = sink.graphs;
        let mut graphs = [strict, typical, presumed, ranks];
        for graph in &mut graphs {
            graph.retain(|&[subject, predicate, _]| term::are_legal(self.text(subject), self.text(predicate)));
        }
        Ok(Consequences { graphs, clashes })
    }
}
