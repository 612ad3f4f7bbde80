//! Bounds on how many literals are true, or on their weight, by the totalizers of `rustsat`.

use super::sat::{Lit, Sat};
use crate::error::{Error, Result};
use rustsat::encodings::{card, pb};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types;

/// One encoding's clauses. Its first variables stand for the inputs.
struct Encoding {
    clauses: Cnf,
    variables: BasicVarManager,
}

impl Encoding {
    fn new(inputs: usize) -> Self {
        Self { clauses: Cnf::new(), variables: BasicVarManager::from_next_free(types::Var::new(inputs as u32)) }
    }

    /// Adds the clauses to the solver, and returns its literals for the outputs.
    fn add_to(self, sat: &mut Sat, mut inputs: Vec<Lit>, outputs: Vec<types::Lit>) -> Vec<Lit> {
        inputs.resize_with(self.variables.n_used() as usize, || sat.fresh());
        let own = |literal: &types::Lit| inputs[literal.vidx()] ^ literal.is_neg();
        self.clauses.iter().for_each(|clause| sat.add(clause.iter().map(own)));
        outputs.iter().map(own).collect()
    }
}

fn too_large(error: impl std::fmt::Display) -> Error {
    Error::limit(format!("a bound on the weight of defaults could not be encoded: {error}"))
}

impl Sat {
    /// For each number from 1 up to `most`, a literal that lets at most that many of these be true. `most` must be
    /// less than their number.
    pub fn at_most(&mut self, literals: &[Lit], most: usize) -> Result<Vec<Lit>> {
        use card::BoundUpper;
        let mut totalizer: card::Totalizer = (0..literals.len() as u32).map(types::Lit::positive).collect();
        let mut encoding = Encoding::new(literals.len());
        totalizer.encode_ub(1..=most, &mut encoding.clauses, &mut encoding.variables).map_err(too_large)?;
        let bounds =
            (1..=most).map(|bound| totalizer.enforce_ub(bound)).collect::<Result<Vec<_>, _>>().map_err(too_large)?;
        Ok(encoding.add_to(self, literals.to_vec(), bounds.concat()))
    }

    /// Assumptions that let the true literals weigh at most this much.
    pub fn weighing_at_most(&mut self, weighted: &[(Lit, u64)], most: u64) -> Result<Vec<Lit>> {
        use pb::BoundUpper;
        let inputs =
            (0..).zip(weighted).map(|(position, &(_, weight))| (types::Lit::positive(position), weight as usize));
        let (mut totalizer, most): (pb::GeneralizedTotalizer, _) =
            (inputs.collect(), usize::try_from(most).map_err(too_large)?);
        let mut encoding = Encoding::new(weighted.len());
        totalizer.encode_ub(most..=most, &mut encoding.clauses, &mut encoding.variables).map_err(too_large)?;
        let assumptions = totalizer.enforce_ub(most).map_err(too_large)?;
        Ok(encoding.add_to(self, weighted.iter().map(|&(literal, _)| literal).collect(), assumptions))
    }
}
