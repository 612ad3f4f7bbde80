//! Reads the Turtle family on all cores, with exactly the result of one parser going from start to end.
//!
//! The text is cut after lines that end in a full stop, and each piece is parsed on the guess that it starts a
//! statement and that the prefixes have not changed. The guesses are then confirmed in order: a piece that parses
//! whole proves that the next starts a statement. From the first piece that does not, one parser reads the rest.

use super::chunk::{self, Dialect, Parsed, Parser, Scope};
use super::nesting::{self, Nesting};
use super::position::Position;
use super::scan::scan;
use super::{Bytes, FileReading, encoding, lenient};
use crate::error::Result;
use crate::graph::Batch;
use crate::pipeline::in_order;
use std::collections::BTreeMap;
use std::io::Read;
use std::sync::{Arc, PoisonError, RwLock};

pub const CHUNK_SIZE: usize = 256 << 10;

/// Cuts a stream into pieces, where it can after a line that ends in a full stop.
struct Chunks<'a> {
    source: Bytes<'a>,
    size: usize,
    rest: Vec<u8>,
    ended: bool,
}

struct Chunk {
    text: Vec<u8>,
    /// Whether it ends a line, or the file.
    ends_cleanly: bool,
}

impl Chunks<'_> {
    fn next(&mut self) -> Result<Option<Chunk>> {
        let mut text = std::mem::take(&mut self.rest);
        if !self.ended {
            text.reserve(self.size);
            let length = self.source.by_ref().take(self.size as u64).read_to_end(&mut text);
            self.ended = !matches!(length, Ok(length) if length == self.size);
            length?;
        }
        let after_full_stop = |&end: &usize| text[..end].iter().rfind(|byte| !b" \t\r".contains(byte)) == Some(&b'.');
        let cut = if self.ended { None } else { memchr::memrchr_iter(b'\n', &text).find(after_full_stop) };
        // Never between CR and LF, which would count as two lines.
        let end = cut.map_or(text.len() - usize::from(!self.ended && text.ends_with(b"\r")), |end| end + 1);
        self.rest = text.split_off(end);
        Ok((!text.is_empty() || !self.ended).then_some(Chunk { text, ends_cleanly: cut.is_some() || self.ended }))
    }
}

/// A piece with what was made of it, on the guess that it starts in some scope.
struct Guess {
    chunk: Chunk,
    scope: Arc<Scope>,
    parsed: Option<Parsed>,
    lines: u64,
}

pub fn read(job: &mut FileReading<'_>, dialect: Dialect, source: Bytes<'_>, chunk_size: usize) -> Result<()> {
    let (name, max_nesting) = (job.name, job.settings.limits.nesting);
    let mut chunks = Chunks { source, size: chunk_size, rest: Vec::new(), ended: false };
    let mut chunks = std::iter::from_fn(|| chunks.next().transpose());
    let confirmed = RwLock::new(Arc::new(Scope { dialect, base: job.base.clone(), prefixes: BTreeMap::new() }));
    let current = || Arc::clone(&confirmed.read().unwrap_or_else(PoisonError::into_inner));
    let parse = |Chunk { text, ends_cleanly }: &Chunk, scope: &Scope| {
        ends_cleanly.then(|| scan(text, scope, max_nesting).or_else(|| chunk::parse(text, scope, max_nesting)))?
    };
    let guess = |chunk: Result<Chunk>| {
        let (chunk, scope) = (chunk?, current());
        Ok(Guess { parsed: parse(&chunk, &scope), lines: Position::default().after(&chunk.text).line, chunk, scope })
    };
    let (mut position, mut open_graph, mut stuck) = (Position::default(), None, None);
    let confirm = |guess: Result<Guess>| {
        let (Guess { chunk, scope: guessed, parsed, lines }, scope) =
            (guess.map_err(|error| error.in_file(name))?, current());
        let parsed = if guessed == scope { parsed } else { parse(&chunk, &scope) };
        let as_nquads = || {
            let may_be = scope.dialect == Dialect::Unknown && !nesting::exceeds(&chunk.text, max_nesting);
            let is = may_be && chunk::reads_better_as_nquads(&chunk.text, &scope);
            is.then(|| Scope { dialect: Dialect::NQuads, ..Scope::clone(&scope) })
        };
        let other = if parsed.is_none() && open_graph.is_none() { as_nquads() } else { None };
        let parsed = parsed.or_else(|| parse(&chunk, other.as_ref()?));
        let parsed = parsed.and_then(|mut parsed| parsed.follow(&mut open_graph).map(|()| parsed));
        if let Some(next) =
            parsed.as_ref().map(|parsed| &parsed.scope).or(other.as_ref()).filter(|&next| *next != *scope)
        {
            *confirmed.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(next.clone());
        }
        let Some(Parsed { batch, .. }) = parsed else {
            stuck = Some(chunk);
            return Ok(false);
        };
        position.line += lines;
        job.add(&batch).map(|()| true)
    };
    let unconfirmed = in_order(&mut chunks, guess, confirm)?.into_iter().map(|guess| Ok(guess?.chunk));

    let mut scope = Scope::clone(&current());
    // The parser that goes on must find itself in the open graph, on a line that is not counted.
    let opening = open_graph.map(|name| Chunk { text: format!("{name} {{\n").into(), ends_cleanly: true });
    position.line -= u64::from(opening.is_some());
    if opening.is_some() || stuck.is_some() {
        let rest = opening.into_iter().chain(stuck).map(Ok).chain(unconfirmed).chain(chunks);
        scope = read_in_order(job, &scope, position, rest)?;
    }
    for (name, namespace) in &scope.prefixes {
        job.dataset.builder().prefixes.declare(name, namespace);
    }
    Ok(())
}

