//! The nodes of a model in the making, with a trail by which each change is taken back.

use super::Halt;
use super::cause::{Cause, Causes};
use crate::graph::Map;
use crate::owl::RoleId;
use crate::tableau::terminology::Expr;
use std::collections::hash_map::Entry;
use std::ops::{Index, IndexMut};

pub type NodeId = u32;

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// An individual with an IRI. Keys apply to these alone.
    Named,
    #[default]
    Root,
    /// In a tree below a root.
    Anonymous,
    Literal,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub enum State {
    #[default]
    Awake,
    /// No rule has been applied to its label.
    Dormant,
    /// Dormant, and a model of its label is known that fits its parent.
    Settled,
    Merged(NodeId, Cause),
    /// It was below one that has been merged.
    Pruned,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub role: RoleId,
    pub to: NodeId,
    pub cause: Cause,
}

/// The entries of a label that some rule goes through again.
#[derive(Clone, Copy)]
pub enum List {
    Pushers,
    Unions,
    /// Lower bounds, and upper ones.
    Wants,
    Limits,
    Names,
    /// The question has this list, so only its progress is here.
    Wishes,
}

#[derive(Default, Clone)]
pub struct Node {
    pub kind: Kind,
    pub state: State,
    pub parent: Option<NodeId>,
    pub label: Vec<(Expr, Cause)>,
    causes: Map<Expr, Cause>,
    /// Stands for the label.
    pub signature: u128,
    /// Each link is at both its ends. Those to nodes that are gone stay.
    pub edges: Vec<Edge>,
    /// The nodes of one group all differ.
    pub groups: Vec<(u32, Cause)>,
    lists: [Vec<(Expr, Cause)>; 5],
    /// By list: how many entries are dealt with for good.
    done: [u32; 6],
    /// The first position among the growing nodes whose blocking depends on this one's label.
    pub watched_from: u32,
    queued_at: usize,
}

impl Node {
    #[inline]
    pub fn cause(&self, expr: Expr) -> Option<Cause> {
        if expr == Expr::TOP { Some(Cause::NONE) } else { self.causes.get(&expr).copied() }
    }

    #[inline]
    pub fn has(&self, expr: Expr) -> bool {
        self.cause(expr).is_some()
    }

    pub fn is_root(&self) -> bool {
        self.parent.is_none()
    }

    #[inline]
    pub fn is_alive(&self) -> bool {
        !matches!(self.state, State::Merged(..) | State::Pruned)
    }

    pub fn list(&self, list: List) -> &[(Expr, Cause)] {
        &self.lists[list as usize]
    }

    pub fn next_in(&self, list: List) -> Option<(Expr, Cause)> {
        self.list(list).get(self.done(list)).copied()
    }

    pub fn done(&self, list: List) -> usize {
        self.done[list as usize] as usize
    }
}

#[derive(Clone, Copy)]
enum Change {
    Label,
    Edge,
    Group,
    Listed(List),
    Done(List),
    State(State),
    Home(Expr),
}

/// A point to go back to.
#[derive(Clone, Copy)]
pub struct Snapshot {
    trail: usize,
    nodes: usize,
    pub causes: usize,
    growing: usize,
    queue: [usize; 2],
    swept: NodeId,
}

#[derive(Default, Clone)]
pub struct Graph {
    /// Those from `len` on are kept for their memory.
    nodes: Vec<Node>,
    len: usize,
    pub causes: Causes,
    trail: Vec<(NodeId, Change)>,
    /// The node that each one-member class was first given to.
    homes: Map<Expr, NodeId>,
    /// The entries of labels whose rules are still to be applied.
    pub unexpanded: Vec<(NodeId, Expr, Cause)>,
    /// The nodes that have changed since their last visit are those from `head` on.
    queue: Vec<NodeId>,
    head: usize,
    /// The nodes below this have had a visit, or are in the queue.
    pub swept: NodeId,
    /// The anonymous nodes in the order of waking, and the first whose blocking may have changed.
    pub growing: Vec<NodeId>,
    pub changed_from: u32,
}

