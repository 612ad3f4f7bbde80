//! Reads OWL/XML.

use super::document::{self, Document};
use super::tree::{Content, Node};
use crate::error::{Error, Result};
use crate::graph::{Map, term};
use crate::input::position::Position;
use crate::input::xml::{self, Cursor, Feed, Guard};
use crate::input::{Bytes, FileReading};
use crate::vocab::{OWL, RDF};
use oxiri::Iri;
use oxrdf::{Literal, NamedNode};
use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use std::io::BufReader;
use std::rc::Rc;

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>) -> Result<()> {
    let (source, declarations) = xml::with_plain_doctype(source, job.name, job.settings.limits)?;
    let cursor = Cursor::default();
    let feed = Feed::new(Guard::new(source, job.name, job.settings.limits), &cursor);
    let mut reader = NsReader::from_reader(BufReader::new(feed));
    reader.config_mut().expand_empty_elements = true;
    let document = Document::new(job);
    let base = document.base().map(Rc::new);
    let mut parser =
        Parser { reader, cursor: &cursor, document, declarations, entities: Map::default(), joins_paths_to: None };
    parser.file(base.as_ref())?;
    parser.document.finish()
}

type Base = Rc<Iri<String>>;

struct Parser<'c, 'j, 'a, R> {
    reader: NsReader<R>,
    cursor: &'c Cursor,
    document: Document<'j, 'a>,
    /// The entities of the DOCTYPE, until the guard has let it pass.
    declarations: Vec<(String, String)>,
    entities: Map<String, String>,
    /// The OWL API makes the ontology's IRI the base, and writes what lies below it as `/rest`.
    joins_paths_to: Option<String>,
}

struct Tag {
    at: Position,
    /// Its local name, after its namespace in braces unless that is OWL's.
    name: String,
    attributes: Vec<(String, String)>,
    base: Option<Base>,
}

impl Tag {
    fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    fn required(&self, name: &str) -> Result<&str, String> {
        self.attribute(name).ok_or_else(|| format!("`{}` needs the attribute `{name}`", self.name))
    }

    fn node(&self, content: Result<Content, String>) -> Node {
        Node { at: self.at, content: Content::or_faulty(content) }
    }
}

enum Item {
    Start(Tag),
    Text(Position, String),
    /// Of an element or of the file.
    End,
}

