//! Finds the facts that fill a rule's premises.

use super::equalities::Equalities;
use super::triggers::{Entry, Guard, Table, Trigger};
use super::{Condition, Engine, Head, Pattern, Rule, RuleId, Store, Term};
use crate::error::Result;
use crate::graph::{Id, Triple};

const UNBOUND: Id = Id::MAX;

/// Up to this many rules or facts are tried one by one, with no thought for a shorter way.
const FEW: usize = 12;

/// A rule with facts for all its premises.
pub struct Match<'a> {
    pub id: RuleId,
    pub rule: &'a Rule,
    pub premises: &'a [Triple],
    values: &'a [Id],
}

/// A [`Match`] that is kept.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance {
    pub rule: RuleId,
    pub premises: Vec<Triple>,
}

impl Instance {
    /// Of a term of its rule.
    pub fn value(&self, rule: &Rule, term: Term) -> Id {
        let ends = rule
            .body
            .iter()
            .zip(&self.premises)
            .flat_map(|(pattern, fact)| [(pattern.subject, fact[0]), (pattern.object, fact[2])]);
        term.constant().or_else(|| ends.into_iter().find(|&(own, _)| own == term).map(|(_, id)| id)).unwrap_or(UNBOUND)
    }
}

impl Match<'_> {
    #[inline]
    pub fn value(&self, term: Term) -> Id {
        value(term, self.values)
    }

    /// The conclusion, if it is a fact.
    #[inline]
    pub fn fact(&self) -> Option<Triple> {
        let Head::Fact(Pattern { subject, predicate, object }) = self.rule.head else { return None };
        Some([self.value(subject), predicate, self.value(object)])
    }

    pub fn instance(&self) -> Instance {
        Instance { rule: self.id, premises: self.premises.to_vec() }
    }
}

#[inline]
fn value(term: Term, values: &[Id]) -> Id {
    match term {
        Term::Constant(id) => id,
        Term::Variable(number) => values.get(number as usize).copied().unwrap_or(UNBOUND),
    }
}

