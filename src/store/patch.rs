//! After a change to data alone under `rdfs`: derives again what is true of the subjects that it touches.

use super::asserted::{Asserted, Source, derived_graph};
use super::{Edit, State};
use crate::error::Result;
use crate::excerpt::{Block, DERIVED_GRAPHS, Schema, TALLIED};
use crate::graph::{Set, sorted, term};
use crate::logic::Budget;
use crate::output::report::{self, COUNTS, RUN};
use crate::survey::check_own_term;
use crate::vocab::TY;
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedOrBlankNode, Quad, Term};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A subject and, for a pair in disjoint properties, an object.
type Clash = (String, Option<String>);

/// Returns the number of subjects and the new warnings, or `None`, with nothing derived, if the change needs more.
/// `schema` may hold that of the old state, and is left with that of the new.
pub fn patch(
    edit: &mut Edit<'_>,
    old: &State,
    new: &mut State,
    schema: &mut Option<Schema>,
) -> Result<Option<(usize, Vec<String>)>> {
    let Some(uses) = old.uses.as_ref().filter(|_| old.options.reasons_like(&new.options)) else { return Ok(None) };
    let (Some(changes), Some(counts)) = (edit.net_changes()?, read_counts(edit)?) else { return Ok(None) };
    let triples: Vec<[String; 3]> = sorted(changes.iter().map(term::texts));
    let (before, after) = (Asserted::new(edit.before)?, Asserted::new(&edit.after)?);
    let earlier = match schema.take() {
        Some(cached) => cached,
        // Only another program can have left the store with a schema that fails, and the change may be the repair.
        None => match Schema::settle(&new.options, |needs| before.excerpt(needs, uses, &[], &old.prefixes)) {
            Ok(schema) => schema,
            Err(_) => return Ok(None),
        },
    };
    // The report quotes what is outside the logic, with prefixes.
    if old.prefixes != new.prefixes && !earlier.result.ignored.is_empty() {
        return Ok(None);
    }

    let (mut subjects, mut asserted_count) = (BTreeSet::new(), counts[0]);
    let mut new_uses = Arc::clone(uses);
    for triple @ [subject, predicate, object] in &triples {
        let is_tallied = TALLIED.iter().any(|&word| earlier.terms().text(word) == predicate);
        let Some((_, class)) = earlier.needs.use_of(predicate, object).filter(|_| !is_tallied) else { return Ok(None) };
        triple.iter().filter_map(|text| term::iri(text)?.strip_prefix(TY)).try_for_each(check_own_term)?;
        let pattern = triple.each_ref().map(|text| Some(text.as_str()));
        asserted_count = (asserted_count + u64::from(after.has(pattern)?)).saturating_sub(before.has(pattern)?.into());
        let has_range = earlier.terms().find(predicate).is_some_and(|id| earlier.with_range.contains(&id));
        subjects.extend([subject].into_iter().chain(has_range.then_some(object)).cloned());
        let (used, is_used) =
            ((predicate.clone(), class.map(str::to_owned)), after.has([None, Some(predicate), class])?);
        if new_uses.contains(&used) != is_used {
            subjects.extend([predicate.as_str()].into_iter().chain(class).map(str::to_owned));
            let uses = Arc::make_mut(&mut new_uses);
            if is_used {
                uses.insert(used)
            } else {
                uses.remove(&used)
            };
        }
    }

    let mut warnings = Vec::new();
    let current = if Arc::ptr_eq(uses, &new_uses) {
        earlier
    } else {
        let current = Schema::settle(&new.options, |needs| after.excerpt(needs, &new_uses, &[], &new.prefixes))?;
        let Some(affected) = current.affected_since(&earlier) else { return Ok(None) };
        subjects.extend(affected.into_iter().map(str::to_owned));
        let is_news = |warning: &&String| !earlier.result.other_warnings().contains(warning);
        warnings.extend(current.result.other_warnings().iter().filter(is_news).cloned());
        current
    };
    new.uses = Some(new_uses);

    let (graphs, clashes) = derive(&current, &after, &subjects)?;
    let mut new_counts = [asserted_count, counts[1], counts[2], counts[3], counts[4]];
    for ((name, quads), count) in DERIVED_GRAPHS.into_iter().zip(graphs).zip(&mut new_counts[1..]) {
        let stored = stored_about(edit, &subjects, name)?;
        *count = (*count + quads.len() as u64).saturating_sub(stored.len() as u64);
        edit.replace_derived(stored, quads);
    }
    if new_counts[1..].iter().sum::<u64>() > new.options.max_derived {
        return Err(Budget::too_many(new.options.max_derived));
    }
    edit.replace_derived(count_quads(counts).collect(), count_quads(new_counts));
    replace_clashes(edit, &subjects, clashes)?;
    *schema = Some(current);
    Ok(Some((subjects.len(), warnings)))
}

