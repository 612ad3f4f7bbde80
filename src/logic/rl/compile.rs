//! The schema as rules about individuals: Tables 4 to 8 of OWL 2 Profiles, and the defaults.

use super::rulebook::Origin;
use super::schema::{Schema, Typically};
use super::symbols::{BELOW_BY_FORM, INDIVIDUAL, Symbol, Symbols};
use super::terms::UsedTerms;
use crate::graph::{Datatype, Dictionary, Id, Triple};
use crate::owl::{Axiom, Concepts};
use crate::rules::clause::{Clause, Literal, Predicate};
use crate::rules::translate::{Reading, Translator};
use crate::rules::{Condition, Head, Law, Pattern, Rule, Store, Term};
use crate::vocab::*;

const X: Term = Term::X;
const Y: Term = Term::Y;

fn is_a(term: Term, class: Id) -> Pattern {
    Pattern::new(term, TYPE, Term::Constant(class))
}

/// `store` must be closed under the rules about the schema.
pub fn rules(
    schema: &mut Schema,
    symbols: &mut Symbols,
    store: &Store,
    used: &UsedTerms,
    terms: &Dictionary,
) -> Vec<(Rule, Origin)> {
    let mut concepts = std::mem::take(&mut schema.concepts);
    let clauses = clauses(schema, &mut concepts, symbols, store);
    let mut ids = |literal: &Literal| match literal.predicate {
        Predicate::Class(class) => (TYPE, Some(symbols.class(class, &concepts))),
        Predicate::Role(property) => (property, None),
        Predicate::Place { list, place } => (symbols.id(Symbol::List(list)), Some(symbols.id(Symbol::Place(place)))),
        Predicate::Places(list) => (symbols.id(Symbol::List(list)), None),
        Predicate::False | Predicate::Same => unreachable!("these are only heads, and no facts"),
    };
    let mut rules: Vec<_> =
        clauses.into_iter().map(|(clause, origin)| (clause.rule(origin.default.is_some(), &mut ids), origin)).collect();
    schema.concepts = concepts;

    let about_everything = rules.iter_mut().filter(|(rule, _)| rule.is_default && rule.body == [is_a(X, THING)]);
    if about_everything.map(|(rule, _)| rule.body[0] = is_a(X, INDIVIDUAL)).count() > 0 {
        rules.extend(individuals(used).map(|rule| (rule, Law::Individual.into())));
    }
    if rules.iter().flat_map(|(rule, _)| &rule.body).any(|premise| premise.object == Term::Constant(THING)) {
        let origin = |class| Origin { behind: vec![[class, SUB_CLASS_OF, THING]], ..Law::Subclass.into() };
        rules.extend(schema.declared(CLASS).map(|class| (Rule::new([is_a(X, class)], is_a(X, THING)), origin(class))));
    }
    for (class, datatype) in
        schema.concepts.classes().into_iter().filter_map(|class| Some((class, Datatype::of(terms.text(class))?)))
    {
        rules.push((Rule::clash([is_a(X, class)], Some(Condition::Outside(X, datatype))), Law::Datatype.into()));
    }
    rules.extend([
        (Rule { head: Head::Same(X, Y), ..Rule::clash([Pattern::new(X, SAME_AS, Y)], None) }, Law::Same.into()),
        (Rule::clash([Pattern::new(X, DIFFERENT_FROM, X)], None), Law::Different.into()),
        (Rule::clash([is_a(X, NOTHING)], None), Law::Nothing.into()),
    ]);
    rules
}

fn clauses(schema: &Schema, concepts: &mut Concepts, symbols: &Symbols, store: &Store) -> Vec<(Clause, Origin)> {
    let (mut translator, mut clauses) = (Translator::new(concepts, Reading::Rdf), Vec::new());
    // What the translator refuses has been counted.
    for (position, statement) in schema.statements.iter().enumerate() {
        if statement.default.is_none() && !matches!(statement.axiom, Axiom::SubClass(Concepts::BOTTOM, _)) {
            let own = translator.axiom(statement).into_iter().flatten().flatten();
            clauses.extend(own.map(|clause| (schema.origin(clause.law, position), clause)));
        }
    }
    for (number, default) in (0..).zip(&schema.defaults) {
        let clause = match default.says {
            Typically::Class(from, to) => translator.inclusion(from, to).ok(),
            Typically::Property(..) => {
                let statement = schema.statements[default.statement].standing_for(default.axiom());
                translator.axiom(&statement).into_iter().flatten().flatten().next()
            }
        };
        clauses.extend(
            clause.map(|clause| {
                (Origin { default: Some(number), ..schema.origin(clause.law, default.statement) }, clause)
            }),
        );
    }

    // What is only said to be in a restriction, with no value to show for it, must reach those above it by form.
    let expression = |id| if let Some(Symbol::Expression(class)) = symbols.get(id) { Some(class) } else { None };
    let mut by_form: Vec<Triple> =
        store.filter(|[below, predicate, above]| predicate == BELOW_BY_FORM && below != above);
    loop {
        let is_reached = |fact: &mut Triple| expression(fact[0]).is_some_and(|below| translator.is_concluded(below));
        let reached: Vec<Triple> = by_form.extract_if(.., is_reached).collect();
        if reached.is_empty() {
            break;
        }
        for fact in reached {
            let clause = expression(fact[0])
                .zip(expression(fact[2]))
                .and_then(|(below, above)| translator.told_inclusion(below, above).ok());
            clauses.extend(clause.map(|clause| (Origin { behind: vec![fact], ..Law::Subclass.into() }, clause)));
        }
    }
    clauses.extend(translator.definitions.into_iter().map(|clause| (clause.law.into(), clause)));
    clauses.into_iter().map(|(origin, clause)| (clause, origin)).collect()
}

/// An individual is a term with a type or a link that is not from a reserved vocabulary.
fn individuals(used: &UsedTerms) -> impl Iterator<Item = Rule> {
    let rule = |premise, term| Rule {
        condition: Some(Condition::NoLiteral(term)),
        ..Rule::new([premise], is_a(term, INDIVIDUAL))
    };
    let by_type = used.classes.iter().chain(&used.blank_classes).map(move |&class| rule(is_a(X, class), X));
    by_type.chain(
        used.properties.iter().flat_map(move |&property| [X, Y].map(|end| rule(Pattern::new(X, property, Y), end))),
    )
}
