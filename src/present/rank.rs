//! The defaults by rank, and the terms that are exceptions.

use super::json::{as_json, rank_json, set_wording, with_labels};
use super::statement::{Name, Statement};
use crate::answers::{self, Rank};
use crate::graph::{LabelsMet, Names, Wording, sorted};
use crate::text::{some_of, table};
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;
use std::fmt;

const EXAMPLES: usize = 4;

/// The defaults by rank, and the conflict that makes each exception. It prints as `typica rank` does.
///
/// A rank says how exceptional something is: 0 for a bird, 1 for a penguin. `None` is the rank of what cannot exist.
///
/// ```
/// use typica::{Data, Materializer};
///
/// let ranks = Materializer::new().materialize(Data::new().read_file("data/penguins.ttl")?)?.rank_table()?;
/// assert_eq!(ranks.defaults().filter_map(|(rank, _)| rank).max(), Some(2));
/// assert_eq!(ranks.exceptional()[0].term().to_string(), ":Penguin");
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankTable {
    defaults: Vec<(Rank, Statement)>,
    exceptional: Vec<ExceptionalTerm>,
    labels: LabelsMet,
}

/// A class, property or individual of rank above 0.
#[derive(Debug, Clone)]
pub struct ExceptionalTerm {
    term: Name,
    kind: &'static str,
    rank: Rank,
    conflict: Wording,
    defaults: Vec<Statement>,
}

impl RankTable {
    pub(crate) fn new(table: &answers::RankTable, names: Names<'_>) -> Self {
        let (table, labels) = names.noting_labels(|names| Self::named(table, names));
        Self { labels, ..table }
    }

    fn named(table: &answers::RankTable, names: Names<'_>) -> Self {
        let named = |entry: &answers::Exceptional| ExceptionalTerm {
            term: Name::new(entry.term, names),
            kind: entry.kind,
            rank: entry.rank,
            conflict: names.wording(|names| names.phrase(&entry.conflict)),
            defaults: entry.defaults.iter().map(|default| Statement::new(default, names)).collect(),
        };
        Self {
            defaults: table.defaults.iter().map(|(rank, default)| (*rank, Statement::new(default, names))).collect(),
            exceptional: table.exceptional.iter().map(named).collect(),
            labels: LabelsMet::new(),
        }
    }

    /// Each default with its rank.
    pub fn defaults(&self) -> impl ExactSizeIterator<Item = (Option<u32>, &Statement)> {
        self.defaults.iter().map(|(rank, default)| (rank.finite(), default))
    }

    /// The terms of rank above 0.
    pub fn exceptional(&self) -> &[ExceptionalTerm] {
        &self.exceptional
    }

    fn json(&self) -> Json {
        let mut levels: BTreeMap<_, Vec<Json>> = BTreeMap::new();
        self.defaults.iter().for_each(|(rank, default)| levels.entry(*rank).or_default().push(default.json()));
        let level = |(rank, defaults)| json!({ "rank": rank_json(rank), "defaults": defaults });
        let object = json!({
            "levels": levels.into_iter().map(level).collect::<Json>(),
            "exceptional": self.exceptional.iter().map(ExceptionalTerm::json).collect::<Json>(),
        });
        with_labels(object, &self.labels)
    }
}

as_json!(RankTable);

impl fmt::Display for RankTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.defaults.is_empty() {
            return writeln!(f, "The input has no defaults.");
        }
        let rows: Vec<_> = sorted(&self.defaults)
            .into_iter()
            .map(|(rank, default)| vec![rank.to_string(), default.to_string()])
            .collect();
        f.write_str(&table::render(&["rank", "default"], &rows))?;

        let mut by_conflict: BTreeMap<_, Vec<&ExceptionalTerm>> = BTreeMap::new();
        self.exceptional
            .iter()
            .for_each(|entry| by_conflict.entry((entry.rank, &entry.conflict)).or_default().push(entry));
        for ((rank, conflict), entries) in by_conflict {
            let terms = some_of(entries.iter().map(|entry| entry.term.to_string()), EXAMPLES);
            let how = rank.finite().map_or("at every level".to_owned(), |rank| format!("at level {}", rank - 1));
            writeln!(f, "\nrank {rank}: {terms}\n  conflict {how}: {conflict}")?;
            let defaults = sorted(entries.iter().flat_map(|entry| &entry.defaults));
            if !defaults.is_empty() {
                writeln!(f, "  through {}", some_of(defaults.into_iter().map(Statement::to_string), EXAMPLES))?;
            }
        }
        Ok(())
    }
}

impl ExceptionalTerm {
    /// The class, property or individual.
    pub fn term(&self) -> &Name {
        &self.term
    }

    /// Its rank, or `None` if it is empty.
    pub fn rank(&self) -> Option<u32> {
        self.rank.finite()
    }

    /// In words, what it would have to be if the defaults of the rank below applied.
    pub fn conflict(&self) -> &str {
        self.conflict.as_str()
    }

    /// The defaults in that conflict.
    pub fn defaults(&self) -> &[Statement] {
        &self.defaults
    }

    fn json(&self) -> Json {
        let mut object = json!({ "term": self.term.as_str(), "kind": self.kind, "rank": rank_json(self.rank) });
        set_wording(&mut object, "conflict", &self.conflict);
        object["defaults"] = self.defaults.iter().map(Statement::json).collect();
        object
    }
}
