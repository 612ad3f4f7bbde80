//! Reads RDF/XML. One thread unpacks and checks the text while another parses it.

use super::xml_guard::{Block, Guard};
use super::{Bytes, FileReading, quad_fault};
use crate::error::{Error, Result};
use crate::graph::Batch;
use oxrdf::GraphNameRef;
use oxrdfxml::{RdfXmlParseError, RdfXmlParser};
use std::cell::RefCell;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, sync_channel};

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>) -> Result<()> {
    let (name, limits) = (job.name, job.settings.limits);
    let (sender, blocks) = sync_channel(16);
    std::thread::scope(|threads| {
        threads.spawn(move || Guard::new(source, name, limits).try_for_each(|block| sender.send(block)));
        parse(job, blocks)
    })
}

/// Hands blocks to the parser, and keeps the current one in sight for line numbers.
struct Feed<'a> {
    blocks: Receiver<Result<Block>>,
    current: &'a RefCell<Block>,
    failure: &'a RefCell<Option<Error>>,
    used: usize,
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut current = self.current.borrow_mut();
        while self.used == current.text.len() {
            match self.blocks.recv() {
                Ok(Ok(block)) => (*current, self.used) = (block, 0),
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

fn parse(job: &mut FileReading<'_>, blocks: Receiver<Result<Block>>) -> Result<()> {
    let (name, lenient) = (job.name, job.settings.lenient);
    let mut parser = if lenient { RdfXmlParser::new().lenient() } else { RdfXmlParser::new() };
    if let Some(base) = &job.base {
        parser = parser.with_base_iri(base).map_err(|error| Error::input(error.to_string()))?;
    }
    let (current, failure) = (RefCell::default(), RefCell::default());
    let mut triples = parser.for_reader(Feed { blocks, current: &current, failure: &failure, used: 0 });
    let place = |offset: u64| {
        let block = current.borrow();
        let length = (offset.saturating_sub(block.offset) as usize).min(block.text.len());
        block.start.after(&block.text[..length]).in_file(name)
    };
    let mut batch = Batch::default();
    let mut has_prefixes = false;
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
            triples.prefixes().for_each(|(name, namespace)| job.dataset.builder().prefixes.add(name, namespace));
        }
        match lenient.then(|| quad_fault(triple.as_ref().in_graph(GraphNameRef::DefaultGraph))).flatten() {
            Some(fault) => job.reject(Error::input(fault).at(place(triples.buffer_position())), 0),
            None => batch.push_default(triple.as_ref()),
        }
        job.add_if_full(&mut batch)?;
    }
    job.add(&batch)
}
