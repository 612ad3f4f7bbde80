//! The folder of a store on disk: oxigraph's files, and beside them two locks and `typica.json`.
//!
//! That file cannot change in the same step as the quads. So it first gets the next state as well, with a quad that
//! the commit adds or removes; after a crash, that quad tells which of the two states holds. A large load
//! commits in two steps, first what it adds and then what it withdraws, so it names a quad of each.

use super::State;
use super::lock::{Access, LOCK, lock};
use crate::error::{Error, Result};
use crate::output::file::{self, OutputFile};
use oxigraph::store::Store;
use oxrdf::Quad;
use serde_json::{Value, json};
use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const FORMAT: u64 = 1;
const STATE: &str = "typica.json";
/// There from the making of a store until its first change, so that a first load that is killed leaves none.
const UNBORN: &str = "typica.new";

pub struct Folder {
    path: PathBuf,
    is_writable: bool,
    /// Whether the folder itself was made for the store.
    is_own: bool,
    was_attempted: AtomicBool,
    is_discarded: bool,
    _locks: Vec<File>,
}

impl Folder {
    pub fn open(path: &Path, access: &Access) -> Result<(Self, Store, State)> {
        let open = opener()?;
        if path.is_file() {
            return Err(Error::input("this is a file, and a store is a folder"));
        }
        let is_begun = ["CURRENT", LOCK].iter().any(|name| path.join(name).exists());
        let is_own = !path.exists();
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
        let locks = lock(path, access)?;
        if access.creates && !path.join(LOCK).exists() {
            // The writer that this one waited for has failed, and has removed what it made.
            return Self::open(path, access);
        }
        let folder = Self {
            path: path.to_owned(),
            is_writable: access.writes,
            is_own,
            was_attempted: false.into(),
            is_discarded: false,
            _locks: locks,
        };
        if !path.join("CURRENT").exists() {
            if !access.creates {
                return Err(no_store());
            }
            File::create(path.join(UNBORN))?;
            file::sync_folder(file::folder(path))?;
        }
        let saved = folder.read()?;
        let store = open(path, access.writes)?;
        if !access.creates && folder.is_unborn(&store) {
            return Err(no_store());
        }
        let Some(saved) = saved else { return Ok((folder, store, State::default())) };
        let state = resolve(&saved, &store)?.ok_or_else(damaged)?;
        if access.writes && !saved["next"].is_null() {
            folder.save(&state)?;
        }
        Ok((folder, store, state))
    }

    pub fn is_writable(&self) -> bool {
        self.is_writable
    }

    fn is_unborn(&self, store: &Store) -> bool {
        self.path.join(UNBORN).exists() && store.is_empty().unwrap_or(false) && store.named_graphs().next().is_none()
    }

    pub fn note_attempt(&self) {
        self.was_attempted.store(true, Relaxed);
    }

    /// A new store whose changes have all failed goes when it is closed. Any other stays, even if it is empty.
    pub fn before_closing(&mut self, store: &Store) {
        self.is_discarded = self.is_writable && self.was_attempted.load(Relaxed) && self.is_unborn(store);
        if self.is_writable && !self.is_discarded {
            std::fs::remove_file(self.path.join(UNBORN)).ok();
        }
    }

    /// Waits until all commits would survive a power cut. RocksDB has handed them to the system, in its log files.
    pub fn sync(&self) -> Result<()> {
        for entry in self.path.read_dir()? {
            let path = entry?.path();
            if path.ends_with(UNBORN) {
                std::fs::remove_file(path)?;
            } else if path.extension().is_some_and(|extension| extension == "log") {
                match File::options().append(true).open(path) {
                    // RocksDB removes a log once its content is safe elsewhere.
                    Err(error) if error.kind() == ErrorKind::NotFound => {}
                    log => log?.sync_data()?,
                }
            }
        }
        Ok(file::sync_folder(&self.path)?)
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
        let mut file = OutputFile::create(self.path.join(STATE))?.with_sync(true);
        file.write_all(format!("{json}\n").as_bytes())?;
        file.commit()
    }

    pub fn save(&self, state: &State) -> Result<()> {
        self.write(&json!({ "format": FORMAT, "state": state.to_json() }))
    }

    /// The probe is a quad, and whether it is there after the commit but not before, or the other way round.
    pub fn announce(
        &self,
        old: &State,
        new: &State,
        probe: Option<&(Quad, bool)>,
        last_to_go: Option<&Quad>,
    ) -> Result<()> {
        let probe = probe.map(|(quad, is_added)| json!({ "quad": format!("{quad} ."), "added": is_added }));
        let (old, new, last_to_go) = (old.to_json(), new.to_json(), last_to_go.map(|quad| format!("{quad} .")));
        self.write(&json!({ "format": FORMAT, "state": old, "next": new, "probe": probe, "last-to-go": last_to_go }))
    }
}

impl Drop for Folder {
    /// The folder was empty when the store was made, and the locks have kept others out since.
    fn drop(&mut self) {
        if self.is_discarded {
            let files = self.path.read_dir().into_iter().flatten().flatten();
            files.for_each(|entry| _ = std::fs::remove_file(entry.path()));
            if self.is_own {
                std::fs::remove_dir(&self.path).ok();
            }
        }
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
    let is_stored = |line| {
        let quad = oxttl::NQuadsParser::new().lenient().for_slice(line).next().and_then(Result::ok);
        Ok::<_, Error>(store.contains(&quad.ok_or_else(damaged)?)?)
    };
    if saved["probe"]["added"] != is_stored(line)? {
        return Ok(State::from_json(&saved["state"]));
    }
    let is_half_done = saved["last-to-go"].as_str().map_or(Ok(false), is_stored)?;
    let state = State::from_json(&saved["next"]);
    Ok(state.map(|state| if is_half_done { State { is_outdated: true, uses: None, ..state } } else { state }))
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
pub fn settle(store: &Store, compacts: bool) -> Result<()> {
    store.flush()?;
    Ok(if compacts { store.optimize() } else { Ok(()) }?)
}

#[cfg(not(feature = "rocksdb"))]
pub fn settle(_: &Store, _: bool) -> Result<()> {
    Ok(())
}
