//! The triples of each kind of axiom.

use super::mapping::{Entity, Mapping, Read, owl, rdf, rdfs};
use super::tree::{Mapped, Node, Parts};
use crate::graph::Set;
use oxrdf::Term;

const CLASS: Read = Mapping::class;
const OBJECT_PROPERTY: Read = Mapping::object_property;
const DATA_PROPERTY: Read = Mapping::data_property;
const ANNOTATION_PROPERTY: Read = Mapping::annotation_property;
const INDIVIDUAL: Read = Mapping::individual;
const NAMED_CLASS: Read = |mapping, node| mapping.entity(Entity::Class, node);
const DATATYPE: Read = |mapping, node| mapping.entity(Entity::Datatype, node);

const CHARACTERISTICS: [&str; 7] =
    ["Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive"];

/// Where the annotations of an axiom go.
enum Main {
    /// On an `owl:Axiom` for each of these.
    Triples(Vec<[Term; 3]>),
    /// On this node.
    Node(Term),
}

fn one(subject: Term, predicate: Term, object: Term) -> Main {
    Main::Triples(vec![[subject, predicate, object]])
}

/// The axioms that are one triple from their first part to their second.
fn binary(keyword: &str) -> Option<(Read, Term, Read)> {
    Some(match keyword {
        "SubClassOf" => (CLASS, rdfs("subClassOf"), CLASS),
        "SubDataPropertyOf" => (DATA_PROPERTY, rdfs("subPropertyOf"), DATA_PROPERTY),
        "SubAnnotationPropertyOf" => (ANNOTATION_PROPERTY, rdfs("subPropertyOf"), ANNOTATION_PROPERTY),
        "ObjectPropertyDomain" => (OBJECT_PROPERTY, rdfs("domain"), CLASS),
        "DataPropertyDomain" => (DATA_PROPERTY, rdfs("domain"), CLASS),
        "AnnotationPropertyDomain" => (ANNOTATION_PROPERTY, rdfs("domain"), Mapping::iri),
        "ObjectPropertyRange" => (OBJECT_PROPERTY, rdfs("range"), CLASS),
        "DataPropertyRange" => (DATA_PROPERTY, rdfs("range"), Mapping::data_range),
        "AnnotationPropertyRange" => (ANNOTATION_PROPERTY, rdfs("range"), Mapping::iri),
        "InverseObjectProperties" => (OBJECT_PROPERTY, owl("inverseOf"), OBJECT_PROPERTY),
        "DatatypeDefinition" => (DATATYPE, owl("equivalentClass"), Mapping::data_range),
        _ => return None,
    })
}

/// The axioms that link each part to the next.
fn equivalence(keyword: &str) -> Option<(Read, &'static str)> {
    Some(match keyword {
        "EquivalentClasses" => (CLASS, "equivalentClass"),
        "EquivalentObjectProperties" => (OBJECT_PROPERTY, "equivalentProperty"),
        "EquivalentDataProperties" => (DATA_PROPERTY, "equivalentProperty"),
        "SameIndividual" => (INDIVIDUAL, "sameAs"),
        _ => return None,
    })
}

/// The axioms that are a triple for two parts, and a node with members for more.
fn difference(keyword: &str) -> Option<(Read, &'static str, &'static str)> {
    Some(match keyword {
        "DisjointClasses" => (CLASS, "disjointWith", "AllDisjointClasses"),
        "DisjointObjectProperties" => (OBJECT_PROPERTY, "propertyDisjointWith", "AllDisjointProperties"),
        "DisjointDataProperties" => (DATA_PROPERTY, "propertyDisjointWith", "AllDisjointProperties"),
        "DifferentIndividuals" => (INDIVIDUAL, "differentFrom", "AllDifferent"),
        _ => return None,
    })
}

impl Mapping {
    pub fn axiom(&mut self, node: &Node) -> Mapped<()> {
        let mut parts = node.element().ok_or_else(|| node.is_not("an axiom"))?;
        let annotations = parts.annotations();
        let main = self.main(&mut parts)?.ok_or_else(|| node.is_not("an axiom"))?;
        parts.finish()?;
        match main {
            Main::Triples(triples) => {
                triples.into_iter().try_for_each(|triple| self.add_annotated(triple, "Axiom", annotations))
            }
            Main::Node(node) => self.annotate(&node, annotations),
        }
    }

