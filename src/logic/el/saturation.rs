//! Consequence-based classification, in the manner of Kazakov, Krötzsch and Simančík's ELK.
//!
//! Every conclusion belongs to the *context* of one class, and every rule has its premises in one context. So the
//! contexts are dealt out among the threads, which need no locks and exchange their conclusions between rounds.

use super::index::{Index, RoleId, Shape};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::Set;
use crate::owl::{ConceptId, Concepts};
use rayon::prelude::*;

#[derive(Clone, Copy)]
enum Conclusion {
    /// The context is below this class, which must be taken apart.
    Told(ConceptId),
    /// The context is below this class, which was put together from its parts.
    Built(ConceptId),
    /// Another context has a successor in this one. The flag says that it follows by transitivity alone.
    Predecessor(RoleId, ConceptId, bool),
    Successor(RoleId, ConceptId),
}

use Conclusion::*;

#[derive(Default)]
struct Context {
    subsumers: Set<ConceptId>,
    predecessors: Vec<(RoleId, Vec<ConceptId>)>,
    known_predecessors: Set<(RoleId, ConceptId)>,
    /// Only those that can come second in a chain.
    successors: Vec<(RoleId, ConceptId)>,
    /// What a predecessor by a role is below.
    handed_back: Vec<(RoleId, ConceptId)>,
}

/// The contexts of one thread.
struct Share {
    contexts: Vec<Context>,
    mail: Mail,
    conclusions: u64,
}

/// Conclusions for each thread's contexts, the thread's own included.
struct Mail(Vec<Vec<(ConceptId, Conclusion)>>);

impl Mail {
    #[inline]
    fn send(&mut self, context: ConceptId, conclusion: Conclusion) {
        let owner = context % self.0.len() as u32;
        self.0[owner as usize].push((context, conclusion));
    }
}

pub struct Saturation(Vec<Share>);

