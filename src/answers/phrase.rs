//! Sentences about terms, written without knowing the terms' text.

use crate::graph::Id;
use std::fmt;

/// Fences an id. The logics put no text of the user's in a phrase, so it cannot occur otherwise.
const FENCE: char = '\0';

/// Stands for a term in [`phrase!`].
#[derive(Clone, Copy)]
pub struct Name(pub Id);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{FENCE}{}{FENCE}", self.0)
    }
}

#[derive(Debug, Default, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Phrase(String);

/// Like `format!`, for a [`Phrase`].
macro_rules! phrase {
    ($($argument:tt)*) => { $crate::answers::Phrase::new(format!($($argument)*)) };
}
pub(crate) use phrase;

impl Phrase {
    pub fn new(text: String) -> Self {
        Self(text)
    }

    pub fn triple([subject, predicate, object]: crate::graph::Triple) -> Self {
        phrase!("{} {} {}", Name(subject), Name(predicate), Name(object))
    }

    pub fn join(parts: impl IntoIterator<Item = impl fmt::Display>, separator: &str) -> Self {
        Self(parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator))
    }

    /// Its terms and the words between them, in order.
    pub fn pieces<'a, T>(&'a self, name: impl Fn(Id) -> T, words: impl Fn(&'a str) -> T) -> impl Iterator<Item = T> {
        let pieces = self.0.split(FENCE).enumerate().filter(|(_, text)| !text.is_empty());
        pieces.map(move |(position, text)| match text.parse() {
            Ok(id) if position % 2 == 1 => name(id),
            _ => words(text),
        })
    }

    pub fn render(&self, name: impl Fn(Id) -> String) -> String {
        self.pieces(name, str::to_owned).collect()
    }
}

/// For use inside another phrase.
impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
