//! What is presumed. All defaults are applied at first, and only if that clashes is there anything to search.

use super::program::{DefaultInstance, Program};
use super::resolution::{Resolution, Solved};
use super::schema::Typically;
use super::shape::Cost;
use super::theory::Theory;
use super::verdict::Verdict;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::{Adjacency, Id, Marks, Triple, TripleSet};
use crate::owl::{Concept, Role};
use crate::rules::{Atom, CONTRADICTION, Closure, Engine, Layer, Mode};
use std::sync::{Arc, OnceLock};

pub struct Presumption {
    /// By default.
    pub costs: Vec<Cost>,
    /// The certain facts, and the doubtful ones: those that would follow if no instance were left out.
    pub all: Closure,
    pub doubtful: Arc<Layer>,
    program: OnceLock<Program>,
    pub solved: Solved,
    pub resolution: Resolution,
    /// The doubtful facts that hold in the closure of every best set.
    pub presumed: Arc<Layer>,
    /// The atoms that a clash may rest on, and the rules by premise.
    pub in_conflicts: OnceLock<Marks>,
    pub by_premise: OnceLock<Adjacency<u32>>,
}

impl Presumption {
    pub fn new(theory: &Theory, engine: &Engine<'_>) -> Result<Self> {
        let ranks = theory.default_ranks(engine)?;
        let costs = ranks
            .into_iter()
            .zip(&theory.schema.defaults)
            .map(|(rank, default)| Cost { rank, weight: default.weight.unwrap_or(1) })
            .collect();
        let mut all = theory.closure.overlay();
        if !theory.schema.defaults.is_empty() {
            let certain: Vec<TripleSet> = all.store.layers().iter().map(|layer| layer.facts().clone()).collect();
            engine.apply_defaults(&mut all, &certain, Mode::ALL_DEFAULTS)?;
        }
        let doubtful = all.seal();
        let (program, solved, resolution, in_conflicts, by_premise) = Default::default();
        let mut presumption = Self {
            costs,
            all,
            presumed: Arc::clone(&doubtful),
            doubtful,
            program,
            solved,
            resolution,
            in_conflicts,
            by_premise,
        };
        if presumption.has_conflicts() {
            presumption.resolve(theory, engine)?;
        }
        Ok(presumption)
    }

    pub fn has_conflicts(&self) -> bool {
        !self.all.clashes.is_empty()
    }

    fn resolve(&mut self, theory: &Theory, engine: &Engine<'_>) -> Result<()> {
        let (program, has_ranks) = (self.program(theory, engine)?, !theory.schema.is_weighted());
        let individual = |instance: DefaultInstance| {
            let (individual, other) = self.about(theory, instance);
            (has_ranks && other.is_none()).then_some(individual)
        };
        let resolution = Resolution::new(program, &self.costs, individual, &self.solved, engine.deadline)?;
        let holds = Verdict::new(program, &resolution).holding(engine.deadline)?;
        let presumed =
            self.doubtful.facts().iter().zip(&holds[1..]).filter(|&(_, &holds)| holds).map(|(&fact, _)| fact);
        (self.presumed, self.resolution) = (Arc::new(Layer::new(TripleSet::of_sorted(presumed.collect()))), resolution);
        Ok(())
    }

    /// It is grounded when it is first needed, on all cores. So the first call must not come from a parallel task.
    pub fn program(&self, theory: &Theory, engine: &Engine<'_>) -> Result<&Program> {
        if let Some(program) = self.grounded() {
            return Ok(program);
        }
        let program = Program::ground(theory, engine, &self.all, &self.doubtful)?;
        Ok(self.program.get_or_init(|| program))
    }

    pub fn grounded(&self) -> Option<&Program> {
        self.program.get()
    }

    pub fn may_clash(&self, atom: Atom) -> bool {
        let find = |program: &Program| program.ground.support(&program.by_head, [CONTRADICTION], |_| true);
        self.grounded().is_some_and(|program| self.in_conflicts.get_or_init(|| find(program)).contains(atom))
    }

    pub fn atom(&self, fact: Triple) -> Option<Atom> {
        Some(1 + self.doubtful.position(fact)? as Atom)
    }

    pub fn fact(&self, atom: Atom) -> Triple {
        self.doubtful.facts()[atom as usize - 1]
    }

    /// The individual that an instance is about, or the two ends of its pair.
    pub fn about(&self, theory: &Theory, instance: DefaultInstance) -> (Id, Option<Id>) {
        let [subject, _, object] = self.fact(instance.conclusion);
        match theory.schema.defaults[instance.default as usize].says {
            Typically::Class(_, to)
                if matches!(
                    theory.schema.concepts[to],
                    Concept::HasValue(Role::Inverse(_), _) | Concept::HasLiteral(Role::Inverse(_), _)
                ) =>
            {
                (object, None)
            }
            Typically::Class(..) => (subject, None),
            Typically::Property(_, Role::Inverse(_)) => (object, Some(subject)),
            Typically::Property(..) => (subject, Some(object)),
        }
    }

    /// The individuals of rank above 0, each with its rank and the instances that conflict just below it.
    pub fn exceptional<'a>(
        &'a self,
        theory: &'a Theory,
    ) -> impl Iterator<Item = (Id, Rank, impl Iterator<Item = DefaultInstance>)> {
        let conflicts = self
            .grounded()
            .into_iter()
            .flat_map(|program| self.resolution.conflicts().map(move |conflict| (program, conflict)));
        conflicts.flat_map(move |(program, conflict)| {
            let instance = move |&position: &u32| program.instance(conflict.members[position as usize]);
            conflict.shape.exceptional.iter().map(move |found| {
                let (individual, _) = self.about(theory, instance(&found.member));
                (individual, found.rank, found.conflict.iter().map(instance))
            })
        })
    }
}
