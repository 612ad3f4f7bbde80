//! One axiom to clauses. A nested expression on the left becomes a class with clauses of its own.

use super::clause::{Clause, Literal, Predicate};
use super::{Law, Term};
use crate::answers::{Construct, Side};
use crate::graph::{Id, Set, pairs};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role, Statement};
use crate::vocab::*;

const X: Term = Term::X;
const Y: Term = Term::Y;

/// The construct that keeps an axiom from being a rule.
type Outside = Construct;

const EVAL_ON_THE_RIGHT: Outside = Construct::OnSide(EVAL_OF, Side::Right);

/// A longer list of disjoint classes gets a clause for each member rather than for each pair.
const MOST_AS_PAIRS: usize = 8;

#[derive(Clone, Copy)]
pub enum Reading<'a> {
    /// SROIQ-RL. Two names are two things. An expression on the right is unfolded into its axiom's clauses, so that each
    /// value is an instance of its own. The function gives the contexts that an `eval` reads.
    Contexts(&'a dyn Fn(Id) -> Vec<u32>),
    /// The OWL 2 RL/RDF rules. Names may turn out the same. Any expression is a class, of which the rules make what they can.
    Rdf,
}

pub struct Translator<'a> {
    pub concepts: &'a mut Concepts,
    reading: Reading<'a>,
    recognised: Set<ConceptId>,
    /// The expressions that a clause puts something in.
    unfolded: Set<ConceptId>,
    lists: u32,
    /// The clauses that belong to an expression, rather than to an axiom.
    pub definitions: Vec<Clause>,
    /// What `eval` names that is no context and no class of contexts.
    pub unknown_places: Vec<Id>,
}

fn member(class: ConceptId, term: Term) -> Literal {
    Literal::new(Predicate::Class(class), &[term])
}

fn falsity() -> Literal {
    Literal::new(Predicate::False, &[])
}

fn link(role: Role, from: Term, to: Term) -> Result<Literal, Outside> {
    match role {
        Role::Named(property) => Ok(Literal::new(Predicate::Role(property), &[from, to])),
        Role::Inverse(property) => Ok(Literal::new(Predicate::Role(property), &[to, from])),
        Role::Eval(..) => Err(EVAL_ON_THE_RIGHT),
    }
}

/// The law of a clause is that of its axiom, which [`by`] sets.
fn clause(mut body: Vec<Literal>, head: Literal, instance: &[Term]) -> Clause {
    // Being a thing needs saying only of a variable that nothing else binds.
    let is_thing = |literal: &Literal| literal.predicate == Predicate::Class(Concepts::TOP);
    let bound: Vec<Term> =
        body.iter().filter(|literal| !is_thing(literal)).flat_map(|literal| literal.terms.clone()).collect();
    body.retain(|literal| {
        !is_thing(literal) || literal.terms[0].constant().is_none() && !bound.contains(&literal.terms[0])
    });
    Clause { law: Law::Stated, body, head, distinct: None, instance: instance.to_vec() }
}

fn by(law: Law, clauses: Vec<Clause>) -> Vec<Clause> {
    clauses.into_iter().map(|clause| Clause { law, ..clause }).collect()
}

impl<'a> Translator<'a> {
    pub fn new(concepts: &'a mut Concepts, reading: Reading<'a>) -> Self {
        let (recognised, unfolded) = Default::default();
        Self { concepts, reading, recognised, unfolded, lists: 0, definitions: Vec::new(), unknown_places: Vec::new() }
    }

    fn is_rdf(&self) -> bool {
        matches!(self.reading, Reading::Rdf)
    }

