//! `--lenient` for the Turtle family: a statement gives all of its triples or none, and a bad one costs no other.
//!
//! The parser's own recovery will not do. It gives the triples before an error, and guesses where to go on.

use super::chunk::{self, Dialect, Parser, Scope};
use super::position::Position;
use super::statements::{self, Ending};
use super::{FileReading, encoding, nesting};
use crate::error::{Error, Result};
use crate::graph::Batch;
use oxrdf::{GraphName, Quad};
use oxttl::TurtleSyntaxError;

/// Statements are first tried together, in runs of about this many bytes.
const RUN: usize = 32 << 10;

/// Where the statements go.
enum Target {
    Outside,
    Graph(GraphName),
    /// The name of the graph could not be read.
    Nowhere,
}

struct Reader<'a, 'job> {
    job: &'a mut FileReading<'job>,
    scope: Scope,
    target: Target,
    /// Of the text that is next to be read.
    position: Position,
    batch: Batch,
}

/// Reads from the start of a statement to the end of the file.
pub fn read(
    job: &mut FileReading<'_>,
    scope: &Scope,
    position: Position,
    mut pieces: impl Iterator<Item = Result<Vec<u8>>>,
) -> Result<Scope> {
    let mut reader = Reader { job, scope: scope.clone(), target: Target::Outside, position, batch: Batch::default() };
    let (mut text, mut is_all) = (Vec::new(), false);
    while !is_all {
        // Doubling keeps the search for the end of a long statement linear.
        let wanted = 2 * text.len();
        while !is_all && text.len() <= wanted {
            match pieces.next() {
                Some(piece) => text.extend(piece.map_err(|error| error.in_file(reader.job.name))?),
                None => is_all = true,
            }
        }
        let used = reader.whole_statements(&text, is_all)?;
        text.drain(..used);
        let limits = reader.job.settings.limits;
        if text.len() > limits.term_size.max(FileReading::LONGEST_STATEMENT) {
            return Err(reader.place(limits.term_too_long(), &[]));
        }
    }
    if !matches!(reader.target, Target::Outside) {
        reader.job.reject(reader.place(Error::input("the file ends inside a graph"), &[]), 0);
    }
    reader.job.add(&reader.batch)?;
    Ok(reader.scope)
}

impl Reader<'_, '_> {
    /// Returns how much of the text it has read.
    fn whole_statements(&mut self, text: &[u8], is_all: bool) -> Result<usize> {
        let (mut run, mut start, mut end): (Vec<&[u8]>, _, _) = (Vec::new(), 0, 0);
        while end < text.len()
            && let Some((ending, length)) = statements::first(&text[end..], self.scope.dialect, is_all)
        {
            let statement = &text[end..end + length];
            if ending != Ending::Complete || end - start > RUN {
                self.run(&text[start..end], run.drain(..))?;
                start = if ending == Ending::Complete { end } else { end + length };
            }
            match ending {
                Ending::Complete => run.push(statement),
                Ending::OpensGraph => self.open_graph(statement)?,
                Ending::ClosesGraph => self.close_graph(statement)?,
            }
            end += length;
        }
        self.run(&text[start..end], run.drain(..))?;
        Ok(end)
    }

