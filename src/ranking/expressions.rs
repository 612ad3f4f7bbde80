//! Class expressions and data ranges as Turtle.

use crate::graph::Id;
use crate::owl::{Concept, ConceptId, Concepts, Role};
use crate::vocab::*;

pub struct Writer<'a> {
    pub concepts: &'a Concepts,
    pub short: &'a dyn Fn(Id) -> String,
}

impl Writer<'_> {
    fn node(&self, concept: ConceptId, is_data: bool) -> String {
        match (self.concepts.term(concept), &self.concepts[concept]) {
            (Some(name), _) | (_, &Concept::DataRange(name)) => (self.short)(name),
            (_, &Concept::Values { written, .. }) => self.node(written, true),
            _ => format!("[ {} ]", self.description(concept, is_data)),
        }
    }

    /// The predicates and objects of an expression's node.
    pub fn description(&self, concept: ConceptId, is_data: bool) -> String {
        let (short, concept) = (self.short, &self.concepts[concept]);
        let list = |members: Vec<String>| format!("( {} )", members.join(" "));
        let parts: Vec<String> = concept.parts().iter().map(|&part| self.node(part, is_data)).collect();
        let mut properties = match *concept {
            Concept::And(_) => vec![(INTERSECTION_OF, list(parts))],
            Concept::Or(_) => vec![(UNION_OF, list(parts))],
            Concept::OneOf(ref members) => vec![(ONE_OF, list(members.iter().map(|&member| short(member)).collect()))],
            Concept::Some(_, filler) => {
                vec![
                    self.concepts
                        .only_literal(filler)
                        .map_or((SOME_VALUES_FROM, parts.concat()), |it| (HAS_VALUE, short(it))),
                ]
            }
            Concept::All(..) => vec![(ALL_VALUES_FROM, parts.concat())],
            Concept::HasValue(_, value) => vec![(HAS_VALUE, short(value))],
            Concept::HasSelf(_) => vec![(HAS_SELF, "true".to_owned())],
            Concept::Count { word, number, filler, .. } => {
                let is_qualified =
                    matches!(word, QUALIFIED_CARDINALITY | MIN_QUALIFIED_CARDINALITY | MAX_QUALIFIED_CARDINALITY);
                let qualifier =
                    if matches!(self.concepts[filler], Concept::Values { .. }) { ON_DATA_RANGE } else { ON_CLASS };
                let number = format!("\"{number}\"^^<{XSD}nonNegativeInteger>");
                [(word, number)]
                    .into_iter()
                    .chain((is_qualified || filler != Concepts::TOP).then(|| (qualifier, parts.concat())))
                    .collect()
            }
            Concept::Restricted(_, ref facets) => {
                let facets = facets.iter().map(|&[facet, bound]| format!("[ {} {} ]", short(facet), short(bound)));
                vec![(ON_DATATYPE, parts.concat()), (WITH_RESTRICTIONS, list(facets.collect()))]
            }
            _ => vec![(if is_data { DATATYPE_COMPLEMENT_OF } else { COMPLEMENT_OF }, parts.concat())],
        };
        let kind = match concept.role() {
            Some(role) => {
                let name = short(role.property());
                let inverse = matches!(role, Role::Inverse(_)).then(|| format!("[ {} {name} ]", short(INVERSE_OF)));
                properties.insert(0, (ON_PROPERTY, inverse.unwrap_or(name)));
                RESTRICTION
            }
            None if is_data => DATATYPE,
            None => CLASS,
        };
        let properties: String =
            properties.into_iter().map(|(property, value)| format!(" ; {} {value}", short(property))).collect();
        format!("a {}{properties}", short(kind))
    }
}
