//! Triples to bytes, and bytes to files.

pub mod annotations;
pub mod file;
pub mod rdf;
pub mod turtle;
pub mod xml;

use crate::input::Format;
use crate::options::choice;

choice! {
    /// How RDF 1.2's annotations and triple terms are written.
    #[derive(Default)]
    pub enum Annotations {
        /// As the input has them.
        #[default]
        AsWritten = "as-written",
        /// For tools that cannot read triple terms: an annotation as an `owl:Axiom`, and any other as an `rdf:Statement`.
        Owl = "owl",
    }
}

/// What is written, and how. A [`Format`] alone will do where these are asked for.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct WriteOptions {
    pub(crate) format: Format,
    pub(crate) derived_only: bool,
    pub(crate) annotations: Annotations,
}

impl WriteOptions {
    /// The input and all that follows, in this format.
    pub fn new(format: Format) -> Self {
        Self { format, derived_only: false, annotations: Annotations::default() }
    }

    /// Leaves out the input's own triples, like `--derived-only`.
    pub fn with_derived_only(self, derived_only: bool) -> Self {
        Self { derived_only, ..self }
    }

    /// Sets the form of annotations, like `--annotations`.
    pub fn with_annotations(self, annotations: Annotations) -> Self {
        Self { annotations, ..self }
    }
}

impl From<Format> for WriteOptions {
    fn from(format: Format) -> Self {
        Self::new(format)
    }
}
