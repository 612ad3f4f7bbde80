//! Individuals and their classes as clauses. Clauses are added as they come into reach.

use super::baseline::{Baseline, along};
use super::formula::{Form, Formula};
use super::sat::{Lit, Sat};
use super::successors::Verdict;
use super::terminology::{Terminology, Trigger};
use super::{Dl, Shape};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Adjacency, Id, Map, Set, sorted};

mod witness;

pub(super) use witness::Successor;

/// An individual's position in its world.
pub type Node = u32;

/// Why a search ended without an answer.
#[derive(Debug)]
pub enum Stop {
    Failed(Error),
    /// It depends on the classes of an individual that is not in this world.
    Needs(Id),
}

pub type Outcome<T> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Failed(error) => error,
            Stop::Needs(_) => {
                Self::input("an individual was left out of a search that needed it, which is a fault in typica")
            }
        }
    }
}

/// What a model must have besides the world's own facts.
#[derive(Default, Clone, Copy)]
pub struct Ask<'a> {
    pub members: &'a [(Node, Formula)],
    pub assumptions: &'a [Lit],
    /// An individual, and which defaults are switched on at it.
    pub switches: Option<(Node, &'a dyn Fn(u32) -> bool)>,
}

pub struct World {
    pub sat: Sat,
    /// `None` for the world of one unnamed individual, in which successors are tried.
    names: Option<Vec<Option<Id>>>,
    edges: Adjacency<(Id, Node)>,
    variables: Map<(Node, Formula), Lit>,
    loaded: Set<(Node, Formula)>,
    fired: Set<(Node, Trigger)>,
    waiting: Vec<(Node, Formula)>,
    switches: Map<Node, Vec<(u32, Lit)>>,
    /// Each holds wherever its literal is true.
    facts: Vec<(Node, Formula, Lit)>,
    /// The formulas that the last model needs, and the classes among them. All other classes may be taken as false in it.
    needed: Set<(Node, Formula)>,
    classes: Vec<(Node, Id)>,
    /// An individual outside the world that a loaded formula speaks of.
    missing: Option<Id>,
}

impl World {
    pub fn new(shape: &Shape, dl: &Dl) -> Self {
        Self::with_sat(Sat::default(), shape, &dl.terminology, true)
    }

    /// A world that keeps its clauses in `sat.log`.
    pub fn logged(shape: &Shape, dl: &Dl) -> Self {
        let mut sat = Sat::default();
        sat.log = Some(vec![vec![sat.truth]]);
        Self::with_sat(sat, shape, &dl.terminology, true)
    }

    /// The world of one individual that is none of the named ones.
    pub(super) fn unnamed(terminology: &Terminology) -> Self {
        Self::with_sat(Sat::default(), &Shape::single(Vec::new()), terminology, false)
    }

    fn with_sat(sat: Sat, shape: &Shape, terminology: &Terminology, is_named: bool) -> Self {
        let edges = shape.edges.iter().flat_map(|&(from, role, to)| {
            terminology.roles_above(role).into_iter().map(move |role| (from, (role, to)))
        });
        let mut world = Self {
            sat,
            names: is_named.then(|| shape.individuals.iter().map(|individual| individual.nominal).collect()),
            edges: Adjacency::new(edges),
            variables: Map::default(),
            loaded: Set::default(),
            fired: Set::default(),
            waiting: Vec::new(),
            switches: Map::default(),
            facts: Vec::new(),
            needed: Set::default(),
            classes: Vec::new(),
            missing: None,
        };
        for (node, individual) in (0..).zip(&shape.individuals) {
            let roles: Vec<Id> = world.edges[node].iter().map(|&(role, _)| role).collect();
            let general = roles
                .into_iter()
                .map(Trigger::Role)
                .chain([Trigger::Always])
                .flat_map(|trigger| terminology.axioms(trigger));
            for formula in sorted(general.chain(&individual.classes).copied()) {
                world.require(terminology, node, formula, world.sat.truth);
            }
        }
        world
    }

