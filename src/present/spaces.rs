//! What `spaces` prints.

use super::exact_number;
use crate::graph::{Id, Names, sorted};
use crate::logic::weighted::spaces::{Spaces, Standing};
use crate::text::{count, grouped, some_of, table};
use serde_json::{Value as Json, json};

/// A table has a column for this many individuals.
const COLUMNS: usize = 8;

pub fn text(spaces: &Spaces, slack: u64, names: &Names<'_>) -> String {
    let kind = if slack == 0 { "maximal default space".to_owned() } else { "admitted default space".to_owned() };
    let within = if slack == 0 { String::new() } else { format!(" within {slack} of the best") };
    let mut text = format!(
        "{}{within}: score {}, penalty {}\n",
        count(&spaces.count, &kind),
        grouped(spaces.score),
        grouped(spaces.penalty)
    );
    let mut columns = sorted(spaces.exceptions.iter().map(|exception| exception.0));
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
    text += &grid(&|individual, default| match spaces
        .exceptions
        .iter()
        .find(|entry| (entry.0, entry.1) == (individual, default))
    {
        None => "active",
        Some((.., Standing::Cancelled)) => "cancelled",
        Some((.., Standing::Tied)) => "tie",
    });
    if hidden > 0 {
        text += &format!("and {}; --json has all\n", count(hidden, "more individual"));
    }
    if spaces.count > 1u8.into() {
        text += "\nThe defaults in a tie neutralise each other: each space leaves out some of them.\n";
        for (number, (penalty, left_out)) in (1..).zip(&spaces.listed) {
            let is_tied =
                |atom: &&(Id, usize)| spaces.exceptions.binary_search(&(atom.0, atom.1, Standing::Tied)).is_ok();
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

pub fn json(spaces: &Spaces, names: &Names<'_>) -> Json {
    let atom = |individual: Id, default: usize| json!({ "individual": names.full(individual), "default": default });
    let standing = |wanted| {
        spaces.exceptions.iter().filter(|entry| entry.2 == wanted).map(|entry| atom(entry.0, entry.1)).collect::<Json>()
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
