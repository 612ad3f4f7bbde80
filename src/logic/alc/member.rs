//! Questions about one individual, or about any member of a class, with some of the defaults on.
//!
//! The defaults are on at that individual alone, so they never travel along a role.

use super::ranking::Levels;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Id, Map, sorted};
use crate::logic::closure::{Ranked, Selection, Subject};
use crate::options::Closure;
use crate::solver::{Ask, Dl, Form, Formula, Models, Node, Outcome, Stop, Switches, World};
use std::collections::hash_map::Entry;

/// The models of one unlinked individual, by the position of a level among the distinct ones.
#[derive(Default)]
pub struct ByLevel(Map<usize, Option<Models>>);

impl ByLevel {
    /// `None` if nothing can obey the level.
    fn at(&mut self, level: Rank, levels: &Levels, dl: &mut Dl) -> Result<Option<&Models>> {
        let position = levels.distinct.partition_point(|&distinct| distinct <= level);
        let models = match self.0.entry(position) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Models::of_anything(dl, &levels.at(level), true)?),
        };
        Ok(models.as_ref())
    }

    /// Those of the level, or else those with no default. `None` if nothing can exist.
    fn near(&mut self, level: Rank, levels: &Levels, dl: &mut Dl) -> Result<Option<&Models>> {
        let level = if self.at(level, levels, dl)?.is_some() { level } else { Rank::INFINITE };
        self.at(level, levels, dl)
    }
}

