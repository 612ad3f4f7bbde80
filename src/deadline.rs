//! When a search gives up: at a time, or when another thread says so.

use crate::error::{Error, Result};
use crate::memory::{Holding, MemoryLimit};
use oxigraph::sparql::CancellationToken;
use std::fmt;
use std::time::{Duration, Instant};

/// Stops work from another thread. Clones share their state, and a cancellation cannot be taken back.
///
/// ```
/// use typica::{Cancellation, Data, ErrorKind, Materializer};
///
/// let stop = Cancellation::new();
/// let materializer = Materializer::new().with_cancellation(&stop);
/// std::thread::spawn(move || stop.cancel()).join().unwrap();
///
/// let data = Data::new().read_str("<urn:ex:a> a <urn:ex:A> .")?;
/// assert_eq!(materializer.materialize(data).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Cancellation {
    pub(crate) token: CancellationToken,
    pub(crate) memory: Option<MemoryLimit>,
}

impl Cancellation {
    /// One that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same, but queries and the `WHERE` of updates also stop when they need more memory than the limit leaves.
    #[must_use]
    pub fn with_memory_limit(&self, limit: &MemoryLimit) -> Self {
        Self { memory: Some(limit.clone()), ..self.clone() }
    }

    pub(crate) fn holding(&self) -> Holding {
        Holding::within(self.memory.as_ref())
    }

    /// Makes all work that was given this fail soon, with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.token.cancel();
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.token.is_cancelled()
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}

impl fmt::Debug for Cancellation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cancellation").field("is_cancelled", &self.is_cancelled()).finish()
    }
}

#[derive(Debug, Default, Clone)]
pub struct Deadline {
    /// When the work began, and how long it may take.
    time: Option<(Instant, Duration)>,
    cancellation: Option<Cancellation>,
}

impl Deadline {
    pub fn new(timeout: Option<Duration>, cancellation: &Cancellation) -> Self {
        Self { time: timeout.map(|timeout| (Instant::now(), timeout)), cancellation: Some(cancellation.clone()) }
    }

    #[inline]
    pub fn check(&self) -> Result<()> {
        match self.time {
            Some((start, timeout)) if start.elapsed() >= timeout => {
                Err(Error::limit(format!("there was no answer in {} s; --timeout allows more", timeout.as_secs_f64())))
            }
            _ => self.cancellation.iter().try_for_each(Cancellation::check),
        }
    }
}
