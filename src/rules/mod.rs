//! The rule engine: OWL axioms as Horn rules over triples, and their closure.
//!
//! The closure is semi-naive and goes in rounds, each on all cores. Rules with one premise are followed to their end
//! within each subject. Then come the joins, the merging of equal terms, and last the transitive properties, which have
//! an algorithm of their own. Nothing is recorded about why a fact holds: [`Prover`] finds that when it is asked.

pub mod clause;
pub mod conflicts;
mod engine;
mod equalities;
mod ground;
mod grounding;
mod horn;
mod joins;
mod law;
mod linear;
mod matcher;
mod outbox;
mod prover;
mod rule;
mod store;
mod transitive;
pub mod translate;
mod triggers;

pub use engine::{Aim, Closure, Engine, Mode};
pub use equalities::Aliases;
pub use ground::{Atom, CONTRADICTION, Ground};
pub use grounding::Grounding;
pub use horn::Horn;
pub use law::Law;
pub use matcher::{Instance, Match};
pub use prover::{Conclusions, Grounds, Prover, Way};
pub use rule::{Condition, Head, Pattern, Rule, RuleId, Term};
pub use store::{Layer, Store, by_subjects};
pub use triggers::Triggers;
