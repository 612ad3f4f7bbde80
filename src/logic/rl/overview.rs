//! The result as a whole: as a table of ranks, as a picture, and as entries of the report graph.

use super::Rl;
use super::check::clashing;
use super::fresh::Subject;
use super::schema::Typically;
use super::shape::Standing;
use crate::answers::{Exceptional, Name, Phrase, Rank, RankTable, ReportEntry, Value, phrase};
use crate::error::{Error, Result};
use crate::graph::{FIRST_UNNAMED, Id, Map, sorted};
use crate::logic::Facts;
use crate::owl::findings::minimal_subset;
use std::collections::BTreeMap;

pub fn rank_table(rl: &Rl, facts: Facts<'_>) -> Result<RankTable> {
    let (Rl { theory, presumption, .. }, engine) = (rl, rl.engine(facts));
    if theory.schema.is_weighted() {
        return Err(
            Error::input("weighted defaults have no ranks").with_hint("`typica explain` shows which defaults win")
        );
    }
    let describe = |term, kind, rank, defaults: Vec<u32>| {
        let conclusions = sorted(defaults.iter().map(|&default| match theory.schema.defaults[default as usize].says {
            Typically::Class(_, to) => theory.schema.concepts.operand(to),
            Typically::Property(_, to) => phrase!("{}", Name(to.property())),
        }));
        let conflict = match &conclusions[..] {
            [] => phrase!("the strict axioms leave it empty"),
            [only] => phrase!("{only} against what is certain"),
            _ => Phrase::join(conclusions, " against "),
        };
        Exceptional {
            term,
            kind,
            rank,
            conflict,
            defaults: sorted(defaults).into_iter().map(|default| rl.default_claim(default)).collect(),
        }
    };
    let mut exceptional = Vec::new();
    for &(subject, rank) in rl.ranks.iter().filter(|&&(_, rank)| rank != Rank::ZERO) {
        let level = rank.finite().map_or(rank, |rank| Rank(rank - 1));
        let in_play: Vec<u32> =
            (0..).zip(&presumption.costs).filter(|(_, cost)| cost.rank >= level).map(|(default, _)| default).collect();
        let conflict = minimal_subset(&in_play, |subset| {
            let subset = sorted(subset.iter().map(|&default| default as usize));
            theory.is_exceptional(&engine, subject, &|default| subset.binary_search(&default).is_ok())
        })?;
        exceptional.extend(match subject {
            Subject::Class(class) => Some(describe(class, "class", rank, conflict)),
            Subject::Property(property) => Some(describe(property, "property", rank, conflict)),
            Subject::Expression(_) => None,
        });
    }
    let mut individuals: Vec<(Id, Rank, Vec<u32>)> = presumption
        .exceptional(theory)
        .map(|(individual, rank, conflict)| (individual, rank, conflict.map(|instance| instance.default).collect()))
        .collect();
    individuals.sort_by_key(|&(individual, rank, _)| (individual, std::cmp::Reverse(rank)));
    individuals.dedup_by_key(|&mut (individual, ..)| individual);
    exceptional.extend(
        individuals.into_iter().map(|(individual, rank, conflict)| describe(individual, "individual", rank, conflict)),
    );
    Ok(RankTable {
        defaults: (0..).zip(&presumption.costs).map(|(default, cost)| (cost.rank, rl.default_claim(default))).collect(),
        exceptional,
    })
}

/// By default and standing, and for a pair by its second term: the terms that the default is left out for.
pub fn exceptions(rl: &Rl) -> BTreeMap<(u32, Standing, Option<Id>), Vec<Id>> {
    let (Rl { theory, presumption, .. }, mut found) = (rl, Map::<_, Vec<Id>>::default());
    for (program, (atom, standing)) in presumption
        .grounded()
        .into_iter()
        .flat_map(|program| presumption.resolution.exceptions().map(move |found| (program, found)))
    {
        let instance = program.instance(atom);
        let (individual, other) = presumption.about(theory, instance);
        if individual.max(other.unwrap_or(0)) < FIRST_UNNAMED {
            found.entry((instance.default, standing, other)).or_default().push(individual);
        }
    }
    found.into_iter().map(|(key, individuals)| (key, sorted(individuals))).collect()
}

pub fn report(rl: &Rl) -> Vec<ReportEntry> {
    let axiom = |default| ("axiom", Value::Claim(rl.default_claim(default)));
    let defaults = (0..).zip(&rl.presumption.costs).map(|(default, cost)| {
        let cost = if rl.theory.schema.is_weighted() {
            ("defaultWeight", Value::Count(cost.weight.into()))
        } else {
            ("defaultRank", Value::Rank(cost.rank))
        };
        ReportEntry { class: "Default", details: vec![axiom(default), cost] }
    });
    let target = |other: Option<Id>| other.map(|other| ("target", Value::Term(other)));
    let exceptions = exceptions(rl).into_iter().map(|((default, standing, other), individuals)| {
        let about = ("about", Value::List(individuals.into_iter().map(Value::Term).collect()));
        ReportEntry {
            class: if standing == Standing::Tied { "Tie" } else { "Exception" },
            details: [axiom(default), about].into_iter().chain(target(other)).collect(),
        }
    });
    let clashes = clashing(&rl.theory).into_iter().map(|terms| ReportEntry {
        class: "Clash",
        details: [("about", Value::Term(terms[0]))].into_iter().chain(target(terms.get(1).copied())).collect(),
    });
    defaults.chain(exceptions).chain(clashes).collect()
}
