//! Reads RDF/XML on all cores.
//!
//! The guard cuts the text between the children of the root, and each piece is parsed inside a copy of the root. From
//! the first piece that is in any way doubtful, one parser reads the rest.

use super::xml_guard::{Block, Guard};
use super::{Bytes, FileReading, quad_fault, term_fault};
use crate::error::{Error, Result};
use crate::graph::Batch;
use crate::pipeline::in_order;
use oxrdf::GraphNameRef;
use oxrdfxml::{RdfXmlParseError, RdfXmlParser};
use std::cell::RefCell;

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, sync_channel};

pub const BLOCK: usize = 128 << 10;

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>, block_size: usize) -> Result<()> {
    let mut parser = RdfXmlParser::new();
    if let Some(base) = &job.base {
        parser = parser.with_base_iri(base).map_err(|error| Error::input(error.to_string()))?;
    }
    let mut guard = Guard::new(source, job.name, job.settings.limits, block_size);
    let first = guard.next();
    let root = first.as_ref().and_then(|first| Root::new(first.as_ref().ok()?, &parser));
    let waiting = root.map(|root| read_pieces(job, &root, &mut guard)).transpose()?.unwrap_or_default();
    let mut rest = first.into_iter().chain(waiting).chain(guard);
    let (sender, blocks) = sync_channel(16);
    std::thread::scope(|threads| {
        threads.spawn(move || rest.try_for_each(|block| sender.send(block)));
        read_in_order(job, parser, blocks)
    })
}

/// What stands before and after the children of an `rdf:RDF`.
struct Root {
    start: Vec<u8>,
    end: Vec<u8>,
    /// It checks no IRI. Each distinct term is checked afterwards.
    parser: RdfXmlParser,
}

struct Piece {
    batch: Batch,
    prefixes: Vec<(String, String)>,
}

impl Root {
    fn new(first: &Block, parser: &RdfXmlParser) -> Option<Self> {
        let (start, end) = (first.text.clone(), [b"</", &first.root.as_ref()?[..], b">"].concat());
        // Any other root is a node, and would give a triple or be the subject of its children.
        let says_nothing =
            end.ends_with(b"RDF>") && parser.clone().for_slice(&[&start[..], &end].concat()).next().is_none();
        says_nothing.then(|| Self { start, end, parser: parser.clone().lenient() })
    }

    fn parse(&self, block: &Block) -> Option<Piece> {
        // An rdf:ID must be unique in the whole file.
        let is_attribute = |at: usize| block.text[at + 3..].trim_ascii_start().starts_with(b"=");
        if !block.ends_a_child || memchr::memmem::find_iter(&block.text, b":ID").any(is_attribute) {
            return None;
        }
        let text = [&self.start[..], &block.text, &self.end].concat();
        let (mut triples, mut batch, mut prefixes) =
            (self.parser.clone().for_slice(&text), Batch::default(), Vec::new());
        while let Some(triple) = triples.next() {
            if batch.len() == 0 {
                prefixes.extend(triples.prefixes().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())));
            }
            batch.push_default(triple.ok()?.as_ref());
        }
        let are_sound = batch.terms().iter().all(|(_, text)| term_fault(text).is_none());
        are_sound.then_some(Piece { batch, prefixes })
    }
}

/// Returns the blocks that were taken from the guard and not read.
fn read_pieces(job: &mut FileReading<'_>, root: &Root, guard: &mut Guard<'_>) -> Result<Vec<Result<Block>>> {
    let mut stuck = None;
    let parse = |block: Result<Block>| (block.as_ref().ok().and_then(|block| root.parse(block)), block);
    let unread = in_order(guard, parse, |(piece, block)| {
        let Some(Piece { batch, prefixes }) = piece else {
            stuck = Some(block);
            return Ok(false);
        };
        for (name, namespace) in prefixes.iter().filter(|_| job.is_empty) {
            job.dataset.builder().prefixes.declare(name, namespace);
        }
        job.add(&batch).map(|()| true)
    })?;
    Ok(stuck.into_iter().chain(unread.into_iter().map(|(_, block)| block)).collect())
}

/// Hands blocks to the parser, and keeps the current one in sight for line numbers.
struct Feed<'a> {
    blocks: Receiver<Result<Block>>,
    /// With the number of bytes that the parser had before it.
    current: &'a RefCell<(Block, u64)>,
    failure: &'a RefCell<Option<Error>>,
    used: usize,
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (current, offset) = &mut *self.current.borrow_mut();
        while self.used == current.text.len() {
            match self.blocks.recv() {
                Ok(Ok(block)) => (*current, *offset, self.used) = (block, *offset + self.used as u64, 0),
                Ok(Err(error)) => {
                    self.failure.replace(Some(error));
                    return Err(io::ErrorKind::InvalidData.into());
                }
                Err(_) => return Ok(0),
            }
        }
        let length = (&current.text[self.used..]).read(buffer)?;
        self.used += length;
        Ok(length)
    }
}

