//! Counts the cheapest choices that extend to a model of some clauses, without listing them.
//!
//! Deciding a choice in the middle of the clauses tends to cut them in two. The parts are counted apart and
//! multiplied, and a part that is met again is not counted again.

use super::optimum::Wish;
use super::sat::{Lit, Sat};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Map, Marks, Partition, Set, sorted};
use num_bigint::BigUint;
use std::collections::BTreeMap;

/// The number of choices by their cost, for the costs within the slack of the least.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tally(pub BTreeMap<u128, BigUint>);

impl Tally {
    pub fn of(costs: impl IntoIterator<Item = u128>) -> Self {
        let mut tally = Self::default();
        costs.into_iter().for_each(|cost| *tally.0.entry(cost).or_default() += 1u8);
        tally
    }

    fn sum(counts: impl IntoIterator<Item = (u128, BigUint)>, slack: u64) -> Self {
        let mut tally = Self::default();
        counts.into_iter().for_each(|(cost, count)| *tally.0.entry(cost).or_default() += count);
        let most = tally.0.keys().next().map_or(0, |least| least + u128::from(slack));
        tally.0.retain(|&cost, _| cost <= most);
        tally
    }

    pub fn times(&self, other: &Self, slack: u64) -> Self {
        Self::sum(self.0.iter().flat_map(|(a, x)| other.0.iter().map(move |(b, y)| (a + b, x * y))), slack)
    }

    pub fn power(&self, exponent: usize, slack: u64) -> Self {
        if exponent == 0 {
            return Self::of([0]);
        }
        let half = self.power(exponent / 2, slack);
        let even = half.times(&half, slack);
        if exponent % 2 == 1 { even.times(self, slack) } else { even }
    }

    pub fn total(&self) -> BigUint {
        self.0.values().sum()
    }
}

type Clauses = Vec<Vec<Lit>>;

pub struct Counter {
    /// By variable: each choice, as a literal that costs its weight when false.
    choices: Map<u32, Wish>,
    slack: u64,
    deadline: Deadline,
    counted: Map<Clauses, Tally>,
}

fn variable(literal: Lit) -> u32 {
    literal.var().idx()
}

impl Counter {
    pub fn count(clauses: Clauses, choices: &[Wish], slack: u64, deadline: &Deadline) -> Result<Tally> {
        let mut counter = Self {
            choices: choices.iter().map(|&choice| (variable(choice.literal), choice)).collect(),
            slack,
            deadline: deadline.clone(),
            counted: Map::default(),
        };
        counter.count_over(clauses.into_iter().map(sorted).collect(), &sorted(counter.choices.keys().copied()))
    }

    /// Counts over the given choices, which include all in the clauses.
    fn count_over(&mut self, clauses: Clauses, open: &[u32]) -> Result<Tally> {
        self.deadline.check()?;
        let Some((clauses, fixed)) = self.simplify(clauses) else { return Ok(Tally::default()) };
        let variables = sorted(clauses.iter().flatten().copied().map(variable));
        let mut tally = Tally::of([0]);
        for choice in open.iter().filter(|choice| variables.binary_search(choice).is_err()) {
            let Wish { literal, weight } = self.choices[choice];
            let costs = [(0, !literal), (u128::from(weight), literal)]
                .into_iter()
                .filter(|(_, opposite)| !fixed.contains(opposite));
            tally = tally.times(&Tally::of(costs.map(|(cost, _)| cost)), self.slack);
        }
        let at = |literal: Lit| variables.partition_point(|&other| other < variable(literal)) as u32;
        let mut partition = Partition::new(variables.len());
        clauses.iter().for_each(|clause| clause.iter().for_each(|&literal| partition.join(at(clause[0]), at(literal))));
        let mut parts: BTreeMap<u32, Clauses> = BTreeMap::new();
        clauses.into_iter().for_each(|clause| parts.entry(partition.root(at(clause[0]))).or_default().push(clause));
        for part in parts.into_values() {
            tally = tally.times(&self.count_part(sorted(part))?, self.slack);
        }
        Ok(tally)
    }

    fn count_part(&mut self, part: Clauses) -> Result<Tally> {
        if let Some(known) = self.counted.get(&part) {
            return Ok(known.clone());
        }
        let order: Vec<u32> =
            from_end_to_end(&part).into_iter().filter(|variable| self.choices.contains_key(variable)).collect();
        let tally = match order.get(order.len() / 2) {
            None => Tally::of(is_satisfiable(&part, &self.deadline)?.then_some(0)),
            Some(middle) => {
                let literal = self.choices[middle].literal;
                let [kept, given_up] =
                    [literal, !literal].map(|value| self.count_over([&part[..], &[vec![value]]].concat(), &order));
                Tally::sum(kept?.0.into_iter().chain(given_up?.0), self.slack)
            }
        };
        self.counted.insert(part, tally.clone());
        Ok(tally)
    }

    /// Applies unit clauses, and the literals other than choices that occur with one sign only. `None` on a conflict.
    fn simplify(&self, mut clauses: Clauses) -> Option<(Clauses, Set<Lit>)> {
        let mut fixed = Set::default();
        loop {
            let occurring: Set<Lit> = clauses.iter().flatten().copied().collect();
            let pure = occurring
                .iter()
                .filter(|&&literal| !occurring.contains(&!literal) && !self.choices.contains_key(&variable(literal)));
            let new: Set<Lit> =
                clauses.iter().filter(|clause| clause.len() == 1).flatten().chain(pure).copied().collect();
            if clauses.iter().any(Vec::is_empty) || new.iter().any(|&literal| new.contains(&!literal)) {
                return None;
            }
            if new.is_empty() {
                return Some((clauses, fixed));
            }
            clauses.retain(|clause| !clause.iter().any(|literal| new.contains(literal)));
            clauses.iter_mut().for_each(|clause| clause.retain(|&literal| !new.contains(&!literal)));
            fixed.extend(new);
        }
    }
}

/// The variables of connected clauses, by their distance from one that lies far out.
fn from_end_to_end(clauses: &Clauses) -> Vec<u32> {
    let variables = sorted(clauses.iter().flatten().copied().map(variable));
    let at = |&literal: &Lit| variables.partition_point(|&other| other < variable(literal)) as u32;
    let links = (variables.len() as u32..)
        .zip(clauses)
        .flat_map(|(hub, clause)| clause.iter().map(at).flat_map(move |own| [(hub, own), (own, hub)]));
    let links = Adjacency::new(links);
    let mut met = Marks::new(variables.len() + clauses.len());
    let far = met.reach(&links, [0]).last().copied();
    met.reach(&links, far).iter().filter_map(|&position| variables.get(position as usize)).copied().collect()
}

fn is_satisfiable(clauses: &Clauses, deadline: &Deadline) -> Result<bool> {
    let (mut sat, mut renamed) = (Sat::default(), Map::default());
    for clause in clauses {
        let clause: Vec<Lit> = clause
            .iter()
            .map(|&literal| *renamed.entry(variable(literal)).or_insert_with(|| sat.fresh()) ^ !literal.sign())
            .collect();
        sat.add(clause);
    }
    sat.solve(&[], deadline)
}
