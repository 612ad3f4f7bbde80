//! The strict schema as two graphs over dense node numbers: one of classes, one of properties.

use super::stated::{Stated, is_skipped_default};
use crate::graph::{Adjacency, Id, Triple, sorted};
use crate::vocab::*;
use std::ops::Index;

/// A term's position in its [`Hierarchy`]. Nodes are in the order of their terms' ids.
pub type Node = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TermKind {
    Class,
    Property,
}

impl TermKind {
    pub const BOTH: [Self; 2] = [Self::Class, Self::Property];

    pub fn below(self) -> Id {
        [SUB_CLASS_OF, SUB_PROPERTY_OF][self as usize]
    }

    pub fn typically(self) -> Id {
        [SC_T, SP_T][self as usize]
    }

    pub fn disjoint(self) -> Id {
        [DISJOINT_WITH, PROPERTY_DISJOINT_WITH][self as usize]
    }

    pub fn rank(self) -> Id {
        [CLASS_RANK, PROPERTY_RANK][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["class", "property"][self as usize]
    }

    /// The kind that a predicate orders, and whether it does so by default only.
    pub fn of_inclusion(predicate: Id) -> Option<(Self, bool)> {
        let kind = Self::BOTH.into_iter().find(|kind| kind.below() == predicate || kind.typically() == predicate)?;
        Some((kind, kind.typically() == predicate))
    }

    pub fn of_disjointness(predicate: Id) -> Option<Self> {
        Self::BOTH.into_iter().find(|kind| kind.disjoint() == predicate)
    }
}

/// The two ends of a property.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PropertyEnd {
    Domain,
    Range,
}

impl PropertyEnd {
    pub const BOTH: [Self; 2] = [Self::Domain, Self::Range];

