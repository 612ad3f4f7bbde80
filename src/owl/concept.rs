//! Class expressions. Equal expressions have one id, however their blank nodes and lists were written.

use crate::graph::{Id, Map, sorted};
use crate::vocab::*;
use std::ops::{BitOr, Index};

pub type ConceptId = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Named(Id),
    Inverse(Id),
    /// A property as it is in a context.
    Eval(Id, Id),
}

impl Role {
    pub fn property(self) -> Id {
        let (Self::Named(property) | Self::Inverse(property) | Self::Eval(property, _)) = self;
        property
    }

    pub fn constructs(self) -> Constructs {
        match self {
            _ if EXTREME_PROPERTIES.contains(&self.property()) => Constructs::of(&[self.property()]),
            Self::Named(_) => Constructs::NONE,
            Self::Inverse(_) => Constructs::of(&[INVERSE_OF]),
            Self::Eval(..) => Constructs::of(&[EVAL_OF]),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Concept {
    Top,
    Bottom,
    Named(Id),
    Not(ConceptId),
    And(Vec<ConceptId>),
    Or(Vec<ConceptId>),
    Some(Role, ConceptId),
    All(Role, ConceptId),
    HasValue(Role, Id),
    OneOf(Vec<Id>),
    AtMost(u32, Role, ConceptId),
    /// A class as it is in a context.
    Eval(ConceptId, Id),
    /// Something that no logic here takes, by the term that builds it.
    Other(Id),
}

/// A set of known terms: the constructs that an axiom uses, or that a logic takes.
#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub struct Constructs(u128);

const _: () = assert!(KNOWN.len() <= 128);

impl Constructs {
    pub const NONE: Self = Self(0);

    pub const fn of(terms: &[Id]) -> Self {
        match terms {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first | Self::of(rest).0),
        }
    }

    pub fn has(self, term: Id) -> bool {
        self.0 >> term & 1 == 1
    }

    /// One that is not among the allowed.
    pub fn beyond(self, allowed: Self) -> Option<Id> {
        let rest = self.0 & !allowed.0;
        (rest != 0).then(|| rest.trailing_zeros())
    }
}

impl BitOr for Constructs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An expression's parts have lower ids than it has.
#[derive(Clone)]
pub struct Concepts {
    list: Vec<(Concept, Constructs)>,
    ids: Map<Concept, ConceptId>,
}

impl Default for Concepts {
    fn default() -> Self {
        let mut concepts = Self { list: Vec::new(), ids: Map::default() };
        concepts.add(Concept::Top);
        concepts.add(Concept::Bottom);
        concepts
    }
}

impl Concepts {
    pub const TOP: ConceptId = 0;
    pub const BOTTOM: ConceptId = 1;

    pub fn add(&mut self, concept: Concept) -> ConceptId {
        let concept = match concept {
            Concept::Named(THING) => Concept::Top,
            Concept::Named(NOTHING) => Concept::Bottom,
            Concept::And(parts) => match sorted(parts) {
                parts if parts.len() < 2 => return parts.first().copied().unwrap_or(Self::TOP),
                parts => Concept::And(parts),
            },
            Concept::Or(parts) => match sorted(parts) {
                parts if parts.len() < 2 => return parts.first().copied().unwrap_or(Self::BOTTOM),
                parts => Concept::Or(parts),
            },
            other => other,
        };
        if let Some(&id) = self.ids.get(&concept) {
            return id;
        }
        let own =
            Constructs::of(concept.construct().as_slice()) | concept.role().map_or(Constructs::NONE, Role::constructs);
        let constructs = concept.parts().iter().fold(own, |all, &part| all | self.constructs(part));
        self.ids.insert(concept.clone(), self.len());
        self.list.push((concept, constructs));
        self.len() - 1
    }

    pub fn named(&mut self, class: Id) -> ConceptId {
        self.add(Concept::Named(class))
    }

    pub fn find_named(&self, class: Id) -> Option<ConceptId> {
        self.ids.get(&Concept::Named(class)).copied()
    }

    pub fn not(&mut self, concept: ConceptId) -> ConceptId {
        self.add(Concept::Not(concept))
    }

    /// What a default says of one individual: it is not the first, or it is the second.
    pub fn implication(&mut self, (from, to): (ConceptId, ConceptId)) -> ConceptId {
        let not_from = self.not(from);
        self.add(Concept::Or(vec![not_from, to]))
    }

    pub fn len(&self) -> ConceptId {
        self.list.len() as ConceptId
    }

    pub fn iter(&self) -> impl Iterator<Item = &Concept> {
        self.list.iter().map(|(concept, _)| concept)
    }

    pub fn constructs(&self, concept: ConceptId) -> Constructs {
        self.list[concept as usize].1
    }

    /// The term of a class that has one.
    pub fn term(&self, concept: ConceptId) -> Option<Id> {
        match self[concept] {
            Concept::Top => Some(THING),
            Concept::Bottom => Some(NOTHING),
            Concept::Named(class) => Some(class),
            _ => None,
        }
    }

    /// The named classes, in order, without `owl:Thing` and `owl:Nothing`.
    pub fn classes(&self) -> Vec<Id> {
        sorted(self.iter().filter_map(|concept| if let Concept::Named(class) = concept { Some(*class) } else { None }))
    }
}

impl Concept {
    /// The term that builds it.
    pub fn construct(&self) -> Option<Id> {
        Some(match *self {
            Self::Top | Self::Bottom | Self::Named(_) => return None,
            Self::Not(_) => COMPLEMENT_OF,
            Self::And(_) => INTERSECTION_OF,
            Self::Or(_) => UNION_OF,
            Self::Some(..) => SOME_VALUES_FROM,
            Self::All(..) => ALL_VALUES_FROM,
            Self::HasValue(..) => HAS_VALUE,
            Self::OneOf(_) => ONE_OF,
            Self::AtMost(..) => MAX_CARDINALITY,
            Self::Eval(..) => EVAL_OF,
            Self::Other(construct) => construct,
        })
    }

    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::Some(role, _) | Self::All(role, _) | Self::HasValue(role, _) | Self::AtMost(_, role, _) => Some(role),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[ConceptId] {
        match self {
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(part)
            | Self::Some(_, part)
            | Self::All(_, part)
            | Self::AtMost(_, _, part)
            | Self::Eval(part, _) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}

impl Index<ConceptId> for Concepts {
    type Output = Concept;

    fn index(&self, concept: ConceptId) -> &Concept {
        &self.list[concept as usize].0
    }
}
