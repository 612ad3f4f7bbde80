//! The defaults that the logic has read, with their exceptions.

use super::{Visit, cached, page};
use crate::answers::{Claim, Rank, ReportEntry, Value};
use crate::error::Result;
use crate::graph::{Id, Map, Triple};
use crate::options::Logic;
use crate::owl::written::default_claims;
use crate::vocab::*;
use serde_json::{Value as Json, json};
use std::sync::Arc;

const PAGE: usize = 20;
const FIRST_EXCEPTIONS: usize = 8;
const MORE_EXCEPTIONS: usize = 60;

pub struct Summary {
    pub claim: Claim,
    rank: Option<Rank>,
    weight: Option<u128>,
    pub exceptions: Vec<Exception>,
}

impl Summary {
    fn new(claim: &Claim) -> Self {
        Self { claim: claim.clone(), rank: None, weight: None, exceptions: Vec::new() }
    }

    fn strength(&self) -> Option<String> {
        self.rank.map(|rank| format!("rank {rank}")).or(self.weight.map(|weight| format!("weight {weight}")))
    }
}

pub struct Exception {
    pub context: Option<Id>,
    /// Classes come first.
    is_individual: bool,
    pub term: Id,
    /// Whether it gives way in only some of the best models.
    is_tie: bool,
}

fn detail<'a>(entry: &'a ReportEntry, key: &str) -> Option<&'a Value> {
    entry.details.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
}

fn terms(value: Option<&Value>) -> Vec<Id> {
    match value {
        Some(&Value::Term(term)) => vec![term],
        Some(Value::List(values)) => values.iter().flat_map(|value| terms(Some(value))).collect(),
        _ => Vec::new(),
    }
}

fn claim_of(entry: &ReportEntry) -> Option<Claim> {
    if let Some(Value::Claim(claim)) = detail(entry, "axiom") {
        return Some(claim.clone());
    }
    let parts = ["source", "predicate", "target"].map(|key| terms(detail(entry, key))).concat();
    parts.try_into().ok().map(Claim::Triple)
}

impl Visit<'_> {
    /// Those with exceptions come first.
    pub(super) fn summaries(&self) -> Result<Arc<Vec<Summary>>> {
        cached(&self.memory.summaries, || {
            let mut all = self.reported()?;
            if self.result.logic() == Logic::Contexts {
                let claims = self.atlas.defaults.iter().flat_map(|&default| default_claims(default, self.dataset()));
                claims.for_each(|claim| _ = all.entry(claim).or_insert_with_key(Summary::new));
            } else {
                self.add_conflicts(&mut all)?;
                all.values_mut().for_each(|summary| summary.exceptions.extend(self.lacking(&summary.claim)));
            }
            let mut summaries: Vec<Summary> = all.into_values().collect();
            for Summary { exceptions, .. } in &mut summaries {
                exceptions.sort_by_key(|it| (it.context, it.is_individual, it.term, !it.is_tie));
                exceptions.dedup_by_key(|it| (it.context, it.term));
            }
            summaries.sort_by_cached_key(|it| (it.exceptions.is_empty(), it.rank, self.words.names.claim(&it.claim)));
            Ok(summaries)
        })
    }

    fn exception(&self, term: Id, context: Option<Id>, is_tie: bool) -> Exception {
        Exception { context, is_individual: self.atlas.hierarchy_of(term).is_none(), term, is_tie }
    }

    fn reported(&self) -> Result<Map<Claim, Summary>> {
        let mut all: Map<Claim, Summary> = Map::default();
        for entry in self.result.answer(0, |_| Ok(self.result.reasoned().answering().report()))? {
            let Some(claim) = claim_of(&entry) else { continue };
            let summary = all.entry(claim).or_insert_with_key(Summary::new);
            match (detail(&entry, "defaultRank"), detail(&entry, "defaultWeight")) {
                (Some(&Value::Rank(rank)), _) => summary.rank = Some(rank),
                (_, Some(&Value::Count(weight))) => summary.weight = Some(weight),
                _ => {}
            }
            let context = terms(detail(&entry, "context")).pop();
            if self.result.context.is_none_or(|own| context == Some(own)) {
                let about = terms(detail(&entry, "about")).into_iter();
                summary.exceptions.extend(about.map(|term| self.exception(term, context, entry.class == "Tie")));
            }
        }
        Ok(all)
    }

    /// Not every logic reports exceptional classes. A term is an exception to the lower defaults of its conflict.
    fn add_conflicts(&self, all: &mut Map<Claim, Summary>) -> Result<()> {
        if all.values().all(|summary| summary.rank.is_none()) {
            return Ok(());
        }
        let table = self.result.answer(0, |facts| self.result.reasoned().answering().rank_table(facts))?;
        for entry in table.exceptional.iter().filter(|entry| entry.rank.is_finite()) {
            for claim in &entry.defaults {
                if let Some(summary) = all.get_mut(claim).filter(|summary| summary.rank < Some(entry.rank)) {
                    summary.exceptions.push(self.exception(entry.term, None, false));
                }
            }
        }
        Ok(())
    }

    /// For a default between named terms, the individuals that have its premise and lack its conclusion.
    fn lacking(&self, claim: &Claim) -> Vec<Exception> {
        let &Claim::Triple([from, predicate, to]) = claim else { return Vec::new() };
        let is_class_default = predicate == SC_T;
        if !matches!(predicate, SC_T | SP_T) || self.atlas.hierarchy_of(to).is_none() {
            return Vec::new();
        }
        let premises = self.atlas.graph.matching(if is_class_default {
            [None, Some(TYPE), Some(from)]
        } else {
            [None, Some(from), None]
        });
        let conclusions = premises
            .map(|[subject, _, object]| if is_class_default { [subject, TYPE, to] } else { [subject, to, object] });
        let is_written = |&triple: &Triple| self.dataset().terms.is_legal(triple);
        conclusions
            .filter(is_written)
            .filter(|&triple| !self.atlas.holds(triple))
            .map(|[term, ..]| self.exception(term, None, false))
            .collect()
    }

    /// A page of the defaults, or with `default` one of that default's exceptions.
    pub(super) fn defaults(&self) -> Result<Json> {
        let summaries = self.summaries()?;
        let exception = |it: &Exception| json!({ "term": self.words.of_term(it.term), "context": it.context.map(|context| self.words.term(context)), "tie": it.is_tie });
        if let Some(one) = self.text("default").parse().ok().and_then(|position: usize| summaries.get(position)) {
            return Ok(page(&one.exceptions, self.offset(), MORE_EXCEPTIONS, exception));
        }
        let numbered: Vec<_> = summaries.iter().enumerate().collect();
        Ok(page(&numbered, self.offset(), PAGE, |(position, summary)| {
            let exceptions = page(&summary.exceptions, 0, FIRST_EXCEPTIONS, exception);
            json!({ "position": position, "text": self.words.claim(&summary.claim), "strength": summary.strength(), "exceptions": exceptions })
        }))
    }
}
