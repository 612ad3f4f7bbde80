//! The ids of the tokens of one piece.

use super::spelling;
use crate::graph::{Dictionary, Id, Map};
use crate::input::chunk::Scope;
use std::borrow::Cow;
use std::collections::hash_map::Entry;

/// About one token in this many bytes is new.
const BYTES_PER_TERM: usize = 64;

pub struct Terms<'a> {
    scope: Cow<'a, Scope>,
    ids: Map<&'a str, Id>,
    /// Two tokens for one term get two ids, which become one in the dataset.
    texts: Dictionary,
    scratch: String,
}

impl<'a> Terms<'a> {
    pub fn new(text: &str, scope: &'a Scope) -> Self {
        let terms = text.len() / BYTES_PER_TERM;
        let (ids, texts) =
            (Map::with_capacity_and_hasher(terms, Default::default()), Dictionary::with_room(terms, text.len()));
        Self { scope: Cow::Borrowed(scope), ids, texts, scratch: String::new() }
    }

    #[inline]
    pub fn id(&mut self, token: &'a str) -> Option<Id> {
        match self.ids.entry(token) {
            Entry::Occupied(known) => Some(*known.get()),
            Entry::Vacant(new) => {
                self.scratch.clear();
                spelling::write(token, &self.scope, &mut self.scratch)?;
                Some(*new.insert(self.texts.append(&self.scratch)))
            }
        }
    }

    /// For a term that is given as N-Triples.
    pub fn append(&mut self, text: &str) -> Id {
        self.texts.append(text)
    }

    pub fn new_blank_node(&mut self) -> Id {
        self.scratch.clear();
        self.scratch.extend(["_:", oxrdf::BlankNode::default().as_str()]);
        self.texts.append(&self.scratch)
    }

    pub fn text(&self, id: Id) -> &str {
        self.texts.text(id)
    }

    /// Declares a prefix, or with `None` the base.
    pub fn declare(&mut self, prefix: Option<&str>, token: &str) -> Option<()> {
        let iri = spelling::iri(token, &self.scope)?.into_owned();
        let before = match prefix {
            Some(prefix) => self.scope.to_mut().prefixes.insert(prefix.to_owned(), iri.clone()),
            None => self.scope.to_mut().base.replace(iri.clone()),
        };
        if before.is_some_and(|before| before != iri) {
            // Emptying the table would take as long as the piece, for each declaration.
            self.ids = Map::default();
        }
        Some(())
    }

    pub fn finish(self) -> (Dictionary, Scope) {
        (self.texts, self.scope.into_owned())
    }
}
