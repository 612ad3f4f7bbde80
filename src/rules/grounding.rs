//! All the ways in which the rules apply to facts that hold only by default.

use super::matcher::Matcher;
use super::store::by_subjects;
use super::triggers::Trigger;
use super::{Closure, Condition, Engine, Layer, Match, Store};
use crate::error::Result;
use std::sync::atomic::{AtomicU64, Ordering};

/// Gives each match to `keep` once, unless its conclusion is certain. There is a `T` for each task, in a fixed order.
pub struct Grounding<'a, T> {
    pub engine: &'a Engine<'a>,
    pub certain: &'a Closure,
    /// The layers of the certain facts, and then those of the others.
    pub all: &'a Store,
    pub keep: &'a (dyn Fn(&mut T, &Match<'_>) + Sync),
}

impl<T: Default + Send> Grounding<'_, T> {
    /// The defaults whose premises are all certain.
    pub fn of_defaults(&self) -> Result<Vec<T>> {
        let (Self { engine, certain, .. }, total) = (self, AtomicU64::new(0));
        let matcher = || Matcher::new(engine, &certain.store, &certain.equalities);
        let mut tasks = vec![T::default()];
        for &id in engine.triggers.without_premise.iter().filter(|&&id| engine.rules[id as usize].is_default) {
            matcher().with_conclusion(id, None, &mut |found: &Match<'_>| {
                self.offer(&mut tasks[0], found, (&mut 0, &total))
            })?;
        }
        for layer in certain.store.layers() {
            tasks.extend(by_subjects(layer.facts(), |facts| {
                let (mut matcher, mut task, mut count) = (matcher(), T::default(), 0);
                for &fact in facts.iter().filter(|&&fact| !certain.equalities.is_stale(fact)) {
                    engine.triggers.defaults.each(fact, &certain.store, |Trigger { rule, position, .. }| {
                        matcher.with_premise(rule, position as usize, fact, &mut |found: &Match<'_>| {
                            self.offer(&mut task, found, (&mut count, &total))
                        })
                    })?;
                }
                Ok(task)
            })?);
        }
        Ok(tasks)
    }

    /// The matches with a premise in this layer.
    pub fn of_layer(&self, layer: &Layer) -> Result<Vec<T>> {
        let (Self { engine, certain, all, .. }, total) = (self, AtomicU64::new(0));
        // Along a transitive property it is enough to go on by one certain step at a time.
        let by_steps = Store::of([certain.steps.layers(), &all.layers()[certain.store.layers().len()..]].concat());
        by_subjects(layer.facts(), |facts| {
            let [mut matcher, mut stepper] =
                [all, &by_steps].map(|store| Matcher::new(engine, store, &certain.equalities));
            let (mut task, mut count) = (T::default(), 0);
            for &fact in facts {
                engine.triggers.all.each(fact, all, |Trigger { rule, position, .. }| {
                    let matcher = if engine.rules[rule as usize].makes_transitive().is_some() {
                        &mut stepper
                    } else {
                        &mut matcher
                    };
                    matcher.with_premise(rule, position as usize, fact, &mut |found: &Match<'_>| {
                        let was_met = found.premises[..position as usize]
                            .iter()
                            .any(|&earlier| layer.position(earlier).is_some());
                        Ok(was_met || self.offer(&mut task, found, (&mut count, &total))?)
                    })
                })?;
            }
            Ok(task)
        })
    }

    #[inline]
    fn offer(&self, task: &mut T, found: &Match<'_>, (count, total): (&mut u64, &AtomicU64)) -> Result<bool> {
        const BATCH: u64 = 4096;
        let is_mirrored =
            matches!(found.rule.condition, Some(Condition::Distinct(a, b)) if found.value(a) > found.value(b));
        if !is_mirrored && !found.fact().is_some_and(|fact| self.certain.store.contains(fact)) {
            (self.keep)(task, found);
            *count += 1;
            if count.is_multiple_of(BATCH) {
                // A fact may follow in several ways.
                self.engine.check_room((total.fetch_add(BATCH, Ordering::Relaxed) + BATCH) / 2)?;
            }
        }
        Ok(true)
    }
}
