//! The least cost of a model, and of a model with each literal, by eliminating one variable after another (Dechter's
//! bucket elimination). That takes linear time for clauses that hang together like a chain or a tree, on which a search
//! for cores is quadratic, and is given up for any others.

use super::optimum::Wish;
use super::sat::{Lit, Sat};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Set, sorted};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most variables in one table, and the most cells in all for each variable.
const WIDEST: usize = 14;
const CELLS_PER_VARIABLE: usize = 256;

const IMPOSSIBLE: u64 = u64::MAX;

pub struct Costs {
    pub least: u128,
    /// By literal: how much more the best model with it costs.
    excess: Vec<u64>,
}

/// A literal's number. That of its negation differs in the last bit.
type Code = u32;

fn code(literal: Lit) -> Code {
    literal.var().idx() * 2 + u32::from(literal.sign())
}

/// The costs for all values of a variable and of its neighbours when it went.
struct Bucket {
    /// That variable is the first, and the lowest bit of a cell's position.
    scope: Vec<u32>,
    table: Vec<u64>,
}

impl Costs {
    /// `clauses` are all those of the solver, which has found a model. Only the wishes, their negations and the literals
    /// that are `asked` may be asked about, and no clause may have a wish as it is. `None` if the clauses hang together too closely.
    pub fn of(
        sat: &Sat,
        clauses: &[Vec<Lit>],
        wishes: &[Wish],
        asked: &[Lit],
        deadline: &Deadline,
    ) -> Result<Option<Self>> {
        let mut costs = Self { least: 0, excess: vec![0; 2 * sat.variables()] };
        wishes.iter().for_each(|wish| costs.excess[code(!wish.literal) as usize] += wish.weight);
        for literal in clauses.iter().flatten().copied().chain(wishes.iter().map(|wish| wish.literal)) {
            for fixed in [literal, !literal].into_iter().filter(|&literal| sat.is_fixed(literal)) {
                costs.least += u128::from(std::mem::take(&mut costs.excess[code(fixed) as usize]));
                costs.excess[code(!fixed) as usize] = IMPOSSIBLE;
            }
        }
        let open = clauses.iter().filter(|clause| !clause.iter().any(|&literal| sat.is_fixed(literal)));
        let open = open.map(|clause| {
            sorted(clause.iter().filter(|&&literal| !sat.is_fixed(!literal)).map(|&literal| code(literal)))
        });
        let clauses = costs.without_easy(open.collect(), asked);
        let Some(mut buckets) = order(&clauses, sat.variables()) else { return Ok(None) };
        deadline.check()?;
        let mut positions = vec![usize::MAX; sat.variables()];
        buckets.iter().enumerate().for_each(|(position, bucket)| positions[bucket.scope[0] as usize] = position);
        let first_among = |variables: &mut dyn Iterator<Item = u32>| variables.map(|it| positions[it as usize]).min();
        let parents: Vec<_> =
            buckets.iter().map(|bucket| first_among(&mut bucket.scope[1..].iter().copied())).collect();
        for clause in &clauses {
            first_among(&mut clause.iter().map(|literal| literal / 2))
                .into_iter()
                .for_each(|at| buckets[at].forbid(clause));
        }
        costs.pass_up(&mut buckets, &parents);
        deadline.check()?;
        costs.pass_down(&mut buckets, &parents);
        Ok(Some(costs))
    }

    /// Whether some model with the literal costs at most this much more than the best.
    pub fn allows(&self, literal: Lit, slack: u64) -> bool {
        self.excess[code(literal) as usize] <= slack.min(IMPOSSIBLE - 1)
    }

    /// Drops the clauses with a literal that costs nothing and whose negation no clause needs, unless that is asked about.
    fn without_easy(&self, clauses: Vec<Vec<Code>>, asked: &[Lit]) -> Vec<Vec<Code>> {
        let uses =
            (0..).zip(&clauses).flat_map(|(position, clause)| clause.iter().map(move |&literal| (literal, position)));
        let uses: Adjacency<u32> = Adjacency::in_order(self.excess.len(), uses);
        let mut needs: Vec<usize> = (0..self.excess.len() as Code).map(|literal| uses[literal].len()).collect();
        asked.iter().for_each(|&literal| needs[code(literal) as usize] += 1);
        let (mut waiting, mut is_dropped): (Vec<Code>, _) =
            ((0..self.excess.len() as Code).collect(), vec![false; clauses.len()]);
        while let Some(literal) = waiting.pop() {
            if needs[literal as usize ^ 1] > 0 || self.excess[literal as usize] > 0 {
                continue;
            }
            for &position in uses[literal].iter().filter(|&&at| !std::mem::replace(&mut is_dropped[at as usize], true))
            {
                for &other in &clauses[position as usize] {
                    needs[other as usize] -= 1;
                    waiting.extend((needs[other as usize] == 0).then_some(other ^ 1));
                }
            }
        }
        clauses.into_iter().zip(is_dropped).filter_map(|(clause, is_dropped)| (!is_dropped).then_some(clause)).collect()
    }

