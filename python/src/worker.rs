//! Runs work on another thread, while the caller has let go of the interpreter and watches for Ctrl-C and the timeout.

use crate::errors::{Failure, Result};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use typica::Cancellation;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

#[derive(Clone, Copy)]
pub struct Worker {
    pub timeout: Option<Duration>,
    pub threads: Option<usize>,
    pub max_nesting: usize,
}

impl Worker {
    /// Work that is given up is cancelled, and winds down without being waited for.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (cancellation, (sender, mut outcome)) = (Cancellation::new(), mpsc::channel());
        let (stop, started) = (cancellation.clone(), Instant::now());
        let job = move || {
            let attempt = catch_unwind(AssertUnwindSafe(|| self.in_pool(|| work(&stop))));
            drop(sender.send(attempt.unwrap_or_else(|panic| Err(Failure::Internal(message_of(&*panic))))));
        };
        std::thread::Builder::new().stack_size(self.stack_size()).spawn(job).map_err(no_room)?;
        loop {
            let waiting = &mut outcome;
            let failure = match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
                Ok(done) => return Ok(done?),
                Err(_) => py.check_signals().err().or_else(|| self.lateness(started)),
            };
            if let Some(failure) = failure {
                cancellation.cancel();
                return Err(failure);
            }
        }
    }

    /// The searches look at the clock themselves, but reading and SPARQL do not.
    fn lateness(self, started: Instant) -> Option<PyErr> {
        let seconds = self.timeout.filter(|&timeout| started.elapsed() >= timeout)?.as_secs_f64();
        Some(Failure::Limit(format!("there was no answer in {seconds} s; --timeout allows more")).into())
    }

    /// oxigraph recurses on nested triple terms.
    fn stack_size(self) -> usize {
        self.max_nesting.saturating_mul(1 << 10).saturating_add(8 << 20)
    }

    fn in_pool<T: Send>(self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.threads.is_none() && owns_global_pool() {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        pool.stack_size(self.stack_size()).build().map_err(no_room)?.install(work)
    }
}

/// A process that was forked from the pool's owner has the pool without its threads.
fn owns_global_pool() -> bool {
    static OWNER: AtomicU32 = AtomicU32::new(0);
    let this = std::process::id();
    OWNER.compare_exchange(0, this, Ordering::Relaxed, Ordering::Relaxed).map_or_else(|owner| owner == this, |_| true)
}

fn no_room(error: impl std::fmt::Display) -> Failure {
    Failure::Limit(format!("no room for the threads ({error}); lower --max-nesting or --threads"))
}

fn message_of(panic: &(dyn std::any::Any + Send)) -> String {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    message.unwrap_or("no message").to_owned()
}
