//! Reads OWL 2's functional syntax.

use super::document::{self, Document};
use super::lexer::{Lexer, Token};
use super::tree::{Content, Node};
use crate::error::{Error, Result};
use crate::graph::term;
use crate::input::position::Position;
use crate::input::{Bytes, FileReading};
use oxiri::Iri;
use oxrdf::{Literal, NamedNode};

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>) -> Result<()> {
    let (lexer, document) = (Lexer::new(source, job.settings.limits), Document::new(job));
    let mut parser = Parser { lexer, base: document.base(), document, token: Token::End };
    parser.advance()?;
    while parser.opens("Prefix")? {
        parser.prefix()?;
    }
    if parser.token != Token::End {
        parser.ontology()?;
    }
    parser.document.finish()
}

struct Parser<'s, 'j, 'a> {
    lexer: Lexer<'s>,
    document: Document<'j, 'a>,
    base: Option<Iri<String>>,
    /// The first that is not parsed yet.
    token: Token,
}

impl Parser<'_, '_, '_> {
    /// Returns the token that it leaves.
    fn advance(&mut self) -> Result<Token> {
        let next = self.lexer.next().map_err(|error| error.at(self.lexer.start.in_file(self.document.job.name)))?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn expected(&self, wanted: &str) -> Error {
        let ending = if self.token == Token::End { ", but the file ends" } else { "" };
        self.document.error(self.lexer.start, format!("expected {wanted}{ending}"))
    }

    fn expect(&mut self, token: &Token, wanted: &str) -> Result<()> {
        if self.token == *token { self.advance().map(drop) } else { Err(self.expected(wanted)) }
    }

    /// Passes the keyword and its bracket, if that keyword is next.
    fn opens(&mut self, keyword: &str) -> Result<bool> {
        if !matches!(&self.token, Token::Word(word) if word == keyword) {
            return Ok(false);
        }
        self.advance()?;
        self.expect(&Token::Open, "`(`").map(|()| true)
    }

    fn prefix(&mut self) -> Result<()> {
        let name = if let Token::Word(word) = &self.token { word.strip_suffix(':').map(str::to_owned) } else { None };
        let name = name.ok_or_else(|| self.expected("a prefix that ends in `:`"))?;
        self.advance()?;
        self.expect(&Token::Equals, "`=`")?;
        let namespace = self.node(0)?;
        self.document.declare_prefix(&name, &namespace)?;
        self.expect(&Token::Close, "`)`")
    }

    fn ontology(&mut self) -> Result<()> {
        let at = self.lexer.start;
        if !self.opens("Ontology")? {
            return Err(self.expected("`Prefix(` or `Ontology(`"));
        }
        let mut iris = Vec::new();
        while iris.len() < 2 && self.is_at_iri() {
            iris.push(self.node(0)?);
        }
        self.document.start(&iris)?;
        while !self.closes("Ontology", at)? {
            let node = self.node(0)?;
            self.document.add(&node)?;
        }
        self.expect(&Token::End, "the end of the file, since the last `)` closed the ontology")
    }

    fn is_at_iri(&self) -> bool {
        matches!(&self.token, Token::Iri(_)) || matches!(&self.token, Token::Word(word) if word.contains(':'))
    }

    /// Passes a closing bracket, if one is next.
    fn closes(&mut self, keyword: &str, opened_at: Position) -> Result<bool> {
        match self.token {
            Token::Close => self.advance().map(|_| true),
            Token::End => {
                let message = format!("this `{}(` is never closed", term::excerpt(keyword, 60));
                Err(self.document.error(opened_at, message))
            }
            _ => Ok(false),
        }
    }

    fn node(&mut self, depth: usize) -> Result<Node> {
        let at = self.lexer.start;
        if self.is_at_iri() && !matches!(&self.token, Token::Word(word) if word.starts_with("_:")) {
            return Ok(Node { at, content: Content::or_faulty(self.iri()?.map(Content::Iri)) });
        }
        let content = match self.advance()? {
            Token::Word(word) if word.starts_with("_:") => document::anonymous(&word),
            Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => Content::Number(word),
            Token::Word(keyword) if self.token == Token::Open => {
                self.advance()?;
                self.element(keyword, at, depth)?
            }
            Token::Word(word) => Content::Faulty(format!(
                "`{}` is neither a name with a prefix nor a keyword with brackets",
                term::excerpt(&word, 60)
            )),
            Token::Open => self.element(String::new(), at, depth)?,
            Token::Text(value) => Content::or_faulty(self.literal(&value)?.map(Content::Literal)),
            _ => Content::Faulty("expected a name, a literal or a keyword".to_owned()),
        };
        Ok(Node { at, content })
    }

    fn element(&mut self, keyword: String, at: Position, depth: usize) -> Result<Content> {
        let limits = self.document.job.settings.limits;
        if depth >= limits.nesting {
            return Err(limits.too_deep().at(at.in_file(self.document.job.name)));
        }
        let mut parts = Vec::new();
        while !self.closes(&keyword, at)? {
            parts.push(self.node(depth + 1)?);
        }
        Ok(Content::Element(keyword, parts))
    }

    fn iri(&mut self) -> Result<Result<NamedNode, String>> {
        Ok(match self.advance()? {
            Token::Iri(text) => document::iri(&text, self.base.as_ref()),
            Token::Word(name) => self.document.expand(&name),
            _ => Err("expected an IRI".to_owned()),
        })
    }

    fn literal(&mut self, value: &str) -> Result<Result<Literal, String>> {
        if let Token::Language(tag) = &self.token {
            let literal = document::tagged_literal(value, tag);
            return self.advance().map(|_| literal);
        }
        if self.token != Token::Typed {
            return Ok(Ok(value.into()));
        }
        self.advance()?;
        if !self.is_at_iri() {
            return Ok(Err("expected a datatype after `^^`".to_owned()));
        }
        Ok(self.iri()?.and_then(|datatype| {
            if document::is_plain_literal(&datatype) {
                let (value, language) = value.rsplit_once('@').unwrap_or((value, ""));
                document::tagged_literal(value, language)
            } else {
                document::typed_literal(value, datatype)
            }
        }))
    }
}