    /// Makes the formula hold at the node wherever `guard` is true.
    pub fn require(&mut self, terminology: &Terminology, node: Node, formula: Formula, guard: Lit) {
        let literal = self.load(terminology, node, formula);
        self.sat.add([!guard, literal]);
        self.facts.push((node, formula, guard));
    }

    /// A literal that, if true, makes the formula hold at the node as far as the propositions go.
    pub fn load(&mut self, terminology: &Terminology, node: Node, formula: Formula) -> Lit {
        let literal = self.literal(terminology, node, formula);
        while let Some((node, formula)) = self.waiting.pop() {
            self.define(terminology, node, formula);
        }
        literal
    }

    /// In a world of named individuals, `At` is the formula itself at that individual.
    fn resolve(&self, terminology: &Terminology, node: Node, formula: Formula) -> Result<(Node, Formula), Id> {
        let signed = |inner: Formula| if formula.is_negated() { !inner } else { inner };
        match (terminology.formulas.form(formula), &self.names) {
            (&Form::At(individual, inner), Some(names)) => {
                Ok((names.iter().position(|&name| name == Some(individual)).ok_or(individual)? as Node, signed(inner)))
            }
            (&Form::Nominal(individual), names) => {
                let is_it = names.as_ref().is_some_and(|names| names[node as usize] == Some(individual));
                Ok((node, signed(if is_it { Formula::TRUE } else { Formula::FALSE })))
            }
            _ => Ok((node, formula)),
        }
    }

    fn literal(&mut self, terminology: &Terminology, node: Node, formula: Formula) -> Lit {
        let (node, formula) = self.resolve(terminology, node, formula).unwrap_or_else(|individual| {
            self.missing = Some(individual);
            (node, Formula::TRUE)
        });
        let variable = match formula.positive() {
            Formula::TRUE => self.sat.truth,
            positive => *self.variables.entry((node, positive)).or_insert_with(|| {
                let variable = self.sat.fresh();
                if let &Form::Switch(switch) = terminology.formulas.form(positive) {
                    self.switches.entry(node).or_default().push((switch, variable));
                }
                variable
            }),
        };
        if self.loaded.insert((node, formula)) {
            self.waiting.push((node, formula));
        }
        if formula.is_negated() { !variable } else { variable }
    }

    /// Adds the clauses that a formula's being true implies. Nothing follows from its being false.
    fn define(&mut self, terminology: &Terminology, node: Node, formula: Formula) {
        let own = self.literal(terminology, node, formula);
        let mut triggers = Vec::new();
        match (terminology.formulas.form(formula), formula.is_negated()) {
            (&Form::Class(class), false) => triggers.push(Trigger::Class(class)),
            (&Form::Some(role, _), false) => {
                triggers.extend(terminology.roles_above(role).into_iter().map(Trigger::Role))
            }
            (&Form::Some(role, filler), true) => {
                for target in self.targets(node, role) {
                    let there = self.literal(terminology, target, !filler);
                    self.sat.add([!own, there]);
                }
            }
            (Form::And(parts), false) => {
                for &part in parts {
                    let part = self.literal(terminology, node, part);
                    self.sat.add([!own, part]);
                }
            }
            (Form::And(parts), true) => {
                let clause: Vec<Lit> =
                    parts.iter().map(|&part| self.literal(terminology, node, !part)).chain([!own]).collect();
                self.sat.add(clause);
            }
            _ => {}
        }
        triggers.retain(|&trigger| self.fired.insert((node, trigger)));
        for &axiom in triggers.into_iter().flat_map(|trigger| terminology.axioms(trigger)) {
            let axiom = self.literal(terminology, node, axiom);
            self.sat.add([axiom]);
        }
    }

    fn targets(&self, node: Node, role: Id) -> Vec<Node> {
        along(&self.edges[node], role).collect()
    }

    /// Adds that these cannot all hold at the node.
    pub(super) fn forbid(
        &mut self,
        terminology: &Terminology,
        node: Node,
        formulas: impl IntoIterator<Item = Formula>,
    ) {
        // Only a denied `At` needs its negation defined: the others are loaded already, as they stand.
        let negated = |world: &mut Self, formula: Formula| match terminology.formulas.form(formula) {
            Form::At(..) => world.load(terminology, node, !formula),
            _ => !world.load(terminology, node, formula),
        };
        let clause: Vec<Lit> = formulas.into_iter().map(|formula| negated(self, formula)).collect();
        self.sat.add(clause);
    }

