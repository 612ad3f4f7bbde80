//! Decides whether an unnamed individual can be in a set of classes, and remembers the answer.
//!
//! Each set gets a propositional model, whose successors are sets again. A set that is met twice is not expanded twice,
//! so cycles end, and there are finitely many sets. When a set proves impossible, those that relied on it are tried
//! again. When nothing is left to try, the models fit together into one, so every open set exists.

use super::baseline::Baseline;
use super::formula::Formula;
use super::repair::Repair;
use super::sat::Sat;
use super::terminology::Terminology;
use super::world::{Ask, Outcome, Session, Successor, World};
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

/// The undecided successors of a model that has no impossible one, or else the core of the set.
type Expanded = Result<Vec<Label>, Label>;

#[derive(Default)]
pub struct Successors {
    decided: Map<Label, Verdict>,
    /// The impossible sets, each by its last member.
    cores: Map<Formula, Vec<Label>>,
    /// A model of the axioms alone, which is repaired for each set.
    baseline: Option<Baseline>,
    /// For the sets that a baseline cannot serve, since they or the axioms name individuals.
    session: Session,
}

impl Successors {
    pub fn decide(&mut self, terminology: &mut Terminology, root: &Label, deadline: &Deadline) -> Outcome<Verdict> {
        if self.baseline.is_none() && !terminology.has_names && !self.decided.contains_key(&Label::new()) {
            self.find_baseline(terminology, deadline).inspect_err(|_| self.drop_baseline())?;
        }
        self.search(terminology, root, deadline)
    }

    /// Its own successors are decided with it, on the assumption that they exist.
    fn find_baseline(&mut self, terminology: &mut Terminology, deadline: &Deadline) -> Outcome<()> {
        let mut world = World::unnamed(terminology);
        while let Some(successors) = world.propose(terminology, Ask::default(), deadline)? {
            self.baseline = Some(world.baseline(terminology));
            let mut all_exist = true;
            for successor in successors {
                if let Verdict::Cannot(core) = self.search(terminology, &successor.label(), deadline)? {
                    world.forbid(terminology, 0, successor.causes(&core));
                    all_exist = false;
                }
            }
            if all_exist {
                return Ok(());
            }
            self.drop_baseline();
        }
        self.decided.insert(Label::new(), Verdict::Cannot(Label::new()));
        Ok(())
    }

    fn drop_baseline(&mut self) {
        self.baseline = None;
        self.decided.retain(|_, verdict| matches!(verdict, Verdict::Cannot(_)));
    }

    fn known(&self, label: &Label) -> Option<Verdict> {
        self.decided.get(label).cloned().or_else(|| {
            let mut cores = label.iter().filter_map(|member| self.cores.get(member)).flatten();
            cores
                .find(|core| core.iter().all(|member| label.binary_search(member).is_ok()))
                .cloned()
                .map(Verdict::Cannot)
        })
    }

    fn search(&mut self, terminology: &mut Terminology, root: &Label, deadline: &Deadline) -> Outcome<Verdict> {
        if let Some(known) = self.known(root) {
            return Ok(known);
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
                    core.last().into_iter().for_each(|&last| self.cores.entry(last).or_default().push(core.clone()));
                    if label == *root {
                        return Ok(Verdict::Cannot(core));
                    }
                }
            }
        }
        self.decided.extend(open.into_keys().map(|label| (label, Verdict::Exists)));
        Ok(Verdict::Exists)
    }

    /// The labels of those that are not decided, or else what rules out each that is impossible.
    fn sort_out(&self, successors: Vec<Successor>) -> Result<Vec<Label>, Vec<Vec<Formula>>> {
        let (mut undecided, mut conflicts) = (Vec::new(), Vec::new());
        for successor in successors {
            let label = successor.label();
            match self.known(&label) {
                Some(Verdict::Cannot(core)) => conflicts.push(successor.causes(&core)),
                Some(_) => {}
                None => undecided.push(label),
            }
        }
        if conflicts.is_empty() { Ok(undecided) } else { Err(conflicts) }
    }

    fn expand(&mut self, terminology: &mut Terminology, label: &Label, deadline: &Deadline) -> Outcome<Expanded> {
        let has_names = label.iter().any(|&formula| terminology.formulas.names_an_individual(formula));
        let Some(baseline) = self.baseline.as_ref().filter(|_| !has_names && !terminology.has_names) else {
            let mut session = std::mem::take(&mut self.session);
            let expanded = self.expand_in(session.world(terminology), terminology, label, deadline);
            self.session = session;
            return expanded;
        };
        let mut repair = Repair::new(baseline, (0, label), &|_| false, terminology);
        while let Some(successors) = repair.propose(&[], terminology, deadline)? {
            match self.sort_out(successors) {
                Ok(undecided) => return Ok(Ok(undecided)),
                Err(conflicts) => conflicts.into_iter().for_each(|causes| repair.forbid(0, causes, terminology)),
            }
        }
        Ok(Err(repair.members_in_core(terminology)))
    }

    fn expand_in(
        &self,
        world: &mut World,
        terminology: &mut Terminology,
        label: &Label,
        deadline: &Deadline,
    ) -> Outcome<Expanded> {
        let members: Vec<_> = label.iter().map(|&formula| (0, formula)).collect();
        while let Some(successors) =
            world.propose(terminology, Ask { members: &members, ..Ask::default() }, deadline)?
        {
            match self.sort_out(successors) {
                Ok(undecided) => return Ok(Ok(undecided)),
                Err(conflicts) => conflicts.into_iter().for_each(|causes| world.forbid(terminology, 0, causes)),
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
