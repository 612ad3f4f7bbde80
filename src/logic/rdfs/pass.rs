//! One pass over the subjects. With the schema closed and ranked, all that follows about a subject depends only on
//! its own triples and on the ranges of the properties that point to it.

use super::disjoint::Opponents;
use super::effects::{Effects, EffectsByPredicate};
use super::schema::{Node, TermKind};
use super::stated::{Feedback, Stated};
use super::theory::{Scratch, Theory};
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, Marks, Triple, sorted};
use crate::logic::Sink;
use crate::options::Disjointness;
use crate::vocab::{self, INDIVIDUAL_RANK, TYPE};
use std::rc::Rc;

/// Compact disjointness leaves a larger all-disjoint group as the list that it is.
const LARGEST_EXPANDED_GROUP: usize = 1000;

/// The most sets of classes or properties whose answer is kept, so that the memory does not grow with the data.
const REMEMBERED: usize = 200_000;

/// An individual in disjoint classes, or a pair in disjoint properties.
#[derive(Debug, Clone, Copy)]
pub struct Clash {
    pub subject: Id,
    pub object: Option<Id>,
}

#[derive(Default)]
pub struct Found {
    pub feedback: Feedback,
    pub clashes: Vec<Clash>,
}

/// A rank, and the terms that hold by default only.
type Presumption = Rc<(Rank, Vec<Id>)>;

pub struct Pass<'a> {
    theory: &'a Theory,
    stated: &'a Stated,
    written: Disjointness,
    effects: &'a EffectsByPredicate<'a>,
    deadline: &'a Deadline,
    scratch: Scratch,
    opponents: Opponents<'a>,
    above: [Marks; 2],
    /// Individuals with the same classes share an answer, and so do pairs with the same properties.
    presumptions: [Map<Vec<Node>, Presumption>; 2],
    found: Found,
    // The rest is about the current subject.
    subject: Id,
    /// Predicate and object of each strict consequence.
    facts: Vec<[Id; 2]>,
    /// The classes that it is given directly, without their superclasses.
    classes: Vec<Node>,
}

impl<'a> Pass<'a> {
    pub fn new(
        theory: &'a Theory,
        stated: &'a Stated,
        effects: &'a EffectsByPredicate<'a>,
        written: Disjointness,
        deadline: &'a Deadline,
    ) -> Self {
        let above = TermKind::BOTH.map(|kind| Marks::new(theory.schema[kind].len()));
        Self {
            theory,
            stated,
            written,
            effects,
            deadline,
            scratch: theory.scratch(),
            opponents: Opponents::new(theory),
            above,
            presumptions: Default::default(),
            found: Found::default(),
            subject: 0,
            facts: Vec::new(),
            classes: Vec::new(),
        }
    }

    pub fn take_found(&mut self) -> Found {
        std::mem::take(&mut self.found)
    }

    fn node(&self, kind: TermKind, term: Id) -> Option<Node> {
        self.theory.schema[kind].node(term)
    }

    /// `own` is the subject's asserted triples, in order.
    pub fn derive(
        &mut self,
        subject: Id,
        own: &[Triple],
        by_range: impl Iterator<Item = Node>,
        sink: &mut Sink,
    ) -> Result<()> {
        let effects = self.effects;
        self.subject = subject;
        self.facts.clear();
        self.classes.clear();
        self.classes.extend(by_range);
        for triple @ &[_, predicate, object] in own {
            if self.stated.is_premise(triple) {
                if predicate == TYPE {
                    self.give_class(object);
                }
                self.apply(effects.of(predicate), object);
            }
        }
        for kind in TermKind::BOTH {
            if let Some(node) = self.node(kind, subject) {
                self.close_schema(effects, kind, node);
            }
        }
        self.close_types(effects.of(TYPE));

        self.facts.sort_unstable();
        self.facts.dedup();
        for &[predicate, object] in &self.facts {
            let triple = [subject, predicate, object];
            if own.binary_search(&triple).is_err() {
                sink.strict(triple);
            } else if !self.stated.is_premise(&triple) {
                self.found.feedback.rederived.insert(triple);
            }
        }
        self.presume(own, sink)
    }

