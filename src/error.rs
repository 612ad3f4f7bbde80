//! The one error type of the crate.

use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The data, a goal or an option is wrong.
    Input,
    /// A stated limit was reached. The message names the setting that raises it.
    Limit,
    /// Reading or writing a file or a store failed.
    Io,
    /// The strict knowledge contradicts itself. The message has a minimal set of axioms that do.
    NoModel,
    /// Another thread used a [`Cancellation`](crate::Cancellation).
    Cancelled,
}

/// Why typica stopped. Its text names the cause and, where there is one, the place.
///
/// ```
/// use typica::{Data, ErrorKind};
///
/// let error = Data::new().named("birds.ttl").read_str("\n<urn:ex:a> a oops .").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// assert_eq!((error.file(), error.line(), error.column()), (Some("birds.ttl"), Some(2), Some(14)));
/// ```
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Box<Location>,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

#[derive(Debug, Default)]
pub(crate) struct Location {
    pub file: Option<String>,
    pub line: Option<u64>,
    pub column: Option<u64>,
}

/// Where something went wrong, as text for people and as fields for programs.
pub(crate) struct Place {
    pub text: String,
    pub location: Location,
}

impl Place {
    /// In a text that is no file, such as a goal or a query. Both count from 1.
    pub fn in_text(line: u64, column: u64) -> Self {
        let location = Location { file: None, line: Some(line), column: Some(column) };
        Self { text: format!("line {line}, column {column}"), location }
    }
}

impl<T: fmt::Display> From<T> for Place {
    fn from(text: T) -> Self {
        Self { text: text.to_string(), location: Location::default() }
    }
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that the fault is in, by the name that it was read under.
    pub fn file(&self) -> Option<&str> {
        self.location.file.as_deref()
    }

    /// The line of the fault in its file, goal or query, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.location.line
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> Option<u64> {
        self.location.column
    }

    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), location: Box::default(), source: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn too_many(limit: u64) -> Self {
        Self::limit(format!("more than {limit} triples would be derived; --max-derived raises the limit"))
    }

    pub(crate) fn no_model(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoModel, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the work was cancelled")
    }

    fn io(message: String, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Box::new(source)), ..Self::new(ErrorKind::Io, message) }
    }

    /// Puts the place in front of the message. Of the fields, those of an inner place stand.
    pub(crate) fn at(mut self, place: impl Into<Place>) -> Self {
        let Place { text, location: outer } = place.into();
        let Location { file, line, column } = *self.location;
        *self.location =
            Location { file: file.or(outer.file), line: line.or(outer.line), column: column.or(outer.column) };
        self.message = format!("{text}: {}", self.message);
        self
    }

    pub(crate) fn in_file(self, name: &str) -> Self {
        self.at(Place {
            text: name.to_owned(),
            location: Location { file: Some(name.to_owned()), ..Location::default() },
        })
    }

    pub(crate) fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        self.message = format!("{}\n  hint: {hint}", self.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| &**source as _)
    }
}

impl From<io::Error> for Error {
    /// Readers and writers can only fail with `io::Error`, so ours wrap an `Error` in one. This unwraps it.
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error: io::Error| Self::io(error.to_string(), error))
    }
}

impl From<oxigraph::store::StorageError> for Error {
    fn from(error: oxigraph::store::StorageError) -> Self {
        Self::io(format!("the store failed: {error}"), error)
    }
}
