//! Axioms, and where each was stated.

use super::{Concept, ConceptId, Concepts, Role};
use crate::answers::{Proof, Step, phrase};
use crate::graph::{Id, Triple, pairs};
use crate::vocab::*;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Axiom {
    SubClass(ConceptId, ConceptId),
    Equivalent(ConceptId, ConceptId),
    Disjoint(Vec<ConceptId>),
    Domain(Role, ConceptId),
    Range(Role, ConceptId),
    /// A chain of one role or more, below a role.
    SubRole(Vec<Role>, Role),
    DisjointRoles(Vec<Role>),
    /// A role's characteristic, such as `owl:TransitiveProperty`.
    Trait(Role, Id),
    Type(Id, ConceptId),
    /// The object may be a literal.
    Value(Id, Role, Id),
    NotValue(Id, Role, Id),
    Key(ConceptId, Vec<Role>),
    /// No two of these are the same.
    Different(Vec<Id>),
    /// Something that no logic here takes, by the term that states it.
    Other(Id),
}

impl Axiom {
    /// The roles that it names outside its class expressions.
    pub fn roles(&self) -> Vec<Role> {
        match *self {
            Self::Domain(role, _)
            | Self::Range(role, _)
            | Self::Trait(role, _)
            | Self::Value(_, role, _)
            | Self::NotValue(_, role, _) => vec![role],
            Self::SubRole(ref chain, role) => [&chain[..], &[role]].concat(),
            Self::DisjointRoles(ref roles) | Self::Key(_, ref roles) => roles.clone(),
            _ => Vec::new(),
        }
    }

    /// Its outermost class expressions.
    pub fn classes(&self) -> Vec<ConceptId> {
        match *self {
            Self::SubClass(a, b) | Self::Equivalent(a, b) => vec![a, b],
            Self::Disjoint(ref classes) => classes.clone(),
            Self::Domain(_, class) | Self::Range(_, class) | Self::Type(_, class) | Self::Key(class, _) => vec![class],
            _ => Vec::new(),
        }
    }

    /// The inclusions of a default, each of which can have exceptions of its own.
    pub fn separate_inclusions(&self, concepts: &mut Concepts) -> Vec<(ConceptId, ConceptId)> {
        let Self::Disjoint(classes) = self else { return self.inclusions(concepts) };
        pairs(classes).map(|(a, b)| (a, concepts.not(b))).collect()
    }

    /// An axiom about classes as inclusions; none for any other.
    pub fn inclusions(&self, concepts: &mut Concepts) -> Vec<(ConceptId, ConceptId)> {
        match *self {
            Self::SubClass(from, to) => vec![(from, to)],
            Self::Equivalent(a, b) => vec![(a, b), (b, a)],
            Self::Disjoint(ref classes) => {
                let mut inclusions = Vec::new();
                keep_apart(classes, concepts, &mut inclusions);
                inclusions
            }
            Self::Domain(role, class) => vec![(concepts.add(Concept::Some(role, Concepts::TOP)), class)],
            Self::Range(role, class) => vec![(Concepts::TOP, concepts.add(Concept::All(role, class)))],
            _ => Vec::new(),
        }
    }