    /// The clauses of each part of an axiom that can be overridden on its own.
    pub fn axiom(&mut self, statement: &Statement) -> Result<Vec<Vec<Clause>>, Outside> {
        let constant = Term::Constant;
        let part = match statement.axiom {
            Axiom::Type(individual, class) => {
                self.right(Vec::new(), constant(individual), class, &[constant(individual)], true)?
            }
            Axiom::Value(from, role, to) => {
                vec![clause(Vec::new(), link(role, constant(from), constant(to))?, &[constant(from), constant(to)])]
            }
            Axiom::NotValue(from, role, to) => by(
                Law::Denied,
                self.joined(&[(role, constant(from), constant(to))], &falsity(), &[constant(from), constant(to)]),
            ),
            Axiom::SubRole(ref chain, role) => self.chain(chain, role)?,
            Axiom::DisjointRoles(ref roles) => {
                let apart =
                    |(a, b)| by(Law::DisjointProperties, self.joined(&[(a, X, Y), (b, X, Y)], &falsity(), &[X, Y]));
                return Ok(pairs(roles).map(apart).collect());
            }
            Axiom::Trait(role, word) => self.characteristic(role, word)?,
            Axiom::Key(class, ref roles) if self.is_rdf() => by(Law::Key, self.key(class, roles)?),
            Axiom::Different(ref members) if self.is_rdf() => {
                by(Law::Different, self.all_apart(members.iter().map(|&member| (Vec::new(), constant(member)))))
            }
            Axiom::Disjoint(ref classes) if self.is_rdf() => by(Law::Disjoint, self.disjoint(classes)?),
            Axiom::Domain(role, class) if self.is_rdf() => {
                by(Law::Domain, self.right(vec![link(role, X, Y)?], X, class, &[], false)?)
            }
            Axiom::Range(role, class) if self.is_rdf() => {
                by(Law::Range, self.right(vec![link(role, X, Y)?], Y, class, &[], false)?)
            }
            // Two names differ always, and are never the same.
            Axiom::Other(DIFFERENT_FROM | ALL_DIFFERENT) | Axiom::Different(_) => Vec::new(),
            Axiom::Key(..) => return Err(Construct::Word(HAS_KEY)),
            Axiom::Other(word) => return Err(Construct::Word(word)),
            ref axiom => {
                let inclusions = match statement.default {
                    Some(_) => axiom.separate_inclusions(self.concepts),
                    None => axiom.inclusions(self.concepts),
                };
                let law = if matches!(axiom, Axiom::Equivalent(..)) { Law::Equivalent } else { Law::Subclass };
                let inclusion = |(from, to)| {
                    let body = self.left(from, X)?;
                    Ok(by(law, self.right(body, X, to, &[X], true)?))
                };
                return inclusions.into_iter().map(inclusion).collect();
            }
        };
        Ok(vec![part])
    }

    /// An inclusion as one clause with one premise, for a default that is kept or left out as a whole.
    pub fn inclusion(&mut self, from: ConceptId, to: ConceptId) -> Result<Clause, Outside> {
        self.recognise(from)?;
        self.told_inclusion(from, to)
    }

    /// The same, for only what other clauses put in the first class.
    pub fn told_inclusion(&mut self, from: ConceptId, to: ConceptId) -> Result<Clause, Outside> {
        let head = match self.concepts[to] {
            Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => link(role, X, Term::Constant(value))?,
            _ => self.conclusion(to, X)?,
        };
        Ok(Clause { law: Law::Subclass, ..clause(vec![member(from, X)], head, &[X]) })
    }

    /// Whether a clause puts anything in an expression that it is not recognised to be in.
    pub fn is_concluded(&self, class: ConceptId) -> bool {
        self.unfolded.contains(&class)
    }

    /// That a term is in a class, with all that this means.
    fn conclusion(&mut self, class: ConceptId, term: Term) -> Result<Literal, Outside> {
        if self.concepts.term(class).is_none() && self.unfolded.insert(class) {
            let law = match self.concepts[class] {
                Concept::Not(_) => Law::Complement,
                Concept::And(_) => Law::Conjunct,
                Concept::All(..) => Law::Only,
                Concept::Count { number: 0, .. } => Law::AtMostZero,
                Concept::Count { .. } => Law::AtMostOne,
                _ => Law::Value,
            };
            // What the rules make nothing of stays a class, which may be below others.
            let clauses = self.unfold(vec![member(class, X)], X, class, &[], false).unwrap_or_default();
            self.definitions.extend(by(law, clauses));
        }
        Ok(member(class, term))
    }

    fn chain(&mut self, chain: &[Role], role: Role) -> Result<Vec<Clause>, Outside> {
        let stops: Vec<Term> = (0..=chain.len() as u32).map(Term::Variable).collect();
        let body: Vec<_> = chain.iter().zip(stops.windows(2)).map(|(&role, ends)| (role, ends[0], ends[1])).collect();
        let law = match (chain, role) {
            ([Role::Named(_)], Role::Named(_)) => Law::Subproperty,
            ([_], _) => Law::Inverse,
            _ => Law::Chain,
        };
        Ok(by(law, self.joined(&body, &link(role, X, stops[chain.len()])?, &stops)))
    }

    fn characteristic(&mut self, role: Role, word: Id) -> Result<Vec<Clause>, Outside> {
        Ok(match word {
            TRANSITIVE_PROPERTY => by(Law::Transitive, self.chain(&[role, role], role)?),
            SYMMETRIC_PROPERTY => by(Law::Symmetric, self.joined(&[(role, X, Y)], &link(role, Y, X)?, &[X, Y])),
            ASYMMETRIC_PROPERTY => by(Law::Asymmetric, self.joined(&[(role, X, Y), (role, Y, X)], &falsity(), &[X, Y])),
            IRREFLEXIVE_PROPERTY => by(Law::Irreflexive, self.joined(&[(role, X, X)], &falsity(), &[X])),
            FUNCTIONAL_PROPERTY => {
                by(Law::Functional, self.one_value(Vec::new(), X, role, [Y, Term::Z], &[X, Y, Term::Z]))
            }
            INVERSE_FUNCTIONAL_PROPERTY if matches!(role, Role::Eval(..)) => return Err(EVAL_ON_THE_RIGHT),
            INVERSE_FUNCTIONAL_PROPERTY => {
                by(Law::InverseFunctional, self.characteristic(role.inverse(), FUNCTIONAL_PROPERTY)?)
            }
            _ => return Err(Construct::Word(word)),
        })
    }

