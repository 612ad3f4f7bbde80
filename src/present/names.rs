//! Ids back to text.

use crate::graph::{Dataset, Goal, Id, Triple, term};
use crate::logic::answers::{Claim, Value};
use crate::logic::{Phrase, Rank};
use crate::vocab::TYPE;
use serde_json::{Value as Json, json};
use std::borrow::Cow;

/// Longer terms are cut in text for people. JSON has them whole.
const LONGEST: usize = 200;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub dataset: &'a Dataset,
    goal: Option<&'a Goal>,
}

impl<'a> Names<'a> {
    pub fn new(dataset: &'a Dataset) -> Self {
        Self { dataset, goal: None }
    }

    pub fn with_goal(dataset: &'a Dataset, goal: &'a Goal) -> Self {
        Self { dataset, goal: Some(goal) }
    }

    /// The term as N-Triples.
    pub fn full(&self, id: Id) -> &'a str {
        self.goal.and_then(|goal| goal.new_term(id)).unwrap_or_else(|| self.dataset.terms.text(id))
    }

    pub fn term(&self, id: Id) -> String {
        term::excerpt(&self.dataset.prefixes.short(self.full(id)), LONGEST)
    }

    pub fn triple(&self, [subject, predicate, object]: Triple) -> String {
        let predicate = if predicate == TYPE { "a".to_owned() } else { self.term(predicate) };
        format!("{} {predicate} {}", self.term(subject), self.term(object))
    }

    pub fn phrase(&self, phrase: &Phrase) -> String {
        phrase.render(|id| self.term(id))
    }

    pub fn claim(&self, claim: &Claim) -> String {
        match claim {
            Claim::Triple(triple) => self.triple(*triple),
            Claim::Text(text) => self.phrase(text),
        }
    }

    /// "a.ttl: " for a triple from that file, and nothing for one from no file.
    pub fn file_prefix(&self, triple: Triple) -> String {
        self.dataset.files_of(triple).first().map(|file| format!("{file}: ")).unwrap_or_default()
    }

    /// A triple with its file, to stand before an error.
    pub fn place(&self, triple: Triple) -> String {
        format!("{}`{}`", self.file_prefix(triple), self.triple(triple))
    }

    /// One term, or several in brackets.
    pub fn tuple(&self, terms: &[Id]) -> String {
        let list = terms.iter().map(|&term| self.term(term)).collect::<Vec<_>>().join(", ");
        if terms.len() == 1 { list } else { format!("({list})") }
    }

    pub fn claim_json(&self, claim: &Claim) -> serde_json::Map<String, Json> {
        let triple = if let Claim::Triple(triple) = claim { json!(triple.map(|id| self.full(id))) } else { Json::Null };
        serde_json::Map::from_iter([("statement".to_owned(), self.claim(claim).into()), ("triple".to_owned(), triple)])
    }

    pub fn value_json(&self, value: &Value) -> Json {
        match value {
            Value::Term(id) => self.full(*id).into(),
            Value::Claim(claim) => self.claim_json(claim).into(),
            Value::Rank(rank) => rank_json(*rank),
            Value::Count(count) => super::exact_number(count),
            Value::Flag(flag) => (*flag).into(),
            Value::List(values) => values.iter().map(|value| self.value_json(value)).collect(),
        }
    }
}

pub fn rank_json(rank: Rank) -> Json {
    if rank.is_finite() { rank.0.into() } else { "INF".into() }
}

/// Escapes what a terminal would obey: control characters other than line feed and tab, and bidirectional overrides.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars().map(|c| if is_unsafe(c) { format!("\\u{:04X}", u32::from(c)) } else { c.to_string() }).collect()
}

/// Says that an IRI is not in the data, and names the nearest that is.
pub fn not_in_data(iri: &str, dataset: &Dataset) -> String {
    let local =
        |text: &str| text.trim_end_matches('>').rsplit(['#', '/', ':']).next().unwrap_or_default().to_lowercase();
    let wanted = local(iri);
    let candidates = dataset.terms.iter().filter(|(_, text)| term::iri(text).is_some()).filter_map(|(_, text)| {
        let name = local(text);
        let distance = (name.len().abs_diff(wanted.len()) <= 2 && name.len() < 100)
            .then(|| strsim::osa_distance(&name, &wanted))?;
        (distance <= (wanted.len() / 3).min(2)).then_some((distance, text))
    });
    let advice = candidates.min().map(|(_, text)| format!("; did you mean {}?", dataset.prefixes.short(text)));
    format!("{} is not in the data{}", dataset.prefixes.short(iri), advice.unwrap_or_default())
}
