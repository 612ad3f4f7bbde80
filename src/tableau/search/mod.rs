//! The search for a model: rules are applied until none is left, and a clash takes back the last choice that it needs.

mod blocking;
mod cause;
mod counting;
mod expansion;
mod graph;
mod keys;
mod literals;
mod merging;
mod successors;
mod trials;
mod unions;

pub use cause::Cause;
pub use graph::{Graph, Kind, List, NodeId, Snapshot};
pub use trials::Knowledge;

use super::terminology::{Expr, Terminology};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::Map;
use graph::State;

/// Past this, memory would run out before an answer came.
const MOST_NODES: NodeId = 20_000_000;

/// Why rules are no longer applied.
#[derive(Debug, Clone, Copy)]
pub enum Halt {
    Clash(Cause),
    /// An isolated tableau has met an individual that it lacks.
    Foreign,
    /// The label of this dormant node should be tried alone first.
    Needs(NodeId),
    TooLarge,
    /// By the deadline.
    Interrupted,
}

pub type Step<T = ()> = Result<T, Halt>;

#[derive(Debug, Clone, Copy)]
pub enum End {
    Model,
    /// It depends on no choice that may be taken back.
    Clash(Cause),
    Foreign,
}

/// What holds if a choice fails.
#[derive(Clone, Copy)]
enum Otherwise {
    Member(NodeId, Expr),
    Different(NodeId, NodeId),
}

#[derive(Clone, Copy)]
struct Choice {
    before: Snapshot,
    otherwise: Otherwise,
}

#[derive(Default, Clone)]
pub struct Tableau {
    pub graph: Graph,
    choices: Vec<Choice>,
    /// Whether it holds only a part of the individuals, which the axioms do not name.
    pub is_isolated: bool,
    /// The number of the last group of different nodes.
    groups: u32,
    blocking: blocking::Blocking,
    /// By a hash of a key's values: the nodes that have had them.
    key_holders: Map<u128, Vec<NodeId>>,
    /// Whether it counts on a label whose trial has not ended.
    is_provisional: bool,
}

/// What a question sets for one search.
#[derive(Clone, Copy)]
pub struct Aims<'a> {
    /// The defaults that are on at the subject.
    pub is_on: &'a dyn Fn(u32) -> bool,
    pub wishes: &'a dyn Wishes,
}

/// By node: classes that are chosen first, where that is possible.
pub trait Wishes {
    fn of(&self, node: NodeId) -> &[Expr];
}

impl Wishes for () {
    fn of(&self, _: NodeId) -> &[Expr] {
        &[]
    }
}

impl Aims<'_> {
    pub const NONE: Aims<'static> = Aims { is_on: &|_| false, wishes: &() };
}

pub struct Search<'a> {
    pub tableau: &'a mut Tableau,
    pub terminology: &'a mut Terminology,
    pub knowledge: &'a mut Knowledge,
    pub aims: Aims<'a>,
    pub deadline: &'a Deadline,
}

impl Tableau {
    /// The caller numbers some groups of different nodes, from 1.
    pub fn new(is_isolated: bool, groups: u32) -> Self {
        Self { is_isolated, groups, ..Self::default() }
    }

    pub fn snapshot(&self) -> (Snapshot, usize) {
        (self.graph.snapshot(), self.choices.len())
    }

    pub fn restore(&mut self, (snapshot, choices): (Snapshot, usize)) {
        self.graph.restore(snapshot);
        self.choices.truncate(choices);
        self.is_provisional = false;
    }

    /// As it was before its first choice.
    pub fn without_choices(&self) -> Self {
        let mut start = self.clone();
        self.choices.first().into_iter().for_each(|first| start.restore((first.before, 0)));
        start
    }
}

