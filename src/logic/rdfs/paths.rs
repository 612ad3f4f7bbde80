//! Walks along the closed schema triples, for `--paths all`, without closing anything.
//!
//! A closed disjointness leads from a term up to one end of a stated pair, across, and down from the other end. So
//! each term has a vertex for standing at it and one for coming down to it. A class has both again for each end of
//! a property, because two properties are disjoint when their domains or ranges are.

use super::schema::{Node, PropertyEnd, TermKind};
use super::theory::Theory;
use crate::graph::{Adjacency, Marks};

pub struct SchemaWalks {
    backwards: Adjacency<u32>,
    /// By kind. A term that is both a class and a property has one vertex.
    standing: [Vec<u32>; 2],
    classes: u32,
    properties: u32,
    vertices: u32,
    /// The vertex of each stated default's object.
    default_ends: Vec<u32>,
}

impl SchemaWalks {
    pub fn new(theory: &Theory) -> Self {
        let schema = &theory.schema;
        let (classes, properties) = (&schema[TermKind::Class], &schema[TermKind::Property]);
        let as_property = |node| classes.node(properties.term(node)).unwrap_or(classes.len() as u32 + node);
        let mut walks = Self {
            backwards: Adjacency::new([]),
            standing: [classes.nodes().collect(), properties.nodes().map(as_property).collect()],
            classes: classes.len() as u32,
            properties: properties.len() as u32,
            vertices: 6 * classes.len() as u32 + 2 * properties.len() as u32,
            default_ends: Vec::new(),
        };
        walks.default_ends = theory.defaults.list.iter().map(|default| walks.at(default.kind, default.to)).collect();

        // What has finite rank has only ancestors of finite rank, so edges that lead up need no test.
        let mut edges = Vec::new();
        for kind in TermKind::BOTH {
            let hierarchy = &schema[kind];
            let is_finite = |node: &Node| !theory.is_empty(kind, *node);
            for node in hierarchy.nodes().filter(is_finite) {
                let (at, down) = (walks.at(kind, node), walks.coming_down(kind, node));
                let typical = theory.defaults.from(kind, node).iter().map(|(to, _)| to);
                edges.extend(hierarchy.parents[node].iter().chain(typical).map(|&to| (at, walks.at(kind, to))));
                edges.extend(hierarchy.partners[node].iter().map(|&to| (at, walks.coming_down(kind, to))));
                edges.extend(hierarchy.children[node].iter().map(|&to| (down, walks.coming_down(kind, to))));
                edges.push((down, at));
                for end in PropertyEnd::BOTH {
                    if kind == TermKind::Property {
                        let classes = schema.ends(end)[node].iter();
                        edges.extend(
                            classes.flat_map(|&to| {
                                [(at, walks.at(TermKind::Class, to)), (at, walks.crossing(end, to)[0])]
                            }),
                        );
                    } else if !schema.ends(end).is_empty() {
                        let [up, down] = walks.crossing(end, node);
                        edges.extend(hierarchy.parents[node].iter().map(|&to| (up, walks.crossing(end, to)[0])));
                        edges.extend(hierarchy.partners[node].iter().map(|&to| (up, walks.crossing(end, to)[1])));
                        edges.extend(hierarchy.children[node].iter().map(|&to| (down, walks.crossing(end, to)[1])));
                        edges.extend(
                            schema.users(end)[node].iter().map(|&to| (down, walks.coming_down(TermKind::Property, to))),
                        );
                    }
                }
            }
        }
        walks.add_groups(theory, &mut edges);
        walks.backwards = Adjacency::new(edges.into_iter().map(|(from, to)| (to, from)));
        walks
    }

    /// Leads from each member of an all-disjoint group to each other, along a chain of new vertices in each direction.
    fn add_groups(&mut self, theory: &Theory, edges: &mut Vec<(u32, u32)>) {
        let mut lists: Vec<Vec<(Option<u32>, u32)>> = Vec::new();
        for kind in TermKind::BOTH {
            for group in &theory.schema[kind].groups {
                let list = |vertices: &dyn Fn(Node) -> [u32; 2]| {
                    let ends =
                        |&node: &Node| ((!theory.is_empty(kind, node)).then_some(vertices(node)[0]), vertices(node)[1]);
                    group.iter().map(ends).collect()
                };
                lists.push(list(&|node| [self.at(kind, node), self.coming_down(kind, node)]));
                let ends = PropertyEnd::BOTH
                    .into_iter()
                    .filter(|&end| kind == TermKind::Class && !theory.schema.ends(end).is_empty());
                lists.extend(ends.map(|end| list(&|node| self.crossing(end, node))));
            }
        }
        for list in lists.into_iter().flat_map(|list| [list.iter().rev().copied().collect(), list]) {
            for pair in list.windows(2) {
                let link = self.vertices;
                edges.extend(
                    pair[0].0.map(|from| (from, link)).into_iter().chain([(link, pair[1].1), (link, link + 1)]),
                );
                self.vertices += 1;
            }
            // The last link leads here, and no further.
            self.vertices += 1;
        }
    }

    pub fn at(&self, kind: TermKind, node: Node) -> u32 {
        self.standing[kind as usize][node as usize]
    }

    pub fn coming_down(&self, kind: TermKind, node: Node) -> u32 {
        self.classes + self.properties + kind as u32 * self.classes + node
    }

    /// Going up from, and coming down to, a class as a domain or range.
    fn crossing(&self, end: PropertyEnd, class: Node) -> [u32; 2] {
        let up = 2 * (self.classes + self.properties) + 2 * end as u32 * self.classes + class;
        [up, up + self.classes]
    }

    /// For each stated default, whether a walk leads from its object to the vertex.
    pub fn defaults_leading_to(&self, vertex: u32) -> Vec<bool> {
        let mut leading = Marks::new(self.vertices as usize);
        leading.reach(&self.backwards, [vertex]);
        self.default_ends.iter().map(|&end| leading.contains(end)).collect()
    }
}
