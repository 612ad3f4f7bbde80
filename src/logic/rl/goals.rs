//! Answers a goal. What the view has is true, so `ask` never denies what `query` finds.

use super::Rl;
use super::entail::{Entailment, Support, World, proofs};
use super::fresh::MEMBER;
use crate::answers::{Claim, Explanation, Phrase, Proof, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{self, FIRST_UNNAMED, Goal, Id, Map, Names, Triple, sorted, term};
use crate::logic::Facts;
use crate::logic::matching::{self, Stored};
use crate::options::View;
use crate::owl::{Axiom, Demands};
use crate::rules::Store;
use crate::vocab::*;
use std::sync::Arc;

pub fn answer(rl: &Rl, facts: Facts<'_>, goal: &Goal, view: View, explains: bool) -> Result<Explanation> {
    let (mut concepts, mut closure) = (None, rl.theory.closure.overlay());
    if view == View::Presumed {
        closure.store = Store::of([closure.store.layers(), &[Arc::clone(&rl.presumption.presumed)]].concat());
    }
    let world = World {
        closure: &closure,
        supposed: if view == View::Presumed && explains { rl.presumption.presumed.facts() } else { &[] },
        next_fresh: MEMBER,
    };
    let stored = Stored::new(facts, view, (view != View::Asserted).then_some(&rl.theory.withheld));
    let mut steps: Vec<(bool, Vec<Proof>)> = Vec::new();
    for part in matching::parts(&goal.triples, goal) {
        steps.push(match stored.witness(&part, goal)? {
            Some(_) if !explains => (true, Vec::new()),
            Some(triples)
                if !triples.iter().any(|triple| matches!(triple[1], SC_T | SP_T) && !stored.is_asserted(*triple)) =>
            {
                (true, found(rl, facts, &triples, &stored)?)
            }
            None if view == View::Asserted => {
                (false, vec![Step::new(claim(&part), "no-match", phrase!("no such triple is asserted")).leaf()])
            }
            _ => {
                let concepts = concepts.get_or_insert_with(|| rl.theory.schema.concepts.clone());
                let part = by_value(&part, Names::with_goal(facts.dataset, goal));
                let demands = Demands::read(facts.dataset, goal, &part, concepts)?;
                let entailment = Entailment { rl, facts, goal, concepts, explains };
                Asker { entailment, goal, view, world, demands: &demands }.answer(&part)?
            }
        });
    }
    let holds = steps.iter().all(|(holds, _)| *holds);
    Ok(Explanation {
        holds,
        steps: steps.into_iter().filter(|&(verdict, _)| verdict == holds).flat_map(|(_, steps)| steps).collect(),
    })
}

/// Respells each literal that only the goal has as the first with its value, in the data or else in the goal.
fn by_value(triples: &[Triple], names: Names<'_>) -> Vec<Triple> {
    let terms = &names.dataset.terms;
    let value = |id| term::is_literal(names.full(id)).then(|| graph::Value::of(names.full(id)));
    let new = sorted(triples.iter().flatten().copied().filter(|&id| id >= terms.len()));
    let respelled = |&id: &Id| {
        let own = Some(value(id)?);
        Some((id, (0..terms.len()).chain(new.iter().copied()).find(|&other| value(other) == own)?))
    };
    let first: Map<Id, Id> = new.iter().filter_map(respelled).collect();
    triples.iter().map(|triple| triple.map(|id| first.get(&id).copied().unwrap_or(id))).collect()
}

fn claim(triples: &[Triple]) -> Claim {
    if let [only] = triples {
        Claim::Triple(*only)
    } else {
        Phrase::join(triples.iter().copied().map(Phrase::triple), " . ").into()
    }
}

/// The proofs of triples of the view.
fn found(rl: &Rl, facts: Facts<'_>, triples: &[Triple], stored: &Stored<'_>) -> Result<Vec<Proof>> {
    let prove = |&triple: &Triple| match stored.is_asserted(triple) {
        true => Ok(vec![Step::stated(triple, "asserted", phrase!("asserted"), triple).leaf()]),
        false if facts.derived.ranks.contains(triple) => {
            Ok(vec![Step::new(triple, "derived", phrase!("in a derived graph")).leaf()])
        }
        false => rl.proofs(facts, &[triple]),
    };
    Ok(triples.iter().map(prove).collect::<Result<Vec<_>>>()?.concat())
}

struct Asker<'a> {
    entailment: Entailment<'a>,
    goal: &'a Goal,
    view: View,
    world: World<'a>,
    demands: &'a Demands,
}

