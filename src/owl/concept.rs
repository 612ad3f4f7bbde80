//! Class expressions. Equal expressions have one id, however their blank nodes and lists were written.

use crate::answers::Construct;
use crate::graph::{Id, Map, sorted};
use crate::values::ValueSet;
use crate::vocab::*;
use std::ops::Index;
use std::sync::Arc;

pub type ConceptId = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Named(Id),
    Inverse(Id),
    /// A property as it is in a context.
    Eval(Id, Id),
}

impl Role {
    /// That of an `eval` is itself.
    pub fn inverse(self) -> Self {
        match self {
            Self::Named(property) => Self::Inverse(property),
            Self::Inverse(property) => Self::Named(property),
            Self::Eval(..) => self,
        }
    }

    pub fn property(self) -> Id {
        let (Self::Named(property) | Self::Inverse(property) | Self::Eval(property, _)) = self;
        property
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
    HasLiteral(Role, Id),
    HasSelf(Role),
    OneOf(Vec<Id>),
    /// A cardinality restriction, with the word that it was written with.
    Count {
        word: Id,
        number: u32,
        role: Role,
        filler: ConceptId,
    },
    /// A class as it is in a context.
    Eval(ConceptId, Id),
    /// A set of literals, by its node.
    DataRange(Id),
    /// A datatype with facets, each with its bound.
    Restricted(ConceptId, Vec<[Id; 2]>),
    /// The values that a data range stands for.
    Values {
        values: Arc<ValueSet>,
        written: ConceptId,
    },
    /// Something of which no logic here can use any part.
    Other(Construct),
}

/// An expression's parts have lower ids than it has.
#[derive(Clone)]
pub struct Concepts {
    list: Vec<Concept>,
    ids: Map<Concept, ConceptId>,
    /// By expression: how many levels it has. And the most that any has.
    depths: Vec<usize>,
    nesting: usize,
}

impl Default for Concepts {
    fn default() -> Self {
        let mut concepts = Self { list: Vec::new(), ids: Map::default(), depths: Vec::new(), nesting: 0 };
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
        *self.ids.entry(concept).or_insert_with_key(|concept| {
            let depth = 1 + concept.parts().iter().map(|&part| self.depths[part as usize]).max().unwrap_or(0);
            self.nesting = self.nesting.max(depth);
            self.depths.push(depth);
            self.list.push(concept.clone());
            self.list.len() as ConceptId - 1
        })
    }

    pub fn named(&mut self, class: Id) -> ConceptId {
        self.add(Concept::Named(class))
    }

    /// A class that the input does not mention, so that what holds with it holds with any class.
    pub fn marker(&mut self) -> ConceptId {
        self.named(Id::MAX)
    }

    /// The class of an individual that the input does not mention, so that what holds with it holds with any.
    pub fn stranger(&mut self) -> ConceptId {
        self.nominal(Id::MAX - 1)
    }

    /// The class of one individual or literal.
    pub fn nominal(&mut self, member: Id) -> ConceptId {
        self.add(Concept::OneOf(vec![member]))
    }

    /// The member of a class that lists just one.
    pub fn only_member(&self, class: ConceptId) -> Option<Id> {
        if let Concept::OneOf(members) = &self[class] {
            members.first().copied().filter(|_| members.len() == 1)
        } else {
            None
        }
    }

    pub fn not(&mut self, concept: ConceptId) -> ConceptId {
        self.add(Concept::Not(concept))
    }

    /// The individuals of a list of one-member classes.
    pub fn only_members(&self, classes: &[ConceptId]) -> Option<Vec<Id>> {
        classes.iter().map(|&class| self.only_member(class)).collect()
    }

    /// What a default says of one individual: it is not the first, or it is the second.
    pub fn implication(&mut self, (from, to): (ConceptId, ConceptId)) -> ConceptId {
        let not_from = self.not(from);
        self.add(Concept::Or(vec![not_from, to]))
    }

    pub fn nesting(&self) -> usize {
        self.nesting
    }

    pub fn len(&self) -> ConceptId {
        self.list.len() as ConceptId
    }

    pub fn iter(&self) -> impl Iterator<Item = &Concept> {
        self.list.iter()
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
    pub fn role(&self) -> Option<Role> {
        match *self {
            Self::Some(role, _)
            | Self::All(role, _)
            | Self::HasValue(role, _)
            | Self::HasLiteral(role, _)
            | Self::HasSelf(role)
            | Self::Count { role, .. } => Some(role),
            _ => None,
        }
    }

    /// The individuals or literals that it names itself.
    pub fn members(&self) -> &[Id] {
        match self {
            Self::OneOf(members) => members,
            Self::HasValue(_, value) | Self::HasLiteral(_, value) => std::slice::from_ref(value),
            _ => &[],
        }
    }

    pub fn parts(&self) -> &[ConceptId] {
        match self {
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Not(part)
            | Self::Some(_, part)
            | Self::All(_, part)
            | Self::Count { filler: part, .. }
            | Self::Restricted(part, _)
            | Self::Eval(part, _) => std::slice::from_ref(part),
            _ => &[],
        }
    }
}

impl Index<ConceptId> for Concepts {
    type Output = Concept;

    fn index(&self, concept: ConceptId) -> &Concept {
        &self.list[concept as usize]
    }
}

/// Whether a cardinality's word sets a least number, and whether it sets a greatest.
pub fn bounds(word: Id) -> (bool, bool) {
    (
        !matches!(word, MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY),
        !matches!(word, MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY),
    )
}
