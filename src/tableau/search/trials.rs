//! Labels that are tried alone, each once, and the terms on which a model of one can be hung below any node.
//!
//! On a cycle a label is needed while it is being tried. It is then taken to have a model on the terms that are expected. If
//! any real ones turn out harder, all that counted on another is withdrawn and tried again, expecting those too.

use super::cause::tag_bit;
use super::graph::{Graph, Kind, List};
use super::{Aims, Cause, End, NodeId, Search, Snapshot, Step, Tableau};
use crate::error::Result;
use crate::graph::{Map, Set};
use crate::owl::RoleId;
use crate::tableau::terminology::{Expr, Form};
use smallvec::SmallVec;

/// What a model of a label asks of a neighbour of its root.
#[derive(Clone, Copy)]
pub struct Demand {
    role: RoleId,
    pub class: Expr,
    /// The entry of the root's label that asks it.
    pub source: Expr,
    /// The bits of the first entries that it follows from. `None` if it rests on a choice.
    pub needs: Option<u64>,
}

#[derive(Default)]
pub struct Terms {
    /// In the order of the roles, and then the certain ones first.
    demands: Vec<Demand>,
    /// The roles by which the root can have no further neighbour.
    pub full: Vec<RoleId>,
}

pub enum Trial {
    /// With the roles by which others have counted on it.
    Running(Set<RoleId>),
    /// With the bits of the entries that are to blame.
    Impossible(u64),
    /// It leads to a named individual.
    Entangled,
    Possible {
        terms: Terms,
        is_provisional: bool,
    },
}

/// What holds for every search with the same axioms.
#[derive(Default)]
pub struct Knowledge {
    /// By the signature of a label.
    pub(super) trials: Map<u128, Trial>,
    /// The terms that earlier starts ended with. They only grow, so starting again comes to an end.
    pub(super) expected: Map<u128, Terms>,
    /// The trials that counted on another, and whether any was wrong to.
    provisional: Vec<u128>,
    is_mistaken: bool,
    /// Those of nodes that can have all their successors.
    pub(super) signatures: Set<u128>,
    spare: Vec<Tableau>,
    pub(super) steps: u64,
}

/// A label that is being tried.
struct Attempt {
    signature: u128,
    tableau: Tableau,
    empty: (Snapshot, usize),
    step: Step,
}

impl Terms {
    pub fn demands_by(&self, role: RoleId) -> impl Iterator<Item = &Demand> {
        let from = self.demands.partition_point(|demand| demand.role < role);
        self.demands[from..].iter().take_while(move |demand| demand.role == role)
    }

    /// Whether a parent by these roles that meets the other terms meets these.
    fn are_within(&self, other: &Self, roles: &Set<RoleId>) -> bool {
        roles.iter().all(|&role| {
            other.full.contains(&role)
                || !self.full.contains(&role)
                    && self.demands_by(role).all(|own| other.demands_by(role).any(|demand| demand.class == own.class))
        })
    }

    fn extend(&mut self, other: Self) {
        self.demands.extend(other.demands);
        self.demands.sort_by_key(|demand| (demand.role, demand.needs.is_none(), demand.class));
        self.demands.dedup_by_key(|demand| (demand.role, demand.class));
        self.full = crate::graph::sorted(self.full.iter().copied().chain(other.full));
    }
}

