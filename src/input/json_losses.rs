//! Finds what JSON-LD drops. Its standard passes over bad IRIs, bad language tags and unmapped keys without an error.

use super::term_fault;
use crate::graph::{Set, term};
use crate::text::count;
use oxigraph::io::SliceQuadParser;
use oxrdf::{GraphName, Quad, Term, TermRef};
use std::collections::BTreeMap;

const KEYWORDS: &str = "base container context direction graph id import included index json language list nest none \
                        prefix propagate protected reverse set type value version vocab";

/// How many distinct examples a warning gives.
const SHOWN: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Loss {
    UnmappedKey,
    BadIri,
    BadLanguageTag,
}

#[derive(Default)]
struct Tally {
    values: usize,
    causes: Vec<String>,
    met: Set<String>,
}

/// One sentence for each kind of loss. A parser that checks nothing gives the triples that the standard one drops.
pub fn find(text: &[u8], unchecked: SliceQuadParser<'_>) -> Vec<String> {
    let unchecked = unchecked.map_while(Result::ok);
    let keywords = misspelt_keywords(text).map(|key| (Loss::UnmappedKey, key));
    let mut tallies: BTreeMap<Loss, Tally> = BTreeMap::new();
    for (loss, cause) in unchecked.filter_map(|quad| loss_in(&quad)).chain(keywords) {
        let tally = tallies.entry(loss).or_default();
        tally.values += 1;
        if tally.met.insert(cause.clone()) {
            tally.causes.push(format!("`{}`", term::excerpt(&cause, 100)));
        }
    }
    let describe = |(loss, Tally { values, causes, .. }): (Loss, Tally)| {
        let why = match loss {
            Loss::UnmappedKey => "whose key the @context maps to no IRI",
            Loss::BadIri => "with something that is not an absolute IRI",
            Loss::BadLanguageTag => "with a bad language tag",
        };
        format!("dropped {} {why}: {}", count(values, "value"), crate::text::some_of(causes.into_iter(), SHOWN))
    };
    tallies.into_iter().map(describe).collect()
}

fn loss_in(quad: &Quad) -> Option<(Loss, String)> {
    let is_bad = |term: TermRef<'_>| match term {
        TermRef::BlankNode(node) => oxrdf::BlankNodeRef::new(node.as_str()).is_err(),
        _ => term_fault(&term::text(term)).is_some(),
    };
    if is_bad(quad.predicate.as_ref().into()) {
        return Some((Loss::UnmappedKey, quad.predicate.as_str().to_owned()));
    }
    let graph: Option<TermRef<'_>> = match &quad.graph_name {
        GraphName::NamedNode(name) => Some(name.into()),
        GraphName::BlankNode(name) => Some(name.into()),
        GraphName::DefaultGraph => None,
    };
    let mut terms = [quad.subject.as_ref().into(), quad.object.as_ref()].into_iter().chain(graph);
    Some(match terms.find(|&term| is_bad(term))?.into_owned() {
        Term::Literal(literal) => match literal.language() {
            Some(tag) => (Loss::BadLanguageTag, tag.to_owned()),
            None => (Loss::BadIri, literal.datatype().as_str().to_owned()),
        },
        Term::NamedNode(node) => (Loss::BadIri, node.into_string()),
        other => (Loss::BadIri, other.to_string()),
    })
}

/// The keys that look like a keyword and are none, such as `@typ`.
fn misspelt_keywords(text: &[u8]) -> impl Iterator<Item = String> {
    let opens_a_string = |&at: &usize| at == 0 || text[at - 1] != b'\\';
    memchr::memmem::find_iter(text, b"\"@").filter(opens_a_string).filter_map(|at| {
        let rest = &text[at + 2..];
        let (word, rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count());
        let is_key = rest.strip_prefix(b"\"")?.trim_ascii_start().starts_with(b":");
        let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword.as_bytes() == word);
        (is_key && !word.is_empty() && !is_keyword).then(|| format!("@{}", String::from_utf8_lossy(word)))
    })
}
