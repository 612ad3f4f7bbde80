//! What follows for a class from its having a member, where that would tell something new of an individual.
//!
//! A member of `:Pope ⊑ {:francis} ⊓ :Bishop` makes `:francis` a bishop, but the class may be empty. So the saturation goes on
//! under that supposition, on copies of the contexts that change.

use super::index::{Index, Shape};
use super::rules::{Conclusion, Context, Mail, Worker};
use super::saturation::Saturation;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Map, Set};
use crate::owl::{ConceptId, Concepts};

/// The classes whose members need a member of a class that would tell something new of an individual.
pub fn telling_classes(index: &Index, saturation: &Saturation) -> Set<ConceptId> {
    let mut waiting = Vec::new();
    for individual in index.individual_roots().filter(|_| index.has_names) {
        let known = saturation.subsumers(individual);
        let is_news = |class: &ConceptId| !known.contains(class) && !matches!(index.shape(*class), Shape::And(_));
        let tells =
            |&alias: &ConceptId| saturation.context(alias).is_some_and(|context| context.subsumers.iter().any(is_news));
        waiting.extend(saturation.aliases(individual).filter(tells));
    }
    let mut telling = Set::default();
    while let Some(root) = waiting.pop() {
        if !index.is_individual(root) && telling.insert(root) {
            waiting.extend(saturation.predecessors(root).map(|(_, source)| source));
        }
    }
    telling
}

/// The classes above one that has a member. `None` if it cannot have one.
pub fn subsumers(
    index: &Index,
    saturation: &Saturation,
    class: ConceptId,
    deadline: &Deadline,
) -> Result<Option<Set<ConceptId>>> {
    let (mut changed, mut inhabited) = (Map::<ConceptId, Context>::default(), Set::default());
    let (mut mail, mut local) = (Mail(vec![vec![(class, Conclusion::Inhabited)]]), Vec::new());
    while let Some((root, conclusion)) = mail.0[0].pop() {
        let old = saturation.context(root).filter(|context| !context.subsumers.is_empty());
        match (old.filter(|_| !changed.contains_key(&root)), conclusion) {
            (Some(old), Conclusion::Told(class) | Conclusion::Built(class)) if old.subsumers.contains(&class) => {
                continue;
            }
            (Some(old), Conclusion::Inhabited) => {
                let identity = old.identity.as_ref().filter(|identity| !identity.is_inhabited);
                identity
                    .filter(|_| inhabited.insert(root))
                    .into_iter()
                    .for_each(|identity| identity.spread(root, &mut mail));
                inhabited.insert(root);
                continue;
            }
            _ => deadline.check()?,
        }
        let context = changed.entry(root).or_insert_with(|| {
            let mut copy = old.cloned().unwrap_or_default();
            copy.identity.get_or_insert_default().is_inhabited |= inhabited.contains(&root);
            copy
        });
        Worker { index, root, context, local: &mut local, mail: &mut mail }.receive(conclusion);
        let was_empty = old.is_some_and(|old| old.subsumers.contains(&Concepts::BOTTOM));
        if index.is_individual(root) && !was_empty && context.subsumers.contains(&Concepts::BOTTOM) {
            return Ok(None);
        }
    }
    let found = changed.remove(&class).map_or_else(|| saturation.subsumers(class).clone(), |context| context.subsumers);
    Ok((!found.contains(&Concepts::BOTTOM)).then_some(found))
}
