//! Horn rules over triples.

use crate::graph::{Datatype, Id, Triple};

/// A position in a list of rules.
pub type RuleId = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Variable(u32),
    Constant(Id),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub subject: Term,
    pub predicate: Id,
    pub object: Term,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Fact(Pattern),
    Same(Term, Term),
    Clash,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Condition {
    /// The two have different values. The rule must say the same with them swapped.
    Distinct(Term, Term),
    /// It is a literal that the datatype does not hold.
    Outside(Term, Datatype),
    NoLiteral(Term),
}

/// Its premises must be connected by their variables or constants, and have all the variables of its head.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    pub body: Vec<Pattern>,
    pub head: Head,
    pub condition: Option<Condition>,
    pub is_default: bool,
}

impl Term {
    pub const X: Self = Self::Variable(0);
    pub const Y: Self = Self::Variable(1);
    pub const Z: Self = Self::Variable(2);

    pub fn constant(self) -> Option<Id> {
        if let Self::Constant(id) = self { Some(id) } else { None }
    }
}

impl Pattern {
    pub const fn new(subject: Term, predicate: Id, object: Term) -> Self {
        Self { subject, predicate, object }
    }

    pub fn of([subject, predicate, object]: Triple) -> Self {
        Self::new(Term::Constant(subject), predicate, Term::Constant(object))
    }
}

impl Rule {
    pub fn new(body: impl Into<Vec<Pattern>>, head: Pattern) -> Self {
        Self { body: body.into(), head: Head::Fact(head), condition: None, is_default: false }
    }

    pub fn clash(body: impl Into<Vec<Pattern>>, condition: Option<Condition>) -> Self {
        Self { body: body.into(), head: Head::Clash, condition, is_default: false }
    }

    /// The predicate, if the rule is `x p y, y p z ⟹ x p z` and has no exceptions.
    pub fn makes_transitive(&self) -> Option<Id> {
        let (Head::Fact(head), &[first, second], None, false) =
            (self.head, &self.body[..], self.condition, self.is_default)
        else {
            return None;
        };
        let [first, second] = if first.object == second.subject { [first, second] } else { [second, first] };
        let [x, y, z] = [first.subject, first.object, second.object];
        let are_free = [x, y, z].iter().all(|term| term.constant().is_none()) && x != y && y != z && x != z;
        let along = |from, to| Pattern::new(from, head.predicate, to);
        (are_free && [first, second, head] == [along(x, y), along(y, z), along(x, z)]).then_some(head.predicate)
    }

    /// The rule with other constants and predicates.
    pub fn renamed(&self, mut rename: impl FnMut(Id) -> Id) -> Self {
        let mut pattern = |&Pattern { subject, predicate, object }: &Pattern| {
            let [subject, object] =
                [subject, object].map(|term| term.constant().map_or(term, |id| Term::Constant(rename(id))));
            Pattern::new(subject, rename(predicate), object)
        };
        let head = if let Head::Fact(head) = &self.head { Head::Fact(pattern(head)) } else { self.head };
        Self { body: self.body.iter().map(pattern).collect(), head, ..*self }
    }

    /// Its constants and predicates.
    pub fn names(&self) -> impl Iterator<Item = Id> {
        let head = if let Head::Fact(head) = &self.head { Some(head) } else { None };
        let of_pattern =
            |pattern: &Pattern| [pattern.subject.constant(), Some(pattern.predicate), pattern.object.constant()];
        self.body.iter().chain(head).flat_map(of_pattern).flatten()
    }
}
