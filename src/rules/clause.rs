//! Rules over classes and roles, before a logic gives those their ids.

use super::{Condition, Head, Law, Pattern, Rule, Term};
use crate::graph::Id;
use crate::owl::ConceptId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Predicate {
    False,
    Same,
    /// A named class, or an expression that rules of its own define.
    Class(ConceptId),
    Role(Id),
    /// Having this place in a list whose members must all differ.
    Place {
        list: u32,
        place: u32,
    },
    /// Having the second term as a place in the list.
    Places(u32),
}

#[derive(Debug, Clone)]
pub struct Literal {
    pub predicate: Predicate,
    pub terms: Vec<Term>,
    /// The number of a context, if it is read in another than the rule's.
    pub context: Option<u32>,
}

#[derive(Debug, Clone)]
pub struct Clause {
    pub law: Law,
    pub body: Vec<Literal>,
    pub head: Literal,
    pub distinct: Option<[Term; 2]>,
    /// The terms that an instance of the axiom is about.
    pub instance: Vec<Term>,
}

impl Literal {
    pub fn new(predicate: Predicate, terms: &[Term]) -> Self {
        Self { predicate, terms: terms.to_vec(), context: None }
    }
}

impl Clause {
    /// `ids` gives a literal's predicate and, if the literal has one term, its object.
    pub fn rule(&self, is_default: bool, mut ids: impl FnMut(&Literal) -> (Id, Option<Id>)) -> Rule {
        let mut pattern = |literal: &Literal| {
            let (predicate, object) = ids(literal);
            Pattern::new(literal.terms[0], predicate, object.map_or_else(|| literal.terms[1], Term::Constant))
        };
        let head = match self.head.predicate {
            Predicate::False => Head::Clash,
            Predicate::Same => Head::Same(self.head.terms[0], self.head.terms[1]),
            _ => Head::Fact(pattern(&self.head)),
        };
        let condition = self.distinct.map(|[a, b]| Condition::Distinct(a, b));
        Rule { body: self.body.iter().map(pattern).collect(), head, condition, is_default }
    }
}
