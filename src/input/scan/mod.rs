//! The fast path for the common shapes of Turtle, TriG, N-Triples and N-Quads.
//!
//! It builds no term objects: the text of a token goes to an id with one lookup, and is checked only when it is first
//! met. It never reports an error. Wherever it is unsure it gives up, and `oxttl` reads the piece.

mod cursor;
mod lines;
mod spelling;
mod terms;
mod terse;

use super::chunk::{Dialect, Parsed, Scope};

/// Deeper brackets are left to a parser that does not recurse.
const DEEPEST: usize = 32;

pub fn scan(text: &[u8], scope: &Scope, max_nesting: usize) -> Option<Parsed> {
    let text = simdutf8::basic::from_utf8(text).ok()?;
    match scope.dialect {
        Dialect::NTriples | Dialect::NQuads => lines::scan(text, scope),
        // A graph's braces are one level.
        _ => terse::scan(text, scope, max_nesting.checked_sub(1)?.min(DEEPEST)),
    }
}
