//! Numbers, lists and tables as people read them.

pub mod table;

use std::borrow::Cow;

/// "1 class", "1,200 classes".
pub fn count(number: impl std::fmt::Display, noun: &str) -> String {
    let number = grouped(number);
    match noun.strip_suffix('y') {
        _ if number == "1" => format!("1 {noun}"),
        Some(stem) => format!("{number} {stem}ies"),
        None if noun.ends_with('s') || noun.ends_with("sh") => format!("{number} {noun}es"),
        None => format!("{number} {noun}s"),
    }
}

/// A whole number with its thousands set off. Past one line it is rounded down, and only JSON has every digit.
pub fn grouped(number: impl std::fmt::Display) -> String {
    let digits = number.to_string();
    if digits.len() > 60 {
        return format!("about {}.{}e{}", &digits[..1], &digits[1..4], digits.len() - 1);
    }
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// ":a, :b and 3 more".
pub fn some_of(items: impl ExactSizeIterator<Item = String>, shown: usize) -> String {
    let more = items.len().saturating_sub(shown);
    let list = items.take(shown).collect::<Vec<_>>().join(", ");
    if more == 0 { list } else { format!("{list} and {} more", grouped(more)) }
}

/// Escapes what a terminal would obey: control characters other than line feed and tab, and bidirectional overrides.
///
/// Answers quote the input, so pass their text through this on its way to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars().map(|c| if is_unsafe(c) { format!("\\u{:04X}", u32::from(c)) } else { c.to_string() }).collect()
}
