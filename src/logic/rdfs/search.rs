//! Walks up the hierarchies, along strict edges and chosen defaults, looking for two disjoint terms.
//!
//! A term is empty exactly when such a walk from it meets both ends of a stated disjointness. For a property, so
//! may the walk from all the domains, or all the ranges, of the properties that it reaches.

use super::schema::{Hierarchy, Node, PropertyEnd, Schema, TermKind, Typicality};
use crate::graph::{Adjacency, Marks};

/// A default's position in [`Defaults::list`].
pub type DefaultId = u32;

pub struct Defaults {
    pub list: Vec<Typicality>,
    outgoing: [Adjacency<(Node, DefaultId)>; 2],
}

impl Defaults {
    pub fn new(list: Vec<Typicality>) -> Self {
        let outgoing = TermKind::BOTH.map(|kind| {
            Adjacency::new((0..).zip(&list).filter(|(_, d)| d.kind == kind).map(|(id, d)| (d.from, (d.to, id))))
        });
        Self { list, outgoing }
    }

    pub fn from(&self, kind: TermKind, node: Node) -> &[(Node, DefaultId)] {
        &self.outgoing[kind as usize][node]
    }

    pub fn any(&self, kind: TermKind) -> bool {
        !self.outgoing[kind as usize].is_empty()
    }
}

/// Two terms that are stated to be disjoint, and both reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Conflict {
    /// Set if the walk began at properties and the two are classes.
    pub through: Option<PropertyEnd>,
    pub sides: [Node; 2],
}

impl Conflict {
    /// The kind of the two sides, for a walk that began at this kind.
    pub fn kind(self, start: TermKind) -> TermKind {
        if self.through.is_some() { TermKind::Class } else { start }
    }
}

/// One step of a path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edge {
    Strict(TermKind, Node, Node),
    Typical(DefaultId),
    PropertyEnd(PropertyEnd, Node, Node),
}

/// The way from one of a walk's starts to a term.
#[derive(Debug, Clone)]
pub struct Path {
    pub start: Node,
    pub edges: Vec<Edge>,
}

impl Path {
    pub fn defaults(&self) -> impl Iterator<Item = DefaultId> {
        self.edges.iter().filter_map(|edge| if let Edge::Typical(default) = edge { Some(*default) } else { None })
    }
}

const STRICT: DefaultId = DefaultId::MAX;
const START: (Node, DefaultId) = (Node::MAX, STRICT);

struct Walker {
    seen: Marks,
    came_from: Vec<(Node, DefaultId)>,
    /// The edge by which the walk first came back to its first start.
    returned: Option<(Node, DefaultId)>,
    /// The partners of what was seen, then the groups of what was seen; and for each, what was seen.
    forbidden: Marks,
    forbidden_by: Vec<Node>,
}

impl Walker {
    fn new(hierarchy: &Hierarchy) -> Self {
        let (nodes, with_groups) = (hierarchy.len(), hierarchy.len() + hierarchy.groups.len());
        Self {
            seen: Marks::new(nodes),
            came_from: vec![START; nodes],
            returned: None,
            forbidden: Marks::new(with_groups),
            forbidden_by: vec![0; with_groups],
        }
    }

    /// With `stop`, ends at the first two disjoint terms and returns them.
    #[inline]
    fn walk(
        &mut self,
        (hierarchy, defaults): (&Hierarchy, &Adjacency<(Node, DefaultId)>),
        starts: &[Node],
        usable: &impl Fn(DefaultId) -> bool,
        stop: bool,
    ) -> Option<[Node; 2]> {
        self.seen.clear();
        self.forbidden.clear();
        self.returned = None;
        for &start in starts {
            self.seen.insert(start);
            self.came_from[start as usize] = START;
        }
        let stop = stop && hierarchy.has_disjointness();
        let mut next = 0;
        while let Some(&node) = self.seen.members().get(next) {
            next += 1;
            if stop && let Some(other) = self.opponent(hierarchy, node) {
                return Some([other, node]);
            }
            let strict = hierarchy.parents[node].iter().map(|&parent| (parent, STRICT));
            for (target, edge) in strict.chain(defaults[node].iter().copied().filter(|&(_, default)| usable(default))) {
                if self.seen.insert(target) {
                    self.came_from[target as usize] = (node, edge);
                } else if target == starts[0] && self.returned.is_none() {
                    self.returned = Some((node, edge));
                }
            }
        }
        None
    }

    /// A term already seen that is disjoint with this one.
    #[inline]
    fn opponent(&mut self, hierarchy: &Hierarchy, node: Node) -> Option<Node> {
        if self.forbidden.contains(node) {
            return Some(self.forbidden_by[node as usize]);
        }
        for &partner in &hierarchy.watched[node] {
            if self.seen.contains(partner) {
                return Some(partner);
            }
            if self.forbidden.insert(partner) {
                self.forbidden_by[partner as usize] = node;
            }
        }
        for &group in &hierarchy.memberships[node] {
            let slot = hierarchy.len() as u32 + group;
            if !self.forbidden.insert(slot) {
                return Some(self.forbidden_by[slot as usize]);
            }
            self.forbidden_by[slot as usize] = node;
        }
        None
    }

