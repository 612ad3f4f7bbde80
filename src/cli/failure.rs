//! From an error to its message and exit status.

use std::{fmt, io};
use typica::ErrorKind;

/// A limit that the command itself keeps.
#[derive(Debug)]
pub struct LimitReached(pub String);

impl fmt::Display for LimitReached {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LimitReached {}

/// A context that is shown below its error, rather than in front of it.
#[derive(Debug)]
pub struct Hint(pub &'static str);

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n  hint: {}", self.0)
    }
}

pub fn status(error: &anyhow::Error) -> u8 {
    match error.downcast_ref().map(typica::Error::kind) {
        Some(ErrorKind::NoModel) => 1,
        Some(ErrorKind::Limit) => 3,
        _ if error.is::<LimitReached>() => 3,
        _ => 2,
    }
}

/// The contexts, the cause and the hint. The library's errors have their own causes in their text.
pub fn message(error: &anyhow::Error) -> String {
    let causes = error.chain().position(|cause| cause.is::<typica::Error>()).map_or(usize::MAX, |at| at + 1);
    let hint = error.downcast_ref().map(Hint::to_string).unwrap_or_default();
    let parts = error.chain().take(causes).map(ToString::to_string).filter(|part| *part != hint);
    parts.collect::<Vec<_>>().join(": ") + &hint
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut io_errors = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    io_errors.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
