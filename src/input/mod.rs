//! Bytes to quads: compression, encodings, formats and their limits.

mod chunk;
mod compression;
mod detect;
mod encoding;
mod folder;
mod header;
mod iri;
mod json;
mod json_losses;
mod lenient;
mod local;
mod nesting;
mod options;
mod owl;
mod position;
mod project;
#[cfg(feature = "rio")]
pub mod rio;
mod scan;
mod statements;
#[cfg(test)]
mod tests;
mod turtle;
mod xml;

pub use detect::Format;
pub use nesting::{check_goal_nesting, check_query, end_of_brackets};
pub use options::{Limits, ReadOptions};
pub use project::Project;

use crate::error::{Error, Result};
use crate::graph::{Batch, Receiver, term};
use crate::progress::Progress;
use crate::text::count;
use crate::warning::{Warning, WarningKind};
use detect::Syntax;
use header::Header;
use local::Reach;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// How much of a file is looked at to tell its encoding and format.
const HEAD: usize = 64 << 10;

/// One file being read into the dataset.
struct FileReading<'a> {
    name: &'a str,
    base: Option<String>,
    settings: &'a ReadOptions,
    dataset: &'a mut dyn Receiver,
    /// `None` if it may pull in nothing.
    reach: Option<&'a Reach>,

    header: Header,
    is_empty: bool,
    skipped: Option<Skipped>,
    warnings: Vec<Warning>,
}

/// What reading one file found, beside its triples.
pub struct Reading {
    header: Header,
    is_empty: bool,
    warnings: Vec<Warning>,
}

/// What `--lenient` passed over.
struct Skipped {
    statements: u64,
    lines: u64,
    first: Error,
}

impl<'a> FileReading<'a> {
    /// `--lenient` holds a statement whole. It may be this long, or as long as a term.
    const LONGEST_STATEMENT: usize = Limits::DEFAULT.term_size;

    fn new(name: &'a str, base: Option<String>, settings: &'a ReadOptions, dataset: &'a mut dyn Receiver) -> Self {
        let (header, warnings) = Default::default();
        Self { name, base, settings, dataset, reach: None, header, is_empty: true, skipped: None, warnings }
    }

    fn add(&mut self, batch: &Batch) -> Result<()> {
        let limits = self.settings.limits;
        // Quotes and escapes make the stored text longer than the term, so it is only a first test.
        let size =
            |text| term::split_literal(text).map_or(str::len(text) - 2, |(value, _)| term::unescape(value).len());
        let mut terms = batch.terms().iter().map(|(_, text)| text);
        if let Some(long) = terms.find(|text| text.len() > limits.term_size && size(text) > limits.term_size) {
            return Err(limits.term_too_long().at(format!("{}: at {}", self.name, term::excerpt(long, 40))));
        }
        if batch.terms().iter().any(|(_, text)| term::iri(text).is_some_and(Header::is_its_iri)) {
            self.header.take_from(batch);
        }
        self.is_empty &= batch.len() == 0 && !batch.has_discarded();
        self.settings.observer.tell(Progress::Triples(batch.len()));
        self.settings.cancellation.check()?;
        self.dataset.receive(batch)
    }

    fn add_if_full(&mut self, batch: &mut Batch) -> Result<()> {
        if batch.is_full() { self.add(&std::mem::take(batch)) } else { Ok(()) }
    }

    /// Counts a bad statement under `--lenient`, with its lines if those are known.
    fn reject(&mut self, error: Error, lines: u64) {
        let skipped = self.skipped.get_or_insert(Skipped { statements: 0, lines: 0, first: error });
        skipped.statements += 1;
        skipped.lines += lines;
    }

    /// For an error that `--lenient` gets past.
    fn skippable(error: Error) -> Error {
        error.with_hint("--lenient skips a bad statement and counts it")
    }
}

/// Reads one file, or standard input for `-`, and nothing that it imports.
pub fn read_file(path: &Path, settings: &ReadOptions, dataset: &mut dyn Receiver) -> Result<Reading> {
    read_file_within(path, None, settings, dataset)
}

