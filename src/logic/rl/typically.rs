//! Goals about what is typical: what would be presumed of a new individual or pair, and why.

use super::entail::{Entailment, World, proofs};
use super::fresh::{OTHER, Subject, UNTIL_CLASH, link};
use super::probe::{Holding, Probed};
use super::proof::Basis;
use crate::answers::{Claim, Proof, Step, phrase};
use crate::error::Result;
use crate::graph::{Id, Triple, TripleSet};
use crate::owl::{Axiom, Role};
use crate::rules::{Closure, Mode, RuleId};

/// A new individual or pair.
struct Newcomer {
    sample: Vec<Triple>,
    certain: Closure,
    /// With what is presumed of it.
    presumed: Closure,
    holding: Holding,
}

impl Entailment<'_> {
    /// Whether a new member of a class, or a new pair of a property, would be presumed to be in the other.
    pub fn typically(&self, axiom: &Axiom, claim: Claim) -> Result<(bool, Proof)> {
        let subject = match *axiom {
            Axiom::SubClass(from, _) => Subject::Expression(from),
            Axiom::SubRole(ref chain, _) if matches!(chain[..], [Role::Named(_)]) => {
                Subject::Property(chain[0].property())
            }
            _ => return Ok((false, Step::new(claim, "not-entailed", phrase!("no default has this form")).leaf())),
        };
        let (mut premises, mut is_vacuous) = (Vec::new(), true);
        for sample in self.rl.theory.samples(subject, self.concepts) {
            let Some(newcomer) = self.newcomer(sample?)? else { continue };
            is_vacuous = false;
            match self.reached(axiom, &newcomer, &newcomer.presumed)? {
                Some(proofs) => premises.extend(proofs),
                None => return Ok((false, self.why_not_typically(axiom, &newcomer, claim)?)),
            }
        }
        let step = match is_vacuous {
            true => Step::new(claim, "vacuous", phrase!("there can be no such thing")),
            false => Step::new(claim, "typical", phrase!("it holds of a new one, of which nothing else is known")),
        };
        Ok((true, step.from(premises)))
    }

    /// `None` if there can be none.
    fn newcomer(&self, sample: Vec<Triple>) -> Result<Option<Newcomer>> {
        let (theory, presumption, engine) = (&self.rl.theory, &self.rl.presumption, self.engine());
        let mut probed = presumption.probe(theory, &engine, sample.clone())?;
        if let Probed::Later = probed {
            presumption.program(theory, &engine)?;
            probed = presumption.probe(theory, &engine, sample.clone())?;
        }
        let Probed::Holds(holding) = probed else { return Ok(None) };
        let mut certain = theory.closure.overlay();
        engine.extend(&mut certain, sample.clone(), Mode { aim: UNTIL_CLASH, ..Mode::STRICT })?;
        let mut presumed = certain.overlay();
        engine.extend(&mut presumed, holding.facts.clone(), Mode::STRICT)?;
        Ok(Some(Newcomer { sample, certain, presumed, holding }))
    }

    /// The proofs that the newcomer is on the axiom's right, if it is so in this closure.
    fn reached(&self, axiom: &Axiom, newcomer: &Newcomer, closure: &Closure) -> Result<Option<Vec<Proof>>> {
        let Holding { ends: [member, other], ref facts, .. } = newcomer.holding;
        let next_fresh = facts.iter().flatten().map(|&term| term + 1).fold(OTHER + 1, Id::max);
        let world = World { closure, supposed: facts, next_fresh };
        let supports = match *axiom {
            Axiom::SubClass(_, to) => self.member(member, to, world)?,
            _ => self.fact(link(member, axiom.roles()[1], other), world)?,
        };
        let prove = |supports: Vec<_>| match self.explains {
            true => proofs(&supports, |facts| self.basis(newcomer, closure).proofs(facts)),
            false => Ok(Vec::new()),
        };
        supports.map(prove).transpose()
    }

    /// An instance whose premises and conclusion are in a closure is used in it.
    fn basis<'a>(&'a self, newcomer: &'a Newcomer, all: &'a Closure) -> Basis<'a> {
        let Newcomer { sample, certain, .. } = newcomer;
        Basis { rl: self.rl, facts: self.facts, certain, all, supposed: sample, applies: &|_, _| true }
    }

    /// Adds the defaults that were left out, at first one at a time, until the goal follows with a clash.
    fn why_not_typically(&self, axiom: &Axiom, newcomer: &Newcomer, claim: Claim) -> Result<Proof> {
        let known = [TripleSet::new(newcomer.holding.facts.clone())];
        let choices = self.rl.theory.default_rules.iter().copied().map(Some).chain([None]);
        for only in choices.filter(|_| self.explains) {
            let applies = |rule: RuleId, _| only.is_none_or(|only| only == rule);
            let mut trial = newcomer.presumed.overlay();
            self.engine().apply_defaults(&mut trial, &known, Mode { applies: &applies, ..Mode::ALL_DEFAULTS })?;
            if let Some(clash) = trial.clashes.first()
                && let Some(proofs) = self.reached(axiom, newcomer, &trial)?
            {
                let would = Step::new(phrase!("it would have followed from"), "would-apply", phrase!("")).from(proofs);
                let reason = phrase!("a default would give it for a new one, but then this would follow");
                return Ok(
                    Step::new(claim, "blocked", reason).from([self.basis(newcomer, &trial).clash(clash)?, would])
                );
            }
        }
        Ok(Step::new(claim, "not-entailed", phrase!("no rule or default leads to it for a new one")).leaf())
    }
}
