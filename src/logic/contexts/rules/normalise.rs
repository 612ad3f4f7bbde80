//! One axiom to rules. A nested left-side expression becomes a class with rules of its own, and a right-side
//! expression is unfolded into the rule.

use super::*;

const X: Term = Term::Variable(0);
const Y: Term = Term::Variable(1);

/// The construct that puts an axiom outside SROIQ-RL.
type Outside = Construct;

const EVAL_ON_THE_RIGHT: Outside = Construct::OnSide(EVAL_OF, Side::Right);

pub struct Normaliser<'a> {
    concepts: &'a mut Concepts,
    evaluated: &'a dyn Fn(Id) -> Vec<Context>,
    defined: Set<ConceptId>,
    pub definitions: Vec<Rule>,
    /// What `eval` names that is no context and no class of contexts.
    pub unknown_places: Vec<Id>,
}

fn pattern(predicate: Predicate, terms: &[Term]) -> Pattern {
    Pattern { predicate, terms: terms.to_vec(), context: None }
}

fn rule(body: Vec<Pattern>, head: Pattern, instance: &[Term]) -> Rule {
    // Being a thing needs saying only of a variable that nothing else binds.
    let is_bound = |term: &Term| {
        matches!(term, Term::Constant(_))
            || body.iter().any(|other| other.predicate != Predicate::Class(Concepts::TOP) && other.terms.contains(term))
    };
    let body = body
        .iter()
        .filter(|part| part.predicate != Predicate::Class(Concepts::TOP) || !is_bound(&part.terms[0]))
        .cloned()
        .collect();
    Rule { body, head, ordered: None, instance: instance.to_vec(), default: None, scope: 0, statement: None }
}

fn falsity() -> Pattern {
    pattern(Predicate::False, &[])
}

impl<'a> Normaliser<'a> {
    pub fn new(concepts: &'a mut Concepts, evaluated: &'a dyn Fn(Id) -> Vec<Context>) -> Self {
        Self { concepts, evaluated, defined: Set::default(), definitions: Vec::new(), unknown_places: Vec::new() }
    }

    /// The rules of each part of an axiom that can be overridden on its own.
    pub fn rules(&mut self, statement: &Statement) -> Result<Vec<Vec<Rule>>, Outside> {
        let (axiom, z, constant) = (&statement.axiom, Term::Variable(2), Term::Constant);
        let part = match *axiom {
            Axiom::Type(individual, class) => {
                self.right(Vec::new(), constant(individual), class, &[constant(individual)], true)?
            }
            Axiom::Value(from, role, to) => {
                vec![rule(Vec::new(), head(role, constant(from), constant(to))?, &[constant(from), constant(to)])]
            }
            Axiom::NotValue(from, role, to) => {
                self.joined(&[(role, constant(from), constant(to))], &falsity(), &[constant(from), constant(to)])
            }
            Axiom::SubRole(ref chain, role) => {
                let body: Vec<_> = chain
                    .iter()
                    .enumerate()
                    .map(|(at, &role)| (role, Term::Variable(at), Term::Variable(at + 1)))
                    .collect();
                let instance: Vec<Term> = (0..=chain.len()).map(Term::Variable).collect();
                self.joined(&body, &head(role, X, instance[chain.len()])?, &instance)
            }
            Axiom::DisjointRoles(ref roles) => {
                return Ok(crate::graph::pairs(roles)
                    .map(|(a, b)| self.joined(&[(a, X, Y), (b, X, Y)], &falsity(), &[X, Y]))
                    .collect());
            }
            Axiom::Trait(role, TRANSITIVE_PROPERTY) => {
                self.joined(&[(role, X, Y), (role, Y, z)], &head(role, X, z)?, &[X, Y, z])
            }
            Axiom::Trait(role, SYMMETRIC_PROPERTY) => self.joined(&[(role, X, Y)], &head(role, Y, X)?, &[X, Y]),
            Axiom::Trait(role, ASYMMETRIC_PROPERTY) => self.joined(&[(role, X, Y), (role, Y, X)], &falsity(), &[X, Y]),
            Axiom::Trait(role, IRREFLEXIVE_PROPERTY) => self.joined(&[(role, X, X)], &falsity(), &[X]),
            Axiom::Trait(role, kind @ (FUNCTIONAL_PROPERTY | INVERSE_FUNCTIONAL_PROPERTY)) => {
                let role = match (role, kind) {
                    (_, FUNCTIONAL_PROPERTY) => role,
                    (Role::Named(property), _) => Role::Inverse(property),
                    (Role::Inverse(property), _) => Role::Named(property),
                    (Role::Eval(..), _) => return Err(EVAL_ON_THE_RIGHT),
                };
                let at_most_one =
                    self.concepts.add(Concept::Count { word: MAX_CARDINALITY, number: 1, role, filler: Concepts::TOP });
                self.right(Vec::new(), X, at_most_one, &[X], true)?
            }
            // Names are unique: two differ always, and are never the same.
            Axiom::Other(DIFFERENT_FROM | ALL_DIFFERENT) => Vec::new(),
            Axiom::Trait(_, word) | Axiom::Other(word) => return Err(Construct::Word(word)),
            _ => {
                let inclusions = match statement.default {
                    Some(_) => axiom.separate_inclusions(self.concepts),
                    None => axiom.inclusions(self.concepts),
                };
                let inclusion = |(from, to)| {
                    let body = self.left(from, X)?;
                    self.right(body, X, to, &[X], true)
                };
                return inclusions.into_iter().map(inclusion).collect();
            }
        };
        Ok(vec![part])
    }

