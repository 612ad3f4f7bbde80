//! The triples that hold in every graph. They are premises where a rule wants them, and are never written.

use crate::graph::{Datatype, Dictionary, Id, Triple, term};
use crate::rules::{Head, Rule};
use crate::vocab::*;

const ANNOTATION_PROPERTIES: [(&str, &str); 9] = [
    (RDFS, "label"),
    (RDFS, "comment"),
    (RDFS, "seeAlso"),
    (RDFS, "isDefinedBy"),
    (OWL, "deprecated"),
    (OWL, "versionInfo"),
    (OWL, "priorVersion"),
    (OWL, "backwardCompatibleWith"),
    (OWL, "incompatibleWith"),
];

/// `text` gives a term as N-Triples.
pub fn is_axiomatic<'a>([subject, predicate, object]: Triple, text: impl Fn(Id) -> &'a str) -> bool {
    match (predicate, object) {
        (SAME_AS, _) => subject == object,
        (TYPE, CLASS) => matches!(subject, THING | NOTHING),
        (TYPE, DATATYPE) => Datatype::of(text(subject)).is_some(),
        (TYPE, ANNOTATION_PROPERTY) => term::iri(text(subject)).is_some_and(|iri| {
            ANNOTATION_PROPERTIES.iter().any(|(namespace, local)| iri.strip_prefix(namespace) == Some(local))
        }),
        (TYPE, _) => {
            term::is_literal(text(subject))
                && Datatype::of(text(object)).and_then(|datatype| datatype.holds(text(subject))) == Some(true)
        }
        _ => false,
    }
}

/// Those about the input's terms that some rule could use, other than to find a clash or an equality in them alone.
pub fn wanted<'a>(rules: impl Iterator<Item = &'a Rule>, asserted: &[Triple], terms: &Dictionary) -> Vec<Triple> {
    let premises =
        rules.filter(|rule| rule.body.len() > 1 || matches!(rule.head, Head::Fact(_))).flat_map(|rule| &rule.body);
    let wanted =
        crate::graph::sorted(premises.filter_map(|premise| match (premise.predicate, premise.object.constant()) {
            (SAME_AS, _) => Some(SAME_AS),
            (TYPE, Some(class)) if matches!(class, CLASS | DATATYPE | ANNOTATION_PROPERTY) => Some(class),
            (TYPE, Some(class)) if class < terms.len() => Datatype::of(terms.text(class)).map(|_| class),
            _ => None,
        }));
    let used = if wanted.is_empty() { Vec::new() } else { crate::graph::sorted(asserted.iter().flatten().copied()) };
    let candidates = wanted.iter().flat_map(|&word| {
        used.iter().map(move |&term| if word == SAME_AS { [term, word, term] } else { [term, TYPE, word] })
    });
    candidates.filter(|&triple| is_axiomatic(triple, |id| terms.text(id))).collect()
}