    pub fn predicate(self) -> Id {
        [DOMAIN, RANGE][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["domain", "range"][self as usize]
    }
}

pub struct Hierarchy {
    terms: Vec<Id>,
    nodes: Vec<Node>,
    pub parents: Adjacency<Node>,
    pub children: Adjacency<Node>,
    /// The stated disjoint pairs, both ways round.
    pub partners: Adjacency<Node>,
    /// Each pair once, at the end that has fewer, so that a term with many partners costs a walk nothing.
    pub watched: Adjacency<Node>,
    pub groups: Vec<Vec<Node>>,
    pub memberships: Adjacency<u32>,
}

const ABSENT: Node = Node::MAX;

impl Hierarchy {
    fn new(kind: TermKind, triples: &[Triple], stated: &Stated) -> Self {
        let groups = || stated.groups.iter().filter(|group| group.kind == kind);
        let mut terms = stated.used[kind as usize].clone();
        terms.extend(groups().flat_map(|group| &group.members));
        if kind == TermKind::Property {
            terms.extend(RESERVED);
        }
        for &[subject, predicate, object] in triples {
            if [kind.below(), kind.typically(), kind.disjoint()].contains(&predicate) {
                terms.extend([subject, object]);
            } else if matches!(predicate, DOMAIN | RANGE) {
                terms.push(if kind == TermKind::Class { object } else { subject });
            }
        }
        let terms = sorted(terms);
        let mut nodes = vec![ABSENT; terms.last().map_or(0, |&last| last as usize + 1)];
        for (node, &term) in terms.iter().enumerate() {
            nodes[term as usize] = node as Node;
        }
        let node = |term: Id| nodes[term as usize];
        let edges =
            |predicate| triples.iter().filter(move |triple| triple[1] == predicate).map(|t| (node(t[0]), node(t[2])));

        let mut pairs: Vec<(Node, Node)> = edges(kind.disjoint()).collect();
        let has_members = |triple: &Triple| triple[2] == NOTHING && triple[0] != NOTHING && triple[1] != DISJOINT_WITH;
        // Where nothing is said to be in it, its emptiness would only add a disjointness for each class.
        if kind == TermKind::Class
            && terms.contains(&NOTHING)
            && (stated.used[0].contains(&NOTHING) || triples.iter().any(has_members))
        {
            pairs.push((node(NOTHING), node(NOTHING)));
        }
        let mut member_lists = Vec::new();
        for group in groups() {
            let mut members: Vec<Node> = group.members.iter().map(|&term| node(term)).collect();
            members.sort_unstable();
            pairs.extend(members.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| (pair[0], pair[0])));
            members.dedup();
            member_lists.push(members);
        }
        let partners = Adjacency::new(pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
        let by_degree = |node: Node| (partners[node].len(), node);
        let watched =
            Adjacency::new(partners.iter().map(|(a, &b)| (a, b)).filter(|&(a, b)| by_degree(a) <= by_degree(b)));
        let memberships =
            Adjacency::new((0..).zip(&member_lists).flat_map(|(group, list)| list.iter().map(move |&m| (m, group))));
        let parents = Adjacency::new(edges(kind.below()));
        Self {
            children: parents.reversed(),
            parents,
            partners,
            watched,
            groups: member_lists,
            memberships,
            terms,
            nodes,
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.terms.len() as Node
    }

    #[inline]
    pub fn node(&self, term: Id) -> Option<Node> {
        self.nodes.get(term as usize).copied().filter(|&node| node != ABSENT)
    }

    #[inline]
    pub fn term(&self, node: Node) -> Id {
        self.terms[node as usize]
    }

    /// Whether it is one of the graph's own classes or properties, and not a reserved word.
    pub fn is_own(&self, node: Node) -> bool {
        !is_reserved(self.term(node))
    }

    pub fn has_disjointness(&self) -> bool {
        !self.partners.is_empty() || !self.groups.is_empty()
    }

    pub fn has_partner(&self, node: Node) -> bool {
        !self.partners[node].is_empty() || !self.memberships[node].is_empty()
    }

    /// The terms stated to be disjoint with this one, in a pair or a group.
    pub fn all_partners(&self, node: Node) -> impl Iterator<Item = Node> {
        let fellows = self.memberships[node].iter().flat_map(|&group| &self.groups[group as usize]);
        self.partners[node].iter().chain(fellows.filter(move |&&fellow| fellow != node)).copied()
    }
}

/// "`from` is typically `to`."
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Typicality {
    pub kind: TermKind,
    pub from: Node,
    pub to: Node,
}

pub struct Schema {
    hierarchies: [Hierarchy; 2],
    /// By [`PropertyEnd`]: each property's classes.
    ends: [Adjacency<Node>; 2],
    /// By [`PropertyEnd`]: each class's properties.
    users: [Adjacency<Node>; 2],
}

impl Schema {
    /// The schema from the triples found before the given pass, and its defaults in sorted order.
    pub fn new(stated: &Stated, before_pass: u32) -> (Self, Vec<Typicality>) {
        let known = stated.triples.iter().filter(|&(&triple, &pass)| pass < before_pass && !is_skipped_default(triple));
        let triples: Vec<Triple> = known.map(|(&triple, _)| triple).collect();
        let hierarchies = TermKind::BOTH.map(|kind| Hierarchy::new(kind, &triples, stated));
        let edges = |predicate, from: TermKind, to: TermKind| {
            let (from, to) = (&hierarchies[from as usize], &hierarchies[to as usize]);
            triples
                .iter()
                .filter(move |triple| triple[1] == predicate)
                .filter_map(|t| from.node(t[0]).zip(to.node(t[2])))
        };
        let ends =
            PropertyEnd::BOTH.map(|end| Adjacency::new(edges(end.predicate(), TermKind::Property, TermKind::Class)));
        let defaults = TermKind::BOTH
            .map(|kind| edges(kind.typically(), kind, kind).map(move |(from, to)| Typicality { kind, from, to }));
        let defaults = sorted(defaults.into_iter().flatten());
        (Self { hierarchies, users: [ends[0].reversed(), ends[1].reversed()], ends }, defaults)
    }

    pub fn ends(&self, end: PropertyEnd) -> &Adjacency<Node> {
        &self.ends[end as usize]
    }

    pub fn users(&self, end: PropertyEnd) -> &Adjacency<Node> {
        &self.users[end as usize]
    }

    /// Whether a term of this kind could be empty at all.
    pub fn can_conflict(&self, kind: TermKind) -> bool {
        self[kind].has_disjointness()
            || (self[TermKind::Class].has_disjointness() && self.ends.iter().any(|ends| !ends.is_empty()))
    }

    pub fn triple(&self, Typicality { kind, from, to }: Typicality) -> Triple {
        [self[kind].term(from), kind.typically(), self[kind].term(to)]
    }
}

impl Index<TermKind> for Schema {
    type Output = Hierarchy;

    #[inline]
    fn index(&self, kind: TermKind) -> &Hierarchy {
        &self.hierarchies[kind as usize]
    }
}
