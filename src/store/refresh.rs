//! Derives everything again, and writes only what differs.

use super::Edit;
use super::asserted::{self, Source, is_derived};
use crate::error::Result;
use crate::excerpt::{Needs, Use};
use crate::graph::Set;
use crate::logic::Reasoner;
use crate::options::Options;
use crate::reasoned::Reasoned;
use oxrdf::GraphName;
use std::collections::BTreeSet;

pub fn refresh(edit: &mut Edit<'_>, options: &Options) -> Result<Reasoned> {
    let mut old = Set::default();
    let quads = edit.after.iter().chain(edit.first_load.iter().flatten().cloned().map(Ok));
    let dataset = asserted::all(quads, &edit.prefixes, |quad| old.extend([quad]))?.finish();
    let result = Reasoned::run(dataset, options, Vec::new())?;
    result.require_model()?;
    edit.replace_derived(old, result.derived_quads());
    drop_empty_derived_graphs(edit)?;
    Ok(result)
}

fn drop_empty_derived_graphs(edit: &mut Edit<'_>) -> Result<()> {
    for name in edit.after.named_graphs().collect::<Result<Vec<_>, _>>()? {
        let graph = GraphName::from(name.clone());
        if is_derived(graph.as_ref()) && edit.after.matching((None, None, None), Some(graph.as_ref())).next().is_none()
        {
            edit.after.remove_named_graph(&name)?;
        }
    }
    Ok(())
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
