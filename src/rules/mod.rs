//! The rule engine: OWL axioms as Horn rules over triples, and their closure.
//!
//! The closure is semi-naive and goes in rounds, each on all cores. Rules with one premise are followed to their end
//! within each subject. Then come the joins, the merging of equal terms, and last the transitive properties, which have
//! an algorithm of their own. Nothing is recorded about why a fact holds: [`Prover`] finds that when it is asked.

mod engine;
mod equalities;
mod joins;
mod linear;
mod matcher;
mod outbox;
mod rule;
mod store;
mod transitive;
mod triggers;

pub use engine::{Aim, Closure, Engine, Mode};
pub use equalities::Aliases;
pub use matcher::{Instance, Match};
pub use rule::{Condition, Head, Pattern, Rule, RuleId, Term};
pub use store::{Layer, Store, by_subjects};
pub use triggers::Triggers;
