//! Graph entailment: finds terms for a goal's blank nodes that make all its triples hold.

use super::Rdfs;
use super::disjoint::Opponents;
use super::schema::TermKind;
use crate::error::Result;
use crate::graph::{Goal, Id, Triple};
use crate::logic::{Facts, matching};
use crate::options::View;

/// The goal's triples with its blank nodes filled in, if they can be.
pub fn witness(rdfs: &Rdfs, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Option<Vec<Triple>>> {
    let mut matcher = Matcher::new(rdfs, facts, view);
    matching::witness(&goal.triples, goal, facts.deadline, |subject, predicate, object| {
        matcher.matches(subject, predicate, object)
    })
}

pub struct Matcher<'a> {
    rdfs: &'a Rdfs,
    facts: Facts<'a>,
    view: View,
    opponents: Opponents<'a>,
}

impl<'a> Matcher<'a> {
    pub fn new(rdfs: &'a Rdfs, facts: Facts<'a>, view: View) -> Self {
        Self { rdfs, facts, view, opponents: Opponents::new(&rdfs.theory) }
    }

    pub fn holds(&mut self, [subject, predicate, object]: Triple) -> Result<bool> {
        Ok(!self.matches(Some(subject), predicate, Some(object))?.is_empty())
    }

    fn stored(&self, prefix: &[Id]) -> Vec<Triple> {
        match self.view {
            View::Asserted => self.facts.asserted.starting(prefix).to_vec(),
            view => {
                let presumed = self.facts.derived.graphs(view).skip(1).flat_map(|(_, graph)| graph.starting(prefix));
                self.rdfs.certain(self.facts, prefix).chain(presumed.copied()).collect()
            }
        }
    }

    fn stored_with(&self, predicate: Id, object: Option<Id>) -> Vec<Triple> {
        let presumed =
            self.facts.derived.graphs(self.view).skip(1).flat_map(|(_, graph)| graph.with(Some(predicate), object));
        match self.view {
            View::Asserted => self.facts.asserted.with(Some(predicate), object).collect(),
            _ => self.rdfs.certain_with(self.facts, predicate, object).chain(presumed).collect(),
        }
    }

    fn matches(&mut self, subject: Option<Id>, predicate: Id, object: Option<Id>) -> Result<Vec<[Id; 2]>> {
        let mut matches: Vec<[Id; 2]> = match subject {
            Some(subject) => {
                let prefix: Vec<Id> = [subject, predicate].into_iter().chain(object).collect();
                self.stored(&prefix).iter().map(|triple| [subject, triple[2]]).collect()
            }
            None => self.stored_with(predicate, object).iter().map(|&[from, _, to]| [from, to]).collect(),
        };
        match (TermKind::of_disjointness(predicate), TermKind::of_inclusion(predicate)) {
            (Some(kind), _) if self.view >= View::Strict => self.add_disjoint(kind, subject, object, &mut matches)?,
            (_, Some((kind, true))) if self.view == View::Presumed => {
                self.add_vacuous(kind, subject, object, &mut matches);
                // With no default nothing is written to `typical`, but what holds always still holds typically.
                if self.rdfs.theory.stated_defaults == 0 {
                    let strict = self.matches(subject, kind.below(), object)?.into_iter();
                    matches.extend(strict.filter(|ends| !ends.iter().any(|&end| crate::vocab::is_reserved(end))));
                }
            }
            _ => {}
        }
        Ok(crate::graph::sorted(matches))
    }

    /// Disjointness is answered in full, however little of it was written.
    fn add_disjoint(
        &mut self,
        kind: TermKind,
        subject: Option<Id>,
        object: Option<Id>,
        matches: &mut Vec<[Id; 2]>,
    ) -> Result<()> {
        let hierarchy = &self.rdfs.theory.schema[kind];
        let known: Vec<_> = match subject.or(object) {
            Some(term) => hierarchy.node(term).into_iter().collect(),
            None => hierarchy.nodes().collect(),
        };
        for node in known {
            self.facts.deadline.check()?;
            let opponents =
                self.opponents.of(kind, node).members().iter().map(|&other| [node, other].map(|n| hierarchy.term(n)));
            let turned = opponents.map(|[a, b]| if subject.is_none() { [b, a] } else { [a, b] });
            matches.extend(turned.filter(|&[_, to]| object.is_none_or(|object| object == to)));
        }
        Ok(())
    }

    /// Any default about an empty term holds.
    fn add_vacuous(&self, kind: TermKind, subject: Option<Id>, object: Option<Id>, matches: &mut Vec<[Id; 2]>) {
        let (theory, hierarchy) = (&self.rdfs.theory, &self.rdfs.theory.schema[kind]);
        let empty = theory.empty_nodes(kind).map(|node| hierarchy.term(node));
        for from in empty.filter(|&term| subject.is_none_or(|subject| subject == term)) {
            match object {
                Some(to) => matches.push([from, to]),
                None => matches.extend(hierarchy.nodes().map(|node| [from, hierarchy.term(node)])),
            }
        }
    }
}
