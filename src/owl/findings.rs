//! Minimal sets of axioms, and unsatisfiable classes grouped under their root causes.

use super::{Axiom, Concept, ConceptId, Concepts, Statement};
use crate::answers::{Finding, FindingKind, Name, Proof, phrase};
use crate::error::Result;
use crate::graph::{Adjacency, Id, Marks, Set, sorted};

/// A subset that is `enough`, and from which nothing can be left out. The whole must be enough.
///
/// Halving (Junker's QuickXplain) takes a number of tests logarithmic in the size of the whole.
pub fn minimal_subset<T: Copy>(items: &[T], mut enough: impl FnMut(&[T]) -> Result<bool>) -> Result<Vec<T>> {
    fn narrow<T: Copy>(
        kept: &mut Vec<T>,
        grew: bool,
        items: &[T],
        enough: &mut impl FnMut(&[T]) -> Result<bool>,
    ) -> Result<Vec<T>> {
        if items.is_empty() || (grew && enough(kept)?) {
            return Ok(Vec::new());
        }
        if items.len() == 1 {
            return Ok(items.to_vec());
        }
        let (size, (front, back)) = (kept.len(), items.split_at(items.len() / 2));
        kept.extend(front);
        let from_back = narrow(kept, true, back, enough)?;
        kept.truncate(size);
        kept.extend(&from_back);
        let from_front = narrow(kept, !from_back.is_empty(), front, enough)?;
        kept.truncate(size);
        Ok([from_front, from_back].concat())
    }
    narrow(&mut Vec::new(), true, items, &mut enough)
}

pub fn steps(statements: &[&Statement], concepts: &Concepts) -> Vec<Proof> {
    distinct(statements.iter().map(|statement| statement.step(concepts)))
}

/// Several parts of one axiom of the input give one step.
pub fn distinct(steps: impl IntoIterator<Item = Proof>) -> Vec<Proof> {
    let mut met = Set::default();
    steps.into_iter().filter(|step| met.insert(step.claim.clone())).collect()
}

/// The finding that nothing at all can exist, with a minimal set of axioms that say so.
pub fn empty_world(proof: Vec<Proof>) -> Finding {
    let title = phrase!("the input has no model: these axioms leave nothing in {}", Name(crate::vocab::THING));
    Finding { kind: FindingKind::NoModel, is_problem: true, title, members: Vec::new(), proof }
}

/// A root cause: a class, a minimal set of axioms that empties it, and the other classes that it empties.
pub struct Cause<'a> {
    pub axioms: Vec<&'a Statement>,
    pub classes: Vec<Id>,
}

impl Cause<'_> {
    pub fn finding(&self, concepts: &Concepts) -> Finding {
        let (title, members) =
            (phrase!("{} is unsatisfiable", Name(self.classes[0])), self.classes.iter().map(|&class| vec![class]));
        Finding {
            kind: FindingKind::EmptyClass,
            is_problem: true,
            title,
            members: members.collect(),
            proof: steps(&self.axioms, concepts),
        }
    }
}

/// Groups the unsatisfiable classes, given in order. `empties` says whether a set of axioms makes a class so.
///
/// A class that needs an unsatisfiable one by the mere form of an axiom (it is below it, or has some of it) goes with
/// that one. So does a class whose minimal set holds a smaller one for another.
pub fn root_causes<'a>(
    classes: &[Id],
    (statements, concepts): (&[&'a Statement], &Concepts),
    mut empties: impl FnMut(&[&'a Statement], Id) -> Result<bool>,
) -> Result<Vec<Cause<'a>>> {
    let needs = formal_needs(classes, statements, concepts);
    let dependants = needs.reversed();
    let (mut grouped, mut met) = (Marks::new(classes.len()), Marks::new(classes.len()));
    let mut causes: Vec<Cause<'a>> = Vec::new();
    for start in 0..classes.len() as u32 {
        while !grouped.contains(start) {
            // The last class that a walk meets is the farthest up.
            let mut root = *met.reach(&needs, [start]).last().unwrap_or(&start);
            let mut axioms = minimal_subset(statements, |subset| empties(subset, classes[root as usize]))?;
            for other in mentioned(&axioms, concepts).iter().filter_map(|class| classes.binary_search(class).ok()) {
                if empties(&axioms, classes[other])? {
                    let fewer = minimal_subset(&axioms, |subset| empties(subset, classes[other]))?;
                    if fewer.len() < axioms.len() {
                        (root, axioms) = (other as u32, fewer);
                    }
                }
            }
            let farthest = *met.members().last().unwrap_or(&start);
            let members =
                grouped.extend_reach(&dependants, [root, farthest]).iter().map(|&member| classes[member as usize]);
            match causes.iter_mut().find(|cause| cause.classes.contains(&classes[root as usize])) {
                Some(cause) => cause.classes.extend(members),
                None => causes.push(Cause { axioms, classes: members.collect() }),
            }
        }
    }
    Ok(causes)
}

/// By position: the unsatisfiable classes that an axiom makes each one need a member of.
fn formal_needs(classes: &[Id], statements: &[&Statement], concepts: &Concepts) -> Adjacency<u32> {
    let position = |concept| Some(classes.binary_search(&concepts.term(concept)?).ok()? as u32);
    let mut needs = Vec::new();
    for statement in statements.iter().filter(|statement| statement.default.is_none()) {
        let sides = match statement.axiom {
            Axiom::SubClass(from, to) => vec![(from, to)],
            Axiom::Equivalent(a, b) => vec![(a, b), (b, a)],
            _ => Vec::new(),
        };
        for (class, needed) in sides.into_iter().filter_map(|(from, to)| Some((position(from)?, to))) {
            let parts = within([needed], concepts, |concept| matches!(concept, Concept::And(_) | Concept::Some(..)));
            needs.extend(parts.into_iter().filter_map(position).map(|other| (class, other)));
        }
    }
    Adjacency::new(needs)
}

fn mentioned(statements: &[&Statement], concepts: &Concepts) -> Vec<Id> {
    let sides = statements.iter().flat_map(|statement| match statement.axiom {
        Axiom::SubClass(a, b) | Axiom::Equivalent(a, b) => vec![a, b],
        _ => Vec::new(),
    });
    within(sides, concepts, |_| true).into_iter().filter_map(|concept| concepts.term(concept)).collect()
}

/// The expressions, and the parts of those that pass the test, and so on.
pub(super) fn within(
    expressions: impl IntoIterator<Item = ConceptId>,
    concepts: &Concepts,
    test: impl Fn(&Concept) -> bool,
) -> Vec<ConceptId> {
    let (mut waiting, mut met): (Vec<_>, Set<_>) = (expressions.into_iter().collect(), Set::default());
    while let Some(concept) = waiting.pop() {
        if met.insert(concept) && test(&concepts[concept]) {
            waiting.extend(concepts[concept].parts());
        }
    }
    sorted(met)
}
