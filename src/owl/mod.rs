//! RDF to OWL axioms, once, for all the description logics.

mod axiom;
mod concept;
mod expressions;
pub mod findings;
mod manchester;
pub mod picture;
mod question;
mod reader;
mod remarks;

pub use axiom::{Axiom, Defeasible, Ontology, Statement};
pub use concept::{Concept, ConceptId, Concepts, Constructs, Role};
pub use question::{Question, answer, explain, questions};
pub use reader::Reader;
pub use remarks::Remarks;
