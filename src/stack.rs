//! Parsers and class expressions recurse on their nesting, so deep input is given a thread with a stack to match.

use crate::error::{Error, Result};

/// The most that one level takes, in a build with no optimisation.
const LEVEL: usize = 32 << 10;

/// Whether the stack of any thread has room for this many levels.
pub fn is_shallow(levels: usize) -> bool {
    levels <= 24
}

/// Only the pages that are touched cost memory.
fn size_for(levels: usize) -> usize {
    levels.saturating_mul(LEVEL).saturating_add(2 << 20)
}

pub fn thread_for(levels: usize) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(size_for(levels))
}

pub fn no_room(error: impl std::fmt::Display) -> Error {
    Error::limit(format!("no room for the stack ({error}); lower --max-nesting"))
}

/// A new thread would fall back on rayon's global pool, so work that leaves a pool gets another of the same size.
pub fn for_another_thread<T: Send, W: FnOnce() -> T + Send>(levels: usize, work: W) -> Result<impl FnOnce() -> T> {
    let like_this_pool = |_| {
        rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).stack_size(size_for(levels)).build()
    };
    let pool = rayon::current_thread_index().map(like_this_pool).transpose().map_err(no_room)?;
    Ok(move || match pool {
        Some(pool) => pool.install(work),
        None => work(),
    })
}

pub fn with_room<T: Send>(levels: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if is_shallow(levels) {
        return work();
    }
    std::thread::scope(|threads| {
        let worker = thread_for(levels).spawn_scoped(threads, for_another_thread(levels, work)?).map_err(no_room)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
