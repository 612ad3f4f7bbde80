//! What the tools for rankings find.

use crate::answers::Rank;
use crate::present::json::{as_json, rank_json};
use crate::present::statement::Statement;
use crate::text::table;
use crate::warning::Warning;
use serde_json::{Value as Json, json};
use std::fmt;

/// Whether two rankings entail the same. It prints as `typica ranking compare` does.
#[derive(Debug, Clone)]
pub struct Comparison {
    pub(super) difference: Option<Difference>,
    pub(super) warnings: Vec<Warning>,
}

#[derive(Debug, Clone)]
pub(super) struct Difference {
    pub statement: Statement,
    pub entailed_by: String,
    pub not_entailed_by: String,
}

impl Comparison {
    /// A statement that only one of the two entails, or `None` if they are equivalent.
    pub fn difference(&self) -> Option<&Statement> {
        self.difference.as_ref().map(|difference| &difference.statement)
    }

    /// What the user should be told about the two files.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn json(&self) -> Json {
        let Some(Difference { statement, entailed_by, not_entailed_by }) = &self.difference else {
            return json!({ "equivalent": true });
        };
        statement.put_in(json!({ "equivalent": false, "statement": null, "entailed_by": entailed_by, "not_entailed_by": not_entailed_by }))
    }
}

as_json!(Comparison);

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Difference { statement, entailed_by, not_entailed_by }) = &self.difference else {
            return writeln!(f, "equivalent");
        };
        writeln!(f, "different: {entailed_by} entails this, and {not_entailed_by} does not:\n  {statement}")
    }
}

/// The defaults that the others imply. It prints as `typica ranking redundant` does.
#[derive(Debug, Clone)]
pub struct Redundancies(pub(super) Vec<Redundancy>);

#[derive(Debug, Clone)]
pub(super) struct Redundancy {
    pub statement: Statement,
    pub rank: Rank,
    pub up_to: Option<Rank>,
    pub is_total: bool,
}

impl Redundancies {
    /// The defaults of which any one can be removed with no effect.
    pub fn removable(&self) -> impl Iterator<Item = &Statement> {
        self.0.iter().filter(|found| found.is_total).map(|found| &found.statement)
    }

    fn json(&self) -> Json {
        let entry = |Redundancy { statement, rank, up_to, is_total }: &Redundancy| {
            statement.put_in(json!({ "statement": null, "rank": rank_json(*rank), "locally_up_to": up_to.map(rank_json), "total": is_total }))
        };
        json!({ "redundant": self.0.iter().map(entry).collect::<Json>() })
    }
}

as_json!(Redundancies);

impl fmt::Display for Redundancies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return writeln!(f, "No default is redundant.");
        }
        let row = |found: &Redundancy| {
            let local = found.up_to.filter(|_| !found.is_total).map(|level| format!("locally, up to level {level}"));
            vec![found.rank.to_string(), local.unwrap_or_else(|| "totally".to_owned()), found.statement.to_string()]
        };
        f.write_str(&table::render(&["rank", "redundant", "default"], &self.0.iter().map(row).collect::<Vec<_>>()))?;
        if self.removable().next().is_some() {
            writeln!(f, "\nAny one totally redundant default can be removed; then look again.")?;
        }
        Ok(())
    }
}