    fn places(&mut self, place: Id) -> Vec<Context> {
        let contexts = (self.evaluated)(place);
        self.unknown_places.extend(contexts.is_empty().then_some(place));
        contexts
    }

    /// The ways in which a role can relate two terms: one, or for an `eval` one for each of its contexts.
    fn related(&mut self, role: Role, from: Term, to: Term) -> Vec<Pattern> {
        match role {
            Role::Eval(property, place) => self
                .places(place)
                .into_iter()
                .map(|context| Pattern { context: Some(context), ..pattern(Predicate::Role(property), &[from, to]) })
                .collect(),
            _ => head(role, from, to).into_iter().collect(),
        }
    }

    /// The bodies that extend one with some roles.
    fn extended(&mut self, body: Vec<Pattern>, roles: &[(Role, Term, Term)]) -> Vec<Vec<Pattern>> {
        roles.iter().fold(vec![body], |bodies, &(role, from, to)| {
            let ways = self.related(role, from, to);
            bodies
                .iter()
                .flat_map(|body| ways.iter().map(move |way| [&body[..], std::slice::from_ref(way)].concat()))
                .collect()
        })
    }

    fn joined(&mut self, roles: &[(Role, Term, Term)], head: &Pattern, instance: &[Term]) -> Vec<Rule> {
        self.extended(Vec::new(), roles).into_iter().map(|body| rule(body, head.clone(), instance)).collect()
    }

    /// The patterns that say that a term is in a left-side class.
    fn left(&mut self, class: ConceptId, term: Term) -> Result<Vec<Pattern>, Outside> {
        let parts = if let Concept::And(parts) = &self.concepts[class] { parts.clone() } else { vec![class] };
        parts.into_iter().map(|part| self.define(part).map(|()| pattern(Predicate::Class(part), &[term]))).collect()
    }

