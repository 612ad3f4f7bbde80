//! Tells the triples that only describe the ontology from those that the axioms reason about.
//!
//! An undeclared property that no axiom uses, said of a class, a property, an axiom or the ontology, makes a remark.
//! And an annotation property, or a class of the vocabulary, makes assertions after all if an axiom builds on it.

use super::reader::{is_annotation, is_builtin};
use super::{Axiom, Concept, Concepts, Role, Statement};
use crate::graph::{Dataset, Id, Map, Names, Set, Triple, TripleSet};
use crate::vocab::*;

pub struct Remarks<'a> {
    roles: Set<Id>,
    classes: Vec<Id>,
    /// The annotation properties, and the classes of the vocabulary, from whose triples something follows.
    built_on: Set<Id>,
    declarations: &'a TripleSet,
}

impl<'a> Remarks<'a> {
    pub fn among<'s>(
        statements: impl IntoIterator<Item = &'s Statement>,
        concepts: &Concepts,
        dataset: &'a Dataset,
    ) -> Self {
        let mut premises: Set<Id> = concepts.iter().filter_map(Concept::role).map(Role::property).collect();
        let mut roles = Set::default();
        for statement in statements {
            match &statement.axiom {
                Axiom::Value(..) => {}
                Axiom::SubRole(chain, role) => {
                    premises.extend(chain.iter().map(|role| role.property()));
                    roles.insert(role.property());
                }
                axiom => premises.extend(axiom.roles().into_iter().map(Role::property)),
            }
        }
        roles.extend(&premises);
        let (names, classes) = (Names::new(dataset), concepts.classes());
        let properties =
            premises.into_iter().filter(|&property| !is_logical(property) && is_annotation(property, names));
        let built_on = properties.chain(classes.iter().copied().filter(|&class| is_builtin(class, names))).collect();
        Self { roles, classes, built_on, declarations: dataset.union() }
    }

    pub fn has(&self, statement: &Statement) -> bool {
        let is_role = |term| self.roles.contains(&term) || self.declarations.contains([term, TYPE, OBJECT_PROPERTY]);
        let Axiom::Value(subject, role, _) = statement.axiom else { return false };
        statement.default.is_none()
            && !is_role(role.property())
            && (self.classes.binary_search(&subject).is_ok() || is_role(subject) || self.is_document(subject))
    }

    /// Whether a term names the ontology or one of its axioms.
    fn is_document(&self, term: Id) -> bool {
        let own = self.declarations.starting(&[term]).iter().take_while(|triple| is_known(triple[1]));
        own.into_iter().any(|triple| matches!(triple[1..], [ANNOTATED_SOURCE | REIFIES, _] | [TYPE, ONTOLOGY | AXIOM]))
    }

    /// The assertions of a graph that the reader took for annotations.
    pub fn assertions_in(
        &self,
        graph: &TripleSet,
        withheld: &Map<Triple, Triple>,
        concepts: &mut Concepts,
    ) -> Vec<Statement> {
        if self.built_on.is_empty() {
            return Vec::new();
        }
        let assertion = |&triple @ [subject, predicate, object]: &Triple| {
            let axiom = match predicate {
                TYPE if self.built_on.contains(&object) => Axiom::Type(subject, concepts.named(object)),
                _ if self.built_on.contains(&predicate) => Axiom::Value(subject, Role::Named(predicate), object),
                _ => return None,
            };
            (!withheld.contains_key(&triple)).then(|| Statement::strict(axiom, triple, triple))
        };
        graph.iter().filter_map(assertion).collect()
    }
}