impl Search<'_> {
    /// Adds something, and searches on. The choices that were made before stay.
    pub fn run(&mut self, add: impl FnOnce(&mut Self) -> Step) -> Result<End> {
        let floor = self.tableau.choices.len();
        let mut step = add(self);
        loop {
            match self.resume(step, floor)? {
                Ok(end) => return Ok(end),
                Err(dormant) => self.try_alone(dormant)?,
            }
            step = Ok(());
        }
    }

    /// `Err` has a node whose label should be tried alone first.
    fn resume(&mut self, mut step: Step, floor: usize) -> Result<Result<End, NodeId>> {
        loop {
            self.knowledge.steps += 1;
            if self.knowledge.steps.is_multiple_of(256) {
                self.deadline.check()?;
            }
            step = match step.and_then(|()| self.advance()) {
                Ok(true) => Ok(()),
                Ok(false) => {
                    self.remember_signatures();
                    return Ok(Ok(End::Model));
                }
                Err(Halt::Clash(cause)) if self.tableau.graph.causes.level(cause) as usize > floor => {
                    self.take_back(cause)
                }
                Err(Halt::Clash(cause)) => return Ok(Ok(End::Clash(cause))),
                Err(Halt::Foreign) => return Ok(Ok(End::Foreign)),
                Err(Halt::Needs(dormant)) => return Ok(Err(dormant)),
                Err(Halt::Interrupted) => Ok(self.deadline.check()?),
                Err(Halt::TooLarge) => {
                    return Err(Error::limit(format!("a model would need more than {MOST_NODES} individuals")));
                }
            };
        }
    }

    /// Whether there was anything to do. One node is finished before the next, so that a clash takes little back.
    fn advance(&mut self) -> Step<bool> {
        self.expand_all()?;
        if let Some(node) = self.tableau.graph.first_in_queue() {
            if !self.visit(node)? {
                self.tableau.graph.dequeue();
            }
            return Ok(true);
        }
        Ok(self.grow_unblocked()? || self.sweep())
    }

    fn sweep(&mut self) -> bool {
        let graph = &mut self.tableau.graph;
        while graph.swept < graph.len() {
            graph.swept += 1;
            if graph[graph.swept - 1].kind <= Kind::Root {
                graph.enqueue(graph.swept - 1);
                return true;
            }
        }
        false
    }

    /// Does the first thing that a node still needs, and says whether there was one.
    fn visit(&mut self, node: NodeId) -> Step<bool> {
        let is_root = self.tableau.graph[node].is_root();
        Ok(self.tableau.graph[node].state == State::Awake
            && (self.grant_wish(node)?
                || self.choose_alternative(node)?
                || (is_root && self.add_successors(node)?)
                || self.enforce_limits(node)?
                || self.check_literals(node)?
                || self.settle_successors(node)?
                || self.apply_keys(node)?))
    }

    fn open_choice(&mut self, otherwise: Otherwise) -> Cause {
        let tableau = &mut *self.tableau;
        tableau.choices.push(Choice { before: tableau.graph.snapshot(), otherwise });
        tableau.graph.causes.choice(tableau.choices.len() as u32)
    }

    /// Tries a class at a node, and its complement if that fails.
    fn choose(&mut self, node: NodeId, class: Expr) -> Step<bool> {
        let cause = self.open_choice(Otherwise::Member(node, !class));
        self.tableau.graph.add(node, class, cause).map(|()| true)
    }

    fn take_back(&mut self, clash: Cause) -> Step {
        let Tableau { graph, choices, .. } = &mut *self.tableau;
        let level = graph.causes.level(clash) as usize;
        let Choice { before, otherwise } = choices[level - 1];
        let remainder = graph.causes.without_choices_from(before.causes, clash);
        graph.restore(before);
        choices.truncate(level - 1);
        let cause = graph.causes.restore(remainder);
        match otherwise {
            Otherwise::Member(node, class) => {
                self.terminology.rule(!class).failures += 1;
                graph.add(node, class, cause)
            }
            Otherwise::Different(a, b) => {
                self.keep_apart(&[a, b], cause);
                Ok(())
            }
        }
    }
}
