//! Decides whether an unnamed individual can be in a set of classes, and remembers the answer.
//!
//! Each set gets a propositional model, whose successors are sets again. A set that is met twice is not expanded twice,
//! so cycles end, and there are finitely many sets. When a set proves impossible, those that relied on it are tried
//! again. When nothing is left to try, the models fit together into one, so every open set exists.

use super::formula::Formula;
use super::sat::Sat;
use super::terminology::Terminology;
use super::world::{Ask, Outcome, Session, Successor};
use crate::deadline::Deadline;
use crate::graph::Map;

type Label = Vec<Formula>;

#[derive(Clone)]
pub enum Verdict {
    Exists,
    /// With a part of the set that is impossible already.
    Cannot(Label),
    /// The search met a new demand on a named individual, on which the caller must take a stand first.
    NewDemand,
}

#[derive(Default)]
pub struct Successors {
    decided: Map<Label, Verdict>,
    session: Session,
}

impl Successors {
    pub fn decide(&mut self, terminology: &mut Terminology, root: &Label, deadline: &Deadline) -> Outcome<Verdict> {
        if let Some(known) = self.decided.get(root) {
            return Ok(known.clone());
        }
        let demands = terminology.demands.len();
        // Each open set, with those that rely on it.
        let mut open: Map<Label, Vec<Label>> = Map::from_iter([(root.clone(), Vec::new())]);
        let mut waiting = vec![root.clone()];
        while let Some(label) = waiting.pop() {
            if !open.contains_key(&label) {
                continue;
            }
            let expanded = self.expand(terminology, &label, deadline)?;
            if terminology.demands.len() > demands {
                return Ok(Verdict::NewDemand);
            }
            match expanded {
                Ok(successors) => {
                    for successor in successors {
                        open.entry(successor)
                            .or_insert_with_key(|new| {
                                waiting.push(new.clone());
                                Vec::new()
                            })
                            .push(label.clone());
                    }
                }
                Err(core) => {
                    waiting.extend(open.remove(&label).unwrap_or_default());
                    self.decided.insert(label.clone(), Verdict::Cannot(core.clone()));
                    if label == *root {
                        return Ok(Verdict::Cannot(core));
                    }
                }
            }
        }
        self.decided.extend(open.into_keys().map(|label| (label, Verdict::Exists)));
        Ok(Verdict::Exists)
    }

    /// The undecided successors of a model that has no impossible one, or else the core of the set.
    fn expand(
        &mut self,
        terminology: &mut Terminology,
        label: &Label,
        deadline: &Deadline,
    ) -> Outcome<Result<Vec<Label>, Label>> {
        let world = self.session.world_of(terminology, false);
        let members: Vec<_> = label.iter().map(|&formula| (0, formula)).collect();
        while let Some(successors) =
            world.propose(terminology, Ask { members: &members, ..Ask::default() }, deadline)?
        {
            let (mut undecided, mut is_refuted) = (Vec::new(), false);
            for successor in successors {
                let label = successor.label();
                match self.decided.get(&label) {
                    Some(Verdict::Cannot(core)) => {
                        world.forbid(terminology, 0, successor.causes(core));
                        is_refuted = true;
                    }
                    Some(_) => {}
                    None => undecided.push(label),
                }
            }
            if !is_refuted {
                return Ok(Ok(undecided));
            }
        }
        let is_in_core = |&formula: &Formula| {
            let literal = world.load(terminology, 0, formula);
            world.sat.is_in_core(literal)
        };
        Ok(Err(label.iter().copied().filter(is_in_core).collect()))
    }

    /// Sets of formulas at the node that rule the successor out, such that each set that does holds one of them.
    pub fn all_conflicts(
        &mut self,
        terminology: &mut Terminology,
        successor: &Successor,
        deadline: &Deadline,
    ) -> Outcome<Vec<Vec<Formula>>> {
        // A second solver keeps track of the subsets not yet known to be possible or impossible.
        let mut unexplored = Sat::default();
        let left_out: Vec<_> = successor.others.iter().map(|_| unexplored.fresh()).collect();
        let mut conflicts = Vec::new();
        while unexplored.solve(&[], deadline)? {
            let is_out: Vec<bool> = left_out.iter().map(|&literal| unexplored.is_true(literal)).collect();
            let others = successor.others.iter().zip(&is_out).filter(|(_, is_out)| !**is_out).map(|(other, _)| *other);
            let subset = Successor { others: others.collect(), ..successor.clone() };
            match self.decide(terminology, &subset.label(), deadline)? {
                Verdict::Exists => unexplored
                    .add(left_out.iter().zip(&is_out).filter(|(_, is_out)| **is_out).map(|(&literal, _)| !literal)),
                Verdict::Cannot(core) => {
                    let causes = subset.causes(&core);
                    unexplored.add(
                        left_out
                            .iter()
                            .zip(&successor.others)
                            .filter(|(_, other)| causes.contains(&other.1))
                            .map(|(&literal, _)| literal),
                    );
                    conflicts.push(causes);
                }
                // The caller sees the new demand, and asks again.
                Verdict::NewDemand => break,
            }
        }
        Ok(conflicts)
    }
}
