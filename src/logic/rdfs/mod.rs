//! Defeasible ρdf⊥, after Casini and Straccia, "Defeasible RDFS via Rational Closure".
//!
//! The schema is closed and ranked first. Then one pass over the subjects derives everything else. If that pass
//! finds more schema, because the data uses the vocabulary as terms, both are done again.

mod check;
mod disjoint;
mod effects;
mod entail;
mod exceptions;
mod individuals;
mod inheritance;
mod lexicographic;
mod outside;
mod overview;
mod pass;
mod paths;
mod prove;
mod prove_defaults;
mod schema;
mod search;
mod stated;
mod sweep;
mod theory;
mod why_not;

pub use individuals::{Deriver, Predicates};

use super::{Answering, Budget, Counts, Facts, Input, Outcome, Reasoner};
use crate::answers::{Explanation, Finding, Picture, RankTable, ReportEntry, phrase};
use crate::error::Result;
use crate::graph::{Goal, Id, Triple};
use crate::options::{Disjointness, Options, View};
use crate::warning::WarningKind;
use pass::Clash;
use schema::TermKind;
use stated::Stated;
use std::sync::Arc;
use theory::Theory;

/// Where `Disjointness::Auto` turns from full to compact.
const FULL_DISJOINTNESS_LIMIT: u64 = 5_000_000;

pub struct Rdfs {
    stated: Stated,
    theory: Arc<Theory>,
    options: Options,
    clashes: Vec<Clash>,
    /// `Full` or `Compact`.
    written: Disjointness,
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let Input { dataset, index, options, deadline, .. } = input;
    let mut stated = Stated::read(input)?;
    loop {
        let theory = Theory::new(&stated, u32::MAX, options, deadline)?;
        let written = match options.disjointness {
            Disjointness::Auto if disjoint::exceeds(&theory, FULL_DISJOINTNESS_LIMIT, deadline)? => {
                Disjointness::Compact
            }
            Disjointness::Auto => Disjointness::Full,
            chosen => chosen,
        };
        let data = (index.graph, dataset.terms.len());
        let (found, derived) = Budget::collect(options.max_derived, |budget| {
            sweep::sweep(&theory, &stated, written, data, budget, deadline)
        })?;
        if stated.absorb(found.feedback) {
            continue;
        }
        let ignored = outside::ignored(input, &stated);
        let mut warnings = Vec::new();
        if options.disjointness == Disjointness::Auto && written == Disjointness::Compact {
            warnings.push((WarningKind::Setting, phrase!(
                "more than {FULL_DISJOINTNESS_LIMIT} disjointness triples follow, so only the asserted pairs and the \
                 empty terms are written; `ask` knows the rest, and `--disjointness full` writes them"
            )));
        }
        let reasoner =
            Rdfs { stated, theory: Arc::new(theory), options: options.clone(), clashes: found.clashes, written };
        return Ok(Outcome { derived, ignored, warnings, reasoner: Reasoner::Rdfs(reasoner) });
    }
}

impl Rdfs {
    /// The certain triples that start with the given terms.
    fn certain<'a>(&'a self, facts: Facts<'a>, prefix: &[Id]) -> impl Iterator<Item = Triple> + use<'a> {
        let asserted = facts.asserted.starting(prefix).iter().filter(|triple| self.stated.is_premise(triple));
        asserted.chain(facts.derived.strict.starting(prefix)).copied().chain(self.stated.rederived(prefix))
    }

    /// The same by predicate, and perhaps object.
    fn certain_with<'a>(&'a self, facts: Facts<'a>, predicate: Id, object: Option<Id>) -> impl Iterator<Item = Triple> {
        let asserted = facts.asserted.with(Some(predicate), object).filter(|triple| self.stated.is_premise(triple));
        let fits = move |triple: &Triple| triple[1] == predicate && object.is_none_or(|object| object == triple[2]);
        asserted
            .chain(facts.derived.strict.with(Some(predicate), object))
            .chain(self.stated.rederived(&[]).filter(fits))
    }

    /// The certain classes of an individual, or the properties that certainly relate a pair.
    fn certain_nodes(&self, facts: Facts<'_>, subject: Id, object: Option<Id>) -> (TermKind, Vec<schema::Node>) {
        let (kind, terms): (_, Vec<Id>) = match object {
            None => {
                (TermKind::Class, self.certain(facts, &[subject, crate::vocab::TYPE]).map(|triple| triple[2]).collect())
            }
            Some(object) => {
                let relating = self.certain(facts, &[subject]).filter(|triple| triple[2] == object);
                (TermKind::Property, relating.map(|triple| triple[1]).collect())
            }
        };
        (kind, crate::graph::sorted(terms.into_iter().filter_map(|term| self.theory.schema[kind].node(term))))
    }
}

impl Answering for Rdfs {
    /// A proof goes back through the passes.
    fn nesting(&self) -> usize {
        self.stated.passes as usize
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        Ok(entail::witness(self, facts, goal, view)?.is_some())
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        why_not::explain(self, facts, goal, view)
    }

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        check::findings(self, facts)
    }

    fn rank_table(&self, facts: Facts<'_>) -> Result<RankTable> {
        overview::rank_table(self, facts)
    }

    fn picture(&self, facts: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
        overview::picture(self, facts, focus)
    }

    fn report(&self) -> Vec<ReportEntry> {
        overview::report(self)
    }

    fn count_axioms(&self, facts: Facts<'_>, uses: &[Triple]) -> usize {
        outside::count_axioms(facts, uses)
    }

    fn counts(&self) -> Counts {
        let empty = TermKind::BOTH.map(|kind| self.theory.emptied_nodes(kind).count());
        Counts { defaults: self.theory.stated_defaults, problems: empty[0] + empty[1] + self.clashes.len() }
    }
}
