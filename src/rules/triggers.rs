//! The rules, filed by the facts that set each off.

use super::{Head, Pattern, Rule, RuleId, Term};
use crate::graph::{Adjacency, FIRST_UNNAMED, Id, Set, Spellings, Triple};

/// Lists by term.
struct Lists<T> {
    named: Adjacency<T>,
    unnamed: Adjacency<T>,
}

impl<T: Ord> Lists<T> {
    fn new(entries: Vec<(Id, T)>) -> Self {
        let (named, unnamed): (Vec<_>, Vec<_>) = entries.into_iter().partition(|&(term, _)| term < FIRST_UNNAMED);
        let unnamed = unnamed.into_iter().map(|(term, value)| (term - FIRST_UNNAMED, value));
        Self { named: Adjacency::new(named), unnamed: Adjacency::new(unnamed) }
    }

    #[inline]
    fn get(&self, term: Id) -> &[T] {
        term.checked_sub(FIRST_UNNAMED).map_or_else(|| &self.named[term], |offset| &self.unnamed[offset])
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry<T> {
    predicate: Id,
    pub value: T,
}

/// Values by pattern.
pub struct Table<T> {
    by_predicate: Lists<Entry<T>>,
    by_object: Lists<Entry<T>>,
}

impl<T: Ord + Copy> Table<T> {
    pub fn new(entries: impl IntoIterator<Item = (Pattern, T)>, spellings: &Spellings) -> Self {
        let (mut by_predicate, mut by_object) = (Vec::new(), Vec::new());
        for (Pattern { predicate, object, .. }, value) in entries {
            match object {
                Term::Constant(object) => {
                    by_object.extend(spellings.of(&object).iter().map(|&object| (object, Entry { predicate, value })))
                }
                Term::Variable(_) => by_predicate.push((predicate, Entry { predicate, value })),
            }
        }
        Self { by_predicate: Lists::new(by_predicate), by_object: Lists::new(by_object) }
    }

    /// Two lists, each in the order of its values, for the patterns whose predicate and object fit.
    #[inline]
    pub fn get(&self, [_, predicate, object]: Triple) -> [&[Entry<T>]; 2] {
        let with_object = match self.by_object.get(object) {
            [] => &[],
            all if all[0].predicate == predicate && all[all.len() - 1].predicate == predicate => all,
            all => {
                &all[all.partition_point(|entry| entry.predicate < predicate)
                    ..all.partition_point(|entry| entry.predicate <= predicate)]
            }
        };
        [self.by_predicate.get(predicate), with_object]
    }
}

/// A term of a conclusion, given the one premise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Subject,
    Object,
    Constant(Id),
}

impl Source {
    #[inline]
    pub fn of(self, [subject, _, object]: Triple) -> Id {
        match self {
            Self::Subject => subject,
            Self::Object => object,
            Self::Constant(id) => id,
        }
    }
}

/// What a fact does alone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Gives {
        subject: Source,
        predicate: Id,
        object: Source,
        default: Option<RuleId>,
    },
    /// It is an edge of a transitive property.
    Step,
}

/// A further premise that says a fixed thing about one end of the fact. Of many rules, it picks the few that can fire.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard {
    pub end: Source,
    pub predicate: Id,
    pub object: Id,
}

/// A premise that a fact may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trigger {
    pub guard: Option<Guard>,
    pub rule: RuleId,
    pub position: u32,
    /// When all facts are new, it is enough to start from one premise of each rule.
    pub is_first: bool,
}

pub struct Triggers {
    pub(super) effects: Table<Effect>,
    /// For the rules that are no [`Effect`].
    pub(super) joins: Table<Trigger>,
    pub(super) all: Table<Trigger>,
    pub(super) defaults: Table<Trigger>,
    pub(super) without_premise: Vec<RuleId>,
    /// The terms that rules name, which should stay roots.
    pub(super) names: Set<Id>,
}

impl Triggers {
    pub fn new(rules: &[Rule], chosen: impl IntoIterator<Item = RuleId>, spellings: &Spellings) -> Self {
        let (mut effects, mut joins, mut all, mut defaults) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut without_premise, mut names) = (Vec::new(), Set::default());
        for id in chosen {
            let rule = &rules[id as usize];
            names.extend(rule.names());
            without_premise.extend(rule.body.is_empty().then_some(id));
            let premises = || triggers(id, rule, spellings);
            match effect(id, rule) {
                Some(effect) => effects.push((rule.body[0], effect)),
                None => joins.extend(premises()),
            }
            all.extend(premises());
            defaults.extend(premises().filter(|(_, trigger)| rule.is_default && trigger.is_first));
        }
        let [joins, all, defaults] = [joins, all, defaults].map(|entries| Table::new(entries, spellings));
        Self { effects: Table::new(effects, spellings), joins, all, defaults, without_premise, names }
    }
}

fn effect(id: RuleId, rule: &Rule) -> Option<Effect> {
    if rule.makes_transitive().is_some() {
        return Some(Effect::Step);
    }
    let (&[premise], Head::Fact(head), None) = (&rule.body[..], rule.head, rule.condition) else { return None };
    let source = |term| match term {
        Term::Constant(id) => Source::Constant(id),
        _ if term == premise.subject => Source::Subject,
        _ => Source::Object,
    };
    let (subject, object, default) = (source(head.subject), source(head.object), rule.is_default.then_some(id));
    let takes_any_subject = premise.subject.constant().is_none() && premise.subject != premise.object;
    takes_any_subject.then_some(Effect::Gives { subject, predicate: head.predicate, object, default })
}

fn triggers(id: RuleId, rule: &Rule, spellings: &Spellings) -> impl Iterator<Item = (Pattern, Trigger)> {
    // From a link, the classes of its ends can be looked up. The other way round needs the facts by object.
    let first = rule.body.iter().position(|premise| premise.object.constant().is_none()).unwrap_or(0);
    rule.body.iter().enumerate().map(move |(position, &premise)| {
        let guard = |other: &Pattern| {
            let ends = [(premise.subject, Source::Subject), (premise.object, Source::Object)];
            let (_, end) = ends.into_iter().find(|&(term, _)| term == other.subject && *other != premise)?;
            let object = other.object.constant().filter(|object| spellings.of(object).len() == 1)?;
            Some(Guard { end, predicate: other.predicate, object })
        };
        let guard = rule.body.iter().rev().find_map(guard);
        (premise, Trigger { guard, rule: id, position: position as u32, is_first: position == first })
    })
}
