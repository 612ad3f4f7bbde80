//! The engine for ALC, on the SAT solver.

use super::clashes::Clashes;
use super::containment;
use super::engine::{Answered, Class, Engine, Inclusion, PerIndividual, Probe, Someone};
use super::ranking::Levels;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, Id, Map, Set, sorted};
use crate::owl::{ConceptId, Concepts, Ontology, Statement};
use crate::solver::{Abox, Ask, Dl, Formula, Models, Node, Outcome, Shape, Solved, Switches, World};
use std::collections::hash_map::Entry;

/// Stands for anyone where an individual is expected. No term has this id.
const ANYONE: Id = Id::MAX;

pub struct BySolver {
    /// The TBox, with each default as a switched axiom.
    dl: Dl,
    models: ByLevel,
    abox: Abox,
}

/// The models of one unlinked individual, by the position of a level among the distinct ones.
#[derive(Default)]
struct ByLevel(Map<usize, Option<Models>>);

enum Place<'a> {
    Unlinked(&'a mut ByLevel),
    InGroup(&'a Models, Node),
    /// For a single question, which may name individuals.
    InWorld(&'a mut World, Node),
}

struct Placed<'a> {
    dl: &'a mut Dl,
    levels: &'a Levels,
    place: Place<'a>,
    /// Its classes, beyond what its place says of it.
    given: Vec<Formula>,
}

impl BySolver {
    /// The assertions are left until they are realized.
    pub fn new(ontology: &mut Ontology, terms: &Dictionary, deadline: &Deadline) -> Self {
        let strict = ontology.statements.iter().filter(|statement| statement.default.is_none());
        let mut dl = Dl::new(strict, &mut ontology.concepts, deadline);
        Self { abox: Abox::new([], &mut dl, &ontology.concepts, terms), dl, models: ByLevel::default() }
    }

    fn load(&mut self, ontology: &Ontology, set_aside: &Set<usize>, terms: &Dictionary) {
        let used = ontology.statements.iter().enumerate().filter(|(position, _)| !set_aside.contains(position));
        self.abox = Abox::new(used.map(|(_, statement)| statement), &mut self.dl, &ontology.concepts, terms);
    }

    /// By node, or `None` for a group that has no model.
    fn solve(&mut self, levels: &Levels, work: PerIndividual<'_>) -> Result<Solved<Option<Vec<usize>>>> {
        self.abox.solve_all(&mut self.dl, |dl, shape| each_member((dl, levels, &mut self.models), shape, work))
    }
}

fn answered(solved: &Solved<Option<Vec<usize>>>) -> Answered {
    solved
        .iter()
        .flat_map(|(members, answers)| members.iter().copied().zip(answers.iter().flatten().copied()))
        .collect()
}

impl Engine for BySolver {
    fn set_deadline(&mut self, deadline: &Deadline) {
        self.dl.deadline = deadline.clone();
    }

    fn class(&mut self, concept: ConceptId, concepts: &Concepts) -> Class {
        Class(self.dl.formula(concept, concepts).0)
    }

    fn named(&mut self, class: Id) -> Class {
        Class(self.dl.terminology.formulas.class(class).0)
    }

    fn add(&mut self, inclusion: Inclusion, default: Option<u32>, concepts: &Concepts) {
        let Some(default) = default else { return self.dl.add_strict(inclusion, concepts) };
        let formula = self.dl.implication(inclusion, concepts);
        self.dl.terminology.add_switched(default, formula);
    }

    fn are_exceptional(&mut self, classes: &[Class], is_on: Switches<'_>) -> Result<Vec<bool>> {
        let Some(models) = Models::of_anything(&mut self.dl, is_on, false)? else {
            return Ok(vec![true; classes.len()]);
        };
        classes
            .iter()
            .map(|class| Ok(models.conflict(&mut self.dl, (0, &[Formula(class.0)]), is_on)?.is_some()))
            .collect()
    }

    fn probe(
        &mut self,
        someone: Someone<'_>,
        levels: &Levels,
        work: &mut dyn FnMut(&mut dyn Probe) -> Outcome<()>,
    ) -> Result<()> {
        let Self { dl, models, abox } = self;
        let given: Vec<Formula> = someone.classes.iter().map(|class| Formula(class.0)).collect();
        let has_names = dl.terminology.formulas.names_an_individual(Formula(someone.asked.0));
        if someone.individual.is_none() && !has_names {
            return Ok(work(&mut Placed { dl, levels, place: Place::Unlinked(models), given })?);
        }
        let individual = someone.individual.unwrap_or(ANYONE);
        abox.solve_around(dl, &[individual], |dl, group| {
            if let ([only], [], false) = (&group.shape.individuals[..], &group.shape.edges[..], has_names) {
                let given = [&only.classes[..], &given].concat();
                return work(&mut Placed { dl, levels, place: Place::Unlinked(models), given });
            }
            let mut world = World::new(&group.shape, dl);
            let place = Place::InWorld(&mut world, group.node(individual));
            work(&mut Placed { dl, levels, place, given: given.clone() })
        })
    }

    fn realize(
        &mut self,
        ontology: &mut Ontology,
        terms: &Dictionary,
        levels: &Levels,
        work: PerIndividual<'_>,
    ) -> Result<(Answered, Clashes)> {
        self.load(ontology, &Set::default(), terms);
        let solved = self.solve(levels, work)?;
        let broken: Vec<Vec<Id>> =
            solved.iter().filter(|(_, answer)| answer.is_none()).map(|(members, _)| members.to_vec()).collect();
        if broken.is_empty() {
            return Ok((answered(&solved), Clashes::default()));
        }
        let mut clashes = containment::contain(&broken, ontology, &mut self.dl, terms)?;
        clashes.find_classes(ontology, self, levels)?;
        self.load(ontology, &clashes.set_aside, terms);
        Ok((self.each_individual(levels, work)?, clashes))
    }

    fn each_individual(&mut self, levels: &Levels, work: PerIndividual<'_>) -> Result<Answered> {
        Ok(answered(&self.solve(levels, work)?))
    }

    fn individuals(&self) -> Vec<Id> {
        self.abox.individuals.clone()
    }

    fn rules_out(
        &self,
        statements: &[&Statement],
        (individual, classes): (Option<Id>, &[ConceptId]),
        concepts: &mut Concepts,
        terms: &Dictionary,
    ) -> Result<bool> {
        let (mut dl, individual) =
            (Dl::new(statements.iter().copied(), concepts, &self.dl.deadline), individual.unwrap_or(ANYONE));
        let classes: Vec<Formula> = classes.iter().map(|&class| dl.formula(class, concepts)).collect();
        Abox::new(statements.iter().copied(), &mut dl, concepts, terms).solve_around(
            &mut dl,
            &[individual],
            |dl, group| {
                let members: Vec<_> = classes.iter().map(|&class| (group.node(individual), class)).collect();
                Ok(!World::new(&group.shape, dl).solve(dl, Ask { members: &members, ..Ask::default() })?)
            },
        )
    }
}

/// Asks the same of each individual of a group. `None` if the group has no model.
fn each_member(
    (dl, levels, by_level): (&mut Dl, &Levels, &mut ByLevel),
    shape: &Shape,
    work: PerIndividual<'_>,
) -> Outcome<Option<Vec<usize>>> {
    if let ([only], []) = (&shape.individuals[..], &shape.edges[..]) {
        let mut member = Placed { dl, levels, place: Place::Unlinked(by_level), given: only.classes.clone() };
        let certain = member.certain()?;
        return certain.map(|certain| Ok(vec![work(&mut member, certain)?])).transpose();
    }
    let Some(models) = Models::of_group(dl, shape)? else { return Ok(None) };
    let of_node = |node| {
        let mut member = Placed { dl, levels, place: Place::InGroup(&models, node), given: Vec::new() };
        work(&mut member, models.certain[node].to_vec())
    };
    (0..shape.individuals.len() as u32).map(of_node).collect::<Result<_, _>>().map(Some)
}

impl ByLevel {
    /// `None` if nothing can obey the level.
    fn at(&mut self, level: Rank, levels: &Levels, dl: &mut Dl) -> Result<Option<&Models>> {
        let position = levels.distinct.partition_point(|&distinct| distinct <= level);
        let models = match self.0.entry(position) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Models::of_anything(dl, &levels.at(level), true)?),
        };
        Ok(models.as_ref())
    }

    /// Those of the level, or else those with no default. `None` if nothing can exist.
    fn near(&mut self, level: Rank, levels: &Levels, dl: &mut Dl) -> Result<Option<&Models>> {
        let level = if self.at(level, levels, dl)?.is_some() { level } else { Rank::INFINITE };
        self.at(level, levels, dl)
    }
}

