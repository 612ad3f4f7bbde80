//! The axioms, filed by the class that sets each off.

use super::normal::Normal;
use crate::graph::{Adjacency, Dataset, Id, Map, Marks, sorted};
use crate::owl::{Concept, ConceptId, Concepts, Statement};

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
    /// Being linked to oneself.
    Loop(RoleId),
    /// Being this value.
    Literal,
}

/// Ids past the classes stand for individuals, past those for groups of disjoint classes, and past those for the one value
/// that a class or an individual has for a functional property.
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
    /// Whether a class names an individual, or a key may make two the same.
    pub has_names: bool,
    /// The class of each value that is told from others, with a spelling of it.
    pub literals: Vec<(ConceptId, Id)>,
    /// Each role with its class of `owl:hasSelf`.
    pub loops: Vec<(RoleId, ConceptId)>,
    pub keys: Vec<(ConceptId, Vec<RoleId>)>,
    /// By role: the position of a functional property at or above it.
    functional: Vec<Option<u32>>,
    /// By the position of an individual, if there are keys.
    has_iri: Vec<bool>,
    classes: ConceptId,
    first_value: ConceptId,
}

impl Index {
    /// `asked` are classes that may be roots, or be asked about, besides those of the axioms.
    pub fn new<'a>(
        statements: impl Iterator<Item = &'a Statement>,
        asked: &[ConceptId],
        concepts: &mut Concepts,
        dataset: &Dataset,
    ) -> Self {
        let mut normal = Normal::new(statements, asked, concepts, dataset);
        let roles = number_roles(&normal, concepts);
        let parents = Adjacency::new(normal.parents.iter().map(|(below, above)| (roles[below], roles[above])));
        let mut marks = Marks::new(roles.len());
        let supers: Vec<Vec<RoleId>> =
            (0..roles.len() as RoleId).map(|role| marks.reach(&parents, [role]).to_vec()).collect();
        let with_supers =
            || (0..).zip(&supers).flat_map(|(role, supers)| supers.iter().map(move |&above| (role, above)));
        let stated_ranges = Adjacency::new(normal.ranges.iter().map(|(role, class)| (roles[role], *class)));
        let ranges = Adjacency::new(
            with_supers().flat_map(|(role, above)| stated_ranges[above].iter().map(move |&class| (role, class))),
        );
        let subs = Adjacency::new(with_supers().map(|(role, above)| (above, role)));
        let chains: Vec<[RoleId; 3]> = normal.chains.iter().map(|chain| chain.map(|role| roles[&role])).collect();
        let reflexive: Vec<RoleId> = normal.reflexive.iter().map(|role| roles[role]).collect();
        let loops: Vec<(RoleId, ConceptId)> = normal.loops.iter().map(|(role, class)| (roles[role], *class)).collect();
        for (role, class) in loops.iter().copied().chain(reflexive.iter().map(|&role| (role, Concepts::TOP))) {
            let above =
                loops.iter().filter(|(other, _)| supers[role as usize].contains(other)).map(|&(_, above)| above);
            normal.inclusions.extend(above.chain(ranges[role].iter().copied()).map(|above| (class, above)));
        }

        let lefts = normal.inclusions.iter().map(|&(from, _)| from).chain(normal.keys.iter().map(|&(class, _)| class));
        let asked_about = lefts.chain(normal.groups.concat()).chain(asked.iter().copied());
        let (conjunctions, restrictions) = premises(asked_about.collect(), concepts, &roles);
        let mut shapes = shapes(concepts, &roles, &ranges);
        loops.iter().for_each(|&(role, class)| shapes[class as usize] = Shape::Loop(role));
        normal.literals.iter().for_each(|&(class, _)| shapes[class as usize] = Shape::Literal);

        let classes = concepts.len();
        let typed = normal.types.iter().chain(&normal.nominals).map(|&(individual, _)| individual);
        let individuals = sorted(typed.chain(normal.edges.iter().flat_map(|&[from, _, to]| [from, to])));
        let id = |individual: Id| classes + individuals.partition_point(|&other| other < individual) as ConceptId;
        let types = normal.types.iter().chain(&normal.nominals).map(|&(individual, class)| (id(individual), class));
        let members = normal.nominals.iter().map(|&(individual, class)| (class, id(individual)));
        let first_group = classes + individuals.len() as ConceptId;
        let groups =
            (first_group..).zip(&normal.groups).flat_map(|(group, members)| members.iter().map(move |&it| (it, group)));
        let functional: Vec<RoleId> = sorted(normal.functional.iter().map(|role| roles[role]));
        let first_functional = |supers: &Vec<RoleId>| {
            let is_above = |role: &RoleId| supers.contains(role);
            // The topmost, so that the roles below it share its value.
            (0..)
                .zip(&functional)
                .filter(|(_, role)| is_above(role))
                .max_by_key(|(_, role)| subs[**role].len())
                .map(|(at, _)| at)
        };
        let has_iri =
            |term: Id| term < dataset.terms.len() && crate::graph::term::iri(dataset.terms.text(term)).is_some();
        Self {
            shapes,
            told: Adjacency::new(normal.inclusions.iter().copied().chain(types).chain(members)),
            conjunctions,
            restrictions,
            disjoint_groups: Adjacency::new(groups),
            above: supers.iter().map(|supers| bits(supers)).collect(),
            chains: Adjacency::new(
                chains
                    .iter()
                    .flat_map(|&[first, second, result]| subs[first].iter().map(move |&role| (role, (second, result)))),
            ),
            comes_second: comes_second(&chains, &subs, roles.len()),
            edges: Adjacency::new(normal.edges.iter().map(|&[from, role, to]| (id(from), (roles[&role], id(to))))),
            has_names: !normal.nominals.is_empty() || !normal.keys.is_empty(),
            literals: normal.literals,
            loops,
            keys: normal
                .keys
                .iter()
                .map(|(class, key)| (*class, key.iter().map(|role| roles[role]).collect()))
                .collect(),
            functional: supers.iter().map(first_functional).collect(),
            has_iri: individuals.iter().filter(|_| !normal.keys.is_empty()).map(|&it| has_iri(it)).collect(),
            first_value: first_group + normal.groups.len() as ConceptId,
            roles,
            ranges,
            reflexive,
            individuals,
            classes,
        }
    }

    /// The id for the one value that a root has by a role, if the role is functional and the ids do not run out.
    #[inline]
    pub fn only_value(&self, root: ConceptId, role: RoleId) -> Option<ConceptId> {
        let property = self.functional[role as usize].filter(|_| root < self.first_value)?;
        (property + 1).checked_mul(self.first_value)?.checked_add(root)
    }

    /// Whether every root can have an id for each functional property.
    pub fn has_room_for_values(&self) -> bool {
        self.functional.iter().flatten().all(|&property| (property + 2).checked_mul(self.first_value).is_some())
    }

    /// Whether it is an individual with an IRI.
    pub fn is_named(&self, root: ConceptId) -> bool {
        root.checked_sub(self.classes).is_some_and(|position| self.has_iri.get(position as usize) == Some(&true))
    }

    pub fn individual_roots(&self) -> std::ops::Range<ConceptId> {
        self.classes..self.roots() as ConceptId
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
        self.individual_roots().contains(&root)
    }

    /// The number of classes and individuals.
    pub fn roots(&self) -> usize {
        self.classes as usize + self.individuals.len()
    }

    pub fn shape(&self, class: ConceptId) -> &Shape {
        self.shapes.get(class as usize).unwrap_or(&Shape::Plain)
    }
}

