//! Evaluates a deeply nested query on a thread with room for it. Results are found as they are read, so the thread stays
//! for as long as someone reads them.

use crate::error::{Error, Result};
use crate::stack::{for_another_thread, no_room, thread_for};
use oxigraph::sparql::{QueryEvaluationError, QueryResults, QuerySolution, QuerySolutionIter, QueryTripleIter};
use oxrdf::{Triple, Variable};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};

/// How many results the thread may be ahead.
const AHEAD: usize = 1024;

type Item<T> = Result<T, QueryEvaluationError>;

enum Start {
    Boolean(bool),
    Solutions(Arc<[Variable]>, Receiver<Item<QuerySolution>>),
    Graph(Receiver<Item<Triple>>),
}

pub fn on_own_thread(
    levels: usize,
    evaluate: impl FnOnce() -> Result<QueryResults<'static>> + Send + 'static,
) -> Result<QueryResults<'static>> {
    let (sender, start) = mpsc::sync_channel(1);
    let work = move || match evaluate() {
        Err(error) => drop(sender.send(Err(error))),
        Ok(QueryResults::Boolean(answer)) => drop(sender.send(Ok(Start::Boolean(answer)))),
        Ok(QueryResults::Graph(triples)) => forward(triples, &sender, Start::Graph),
        Ok(QueryResults::Solutions(solutions)) => {
            let variables = solutions.variables().into();
            forward(solutions, &sender, |items| Start::Solutions(variables, items));
        }
    };
    let worker = thread_for(levels).spawn(for_another_thread(levels, work)?).map_err(no_room)?;
    // A thread that panics must not pass for the end of the results.
    let join = move || worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    Ok(match start.recv().map_err(|_| Error::input("the query failed"))?? {
        Start::Boolean(answer) => QueryResults::Boolean(answer),
        Start::Solutions(variables, items) => QuerySolutionIter::new(variables, then(items, join)).into(),
        Start::Graph(items) => QueryTripleIter::new(then(items, join)).into(),
    })
}

fn forward<T>(
    mut items: impl Iterator<Item = Item<T>>,
    sender: &SyncSender<Result<Start>>,
    start: impl FnOnce(Receiver<Item<T>>) -> Start,
) {
    let (each, receiver) = mpsc::sync_channel(AHEAD);
    if sender.send(Ok(start(receiver))).is_ok() {
        items.all(|item| each.send(item).is_ok());
    }
}

fn then<T>(items: Receiver<T>, at_end: impl FnOnce()) -> impl Iterator<Item = T> {
    items.into_iter().chain(std::iter::once_with(at_end).filter_map(|()| None))
}
