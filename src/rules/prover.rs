//! Finds why a fact holds, by searching backwards through the facts that are known to hold.
//!
//! The search is breadth first, and a fact counts as proved only when all premises of one of its ways are. So proofs are
//! shallow, and never circular.

use super::equalities::{Equalities, Merge};
use super::matcher::Matcher;
use super::triggers::Table;
use super::{Aliases, Closure, Engine, Head, Match, RuleId, Store};
use crate::error::Result;
use crate::graph::{Id, Map, Set, Triple};
use crate::vocab::SAME_AS;
use std::collections::VecDeque;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Way {
    Given,
    Rule(RuleId),
    /// The first premise says the same under other names, which the others equate.
    Renamed,
    /// The premises are a path of equalities.
    Equalities,
}

#[derive(Debug, Clone)]
pub struct Derivation {
    pub way: Way,
    pub premises: Vec<Triple>,
}

/// What a proof may rest on.
pub trait Grounds {
    fn is_given(&self, fact: Triple) -> bool;

    /// Whether the instance of a default that gives this fact is used.
    fn applies(&self, _: RuleId, _: Triple) -> bool {
        true
    }

    /// The facts that a rule was made from, where those need a proof too.
    fn behind(&self, _: RuleId) -> Vec<Triple> {
        Vec::new()
    }
}

pub struct Prover<'a> {
    engine: &'a Engine<'a>,
    by_head: &'a Conclusions,
    /// These facts are proved from each other, with no default.
    certain: &'a Closure,
    all: &'a Closure,
    grounds: &'a dyn Grounds,
    names: Option<Names<'a>>,
    proved: Map<Triple, Derivation>,
}

/// The rules by what they conclude.
pub struct Conclusions(Table<RuleId>);

impl Conclusions {
    pub fn new(engine: &Engine<'_>) -> Self {
        let heads = (0..)
            .zip(engine.rules)
            .filter_map(|(id, rule)| if let Head::Fact(head) = rule.head { Some((head, id)) } else { None });
        Self(Table::new(heads, engine.spellings))
    }
}

/// The equal terms, and the merges at each.
struct Names<'a> {
    aliases: Aliases,
    merges: Map<Id, Vec<&'a Merge>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Look {
    ForRules(Triple),
    ForOtherNames(Triple),
}

#[derive(Default)]
struct Search {
    queue: VecDeque<Look>,
    queued: Set<Look>,
    /// Each way that was found: for which fact, and how many of its premises are not proved yet.
    ways: Vec<(Triple, Derivation, usize)>,
    waiting: Map<Triple, Vec<usize>>,
}

impl Search {
    fn look(&mut self, look: Look) {
        self.queue.extend(self.queued.insert(look).then_some(look));
    }
}

impl<'a> Prover<'a> {
    pub fn new(
        engine: &'a Engine<'a>,
        by_head: &'a Conclusions,
        certain: &'a Closure,
        all: &'a Closure,
        grounds: &'a dyn Grounds,
    ) -> Self {
        Self { engine, by_head, certain, all, grounds, names: None, proved: Map::default() }
    }

    /// Of a fact that has been proved, or of any premise in its proof.
    pub fn derivation(&self, fact: Triple) -> Option<&Derivation> {
        self.proved.get(&fact)
    }

    /// Returns whether there is a proof.
    pub fn prove(&mut self, goal: Triple) -> Result<bool> {
        let mut search = Search::default();
        self.want(goal, true, &mut search);
        while !self.proved.contains_key(&goal) {
            self.engine.deadline.check()?;
            match search.queue.pop_front() {
                None => return Ok(false),
                Some(Look::ForRules(fact) | Look::ForOtherNames(fact)) if self.proved.contains_key(&fact) => {}
                Some(Look::ForRules(fact)) => self.look_for_rules(fact, &mut search)?,
                Some(Look::ForOtherNames(fact)) => self.look_for_other_names(fact, &mut search),
            }
        }
        Ok(true)
    }

    /// Returns whether the fact is proved already.
    fn want(&mut self, fact: Triple, under_any_name: bool, search: &mut Search) -> bool {
        if !self.proved.contains_key(&fact) && self.grounds.is_given(fact) {
            self.proved.insert(fact, Derivation { way: Way::Given, premises: Vec::new() });
        }
        let is_proved = self.proved.contains_key(&fact);
        if !is_proved {
            search.look(Look::ForRules(fact));
            if under_any_name && !self.all.equalities.is_empty() {
                search.look(Look::ForOtherNames(fact));
            }
        }
        is_proved
    }

