//! After a change to data alone under `rdfs`: derives again what is true of the subjects that it touches.

use super::asserted::{Asserted, derived_graph, derived_quad};
use super::report::{Clash, count_quads, read_counts, replace_clashes};
use super::source::Source;
use super::{Edit, State};
use crate::error::{Error, Result};
use crate::excerpt::{Block, DERIVED_GRAPHS, Schema, TALLIED};
use crate::graph::{Set, sorted, term};
use crate::options::Options;
use crate::survey::check_own_term;
use crate::vocab::TY;
use crate::warning::{Warning, WarningKind};
use oxrdf::{NamedOrBlankNode, Quad};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Returns the number of subjects and the new warnings, or `None`, with nothing derived, if the change needs more.
/// `schema` may hold that of the old state, and is left with that of the new.
pub fn patch(
    edit: &mut Edit<'_>,
    old: &State,
    new: &mut State,
    schema: &mut Option<Schema>,
    options: &Options,
) -> Result<Option<(usize, Vec<Warning>)>> {
    let Some(uses) = old.uses.as_ref().filter(|_| old.options.reasons_like(&new.options)) else { return Ok(None) };
    let (Some(changes), Some(counts)) = (edit.net_changes()?, read_counts(edit)?) else { return Ok(None) };
    // The schema outlives this change, so a cancellation of the change must not stay with it.
    let options = &Options { cancellation: Default::default(), ..options.clone() };
    let triples: Vec<[String; 3]> = sorted(changes.iter().map(term::texts));
    let (before, after) = (Asserted::new(edit.before)?, Asserted::new(&edit.after)?);
    let earlier = match schema.take() {
        Some(cached) => cached,
        // Only another program can have left the store with a schema that fails, and the change may be the repair.
        None => match Schema::settle(options, |needs| before.excerpt(needs, uses, (&[], &[]), &old.prefixes)) {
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
        let current = Schema::settle(options, |needs| after.excerpt(needs, &new_uses, (&[], &[]), &new.prefixes))?;
        let Some(affected) = current.affected_since(&earlier) else { return Ok(None) };
        subjects.extend(affected.into_iter().map(str::to_owned));
        let is_news =
            |warning: &&Warning| warning.kind() != WarningKind::Ignored && !earlier.result.warnings.contains(warning);
        warnings.extend(current.result.warnings.iter().filter(is_news).cloned());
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
        return Err(Error::too_many(new.options.max_derived));
    }
    edit.replace_derived(count_quads(counts).collect(), count_quads(new_counts));
    replace_clashes(edit, &subjects, clashes)?;
    *schema = Some(current);
    Ok(Some((subjects.len(), warnings)))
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
    let found = schema.rdfs().with_deriver(schema.terms().len(), |deriver| block.derive(deriver))?;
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
