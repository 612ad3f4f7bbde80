//! Ids back to text.

use super::{Dataset, Goal, Id, Triple, term};
use crate::error::{Location, Place};
use crate::vocab::TYPE;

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
    let advice = candidates.min().map(|(_, text)| format!("; did you mean {}?", dataset.prefixes.short(text)));
    format!("{} is not in the data{}", dataset.prefixes.short(iri), advice.unwrap_or_default())
}
