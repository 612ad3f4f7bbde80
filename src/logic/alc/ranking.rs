//! A ranking of defaults over a TBox: that of rational closure, or the user's.

use super::engine::{Class, Engine, Inclusion, Someone};
use super::member::{Member, with_member};
use crate::answers::Rank;
use crate::error::{Error, Result};
use crate::graph::{Set, sorted};
use crate::logic::rank_defaults;
use crate::owl::{Concepts, Ontology};
use crate::solver::{Outcome, Switches};

#[derive(Debug, Clone, Copy)]
pub struct RankedDefault {
    /// The position of the statement that it comes from.
    pub statement: usize,
    pub inclusion: Inclusion,
}

pub struct Levels {
    /// By default. One of infinite rank has been made strict.
    pub ranks: Vec<Rank>,
    /// The levels that differ from the one before. The last holds no default.
    pub distinct: Vec<Rank>,
    /// By default: whether an earlier one says the same at the same rank, as a half of an equivalence may.
    is_repeat: Vec<bool>,
}

impl Levels {
    fn new(ranks: Vec<Rank>, defaults: &[RankedDefault]) -> Self {
        let (above, mut met) =
            (ranks.iter().filter(|rank| rank.is_finite()).map(|rank| Rank(rank.0 + 1)), Set::default());
        let is_repeat =
            defaults.iter().zip(&ranks).map(|(default, rank)| !met.insert((default.inclusion, rank))).collect();
        Self { distinct: sorted(above.chain([Rank::ZERO])), is_repeat, ranks }
    }

    /// Whether a closure weighs the default.
    pub fn counts(&self, default: u32) -> bool {
        self.ranks[default as usize].is_finite() && !self.is_repeat[default as usize]
    }

    /// Which defaults a level holds.
    pub fn at(&self, level: Rank) -> impl Fn(u32) -> bool + use<'_> {
        move |default| self.ranks[default as usize] >= level && self.ranks[default as usize].is_finite()
    }
}

pub struct Ranking {
    /// It has the defaults, each under its position here.
    pub engine: Box<dyn Engine>,
    pub defaults: Vec<RankedDefault>,
    pub levels: Levels,
}

impl Ranking {
    /// The engine has the strict statements.
    pub fn new(mut engine: Box<dyn Engine>, Ontology { statements, concepts, .. }: &mut Ontology) -> Result<Self> {
        let (mut defaults, mut given) = (Vec::new(), Vec::new());
        for (position, statement) in statements.iter().enumerate() {
            let Some(default) = &statement.default else { continue };
            for inclusion in statement.axiom.separate_inclusions(concepts) {
                engine.add(inclusion, Some(defaults.len() as u32), concepts);
                defaults.push(RankedDefault { statement: position, inclusion });
                given.push(default.rank.map(Rank));
            }
        }
        let ranks = if given.iter().any(Option::is_some) {
            given.into_iter().map(Option::unwrap_or_default).collect()
        } else {
            compute(&mut *engine, &defaults, concepts)?
        };
        Ok(Self { engine, levels: Levels::new(ranks, &defaults), defaults })
    }

    /// Moves to an engine that has the strict statements.
    pub fn move_to(&mut self, mut engine: Box<dyn Engine>, concepts: &Concepts) {
        for ((number, default), rank) in (0..).zip(&self.defaults).zip(&self.levels.ranks) {
            engine.add(default.inclusion, rank.is_finite().then_some(number), concepts);
        }
        self.engine = engine;
    }

    /// Does some work on anything that is in all these classes.
    pub fn with_member<T>(&mut self, classes: &[Class], work: impl FnMut(&mut Member<'_>) -> Outcome<T>) -> Result<T> {
        with_member(&mut *self.engine, &self.levels, Someone::member_of(classes), work)
    }

    /// Whether something can be in all the classes and satisfy the defaults that are on.
    pub fn has_model(&mut self, classes: &[Class], is_on: Switches<'_>) -> Result<bool> {
        self.with_member(classes, |member| Ok(member.support(Rank::ZERO, is_on, Class::NOTHING)?.is_none()))
    }

    pub fn has_model_at(&mut self, classes: &[Class], level: Rank) -> Result<bool> {
        self.with_member(classes, |member| Ok(!member.is_empty_at(level)?))
    }

    /// The classes of what breaks an inclusion.
    pub fn counterexample(&mut self, (from, to): Inclusion, concepts: &Concepts) -> [Class; 2] {
        [self.engine.class(from, concepts), !self.engine.class(to, concepts)]
    }

    /// Whether a member of the first class that obeys the defaults of its rank must be in the second.
    pub fn entails(&mut self, inclusion: Inclusion, concepts: &Concepts) -> Result<bool> {
        let classes = self.counterexample(inclusion, concepts);
        let rank = self.with_member(&classes[..1], |member| member.rank())?;
        Ok(!self.has_model_at(&classes, rank)?)
    }

    /// Whether the defaults of a level make an inclusion true of whatever satisfies them.
    pub fn implies(&mut self, level: Rank, inclusion: Inclusion, concepts: &Concepts) -> Result<bool> {
        let classes = self.counterexample(inclusion, concepts);
        Ok(!self.has_model_at(&classes, level)?)
    }
}

/// Defaults of infinite rank become strict. They then hold of successors too, so the rest are ranked again.
fn compute(engine: &mut dyn Engine, defaults: &[RankedDefault], concepts: &Concepts) -> Result<Vec<Rank>> {
    let subjects: Vec<Class> = defaults.iter().map(|default| engine.class(default.inclusion.0, concepts)).collect();
    let mut is_strict = vec![false; subjects.len()];
    loop {
        let ranks = rank_defaults::<Error>(subjects.len(), |in_play, ranks| {
            let asked = sorted(in_play.iter().map(|&default| subjects[default]));
            let verdicts = engine.are_exceptional(&asked, &|default| !ranks[default as usize].is_finite())?;
            // One that has become strict may since have pushed aside the data that made it so.
            Ok(in_play
                .iter()
                .map(|&default| is_strict[default] || verdicts[asked.partition_point(|&it| it < subjects[default])])
                .collect())
        })?;
        let new: Vec<usize> =
            (0..ranks.len()).filter(|&default| !ranks[default].is_finite() && !is_strict[default]).collect();
        if new.is_empty() {
            return Ok(ranks);
        }
        for default in new {
            is_strict[default] = true;
            engine.add(defaults[default].inclusion, None, concepts);
        }
    }
}
