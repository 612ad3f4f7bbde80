//! The SAT solver, with a deadline.

use crate::deadline::Deadline;
use crate::error::Result;
pub use batsat::Lit;
use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};
use std::cell::Cell;

/// The solver asks at every decision, which is too often to read the time.
#[derive(Default)]
struct Clock {
    deadline: Deadline,
    calls: Cell<u32>,
}

impl Callbacks for Clock {
    fn stop(&self) -> bool {
        self.calls.set(self.calls.get().wrapping_add(1));
        self.calls.get().is_multiple_of(1024) && self.deadline.check().is_err()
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
        let mut solver = Solver::new(SolverOpts::default(), Clock::default());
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

    /// Adds the [`log`](Self::log) of another solver with new variables, and returns the copy of each of its literals.
    pub fn copy(&mut self, clauses: &[Vec<Lit>], variables: usize) -> impl Fn(Lit) -> Lit + use<> {
        let copies: Vec<Lit> =
            (0..variables).map(|variable| if variable == 0 { self.truth } else { self.fresh() }).collect();
        let copy = move |literal: Lit| copies[literal.var().idx() as usize] ^ !literal.sign();
        clauses.iter().for_each(|clause| self.add(clause.iter().map(|&literal| copy(literal))));
        copy
    }

    /// A literal that, when assumed, makes one of these true. Add its negation to be rid of it.
    pub fn any(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let guard = self.fresh();
        self.add(literals.into_iter().chain([!guard]));
        guard
    }

    pub fn solve(&mut self, assumptions: &[Lit], deadline: &Deadline) -> Result<bool> {
        self.solver.cb_mut().deadline = deadline.clone();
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

    /// Whether the solver knows by now that it is true in every model.
    pub fn is_fixed(&self, literal: Lit) -> bool {
        self.solver.value_lvl_0(literal) == lbool::TRUE
    }

    /// Whether an assumption took part in the last failure.
    pub fn is_in_core(&self, assumption: Lit) -> bool {
        self.solver.unsat_core_contains_var(assumption.var())
    }
}
