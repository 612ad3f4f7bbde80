//! The classes and properties of the input.

use super::schema::Schema;
use crate::graph::{Dataset, Id, Set, sorted, term};
use crate::owl::{Concept, Role};
use crate::vocab::*;

/// In order, and without those of the reserved vocabularies.
#[derive(Default)]
pub struct UsedTerms {
    pub classes: Vec<Id>,
    pub blank_classes: Vec<Id>,
    pub properties: Vec<Id>,
}

impl UsedTerms {
    pub fn new(schema: &Schema, dataset: &Dataset) -> Self {
        let mut classes: Set<Id> = schema.concepts.classes().into_iter().collect();
        let roles = schema
            .concepts
            .iter()
            .filter_map(Concept::role)
            .chain(schema.statements.iter().flat_map(|statement| statement.axiom.roles()));
        let declared = [OBJECT_PROPERTY, DATATYPE_PROPERTY].into_iter().flat_map(|kind| schema.declared(kind));
        let mut properties: Set<Id> = roles.map(Role::property).chain(declared).collect();
        for &[_, predicate, object] in dataset.union().iter() {
            if predicate == TYPE {
                classes.insert(object)
            } else {
                properties.insert(predicate)
            };
        }
        let text = |id: Id| dataset.terms.text(id);
        let is_own = |&id: &Id| {
            term::iri(text(id))
                .is_some_and(|iri| ![RDF, RDFS, OWL, XSD, TY].iter().any(|namespace| iri.starts_with(namespace)))
        };
        Self {
            blank_classes: sorted(classes.iter().copied().filter(|&class| term::is_blank(text(class)))),
            classes: sorted(classes.into_iter().filter(is_own).filter(|&class| !schema.declares(class, DATATYPE))),
            properties: sorted(properties.into_iter().filter(is_own)),
        }
    }
}
