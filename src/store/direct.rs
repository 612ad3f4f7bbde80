//! A store's own quads as the evaluator sees them: its default graph has each triple once, in however many graphs it is.

use super::asserted::{self, FEW_GRAPHS};
use super::scope::Scope;
use super::source::{Pattern, Quads, Source, is_derived};
use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::graph::{Set, term};
use crate::options::View;
use crate::query::watch::{self, Counted, Loose};
use oxrdf::{GraphName, GraphNameRef, NamedOrBlankNode, NamedOrBlankNodeRef, Quad, Term};
use spareval::{InternalQuad, QueryEvaluator, QueryResults, QueryableDataset};
use spargebra::Query;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// A lookup in all graphs at once takes this many seeks, and one in a single graph takes one.
const SEEKS_FOR_ALL: usize = 2;

/// `is_settled` says that no derived triple is also asserted, as holds between changes.
pub fn evaluate<'a>(
    query: Query,
    source: Rc<dyn Source + 'a>,
    view: Option<View>,
    is_settled: bool,
    cancellation: &Cancellation,
) -> Result<QueryResults<'a>> {
    let scope = Scope::of(&query, view);
    let asserted = asserted::graphs(&*source).take(if scope.has_all_asserted { FEW_GRAPHS + 1 } else { 0 });
    let mut graphs = asserted.collect::<Result<Vec<_>, _>>()?;
    let are_all_listed = graphs.len() <= FEW_GRAPHS;
    graphs.extend(scope.graphs.iter().cloned());
    graphs.retain(|graph| source.matching((None, None, None), Some(graph.as_ref())).next().is_some());
    let are_apart = |graph: &&GraphName| is_settled && scope.has_all_asserted && is_derived(graph.as_ref());
    let may_repeat = !are_all_listed || graphs.iter().filter(|graph| !are_apart(graph)).count() > 1;
    let dataset = Direct { source, scope: Rc::new(scope), graphs: are_all_listed.then_some(graphs), may_repeat };
    watch::evaluate(query, QueryEvaluator::new(), dataset, cancellation)
}

struct Direct<'a> {
    source: Rc<dyn Source + 'a>,
    scope: Rc<Scope>,
    /// The graphs of the scope that have triples, unless there are too many to list.
    graphs: Option<Vec<GraphName>>,
    may_repeat: bool,
}

self_cell::self_cell! {
    /// The evaluator keeps a lookup for longer than it borrows the dataset.
    struct Lookup<'a> {
        owner: Rc<dyn Source + 'a>,
        #[covariant]
        dependent: Quads,
    }
}

impl<'a> Direct<'a> {
    fn find(&self, pattern: Pattern<'_>, graph: Option<GraphNameRef<'_>>) -> Quads<'a> {
        let mut lookup = Lookup::new(Rc::clone(&self.source), |source| source.matching(pattern, graph));
        Box::new(std::iter::from_fn(move || lookup.with_dependent_mut(|_, quads| quads.next())))
    }

    fn in_default_graph(&self, pattern @ (subject, ..): Pattern<'_>) -> Quads<'a> {
        let quads: Quads<'a> = match &self.graphs {
            Some(graphs) if graphs.len() <= SEEKS_FOR_ALL || subject.is_none() => {
                let lookups: Vec<_> = graphs.iter().map(|graph| self.find(pattern, Some(graph.as_ref()))).collect();
                Box::new(lookups.into_iter().flatten())
            }
            _ => {
                let scope = Rc::clone(&self.scope);
                keeping(self.find(pattern, None), move |quad| scope.has(&quad.graph_name))
            }
        };
        let mut met = Set::default();
        if self.may_repeat { keeping(quads, move |quad| met.insert(Counted::new(fingerprint(quad)))) } else { quads }
    }

    /// `None` if a term cannot stand in its place.
    fn quads(
        &self,
        [subject, predicate, object]: [Option<&Loose>; 3],
        graph: Option<Option<&Loose>>,
    ) -> Option<Quads<'a>> {
        let subject = if let Some(subject) = subject { Some(as_resource(subject)?) } else { None };
        let predicate = match predicate.map(Loose::term) {
            Some(Term::NamedNode(iri)) => Some(iri.as_ref()),
            Some(_) => return None,
            None => None,
        };
        let pattern = (subject, predicate, object.map(|object| object.term().as_ref()));
        Some(match graph {
            Some(None) => self.in_default_graph(pattern),
            Some(Some(name)) => self.find(pattern, Some(as_resource(name)?.into())),
            None => keeping(self.find(pattern, None), |quad| !quad.graph_name.is_default_graph()),
        })
    }
}

fn keeping<'a>(quads: Quads<'a>, mut keeps: impl FnMut(&Quad) -> bool + 'a) -> Quads<'a> {
    Box::new(quads.filter(move |quad| quad.as_ref().map_or(true, &mut keeps)))
}

/// 128 bits of SipHash, which is also all that the store tells terms apart by.
fn fingerprint(quad: &Quad) -> [u64; 2] {
    let mut hasher = DefaultHasher::new();
    (&quad.subject, &quad.predicate, &quad.object).hash(&mut hasher);
    [0_u8, 1].map(|half| {
        half.hash(&mut hasher);
        hasher.finish()
    })
}

fn as_resource(term: &Loose) -> Option<NamedOrBlankNodeRef<'_>> {
    match term.term() {
        Term::NamedNode(iri) => Some(iri.into()),
        Term::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}

impl<'a> QueryableDataset<'a> for Direct<'a> {
    type InternalTerm = Loose;
    type Error = Error;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Loose>,
        predicate: Option<&Loose>,
        object: Option<&Loose>,
        graph_name: Option<Option<&Loose>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Loose>>> + use<'a> {
        let quads = self.quads([subject, predicate, object], graph_name);
        let [subject, predicate, object] = [subject, predicate, object].map(Option::<&Loose>::cloned);
        let is_named = graph_name != Some(None);
        quads.into_iter().flatten().map(move |quad| {
            let quad = quad?;
            Ok(InternalQuad {
                subject: subject.clone().unwrap_or_else(|| Loose::new(quad.subject)),
                predicate: predicate.clone().unwrap_or_else(|| Loose::new(quad.predicate)),
                object: object.clone().unwrap_or_else(|| Loose::new(quad.object)),
                graph_name: asserted::name_of(&quad.graph_name).filter(|_| is_named).map(Loose::new),
            })
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Loose>> + use<'a> {
        let names: Vec<Result<NamedOrBlankNode, _>> = self.source.graph_names().collect();
        names.into_iter().map(|name| Ok(Loose::new(name?)))
    }

    fn contains_internal_graph_name(&self, name: &Loose) -> Result<bool> {
        Ok(as_resource(name).map_or(Ok(false), |name| self.source.has_graph(name))?)
    }

    fn internalize_term(&self, term: Term) -> Result<Loose> {
        Ok(Loose::new(term::by_value(term)))
    }

    fn externalize_term(&self, term: Loose) -> Result<Term> {
        Ok(term.term().clone())
    }
}
