//! OWL 2 RL with defaults: the lexicographic closure of Lehmann, "Another perspective on default reasoning", over the
//! instances of Horn rules.
//!
//! An *instance* is one default at one individual or pair. A set of instances is *admissible* if it gives no new clash
//! and makes no two things one. The *best* sets leave out the fewest instances of the highest rank, then of the next, or
//! else the least weight. What follows from every best set is presumed.

mod axiomatic;
mod check;
mod compile;
mod entail;
mod fresh;
mod goals;
mod hierarchy;
mod outside;
mod overview;
mod picture;
mod presumption;
mod probe;
mod program;
mod proof;
mod ranking;
mod resolution;
mod rulebook;
mod schema;
mod shape;
mod symbols;
mod terms;
mod theory;
mod typical;
mod typically;
mod verdict;
mod warnings;
mod why_not;
mod written;

pub use schema::typed_by_expressions;

use super::{Answering, Counts, Derived, Facts, Input, Outcome, Reasoner};
use crate::answers::{Explanation, Finding, Ignored, Picture, Rank, RankTable, ReportEntry};
use crate::error::Result;
use crate::graph::{Goal, Id};
use crate::options::View;
use crate::rules::Conclusions;
use crate::vocab::{CLASS_RANK, INDIVIDUAL_RANK, PROPERTY_RANK};
use crate::warning::WarningKind;
use fresh::Subject;
use presumption::Presumption;
use std::sync::OnceLock;
use theory::Theory;
use written::Writer;

pub struct Rl {
    theory: Theory,
    presumption: Presumption,
    /// Of the named classes and properties, in order.
    ranks: Vec<(Subject, Rank)>,
    by_head: OnceLock<Conclusions>,
}

/// What it would not read.
pub fn ignored(input: Input<'_>) -> Result<Ignored> {
    Ok(schema::Schema::read(input)?.ignored)
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let mut theory = Theory::new(input)?;
    let mut ignored = std::mem::take(&mut theory.schema.ignored);
    let (engine, mut writer) = (
        theory.engine(&input.dataset.terms, input.deadline),
        Writer::new(&theory, input.dataset, input.options.max_derived),
    );
    let mut derived = Derived { strict: writer.strict()?, ..Derived::default() };

    let presumption = Presumption::new(&theory, &engine)?;
    derived.presumed = writer.presumed(&presumption.presumed)?;
    derived.typical =
        typical::typical(&theory, &presumption, &engine, input.dataset.union(), |triples| writer.charge(triples))?;
    let ranks = if theory.schema.is_weighted() { Vec::new() } else { typical::ranks(&theory, &presumption, &engine)? };
    derived.ranked = ranked(&theory, &presumption, &ranks);
    writer.charge(derived.ranked.len() as u64)?;

    warnings::count_presumed_axioms(&theory, &presumption, &mut ignored);
    let warnings = warnings::unweighted(&theory).into_iter().chain(warnings::second_values(&theory, &presumption));
    let warnings = warnings.map(|text| (WarningKind::Slip, text)).collect();
    Ok(Outcome {
        derived,
        ignored,
        warnings,
        reasoner: Reasoner::Rl(Rl { theory, presumption, ranks, by_head: OnceLock::new() }),
    })
}

fn ranked(theory: &Theory, presumption: &Presumption, ranks: &[(Subject, Rank)]) -> Vec<(Id, Id, Rank)> {
    let mut individuals: Vec<(Id, Rank)> =
        presumption.exceptional(theory).map(|(individual, rank, _)| (individual, rank)).collect();
    individuals.sort_unstable_by_key(|&(individual, rank)| (individual, std::cmp::Reverse(rank)));
    individuals.dedup_by_key(|&mut (individual, _)| individual);
    let individuals = individuals
        .iter()
        .flat_map(|(root, rank)| theory.aliases.of(root).iter().map(|&name| (name, INDIVIDUAL_RANK, *rank)));
    let terms = ranks.iter().filter_map(|&(subject, rank)| match subject {
        Subject::Class(class) => Some((class, CLASS_RANK, rank)),
        Subject::Property(property) => Some((property, PROPERTY_RANK, rank)),
        Subject::Expression(_) => None,
    });
    terms.chain(individuals.filter(|&(name, ..)| name < crate::graph::FIRST_UNNAMED)).collect()
}

impl Answering for Rl {
    fn nesting(&self) -> usize {
        self.theory.schema.concepts.nesting()
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        Ok(goals::answer(self, facts, goal, view, false)?.holds)
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        goals::answer(self, facts, goal, view, true)
    }

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        check::findings(self, facts)
    }

    fn rank_table(&self, facts: Facts<'_>) -> Result<RankTable> {
        overview::rank_table(self, facts)
    }

    fn picture(&self, _: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
        Ok(picture::picture(self, focus))
    }

    fn report(&self) -> Vec<ReportEntry> {
        overview::report(self)
    }

    fn counts(&self) -> Counts {
        Counts { defaults: self.theory.schema.defaults.len(), problems: check::clashing(&self.theory).len() }
    }
}
