//! In CKRew's format a module is a file named after the module's IRI, and IRIs are compared by their local names.

use crate::graph::{Dataset, Id, Map, sorted, term};
use crate::vocab::{CKR_CONTEXT, CKR_HAS_MODULE, CKR_MODULE, HAS_VALUE, ON_PROPERTY, TYPE};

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

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Spelling<'a> {
    local: &'a str,
    is_foreign: bool,
    namespace: &'a str,
    id: Id,
}

/// Does nothing unless the input declares a context in CKRew's terms. Returns a warning if two namespaces are joined.
pub fn join_local_names(dataset: &mut Dataset) -> Option<String> {
    let declarations =
        dataset.union().iter().filter(|triple| matches!(triple[1..], [CKR_HAS_MODULE, _] | [_, CKR_CONTEXT]));
    let homes = sorted(declarations.filter_map(|triple| Some(term::own_name(dataset.terms.text(triple[0]))?.0)));
    if homes.is_empty() {
        return None;
    }
    // Of the IRIs with one local name, that in the namespace of the contexts comes first and stands for the rest.
    let names = dataset.terms.iter().filter_map(|(id, text)| Some((term::own_name(text)?, id)));
    let names = sorted(names.map(|((namespace, local), id)| Spelling {
        local,
        is_foreign: !homes.contains(&namespace),
        namespace,
        id,
    }));
    let alike = || names.chunk_by(|a, b| a.local == b.local);
    let joined: Vec<_> = alike().filter(|iris| iris.len() > 1).collect();
    let warning = joined.first().map(|iris| {
        let [kept, other] = [0, 1].map(|position| dataset.terms.text(iris[position].id));
        let names = crate::text::count(joined.len(), "name");
        format!("CKRew compares local names, which joins namespaces here ({names}): {other} is read as {kept}")
    });
    let local_names: Map<String, Id> = alike().map(|iris| (iris[0].local.to_owned(), iris[0].id)).collect();
    dataset.join_by_local_name(local_names);
    warning
}
