//! Finds terms by name or label, the best first.

use super::atlas::is_own;
use super::{Visit, page};
use crate::graph::{Id, LABELS, term};
use serde_json::{Value as Json, json};

const PAGE: usize = 12;
const LONG_PAGE: usize = 60;

pub struct Entry {
    id: Id,
    name: String,
    /// The local name and each label, as [`plain`] gives them.
    texts: Vec<String>,
}

/// So that `air temp` finds `Air_Temperature`, and `full prof` finds `FullProfessor`.
fn plain(text: &str) -> String {
    text.to_lowercase().replace(['_', '-'], " ")
}

/// Less is better. `None` if the text lacks one of the words.
fn fit(text: &str, wanted: &str) -> Option<u8> {
    Some(match () {
        () if text == wanted => 0,
        () if text.starts_with(wanted) => 1,
        () if text.contains(wanted) => 2,
        () if wanted.split_whitespace().all(|word| text.contains(word)) => 3,
        () => return None,
    })
}

impl Visit<'_> {
    fn entries(&self) -> &[Entry] {
        self.memory.entries.get_or_init(|| {
            let (terms, graph) = (&self.dataset().terms, self.dataset().union());
            let labels: Vec<Id> = LABELS.iter().filter_map(|label| terms.find(label)).collect();
            let entry = |(id, text): (Id, &str)| {
                let iri = term::iri(text)?;
                let local = iri.trim_end_matches(['/', '#']).rsplit(['/', '#', ':']).next().unwrap_or(iri);
                let literals = labels.iter().flat_map(|&label| graph.objects(id, label));
                let values =
                    literals.filter_map(|literal| Some(term::unescape(term::split_literal(terms.text(literal))?.0)));
                let texts = [plain(local)].into_iter().chain(values.map(|value| plain(&value))).collect();
                Some(Entry { id, name: self.words.name(id), texts })
            };
            let mut is_used = vec![false; terms.len() as usize];
            self.atlas.graph.facts().iter().flatten().for_each(|&id| is_used[id as usize] = true);
            terms.iter().filter(|&(id, _)| is_used[id as usize]).filter_map(entry).collect()
        })
    }

    /// `words` may start with a prefix, which the names must then have, or be a part of an IRI.
    pub(super) fn search(&self) -> Json {
        let (words, terms) = (self.text("words").trim().trim_matches(['<', '>']), &self.dataset().terms);
        let (whole, split) = (plain(words), words.find(':').map(|colon| words.split_at(colon + 1)));
        let split = split.map(|(prefix, rest)| (prefix, plain(rest)));
        let score = |entry: &Entry| {
            let best =
                |wanted: &str| entry.texts.iter().filter_map(|text| Some((fit(text, wanted)?, text.len()))).min();
            let prefixed =
                split.as_ref().filter(|(prefix, _)| entry.name.starts_with(prefix)).and_then(|(_, rest)| best(rest));
            let iri = terms.text(entry.id);
            let by_iri = || {
                (words.contains(['/', ':']) && iri.contains(words))
                    .then(|| (u8::from(iri.len() > words.len() + 2) * 4, iri.len()))
            };
            let (fit, length) = prefixed.or_else(|| best(&whole)).or_else(by_iri)?;
            Some((fit, !is_own(iri), self.atlas.hierarchy_of(entry.id).is_none(), length, entry.id))
        };
        let mut found: Vec<_> = self.entries().iter().filter(|_| !words.is_empty()).filter_map(score).collect();
        found.sort_unstable();
        let size = if self.text("long").is_empty() { PAGE } else { LONG_PAGE };
        page(&found, self.offset(), size, |&(.., id)| {
            let label = self.dataset().labelling.best(&LABELS, id, self.dataset(), terms.text(id));
            json!({ "term": self.words.term(id), "label": label.map(|label| term::excerpt(&label, 200)) })
        })
    }
}
