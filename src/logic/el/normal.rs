//! The axioms of OWL 2 EL as the few kinds that the rules know.

use super::data;
use crate::graph::{Dataset, FIRST_UNNAMED, Id, Set, sorted, term};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role, Statement};
use crate::vocab::*;

/// An individual that everything is linked to by the universal property, and that tells all what exists.
const WORLD: Id = FIRST_UNNAMED;

#[derive(Default)]
pub struct Normal {
    pub inclusions: Vec<(ConceptId, ConceptId)>,
    /// Classes that are disjoint, each once.
    pub groups: Vec<Vec<ConceptId>>,
    pub types: Vec<(Id, ConceptId)>,
    /// Subject, property and individual.
    pub edges: Vec<[Id; 3]>,
    /// The same with a literal.
    pub values: Vec<[Id; 3]>,

    pub parents: Vec<(Id, Id)>,
    /// Two roles and the one above their chain. Longer chains go through roles that are no terms.
    pub chains: Vec<[Id; 3]>,
    pub ranges: Vec<(Id, ConceptId)>,
    pub reflexive: Vec<Id>,
    /// Data properties only.
    pub functional: Vec<Id>,
    pub keys: Vec<(ConceptId, Vec<Id>)>,

    /// Each individual that a class names, with that class.
    pub nominals: Vec<(Id, ConceptId)>,
    /// For each value that a class names: its class, and one of its spellings.
    pub literals: Vec<(ConceptId, Id)>,
    /// Each role with its class of `owl:hasSelf`.
    pub loops: Vec<(Id, ConceptId)>,
    pub datatypes: Vec<(Id, ConceptId)>,
}

pub fn is_literal(term: Id, dataset: &Dataset) -> bool {
    term < dataset.terms.len() && term::is_literal(dataset.terms.text(term))
}

pub fn is_data_property(property: Id, dataset: &Dataset) -> bool {
    dataset.union().contains([property, TYPE, DATATYPE_PROPERTY])
}

