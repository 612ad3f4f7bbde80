//! Reads JSON-LD. A context that it names by IRI must be a local file.

use super::local::{Lookup, Reach};
use super::nesting::Nesting;
use super::position::Position;
use super::{Bytes, FileReading, Limits, compression, encoding, json_losses, open};
use crate::error::{Error, Result};
use crate::graph::{Batch, term};
use crate::warning::{Warning, WarningKind};
use oxigraph::io::{JsonLdProfileSet, LoadedDocument, RdfFormat, RdfParser, SliceQuadParser};
use std::io::Read;
use std::sync::{Arc, Mutex, PoisonError};

const BLOCK: u64 = 1 << 20;

const FORMAT: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

/// Loads the contexts of one document.
struct Contexts {
    reach: Option<Reach>,
    limits: Limits,
    /// The parser keeps only the text of an error.
    failure: Mutex<Option<Error>>,
}

impl Contexts {
    fn serve<'a>(self: &Arc<Self>, parser: SliceQuadParser<'a>) -> SliceQuadParser<'a> {
        let contexts = Arc::clone(self);
        parser.with_document_loader(move |iri| match contexts.load(iri) {
            Ok(content) => Ok(LoadedDocument { url: iri.to_owned(), content, format: FORMAT }),
            Err(error) => {
                let message = error.to_string();
                contexts.failure.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
                Err(message.into())
            }
        })
    }

    fn load(&self, iri: &str) -> Result<Vec<u8>> {
        let (why, hint) = match self.reach.as_ref().map(|reach| reach.find(iri)).transpose()? {
            Some(Lookup::Found(file)) => {
                let bytes = open(&file.real).and_then(|raw| encoding::decode(compression::decompress(raw)?, None));
                return read_checked(&file.name(), self.limits, bytes.map_err(|error| error.in_file(&file.name()))?);
            }
            Some(Lookup::Refused(why)) => (why, "map its IRI to a file in a --catalog"),
            Some(Lookup::Unknown) => (
                "typica fetches nothing".to_owned(),
                "save a copy, and map its IRI to that in a catalog-v001.xml beside the document or in a --catalog",
            ),
            None => ("typica fetches nothing".to_owned(), "paste the context into the document"),
        };
        let message = format!("the document names the remote @context <{}>, and {why}", term::excerpt(iri, 200));
        Err(Error::input(message).with_hint(hint))
    }

    fn take_failure(&self) -> Option<Error> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>) -> Result<()> {
    // A context may come last in its object, so the parser needs the whole text anyway.
    let text = read_checked(job.name, job.settings.limits, source)?;
    if text.trim_ascii().is_empty() {
        return Ok(());
    }
    let mut parser = RdfParser::from_format(FORMAT);
    if let Some(base) = &job.base {
        parser = parser.with_base_iri(base).map_err(|error| Error::input(error.to_string()))?;
    }
    let contexts =
        Arc::new(Contexts { reach: job.reach.cloned(), limits: job.settings.limits, failure: Mutex::default() });
    let (read, losses) = rayon::join(
        || parse(job, &text, parser.clone(), &contexts),
        || json_losses::find(&text, contexts.serve(parser.clone().lenient().for_slice(&text))),
    );
    read?;
    let name = job.name;
    job.warnings
        .extend(losses.iter().map(|loss| Warning::new(WarningKind::Dropped, format!("{name}: JSON-LD {loss}"))));
    Ok(())
}

fn parse(job: &mut FileReading<'_>, text: &[u8], parser: RdfParser, contexts: &Arc<Contexts>) -> Result<()> {
    let mut quads = contexts.serve(parser.for_slice(text));
    let mut batch = Batch::default();
    let mut is_empty = true;
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| {
            let described =
                contexts.take_failure().unwrap_or_else(|| Error::input(term::excerpt(&error.to_string(), 200)));
            match error.location() {
                Some(at) => described.at(Position { line: at.start.line, column: at.start.column }.in_file(job.name)),
                None => described.in_file(job.name),
            }
        })?;
        is_empty = false;
        batch.push(quad.as_ref());
        job.add_if_full(&mut batch)?;
    }
    if is_empty && memchr::memmem::find(text, b"\"@").is_none() && text.contains(&b'"') {
        return Err(
            Error::input("this is JSON but not JSON-LD: it has no @context, so it states nothing").in_file(job.name)
        );
    }
    quads.prefixes().for_each(|(name, namespace)| job.dataset.builder().prefixes.declare(name, namespace));
    job.add(&batch)
}

fn read_checked(name: &str, limits: Limits, mut source: Bytes<'_>) -> Result<Vec<u8>> {
    let place = |text: &[u8]| Position::default().after(text).in_file(name);
    let (mut text, mut nesting, mut last_quote) = (Vec::new(), Nesting::default(), 0);
    loop {
        let start = text.len();
        text.try_reserve(BLOCK as usize).map_err(|_| Error::limit("it does not fit in memory").in_file(name))?;
        if source.by_ref().take(BLOCK).read_to_end(&mut text).map_err(|error| Error::from(error).in_file(name))? == 0 {
            break;
        }
        if let Some(at) = nesting.feed(&text[start..], limits.nesting) {
            return Err(limits.too_deep().at(place(&text[..start + at])));
        }
        match memchr::memrchr(b'"', &text[start..]) {
            Some(at) => last_quote = start + at,
            None if text.len() - last_quote > limits.term_size.saturating_add(BLOCK as usize) => {
                return Err(limits.term_too_long().at(place(&text[..last_quote])));
            }
            None => {}
        }
    }
    match std::str::from_utf8(&text) {
        Ok(_) => Ok(text),
        Err(error) => Err(encoding::not_utf8().at(place(&text[..error.valid_up_to()]))),
    }
}
