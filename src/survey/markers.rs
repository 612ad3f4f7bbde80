//! Picks the logic that the input asks for.

use super::{Annotation, Index};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Triple};
use crate::options::Logic;
use crate::present::Names;
use crate::vocab::*;

pub fn choose_logic(wanted: Logic, index: &Index<'_>, annotations: &[Annotation], dataset: &Dataset) -> Result<Logic> {
    if wanted != Logic::Auto {
        return Ok(wanted);
    }
    let names = Names::new(dataset);
    match markers(index, annotations)[..] {
        [] => Ok(Logic::Rdfs),
        [(logic, what, triple), ..] => Err(Error::input(format!(
            "`{}` is {what}, which needs the logic `{logic}`, and this version has only `rdfs`",
            names.triple(triple)
        ))),
    }
}

/// For each logic whose marker is present: the logic, the kind of marker, and an example.
fn markers(index: &Index<'_>, annotations: &[Annotation]) -> Vec<(&'static str, &'static str, Triple)> {
    let context = index.typed(CONTEXT).first().copied();
    let weighted = annotations.iter().find(|note| note.weight.is_some()).map(|note| note.axiom);
    let ranked = annotations.iter().find(|note| note.rank.is_some()).map(|note| note.axiom);
    let plain = annotations.iter().filter(|note| note.weight.is_none() && note.over.is_empty()).map(|note| note.axiom);
    let complex = (plain.chain(index.with(SC_T).iter().copied()))
        .find(|&[from, _, to]| index.is_class_expression(from) || index.is_class_expression(to));
    let frame = index.uses(FRAME).chain(index.uses(NOETHERIAN_ORDER)).next();
    [
        context.map(|triple| ("contexts", "a declared context", triple)),
        weighted.map(|triple| ("weighted", "a weighted default", triple)),
        ranked
            .map(|triple| ("alc", "a ranked default", triple))
            .or(complex.map(|triple| ("alc", "a default over a class expression", triple))),
        frame.map(|triple| ("el", "a relational constraint", triple)),
    ]
    .into_iter()
    .flatten()
    .collect()
}
