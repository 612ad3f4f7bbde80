//! What a file says that it is, and what it imports.

use crate::graph::{Batch, Set, term};
use crate::vocab::{OWL, RDF};

#[derive(Default)]
pub struct Header {
    /// In the order of the file.
    pub imports: Vec<String>,
    ontologies: Set<String>,
    /// Those of which more is said than that they are ontologies, and the version IRIs.
    described: Set<String>,
}

fn name_in<'a>(text: &'a str, namespace: &str) -> Option<&'a str> {
    term::iri(text)?.strip_prefix(namespace)
}

/// An ontology's IRI is often imported with the `#` of its namespace.
fn bare(iri: &str) -> &str {
    iri.trim_end_matches('#')
}

impl Header {
    #[inline]
    pub fn is_its_iri(iri: &str) -> bool {
        iri.len() <= OWL.len() + "versionIRI".len()
            && matches!(iri.strip_prefix(OWL), Some("Ontology" | "imports" | "versionIRI"))
    }

    pub fn take_from(&mut self, batch: &Batch) {
        let is_typing = |[_, predicate, object, _]: [&str; 4]| {
            name_in(predicate, RDF) == Some("type") && name_in(object, OWL) == Some("Ontology")
        };
        let own = |text| term::iri(text).map(|iri| bare(iri).to_owned());
        self.ontologies.extend(batch.quads().filter(|&quad| is_typing(quad)).filter_map(|[subject, ..]| own(subject)));
        for [subject, predicate, object, _] in batch.quads().filter(|&quad| !is_typing(quad)) {
            match name_in(predicate, OWL) {
                Some("imports") => {
                    let iri = term::iri(object).map(str::to_owned);
                    self.imports.extend(iri.or_else(|| Some(term::unescape(term::split_literal(object)?.0))));
                }
                Some("versionIRI") => {
                    self.ontologies.extend(own(object));
                    self.described.extend(own(object));
                }
                _ => {}
            }
            if term::iri(subject).is_some_and(|iri| self.ontologies.contains(bare(iri))) {
                self.described.extend(own(subject));
            }
        }
    }

    /// Whether the file is that ontology. Older files call each of their imports an `owl:Ontology` too.
    pub fn declares(&self, iri: &str) -> bool {
        self.ontologies.contains(bare(iri)) && !self.imports.iter().any(|import| bare(import) == bare(iri))
    }

    /// Whether the file may have that ontology merged into it.
    pub fn describes(&self, iri: &str) -> bool {
        self.described.contains(bare(iri))
    }

    /// For quads that come from no one file, and so may hold any number of ontologies.
    pub fn into_merged(self) -> Self {
        Self { described: self.ontologies.clone(), ..self }
    }
}