    fn give_class(&mut self, class: Id) {
        match self.node(TermKind::Class, class) {
            Some(node) => self.classes.push(node),
            None => drop(self.found.feedback.classes.insert(class)),
        }
    }

    /// p sp q, x p y  ⟹  x q y        p dom C, x p y  ⟹  x type C
    #[inline]
    fn apply(&mut self, effect: &Effects, object: Id) {
        self.classes.extend(&effect.domains);
        for &predicate in &effect.supers {
            self.facts.push([predicate, object]);
            if predicate == TYPE {
                self.give_class(object);
            } else if vocab::is_schema(predicate) {
                self.found.feedback.schema.insert([self.subject, predicate, object]);
            }
        }
    }

    /// A derived triple is data too, if its reserved predicate has a superproperty, a domain or a range.
    #[inline]
    fn apply_to_derived(&mut self, effect: &Effects, object: Id) {
        if !effect.is_inert() {
            self.apply(effect, object);
            let classes = &self.theory.schema[TermKind::Class];
            self.found.feedback.types.extend(effect.ranges.iter().map(|&class| (object, classes.term(class))));
        }
    }

    /// A sc B, B sc C  ⟹  A sc C; and all that the term is disjoint with
    fn close_schema(&mut self, effects: &EffectsByPredicate<'_>, kind: TermKind, node: Node) {
        let hierarchy = &self.theory.schema[kind];
        let (below, disjoint) = (effects.of(kind.below()), effects.of(kind.disjoint()));
        let mut above = std::mem::take(&mut self.above[kind as usize]);
        for &ancestor in above.beyond(&hierarchy.parents, node) {
            self.facts.push([kind.below(), hierarchy.term(ancestor)]);
            self.apply_to_derived(below, hierarchy.term(ancestor));
        }
        let is_empty = self.theory.is_empty(kind, node);
        if self.written == Disjointness::Full || !disjoint.supers.is_empty() {
            for opponent in self.opponents.of(kind, node).members().to_vec() {
                if self.written == Disjointness::Full {
                    self.facts.push([kind.disjoint(), hierarchy.term(opponent)]);
                }
                self.apply_to_derived(disjoint, hierarchy.term(opponent));
            }
        } else if !disjoint.is_inert() && self.opponents.any(kind, node) {
            // The relation is symmetric, so one opponent makes this term both a subject and an object of it.
            self.classes.extend(disjoint.domains.iter().chain(&disjoint.ranges));
        }
        if self.written == Disjointness::Compact {
            let groups = hierarchy.memberships[node].iter().map(|&group| &hierarchy.groups[group as usize]);
            let fellows = groups
                .filter(|group| group.len() <= LARGEST_EXPANDED_GROUP)
                .flatten()
                .filter(|&&fellow| fellow != node);
            let opponents = hierarchy.partners[node].iter().chain(fellows).copied().chain(is_empty.then_some(node));
            self.facts.extend(opponents.map(|opponent| [kind.disjoint(), hierarchy.term(opponent)]));
        }
        self.above[kind as usize] = above;
    }

    /// A sc B, x type A  ⟹  x type B
    fn close_types(&mut self, effect: &Effects) {
        let hierarchy = &self.theory.schema[TermKind::Class];
        let mut above = std::mem::take(&mut self.above[0]);
        above.clear();
        let mut done = 0;
        while done < self.classes.len() {
            let first = std::mem::replace(&mut done, self.classes.len());
            for &class in above.extend_reach(&hierarchy.parents, self.classes[first..].iter().copied()) {
                self.facts.push([TYPE, hierarchy.term(class)]);
                self.apply_to_derived(effect, hierarchy.term(class));
            }
        }
        self.above[0] = above;
    }

