//! The defaults and all that they lead to, as a ground program.

use super::theory::Theory;
use crate::error::Result;
use crate::graph::{Adjacency, Triple};
use crate::rules::{Atom, CONTRADICTION, Closure, Engine, Ground, Grounding, Layer, Match, RuleId};

/// One default at one individual or pair.
#[derive(Clone, Copy)]
pub struct DefaultInstance {
    /// A position among the schema's defaults.
    pub default: u32,
    /// The atom that it gives.
    pub conclusion: Atom,
}

/// The atoms are the contradiction, the doubtful facts in their order, and the instances.
pub struct Program {
    /// Its bodies leave out the certain facts.
    pub ground: Ground,
    pub by_head: Adjacency<u32>,
    /// By ground rule.
    pub origins: Vec<RuleId>,
    pub first_instance: Atom,
    pub instances: Vec<DefaultInstance>,
}

/// Ground rules that do not have their instances yet.
#[derive(Default)]
pub struct Draft {
    pub ground: Ground,
    pub origins: Vec<RuleId>,
}

impl Draft {
    #[inline]
    pub fn push(&mut self, origin: RuleId, head: Atom, body: impl IntoIterator<Item = Atom>) {
        self.ground.push(head, body);
        self.origins.push(origin);
    }
}

/// The origin of a ground rule that only says that its head holds.
pub const GIVEN: RuleId = RuleId::MAX;

impl Program {
    /// `all` has the certain facts and the doubtful ones.
    pub fn ground(theory: &Theory, engine: &Engine<'_>, all: &Closure, doubtful: &Layer) -> Result<Self> {
        let atom = |fact: Triple| Some(1 + doubtful.position(fact)? as Atom);
        let keep = |draft: &mut Draft, found: &Match<'_>| {
            draft.push(
                found.id,
                found.fact().and_then(atom).unwrap_or(CONTRADICTION),
                found.premises.iter().filter_map(|&premise| atom(premise)),
            );
        };
        let grounding = Grounding { engine, certain: &theory.closure, all: &all.store, keep: &keep };
        let drafts = [grounding.of_defaults()?, grounding.of_layer(doubtful)?];
        Ok(Self::new(theory, doubtful.facts().len(), drafts.into_iter().flatten()))
    }

    pub fn new(theory: &Theory, facts: usize, drafts: impl Iterator<Item = Draft>) -> Self {
        let (mut ground, mut origins, mut instances, first_instance) =
            (Ground::default(), Vec::new(), Vec::new(), 1 + facts as Atom);
        for draft in drafts {
            for (rule, &origin) in draft.ground.rules().zip(&draft.origins) {
                let (conclusion, default) = (
                    draft.ground.head(rule),
                    theory.book.origins.get(origin as usize).and_then(|origin| origin.default),
                );
                ground.push(
                    conclusion,
                    draft
                        .ground
                        .body(rule)
                        .iter()
                        .copied()
                        .chain(default.map(|_| first_instance + instances.len() as Atom)),
                );
                instances.extend(default.map(|default| DefaultInstance { default, conclusion }));
            }
            origins.extend(draft.origins);
        }
        ground.atoms = first_instance as usize + instances.len();
        Self { by_head: ground.by_head(), ground, origins, first_instance, instances }
    }

    pub fn instance(&self, atom: Atom) -> DefaultInstance {
        self.instances[(atom - self.first_instance) as usize]
    }

    pub fn instance_atoms(&self) -> std::ops::Range<Atom> {
        self.first_instance..self.ground.atoms as Atom
    }

    /// The facts in a rule's body.
    pub fn premises(&self, rule: u32) -> impl Iterator<Item = Atom> {
        self.ground.body(rule).iter().copied().filter(|&atom| atom < self.first_instance)
    }

    /// The instance in a rule's body.
    pub fn instance_of(&self, rule: u32) -> Option<Atom> {
        self.ground.body(rule).last().copied().filter(|&atom| atom >= self.first_instance)
    }
}
