//! What the input says that ρdf⊥ cannot.

use super::schema::TermKind;
use super::stated::{Stated, is_skipped_default};
use crate::answers::{Construct, Ignored, Loss, Side};
use crate::graph::{Adjacency, Id, Set, Triple, term};
use crate::logic::{Facts, Input};
use crate::vocab::*;

/// The words beyond OWL's axiom predicates, characteristics and class constructors.
const OTHER_WORDS: [Id; 8] = [
    ALL_DIFFERENT,
    NEGATIVE_PROPERTY_ASSERTION,
    ON_DATATYPE,
    DATATYPE_COMPLEMENT_OF,
    SWRL_RULE,
    FRAME,
    NOETHERIAN_ORDER,
    CONTEXT,
];

fn words() -> impl Iterator<Item = Id> {
    OWL_AXIOM_PREDICATES.into_iter().chain(CHARACTERISTICS).chain(CLASS_CONSTRUCTORS).chain(OTHER_WORDS)
}

pub fn ignored(Input { dataset, index, annotations, .. }: Input<'_>, stated: &Stated) -> Ignored {
    let mut ignored = Ignored::default();
    for word in words().chain([BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY]) {
        ignored.add(Construct::Word(word), Loss::Axiom, index.uses(word).filter(|triple| stated.is_premise(triple)));
    }
    for mark in [RANK, PRO_RANK, WEIGHT, DEFEASIBLE_OVER] {
        ignored.add(Construct::Word(mark), Loss::PartOfDefault, index.uses(mark));
    }
    for axiom in annotations.iter().map(|annotation| annotation.axiom) {
        let construct = match axiom {
            [_, predicate, _] if TermKind::of_inclusion(predicate).is_some() => continue,
            [node, MEMBERS, _] => {
                index.graph.objects(node, TYPE).next().map_or(Construct::Word(MEMBERS), Construct::Word)
            }
            [_, TYPE, word] if words().any(|other| other == word) => Construct::Word(word),
            [_, word, _] if word != TYPE && is_known(word) => Construct::Word(word),
            _ => Construct::Assertion,
        };
        ignored.add(construct, Loss::Default, [axiom]);
    }
    for &triple @ [from, predicate, to] in stated.triples.keys() {
        let is_default = matches!(predicate, SC_T | SP_T);
        if is_skipped_default(triple) {
            ignored.add(Construct::ReservedWord, Loss::Default, [triple]);
        } else if is_default
            && [from, to].iter().any(|&end| index.is_class_expression(end) && term::is_blank(dataset.terms.text(end)))
        {
            ignored.add(Construct::ClassExpression, Loss::Default, [triple]);
        } else if let Some(construct) = special_term(triple) {
            ignored.add(construct, if is_default { Loss::PartOfDefault } else { Loss::Axiom }, [triple]);
        }
    }
    let with_thing = stated.groups.iter().filter(|group| group.members.contains(&THING));
    ignored.add(Construct::OnSide(THING, Side::Left), Loss::Axiom, with_thing.map(|group| group.evidence));
    ignored
}

/// The term of a schema triple that has a meaning of its own in OWL, where that adds to what the triple says.
fn special_term([from, predicate, to]: Triple) -> Option<Construct> {
    let is_top = |term| matches!(term, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY);
    let is_inclusion = TermKind::of_inclusion(predicate).is_some();
    match [from, predicate, to] {
        _ if !is_known(from) && !is_known(to) => None,
        _ if is_inclusion && (to == THING || is_top(to)) => None,
        [NOTHING, ..] | [_, DISJOINT_WITH, NOTHING] | [_, DOMAIN | RANGE, THING] => None,
        [THING, ..] | [_, DISJOINT_WITH, THING] => Some(Construct::OnSide(THING, Side::Left)),
        _ if is_top(from) => Some(Construct::Word(from)),
        _ if EXTREME_PROPERTIES.contains(&to) => Some(Construct::Word(to)),
        _ if is_inclusion && !is_known(from) && words().any(|word| word == to) => Some(Construct::Below(to)),
        _ => None,
    }
}

/// How many axioms have these uses in them. A class expression belongs to each axiom that it is nested in.
pub fn count_axioms(facts: Facts<'_>, uses: &[Triple]) -> usize {
    let is_blank = |node| term::is_blank(facts.dataset.terms.text(node));
    let is_part = |&[subject, predicate, _]: &Triple| {
        let is_link = matches!(
            predicate,
            FIRST | REST | ON_PROPERTY | ON_CLASS | ON_DATA_RANGE | ON_DATATYPE | DATATYPE_COMPLEMENT_OF | INVERSE_OF
        );
        (is_link || CLASS_CONSTRUCTORS.contains(&predicate)) && is_blank(subject)
    };
    let nesting = facts.asserted.iter().filter(|triple| !matches!(triple[1], ANNOTATED_SOURCE | ANNOTATED_TARGET));
    let holders = Adjacency::new(nesting.filter(|triple| is_blank(triple[2])).map(|&triple| (triple[2], triple)));
    let (mut waiting, mut met, mut axioms) = (uses.to_vec(), Set::default(), Set::default());
    while let Some(triple @ [node, ..]) = waiting.pop() {
        if !is_part(&triple) {
            axioms.insert(triple);
        } else if met.insert(node) {
            let about_it =
                facts.asserted.starting(&[node]).iter().filter(|own| is_schema(own[1]) || own[1] == EQUIVALENT_CLASS);
            let before = waiting.len();
            waiting.extend(holders[node].iter().chain(about_it));
            axioms.extend((waiting.len() == before).then_some(triple));
        }
    }
    axioms.len()
}
