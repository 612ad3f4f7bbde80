//! The classes above a class or an individual, by the procedure that the constraints call for.

use super::case::{Case, Procedure};
use super::index::Index;
use super::saturation::Saturation;
use super::{canonical, frames, supposition};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Set, sorted};
use crate::owl::{ConceptId, Concepts};
use rayon::prelude::*;

/// For each root, what `select` keeps of the classes that subsume it, in order. `None` for an unsatisfiable class.
pub fn subsumers(
    case: &Case,
    index: &Index,
    roots: &[ConceptId],
    select: &(impl Fn(ConceptId) -> Option<u32> + Sync),
    (deadline, max_derived): (&Deadline, u64),
) -> Result<Vec<Option<Vec<u32>>>> {
    let selected = |found: &mut dyn Iterator<Item = ConceptId>| sorted(found.filter_map(select));
    let each = |solve: &(dyn Fn(ConceptId) -> Result<Option<Vec<ConceptId>>> + Sync)| {
        roots.par_iter().map(|&root| Ok(solve(root)?.map(|found| selected(&mut found.into_iter())))).collect()
    };
    match &case.procedure {
        Procedure::Saturation => {
            from_saturation(&Saturation::run(index, roots, deadline, max_derived)?, index, roots, select, deadline)
        }
        Procedure::Equivalence => each(&|root| canonical::in_cluster(index, root, deadline)),
        Procedure::Noetherian => each(&|root| canonical::in_order(index, root, deadline)),
        Procedure::FunctionalFrames(frames) => each(&|root| canonical::on_frames(index, frames, root, deadline)),
        Procedure::OtherFrames(frames) => {
            let found = frames::by_sat(index, frames, roots, deadline)?.into_iter();
            Ok(found.map(|found| found.map(|found| selected(&mut found.into_iter()))).collect())
        }
    }
}

/// An individual in a clash keeps the classes that were found for it, `owl:Nothing` among them, and gains no others.
pub fn from_saturation(
    saturation: &Saturation,
    index: &Index,
    roots: &[ConceptId],
    select: &(impl Fn(ConceptId) -> Option<u32> + Sync),
    deadline: &Deadline,
) -> Result<Vec<Option<Vec<u32>>>> {
    let telling = supposition::telling_classes(index, saturation);
    let selected = |found: &Set<ConceptId>| sorted(found.iter().copied().filter_map(select));
    let of_root = |&root: &ConceptId| {
        let found = saturation.subsumers(root);
        Ok(match found.contains(&Concepts::BOTTOM) {
            true if !index.is_individual(root) => None,
            false if telling.contains(&root) => {
                supposition::subsumers(index, saturation, root, deadline)?.as_ref().map(selected)
            }
            _ => Some(selected(found)),
        })
    };
    roots.par_iter().map(of_root).collect()
}
