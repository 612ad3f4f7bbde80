//! The [`Pass`] for subjects that come one at a time, from a stream or a store, once the schema is settled.

use super::Rdfs;
use super::effects::EffectsByPredicate;
use super::pass::Pass;
use super::schema::{Node, TermKind};
use super::sweep::types_by_range;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Triple, TripleSet, sorted};
use crate::logic::Sink;
use crate::options::Disjointness;
use crate::vocab::{self, CLASS_RANK, INDIVIDUAL_RANK, PROPERTY_RANK, TYPE};

/// What the schema makes of the predicates.
#[derive(Default)]
pub struct Predicates {
    /// Their triples cannot be judged one subject at a time: they state schema, or one of them is withheld.
    pub of_schema: Vec<Id>,
    /// Their objects are classes.
    pub typing: Vec<Id>,
    pub with_range: Vec<Id>,
    /// Whether one reserved word lies below another, so that any triple may lead to schema.
    pub all_state_schema: bool,
}

impl Rdfs {
    pub fn predicates(&self) -> Predicates {
        let (effects, properties) = (EffectsByPredicate::new(&self.theory), &self.theory.schema[TermKind::Property]);
        let mut found = Predicates { of_schema: self.stated.withheld_predicates(), ..Predicates::default() };
        let is_rank = |term| matches!(term, CLASS_RANK | PROPERTY_RANK | INDIVIDUAL_RANK);
        for term in properties.nodes().map(|node| properties.term(node)) {
            let effect = effects.of(term);
            let is_schema = effect.supers.iter().any(|&above| vocab::is_schema(above) || is_rank(above));
            let is_typing = effect.supers.contains(&TYPE);
            found.all_state_schema |= vocab::is_reserved(term) && (is_schema || is_typing);
            found.of_schema.extend(is_schema.then_some(term));
            found.typing.extend((is_typing || term == TYPE).then_some(term));
            found.with_range.extend((!effect.ranges.is_empty()).then_some(term));
        }
        found
    }

    /// The classes and properties.
    pub fn schema_terms(&self) -> Vec<Id> {
        let hierarchies = TermKind::BOTH.map(|kind| &self.theory.schema[kind]);
        sorted(hierarchies.iter().flat_map(|hierarchy| hierarchy.nodes().map(|node| hierarchy.term(node))))
    }

    pub fn empty_terms(&self) -> impl Iterator<Item = Id> {
        let theory = &self.theory;
        TermKind::BOTH
            .into_iter()
            .flat_map(move |kind| theory.empty_nodes(kind).map(move |node| theory.schema[kind].term(node)))
    }

    pub fn written(&self) -> Disjointness {
        self.written
    }

    /// Each term and class that a range gives it, through the given triples or through derived ones.
    pub fn ranged(&self, asserted: &TripleSet) -> Vec<(Id, Id)> {
        let types = types_by_range(&self.theory, &self.stated, &EffectsByPredicate::new(&self.theory), asserted);
        types.into_iter().map(|(term, class)| (term, self.theory.schema[TermKind::Class].term(class))).collect()
    }

    /// Terms with ids from `first_foreign` on are unknown to the schema.
    pub fn with_deriver<T>(&self, first_foreign: Id, work: impl FnOnce(&mut Deriver<'_>) -> T) -> T {
        let effects = EffectsByPredicate::new(&self.theory);
        // A timeout bounds the work on the schema only.
        let deadline = Deadline::new(None, &self.options.cancellation);
        let pass = Pass::new(&self.theory, &self.stated, &effects, self.written, &deadline);
        work(&mut Deriver { rdfs: self, effects: &effects, pass, first_foreign, classes: Vec::new(), held: Vec::new() })
    }
}

pub struct Deriver<'a> {
    rdfs: &'a Rdfs,
    effects: &'a EffectsByPredicate<'a>,
    pass: Pass<'a>,
    first_foreign: Id,
    /// What is known of the current subject so far: classes, and the triples that wait for its last part.
    classes: Vec<Node>,
    held: Vec<Triple>,
}

impl Deriver<'_> {
    /// The current subject is the object of this predicate.
    pub fn point_to(&mut self, predicate: Id) {
        self.classes.extend(&self.effects.of(predicate).ranges);
    }

    pub fn give_class(&mut self, class: Id) {
        self.classes.extend(self.rdfs.theory.schema[TermKind::Class].node(class));
    }

    /// Derives what follows about the foreign objects in a part of a subject's triples, which must hold all triples
    /// of each of its objects. Of the rest it keeps an amount that depends on the schema alone.
    pub fn part(&mut self, subject: Id, own: &mut Vec<Triple>, sink: &mut Sink) -> Result<Vec<Option<Id>>> {
        let first_foreign = self.first_foreign;
        self.held.extend(own.extract_if(.., |triple| triple[2] < first_foreign));
        own.sort_unstable();
        for predicate in sorted(own.iter().map(|triple| triple[1])) {
            self.classes.extend(&self.effects.of(predicate).domains);
        }
        self.classes = sorted(self.classes.drain(..));
        let mut found = Sink::default();
        self.pass.derive(subject, own, std::iter::empty(), &mut found)?;
        for (graph, triples) in sink.graphs.iter_mut().zip(found.graphs) {
            graph.extend(triples.into_iter().filter(|triple| triple[2] >= first_foreign));
        }
        let objects = self.pass.take_found().clashes.into_iter().map(|clash| clash.object);
        Ok(objects.filter(|&object| object >= Some(first_foreign)).collect())
    }

    /// Derives the rest, and leaves all of the subject's triples that bear on it in `own`. Returns its clashes: `None`
    /// for one among its classes, and each object that it has one with.
    pub fn finish(&mut self, subject: Id, own: &mut Vec<Triple>, sink: &mut Sink) -> Result<Vec<Option<Id>>> {
        own.extend(self.held.drain(..).map(|[_, predicate, object]| [subject, predicate, object]));
        own.sort_unstable();
        self.pass.derive(subject, own, self.classes.drain(..), sink)?;
        Ok(self.pass.take_found().clashes.into_iter().map(|clash| clash.object).collect())
    }
}