fn number_roles(normal: &Normal, concepts: &Concepts) -> Map<Id, RoleId> {
    let in_hierarchy = normal.parents.iter().flat_map(|&(below, above)| [below, above]).chain(normal.chains.concat());
    let with_traits =
        normal.reflexive.iter().chain(&normal.functional).chain(normal.keys.iter().flat_map(|(_, key)| key));
    let others = normal.ranges.iter().map(|&(role, _)| role).chain(normal.edges.iter().map(|edge| edge[1]));
    let in_classes = concepts.iter().filter_map(Concept::role).map(|role| role.property());
    let mut roles = Map::default();
    for property in in_hierarchy.chain(with_traits.copied()).chain(others).chain(in_classes) {
        let next = roles.len() as RoleId;
        roles.entry(property).or_insert(next);
    }
    roles
}

fn comes_second(chains: &[[RoleId; 3]], subs: &Adjacency<RoleId>, roles: usize) -> Vec<[bool; 2]> {
    let mut comes_second = vec![[false; 2]; roles];
    for &[first, second, result] in chains {
        for &role in &subs[second] {
            comes_second[role as usize] = [true, comes_second[role as usize][1] || first != second || second != result];
        }
    }
    comes_second
}

fn shapes(concepts: &mut Concepts, roles: &Map<Id, RoleId>, ranges: &Adjacency<ConceptId>) -> Vec<Shape> {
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
    shapes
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