    /// `None` if the keyword is that of no axiom.
    fn main(&mut self, parts: &mut Parts<'_>) -> Mapped<Option<Main>> {
        let keyword = parts.keyword;
        Ok(Some(if let Some((subject, predicate, object)) = binary(keyword) {
            one(subject(self, parts.next()?)?, predicate, object(self, parts.next()?)?)
        } else if let Some((member, predicate)) = equivalence(keyword) {
            let members = self.each(parts.several()?, member)?;
            Main::Triples(members.windows(2).map(|pair| [pair[0].clone(), owl(predicate), pair[1].clone()]).collect())
        } else if let Some((member, predicate, class)) = difference(keyword) {
            match <[Term; 2]>::try_from(self.distinct(parts.several()?, member)?) {
                Ok([first, second]) => one(first, owl(predicate), second),
                Err(members) => {
                    let members = self.list(members);
                    Main::Node(self.describe(owl(class), [(owl("members"), members)]))
                }
            }
        } else if let Some(name) = keyword.strip_suffix("ObjectProperty").filter(|name| CHARACTERISTICS.contains(name))
        {
            one(self.object_property(parts.next()?)?, rdf("type"), owl(&format!("{name}Property")))
        } else {
            match keyword {
                "Declaration" => self.declaration(parts.next()?)?,
                "SubObjectPropertyOf" => self.subproperty(parts.next()?, parts.next()?)?,
                "FunctionalDataProperty" => {
                    one(self.data_property(parts.next()?)?, rdf("type"), owl("FunctionalProperty"))
                }
                "DisjointUnion" => one(
                    NAMED_CLASS(self, parts.next()?)?,
                    owl("disjointUnionOf"),
                    self.distinct(parts.several()?, CLASS).map(|classes| self.list(classes))?,
                ),
                "HasKey" => one(self.class(parts.next()?)?, owl("hasKey"), self.key(parts)?),
                "DLSafeRule" => Main::Node(self.rule(parts)?),
                _ => return self.assertion(parts),
            }
        }))
    }

    /// OWL's operands are sets, so a repeat says nothing. But `DisjointClasses(:A :A)` can only mean that `:A` is empty.
    fn distinct(&mut self, nodes: &[Node], read: Read) -> Mapped<Vec<Term>> {
        let mut met = Set::default();
        let distinct: Vec<&Node> = nodes.iter().filter(|&node| met.insert(node)).collect();
        let kept = if distinct.len() == 1 { nodes.iter().take(2).collect() } else { distinct };
        kept.into_iter().map(|node| read(self, node)).collect()
    }

    fn assertion(&mut self, parts: &mut Parts<'_>) -> Mapped<Option<Main>> {
        let (property, subject, object): (Read, Read, Read) = match parts.keyword {
            "ClassAssertion" => {
                let class = self.class(parts.next()?)?;
                return Ok(Some(one(self.individual(parts.next()?)?, rdf("type"), class)));
            }
            "ObjectPropertyAssertion" => return self.link(parts).map(Some),
            "NegativeObjectPropertyAssertion" => (OBJECT_PROPERTY, INDIVIDUAL, INDIVIDUAL),
            "DataPropertyAssertion" | "NegativeDataPropertyAssertion" => (DATA_PROPERTY, INDIVIDUAL, Self::literal),
            "AnnotationAssertion" => (ANNOTATION_PROPERTY, Self::annotation_subject, Self::annotation_value),
            _ => return Ok(None),
        };
        let property = property(self, parts.next()?)?;
        let (subject, object) = (subject(self, parts.next()?)?, object(self, parts.next()?)?);
        if !parts.keyword.starts_with("Negative") {
            return Ok(Some(one(subject, property, object)));
        }
        let target = owl(if object.is_literal() { "targetValue" } else { "targetIndividual" });
        let pairs = [(owl("sourceIndividual"), subject), (owl("assertionProperty"), property), (target, object)];
        Ok(Some(Main::Node(self.describe(owl("NegativePropertyAssertion"), pairs))))
    }

    /// A predicate cannot be a blank node, so a link by an inverse is turned around.
    fn link(&mut self, parts: &mut Parts<'_>) -> Mapped<Main> {
        let (mut property, mut source, mut target) = (parts.next()?, parts.next()?, parts.next()?);
        if let Some(mut inverse) = property.element_named("ObjectInverseOf") {
            (property, source, target) = (inverse.next()?, target, source);
            inverse.finish()?;
        }
        let property = self.entity(Entity::ObjectProperty, property)?;
        Ok(one(self.individual(source)?, property, self.individual(target)?))
    }

    fn declaration(&mut self, node: &Node) -> Mapped<Main> {
        let kind = node.element().and_then(|parts| Entity::of_keyword(parts.keyword));
        let kind = kind.ok_or_else(|| node.is_not("an entity such as `Class(:A)`"))?;
        Ok(one(self.entity(kind, node)?, rdf("type"), kind.class()))
    }

    fn subproperty(&mut self, below: &Node, above: &Node) -> Mapped<Main> {
        Ok(match below.element_named("ObjectPropertyChain") {
            Some(mut chain) => {
                let chain = self.list_of(chain.several()?, OBJECT_PROPERTY)?;
                one(self.object_property(above)?, owl("propertyChainAxiom"), chain)
            }
            None => one(self.object_property(below)?, rdfs("subPropertyOf"), self.object_property(above)?),
        })
    }

    /// The functional syntax brackets the object properties and then the data properties. OWL/XML says which each is.
    fn key(&mut self, parts: &mut Parts<'_>) -> Mapped<Term> {
        let mut properties = Vec::new();
        for (position, part) in parts.all().iter().enumerate() {
            match part.element_named("") {
                Some(mut group) if position == 0 => properties.extend(self.each(group.all(), OBJECT_PROPERTY)?),
                Some(mut group) if position == 1 => properties.extend(self.each(group.all(), DATA_PROPERTY)?),
                _ if part.element_named("DataProperty").is_some() => properties.push(self.data_property(part)?),
                _ if part.element().is_some() => properties.push(self.object_property(part)?),
                _ => return Err(part.is_not("properties in brackets")),
            }
        }
        if properties.is_empty() { Err(parts.too_few()) } else { Ok(self.list(properties)) }
    }
}
