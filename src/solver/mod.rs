//! Satisfiability and optimisation for ALC with `owl:hasValue` and role inclusions, on a SAT solver.
//!
//! A [`World`] holds the named individuals. It asks the SAT solver for classes that satisfy them propositionally, then
//! checks each successor that those classes demand. A successor is a set of classes, decided once and cached. One that
//! cannot exist becomes a clause, and the solver is asked again.
//!
//! A run of questions about one world goes to [`Models`], which repairs a known model and so takes time for the part that a
//! question touches only.

mod abox;
mod baseline;
pub mod counting;
pub mod elimination;
mod formula;
mod independence;
mod models;
pub mod optimum;
mod repair;
pub mod sat;
mod successors;
mod terminology;
mod totalizer;
mod world;

pub use abox::{Abox, Shape, Solved};
pub use formula::Formula;
pub use models::Models;
pub use repair::Switches;
pub use world::{Ask, Node, Outcome, Stop, World};

use crate::deadline::Deadline;
use crate::owl::{Axiom, ConceptId, Concepts, Statement};
use successors::Successors;
use terminology::Terminology;

/// The axioms about classes and roles, and all that has been learnt from them.
pub struct Dl {
    pub terminology: Terminology,
    successors: Successors,
    pub deadline: Deadline,
}

impl Dl {
    /// Takes every statement as strict. Assertions are left to [`Abox`].
    pub fn new<'a>(
        statements: impl IntoIterator<Item = &'a Statement>,
        concepts: &mut Concepts,
        deadline: &Deadline,
    ) -> Self {
        let mut dl =
            Self { terminology: Terminology::default(), successors: Successors::default(), deadline: deadline.clone() };
        for statement in statements {
            match &statement.axiom {
                Axiom::SubRole(chain, role) => dl.terminology.add_subrole(chain[0].property(), role.property()),
                Axiom::Disjoint(classes) if classes.len() > 2 => {
                    let classes: Vec<Formula> = classes.iter().map(|&class| dl.formula(class, concepts)).collect();
                    dl.terminology.add_disjoint(&classes);
                }
                axiom => {
                    axiom.inclusions(concepts).into_iter().for_each(|inclusion| dl.add_strict(inclusion, concepts))
                }
            }
        }
        dl
    }

    pub fn add_strict(&mut self, inclusion: (ConceptId, ConceptId), concepts: &Concepts) {
        let formula = self.implication(inclusion, concepts);
        self.terminology.add_axiom(formula);
        self.successors = Successors::default();
    }

    pub fn formula(&mut self, concept: ConceptId, concepts: &Concepts) -> Formula {
        self.terminology.formulas.translate(concept, concepts)
    }

    pub fn implication(&mut self, (from, to): (ConceptId, ConceptId), concepts: &Concepts) -> Formula {
        let parts = vec![self.formula(from, concepts), !self.formula(to, concepts)];
        !self.terminology.formulas.and(parts)
    }
}
