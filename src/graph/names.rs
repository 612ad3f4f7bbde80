//! Ids back to text.

use super::{Dataset, Goal, Id, Triple, term};
use crate::error::{Location, Place};
use crate::vocab::TYPE;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// Longer terms are cut in text for people. JSON has them whole.
const LONGEST: usize = 200;
const LONGEST_LABEL: usize = 60;

/// The label of each term that has one to show, by the term as N-Triples.
pub type LabelsMet = BTreeMap<String, String>;

/// It writes for people, with labels and the usual prefixes, unless it is [`for_programs`](Self::for_programs).
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub dataset: &'a Dataset,
    goal: Option<&'a Goal>,
    is_for_people: bool,
    met: Option<&'a Mutex<LabelsMet>>,
}

/// Words about terms. They print for people.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wording {
    pub for_programs: String,
    /// `None` if it is the same.
    pub for_people: Option<String>,
}

impl Wording {
    pub fn as_str(&self) -> &str {
        self.for_people.as_ref().unwrap_or(&self.for_programs)
    }
}

impl fmt::Display for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl<'a> Names<'a> {
    pub fn new(dataset: &'a Dataset) -> Self {
        Self { dataset, goal: None, is_for_people: true, met: None }
    }

    pub fn with_goal(dataset: &'a Dataset, goal: &'a Goal) -> Self {
        Self { goal: Some(goal), ..Self::new(dataset) }
    }

    /// For JSON and the report graph, whose values do not change with labels.
    pub fn for_programs(self) -> Self {
        Self { is_for_people: false, ..self }
    }

    pub fn wording(self, write: impl Fn(Names<'_>) -> String) -> Wording {
        let for_programs = write(self.for_programs());
        Wording {
            for_people: Some(write(Self { met: None, ..self })).filter(|text| *text != for_programs),
            for_programs,
        }
    }

    /// Also returns the labels of the terms that the work named.
    pub fn noting_labels<T>(self, work: impl FnOnce(Names<'_>) -> T) -> (T, LabelsMet) {
        let met = Mutex::default();
        let outcome = work(Names { met: Some(&met), ..self });
        (outcome, met.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// The term as N-Triples.
    pub fn full(&self, id: Id) -> &'a str {
        let text = self.goal.and_then(|goal| goal.new_term(id)).unwrap_or_else(|| self.dataset.terms.text(id));
        if let Some(met) = self.met
            && let Some(label) = self.dataset.labelling.of(id, text, self.dataset)
        {
            met.lock().unwrap_or_else(PoisonError::into_inner).insert(text.to_owned(), label);
        }
        text
    }

    pub fn term(&self, id: Id) -> String {
        let (full, prefixes) = (self.full(id), &self.dataset.prefixes);
        if !self.is_for_people {
            return term::excerpt(&prefixes.short(full), LONGEST);
        }
        let name = term::excerpt(&prefixes.short_or_usual(full), LONGEST);
        match self.dataset.labelling.of(id, full, self.dataset) {
            Some(label) => format!("{name} '{}'", term::excerpt(&label, LONGEST_LABEL)),
            None => name,
        }
    }

    pub fn triple(&self, [subject, predicate, object]: Triple) -> String {
        let predicate = if predicate == TYPE { "a".to_owned() } else { self.term(predicate) };
        format!("{} {predicate} {}", self.term(subject), self.term(object))
    }

    /// A triple with its file, to stand before an error.
    pub(crate) fn place(&self, triple: Triple) -> Place {
        self.place_of("", triple, triple)
    }

    /// The same with words before the triple, and the file of another that is asserted.
    pub(crate) fn place_of(&self, words: &str, triple: Triple, evidence: Triple) -> Place {
        let file = self.dataset.files_of(evidence).first().map(|&file| file.to_owned());
        let prefix = file.as_ref().map(|file| format!("{file}: ")).unwrap_or_default();
        Place {
            text: format!("{prefix}{words}`{}`", self.triple(triple)),
            location: Location { file, ..Location::default() },
        }
    }

    /// One term, or several in brackets.
    pub fn tuple(&self, terms: &[Id]) -> String {
        let list = terms.iter().map(|&term| self.term(term)).collect::<Vec<_>>().join(", ");
        if terms.len() == 1 { list } else { format!("({list})") }
    }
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
    let advice = candidates.min().map(|(_, text)| format!("; did you mean {}?", dataset.prefixes.short_or_usual(text)));
    format!("{} is not in the data{}", dataset.prefixes.short_or_usual(iri), advice.unwrap_or_default())
}
