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
}

/// Why typica stopped. Its text names the cause and, where there is one, the place.
///
/// ```
/// use typica::{ErrorKind, Materializer};
///
/// let result = Materializer::new().materialize_quads([])?;
/// assert_eq!(result.ask("not Turtle").unwrap_err().kind(), ErrorKind::Input);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Input, message: message.into(), source: None }
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Limit, message: message.into(), source: None }
    }

    pub(crate) fn no_model(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::NoModel, message: message.into(), source: None }
    }

    /// Puts the place in front of the message.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.message = format!("{place}: {}", self.message);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl fmt::Display) -> Self {
        self.message = format!("{}\n  hint: {hint}", self.message);
        self
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        let cause = self.source.as_ref().and_then(|source| source.downcast_ref::<io::Error>());
        cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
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
        error.downcast().unwrap_or_else(|error: io::Error| Self {
            kind: ErrorKind::Io,
            message: error.to_string(),
            source: Some(Box::new(error)),
        })
    }
}

impl From<oxigraph::store::StorageError> for Error {
    fn from(error: oxigraph::store::StorageError) -> Self {
        Self { kind: ErrorKind::Io, message: format!("the store failed: {error}"), source: Some(Box::new(error)) }
    }
}
