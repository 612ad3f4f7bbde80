//! Parses one piece of a Turtle, TriG, N-Triples or N-Quads file.

use super::{encoding, nesting, term_fault};
use crate::error::Error;
use crate::graph::{Batch, term};
use oxrdf::{GraphName, Quad};
use oxttl::nquads::LowLevelNQuadsParser;
use oxttl::ntriples::LowLevelNTriplesParser;
use oxttl::trig::LowLevelTriGParser;
use oxttl::turtle::LowLevelTurtleParser;
use oxttl::{NQuadsParser, NTriplesParser, TriGParser, TurtleParser, TurtleSyntaxError};
use std::collections::BTreeMap;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialect {
    Turtle,
    TriG,
    NTriples,
    NQuads,
    /// Read as TriG, which takes in Turtle and N-Triples, until a line shows it to be N-Quads.
    Unknown,
}

/// All that a statement's meaning takes from the text before it.
#[derive(Debug, Clone, PartialEq)]
pub struct Scope {
    pub dialect: Dialect,
    pub base: Option<String>,
    pub prefixes: BTreeMap<String, String>,
}

pub enum Parser {
    Turtle(LowLevelTurtleParser),
    TriG(LowLevelTriGParser),
    NTriples(LowLevelNTriplesParser),
    NQuads(LowLevelNQuadsParser),
}

macro_rules! each {
    ($self:ident, $parser:ident => $body:expr) => {
        match $self {
            Self::Turtle($parser) => $body,
            Self::TriG($parser) => $body,
            Self::NTriples($parser) => $body,
            Self::NQuads($parser) => $body,
        }
    };
}

impl Parser {
    /// An unchecked parser validates no IRI and resolves none.
    pub fn new(scope: &Scope, checked: bool) -> Self {
        macro_rules! plain {
            ($type:ident) => {
                if checked { $type::new() } else { $type::new().lenient() }
            };
        }
        macro_rules! scoped {
            ($type:ident) => {{
                let mut parser = plain!($type);
                if let Some(base) = scope.base.as_ref().filter(|_| checked) {
                    parser = parser.with_base_iri(base).expect("a scope holds only checked IRIs");
                }
                for (name, namespace) in &scope.prefixes {
                    parser = parser.with_prefix(name, namespace).expect("a scope holds only checked IRIs");
                }
                parser
            }};
        }
        match scope.dialect {
            Dialect::Turtle => Self::Turtle(scoped!(TurtleParser).low_level()),
            Dialect::TriG | Dialect::Unknown => Self::TriG(scoped!(TriGParser).low_level()),
            Dialect::NTriples => Self::NTriples(plain!(NTriplesParser).low_level()),
            Dialect::NQuads => Self::NQuads(plain!(NQuadsParser).low_level()),
        }
    }

    pub fn feed(&mut self, text: &[u8]) {
        each!(self, parser => parser.extend_from_slice(text));
    }

    pub fn end(&mut self) {
        each!(self, parser => parser.end());
    }

    #[inline]
    pub fn next(&mut self) -> Option<Result<Quad, TurtleSyntaxError>> {
        match self {
            Self::Turtle(parser) => Some(parser.parse_next()?.map(|triple| triple.in_graph(GraphName::DefaultGraph))),
            Self::NTriples(parser) => Some(parser.parse_next()?.map(|triple| triple.in_graph(GraphName::DefaultGraph))),
            Self::TriG(parser) => parser.parse_next(),
            Self::NQuads(parser) => parser.parse_next(),
        }
    }

    /// The scope after the text read so far.
    pub fn scope(&self, before: &Scope) -> Scope {
        let own = |(name, namespace): (&str, &str)| (name.to_owned(), namespace.to_owned());
        let (base, prefixes) = match self {
            Self::Turtle(parser) => (parser.base_iri(), parser.prefixes().map(own).collect()),
            Self::TriG(parser) => (parser.base_iri(), parser.prefixes().map(own).collect()),
            Self::NTriples(_) | Self::NQuads(_) => return before.clone(),
        };
        Scope { dialect: before.dialect, base: base.map(str::to_owned).or_else(|| before.base.clone()), prefixes }
    }

