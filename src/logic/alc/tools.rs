//! The paper's tools for rankings: collapse, compare, redundancy, and the way back to rational closure.

use super::Ranking;
use super::engine::Inclusion;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::Set;
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Statement};

/// A default to be written.
pub struct Rewritten {
    pub inclusion: Inclusion,
    /// `None` leaves the rank to be computed. Infinite rank makes the axiom strict.
    pub rank: Option<Rank>,
    /// The position of the statement that it stands for.
    pub statement: Option<usize>,
}

pub struct Redundancy {
    pub default: usize,
    /// The highest level at which the other defaults imply it. They then do so at all lower ones.
    pub up_to: Option<Rank>,
    /// Whether the ranking without it is equivalent.
    pub is_total: bool,
}

/// A statement that one ranking entails and the other does not.
pub struct Difference {
    pub axiom: Axiom,
    pub is_default: bool,
    pub is_in_first: bool,
}

impl Ranking {
    fn members(&self, level: Rank) -> Vec<usize> {
        (0..self.defaults.len()).filter(|&default| self.levels.at(level)(default as u32)).collect()
    }

    /// Whether one level implies all defaults of another, apart from `except`.
    fn covers(&mut self, level: Rank, lower: Rank, except: Option<usize>, concepts: &Concepts) -> Result<bool> {
        for default in self.members(lower) {
            if self.levels.ranks[default] < level
                && Some(default) != except
                && !self.implies(level, self.defaults[default].inclusion, concepts)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The levels that are not equivalent to the one before. The last is equivalent to no default.
    fn dense_levels(&mut self, concepts: &Concepts) -> Result<Vec<Rank>> {
        let mut kept = vec![Rank::ZERO];
        for pair in self.levels.distinct.clone().windows(2) {
            if !self.covers(pair[1], pair[0], None, concepts)? {
                kept.push(pair[1]);
            }
        }
        Ok(kept)
    }

    /// The dense levels that something can satisfy.
    fn live_levels(&mut self, concepts: &Concepts) -> Result<Vec<Rank>> {
        let levels = self.dense_levels(concepts)?;
        Ok(levels[usize::from(!self.has_model_at(&[], Rank::ZERO)?)..].to_vec())
    }

    pub fn collapse(&mut self, concepts: &Concepts) -> Result<Vec<Rewritten>> {
        let levels = self.dense_levels(concepts)?;
        let dense = |rank: Rank| {
            if rank.is_finite() { Rank(levels.partition_point(|&level| level <= rank) as u32 - 1) } else { rank }
        };
        let defaults = self.defaults.iter().zip(&self.levels.ranks);
        Ok(defaults
            .map(|(default, &rank)| Rewritten {
                inclusion: default.inclusion,
                rank: Some(dense(rank)),
                statement: Some(default.statement),
            })
            .collect())
    }

    /// All that a level says of one individual.
    fn materialization(&self, level: Rank, concepts: &mut Concepts) -> ConceptId {
        let parts = self
            .members(level)
            .into_iter()
            .map(|default| concepts.implication(self.defaults[default].inclusion))
            .collect();
        concepts.add(Concept::And(parts))
    }

    /// Defaults whose rational closure is this ranking: what breaks one level typically obeys the next.
    pub fn as_rational(&mut self, concepts: &mut Concepts) -> Result<Vec<Rewritten>> {
        let levels = self.live_levels(concepts)?;
        let mut rewritten: Vec<Rewritten> =
            self.collapse(concepts)?.into_iter().filter(|default| default.rank == Some(Rank::INFINITE)).collect();
        let mut subject = Concepts::TOP;
        for &level in &levels[..levels.len().saturating_sub(1)] {
            let content = self.materialization(level, concepts);
            rewritten.push(Rewritten { inclusion: (subject, content), rank: None, statement: None });
            subject = concepts.not(content);
        }
        Ok(rewritten)
    }

    pub fn redundancies(&mut self, concepts: &Concepts) -> Result<Vec<Redundancy>> {
        let (ranks, levels) = (self.levels.ranks.clone(), self.levels.distinct.clone());
        let mut found = Vec::new();
        for default in self.members(Rank::ZERO) {
            let denial = self.counterexample(self.defaults[default].inclusion, concepts);
            // The levels that hold it are those before this position.
            let above = levels.partition_point(|&level| level <= ranks[default]);
            let mut needed = 0;
            while needed < above
                && !self
                    .has_model(&denial, &|other| other as usize != default && ranks[other as usize] >= levels[needed])?
            {
                needed += 1;
            }
            // Either the others imply it at its own level. Or, in a ranking that is not dense, the levels that need it
            // repeat the one below them with it, and the one above them without it.
            let is_total = needed == above
                || self.covers(levels[above], levels[needed], Some(default), concepts)?
                    && match needed.checked_sub(1) {
                        Some(below) => self.covers(levels[above - 1], levels[below], None, concepts)?,
                        None => !self.has_model_at(&[], levels[above - 1])?,
                    };
            if needed > 0 || is_total {
                found.push(Redundancy { default, up_to: levels[needed].0.checked_sub(1).map(Rank), is_total });
            }
        }
        Ok(found)
    }

    /// Each with the inclusions that say as much.
    fn strict_axioms(&self, statements: &[Statement], concepts: &mut Concepts) -> Vec<(Axiom, Inclusion)> {
        let moved = self.defaults.iter().zip(&self.levels.ranks).filter(|(_, rank)| !rank.is_finite());
        let mut axioms = Vec::new();
        for Statement { axiom, .. } in statements.iter().filter(|statement| statement.default.is_none()) {
            let shown = |(from, to)| if axiom.is_about_classes() { Axiom::SubClass(from, to) } else { axiom.clone() };
            axioms.extend(axiom.tests(concepts).into_iter().map(|inclusion| (shown(inclusion), inclusion)));
        }
        axioms.extend(
            moved.map(|(default, _)| (Axiom::SubClass(default.inclusion.0, default.inclusion.1), default.inclusion)),
        );
        axioms
    }
}

/// One of two rankings that are compared.
pub struct Side<'a> {
    pub ranking: &'a mut Ranking,
    pub statements: &'a [Statement],
}

/// Two rankings are equivalent if their strict axioms are, and their satisfiable dense levels are, one by one. `None`
/// if these are.
pub fn compare(sides: [Side<'_>; 2], concepts: &mut Concepts) -> Result<Option<Difference>> {
    let difference = |(from, to), side| {
        Ok(Some(Difference { axiom: Axiom::SubClass(from, to), is_default: true, is_in_first: side == 0 }))
    };
    for side in [0, 1] {
        let stated = sides[1 - side].statements.iter().filter(|statement| statement.default.is_none());
        let stated: Set<&Axiom> = stated.map(|statement| &statement.axiom).collect();
        let with_data = sides.iter().any(|side| side.ranking.engine.needs_data(&[]));
        let mut axioms = sides[side].ranking.strict_axioms(sides[side].statements, concepts);
        axioms.retain(|(axiom, _)| !stated.contains(axiom) && (with_data || !axiom.is_assertion()));
        for (axiom, inclusion) in axioms {
            if !sides[1 - side].ranking.implies(Rank::INFINITE, inclusion, concepts)? {
                return Ok(Some(Difference { axiom, is_default: false, is_in_first: side == 0 }));
            }
        }
    }
    let levels = [sides[0].ranking.live_levels(concepts)?, sides[1].ranking.live_levels(concepts)?];
    // The shorter ends with the level of no default, where the longer has some.
    for position in 0..levels[0].len().min(levels[1].len()) {
        for side in [0, 1] {
            for default in sides[side].ranking.members(levels[side][position]) {
                let inclusion = sides[side].ranking.defaults[default].inclusion;
                if sides[1 - side].ranking.implies(levels[1 - side][position], inclusion, concepts)? {
                    continue;
                }
                // A stated default is easier to read than a statement built from whole levels.
                let stated: Vec<Inclusion> =
                    sides.iter().flat_map(|side| &side.ranking.defaults).map(|default| default.inclusion).collect();
                for candidate in stated {
                    let in_first = sides[0].ranking.entails(candidate, concepts)?;
                    if in_first != sides[1].ranking.entails(candidate, concepts)? {
                        return difference(candidate, usize::from(!in_first));
                    }
                }
                let below = position
                    .checked_sub(1)
                    .map(|below| sides[side].ranking.materialization(levels[side][below], concepts));
                let subject = below.map_or(Concepts::TOP, |below| concepts.not(below));
                return difference((subject, concepts.implication(inclusion)), side);
            }
        }
    }
    Ok(None)
}