fn read_in_order(job: &mut FileReading<'_>, parser: RdfXmlParser, blocks: Receiver<Result<Block>>) -> Result<()> {
    let (name, lenient) = (job.name, job.settings.lenient);
    let parser = if lenient { parser.lenient() } else { parser };
    let (current, failure) = (RefCell::default(), RefCell::default());
    let mut triples = parser.for_reader(Feed { blocks, current: &current, failure: &failure, used: 0 });
    let place = |offset: u64| {
        let (block, before) = &*current.borrow();
        let length = (offset.saturating_sub(*before) as usize).min(block.text.len());
        block.start.after(&block.text[..length]).in_file(name)
    };
    let mut batch = Batch::default();
    let mut has_prefixes = !job.is_empty;
    while let Some(triple) = triples.next() {
        let triple = triple.map_err(|error| match (failure.take(), error) {
            (Some(failure), _) => failure,
            (None, RdfXmlParseError::Io(error)) => Error::from(error).in_file(name),
            (None, RdfXmlParseError::Syntax(error)) => {
                Error::input(crate::graph::term::excerpt(&error.to_string(), 200)).at(place(triples.buffer_position()))
            }
        })?;
        // They go out of scope with the root element.
        if !std::mem::replace(&mut has_prefixes, true) {
            triples.prefixes().for_each(|(name, namespace)| job.dataset.builder().prefixes.declare(name, namespace));
        }
        match lenient.then(|| quad_fault(triple.as_ref().in_graph(GraphNameRef::DefaultGraph))).flatten() {
            Some(fault) => job.reject(Error::input(fault).at(place(triples.buffer_position())), 0),
            None => batch.push_default(triple.as_ref()),
        }
        job.add_if_full(&mut batch)?;
    }
    job.add(&batch)
}

#[cfg(test)]
mod tests {
    use super::super::tests::outcome;

    const CHILDREN: &[&str] = &[
        "<A rdf:about='#a'><p rdf:resource='&e;b'/><q xml:lang='EN-gb'>text</q></A>\n",
        "<rdf:Description rdf:nodeID='n'><p rdf:parseType='Collection'><A/><B rdf:about='c'/></p></rdf:Description>",
        "<A xmlns='urn:other:'/> <!-- <A> -->\n",
        "<rdf:Seq><rdf:li>1</rdf:li><rdf:li rdf:parseType='Literal'><b>2</b></rdf:li></rdf:Seq>\n",
        "<A rdf:about='urn:a'><p rdf:datatype='urn:t'><![CDATA[</A>]]></p><p rdf:nodeID='n'/></A>\n",
    ];
    const RARE: &[&str] = &[
        "<A rdf:ID='once'/>",
        "<A rdf:about='urn:a b'/>",
        "<A><p xml:lang='1'>a</p></A>",
        "<A><p>&f;</p></A>",
        "text",
        "<A></B>",
    ];

    #[test]
    fn pieces_change_neither_the_triples_nor_an_error() {
        let mut errors = 0;
        for seed in 0..1000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let child = |rng: &mut fastrand::Rng| {
                let choices = if rng.u8(..25) == 0 { RARE } else { CHILDREN };
                choices[rng.usize(..choices.len())]
            };
            let children: String = (0..rng.usize(..20)).map(|_| child(&mut rng)).collect();
            let (root, [open, close]) = if rng.u8(..8) == 0 {
                ("A", ["<p rdf:parseType='Collection'>", "</p>"])
            } else {
                ("rdf:RDF", ["", ""])
            };
            let text = format!(
                "<?xml version='1.0'?>\n<!DOCTYPE r [<!ENTITY e \"urn:e:\">]>\n<{root} xmlns:rdf='{}' xmlns='urn:x:' xml:base='http://example.org/'>{open}\n{children}{close}</{root}>",
                crate::vocab::RDF
            );
            let lenient = rng.u8(..4) == 0;
            let [whole, cut] = [1 << 20, rng.usize(1..200)]
                .map(|size| outcome(lenient, |job| super::read(job, Box::new(text.as_bytes()), size)));
            errors += usize::from(whole.is_err());
            assert_eq!(cut, whole, "seed {seed}:\n{text}");
        }
        assert!((100..500).contains(&errors), "{errors} errors");
    }
}