fn derived_quad(triple: [&str; 3], graph: &str) -> Option<Quad> {
    let [subject, predicate, object] = triple.map(term::parse);
    Some(term::triple(subject, predicate, object)?.in_graph(derived_graph(graph)))
}

fn derive(
    schema: &Schema,
    asserted: &Asserted<'_>,
    subjects: &BTreeSet<String>,
) -> Result<([Vec<Quad>; 4], Vec<Clash>)> {
    let mut block = Block::new(schema);
    for subject in subjects {
        let id = block.intern(subject);
        for [_, predicate, object] in
            sorted(asserted.find([Some(subject), None, None], usize::MAX)?.iter().map(term::texts))
        {
            let triple = [id, block.intern(&predicate), block.intern(&object)];
            block.push(triple);
        }
        let with_range = schema.with_range.iter().map(|&predicate| schema.terms().text(predicate));
        for quad in asserted.incoming(subject, with_range)? {
            let predicate = block.intern(&term::text(quad.predicate.as_ref().into()));
            block.point_to(predicate);
        }
        block.end_subject(id, false);
    }
    let found = schema.rdfs().with_deriver(schema.terms().len(), |deriver| block.derive(deriver));
    let graphs = std::array::from_fn(|graph| {
        let quad = |triple: &[u32; 3]| derived_quad(triple.map(|id| block.text(id)), DERIVED_GRAPHS[graph]);
        found.graphs[graph].iter().filter_map(quad).collect()
    });
    let text = |id| block.text(id).to_owned();
    Ok((graphs, found.clashes.into_iter().map(|(about, target)| (text(about), target.map(text))).collect()))
}

fn stored_about(edit: &Edit<'_>, subjects: &BTreeSet<String>, graph: &str) -> Result<Set<Quad>> {
    let (mut quads, graph) = (Set::default(), derived_graph(graph));
    for subject in subjects.iter().filter_map(|text| NamedOrBlankNode::try_from(term::parse(text)).ok()) {
        for quad in edit.before.matching((Some(subject.as_ref()), None, None), Some(graph.as_ref())) {
            quads.insert(quad?);
        }
    }
    Ok(quads)
}

fn in_report(
    edit: &Edit<'_>,
    subject: Option<&NamedOrBlankNode>,
    predicate: &NamedNode,
    object: Option<&Term>,
) -> Result<Vec<Quad>> {
    let pattern = (subject.map(Into::into), Some(predicate.as_ref()), object.map(Into::into));
    Ok(edit.before.matching(pattern, Some(derived_graph("report").as_ref())).collect::<Result<_, _>>()?)
}

fn word(local: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{TY}{local}"))
}

fn count_quads(counts: [u64; 5]) -> impl Iterator<Item = Quad> {
    let quad = |(key, count)| derived_quad([RUN, &format!("<{TY}{key}>"), &term::integer(count)], "report");
    COUNTS.into_iter().zip(counts).filter_map(quad)
}

/// `None` if the report does not have them.
fn read_counts(edit: &Edit<'_>) -> Result<Option<[u64; 5]>> {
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
fn replace_clashes(edit: &mut Edit<'_>, subjects: &BTreeSet<String>, found: Vec<Clash>) -> Result<()> {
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
