//! How files are read.

use super::Format;
use super::detect::Syntax;
use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::options::DEFAULT_MAX_NESTING;
use crate::progress::{Observer, Progress};
use encoding_rs::Encoding;
use std::path::PathBuf;

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    pub term_size: usize,
    pub nesting: usize,
    pub entity_expansion: u64,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        term_size: ReadOptions::MAX_TERM_SIZE,
        nesting: ReadOptions::MAX_NESTING,
        entity_expansion: ReadOptions::MAX_ENTITY_EXPANSION,
    };

    pub(super) fn term_too_long(self) -> Error {
        Error::limit(format!("a term is longer than {} bytes; --max-term-size raises the limit", self.term_size))
    }

    pub fn too_deep(self) -> Error {
        Error::limit(format!("nesting is deeper than {} levels; --max-nesting raises the limit", self.nesting))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// How [`Data`](crate::Data) is read. The defaults are those of the command.
///
/// ```
/// use typica::{Data, ReadOptions};
///
/// let options = ReadOptions::new().with_base("urn:ex:")?.with_lenient(true);
/// let data = Data::with_options(options).read_str("<#a> a <#A> . oops .")?;
/// assert!(data.warnings()[0].to_string().contains("1 bad statement"));
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) syntax: Option<Syntax>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) base: Option<String>,
    pub(crate) lenient: bool,
    pub(crate) ignores_imports: bool,
    pub(crate) catalogs: Vec<PathBuf>,
    pub(crate) limits: Limits,
    pub(crate) observer: Observer,
    pub(crate) cancellation: Cancellation,
}

impl ReadOptions {
    /// The default of [`with_max_term_size`](Self::with_max_term_size).
    pub const MAX_TERM_SIZE: usize = 64 << 20;
    /// The default of [`with_max_nesting`](Self::with_max_nesting).
    pub const MAX_NESTING: usize = DEFAULT_MAX_NESTING;
    /// The default of [`with_max_entity_expansion`](Self::with_max_entity_expansion).
    pub const MAX_ENTITY_EXPANSION: u64 = 64 << 20;

    /// Tells each file's format and encoding from its content.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes all input to be in this format, like `--input-format`.
    pub fn with_format(self, format: Format) -> Self {
        Self { syntax: Some(format.into()), ..self }
    }

    /// The same by a word of [`Format::from_word`], or by `ofn` or `owx` for OWL's functional syntax or OWL/XML.
    pub fn with_format_named(self, word: &str) -> Result<Self, Error> {
        let unknown = || Error::input("not a known format; try trig, nq, ttl, nt, rdf, jsonld, ofn or owx");
        Ok(Self { syntax: Some(Syntax::from_word(word).ok_or_else(unknown)?), ..self })
    }

    /// Sets the encoding of input that does not mark its own, such as `windows-1252`, like `--encoding`.
    pub fn with_encoding(self, label: &str) -> Result<Self, Error> {
        let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let found = find(label)
            .or_else(|| find(&label.replace(['-', '_'], "")))
            .or_else(|| find(&label.replace("cp", "windows-")));
        let unknown = || Error::input("not a known encoding; try windows-1252, latin1, shift_jis, gbk or utf-16le");
        Ok(Self { encoding: Some(found.ok_or_else(unknown)?), ..self })
    }

    /// Sets what relative IRIs are resolved against, in place of each file's URL, like `--base`.
    pub fn with_base(self, iri: &str) -> Result<Self, Error> {
        Ok(Self { base: Some(crate::graph::term::absolute_iri(iri)?), ..self })
    }

    /// Skips bad statements with a warning, like `--lenient`.
    pub fn with_lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Sets whether files pull in the local files that they import or take a JSON-LD context from. They do, unless this
    /// is turned off like `--no-imports`.
    pub fn with_imports(self, follow: bool) -> Self {
        Self { ignores_imports: !follow, ..self }
    }

    /// Adds an XML catalog that maps IRIs to files anywhere, like `--catalog`.
    pub fn with_catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.catalogs.push(path.into());
        self
    }

    /// Sets the most bytes in one IRI or literal, like `--max-term-size`.
    pub fn with_max_term_size(mut self, bytes: usize) -> Self {
        self.limits.term_size = bytes;
        self
    }

    /// Sets the deepest nesting of brackets or elements, like `--max-nesting`.
    pub fn with_max_nesting(mut self, levels: usize) -> Self {
        self.limits.nesting = levels;
        self
    }

    /// Sets the most bytes that XML entities may add, like `--max-entity-expansion`.
    pub fn with_max_entity_expansion(mut self, bytes: u64) -> Self {
        self.limits.entity_expansion = bytes;
        self
    }

    /// Calls a function as files and triples are read.
    pub fn with_progress(self, callback: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Observer::new(callback), ..self }
    }

    /// Lets another thread stop the reading.
    pub fn with_cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self }
    }
}