    /// Inclusions that are all entailed just if the axiom is. They are for asking only. Those of a key, of a literal
    /// as a value, and of disjoint data properties do not follow even where the axiom does.
    pub fn tests(&self, concepts: &mut Concepts) -> Vec<(ConceptId, ConceptId)> {
        let (marker, stranger) = (concepts.marker(), concepts.stranger());
        let mut along = |chain: &[Role], end| {
            chain.iter().rev().fold(end, |filler, &role| concepts.add(Concept::Some(role, filler)))
        };
        let never_both = match *self {
            Self::SubRole(ref chain, role) => return vec![(along(chain, marker), along(&[role], marker))],
            Self::Trait(role, TRANSITIVE_PROPERTY) => return Self::SubRole(vec![role, role], role).tests(concepts),
            Self::Trait(role, SYMMETRIC_PROPERTY) => return Self::SubRole(vec![role.inverse()], role).tests(concepts),
            Self::Trait(role, REFLEXIVE_PROPERTY) => return vec![(marker, along(&[role], marker))],
            Self::Trait(role, FUNCTIONAL_PROPERTY) => {
                return vec![(along(&[role], marker), concepts.add(Concept::All(role, marker)))];
            }
            Self::Trait(role, INVERSE_FUNCTIONAL_PROPERTY) => {
                return Self::Trait(role.inverse(), FUNCTIONAL_PROPERTY).tests(concepts);
            }
            Self::Trait(role, IRREFLEXIVE_PROPERTY) => vec![(stranger, along(&[role], stranger))],
            Self::Trait(role, ASYMMETRIC_PROPERTY) => vec![(stranger, along(&[role, role], stranger))],
            Self::DisjointRoles(ref roles) => {
                pairs(roles).map(|(a, b)| (along(&[a], stranger), along(&[b], stranger))).collect()
            }
            Self::Type(individual, class) => return vec![(concepts.nominal(individual), class)],
            Self::Value(from, role, to) => {
                return vec![(concepts.nominal(from), concepts.add(Concept::HasValue(role, to)))];
            }
            Self::NotValue(from, role, to) => vec![(concepts.nominal(from), concepts.add(Concept::HasValue(role, to)))],
            Self::Key(class, _) => vec![(class, class)],
            _ => return self.inclusions(concepts),
        };
        never_both.into_iter().map(|(a, b)| (a, concepts.not(b))).collect()
    }

    pub fn is_about_classes(&self) -> bool {
        matches!(
            self,
            Self::SubClass(..) | Self::Equivalent(..) | Self::Disjoint(_) | Self::Domain(..) | Self::Range(..)
        )
    }

    pub fn is_assertion(&self) -> bool {
        matches!(self, Self::Type(..) | Self::Value(..) | Self::NotValue(..))
    }
}

/// Classes are all disjoint if the two halves of the list are, and so on within each half. That takes one inclusion for
/// each class rather than each pair. Returns their union.
fn keep_apart(
    classes: &[ConceptId],
    concepts: &mut Concepts,
    inclusions: &mut Vec<(ConceptId, ConceptId)>,
) -> ConceptId {
    if classes.len() < 2 {
        return classes.first().copied().unwrap_or(Concepts::BOTTOM);
    }
    let (front, back) = classes.split_at(classes.len() / 2);
    let [front, back] = [front, back].map(|half| keep_apart(half, concepts, inclusions));
    inclusions.push((front, concepts.not(back)));
    concepts.add(Concept::Or(vec![front, back]))
}

/// What makes an axiom a default.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub struct Defeasible {
    pub rank: Option<u32>,
    pub weight: Option<u32>,
    pub over: Vec<Id>,
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub axiom: Axiom,
    /// The triple that says it, or that an annotation points to.
    pub triple: Triple,
    /// An asserted triple that tells its file.
    pub evidence: Triple,
    pub default: Option<Box<Defeasible>>,
    /// The axiom of the input, if this is only the part of it that the logic can use.
    pub written: Option<Box<Axiom>>,
}

impl Statement {
    pub fn strict(axiom: Axiom, triple: Triple, evidence: Triple) -> Self {
        Self { axiom, triple, evidence, default: None, written: None }
    }

    /// A statement that stands for this one.
    pub fn standing_for(&self, axiom: Axiom) -> Self {
        Self { axiom, written: Some(self.as_written().clone().into()), ..self.clone() }
    }

    pub fn as_written(&self) -> &Axiom {
        self.written.as_deref().unwrap_or(&self.axiom)
    }

    /// As a premise of a proof.
    pub fn step(&self, concepts: &Concepts) -> Proof {
        let claim = concepts.claim(self.as_written(), self.default.is_some());
        Step::stated(claim, "asserted", phrase!("asserted"), self.evidence).leaf()
    }
}
