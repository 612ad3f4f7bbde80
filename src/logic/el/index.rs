//! The axioms, filed by the class that sets each off.

use crate::graph::{Adjacency, Dictionary, Id, Map, Marks, sorted, term};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Statement};
use crate::vocab::*;

/// For each concept, the other part and the whole of each expression that it is a part of.
type PartOf<Other> = Adjacency<(Other, ConceptId)>;

/// A role's number. Those past the named ones are the beginnings of long chains.
pub type RoleId = u32;

/// What being in a class consists of.
#[derive(Clone)]
pub enum Shape {
    Plain,
    And(Vec<ConceptId>),
    /// The filler includes the role's ranges.
    Some(RoleId, ConceptId),
}

/// Ids past the classes stand for individuals, and past those for groups of disjoint classes.
pub struct Index {
    pub shapes: Vec<Shape>,
    pub told: Adjacency<ConceptId>,
    /// By conjunct: the other conjunct, and the conjunction that some axiom asks about.
    pub conjunctions: Adjacency<(ConceptId, ConceptId)>,
    /// By filler: the role, and the restriction that some axiom asks about.
    pub restrictions: Adjacency<(RoleId, ConceptId)>,
    pub disjoint_groups: Adjacency<ConceptId>,
    pub roles: Map<Id, RoleId>,
    /// By role: those at or above it, as bits.
    above: Vec<Vec<u64>>,
    /// By role, with those of the roles above it.
    pub ranges: Adjacency<ConceptId>,
    pub reflexive: Vec<RoleId>,
    /// By a role that can come first in a chain: the chain's second role, and its result.
    pub chains: Adjacency<(RoleId, RoleId)>,
    /// By role: whether it can come second in a chain, and in one that is not mere transitivity.
    pub comes_second: Vec<[bool; 2]>,
    pub individuals: Vec<Id>,
    /// By individual's id: its role assertions.
    pub edges: Adjacency<(RoleId, ConceptId)>,
    classes: ConceptId,
}