impl Placed<'_> {
    /// In order. `None` if it cannot exist.
    fn certain(&mut self) -> Outcome<Option<Vec<Id>>> {
        let Some(known) = self.known_at(Rank::INFINITE)? else { return Ok(None) };
        self.conclusions(Rank::INFINITE, &|_| false, &sorted(known))
    }
}

impl Probe for Placed<'_> {
    fn conflict(&mut self, level: Rank, is_on: Switches<'_>, class: Class) -> Outcome<Option<Vec<u32>>> {
        let classes = [&self.given[..], &[Formula(class.0)]].concat();
        Ok(match &mut self.place {
            Place::Unlinked(by_level) => match by_level.near(level, self.levels, self.dl)? {
                Some(models) => models.conflict(self.dl, (0, &classes), is_on)?,
                None => Some(Vec::new()),
            },
            Place::InGroup(models, node) => models.conflict(self.dl, (*node, &classes), is_on)?,
            Place::InWorld(world, node) => {
                let members: Vec<_> = classes.into_iter().map(|class| (*node, class)).collect();
                let ask = Ask { members: &members, switches: Some((*node, is_on)), ..Ask::default() };
                (!world.solve(self.dl, ask)?).then(|| world.switches_in_core(ask))
            }
        })
    }

    fn conclusions(&mut self, level: Rank, is_on: Switches<'_>, known: &[Id]) -> Outcome<Option<Vec<Id>>> {
        Ok(match &mut self.place {
            Place::Unlinked(by_level) => match by_level.near(level, self.levels, self.dl)? {
                Some(models) => models.classes(self.dl, (0, &self.given), is_on, known)?,
                None => None,
            },
            Place::InGroup(models, node) => models.classes(self.dl, (*node, &self.given), is_on, known)?,
            Place::InWorld(world, node) => {
                let members: Vec<_> = self.given.iter().map(|&class| (*node, class)).collect();
                let ask = Ask { members: &members, switches: Some((*node, is_on)), ..Ask::default() };
                let classes = world.certain_classes(self.dl, ask, |other| other == *node)?;
                classes.map(|classes| classes.into_iter().map(|(_, class)| class).collect())
            }
        })
    }

    fn class(&mut self, conclusion: Id) -> Class {
        Class(self.dl.terminology.formulas.class(conclusion).0)
    }

    fn known_at(&mut self, level: Rank) -> Outcome<Option<Vec<Id>>> {
        Ok(match &mut self.place {
            Place::Unlinked(by_level) => {
                by_level.at(level, self.levels, self.dl)?.map(|models| models.certain[0].to_vec())
            }
            Place::InGroup(models, node) => Some(models.certain[*node].to_vec()),
            Place::InWorld(..) => Some(Vec::new()),
        })
    }

    fn independent_defaults(&mut self) -> Outcome<Option<Vec<Vec<u32>>>> {
        if !matches!(self.place, Place::Unlinked(_)) {
            return Ok(None);
        }
        let certain = self.certain()?.unwrap_or_default();
        Ok(Some(self.dl.terminology.independent_switches(&self.given, &certain)))
    }
}
