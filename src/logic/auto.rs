//! Where the markers point to `alc`, another logic may read more of the input.

use super::{Input, alc, rl};
use crate::error::Result;
use crate::graph::TripleSet;
use crate::options::{Closure, Logic};
use crate::owl::{Concepts, Ontology, Source};

/// The logic that ignores the fewest defaults, and then the fewest axioms. On a tie it is the first of `alc`, `rl` and `dl`.
pub fn in_place_of_alc(input: Input<'_>) -> Result<Logic> {
    // All read the plain assertions, and there may be very many.
    let schema: TripleSet = input.index.schema().chain(rl::typed_by_expressions(input)).collect();
    let (_, ignored) = Ontology::read(Source { graph: &schema, ..input.source() }, &alc::ALC, Concepts::default())?;
    let mut best = (Logic::Alc, ignored.losses());
    let suits_rl =
        matches!(input.options.chosen_closure.or(input.options.named_closure), None | Some(Closure::Lexicographic));
    for logic in [Logic::Rl, Logic::Dl].into_iter().filter(|&logic| logic != Logic::Rl || suits_rl) {
        if best.1 != [0, 0] {
            let losses = if logic == Logic::Rl { rl::ignored(input)? } else { input.ontology(&alc::DL)?.1 }.losses();
            best = if losses < best.1 { (logic, losses) } else { best };
        }
    }
    Ok(best.0)
}