impl Index {
    /// `asked` are classes that may be roots, or be asked about, besides those of the axioms.
    pub fn new<'a>(
        statements: impl Iterator<Item = &'a Statement>,
        asked: &[ConceptId],
        concepts: &mut Concepts,
        terms: &Dictionary,
    ) -> Self {
        let mut roles: Map<Id, RoleId> = Map::default();
        let (mut inclusions, mut groups, mut types, mut edges) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut parents, mut chains, mut ranges, mut reflexive) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut number = |property: Id| {
            let next = roles.len() as RoleId;
            *roles.entry(property).or_insert(next)
        };
        let mut unnamed = (0..).map(|count| Id::MAX - count);
        for statement in statements {
            match statement.axiom {
                Axiom::Disjoint(ref classes) => {
                    let mut classes = classes.clone();
                    classes.sort_unstable();
                    inclusions.extend(
                        classes.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| (pair[0], Concepts::BOTTOM)),
                    );
                    groups.push(sorted(classes));
                }
                Axiom::Range(role, class) => ranges.push((number(role.property()), class)),
                Axiom::SubRole(ref chain, role) => {
                    let (mut so_far, result) = (number(chain[0].property()), number(role.property()));
                    parents.extend((chain.len() == 1).then_some((so_far, result)));
                    for (position, next) in chain.iter().enumerate().skip(1) {
                        let longer = if position + 1 == chain.len() {
                            result
                        } else {
                            number(unnamed.next().unwrap_or_default())
                        };
                        chains.push([std::mem::replace(&mut so_far, longer), number(next.property()), longer]);
                    }
                }
                Axiom::Trait(role, kind) => {
                    let role = number(role.property());
                    chains.extend(matches!(kind, TRANSITIVE_PROPERTY | NOETHERIAN_ORDER).then_some([role; 3]));
                    reflexive.extend(matches!(kind, REFLEXIVE_PROPERTY | NOETHERIAN_ORDER).then_some(role));
                }
                Axiom::Type(individual, class) => types.push((individual, class)),
                Axiom::Value(from, role, to) if term::is_literal(terms.text(to)) => {
                    types.push((from, concepts.add(Concept::Some(role, Concepts::TOP))))
                }
                Axiom::Value(from, role, to) => edges.push((from, number(role.property()), to)),
                ref axiom => inclusions.extend(axiom.inclusions(concepts)),
            }
        }
        concepts.iter().filter_map(Concept::role).for_each(|role| _ = number(role.property()));

        let (parents, stated_ranges) = (Adjacency::new(parents), Adjacency::new(ranges));
        let mut marks = Marks::new(roles.len());
        let supers: Vec<Vec<RoleId>> =
            (0..roles.len() as RoleId).map(|role| marks.reach(&parents, [role]).to_vec()).collect();
        let ranges = Adjacency::new((0..).zip(&supers).flat_map(|(role, supers)| {
            supers.iter().flat_map(|&above| &stated_ranges[above]).map(move |&class| (role, class))
        }));
        let subs = Adjacency::new(
            (0..).zip(&supers).flat_map(|(role, supers)| supers.iter().map(move |&above| (above, role))),
        );
        let mut comes_second = vec![[false; 2]; roles.len()];
        for (&[first, second, result], &role) in
            chains.iter().flat_map(|chain| subs[chain[1]].iter().map(move |role| (chain, role)))
        {
            comes_second[role as usize] = [true, comes_second[role as usize][1] || first != second || second != result];
        }
        inclusions.extend(reflexive.iter().flat_map(|&role| &ranges[role]).map(|&class| (Concepts::TOP, class)));

        let asked_about = inclusions.iter().map(|&(from, _)| from).chain(groups.concat()).chain(asked.iter().copied());
        let (conjunctions, restrictions) = premises(asked_about.collect(), concepts, &roles);
        let mut shapes = Vec::new();
        while shapes.len() < concepts.len() as usize {
            shapes.push(match concepts[shapes.len() as ConceptId].clone() {
                Concept::And(parts) => Shape::And(parts),
                Concept::Some(role, filler) => {
                    let role = roles[&role.property()];
                    Shape::Some(role, concepts.add(Concept::And([&ranges[role], &[filler]].concat())))
                }
                _ => Shape::Plain,
            });
        }
        let classes = concepts.len();
        let individuals = sorted(
            types.iter().map(|&(individual, _)| individual).chain(edges.iter().flat_map(|&(from, _, to)| [from, to])),
        );
        let id = |individual: Id| classes + individuals.partition_point(|&other| other < individual) as ConceptId;
        let group_ids = classes + individuals.len() as ConceptId..;
        Self {
            shapes,
            told: Adjacency::new(
                inclusions.into_iter().chain(types.into_iter().map(|(individual, class)| (id(individual), class))),
            ),
            conjunctions,
            restrictions,
            disjoint_groups: Adjacency::new(
                group_ids
                    .zip(groups)
                    .flat_map(|(group, members)| members.into_iter().map(move |member| (member, group))),
            ),
            above: supers.iter().map(|supers| bits(supers)).collect(),
            chains: Adjacency::new(
                chains
                    .iter()
                    .flat_map(|&[first, second, result]| subs[first].iter().map(move |&role| (role, (second, result)))),
            ),
            edges: Adjacency::new(edges.into_iter().map(|(from, role, to)| (id(from), (role, id(to))))),
            roles,
            ranges,
            reflexive,
            comes_second,
            individuals,
            classes,
        }
    }

    #[inline]
    pub fn is_below(&self, role: RoleId, other: RoleId) -> bool {
        self.above[role as usize].get(other as usize / 64).is_some_and(|word| word >> (other % 64) & 1 == 1)
    }

    pub fn individual(&self, term: Id) -> Option<ConceptId> {
        Some(self.classes + self.individuals.binary_search(&term).ok()? as ConceptId)
    }

    /// The term of an individual's id.
    pub fn term(&self, root: ConceptId) -> Option<Id> {
        self.individuals.get(root.checked_sub(self.classes)? as usize).copied()
    }

    pub fn is_individual(&self, root: ConceptId) -> bool {
        root >= self.classes
    }

    /// The number of classes and individuals.
    pub fn roots(&self) -> usize {
        self.classes as usize + self.individuals.len()
    }

    pub fn shape(&self, class: ConceptId) -> &Shape {
        self.shapes.get(class as usize).unwrap_or(&Shape::Plain)
    }
}

fn bits(members: &[u32]) -> Vec<u64> {
    let mut words = vec![0; members.iter().max().map_or(0, |&last| last as usize / 64 + 1)];
    members.iter().for_each(|&member| words[member as usize / 64] |= 1 << (member % 64));
    words
}

/// The conjunctions and restrictions that must be recognised, by their parts. A long conjunction is built up in pairs.
fn premises(
    mut waiting: Vec<ConceptId>,
    concepts: &mut Concepts,
    roles: &Map<Id, RoleId>,
) -> (PartOf<ConceptId>, PartOf<RoleId>) {
    let (mut conjunctions, mut restrictions) = (Vec::new(), Vec::new());
    let mut met = Marks::new(concepts.len() as usize);
    while let Some(class) = waiting.pop() {
        if !met.insert(class) {
            continue;
        }
        let concept = concepts[class].clone();
        waiting.extend(concept.parts());
        match concept {
            Concept::Some(role, filler) => restrictions.push((filler, (roles[&role.property()], class))),
            Concept::And(parts) => {
                let mut so_far = parts[0];
                for (position, &next) in parts.iter().enumerate().skip(1) {
                    let longer = if position + 1 == parts.len() {
                        class
                    } else {
                        concepts.add(Concept::And(vec![so_far, next]))
                    };
                    conjunctions.extend([(so_far, (next, longer)), (next, (so_far, longer))]);
                    so_far = longer;
                }
            }
            _ => {}
        }
    }
    (Adjacency::new(conjunctions), Adjacency::new(restrictions))
}
