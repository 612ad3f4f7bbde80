//! Answers as JSON.

use crate::answers::{Claim, Rank, Value};
use crate::graph::Names;
use serde_json::{Value as Json, json};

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

impl Names<'_> {
    pub fn claim_json(&self, claim: &Claim) -> serde_json::Map<String, Json> {
        let triple = if let Claim::Triple(triple) = claim { json!(triple.map(|id| self.full(id))) } else { Json::Null };
        serde_json::Map::from_iter([("statement".to_owned(), self.claim(claim).into()), ("triple".to_owned(), triple)])
    }

    pub fn value_json(&self, value: &Value) -> Json {
        match value {
            Value::Term(id) => self.full(*id).into(),
            Value::Claim(claim) => self.claim_json(claim).into(),
            Value::Rank(rank) => rank_json(*rank),
            Value::Count(count) => exact_number(count),
            Value::Flag(flag) => (*flag).into(),
            Value::List(values) => values.iter().map(|value| self.value_json(value)).collect(),
        }
    }
}

pub fn rank_json(rank: Rank) -> Json {
    if rank.is_finite() { rank.0.into() } else { "INF".into() }
}
