//! An axiom as the functional syntax has it.

use crate::input::position::Position;
use oxrdf::{BlankNode, Literal, NamedNode};

pub struct Node {
    pub at: Position,
    pub content: Content,
}

/// Where two parts stand does not tell them apart.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.content == other.content
    }
}

impl Eq for Node {}

impl std::hash::Hash for Node {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.content.hash(state);
    }
}

#[derive(PartialEq, Eq, Hash)]
pub enum Content {
    Iri(NamedNode),
    Anonymous(BlankNode),
    Literal(Literal),
    /// Digits.
    Number(String),
    /// A keyword and its parts. Brackets with no keyword have an empty one.
    Element(String, Vec<Node>),
    /// What is wrong with a part. It spoils its axiom and no other.
    Faulty(String),
}

impl Content {
    pub fn or_faulty(content: Result<Self, String>) -> Self {
        content.unwrap_or_else(Self::Faulty)
    }
}

/// Why an axiom has no triples.
pub struct Fault {
    pub at: Position,
    pub message: String,
}

pub type Mapped<T> = Result<T, Fault>;

impl Node {
    pub fn element(&self) -> Option<Parts<'_>> {
        let Content::Element(keyword, rest) = &self.content else { return None };
        Some(Parts { keyword, at: self.at, rest })
    }

    pub fn element_named(&self, keyword: &str) -> Option<Parts<'_>> {
        self.element().filter(|parts| parts.keyword == keyword)
    }

    /// The fault of finding this in the place of something else.
    pub fn is_not(&self, wanted: &str) -> Fault {
        let found = match &self.content {
            Content::Faulty(message) => return Fault { at: self.at, message: message.clone() },
            Content::Iri(iri) => iri.to_string(),
            Content::Anonymous(_) => "an anonymous individual".to_owned(),
            Content::Literal(literal) => format!("the literal {literal}"),
            Content::Number(digits) => format!("the number {digits}"),
            Content::Element(keyword, _) if keyword.is_empty() => "`(`".to_owned(),
            Content::Element(keyword, _) => format!("`{keyword}`"),
        };
        let message = format!("expected {wanted}, but found {}", crate::graph::term::excerpt(&found, 100));
        Fault { at: self.at, message }
    }
}

/// The parts of an element that are still to be read.
pub struct Parts<'a> {
    pub keyword: &'a str,
    at: Position,
    rest: &'a [Node],
}

impl<'a> Parts<'a> {
    pub fn next(&mut self) -> Mapped<&'a Node> {
        self.optional().ok_or_else(|| self.too_few())
    }

    pub fn optional(&mut self) -> Option<&'a Node> {
        self.rest.split_off_first()
    }

    pub fn last(&mut self) -> Mapped<&'a Node> {
        self.rest.split_off_last().ok_or_else(|| self.too_few())
    }

    /// The rest, if there is any.
    pub fn several(&mut self) -> Mapped<&'a [Node]> {
        if self.rest.is_empty() { Err(self.too_few()) } else { Ok(self.all()) }
    }

    pub fn all(&mut self) -> &'a [Node] {
        std::mem::take(&mut self.rest)
    }

    pub fn annotations(&mut self) -> &'a [Node] {
        let count = self.rest.iter().take_while(|part| part.element_named("Annotation").is_some()).count();
        self.rest.split_off(..count).unwrap_or_default()
    }

    pub fn finish(self) -> Mapped<()> {
        self.rest.first().map_or(Ok(()), |extra| Err(extra.is_not(&format!("the end of `{}`", self.keyword))))
    }

    pub fn too_few(&self) -> Fault {
        Fault { at: self.at, message: format!("`{}` has too few parts", self.keyword) }
    }
}
