//! Stands between a file and its XML parser, which has no limits, no line numbers and no test for a file cut short.

use super::stand_ins::StandIns;
use crate::error::{Error, Result};
use crate::graph::Map;
use crate::input::position::Position;
use crate::input::{Bytes, Limits, encoding};
use quick_xml::events::Event;
use std::io::{self, BufRead, BufReader, Read};

const BLOCK: usize = 64 << 10;

/// A block that is this long ends even inside a child of the root.
const LONGEST_BLOCK: usize = 16 * BLOCK;

/// Real files use entities as prefixes, so their expansion grows with the file. This much is free.
const FREE_EXPANSION_PER_BYTE: u64 = 10;

/// Keeps what the XML reader consumes.
struct Recorder<'a> {
    source: BufReader<Bytes<'a>>,
    block: Vec<u8>,
    limits: Limits,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Recorder<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.block.len() > self.limits.term_size.saturating_add(2 * LONGEST_BLOCK) {
            return Err(io::Error::other(self.limits.term_too_long()));
        }
        self.source.fill_buf()
    }

    fn consume(&mut self, length: usize) {
        self.block.extend_from_slice(&self.source.buffer()[..length]);
        self.source.consume(length);
    }
}

/// A stretch of checked XML.
#[derive(Default)]
pub struct Block {
    pub text: Vec<u8>,
    pub start: Position,
    /// The name of the root element, if this is all up to its start tag, and is short enough to be repeated.
    pub root: Option<Vec<u8>>,
    /// Whether it ends just after a child of the root.
    pub ends_a_child: bool,
}

pub struct Guard<'a> {
    reader: quick_xml::Reader<Recorder<'a>>,
    name: &'a str,
    event: Vec<u8>,
    offset: u64,
    position: Position,
    depth: usize,
    block_size: usize,
    stand_ins: Option<StandIns>,
    /// As in [`Block`], after the last step.
    root: Option<Vec<u8>>,
    ends_a_child: bool,
    entities: Entities,
    /// An error comes after the block of all that precedes it.
    end: Option<Result<()>>,
}

impl<'a> Guard<'a> {
    pub fn new(source: Bytes<'a>, name: &'a str, limits: Limits) -> Self {
        let recorder = Recorder { source: BufReader::with_capacity(BLOCK, source), block: Vec::new(), limits };
        Self {
            reader: quick_xml::Reader::from_reader(recorder),
            name,
            event: Vec::new(),
            offset: 0,
            position: Position::default(),
            depth: 0,
            block_size: BLOCK,
            stand_ins: None,
            root: None,
            ends_a_child: false,
            entities: Entities::default(),
            end: None,
        }
    }

    pub(super) fn for_rdf(self, block_size: usize, stand_ins: StandIns) -> Self {
        Self { block_size, stand_ins: Some(stand_ins), ..self }
    }

