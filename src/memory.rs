//! The memory that running queries share.

use crate::error::{Error, Result};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A smaller change in what a query holds is not worth taking the lock for.
const STEP: usize = 16 << 10;

/// Memory for queries to share. When they hold more than that together, the one that holds the most fails with
/// [`ErrorKind::Limit`](crate::ErrorKind::Limit).
///
/// What counts is an estimate of the rows and the text that they hold, and not the data or its indexes.
///
/// ```
/// use typica::{Cancellation, Data, ErrorKind, Materializer, MemoryLimit};
///
/// let result = Materializer::new().materialize(Data::new().read_file("data/penguins.ttl")?)?;
/// let limited = result.with_cancellation(&Cancellation::new().with_memory_limit(&MemoryLimit::new(1 << 20)));
/// let sorted = limited.query("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l } ORDER BY ?a");
/// assert_eq!(sorted.unwrap_err().kind(), ErrorKind::Limit);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MemoryLimit {
    bytes: usize,
    accounts: Arc<Mutex<Vec<Arc<Account>>>>,
}

#[derive(Debug, Default)]
struct Account {
    bytes: AtomicUsize,
    is_closed: AtomicBool,
}

impl MemoryLimit {
    /// Clones share these bytes.
    pub fn new(bytes: usize) -> Self {
        Self { bytes, accounts: Arc::default() }
    }

    fn accounts(&self) -> MutexGuard<'_, Vec<Arc<Account>>> {
        self.accounts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close_the_largest_if_full(&self) {
        let mut accounts = self.accounts();
        let size = |account: &Arc<Account>| account.bytes.load(Relaxed);
        while accounts.iter().map(size).fold(0, usize::saturating_add) > self.bytes
            && let Some(largest) = (0..accounts.len()).max_by_key(|&position| size(&accounts[position]))
        {
            accounts.swap_remove(largest).is_closed.store(true, Relaxed);
        }
    }
}

/// What one piece of work holds. It is given back when this is dropped.
pub struct Holding(Option<(MemoryLimit, Arc<Account>)>);

impl Holding {
    pub fn within(limit: Option<&MemoryLimit>) -> Self {
        Self(limit.map(|limit| {
            let account = Arc::default();
            limit.accounts().push(Arc::clone(&account));
            (limit.clone(), account)
        }))
    }

    /// An error if the work must stop to make room.
    pub fn set(&self, bytes: usize) -> Result<()> {
        let Some((limit, account)) = &self.0 else { return Ok(()) };
        if account.bytes.load(Relaxed).abs_diff(bytes) >= STEP {
            account.bytes.store(bytes, Relaxed);
            limit.close_the_largest_if_full();
        }
        if account.is_closed.load(Relaxed) {
            let bytes = limit.bytes;
            let message = format!("the query needs too much memory: queries may hold {bytes} bytes together");
            return Err(Error::limit(format!("{message}; --max-memory raises the limit")));
        }
        Ok(())
    }
}

impl Drop for Holding {
    fn drop(&mut self) {
        if let Some((limit, own)) = &self.0 {
            limit.accounts().retain(|account| !Arc::ptr_eq(account, own));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_holder_gives_way_and_what_it_held_is_free_again() {
        let limit = MemoryLimit::new(10 * STEP);
        let [large, small] = [(); 2].map(|()| Holding::within(Some(&limit)));
        assert!(large.set(8 * STEP).is_ok());
        assert!(small.set(3 * STEP).is_ok());
        assert!(large.set(8 * STEP).is_err());
        assert!(small.set(10 * STEP).is_ok());
        drop(small);
        assert!(Holding::within(Some(&limit)).set(10 * STEP).is_ok());
    }
}