/// Sums of these tell sets apart.
pub fn fingerprint(number: u64) -> u128 {
    let mix = |seed: u64| {
        let spread = (number + 1).wrapping_mul(seed);
        let spread = (spread ^ (spread >> 32)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let spread = (spread ^ (spread >> 29)).wrapping_mul(0x94D0_49BB_1331_11EB);
        u128::from(spread ^ (spread >> 32))
    };
    mix(0x9E37_79B9_7F4A_7C15) << 64 | mix(0xD6E8_FEB8_6659_FD93)
}

impl Graph {
    pub fn len(&self) -> NodeId {
        self.len as NodeId
    }

    pub fn add_node(&mut self, kind: Kind, parent: Option<NodeId>) -> NodeId {
        self.nodes.resize_with(self.nodes.len().max(self.len + 1), Node::default);
        let node = &mut self.nodes[self.len];
        (node.kind, node.parent, node.watched_from) = (kind, parent, u32::MAX);
        node.state = if kind == Kind::Anonymous { State::Dormant } else { State::Awake };
        self.len += 1;
        self.len() - 1
    }

    #[inline]
    pub fn add(&mut self, id: NodeId, expr: Expr, cause: Cause) -> Result<(), Halt> {
        let node = &mut self.nodes[id as usize];
        if expr == Expr::TOP {
            return Ok(());
        }
        let Entry::Vacant(entry) = node.causes.entry(expr) else { return Ok(()) };
        entry.insert(cause);
        node.label.push((expr, cause));
        node.signature = node.signature.wrapping_add(fingerprint(expr.0.into()));
        if node.state == State::Awake {
            self.unexpanded.push((id, expr, cause));
        }
        let opposite = node.cause(!expr);
        self.record(id, Change::Label);
        opposite.map_or(Ok(()), |opposite| Err(Halt::Clash(self.causes.both(cause, opposite))))
    }

    pub fn add_edge(&mut self, from: NodeId, edge: Edge) {
        self[from].edges.push(edge);
        self.record(from, Change::Edge);
    }

    pub fn add_to_group(&mut self, node: NodeId, group: u32, cause: Cause) {
        self[node].groups.push((group, cause));
        self.trail.push((node, Change::Group));
        self.enqueue(self[node].parent.unwrap_or(node));
    }

    pub fn add_to_list(&mut self, node: NodeId, list: List, entry: (Expr, Cause)) {
        self[node].lists[list as usize].push(entry);
        self.trail.push((node, Change::Listed(list)));
    }

    pub fn advance(&mut self, node: NodeId, list: List) {
        self[node].done[list as usize] += 1;
        self.trail.push((node, Change::Done(list)));
    }

    pub fn set_state(&mut self, node: NodeId, state: State) {
        let before = std::mem::replace(&mut self[node].state, state);
        self.trail.push((node, Change::State(before)));
        self.touch(node);
    }

    pub fn set_home(&mut self, name: Expr, node: NodeId) {
        self.homes.insert(name, node);
        self.trail.push((node, Change::Home(name)));
    }

    pub fn first_home(&self, name: Expr) -> Option<NodeId> {
        self.homes.get(&name).copied()
    }

    /// The node that a one-member class is at now, and why.
    pub fn home(&mut self, name: Expr) -> Option<(NodeId, Cause)> {
        self.first_home(name).map(|node| self.survivor(node))
    }

    pub fn has_homes(&self) -> bool {
        !self.homes.is_empty()
    }

    pub fn survivor(&mut self, mut node: NodeId) -> (NodeId, Cause) {
        let mut cause = Cause::NONE;
        while let State::Merged(into, why) = self[node].state {
            (node, cause) = (into, self.causes.both(cause, why));
        }
        (node, cause)
    }

    /// A node that is not awake is its parent's business.
    #[inline]
    fn record(&mut self, id: NodeId, change: Change) {
        self.trail.push((id, change));
        self.touch(id);
        let node = &self[id];
        let is_own_business = node.state == State::Awake && node.kind != Kind::Literal;
        let (visited, is_settled) =
            (node.parent.filter(|_| !is_own_business).unwrap_or(id), node.state == State::Settled);
        if is_settled {
            self.set_state(id, State::Dormant);
        }
        self.enqueue(visited);
    }

    #[inline]
    fn touch(&mut self, node: NodeId) {
        self.changed_from = self.changed_from.min(self[node].watched_from);
    }

    #[inline]
    pub fn enqueue(&mut self, node: NodeId) {
        let position = self[node].queued_at;
        if position < self.head || self.queue.get(position) != Some(&node) {
            self[node].queued_at = self.queue.len();
            self.queue.push(node);
        }
    }

    pub fn first_in_queue(&self) -> Option<NodeId> {
        self.queue.get(self.head).copied()
    }

    pub fn dequeue(&mut self) {
        self.head += 1;
    }

    /// Leaves all visits to the sweep.
    pub fn clear_queue(&mut self) {
        (self.head, self.swept) = (self.queue.len(), 0);
    }

    /// The nodes whose labels have grown since, with repeats.
    pub fn labelled_since(&self, snapshot: Snapshot) -> impl Iterator<Item = NodeId> {
        self.trail[snapshot.trail..].iter().filter(|(_, change)| matches!(change, Change::Label)).map(|&(node, _)| node)
    }

    /// Nothing may be unexpanded.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            trail: self.trail.len(),
            nodes: self.len,
            causes: self.causes.len(),
            growing: self.growing.len(),
            queue: [self.head, self.queue.len()],
            swept: self.swept,
        }
    }

    pub fn restore(&mut self, snapshot: Snapshot) {
        for (id, change) in self.trail.drain(snapshot.trail..).rev() {
            let node = &mut self.nodes[id as usize];
            self.changed_from = self.changed_from.min(node.watched_from);
            match change {
                Change::Home(name) => _ = self.homes.remove(&name),
                // Such a node is emptied at one go.
                _ if id as usize >= snapshot.nodes => {}
                Change::Label => {
                    if let Some((expr, _)) = node.label.pop() {
                        node.causes.remove(&expr);
                        node.signature = node.signature.wrapping_sub(fingerprint(expr.0.into()));
                    }
                }
                Change::Edge => _ = node.edges.pop(),
                Change::Group => _ = node.groups.pop(),
                Change::Listed(list) => _ = node.lists[list as usize].pop(),
                Change::Done(list) => node.done[list as usize] -= 1,
                Change::State(state) => node.state = state,
            }
        }
        self.nodes[snapshot.nodes..self.len].iter_mut().for_each(Node::clear);
        (self.len, self.head, self.swept) = (snapshot.nodes, snapshot.queue[0], snapshot.swept);
        self.causes.truncate(snapshot.causes);
        self.growing.truncate(snapshot.growing);
        self.changed_from = self.changed_from.min(snapshot.growing as u32);
        self.queue.truncate(snapshot.queue[1]);
        self.unexpanded.clear();
    }
}

impl Node {
    fn clear(&mut self) {
        self.label.clear();
        self.causes.clear();
        self.edges.clear();
        self.groups.clear();
        self.lists.iter_mut().for_each(Vec::clear);
        (self.signature, self.done) = Default::default();
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }
}

impl IndexMut<NodeId> for Graph {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node as usize]
    }
}
