//! What the defaults add if none is overridden, as a ground program.

use super::closure::{Origin, Strict};
use super::hierarchy::Context;
use super::rules::Program;
use crate::error::Result;
use crate::graph::{Id, Triple};
use crate::logic::Input;
use crate::rules::{Atom, CONTRADICTION, Ground, Grounding, Layer, Match, Mode, RuleId};
use hashbrown::HashTable;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::sync::Arc;

/// One default, in one context, about some individuals.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DefaultInstance {
    pub default: u32,
    pub context: Context,
    pub about: SmallVec<[Id; 4]>,
}

/// The atoms are the contradiction, the certain facts, the doubtful facts and the instances, in that order.
pub struct Grounded {
    pub strict: Strict,
    doubtful: Arc<Layer>,
    instances: Vec<DefaultInstance>,
    /// Its bodies leave out the certain facts.
    pub program: Ground,
    sources: Sources,
}

/// By ground rule: the engine's rule, and its certain premises.
#[derive(Default)]
struct Sources {
    rules: Vec<RuleId>,
    /// Where each rule's premises start.
    starts: Vec<u32>,
    premises: Vec<Triple>,
}

/// Ground rules whose instances have no atoms yet.
#[derive(Default)]
struct Draft {
    ground: Ground,
    defaults: Vec<Option<DefaultInstance>>,
    sources: Sources,
}

impl Grounded {
    pub fn new(strict: Strict, program: &Program, input: Input<'_>) -> Result<Self> {
        let (engine, mut all) = (strict.engine(&input.dataset.terms, input.deadline), strict.closure.overlay());
        engine.apply_defaults(&mut all, std::slice::from_ref(strict.facts.facts()), Mode::ALL_DEFAULTS)?;
        let (doubtful, first_doubtful) = (all.seal(), 1 + strict.facts.facts().len() as Atom);
        let atom = |fact| Some(first_doubtful + doubtful.position(fact)? as Atom);
        let keep = |Draft { ground, defaults, sources }: &mut Draft, found: &Match<'_>| {
            let Origin { rule, context } = strict.origins[found.id as usize];
            defaults.push(rule.map(|rule| &program.rules[rule as usize]).and_then(|rule| {
                let about = rule.clause.instance.iter().map(|&term| found.value(term));
                Some(DefaultInstance { default: rule.default?, context, about: about.collect() })
            }));
            sources.rules.push(found.id);
            sources.starts.push(sources.premises.len() as u32);
            let body = found.premises.iter().filter_map(|&premise| {
                let atom = atom(premise);
                sources.premises.extend(atom.is_none().then_some(premise));
                atom
            });
            ground.push(found.fact().and_then(atom).unwrap_or(CONTRADICTION), body);
        };
        let grounding = Grounding { engine: &engine, certain: &strict.closure, all: &all.store, keep: &keep };
        let mut drafts = grounding.of_defaults()?;
        drafts.extend(grounding.of_layer(&doubtful)?);
        let (instances, program, sources) = Default::default();
        Ok(Self { strict, doubtful, instances, program, sources }.with_rules(drafts))
    }

    fn with_rules(mut self, drafts: Vec<Draft>) -> Self {
        let (first_instance, hasher) = (self.first_instance(), foldhash::fast::FixedState::default());
        let mut numbers = HashTable::with_capacity(drafts.iter().flat_map(|draft| &draft.defaults).flatten().count());
        for Draft { ground, defaults, sources } in drafts {
            for (rule, default) in ground.rules().zip(defaults) {
                let assumed = default.map(|default| {
                    let instance = |&number: &u32| &self.instances[number as usize];
                    let entry = numbers.entry(
                        hasher.hash_one(&default),
                        |number| *instance(number) == default,
                        |number| hasher.hash_one(instance(number)),
                    );
                    let number = *entry.or_insert(self.instances.len() as u32).get();
                    self.instances.extend((number as usize == self.instances.len()).then_some(default));
                    first_instance + number
                });
                self.program.push(ground.head(rule), ground.body(rule).iter().copied().chain(assumed));
            }
            self.sources.rules.extend(sources.rules);
            self.sources.starts.extend(sources.starts.iter().map(|start| start + self.sources.premises.len() as u32));
            self.sources.premises.extend(sources.premises);
        }
        self.program.atoms = first_instance as usize + self.instances.len();
        self
    }

    pub fn first_doubtful(&self) -> Atom {
        1 + self.strict.facts.facts().len() as Atom
    }

    pub fn first_instance(&self) -> Atom {
        self.first_doubtful() + self.doubtful.facts().len() as Atom
    }

    pub fn atoms(&self) -> std::ops::Range<Atom> {
        0..self.program.atoms as Atom
    }

    pub fn is_certain(&self, atom: Atom) -> bool {
        atom != CONTRADICTION && atom < self.first_doubtful()
    }

    pub fn instance(&self, atom: Atom) -> Option<&DefaultInstance> {
        self.instances.get(atom.checked_sub(self.first_instance())? as usize)
    }

    pub fn fact(&self, atom: Atom) -> Option<Triple> {
        let doubtful = || self.doubtful.facts().get((atom - self.first_doubtful()) as usize);
        self.strict.facts.facts().get(atom.checked_sub(1)? as usize).or_else(doubtful).copied()
    }

    /// The assertion that an atom makes, and where, unless it is one of the program's own.
    pub fn assertion(&self, atom: Atom) -> Option<(Context, Triple)> {
        self.strict.assertion(self.fact(atom)?)
    }

    pub fn find(&self, context: Context, triple: Triple) -> Option<Atom> {
        let fact = self.strict.fact(context, triple)?;
        let doubtful = || Some(self.first_doubtful() + self.doubtful.position(fact)? as Atom);
        self.strict.facts.position(fact).map(|position| 1 + position as Atom).or_else(doubtful)
    }

    /// The engine's rule behind a ground rule, and its certain premises.
    pub fn source(&self, rule: u32) -> (RuleId, &[Triple]) {
        let (Sources { rules, starts, premises }, rule) = (&self.sources, rule as usize);
        let end = starts.get(rule + 1).map_or(premises.len(), |&end| end as usize);
        (rules[rule], &premises[starts[rule] as usize..end])
    }
}
