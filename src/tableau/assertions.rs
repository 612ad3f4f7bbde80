//! The assertions, and the groups of individuals that they tie together.

use super::terminology::{Expr, Form, Terminology};
use crate::graph::{Adjacency, Dictionary, Id, Map, Partition, Set, sorted, term};
use crate::owl::{Axiom, Concept, Concepts, RoleId};
use crate::values::DataValue;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    Member(Id, Expr),
    Link(Id, RoleId, Id),
}

pub struct Assertion {
    pub fact: Fact,
    /// Of the statement that it comes from.
    pub position: usize,
    pub is_set_aside: bool,
}

#[derive(Default)]
pub struct Assertions {
    pub list: Vec<Assertion>,
    /// How many of those the input has. The others are what is left of links that were set aside.
    pub stated: usize,
    /// By individual: the groups that it is in, whose members all differ. And how many groups there are.
    pub differences: Map<Id, Vec<u32>>,
    pub groups: u32,
    /// The individuals to which keys apply.
    pub with_iri: Set<Id>,
    /// By individual: the values that are not understood.
    pub opaque: Map<Id, Vec<(RoleId, Id)>>,
    /// By value: the literals that the input has for it.
    pub spellings: Map<Expr, Vec<Id>>,
}

/// Individuals, and the positions of all assertions about them.
#[derive(Default, Clone)]
pub struct Scope {
    pub individuals: Vec<Id>,
    pub assertions: Vec<u32>,
}

/// Scopes that share no individual.
#[derive(Default)]
pub struct Scopes {
    /// From the largest to the smallest.
    pub list: Vec<Scope>,
    pub of_individual: Map<Id, usize>,
}

impl Assertion {
    /// Its position, and its subject.
    pub fn origin(&self) -> (usize, Id) {
        let (Fact::Member(subject, _) | Fact::Link(subject, ..)) = self.fact;
        (self.position, subject)
    }
}

impl Assertions {
    pub fn new(
        axioms: &[(usize, &Axiom)],
        terminology: &mut Terminology,
        concepts: &Concepts,
        terms: &Dictionary,
    ) -> Self {
        let mut assertions = Self::default();
        // The spelling in an axiom comes first.
        let members = || concepts.iter().flat_map(Concept::members).copied().filter(|&member| member < terms.len());
        members().for_each(|member| _ = assertions.value(member, terminology, terms));
        for &(position, axiom) in axioms {
            let fact = assertions.fact(axiom, terminology, concepts, terms);
            assertions.list.extend(fact.map(|fact| Assertion { fact, position, is_set_aside: false }));
        }
        assertions.stated = assertions.list.len();
        if !terminology.keys.is_empty() {
            let individuals = assertions.everything(terminology).individuals.into_iter().chain(members());
            assertions.with_iri =
                individuals.filter(|&it| it < terms.len() && term::iri(terms.text(it)).is_some()).collect();
        }
        assertions
    }

    fn fact(
        &mut self,
        axiom: &Axiom,
        terminology: &mut Terminology,
        concepts: &Concepts,
        terms: &Dictionary,
    ) -> Option<Fact> {
        let (from, role, to) = match *axiom {
            Axiom::Type(individual, class) => return Some(Fact::Member(individual, terminology.expr(class, concepts))),
            Axiom::Value(from, role, to) | Axiom::NotValue(from, role, to) => (from, terminology.roles.add(role), to),
            Axiom::Disjoint(ref classes) => {
                let members = concepts.only_members(classes)?;
                self.groups += 1;
                members.into_iter().for_each(|member| self.differences.entry(member).or_default().push(self.groups));
                return None;
            }
            _ => return None,
        };
        let is_denied = matches!(axiom, Axiom::NotValue(..));
        let value = match (terminology.has_literals(role), term::is_literal(terms.text(to))) {
            (false, false) if !is_denied => return Some(Fact::Link(from, role, to)),
            (false, false) => Some(terminology.exprs.individual(to)),
            (true, true) => self.value(to, terminology, terms),
            _ => None,
        };
        if value.is_none() && !is_denied {
            self.opaque.entry(from).or_default().push((role, to));
        }
        // Of a value that is not understood, it is known that there is one.
        let having = terminology.exprs.some(role, value.unwrap_or(if is_denied { Expr::BOTTOM } else { Expr::TOP }));
        Some(Fact::Member(from, if is_denied { !having } else { having }))
    }

