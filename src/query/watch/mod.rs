//! Stops a query that is cancelled or holds too much.
//!
//! The evaluator looks for a cancellation only when it reads a triple, and may join or sort for hours without. But it
//! can do nothing without copying terms, and their type is ours. So terms count themselves, and now and then one
//! looks whether the query must stop. If so it unwinds the stack, since `Clone` has no way to fail.

mod counted;
mod empty_rows;
mod meter;
mod probes;

pub use counted::{Counted, Loose, bytes_of};

use crate::deadline::Cancellation;
use crate::error::Result;
use counted::Watched;
use meter::Meter;
use oxrdf::GraphName;
use spareval::{QueryEvaluationError, QueryEvaluator, QueryResults, QueryableDataset};
use spareval::{QuerySolutionIter, QueryTripleIter};
use spargebra::Query;
use std::rc::Rc;

/// Runs a query on a dataset whose default graph is already the one that the query names.
pub fn evaluate<'a>(
    mut query: Query,
    evaluator: QueryEvaluator,
    dataset: impl QueryableDataset<'a>,
    cancellation: &Cancellation,
) -> Result<QueryResults<'a>> {
    empty_rows::mark(&mut query);
    let mut evaluator = if cancellation.memory.is_some() { probes::insert(&mut query, evaluator) } else { evaluator };
    if !cfg!(panic = "unwind") {
        evaluator = evaluator.with_cancellation_token(cancellation.token.clone());
    }
    let mut prepared = evaluator.prepare(&query);
    prepared.dataset_mut().set_default_graph(vec![GraphName::DefaultGraph]);
    let meter = Meter::new(cancellation);
    Ok(match meter.watch(|| prepared.execute(Watched(dataset)))?? {
        QueryResults::Solutions(rows) => QuerySolutionIter::new(rows.variables().into(), watched(rows, meter)).into(),
        QueryResults::Graph(triples) => QueryTripleIter::new(watched(triples, meter)).into(),
        answer @ QueryResults::Boolean(_) => answer,
    })
}

fn watched<T>(
    items: impl Iterator<Item = Result<T, QueryEvaluationError>>,
    meter: Rc<Meter>,
) -> impl Iterator<Item = Result<T, QueryEvaluationError>> {
    let mut running = Some((items, meter));
    std::iter::from_fn(move || {
        let (items, meter) = running.as_mut()?;
        meter.watch(|| items.next()).unwrap_or_else(|reason| {
            running = None;
            Some(Err(QueryEvaluationError::Dataset(reason.into())))
        })
    })
}
