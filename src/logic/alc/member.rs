//! Questions about one individual, or about any member of a class, with some of the defaults on.

use super::engine::{Class, Engine, Probe, Someone};
use super::ranking::Levels;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, sorted};
use crate::logic::closure::{Ranked, Selection, Subject};
use crate::options::Closure;
use crate::solver::{Outcome, Stop, Switches};

pub struct Member<'a> {
    pub probe: &'a mut dyn Probe,
    pub levels: &'a Levels,
}

/// The work may be started again.
pub fn with_member<T>(
    engine: &mut dyn Engine,
    levels: &Levels,
    someone: Someone<'_>,
    mut work: impl FnMut(&mut Member<'_>) -> Outcome<T>,
) -> Result<T> {
    let mut answer = None;
    engine
        .probe(someone, levels, &mut |probe| work(&mut Member { probe, levels }).map(|found| answer = Some(found)))?;
    Ok(answer.expect("an engine does the work or fails"))
}

impl<'a> Someone<'a> {
    pub fn member_of(classes: &'a [Class]) -> Self {
        Self { individual: None, classes, asked: Class::THING }
    }
}

impl<'a> Member<'a> {
    /// `None` if it can obey the defaults and stay out of `wanted`, and else some with which it cannot. They should all be
    /// of the level or above.
    pub fn support(&mut self, level: Rank, is_on: Switches<'_>, wanted: Class) -> Outcome<Option<Vec<u32>>> {
        self.probe.conflict(level, is_on, !wanted)
    }

    pub fn is_empty_at(&mut self, level: Rank) -> Outcome<bool> {
        Ok(self.support(level, &self.levels.at(level), Class::NOTHING)?.is_some())
    }

    /// In order: its conclusions with the defaults of a level, of which some are `known` already. `None` if it cannot obey them.
    pub fn conclusions_at(&mut self, level: Rank, known: &[Id]) -> Outcome<Option<Vec<Id>>> {
        let Some(common) = self.probe.known_at(level)? else { return Ok(None) };
        self.probe.conclusions(level, &self.levels.at(level), &sorted(known.iter().copied().chain(common)))
    }

    /// The first level whose defaults it can obey.
    pub fn rank(&mut self) -> Outcome<Rank> {
        self.rank_from(0)
    }

    fn rank_from(&mut self, first: u32) -> Outcome<Rank> {
        let distinct = &self.levels.distinct;
        let is_empty = |position: Rank| self.is_empty_at(distinct[position.0 as usize]);
        let position = Rank::first_normal(Rank(first), Rank(distinct.len() as u32 - 1), is_empty)?;
        Ok(distinct.get(position.0 as usize).copied().unwrap_or(Rank::INFINITE))
    }

    /// Its rank, and in order what it typically is. It must have a model, and `certain` holds of it in all of them.
    pub fn typical(&mut self, closure: Closure, certain: &[Id], deadline: &Deadline) -> Outcome<(Rank, Vec<Id>)> {
        if let Some(conclusions) = self.conclusions_at(Rank::ZERO, certain)? {
            return Ok((Rank::ZERO, conclusions));
        }
        let rank = self.rank_from(1.min(self.levels.distinct.len() as u32 - 1))?;
        let known = self.conclusions_at(rank, certain)?.unwrap_or_default();
        let ranked = Ranked { ranks: &self.levels.ranks, rank, deadline };
        let Some(selection) = self.select(closure, rank, deadline)? else { return Ok((rank, known)) };
        let mut subject = Exception { known, ..self.as_exception() };
        let classes = selection.conclusions(&mut subject, ranked)?;
        let holding = subject.classes.into_iter().filter(|(_, class)| classes.binary_search(class).is_ok());
        Ok((rank, sorted(holding.map(|(conclusion, _)| conclusion))))
    }

    /// `None` if it keeps just the defaults of its rank and above.
    pub fn select(&mut self, closure: Closure, rank: Rank, deadline: &Deadline) -> Outcome<Option<Selection>> {
        let ranked = Ranked { ranks: &self.levels.ranks, rank, deadline };
        Ok(match closure {
            _ if rank == Rank::ZERO || !rank.is_finite() => None,
            Closure::Lexicographic => Some(Selection::lexicographic(&mut self.as_exception(), ranked)?),
            Closure::Relevant => {
                let all = || vec![(0..ranked.ranks.len() as u32).collect()];
                let parts = self.probe.independent_defaults()?.unwrap_or_else(all);
                Some(Selection::relevant(&mut self.as_exception(), &parts, ranked)?)
            }
            _ => None,
        })
    }

    pub fn as_exception(&mut self) -> Exception<'_, 'a> {
        Exception { member: self, known: Vec::new(), classes: Map::default() }
    }
}

/// A member as the closures see it.
pub struct Exception<'m, 'a> {
    member: &'m mut Member<'a>,
    /// Its conclusions with the defaults that never give way.
    known: Vec<Id>,
    /// Those of each conclusion that was met.
    classes: Map<Id, Class>,
}

impl Subject for Exception<'_, '_> {
    type Conclusion = Class;
    type Stop = Stop;

    fn support(&mut self, is_on: Switches<'_>, conclusion: Option<Class>) -> Outcome<Option<Vec<u32>>> {
        let levels = self.member.levels;
        self.member.support(Rank::ZERO, &|it| levels.counts(it) && is_on(it), conclusion.unwrap_or(Class::NOTHING))
    }

    fn conclusions(&mut self, is_on: Switches<'_>) -> Outcome<Vec<Class>> {
        let Member { probe, levels } = self.member;
        let found = probe.conclusions(Rank::ZERO, &|it| levels.counts(it) && is_on(it), &self.known)?;
        Ok(sorted(found.into_iter().flatten().map(|it| *self.classes.entry(it).or_insert_with(|| probe.class(it)))))
    }
}
