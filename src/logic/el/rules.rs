//! The rules of the saturation. Each has its premises in one context.
//!
//! An individual is a class with one member. What is below it learns all that it is. It learns what is below it only
//! once that is known to have a member, as in Kazakov, Krötzsch and Simančík's "Practical reasoning with nominals in the
//! EL family of description logics".

use super::index::{Index, RoleId, Shape};
use crate::graph::Set;
use crate::owl::{ConceptId, Concepts};

#[derive(Clone, Copy)]
pub enum Conclusion {
    /// The context is below this class, which must be taken apart.
    Told(ConceptId),
    /// The context is below this class, which was put together from its parts.
    Built(ConceptId),
    /// Another context has a successor in this one. The flag says that it follows by transitivity alone.
    Predecessor(RoleId, ConceptId, bool),
    Successor(RoleId, ConceptId),
    /// The context has a member.
    Inhabited,
    /// Another context is below this individual or value.
    Alias(ConceptId),
    /// This individual is in a class, although nothing that it is below says so.
    Learnt(ConceptId),
}

use Conclusion::*;

#[derive(Default, Clone)]
pub struct Context {
    pub subsumers: Set<ConceptId>,
    predecessors: Vec<(RoleId, Vec<ConceptId>)>,
    pub known_predecessors: Set<(RoleId, ConceptId)>,
    /// Only those that can come second in a chain.
    successors: Vec<(RoleId, ConceptId)>,
    /// What a predecessor by a role is below.
    handed_back: Vec<(RoleId, ConceptId)>,
    /// Most ontologies name no individual or value, and then it stays `None`.
    pub identity: Option<Box<Identity>>,
}

#[derive(Default, Clone)]
pub struct Identity {
    pub is_inhabited: bool,
    /// The contexts that its restrictions need a member of, and the other individuals that it is below.
    fillers: Vec<ConceptId>,
    pub individuals: Vec<ConceptId>,
    pub aliases: Vec<ConceptId>,
    learnt: Set<ConceptId>,
}

impl Identity {
    /// What follows from its context's having a member.
    pub fn spread(&self, root: ConceptId, mail: &mut Mail) {
        self.fillers.iter().for_each(|&filler| mail.send(filler, Inhabited));
        self.individuals.iter().for_each(|&individual| mail.send(individual, Learnt(root)));
    }
}

/// Conclusions for each thread's contexts, the thread's own included.
pub struct Mail(pub Vec<Vec<(ConceptId, Conclusion)>>);

impl Mail {
    #[inline]
    pub fn send(&mut self, context: ConceptId, conclusion: Conclusion) {
        let owner = context % self.0.len() as u32;
        self.0[owner as usize].push((context, conclusion));
    }
}

/// Applies the rules in one context.
pub struct Worker<'a> {
    pub index: &'a Index,
    pub root: ConceptId,
    pub context: &'a mut Context,
    pub local: &'a mut Vec<Conclusion>,
    pub mail: &'a mut Mail,
}

impl Worker<'_> {
    /// Draws all that follows within the context. Returns the number of steps.
    #[inline]
    pub fn receive(&mut self, conclusion: Conclusion) -> u32 {
        if self.context.subsumers.is_empty() {
            self.local.extend([Told(Concepts::TOP), Told(self.root)]);
            self.local.extend(self.index.reflexive.iter().map(|&role| Predecessor(role, self.root, false)));
        }
        self.local.push(conclusion);
        let mut steps = 0;
        while let Some(conclusion) = self.local.pop() {
            self.conclude(conclusion);
            steps += 1;
        }
        steps
    }

    #[inline]
    fn conclude(&mut self, conclusion: Conclusion) {
        match conclusion {
            Told(class) | Built(class) if !self.context.subsumers.insert(class) => {}
            Told(class) => {
                match *self.index.shape(class) {
                    Shape::Plain if self.index.is_individual(class) => self.is(class),
                    Shape::Plain => {}
                    Shape::And(ref parts) => self.local.extend(parts.iter().map(|&part| Told(part))),
                    Shape::Some(role, filler) => self.has_some(role, filler),
                    Shape::Loop(role) => self.local.push(Predecessor(role, self.root, false)),
                    Shape::Literal => self.mail.send(class, Alias(self.root)),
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
            Inhabited | Alias(_) | Learnt(_) => self.conclude_of_identity(conclusion),
        }
    }

    #[cold]
    fn conclude_of_identity(&mut self, conclusion: Conclusion) {
        let identity = self.context.identity.get_or_insert_default();
        match conclusion {
            Inhabited if !std::mem::replace(&mut identity.is_inhabited, true) => identity.spread(self.root, self.mail),
            Alias(alias) => {
                identity.aliases.push(alias);
                identity.learnt.iter().for_each(|&class| self.mail.send(alias, Told(class)));
            }
            Learnt(class) if !self.context.subsumers.contains(&class) && identity.learnt.insert(class) => {
                identity.aliases.iter().for_each(|&alias| self.mail.send(alias, Told(class)));
                self.local.push(Told(class));
            }
            _ => {}
        }
    }

    #[inline]
    fn has_some(&mut self, role: RoleId, mut filler: ConceptId) {
        if let Some(value) = self.index.only_value(self.root, role) {
            self.mail.send(value, Told(std::mem::replace(&mut filler, value)));
        }
        self.mail.send(filler, Predecessor(role, self.root, false));
        if self.index.has_names {
            let identity = self.context.identity.get_or_insert_default();
            identity.fillers.push(filler);
            if identity.is_inhabited {
                self.mail.send(filler, Inhabited);
            }
        }
    }

    /// The context is this individual, or below it.
    fn is(&mut self, individual: ConceptId) {
        for &(role, target) in &self.index.edges[individual] {
            self.mail.send(target, Predecessor(role, self.root, false));
        }
        if !self.index.loops.is_empty() {
            let roles = self.context.predecessors.iter().map(|&(role, _)| role);
            let looping: Vec<RoleId> =
                roles.filter(|&role| self.context.known_predecessors.contains(&(role, individual))).collect();
            looping.into_iter().for_each(|role| self.has_loop(individual, role));
        }
        if individual != self.root {
            self.mail.send(individual, Alias(self.root));
            let identity = self.context.identity.get_or_insert_default();
            identity.individuals.push(individual);
            if identity.is_inhabited {
                self.mail.send(individual, Learnt(self.root));
            }
        }
    }

    fn has_loop(&mut self, individual: ConceptId, role: RoleId) {
        let classes = self.index.loops.iter().filter(|&&(above, _)| self.index.is_below(role, above));
        classes.for_each(|&(_, class)| self.mail.send(individual, Learnt(class)));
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
            let has_it = if index.has_names { Learnt } else { Told };
            self.local
                .extend(index.ranges[role].iter().filter(|_| index.is_individual(source)).map(|&class| has_it(class)));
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
        if !index.loops.is_empty() && index.is_individual(source) && context.subsumers.contains(&source) {
            self.has_loop(source, role);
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
