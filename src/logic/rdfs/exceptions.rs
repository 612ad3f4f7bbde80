//! What made a term exceptional: the conflicts in its reach, and the defaults that they cost it.

use super::schema::{Node, TermKind};
use super::search::{Conflict, DefaultId, Path, Search, disjoint_pairs};
use super::theory::Theory;
use crate::answers::{Name, Phrase, Rank, phrase};
use crate::deadline::Deadline;
use crate::graph::{Map, sorted};
use std::collections::BinaryHeap;

impl Theory {
    /// ":A and :B", for the two sides.
    pub fn sides(&self, kind: TermKind, conflict: Conflict) -> Phrase {
        let [a, b] = sorted_sides(conflict).map(|side| Name(self.schema[conflict.kind(kind)].term(side)));
        let both = if a.0 == b.0 {
            phrase!("the empty {} {a}", conflict.kind(kind).noun())
        } else {
            phrase!("both {a} and {b}")
        };
        match conflict.through {
            Some(end) => phrase!("{both} as its {}", end.noun()),
            None => both,
        }
    }

    /// For each term in reach, the highest level at which it still is.
    pub fn strengths(&self, kind: TermKind, starts: &[Node]) -> Map<Node, Rank> {
        let mut strengths = Map::default();
        let mut heap: BinaryHeap<(Rank, Node)> = starts.iter().map(|&start| (Rank::INFINITE, start)).collect();
        while let Some((strength, node)) = heap.pop() {
            if let std::collections::hash_map::Entry::Vacant(entry) = strengths.entry(node) {
                entry.insert(strength);
                heap.extend(self.schema[kind].parents[node].iter().map(|&parent| (strength, parent)));
                let defaults = self.defaults.from(kind, node).iter();
                heap.extend(defaults.map(|&(to, default)| (strength.min(self.default_ranks[default as usize]), to)));
            }
        }
        strengths
    }

    /// The default on a path that is the first to be given up. Of equals, the one nearest the conclusion.
    pub fn weakest(&self, path: &Path) -> Option<DefaultId> {
        let defaults: Vec<DefaultId> = path.defaults().collect();
        defaults.into_iter().rev().min_by_key(|&default| self.default_ranks[default as usize])
    }

    /// Each pair of disjoint terms that the starts reach equally strongly and conclude neither of, with the paths.
    pub fn ties(
        &self,
        search: &mut Search,
        kind: TermKind,
        starts: &[Node],
        rank: Rank,
    ) -> Vec<([Node; 2], [Path; 2])> {
        let strengths = self.strengths(kind, starts);
        let mut pairs = disjoint_pairs(&self.schema[kind], search.reach(self.graph(), kind, starts, |_| true));
        pairs.retain(|[a, b]| strengths[a] == strengths[b] && strengths[a] < rank);
        let with_paths = |sides: [Node; 2]| {
            search.reach(self.graph(), kind, starts, self.usable_at(strengths[&sides[0]]));
            (sides, sides.map(|side| search.path(kind, side)))
        };
        pairs.into_iter().map(with_paths).collect()
    }

    /// Whether a term is more exceptional than all its parents, and so is where an exception starts.
    pub fn starts_exception(&self, kind: TermKind, node: Node) -> bool {
        let (hierarchy, rank) = (&self.schema[kind], self.rank_of(kind, node));
        let parents = hierarchy.parents[node].iter().filter(|&&parent| !hierarchy.parents[parent].contains(&node));
        rank.is_finite() && rank > parents.map(|&parent| self.rank_of(kind, parent)).max().unwrap_or_default()
    }

    /// The stated defaults that a term gives up because of a conflict at the level below its rank.
    pub fn overridden(&self, search: &mut Search, kind: TermKind, node: Node) -> Vec<DefaultId> {
        let rank = self.rank_of(kind, node);
        let Some(conflict) = self.lifting_conflict(search, kind, &[node], rank) else { return Vec::new() };
        let mut paths = search.conflict_paths(&self.schema, kind, conflict).to_vec();
        let reached = search.reach(self.graph(), kind, &[node], self.usable_at(Rank(rank.0 - 1)));
        let sides = disjoint_pairs(&self.schema[kind], reached).into_flattened();
        paths.extend(sides.into_iter().map(|side| search.path(kind, side)));
        let lost = paths
            .iter()
            .filter_map(|path| self.weakest(path))
            .filter(|&default| self.default_ranks[default as usize] < rank);
        let lost = sorted(lost.map(|default| self.stated_source(search, default)));
        // Another path may lead to the same conclusion.
        let concluded = self.typical(search, kind, node, &Deadline::default()).unwrap_or_default();
        let is_lost = |default: &super::schema::Typicality| {
            default.kind != kind || (default.to != node && !concluded.contains(&default.to))
        };
        lost.into_iter().filter(|&default| is_lost(&self.defaults.list[default as usize])).collect()
    }

    /// For a default that the inheritance closure added, the last stated one on the way to its object.
    pub fn stated_source(&self, search: &mut Search, default: DefaultId) -> DefaultId {
        let is_stated = |default: DefaultId| (default as usize) < self.stated_defaults;
        if is_stated(default) {
            return default;
        }
        let super::schema::Typicality { kind, from, to } = self.defaults.list[default as usize];
        search.reach(self.graph(), kind, &[from], is_stated);
        search.proper_path(kind, to).and_then(|path| path.defaults().last()).unwrap_or(default)
    }
}

pub fn sorted_sides(Conflict { sides: [a, b], .. }: Conflict) -> [Node; 2] {
    [a.min(b), a.max(b)]
}