    fn path_through(&self, kind: TermKind, mut node: Node, mut arrival: (Node, DefaultId)) -> Path {
        let mut edges = Vec::new();
        while arrival != START {
            let (from, default) = arrival;
            edges.push(if default == STRICT { Edge::Strict(kind, from, node) } else { Edge::Typical(default) });
            (node, arrival) = (from, self.came_from[from as usize]);
        }
        edges.reverse();
        Path { start: node, edges }
    }
}

/// The memory of the walks. After a walk it tells what was reached, and how.
pub struct Search {
    walkers: [Walker; 2],
    classes: Vec<Node>,
}

impl Search {
    pub fn new(schema: &Schema) -> Self {
        Self { walkers: TermKind::BOTH.map(|kind| Walker::new(&schema[kind])), classes: Vec::new() }
    }

    /// A reason why nothing can be below all the starts. If there is none, the walk is complete.
    pub fn conflict(
        &mut self,
        (schema, defaults): (&Schema, &Defaults),
        kind: TermKind,
        starts: &[Node],
        usable: impl Fn(DefaultId) -> bool,
    ) -> Option<Conflict> {
        let graph = |kind: TermKind| (&schema[kind], &defaults.outgoing[kind as usize]);
        if let Some(sides) = self.walkers[kind as usize].walk(graph(kind), starts, &usable, true) {
            return Some(Conflict { through: None, sides });
        }
        if kind == TermKind::Class || !schema[TermKind::Class].has_disjointness() {
            return None;
        }
        PropertyEnd::BOTH.into_iter().find_map(|end| {
            let [classes, properties] = &mut self.walkers;
            self.classes.clear();
            self.classes.extend(properties.seen.members().iter().flat_map(|&property| &schema.ends(end)[property]));
            let sides = classes.walk(graph(TermKind::Class), &self.classes, &usable, true)?;
            Some(Conflict { through: Some(end), sides })
        })
    }

    /// Walks to the end, conflict or not.
    pub fn reach(
        &mut self,
        (schema, defaults): (&Schema, &Defaults),
        kind: TermKind,
        starts: &[Node],
        usable: impl Fn(DefaultId) -> bool,
    ) -> &Marks {
        self.walkers[kind as usize].walk((&schema[kind], &defaults.outgoing[kind as usize]), starts, &usable, false);
        self.reached(kind)
    }

    /// What the last walk reached, its starts first.
    pub fn reached(&self, kind: TermKind) -> &Marks {
        &self.walkers[kind as usize].seen
    }

    /// What the last walk, from a single start, reached by one edge or more.
    pub fn beyond(&self, kind: TermKind) -> &[Node] {
        let walker = &self.walkers[kind as usize];
        &walker.seen.members()[usize::from(walker.returned.is_none())..]
    }

    /// A shortest path of the last walk. It is empty for a start.
    pub fn path(&self, kind: TermKind, node: Node) -> Path {
        let walker = &self.walkers[kind as usize];
        walker.path_through(kind, node, walker.came_from[node as usize])
    }

    /// A path of one edge or more in the last walk, from its single start.
    pub fn proper_path(&self, kind: TermKind, node: Node) -> Option<Path> {
        let walker = &self.walkers[kind as usize];
        match walker.seen.members().first() == Some(&node) {
            true => Some(walker.path_through(kind, node, walker.returned?)),
            false => walker.seen.contains(node).then(|| self.path(kind, node)),
        }
    }

    /// The paths to the two sides of the conflict just found.
    pub fn conflict_paths(&self, schema: &Schema, kind: TermKind, conflict: Conflict) -> [Path; 2] {
        conflict.sides.map(|side| {
            let Some(end) = conflict.through else { return self.path(kind, side) };
            let upper = self.path(TermKind::Class, side);
            let mut reached = self.reached(TermKind::Property).members().iter();
            let property = reached.find(|&&property| schema.ends(end)[property].contains(&upper.start));
            let &property = property.expect("the walk of classes began at the ends of these properties");
            let mut path = self.path(TermKind::Property, property);
            path.edges.push(Edge::PropertyEnd(end, property, upper.start));
            path.edges.extend(upper.edges);
            path
        })
    }
}

/// Every stated disjointness that has both ends in the set.
pub fn disjoint_pairs(hierarchy: &Hierarchy, among: &Marks) -> Vec<[Node; 2]> {
    let mut pairs = Vec::new();
    let mut members = Vec::new();
    for &node in among.members() {
        pairs.extend(
            hierarchy.watched[node].iter().filter(|&&partner| among.contains(partner)).map(|&partner| [node, partner]),
        );
        members.extend(hierarchy.memberships[node].iter().map(|&group| (group, node)));
    }
    members.sort_unstable();
    for group in members.chunk_by(|a, b| a.0 == b.0) {
        for (position, &(_, first)) in group.iter().enumerate() {
            pairs.extend(group[position + 1..].iter().map(|&(_, second)| [first, second]));
        }
    }
    pairs
}
