//! Answers from only the part of a store that bears on a question.

use super::asserted::{Asserted, derived_graph};
use super::report::word;
use super::source::{Source, is_derived};
use super::{Freshness, MaterializedStore};
use crate::error::{Error, Result};
use crate::excerpt::{Schema, TALLIED};
use crate::graph::{DatasetBuilder, Dictionary, Goal, Names, Prefixes, goal_naming, sorted, term};
use crate::input;
use crate::materialization::Materialization;
use crate::options::{Logic, Lookup};
use oxrdf::vocab::rdf;
use oxrdf::{Quad, Term};
use std::sync::Arc;

impl MaterializedStore {
    /// A result that answers these goals and draws the schema, from only the part of the store that bears on them. It is
    /// good for nothing else. `None` if all of the store may bear on them.
    pub fn excerpt_for_goals(&self, goals: &[&str]) -> Result<Option<Materialization>, Error> {
        let _still = self.still();
        let terms = ground_terms(goals, self.base.as_deref(), &self.state().prefixes);
        let schema = terms.map(|terms| self.excerpt(&terms, &[])).transpose()?.flatten();
        Ok(schema.map(|schema| Materialization::new(schema.result, self.base.clone())))
    }

    /// The same, for drawing around a term.
    pub fn excerpt_for_term(&self, term: &str) -> Result<Option<Materialization>, Error> {
        self.excerpt_for_goals(&[&goal_naming(term, &self.state().prefixes)])
    }

    /// The same, for [`check`](Materialization::check) and [`rank_table`](Materialization::rank_table). It has the
    /// individuals that the derived graphs show to clash or to be exceptions.
    pub fn excerpt_for_findings(&self) -> Result<Option<Materialization>, Error> {
        let _still = self.still();
        if self.freshness() != Freshness::Fresh || self.state().uses.is_none() {
            return Ok(None);
        }
        let store = &self.shared.store;
        let (report, ranks) = (derived_graph("report"), derived_graph("ranks"));
        let text = |quad: Quad| term::text(quad.subject.as_ref().into());
        let ranked = store.matching((None, Some(word("individualRank").as_ref()), None), Some(ranks.as_ref()));
        let mut terms = ranked.map(|quad| quad.map(text)).collect::<Result<Vec<_>, _>>()?;
        for clash in store.matching((None, Some(rdf::TYPE), Some((&word("Clash")).into())), Some(report.as_ref())) {
            let (clash, about) = (clash?.subject, word("about"));
            for quad in store.matching((Some(clash.as_ref()), Some(about.as_ref()), None), Some(report.as_ref())) {
                terms.push(term::text(quad?.object.as_ref()));
            }
        }
        // Pairs and literals have no stored ranks to tell which of them are exceptions.
        let Some(schema) = self.excerpt(&[], &[])?.filter(|schema| !schema.rdfs().pairs_may_tie()) else {
            return Ok(None);
        };
        let asserted = Asserted::new(store)?;
        for predicate in schema.ranging_into_defaults() {
            let objects = asserted.find([None, Some(predicate), None], usize::MAX)?.into_iter().map(|quad| quad.object);
            terms.extend(objects.filter(Term::is_literal).map(|literal| term::text(literal.as_ref())));
        }
        let vocabulary = Dictionary::with_vocabulary();
        let schema = self.excerpt(&sorted(terms), &TALLIED.map(|word| vocabulary.text(word)))?;
        Ok(schema.map(|schema| Materialization::new(schema.result, self.base.clone())))
    }

    /// The schema, all about some terms, and every triple with one of some predicates.
    fn excerpt(&self, terms: &[String], predicates: &[&str]) -> Result<Option<Schema>> {
        let state = self.state();
        let is_rdfs = self.options.logic == Logic::Rdfs || self.options.logic == state.options.logic;
        let Some(uses) = state.uses.as_ref().filter(|_| is_rdfs) else { return Ok(None) };
        let asserted = Asserted::new(&self.shared.store)?;
        let mut options = self.options.clone();
        options.labelling.elsewhere = Some(objects_in(self.shared.store.clone()));
        Schema::settle(&options, |needs| asserted.excerpt(needs, uses, (terms, predicates), &state.prefixes)).map(Some)
    }
}

/// Looks among the asserted triples. A label is no more than a help, so a failure to read one is none.
fn objects_in(store: oxigraph::store::Store) -> Lookup {
    let objects = move |subject: &str, predicate: &str| {
        let subject = oxrdf::NamedOrBlankNode::try_from(term::try_parse(subject)?).ok()?;
        let predicate: oxrdf::NamedNode = predicate.parse().ok()?;
        let quads = store.quads_for_pattern(Some(subject.as_ref()), Some(predicate.as_ref()), None, None).flatten();
        let asserted = quads.filter(|quad| !is_derived(quad.graph_name.as_ref()));
        Some(asserted.map(|quad| term::text(quad.object.as_ref())).collect())
    };
    Lookup(Arc::new(move |subject, predicate| objects(subject, predicate).unwrap_or_default()))
}

/// The terms of the goals, unless one has a blank node. A goal that cannot be read is left for whoever asks it.
fn ground_terms(goals: &[&str], base: Option<&str>, prefixes: &Prefixes) -> Option<Vec<String>> {
    let mut empty = DatasetBuilder::of_quads([], prefixes).ok()?.finish();
    prefixes.with_usual().for_each(|(name, namespace)| empty.prefixes.add(name, namespace));
    let readable = goals.iter().filter(|text| input::check_goal_nesting(text).is_ok());
    let mut terms = Vec::new();
    for goal in readable.filter_map(|text| Goal::parse(text, &empty, base).ok()) {
        let names = Names::with_goal(&empty, &goal);
        terms.extend(goal.triples.iter().flatten().map(|&id| names.full(id).to_owned()));
    }
    (!terms.iter().any(|text| term::is_blank(text))).then_some(terms)
}