impl<R: std::io::BufRead> Parser<'_, '_, '_, R> {
    fn file(&mut self, base: Option<&Base>) -> Result<()> {
        let Some(root) = self.child(base)? else { return Ok(()) };
        if root.name != "Ontology" {
            return Err(self.document.error(root.at, format!("expected `Ontology` in the namespace <{OWL}>")));
        }
        self.joins_paths_to =
            root.attribute("xml:base").filter(|&base| Some(base) == root.attribute("ontologyIRI")).map(str::to_owned);
        let iris = ["ontologyIRI", "versionIRI"].iter().map_while(|name| root.attribute(name));
        let iris: Vec<Node> = iris.map(|text| root.node(self.iri(text, &root).map(Content::Iri))).collect();
        self.document.start(&iris)?;
        while let Some(tag) = self.child(root.base.as_ref())? {
            if tag.name == "Prefix" {
                self.prefix(&tag)?;
            } else {
                let node = self.node(&tag)?;
                self.document.add(&node)?;
            }
        }
        self.child(base)?.map_or(Ok(()), |tag| Err(self.document.error(tag.at, "expected the end of the file")))
    }

    fn prefix(&mut self, tag: &Tag) -> Result<()> {
        self.text(tag)?;
        let namespace = tag.required("name").and(tag.required("IRI")).and_then(|text| self.iri(text, tag));
        let name = tag.attribute("name").unwrap_or_default().trim_end_matches(':');
        self.document.declare_prefix(name, &tag.node(namespace.map(Content::Iri)))
    }

    /// The guard bounds the depth.
    fn node(&mut self, tag: &Tag) -> Result<Node> {
        let content = match tag.name.as_str() {
            "IRI" => self.text(tag).map(|text| self.iri(text.trim(), tag).map(Content::Iri))?,
            "AbbreviatedIRI" => self.text(tag).map(|text| self.document.expand(text.trim()).map(Content::Iri))?,
            "Literal" => self.text(tag).map(|text| self.literal(&text, tag).map(Content::Literal))?,
            "AnonymousIndividual" => self.text(tag).map(|_| tag.required("nodeID").map(document::anonymous))?,
            "Import" => {
                let iri = self.text(tag).map(|text| self.iri(text.trim(), tag).map(Content::Iri))?;
                Ok(Content::Element(tag.name.clone(), vec![tag.node(iri)]))
            }
            _ => {
                let mut parts: Vec<Node> = tag.attributes.iter().filter_map(|pair| self.part(pair, tag)).collect();
                while let Some(child) = self.child(tag.base.as_ref())? {
                    parts.push(self.node(&child)?);
                }
                Ok(Content::Element(tag.name.clone(), parts))
            }
        };
        Ok(tag.node(content))
    }

    /// An attribute that the functional syntax has as an element's first part.
    fn part(&self, (name, value): &(String, String), tag: &Tag) -> Option<Node> {
        Some(tag.node(match name.as_str() {
            "IRI" | "facet" => self.iri(value, tag).map(Content::Iri),
            "abbreviatedIRI" => self.document.expand(value.trim()).map(Content::Iri),
            "cardinality" => match value.trim() {
                digits if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                    Ok(Content::Number(digits.to_owned()))
                }
                other => Err(format!("the cardinality `{}` is not a whole number", term::excerpt(other, 60))),
            },
            _ => return None,
        }))
    }

    /// The OWL API cuts its base off an IRI, whatever XML Base makes of the rest. Where that shows, it is put back.
    fn iri(&self, text: &str, tag: &Tag) -> Result<NamedNode, String> {
        let was_cut_off = |base: &&Base| {
            if text.starts_with('/') {
                !text.starts_with("//") && self.joins_paths_to.as_deref() == Some(base.as_str())
            } else {
                base.ends_with('#') && !text.starts_with('#') && !text.contains(':')
            }
        };
        match tag.base.as_ref().filter(was_cut_off) {
            Some(base) => document::iri(&[base.as_str(), text].concat(), None),
            None => document::iri(text, tag.base.as_deref()),
        }
    }

    fn literal(&self, value: &str, tag: &Tag) -> Result<Literal, String> {
        let language = tag.attribute("xml:lang").unwrap_or_default();
        let is_tagged = |datatype: &NamedNode| {
            document::is_plain_literal(datatype)
                || (!language.is_empty() && datatype.as_str().strip_prefix(RDF) == Some("langString"))
        };
        match tag.attribute("datatypeIRI").map(|text| self.iri(text, tag)).transpose()? {
            Some(datatype) if !is_tagged(&datatype) => document::typed_literal(value, datatype),
            _ => document::tagged_literal(value, language),
        }
    }

    /// The next element inside the current one, which holds no text.
    fn child(&mut self, base: Option<&Base>) -> Result<Option<Tag>> {
        loop {
            match self.item(base)? {
                Item::Start(tag) => return Ok(Some(tag)),
                Item::End => return Ok(None),
                Item::Text(_, text) if text.trim().is_empty() => {}
                Item::Text(at, _) => return Err(self.document.error(at, "expected an element, but found text")),
            }
        }
    }

    /// The rest of the current element, which holds no other.
    fn text(&mut self, tag: &Tag) -> Result<String> {
        let (mut text, limits) = (String::new(), self.document.job.settings.limits);
        loop {
            match self.item(None)? {
                Item::Text(..) if text.len() > limits.term_size => {
                    return Err(limits.term_too_long().at(tag.at.in_file(self.document.job.name)));
                }
                Item::Text(_, more) => text += &more,
                Item::End => return Ok(text),
                Item::Start(inner) => {
                    return Err(self.document.error(inner.at, format!("`{}` cannot hold an element", tag.name)));
                }
            }
        }
    }

    fn item(&mut self, base: Option<&Base>) -> Result<Item> {
        let mut buffer = Vec::new();
        loop {
            let at = self.cursor.position(self.reader.buffer_position());
            let item = match self.reader.read_event_into(&mut buffer) {
                Ok(Event::Start(start)) => self.tag(&start, at, base).map(Item::Start),
                Ok(Event::Text(text)) => self.unescape(&text).map(|text| Item::Text(at, text)),
                Ok(Event::CData(text)) => Ok(Item::Text(at, String::from_utf8_lossy(&text).into_owned())),
                Ok(Event::End(_) | Event::Eof) => Ok(Item::End),
                Ok(Event::DocType(_)) => match self.expand_entities() {
                    Ok(()) => continue,
                    Err(message) => Err(message),
                },
                Ok(_) => continue,
                Err(error) => Err(error.to_string()),
            };
            let described = |message: String| -> Error { self.document.error(at, term::excerpt(&message, 200)) };
            return item.map_err(|message| self.cursor.take_failure().unwrap_or_else(|| described(message)));
        }
    }

    fn expand_entities(&mut self) -> Result<(), String> {
        for (name, value) in std::mem::take(&mut self.declarations) {
            self.entities.insert(name, self.unescape(value.as_bytes())?);
        }
        Ok(())
    }

    fn unescape(&self, text: &[u8]) -> Result<String, String> {
        let entity =
            |name: &str| quick_xml::escape::resolve_xml_entity(name).or(self.entities.get(name).map(String::as_str));
        let text = String::from_utf8_lossy(text);
        quick_xml::escape::unescape_with(&text, entity).map(Into::into).map_err(|error| error.to_string())
    }

    fn tag(&self, start: &BytesStart<'_>, at: Position, base: Option<&Base>) -> Result<Tag, String> {
        let (namespace, local) = match self.reader.resolve_element(start.name()) {
            (ResolveResult::Bound(namespace), local) => (self.unescape(namespace.0)?, local),
            (_, local) => (String::new(), local),
        };
        let local = String::from_utf8_lossy(local.as_ref());
        let name = if namespace == OWL { local.into_owned() } else { format!("{{{namespace}}}{local}") };
        let attribute = |attribute: Result<quick_xml::events::attributes::Attribute<'_>, _>| {
            let attribute = attribute.map_err(|error: quick_xml::events::attributes::AttrError| error.to_string())?;
            Ok((String::from_utf8_lossy(attribute.key.as_ref()).into_owned(), self.unescape(&attribute.value)?))
        };
        let attributes = start.attributes().map(attribute).collect::<Result<_, String>>()?;
        let mut tag = Tag { at, name, attributes, base: base.cloned() };
        if let Some(own) = tag.attribute("xml:base") {
            let own = document::iri(own, tag.base.as_deref())?;
            tag.base = Some(Rc::new(Iri::parse_unchecked(own.into_string())));
        }
        Ok(tag)
    }
}