/// Is given each match, and returns whether to look for more.
pub trait Visit: FnMut(&Match<'_>) -> Result<bool> {}

impl<F: FnMut(&Match<'_>) -> Result<bool>> Visit for F {}

pub struct Matcher<'a> {
    engine: &'a Engine<'a>,
    store: &'a Store,
    /// Stale facts are passed over.
    equalities: &'a Equalities,
    values: Vec<Id>,
    premises: Vec<Triple>,
    /// The positions of the premises, those that are filled first.
    order: Vec<usize>,
    steps: u32,
}

impl<'a> Matcher<'a> {
    pub fn new(engine: &'a Engine<'a>, store: &'a Store, equalities: &'a Equalities) -> Self {
        Self { engine, store, equalities, values: Vec::new(), premises: Vec::new(), order: Vec::new(), steps: 0 }
    }

    /// The matches in which a fact is the premise at a position.
    #[inline]
    pub fn with_premise(&mut self, id: RuleId, position: usize, fact: Triple, visit: &mut impl Visit) -> Result<()> {
        let rule = self.start(id);
        if self.bind(rule.body[position], fact) {
            self.premises[position] = fact;
            self.order.swap(0, position);
            self.fill(id, 1, visit)?;
        }
        Ok(())
    }

    /// The matches that give a fact, or with `None` all those of a rule that has no premise.
    pub fn with_conclusion(&mut self, id: RuleId, fact: Option<Triple>, visit: &mut impl Visit) -> Result<()> {
        match (self.start(id).head, fact) {
            (Head::Fact(head), Some(fact)) if !self.bind(head, fact) => Ok(()),
            _ => self
                .fill(id, 0, &mut |found: &Match<'_>| Ok(fact.is_some() && found.fact() != fact || visit(found)?))
                .map(drop),
        }
    }

    #[inline]
    fn start(&mut self, id: RuleId) -> &'a Rule {
        let rule = &self.engine.rules[id as usize];
        self.values.clear();
        self.premises.resize(rule.body.len(), Triple::default());
        self.order.clear();
        self.order.extend(0..rule.body.len());
        rule
    }

    #[inline]
    fn set(&mut self, term: Term, id: Id) {
        if let Term::Variable(number) = term {
            while self.values.len() <= number as usize {
                self.values.push(UNBOUND);
            }
            self.values[number as usize] = id;
        }
    }

    #[inline]
    fn bind(&mut self, pattern: Pattern, [subject, _, object]: Triple) -> bool {
        [(pattern.subject, subject), (pattern.object, object)].into_iter().all(|(term, id)| {
            match value(term, &self.values) {
                UNBOUND => {
                    self.set(term, id);
                    true
                }
                bound => bound == id || self.engine.spellings.are_equal(bound, id),
            }
        })
    }

    #[inline]
    fn ends(&self, pattern: Pattern) -> [Id; 2] {
        [value(pattern.subject, &self.values), value(pattern.object, &self.values)]
    }

    /// Fills the premises from `order[done]` on. Returns whether to look for more.
    fn fill(&mut self, id: RuleId, mut done: usize, visit: &mut impl Visit) -> Result<bool> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(4096) {
            self.engine.deadline.check()?;
        }
        let (rule, store, spellings) = (&self.engine.rules[id as usize], self.store, self.engine.spellings);
        if !rule.condition.is_none_or(|condition| self.allows(condition)) {
            return Ok(true);
        }
        let unmatched = done..self.order.len();
        for next in unmatched {
            let position = self.order[next];
            let [subject, object] = self.ends(rule.body[position]);
            if subject != UNBOUND && object != UNBOUND {
                let Some(fact) = self.find([subject, rule.body[position].predicate, object]) else { return Ok(true) };
                self.premises[position] = fact;
                self.order.swap(done, next);
                done += 1;
            }
        }
        if done == self.order.len() {
            let found = Match { id, rule, premises: &self.premises, values: &self.values };
            let is_idle = matches!(rule.head, Head::Same(a, b) if spellings.are_equal(found.value(a), found.value(b)));
            return Ok(is_idle || visit(&found)?);
        }
        let next = self.cheapest(rule, done);
        self.order.swap(done, next);
        let (position, pattern) = (self.order[done], rule.body[self.order[done]]);
        let [subject, object] = self.ends(pattern);
        let (is_forward, predicate) = (subject != UNBOUND, pattern.predicate);
        let (known, open) = if is_forward { (subject, pattern.object) } else { (object, pattern.subject) };
        for &known in spellings.of(&known) {
            for layer in store.layers() {
                for &[.., other] in
                    if is_forward { layer.from(known, predicate) } else { layer.facts().turned_to(known, predicate) }
                {
                    if self.equalities.is_root(other) {
                        self.set(open, other);
                        self.premises[position] =
                            if is_forward { [known, predicate, other] } else { [other, predicate, known] };
                        if !self.fill(id, done + 1, visit)? {
                            return Ok(false);
                        }
                    }
                }
            }
        }
        self.set(open, UNBOUND);
        Ok(true)
    }

    /// The fact as the store spells it.
    #[inline]
    fn find(&self, fact @ [subject, predicate, object]: Triple) -> Option<Triple> {
        if self.store.contains(fact) {
            return Some(fact);
        }
        let (subjects, objects) = (self.engine.spellings.of(&subject), self.engine.spellings.of(&object));
        let others =
            subjects.iter().flat_map(|&subject| objects.iter().map(move |&object| [subject, predicate, object]));
        others.filter(|&other| other != fact).find(|&other| self.store.contains(other))
    }

    /// True while its terms are not all bound.
    #[inline]
    fn allows(&self, condition: Condition) -> bool {
        let value = |term| value(term, &self.values);
        match condition {
            Condition::Distinct(a, b) => value(a) == UNBOUND || !self.engine.spellings.are_equal(value(a), value(b)),
            Condition::NoLiteral(term) => self.engine.literal(value(term)).is_none(),
            Condition::Outside(term, datatype) => match value(term) {
                UNBOUND => true,
                id => self.engine.literal(id).and_then(|text| datatype.holds(text)) == Some(false),
            },
        }
    }

    /// The open premise that the fewest facts fit. Looking by object is put off, and longest for a class's members.
    #[inline]
    fn cheapest(&self, rule: &Rule, done: usize) -> usize {
        if done + 1 == self.order.len() {
            return done;
        }
        let open = || (done..self.order.len()).map(|next| (next, rule.body[self.order[next]]));
        let count = |(next, pattern): (usize, Pattern)| {
            let facts = self.store.layers().iter().map(|layer| match self.ends(pattern) {
                [UNBOUND, object] => layer.facts().turned_to(object, pattern.predicate).len(),
                [subject, _] => layer.from(subject, pattern.predicate).len(),
            });
            (facts.sum::<usize>(), next)
        };
        let forward = open().filter(|&(_, pattern)| self.ends(pattern)[0] != UNBOUND).map(count).min();
        let by_object =
            || open().filter(|&(_, pattern)| matches!(self.ends(pattern), [UNBOUND, object] if object != UNBOUND));
        let backward = by_object().filter(|(_, pattern)| pattern.object.constant().is_none()).map(count);
        let best = forward.filter(|&(facts, _)| facts <= FEW).or_else(|| backward.chain(forward).min());
        best.or_else(|| by_object().map(count).min()).map_or(done, |(_, next)| next)
    }
}

impl Table<Trigger> {
    /// The premises that a fact may be, without most of those whose guard fails.
    #[inline]
    pub(super) fn each(&self, fact: Triple, store: &Store, mut visit: impl FnMut(Trigger) -> Result<()>) -> Result<()> {
        let family = |entry: &Entry<Trigger>| entry.value.guard.map(|guard| (guard.end, guard.predicate));
        for mut rest in self.get(fact) {
            while let Some(first) = rest.first() {
                let length = if rest.len() <= FEW {
                    rest.len()
                } else {
                    rest.partition_point(|entry| family(entry) == family(first))
                };
                let alike;
                (alike, rest) = rest.split_at(length);
                let Some(guard) = first.value.guard.filter(|_| alike.len() > FEW) else {
                    alike.iter().try_for_each(|entry| visit(entry.value))?;
                    continue;
                };
                for object in store.objects(guard.end.of(fact), guard.predicate) {
                    let guard = Some(Guard { object, ..guard });
                    let from = &alike[alike.partition_point(|entry| entry.value.guard < guard)..];
                    from.iter()
                        .take_while(|entry| entry.value.guard == guard)
                        .try_for_each(|entry| visit(entry.value))?;
                }
            }
        }
        Ok(())
    }
}
