//! The defaults that are about a term, and whose conclusions do not follow for it.

use super::{Visit, page};
use crate::answers::{Claim, Phrase};
use crate::error::{ErrorKind, Result};
use crate::graph::{Id, Set, Triple, sorted};
use crate::options::Logic;
use crate::owl::written::default_claims;
use crate::vocab::*;
use serde_json::{Value as Json, json};

const PAGE: usize = 20;

struct Withheld {
    default: Claim,
    /// What it would have given.
    goal: Option<String>,
    context: Option<Id>,
}

/// A triple that makes a default apply to a term, and the goal that it then gives.
struct Instance {
    premise: Option<Triple>,
    conclusion: Option<String>,
}

/// The same for claims that differ only in the order of operands, which depends on what else was read with them.
fn words_of(claim: &Claim) -> Vec<String> {
    let phrase = match claim {
        Claim::Triple(triple) => return vec![Phrase::triple(*triple).to_string()],
        Claim::Text(text) => text.to_string(),
    };
    sorted(phrase.split([' ', '(', ')', '{', '}', ',']).map(str::to_owned))
}

impl Visit<'_> {
    pub(super) fn withheld(&self) -> Result<Json> {
        let term = self.id("term")?;
        let found =
            if self.result.logic() == Logic::Contexts { self.overridden(term)? } else { self.unconcluded(term)? };
        Ok(page(
            &found,
            self.offset(),
            PAGE,
            |Withheld { default, goal, context }| json!({ "text": self.words.claim(default), "goal": goal, "context": context.map(|context| self.words.term(context)) }),
        ))
    }

    /// The ways in which a logic may word a default. The first is for the page.
    fn claims(&self, default @ [from, predicate, to]: Triple) -> Vec<Claim> {
        let of_properties = matches!(predicate, SP_T | SUB_PROPERTY_OF).then_some(Claim::Triple([from, SP_T, to]));
        of_properties.into_iter().chain(default_claims(default, self.dataset())).chain([default.into()]).collect()
    }

    /// Whether a default reaches a context is for the logic to say, so here its own list of exceptions is used.
    fn overridden(&self, term: Id) -> Result<Vec<Withheld>> {
        let mut found = Vec::new();
        for summary in self.summaries()?.iter() {
            for exception in summary.exceptions.iter().filter(|exception| exception.term == term) {
                let is_it = |default: &&Triple| {
                    self.claims(**default).iter().any(|claim| words_of(claim) == words_of(&summary.claim))
                };
                let instances =
                    self.atlas.defaults.iter().filter(is_it).flat_map(|&default| self.instances(default, term));
                let goal = instances
                    .filter(|it| it.premise.is_none_or(|premise| premise[1] != SC_T))
                    .find_map(|it| it.conclusion);
                found.push(Withheld { default: summary.claim.clone(), goal, context: exception.context });
            }
        }
        Ok(found)
    }

    fn unconcluded(&self, term: Id) -> Result<Vec<Withheld>> {
        let may_be_unread = !self.result.ignored().is_empty() && !self.atlas.defaults.is_empty();
        let read = may_be_unread.then(|| self.summaries()).transpose()?;
        let read: Option<Set<_>> =
            read.map(|summaries| summaries.iter().map(|summary| words_of(&summary.claim)).collect());
        let mut found = Vec::new();
        for &default in &self.atlas.defaults {
            let is_read = || {
                read.as_ref()
                    .is_none_or(|read| self.claims(default).iter().any(|claim| read.contains(&words_of(claim))))
            };
            for Instance { premise, conclusion: goal } in self.instances(default, term) {
                if premise.map_or(Ok(true), |premise| self.follows(premise))?
                    && is_read()
                    && self.ask(goal.as_deref())? == Some(false)
                {
                    found.push(Withheld { default: self.claims(default).remove(0), goal, context: None });
                }
            }
        }
        Ok(found)
    }

    /// `None` if there is no goal, or the logic takes no such one.
    fn ask(&self, goal: Option<&str>) -> Result<Option<bool>> {
        match goal.map(|goal| self.result.ask(goal)).transpose() {
            Err(error) if error.kind() == ErrorKind::Input => Ok(None),
            answer => answer,
        }
    }

    /// The view has all of these that are between named terms.
    fn follows(&self, premise @ [term, link, above]: Triple) -> Result<bool> {
        let strict = match link {
            SC_T => SUB_CLASS_OF,
            SP_T => SUB_PROPERTY_OF,
            _ => link,
        };
        let is_trivial = (term == above && link != TYPE) || (above == THING && self.result.logic() != Logic::Rdfs);
        if is_trivial || self.atlas.holds(premise) || self.atlas.holds([term, strict, above]) {
            return Ok(true);
        }
        let goal = self.atlas.hierarchy_of(above).is_none().then(|| self.words.goal(premise)).flatten();
        Ok(self.ask(goal.as_deref())? == Some(true))
    }

    fn instances(&self, default @ [from, predicate, to]: Triple, term: Id) -> Vec<Instance> {
        let (atlas, facts) = (self.atlas, &self.atlas.graph);
        let given = |triple| Instance { premise: None, conclusion: self.words.goal(triple) };
        // A class or a property may be an individual too.
        let has_own_type = facts.from(term, TYPE).iter().any(|triple| atlas.classes.has(triple[2]));
        let class_links = [(TYPE, has_own_type || atlas.hierarchy_of(term).is_none()), (SC_T, atlas.classes.has(term))];
        let class_links = class_links.into_iter().filter_map(|(link, suits)| suits.then_some(link));
        let inherited = |link, from, to| Instance {
            premise: Some([term, link, from]),
            conclusion: self.words.goal([term, link, to]).filter(|_| to != term),
        };
        let excluded = |link, from, to| {
            let parts = [term, link, to].map(|id| self.words.turtle(id));
            let conclusion = if let [Some(term), Some(link), Some(to)] = parts {
                Some(format!("{term} {link} [ owl:complementOf {to} ]"))
            } else {
                None
            };
            Instance { premise: Some([term, link, from]), conclusion }
        };
        match predicate {
            SC_T | SUB_CLASS_OF => class_links.map(|link| inherited(link, from, to)).collect(),
            EQUIVALENT_CLASS => {
                class_links.flat_map(|link| [inherited(link, from, to), inherited(link, to, from)]).collect()
            }
            DISJOINT_WITH => class_links.map(|link| excluded(link, from, to)).collect(),
            SP_T | SUB_PROPERTY_OF => {
                let pairs = facts
                    .from(term, from)
                    .iter()
                    .map(|triple| [term, to, triple[2]])
                    .filter(|&triple| !atlas.holds(triple));
                pairs.map(given).chain(atlas.properties.has(term).then(|| inherited(SP_T, from, to))).collect()
            }
            DOMAIN if !facts.from(term, from).is_empty() => vec![given([term, TYPE, to])],
            RANGE if facts.matching([None, Some(from), Some(term)]).len() > 0 => vec![given([term, TYPE, to])],
            _ if from == term && atlas.hierarchy_of(term).is_none() => vec![given(default)],
            _ => Vec::new(),
        }
    }
}
