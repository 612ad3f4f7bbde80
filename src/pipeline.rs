//! Fetches items, works on them on all cores, and takes the results in order, all at the same time.
//!
//! There are no rounds: each thread does whatever is due, so none sleeps while there is work.

use crate::error::Result;
use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// For each thread, this many items may have been fetched and not taken.
const AHEAD: usize = 4;

struct State<I, O> {
    /// Those that nobody works on yet, each with its number.
    fetched: VecDeque<(usize, I)>,
    /// A place for each item that was fetched and not taken.
    results: VecDeque<Option<O>>,
    taken: usize,
    is_fetching: bool,
    /// Whether no more will be fetched.
    is_ended: bool,
    has_panicked: bool,
}

struct Pipeline<'a, I, O> {
    items: Mutex<&'a mut (dyn Iterator<Item = I> + Send)>,
    work: &'a (dyn Fn(I) -> O + Sync),
    state: Mutex<State<I, O>>,
    changed: Condvar,
    threads: usize,
}

/// `take` runs on the calling thread, and says whether to go on. Returns the results that it was not given, in order.
pub fn in_order<I: Send, O: Send>(
    items: &mut (dyn Iterator<Item = I> + Send),
    work: impl Fn(I) -> O + Sync,
    mut take: impl FnMut(O) -> Result<bool>,
) -> Result<Vec<O>> {
    let (fetched, results) = Default::default();
    let state =
        Mutex::new(State { fetched, results, taken: 0, is_fetching: false, is_ended: false, has_panicked: false });
    let pipeline = Pipeline {
        items: Mutex::new(items),
        work: &work,
        state,
        changed: Condvar::new(),
        threads: rayon::current_num_threads(),
    };
    rayon::in_place_scope(|scope| {
        let _ending = Ending(&pipeline);
        // A small input is done before a helper would wake.
        let mut helpers = 1..pipeline.threads;
        while let Some(result) = pipeline.next_result() {
            if !take(result)? {
                break;
            }
            if !pipeline.lock().is_ended {
                helpers.by_ref().for_each(|_| scope.spawn(|_| pipeline.help()));
            }
        }
        Result::<()>::Ok(())
    })?;
    let State { fetched, results, .. } = pipeline.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(results.into_iter().flatten().chain(fetched.into_iter().map(|(_, item)| work(item))).collect())
}

impl<'a, I, O> Pipeline<'a, I, O> {
    fn lock(&self) -> MutexGuard<'_, State<I, O>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_result(&self) -> Option<O> {
        let mut state = self.lock();
        while !state.has_panicked && (!state.is_ended || !state.results.is_empty()) {
            if let Some(result) = state.results.front_mut().and_then(Option::take) {
                state.results.pop_front();
                state.taken += 1;
                self.changed.notify_all();
                return Some(result);
            }
            state = self.step(state);
        }
        None
    }

    fn help(&self) {
        let (_ending, mut state) = (Ending(self), self.lock());
        while !state.has_panicked && (!state.is_ended || !state.fetched.is_empty()) {
            state = self.step(state);
        }
        drop(state);
    }

    /// Fetches an item, or works on one, or waits for a change.
    fn step<'b>(&'b self, mut state: MutexGuard<'b, State<I, O>>) -> MutexGuard<'b, State<I, O>> {
        let has_room = state.fetched.len() < self.threads && state.results.len() < AHEAD * self.threads;
        if has_room && !state.is_ended && !state.is_fetching {
            state.is_fetching = true;
            drop(state);
            let item = self.items.lock().unwrap_or_else(PoisonError::into_inner).next();
            state = self.lock();
            (state.is_fetching, state.is_ended) = (false, state.is_ended || item.is_none());
            if let Some(item) = item {
                let number = state.taken + state.results.len();
                state.fetched.push_back((number, item));
                state.results.push_back(None);
            }
        } else if let Some((number, item)) = state.fetched.pop_front() {
            drop(state);
            let result = (self.work)(item);
            state = self.lock();
            let place = number - state.taken;
            state.results[place] = Some(result);
        } else {
            return self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        self.changed.notify_all();
        state
    }
}

/// However a thread leaves, the others must not wait for it.
struct Ending<'a, 'b, I, O>(&'a Pipeline<'b, I, O>);

impl<I, O> Drop for Ending<'_, '_, I, O> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.is_ended = true;
        state.has_panicked |= std::thread::panicking();
        self.0.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_item_comes_once_and_in_order_wherever_the_taking_stops() {
        for (threads, stop) in
            [1, 2, 5].into_iter().flat_map(|threads| (0..300).step_by(7).map(move |stop| (threads, stop)))
        {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let (mut items, mut taken) = (0..250, Vec::new());
            let take = |item| {
                taken.push(item);
                Ok(item != stop)
            };
            let left = pool.install(|| super::in_order(&mut items, |item| item, take)).unwrap();
            assert_eq!(taken.len(), (stop + 1).min(250));
            assert!(taken.into_iter().chain(left).chain(items).eq(0..250));
        }
    }
}
