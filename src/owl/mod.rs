//! RDF to OWL axioms, once, for all the description logics.

mod axiom;
mod concept;
mod data_ranges;
mod demands;
mod expressions;
pub mod findings;
mod manchester;
mod modules;
mod ontology;
pub mod picture;
mod profile;
mod property_kinds;
mod question;
mod reader;
mod remarks;
mod role_box;
mod roles;
mod screen;
mod weakening;
#[cfg(feature = "server")]
pub mod written;

pub use axiom::{Axiom, Defeasible, Statement};
pub use concept::{Concept, ConceptId, Concepts, Role, bounds};
pub use demands::Demands;
pub use modules::Modules;
pub use ontology::{ByRules, Ontology, Source};
pub use profile::{Defaults, Profile};
pub use property_kinds::PropertyKinds;
pub use question::{Question, Questions};
use reader::Reader;
pub use remarks::Remarks;
pub use role_box::{RoleBox, RoleId};
pub use roles::Roles;
pub use screen::Screen;
