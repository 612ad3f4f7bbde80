//! A ranking of defaults over a TBox: that of rational closure, or the user's.

use super::member::{ByLevel, Member, Place};
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Id, Map, Set, sorted};
use crate::logic::rank_defaults;
use crate::owl::{ConceptId, Concepts, Statement};
use crate::solver::{Dl, Formula, Models, Shape, Switches};

#[derive(Debug, Clone, Copy)]
pub struct RankedDefault {
    /// The position of the statement that it comes from.
    pub statement: usize,
    pub inclusion: (ConceptId, ConceptId),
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
    /// The TBox, with each default as a switched axiom.
    pub dl: Dl,
    pub defaults: Vec<RankedDefault>,
    pub levels: Levels,
    pub models: ByLevel,
}

impl Ranking {
    pub fn new(statements: &[Statement], concepts: &mut Concepts, deadline: &Deadline) -> Result<Self> {
        let mut dl = Dl::new(statements.iter().filter(|statement| statement.default.is_none()), concepts, deadline);
        let (mut defaults, mut given) = (Vec::new(), Vec::new());
        for (position, statement) in statements.iter().enumerate() {
            let Some(default) = &statement.default else { continue };
            for inclusion in statement.axiom.separate_inclusions(concepts) {
                let formula = dl.implication(inclusion, concepts);
                dl.terminology.add_switched(defaults.len() as u32, formula);
                defaults.push(RankedDefault { statement: position, inclusion });
                given.push(default.rank.map(Rank));
            }
        }
        let mut ranking = Self { dl, defaults, levels: Levels::new(Vec::new(), &[]), models: ByLevel::default() };
        let is_users = given.iter().any(Option::is_some);
        let ranks = if is_users {
            given.into_iter().map(Option::unwrap_or_default).collect()
        } else {
            ranking.compute(concepts)?
        };
        ranking.levels = Levels::new(ranks, &ranking.defaults);
        Ok(ranking)
    }

    /// Defaults of infinite rank become strict. They then hold of successors too, so the rest are ranked again.
    fn compute(&mut self, concepts: &Concepts) -> Result<Vec<Rank>> {
        let subjects: Vec<Formula> =
            self.defaults.iter().map(|default| self.dl.formula(default.inclusion.0, concepts)).collect();
        let mut is_strict = vec![false; subjects.len()];
        loop {
            let ranks = rank_defaults::<Error>(subjects.len(), |in_play, ranks| {
                let is_on = |default: u32| !ranks[default as usize].is_finite();
                let Some(models) = Models::of_anything(&mut self.dl, &is_on, false)? else {
                    return Ok(vec![true; in_play.len()]);
                };
                let mut known: Map<Formula, bool> = Map::default();
                let mut is_exceptional = |&default: &usize| match known.get(&subjects[default]) {
                    Some(&answer) => Ok(answer),
                    None => {
                        let answer = models.conflict(&mut self.dl, (0, &[subjects[default]]), &is_on)?.is_some();
                        known.insert(subjects[default], answer);
                        Ok(answer)
                    }
                };
                in_play.iter().map(&mut is_exceptional).collect()
            })?;
            let new: Vec<usize> =
                (0..ranks.len()).filter(|&default| !ranks[default].is_finite() && !is_strict[default]).collect();
            if new.is_empty() {
                return Ok(ranks);
            }
            for default in new {
                is_strict[default] = true;
                self.dl.add_strict(self.defaults[default].inclusion, concepts);
            }
        }
    }

    /// Anything that is in all these classes.
    pub fn member(&mut self, classes: &[Formula]) -> Member<'_> {
        Member {
            dl: &mut self.dl,
            levels: &self.levels,
            place: Place::Unlinked(&mut self.models),
            given: classes.to_vec(),
        }
    }

    /// Whether something can be in all the classes and satisfy the defaults that are on.
    pub fn has_model(&mut self, classes: &[Formula], is_on: Switches<'_>) -> Result<bool> {
        Ok(self.member(classes).support(Rank::ZERO, is_on, Formula::FALSE)?.is_none())
    }

    pub fn has_model_at(&mut self, classes: &[Formula], level: Rank) -> Result<bool> {
        Ok(!self.member(classes).is_empty_at(level)?)
    }

    /// The named classes that a class is certainly in, or `None` if it is empty.
    pub fn superclasses(&mut self, class: Formula) -> Result<Option<Vec<Id>>> {
        Ok(self.member(&[class]).classes_at(Rank::INFINITE, &[])?)
    }

    /// Whether a member of `from` that obeys the defaults of its rank must be in `to`.
    pub fn entails(&mut self, (from, to): (ConceptId, ConceptId), concepts: &Concepts) -> Result<bool> {
        let (from, to) = (self.dl.formula(from, concepts), self.dl.formula(to, concepts));
        let rank = self.member(&[from]).rank()?;
        Ok(!self.has_model_at(&[from, !to], rank)?)
    }

    /// Whether the defaults of a level make an inclusion true of whatever satisfies them.
    pub fn implies(&mut self, level: Rank, inclusion: (ConceptId, ConceptId), concepts: &Concepts) -> Result<bool> {
        let denial = !self.dl.implication(inclusion, concepts);
        Ok(!self.has_model_at(&[denial], level)?)
    }
}

/// Asks the same of each individual of a group. `None` if the group has no model.
pub fn each_member<T>(
    (dl, levels, by_level): (&mut Dl, &Levels, &mut ByLevel),
    shape: &Shape,
    mut ask: impl FnMut(&mut Member<'_>, Vec<Id>) -> crate::solver::Outcome<T>,
) -> crate::solver::Outcome<Option<Vec<T>>> {
    if let ([only], []) = (&shape.individuals[..], &shape.edges[..]) {
        let mut member = Member { dl, levels, place: Place::Unlinked(by_level), given: only.classes.clone() };
        let certain = member.classes_at(Rank::INFINITE, &[])?;
        return certain.map(|certain| Ok(vec![ask(&mut member, certain)?])).transpose();
    }
    let Some(models) = Models::of_group(dl, shape)? else { return Ok(None) };
    let of_node = |node| {
        let mut member = Member { dl, levels, place: Place::InGroup(&models, node), given: Vec::new() };
        ask(&mut member, models.certain[node].to_vec())
    };
    (0..shape.individuals.len() as u32).map(of_node).collect::<Result<_, _>>().map(Some)
}
