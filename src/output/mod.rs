//! Triples to bytes, and bytes to files.

pub mod file;
pub mod rdf;
pub mod turtle;

use crate::input::Format;

/// What is written, and how. A [`Format`] alone will do where these are asked for.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct WriteOptions {
    pub(crate) format: Format,
    pub(crate) derived_only: bool,
}

impl WriteOptions {
    /// The input and all that follows, in this format.
    pub fn new(format: Format) -> Self {
        Self { format, derived_only: false }
    }

    /// Leaves out the input's own triples, like `--derived-only`.
    pub fn with_derived_only(self, derived_only: bool) -> Self {
        Self { derived_only, ..self }
    }
}

impl From<Format> for WriteOptions {
    fn from(format: Format) -> Self {
        Self::new(format)
    }
}
