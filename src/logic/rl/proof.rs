//! Proofs in words.

use super::Rl;
use super::axiomatic::is_axiomatic;
use super::symbols::{BELOW_BY_FORM, INDIVIDUAL};
use crate::answers::{Claim, Phrase, Proof, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{FIRST_UNNAMED, Map, Set, Triple, term};
use crate::logic::Facts;
use crate::owl::findings::distinct;
use crate::rules::{Closure, Conclusions, Engine, Grounds, Head, Instance, Law, Prover, RuleId, Term, Way};
use crate::vocab::*;
use std::rc::Rc;

/// A proof that is deeper than this is given in pieces, since all that handles proofs recurses.
const DEEPEST: usize = 48;

/// What a proof may take for granted.
pub struct Basis<'a> {
    pub rl: &'a Rl,
    pub facts: Facts<'a>,
    /// The facts that need no default, and all that may be used.
    pub certain: &'a Closure,
    pub all: &'a Closure,
    pub supposed: &'a [Triple],
    /// Whether the instance of a default that gives a fact is used.
    pub applies: &'a dyn Fn(RuleId, Triple) -> bool,
}

impl Grounds for Basis<'_> {
    fn is_given(&self, fact: Triple) -> bool {
        let terms = &self.facts.dataset.terms;
        self.rl.theory.premises.position(fact).is_some()
            || self.supposed.contains(&fact)
            || is_axiomatic(fact, |id| if id < terms.len() { terms.text(id) } else { "" })
    }

    fn applies(&self, rule: RuleId, fact: Triple) -> bool {
        (self.applies)(rule, fact)
    }

    fn behind(&self, rule: RuleId) -> Vec<Triple> {
        self.rl.theory.book.origins[rule as usize].behind.clone()
    }
}

/// The steps that stand for a fact: one, or for a fact that is only the engine's own, those of its premises.
#[derive(Clone)]
struct Shown {
    steps: Vec<Proof>,
    depth: usize,
}

impl Rl {
    pub(super) fn engine<'a>(&'a self, facts: Facts<'a>) -> Engine<'a> {
        self.theory.engine(&facts.dataset.terms, facts.deadline)
    }

    pub(super) fn claim(&self, fact @ [subject, predicate, object]: Triple) -> Claim {
        if fact.iter().all(|&term| term < FIRST_UNNAMED) {
            return Claim::Triple(fact);
        }
        let name = |id| self.theory.symbols.name(id, &self.theory.schema.concepts);
        let verb = if predicate == TYPE {
            phrase!("a")
        } else {
            name(if predicate == BELOW_BY_FORM { SUB_CLASS_OF } else { predicate })
        };
        phrase!("{} {verb} {}", name(subject), name(object)).into()
    }

    pub(super) fn default_claim(&self, default: u32) -> Claim {
        let schema = &self.theory.schema;
        match schema.defaults[default as usize].says {
            super::schema::Typically::Property(from, crate::owl::Role::Named(to)) => Claim::Triple([from, SP_T, to]),
            _ => schema.concepts.claim(&schema.defaults[default as usize].axiom(), true),
        }
    }

    pub(super) fn default_step(&self, default: u32) -> Step {
        let (schema, cost) = (&self.theory.schema, self.presumption.costs[default as usize]);
        let statement = &schema.statements[schema.defaults[default as usize].statement];
        let (words, key, value) = match schema.is_weighted() {
            true => (phrase!("weight {}", cost.weight), "weight", Value::Count(cost.weight.into())),
            false => (phrase!("rank {}", cost.rank), "rank", Value::Rank(cost.rank)),
        };
        let step = Step::stated(
            self.default_claim(default),
            "asserted",
            phrase!("a default of {words}, asserted"),
            statement.evidence,
        );
        step.with(key, value).with("source", Value::Claim(statement.triple.into()))
    }

    /// As it was written if that has no blank node, and else in Manchester syntax.
    pub(super) fn axiom_claim(&self, statement: usize, facts: Facts<'_>) -> Claim {
        let statement = &self.theory.schema.statements[statement];
        match statement.triple.iter().any(|&term| term::is_blank(facts.dataset.terms.text(term))) {
            true => self.theory.schema.concepts.claim(&statement.axiom, false),
            false => Claim::Triple(statement.triple),
        }
    }
}

