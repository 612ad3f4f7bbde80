//! The tokens of the functional syntax.

use crate::error::{Error, Result};
use crate::input::position::Position;
use crate::input::{Bytes, Limits, encoding};
use std::io::{BufRead, BufReader};

#[derive(PartialEq)]
pub enum Token {
    Open,
    Close,
    Equals,
    /// `^^`
    Typed,
    /// What follows an `@`.
    Language(String),
    /// What stands between angle brackets.
    Iri(String),
    /// What stands between quotes, unescaped.
    Text(String),
    /// A keyword, a prefixed name, a node's label or a number.
    Word(String),
    End,
}

pub struct Lexer<'a> {
    source: BufReader<Bytes<'a>>,
    limits: Limits,
    position: Position,
    /// Where the last token began.
    pub start: Position,
}

fn ends_a_word(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"()<>=@^\"".contains(&byte)
}

impl<'a> Lexer<'a> {
    pub fn new(source: Bytes<'a>, limits: Limits) -> Self {
        let source = BufReader::with_capacity(64 << 10, source);
        Self { source, limits, position: Position::default(), start: Position::default() }
    }

    pub fn next(&mut self) -> Result<Token> {
        self.skip_space()?;
        self.start = self.position;
        if self.peek()?.is_some_and(|first| !ends_a_word(first)) {
            return self.word().map(Token::Word);
        }
        Ok(match self.take()? {
            None => Token::End,
            Some(b'(') => Token::Open,
            Some(b')') => Token::Close,
            Some(b'=') => Token::Equals,
            Some(b'@') => Token::Language(self.word()?),
            Some(b'"') => Token::Text(self.string()?),
            Some(b'<') => Token::Iri(self.iri()?),
            Some(b'^') if self.take()? == Some(b'^') => Token::Typed,
            Some(other) => return Err(Error::input(format!("`{}` is out of place", char::from(other)))),
        })
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.source.fill_buf()?.first().copied())
    }

    fn take(&mut self) -> Result<Option<u8>> {
        let byte = self.peek()?;
        self.advance(usize::from(byte.is_some()));
        Ok(byte)
    }

    fn advance(&mut self, length: usize) {
        self.position = self.position.after(&self.source.buffer()[..length]);
        self.source.consume(length);
    }

    /// Passes the bytes before the first that `stops`, and gives them to `keep` piece by piece.
    fn until(&mut self, stops: impl Fn(u8) -> bool, mut keep: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        loop {
            let buffer = self.source.fill_buf()?;
            let length = buffer.iter().position(|&byte| stops(byte)).unwrap_or(buffer.len());
            let has_stopped = length < buffer.len() || buffer.is_empty();
            keep(&buffer[..length])?;
            self.advance(length);
            if has_stopped {
                return Ok(());
            }
        }
    }

    fn gather(&mut self, stops: impl Fn(u8) -> bool, text: &mut Vec<u8>) -> Result<()> {
        let limits = self.limits;
        self.until(stops, |bytes| {
            text.extend_from_slice(bytes);
            if text.len() > limits.term_size { Err(limits.term_too_long()) } else { Ok(()) }
        })
    }

    fn skip_space(&mut self) -> Result<()> {
        loop {
            self.until(|byte| !byte.is_ascii_whitespace(), |_| Ok(()))?;
            if self.peek()? != Some(b'#') {
                return Ok(());
            }
            self.until(|byte| matches!(byte, b'\n' | b'\r'), |_| Ok(()))?;
        }
    }

    /// A backslash keeps the next character in the word.
    fn word(&mut self) -> Result<String> {
        let mut text = Vec::new();
        loop {
            self.gather(|byte| ends_a_word(byte) || byte == b'\\', &mut text)?;
            if self.peek()? != Some(b'\\') {
                return utf8(text);
            }
            self.advance(1);
            text.extend(self.take()?);
        }
    }

    fn iri(&mut self) -> Result<String> {
        let mut text = Vec::new();
        self.gather(|byte| matches!(byte, b'>' | b'<' | b'\n' | b'\r'), &mut text)?;
        if self.take()? == Some(b'>') { utf8(text) } else { Err(Error::input("this `<` has no `>`")) }
    }

    /// Only a quote and a backslash are escaped. Before anything else a backslash is itself, as in the OWL API.
    fn string(&mut self) -> Result<String> {
        let mut text = Vec::new();
        loop {
            self.gather(|byte| matches!(byte, b'"' | b'\\'), &mut text)?;
            match self.take()? {
                None => return Err(Error::input("this string has no closing quote")),
                Some(b'"') => return utf8(text),
                Some(_) if matches!(self.peek()?, Some(b'"' | b'\\')) => text.extend(self.take()?),
                Some(backslash) => text.push(backslash),
            }
        }
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String> {
    String::from_utf8(bytes).map_err(|_| encoding::not_utf8())
}
