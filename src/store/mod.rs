//! An oxigraph store whose derived graphs always follow from its asserted ones.

mod asserted;
mod change;
mod direct;
mod edit;
mod excerpts;
mod folder;
mod incoming;
mod lock;
mod mirror;
mod patch;
mod reading;
mod refresh;
mod report;
mod scan;
mod scope;
mod source;
mod state;
mod update;

pub use change::Change;
pub use edit::{Difference, Edit};
pub use lock::Access;

use crate::error::{Error, Result};
use crate::excerpt::Schema;
use crate::graph::term;
use crate::materialization::Materialization;
use crate::materializer::Materializer;
use crate::options::{Logic, Options, View};
use crate::progress::Observer;
use folder::Folder;
use mirror::{Draft, Mirror};
use oxigraph::store::Store;
use state::State;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

/// An oxigraph store whose derived graphs stay up to date: each change commits together with its consequences.
///
/// It is cheap to clone, and threads may share it. The `with_` methods give other handles on the same store.
///
/// ```
/// use typica::oxigraph::model::GraphName;
/// use typica::{Data, MaterializedStore, View};
///
/// let store = MaterializedStore::new()?;
/// store.load(Data::new().read_file("data/penguins.ttl")?, &GraphName::DefaultGraph)?;
/// store.update("INSERT DATA { :tweety a :Penguin }")?;
///
/// let flies = store.parse_query("ASK { :tweety a :Flier }")?;
/// assert_eq!(store.run_query(&flies, View::Presumed)?.as_bool(), Some(false));
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Clone)]
pub struct MaterializedStore {
    shared: Arc<Shared>,
    options: Options,
    base: Option<String>,
    update_view: Option<View>,
}

struct Shared {
    store: Store,
    /// After the store, so that its lock outlasts it.
    folder: Option<Folder>,
    /// Written together with a commit, so that no snapshot is taken between its steps.
    current: RwLock<Current>,
    /// Held for the whole of a change: oxigraph does not notice two transactions that conflict on disk.
    writer: Mutex<Option<Schema>>,
    /// The last result over all data, with the state and the options that it was made with.
    whole: Mutex<Option<(Arc<State>, Options, Materialization)>>,
    observer: Observer,
}

struct Current {
    state: Arc<State>,
    mirror: Option<Mirror>,
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.folder.iter_mut().for_each(|folder| folder.before_closing(&self.store));
    }
}

/// Whether a store's derived graphs are what its handle's materializer would derive.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Freshness {
    /// They are.
    Fresh,
    /// The store was never materialized.
    Missing,
    /// They were derived with other options.
    OtherOptions,
    /// An earlier release derived them, and may have drawn fewer conclusions; or a large load was cut off before it had
    /// withdrawn the old ones.
    Outdated,
}

impl MaterializedStore {
    /// An empty store in memory.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::of(Store::new()?, None, State::default(), Observer::default()))
    }

    /// The store in a folder, with the options that it remembers. This needs the feature `rocksdb`.
    pub fn open(path: impl AsRef<Path>, access: Access) -> Result<Self, Error> {
        let path = path.as_ref();
        let (folder, store, state) = Folder::open(path, &access).map_err(|error| error.at(path.display()))?;
        Ok(Self::of(store, Some(folder), state, access.observer))
    }

    fn of(store: Store, folder: Option<Folder>, state: State, observer: Observer) -> Self {
        let (options, mirror) = (state.options.clone(), folder.is_none().then(Mirror::default));
        let current = RwLock::new(Current { state: state.into(), mirror });
        let shared = Shared { store, folder, current, writer: Mutex::default(), whole: Mutex::default(), observer };
        Self { shared: Arc::new(shared), options, base: None, update_view: None }
    }

    /// Reads the quads of a store on disk into indexes in memory, which follow each change. Queries are then several
    /// times as fast, through every handle. A store in memory has them from the start.
    pub fn index_in_memory(&self) -> Result<(), Error> {
        let _still = self.still();
        if self.mirror().is_none() {
            let mirror = Draft::of(&self.shared.store)?.finish();
            self.shared.current.write().unwrap_or_else(PoisonError::into_inner).mirror = Some(mirror);
        }
        Ok(())
    }

    /// The settings that this handle reasons with.
    pub fn materializer(&self) -> Materializer {
        Materializer { options: self.options.clone() }
    }

    /// Sets them. With its next change the store remembers the new ones.
    #[must_use]
    pub fn with_materializer(&self, materializer: Materializer) -> Self {
        Self { options: materializer.options, ..self.clone() }
    }

    /// Sets what relative IRIs in goals, queries and updates are resolved against.
    pub fn with_base(&self, iri: &str) -> Result<Self, Error> {
        Ok(Self { base: Some(term::absolute_iri(iri)?), ..self.clone() })
    }

    /// Makes the `WHERE` of an update see a view, as a query does, in place of the asserted default graph.
    #[must_use]
    pub fn with_update_view(&self, view: View) -> Self {
        Self { update_view: Some(view), ..self.clone() }
    }

    /// The logic of the derived graphs, unless there are none yet.
    pub fn logic(&self) -> Option<Logic> {
        self.state().logic
    }

    /// Whether the derived graphs fit this handle's settings. Any change makes them fit.
    pub fn freshness(&self) -> Freshness {
        let state = self.state();
        match state.logic {
            None => Freshness::Missing,
            _ if !self.options.reasons_like(&state.options) => Freshness::OtherOptions,
            _ if state.is_outdated => Freshness::Outdated,
            _ => Freshness::Fresh,
        }
    }

    /// The prefixes that the store remembers, each as name and namespace.
    pub fn prefixes(&self) -> Vec<(String, String)> {
        self.state().prefixes.iter().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect()
    }

    /// The oxigraph store, for reading. After a write to it, call [`refresh`](Self::refresh).
    pub fn as_oxigraph(&self) -> &Store {
        &self.shared.store
    }

    fn current(&self) -> RwLockReadGuard<'_, Current> {
        self.shared.current.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn state(&self) -> Arc<State> {
        Arc::clone(&self.current().state)
    }

    fn mirror(&self) -> Option<Mirror> {
        self.current().mirror.clone()
    }

    /// Keeps writers out, for reading in several calls.
    fn still(&self) -> MutexGuard<'_, Option<Schema>> {
        self.shared.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for MaterializedStore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MaterializedStore").field("logic", &self.logic()).finish_non_exhaustive()
    }
}
