//! Terms to ids and back. Ids count up in the order of first appearance.

use super::{Id, Map, Triple, term};
use crate::vocab;
use hashbrown::HashTable;
use oxrdf::Term;
use std::hash::BuildHasher;

#[derive(Default, Clone)]
pub struct Dictionary {
    /// All terms end to end, as N-Triples.
    text: String,
    ends: Vec<usize>,
    /// Each id with its hash, so that growing the table reads no text.
    table: HashTable<(Id, u32)>,
    /// Only objects nest, so a triple term is flat: subject, predicate, subject, predicate, ..., innermost object.
    triple_terms: Map<Id, Vec<Id>>,
}

fn hash(text: &str) -> u32 {
    foldhash::fast::FixedState::default().hash_one(text.as_bytes()) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Dictionary {
    pub fn with_vocabulary() -> Self {
        let mut terms = Self::default();
        for (namespace, local) in vocab::KNOWN {
            terms.intern(&format!("<{namespace}{local}>"));
        }
        terms
    }

    pub fn with_room(terms: usize, bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ends: Vec::with_capacity(terms), ..Self::default() }
    }

    pub fn len(&self) -> Id {
        self.ends.len() as Id
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        self.text.len() + 20 * self.ends.len()
    }

    #[inline]
    pub fn text(&self, id: Id) -> &str {
        let start = if id == 0 { 0 } else { self.ends[id as usize - 1] };
        &self.text[start..self.ends[id as usize]]
    }

    /// An id that is past the dictionary is no literal.
    #[inline]
    pub fn is_literal(&self, id: Id) -> bool {
        id < self.len() && term::is_literal(self.text(id))
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &str)> {
        (0..self.len()).map(|id| (id, self.text(id)))
    }

    pub fn find(&self, text: &str) -> Option<Id> {
        self.find_hashed(text, hash(text))
    }

    #[inline]
    fn find_hashed(&self, text: &str, hash: u32) -> Option<Id> {
        self.table.find(spread(hash), |&(id, stored)| stored == hash && self.text(id) == text).map(|&(id, _)| id)
    }

    #[inline]
    pub fn intern(&mut self, text: &str) -> Id {
        let hash = hash(text);
        self.find_hashed(text, hash).unwrap_or_else(|| {
            let id = self.append(text);
            self.table.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
            id
        })
    }

    /// Gives a new id to a text, even if it has one. It cannot be found by its text.
    #[inline]
    pub fn append(&mut self, text: &str) -> Id {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.len() - 1
    }

    pub fn intern_triple_term(&mut self, parts: Vec<Id>) -> Id {
        let mut text = String::new();
        for (position, &part) in parts.iter().enumerate() {
            let opens = position % 2 == 0 && position + 1 < parts.len();
            text.extend([if opens { "<<( " } else { "" }, self.text(part), " "]);
        }
        text.push_str(&vec![")>>"; parts.len() / 2].join(" "));
        let id = self.intern(&text);
        self.triple_terms.insert(id, parts);
        id
    }

    pub fn has_triple_terms(&self) -> bool {
        !self.triple_terms.is_empty()
    }

    pub fn triple_term(&self, id: Id) -> Option<&[Id]> {
        self.triple_terms.get(&id).map(Vec::as_slice)
    }

    pub fn term(&self, id: Id) -> Term {
        let text = self.text(id);
        let parts = if term::is_triple_term(text) { self.triple_term(id) } else { None };
        let Some((&innermost, outer)) = parts.and_then(<[Id]>::split_last) else { return term::parse(text) };
        outer.rchunks(2).fold(self.term(innermost), |object, pair| {
            let triple = term::triple(self.term(pair[0]), self.term(pair[1]), object);
            triple.expect("the parts of a triple term came from a triple").into()
        })
    }

    /// The rules also derive triples with a literal subject or a blank predicate, which are never written.
    #[inline]
    pub fn is_legal(&self, [subject, predicate, _]: Triple) -> bool {
        term::are_legal(self.text(subject), self.text(predicate))
    }
}
