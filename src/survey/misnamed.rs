//! Classes and properties that are named so that they miss what they were meant to meet.

use super::{Index, read_list};
use crate::graph::{Id, Names, Set, sorted, term};
use crate::vocab::*;

const TO_CLASSES: [Id; 10] = [
    SUB_CLASS_OF,
    SC_T,
    DOMAIN,
    RANGE,
    DISJOINT_WITH,
    EQUIVALENT_CLASS,
    SOME_VALUES_FROM,
    ALL_VALUES_FROM,
    COMPLEMENT_OF,
    ON_CLASS,
];
const TO_PROPERTIES: [Id; 6] =
    [SUB_PROPERTY_OF, SP_T, PROPERTY_DISJOINT_WITH, EQUIVALENT_PROPERTY, INVERSE_OF, ON_PROPERTY];
const TO_LISTS: [(Id, &str); 4] =
    [(INTERSECTION_OF, "class"), (UNION_OF, "class"), (DISJOINT_UNION_OF, "class"), (PROPERTY_CHAIN_AXIOM, "property")];

pub fn find(index: &Index<'_>, names: Names<'_>) -> Vec<String> {
    let (mut is_predicate, mut is_type) = (vec![false; names.dataset.terms.len() as usize], Set::default());
    for &[_, predicate, object] in index.graph.iter() {
        is_predicate[predicate as usize] = true;
        if predicate == TYPE {
            is_type.insert(object);
        }
    }
    let types = sorted(is_type);
    let in_axioms = TO_CLASSES.into_iter().chain(TO_PROPERTIES).flat_map(|word| index.with(word));
    let predicates = (0..).zip(is_predicate).filter_map(|(id, is_predicate)| is_predicate.then_some(id));
    let vocabulary = in_axioms.flat_map(|triple| [triple[0], triple[2]]).chain(predicates).chain(types.iter().copied());
    [strings(index, &types, names), under_both_schemes(vocabulary, names)].concat()
}

/// One for each word that has a string for its object.
fn strings(index: &Index<'_>, types: &[Id], names: Names<'_>) -> Vec<String> {
    let is_string = |id: Id| term::is_string(names.full(id));
    let warning = |string: Id, wanted: &str, place: String| {
        format!(
            "{} is a string where a {wanted} belongs, in `{place}`; write the name without quotes",
            names.term(string)
        )
    };
    let words = TO_CLASSES.map(|word| (word, "class")).into_iter().chain(TO_PROPERTIES.map(|word| (word, "property")));
    let as_objects = words.filter_map(|(word, wanted)| {
        let slips = index.with(word).iter().filter(|triple| is_string(triple[2]));
        let &first = slips.min_by_key(|triple| [triple[2], triple[0]].map(|id| names.full(id)))?;
        Some(warning(first[2], wanted, names.triple(first)))
    });
    let least =
        |terms: &mut dyn Iterator<Item = Id>| terms.filter(|&id| is_string(id)).min_by_key(|&id| names.full(id));
    let in_lists = TO_LISTS.into_iter().filter_map(|(word, wanted)| {
        let mut members =
            index.with(word).iter().flat_map(|triple| read_list(index.graph, triple[2]).unwrap_or_default());
        let string = least(&mut members)?;
        Some(warning(string, wanted, format!("{} (… {} …)", names.term(word), names.term(string))))
    });
    let as_type =
        least(&mut types.iter().copied()).map(|string| warning(string, "class", format!("… a {}", names.term(string))));
    as_objects.chain(in_lists).chain(as_type).collect()
}

/// Only classes and properties count: the pages that data links to may well be under both.
fn under_both_schemes(vocabulary: impl Iterator<Item = Id>, names: Names<'_>) -> Vec<String> {
    let namespace = |id: Id| {
        let iri = term::iri(names.full(id))?;
        Some(&iri[..=iri.rfind(['#', '/'])?])
    };
    let namespaces: Set<&str> = vocabulary.filter_map(namespace).collect();
    let twins = namespaces.iter().filter_map(|secure| secure.strip_prefix("https://"));
    // The W3C's own namespaces have a warning that says which is right.
    let twins =
        twins.filter(|rest| ![RDF, RDFS, OWL, XSD].iter().any(|known| known.strip_prefix("http://") == Some(rest)));
    twins
        .filter(|rest| !rest.is_empty() && namespaces.contains(format!("http://{rest}").as_str()))
        .map(|rest| {
            format!("the input has terms under both <http://{rest}> and <https://{rest}>, which are different terms; write one of the two throughout")
        })
        .collect()
}
