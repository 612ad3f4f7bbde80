//! What `alc` and `dl` read, and which engine takes it.

use super::by_solver::BySolver;
use super::by_tableau::ByTableau;
use super::engine::Engine;
use crate::deadline::Deadline;
use crate::graph::{Dictionary, Id, Set};
use crate::owl::{Axiom, Concept, Concepts, Defaults, Ontology, Profile, Statement};
use crate::vocab::*;

const OF_ALC: &[Id] = &[COMPLEMENT_OF, UNION_OF, SOME_VALUES_FROM, ALL_VALUES_FROM];
const OF_DL: &[Id] =
    &[COMPLEMENT_OF, UNION_OF, SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, HAS_SELF, ONE_OF, CARDINALITY];

pub const ALC: Profile =
    Profile { left: OF_ALC, right: OF_ALC, opaque: &[], words: &[], defaults: Defaults::AboutClasses, marks: &[RANK] };

pub const DL: Profile = Profile {
    left: OF_DL,
    right: OF_DL,
    words: &[
        INVERSE_OF,
        PROPERTY_CHAIN_AXIOM,
        PROPERTY_DISJOINT_WITH,
        TRANSITIVE_PROPERTY,
        SYMMETRIC_PROPERTY,
        ASYMMETRIC_PROPERTY,
        REFLEXIVE_PROPERTY,
        IRREFLEXIVE_PROPERTY,
        FUNCTIONAL_PROPERTY,
        INVERSE_FUNCTIONAL_PROPERTY,
        NEGATIVE_PROPERTY_ASSERTION,
        SAME_AS,
        WITH_RESTRICTIONS,
        TOP_OBJECT_PROPERTY,
        BOTTOM_OBJECT_PROPERTY,
        BOTTOM_DATA_PROPERTY,
    ],
    ..ALC
};

/// What an engine is made with.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub terms: &'a Dictionary,
    pub deadline: &'a Deadline,
    pub max_derived: u64,
}

impl Setting<'_> {
    /// The SAT solver learns from its failures, which pays for ranking and for axioms that bear on everything. The tableau
    /// unfolds definitions only where they are needed.
    pub fn fastest_engine(self, ontology: &mut Ontology) -> Box<dyn Engine> {
        let Ontology { statements, concepts, screen, .. } = ontology;
        let is_hard = |statement: &Statement| {
            statement.default.is_some()
                || matches!(statement.axiom, Axiom::SubClass(from, _) if !matches!(concepts[from], Concept::Named(_)))
        };
        let suits_solver = statements.iter().any(is_hard);
        if screen.is_none()
            || (suits_solver && statements.iter().all(|statement| is_in_alc(&statement.axiom, concepts)))
        {
            return Box::new(BySolver::new(ontology, self.terms, self.deadline));
        }
        self.widest_engine(ontology, &Set::default())
    }

    /// One that can be asked all that the ontology's logic has. Some statements are left out.
    pub fn widest_engine(self, ontology: &mut Ontology, set_aside: &Set<usize>) -> Box<dyn Engine> {
        match ontology.screen.clone() {
            Some(screen) => {
                Box::new(ByTableau::new(ontology, (screen, self.terms), set_aside, (self.deadline, self.max_derived)))
            }
            None => Box::new(BySolver::new(ontology, self.terms, self.deadline)),
        }
    }
}

pub fn is_in_alc(axiom: &Axiom, concepts: &mut Concepts) -> bool {
    !matches!(axiom, Axiom::Key(..)) && ALC.fit_exactly(axiom, concepts).is_ok_and(|fitted| fitted == *axiom)
}