    fn define(&mut self, class: ConceptId) -> Result<(), Outside> {
        if self.defined.contains(&class) {
            return Ok(());
        }
        let member = |term| pattern(Predicate::Class(class), &[term]);
        let bodies = match self.concepts[class].clone() {
            Concept::Top | Concept::Bottom | Concept::Named(_) => Vec::new(),
            Concept::And(_) => vec![self.left(class, X)?],
            Concept::Or(parts) => parts.into_iter().map(|part| self.left(part, X)).collect::<Result<_, _>>()?,
            Concept::HasValue(role, value) => self.extended(Vec::new(), &[(role, X, Term::Constant(value))]),
            Concept::Some(role, filler) => {
                let body = self.left(filler, Y)?;
                self.extended(body, &[(role, X, Y)])
            }
            Concept::Eval(inner, place) => {
                self.define(inner)?;
                self.places(place)
                    .into_iter()
                    .map(|context| vec![Pattern { context: Some(context), ..pattern(Predicate::Class(inner), &[X]) }])
                    .collect()
            }
            Concept::OneOf(members) => {
                self.definitions.extend(
                    members.into_iter().map(|individual| rule(Vec::new(), member(Term::Constant(individual)), &[])),
                );
                Vec::new()
            }
            _ => return Err(Construct::OnSide(CLASS, Side::Left)),
        };
        self.definitions.extend(bodies.into_iter().map(|body| rule(body, member(X), &[])));
        self.defined.insert(class);
        Ok(())
    }

    /// The rules that put a term in a right-side class. The values of an outermost restriction join the instance.
    fn right(
        &mut self,
        body: Vec<Pattern>,
        term: Term,
        class: ConceptId,
        instance: &[Term],
        is_outermost: bool,
    ) -> Result<Vec<Rule>, Outside> {
        let unused = body
            .iter()
            .flat_map(|part| &part.terms)
            .filter_map(|term| if let Term::Variable(number) = term { Some(number + 1) } else { None });
        let fresh = unused.max().unwrap_or(1);
        let (y, z) = (Term::Variable(fresh), Term::Variable(fresh + 1));
        let with = |values: &[Term]| [instance, if is_outermost { values } else { &[] }].concat();
        Ok(match self.concepts[class].clone() {
            // The rule keeps the individual known.
            Concept::Top if body.is_empty() => vec![rule(body, pattern(Predicate::Class(class), &[term]), instance)],
            Concept::Top => Vec::new(),
            Concept::Bottom => vec![rule(body, falsity(), instance)],
            Concept::Named(_) => vec![rule(body, pattern(Predicate::Class(class), &[term]), instance)],
            Concept::Not(other) => vec![rule([body, self.left(other, term)?].concat(), falsity(), instance)],
            Concept::HasValue(role, value) => vec![rule(body, head(role, term, Term::Constant(value))?, instance)],
            Concept::And(parts) => parts
                .into_iter()
                .map(|part| self.right(body.clone(), term, part, instance, false))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
            Concept::All(role, filler) => {
                let bodies = self.extended(body, &[(role, term, y)]).into_iter();
                bodies
                    .map(|body| self.right(body, y, filler, &with(&[y]), false))
                    .collect::<Result<Vec<_>, _>>()?
                    .concat()
            }
            Concept::Count { number: 0, role, filler, .. } => {
                let body = [body, self.left(filler, y)?].concat();
                self.extended(body, &[(role, term, y)])
                    .into_iter()
                    .map(|body| rule(body, falsity(), &with(&[y])))
                    .collect()
            }
            Concept::Count { number: 1, role, filler, .. } => {
                let body = [body, self.left(filler, y)?, self.left(filler, z)?].concat();
                let bodies = self.extended(body, &[(role, term, y), (role, term, z)]).into_iter();
                bodies
                    .map(|body| Rule { ordered: Some([fresh, fresh + 1]), ..rule(body, falsity(), &with(&[y, z])) })
                    .collect()
            }
            _ => return Err(Construct::OnSide(CLASS, Side::Right)),
        })
    }
}

fn head(role: Role, from: Term, to: Term) -> Result<Pattern, Outside> {
    match role {
        Role::Named(property) => Ok(pattern(Predicate::Role(property), &[from, to])),
        Role::Inverse(property) => Ok(pattern(Predicate::Role(property), &[to, from])),
        Role::Eval(..) => Err(EVAL_ON_THE_RIGHT),
    }
}