fn read_file_within(
    path: &Path,
    reach: Option<&Reach>,
    settings: &ReadOptions,
    dataset: &mut dyn Receiver,
) -> Result<Reading> {
    let bytes =
        open(path).and_then(|raw| decoded(raw, settings)).map_err(|error| error.in_file(&display_name(path)))?;
    read(path, bytes, settings.base.clone().or_else(|| file_url(path)), reach, settings, dataset)
}

/// Reads what a file may hold.
pub fn read_stream(
    name: &str,
    bytes: impl Read + Send,
    settings: &ReadOptions,
    dataset: &mut dyn Receiver,
) -> Result<Reading> {
    let bytes = decoded(Box::new(bytes), settings).map_err(|error| error.in_file(name))?;
    read(Path::new(name), bytes, settings.base.clone(), None, settings, dataset)
}

/// Reads bytes in any encoding that a file may mark. They are not unpacked, so their length bounds the work.
pub fn read_bytes(
    name: &str,
    bytes: impl Read + Send,
    settings: &ReadOptions,
    dataset: &mut dyn Receiver,
) -> Result<Reading> {
    let bytes = encoding::decode(Box::new(bytes), settings.encoding).map_err(|error| error.in_file(name))?;
    read(Path::new(name), bytes, settings.base.clone(), None, settings, dataset)
}

/// Reads text that is decoded already, whatever encoding it declares.
pub fn read_str(name: &str, text: &str, settings: &ReadOptions, dataset: &mut dyn Receiver) -> Result<Reading> {
    let bytes = Box::new(text.trim_start_matches('\u{FEFF}').as_bytes());
    read(Path::new(name), bytes, settings.base.clone(), None, settings, dataset)
}

fn read(
    path: &Path,
    utf8: Bytes<'_>,
    base: Option<String>,
    reach: Option<&Reach>,
    settings: &ReadOptions,
    dataset: &mut dyn Receiver,
) -> Result<Reading> {
    let name = display_name(path);
    settings.observer.tell(Progress::Reading(&name));
    dataset.builder().start_file(&name);
    let mut job = FileReading { reach, ..FileReading::new(&name, base, settings, dataset) };
    let (head, bytes) = peek(utf8, HEAD).map_err(|error| error.in_file(&name))?;
    let syntax = detect::syntax(settings.syntax, path, &head).map_err(|error| error.in_file(&name))?;
    let mut bytes = encoding::unix_line_ends(bytes, &head, matches!(syntax, Syntax::RdfXml | Syntax::OwlXml));
    if matches!(syntax, Syntax::Text(_)) && memchr::memmem::find(&head, crate::vocab::CKR.as_bytes()).is_some() {
        let mut text = Vec::new();
        bytes.read_to_end(&mut text).map_err(|error| Error::from(error).in_file(&name))?;
        let stops = nesting::blank_stray_stops(&mut text);
        if stops > 0 {
            let message = format!("{name}: a full stop before `]` is not Turtle; passed over {}", count(stops, "time"));
            job.warnings.push(Warning::new(WarningKind::Slip, message));
        }
        bytes = Box::new(Cursor::new(text));
    }
    // Triple terms recurse as they nest, at a small part of what a level of a class expression takes.
    let levels = if matches!(syntax, Syntax::Functional | Syntax::OwlXml) { 1 } else { 32 };
    crate::stack::with_room(settings.limits.nesting / levels, || match syntax {
        Syntax::Text(dialect) => turtle::read(&mut job, dialect, bytes, turtle::CHUNK_SIZE),
        Syntax::RdfXml => xml::rdf::read(&mut job, bytes, xml::rdf::BLOCK),
        Syntax::Json => json::read(&mut job, bytes),
        Syntax::Functional => owl::functional::read(&mut job, bytes),
        Syntax::OwlXml => owl::xml::read(&mut job, bytes),
    })?;
    let mut warnings = job.warnings;
    if let Some(Skipped { statements, lines, first }) = job.skipped {
        let extent = if lines > statements { format!(" ({})", count(lines, "line")) } else { String::new() };
        let message =
            format!("--lenient skipped {} in {name}{extent}; the first: {first}", count(statements, "bad statement"));
        warnings.push(Warning::new(WarningKind::Dropped, message));
    }
    Ok(Reading { header: job.header, is_empty: job.is_empty, warnings })
}