pub enum Place<'a> {
    Unlinked(&'a mut ByLevel),
    InGroup(&'a Models, Node),
    /// For a single question, which may name individuals.
    InWorld(&'a mut World, Node),
}

pub struct Member<'a> {
    pub dl: &'a mut Dl,
    pub levels: &'a Levels,
    pub place: Place<'a>,
    /// Its classes, beyond what its place says of it.
    pub given: Vec<Formula>,
}

impl<'a> Member<'a> {
    /// `None` if it can obey the defaults and stay out of `wanted`, and else some with which it cannot. They should all be
    /// of the level or above.
    pub fn support(&mut self, level: Rank, is_on: Switches<'_>, wanted: Formula) -> Outcome<Option<Vec<u32>>> {
        let classes = [&self.given[..], &[!wanted]].concat();
        Ok(match &mut self.place {
            Place::Unlinked(by_level) => match by_level.near(level, self.levels, self.dl)? {
                Some(models) => models.conflict(self.dl, (0, &classes), is_on)?,
                None => Some(Vec::new()),
            },
            Place::InGroup(models, node) => models.conflict(self.dl, (*node, &classes), is_on)?,
            Place::InWorld(world, node) => {
                let members: Vec<_> = classes.into_iter().map(|class| (*node, class)).collect();
                let ask = Ask { members: &members, switches: Some((*node, is_on)), ..Ask::default() };
                (!world.solve(self.dl, ask)?).then(|| world.switches_in_core(ask))
            }
        })
    }

    pub fn is_empty_at(&mut self, level: Rank) -> Outcome<bool> {
        Ok(self.support(level, &self.levels.at(level), Formula::FALSE)?.is_some())
    }

    /// In order: its named classes, of which some are `known` already. `None` if it cannot obey the defaults.
    fn classes(&mut self, level: Rank, is_on: Switches<'_>, known: &[Id]) -> Outcome<Option<Vec<Id>>> {
        Ok(match &mut self.place {
            Place::Unlinked(by_level) => match by_level.near(level, self.levels, self.dl)? {
                Some(models) => models.classes(self.dl, (0, &self.given), is_on, known)?,
                None => None,
            },
            Place::InGroup(models, node) => models.classes(self.dl, (*node, &self.given), is_on, known)?,
            Place::InWorld(world, node) => {
                let members: Vec<_> = self.given.iter().map(|&class| (*node, class)).collect();
                let ask = Ask { members: &members, switches: Some((*node, is_on)), ..Ask::default() };
                let classes = world.certain_classes(self.dl, ask, |other| other == *node)?;
                classes.map(|classes| classes.into_iter().map(|(_, class)| class).collect())
            }
        })
    }

    /// The same with the defaults of a level.
    pub fn classes_at(&mut self, level: Rank, known: &[Id]) -> Outcome<Option<Vec<Id>>> {
        let common = match &mut self.place {
            Place::Unlinked(by_level) => match by_level.at(level, self.levels, self.dl)? {
                Some(models) => &models.certain[0],
                None => return Ok(None),
            },
            Place::InGroup(models, node) => &models.certain[*node],
            Place::InWorld(..) => &[],
        };
        let known = sorted(known.iter().chain(common).copied());
        self.classes(level, &self.levels.at(level), &known)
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

    /// Its rank, and in order what it typically is. It must have a model, and `certain` are its classes in all of them.
    pub fn typical(&mut self, closure: Closure, certain: &[Id]) -> Outcome<(Rank, Vec<Id>)> {
        if let Some(classes) = self.classes_at(Rank::ZERO, certain)? {
            return Ok((Rank::ZERO, classes));
        }
        let rank = self.rank_from(1.min(self.levels.distinct.len() as u32 - 1))?;
        let known = self.classes_at(rank, certain)?.unwrap_or_default();
        let (deadline, levels) = (self.dl.deadline.clone(), self.levels);
        let Some(selection) = self.select(closure, rank, &deadline)? else { return Ok((rank, known)) };
        let mut subject = Exception { member: self, known };
        let classes =
            selection.conclusions(&mut subject, Ranked { ranks: &levels.ranks, rank, deadline: &deadline })?;
        let named =
            |class| if let &Form::Class(class) = self.dl.terminology.formulas.form(class) { Some(class) } else { None };
        Ok((rank, sorted(classes.into_iter().filter_map(named))))
    }

    /// `None` if it keeps just the defaults of its rank and above.
    pub fn select(&mut self, closure: Closure, rank: Rank, deadline: &Deadline) -> Outcome<Option<Selection>> {
        let ranked = Ranked { ranks: &self.levels.ranks, rank, deadline };
        Ok(match closure {
            _ if rank == Rank::ZERO || !rank.is_finite() => None,
            Closure::Lexicographic => Some(Selection::lexicographic(&mut self.as_exception(), ranked)?),
            Closure::Relevant => {
                let parts = if matches!(self.place, Place::Unlinked(_)) {
                    let certain = self.classes_at(Rank::INFINITE, &[])?.unwrap_or_default();
                    self.dl.terminology.independent_switches(&self.given, &certain)
                } else {
                    vec![(0..self.levels.ranks.len() as u32).collect()]
                };
                Some(Selection::relevant(&mut self.as_exception(), &parts, ranked)?)
            }
            _ => None,
        })
    }

    pub fn as_exception(&mut self) -> Exception<'_, 'a> {
        Exception { member: self, known: Vec::new() }
    }
}

/// A member as the closures see it.
pub struct Exception<'m, 'a> {
    member: &'m mut Member<'a>,
    /// The classes that it has with the defaults that never give way.
    known: Vec<Id>,
}

impl Subject for Exception<'_, '_> {
    type Conclusion = Formula;
    type Stop = Stop;

    fn support(&mut self, is_on: Switches<'_>, conclusion: Option<Formula>) -> Outcome<Option<Vec<u32>>> {
        let levels = self.member.levels;
        self.member.support(Rank::ZERO, &|it| levels.counts(it) && is_on(it), conclusion.unwrap_or(Formula::FALSE))
    }

    fn conclusions(&mut self, is_on: Switches<'_>) -> Outcome<Vec<Formula>> {
        let levels = self.member.levels;
        let classes = self.member.classes(Rank::ZERO, &|it| levels.counts(it) && is_on(it), &self.known)?;
        Ok(sorted(classes.into_iter().flatten().map(|class| self.member.dl.terminology.formulas.class(class))))
    }
}