    /// body, term role y, term role z  ⟹  y = z
    fn one_value(
        &mut self,
        body: Vec<Literal>,
        term: Term,
        role: Role,
        [y, z]: [Term; 2],
        instance: &[Term],
    ) -> Vec<Clause> {
        let head = if self.is_rdf() { Literal::new(Predicate::Same, &[y, z]) } else { falsity() };
        let bodies = self.extended(body, &[(role, term, y), (role, term, z)]).into_iter();
        bodies.map(|body| Clause { distinct: Some([y, z]), ..clause(body, head.clone(), instance) }).collect()
    }

    /// x a C, y a C, x p₁ v₁, y p₁ v₁, …  ⟹  x = y
    fn key(&mut self, class: ConceptId, roles: &[Role]) -> Result<Vec<Clause>, Outside> {
        let mut body = [self.left(class, X)?, self.left(class, Y)?].concat();
        for (&role, value) in roles.iter().zip((2..).map(Term::Variable)) {
            body.extend([link(role, X, value)?, link(role, Y, value)?]);
        }
        Ok(vec![Clause { distinct: Some([X, Y]), ..clause(body, Literal::new(Predicate::Same, &[X, Y]), &[]) }])
    }

    fn disjoint(&mut self, classes: &[ConceptId]) -> Result<Vec<Clause>, Outside> {
        let members = classes.iter().map(|&class| self.left(class, X)).collect::<Result<Vec<_>, _>>()?;
        if members.len() > MOST_AS_PAIRS {
            return Ok(self.all_apart(members.into_iter().map(|body| (body, X))));
        }
        let members: Vec<&[Literal]> = members.iter().map(Vec::as_slice).collect();
        Ok(pairs(&members).map(|(a, b)| clause([a, b].concat(), falsity(), &[])).collect())
    }

    /// Each body gives its term a place in a new list, and nothing has two.
    fn all_apart(&mut self, members: impl Iterator<Item = (Vec<Literal>, Term)>) -> Vec<Clause> {
        let list = self.lists;
        self.lists += 1;
        let placed = |(place, (body, term))| clause(body, Literal::new(Predicate::Place { list, place }, &[term]), &[]);
        let twice = [Y, Term::Z].map(|place| Literal::new(Predicate::Places(list), &[X, place])).into();
        (0..)
            .zip(members)
            .map(placed)
            .chain([Clause { distinct: Some([Y, Term::Z]), ..clause(twice, falsity(), &[]) }])
            .collect()
    }

    fn places(&mut self, place: Id) -> Vec<u32> {
        let contexts = if let Reading::Contexts(evaluated) = self.reading { evaluated(place) } else { Vec::new() };
        self.unknown_places.extend(contexts.is_empty().then_some(place));
        contexts
    }

    /// The ways in which a role can relate two terms: one, or for an `eval` one for each of its contexts.
    fn related(&mut self, role: Role, from: Term, to: Term) -> Vec<Literal> {
        let Role::Eval(property, place) = role else { return link(role, from, to).into_iter().collect() };
        let in_context =
            |context| Literal { context: Some(context), ..Literal::new(Predicate::Role(property), &[from, to]) };
        self.places(place).into_iter().map(in_context).collect()
    }

    /// The bodies that extend one with some roles.
    fn extended(&mut self, body: Vec<Literal>, roles: &[(Role, Term, Term)]) -> Vec<Vec<Literal>> {
        roles.iter().fold(vec![body], |bodies, &(role, from, to)| {
            let ways = self.related(role, from, to);
            bodies
                .iter()
                .flat_map(|body| ways.iter().map(move |way| [&body[..], std::slice::from_ref(way)].concat()))
                .collect()
        })
    }

    fn joined(&mut self, roles: &[(Role, Term, Term)], head: &Literal, instance: &[Term]) -> Vec<Clause> {
        self.extended(Vec::new(), roles).into_iter().map(|body| clause(body, head.clone(), instance)).collect()
    }

    /// The literals that say that a term is in a class on the left.
    fn left(&mut self, class: ConceptId, term: Term) -> Result<Vec<Literal>, Outside> {
        let parts = if let Concept::And(parts) = &self.concepts[class] { parts.clone() } else { vec![class] };
        parts.into_iter().map(|part| self.recognise(part).map(|()| member(part, term))).collect()
    }