    /// Finds a model of the propositions, and returns the unnamed successors that it needs.
    pub(super) fn propose(
        &mut self,
        terminology: &mut Terminology,
        ask: Ask<'_>,
        deadline: &Deadline,
    ) -> Outcome<Option<Vec<Successor>>> {
        let members: Vec<Lit> =
            ask.members.iter().map(|&(node, formula)| self.load(terminology, node, formula)).collect();
        loop {
            if let Some(individual) = self.missing {
                return Err(Stop::Needs(individual));
            }
            let switches = self.switched_on(ask).map(|(_, literal)| literal);
            let assumptions: Vec<Lit> = members.iter().chain(ask.assumptions).copied().chain(switches).collect();
            if !self.sat.solve(&assumptions, deadline)? {
                return Ok(None);
            }
            if let Some(successors) = self.witness(terminology, ask.members) {
                return Ok(Some(successors));
            }
        }
    }

    fn switched_on(&self, ask: Ask<'_>) -> impl Iterator<Item = (u32, Lit)> {
        let at_node = ask.switches.into_iter().filter_map(|(node, is_on)| Some((self.switches.get(&node)?, is_on)));
        at_node
            .flat_map(|(switches, is_on)| switches.iter().copied().filter(move |&(switch, _)| is_on(switch)))
            .collect::<Vec<_>>()
            .into_iter()
    }