impl Saturation {
    pub fn run(index: &Index, roots: &[ConceptId], deadline: &Deadline, max_derived: u64) -> Result<Self> {
        let threads = if roots.len() < 64 { 1 } else { rayon::current_num_threads() };
        let contexts = || std::iter::repeat_with(Context::default).take(index.roots() / threads + 1).collect();
        let mut shares: Vec<Share> = (0..threads)
            .map(|_| Share { contexts: contexts(), mail: Mail(vec![Vec::new(); threads]), conclusions: 0 })
            .collect();
        roots.iter().rev().for_each(|&root| shares[0].mail.send(root, Told(root)));
        loop {
            for (from, to) in (0..threads).flat_map(|from| (0..threads).map(move |to| (from, to))) {
                if let Ok([from_share, to_share]) = shares.get_disjoint_mut([from, to]) {
                    to_share.mail.0[to].append(&mut from_share.mail.0[to]);
                }
            }
            match shares.iter().enumerate().map(|(own, share)| share.mail.0[own].len()).sum() {
                0 => return Ok(Self(shares)),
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

    fn context(&self, root: ConceptId) -> &Context {
        &self.0[root as usize % self.0.len()].contexts[root as usize / self.0.len()]
    }

    pub fn subsumers(&self, root: ConceptId) -> &Set<ConceptId> {
        &self.context(root).subsumers
    }

    /// The roots that have a successor in this one, each with the role.
    pub fn predecessors(&self, root: ConceptId) -> impl Iterator<Item = (RoleId, ConceptId)> {
        self.context(root).known_predecessors.iter().copied()
    }

    /// The classes that subsume any context.
    pub fn all_subsumers(&self) -> Set<ConceptId> {
        self.0.iter().flat_map(|share| &share.contexts).flat_map(|context| &context.subsumers).copied().collect()
    }
}

impl Share {
    /// Works for a bounded time, so that no thread waits long and the mail stays small.
    fn work(&mut self, index: &Index, own: usize) {
        let (threads, mut steps, mut local) = (self.mail.0.len() as u32, 0, Vec::new());
        while steps < 100_000
            && let Some((root, conclusion)) = self.mail.0[own].pop()
        {
            let mut worker = Worker {
                index,
                root,
                context: &mut self.contexts[(root / threads) as usize],
                local: &mut local,
                mail: &mut self.mail,
            };
            if worker.context.subsumers.is_empty() {
                worker.start();
            }
            worker.local.push(conclusion);
            let before = worker.context.subsumers.len() + worker.context.known_predecessors.len();
            while let Some(conclusion) = worker.local.pop() {
                worker.conclude(conclusion);
                steps += 1;
            }
            self.conclusions +=
                (worker.context.subsumers.len() + worker.context.known_predecessors.len() - before) as u64;
        }
    }
}

/// Applies the rules in one context.
struct Worker<'a> {
    index: &'a Index,
    root: ConceptId,
    context: &'a mut Context,
    local: &'a mut Vec<Conclusion>,
    mail: &'a mut Mail,
}

impl Worker<'_> {
    fn start(&mut self) {
        self.local.extend([Told(Concepts::TOP), Told(self.root)]);
        self.local.extend(self.index.reflexive.iter().map(|&role| Predecessor(role, self.root, false)));
        self.index.edges[self.root]
            .iter()
            .for_each(|&(role, target)| self.mail.send(target, Predecessor(role, self.root, false)));
    }

    #[inline]
    fn conclude(&mut self, conclusion: Conclusion) {
        match conclusion {
            Told(class) | Built(class) if !self.context.subsumers.insert(class) => {}
            Told(class) => {
                match *self.index.shape(class) {
                    Shape::Plain => {}
                    Shape::And(ref parts) => self.local.extend(parts.iter().map(|&part| Told(part))),
                    Shape::Some(role, filler) => self.mail.send(filler, Predecessor(role, self.root, false)),
                }
                self.below(class);
            }
            Built(class) => self.below(class),
            Predecessor(role, source, by_transitivity) => {
                if self.context.known_predecessors.insert((role, source)) {
                    self.predecessor(role, source, by_transitivity);
                }
            }
            Successor(second, target) => {
                self.context.successors.push((second, target));
                for (first, sources) in &self.context.predecessors {
                    sources
                        .iter()
                        .for_each(|&source| compose(self.index, self.mail, (source, *first), (second, target)));
                }
            }
        }
    }

    fn below(&mut self, class: ConceptId) {
        let (index, context) = (self.index, &mut *self.context);
        // C ⊑ D, D ⊑ E  ⟹  C ⊑ E
        self.local.extend(index.told[class].iter().map(|&above| Told(above)));
        // C ⊑ D, C ⊑ E  ⟹  C ⊑ D ⊓ E, looking through the shorter list
        let conjunctions = &index.conjunctions[class];
        if conjunctions.len() <= 4 * context.subsumers.len() {
            self.local.extend(
                conjunctions
                    .iter()
                    .filter(|(other, _)| context.subsumers.contains(other))
                    .map(|&(_, both)| Built(both)),
            );
        } else {
            let with = |&other: &ConceptId| {
                conjunctions[conjunctions.partition_point(|&(with, _)| with < other)..]
                    .iter()
                    .take_while(move |&&(with, _)| with == other)
            };
            self.local.extend(context.subsumers.iter().flat_map(with).map(|&(_, both)| Built(both)));
        }
        if !index.disjoint_groups[class].iter().all(|&group| context.subsumers.insert(group)) {
            self.local.push(Built(Concepts::BOTTOM));
        }
        // B ⊑ ∃r.C, C ⊑ D, r ⊑ s  ⟹  B ⊑ ∃s.D        B ⊑ ∃r.C, C ⊑ ⊥  ⟹  B ⊑ ⊥
        for &(wanted, restriction) in &index.restrictions[class] {
            context.handed_back.push((wanted, restriction));
            for (_, sources) in context.predecessors.iter().filter(|(role, _)| index.is_below(*role, wanted)) {
                sources.iter().for_each(|&source| self.mail.send(source, Built(restriction)));
            }
        }
        // A clash stays with its individual, so that the rest of the data keeps its meaning.
        if class == Concepts::BOTTOM && !index.is_individual(self.root) {
            context
                .predecessors
                .iter()
                .flat_map(|(_, sources)| sources)
                .for_each(|&source| self.mail.send(source, Built(class)));
        }
    }

    fn predecessor(&mut self, role: RoleId, source: ConceptId, by_transitivity: bool) {
        let (index, context) = (self.index, &mut *self.context);
        match context.predecessors.iter_mut().find(|(known, _)| *known == role) {
            Some((_, sources)) => sources.push(source),
            None => context.predecessors.push((role, vec![source])),
        }
        for &(_, restriction) in context.handed_back.iter().filter(|(wanted, _)| index.is_below(role, *wanted)) {
            self.mail.send(source, Built(restriction));
        }
        if index.is_individual(self.root) {
            self.local.extend(index.ranges[role].iter().map(|&class| Told(class)));
        } else if context.subsumers.contains(&Concepts::BOTTOM) {
            self.mail.send(source, Built(Concepts::BOTTOM));
        }
        if !index.chains[role].is_empty() {
            context.successors.iter().for_each(|&successor| compose(index, self.mail, (source, role), successor));
        }
        // A transitive path can be followed one stated step at a time.
        if index.comes_second[role as usize][usize::from(by_transitivity)] {
            self.mail.send(source, Successor(role, self.root));
        }
    }
}

/// A ⊑ ∃r.B, B ⊑ ∃s.C, r ∘ s ⊑ t  ⟹  A ⊑ ∃t.C
#[inline]
fn compose(
    index: &Index,
    mail: &mut Mail,
    (source, first): (ConceptId, RoleId),
    (second, target): (RoleId, ConceptId),
) {
    for &(wanted, result) in index.chains[first].iter().filter(|(wanted, _)| index.is_below(second, *wanted)) {
        mail.send(target, Predecessor(result, source, wanted == result && index.is_below(first, result)));
    }
}