    fn declared_a_base(&self) -> bool {
        match self {
            Self::Turtle(parser) => parser.base_iri().is_some(),
            Self::TriG(parser) => parser.base_iri().is_some(),
            Self::NTriples(_) | Self::NQuads(_) => false,
        }
    }

    fn read_whole(&mut self, text: &[u8]) -> Result<Batch, TurtleSyntaxError> {
        let mut batch = Batch::default();
        self.feed(text);
        self.end();
        while let Some(quad) = self.next() {
            batch.push(quad?.as_ref());
        }
        Ok(batch)
    }
}

pub struct Parsed {
    pub batch: Batch,
    pub scope: Scope,
    /// Whether the quick parse served.
    pub was_plain: bool,
}

/// The piece's quads, or `None` if it is not a run of whole, correct statements.
pub fn parse(text: &[u8], scope: &Scope, max_nesting: usize, try_quick: bool) -> Option<Parsed> {
    if nesting::exceeds(text, max_nesting) {
        return None;
    }
    if let Some(batch) = try_quick.then(|| parse_quickly(text, scope)).flatten() {
        return Some(Parsed { batch, scope: scope.clone(), was_plain: true });
    }
    let mut parser = Parser::new(scope, true);
    let batch = parser.read_whole(text).ok()?;
    Some(Parsed { batch, scope: parser.scope(scope), was_plain: false })
}

/// Checks each distinct term once, not at each occurrence. Gives up wherever the checking parser could disagree.
fn parse_quickly(text: &[u8], scope: &Scope) -> Option<Batch> {
    if has_doubtful_escape(text) {
        return None;
    }
    let mut parser = Parser::new(scope, false);
    let batch = parser.read_whole(text).ok()?;
    // Unchecked, a line end inside single quotes passes for part of the literal.
    let spans_lines =
        |text: &str| term::is_literal(text) && text.contains('\\') && (text.contains("\\n") || text.contains("\\r"));
    let is_plain = !batch.has_discarded()
        && !parser.declared_a_base()
        && parser.scope(scope) == *scope
        && batch.terms().iter().all(|(_, text)| term_fault(text).is_none() && !spans_lines(text));
    is_plain.then_some(batch)
}

/// Unchecked, the parser takes surrogate pairs, and any escape in a prefixed name.
fn has_doubtful_escape(text: &[u8]) -> bool {
    memchr::memchr_iter(b'\\', text).any(|at| {
        let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte >= 0x80 || b"_-.%".contains(byte);
        matches!(text[at + 1..], [b'u', b'd' | b'D', ..])
            || text[..at].iter().rfind(|byte| !in_name(byte)) == Some(&b':')
    })
}

/// Whether a piece that is not TriG gets further as N-Quads.
pub fn reads_better_as_nquads(text: &[u8], scope: &Scope) -> bool {
    let reach = |dialect| {
        let outcome = Parser::new(&Scope { dialect, ..scope.clone() }, true).read_whole(text);
        outcome.err().map_or(u64::MAX, |error| error.location().start.offset)
    };
    scope.prefixes.is_empty() && reach(Dialect::NQuads) > reach(Dialect::TriG)
}

pub fn describe(error: &TurtleSyntaxError, dialect: Dialect, has_base: bool) -> Error {
    let message = error.message();
    if message.to_ascii_lowercase().contains("utf-8") {
        return encoding::not_utf8();
    }
    let is_in_a_token = error.location().start.offset < error.location().end.offset;
    let described = Error::input(term::excerpt(message, 200));
    if message.contains("No scheme found") && !has_base {
        described.with_hint("standard input has no URL to resolve a relative IRI against; give one with --base")
    } else if message.starts_with("Line jump") || (message == "Unexpected end of file" && is_in_a_token) {
        described.with_hint("a quote or a `<` is left open; in a prefixed name, an apostrophe is written `\\'`")
    } else if dialect == Dialect::Turtle && message.starts_with(['{', '}']) {
        described.with_hint("if the file has named graphs, read it with `--input-format trig`")
    } else if dialect == Dialect::NTriples && !message.contains("IRI code point") {
        described.with_hint("the file was read as N-Triples; --input-format names another format")
    } else {
        described
    }
}