    /// Checks one tag or text. Returns whether there is more.
    fn step(&mut self) -> Result<bool> {
        let limits = self.reader.get_ref().limits;
        let start = self.reader.get_ref().block.len();
        self.event.clear();
        let event = self.reader.read_event_into(&mut self.event).map_err(|error| match error {
            quick_xml::Error::Io(cause) => match std::sync::Arc::try_unwrap(cause) {
                Ok(cause) => cause.into(),
                Err(shared) => Error::input(shared.to_string()),
            },
            other => Error::input(other.to_string()),
        })?;
        if !event.is_ascii() && !matches!(event, Event::Comment(_)) && std::str::from_utf8(&event).is_err() {
            return Err(encoding::not_utf8());
        }
        match &event {
            Event::Eof if self.depth > 0 => {
                return Err(Error::input("the file ends inside an element: it is cut short"));
            }
            Event::Eof => return Ok(false),
            Event::Start(tag) => {
                self.root = (self.depth == 0 && self.offset == 0).then(|| tag.name().as_ref().to_vec());
                self.depth += 1;
            }
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::DocType(text) => self.entities.declare(text),
            Event::Decl(_) => {
                // The text is UTF-8 by now, whatever the declaration says. `<?xml` becomes `<?xmk`, which means nothing.
                let recorded = &mut self.reader.get_mut().block[start..];
                if let Some(at) = memchr::memmem::find(recorded, b"?xml") {
                    recorded[at + 3] = b'k';
                }
            }
            _ => {}
        }
        if let (Event::Start(tag) | Event::Empty(tag), Some(stand_ins)) = (&event, self.stand_ins) {
            let block = &mut self.reader.get_mut().block;
            let tag_start = block.len() - tag.len() - if matches!(event, Event::Empty(_)) { "/>".len() } else { 1 };
            for (offset, text) in stand_ins.insertions(tag) {
                block.splice(tag_start + offset..tag_start + offset, text.bytes());
            }
        }
        self.ends_a_child = self.depth == 1 && matches!(event, Event::End(_) | Event::Empty(_));
        if matches!(event, Event::Start(_) | Event::Empty(_) | Event::Text(_)) {
            let size = self.entities.expansion(&event);
            if size > limits.term_size.max(BLOCK) as u64 && size <= limits.entity_expansion {
                return Err(limits.term_too_long());
            }
            self.entities.expanded = self.entities.expanded.saturating_add(size);
        }
        let allowed = limits.entity_expansion.saturating_add(self.offset * FREE_EXPANSION_PER_BYTE);
        if self.entities.expanded > allowed {
            let limit = limits.entity_expansion;
            let message =
                format!("XML entities expand to more than {limit} bytes; --max-entity-expansion raises the limit");
            return Err(Error::limit(message));
        }
        if self.depth > limits.nesting { Err(limits.too_deep()) } else { Ok(true) }
    }
}

impl Iterator for Guard<'_> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Result<Block>> {
        if let Some(end) = &mut self.end {
            return std::mem::replace(end, Ok(())).err().map(Err);
        }
        while self.end.is_none() && self.root.is_none() {
            let checked = self.reader.get_ref().block.len();
            if checked >= if self.ends_a_child { self.block_size } else { LONGEST_BLOCK } {
                break;
            }
            match self.step() {
                Ok(true) => {}
                Ok(false) => self.end = Some(Ok(())),
                Err(error) => {
                    let block = &mut self.reader.get_mut().block;
                    block.truncate(checked);
                    self.end = Some(Err(error.at(self.position.after(block).in_file(self.name))));
                }
            }
        }
        let text = std::mem::replace(&mut self.reader.get_mut().block, Vec::with_capacity(self.block_size + BLOCK));
        let root = self.root.take().filter(|_| text.len() as u64 + self.entities.expanded < BLOCK as u64);
        let block = Block { start: self.position, root, ends_a_child: self.ends_a_child && self.end.is_none(), text };
        self.offset += block.text.len() as u64;
        self.position = self.position.after(&block.text);
        Some(Ok(block))
    }
}

/// The size of each entity, worked out without expanding it.
#[derive(Default)]
struct Entities {
    sizes: Map<Vec<u8>, u64>,
    expanded: u64,
}

impl Entities {
    /// Finds declarations as the parser does.
    fn declare(&mut self, doctype: &[u8]) {
        for declaration in String::from_utf8_lossy(doctype).split('<').filter_map(|part| part.strip_prefix("!ENTITY")) {
            let declaration = declaration.trim_start().trim_start_matches('%').trim_start();
            if let Some((name, value)) = declaration.split_once(|character: char| character.is_ascii_whitespace()) {
                let size = self.expansion(value.as_bytes()).saturating_add(value.len() as u64);
                self.expanded = self.expanded.saturating_add(size);
                self.sizes.insert(name.into(), size);
            }
        }
    }

    fn expansion(&self, text: &[u8]) -> u64 {
        if self.sizes.is_empty() {
            return 0;
        }
        let names = text.split(|&byte| byte == b'&').skip(1).filter_map(|rest| rest.split(|&byte| byte == b';').next());
        names.filter_map(|name| self.sizes.get(name)).fold(0, |sum, &size| sum.saturating_add(size))
    }
}
