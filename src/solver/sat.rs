//! The SAT solver, with a deadline.

use crate::deadline::Deadline;
use crate::error::Result;
pub use batsat::Lit;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};

struct Clock(Deadline);

impl Callbacks for Clock {
    fn stop(&self) -> bool {
        self.0.check().is_err()
    }
}

pub struct Sat {
    solver: Solver<Clock>,
    pub truth: Lit,
    /// Every clause, if asked for.
    pub log: Option<Vec<Vec<Lit>>>,
}

impl Default for Sat {
    fn default() -> Self {
        let mut solver = Solver::new(SolverOpts::default(), Clock(Deadline::default()));
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth, log: None }
    }
}

impl Sat {
    /// A new variable. The solver tries it false first, which keeps models small.
    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    pub fn variables(&self) -> usize {
        self.solver.num_vars() as usize
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<Lit> = clause.into_iter().collect();
        self.log.iter_mut().for_each(|log| log.push(clause.clone()));
        self.solver.add_clause_reuse(&mut clause);
    }

    /// A literal that, when assumed, makes one of these true. Add its negation to be rid of it.
    pub fn any(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let guard = self.fresh();
        self.add(literals.into_iter().chain([!guard]));
        guard
    }

    pub fn solve(&mut self, assumptions: &[Lit], deadline: Deadline) -> Result<bool> {
        self.solver.cb_mut().0 = deadline;
        loop {
            deadline.check()?;
            let answer = self.solver.solve_limited(assumptions);
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
        }
    }

    /// In the last model. A variable made since is neither true nor false.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.get_model().get(literal.var().idx() as usize) == Some(&lbool::new(literal.sign()))
    }

    /// Whether an assumption took part in the last failure.
    pub fn is_in_core(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }

    /// For each sum that the true literals' weights can have, a literal that is true if they have it. Sums past `most`
    /// count as `most`. (A generalised totalizer.)
    pub fn sums(&mut self, weighted: &[(Lit, u64)], most: u64) -> Vec<(u64, Lit)> {
        if let [] | [_] = weighted {
            return weighted.iter().map(|&(literal, weight)| (weight.min(most), literal)).collect();
        }
        let (left, right) = weighted.split_at(weighted.len() / 2);
        let [left, right] = [left, right].map(|half| [self.sums(half, most), vec![(0, self.truth)]].concat());
        let mut sums = std::collections::BTreeMap::new();
        for (&(a, x), &(b, y)) in
            left.iter().flat_map(|a| right.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 > 0 || b.0 > 0)
        {
            let sum = *sums.entry(a.saturating_add(b).min(most)).or_insert_with(|| self.fresh());
            self.add([!x, !y, sum]);
        }
        sums.into_iter().collect()
    }
}
