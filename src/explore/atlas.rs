//! A result in one context, indexed for browsing.

use super::hierarchy::Hierarchy;
use crate::error::Result;
use crate::graph::{Dataset, Id, Indexed, Set, Triple, TripleSet, sorted, term};
use crate::options::View;
use crate::reasoned::Reasoned;
use crate::survey::{Index, all_annotations};
use crate::vocab::*;

pub struct Atlas {
    /// The view, and under `contexts` also what is stated in other contexts.
    pub graph: Indexed,
    asserted: TripleSet,
    certain: TripleSet,
    /// The view, where that is not all of the graph.
    view: Option<TripleSet>,
    /// The triples that state defaults, in order.
    pub defaults: Vec<Triple>,
    pub classes: Hierarchy,
    pub properties: Hierarchy,
}

/// In the order in which a list shows them: a presumption must not drown among what is certain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Asserted,
    Presumed,
    Certain,
    /// It is stated in another context.
    Elsewhere,
}

impl Atlas {
    pub fn new(result: &Reasoned, context: Option<Id>) -> Result<Self> {
        let (dataset, of_context) = (&*result.dataset, |view| result.context_view(context, view));
        let parts = result.view_graphs(View::Presumed, context, false)?;
        let view = parts.iter().fold(TripleSet::default(), |all, part| all.merged(&result.expressible(part)));
        let (asserted, certain) = (of_context(View::Asserted)?, of_context(View::Strict)?);
        let (graph, view) = match asserted {
            Some(_) => (TripleSet::new([&view[..], dataset.union()].concat()), Some(view)),
            None => (view, None),
        };
        let annotated =
            all_annotations(&Index::new(dataset.union()), dataset)?.into_iter().map(|annotation| annotation.axiom);
        let plain = dataset.union().iter().copied().filter(|triple| matches!(triple[1], SC_T | SP_T));
        let defaults = sorted(annotated.chain(plain));
        let [classes, properties] = classes_and_properties(&graph, dataset);
        let hierarchy = |terms, predicate| {
            let is_strict = |triple: &&Triple| triple[1] == predicate && defaults.binary_search(triple).is_err();
            Hierarchy::new(terms, graph.iter().filter(is_strict).map(|&[below, _, above]| (below, above)))
        };
        Ok(Self {
            classes: hierarchy(classes, SUB_CLASS_OF),
            properties: hierarchy(properties, SUB_PROPERTY_OF),
            graph: Indexed::new(graph),
            asserted: asserted.unwrap_or_else(|| dataset.union().clone()),
            certain: certain.unwrap_or_else(|| result.derived.strict.clone()),
            view,
            defaults,
        })
    }

    pub fn is_default(&self, triple: Triple) -> bool {
        self.defaults.binary_search(&triple).is_ok()
    }

    pub fn holds(&self, triple: Triple) -> bool {
        self.view.as_ref().unwrap_or(self.graph.facts()).contains(triple)
    }

    /// How many triples of the view have a predicate, and an object if one is given.
    pub fn count(&self, predicate: Id, object: Option<Id>) -> usize {
        self.view.as_ref().unwrap_or(self.graph.facts()).with(Some(predicate), object).len()
    }

    pub fn standing(&self, triple: Triple) -> Standing {
        match () {
            () if self.asserted.contains(triple) => Standing::Asserted,
            () if self.certain.contains(triple) => Standing::Certain,
            () if self.holds(triple) => Standing::Presumed,
            // An annotation may stand for a triple that is not asserted beside it.
            () if self.view.is_none() => Standing::Asserted,
            () => Standing::Elsewhere,
        }
    }

    /// The hierarchy that a term is in.
    pub fn hierarchy_of(&self, term: Id) -> Option<&Hierarchy> {
        [&self.classes, &self.properties].into_iter().find(|hierarchy| hierarchy.has(term))
    }

    pub fn kind(&self, term: Id) -> &'static str {
        match () {
            () if self.classes.has(term) => "class",
            () if self.properties.has(term) => "property",
            () => "individual",
        }
    }
}

/// Whether it is an IRI of none of the vocabularies that ontologies are written in.
pub fn is_own(text: &str) -> bool {
    term::iri(text).is_some_and(|iri| [RDF, RDFS, OWL, XSD, TY].iter().all(|namespace| !iri.starts_with(namespace)))
}

fn classes_and_properties(graph: &TripleSet, dataset: &Dataset) -> [Vec<Id>; 2] {
    let (mut classes, mut properties) = (Set::default(), Set::default());
    let rdf_property = dataset.terms.find(&format!("<{RDF}Property>"));
    for &[subject, predicate, object] in graph.iter() {
        match predicate {
            SUB_CLASS_OF | SC_T | DISJOINT_WITH | EQUIVALENT_CLASS => classes.extend([subject, object]),
            SUB_PROPERTY_OF | SP_T | PROPERTY_DISJOINT_WITH | INVERSE_OF => properties.extend([subject, object]),
            DOMAIN | RANGE => _ = (properties.insert(subject), classes.insert(object)),
            ON_PROPERTY => _ = properties.insert(object),
            TYPE if matches!(object, CLASS | RDFS_CLASS) => _ = classes.insert(subject),
            TYPE if matches!(object, OBJECT_PROPERTY | DATATYPE_PROPERTY | ANNOTATION_PROPERTY)
                || Some(object) == rdf_property =>
            {
                properties.insert(subject);
            }
            TYPE => _ = classes.insert(object),
            _ => _ = properties.insert(predicate),
        }
    }
    let is_shown = |&term: &Id| term == NOTHING || is_own(dataset.terms.text(term));
    [classes, properties].map(|terms| sorted(terms.into_iter().filter(is_shown)))
}
