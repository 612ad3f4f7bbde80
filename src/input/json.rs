//! Reads JSON-LD. A remote context is never fetched.

use super::nesting::Nesting;
use super::position::Position;
use super::{Bytes, FileReading, encoding, json_losses};
use crate::error::{Error, Result};
use crate::graph::{Batch, term};
use crate::warning::{Warning, WarningKind};
use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfParser};
use std::io::Read;

const BLOCK: u64 = 1 << 20;

pub fn read(job: &mut FileReading<'_>, source: Bytes<'_>) -> Result<()> {
    // A context may come last in its object, so the parser needs the whole text anyway.
    let text = read_checked(job, source)?;
    if text.trim_ascii().is_empty() {
        return Ok(());
    }
    let mut parser = RdfParser::from_format(RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() });
    if let Some(base) = &job.base {
        parser = parser.with_base_iri(base).map_err(|error| Error::input(error.to_string()))?;
    }
    let (read, losses) = rayon::join(|| parse(job, &text, parser.clone()), || json_losses::find(&text, parser.clone()));
    read?;
    let name = job.name;
    job.warnings
        .extend(losses.iter().map(|loss| Warning::new(WarningKind::Dropped, format!("{name}: JSON-LD {loss}"))));
    Ok(())
}

fn parse(job: &mut FileReading<'_>, text: &[u8], parser: RdfParser) -> Result<()> {
    let mut quads = parser.for_slice(text);
    let mut batch = Batch::default();
    let mut is_empty = true;
    for quad in quads.by_ref() {
        let quad = quad.map_err(|error| {
            let message = error.to_string();
            let described = match message.contains("remote context") || message.contains("LoadDocumentCallback") {
                true => Error::input("the document names a remote @context, and typica fetches nothing")
                    .with_hint("paste the context into the document"),
                false => Error::input(term::excerpt(&message, 200)),
            };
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

fn read_checked(job: &FileReading<'_>, mut source: Bytes<'_>) -> Result<Vec<u8>> {
    let limits = job.settings.limits;
    let place = |text: &[u8]| Position::default().after(text).in_file(job.name);
    let (mut text, mut nesting, mut last_quote) = (Vec::new(), Nesting::default(), 0);
    loop {
        let start = text.len();
        text.try_reserve(BLOCK as usize).map_err(|_| Error::limit("it does not fit in memory").in_file(job.name))?;
        if source.by_ref().take(BLOCK).read_to_end(&mut text).map_err(|error| Error::from(error).in_file(job.name))?
            == 0
        {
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
