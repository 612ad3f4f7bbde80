//! An undeclared property that no axiom uses, said of a class or a property, is an annotation and not an assertion.

use super::{Axiom, Concept, Concepts, Role, Statement};
use crate::graph::{Id, Set, TripleSet};
use crate::vocab::{OBJECT_PROPERTY, TYPE};

pub struct Remarks<'a> {
    roles: Set<Id>,
    classes: Vec<Id>,
    declarations: &'a TripleSet,
}

impl<'a> Remarks<'a> {
    pub fn among<'s>(
        statements: impl IntoIterator<Item = &'s Statement>,
        concepts: &Concepts,
        declarations: &'a TripleSet,
    ) -> Self {
        let mut roles: Set<Id> = concepts.iter().filter_map(Concept::role).map(Role::property).collect();
        for statement in statements {
            match &statement.axiom {
                Axiom::Domain(role, _)
                | Axiom::Range(role, _)
                | Axiom::Trait(role, _)
                | Axiom::NotValue(_, role, _) => roles.extend([role.property()]),
                Axiom::SubRole(chain, role) => roles.extend(chain.iter().chain([role]).map(|role| role.property())),
                Axiom::DisjointRoles(disjoint) => roles.extend(disjoint.iter().map(|role| role.property())),
                _ => {}
            }
        }
        Self { roles, classes: concepts.classes(), declarations }
    }

    pub fn has(&self, statement: &Statement) -> bool {
        let is_role = |term| self.roles.contains(&term) || self.declarations.contains([term, TYPE, OBJECT_PROPERTY]);
        let Axiom::Value(subject, role, _) = statement.axiom else { return false };
        statement.default.is_none()
            && !is_role(role.property())
            && (self.classes.binary_search(&subject).is_ok() || is_role(subject))
    }
}
