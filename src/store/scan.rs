//! Reads whole graphs on all cores.
//!
//! Nearly all the time goes into fetching the text of terms, which oxigraph does anew for each place in each quad. A
//! query for one predicate in one graph fetches only two of the four, and is a piece of work of its own.

use super::source::{Quads, Source, is_derived};
use crate::error::Result;
use crate::graph::{Batch, DatasetBuilder, Prefixes, term};
use oxigraph::sparql::{QuerySolution, SparqlEvaluator};
use oxrdf::{GraphName, NamedNode, Quad, Term, Variable};
use rayon::prelude::*;
use spareval::QueryResults;
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TriplePattern};
use std::borrow::Borrow;

/// With more graphs than this, each is one piece of work.
const MOST_DIVIDED: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Graphs {
    Asserted,
    Derived,
    All,
}

/// What `gather` makes of each piece, in the same order on every run.
pub fn pieces<T: Send>(
    source: &dyn Source,
    which: Graphs,
    gather: impl Fn(&mut dyn Iterator<Item = Result<Quad>>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let mut graphs = vec![GraphName::DefaultGraph];
    for name in source.graph_names() {
        graphs.push(name?.into());
    }
    graphs.retain(|graph| which == Graphs::All || is_derived(graph.as_ref()) == (which == Graphs::Derived));
    if graphs.len() > MOST_DIVIDED {
        let whole = |graph: &GraphName| -> Quads<'_> { source.matching((None, None, None), Some(graph.as_ref())) };
        return graphs.par_iter().map(|graph| gather(&mut whole(graph).map(|quad| Ok(quad?)))).collect();
    }
    let of_graph = |graph| {
        predicates(source, graph)?
            .into_par_iter()
            .map(|predicate| gather(&mut quads(source, graph, predicate)?))
            .collect()
    };
    Ok(graphs.par_iter().map(of_graph).collect::<Result<Vec<Vec<T>>>>()?.into_iter().flatten().collect())
}

/// The asserted quads, and some more. Also returns how many of the former there are.
pub fn asserted(source: &dyn Source, more: &[Quad], prefixes: &Prefixes) -> Result<(DatasetBuilder, usize)> {
    let stored = pieces(source, Graphs::Asserted, |quads| batch(quads))?;
    let count = stored.iter().map(Batch::len).sum();
    let more: Vec<_> = more.par_chunks(1 << 16).map(|quads| batch(quads.iter().map(Ok))).collect();
    Ok((DatasetBuilder::of_batches(stored.into_iter().map(Ok).chain(more), prefixes)?, count))
}

fn batch(quads: impl Iterator<Item = Result<impl Borrow<Quad>>>) -> Result<Batch> {
    let mut batch = Batch::default();
    for quad in quads {
        batch.push(quad?.borrow().as_ref());
    }
    Ok(batch)
}

fn predicates(source: &dyn Source, graph: &GraphName) -> Result<Vec<NamedNode>> {
    let rows = select(source, graph, Variable::new_unchecked("p").into())?;
    let terms = rows.map(|row| Ok(row?.get("p").cloned())).collect::<Result<Vec<Option<Term>>>>()?;
    Ok(terms.into_iter().filter_map(|term| term?.try_into().ok()).collect())
}

fn quads(source: &dyn Source, graph: &GraphName, predicate: NamedNode) -> Result<impl Iterator<Item = Result<Quad>>> {
    let rows = select(source, graph, predicate.clone().into())?;
    let quad = move |row: QuerySolution| {
        Some(
            term::triple(row.get("s")?.clone(), predicate.clone().into(), row.get("o")?.clone())?
                .in_graph(graph.clone()),
        )
    };
    Ok(rows.filter_map(move |row| row.map(&quad).transpose()))
}

/// The distinct values of the predicate if it is a variable, and else `?s` and `?o`.
fn select<'a>(
    source: &'a dyn Source,
    graph: &GraphName,
    predicate: NamedNodePattern,
) -> Result<impl Iterator<Item = Result<QuerySolution>> + use<'a>> {
    let [subject, object] = ["s", "o"].map(Variable::new_unchecked);
    let triple =
        TriplePattern { subject: subject.clone().into(), predicate: predicate.clone(), object: object.clone().into() };
    let project =
        |variables| GraphPattern::Project { inner: GraphPattern::Bgp { patterns: vec![triple] }.into(), variables };
    let pattern = match predicate {
        NamedNodePattern::Variable(variable) => GraphPattern::Distinct { inner: project(vec![variable]).into() },
        NamedNodePattern::NamedNode(_) => project(vec![subject, object]),
    };
    let mut query = SparqlEvaluator::new().for_query(Query::Select { dataset: None, pattern, base_iri: None });
    query.dataset_mut().set_default_graph(vec![graph.clone()]);
    let rows = if let QueryResults::Solutions(rows) = source.bind(query).execute()? { Some(rows) } else { None };
    Ok(rows.into_iter().flatten().map(|row| Ok(row?)))
}
