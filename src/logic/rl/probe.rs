//! What would be presumed of a new individual or pair.
//!
//! Its own consequences are grounded on top of the data's. Mostly they can be settled alone. If they take part in a
//! conflict with the data's, that part of the data's program is settled again with them.

use super::fresh::{MEMBER, OTHER, UNTIL_CLASH};
use super::presumption::Presumption;
use super::program::{DefaultInstance, Draft, GIVEN, Program};
use super::resolution::Resolution;
use super::theory::Theory;
use super::verdict::Verdict;
use crate::error::Result;
use crate::graph::{Id, Map, Set, Triple, sorted};
use crate::rules::{Atom, CONTRADICTION, Engine, Grounding, Instance, Match, Mode, RuleId};

pub enum Probed {
    /// There can be no such individual.
    Empty,
    /// The data's program must be grounded first.
    Later,
    Holds(Holding),
}

pub struct Holding {
    /// The made-up terms, or those that they turn out to be.
    pub ends: [Id; 2],
    /// The facts that hold beyond the strict graph, as far as they bear on the new individual.
    pub facts: Vec<Triple>,
    /// For each tie at the made-up terms: its defaults, in order.
    pub ties: Vec<Vec<u32>>,
}

/// Ground rules over facts, which are numbered as they come.
#[derive(Default)]
struct Local {
    draft: Draft,
    facts: Vec<Triple>,
    atoms: Map<Triple, Atom>,
}

impl Local {
    fn atom(&mut self, fact: Triple) -> Atom {
        *self.atoms.entry(fact).or_insert_with(|| {
            self.facts.push(fact);
            self.facts.len() as Atom
        })
    }

    fn push(&mut self, origin: RuleId, head: Option<Triple>, body: impl IntoIterator<Item = Triple>) {
        let (head, body): (_, Vec<Atom>) = (
            head.map_or(CONTRADICTION, |head| self.atom(head)),
            body.into_iter().map(|fact| self.atom(fact)).collect(),
        );
        self.draft.push(origin, head, body);
    }
}

impl Presumption {
    pub fn probe(&self, theory: &Theory, engine: &Engine<'_>, sample: Vec<Triple>) -> Result<Probed> {
        let (mut strict, mut all) = (theory.closure.overlay(), self.all.overlay());
        engine.extend(&mut strict, sample, Mode { aim: UNTIL_CLASH, ..Mode::STRICT })?;
        if !strict.clashes.is_empty() {
            return Ok(Probed::Empty);
        }
        let ends = [MEMBER, OTHER].map(|end| strict.equalities.root(end));
        let given: Vec<Triple> = strict.store.unsealed().filter(|&fact| !strict.equalities.is_stale(fact)).collect();
        engine.extend(&mut all, given.clone(), Mode::ALL_DEFAULTS)?;
        let new = all.seal();

        let mut local = Local::default();
        given.into_iter().for_each(|fact| local.push(GIVEN, Some(fact), []));
        let keep =
            |task: &mut Vec<(Instance, Option<Triple>)>, found: &Match<'_>| task.push((found.instance(), found.fact()));
        for (instance, fact) in (Grounding { engine, certain: &theory.closure, all: &all.store, keep: &keep })
            .of_layer(&new)?
            .into_iter()
            .flatten()
        {
            local.push(
                instance.rule,
                fact,
                instance.premises.into_iter().filter(|&premise| !theory.closure.store.contains(premise)),
            );
        }
        let wanted: Vec<Atom> =
            ends.iter().flat_map(|&end| self.doubtful.about(end)).map(|&fact| local.atom(fact)).collect();
        local.draft.ground.atoms = 1 + local.facts.len();
        if !self.add_old_rules(&mut local, wanted) {
            return Ok(Probed::Later);
        }

        let program = Program::new(theory, local.facts.len(), [local.draft].into_iter());
        let resolution = Resolution::new(&program, &self.costs, |_| None, &self.solved, engine.deadline)?;
        let holds = Verdict::new(&program, &resolution).holding(engine.deadline)?;
        let is_new = |instance: &DefaultInstance| {
            local.facts[instance.conclusion as usize - 1].iter().any(|&term| term >= MEMBER)
        };
        let ties = resolution.ties(&program).filter(|tied| tied.iter().any(is_new));
        Ok(Probed::Holds(Holding {
            ends,
            ties: ties.map(|tied| sorted(tied.iter().map(|instance| instance.default))).collect(),
            facts: local
                .facts
                .into_iter()
                .zip(&holds[1..])
                .filter(|&(_, &holds)| holds)
                .map(|(fact, _)| fact)
                .collect(),
        }))
    }

    /// Says how the data's doubtful facts among the local ones come to hold. Returns whether it could.
    fn add_old_rules(&self, local: &mut Local, wanted: Vec<Atom>) -> bool {
        let (ground, fact) = (&local.draft.ground, |atom: Atom| local.facts[atom as usize - 1]);
        let old = |atom: Atom| (atom != CONTRADICTION).then(|| self.atom(fact(atom)))?;
        let premises: Vec<Atom> =
            ground.rules().flat_map(|rule| ground.body(rule)).copied().chain(wanted).filter_map(old).collect();
        let disturbed: Vec<Atom> =
            ground.rules().filter_map(|rule| old(ground.head(rule))).filter(|&atom| self.may_clash(atom)).collect();
        let clashes_with_old = || {
            ground
                .support(&ground.by_head(), [CONTRADICTION], |_| true)
                .members()
                .iter()
                .any(|&atom| old(atom).is_some())
        };
        let all_hold = premises.iter().all(|&atom| self.presumed.position(self.fact(atom)).is_some());
        if disturbed.is_empty() && (premises.is_empty() || all_hold && !clashes_with_old()) {
            premises.into_iter().for_each(|atom| local.push(GIVEN, Some(self.fact(atom)), []));
            return true;
        }
        let Some(program) = self.grounded() else { return false };
        let by_premise = self.by_premise.get_or_init(|| program.ground.by_premise());
        let (mut waiting, mut atoms, mut rules) = ([premises, disturbed].concat(), Set::default(), Set::default());
        while let Some(atom) = waiting.pop() {
            if atom == CONTRADICTION || !atoms.insert(atom) {
                continue;
            }
            let towards_clashes = by_premise[atom].iter().filter(|&&rule| self.may_clash(program.ground.head(rule)));
            for &rule in program.by_head[atom].iter().chain(towards_clashes).filter(|&&rule| rules.insert(rule)) {
                let head = program.ground.head(rule);
                local.push(
                    program.origins[rule as usize],
                    (head != CONTRADICTION).then(|| self.fact(head)),
                    program.premises(rule).map(|atom| self.fact(atom)),
                );
                waiting.extend(program.premises(rule).chain([head]));
            }
        }
        true
    }
}