    /// Whether there is a model.
    pub fn solve(&mut self, dl: &mut Dl, ask: Ask<'_>) -> Outcome<bool> {
        while let Some(successors) = self.propose(&mut dl.terminology, ask, &dl.deadline)? {
            let mut all_exist = true;
            for successor in successors {
                match dl.successors.decide(&mut dl.terminology, &successor.label(), &dl.deadline)? {
                    Verdict::Exists => continue,
                    Verdict::Cannot(core) => self.forbid(&dl.terminology, successor.node, successor.causes(&core)),
                    Verdict::NewDemand => {}
                }
                all_exist = false;
            }
            if all_exist {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// After a failure, the defaults that took part in it.
    pub fn switches_in_core(&self, ask: Ask<'_>) -> Vec<u32> {
        sorted(self.switched_on(ask).filter(|&(_, literal)| self.sat.is_in_core(literal)).map(|(switch, _)| switch))
    }

    /// The named classes that the nodes have in every model, in order, or `None` if there is no model.
    pub fn certain_classes(
        &mut self,
        dl: &mut Dl,
        ask: Ask<'_>,
        is_wanted: impl Fn(Node) -> bool,
    ) -> Outcome<Option<Vec<(Node, Id)>>> {
        if !self.solve(dl, ask)? {
            return Ok(None);
        }
        let mut certain = sorted(self.classes.iter().copied().filter(|&(node, _)| is_wanted(node)));
        while self.solve_without_one(dl, ask, &certain)? {
            let needed: Set<(Node, Id)> = self.classes.iter().copied().collect();
            certain.retain(|membership| needed.contains(membership));
        }
        Ok(Some(certain))
    }

    /// In order: the named classes that the last model needs.
    pub(super) fn needed_classes(&self) -> Vec<(Node, Id)> {
        sorted(self.classes.iter().copied())
    }

    /// In order: the named classes that some model may need, each with the literal that denies it.
    pub fn loaded_classes(&self, terminology: &Terminology) -> Vec<((Node, Id), Lit)> {
        sorted(self.loaded.iter().filter_map(|&(node, formula)| match *terminology.formulas.form(formula) {
            Form::Class(class) if !formula.is_negated() => Some(((node, class), !self.variables[&(node, formula)])),
            _ => None,
        }))
    }

    fn denials(&self, dl: &mut Dl, classes: &[(Node, Id)]) -> Vec<Lit> {
        classes.iter().map(|&(node, class)| !self.variables[&(node, dl.terminology.formulas.class(class))]).collect()
    }

    /// Whether some model lacks one of these classes, which an earlier model needed.
    pub(super) fn solve_without_one(&mut self, dl: &mut Dl, ask: Ask<'_>, classes: &[(Node, Id)]) -> Outcome<bool> {
        if classes.is_empty() {
            return Ok(false);
        }
        let denials = self.denials(dl, classes);
        let denial = self.sat.any(denials);
        let has_model = self.solve(dl, Ask { assumptions: &[ask.assumptions, &[denial]].concat(), ..ask })?;
        self.sat.add([!denial]);
        Ok(has_model)
    }

    /// The same, with a model that lacks as many as come easily.
    pub(super) fn solve_without_many(&mut self, dl: &mut Dl, ask: Ask<'_>, classes: &[(Node, Id)]) -> Outcome<bool> {
        let mut denials = self.denials(dl, classes);
        denials.retain(|&denial| !self.sat.is_fixed(!denial));
        while !denials.is_empty() {
            if self.solve(dl, Ask { assumptions: &denials, ..ask })? {
                return Ok(true);
            }
            let in_core = denials.iter().rposition(|&denial| self.sat.is_in_core(denial));
            denials.remove(in_core.unwrap_or(0));
        }
        self.solve_without_one(dl, ask, classes)
    }

    /// The last model, of a world in which no formula names an individual.
    pub(super) fn baseline(&self, terminology: &Terminology) -> Baseline {
        let is_fixed = |(node, formula): (Node, Formula)| {
            let variable = self.variables.get(&(node, formula.positive()));
            variable.is_some_and(|&variable| self.sat.is_fixed(variable ^ formula.is_negated()))
        };
        Baseline::new(&self.needed, self.edges.clone(), is_fixed, terminology)
    }

    /// Whether no successor has more than a few restrictions on it, so that [`saturate`](Self::saturate) is cheap.
    pub fn has_simple_successors(&self, dl: &mut Dl) -> bool {
        let loaded = self.loaded_restrictions(&dl.terminology);
        let (successors, _) = self.restrictions(&mut dl.terminology, loaded, |_| true);
        successors.iter().all(|successor| successor.others.len() <= 6)
    }

    fn loaded_restrictions(&self, terminology: &Terminology) -> Vec<(Node, Formula)> {
        sorted(self.loaded.iter().copied().filter(|&(_, it)| matches!(terminology.formulas.form(it), Form::Some(..))))
    }

    /// Adds every clause that any later model could be refused with, so that the clauses alone say what is consistent.
    pub fn saturate(&mut self, dl: &mut Dl) -> Outcome<()> {
        let mut done = (0, 0);
        while done != (self.loaded.len(), dl.terminology.demands.len()) {
            done = (self.loaded.len(), dl.terminology.demands.len());
            let loaded = self.loaded_restrictions(&dl.terminology);
            let (successors, values) = self.restrictions(&mut dl.terminology, loaded, |_| true);
            for (node, conflict) in values {
                self.forbid(&dl.terminology, node, conflict);
            }
            for successor in successors {
                for causes in dl.successors.all_conflicts(&mut dl.terminology, &successor, &dl.deadline)? {
                    self.forbid(&dl.terminology, successor.node, causes);
                }
            }
        }
        self.missing.map_or(Ok(()), |individual| Err(Stop::Needs(individual)))
    }
}

/// A world of one unnamed individual, for a run of questions. The solver keeps what it learns, but a model costs time for
/// every variable, so the world starts afresh once it is much larger than one question needs.
#[derive(Default)]
pub(super) struct Session {
    world: Option<World>,
    /// The number of variables that the first question left.
    first_size: Option<usize>,
}

impl Session {
    pub fn world(&mut self, terminology: &Terminology) -> &mut World {
        if let Some(size) = self.world.as_ref().map(|world| world.sat.variables())
            && size > 100 + 2 * *self.first_size.get_or_insert(size)
        {
            *self = Self::default();
        }
        self.world.get_or_insert_with(|| World::unnamed(terminology))
    }
}
