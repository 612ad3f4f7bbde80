//! Finds where a statement of the Turtle family ends, also if it is broken.

use super::chunk::Dialect;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ending {
    /// A full stop, the end of a `PREFIX` or `BASE`, a line end in the line formats, or the end of the file.
    Complete,
    /// The `{` after a graph's name.
    OpensGraph,
    /// The `}` of a graph, which may stand for the last full stop.
    ClosesGraph,
}

/// How the first statement of a text ends, and its length with that ending. `None` if more text is needed to tell.
pub fn first(text: &[u8], dialect: Dialect, is_all: bool) -> Option<(Ending, usize)> {
    let found = match dialect {
        Dialect::NTriples | Dialect::NQuads => memchr::memchr(b'\n', text).map(|end| (Ending::Complete, end + 1)),
        Dialect::Turtle => scan(text, false),
        Dialect::TriG | Dialect::Unknown => scan(text, true),
    };
    // What ends at the last byte may go on.
    found.filter(|&(_, length)| is_all || length < text.len()).or(is_all.then_some((Ending::Complete, text.len())))
}

/// The length of the white space and comments at the start of a text.
pub fn padding(text: &[u8]) -> usize {
    let mut at = 0;
    loop {
        match text.get(at) {
            Some(b'#') => at = line_end(text, at).unwrap_or(text.len()),
            Some(byte) if byte.is_ascii_whitespace() => at += 1,
            _ => return at,
        }
    }
}

/// What follows a keyword at the start of a statement, written with `@` or without.
pub fn after_keyword<'a>(statement: &'a [u8], keyword: &str) -> Option<&'a [u8]> {
    let (word, rest) = statement.strip_prefix(b"@").unwrap_or(statement).split_at_checked(keyword.len())?;
    let is_whole_word = rest.first().is_some_and(|next| next.is_ascii_whitespace() || b"<\"'".contains(next));
    (is_whole_word && word.eq_ignore_ascii_case(keyword.as_bytes())).then_some(rest)
}

fn line_end(text: &[u8], from: usize) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', &text[from..]).map(|length| from + length)
}

/// A full stop before white space never stands inside brackets, so a bracket that is left open does no harm.
fn scan(text: &[u8], has_graphs: bool) -> Option<(Ending, usize)> {
    let mut at = padding(text);
    let needs_no_stop = text.get(at) != Some(&b'@')
        && ["prefix", "base", "version"].iter().any(|keyword| after_keyword(&text[at..], keyword).is_some());
    loop {
        let rest = text.get(at..)?;
        at += match *rest {
            [] => return None,
            [b'#', ..] => line_end(rest, 0)?,
            [b'\\', ..] | [b'<', b'<', ..] | [b'{', b'|', ..] | [b'|', b'}', ..] => 2,
            [b'{', ..] if has_graphs => return Some((Ending::OpensGraph, at + 1)),
            [b'}', ..] if has_graphs => return Some((Ending::ClosesGraph, at + 1)),
            [b'.', next, ..] if next.is_ascii_whitespace() || next == b'#' => return Some((Ending::Complete, at + 1)),
            [opening @ (b'<' | b'"' | b'\''), ..] => match enclosed(rest)? {
                Enclosed::Closed(length) if needs_no_stop => return Some((Ending::Complete, at + length)),
                Enclosed::Closed(length) => length,
                // As in `:St_Mary's`.
                Enclosed::Open(_) if opening == b'\'' && at > 0 && text[at - 1].is_ascii_alphanumeric() => 1,
                Enclosed::Open(line) if needs_no_stop || rest[..line].trim_ascii_end().ends_with(b".") => {
                    return Some((Ending::Complete, at + line));
                }
                Enclosed::Open(line) => line,
            },
            _ => 1,
        };
    }
}

enum Enclosed {
    Closed(usize),
    /// It should have closed within its line, which has this length.
    Open(usize),
}

/// The IRI or the string that a text starts with.
fn enclosed(text: &[u8]) -> Option<Enclosed> {
    let closing: &[u8] = match text {
        [b'<', ..] => b">",
        [a, b, c, ..] if a == b && b == c => &text[..3],
        _ => &text[..1],
    };
    let mut at = closing.len();
    loop {
        at += match *text.get(at)? {
            _ if text[at..].starts_with(closing) => return Some(Enclosed::Closed(at + closing.len())),
            b'\n' | b'\r' if closing.len() == 1 => return Some(Enclosed::Open(at)),
            b'\\' if text.get(at + 1) != Some(&b'\n') => 2,
            _ => 1,
        };
    }
}
