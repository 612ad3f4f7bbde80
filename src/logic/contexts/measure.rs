//! Algebraic measures: the sum, over a set of models, of a weighted formula's value in each.

use super::Contexts;
use super::diagram::{Diagram, FALSE, TRUE};
use super::models::Models;
use crate::error::Result;
use crate::graph::{Goal, Map, Partition, sorted};
use crate::logic::Facts;
use crate::options::View;
use crate::semiring::Semiring;
use num_bigint::BigUint;

#[derive(Clone)]
pub enum Formula<S, A> {
    Constant(S),
    /// One where the assertion is true, or where it is false; zero elsewhere.
    Holds(A, bool),
    Sum(Vec<Self>),
    Product(Vec<Self>),
}

impl<S: Semiring, A> Formula<S, A> {
    fn try_map<B>(&self, change: &mut impl FnMut(&A, bool) -> Result<Formula<S, B>>) -> Result<Formula<S, B>> {
        Ok(match self {
            Self::Constant(value) => Formula::Constant(value.clone()),
            Self::Holds(atom, sign) => change(atom, *sign)?,
            Self::Sum(parts) => Formula::Sum(parts.iter().map(|part| part.try_map(change)).collect::<Result<_>>()?),
            Self::Product(parts) => {
                Formula::Product(parts.iter().map(|part| part.try_map(change)).collect::<Result<_>>()?)
            }
        })
    }

    fn atoms(&self) -> Vec<&A> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Holds(atom, _) => vec![atom],
            Self::Sum(parts) | Self::Product(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }

    fn value(&self, is_true: &impl Fn(&A) -> bool) -> S {
        match self {
            Self::Constant(value) => value.clone(),
            Self::Holds(atom, sign) => {
                if is_true(atom) == *sign {
                    S::one()
                } else {
                    S::zero()
                }
            }
            Self::Sum(parts) => parts.iter().fold(S::zero(), |sum, part| sum.add(&part.value(is_true))),
            Self::Product(parts) => parts.iter().fold(S::one(), |product, part| product.multiply(&part.value(is_true))),
        }
    }
}

/// A value added to itself, by doubling.
fn times<S: Semiring>(value: &S, count: &BigUint) -> S {
    (0..count.bits())
        .rev()
        .fold(S::zero(), |sum, bit| if count.bit(bit) { sum.add(&sum).add(value) } else { sum.add(&sum) })
}

impl Contexts {
    pub fn measure<S: Semiring>(&self, facts: Facts<'_>, formula: &Formula<S, Goal>, is_justified: bool) -> Result<S> {
        self.with_models(is_justified, facts.deadline, |models| {
            let formula = formula.try_map(&mut |goal, sign| {
                Ok(Formula::Holds(models.any_of(&self.witnesses(facts, goal, View::Presumed)?)?, sign))
            })?;
            models.sum(&formula, &(0..models.possible.len()).collect::<Vec<_>>())
        })
    }
}

impl Models {
    /// In order: the conflicts that a formula depends on, with the whole of their clusters.
    fn conflicts_of<S: Semiring>(&self, formula: &Formula<S, Diagram>) -> Vec<usize> {
        let own = sorted(formula.atoms().into_iter().flat_map(|&diagram| self.diagrams.variables(diagram)));
        let clusters = sorted(own.iter().filter_map(|conflict| self.cluster_of.get(conflict)));
        sorted(clusters.into_iter().flat_map(|&cluster| &self.clusters[cluster].conflicts).chain(&own).copied())
    }

    /// The sum over all ways to solve the given conflicts, which include those that the formula depends on.
    fn sum<S: Semiring>(&mut self, formula: &Formula<S, Diagram>, over: &[usize]) -> Result<S> {
        let own = self.conflicts_of(formula);
        let others = self.count_of(over.iter().copied().filter(|conflict| own.binary_search(conflict).is_err()));
        let sum = match formula {
            Formula::Sum(parts) => {
                parts.iter().try_fold(S::zero(), |sum, part| Ok::<_, crate::Error>(sum.add(&self.sum(part, &own)?)))?
            }
            Formula::Product(parts) => {
                // Factors about different conflicts are summed apart.
                let (mut linked, mut first_with) = (Partition::new(parts.len()), Map::default());
                for (part, factor) in (0..).zip(parts) {
                    self.conflicts_of(factor)
                        .into_iter()
                        .for_each(|conflict| linked.join(part, *first_with.entry(conflict).or_insert(part)));
                }
                let mut product = S::one();
                for set in linked.sets(0..parts.len() as u32) {
                    let joined = Formula::Product(set.iter().map(|&part| parts[part as usize].clone()).collect());
                    let over = self.conflicts_of(&joined);
                    product = product.multiply(&if set.len() == 1 {
                        self.sum(&parts[set[0] as usize], &over)?
                    } else {
                        self.sum_by_cases(&joined, &over)?
                    });
                }
                product
            }
            _ => self.sum_by_cases(formula, &own)?,
        };
        Ok(times(&sum, &others))
    }

    /// Splits the models by the truth of each assertion, and counts each case.
    fn sum_by_cases<S: Semiring>(&mut self, formula: &Formula<S, Diagram>, over: &[usize]) -> Result<S> {
        let atoms = sorted(formula.atoms().into_iter().copied());
        let clusters = sorted(over.iter().filter_map(|conflict| self.cluster_of.get(conflict).copied()));
        let allowed = clusters
            .into_iter()
            .try_fold(TRUE, |all, cluster| self.diagrams.and(all, self.clusters[cluster].allowed))?;
        let (mut cases, mut sum) = (vec![(allowed, Vec::new())], S::zero());
        while let Some((models, truths)) = cases.pop() {
            self.diagrams.deadline.check()?;
            match atoms.get(truths.len()) {
                _ if models == FALSE => {}
                Some(&atom) => {
                    for (side, truth) in [(atom, true), (self.diagrams.not(atom)?, false)] {
                        cases.push((self.diagrams.and(models, side)?, [&truths[..], &[truth]].concat()));
                    }
                }
                None => {
                    sum = sum.add(&times(
                        &formula.value(&|atom| atoms.binary_search(atom).is_ok_and(|at| truths[at])),
                        &self.count_in(models, over),
                    ))
                }
            }
        }
        Ok(sum)
    }

    /// The number of ways to solve the given conflicts that a diagram over them allows.
    fn count_in(&self, diagram: Diagram, over: &[usize]) -> BigUint {
        let mut counts: Map<Diagram, BigUint> = Map::from_iter([(FALSE, 0u8.into()), (TRUE, 1u8.into())]);
        let position = |node| {
            self.diagrams.top(node).map_or(over.len(), |(conflict, _)| over.partition_point(|&other| other < conflict))
        };
        let from = |counts: &Map<Diagram, BigUint>, start: usize, node: Diagram| {
            let skipped = over[start..position(node)].iter().filter(|_| node != FALSE);
            skipped.fold(counts[&node].clone(), |count, &conflict| count * self.possible[conflict].len())
        };
        for (node, (conflict, branches)) in
            self.diagrams.nodes_of(diagram).into_iter().filter_map(|node| Some((node, self.diagrams.top(node)?)))
        {
            let count =
                self.possible[conflict].iter().map(|&own| from(&counts, position(node) + 1, branches[own])).sum();
            counts.insert(node, count);
        }
        from(&counts, 0, diagram)
    }
}
