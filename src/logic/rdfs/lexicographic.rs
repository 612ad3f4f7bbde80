//! A class, a property, an individual or a pair, as the lexicographic closure sees it.

use super::schema::{Node, TermKind};
use super::search::{DefaultId, Search};
use super::theory::Theory;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::sorted;
use crate::logic::closure::{Ranked, Selection, Subject};
use crate::solver::Switches;

pub struct Exception<'a> {
    pub theory: &'a Theory,
    pub search: &'a mut Search,
    pub kind: TermKind,
    pub starts: &'a [Node],
    /// Whether it is the one start, and not a fresh term below the starts. It then reaches itself only by a cycle.
    pub is_term: bool,
}

impl Subject for Exception<'_> {
    type Conclusion = Node;
    type Stop = Error;

    fn support(&mut self, is_on: Switches<'_>, conclusion: Option<Node>) -> Result<Option<Vec<DefaultId>>> {
        let Self { theory, kind, starts, is_term, .. } = *self;
        if let Some(conflict) = self.search.conflict(theory.graph(), kind, starts, is_on) {
            let paths = self.search.conflict_paths(&theory.schema, kind, conflict);
            return Ok(Some(sorted(paths.iter().flat_map(|path| path.defaults()))));
        }
        let path = conclusion.and_then(|node| match is_term {
            true => self.search.proper_path(kind, node),
            false => self.search.reached(kind).contains(node).then(|| self.search.path(kind, node)),
        });
        Ok(path.map(|path| sorted(path.defaults())))
    }

    fn conclusions(&mut self, is_on: Switches<'_>) -> Result<Vec<Node>> {
        self.search.reach(self.theory.graph(), self.kind, self.starts, is_on);
        let reached =
            if self.is_term { self.search.beyond(self.kind) } else { self.search.reached(self.kind).members() };
        Ok(sorted(reached.iter().copied()))
    }
}

impl Exception<'_> {
    /// In order: what it typically is.
    pub fn typical(mut self, rank: Rank, deadline: &Deadline) -> Result<Vec<Node>> {
        let ranked = Ranked { ranks: &self.theory.default_ranks, rank, deadline };
        Selection::lexicographic(&mut self, ranked)?.conclusions(&mut self, ranked)
    }
}
