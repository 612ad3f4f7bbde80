//! The rounds of a closure, and the merging of equal terms.

use super::equalities::{Equalities, Merge};
use super::joins::{Conclusions, join};
use super::linear::{Arrival, settle};
use super::matcher::Matcher;
use super::{Instance, Layer, Match, Rule, RuleId, Store, Triggers, transitive};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dictionary, Goal, Id, Spellings, Triple, TripleSet, term};
use crate::vocab::{SAME_AS, is_known};
use std::sync::Arc;

/// The facts about merged terms are found by this many scans of the store, and from then on by object.
const SCANS: usize = 8;

#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub rules: &'a [Rule],
    pub triggers: &'a Triggers,
    pub terms: &'a Dictionary,
    /// It has terms of its own, which a question may suppose facts about.
    pub goal: Option<&'a Goal>,
    pub spellings: &'a Spellings,
    pub deadline: &'a Deadline,
    pub max_derived: u64,
    /// How many facts the input has.
    pub input_size: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// All facts, all equalities and all clashes.
    Closure,
    /// To find one clash. To make two terms the same is one, unless one of them is this id or a later one.
    Clash { first_fresh: Id },
    /// All facts, and whether there is a clash. To make two terms the same is one.
    Optimistic,
}

#[derive(Clone, Copy)]
pub struct Mode<'a> {
    pub aim: Aim,
    /// Whether a default applies where this is its first premise.
    pub applies: &'a (dyn Fn(RuleId, Triple) -> bool + Sync),
}

impl Mode<'_> {
    pub const STRICT: Mode<'static> = Mode { aim: Aim::Closure, applies: &|_, _| false };
    pub const ALL_DEFAULTS: Mode<'static> = Mode { aim: Aim::Optimistic, applies: &|_, _| true };
}

#[derive(Default)]
pub struct Closure {
    pub store: Store,
    pub equalities: Equalities,
    pub clashes: Vec<Instance>,
    /// The edges of transitive properties from which their other facts follow.
    pub(super) steps: Store,
}

impl Closure {
    pub fn of(facts: Arc<Layer>) -> Self {
        Self { store: Store::of(vec![facts]), ..Self::default() }
    }

    /// Makes [`overlay`](Self::overlay) cheap. Returns the facts that were added since the last time.
    pub fn seal(&mut self) -> Arc<Layer> {
        self.equalities.seal();
        self.steps.seal();
        self.store.seal()
    }

    /// The same facts, to be added to. Its clashes are only the new ones.
    pub fn overlay(&self) -> Self {
        let [store, steps] = [&self.store, &self.steps].map(|store| Store::of(store.layers().to_vec()));
        Self { store, equalities: self.equalities.clone(), clashes: Vec::new(), steps }
    }
}

impl Engine<'_> {
    /// The text of a term that is a literal.
    #[inline]
    pub fn literal(&self, id: Id) -> Option<&str> {
        let text = if id < self.terms.len() { self.terms.text(id) } else { self.goal?.new_term(id)? };
        term::is_literal(text).then_some(text)
    }

    /// The facts include some that are never written, so the limit has room to spare. The exact count comes later.
    pub fn check_room(&self, facts: u64) -> Result<()> {
        let room = self.max_derived.saturating_add(4 * self.input_size as u64 + (1 << 20)).min(u64::from(u32::MAX / 2));
        if facts > room { Err(Error::too_many(self.max_derived.min(room))) } else { self.deadline.check() }
    }

    /// Closes under the strict rules facts that they have not seen, and these as well.
    pub fn close(&self, closure: &mut Closure, facts: Vec<Triple>) -> Result<()> {
        let mut run = Run::new(self, closure, Mode::STRICT, facts);
        run.fire_without_premise()?;
        run.are_all_new = true;
        for layer in run.closure.store.layers().to_vec() {
            run.settle(layer.facts(), Arrival::Stored)?;
        }
        run.finish()
    }

    /// Adds facts to a closure, with all that follows.
    pub fn extend(&self, closure: &mut Closure, facts: Vec<Triple>, mode: Mode<'_>) -> Result<()> {
        Run::new(self, closure, mode, facts).finish()
    }

    /// An instance of a rule with these premises, and further ones from `certain` only.
    pub fn instance_with(
        &self,
        id: RuleId,
        premises: &[Triple],
        certain: &Closure,
        all: &Store,
    ) -> Result<Option<Instance>> {
        let (mut matcher, mut instance) = (Matcher::new(self, all, &certain.equalities), None);
        for position in 0..self.rules[id as usize].body.len() {
            let fits = |first: &&Triple| first[1] == self.rules[id as usize].body[position].predicate;
            premises.first().filter(fits).into_iter().try_for_each(|&first| {
                matcher.with_premise(id, position, first, &mut |found: &Match<'_>| {
                    let is_wanted = found
                        .premises
                        .iter()
                        .all(|premise| premises.contains(premise) || certain.store.contains(*premise));
                    instance = instance.take().or_else(|| is_wanted.then(|| found.instance()));
                    Ok(instance.is_none())
                })
            })?;
        }
        Ok(instance)
    }

    /// Applies the defaults whose premises are among these facts of a closure, and adds all that follows.
    pub fn apply_defaults(&self, closure: &mut Closure, premises: &[TripleSet], mode: Mode<'_>) -> Result<()> {
        let mut run = Run::new(self, closure, mode, Vec::new());
        run.fire_without_premise()?;
        for facts in premises {
            run.waiting.append(join(self, &self.triggers.defaults, run.closure, mode, facts, false)?);
        }
        run.finish()
    }
}

