//! Where the markers point to `alc`, another logic may read more of the input.

use super::{Input, alc, rl};
use crate::answers::{Ignored, Loss};
use crate::error::Result;
use crate::graph::{TripleSet, sorted};
use crate::options::{Closure, Logic};
use crate::owl::{Concepts, Ontology, Source};

/// The logic that ignores the fewest defaults, and then the fewest axioms. On a tie it is `alc`.
pub fn in_place_of_alc(input: Input<'_>) -> Result<Logic> {
    match input.options.chosen_closure.or(input.options.named_closure) {
        None | Some(Closure::Lexicographic) => {}
        Some(_) => return Ok(Logic::Alc),
    }
    // Both read all plain assertions, and there may be very many.
    let schema: TripleSet = input.index.schema().chain(rl::typed_by_expressions(input)).collect();
    let (_, ignored) = Ontology::read(Source { graph: &schema, ..input.source() }, &alc::PROFILE, Concepts::default())?;
    let by_alc = losses(&ignored);
    Ok(if by_alc != [0, 0] && losses(&rl::ignored(input)?) < by_alc { Logic::Rl } else { Logic::Alc })
}

/// How many defaults, and how many strict axioms.
fn losses(ignored: &Ignored) -> [usize; 2] {
    [false, true].map(|is_strict| {
        sorted(ignored.iter().filter(|(_, loss, _)| (*loss == Loss::Axiom) == is_strict).flat_map(|(.., uses)| uses))
            .len()
    })
}
