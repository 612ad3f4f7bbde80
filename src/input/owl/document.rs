//! One ontology on its way into the dataset: its prefixes, its header and its axioms.

use super::mapping::{Entity, Mapping, owl, rdf};
use super::tree::{Content, Fault, Mapped, Node};
use crate::error::{Error, Result};
use crate::graph::{Batch, Map, Set, term};
use crate::input::position::Position;
use crate::input::{FileReading, term_fault};
use crate::vocab::{OWL, RDF, RDFS, TY, XSD};
use oxiri::Iri;
use oxrdf::{BlankNode, Literal, NamedNode, Term};

const PREDECLARED: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

pub struct Document<'j, 'a> {
    pub job: &'j mut FileReading<'a>,
    prefixes: Map<String, String>,
    ontology: Term,
    mapping: Mapping,
    batch: Batch,
    /// Those that the batch declares.
    declared: Set<(Entity, NamedNode)>,
}

impl<'j, 'a> Document<'j, 'a> {
    pub fn new(job: &'j mut FileReading<'a>) -> Self {
        let mut mapping = Mapping::default();
        Self {
            job,
            prefixes: PREDECLARED.iter().map(|&(name, namespace)| (name.to_owned(), namespace.to_owned())).collect(),
            ontology: mapping.blank_node(),
            mapping,
            batch: Batch::default(),
            declared: Set::default(),
        }
    }

    pub fn base(&self) -> Option<Iri<String>> {
        Iri::parse(self.job.base.clone()?).ok()
    }

    pub fn error(&self, at: Position, message: impl Into<String>) -> Error {
        Error::input(message).at(at.in_file(self.job.name))
    }

    pub fn declare_prefix(&mut self, name: &str, namespace: &Node) -> Result<()> {
        let Content::Iri(namespace) = &namespace.content else {
            self.prefixes.remove(name);
            return self.reject(namespace.is_not("an IRI in angle brackets"));
        };
        self.job.dataset.builder().prefixes.declare(name, namespace.as_str());
        self.prefixes.insert(name.to_owned(), namespace.as_str().to_owned());
        Ok(())
    }

    pub fn expand(&self, prefixed_name: &str) -> Result<NamedNode, String> {
        let (prefix, local) = prefixed_name.split_once(':').unwrap_or(("", prefixed_name));
        let undeclared = || format!("the prefix `{}:` is not declared", term::excerpt(prefix, 60));
        iri(&[self.prefixes.get(prefix).ok_or_else(undeclared)?, local].concat(), None)
    }

    /// Takes the ontology's IRI and version IRI, as far as it has them.
    pub fn start(&mut self, iris: &[Node]) -> Result<()> {
        let named = iris.iter().enumerate().try_for_each(|(position, node)| {
            let iri = self.mapping.iri(node)?;
            match position {
                0 => self.ontology = iri,
                1 => self.mapping.add(&self.ontology, owl("versionIRI"), iri),
                _ => return Err(node.is_not("an axiom")),
            }
            Ok(())
        });
        named.or_else(|fault| self.reject(fault))?;
        self.mapping.add(&self.ontology, rdf("type"), owl("Ontology"));
        self.commit()
    }

    /// Takes an import, an annotation of the ontology, or an axiom.
    pub fn add(&mut self, node: &Node) -> Result<()> {
        match self.map(node) {
            Ok(()) => self.commit(),
            Err(fault) => {
                self.mapping.triples.clear();
                self.mapping.entities.clear();
                self.reject(fault)
            }
        }
    }

    pub fn finish(self) -> Result<()> {
        self.job.add(&self.batch)
    }

    fn map(&mut self, node: &Node) -> Mapped<()> {
        if let Some(mut parts) = node.element_named("Import") {
            let imported = self.mapping.iri(parts.next()?)?;
            self.mapping.add(&self.ontology, owl("imports"), imported);
            parts.finish()
        } else if node.element_named("Annotation").is_some() {
            self.mapping.annotate(&self.ontology, std::slice::from_ref(node))
        } else {
            self.mapping.axiom(node)
        }
    }

    fn reject(&mut self, Fault { at, message }: Fault) -> Result<()> {
        let error = self.error(at, message);
        if !self.job.settings.lenient {
            return Err(FileReading::skippable(error));
        }
        self.job.reject(error, 0);
        Ok(())
    }

    /// Declares each entity too, as the OWL API does: in RDF nothing else tells an annotation from an assertion.
    fn commit(&mut self) -> Result<()> {
        for (kind, iri) in std::mem::take(&mut self.mapping.entities) {
            let is_built_in = [OWL, RDF, RDFS, XSD, TY].iter().any(|namespace| iri.as_str().starts_with(namespace));
            if !is_built_in && self.declared.insert((kind, iri.clone())) {
                self.mapping.add(&iri.into(), rdf("type"), kind.class());
            }
        }
        for [subject, predicate, object] in self.mapping.triples.drain(..) {
            term::triple(subject, predicate, object).iter().for_each(|triple| self.batch.push_default(triple.as_ref()));
        }
        if self.batch.is_full() {
            self.declared.clear();
        }
        self.job.add_if_full(&mut self.batch)
    }
}

pub fn iri(text: &str, base: Option<&Iri<String>>) -> Result<NamedNode, String> {
    if crate::input::iri::is_iri(text) {
        return Ok(NamedNode::new_unchecked(text));
    }
    match base.map_or_else(|| Iri::parse(text.to_owned()), |base| base.resolve(text)) {
        Ok(iri) => Ok(NamedNode::new_unchecked(iri.into_inner())),
        Err(error) => Err(format!("<{}> is not an IRI: {error}", term::excerpt(text, 200))),
    }
}

/// Any name will do, so one that RDF's syntaxes do not allow is written in hexadecimal.
pub fn anonymous(name: &str) -> Content {
    let name = name.strip_prefix("_:").unwrap_or(name);
    let in_hexadecimal =
        |_| BlankNode::new_unchecked(name.bytes().fold("x".to_owned(), |text, byte| format!("{text}{byte:02x}")));
    Content::Anonymous(BlankNode::new(name).unwrap_or_else(in_hexadecimal))
}

pub fn is_plain_literal(datatype: &NamedNode) -> bool {
    datatype.as_str().strip_prefix(RDF) == Some("PlainLiteral")
}

pub fn tagged_literal(value: &str, language: &str) -> Result<Literal, String> {
    if language.is_empty() {
        return Ok(value.into());
    }
    Literal::new_language_tagged_literal(value, language)
        .map_err(|error| format!("@{}: {error}", term::excerpt(language, 60)))
}

pub fn typed_literal(value: &str, datatype: NamedNode) -> Result<Literal, String> {
    let fault = datatype.as_str().starts_with(RDF).then(|| term_fault(&format!("\"\"^^{datatype}"))).flatten();
    fault.map_or_else(|| Ok(Literal::new_typed_literal(value, datatype)), Err)
}
