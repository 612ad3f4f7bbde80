//! Signs that the defaults do not mean what their author thinks.

use super::presumption::Presumption;
use super::schema::Typically;
use super::theory::Theory;
use crate::answers::{Construct, Ignored, Loss, Name, Phrase, phrase};
use crate::graph::{FIRST_UNNAMED, Id, Set, Triple};
use crate::owl::{Concept, Role};
use crate::text::count;
use crate::vocab::{TYPE, is_logical};
use std::collections::BTreeMap;

pub fn unweighted(theory: &Theory) -> Option<Phrase> {
    let unweighted = theory.schema.defaults.iter().filter(|default| default.weight.is_none()).count();
    (unweighted > 0 && theory.schema.is_weighted())
        .then(|| phrase!("weight 1 is used for {} without ty:weight", count(unweighted, "default")))
}

/// For each property of which a default value lands beside a stated value, or beside another default value.
pub fn second_values(theory: &Theory, presumption: &Presumption) -> Vec<Phrase> {
    let (concepts, closure) = (&theory.schema.concepts, &theory.closure);
    let conclusions = theory
        .schema
        .defaults
        .iter()
        .filter_map(|default| if let Typically::Class(_, to) = default.says { Some(to) } else { None });
    let conjuncts =
        conclusions.flat_map(|to| if let Concept::And(parts) = &concepts[to] { parts.clone() } else { vec![to] });
    let value = |class| match concepts[class] {
        Concept::HasValue(Role::Named(property), value) | Concept::HasLiteral(Role::Named(property), value) => {
            Some([property, value].map(|term| closure.equalities.root(term)))
        }
        _ => None,
    };
    let by_default: Set<[Id; 2]> = conjuncts
        .filter_map(value)
        .filter(|&[property, _]| {
            !is_logical(property) && !theory.schema.declares(property, crate::vocab::FUNCTIONAL_PROPERTY)
        })
        .collect();
    let is_default_value = |&[_, property, value]: &Triple| by_default.contains(&[property, value]);

    let mut found: BTreeMap<Id, (usize, Triple, Id)> = BTreeMap::new();
    let presumed: &[Triple] = if by_default.is_empty() { &[] } else { presumption.presumed.facts() };
    for values in presumed.chunk_by(|a, b| a[..2] == b[..2]) {
        let Some(&fact @ [subject, property, value]) = values.iter().find(|fact| is_default_value(fact)) else {
            continue;
        };
        let names = theory.aliases.of(&subject).iter().flat_map(|&name| theory.premises.from(name, property));
        let mut others = names
            .chain(values.iter().filter(|fact| is_default_value(fact)))
            .map(|fact| closure.equalities.root(fact[2]));
        if let Some(other) = others.find(|&other| !theory.spellings.are_equal(other, value)) {
            let (subjects, ..) = found.entry(property).or_insert((0, fact, other));
            *subjects += 1;
        }
    }
    let warning = |(subjects, [subject, property, value], other): (usize, Triple, Id)| {
        let (subjects, [subject, property, value, other]) =
            (count(subjects, "individual"), [subject, property, value, other].map(Name));
        phrase!(
            "a default value of {property} lands beside another value for {subjects}, such as {subject} with {value} and {other}; if one should override the other, declare `{property} a owl:FunctionalProperty`"
        )
    };
    found.into_values().map(warning).collect()
}

/// Axioms that follow only by default are written, but are not reasoned with.
pub fn count_presumed_axioms(theory: &Theory, presumption: &Presumption, ignored: &mut Ignored) {
    for &fact @ [_, predicate, object] in
        presumption.doubtful.facts().iter().filter(|&&fact| theory.schema.may_have(fact))
    {
        let word = if predicate == TYPE { object } else { predicate };
        if fact.iter().all(|&term| term < FIRST_UNNAMED)
            && (is_logical(word) || crate::vocab::CHARACTERISTICS.contains(&word))
        {
            ignored.add(Construct::AsTerm(word), Loss::PartOfDefault, [fact]);
        }
    }
}
