//! The ranked schema: the rank of every default and term, and what is typical of each.

use super::inheritance::{Inheritance, Workspace};
use super::lexicographic::Exception;
use super::schema::{Node, Schema, TermKind};
use super::search::{Conflict, DefaultId, Defaults, Search};
use super::stated::Stated;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::logic::rank_defaults;
use crate::options::{Closure, DEFAULT_MAX_DERIVED, Options};
use crate::vocab::NOTHING;
use std::borrow::Cow;
use std::convert::Infallible;

pub struct Theory {
    pub schema: Schema,
    /// The stated defaults, then those that the inheritance closure adds.
    pub defaults: Defaults,
    pub stated_defaults: usize,
    pub default_ranks: Vec<Rank>,
    /// The first level with no default of finite rank.
    last_level: Rank,
    term_ranks: [Vec<Rank>; 2],
    pub inheritance: Option<Inheritance>,
    is_lexicographic: bool,
}

/// What is typical of an individual or a pair: the answer for a fresh term below all its classes or properties.
#[derive(Debug, Clone, Default)]
pub struct Verdict {
    pub rank: Rank,
    /// All that it is reached to be, its certain classes included. Empty at infinite rank.
    pub typical: Vec<Node>,
    /// The defaults that the inheritance closure gives the fresh term.
    pub inherited: Vec<Node>,
}

/// The memory that questions to a theory need.
pub struct Scratch {
    pub search: Search,
    workspace: Option<Workspace>,
}

impl Theory {
    pub fn new(stated: &Stated, before_pass: u32, options: &Options, deadline: &Deadline) -> Result<Self> {
        let (schema, defaults) = Schema::new(stated, before_pass);
        let mut theory = Self {
            stated_defaults: defaults.len(),
            defaults: Defaults::new(defaults),
            default_ranks: Vec::new(),
            last_level: Rank::ZERO,
            term_ranks: Default::default(),
            inheritance: None,
            is_lexicographic: options.closure() == Closure::Lexicographic,
            schema,
        };
        let mut search = Search::new(&theory.schema);
        theory.refuse_if_too_large(&mut search, options.max_derived, deadline)?;
        theory.rank(&mut search, deadline)?;
        if options.closure() == Closure::Inheritance && theory.stated_defaults > 0 {
            let (inheritance, added) = Inheritance::complete(&theory, options.paths, deadline)?;
            theory.defaults = Defaults::new([&theory.defaults.list[..], &added].concat());
            theory.inheritance = Some(inheritance);
            theory.rank(&mut search, deadline)?;
        }
        Ok(theory)
    }

    pub fn graph(&self) -> (&Schema, &Defaults) {
        (&self.schema, &self.defaults)
    }

    pub fn scratch(&self) -> Scratch {
        let workspace = self.inheritance.as_ref().map(|_| Workspace::new(self));
        Scratch { search: Search::new(&self.schema), workspace }
    }

    /// Everything after this walks up from every term, so a hierarchy that closes to billions must be met first.
    fn refuse_if_too_large(&self, search: &mut Search, limit: u64, deadline: &Deadline) -> Result<()> {
        let edges =
            TermKind::BOTH.map(|kind| self.schema[kind].parents.len()).iter().sum::<usize>() + self.stated_defaults;
        // With every default in use this is an upper bound, so a small limit is left to the exact count later.
        let bound = if self.stated_defaults == 0 { limit } else { limit.max(DEFAULT_MAX_DERIVED) };
        let mut room = bound.saturating_add(edges as u64);
        for kind in TermKind::BOTH {
            for node in self.schema[kind].nodes() {
                deadline.check()?;
                search.reach(self.graph(), kind, &[node], |_| true);
                room = room.checked_sub(search.beyond(kind).len() as u64).ok_or_else(|| Error::too_many(limit))?;
            }
        }
        Ok(())
    }

    fn rank(&mut self, search: &mut Search, deadline: &Deadline) -> Result<()> {
        let list = &self.defaults.list;
        let ranks = rank_defaults::<Error>(list.len(), |in_play, ranks| {
            let mut verdicts = Vec::with_capacity(in_play.len());
            for alike in in_play.chunk_by(|&a, &b| (list[a].kind, list[a].from) == (list[b].kind, list[b].from)) {
                deadline.check()?;
                let usable = |default: DefaultId| !ranks[default as usize].is_finite();
                let is_empty =
                    search.conflict(self.graph(), list[alike[0]].kind, &[list[alike[0]].from], usable).is_some();
                verdicts.extend(alike.iter().map(|_| is_empty));
            }
            Ok(verdicts)
        })?;
        self.last_level = Rank::last_level(&ranks);
        self.default_ranks = ranks;
        for kind in TermKind::BOTH {
            let mut rank_of = |node| match self.defaults.from(kind, node).first() {
                Some(&(_, default)) => self.default_ranks[default as usize],
                None if self.schema.can_conflict(kind) => self.rank_from(search, kind, &[node], Rank::ZERO),
                None => Rank::ZERO,
            };
            let ranks = self.schema[kind].nodes().map(|node| deadline.check().map(|()| rank_of(node)));
            self.term_ranks[kind as usize] = ranks.collect::<Result<_>>()?;
        }
        Ok(())
    }