impl Search<'_> {
    /// Tries a node's label, and those that it needs in turn, without recursion. If it has to start again, it is needed again.
    pub(super) fn try_alone(&mut self, dormant: NodeId) -> Result<()> {
        let mut attempts = vec![self.knowledge.begin(self.tableau, dormant)];
        while let Some(attempt) = attempts.last_mut() {
            let (terminology, knowledge, deadline) = (&mut *self.terminology, &mut *self.knowledge, self.deadline);
            let mut search =
                Search { tableau: &mut attempt.tableau, terminology, knowledge, aims: Aims::NONE, deadline };
            match search.resume(std::mem::replace(&mut attempt.step, Ok(())), 0) {
                Ok(Ok(end)) => {
                    let trial = search.trial(end);
                    if let Some(attempt) = attempts.pop() {
                        self.knowledge.finish(attempt, trial);
                    }
                }
                Ok(Err(dormant)) => {
                    let next = self.knowledge.begin(&attempt.tableau, dormant);
                    attempts.push(next);
                }
                Err(error) => {
                    self.knowledge.withdraw();
                    attempts.iter().for_each(|attempt| _ = self.knowledge.trials.remove(&attempt.signature));
                    return Err(error);
                }
            }
        }
        if self.knowledge.is_mistaken {
            self.knowledge.withdraw();
        }
        self.knowledge.confirm();
        Ok(())
    }

    fn trial(&self, end: End) -> Trial {
        let (graph, mut demands) = (&self.tableau.graph, Vec::new());
        match end {
            End::Foreign => return Trial::Entangled,
            End::Clash(cause) => return Trial::Impossible(graph.causes.tag_bits(cause)),
            End::Model => {}
        }
        for &(source, cause) in graph[0].list(List::Pushers) {
            let needs = graph.causes.is_certain(cause).then(|| graph.causes.tag_bits(cause));
            let pushes = &self.terminology.unfolding(source).pushes;
            demands.extend(pushes.iter().map(|&(role, class)| Demand { role, class, source, needs }));
        }
        demands.sort_by_key(|demand| (demand.role, demand.needs.is_none()));
        let full = graph[0].list(List::Limits).iter().filter_map(|&(limit, _)| {
            let &Form::AtLeast(too_many, role, _) = self.terminology.exprs.form(limit) else { return None };
            (self.possible_members(0, limit).len() + 1 >= too_many as usize).then_some(role)
        });
        Trial::Possible { terms: Terms { demands, full: full.collect() }, is_provisional: self.tableau.is_provisional }
    }
}

impl Knowledge {
    fn begin(&mut self, source: &Tableau, dormant: NodeId) -> Attempt {
        let mut tableau = self.spare.pop().unwrap_or_else(|| Tableau::new(true, 0));
        let (empty, signature) = (tableau.snapshot(), source.graph[dormant].signature);
        let graph = &mut tableau.graph;
        let root = graph.add_node(Kind::Root, None);
        graph.unexpanded.push((root, Expr::TOP, Cause::NONE));
        let step = (0..).zip(in_order(&source.graph, dormant)).try_for_each(|(tag, (expr, _))| {
            let cause = graph.causes.assumed(tag);
            graph.add(root, expr, cause)
        });
        self.trials.insert(signature, Trial::Running(Set::default()));
        Attempt { signature, tableau, empty, step }
    }

    fn finish(&mut self, Attempt { signature, mut tableau, empty, .. }: Attempt, mut trial: Trial) {
        tableau.restore(empty);
        self.spare.push(tableau);
        let used = if let Some(Trial::Running(used)) = self.trials.remove(&signature) { used } else { Set::default() };
        if let Trial::Possible { terms, is_provisional } = &mut trial {
            self.is_mistaken |= !used.is_empty() && !terms.are_within(&self.expected[&signature], &used);
            // Its terms must reach `expected`, even if the part that counted on it has been taken back.
            *is_provisional |= !used.is_empty();
            self.provisional.extend(is_provisional.then_some(signature));
        } else {
            self.is_mistaken |= !used.is_empty();
        }
        self.trials.insert(signature, trial);
    }

    fn withdraw(&mut self) {
        self.is_mistaken = false;
        for signature in self.provisional.drain(..) {
            if let Some(Trial::Possible { terms, .. }) = self.trials.remove(&signature) {
                self.expected.entry(signature).or_default().extend(terms);
            }
        }
    }

    /// With no trial running, none is in doubt.
    fn confirm(&mut self) {
        for signature in self.provisional.drain(..) {
            if let Some(Trial::Possible { is_provisional, .. }) = self.trials.get_mut(&signature) {
                *is_provisional = false;
            }
        }
    }
}

/// The label in the order in which its entries are tagged.
fn in_order(graph: &Graph, node: NodeId) -> SmallVec<[(Expr, Cause); 16]> {
    let mut label = SmallVec::from_slice(&graph[node].label);
    label.sort_unstable();
    label
}

/// Why a node has its link, and the entries with these bits.
pub fn cause_of(needs: u64, node: NodeId, link: Cause, graph: &mut Graph) -> Cause {
    if graph[node].label.iter().all(|&(_, cause)| cause == link) {
        return link;
    }
    let needed = (0..).zip(in_order(graph, node)).filter(|&(tag, _)| needs & tag_bit(tag) != 0);
    graph.causes.all(needed.map(|(_, (_, cause))| cause).chain([link]))
}