/// Reads a small text such as a query, from a file that is saved in any of the ways that data may be. `-` is standard input.
pub fn read_text(path: &Path, settings: &ReadOptions) -> Result<String> {
    let read = || -> Result<String> {
        let (head, bytes) = peek(decoded(open(path)?, settings)?, HEAD)?;
        let mut text = Vec::new();
        encoding::unix_line_ends(bytes, &head, false)
            .take(settings.limits.term_size as u64 + 1)
            .read_to_end(&mut text)?;
        if text.len() > settings.limits.term_size {
            return Err(settings.limits.term_too_long());
        }
        String::from_utf8(text).map_err(|error| {
            let place = position::Position::default().after(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            encoding::not_utf8().at(format!("line {}", place.line + 1))
        })
    };
    read().map_err(|error| error.in_file(&display_name(path)))
}

fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

fn open(path: &Path) -> Result<Bytes<'static>> {
    Ok(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// The bytes unpacked, and as UTF-8.
fn decoded<'a>(raw: Bytes<'a>, settings: &ReadOptions) -> Result<Bytes<'a>> {
    encoding::decode(compression::decompress(raw)?, settings.encoding)
}

/// Copies the start of a stream without using it up.
fn peek(mut bytes: Bytes<'_>, length: usize) -> Result<(Vec<u8>, Bytes<'_>)> {
    let mut head = Vec::new();
    bytes.by_ref().take(length as u64).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// The URL against which a file's relative IRIs are resolved.
pub fn file_url(path: &Path) -> Option<String> {
    if path == Path::new("-") {
        return None;
    }
    let absolute = std::path::absolute(path).ok()?;
    let mut segments: Vec<String> = Vec::new();
    for component in absolute.components() {
        match component {
            std::path::Component::RootDir => {}
            std::path::Component::ParentDir => drop(segments.pop()),
            other => {
                let encode = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"-._~:+,=@".contains(&byte) {
                    true => char::from(byte).to_string(),
                    false => format!("%{byte:02X}"),
                };
                segments.push(other.as_os_str().as_encoded_bytes().iter().map(encode).collect());
            }
        }
    }
    Some(format!("file:///{}", segments.join("/")))
}

/// Says what is wrong with a term that a parser let through unchecked.
fn term_fault(text: &str) -> Option<String> {
    let iri_fault = |iri| {
        let error = (!iri::is_iri(iri)).then(|| oxiri::Iri::parse(iri).err())??;
        Some(format!("<{iri}> is not an IRI: {error}"))
    };
    if let Some(iri) = term::iri(text) {
        return iri_fault(iri);
    }
    let (_, suffix) = term::split_literal(text)?;
    if let Some(tag) = suffix.strip_prefix('@') {
        let language = tag.strip_suffix("--ltr").or(tag.strip_suffix("--rtl")).unwrap_or(tag);
        return oxilangtag::LanguageTag::parse(language).err().map(|error| format!("{suffix}: {error}"));
    }
    let datatype = term::datatype(suffix)?;
    match datatype.strip_prefix(crate::vocab::RDF) {
        Some("langString" | "dirLangString") => Some(format!("a literal of type <{datatype}> needs a language tag")),
        _ => iri_fault(datatype),
    }
}

/// The first fault among a quad's terms.
pub fn quad_fault(quad: oxrdf::QuadRef<'_>) -> Option<String> {
    let mut batch = Batch::default();
    batch.push(quad);
    batch.terms().iter().find_map(|(_, text)| term_fault(text))
}
