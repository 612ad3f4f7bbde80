//! The rules with several premises or a condition, and all that give an equality or a clash.

use super::equalities::Merge;
use super::matcher::Matcher;
use super::outbox::Outbox;
use super::store::by_subjects;
use super::triggers::{Table, Trigger};
use super::{Aim, Closure, Condition, Engine, Head, Instance, Match, Mode};
use crate::error::Result;
use crate::graph::Triple;
use std::sync::atomic::AtomicU64;

#[derive(Default)]
pub struct Conclusions {
    pub facts: Vec<Triple>,
    pub merges: Vec<Merge>,
    pub clashes: Vec<Instance>,
}

impl Conclusions {
    pub fn append(&mut self, mut other: Self) {
        self.facts.append(&mut other.facts);
        self.merges.append(&mut other.merges);
        self.clashes.append(&mut other.clashes);
    }

    /// Keeps what a match says, unless that is a fact.
    pub fn note(&mut self, found: &Match<'_>) {
        match found.rule.head {
            Head::Fact(_) => {}
            Head::Same(a, b) => {
                self.merges.push(Merge { terms: [found.value(a), found.value(b)], reason: found.instance() })
            }
            Head::Clash => self.clashes.push(found.instance()),
        }
    }
}

/// The matches that have one of these facts as a premise. With `are_all`, the facts are all that the store has.
pub fn join(
    engine: &Engine<'_>,
    table: &Table<Trigger>,
    closure: &Closure,
    mode: Mode<'_>,
    facts: &[Triple],
    are_all: bool,
) -> Result<Conclusions> {
    let (store, total) = (&closure.store, AtomicU64::new(0));
    let tasks = by_subjects(facts, |facts| {
        let (mut matcher, mut outbox) =
            (Matcher::new(engine, store, &closure.equalities), Outbox::new(engine, store, &total));
        let mut conclusions = Conclusions::default();
        for &fact in facts.iter().filter(|&&fact| !closure.equalities.is_stale(fact)) {
            table.each(fact, store, |Trigger { rule, position, is_first, .. }| {
                let has_clash = closure.clashes.len() + conclusions.clashes.len() + conclusions.merges.len() > 0;
                let is_needless = mode.aim == Aim::Optimistic
                    && has_clash
                    && !matches!(engine.rules[rule as usize].head, Head::Fact(_));
                if is_needless || (are_all && !is_first) {
                    return Ok(());
                }
                matcher.with_premise(rule, position as usize, fact, &mut |found: &Match<'_>| {
                    if found.rule.is_default && !(mode.applies)(rule, found.premises[0]) {
                        return Ok(true);
                    }
                    conclusions.note(found);
                    found.fact().into_iter().try_for_each(|fact| outbox.push(fact))?;
                    // One partner for each of many equal terms is enough: merging brings the fact here again.
                    Ok(mode.aim != Aim::Closure || !has_one_term(found, fact))
                })
            })?;
        }
        Ok(Conclusions { facts: outbox.finish()?, ..conclusions })
    })?;
    let mut all = Conclusions::default();
    tasks.into_iter().for_each(|task| all.append(task));
    Ok(all)
}

/// Whether a fact names one of the two terms that a match tells apart, so that all its matches are about that term.
fn has_one_term(found: &Match<'_>, [subject, _, object]: Triple) -> bool {
    let Some(Condition::Distinct(a, b)) = found.rule.condition else { return false };
    [a, b].into_iter().any(|term| [subject, object].contains(&found.value(term)))
}
