//! A ranking of defaults over a TBox: that of rational closure, or the user's.

use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Id, Map, sorted};
use crate::logic::rank_defaults;
use crate::owl::{ConceptId, Concepts, Statement};
use crate::solver::{Ask, Dl, Formula, Node, Outcome, Session, World};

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
}

impl Levels {
    fn new(ranks: Vec<Rank>) -> Self {
        let above = ranks.iter().filter(|rank| rank.is_finite()).map(|rank| Rank(rank.0 + 1));
        Self { distinct: sorted(above.chain([Rank::ZERO])), ranks }
    }

    /// Which defaults a level holds.
    pub fn at(&self, level: Rank) -> impl Fn(u32) -> bool + use<'_> {
        move |default| self.ranks[default as usize] >= level && self.ranks[default as usize].is_finite()
    }

    /// The first level whose defaults the node can satisfy.
    pub fn rank(&self, world: &mut World, dl: &mut Dl, node: Node, members: &[(Node, Formula)]) -> Outcome<Rank> {
        let position = Rank::first_normal(Rank::ZERO, Rank(self.distinct.len() as u32 - 1), |position| {
            let is_on = self.at(self.distinct[position.0 as usize]);
            world
                .solve(dl, Ask { members, switches: Some((node, &is_on)), ..Ask::default() })
                .map(|has_model| !has_model)
        })?;
        Ok(self.distinct.get(position.0 as usize).copied().unwrap_or(Rank::INFINITE))
    }
}

pub struct Ranking {
    /// The TBox, with each default as a switched axiom.
    pub dl: Dl,
    pub defaults: Vec<RankedDefault>,
    pub levels: Levels,
    session: Session,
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
        let mut ranking = Self { dl, defaults, levels: Levels::new(Vec::new()), session: Session::default() };
        let is_users = given.iter().any(Option::is_some);
        let ranks = if is_users {
            given.into_iter().map(Option::unwrap_or_default).collect()
        } else {
            ranking.compute(concepts)?
        };
        ranking.levels = Levels::new(ranks);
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
                let mut known: Map<Formula, bool> = Map::default();
                let mut is_exceptional = |&default: &usize| match known.get(&subjects[default]) {
                    Some(&answer) => Ok(answer),
                    None => {
                        let answer = !self.has_model(&[subjects[default]], &is_on)?;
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
            self.session = Session::default();
        }
    }

    /// Whether something can be in all the classes and satisfy the defaults that are on.
    pub fn has_model(&mut self, classes: &[Formula], is_on: &dyn Fn(u32) -> bool) -> Result<bool> {
        let members: Vec<_> = classes.iter().map(|&class| (0, class)).collect();
        Ok(self
            .session
            .world(&self.dl)
            .solve(&mut self.dl, Ask { members: &members, switches: Some((0, is_on)), ..Ask::default() })?)
    }

    pub fn has_model_at(&mut self, classes: &[Formula], level: Rank) -> Result<bool> {
        let members: Vec<_> = classes.iter().map(|&class| (0, class)).collect();
        let is_on = self.levels.at(level);
        Ok(self
            .session
            .world(&self.dl)
            .solve(&mut self.dl, Ask { members: &members, switches: Some((0, &is_on)), ..Ask::default() })?)
    }

    pub fn rank(&mut self, class: Formula) -> Result<Rank> {
        Ok(self.levels.rank(self.session.world(&self.dl), &mut self.dl, 0, &[(0, class)])?)
    }

    /// The named classes that a class is in with the defaults of a level, or `None` if it is empty there.
    pub fn classes_at(&mut self, class: Formula, level: Rank) -> Result<Option<Vec<Id>>> {
        let ask = Ask { members: &[(0, class)], switches: Some((0, &self.levels.at(level))), ..Ask::default() };
        let classes = self.session.world(&self.dl).certain_classes(&mut self.dl, ask, |_| true)?;
        Ok(classes.map(|classes| classes.into_iter().map(|(_, class)| class).collect()))
    }

    /// Whether a member of `from` that obeys the defaults of its rank must be in `to`.
    pub fn entails(&mut self, (from, to): (ConceptId, ConceptId), concepts: &Concepts) -> Result<bool> {
        let (from, to) = (self.dl.formula(from, concepts), self.dl.formula(to, concepts));
        let rank = self.rank(from)?;
        Ok(!self.has_model_at(&[from, !to], rank)?)
    }

    /// Whether the defaults of a level make an inclusion true of whatever satisfies them.
    pub fn implies(&mut self, level: Rank, inclusion: (ConceptId, ConceptId), concepts: &Concepts) -> Result<bool> {
        let denial = !self.dl.implication(inclusion, concepts);
        Ok(!self.has_model_at(&[denial], level)?)
    }
}