    fn value(&mut self, literal: Id, terminology: &mut Terminology, terms: &Dictionary) -> Option<Expr> {
        let value = terminology.exprs.value(DataValue::of(terms.text(literal))?);
        let spellings = self.spellings.entry(value).or_default();
        spellings.extend((!spellings.contains(&literal)).then_some(literal));
        Some(value)
    }

    pub fn in_use(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.list).filter(|(_, assertion)| !assertion.is_set_aside).map(|(at, _)| at)
    }

    /// Its subject comes first.
    pub fn individuals(&self, at: u32, terminology: &Terminology) -> Vec<Id> {
        match self.list[at as usize].fact {
            Fact::Member(individual, class) => [vec![individual], terminology.exprs.individuals_in(class)].concat(),
            Fact::Link(from, _, to) => vec![from, to],
        }
    }

    /// Some assertions, with their individuals and all that the axioms may force something on.
    pub fn with_nominals(&self, assertions: Vec<u32>, terminology: &Terminology) -> Scope {
        let mentioned = assertions.iter().flat_map(|&at| self.individuals(at, terminology));
        let different = terminology.ties_individuals().then(|| self.differences.keys()).into_iter().flatten();
        Scope {
            individuals: sorted(mentioned.chain(terminology.nominals.iter().chain(different).copied())),
            assertions,
        }
    }

    pub fn everything(&self, terminology: &Terminology) -> Scope {
        let all = self.with_nominals((0..self.list.len() as u32).collect(), terminology);
        let individuals = sorted(all.individuals.into_iter().chain(self.differences.keys().copied()));
        Scope { individuals, assertions: self.in_use().collect() }
    }

    pub fn scopes(&self, terminology: &Terminology) -> Scopes {
        let Scope { individuals, assertions } = self.everything(terminology);
        let number = |individual: Id| individuals.partition_point(|&other| other < individual) as u32;
        let (mut partition, mut by_subject) = (Partition::new(individuals.len()), Vec::new());
        for at in assertions {
            let mentioned: Vec<u32> = self.individuals(at, terminology).into_iter().map(number).collect();
            mentioned.iter().for_each(|&other| partition.join(mentioned[0], other));
            by_subject.push((mentioned[0], at));
        }
        let by_subject = Adjacency::new(by_subject);
        let scope = |members: Vec<u32>| Scope {
            individuals: members.iter().map(|&member| individuals[member as usize]).collect(),
            assertions: members.iter().flat_map(|&member| &by_subject[member]).copied().collect(),
        };
        let mut list: Vec<Scope> = partition.sets(0..individuals.len() as u32).into_iter().map(scope).collect();
        list.sort_by_key(|scope| std::cmp::Reverse(scope.individuals.len()));
        let members = list.iter().enumerate().flat_map(|(at, scope)| scope.individuals.iter().map(move |&it| (it, at)));
        Scopes { of_individual: members.collect(), list }
    }

    /// In order: the classes of an individual of which nothing else is known, so that any with these has its answers.
    pub fn classes_of_loner(&self, scope: &Scope, terminology: &mut Terminology) -> Option<Vec<Expr>> {
        let &[individual] = &scope.individuals[..] else { return None };
        // A difference matters only if something can make two individuals one.
        if !terminology.keys.is_empty()
            || terminology.nominals.contains(&individual)
            || (!terminology.nominals.is_empty() && self.differences.contains_key(&individual))
        {
            return None;
        }
        let class = |&at: &u32| match self.list[at as usize].fact {
            Fact::Member(_, class) if terminology.exprs.individuals_in(class).is_empty() => {
                Some(plainer(class, terminology))
            }
            _ => None,
        };
        scope.assertions.iter().map(class).collect::<Option<Vec<_>>>().map(sorted)
    }
}

/// Leaves out a value that no axiom can tell from another.
fn plainer(class: Expr, terminology: &mut Terminology) -> Expr {
    match *terminology.exprs.form(class) {
        Form::AtLeast(1, role, _) if !class.is_negated() && !terminology.is_constrained(role) => {
            terminology.exprs.some(role, Expr::TOP)
        }
        _ => class,
    }
}
