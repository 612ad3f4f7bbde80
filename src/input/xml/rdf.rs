//! Reads RDF/XML on all cores.
//!
//! The guard cuts the text between the children of the root, and each piece is parsed inside a copy of the root. From
//! the first piece that is in any way doubtful, one parser reads the rest.

use super::guard::Block;
use super::stand_ins::StandIns;
use super::{Cursor, Feed, Guard, with_plain_doctype};
use crate::error::{Error, Result};
use crate::graph::{Batch, term};
use crate::input::{Bytes, FileReading, quad_fault, term_fault};
use crate::pipeline::in_order;
use oxrdf::GraphNameRef;
use oxrdfxml::{RdfXmlParseError, RdfXmlParser};
use std::sync::mpsc::{Receiver, sync_channel};

pub const BLOCK: usize = 128 << 10;

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>, block_size: usize) -> Result<()> {
    let mut parser = RdfXmlParser::new();
    if let Some(base) = &job.base {
        parser = parser.with_base_iri(base).map_err(|error| Error::input(error.to_string()))?;
    }
    let (source, _) = with_plain_doctype(source, job.name, job.settings.limits)?;
    let stand_ins = StandIns { for_digits: job.settings.lenient };
    let mut guard = Guard::new(source, job.name, job.settings.limits).for_rdf(block_size, stand_ins);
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
            let mut triple = triple.ok()?;
            StandIns { for_digits: false }.remove_from(&mut triple);
            batch.push_default(triple.as_ref());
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

/// The parser's error, and what `--lenient` does about it. Only its text tells which it is.
fn described(message: &str) -> Error {
    let error = Error::input(term::excerpt(message, 200));
    if message.starts_with("error while parsing IRI") || message.starts_with("error while parsing language tag") {
        FileReading::skippable(error)
    } else if message.ends_with("has already been used as rdf:ID value")
        || (message.ends_with("is not a valid rdf:ID value")
            && message.starts_with(|first: char| first.is_ascii_digit()))
    {
        error.with_hint("--lenient reads it all the same")
    } else {
        error
    }
}

fn read_in_order(job: &mut FileReading<'_>, parser: RdfXmlParser, blocks: Receiver<Result<Block>>) -> Result<()> {
    let (name, lenient) = (job.name, job.settings.lenient);
    let parser = if lenient { parser.lenient() } else { parser };
    let cursor = Cursor::default();
    let mut triples = parser.for_reader(Feed::new(blocks.into_iter(), &cursor));
    let place = |offset: u64| cursor.position(offset).in_file(name);
    let mut batch = Batch::default();
    let mut has_prefixes = !job.is_empty;
    while let Some(triple) = triples.next() {
        let mut triple = triple.map_err(|error| match (cursor.take_failure(), error) {
            (Some(failure), _) => failure,
            (None, RdfXmlParseError::Io(error)) => Error::from(error).in_file(name),
            (None, RdfXmlParseError::Syntax(error)) => {
                described(&error.to_string()).at(place(triples.buffer_position()))
            }
        })?;
        StandIns { for_digits: lenient }.remove_from(&mut triple);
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
    use crate::input::tests::outcome;

    const CHILDREN: &[&str] = &[
        "<A rdf:about='#a'><p rdf:resource='&e;b'/><q xml:lang='EN-gb'>text</q></A>\n",
        "<rdf:Description rdf:nodeID='n'><p rdf:parseType='Collection'><A/><B rdf:about='c'/></p></rdf:Description>",
        "<A xml:lang='de'><p xml:lang=''>none</p><p>Deutsch</p></A>",
        "<A xmlns='urn:other:'/> <!-- <A> -->\n",
        "<rdf:Seq><rdf:li>1</rdf:li><rdf:li rdf:parseType='Literal'><b>2</b></rdf:li></rdf:Seq>\n",
        "<A rdf:about='urn:a'><p rdf:datatype='urn:t'><![CDATA[</A>]]></p><p rdf:nodeID='n'/></A>\n",
    ];
    const RARE: &[&str] = &[
        "<A rdf:ID='once'/>",
        "<A rdf:ID='1st'/>",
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