struct Run<'a> {
    engine: &'a Engine<'a>,
    closure: &'a mut Closure,
    mode: Mode<'a>,
    waiting: Conclusions,
    unjoined: Vec<TripleSet>,
    /// Whether nothing has been joined yet, and nothing closed.
    are_all_new: bool,
    are_all_steps_new: bool,
    steps: Vec<Triple>,
    rounds_of_merges: usize,
    /// Whether a stale fact may lack its copy.
    needs_scan: bool,
}

impl<'a> Run<'a> {
    fn new(engine: &'a Engine<'a>, closure: &'a mut Closure, mode: Mode<'a>, facts: Vec<Triple>) -> Self {
        let (waiting, unjoined, steps) = (Conclusions { facts, ..Conclusions::default() }, Vec::new(), Vec::new());
        Self {
            engine,
            closure,
            mode,
            waiting,
            unjoined,
            are_all_new: false,
            are_all_steps_new: false,
            steps,
            rounds_of_merges: 0,
            needs_scan: false,
        }
    }

    /// The strict ones for a closure, and else the defaults.
    fn fire_without_premise(&mut self) -> Result<()> {
        let mut matcher = Matcher::new(self.engine, &self.closure.store, &self.closure.equalities);
        let is_wanted = |&&id: &&RuleId| self.engine.rules[id as usize].is_default == (self.mode.aim != Aim::Closure);
        self.engine.triggers.without_premise.iter().filter(is_wanted).try_for_each(|&id| {
            matcher.with_conclusion(id, None, &mut |found: &Match<'_>| {
                self.waiting.note(found);
                self.waiting.facts.extend(found.fact());
                Ok(true)
            })
        })
    }

    fn finish(mut self) -> Result<()> {
        self.are_all_steps_new = self.are_all_new;
        loop {
            self.closure.clashes.append(&mut self.waiting.clashes);
            if matches!(self.mode.aim, Aim::Clash { .. }) && !self.closure.clashes.is_empty() {
                return Ok(());
            } else if !self.waiting.facts.is_empty() {
                let facts = TripleSet::new(std::mem::take(&mut self.waiting.facts));
                self.settle(&facts, Arrival::Derived)?;
            } else if !self.waiting.merges.is_empty() {
                self.merge();
            } else if self.are_all_new || !self.unjoined.is_empty() {
                self.join()?;
            } else if !self.steps.is_empty() {
                self.close_transitive()?;
            } else if std::mem::take(&mut self.needs_scan) {
                self.copy_stale(self.closure.store.filter(|fact| self.closure.equalities.is_stale(fact)));
            } else {
                break;
            }
        }
        if self.rounds_of_merges > 0 && self.mode.aim == Aim::Closure {
            let Closure { steps, equalities, .. } = self.closure;
            let copies = steps.filter(|step| equalities.is_stale(step)).into_iter().map(|step| equalities.rooted(step));
            let copies = copies.filter(|&copy| !steps.contains(copy)).collect();
            steps.add(copies);
        }
        Ok(())
    }

    fn settle(&mut self, facts: &[Triple], arrival: Arrival) -> Result<()> {
        let mut settled = settle(self.engine, self.closure, self.mode, facts, arrival)?;
        self.closure.store.add(settled.new.clone());
        self.unjoined.extend(Some(settled.new).filter(|new| !new.is_empty() && !self.are_all_new));
        self.waiting.facts.append(&mut settled.sent);
        self.steps.append(&mut settled.steps);
        self.engine.check_room(self.closure.store.len() as u64)
    }

    fn join(&mut self) -> Result<()> {
        let are_all = std::mem::take(&mut self.are_all_new);
        if are_all {
            self.unjoined = self.closure.store.layers().iter().map(|layer| layer.facts().clone()).collect();
        }
        for facts in std::mem::take(&mut self.unjoined) {
            self.waiting.append(join(
                self.engine,
                &self.engine.triggers.joins,
                self.closure,
                self.mode,
                &facts,
                are_all,
            )?);
        }
        Ok(())
    }

    fn close_transitive(&mut self) -> Result<()> {
        let mut steps = std::mem::take(&mut self.steps);
        steps.sort_unstable_by_key(|&[subject, predicate, object]| [predicate, subject, object]);
        let (are_all, mut closed) = (std::mem::take(&mut self.are_all_steps_new), TripleSet::default());
        for steps in steps.chunk_by(|a, b| a[1] == b[1]) {
            let more = transitive::close(self.engine, self.closure, steps, are_all, closed.len())?;
            closed = if closed.is_empty() { more } else { closed.merged(&more) };
        }
        steps.retain(|&step| !self.closure.steps.contains(step));
        self.closure.steps.add(TripleSet::new(steps));
        self.settle(&closed, Arrival::Closed)
    }

    /// Of two terms, the one with the lesser key stays the root.
    fn seniority(&self, term: Id) -> impl Ord + use<> {
        (!is_known(term), self.engine.literal(term).is_none(), !self.engine.triggers.names.contains(&term), term)
    }

    fn merge(&mut self) {
        let mut merged = Vec::new();
        for merge in std::mem::take(&mut self.waiting.merges) {
            let mut roots = merge.terms.map(|term| self.closure.equalities.compress(term));
            roots.sort_by_key(|&root| self.seniority(root));
            let [senior, junior] = roots;
            let may_merge = match self.mode.aim {
                Aim::Closure => roots.iter().any(|&root| self.engine.literal(root).is_none()),
                Aim::Clash { first_fresh } => junior >= first_fresh,
                Aim::Optimistic => false,
            };
            if self.engine.spellings.are_equal(senior, junior) {
                continue;
            } else if may_merge {
                self.closure.equalities.merge(junior, senior, merge);
                merged.push(junior);
            } else {
                let Merge { reason, .. } = merge;
                self.closure.clashes.push(reason);
            }
        }
        if merged.is_empty() {
            return;
        }
        let roots: Vec<Id> = merged.iter().map(|&term| self.closure.equalities.compress(term)).collect();
        self.waiting.facts.extend(roots.into_iter().map(|root| [root, SAME_AS, root]));
        self.rounds_of_merges += 1;
        self.copy_stale(self.facts_about(merged));
        self.needs_scan = self.rounds_of_merges > SCANS && self.mode.aim == Aim::Closure;
    }

    /// Past the first rounds, this misses the facts that have one of the terms as predicate.
    fn facts_about(&self, terms: Vec<Id>) -> Vec<Triple> {
        let (store, equalities) = (&self.closure.store, &self.closure.equalities);
        if let Aim::Clash { .. } = self.mode.aim {
            return store.unsealed().filter(|&fact| equalities.is_stale(fact)).collect();
        }
        if self.rounds_of_merges <= SCANS {
            return store.filter(|fact| equalities.is_stale(fact));
        }
        let as_object = |term| store.layers().iter().flat_map(move |layer| layer.facts().with(None, Some(term)));
        terms.into_iter().flat_map(|term| store.about(term).chain(as_object(term))).collect()
    }

    fn copy_stale(&mut self, stale: Vec<Triple>) {
        let copies = TripleSet::new(stale.into_iter().map(|fact| self.closure.equalities.rooted(fact)).collect());
        let (known, new): (Vec<Triple>, Vec<Triple>) =
            copies.iter().partition(|&&copy| self.closure.store.contains(copy));
        self.waiting.facts.extend(new);
        // A fact that has met only one of its equals must meet the next.
        self.unjoined.extend((self.mode.aim == Aim::Closure && !known.is_empty()).then(|| TripleSet::of_sorted(known)));
    }
}