    /// Leaves in each table what its own variable's value costs beyond the better of the two.
    fn pass_up(&mut self, buckets: &mut [Bucket], parents: &[Option<usize>]) {
        for (position, &parent) in parents.iter().enumerate() {
            let (done, later) = buckets.split_at_mut(position + 1);
            let Bucket { scope, table } = &mut done[position];
            let own = &self.excess[2 * scope[0] as usize..][..2];
            let better = |pair: &mut [u64]| {
                let both = [0, 1].map(|value| pair[value].saturating_add(own[value]));
                let better = both[0].min(both[1]);
                pair.copy_from_slice(&both.map(|cost| if cost == IMPOSSIBLE { cost } else { cost - better }));
                better
            };
            let message: Vec<u64> = table.chunks_mut(2).map(better).collect();
            match parent {
                Some(parent) => {
                    let parent = &mut later[parent - position - 1];
                    let cells = projection(&parent.scope, &scope[1..]);
                    parent
                        .table
                        .iter_mut()
                        .zip(cells)
                        .for_each(|(cost, cell)| *cost = cost.saturating_add(message[cell]));
                }
                None => self.least += u128::from(message[0]),
            }
        }
    }

    /// Leaves in each table what the best model with those values costs beyond the best of all.
    fn pass_down(&mut self, buckets: &mut [Bucket], parents: &[Option<usize>]) {
        for (position, &parent) in parents.iter().enumerate().rev() {
            let (earlier, done) = buckets.split_at_mut(position + 1);
            let Bucket { scope, table } = &mut earlier[position];
            if let Some(parent) = parent.map(|parent| &done[parent - position - 1]) {
                let mut message = vec![IMPOSSIBLE; table.len() / 2];
                let cells = projection(&parent.scope, &scope[1..]);
                parent.table.iter().zip(cells).for_each(|(&cost, cell)| message[cell] = message[cell].min(cost));
                table.iter_mut().enumerate().for_each(|(cell, cost)| *cost = cost.saturating_add(message[cell / 2]));
            }
            for value in [0, 1] {
                let least = table.iter().skip(value).step_by(2).copied().min();
                self.excess[2 * scope[0] as usize + value] = least.unwrap_or(IMPOSSIBLE);
            }
        }
    }
}

impl Bucket {
    fn forbid(&mut self, clause: &[Code]) {
        let bit =
            |literal: Code| self.scope.iter().position(|&variable| variable == literal / 2).map_or(0, |at| 1 << at);
        let [if_false, if_true]: [usize; 2] = [0, 1]
            .map(|value| clause.iter().filter(|&&literal| literal % 2 == value).map(|&literal| bit(literal)).sum());
        let breaking =
            self.table.iter_mut().enumerate().filter(|(cell, _)| cell & if_true == 0 && !cell & if_false == 0);
        breaking.for_each(|(_, cost)| *cost = IMPOSSIBLE);
    }
}

/// For each cell of a table, the cell of a table over some of its variables.
fn projection(scope: &[u32], part: &[u32]) -> Vec<usize> {
    scope.iter().fold(vec![0], |mut cells, variable| {
        let bit = part.iter().position(|other| other == variable).map_or(0, |at| 1 << at);
        let half = cells.len();
        cells.extend_from_within(..);
        cells[half..].iter_mut().for_each(|cell| *cell |= bit);
        cells
    })
}

/// Takes a variable with the fewest neighbours each time, and links those. `None` if the tables grow too large.
fn order(clauses: &[Vec<Code>], variables: usize) -> Option<Vec<Bucket>> {
    let mut neighbours: Vec<Set<u32>> = vec![Set::default(); variables];
    let link = |neighbours: &mut [Set<u32>], scope: &[u32]| {
        for &variable in scope {
            neighbours[variable as usize].extend(scope.iter().filter(|&&other| other != variable));
        }
    };
    for clause in clauses {
        let scope: Vec<u32> = clause.iter().map(|literal| literal / 2).collect();
        (scope.len() <= WIDEST).then(|| link(&mut neighbours, &scope))?;
    }
    let used = sorted(clauses.iter().flatten().map(|literal| literal / 2));
    let mut heap: BinaryHeap<_> =
        used.iter().map(|&variable| Reverse((neighbours[variable as usize].len(), variable))).collect();
    let (mut buckets, mut is_gone, mut room) = (Vec::new(), vec![false; variables], CELLS_PER_VARIABLE * used.len());
    while let Some(Reverse((degree, variable))) = heap.pop() {
        if degree != neighbours[variable as usize].len() || std::mem::replace(&mut is_gone[variable as usize], true) {
            continue;
        }
        let cells = (degree < WIDEST).then(|| 2 << degree)?;
        room = room.checked_sub(cells)?;
        let rest = sorted(std::mem::take(&mut neighbours[variable as usize]));
        link(&mut neighbours, &rest);
        for &other in &rest {
            neighbours[other as usize].remove(&variable);
            heap.push(Reverse((neighbours[other as usize].len(), other)));
        }
        buckets.push(Bucket { scope: [&[variable], &rest[..]].concat(), table: vec![0; cells] });
    }
    Some(buckets)
}