    fn presume(&mut self, own: &[Triple], sink: &mut Sink) -> Result<()> {
        let (theory, subject) = (self.theory, self.subject);
        let has_defaults = theory.stated_defaults > 0;
        let facts = std::mem::take(&mut self.facts);
        let is_new = |predicate, object| {
            own.binary_search(&[subject, predicate, object]).is_err()
                && facts.binary_search(&[predicate, object]).is_err()
        };
        for kind in TermKind::BOTH.into_iter().filter(|_| has_defaults && !vocab::is_reserved(subject)) {
            let Some(node) = self.node(kind, subject) else { continue };
            sink.rank(subject, kind.rank(), theory.rank_of(kind, node));
            if !theory.is_empty(kind, node) {
                let typical = theory.typical(&mut self.scratch.search, kind, node, self.deadline)?;
                let terms = typical.iter().map(|&node| theory.schema[kind].term(node));
                for term in sorted(terms.filter(|&term| !vocab::is_reserved(term) && is_new(kind.typically(), term))) {
                    sink.typical([subject, kind.typically(), term]);
                }
            }
        }

        if !self.classes.is_empty()
            && (theory.defaults.any(TermKind::Class) || theory.schema.can_conflict(TermKind::Class))
        {
            let mut classes = std::mem::take(&mut self.classes);
            let presumption = self.presumption(TermKind::Class, &mut classes)?;
            let (rank, presumed) = &*presumption;
            presumed
                .iter()
                .filter(|&&class| is_new(TYPE, class))
                .for_each(|&class| sink.presumed([subject, TYPE, class]));
            if has_defaults && *rank != Rank::ZERO {
                sink.rank(subject, INDIVIDUAL_RANK, *rank);
            }
            if !rank.is_finite() {
                self.found.clashes.push(Clash { subject, object: None });
            }
            self.classes = classes;
        }

        for (object, mut properties) in self.pairs_in_question(own, &facts) {
            let presumption = self.presumption(TermKind::Property, &mut properties)?;
            let (rank, presumed) = &*presumption;
            presumed
                .iter()
                .filter(|&&property| is_new(property, object))
                .for_each(|&property| sink.presumed([subject, property, object]));
            if !rank.is_finite() {
                self.found.clashes.push(Clash { subject, object: Some(object) });
            }
        }
        self.facts = facts;
        Ok(())
    }

    /// Each object that a property with a default or a disjointness relates the subject to, with all its properties.
    fn pairs_in_question(&self, own: &[Triple], facts: &[[Id; 2]]) -> Vec<(Id, Vec<Node>)> {
        let (theory, properties) = (self.theory, &self.theory.schema[TermKind::Property]);
        if !theory.defaults.any(TermKind::Property) && !properties.has_disjointness() {
            return Vec::new();
        }
        let matters = |&(_, node): &(Id, Node)| {
            properties.has_partner(node) || !theory.defaults.from(TermKind::Property, node).is_empty()
        };
        let asserted = own
            .iter()
            .filter(|triple| self.stated.is_premise(triple))
            .map(|&[_, predicate, object]| [predicate, object]);
        let pairs = asserted
            .chain(facts.iter().copied())
            .filter_map(|[predicate, object]| Some((object, properties.node(predicate)?)));
        if !pairs.clone().any(|pair| matters(&pair)) {
            return Vec::new();
        }
        let pairs = sorted(pairs);
        let groups = pairs.chunk_by(|a, b| a.0 == b.0).filter(|group| group.iter().any(matters));
        groups.map(|group| (group[0].0, group.iter().map(|&(_, node)| node).collect())).collect()
    }

    fn presumption(&mut self, kind: TermKind, certain: &mut Vec<Node>) -> Result<Presumption> {
        certain.sort_unstable();
        certain.dedup();
        if let Some(known) = self.presumptions[kind as usize].get(&certain[..]) {
            return Ok(Rc::clone(known));
        }
        if self.presumptions[kind as usize].len() >= REMEMBERED {
            self.presumptions[kind as usize].clear();
        }
        let hierarchy = &self.theory.schema[kind];
        let verdict = self.theory.presume(&mut self.scratch, kind, certain, self.deadline)?;
        let above = &mut self.above[kind as usize];
        above.reach(&hierarchy.parents, certain.iter().copied());
        let presumed = verdict.typical.iter().filter(|&&node| !above.contains(node) && hierarchy.is_own(node));
        let presumption = Rc::new((verdict.rank, sorted(presumed.map(|&node| hierarchy.term(node)))));
        self.presumptions[kind as usize].insert(certain.clone(), Rc::clone(&presumption));
        Ok(presumption)
    }
}
