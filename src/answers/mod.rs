//! The answers that every logic gives, ready to be shown as text, JSON or a picture.

mod ignored;
mod naming;
mod phrase;
mod rank;

pub use ignored::{Construct, Ignored, Loss, Side};
pub(crate) use phrase::phrase;
pub use phrase::{Name, Phrase};
pub use rank::Rank;

use crate::graph::{Id, Triple};
use std::rc::Rc;

/// A statement: a triple where there is one that says it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Claim {
    Triple(Triple),
    Text(Phrase),
}

impl From<Triple> for Claim {
    fn from(triple: Triple) -> Self {
        Self::Triple(triple)
    }
}

impl From<Phrase> for Claim {
    fn from(text: Phrase) -> Self {
        Self::Text(text)
    }
}

/// A value for programs, in JSON or the report graph.
#[derive(Debug, Clone)]
pub enum Value {
    Term(Id),
    Claim(Claim),
    Rank(Rank),
    Flag(bool),
    Count(u128),
    List(Vec<Value>),
}

pub type Details = Vec<(&'static str, Value)>;

/// One inference. A proof may use a step several times.
#[derive(Debug)]
pub struct Step {
    pub claim: Claim,
    /// The rule's fixed name.
    pub rule: &'static str,
    /// The rule in plain words.
    pub reason: Phrase,
    /// For a premise from the input: an asserted triple that tells its file.
    pub evidence: Option<Triple>,
    pub details: Details,
    pub premises: Vec<Proof>,
}

pub type Proof = Rc<Step>;

impl Step {
    pub fn new(claim: impl Into<Claim>, rule: &'static str, reason: Phrase) -> Self {
        Self { claim: claim.into(), rule, reason, evidence: None, details: Vec::new(), premises: Vec::new() }
    }

    pub fn stated(claim: impl Into<Claim>, rule: &'static str, reason: Phrase, evidence: Triple) -> Self {
        Self { evidence: Some(evidence), ..Self::new(claim, rule, reason) }
    }

    pub fn with(mut self, key: &'static str, value: Value) -> Self {
        self.details.push((key, value));
        self
    }

    pub fn from(mut self, premises: impl IntoIterator<Item = Proof>) -> Proof {
        self.premises.extend(premises);
        Rc::new(self)
    }

    pub fn leaf(self) -> Proof {
        Rc::new(self)
    }
}

/// Proofs of a goal's triples if it holds, and else what stands in the way.
pub struct Explanation {
    pub holds: bool,
    pub steps: Vec<Proof>,
}

crate::options::choice! {
    /// What a [`Finding`](crate::Finding) is about.
    pub enum FindingKind {
        /// Axioms that contradict each other, or that let nothing exist.
        NoModel = "no-model",
        /// A class that can have no member.
        EmptyClass = "empty-class",
        /// A property that can relate nothing.
        EmptyProperty = "empty-property",
        /// Individuals whose facts contradict each other.
        Clash = "clash",
        /// Pairs that disjoint properties relate.
        PropertyClash = "property-clash",
        /// Defaults that conflict, of which neither wins.
        Tie = "tie",
        /// The procedure that `el` used.
        Case = "case",
        /// What that procedure may miss.
        Incomplete = "incomplete",
        /// Named classes that `el` finds equivalent, although no axiom says so.
        Equivalent = "equivalent",
    }
}

/// The things that are wrong for one cause.
pub struct Finding {
    pub kind: FindingKind,
    /// A finding that is not a problem is a note.
    pub is_problem: bool,
    pub title: Phrase,
    /// Each a term, or a pair of terms. The proof is about the first.
    pub members: Vec<Vec<Id>>,
    pub proof: Vec<Proof>,
}

#[derive(Default)]
pub struct RankTable {
    pub defaults: Vec<(Rank, Claim)>,
    pub exceptional: Vec<Exceptional>,
}

/// A term of rank above 0, and the conflict at the level below its rank.
pub struct Exceptional {
    pub term: Id,
    pub kind: &'static str,
    pub rank: Rank,
    pub conflict: Phrase,
    pub defaults: Vec<Claim>,
}

#[derive(Default)]
pub struct Picture {
    pub nodes: Vec<PictureNode>,
    pub edges: Vec<PictureEdge>,
}

impl Picture {
    /// A larger group of disjoint terms gets a box of its own, since its pairs are quadratic.
    pub const LARGEST_GROUP_AS_PAIRS: usize = 8;

    pub fn add_disjoint_group(&mut self, members: &[usize]) {
        let (group, label) = (self.nodes.len(), phrase!("{} terms, all disjoint", members.len()));
        self.nodes.push(PictureNode { term: None, label, shape: Shape::Class, rank: None });
        let edge = |&from: &usize| PictureEdge { from, to: group, stroke: Stroke::Disjoint, label: Phrase::default() };
        self.edges.extend(members.iter().map(edge));
    }
}

#[derive(Clone)]
pub struct PictureNode {
    pub term: Option<Id>,
    pub label: Phrase,
    pub shape: Shape,
    pub rank: Option<Rank>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Class,
    Property,
    Individual,
    Context,
}

#[derive(Clone)]
pub struct PictureEdge {
    /// Positions in [`Picture::nodes`].
    pub from: usize,
    pub to: usize,
    pub stroke: Stroke,
    pub label: Phrase,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    Strict,
    Typical,
    Overridden,
    Disjoint,
    /// Domain, range or type.
    Link,
}

/// A resource of the report graph: its class and its properties, all in `ty:`.
pub struct ReportEntry {
    pub class: &'static str,
    pub details: Details,
}
