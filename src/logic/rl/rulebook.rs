//! The engine's rules, each with where it comes from.

use crate::graph::{Id, Map, Triple};
use crate::rules::{Law, Rule, RuleId};
use crate::vocab::SAME_AS;

#[derive(Clone)]
pub struct Origin {
    pub law: Law,
    /// A position among the schema's statements.
    pub statement: Option<usize>,
    /// A position among its defaults.
    pub default: Option<u32>,
    /// The derived facts that the rule was made from.
    pub behind: Vec<Triple>,
}

impl From<Law> for Origin {
    fn from(law: Law) -> Self {
        Self { law, statement: None, default: None, behind: Vec::new() }
    }
}

/// A rule whose terms have been merged into others gives way to a new one, but stays here for proofs.
#[derive(Default)]
pub struct Rulebook {
    pub rules: Vec<Rule>,
    pub origins: Vec<Origin>,
    ids: Map<(Rule, Option<u32>), RuleId>,
}

impl Rulebook {
    /// Adds a rule about the roots of its terms, unless it is there.
    pub fn add(&mut self, rule: &Rule, origin: impl Into<Origin>, root: impl Fn(Id) -> Id) -> RuleId {
        let mut origin: Origin = origin.into();
        *self.ids.entry((rule.renamed(&root), origin.default)).or_insert_with_key(|(rooted, _)| {
            origin
                .behind
                .extend(rule.names().filter(|&name| root(name) != name).map(|name| [name, SAME_AS, root(name)]));
            self.rules.push(rooted.clone());
            self.origins.push(origin);
            self.rules.len() as RuleId - 1
        })
    }

    /// Frees what only adding needs.
    pub fn finish(&mut self) {
        self.ids = Map::default();
    }
}
