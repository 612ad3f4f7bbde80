//! Misspelt vocabulary, which would otherwise be taken for ordinary data and change nothing.

use super::Index;
use super::annotations::{is_dip_flag, is_true, says_defeasible};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Names, Set, Triple, sorted, term};
use crate::vocab::{self, *};

const NAMESPACES: [(&str, &str); 4] = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD)];

/// Real W3C terms that are within two letters of one that typica reads.
const LOOK_ALIKES: [(&str, &str); 3] = [(RDF, "List"), (RDF, "Property"), (RDFS, "member")];

/// Warnings, or an error for an unknown term of typica's own.
pub fn find_slips(index: &Index<'_>, dataset: &Dataset) -> Result<Vec<String>> {
    let names = Names::new(dataset);
    let (mut warnings, mut foreign_flags) = (Vec::new(), Set::default());
    for (id, text) in dataset.terms.iter().skip(vocab::KNOWN.len()) {
        let Some(iri) = term::iri(text) else { continue };
        if let Some(local) = iri.strip_prefix(TY) {
            check_own_term(local).map_err(|error| first_use(dataset, id).into_iter().fold(error, Error::at))?;
        } else if let Some(warning) = wrong_namespace(iri) {
            warnings.push(warning);
        } else if let Some(meant) = misspelt_w3c_term(iri).or_else(|| stray_default(iri, id, index)) {
            warnings.push(format!("{} has no meaning to the reasoner; did you mean {meant}?", names.term(id)));
        } else if says_defeasible(iri) && !is_dip_flag(text) {
            foreign_flags.insert(id);
        }
    }
    if !foreign_flags.is_empty() {
        let flags = index
            .graph
            .iter()
            .filter(|triple| foreign_flags.contains(&triple[1]) && is_true(dataset.terms.text(triple[2])));
        for flag in sorted(flags.map(|triple| triple[1])) {
            warnings.push(format!(
                "{} marks no default, so its axioms stay strict; did you mean ty:defeasible?",
                names.term(flag)
            ));
        }
    }
    warnings.extend(between_properties(index, &names));
    warnings.extend(super::misnamed::find(index, names));
    warnings.sort();
    warnings.dedup();
    Ok(warnings)
}

/// A word for classes, between two terms that are used as properties and not as classes.
fn between_properties(index: &Index<'_>, names: &Names<'_>) -> Vec<String> {
    let words = [(DISJOINT_WITH, PROPERTY_DISJOINT_WITH), (SC_T, SP_T)];
    let ends = words.iter().flat_map(|&(word, _)| index.with(word)).flat_map(|triple| [triple[0], triple[2]]);
    let mut unseen: Set<Id> = ends.collect();
    let as_classes = index.with(SUB_CLASS_OF).iter().flat_map(|triple| [triple[0], triple[2]]);
    as_classes.for_each(|class| _ = unseen.remove(&class));
    if unseen.is_empty() {
        return Vec::new();
    }
    let mut properties = Set::default();
    let of_hierarchy = [SUB_PROPERTY_OF, SP_T].into_iter().flat_map(|word| index.with(word));
    let predicates = index.graph.chunk_by(|a, b| a[1] == b[1]).map(|run| run[0][1]);
    let uses = predicates.chain(of_hierarchy.flat_map(|triple| [triple[0], triple[2]]));
    properties.extend(uses.filter(|term| unseen.contains(term)));
    if properties.len() > 1 {
        index.graph.iter().filter(|triple| triple[1] == TYPE).for_each(|triple| _ = properties.remove(&triple[2]));
    }
    let slip = |(word, meant)| {
        let is_slip = |triple: &&Triple| properties.contains(&triple[0]) && properties.contains(&triple[2]);
        let &triple = index.with(word).iter().find(is_slip)?;
        Some(format!(
            "`{}` is about classes, but these are properties; did you mean {}?",
            names.triple(triple),
            names.term(meant)
        ))
    };
    words.into_iter().filter_map(slip).collect()
}

/// The file and the first triple that use a term.
fn first_use(dataset: &Dataset, term: Id) -> Option<crate::error::Place> {
    let names = Names::new(dataset);
    let &triple = dataset.union().iter().find(|triple| triple.contains(&term))?;
    Some(names.place(triple))
}

pub fn check_own_term(local: &str) -> Result<()> {
    // The empty name is the vocabulary itself.
    if local.is_empty() || vocab::typica_names().any(|name| name == local) {
        return Ok(());
    }
    let local = term::excerpt(local, 60);
    let nearest = vocab::typica_names().filter(|name| !name.is_empty()).min_by_key(|name| distance(name, &local));
    Err(Error::input(format!("ty:{local} is not a term of typica; did you mean ty:{}?", nearest.unwrap_or_default())))
}

fn distance(a: &str, b: &str) -> usize {
    strsim::damerau_levenshtein(&a.to_lowercase(), &b.to_lowercase())
}

/// A W3C namespace with `https`, without `www.`, or without its `#`.
fn wrong_namespace(iri: &str) -> Option<String> {
    let address = iri.strip_prefix("https://").or_else(|| iri.strip_prefix("http://"))?;
    let path = address.strip_prefix("www.").unwrap_or(address).strip_prefix("w3.org/")?;
    NAMESPACES.iter().find_map(|&(prefix, namespace)| {
        let rest = path.strip_prefix(namespace.strip_prefix("http://www.w3.org/")?.trim_end_matches('#'))?;
        let local = rest.trim_start_matches(['#', '/']);
        let is_term = !local.is_empty() && local.bytes().all(|byte| byte.is_ascii_alphabetic());
        let written = &iri[..iri.len() - local.len()];
        (is_term && written != namespace).then(|| {
            format!("terms in <{written}> have no meaning to the reasoner; write `@prefix {prefix}: <{namespace}> .`")
        })
    })
}

/// A W3C term in the wrong case, with a letter or two wrong, or with a sibling's prefix.
fn misspelt_w3c_term(iri: &str) -> Option<String> {
    let (namespace, local) = [RDF, RDFS, OWL].iter().find_map(|&space| Some((space, iri.strip_prefix(space)?)))?;
    if LOOK_ALIKES.contains(&(namespace, local)) || local.len() > 40 {
        return None;
    }
    let known = vocab::KNOWN.iter().filter_map(|&(space, name)| {
        let (prefix, _) = NAMESPACES.iter().find(|(_, known)| *known == space)?;
        Some((distance(name, local), prefix, name))
    });
    let (distance, prefix, name) = known.min()?;
    let is_near = distance <= 1 + usize::from(name.len() > 7)
        || name.strip_prefix(local).is_some_and(|end| end == "Of" || end == "With");
    is_near.then(|| format!("{prefix}:{name}"))
}

/// `sc_t` or `sp_t` in another namespace, unless it is declared a subproperty of typica's.
fn stray_default(iri: &str, id: Id, index: &Index<'_>) -> Option<String> {
    let (name, meant) = [("sc_t", SC_T), ("sp_t", SP_T)].into_iter().find(|(name, _)| iri.ends_with(name))?;
    let namespace = &iri[..iri.len() - name.len()];
    let is_whole_name = namespace.ends_with(['#', '/', ':']) || namespace.contains("typica");
    (is_whole_name && !index.graph.contains([id, SUB_PROPERTY_OF, meant]))
        .then(|| format!("ty:{name}, with `@prefix ty: <{TY}> .`"))
}
