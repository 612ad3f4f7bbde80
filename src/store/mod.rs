//! An oxigraph store whose derived graphs always follow from its asserted ones.

mod asserted;
mod edit;
mod folder;
mod patch;
mod refresh;
mod state;
pub mod update;
mod view;

pub use asserted::all as all_asserted;
pub use edit::Edit;
pub use folder::Access;
pub use state::State;

use crate::error::Result;
use crate::excerpt::Schema;
use crate::graph::{Dataset, DatasetBuilder, Goal, Prefixes, Set, term};
use crate::options::{Logic, Options, View};
use crate::{Materialization, Materializer};
use asserted::Asserted;
use folder::Folder;
use oxigraph::sparql::{CancellationToken, QueryResults, QueryTripleIter, SparqlEvaluator};
use oxigraph::store::Store;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock};

pub struct Kept {
    store: Store,
    /// After the store, so that its lock outlasts it.
    folder: Option<Folder>,
    /// Written together with a commit, so that a reader can get a state and a snapshot that match.
    state: RwLock<Arc<State>>,
    /// Held for the whole of a change: oxigraph does not notice two transactions that conflict on disk.
    writer: Mutex<Option<Schema>>,
}

/// What a change did.
pub struct Changed {
    /// How many subjects were reasoned about again, unless it was all of them.
    pub subjects: Option<usize>,
    /// Inserted and removed.
    pub asserted: [usize; 2],
    pub derived: [usize; 2],
    pub warnings: Vec<String>,
}

impl Kept {
    pub fn in_memory() -> Result<Self> {
        Ok(Self { store: Store::new()?, folder: None, state: RwLock::default(), writer: Mutex::default() })
    }

    /// `on_wait` is called if another process has to finish first.
    pub fn open(path: &Path, access: Access, on_wait: &dyn Fn()) -> Result<Self> {
        let (folder, store, state) = Folder::open(path, access, on_wait).map_err(|error| error.at(path.display()))?;
        Ok(Self { store, folder: Some(folder), state: RwLock::new(state.into()), writer: Mutex::default() })
    }

    pub fn state(&self) -> Arc<State> {
        Arc::clone(&self.state.read().unwrap_or_else(PoisonError::into_inner))
    }

    /// For reading what one call can read.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Keeps writers out, for reading in several calls.
    fn still(&self) -> MutexGuard<'_, Option<Schema>> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change and draws its consequences, in one transaction. On an error nothing has changed.
    pub fn change(&self, options: &Options, edit: impl FnOnce(&mut Edit<'_>) -> Result<()>) -> Result<Changed> {
        self.change_then(options, edit, &|| ())
    }

    pub fn change_then(
        &self,
        options: &Options,
        make: impl FnOnce(&mut Edit<'_>) -> Result<()>,
        before_commit: &dyn Fn(),
    ) -> Result<Changed> {
        let mut cached = self.still();
        let old = self.state();
        let mut edit = Edit::start(&self.store, &old.prefixes)?;
        make(&mut edit)?;
        let mut schema = cached.take();
        let mut new = State { options: options.clone(), prefixes: edit.prefixes.clone(), ..State::clone(&old) };
        let (subjects, warnings) = match patch::patch(&mut edit, &old, &mut new, &mut schema)? {
            Some((subjects, warnings)) => (Some(subjects), warnings),
            None => {
                schema = None;
                (None, refresh::refresh(&mut edit, &mut new)?)
            }
        };
        let changed = Changed { subjects, asserted: edit.asserted, derived: edit.derived, warnings };
        before_commit();
        let folder = self.folder.as_ref().filter(|_| !new.is_saved_as(&old));
        folder.iter().try_for_each(|folder| folder.announce(&old, &new, edit.probe.as_ref()))?;
        let new = Arc::new(new);
        {
            let mut state = self.state.write().unwrap_or_else(PoisonError::into_inner);
            edit.commit()?;
            *state = Arc::clone(&new);
        }
        *cached = schema;
        folder.iter().try_for_each(|folder| folder.save(&new))?;
        Ok(changed)
    }

    /// Puts what is in RocksDB's log into its tables, so that the next process need not replay it.
    pub fn settle_on_disk(&self, changed: &Changed) -> Result<()> {
        folder::settle(&self.store, changed.asserted.iter().chain(&changed.derived).sum())
    }

    pub fn asserted(&self) -> Result<Dataset> {
        let _still = self.still();
        asserted::all(self.store.iter(), &self.state().prefixes, |_| ())
    }

    /// A result that answers these goals, and questions about the schema, from the part of the store that bears on
    /// them. `None` if all of it may.
    pub fn excerpt_for(
        &self,
        goals: &[String],
        base: Option<&str>,
        options: &Options,
    ) -> Result<Option<Materialization>> {
        let _still = self.still();
        let state = self.state();
        let is_rdfs = options.logic == Logic::Rdfs || options.logic == state.options.logic;
        let Some(uses) = state.uses.as_ref().filter(|_| is_rdfs) else { return Ok(None) };
        let Some(terms) = ground_terms(goals, base, &state.prefixes) else { return Ok(None) };
        let asserted = Asserted::new(&self.store)?;
        let schema = Schema::settle(options, |needs| asserted.excerpt(needs, uses, &terms, &state.prefixes))?;
        Ok(Some(schema.result))
    }

    pub fn whole(&self, options: &Options) -> Result<Materialization> {
        Materializer { options: options.clone() }.materialize(self.asserted()?)
    }

    /// Runs a query on the graphs as they are stored. Its default graph is the view, unless it names its own.
    pub fn query(
        &self,
        mut query: spargebra::Query,
        view: View,
        cancel: CancellationToken,
    ) -> Result<QueryResults<'static>> {
        let describes = matches!(query, spargebra::Query::Describe { .. });
        let bound = {
            let _state = self.state.read().unwrap_or_else(PoisonError::into_inner);
            let graphs = query.dataset().is_none().then(|| view::fit(&mut query, &self.store, view)).transpose()?;
            let mut query = SparqlEvaluator::new().with_cancellation_token(cancel).for_query(query);
            graphs.into_iter().for_each(|graphs| query.dataset_mut().set_default_graph(graphs));
            query.on_store(&self.store)
        };
        Ok(match bound.execute()? {
            // A description has a triple once for each graph that it is in.
            QueryResults::Graph(triples) if describes => {
                let mut met = Set::default();
                QueryTripleIter::new(
                    triples.filter(move |triple| triple.as_ref().map_or(true, |triple| met.insert(triple.clone()))),
                )
                .into()
            }
            results => results,
        })
    }
}

/// The terms of the goals, unless one has a blank node. A goal that cannot be read is left for whoever asks it.
fn ground_terms(goals: &[String], base: Option<&str>, prefixes: &Prefixes) -> Option<Vec<String>> {
    let empty = DatasetBuilder::of_quads([], prefixes).ok()?;
    let mut terms = Vec::new();
    for goal in goals
        .iter()
        .filter(|text| crate::input::check_goal_nesting(text).is_ok())
        .filter_map(|text| Goal::parse(text, &empty, base).ok())
    {
        let names = crate::graph::Names::with_goal(&empty, &goal);
        terms.extend(goal.triples.iter().flatten().map(|&id| names.full(id).to_owned()));
    }
    (!terms.iter().any(|text| term::is_blank(text))).then_some(terms)
}
