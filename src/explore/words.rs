//! Terms and sentences for the page. A sentence is a list of texts and terms, so that each term can be a link.

use super::atlas::Atlas;
use crate::answers::{Claim, Name, Phrase, Proof, Step, phrase};
use crate::graph::{Id, Names, Set, Triple, term};
use crate::owl::written;
use crate::survey::read_list;
use crate::vocab::*;
use serde_json::{Value as Json, json};
use std::rc::Rc;

const DEPRECATED: &str = "<http://www.w3.org/2002/07/owl#deprecated>";
const LONGEST_TEXT: usize = 600;
/// How many members of a list, or triples of a blank node, stand for it.
const MOST_PARTS: usize = 6;
const MOST_GOAL_PARTS: usize = 300;
const MOST_STEPS: usize = 300;

#[derive(Clone, Copy)]
pub struct Words<'a> {
    pub names: Names<'a>,
    pub atlas: &'a Atlas,
}

impl Words<'_> {
    fn is_blank(&self, id: Id) -> bool {
        term::is_blank(self.names.full(id))
    }

    /// A goal's own terms come after the data's.
    fn is_of_data(&self, id: Id) -> bool {
        id < self.names.dataset.terms.len()
    }

    pub fn name(&self, id: Id) -> String {
        self.names.dataset.prefixes.short_or_usual(self.names.full(id))
    }

    /// For a term whose name says nothing.
    fn label(&self, id: Id) -> Option<String> {
        let label = self.names.dataset.labelling.of(id, self.names.full(id), self.names.dataset)?;
        Some(term::excerpt(&label, LONGEST_TEXT))
    }

    pub fn is_deprecated(&self, id: Id) -> bool {
        let dataset = self.names.dataset;
        let mut marks = dataset.terms.find(DEPRECATED).into_iter().flat_map(|mark| dataset.union().objects(id, mark));
        marks.any(|value| dataset.terms.text(value).starts_with("\"true\""))
    }

    pub fn sort_key(&self, id: Id) -> String {
        let local = || term::own_name(self.names.full(id)).map_or_else(|| self.name(id), |(_, local)| local.to_owned());
        self.label(id).unwrap_or_else(local).to_lowercase()
    }

    /// A text, if the term can have no page.
    pub fn term(&self, id: Id) -> Json {
        let (full, name) = (self.names.full(id), term::excerpt(&self.name(id), LONGEST_TEXT));
        if !self.is_of_data(id) || (term::iri(full).is_none() && !self.is_blank(id)) {
            return name.into();
        }
        let is_described = self.is_blank(id) && !self.names.dataset.union().starting(&[id]).is_empty();
        json!({
            "id": full,
            "name": if is_described { "…" } else { &name },
            "label": self.label(id),
            "kind": self.atlas.kind(id),
            "deprecated": self.is_deprecated(id),
        })
    }

    pub fn sentence(&self, phrase: &Phrase) -> Json {
        let spelt = Phrase::join(phrase.pieces(|id| self.spelt(id, 2), |words| phrase!("{words}")), "");
        spelt.pieces(|id| self.term(id), Json::from).collect()
    }

    pub fn of_term(&self, id: Id) -> Json {
        self.sentence(&phrase!("{}", Name(id)))
    }

    pub fn triple([subject, predicate, object]: Triple) -> Phrase {
        if predicate == TYPE {
            phrase!("{} a {}", Name(subject), Name(object))
        } else {
            Phrase::triple([subject, predicate, object])
        }
    }

    pub fn claim(&self, claim: &Claim) -> Json {
        match claim {
            Claim::Triple(triple) => self.sentence(&Self::triple(*triple)),
            Claim::Text(text) => self.sentence(text),
        }
    }

    /// A blank node by what it is: in Manchester syntax, as a list, or by its first triples and a link to the rest.
    pub fn spelt(&self, id: Id, depth: usize) -> Phrase {
        let (dataset, name) = (self.names.dataset, phrase!("{}", Name(id)));
        let own = dataset.union().starting(&[id]);
        if !self.is_blank(id) || own.is_empty() || depth == 0 || self.label(id).is_some() {
            return name;
        }
        if let Some(expression) = written::expression(id, dataset) {
            return expression;
        }
        if let Ok(members) = read_list(dataset.union(), id) {
            let shown =
                Phrase::join(members.iter().take(MOST_PARTS).map(|&member| self.spelt(member, depth - 1)), ", ");
            let rest = members.len().saturating_sub(MOST_PARTS);
            return if rest == 0 { phrase!("({shown})") } else { phrase!("({shown} and {rest} more {name})") };
        }
        let part = |&[_, predicate, object]: &Triple| match predicate {
            TYPE => phrase!("a {}", self.spelt(object, depth - 1)),
            _ => phrase!("{} {}", Name(predicate), self.spelt(object, depth - 1)),
        };
        phrase!("[ {} {name} ]", Phrase::join(own.iter().take(MOST_PARTS).map(part), " ; "))
    }

    /// A triple as a goal. `None` if it has a blank node that is no expression, since a goal cannot name one.
    pub fn goal(&self, [subject, predicate, object]: Triple) -> Option<String> {
        let predicate = if predicate == TYPE { "a".to_owned() } else { self.name(predicate) };
        Some(format!("{} {predicate} {}", self.turtle(subject)?, self.turtle(object)?))
    }

    pub fn turtle(&self, id: Id) -> Option<String> {
        self.turtle_within(id, &mut { MOST_GOAL_PARTS })
    }

    fn turtle_within(&self, id: Id, room: &mut usize) -> Option<String> {
        *room = room.checked_sub(1)?;
        let graph = self.names.dataset.union();
        if !self.is_blank(id) {
            return Some(self.name(id));
        }
        if let Ok(members) = read_list(graph, id) {
            let members =
                members.into_iter().map(|member| self.turtle_within(member, room)).collect::<Option<Vec<_>>>()?;
            return Some(format!("( {} )", members.join(" ")));
        }
        let builds = |&&[_, predicate, _]: &&Triple| {
            let is_facet = term::iri(self.names.full(predicate)).is_some_and(|iri| iri.starts_with(XSD));
            CLASS_CONSTRUCTORS.contains(&predicate) || EXPRESSION_PARTS.contains(&predicate) || is_facet
        };
        let part = |&[_, predicate, object]: &Triple| {
            Some(format!("{} {}", self.name(predicate), self.turtle_within(object, room)?))
        };
        let parts = graph.starting(&[id]).iter().filter(builds).map(part).collect::<Option<Vec<_>>>()?;
        (!parts.is_empty()).then(|| format!("[ {} ]", parts.join(" ; ")))
    }

    /// Past some hundreds of steps, premises are left out, and each step that lacks its own says so.
    pub fn steps(&self, proofs: &[Proof]) -> Json {
        self.steps_after(proofs, &mut Set::default())
    }

    fn steps_after(&self, proofs: &[Proof], shown: &mut Set<*const Step>) -> Json {
        let step = |step: &Proof| {
            let omitted = match shown.insert(Rc::as_ptr(step)) {
                _ if step.premises.is_empty() => None,
                false => Some("shown above"),
                true => (shown.len() > MOST_STEPS).then_some("`typica explain` shows the rest"),
            };
            json!({
                "statement": self.claim(&step.claim),
                "reason": self.sentence(&step.reason),
                "files": step.evidence.map(|triple| self.names.dataset.files_of(triple)).unwrap_or_default(),
                "omitted": omitted,
                "premises": self.steps_after(if omitted.is_some() { &[] } else { &step.premises }, shown),
            })
        };
        proofs.iter().map(step).collect()
    }
}
