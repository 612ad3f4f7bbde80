//! Writes graphs in any of the six formats.

use super::turtle::TextWriter;
use super::xml::KeepingReturns;
use crate::error::{Error, Result};
use crate::graph::{Prefixes, term};
use crate::input::Format;
use crate::vocab::{OWL, RDF, RDFS, TY};
use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfSerializer, WriterQuadSerializer};
use oxrdf::{GraphName, NamedOrBlankNode, Term};
use std::io::{BufWriter, Write};

pub enum RdfWriter<'a> {
    Text(TextWriter<'a>),
    Tree {
        serializer: Box<WriterQuadSerializer<BufWriter<KeepingReturns<&'a mut dyn Write>>>>,
        format: Format,
        graph: GraphName,
    },
}

impl<'a> RdfWriter<'a> {
    pub fn new(out: &'a mut dyn Write, format: Format, prefixes: &'a Prefixes) -> Result<Self> {
        let mut serializer = RdfSerializer::from_format(match format {
            Format::RdfXml => RdfFormat::RdfXml,
            Format::JsonLd => RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() },
            _ => return Ok(Self::Text(TextWriter::new(out, format, prefixes))),
        });
        // A prefix that splits an IRI badly would make illegal XML, so only the vocabularies get one.
        for (name, namespace) in
            [("owl", OWL), ("rdfs", RDFS), ("ty", TY)].into_iter().filter(|_| format == Format::RdfXml)
        {
            serializer = serializer.with_prefix(name, namespace).map_err(|error| Error::input(error.to_string()))?;
        }
        Ok(Self::Tree {
            // JSON escapes its carriage returns itself.
            serializer: Box::new(serializer.for_writer(BufWriter::new(KeepingReturns(out)))),
            format,
            graph: GraphName::DefaultGraph,
        })
    }

    pub fn start_graph(&mut self, name: Option<&str>) {
        match self {
            Self::Text(writer) => writer.start_graph(name),
            Self::Tree { format, graph, .. } => {
                let name = name.filter(|_| format.holds_named_graphs());
                *graph = name
                    .and_then(|name| NamedOrBlankNode::try_from(term::parse(name)).ok())
                    .map_or(GraphName::DefaultGraph, Into::into);
            }
        }
    }

    /// Writes a legal triple, given as N-Triples terms. `parse` reads a term that may be a triple term.
    #[inline]
    pub fn triple(&mut self, texts: [&str; 3], parse: impl Fn(&str) -> Term) -> Result<()> {
        let (serializer, format, graph) = match self {
            Self::Text(writer) => return Ok(writer.triple(texts)?),
            Self::Tree { serializer, format, graph } => (serializer, *format, graph),
        };
        let [subject, predicate, object] = texts.map(parse);
        let Some(triple) = term::triple(subject, predicate, object) else { return Ok(()) };
        if let Some(fault) = inexpressible(format, &triple) {
            return Err(Error::input(fault)
                .at(format!("`{}`", term::excerpt(&texts.join(" "), 200)))
                .with_hint("write TriG or Turtle instead"));
        }
        Ok(serializer.serialize_quad(triple.as_ref().in_graph(graph.as_ref()))?)
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Text(writer) => Ok(writer.finish()?),
            Self::Tree { serializer, .. } => {
                let mut out = serializer.finish()?;
                out.write_all(b"\n")?;
                Ok(out.flush()?)
            }
        }
    }
}

fn inexpressible(format: Format, triple: &oxrdf::Triple) -> Option<&'static str> {
    if format == Format::JsonLd {
        return triple.object.is_triple().then_some("JSON-LD has no triple terms");
    }
    let predicate = triple.predicate.as_str();
    let name = predicate.rsplit(|character: char| !character.is_alphanumeric() && !"_-.".contains(character)).next();
    let syntax_words = ["RDF", "Description", "ID", "about", "parseType", "resource", "li", "nodeID", "datatype"];
    let is_lost = |character| matches!(character, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}');
    if !name.is_some_and(|name| name.contains(|character: char| character.is_alphabetic() || character == '_'))
        || predicate.strip_prefix(RDF).is_some_and(|local| syntax_words.contains(&local))
    {
        Some("RDF/XML cannot make an element name of this predicate")
    } else if matches!(&triple.object, Term::Literal(literal) if literal.value().contains(is_lost)) {
        Some("RDF/XML cannot hold the control character in this literal")
    } else {
        None
    }
}
