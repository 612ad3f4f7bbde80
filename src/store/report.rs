//! Keeps the counts and the clashes in a store's report graph up to date.

use super::Edit;
use super::asserted::{derived_graph, derived_quad};
use super::source::Source;
use crate::error::Result;
use crate::graph::{Set, sorted, term};
use crate::reasoned::report::{self, COUNTS, RUN};
use crate::vocab::TY;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Quad, Term};
use std::collections::BTreeSet;

/// A subject and, for a pair in disjoint properties, an object.
pub type Clash = (String, Option<String>);

fn in_report(
    edit: &Edit<'_>,
    subject: Option<&NamedOrBlankNode>,
    predicate: &NamedNode,
    object: Option<&Term>,
) -> Result<Vec<Quad>> {
    let pattern = (subject.map(Into::into), Some(predicate.as_ref()), object.map(Into::into));
    Ok(edit.before.matching(pattern, Some(derived_graph("report").as_ref())).collect::<Result<_, _>>()?)
}

pub fn word(local: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{TY}{local}"))
}

pub fn count_quads(counts: [u64; 5]) -> impl Iterator<Item = Quad> {
    let quad = |(key, count)| derived_quad([RUN, &format!("<{TY}{key}>"), &term::integer(count)], "report");
    COUNTS.into_iter().zip(counts).filter_map(quad)
}

/// `None` if the report does not have them.
pub fn read_counts(edit: &Edit<'_>) -> Result<Option<[u64; 5]>> {
    let mut counts = [0; 5];
    for (count, key) in counts.iter_mut().zip(COUNTS) {
        let [Quad { object: Term::Literal(value), .. }] = &in_report(edit, None, &word(key), None)?[..] else {
            return Ok(None);
        };
        let Ok(value) = value.value().parse() else { return Ok(None) };
        *count = value;
    }
    Ok(Some(counts))
}

/// Clashes are numbered in order, so one more or less renumbers those after it.
pub fn replace_clashes(edit: &mut Edit<'_>, subjects: &BTreeSet<String>, found: Vec<Clash>) -> Result<()> {
    let (is_a, class) = (rdf::TYPE.into_owned(), Term::from(word("Clash")));
    let read = |resource: &NamedOrBlankNode| -> Result<Option<Clash>> {
        let value = |key| -> Result<_> {
            Ok(in_report(edit, Some(resource), &word(key), None)?.first().map(|quad| term::text(quad.object.as_ref())))
        };
        let is_clash = !in_report(edit, Some(resource), &is_a, Some(&class))?.is_empty();
        Ok(value("about")?.filter(|_| is_clash).zip(Some(value("target")?)))
    };
    let mut earlier = Vec::new();
    for subject in subjects {
        for quad in in_report(edit, None, &word("about"), Some(&term::parse(subject)))? {
            earlier.extend(read(&quad.subject)?);
        }
    }
    if sorted(&earlier) == sorted(&found) {
        return Ok(());
    }
    let all =
        in_report(edit, None, &is_a, Some(&class))?.into_iter().filter_map(|quad| read(&quad.subject).transpose());
    let all = all.collect::<Result<Vec<Clash>>>()?;
    let kept = all.iter().filter(|(about, _)| !subjects.contains(about));
    let [old, new] = [sorted(&all), sorted(kept.chain(&found))].map(|clashes| {
        let mut quads = Set::default();
        for (number, (about, target)) in (1..).zip(clashes) {
            let Ok(()) = report::clash::<std::convert::Infallible>(number, about, target.as_deref(), |triple| {
                quads.extend(derived_quad(triple, "report"));
                Ok(())
            });
        }
        quads
    });
    edit.replace_derived(old, new);
    Ok(())
}
