//! Derives everything again, and writes only what differs.

use super::Edit;
use super::scan::{self, Graphs};
use super::source::is_derived;
use crate::error::Result;
use crate::excerpt::{Needs, Use};
use crate::graph::Set;
use crate::logic::Reasoner;
use crate::options::Options;
use crate::reasoned::Reasoned;
use oxrdf::GraphName;
use std::collections::BTreeSet;

pub fn refresh(edit: &mut Edit<'_>, options: &Options) -> Result<Reasoned> {
    let (asserted, old) = rayon::join(
        || scan::asserted(&edit.after, edit.bulk.as_deref().unwrap_or_default(), &edit.prefixes),
        || scan::pieces(&edit.after, Graphs::Derived, |quads| quads.collect::<Result<Vec<_>>>()),
    );
    let (dataset, stored) = asserted.map(|(builder, stored)| (builder.finish(), stored))?;
    if edit.bulk.is_some() {
        edit.asserted.inserted =
            dataset.graphs().map(|(_, triples)| triples.len()).sum::<usize>().saturating_sub(stored);
    }
    let result = Reasoned::run(dataset, options, Vec::new())?;
    result.require_model()?;
    let mut filled = Set::default();
    let quads = result.derived_quads().inspect(|quad| {
        if !filled.contains(&quad.graph_name) {
            filled.insert(quad.graph_name.clone());
        }
    });
    edit.replace_derived(old?.into_iter().flatten().collect(), quads);
    for name in edit.after.named_graphs().collect::<Result<Vec<_>, _>>()? {
        let graph = GraphName::from(name.clone());
        if is_derived(graph.as_ref()) && !filled.contains(&graph) {
            edit.write_graph(&name, false)?;
        }
    }
    Ok(result)
}

/// Under `rdfs`, the classes and properties that the data uses.
pub fn uses(result: &Reasoned) -> Result<Option<BTreeSet<Use>>> {
    let Reasoner::Rdfs(rdfs) = &result.reasoner else { return Ok(None) };
    let (mut needs, terms) = (Needs::default(), &result.dataset.terms);
    while needs.learn_from_data(&result.dataset)? {}
    needs.learn_from_rules(&rdfs.predicates(), terms);
    let triples = result.dataset.union().iter();
    let uses: Set<_> =
        triples.filter_map(|&[_, predicate, object]| needs.use_of(terms.text(predicate), terms.text(object))).collect();
    Ok(Some(uses.into_iter().map(|(predicate, class)| (predicate.to_owned(), class.map(str::to_owned))).collect()))
}
