//! What clashes, what is empty and which defaults tie, by cause.

use super::Rl;
use super::fresh::{Subject, UNTIL_CLASH};
use super::probe::Holding;
use super::proof::Basis;
use super::terms::UsedTerms;
use super::theory::Theory;
use super::typical::probe_all;
use crate::answers::{Claim, Finding, FindingKind, Name, Phrase, phrase};
use crate::error::Result;
use crate::graph::{FIRST_UNNAMED, Id, Map, Triple, sorted};
use crate::logic::Facts;
use crate::rules::{Closure, Instance, Law, Mode, RuleId, Term};
use crate::vocab::TYPE;
use rayon::prelude::*;
use std::collections::BTreeMap;

pub fn findings(rl: &Rl, facts: Facts<'_>) -> Result<Vec<Finding>> {
    Ok([clashes(rl, facts)?, empty_terms(rl, facts)?, ties(rl, facts)?].into_iter().flatten().collect())
}

/// The individual or the pair that a clash is about.
fn about(theory: &Theory, clash: &Instance) -> Vec<Id> {
    let (rule, [subject, _, object]) =
        (&theory.book.rules[clash.rule as usize], clash.premises.first().copied().unwrap_or_default());
    let terms = match theory.book.origins[clash.rule as usize].law {
        Law::DisjointProperties | Law::Asymmetric | Law::Denied | Law::Same => vec![subject, object],
        _ => vec![Some(clash.value(rule, Term::X)).filter(|&term| term < FIRST_UNNAMED).unwrap_or(subject)],
    };
    terms.into_iter().map(|term| theory.closure.equalities.root(term)).filter(|&term| term < FIRST_UNNAMED).collect()
}

/// In order, each once.
pub fn clashing(theory: &Theory) -> Vec<Vec<Id>> {
    sorted(theory.closure.clashes.iter().map(|clash| about(theory, clash)).filter(|terms| !terms.is_empty()))
}

pub fn sentence(claim: Claim) -> Phrase {
    match claim {
        Claim::Triple([subject, TYPE, class]) => phrase!("{} a {}", Name(subject), Name(class)),
        Claim::Triple(triple) => Phrase::triple(triple),
        Claim::Text(text) => text,
    }
}

/// What a rule's clashes have in common, in words that follow "3 individuals".
fn cause(rl: &Rl, facts: Facts<'_>, rule: RuleId) -> Phrase {
    let theory = &rl.theory;
    let (origin, body) = (&theory.book.origins[rule as usize], &theory.book.rules[rule as usize].body);
    let class = |position: usize| {
        body.get(position)
            .and_then(|premise| premise.object.constant())
            .map(|id| theory.symbols.name(id, &theory.schema.concepts))
    };
    match (origin.law, origin.statement, class(0), class(1)) {
        (Law::Disjoint, _, Some(a), Some(b)) if body.len() == 2 => phrase!("in both {a} and {b}"),
        (_, Some(statement), ..) => phrase!("against `{}`", sentence(rl.axiom_claim(statement, facts))),
        (Law::Datatype, _, Some(datatype), _) => phrase!("outside the datatype {datatype}"),
        (Law::Nothing, _, Some(class), _) => phrase!("in {class}"),
        (_, _, Some(class), _) => phrase!("against being {class}"),
        (Law::Same, ..) => phrase!("stated to be the same, with different values"),
        _ => phrase!("both different and the same"),
    }
}

fn basis<'a>(rl: &'a Rl, facts: Facts<'a>, closure: &'a Closure, supposed: &'a [Triple]) -> Basis<'a> {
    Basis { rl, facts, certain: closure, all: closure, supposed, applies: &|_, _| false }
}

fn clashes(rl: &Rl, facts: Facts<'_>) -> Result<Vec<Finding>> {
    let (theory, mut causes, mut by_cause) = (&rl.theory, Map::default(), BTreeMap::<Phrase, Vec<_>>::new());
    for clash in &theory.closure.clashes {
        let cause = causes.entry(clash.rule).or_insert_with(|| cause(rl, facts, clash.rule));
        by_cause.entry(cause.clone()).or_default().push((about(theory, clash), clash));
    }
    let finding = |(title, mut clashes): (Phrase, Vec<(Vec<Id>, &Instance)>)| {
        clashes.sort_unstable();
        let (first, clash) = &clashes[0];
        let kind = if first.len() == 2 { FindingKind::PropertyClash } else { FindingKind::Clash };
        let proof = basis(rl, facts, &theory.closure, &[]).against(clash)?;
        Ok(Finding {
            kind,
            is_problem: true,
            title,
            members: sorted(clashes.into_iter().map(|(terms, _)| terms)),
            proof,
        })
    };
    by_cause.into_iter().map(finding).collect()
}

