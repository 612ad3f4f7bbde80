//! The triples of class expressions, data ranges and inverse properties.

use super::mapping::{Entity, Mapping, Read, owl, rdfs};
use super::tree::{Content, Mapped, Node, Parts};
use oxrdf::vocab::xsd;
use oxrdf::{Literal, Term};

/// What differs between the constructs for objects and their twins for data.
#[derive(Clone, Copy)]
struct Family {
    property: Read,
    filler: Read,
    value: Read,
    qualifier: &'static str,
}

const OBJECT: Family = Family {
    property: Mapping::object_property,
    filler: Mapping::class,
    value: Mapping::individual,
    qualifier: "onClass",
};
const DATA: Family = Family {
    property: Mapping::data_property,
    filler: Mapping::data_range,
    value: Mapping::literal,
    qualifier: "onDataRange",
};

impl Mapping {
    pub fn object_property(&mut self, node: &Node) -> Mapped<Term> {
        let Some(mut parts) = node.element_named("ObjectInverseOf") else {
            return self.entity(Entity::ObjectProperty, node);
        };
        let (inverse, property) = (self.blank_node(), self.entity(Entity::ObjectProperty, parts.next()?)?);
        self.add(&inverse, owl("inverseOf"), property);
        parts.finish().map(|()| inverse)
    }

    pub fn data_property(&mut self, node: &Node) -> Mapped<Term> {
        self.entity(Entity::DataProperty, node)
    }

    pub fn class(&mut self, node: &Node) -> Mapped<Term> {
        let Some(mut parts) = node.element().filter(|parts| parts.keyword != "Class") else {
            return self.entity(Entity::Class, node);
        };
        let class = if let Some(construct) = parts.keyword.strip_prefix("Object") {
            match self.boolean(construct, "complementOf", OBJECT, &mut parts)? {
                Some(definition) => Some(self.describe(owl("Class"), [definition])),
                None => self.restriction(construct, OBJECT, &mut parts)?,
            }
        } else {
            let construct = parts.keyword.strip_prefix("Data").filter(|&construct| construct != "HasSelf");
            self.restriction(construct.unwrap_or_default(), DATA, &mut parts)?
        };
        let class = class.ok_or_else(|| node.is_not("a class"))?;
        parts.finish().map(|()| class)
    }

    pub fn data_range(&mut self, node: &Node) -> Mapped<Term> {
        let Some(mut parts) = node.element().filter(|parts| parts.keyword != "Datatype") else {
            return self.entity(Entity::Datatype, node);
        };
        let range = if parts.keyword == "DatatypeRestriction" {
            let datatype = self.entity(Entity::Datatype, parts.next()?)?;
            let facets = self.facets(&mut parts)?;
            self.describe(rdfs("Datatype"), [(owl("onDatatype"), datatype), (owl("withRestrictions"), facets)])
        } else {
            let construct = parts.keyword.strip_prefix("Data").unwrap_or_default();
            let definition = self.boolean(construct, "datatypeComplementOf", DATA, &mut parts)?;
            self.describe(rdfs("Datatype"), [definition.ok_or_else(|| node.is_not("a data range"))?])
        };
        parts.finish().map(|()| range)
    }

    /// The predicate and object that define a Boolean combination or an enumeration. `None` for any other construct.
    fn boolean(
        &mut self,
        construct: &str,
        complement: &str,
        family: Family,
        parts: &mut Parts<'_>,
    ) -> Mapped<Option<(Term, Term)>> {
        Ok(Some(match construct {
            "IntersectionOf" => (owl("intersectionOf"), self.list_of(parts.several()?, family.filler)?),
            "UnionOf" => (owl("unionOf"), self.list_of(parts.several()?, family.filler)?),
            "OneOf" => (owl("oneOf"), self.list_of(parts.several()?, family.value)?),
            "ComplementOf" => (owl(complement), (family.filler)(self, parts.next()?)?),
            _ => return Ok(None),
        }))
    }

    /// `None` if the construct is no restriction.
    fn restriction(&mut self, construct: &str, family: Family, parts: &mut Parts<'_>) -> Mapped<Option<Term>> {
        let (predicate, object) = match construct {
            "SomeValuesFrom" => ("someValuesFrom", (family.filler)(self, parts.last()?)?),
            "AllValuesFrom" => ("allValuesFrom", (family.filler)(self, parts.last()?)?),
            "HasValue" => ("hasValue", (family.value)(self, parts.last()?)?),
            "HasSelf" => ("hasSelf", Literal::from(true).into()),
            "MinCardinality" => return self.count(["minCardinality", "minQualifiedCardinality"], family, parts),
            "MaxCardinality" => return self.count(["maxCardinality", "maxQualifiedCardinality"], family, parts),
            "ExactCardinality" => return self.count(["cardinality", "qualifiedCardinality"], family, parts),
            _ => return Ok(None),
        };
        let mut properties = vec![(family.property)(self, parts.next()?)?];
        if matches!(parts.keyword, "DataSomeValuesFrom" | "DataAllValuesFrom") {
            properties.extend(self.each(parts.all(), family.property)?);
        }
        let subject = match <[Term; 1]>::try_from(properties) {
            Ok([property]) => (owl("onProperty"), property),
            Err(properties) => (owl("onProperties"), self.list(properties)),
        };
        Ok(Some(self.describe(owl("Restriction"), [subject, (owl(predicate), object)])))
    }

    fn count(&mut self, [plain, qualified]: [&str; 2], family: Family, parts: &mut Parts<'_>) -> Mapped<Option<Term>> {
        let number = parts.next()?;
        let Content::Number(digits) = &number.content else { return Err(number.is_not("a whole number")) };
        let number = Literal::new_typed_literal(digits, xsd::NON_NEGATIVE_INTEGER).into();
        let property = (owl("onProperty"), (family.property)(self, parts.next()?)?);
        Ok(Some(match parts.optional().map(|filler| (family.filler)(self, filler)).transpose()? {
            Some(filler) => {
                self.describe(owl("Restriction"), [property, (owl(qualified), number), (owl(family.qualifier), filler)])
            }
            None => self.describe(owl("Restriction"), [property, (owl(plain), number)]),
        }))
    }

    /// OWL/XML puts each facet with its value in an element. The functional syntax lets them take turns.
    fn facets(&mut self, parts: &mut Parts<'_>) -> Mapped<Term> {
        let mut facets = Vec::new();
        let mut next = Some(parts.next()?);
        while let Some(node) = next {
            let (facet, value) = match node.element_named("FacetRestriction") {
                Some(mut pair) => {
                    let both = (pair.next()?, pair.next()?);
                    pair.finish().map(|()| both)?
                }
                None => (node, parts.next()?),
            };
            let (restriction, facet, value) = (self.blank_node(), self.iri(facet)?, self.literal(value)?);
            self.add(&restriction, facet, value);
            facets.push(restriction);
            next = parts.optional();
        }
        Ok(self.list(facets))
    }
}
