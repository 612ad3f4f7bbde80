//! Picks the logic that the input asks for.

use super::{Annotation, Index};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Names, Set, Triple, term};
use crate::options::{Choice, Logic};
use crate::vocab::*;

/// The value that the input gives `ty:logic` or `ty:closure`, of any subject.
pub fn named_setting<T: Choice + PartialEq>(word: Id, index: &Index<'_>, dataset: &Dataset) -> Result<Option<T>> {
    let (names, mut found) = (Names::new(dataset), None);
    for &triple in index.with(word) {
        let Some(value) = term::split_literal(names.full(triple[2])).and_then(|(name, _)| T::from_name(name.trim()))
        else {
            let values: Vec<String> = T::ALL.iter().map(|value| format!("\"{}\"", value.name())).collect();
            return Err(Error::input(format!("the value must be one of {}", values.join(", "))).at(names.place(triple)));
        };
        if let Some((_, earlier)) = found.replace((value, triple)).filter(|(other, _)| *other != value) {
            let error =
                Error::input(format!("it disagrees with {}", names.place(earlier).text)).at(names.place(triple));
            return Err(error.with_hint(format!("choose with --{}", KNOWN[word as usize].1)));
        }
    }
    Ok(found.map(|(value, _)| value))
}

/// The logic that the user, or else the input, asks for by name.
pub fn asked_logic(wanted: Logic, index: &Index<'_>, dataset: &Dataset) -> Result<Logic> {
    Ok(if wanted == Logic::Auto { named_setting(LOGIC, index, dataset)?.unwrap_or(wanted) } else { wanted })
}

pub fn choose_logic(wanted: Logic, index: &Index<'_>, annotations: &[Annotation], dataset: &Dataset) -> Result<Logic> {
    let (names, wanted) = (Names::new(dataset), asked_logic(wanted, index, dataset)?);
    if wanted != Logic::Auto {
        return Ok(wanted);
    }
    match markers(index, annotations)[..] {
        [] => Ok(Logic::Rdfs),
        [(logic, ..)] => Ok(logic),
        [first, second, ..] => {
            let [first, second] = [first, second]
                .map(|(logic, what, triple)| format!("{} (`{}` is {what})", logic.name(), names.triple(triple)));
            Err(Error::input(format!("the input asks for two logics: {first} and {second}"))
                .with_hint("choose one with --logic"))
        }
    }
}

/// For each logic whose marker is present: the logic, the kind of marker, and an example.
fn markers(index: &Index<'_>, annotations: &[Annotation]) -> Vec<(Logic, &'static str, Triple)> {
    let context = index.context_marker();
    let weighted = annotations.iter().find(|note| note.weight.is_some()).map(|note| note.axiom);
    let ranked = annotations.iter().find(|note| note.rank.is_some()).map(|note| note.axiom);
    let weighted_axioms: Set<Triple> =
        annotations.iter().filter(|note| note.weight.is_some()).map(|note| note.axiom).collect();
    let plain = annotations.iter().filter(|note| note.weight.is_none() && note.over.is_empty()).map(|note| note.axiom);
    let complex = (plain.chain(index.with(SC_T).iter().copied().filter(|axiom| !weighted_axioms.contains(axiom))))
        // A default in a context is not a marker.
        .filter(|_| context.is_none())
        .find(|&[from, _, to]| index.is_class_expression(from) || index.is_class_expression(to));
    [
        context.map(|triple| (Logic::Contexts, "a declared context", triple)),
        weighted.map(|triple| (Logic::Weighted, "a weighted default", triple)),
        ranked
            .map(|triple| (Logic::Alc, "a ranked default", triple))
            .or(complex.map(|triple| (Logic::Alc, "a default over a class expression", triple))),
        index
            .uses(FRAME)
            .chain(index.uses(NOETHERIAN_ORDER))
            .next()
            .map(|triple| (Logic::El, "a relational constraint", triple)),
    ]
    .into_iter()
    .flatten()
    .collect()
}
