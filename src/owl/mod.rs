//! RDF to OWL axioms, once, for all the description logics.

mod axiom;
mod concept;
mod demands;
mod expressions;
pub mod findings;
mod manchester;
mod modules;
mod ontology;
pub mod picture;
mod profile;
mod question;
mod reader;
mod remarks;
mod roles;
mod weakening;

pub use axiom::{Axiom, Defeasible, Statement};
pub use concept::{Concept, ConceptId, Concepts, Role};
pub use demands::Demands;
pub use modules::Modules;
pub use ontology::{ByRules, Ontology, Source};
pub use profile::{Defaults, Profile};
pub use question::{Question, Questions};
use reader::Reader;
pub use remarks::Remarks;
pub use roles::Roles;
