//! Where a thread puts the conclusions of one round.

use super::{Engine, Store};
use crate::error::Result;
use crate::graph::Triple;
use std::sync::atomic::{AtomicU64, Ordering};

/// Many facts give the same conclusion one after the other, so this many recent ones are remembered.
const RECENT: usize = 1024;

/// Repeats are taken out, and the limit is checked, when an outbox has grown by this much or doubled.
const UNCHECKED: usize = 1 << 20;

pub struct Outbox<'a> {
    engine: &'a Engine<'a>,
    store: &'a Store,
    /// The size of all outboxes of the round.
    total: &'a AtomicU64,
    facts: Vec<Triple>,
    counted: usize,
    offered: usize,
    recent: Vec<Option<Triple>>,
}

impl<'a> Outbox<'a> {
    pub fn new(engine: &'a Engine<'a>, store: &'a Store, total: &'a AtomicU64) -> Self {
        Self { engine, store, total, facts: Vec::new(), counted: 0, offered: 0, recent: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, fact @ [subject, predicate, object]: Triple) -> Result<()> {
        self.offered += 1;
        if self.offered == RECENT / 8 {
            self.recent = vec![None; RECENT];
        }
        let slot = subject.wrapping_add(object.wrapping_mul(0x9E37)).wrapping_add(predicate.wrapping_mul(0x85EB))
            as usize
            % RECENT;
        if self.recent.get_mut(slot).is_some_and(|recent| recent.replace(fact) == Some(fact))
            || self.store.contains(fact)
        {
            return Ok(());
        }
        self.facts.push(fact);
        if self.facts.len() >= 2 * self.counted + UNCHECKED {
            self.facts.sort_unstable();
            self.facts.dedup();
            self.count()?;
        }
        Ok(())
    }

    fn count(&mut self) -> Result<()> {
        let more = (self.facts.len() - std::mem::replace(&mut self.counted, self.facts.len())) as u64;
        // The outboxes may repeat each other.
        self.engine.check_room((self.total.fetch_add(more, Ordering::Relaxed) + more) / 2)
    }

    /// The facts that the store lacks, in no order and perhaps repeated.
    pub fn finish(mut self) -> Result<Vec<Triple>> {
        self.count()?;
        Ok(self.facts)
    }
}