    fn rank_from(&self, search: &mut Search, kind: TermKind, starts: &[Node], least: Rank) -> Rank {
        let exceptional = |level| Ok::<_, Infallible>(self.conflict(search, kind, starts, level).is_some());
        let Ok(rank) = Rank::first_normal(least, self.last_level, exceptional);
        rank
    }

    pub fn usable_at(&self, level: Rank) -> impl Fn(DefaultId) -> bool + Copy {
        move |default| self.default_ranks[default as usize] >= level
    }

    pub fn conflict(&self, search: &mut Search, kind: TermKind, starts: &[Node], level: Rank) -> Option<Conflict> {
        search.conflict(self.graph(), kind, starts, self.usable_at(level))
    }

    /// The conflict at the last level at which the starts have one, given their rank.
    pub fn lifting_conflict(
        &self,
        search: &mut Search,
        kind: TermKind,
        starts: &[Node],
        rank: Rank,
    ) -> Option<Conflict> {
        let level = if rank.is_finite() { Rank(rank.0.checked_sub(1)?) } else { rank };
        self.conflict(search, kind, starts, level)
    }

    pub fn rank_of(&self, kind: TermKind, node: Node) -> Rank {
        self.term_ranks[kind as usize][node as usize]
    }

    pub fn is_empty(&self, kind: TermKind, node: Node) -> bool {
        !self.rank_of(kind, node).is_finite()
    }

    pub fn empty_nodes(&self, kind: TermKind) -> impl Iterator<Item = Node> {
        self.schema[kind].nodes().filter(move |&node| self.is_empty(kind, node))
    }

    /// The empty terms that are not meant to be.
    pub fn emptied_nodes(&self, kind: TermKind) -> impl Iterator<Item = Node> {
        self.empty_nodes(kind).filter(move |&node| self.schema[kind].term(node) != NOTHING)
    }

    /// Whether the closure keeps some defaults below this rank for a subject that has it.
    pub fn selects_at(&self, rank: Rank) -> bool {
        self.is_lexicographic && rank != Rank::ZERO && rank.is_finite()
    }

    /// What a term of finite rank typically is.
    pub fn typical<'s>(
        &self,
        search: &'s mut Search,
        kind: TermKind,
        node: Node,
        deadline: &Deadline,
    ) -> Result<Cow<'s, [Node]>> {
        let rank = self.rank_of(kind, node);
        Ok(match self.selects_at(rank) {
            true => {
                Exception { theory: self, search, kind, starts: &[node], is_term: true }.typical(rank, deadline)?.into()
            }
            false => self.typical_at_its_rank(search, kind, node).into(),
        })
    }

    /// The same for an individual or a pair, with its certain terms.
    pub fn presume(
        &self,
        scratch: &mut Scratch,
        kind: TermKind,
        certain: &[Node],
        deadline: &Deadline,
    ) -> Result<Verdict> {
        let mut verdict = self.judge(scratch, kind, certain);
        if self.selects_at(verdict.rank) {
            let exception =
                Exception { theory: self, search: &mut scratch.search, kind, starts: certain, is_term: false };
            verdict.typical = exception.typical(verdict.rank, deadline)?;
        }
        Ok(verdict)
    }

    /// With the defaults of its rank and above alone.
    pub fn typical_at_its_rank<'s>(&self, search: &'s mut Search, kind: TermKind, node: Node) -> &'s [Node] {
        search.reach(self.graph(), kind, &[node], self.usable_at(self.rank_of(kind, node)));
        search.beyond(kind)
    }

    /// The same for a fresh term below these.
    pub fn judge(&self, scratch: &mut Scratch, kind: TermKind, certain: &[Node]) -> Verdict {
        let least = certain.iter().map(|&node| self.rank_of(kind, node)).max().unwrap_or_default();
        if !least.is_finite() {
            return Verdict { rank: least, ..Verdict::default() };
        }
        let inherited = match (&self.inheritance, &mut scratch.workspace) {
            (Some(inheritance), Some(workspace)) => inheritance.for_fresh_term(self, workspace, kind, certain),
            _ => Vec::new(),
        };
        // The fresh term's own defaults hold at every level up to its rank, so they act as further starts.
        let starts = [certain, &inherited].concat();
        let rank = match starts[..] {
            [_] => least,
            _ => self.rank_from(&mut scratch.search, kind, &starts, least),
        };
        let typical = match rank.is_finite() {
            true => scratch.search.reach(self.graph(), kind, &starts, self.usable_at(rank)).members().to_vec(),
            false => Vec::new(),
        };
        Verdict { rank, typical, inherited }
    }
}
