//! The folder of a store on disk: oxigraph's files, and beside them two locks and `typica.json`.
//!
//! That file cannot change in the same step as the quads. So it first gets the next state as well, with a quad that
//! the commit adds or removes; after a crash, that quad tells which of the two states holds.

use super::State;
use crate::error::{Error, Result};
use crate::output::file::OutputFile;
use crate::progress::{Observer, Progress};
use oxigraph::store::Store;
use oxrdf::Quad;
use serde_json::{Value, json};
use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const FORMAT: u64 = 1;
const STATE: &str = "typica.json";
/// Shared by readers, or held by one writer.
const LOCK: &str = "typica.lock";
/// Held in the same way by a server, which the others should not wait for.
const SERVER_LOCK: &str = "typica-server.lock";

/// How a store on disk is opened. Readers share it, and a writer waits until it is alone.
#[derive(Debug, Clone)]
#[must_use]
pub struct Access {
    writes: bool,
    creates: bool,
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

pub struct Folder {
    path: PathBuf,
    _locks: Vec<File>,
}

impl Folder {
    pub fn open(path: &Path, access: &Access) -> Result<(Self, Store, State)> {
        let open = opener()?;
        if path.is_file() {
            return Err(Error::input("this is a file, and a store is a folder"));
        }
        let is_begun = ["CURRENT", LOCK].iter().any(|name| path.join(name).exists());
        if !is_begun && access.creates {
            std::fs::create_dir_all(path)?;
            // Another process may be starting the same store.
            if path.read_dir()?.next().is_some() && !path.join(LOCK).exists() {
                return Err(Error::input("the folder holds other files, and no store"));
            }
        }
        let no_store = || Error::input("there is no store here").with_hint("`typica load --store DIR FILE` makes one");
        if !is_begun && !access.creates {
            return Err(no_store());
        }
        let folder = Self { path: path.to_owned(), _locks: lock(path, access)? };
        if !access.creates && !path.join("CURRENT").exists() {
            return Err(no_store());
        }
        let saved = folder.read()?;
        let store = open(path, access.writes)?;
        let Some(saved) = saved else { return Ok((folder, store, State::default())) };
        let state = resolve(&saved, &store)?.ok_or_else(damaged)?;
        if access.writes && !saved["next"].is_null() {
            folder.save(&state)?;
        }
        Ok((folder, store, state))
    }

    fn read(&self) -> Result<Option<Value>> {
        let saved: Value = match std::fs::read(self.path.join(STATE)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            bytes => serde_json::from_slice(&bytes?).map_err(|_| damaged())?,
        };
        match saved["format"].as_u64().ok_or_else(damaged)? {
            FORMAT => Ok(Some(saved)),
            other => {
                Err(Error::input(format!("the store has format {other}, and this typica reads {FORMAT}; upgrade it")))
            }
        }
    }

    fn write(&self, json: &Value) -> Result<()> {
        let mut file = OutputFile::create(self.path.join(STATE))?;
        file.write_all(format!("{json}\n").as_bytes())?;
        file.commit()
    }

    pub fn save(&self, state: &State) -> Result<()> {
        self.write(&json!({ "format": FORMAT, "state": state.to_json() }))
    }

    /// The probe is a quad, and whether it is there after the commit but not before, or the other way round.
    pub fn announce(&self, old: &State, new: &State, probe: Option<&(Quad, bool)>) -> Result<()> {
        let probe = probe.map(|(quad, is_added)| json!({ "quad": format!("{quad} ."), "added": is_added }));
        self.write(&json!({ "format": FORMAT, "state": old.to_json(), "next": new.to_json(), "probe": probe }))
    }
}

fn damaged() -> Error {
    Error::input(format!("{STATE} is damaged"))
        .with_hint("it holds only options and prefixes: remove it, and run `typica load --store DIR` with your options")
}

fn resolve(saved: &Value, store: &Store) -> Result<Option<State>> {
    if saved["next"].is_null() {
        return Ok(State::from_json(&saved["state"]));
    }
    let Some(line) = saved["probe"]["quad"].as_str() else {
        // The derived graphs are the same either way. The next change works out the rest again.
        return Ok(State::from_json(&saved["next"]).map(|state| State { uses: None, ..state }));
    };
    let Some(Ok(quad)) = oxttl::NQuadsParser::new().lenient().for_slice(line).next() else { return Ok(None) };
    let is_committed = saved["probe"]["added"] == store.contains(&quad)?;
    Ok(State::from_json(&saved[if is_committed { "next" } else { "state" }]))
}

fn lock(path: &Path, access: &Access) -> Result<Vec<File>> {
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

/// Opens a store, for writing or not.
type Opener = fn(&Path, bool) -> Result<Store>;

#[cfg(feature = "rocksdb")]
fn opener() -> Result<Opener> {
    Ok(|path, writes| Ok(if writes { Store::open(path) } else { Store::open_read_only(path) }?))
}

#[cfg(not(feature = "rocksdb"))]
fn opener() -> Result<Opener> {
    let hint =
        "install libclang (Debian: libclang-dev), then run `cargo install --path . --features rocksdb` in its source";
    Err(Error::input("this typica was built without stores on disk").with_hint(hint))
}

#[cfg(feature = "rocksdb")]
pub fn settle(store: &Store, changed_quads: usize) -> Result<()> {
    store.flush()?;
    Ok(if changed_quads > 100_000 { store.optimize() } else { Ok(()) }?)
}

#[cfg(not(feature = "rocksdb"))]
pub fn settle(_: &Store, _: usize) -> Result<()> {
    Ok(())
}
