//! Parses one piece of a Turtle, TriG, N-Triples or N-Quads file.

use super::{encoding, nesting};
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
    pub fn new(scope: &Scope) -> Self {
        macro_rules! scoped {
            ($type:ident) => {{
                let mut parser = $type::new();
                if let Some(base) = &scope.base {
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
            Dialect::NTriples => Self::NTriples(NTriplesParser::new().low_level()),
            Dialect::NQuads => Self::NQuads(NQuadsParser::new().low_level()),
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
    pub ends: Ends,
}

impl Parsed {
    /// For a piece that starts and ends outside braces.
    pub fn whole(batch: Batch, scope: Scope) -> Self {
        Self { batch, scope, ends: Ends { starts_inside: Some(false), open_graph: None } }
    }

    /// Goes on from the graph that the pieces before left open, unless this one does not fit that.
    pub fn follow(&mut self, open_graph: &mut Option<String>) -> Option<()> {
        if self.ends.starts_inside.is_some_and(|inside| inside != open_graph.is_some()) {
            return None;
        }
        open_graph.iter().filter(|name| !name.is_empty()).for_each(|name| self.batch.put_first_run_in(name));
        if self.ends.starts_inside.is_some() {
            *open_graph = self.ends.open_graph.take();
        }
        Some(())
    }
}

/// How a piece stands to the braces of TriG's graphs. Its methods give `None` for what cannot be.
#[derive(Default)]
pub struct Ends {
    /// `None` while the piece has had only triples, which fit either way.
    starts_inside: Option<bool>,
    /// Its name as N-Triples, or nothing for the default graph.
    open_graph: Option<String>,
}

impl Ends {
    pub fn note_top_level(&mut self) -> Option<()> {
        self.starts_inside.get_or_insert(false);
        self.open_graph.is_none().then_some(())
    }

    pub fn open(&mut self, name: &str) -> Option<()> {
        self.note_top_level().map(|()| self.open_graph = Some(name.to_owned()))
    }

    pub fn close(&mut self) -> Option<()> {
        if self.starts_inside.is_none() {
            self.starts_inside = Some(true);
            return Some(());
        }
        self.open_graph.take().map(drop)
    }
}

/// The piece's quads, or `None` if it is not a run of whole, correct statements.
pub fn parse(text: &[u8], scope: &Scope, max_nesting: usize) -> Option<Parsed> {
    if nesting::exceeds(text, max_nesting) {
        return None;
    }
    let mut parser = Parser::new(scope);
    Some(Parsed::whole(parser.read_whole(text).ok()?, parser.scope(scope)))
}

/// Whether a piece that is not TriG gets further as N-Quads.
pub fn reads_better_as_nquads(text: &[u8], scope: &Scope) -> bool {
    let reach = |dialect| {
        let outcome = Parser::new(&Scope { dialect, ..scope.clone() }).read_whole(text);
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
