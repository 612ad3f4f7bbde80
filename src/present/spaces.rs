//! The best sets of weighted defaults.

use super::json::{as_json, exact_number, labelled};
use crate::graph::{Dataset, Id, Names, sorted};
use crate::logic::weighted::spaces::{Exception, Spaces, Standing};
use crate::text::{count, grouped, some_of, table};
use serde_json::{Value as Json, json};
use std::fmt;
use std::sync::Arc;

/// A table has a column for this many individuals.
const COLUMNS: usize = 8;

/// The best sets of weighted defaults, and which defaults give way. It prints as `typica spaces` does.
pub struct DefaultSpaces {
    pub(crate) spaces: Spaces,
    pub(crate) slack: u64,
    pub(crate) dataset: Arc<Dataset>,
}

impl DefaultSpaces {
    /// The weight of the defaults that a best set keeps, summed over the individuals.
    pub fn score(&self) -> u128 {
        self.spaces.score
    }

    /// The weight that it leaves out.
    pub fn penalty(&self) -> u128 {
        self.spaces.penalty
    }

    fn json(&self) -> Json {
        labelled(&self.dataset, |names| json(&self.spaces, names))
    }
}

as_json!(DefaultSpaces);

impl fmt::Display for DefaultSpaces {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text(&self.spaces, self.slack, &Names::new(&self.dataset)))
    }
}

fn text(spaces: &Spaces, slack: u64, names: &Names<'_>) -> String {
    let kind = if slack == 0 { "maximal default space".to_owned() } else { "admitted default space".to_owned() };
    let within = if slack == 0 { String::new() } else { format!(" within {slack} of the best") };
    let mut text = format!(
        "{}{within}: score {}, penalty {}\n",
        count(&spaces.count, &kind),
        grouped(spaces.score),
        grouped(spaces.penalty)
    );
    let mut columns = sorted(spaces.exceptions.iter().map(|exception| exception.individual));
    if spaces.individuals.len() <= COLUMNS {
        columns.clone_from(&spaces.individuals);
    }
    let hidden = spaces.individuals.len() - columns.len().min(COLUMNS);
    columns.truncate(COLUMNS);
    let grid = |cell: &dyn Fn(Id, usize) -> &'static str| {
        let headings: Vec<String> = ["default", "weight"]
            .map(str::to_owned)
            .into_iter()
            .chain(columns.iter().map(|&term| names.term(term)))
            .collect();
        let row = |(position, (claim, weight)): (usize, &(_, u64))| {
            [names.claim(claim), weight.to_string()]
                .into_iter()
                .chain(columns.iter().map(|&term| cell(term, position).to_owned()))
                .collect()
        };
        table::render(&headings, &spaces.defaults.iter().enumerate().map(row).collect::<Vec<_>>())
    };
    text += "\n";
    let standing = |individual, default| {
        let position =
            spaces.exceptions.binary_search_by_key(&(individual, default), |entry| (entry.individual, entry.default));
        position.ok().map(|position| spaces.exceptions[position].standing)
    };
    text += &grid(&|individual, default| match standing(individual, default) {
        None => "active",
        Some(Standing::Cancelled) => "cancelled",
        Some(Standing::Tied) => "tie",
    });
    if hidden > 0 {
        text += &format!("and {}; --json has all\n", count(hidden, "more individual"));
    }
    if spaces.count > 1u8.into() {
        text += "\nThe defaults in a tie neutralise each other: each space leaves out some of them.\n";
        for (number, (penalty, left_out)) in (1..).zip(&spaces.listed) {
            let is_tied =
                |&&(individual, default): &&(Id, usize)| standing(individual, default) == Some(Standing::Tied);
            let atoms: Vec<String> = left_out
                .iter()
                .filter(is_tied)
                .map(|&(term, default)| format!("{} at {}", names.claim(&spaces.defaults[default].0), names.term(term)))
                .collect();
            let atoms = if atoms.is_empty() { "none of them".to_owned() } else { some_of(atoms.into_iter(), 4) };
            text += &format!("  space {number}, penalty {}, leaves out {atoms}\n", grouped(penalty));
        }
        if spaces.count > spaces.listed.len().into() {
            text += "  …; --limit shows more\n";
        }
    }
    text
}

fn json(spaces: &Spaces, names: &Names<'_>) -> Json {
    let atom = |individual: Id, default: usize| json!({ "individual": names.full(individual), "default": default });
    let standing = |wanted| {
        spaces
            .exceptions
            .iter()
            .filter(|entry| entry.standing == wanted)
            .map(|&Exception { individual, default, .. }| atom(individual, default))
            .collect::<Json>()
    };
    let space = |(penalty, left_out): &(u128, Vec<(Id, usize)>)| {
        let left_out: Json = left_out.iter().map(|&(individual, default)| atom(individual, default)).collect();
        json!({ "score": exact_number(spaces.score + spaces.penalty - penalty), "penalty": exact_number(penalty), "left_out": left_out })
    };
    json!({
        "score": exact_number(spaces.score),
        "penalty": exact_number(spaces.penalty),
        "count": exact_number(&spaces.count),
        "defaults": spaces.defaults.iter().map(|(claim, weight)| json!({ "statement": names.claim(claim), "weight": weight })).collect::<Json>(),
        "cancelled": standing(Standing::Cancelled),
        "tied": standing(Standing::Tied),
        "spaces": spaces.listed.iter().map(space).collect::<Json>(),
    })
}
