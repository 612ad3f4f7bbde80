//! What the defaults add if none is overridden, as a ground program.

use super::closure::{Origin, Strict};
use super::hierarchy::Context;
use super::rules::Program;
use crate::error::Result;
use crate::graph::{Id, Map, Triple};
use crate::logic::Input;
use crate::rules::{Atom, CONTRADICTION, Ground, Grounding, Instance, Layer, Match, Mode, RuleId};
use std::sync::Arc;

/// One default, in one context, about some individuals.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DefaultInstance {
    pub default: u32,
    pub context: Context,
    pub about: Vec<Id>,
}

/// The atoms are the contradiction, the certain facts, the doubtful facts and the instances, in that order.
pub struct Grounded {
    pub strict: Strict,
    doubtful: Arc<Layer>,
    instances: Vec<DefaultInstance>,
    /// Its bodies leave out the certain facts.
    pub program: Ground,
    /// By ground rule: the engine's rule, and its certain premises.
    sources: Vec<Instance>,
}

struct Found {
    instance: Instance,
    fact: Option<Triple>,
    default: Option<DefaultInstance>,
}

impl Grounded {
    pub fn new(strict: Strict, program: &Program, input: Input<'_>) -> Result<Self> {
        let (engine, mut all) = (strict.engine(&input.dataset.terms, input.deadline), strict.closure.overlay());
        engine.apply_defaults(&mut all, std::slice::from_ref(strict.facts.facts()), Mode::ALL_DEFAULTS)?;
        let doubtful = all.seal();
        let keep = |task: &mut Vec<Found>, found: &Match<'_>| {
            let Origin { rule, context } = strict.origins[found.id as usize];
            let default = rule.map(|rule| &program.rules[rule as usize]).and_then(|rule| {
                Some(DefaultInstance {
                    default: rule.default?,
                    context,
                    about: rule.clause.instance.iter().map(|&term| found.value(term)).collect(),
                })
            });
            task.push(Found { instance: found.instance(), fact: found.fact(), default });
        };
        let grounding = Grounding { engine: &engine, certain: &strict.closure, all: &all.store, keep: &keep };
        let tasks = [grounding.of_defaults()?, grounding.of_layer(&doubtful)?];

        let mut grounded =
            Self { strict, doubtful, instances: Vec::new(), program: Ground::default(), sources: Vec::new() };
        let (first_instance, mut numbers) = (grounded.first_instance(), Map::default());
        for Found { mut instance, fact, default } in tasks.into_iter().flatten().flatten() {
            let assumed = default.map(|default| {
                *numbers.entry(default).or_insert_with_key(|default| {
                    grounded.instances.push(default.clone());
                    first_instance + grounded.instances.len() as Atom - 1
                })
            });
            let (first_doubtful, doubtful) = (grounded.first_doubtful(), &grounded.doubtful);
            let atom = |fact| Some(first_doubtful + doubtful.position(fact)? as Atom);
            let body = instance.premises.iter().filter_map(|&premise| atom(premise)).chain(assumed);
            grounded.program.push(fact.and_then(atom).unwrap_or(CONTRADICTION), body);
            instance.premises.retain(|&premise| atom(premise).is_none());
            grounded.sources.push(instance);
        }
        grounded.program.atoms = first_instance as usize + grounded.instances.len();
        Ok(grounded)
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
        let Instance { rule, premises } = &self.sources[rule as usize];
        (*rule, premises)
    }
}