    /// Returns whether the fact still needs a proof.
    fn offer(&mut self, fact: Triple, way: Way, mut premises: Vec<Triple>, search: &mut Search) -> bool {
        if let Way::Rule(rule) = way {
            premises.extend(self.grounds.behind(rule));
        }
        let mut lacking = 0;
        for (position, &premise) in premises.iter().enumerate() {
            if !self.want(premise, way != Way::Renamed || position > 0, search) {
                search.waiting.entry(premise).or_default().push(search.ways.len());
                lacking += 1;
            }
        }
        let mut ready = VecDeque::from_iter((lacking == 0).then_some(search.ways.len()));
        search.ways.push((fact, Derivation { way, premises }, lacking));
        while let Some((fact, derivation, _)) = ready.pop_front().map(|way| &search.ways[way]) {
            self.proved.entry(*fact).or_insert_with(|| derivation.clone());
            for way in search.waiting.remove(fact).unwrap_or_default() {
                let (.., lacking) = &mut search.ways[way];
                *lacking -= 1;
                ready.extend((*lacking == 0).then_some(way));
            }
        }
        !self.proved.contains_key(&fact)
    }

    fn store_of(&self, fact: Triple) -> (&'a Store, bool) {
        let is_certain = self.certain.store.contains(self.certain.equalities.rooted(fact));
        (if is_certain { &self.certain.store } else { &self.all.store }, is_certain)
    }

    fn look_for_rules(&mut self, fact @ [subject, predicate, object]: Triple, search: &mut Search) -> Result<()> {
        let (engine, (store, is_certain), with_stale) = (self.engine, self.store_of(fact), Equalities::default());
        let mut matcher = Matcher::new(engine, store, &with_stale);
        for id in self.by_head.0.get(fact).into_iter().flatten().map(|entry| entry.value) {
            let rule = &engine.rules[id as usize];
            if self.proved.contains_key(&fact) || rule.is_default && (is_certain || !self.grounds.applies(id, fact)) {
                continue;
            }
            if is_certain && rule.makes_transitive().is_some() {
                let stops = self
                    .certain
                    .steps
                    .objects(subject, predicate)
                    .filter(|&stop| store.contains([stop, predicate, object]));
                for stop in stops {
                    self.offer(
                        fact,
                        Way::Rule(id),
                        vec![[subject, predicate, stop], [stop, predicate, object]],
                        search,
                    );
                }
                continue;
            }
            matcher.with_conclusion(id, Some(fact), &mut |found: &Match<'_>| {
                Ok(self.offer(fact, Way::Rule(id), found.premises.to_vec(), search))
            })?;
        }
        Ok(())
    }

    fn look_for_other_names(&mut self, fact @ [subject, predicate, object]: Triple, search: &mut Search) {
        let (equalities, (store, _)) = (&self.all.equalities, self.store_of(fact));
        let names = self.names.take().unwrap_or_else(|| Names::new(equalities));
        let roots = equalities.rooted(fact);
        if predicate == SAME_AS && subject != object && roots[0] == roots[2] {
            match names.path(subject, object)[..] {
                [merge] if merge.terms == [subject, object] => {
                    self.offer(fact, Way::Rule(merge.reason.rule), merge.reason.premises.clone(), search)
                }
                ref path => self.offer(
                    fact,
                    Way::Equalities,
                    path.iter().map(|merge| [merge.terms[0], SAME_AS, merge.terms[1]]).collect(),
                    search,
                ),
            };
        }
        if predicate != SAME_AS || roots[0] != roots[2] || store.contains(fact) {
            for (&from, &along) in names
                .aliases
                .of(&roots[0])
                .iter()
                .flat_map(|from| names.aliases.of(&roots[1]).iter().map(move |along| (from, along)))
            {
                let others = store
                    .objects(from, along)
                    .filter(|&to| equalities.root(to) == roots[2])
                    .map(|to| [from, along, to]);
                for other in others.filter(|&other| other != fact) {
                    let renamed = other
                        .into_iter()
                        .zip(fact)
                        .filter(|(old, new)| old != new)
                        .map(|(old, new)| [old, SAME_AS, new]);
                    self.offer(fact, Way::Renamed, [other].into_iter().chain(renamed).collect(), search);
                }
            }
        }
        self.names = Some(names);
    }
}

impl<'a> Names<'a> {
    fn new(equalities: &'a Equalities) -> Self {
        let mut merges: Map<Id, Vec<&Merge>> = Map::default();
        equalities
            .merges()
            .for_each(|merge| merge.terms.iter().for_each(|&term| merges.entry(term).or_default().push(merge)));
        Self { aliases: equalities.aliases(), merges }
    }

    /// The merges on the way from one term to an equal one.
    fn path(&self, from: Id, to: Id) -> Vec<&'a Merge> {
        let other = |merge: &Merge, term| merge.terms[usize::from(merge.terms[0] == term)];
        let (mut came_by, mut waiting): (Map<Id, &Merge>, _) = (Map::default(), VecDeque::from([to]));
        while let Some(term) = waiting.pop_front().filter(|&term| term != from) {
            for &merge in self.merges.get(&term).into_iter().flatten() {
                let next = other(merge, term);
                if next != to && !came_by.contains_key(&next) {
                    came_by.insert(next, merge);
                    waiting.push_back(next);
                }
            }
        }
        let terms = std::iter::successors(Some(from), |&term| came_by.get(&term).map(|merge| other(merge, term)));
        terms.filter_map(|term| came_by.get(&term).copied()).collect()
    }
}
