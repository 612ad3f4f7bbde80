//! Parsers and class expressions recurse on their nesting, so they run on a stack that grows with its limit.

use crate::error::{Error, Result};
use std::cell::Cell;

thread_local! {
    static IS_LARGE: Cell<bool> = const { Cell::new(false) };
}

/// Only the pages that are touched cost memory.
pub fn stack_size(max_nesting: usize) -> usize {
    max_nesting.saturating_mul(32 << 10).saturating_add(8 << 20)
}

pub fn on_large_stack<T: Send>(max_nesting: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if IS_LARGE.get() {
        return work();
    }
    std::thread::scope(|threads| {
        let builder = std::thread::Builder::new().stack_size(stack_size(max_nesting));
        let worker = builder.spawn_scoped(threads, || {
            IS_LARGE.set(true);
            work()
        });
        let worker =
            worker.map_err(|error| Error::limit(format!("no room for the stack ({error}); lower --max-nesting")))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
