//! Consequence-based classification, in the manner of Kazakov, Krötzsch and Simančík's ELK.
//!
//! Every conclusion belongs to the *context* of one class, and every rule has its premises in one context. So the
//! contexts are dealt out among the threads, which need no locks and exchange their conclusions between rounds.

use super::index::{Index, RoleId};
use super::rules::{Conclusion, Context, Mail, Worker};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Map, Set};
use crate::owl::{ConceptId, Concepts};
use rayon::prelude::*;

/// The contexts of one thread.
struct Share {
    contexts: Vec<Context>,
    /// Those of the values of functional properties.
    values: Map<ConceptId, Context>,
    mail: Mail,
    conclusions: u64,
}

pub struct Saturation(Vec<Share>);

impl Saturation {
    /// If classes name individuals, all individuals are roots too.
    pub fn run(index: &Index, roots: &[ConceptId], deadline: &Deadline, max_derived: u64) -> Result<Self> {
        if !index.has_room_for_values() {
            return Err(Error::limit(
                "there are too many individuals and functional properties, which no flag can change",
            ));
        }
        let threads = if roots.len() < 64 { 1 } else { rayon::current_num_threads() };
        let share = |_| Share {
            contexts: std::iter::repeat_with(Context::default).take(index.roots() / threads + 1).collect(),
            values: Map::default(),
            mail: Mail(vec![Vec::new(); threads]),
            conclusions: 0,
        };
        let mut saturation = Self((0..threads).map(share).collect());
        let mail = &mut saturation.0[0].mail;
        roots.iter().rev().for_each(|&root| mail.send(root, Conclusion::Told(root)));
        let existing = index.individual_roots().chain([Concepts::TOP]).filter(|_| index.has_names);
        existing.for_each(|root| mail.send(root, Conclusion::Inhabited));
        loop {
            saturation.finish(index, deadline, max_derived)?;
            let same = super::keys::same_by_keys(index, &saturation);
            if same.is_empty() {
                return Ok(saturation);
            }
            same.into_iter()
                .for_each(|(individual, other)| saturation.0[0].mail.send(individual, Conclusion::Learnt(other)));
        }
    }

    fn finish(&mut self, index: &Index, deadline: &Deadline, max_derived: u64) -> Result<()> {
        let Self(shares) = self;
        let threads = shares.len();
        loop {
            for (from, to) in (0..threads).flat_map(|from| (0..threads).map(move |to| (from, to))) {
                if let Ok([from_share, to_share]) = shares.get_disjoint_mut([from, to]) {
                    to_share.mail.0[to].append(&mut from_share.mail.0[to]);
                }
            }
            match shares.iter().enumerate().map(|(own, share)| share.mail.0[own].len()).sum() {
                0 => return Ok(()),
                // Waking the threads would take longer.
                1..64 => shares.iter_mut().enumerate().for_each(|(own, share)| share.work(index, own)),
                _ => shares.par_iter_mut().enumerate().for_each(|(own, share)| share.work(index, own)),
            }
            deadline.check()?;
            if shares.iter().map(|share| share.conclusions).sum::<u64>()
                > max_derived.max(crate::options::DEFAULT_MAX_DERIVED)
            {
                return Err(Error::too_many(max_derived));
            }
        }
    }

    /// `None` for a value that nothing has.
    pub fn context(&self, root: ConceptId) -> Option<&Context> {
        let share = &self.0[root as usize % self.0.len()];
        share.values.get(&root).or_else(|| share.contexts.get(root as usize / self.0.len()))
    }

    /// For a class or an individual.
    pub fn subsumers(&self, root: ConceptId) -> &Set<ConceptId> {
        &self.0[root as usize % self.0.len()].contexts[root as usize / self.0.len()].subsumers
    }

    /// The roots that have a successor in this one, each with the role.
    pub fn predecessors(&self, root: ConceptId) -> impl Iterator<Item = (RoleId, ConceptId)> {
        self.context(root).into_iter().flat_map(|context| &context.known_predecessors).copied()
    }

    /// An individual or a value, and the roots below it.
    pub fn aliases(&self, root: ConceptId) -> impl Iterator<Item = ConceptId> {
        let identity = self.context(root).and_then(|context| context.identity.as_ref());
        identity
            .into_iter()
            .flat_map(|identity| &identity.aliases)
            .copied()
            .filter(move |&alias| alias != root)
            .chain([root])
    }

    /// The roots that are linked to an individual or a value, each with the role.
    pub fn links_to(&self, root: ConceptId) -> impl Iterator<Item = (RoleId, ConceptId)> {
        self.aliases(root).flat_map(|alias| self.predecessors(alias))
    }

    /// The classes that subsume any context.
    pub fn all_subsumers(&self) -> Set<ConceptId> {
        let contexts = self.0.iter().flat_map(|share| share.contexts.iter().chain(share.values.values()));
        contexts.flat_map(|context| &context.subsumers).copied().collect()
    }
}

impl Share {
    /// Works for a bounded time, so that no thread waits long and the mail stays small.
    fn work(&mut self, index: &Index, own: usize) {
        let (threads, mut steps, mut local) = (self.mail.0.len() as u32, 0, Vec::new());
        while steps < 100_000
            && let Some((root, conclusion)) = self.mail.0[own].pop()
        {
            let context = match (root as usize) < index.roots() {
                true => &mut self.contexts[(root / threads) as usize],
                false => self.values.entry(root).or_default(),
            };
            let before = context.subsumers.len() + context.known_predecessors.len();
            steps += Worker { index, root, context, local: &mut local, mail: &mut self.mail }.receive(conclusion);
            self.conclusions += (context.subsumers.len() + context.known_predecessors.len() - before) as u64;
        }
    }
}