impl Normal {
    pub fn new<'a>(
        statements: impl Iterator<Item = &'a Statement>,
        asked: &[ConceptId],
        concepts: &mut Concepts,
        dataset: &Dataset,
    ) -> Self {
        let mut normal = Self::default();
        statements.for_each(|statement| normal.add(&statement.axiom, concepts, dataset));
        let filled = normal.define_classes(asked, concepts, dataset);
        data::add_values(&mut normal, filled, concepts, dataset);
        normal
    }

    fn add(&mut self, axiom: &Axiom, concepts: &mut Concepts, dataset: &Dataset) {
        match *axiom {
            Axiom::Disjoint(ref classes) => {
                let mut classes = classes.clone();
                classes.sort_unstable();
                let repeated = classes.windows(2).filter(|pair| pair[0] == pair[1]);
                self.inclusions.extend(repeated.map(|pair| (pair[0], Concepts::BOTTOM)));
                self.groups.push(sorted(classes));
            }
            Axiom::Range(role, class) => self.ranges.push((role.property(), class)),
            Axiom::SubRole(ref chain, role) => self.add_chain(chain, role.property()),
            Axiom::Trait(role, kind) => {
                let role = role.property();
                self.chains.extend(matches!(kind, TRANSITIVE_PROPERTY | NOETHERIAN_ORDER).then_some([role; 3]));
                self.reflexive.extend(matches!(kind, REFLEXIVE_PROPERTY | NOETHERIAN_ORDER).then_some(role));
                self.functional
                    .extend((kind == FUNCTIONAL_PROPERTY && is_data_property(role, dataset)).then_some(role));
            }
            Axiom::Key(class, ref roles) => self.keys.push((class, roles.iter().map(|role| role.property()).collect())),
            Axiom::Type(individual, class) => self.types.push((individual, class)),
            Axiom::Value(from, role, to) if is_literal(to, dataset) => self.values.push([from, role.property(), to]),
            Axiom::Value(from, role, to) => self.edges.push([from, role.property(), to]),
            Axiom::NotValue(from, role, to) => {
                let has_it = concepts.add(Concept::HasValue(role, to));
                self.types.push((from, concepts.not(has_it)));
            }
            _ => self.inclusions.extend(axiom.inclusions(concepts)),
        }
        for role in axiom.roles().into_iter().filter(|&role| is_bottom(role)) {
            self.ranges.push((role.property(), Concepts::BOTTOM));
        }
    }

    fn add_chain(&mut self, chain: &[Role], result: Id) {
        let mut so_far = chain[0].property();
        self.parents.extend((chain.len() == 1).then_some((so_far, result)));
        for (position, next) in chain.iter().enumerate().skip(1) {
            let longer = if position + 1 == chain.len() { result } else { Id::MAX - self.chains.len() as Id };
            self.chains.push([std::mem::replace(&mut so_far, longer), next.property(), longer]);
        }
    }

    /// Says what the classes in use mean, beyond conjunctions and restrictions. Returns the roles with a filler that says something.
    fn define_classes(&mut self, asked: &[ConceptId], concepts: &mut Concepts, dataset: &Dataset) -> Set<Id> {
        let sides = self.inclusions.iter().flat_map(|&(from, to)| [from, to]).chain(self.groups.concat());
        let others =
            self.types.iter().chain(&self.ranges).map(|&(_, class)| class).chain(self.keys.iter().map(|key| key.0));
        let mut waiting: Vec<ConceptId> = sides.chain(others).chain(asked.iter().copied()).collect();
        let (mut is_met, mut filled) = (Vec::new(), Set::default());
        while let Some(class) = waiting.pop() {
            is_met.resize(concepts.len() as usize, false);
            if std::mem::replace(&mut is_met[class as usize], true) {
                continue;
            }
            let (concept, known) = (concepts[class].clone(), self.inclusions.len());
            waiting.extend(concept.parts());
            self.ranges
                .extend(concept.role().filter(|&role| is_bottom(role)).map(|role| (role.property(), Concepts::BOTTOM)));
            filled.extend(concept.role().filter(|_| concept.parts() != [Concepts::TOP]).map(Role::property));
            self.define(class, concept, concepts, dataset);
            waiting.extend(self.inclusions[known..].iter().flat_map(|&(from, to)| [from, to]));
        }
        filled
    }

    fn define(&mut self, class: ConceptId, concept: Concept, concepts: &mut Concepts, dataset: &Dataset) {
        match concept {
            Concept::Or(parts) => self.inclusions.extend(parts.into_iter().map(|part| (part, class))),
            Concept::Not(part) => self.groups.push(vec![part, class]),
            Concept::OneOf(members) => match members[..] {
                [] => self.inclusions.push((class, Concepts::BOTTOM)),
                [literal] if is_literal(literal, dataset) => self.literals.push((class, literal)),
                [individual] => self.nominals.push((individual, class)),
                _ => self.inclusions.extend(members.into_iter().map(|member| (concepts.nominal(member), class))),
            },
            Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => {
                let value = concepts.nominal(value);
                let restriction = concepts.add(Concept::Some(role, value));
                self.inclusions.extend([(class, restriction), (restriction, class)]);
            }
            Concept::HasSelf(role) => {
                self.inclusions.extend(is_top(role).then_some((Concepts::TOP, class)));
                self.loops.push((role.property(), class));
            }
            Concept::DataRange(datatype) => self.datatypes.push((datatype, class)),
            Concept::Some(role, filler) if is_top(role) && !speaks_of_the_world(filler, concepts) => {
                let world = concepts.nominal(WORLD);
                let knowing = concepts.add(Concept::And(vec![world, class]));
                let [to_world, telling, hearing] =
                    [world, knowing, class].map(|it| concepts.add(Concept::Some(role, it)));
                self.inclusions.extend([(Concepts::TOP, to_world), (filler, telling), (hearing, class)]);
            }
            _ => {}
        }
    }
}

/// Whether a filler of the universal property is one that only its definition makes, or that needs none.
fn speaks_of_the_world(filler: ConceptId, concepts: &Concepts) -> bool {
    let is_world = |&class: &ConceptId| concepts.only_member(class) == Some(WORLD);
    match &concepts[filler] {
        Concept::And(parts) => parts.iter().any(is_world),
        &Concept::Some(role, _) => is_top(role),
        _ => is_world(&filler),
    }
}

fn is_top(role: Role) -> bool {
    role.property() == TOP_OBJECT_PROPERTY
}

fn is_bottom(role: Role) -> bool {
    matches!(role.property(), BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY)
}