    fn run<'t>(&mut self, text: &[u8], mut statements: impl Iterator<Item = &'t [u8]>) -> Result<()> {
        let is_shallow = !nesting::exceeds(text, self.job.settings.limits.nesting);
        if is_shallow
            && !matches!(self.target, Target::Nowhere)
            && let Ok(parsed) = parse(text, &self.scope)
        {
            return self.accept(text, parsed);
        }
        statements.try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, mut text: &[u8]) -> Result<()> {
        loop {
            text = self.skip_padding(text)?;
            let error = match parse(text, &self.scope) {
                Ok(parsed) => return self.accept(text, parsed),
                Err(error) => error,
            };
            let (bad, rest) = text.split_at(self.next_statement(text, &error).unwrap_or(text.len()));
            self.forget_what_it_declares(bad);
            self.reject(bad, &error)?;
            text = rest;
        }
    }

    fn skip_padding<'t>(&mut self, text: &'t [u8]) -> Result<&'t [u8]> {
        let (padding, text) = text.split_at(statements::padding(text));
        self.position = self.position.after(padding);
        let limits = self.job.settings.limits;
        if nesting::exceeds(text, limits.nesting) { Err(self.place(limits.too_deep(), &[])) } else { Ok(text) }
    }

    /// Where a full stop is missing, the parser stops at the first word of a line that is indented no further than
    /// the statement, and all before that word is one whole statement.
    fn next_statement(&self, text: &[u8], error: &TurtleSyntaxError) -> Option<usize> {
        let start = error.location().start;
        let before = text.get(..start.offset as usize)?;
        let starts_a_line = before[memchr::memrchr(b'\n', before)?..].trim_ascii().is_empty();
        let is_next = starts_a_line && start.column <= self.position.column;
        (is_next && parse(&[before, b"."].concat(), &self.scope).is_ok()).then_some(before.len())
    }

    /// Later statements must not be read with a prefix or base that the file meant to replace.
    fn forget_what_it_declares(&mut self, statement: &[u8]) {
        if statements::after_keyword(statement, "base").is_some() {
            self.scope.base = None;
        } else if let Some(rest) = statements::after_keyword(statement, "prefix") {
            let rest = String::from_utf8_lossy(rest);
            self.scope.prefixes.remove(rest.trim_start().split([':', ' ', '<']).next().unwrap_or_default());
        }
    }

    fn open_graph(&mut self, text: &[u8]) -> Result<()> {
        let text = self.skip_padding(text)?;
        self.target = match parse(&[text, b"<a:a> <a:a> <a:a> }"].concat(), &self.scope) {
            Ok(mut parsed) => {
                let name = parsed.quads.pop().map(|quad| quad.graph_name).unwrap_or_default();
                self.accept(text, parsed)?;
                Target::Graph(name)
            }
            Err(error) => {
                self.reject(text, &error)?;
                Target::Nowhere
            }
        };
        Ok(())
    }

    fn close_graph(&mut self, text: &[u8]) -> Result<()> {
        let text = self.skip_padding(text)?;
        let last = &text[..text.len() - 1];
        if matches!(self.target, Target::Outside) {
            return self.statement(text);
        }
        // The parser knows whether a last full stop is the statement's own.
        match parse(&[b"{", text].concat(), &self.scope) {
            Ok(parsed) => self.accept(text, parsed)?,
            Err(_) => self.statement(&[last, b"."].concat())?,
        }
        self.target = Target::Outside;
        Ok(())
    }

    fn accept(&mut self, text: &[u8], parsed: Parsed) -> Result<()> {
        if matches!(self.target, Target::Nowhere) && !parsed.quads.is_empty() {
            self.skip(text, self.place(Error::input("its graph has no name"), &[]));
            return Ok(());
        }
        for mut quad in parsed.quads {
            if let Target::Graph(name) = &self.target {
                quad.graph_name.clone_from(name);
            }
            self.batch.push(quad.as_ref());
            self.job.add_if_full(&mut self.batch)?;
        }
        (self.scope, self.position) = (parsed.scope, self.position.after(text));
        Ok(())
    }

    fn reject(&mut self, text: &[u8], error: &TurtleSyntaxError) -> Result<()> {
        if let Err(fault) = std::str::from_utf8(text) {
            // Skipping these would drop every accented word of the file.
            return Err(self.place(encoding::not_utf8(), &text[..fault.valid_up_to()]));
        }
        let before = text.get(..error.location().start.offset as usize).unwrap_or(text);
        self.skip(text, self.place(chunk::describe(error, self.scope.dialect, self.job.base.is_some()), before));
        Ok(())
    }

    fn skip(&mut self, text: &[u8], error: Error) {
        self.position = self.position.after(text);
        self.job.reject(error, 1 + Position::default().after(text.trim_ascii_end()).line);
    }

    fn place(&self, error: Error, before: &[u8]) -> Error {
        error.at(self.position.after(before).in_file(self.job.name))
    }
}

struct Parsed {
    quads: Vec<Quad>,
    scope: Scope,
}

fn parse(text: &[u8], scope: &Scope) -> Result<Parsed, TurtleSyntaxError> {
    let mut parser = Parser::new(scope);
    parser.feed(text);
    if matches!(scope.dialect, Dialect::NTriples | Dialect::NQuads) {
        parser.feed(b"\n");
    }
    parser.end();
    let quads = std::iter::from_fn(|| parser.next()).collect::<Result<_, _>>()?;
    Ok(Parsed { quads, scope: parser.scope(scope) })
}
