//! Axioms, and where each was stated.

use super::{Concept, ConceptId, Concepts, Constructs, Role};
use crate::graph::{Id, Map, Triple};
use crate::logic::answers::{Proof, Step};
use crate::logic::{Ignored, Name, Phrase, phrase};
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
    /// Something that no logic here takes, by the term that states it.
    Other(Id),
}

impl Axiom {
    pub fn constructs(&self, concepts: &Concepts) -> Constructs {
        let (own, classes, roles): (Id, &[ConceptId], &[Role]) = match self {
            &Self::SubClass(a, b) | &Self::Equivalent(a, b) => (SUB_CLASS_OF, &[a, b], &[]),
            Self::Disjoint(classes) => (SUB_CLASS_OF, classes, &[]),
            &Self::Domain(role, class) | &Self::Range(role, class) => (SUB_CLASS_OF, &[class], &[role]),
            Self::SubRole(chain, role) => (
                if chain.len() == 1 { SUB_PROPERTY_OF } else { PROPERTY_CHAIN_AXIOM },
                &[],
                &[&chain[..], &[*role]].concat(),
            ),
            Self::DisjointRoles(roles) => (PROPERTY_DISJOINT_WITH, &[], roles),
            &Self::Trait(role, characteristic) => (characteristic, &[], &[role]),
            &Self::Type(_, class) => (TYPE, &[class], &[]),
            &Self::Value(_, role, _) => (TYPE, &[], &[role]),
            &Self::NotValue(_, role, _) => (NEGATIVE_PROPERTY_ASSERTION, &[], &[role]),
            &Self::Other(construct) => (construct, &[], &[]),
        };
        let parts =
            classes.iter().map(|&class| concepts.constructs(class)).chain(roles.iter().map(|role| role.constructs()));
        parts.fold(Constructs::of(&[own]), |all, part| all | part)
    }

    /// An axiom about classes as inclusions; none for any other.
    pub fn inclusions(&self, concepts: &mut Concepts) -> Vec<(ConceptId, ConceptId)> {
        match *self {
            Self::SubClass(from, to) => vec![(from, to)],
            Self::Equivalent(a, b) => vec![(a, b), (b, a)],
            Self::Disjoint(ref classes) => {
                let pairs = classes
                    .iter()
                    .enumerate()
                    .flat_map(|(position, &a)| classes[position + 1..].iter().map(move |&b| (a, b)));
                pairs.map(|(a, b)| (a, concepts.not(b))).collect()
            }
            Self::Domain(role, class) => vec![(concepts.add(Concept::Some(role, Concepts::TOP)), class)],
            Self::Range(role, class) => vec![(Concepts::TOP, concepts.add(Concept::All(role, class)))],
            _ => Vec::new(),
        }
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
}

impl Statement {
    /// As a premise of a proof.
    pub fn step(&self, concepts: &Concepts) -> Proof {
        let claim = concepts.claim(&self.axiom, self.default.is_some());
        Step::stated(claim, "asserted", phrase!("asserted"), self.evidence).leaf()
    }
}

#[derive(Default)]
pub struct Ontology {
    pub concepts: Concepts,
    pub statements: Vec<Statement>,
    /// Asserted triples that stand for a default which an annotation states.
    pub withheld: Vec<(Triple, Axiom)>,
}

impl Ontology {
    /// Takes out the statements that use a construct beyond `allowed`, or for which `objection` gives a reason.
    pub fn restrict(
        &mut self,
        allowed: Constructs,
        objection: impl Fn(&Statement, &Concepts) -> Option<Phrase>,
    ) -> Vec<Ignored> {
        let mut ignored: Map<Phrase, Vec<Triple>> = Map::default();
        self.statements.retain(|statement| {
            let beyond = statement
                .axiom
                .constructs(&self.concepts)
                .beyond(allowed)
                .map(|construct| phrase!("{}", Name(construct)));
            let reason = beyond.or_else(|| objection(statement, &self.concepts));
            reason.map(|reason| ignored.entry(reason).or_default().push(statement.triple)).is_none()
        });
        crate::graph::sorted(ignored).into_iter().map(|(construct, axioms)| Ignored { construct, axioms }).collect()
    }
}
