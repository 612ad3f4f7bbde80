//! What `rank` prints.

use super::json::rank_json;
use crate::answers::{Exceptional, RankTable};
use crate::graph::Names;
use crate::text::{some_of, table};
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};

const EXAMPLES: usize = 4;

pub fn text(ranking: &RankTable, names: &Names<'_>) -> String {
    if ranking.defaults.is_empty() {
        return "The input has no defaults.\n".to_owned();
    }
    let mut defaults: Vec<_> = ranking.defaults.iter().map(|(rank, default)| (*rank, names.claim(default))).collect();
    defaults.sort();
    let rows: Vec<Vec<String>> = defaults.into_iter().map(|(rank, default)| vec![rank.to_string(), default]).collect();
    let mut text = table::render(&["rank", "default"], &rows);

    let mut by_conflict: BTreeMap<_, (Vec<String>, BTreeSet<String>)> = BTreeMap::new();
    for Exceptional { term, rank, conflict, defaults, .. } in &ranking.exceptional {
        let group = by_conflict.entry((*rank, names.phrase(conflict))).or_default();
        group.0.push(names.term(*term));
        group.1.extend(defaults.iter().map(|default| names.claim(default)));
    }
    for ((rank, conflict), (terms, defaults)) in by_conflict {
        let terms = some_of(terms.into_iter(), EXAMPLES);
        let how = if rank.is_finite() { format!("at level {}", rank.0 - 1) } else { "at every level".to_owned() };
        text += &format!("\nrank {rank}: {terms}\n  conflict {how}: {conflict}\n");
        if !defaults.is_empty() {
            text += &format!("  through {}\n", some_of(defaults.into_iter(), EXAMPLES));
        }
    }
    text
}

pub fn json(ranking: &RankTable, names: &Names<'_>) -> Json {
    let mut levels: BTreeMap<_, Vec<Json>> = BTreeMap::new();
    for (rank, default) in &ranking.defaults {
        levels.entry(*rank).or_default().push(names.claim_json(default).into());
    }
    let level = |(rank, defaults)| json!({ "rank": rank_json(rank), "defaults": defaults });
    let exceptional = |entry: &Exceptional| {
        json!({
            "term": names.full(entry.term),
            "kind": entry.kind,
            "rank": rank_json(entry.rank),
            "conflict": names.phrase(&entry.conflict),
            "defaults": entry.defaults.iter().map(|default| names.claim_json(default)).collect::<Json>(),
        })
    };
    json!({
        "levels": levels.into_iter().map(level).collect::<Json>(),
        "exceptional": ranking.exceptional.iter().map(exceptional).collect::<Json>(),
    })
}
