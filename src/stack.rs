//! Parsers and class expressions recurse on their nesting, so deep input is given a thread with a stack to match.

use crate::error::{Error, Result};

/// The most that one level takes, in a build with no optimisation.
const LEVEL: usize = 32 << 10;

/// Whether the stack of any thread has room for this many levels.
pub fn is_shallow(levels: usize) -> bool {
    levels <= 24
}

/// Only the pages that are touched cost memory.
pub fn thread_for(levels: usize) -> std::thread::Builder {
    std::thread::Builder::new().stack_size(levels.saturating_mul(LEVEL).saturating_add(2 << 20))
}

pub fn no_room(error: std::io::Error) -> Error {
    Error::limit(format!("no room for the stack ({error}); lower --max-nesting"))
}

pub fn with_room<T: Send>(levels: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if is_shallow(levels) {
        return work();
    }
    std::thread::scope(|threads| {
        let worker = thread_for(levels).spawn_scoped(threads, work).map_err(no_room)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