    /// Defines when something is in an expression.
    fn recognise(&mut self, class: ConceptId) -> Result<(), Outside> {
        if self.recognised.contains(&class) {
            return Ok(());
        }
        let (law, bodies) = match self.concepts[class].clone() {
            Concept::Top | Concept::Bottom | Concept::Named(_) => return Ok(()),
            Concept::And(_) => (Law::Intersection, vec![self.left(class, X)?]),
            Concept::Or(parts) => {
                (Law::Union, parts.into_iter().map(|part| self.left(part, X)).collect::<Result<_, _>>()?)
            }
            Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => {
                (Law::HasValue, self.extended(Vec::new(), &[(role, X, Term::Constant(value))]))
            }
            Concept::Some(role, filler) => {
                let body = self.left(filler, Y)?;
                (Law::Some, self.extended(body, &[(role, X, Y)]))
            }
            Concept::Eval(inner, place) => {
                self.recognise(inner)?;
                let in_context = |context| vec![Literal { context: Some(context), ..member(inner, X) }];
                (Law::Stated, self.places(place).into_iter().map(in_context).collect())
            }
            Concept::OneOf(members) => {
                let listed = members.into_iter().map(|one| clause(Vec::new(), member(class, Term::Constant(one)), &[]));
                self.definitions.extend(by(Law::OneOf, listed.collect()));
                (Law::OneOf, Vec::new())
            }
            _ if self.is_rdf() => (Law::Stated, Vec::new()),
            _ => return Err(Construct::OnSide(CLASS, Side::Left)),
        };
        self.definitions.extend(by(law, bodies.into_iter().map(|body| clause(body, member(class, X), &[])).collect()));
        self.recognised.insert(class);
        Ok(())
    }

    /// The clauses that put a term in a class on the right. The values of an outermost restriction join the instance.
    fn right(
        &mut self,
        body: Vec<Literal>,
        term: Term,
        class: ConceptId,
        instance: &[Term],
        is_outermost: bool,
    ) -> Result<Vec<Clause>, Outside> {
        let says_it_all =
            matches!(self.concepts[class], Concept::And(_) | Concept::HasValue(..) | Concept::HasLiteral(..));
        if self.is_rdf() && !says_it_all {
            return Ok(vec![clause(body, self.conclusion(class, term)?, instance)]);
        }
        self.unfold(body, term, class, instance, is_outermost)
    }

    fn unfold(
        &mut self,
        body: Vec<Literal>,
        term: Term,
        class: ConceptId,
        instance: &[Term],
        is_outermost: bool,
    ) -> Result<Vec<Clause>, Outside> {
        let used = body
            .iter()
            .flat_map(|literal| &literal.terms)
            .filter_map(|term| if let Term::Variable(number) = term { Some(number + 1) } else { None });
        let fresh = used.max().unwrap_or(1);
        let (y, z) = (Term::Variable(fresh), Term::Variable(fresh + 1));
        let with = |values: &[Term]| [instance, if is_outermost { values } else { &[] }].concat();
        Ok(match self.concepts[class].clone() {
            // The clause keeps the individual known.
            Concept::Top if body.is_empty() => vec![clause(body, member(class, term), instance)],
            Concept::Top => Vec::new(),
            Concept::Bottom => vec![clause(body, falsity(), instance)],
            Concept::Named(_) => vec![clause(body, member(class, term), instance)],
            Concept::Not(other) => vec![clause([body, self.left(other, term)?].concat(), falsity(), instance)],
            Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => {
                vec![clause(body, link(role, term, Term::Constant(value))?, instance)]
            }
            Concept::And(parts) => {
                let parts = parts.into_iter().map(|part| self.right(body.clone(), term, part, instance, false));
                parts.collect::<Result<Vec<_>, _>>()?.concat()
            }
            Concept::All(role, filler) => {
                let bodies = self.extended(body, &[(role, term, y)]).into_iter();
                bodies
                    .map(|body| self.right(body, y, filler, &with(&[y]), false))
                    .collect::<Result<Vec<_>, _>>()?
                    .concat()
            }
            Concept::Count { word: MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY, number: 0, role, filler } => {
                let body = [body, self.left(filler, y)?].concat();
                self.extended(body, &[(role, term, y)])
                    .into_iter()
                    .map(|body| clause(body, falsity(), &with(&[y])))
                    .collect()
            }
            Concept::Count { word: MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY, number: 1, role, filler } => {
                let body = [body, self.left(filler, y)?, self.left(filler, z)?].concat();
                self.one_value(body, term, role, [y, z], &with(&[y, z]))
            }
            _ => return Err(Construct::OnSide(CLASS, Side::Right)),
        })
    }
}
