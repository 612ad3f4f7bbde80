//! Who may have a store on disk open at once.

use crate::error::{Error, Result};
use crate::progress::{Observer, Progress};
use std::fs::{File, TryLockError};
use std::path::Path;

/// Shared by readers, or held by one writer.
pub const LOCK: &str = "typica.lock";
/// Held in the same way by a server, which the others should not wait for.
const SERVER_LOCK: &str = "typica-server.lock";

/// How a store on disk is opened. Readers share it, and a writer waits until it is alone.
#[derive(Debug, Clone)]
#[must_use]
pub struct Access {
    pub(super) writes: bool,
    pub(super) creates: bool,
    serves: bool,
    pub(super) observer: Observer,
}

impl Access {
    /// For reading only.
    pub fn read() -> Self {
        Self { writes: false, creates: false, serves: false, observer: Observer::default() }
    }

    /// For changes to a store that is there.
    pub fn write() -> Self {
        Self { writes: true, ..Self::read() }
    }

    /// The same, but makes the store if it is not there.
    pub fn create() -> Self {
        Self { creates: true, ..Self::write() }
    }

    /// For a program that keeps the store open. Others that would have to wait for it are refused instead.
    pub fn for_server(self) -> Self {
        Self { serves: true, ..self }
    }

    /// Calls a function when there is a long wait, and before each commit.
    pub fn with_progress(self, callback: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { observer: Observer::new(callback), ..self }
    }
}

pub fn lock(path: &Path, access: &Access) -> Result<Vec<File>> {
    let open =
        |name| File::options().create(true).append(true).open(path.join(name)).or_else(|_| File::open(path.join(name)));
    let [lock, server] = match [LOCK, SERVER_LOCK].map(open) {
        [Ok(lock), Ok(server)] => [lock, server],
        // Nobody writes to a folder that cannot be written to.
        _ if !access.writes => return Ok(Vec::new()),
        [Err(error), _] | [_, Err(error)] => return Err(error.into()),
    };
    let try_lock = |file: &File, alone: bool| match if alone { file.try_lock() } else { file.try_lock_shared() } {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(error),
    };
    let (mut waits, mut refusals) = (0, 0);
    while !try_lock(&lock, access.writes)? {
        // Another process may hold the server's lock for the moment that it takes to look, so look for a while.
        refusals = if try_lock(&server, access.writes)? { server.unlock().map(|()| 0)? } else { refusals + 1 };
        if refusals == 10 {
            return Err(
                Error::input("`typica serve` is using the store").with_hint("go through its endpoint, or stop it")
            );
        }
        waits += 1;
        if waits == 50 {
            access.observer.tell(Progress::Waiting);
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    if access.serves {
        if access.writes { server.lock() } else { server.lock_shared() }?;
    }
    Ok(vec![lock, server])
}
