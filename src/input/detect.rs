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
    RdfXml,
    Json,
    Functional,
    OwlXml,
}

impl Syntax {
    pub fn from_word(word: &str) -> Option<Self> {
        match word.to_ascii_lowercase().replace(['-', '/'], "").as_str() {
            "ofn" | "functional" => Some(Self::Functional),
            "owx" | "owlxml" => Some(Self::OwlXml),
            _ => Format::from_word(word).map(Self::from),
        }
    }
}

impl From<Format> for Syntax {
    fn from(format: Format) -> Self {
        match format {
            Format::TriG => Self::Text(Dialect::TriG),
            Format::NQuads => Self::Text(Dialect::NQuads),
            Format::Turtle => Self::Text(Dialect::Turtle),
            Format::NTriples => Self::Text(Dialect::NTriples),
            Format::RdfXml => Self::RdfXml,
            Format::JsonLd => Self::Json,
        }
    }
}

pub fn syntax(named: Option<Syntax>, path: &Path, head: &[u8]) -> Result<Syntax> {
    let head = String::from_utf8_lossy(head);
    let mut lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first_line = lines.clone().next().unwrap_or_default();
    let root = first_line.starts_with('<').then(|| xml_root(&head)).flatten().unwrap_or_default();
    refuse_other_languages(first_line, &root)?;
    let owl = if is_functional(lines.clone()) {
        Some(Syntax::Functional)
    } else {
        is_owl_xml(&root).then_some(Syntax::OwlXml)
    };
    // The RDF/XML parser would make nonsense of OWL/XML without an error.
    if let Some(syntax) = owl.or(named) {
        return Ok(syntax);
    }
    if is_xml(head.trim_start()) {
        return Ok(Syntax::RdfXml);
    }
    if is_json(&head) {
        return Ok(Syntax::Json);
    }
    let extension = extension(path).and_then(|extension| Syntax::from_word(&extension));
    let has_directive = lines.any(|line| {
        let word = line.trim_start_matches('@').split([' ', '\t', '<']).next().unwrap_or_default();
        word.eq_ignore_ascii_case("prefix") || word.eq_ignore_ascii_case("base")
    });
    Ok(match extension {
        Some(syntax @ (Syntax::Text(Dialect::Turtle | Dialect::TriG) | Syntax::Functional)) => syntax,
        Some(syntax @ Syntax::Text(_)) if !has_directive => syntax,
        _ => Syntax::Text(Dialect::Unknown),
    })
}

/// In lower case, and before that of any compression.
pub fn extension(path: &Path) -> Option<String> {
    let last = path.extension()?.to_str()?.to_ascii_lowercase();
    if matches!(last.as_str(), "gz" | "bz2" | "zst") { extension(&path.with_extension("")) } else { Some(last) }
}

/// Whether XML or JSON says at its start that it is RDF or OWL.
pub fn is_marked_as_rdf(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let is_rdf_xml =
        |root: &str| root.split_whitespace().next().is_some_and(|name| name.rsplit(':').next() == Some("RDF"));
    match is_json(&head) {
        true => ["\"@context\"", "\"@id\"", "\"@graph\""].iter().any(|keyword| head.contains(keyword)),
        false => xml_root(&head).is_some_and(|root| is_rdf_xml(&root) || is_owl_xml(&root)),
    }
}

fn is_functional<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let start: String = lines.flat_map(str::chars).filter(|character| !character.is_whitespace()).take(9).collect();
    start.starts_with("Prefix(") || start.starts_with("Ontology(")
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

fn refuse_other_languages(first_line: &str, root: &str) -> Result<()> {
    let starts = |words: &[&str]| words.iter().any(|word| first_line.starts_with(word));
    let is_page = ["<!doctype html", "<html"].iter().any(|start| first_line.to_ascii_lowercase().starts_with(start))
        || root.split_whitespace().next().is_some_and(|name| name.eq_ignore_ascii_case("html"));
    let language = if starts(&["format-version:", "data-version:", "[Term]", "[Typedef]"]) {
        "the OBO format"
    } else if starts(&["Prefix:", "Ontology:", "Class:", "ObjectProperty:"]) && !first_line.ends_with(['.', ';', ',']) {
        "OWL's Manchester syntax"
    } else if is_page {
        return Err(Error::input("this is a web page, not RDF").with_hint("download the raw file instead"));
    } else {
        return Ok(());
    };
    Err(Error::input(format!("this file is in {language}, which typica does not read")).with_hint(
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

/// RDF/XML may have an ontology as its root too, but then names it by an attribute of RDF.
fn is_owl_xml(root: &str) -> bool {
    let name = root.split_whitespace().next().and_then(|name| name.rsplit(':').next());
    name == Some("Ontology") && ![":about", ":ID", ":nodeID"].iter().any(|attribute| root.contains(attribute))
}
