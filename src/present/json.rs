//! Answers as JSON.

use crate::answers::Rank;
use crate::graph::{Dataset, LabelsMet, Names, Wording};
use serde_json::Value as Json;

/// Marks a string of digits that [`json_text`] writes as a number. Terms hold no raw control character.
const NUMBER: &str = "\u{1}";

/// A whole number of any size.
pub fn exact_number(number: impl std::fmt::Display) -> Json {
    let digits = number.to_string();
    digits.parse::<u64>().map_or_else(|_| format!("{NUMBER}{digits}").into(), Json::from)
}

pub fn json_text(json: &Json) -> String {
    let text = format!("{json:#}\n");
    let mut pieces = text.split("\"\\u0001");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| match piece.split_once('"') {
        Some((digits, rest)) if digits.bytes().all(|digit| digit.is_ascii_digit()) => text + digits + rest,
        _ => text + "\"\\u0001" + piece,
    })
}

/// Serde has no numbers past 128 bits, so there the large ones are strings of digits.
pub fn unmarked(json: Json) -> Json {
    match json {
        Json::String(text) => text.strip_prefix(NUMBER).unwrap_or(&text).into(),
        Json::Array(items) => items.into_iter().map(unmarked).collect(),
        Json::Object(entries) => entries.into_iter().map(|(key, value)| (key, unmarked(value))).collect(),
        other => other,
    }
}

pub fn rank_json(rank: Rank) -> Json {
    if rank.is_finite() { rank.0.into() } else { "INF".into() }
}

/// Adds the key `labels`, if there are any.
pub fn with_labels(mut object: Json, labels: &LabelsMet) -> Json {
    if !labels.is_empty() {
        object["labels"] = serde_json::json!(labels);
    }
    object
}

/// The JSON of an answer that keeps its dataset.
pub fn labelled(dataset: &Dataset, write: impl FnOnce(&Names<'_>) -> Json) -> Json {
    let (object, labels) = Names::new(dataset).for_programs().noting_labels(|names| write(&names));
    with_labels(object, &labels)
}

/// Sets a key to words about terms. Where people see other words, those go under the same key in `shown`.
pub fn set_wording(object: &mut Json, key: &str, wording: &Wording) {
    object[key] = wording.for_programs.as_str().into();
    if let Some(shown) = &wording.for_people {
        object["shown"][key] = shown.as_str().into();
    }
}

/// Gives a type with a method `json` the two public ways to it.
macro_rules! as_json {
    ($type:ty) => {
        impl $type {
            /// As the command prints it with `--json`. `serde` gives the same, but a number past 64 bits as a string.
            pub fn to_json(&self) -> String {
                $crate::present::json::json_text(&self.json())
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&$crate::present::json::unmarked(self.json()), serializer)
            }
        }
    };
}
pub(crate) use as_json;
