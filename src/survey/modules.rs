//! In CKRew's format a module is a file named after the module's IRI.

use crate::graph::{Dataset, Id, sorted, term};
use crate::vocab::{CKR_HAS_MODULE, CKR_MODULE, HAS_VALUE, ON_PROPERTY, TYPE};

/// Moves the triples of each such file to the module's graph, so that the output keeps them apart too.
pub fn place_modules(dataset: &mut Dataset) {
    if dataset.files().len() < 2 {
        return;
    }
    let graph = dataset.union();
    let modules = graph.iter().filter_map(|&triple| match triple {
        [module, TYPE, CKR_MODULE] | [_, CKR_HAS_MODULE, module] => Some(module),
        [restriction, HAS_VALUE, module] if graph.contains([restriction, ON_PROPERTY, CKR_HAS_MODULE]) => Some(module),
        _ => None,
    });
    let modules = sorted(modules);
    let is_named_after = |file: &str, module: Id| {
        let fragment = term::iri(dataset.terms.text(module)).and_then(|iri| iri.rsplit(['#', '/']).next());
        let name = file.rsplit(['/', '\\']).next().unwrap_or_default();
        fragment
            .and_then(|fragment| name.strip_prefix(fragment))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let graphs: Vec<Option<Id>> = dataset
        .files()
        .iter()
        .map(|file| modules.iter().copied().find(|&module| is_named_after(file, module)))
        .collect();
    dataset.name_default_graphs(&graphs);
}
