//! The triples of one axiom: entities, lists and annotations.

use super::tree::{Content, Mapped, Node};
use crate::vocab::{OWL, RDF, RDFS};
use oxrdf::{BlankNode, NamedNode, Term};

pub fn owl(name: &str) -> Term {
    NamedNode::new_unchecked([OWL, name].concat()).into()
}

pub fn rdf(name: &str) -> Term {
    NamedNode::new_unchecked([RDF, name].concat()).into()
}

pub fn rdfs(name: &str) -> Term {
    NamedNode::new_unchecked([RDFS, name].concat()).into()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entity {
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
}

impl Entity {
    pub fn of_keyword(keyword: &str) -> Option<Self> {
        Some(match keyword {
            "Class" => Self::Class,
            "Datatype" => Self::Datatype,
            "ObjectProperty" => Self::ObjectProperty,
            "DataProperty" => Self::DataProperty,
            "AnnotationProperty" => Self::AnnotationProperty,
            "NamedIndividual" => Self::Individual,
            _ => return None,
        })
    }

    pub fn class(self) -> Term {
        match self {
            Self::Class => owl("Class"),
            Self::Datatype => rdfs("Datatype"),
            Self::ObjectProperty => owl("ObjectProperty"),
            Self::DataProperty => owl("DatatypeProperty"),
            Self::AnnotationProperty => owl("AnnotationProperty"),
            Self::Individual => owl("NamedIndividual"),
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Class => "a class",
            Self::Datatype => "a datatype",
            Self::ObjectProperty => "an object property",
            Self::DataProperty => "a data property",
            Self::AnnotationProperty => "an annotation property",
            Self::Individual => "an individual",
        }
    }
}

/// Maps a part of an axiom to the term that stands for it.
pub type Read = fn(&mut Mapping, &Node) -> Mapped<Term>;

#[derive(Default)]
pub struct Mapping {
    pub triples: Vec<[Term; 3]>,
    /// Each IRI with what its place in an axiom says that it is.
    pub entities: Vec<(Entity, NamedNode)>,
    blank_nodes: u64,
}

impl Mapping {
    pub fn add(&mut self, subject: &Term, predicate: Term, object: Term) {
        self.triples.push([subject.clone(), predicate, object]);
    }

    /// Its label is like those that the other parsers make up, and the same on every run.
    pub fn blank_node(&mut self) -> Term {
        self.blank_nodes += 1;
        BlankNode::new_unchecked(format!("a{:031x}", self.blank_nodes)).into()
    }

    /// A new blank node with these predicates and objects.
    pub fn describe<const N: usize>(&mut self, class: Term, pairs: [(Term, Term); N]) -> Term {
        let node = self.blank_node();
        self.add(&node, rdf("type"), class);
        pairs.into_iter().for_each(|(predicate, object)| self.add(&node, predicate, object));
        node
    }

    pub fn each(&mut self, nodes: &[Node], read: Read) -> Mapped<Vec<Term>> {
        nodes.iter().map(|node| read(self, node)).collect()
    }

    pub fn list_of(&mut self, nodes: &[Node], read: Read) -> Mapped<Term> {
        let members = self.each(nodes, read)?;
        Ok(self.list(members))
    }

    pub fn list(&mut self, members: Vec<Term>) -> Term {
        members.into_iter().rev().fold(rdf("nil"), |rest, first| {
            let cell = self.blank_node();
            self.add(&cell, rdf("first"), first);
            self.add(&cell, rdf("rest"), rest);
            cell
        })
    }

    /// A bare IRI, or one inside its keyword as OWL/XML has it.
    pub fn entity(&mut self, kind: Entity, node: &Node) -> Mapped<Term> {
        let mut inner = node;
        if let Some(mut parts) = node.element().filter(|parts| Entity::of_keyword(parts.keyword) == Some(kind)) {
            inner = parts.next()?;
            parts.finish()?;
        }
        let Content::Iri(iri) = &inner.content else { return Err(inner.is_not(kind.description())) };
        self.entities.push((kind, iri.clone()));
        Ok(iri.clone().into())
    }

    pub fn iri(&mut self, node: &Node) -> Mapped<Term> {
        if let Content::Iri(iri) = &node.content { Ok(iri.clone().into()) } else { Err(node.is_not("an IRI")) }
    }

    pub fn individual(&mut self, node: &Node) -> Mapped<Term> {
        match &node.content {
            Content::Anonymous(blank) => Ok(blank.clone().into()),
            _ => self.entity(Entity::Individual, node),
        }
    }

    pub fn literal(&mut self, node: &Node) -> Mapped<Term> {
        let Content::Literal(literal) = &node.content else { return Err(node.is_not("a literal")) };
        Ok(literal.clone().into())
    }

    pub fn annotation_property(&mut self, node: &Node) -> Mapped<Term> {
        self.entity(Entity::AnnotationProperty, node)
    }

    pub fn annotation_subject(&mut self, node: &Node) -> Mapped<Term> {
        if matches!(node.content, Content::Anonymous(_)) { self.individual(node) } else { self.iri(node) }
    }

    pub fn annotation_value(&mut self, node: &Node) -> Mapped<Term> {
        if matches!(node.content, Content::Literal(_)) { self.literal(node) } else { self.annotation_subject(node) }
    }

    pub fn annotate(&mut self, subject: &Term, annotations: &[Node]) -> Mapped<()> {
        for mut parts in annotations.iter().filter_map(Node::element) {
            let own = parts.annotations();
            let triple =
                [subject.clone(), self.annotation_property(parts.next()?)?, self.annotation_value(parts.next()?)?];
            parts.finish()?;
            self.add_annotated(triple, "Annotation", own)?;
        }
        Ok(())
    }

    /// Adds a triple, and if it has annotations a node of the given OWL class that bears them.
    pub fn add_annotated(&mut self, triple: [Term; 3], class: &str, annotations: &[Node]) -> Mapped<()> {
        if !annotations.is_empty() {
            let [source, property, target] = triple.clone();
            let parts = [
                (owl("annotatedSource"), source),
                (owl("annotatedProperty"), property),
                (owl("annotatedTarget"), target),
            ];
            let node = self.describe(owl(class), parts);
            self.annotate(&node, annotations)?;
        }
        self.triples.push(triple);
        Ok(())
    }
}
