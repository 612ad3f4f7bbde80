//! Answers as people and programs read them: trees, tables, JSON and pictures.

pub mod check;
pub mod dot;
pub mod ignored;
mod layout;
pub mod models;
mod names;
pub mod picture;
pub mod proof;
pub mod rank;
pub mod spaces;
pub mod svg;
pub mod table;

pub use names::{Names, not_in_data, printable};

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

/// Marks a string of digits that [`json_text`] writes as a number. Terms hold no raw control character.
const NUMBER: &str = "\u{1}";

/// A whole number of any size, for JSON.
pub fn exact_number(number: impl std::fmt::Display) -> serde_json::Value {
    format!("{NUMBER}{number}").into()
}

pub fn json_text(json: &serde_json::Value) -> String {
    let text = format!("{json:#}\n");
    let mut pieces = text.split("\"\\u0001");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| match piece.split_once('"') {
        Some((digits, rest)) if digits.bytes().all(|digit| digit.is_ascii_digit()) => text + digits + rest,
        _ => text + "\"\\u0001" + piece,
    })
}