/// Reads with one parser from the start of a statement to the end of the file.
fn read_in_order(
    job: &mut FileReading<'_>,
    scope: &Scope,
    start: Position,
    mut chunks: impl Iterator<Item = Result<Chunk>>,
) -> Result<Scope> {
    if job.settings.lenient {
        return lenient::read(job, scope, start, chunks.map(|chunk| Ok(chunk?.text)));
    }
    let limits = job.settings.limits;
    let mut parser = Parser::new(scope);
    let mut nesting = Nesting::default();
    let mut batch = Batch::default();
    let mut position = start;
    let mut bad_lines = NonUtf8Lines::default();
    let (mut last_statement, mut fed_since) = (start, 0);
    loop {
        let chunk = chunks.next().transpose().map_err(|error| error.in_file(job.name))?;
        let text = chunk.as_ref().map_or(&[][..], |chunk| &chunk.text);
        let too_deep = nesting.feed(text, limits.nesting);
        let text = &text[..too_deep.unwrap_or(text.len())];
        bad_lines.feed(text, position);
        parser.feed(text);
        if chunk.is_none() {
            parser.end();
        }
        position = position.after(text);
        fed_since += text.len();
        while let Some(quad) = parser.next() {
            (last_statement, fed_since) = (position, 0);
            match quad {
                Ok(quad) => batch.push(quad.as_ref()),
                Err(error) => {
                    let at = error.location().start;
                    let at = Position { line: start.line + at.line, column: at.column };
                    let error = match bad_lines.contains(at.line) {
                        true => encoding::not_utf8(),
                        false => FileReading::skippable(chunk::describe(&error, scope.dialect, job.base.is_some())),
                    };
                    return Err(error.at(at.in_file(job.name)));
                }
            }
            job.add_if_full(&mut batch)?;
        }
        if too_deep.is_some() {
            return Err(limits.too_deep().at(position.in_file(job.name)));
        }
        if fed_since > limits.term_size.saturating_add(16 * CHUNK_SIZE) {
            return Err(limits.term_too_long().at(last_statement.in_file(job.name)));
        }
        if chunk.is_none() {
            job.add(&batch)?;
            return Ok(parser.scope(scope));
        }
    }
}

/// The lines that hold bytes which are not UTF-8, outside comments.
#[derive(Default)]
struct NonUtf8Lines(Vec<u64>);

impl NonUtf8Lines {
    fn feed(&mut self, text: &[u8], mut position: Position) {
        let mut read = 0;
        for piece in text.utf8_chunks() {
            position = position.after(piece.valid().as_bytes());
            read += piece.valid().len();
            // A cut may fall inside a character.
            let at_edge = read < 3 && text.first().is_some_and(|byte| byte & 0xC0 == 0x80);
            read += piece.invalid().len();
            if !piece.invalid().is_empty() && !at_edge && read < text.len() && self.0.last() != Some(&position.line) {
                self.0.push(position.line);
            }
        }
    }

    fn contains(&self, line: u64) -> bool {
        self.0.binary_search(&line).is_ok()
    }
}

#[cfg(test)]
mod tests;
