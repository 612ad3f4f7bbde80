//! Tells a file's format. The content decides where it can; the extension settles the rest.

use super::chunk::Dialect;
use crate::error::{Error, Result};
use crate::options::{Choice, choice};
use std::path::Path;

choice! {
    /// A format of RDF, to read or to write.
    pub enum Format {
        /// Turtle with named graphs.
        TriG = "trig",
        /// A quad on each line.
        NQuads = "nq",
        /// Turtle.
        Turtle = "ttl",
        /// A triple on each line.
        NTriples = "nt",
        /// RDF/XML.
        RdfXml = "rdf",
        /// JSON-LD.
        JsonLd = "jsonld",
    }
}

impl Format {
    /// The format of a name such as `ttl`, `turtle` or `N-Quads`.
    pub fn from_word(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().replace(['-', '/'], "").as_str() {
            "turtle" => Some(Self::Turtle),
            "ntriples" => Some(Self::NTriples),
            "nquads" => Some(Self::NQuads),
            "rdfxml" | "xml" | "owl" => Some(Self::RdfXml),
            "json" => Some(Self::JsonLd),
            short => Self::from_name(short),
        }
    }

    /// The format that a file's extension means.
    pub fn from_extension(path: &Path) -> Option<Self> {
        Self::from_word(path.extension()?.to_str()?)
    }

    /// Whether it can say which graph a triple is in.
    pub fn holds_named_graphs(self) -> bool {
        matches!(self, Self::TriG | Self::NQuads | Self::JsonLd)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Syntax {
    Text(Dialect),
    Xml,
    Json,
}

impl From<Format> for Syntax {
    fn from(format: Format) -> Self {
        match format {
            Format::TriG => Self::Text(Dialect::TriG),
            Format::NQuads => Self::Text(Dialect::NQuads),
            Format::Turtle => Self::Text(Dialect::Turtle),
            Format::NTriples => Self::Text(Dialect::NTriples),
            Format::RdfXml => Self::Xml,
            Format::JsonLd => Self::Json,
        }
    }
}

pub fn syntax(named: Option<Format>, path: &Path, head: &[u8]) -> Result<Syntax> {
    let head = String::from_utf8_lossy(head);
    let mut lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first_line = lines.clone().next().unwrap_or_default();
    refuse_other_languages(first_line, &head)?;
    if let Some(format) = named {
        return Ok(format.into());
    }
    if is_xml(head.trim_start()) {
        return Ok(Syntax::Xml);
    }
    if is_json(&head) {
        return Ok(Syntax::Json);
    }
    let extension =
        Format::from_extension(&if is_compressed_name(path) { path.with_extension("") } else { path.to_owned() });
    let has_directive = lines.any(|line| {
        let word = line.trim_start_matches('@').split([' ', '\t', '<']).next().unwrap_or_default();
        word.eq_ignore_ascii_case("prefix") || word.eq_ignore_ascii_case("base")
    });
    Ok(match extension {
        Some(format @ (Format::Turtle | Format::TriG)) => format.into(),
        Some(format @ (Format::NTriples | Format::NQuads)) if !has_directive => format.into(),
        _ => Syntax::Text(Dialect::Unknown),
    })
}

fn is_compressed_name(path: &Path) -> bool {
    path.extension().is_some_and(|last| ["gz", "bz2", "zst"].iter().any(|known| last.eq_ignore_ascii_case(known)))
}

fn is_xml(text: &str) -> bool {
    // An IRI holds no white space, and a root element needs some before its namespaces.
    let tag = text.strip_prefix('<').and_then(|rest| rest.split('>').next()).unwrap_or_default();
    tag.starts_with("?xml")
        || tag.starts_with("!--")
        || tag.starts_with("!DOCTYPE")
        || tag == "rdf:RDF"
        || (!tag.starts_with('<') && tag.split_whitespace().skip(1).any(|word| word.starts_with("xmlns")))
}

fn is_json(text: &str) -> bool {
    let start: String = text.chars().filter(|character| !character.is_whitespace()).take(3).collect();
    start.starts_with("{\"") || start.starts_with("[{") || start == "[]"
}

fn refuse_other_languages(first_line: &str, head: &str) -> Result<()> {
    let starts = |words: &[&str]| words.iter().any(|word| first_line.starts_with(word));
    let is_declaration =
        |word: &str| first_line.strip_prefix(word).is_some_and(|rest| rest.trim_start().starts_with('('));
    let language = if starts(&["format-version:", "data-version:", "[Term]", "[Typedef]"]) {
        "in the OBO format"
    } else if starts(&["Prefix:", "Ontology:", "Class:", "ObjectProperty:"]) && !first_line.ends_with(['.', ';', ',']) {
        "in OWL's Manchester syntax"
    } else if is_declaration("Prefix") || is_declaration("Ontology") {
        "in OWL's functional syntax"
    } else if first_line.starts_with('<') && xml_root(head).is_some_and(is_owl_xml) {
        "OWL/XML, which is not RDF/XML"
    } else if ["<!doctype html", "<html"].iter().any(|start| first_line.to_ascii_lowercase().starts_with(start)) {
        return Err(Error::input("this is a web page, not RDF").with_hint("download the raw file instead"));
    } else {
        return Ok(());
    };
    Err(Error::input(format!("this file is {language}, and typica reads only RDF")).with_hint(
        "convert it with `robot convert --input FILE --output FILE.ttl`, or in Protégé with File > Save as > Turtle",
    ))
}

/// The name and attributes of the first element.
fn xml_root(head: &str) -> Option<String> {
    let mut reader = quick_xml::Reader::from_str(head);
    loop {
        match reader.read_event().ok()? {
            quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag) => {
                return Some(String::from_utf8_lossy(&tag).into_owned());
            }
            quick_xml::events::Event::Eof => return None,
            _ => {}
        }
    }
}

fn is_owl_xml(root: String) -> bool {
    matches!(root.split_whitespace().next(), Some("Ontology" | "owl:Ontology")) && !root.contains("rdf:about")
}
