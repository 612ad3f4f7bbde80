//! The defaults with their exceptions, and the defaults that did not apply to one term.

use super::{Visit, cached, page};
use crate::answers::{Claim, Rank, ReportEntry, Value};
use crate::error::{ErrorKind, Result};
use crate::graph::{Id, Map, Triple, sorted};
use crate::options::Logic;
use crate::owl::written::default_claims;
use crate::vocab::*;
use serde_json::{Value as Json, json};
use std::sync::Arc;

const PAGE: usize = 20;
const FIRST_EXCEPTIONS: usize = 8;
const MORE_EXCEPTIONS: usize = 60;

pub struct Summary {
    claim: Claim,
    /// Its rank or its weight, in words.
    strength: Option<String>,
    exceptions: Vec<Exception>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Exception {
    context: Option<Id>,
    /// Classes come first.
    is_individual: bool,
    term: Id,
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
    fn summaries(&self) -> Result<Arc<Vec<Summary>>> {
        cached(&self.atlas.summaries, || {
            let (reasoner, mut all) = (self.result.reasoned(), Map::<Claim, (Option<String>, Vec<_>)>::default());
            let exception = |term, context, is_tie| Exception {
                context,
                is_individual: self.atlas.hierarchy_of(term).is_none(),
                term,
                is_tie,
            };
            let is_of_contexts = self.result.logic() == Logic::Contexts;
            for &default in self.atlas.defaults.iter().filter(|_| is_of_contexts) {
                all.extend(
                    default_claims(default, self.dataset()).into_iter().map(|claim| (claim, Default::default())),
                );
            }
            let mut ranks = Map::default();
            for entry in self.result.answer(0, |_| Ok(reasoner.answering().report()))? {
                let Some(claim) = claim_of(&entry) else { continue };
                let (strength, exceptions) = all.entry(claim.clone()).or_default();
                match (detail(&entry, "defaultRank"), detail(&entry, "defaultWeight")) {
                    (Some(&Value::Rank(rank)), _) => {
                        (*strength, _) = (Some(format!("rank {rank}")), ranks.insert(claim, rank))
                    }
                    (_, Some(Value::Count(weight))) => *strength = Some(format!("weight {weight}")),
                    _ => {}
                }
                let context = terms(detail(&entry, "context")).pop();
                let about = terms(detail(&entry, "about"))
                    .into_iter()
                    .filter(|_| self.result.context.is_none_or(|own| context == Some(own)));
                exceptions.extend(about.map(|term| exception(term, context, entry.class == "Tie")));
            }
            // Not every logic reports exceptional classes. A term is an exception to the lower defaults of its conflict.
            if !ranks.is_empty() {
                for entry in self.result.answer(0, |facts| reasoner.answering().rank_table(facts))?.exceptional {
                    let is_lower = |claim: &&Claim| {
                        ranks.get(*claim).is_some_and(|&rank| rank < entry.rank && entry.rank != Rank::INFINITE)
                    };
                    for claim in entry.defaults.iter().filter(is_lower) {
                        all.entry(claim.clone()).or_default().1.push(exception(entry.term, None, false));
                    }
                }
            }
            let summary = |(claim, (strength, exceptions)): (Claim, (_, Vec<Exception>))| Summary {
                claim,
                strength,
                exceptions: sorted(exceptions),
            };
            let mut summaries: Vec<Summary> = all.into_iter().map(summary).collect();
            summaries.sort_by_cached_key(|it| {
                (it.exceptions.is_empty(), ranks.get(&it.claim).copied(), self.words.names.claim(&it.claim))
            });
            Ok(summaries)
        })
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
            json!({ "position": position, "text": self.words.claim(&summary.claim), "strength": summary.strength, "exceptions": exceptions })
        }))
    }

    /// A page of the defaults that are about the term, and whose conclusions do not follow for it.
    pub(super) fn withheld(&self) -> Result<Json> {
        let (term, mut found) = (self.id("term")?, Vec::new());
        if self.result.logic() == Logic::Contexts {
            for summary in self.summaries()?.iter() {
                for exception in summary.exceptions.iter().filter(|exception| exception.term == term) {
                    let is_it = |default: &&Triple| default_claims(**default, self.dataset()).contains(&summary.claim);
                    let goals =
                        self.atlas.defaults.iter().filter(is_it).flat_map(|&default| self.conclusions(default, term));
                    found.push((summary.claim.clone(), goals.into_iter().next(), exception.context));
                }
            }
        } else {
            for &default in &self.atlas.defaults {
                if self.is_about(default, term)? {
                    for goal in self.conclusions(default, term) {
                        let claim = || {
                            default_claims(default, self.dataset())
                                .pop()
                                .filter(|_| default[1] != SP_T)
                                .unwrap_or(default.into())
                        };
                        found.extend((self.ask(&goal)? == Some(false)).then(|| (claim(), Some(goal), None)));
                    }
                }
            }
        }
        Ok(page(
            &found,
            self.offset(),
            PAGE,
            |(claim, goal, context)| json!({ "text": self.words.claim(claim), "goal": goal, "context": context.map(|context| self.words.term(context)) }),
        ))
    }

    /// `None` if the logic takes no such goal.
    fn ask(&self, goal: &str) -> Result<Option<bool>> {
        match self.result.ask(goal) {
            Err(error) if error.kind() == ErrorKind::Input => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// How a goal says that a term is in, or typically below, what a default of this predicate is about.
    fn link(&self, term: Id, predicate: Id) -> Option<Id> {
        match (self.atlas.kind(term), predicate) {
            ("class", SC_T | SUB_CLASS_OF | EQUIVALENT_CLASS | DISJOINT_WITH) => Some(SC_T),
            ("property", SP_T | SUB_PROPERTY_OF) => Some(SP_T),
            ("individual", SC_T | SUB_CLASS_OF | EQUIVALENT_CLASS | DISJOINT_WITH) => Some(TYPE),
            _ => None,
        }
    }

    fn is_about(&self, [from, predicate, _]: Triple, term: Id) -> Result<bool> {
        let Some(link) = self.link(term, predicate) else { return Ok(true) };
        let strict = if link == SP_T { SUB_PROPERTY_OF } else { SUB_CLASS_OF };
        if (from == term && link != TYPE)
            || from == THING
            || [link, strict].iter().any(|&link| self.atlas.holds([term, link, from]))
        {
            return Ok(true);
        }
        let goal = self.words.goal([term, link, from]).filter(|_| self.atlas.hierarchy_of(from).is_none());
        Ok(goal.map(|goal| self.ask(&goal)).transpose()?.flatten() == Some(true))
    }

    /// As goals, what a default would give of a term that it is about.
    fn conclusions(&self, default @ [from, predicate, to]: Triple, term: Id) -> Vec<String> {
        let goal = |triple| self.words.goal(triple);
        let (facts, is_individual) = (&self.atlas.graph, self.atlas.hierarchy_of(term).is_none());
        let goals = match (self.link(term, predicate), predicate) {
            (Some(link), DISJOINT_WITH) => {
                let parts = [self.words.turtle(term), self.words.turtle(link), self.words.turtle(to)];
                vec![if let [Some(term), Some(link), Some(to)] = parts {
                    Some(format!("{term} {link} [ owl:complementOf {to} ]"))
                } else {
                    None
                }]
            }
            (Some(link), _) => vec![goal([term, link, to]).filter(|_| to != term)],
            (None, SP_T | SUB_PROPERTY_OF) if is_individual => {
                let pairs = facts.from(term, from).iter().map(|triple| [term, to, triple[2]]);
                pairs.filter(|&triple| !self.atlas.holds(triple)).map(goal).collect()
            }
            (None, DOMAIN) if !facts.from(term, from).is_empty() => vec![goal([term, TYPE, to])],
            (None, RANGE) if facts.matching([None, Some(from), Some(term)]).len() > 0 => vec![goal([term, TYPE, to])],
            (None, _) if from == term && is_individual => vec![goal(default)],
            (None, _) => Vec::new(),
        };
        goals.into_iter().flatten().collect()
    }
}
