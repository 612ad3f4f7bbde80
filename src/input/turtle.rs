//! Reads the Turtle family on all cores, with exactly the result of one parser going from start to end.
//!
//! The text is cut after lines that end in a full stop, and each piece is parsed on the guess that it starts a
//! statement and that the prefixes have not changed. The guesses are then confirmed in order: a piece that parses
//! whole proves that the next starts a statement. From the first piece that does not, one parser reads the rest.

use super::chunk::{self, Dialect, Parser, Scope};
use super::nesting::{self, Nesting};
use super::position::Position;
use super::scan::scan;
use super::{Bytes, FileReading, encoding, lenient};
use crate::error::Result;
use crate::graph::Batch;
use rayon::prelude::*;
use std::collections::{BTreeMap, VecDeque};
use std::io::Read;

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
            self.ended = self.source.by_ref().take(self.size as u64).read_to_end(&mut text)? < self.size;
        }
        let after_full_stop = |&end: &usize| text[..end].iter().rfind(|byte| !b" \t\r".contains(byte)) == Some(&b'.');
        let cut = if self.ended { None } else { memchr::memrchr_iter(b'\n', &text).find(after_full_stop) };
        // Never between CR and LF, which would count as two lines.
        let end = cut.map_or(text.len() - usize::from(!self.ended && text.ends_with(b"\r")), |end| end + 1);
        self.rest = text.split_off(end);
        Ok((!text.is_empty() || !self.ended).then_some(Chunk { text, ends_cleanly: cut.is_some() || self.ended }))
    }

    fn take(&mut self, count: usize) -> Result<Vec<Chunk>> {
        (0..count).map_while(|_| self.next().transpose()).collect()
    }
}

pub fn read(job: &mut FileReading<'_>, dialect: Dialect, source: Bytes<'_>, chunk_size: usize) -> Result<()> {
    let name = job.name;
    let max_nesting = job.settings.limits.nesting;
    let mut chunks = Chunks { source, size: chunk_size, rest: Vec::new(), ended: false };
    let mut scope = Scope { dialect, base: job.base.clone(), prefixes: BTreeMap::new() };
    let mut position = Position::default();
    let mut waiting: VecDeque<Chunk> = chunks.take(1).map_err(|error| error.in_file(name))?.into();
    let mut confirmed: Vec<Batch> = Vec::new();
    // The first piece declares the prefixes, so it goes alone.
    let (mut width, mut open_graph) = (1, None);
    let most = 8 * rayon::current_num_threads();
    let mut stuck = false;
    while !waiting.is_empty() && !stuck {
        let round = width.min(waiting.len());
        let wanted = most.saturating_sub(waiting.len() - round);
        let parse = |Chunk { text, ends_cleanly }: &Chunk| {
            let parse = || scan(text, &scope, max_nesting).or_else(|| chunk::parse(text, &scope, max_nesting));
            Some((ends_cleanly.then(parse)??, Position::default().after(text).line))
        };
        let (more, results): (Result<Vec<Chunk>>, Vec<_>) = rayon::join(
            || {
                confirmed.drain(..).try_for_each(|batch| job.add(&batch))?;
                chunks.take(wanted).map_err(|error| error.in_file(name))
            },
            || waiting.par_iter().take(round).with_max_len(1).map(parse).collect(),
        );
        waiting.extend(more?);
        width = (width * 4).min(most);
        for result in results {
            let fitting =
                result.and_then(|(mut parsed, lines)| parsed.follow(&mut open_graph).map(|()| (parsed, lines)));
            let Some((parsed, lines)) = fitting else {
                let text = &waiting[0].text;
                stuck = scope.dialect != Dialect::Unknown
                    || open_graph.is_some()
                    || nesting::exceeds(text, max_nesting)
                    || !chunk::reads_better_as_nquads(text, &scope);
                if !stuck {
                    scope.dialect = Dialect::NQuads;
                }
                break;
            };
            waiting.pop_front();
            position.line += lines;
            confirmed.push(parsed.batch);
            if parsed.scope != scope {
                // The later guesses were wrong. A file that does this often would waste wide rounds.
                (scope, width) = (parsed.scope, 2);
                break;
            }
        }
    }
    confirmed.iter().try_for_each(|batch| job.add(batch))?;
    if let Some(name) = open_graph {
        // The parser that goes on must find itself in the graph, on a line that is not counted.
        waiting.push_front(Chunk { text: format!("{name} {{\n").into(), ends_cleanly: true });
        position.line -= 1;
    }
    if !waiting.is_empty() {
        let rest = waiting.into_iter().map(Ok).chain(std::iter::from_fn(|| chunks.next().transpose()));
        scope = read_in_order(job, &scope, position, rest)?;
    }
    for (name, namespace) in &scope.prefixes {
        job.dataset.builder().prefixes.add(name, namespace);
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
