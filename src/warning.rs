//! What the user should be told although the run goes on.

use std::fmt;

/// What a [`Warning`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Part of a file did not become triples.
    Dropped,
    /// An ontology that the input imports was not found.
    MissingImport,
    /// Something in the input is likely a mistake.
    Slip,
    /// Axioms lie outside the logic. [`Materialization::ignored`](crate::Materialization::ignored) has them.
    Ignored,
    /// A setting has no effect, or a default setting made a choice that matters.
    Setting,
}

/// Something that the user should be told, although the work went on. It prints as its message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