/// The terms whose made-up member clashes. Of those that break one rule, the one with the fewest consequences is the root.
fn empty_terms(rl: &Rl, facts: Facts<'_>) -> Result<Vec<Finding>> {
    let (theory, engine) = (&rl.theory, rl.engine(facts));
    let trial = |subject| {
        let (sample, mut closure) = (theory.sample(subject)?, theory.closure.overlay());
        engine
            .extend(&mut closure, sample.clone(), Mode { aim: UNTIL_CLASH, ..Mode::STRICT })
            .map(|()| (sample, closure))
    };
    let UsedTerms { classes, properties, .. } = UsedTerms::new(&theory.schema, facts.dataset);
    let mut findings = Vec::new();
    for (kind, terms, subject) in [
        (FindingKind::EmptyClass, classes, Subject::Class as fn(Id) -> Subject),
        (FindingKind::EmptyProperty, properties, Subject::Property),
    ] {
        let judge = |term| {
            let (_, closure) = trial(subject(term))?;
            // To make two things one is no contradiction.
            let is_real = |clash: &&Instance| match theory.book.rules[clash.rule as usize] {
                ref rule @ crate::rules::Rule { head: crate::rules::Head::Same(a, b), .. } => [a, b]
                    .iter()
                    .all(|&end| facts.dataset.terms.is_literal(closure.equalities.root(clash.value(rule, end)))),
                _ => true,
            };
            Ok(closure.clashes.iter().find(is_real).map(|clash| (clash.rule, closure.store.unsealed().count(), term)))
        };
        let empty = sorted(terms.into_par_iter().map(judge).collect::<Result<Vec<_>>>()?.into_iter().flatten());
        for group in empty.chunk_by(|(a, ..), (b, ..)| a == b) {
            let (rule, _, root) = group[0];
            let (sample, closure) = trial(subject(root))?;
            let clash = closure.clashes.iter().find(|clash| clash.rule == rule);
            let proof =
                clash.map(|clash| basis(rl, facts, &closure, &sample).against(clash)).transpose()?.unwrap_or_default();
            let title = phrase!("{} is unsatisfiable", Name(root));
            findings.push(Finding {
                kind,
                is_problem: true,
                title,
                members: group.iter().map(|&(.., term)| vec![term]).collect(),
                proof,
            });
        }
    }
    Ok(findings)
}

fn ties(rl: &Rl, facts: Facts<'_>) -> Result<Vec<Finding>> {
    let Rl { theory, presumption, .. } = rl;
    let mut by_defaults: BTreeMap<Vec<u32>, Vec<Vec<Id>>> = BTreeMap::new();
    let at_term = |subject, holding: Holding| match subject {
        Subject::Class(term) | Subject::Property(term) => holding.ties.into_iter().map(|tie| (tie, term)).collect(),
        Subject::Expression(_) => Vec::new(),
    };
    probe_all(theory, presumption, &rl.engine(facts), at_term, |ties| {
        ties.into_iter().for_each(|(defaults, term)| by_defaults.entry(defaults).or_default().push(vec![term]));
        Ok(())
    })?;
    for tied in presumption.grounded().into_iter().flat_map(|program| presumption.resolution.ties(program)) {
        let members = tied.iter().map(|&instance| presumption.about(theory, instance));
        let members = members.map(|(individual, other)| [individual].into_iter().chain(other).collect());
        by_defaults.entry(sorted(tied.iter().map(|instance| instance.default))).or_default().extend(members);
    }
    let finding = |(defaults, members): (Vec<u32>, Vec<Vec<Id>>)| {
        let title = match &defaults.iter().map(|&default| sentence(rl.default_claim(default))).collect::<Vec<_>>()[..] {
            [only] => phrase!("{only} against itself"),
            [one, other] => phrase!("{one} against {other}"),
            all => phrase!("one side against another among {} defaults", all.len()),
        };
        let proof = defaults.iter().map(|&default| rl.default_step(default).leaf()).collect();
        Finding { kind: FindingKind::Tie, is_problem: false, title, members: sorted(members), proof }
    };
    Ok(by_defaults.into_iter().map(finding).collect())
}
