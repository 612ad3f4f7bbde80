//! Measures the nesting of Turtle, JSON or SPARQL before a parser that recurses on it does.

use super::Limits;
use crate::error::{Error, Result};

#[derive(Default, Clone, Copy, PartialEq)]
enum State {
    #[default]
    Code,
    /// After a backslash in a name.
    Escape,
    /// After one `<`.
    Angle,
    /// After one `>`.
    Closing,
    Iri,
    Comment,
    /// After this many opening quotes in a row.
    Opening(u8, u8),
    Text {
        quote: u8,
        long: bool,
        quotes_seen: u8,
        escaped: bool,
    },
}

/// Can be fed a text in pieces cut anywhere.
#[derive(Default)]
pub struct Nesting {
    state: State,
    depth: usize,
}

impl Nesting {
    /// The offset at which the depth first passes the limit.
    pub fn feed(&mut self, text: &[u8], limit: usize) -> Option<usize> {
        text.iter().position(|&byte| {
            self.state = self.next(byte);
            self.depth > limit
        })
    }

    fn next(&mut self, byte: u8) -> State {
        let text = |quote, long, escaped| State::Text { quote, long, quotes_seen: 0, escaped };
        match (self.state, byte) {
            (State::Escape, _) | (State::Comment, b'\n' | b'\r') => State::Code,
            (State::Comment, _) => State::Comment,
            (State::Angle, b'<') => self.open(),
            (State::Angle | State::Iri, b'>' | b' ' | b'\n') => State::Code,
            (State::Angle | State::Iri, _) => State::Iri,
            (State::Closing, b'>') => self.close(),
            (State::Opening(quote, 1), _) if byte == quote => State::Opening(quote, 2),
            (State::Opening(quote, 1), _) => text(quote, false, byte == b'\\'),
            (State::Opening(quote, _), _) if byte == quote => text(quote, true, false),
            (State::Text { quote, long, escaped: true, .. }, _) => text(quote, long, false),
            (State::Text { long: false, .. }, b'\n') => State::Code,
            (State::Text { quote, long, quotes_seen, .. }, _) if byte == quote => match long && quotes_seen < 2 {
                true => State::Text { quote, long, quotes_seen: quotes_seen + 1, escaped: false },
                false => State::Code,
            },
            (State::Text { quote, long, .. }, _) => text(quote, long, byte == b'\\'),
            (_, b'[' | b'(' | b'{') => self.open(),
            (_, b']' | b')' | b'}') => self.close(),
            (_, b'<') => State::Angle,
            (_, b'>') => State::Closing,
            (_, b'#') => State::Comment,
            (_, b'\\') => State::Escape,
            (_, b'"' | b'\'') => State::Opening(byte, 1),
            _ => State::Code,
        }
    }

    fn open(&mut self) -> State {
        self.depth += 1;
        State::Code
    }

    fn close(&mut self) -> State {
        self.depth = self.depth.saturating_sub(1);
        State::Code
    }
}

/// Whether a whole text nests too deeply. Most have too few brackets to need a close look.
pub fn exceeds(text: &[u8], limit: usize) -> bool {
    let brackets = memchr::memchr3_iter(b'[', b'(', b'{', text).count() + memchr::memmem::find_iter(text, "<<").count();
    brackets > limit && Nesting::default().feed(text, limit).is_some()
}

/// Where the first brackets of a text close.
pub fn end_of_brackets(text: &str) -> Option<usize> {
    let mut nesting = Nesting::default();
    text.bytes()
        .position(|byte| {
            let was_open = nesting.depth > 0;
            nesting.state = nesting.next(byte);
            was_open && nesting.depth == 0
        })
        .map(|last| last + 1)
}

/// Blanks each full stop that stands just before a `]`, as the OWL API allows. Returns how many there were.
pub fn blank_stray_stops(text: &mut [u8]) -> usize {
    let (mut nesting, mut stop, mut count) = (Nesting::default(), None, 0);
    for at in 0..text.len() {
        nesting.state = nesting.next(text[at]);
        match (nesting.state, text[at]) {
            (State::Comment, _) | (State::Code, b' ' | b'\t' | b'\r' | b'\n') => {}
            (State::Code, b'.') => stop = Some(at),
            (state, byte) => {
                if let Some(stop) = stop.take().filter(|_| state == State::Code && byte == b']') {
                    text[stop] = b' ';
                    count += 1;
                }
            }
        }
    }
    count
}

/// Whether a CR stands outside every literal.
pub fn ends_a_line_with_cr(text: &[u8]) -> bool {
    let mut nesting = Nesting::default();
    text.iter().any(|&byte| {
        nesting.state = nesting.next(byte);
        byte == b'\r' && nesting.state == State::Code
    })
}

/// How deeply a query's parser and planner may recurse: once for each level, and for each link in a chain of operators
/// or patterns.
pub fn check_query(text: &str, is_update: bool, limit: usize) -> Result<usize> {
    let (mut nesting, mut links, mut levels) = (Nesting::default(), 0, 0);
    // The rows of VALUES, the triples of INSERT DATA and DELETE DATA, and the operations of an update are flat lists.
    let (mut word_start, mut announces_list, mut list_depth) = (0, false, None);
    let bytes = text.as_bytes();
    for (at, &byte) in bytes.iter().enumerate() {
        let is_code = nesting.state == State::Code;
        let ends_word = is_code && (byte.is_ascii_whitespace() || b"{}()?$#;".contains(&byte));
        if ends_word && list_depth.is_none() {
            announces_list |= starts_flat_list(&bytes[word_start..at], is_update && nesting.depth == 0);
            if byte == b'{' && std::mem::take(&mut announces_list) {
                list_depth = Some(nesting.depth);
            }
            if byte == b';' && is_update && nesting.depth == 0 {
                links = 0;
            }
        }
        if ends_word || nesting.state == State::Comment {
            word_start = at + usize::from(!b"?$".contains(&byte));
        }
        links += usize::from(match nesting.state {
            _ if list_depth.is_some() => false,
            State::Code => b"|&+-*/;,.!{".contains(&byte),
            // `<` may have been "less than".
            State::Angle | State::Iri => byte == b'(',
            _ => false,
        });
        if nesting.feed(&[byte], limit).is_some() || links > limit {
            let message = format!("it has more than {limit} levels or operators; --max-nesting raises the limit");
            return Err(Error::limit(message));
        }
        list_depth.take_if(|depth| nesting.depth <= *depth);
        levels = levels.max(links).max(nesting.depth);
    }
    Ok(levels)
}

fn starts_flat_list(word: &[u8], is_between_operations: bool) -> bool {
    let word = word.strip_prefix(b".").unwrap_or(word);
    let keywords: &[&str] = if is_between_operations { &["data", "insertdata", "deletedata"] } else { &["values"] };
    keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

/// Goals may be read on any thread of a program that uses the library, so their limit is low and fixed.
pub fn check_goal_nesting(text: &str) -> Result<()> {
    const LIMIT: usize = Limits::DEFAULT.nesting / 10;
    match exceeds(text.as_bytes(), LIMIT) {
        true => Err(Error::limit(format!("a goal may nest at most {LIMIT} levels deep"))),
        false => Ok(()),
    }
}
