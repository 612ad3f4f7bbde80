//! The rules with one premise. Most conclude something about the same subject, and are followed to their end in place.

use super::outbox::Outbox;
use super::store::by_subjects;
use super::triggers::Effect;
use super::{Closure, Engine, Mode};
use crate::error::Result;
use crate::graph::position_among;
use crate::graph::{Id, Set, Triple, TripleSet};
use std::sync::atomic::AtomicU64;

/// Where the facts of a round come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    /// They are in the store, but these rules have not seen them.
    Stored,
    Derived,
    /// From closing transitive properties, so they are no new steps.
    Closed,
}

pub struct Settled {
    /// What the store lacks about the subjects of the round.
    pub new: TripleSet,
    /// Conclusions about other subjects.
    pub sent: Vec<Triple>,
    /// The new edges of transitive properties.
    pub steps: Vec<Triple>,
}

pub fn settle(
    engine: &Engine<'_>,
    closure: &Closure,
    mode: Mode<'_>,
    facts: &[Triple],
    arrival: Arrival,
) -> Result<Settled> {
    let (sent, kept) = (AtomicU64::new(0), AtomicU64::new(closure.store.len() as u64));
    let tasks = by_subjects(facts, |facts| {
        let outbox = Outbox::new(engine, &closure.store, &sent);
        let mut task = Task {
            engine,
            closure,
            mode,
            outbox,
            known: Vec::new(),
            met: Set::default(),
            new: Vec::new(),
            steps: Vec::new(),
        };
        let mut counted = 0;
        for own in facts.chunk_by(|a, b| a[0] == b[0]) {
            task.subject(own, arrival)?;
            if task.new.len() > counted + 4096 {
                let more = (task.new.len() - std::mem::replace(&mut counted, task.new.len())) as u64;
                engine.check_room(kept.fetch_add(more, std::sync::atomic::Ordering::Relaxed) + more)?;
            }
        }
        task.new.shrink_to_fit();
        Ok((task.new, (task.outbox.finish()?, task.steps)))
    })?;
    let (new, (sent, steps)): (Vec<_>, (Vec<_>, Vec<_>)) = tasks.into_iter().unzip();
    Ok(Settled { new: TripleSet::of_runs(new), sent: sent.concat(), steps: steps.concat() })
}

struct Task<'a> {
    engine: &'a Engine<'a>,
    closure: &'a Closure,
    mode: Mode<'a>,
    outbox: Outbox<'a>,
    /// The subject's facts in each layer, and those that arrived.
    known: Vec<&'a [Triple]>,
    /// The predicates and objects that were concluded of the subject.
    met: Set<[Id; 2]>,
    new: Vec<Triple>,
    steps: Vec<Triple>,
}

impl<'a> Task<'a> {
    #[inline]
    fn is_known(&self, fact: Triple) -> bool {
        self.known.iter().any(|own| position_among(own, fact).is_some())
    }

    fn subject(&mut self, own: &'a [Triple], arrival: Arrival) -> Result<()> {
        self.known.clear();
        self.known.extend(
            self.closure.store.layers().iter().map(|layer| layer.about(own[0][0])).filter(|known| !known.is_empty()),
        );
        // Emptying takes time for all the room that a set once had.
        if self.met.capacity() > 256 && self.met.capacity() > 4 * self.met.len() {
            self.met = Set::default();
        }
        self.met.clear();
        let start = self.new.len();
        if arrival == Arrival::Stored {
            own.iter().try_for_each(|&fact| self.fire(fact, true))?;
        } else {
            for &fact in own {
                if !self.is_known(fact) {
                    self.new.push(fact);
                }
            }
            self.known.push(own);
        }
        let (arrived, mut next) = (self.new.len(), start);
        while let Some(&fact) = self.new.get(next) {
            self.fire(fact, arrival != Arrival::Closed || next >= arrived)?;
            next += 1;
        }
        self.new[start..].sort_unstable_by_key(|fact| (u64::from(fact[1]) << 32) | u64::from(fact[2]));
        Ok(())
    }

    #[inline]
    fn fire(&mut self, fact: Triple, may_be_step: bool) -> Result<()> {
        if self.closure.equalities.is_stale(fact) {
            return Ok(());
        }
        for effects in self.engine.triggers.effects.get(fact) {
            for effect in effects {
                match effect.value {
                    Effect::Gives { default: Some(rule), .. } if !(self.mode.applies)(rule, fact) => {}
                    Effect::Gives { subject, predicate, object, .. } => {
                        let conclusion = [subject.of(fact), predicate, object.of(fact)];
                        if conclusion[0] != fact[0] {
                            self.outbox.push(conclusion)?;
                        } else if self.met.insert([predicate, conclusion[2]]) && !self.is_known(conclusion) {
                            self.new.push(conclusion);
                        }
                    }
                    Effect::Step => self.steps.extend(may_be_step.then_some(fact)),
                }
            }
        }
        Ok(())
    }
}