impl Basis<'_> {
    /// A proof of each fact that has one. The pieces of a deep proof come before it.
    pub fn proofs(&self, goals: &[Triple]) -> Result<Vec<Proof>> {
        let engine = self.rl.engine(self.facts);
        let mut prover = Prover::new(
            &engine,
            self.rl.by_head.get_or_init(|| Conclusions::new(&engine)),
            self.certain,
            self.all,
            self,
        );
        let (mut shown, mut proofs): (Map<Triple, Shown>, _) = (Map::default(), Vec::new());
        for &goal in goals {
            if !prover.prove(goal)? {
                continue;
            }
            let (mut waiting, mut opened) = (vec![goal], Set::default());
            while let Some(&fact) = waiting.last() {
                let (way, premises) = self.flattened(&prover, fact);
                if !shown.contains_key(&fact) && opened.insert(fact) {
                    waiting.extend(premises.iter().rev().filter(|premise| !shown.contains_key(*premise)));
                    continue;
                }
                waiting.pop();
                if !shown.contains_key(&fact) {
                    let depth = 1 + premises.iter().map(|premise| shown[premise].depth).max().unwrap_or(0);
                    let mut own = Shown {
                        steps: self.steps(
                            fact,
                            way,
                            premises.iter().flat_map(|premise| shown[premise].steps.clone()).collect(),
                        ),
                        depth,
                    };
                    if depth > DEEPEST && fact != goal {
                        let reference =
                            |step: &Proof| Step::new(step.claim.clone(), "lemma", phrase!("proved above")).leaf();
                        proofs.extend(own.steps.iter().map(Rc::clone));
                        own = Shown { steps: own.steps.iter().map(reference).collect(), depth: 0 };
                    }
                    shown.insert(fact, own);
                }
            }
            proofs.extend(shown[&goal].steps.iter().map(Rc::clone));
        }
        Ok(proofs)
    }

    /// A path along a transitive property is one step, with a premise for each link.
    fn flattened(&self, prover: &Prover<'_>, fact: Triple) -> (Way, Vec<Triple>) {
        let derivation = prover.derivation(fact).expect("the premises of a proof have proofs");
        let (way, mut premises) = (derivation.way, derivation.premises.clone());
        if matches!(way, Way::Rule(rule) if self.rl.theory.book.rules[rule as usize].makes_transitive().is_some()) {
            let behind = premises.split_off(2);
            while let Some(rest) =
                premises.last().and_then(|&last| prover.derivation(last)).filter(|rest| rest.way == way)
            {
                premises.pop();
                premises.extend(&rest.premises[..2]);
            }
            premises.extend(behind);
        }
        (way, premises)
    }

    fn steps(&self, fact: Triple, way: Way, mut premises: Vec<Proof>) -> Vec<Proof> {
        let (theory, claim) = (&self.rl.theory, self.rl.claim(fact));
        let (rule, words) = match way {
            Way::Given if theory.premises.position(fact).is_some() => {
                return vec![Step::stated(claim, "asserted", phrase!("asserted"), fact).leaf()];
            }
            Way::Given if self.supposed.contains(&fact) => ("supposed", "supposed"),
            Way::Given => ("axiomatic", "true in every graph"),
            Way::Renamed => ("renamed", "what holds of a thing holds under each of its names"),
            Way::Equalities => ("equalities", "things that are the same as one thing are the same as each other"),
            Way::Rule(rule) => {
                let origin = &theory.book.origins[rule as usize];
                premises.extend(self.axiom_step(rule));
                if origin.default.is_some() {
                    ("presumed", "by default")
                } else {
                    (origin.law.name(), origin.law.words())
                }
            }
        };
        let is_hidden =
            fact[1] >= FIRST_UNNAMED && fact[1] != BELOW_BY_FORM || fact[2] == INDIVIDUAL && way == Way::Given;
        let premises = distinct(premises);
        match &premises[..] {
            _ if is_hidden => premises,
            [only] if only.claim == claim || rule == Law::Stated.name() && matches!(claim, Claim::Text(_)) => premises,
            _ => vec![Step::new(claim, rule, Phrase::new(words.to_owned())).from(premises)],
        }
    }

    /// The axiom or default that a rule was made from, unless that is a derived fact, which is among the premises.
    fn axiom_step(&self, rule: RuleId) -> Option<Proof> {
        let (schema, origin) = (&self.rl.theory.schema, &self.rl.theory.book.origins[rule as usize]);
        let position =
            origin.statement.filter(|&position| !schema.derived.contains(&schema.statements[position].triple))?;
        let statement = &schema.statements[position];
        let stated = || {
            let step = Step::stated(
                self.rl.axiom_claim(position, self.facts),
                "asserted",
                phrase!("asserted"),
                statement.evidence,
            );
            step.with("source", Value::Claim(statement.triple.into()))
        };
        Some(origin.default.map_or_else(stated, |default| self.rl.default_step(default)).leaf())
    }

    /// The proofs of a clash's premises, and the axiom that they break.
    pub fn against(&self, clash: &Instance) -> Result<Vec<Proof>> {
        let premises = [&clash.premises[..], &self.behind(clash.rule)].concat();
        Ok(distinct(self.proofs(&premises)?.into_iter().chain(self.axiom_step(clash.rule))))
    }

    pub fn clash(&self, clash: &Instance) -> Result<Proof> {
        let theory = &self.rl.theory;
        let (rule, law) = (&theory.book.rules[clash.rule as usize], theory.book.origins[clash.rule as usize].law);
        let name = |term: Term| theory.symbols.name(clash.value(rule, term), &theory.schema.concepts);
        let claim = match rule.head {
            Head::Same(a, b) => phrase!("{} and {} would be the same", name(a), name(b)),
            _ => phrase!("a contradiction"),
        };
        Ok(Step::new(claim, law.name(), Phrase::new(law.words().to_owned())).from(self.against(clash)?))
    }
}
