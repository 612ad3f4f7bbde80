//! The views of the whole ranking: findings, the table of ranks, the picture and the report.

use super::answers::Test;
use super::engine::{Class, Probe};
use super::member::Member;
use super::{Ranking, State};
use crate::answers::*;
use crate::answers::{Name, Phrase, Rank, phrase};
use crate::error::Result;
use crate::graph::{Id, Map, Set, sorted};
use crate::logic::Facts;
use crate::owl::findings::{empty_world, minimal_subset, root_causes};
use crate::owl::{Axiom, ConceptId, Concepts};
use crate::solver::Outcome;

/// A term, its kind, its rank, and the defaults that conflict for it.
type Conflict = (Id, &'static str, Rank, Vec<u32>);

impl State {
    pub(super) fn unsatisfiable(&self) -> Vec<Id> {
        sorted(self.class_ranks.iter().filter(|(_, rank)| !rank.is_finite()).map(|(&class, _)| class))
    }

    pub(super) fn check(&mut self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let cannot_exist =
            |individual| Test { individual, given: Concepts::TOP, wanted: Concepts::BOTTOM, level: Rank::INFINITE };
        if self.is_world_empty {
            return Ok(vec![empty_world(self.justify_from(facts, cannot_exist(None), &[], &[])?)]);
        }
        let mut findings = Vec::new();
        for position in 0..self.clashes.list.len() {
            let clash = &self.clashes.list[position];
            let mut met = Set::default();
            let members =
                clash.individuals.iter().filter(|&&member| met.insert(member)).map(|&member| vec![member]).collect();
            let proof =
                self.justify_from(facts, cannot_exist(Some(clash.individuals[0])), &clash.assertions.clone(), &[])?;
            let title = phrase!("whose assertions have no model");
            findings.push(Finding { kind: FindingKind::Clash, is_problem: true, title, members, proof });
        }
        let mut concepts = self.ontology.concepts.clone();
        let empty = Axiom::Disjoint(self.unsatisfiable().into_iter().map(|class| concepts.named(class)).collect());
        let (statements, engine) = (&self.ontology.statements, &self.ranking.engine);
        let has_data = engine.needs_data(&[]) && !self.unsatisfiable().is_empty();
        let assertions = if has_data { self.assertions() } else { Vec::new() };
        let seeds: Vec<&Axiom> = assertions.iter().map(|&at| &statements[at].axiom).chain([&empty]).collect();
        let strict: Vec<_> = self.module(&seeds).into_iter().chain(assertions).map(|at| &statements[at]).collect();
        let causes = root_causes(&self.unsatisfiable(), (&strict, &self.ontology.concepts), |axioms, class| {
            let class = concepts.named(class);
            engine.rules_out(axioms, (None, &[class]), &mut concepts, &facts.dataset.terms)
        })?;
        findings.extend(causes.iter().map(|cause| cause.finding(&concepts)));
        Ok(findings)
    }

    /// Each class or individual of finite rank above 0, with a minimal set of defaults that conflict just below it.
    fn conflicts(&mut self) -> Result<Vec<Conflict>> {
        let mut conflicts = Vec::new();
        for (class, rank) in sorted(self.class_ranks.clone()) {
            let named = self.ranking.engine.named(class);
            let conflict = self.ranking.with_member(&[named], |member| lifting_conflict(member, rank))?;
            conflicts.extend(conflict.map(|defaults| (class, "class", rank, defaults)));
        }
        if self.exceptional.is_empty() {
            return Ok(conflicts);
        }
        let (Ranking { engine, levels, .. }, mut found) = (&mut self.ranking, Vec::new());
        let answered = engine.each_individual(levels, &mut |probe: &mut dyn Probe, _| {
            let mut member = Member { probe, levels };
            let rank = member.rank()?;
            found.push(lifting_conflict(&mut member, rank)?);
            Ok(found.len() - 1)
        })?;
        let answered: Map<Id, usize> = answered.into_iter().collect();
        let of_individual = |&(individual, rank): &(Id, Rank)| {
            Some((individual, "individual", rank, found[*answered.get(&individual)?].clone()?))
        };
        conflicts.extend(self.exceptional.iter().filter_map(of_individual));
        Ok(conflicts)
    }

    pub(super) fn rank_table(&mut self) -> Result<RankTable> {
        let mut table = RankTable::default();
        for (term, kind, rank, defaults) in self.conflicts()? {
            let conclusions = defaults
                .iter()
                .map(|&default| self.ontology.concepts.operand(self.ranking.defaults[default as usize].inclusion.1));
            let conclusions = sorted(conclusions);
            let conflict = phrase!(
                "{}{}",
                Phrase::join(&conclusions, " against "),
                if conclusions.len() == 1 { " against what is certain" } else { "" }
            );
            table.exceptional.push(Exceptional {
                term,
                kind,
                rank,
                conflict,
                defaults: defaults.into_iter().map(|default| self.default_claim(default)).collect(),
            });
        }
        let empty = |term| Exceptional {
            term,
            kind: "class",
            rank: Rank::INFINITE,
            conflict: phrase!("unsatisfiable; `typica check` says why"),
            defaults: Vec::new(),
        };
        table.exceptional.extend(self.unsatisfiable().into_iter().map(empty));
        table.defaults =
            (0..).zip(&self.ranking.levels.ranks).map(|(default, &rank)| (rank, self.default_claim(default))).collect();
        Ok(table)
    }

    pub(super) fn picture(&mut self, focus: Option<Id>) -> Result<Picture> {
        let mut overriding: Map<(ConceptId, ConceptId), Id> = Map::default();
        for (term, _, rank, defaults) in self.conflicts()? {
            for default in defaults.into_iter().filter(|&default| self.ranking.levels.ranks[default as usize] < rank) {
                overriding.entry(self.ranking.defaults[default as usize].inclusion).or_insert(term);
            }
        }
        let ranks: Map<Id, Rank> =
            self.class_ranks.clone().into_iter().chain(self.exceptional.iter().copied()).collect();
        let rank =
            |term| ranks.get(&term).copied().filter(|rank| !self.ranking.defaults.is_empty() || !rank.is_finite());
        Ok(crate::owl::picture::picture(
            &self.ontology.statements,
            &mut self.ontology.concepts,
            focus,
            rank,
            |_, inclusion| {
                overriding.get(&inclusion).map_or((Stroke::Typical, Phrase::default()), |&term| {
                    (Stroke::Overridden, phrase!("not for {}", Name(term)))
                })
            },
        ))
    }

    pub(super) fn report(&self) -> Vec<ReportEntry> {
        let default = |(default, &rank)| ReportEntry {
            class: "Default",
            details: vec![("axiom", Value::Claim(self.default_claim(default))), ("defaultRank", Value::Rank(rank))],
        };
        let about = |class| move |term| ReportEntry { class, details: vec![("about", Value::Term(term))] };
        let defaults = (0..).zip(&self.ranking.levels.ranks).map(default);
        defaults
            .chain(self.unsatisfiable().into_iter().map(about("EmptyTerm")))
            .chain(sorted(self.clashes.classes.keys().copied()).into_iter().map(about("Clash")))
            .collect()
    }
}

/// `None` for a member that is no exception, or is empty.
fn lifting_conflict(member: &mut Member<'_>, rank: Rank) -> Outcome<Option<Vec<u32>>> {
    let Some(below) = rank.finite().and_then(|rank| rank.checked_sub(1)).map(Rank) else { return Ok(None) };
    let used = member.support(below, &member.levels.at(below), Class::NOTHING)?.unwrap_or_default();
    let conflicts = |subset: &[u32]| Ok(member.support(below, &|it| subset.contains(&it), Class::NOTHING)?.is_some());
    Ok(Some(minimal_subset(&used, conflicts)?))
}