impl Asker<'_> {
    fn answer(&self, part: &[Triple]) -> Result<(bool, Vec<Proof>)> {
        let Self { entailment, demands, .. } = self;
        let no_match = |claim| Step::new(claim, "no-match", phrase!("no terms fit all of this")).leaf();
        if demands.is_empty() {
            return Ok((false, vec![no_match(claim(part))]));
        }
        let mut steps = Vec::new();
        for (triple, axiom) in &demands.axioms {
            let is_default = matches!(triple[1], SC_T | SP_T);
            let claim = if triple.iter().any(|&term| self.goal.is_variable(term)) {
                entailment.concepts.claim(axiom, is_default)
            } else {
                Claim::Triple(*triple)
            };
            if is_default && self.view == View::Presumed {
                match entailment.typically(axiom, claim)? {
                    (true, proof) => steps.push(proof),
                    (false, reason) => return Ok((false, vec![reason])),
                }
                continue;
            }
            let Some(supports) = (if is_default { None } else { self.axiom(*triple, axiom)? }) else {
                let words =
                    if is_default { "what is typical is not in this view" } else { "the rules do not lead to it" };
                return Ok((false, vec![Step::new(claim, "not-entailed", phrase!("{words}")).leaf()]));
            };
            steps.extend(self.step(claim, &supports)?);
        }
        let Some(patterns) = self.witness()? else {
            let reason = match demands.patterns[..] {
                [only] if entailment.explains && !self.is_open(only[0]) && !self.is_open(only[2]) => {
                    self.why_not(only)?
                }
                _ => no_match(claim(&demands.patterns)),
            };
            return Ok((false, vec![reason]));
        };
        for pattern in patterns.into_iter().filter(|_| entailment.explains) {
            steps.extend(self.step(self.claim(pattern), &self.holds(pattern)?.unwrap_or_default())?);
        }
        Ok((true, steps))
    }

    /// A strict axiom must follow from what is certain. What it says of named individuals may rest on presumptions.
    fn axiom(&self, triple: Triple, axiom: &Axiom) -> Result<Option<Vec<Support>>> {
        let strict = World { closure: &self.entailment.rl.theory.closure, supposed: &[], ..self.world };
        let world = if matches!(axiom, Axiom::NotValue(..) | Axiom::Different(_)) { self.world } else { strict };
        self.entailment
            .fact(triple, world)?
            .map_or_else(|| self.entailment.axiom(axiom, world), |supports| Ok(Some(supports)))
    }

    fn is_open(&self, term: Id) -> bool {
        self.goal.is_variable(term) && !self.demands.classes.contains_key(&term)
    }

    fn claim(&self, pattern @ [subject, _, object]: Triple) -> Claim {
        self.demands.classes.get(&object).map_or(Claim::Triple(pattern), |&class| {
            self.entailment.concepts.claim(&Axiom::Type(subject, class), false)
        })
    }

    fn holds(&self, pattern @ [subject, _, object]: Triple) -> Result<Option<Vec<Support>>> {
        match self.demands.classes.get(&object) {
            Some(&class) => self.entailment.member(subject, class, self.world),
            None => self.entailment.fact(pattern, self.world),
        }
    }

    /// The patterns with their blank nodes filled in.
    fn witness(&self) -> Result<Option<Vec<Triple>>> {
        let (Self { entailment, world, .. }, store) = (self, &self.world.closure.store);
        let is_term = |&term: &Id| term < FIRST_UNNAMED && world.closure.equalities.is_root(term);
        matching::witness_among(
            &self.demands.patterns,
            &|term| self.is_open(term),
            entailment.facts.deadline,
            |subject, predicate, object| {
                let along = world.closure.equalities.root(predicate);
                let is_class =
                    |object: Id| self.demands.classes.contains_key(&object) || [predicate, object] == [TYPE, THING];
                let candidates: Vec<[Id; 2]> = match (subject, object) {
                    (Some(subject), Some(object)) => vec![[subject, object]],
                    (None, Some(object)) if is_class(object) => {
                        sorted(store.iter().flat_map(|fact| [fact[0], fact[2]]).filter(is_term))
                            .into_iter()
                            .map(|subject| [subject, object])
                            .collect()
                    }
                    (None, Some(object)) => entailment
                        .roots(object, *world)
                        .into_iter()
                        .flat_map(|root| store.subjects(along, root))
                        .filter(is_term)
                        .map(|subject| [subject, object])
                        .collect(),
                    (Some(subject), None) => entailment
                        .roots(subject, *world)
                        .into_iter()
                        .flat_map(|root| store.objects(root, along))
                        .filter(is_term)
                        .map(|object| [subject, object])
                        .collect(),
                    (None, None) => store
                        .iter()
                        .filter(|fact| fact[1] == along && fact.iter().all(is_term))
                        .map(|fact| [fact[0], fact[2]])
                        .collect(),
                };
                let quiet = Self { entailment: Entailment { explains: false, ..self.entailment }, ..*self };
                let fits = |ends: [Id; 2]| {
                    quiet.holds([ends[0], predicate, ends[1]]).map(|supports| supports.map(|_| ends)).transpose()
                };
                candidates.into_iter().filter_map(fits).collect()
            },
        )
    }

    /// A step for a claim, unless the proof of its one support is that already.
    fn step(&self, claim: Claim, supports: &[Support]) -> Result<Vec<Proof>> {
        let Entailment { rl, facts, explains, .. } = self.entailment;
        if !explains {
            return Ok(Vec::new());
        }
        let premises = proofs(supports, |goals| rl.proofs(facts, goals))?;
        Ok(match premises.last() {
            Some(last) if last.claim == claim => premises,
            Some(_) => vec![Step::new(claim, "entailed", phrase!("by what its terms mean")).from(premises)],
            None => vec![Step::new(claim, "axiomatic", phrase!("true in every graph")).leaf()],
        })
    }

    /// The reason is the first fact that the pattern would rest on if no default were left out, and that does not hold.
    fn why_not(&self, pattern: Triple) -> Result<Proof> {
        let (Entailment { rl, facts, .. }, claim) = (self.entailment, self.claim(pattern));
        let world = World { closure: &rl.presumption.all, supposed: &[], ..self.world };
        let optimist = Self { entailment: Entailment { explains: false, ..self.entailment }, world, ..*self };
        let needed = optimist.holds(pattern)?.into_iter().flatten().filter_map(|support| match support {
            Support::Fact(fact) => Some(rl.theory.closure.equalities.rooted(fact)),
            Support::Proof(_) => None,
        });
        for fact in needed.filter(|&fact| !self.world.closure.store.contains(fact)) {
            if rl.presumption.presumed.position(fact).is_some() {
                return Ok(Step::new(claim, "only-typical", phrase!("it is presumed, but not certain"))
                    .from(rl.proofs(facts, &[fact])?));
            }
            if let Some((is_tie, left_out)) = rl.blocked(facts, fact)? {
                let words = if is_tie {
                    "a default would give it, but ties with another"
                } else {
                    "a default would give it, but is overridden"
                };
                return Ok(Step::new(claim, "blocked", phrase!("{words}"))
                    .with("brave", Value::Flag(is_tie))
                    .from(left_out));
            }
        }
        Ok(Step::new(claim, "no-path", phrase!("no rule or default leads to it")).leaf())
    }
}
