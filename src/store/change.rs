//! Changes to a store, each with its consequences in one transaction.

use super::edit::{Difference, Edit, MOST_REMEMBERED};
use super::incoming::Incoming;
use super::update::Matcher;
use super::{Freshness, MaterializedStore, State, folder, patch, refresh, report, update};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::input::Project;
use crate::materialization::Materialization;
use crate::materializer::Materializer;
use crate::options::{Choice, Logic, Options, View};
use crate::progress::Progress;
use crate::query::update::Update;
use crate::stack::with_room;
use crate::text::{count, grouped};
use crate::vocab::OWL;
use crate::warning::Warning;
use oxigraph::store::Store;
use oxrdf::vocab::rdf;
use oxrdf::{GraphName, NamedNode};
use spargebra::algebra::QueryDataset;
use std::fmt;
use std::sync::{Arc, PoisonError};

/// A smaller load is quick enough in one transaction.
const LEAST_BULK: usize = 20_000;

/// Reasoning about one new triple alone costs about as much as reading this many stored ones again.
const PATCH_COST: u64 = 16;

/// What a change to a store did. It prints as the line that ends `typica load`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Change {
    /// The logic of the derived graphs.
    pub logic: Logic,
    /// What happened to the asserted graphs.
    pub asserted: Difference,
    /// What happened to the derived graphs.
    pub derived: Difference,
    /// How many subjects were reasoned about again, unless it was all of them.
    pub subjects: Option<usize>,
    /// The whole result, if everything was reasoned about.
    pub materialization: Option<Materialization>,
    /// What the user should be told.
    pub warnings: Vec<Warning>,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [asserted, derived] =
            [self.asserted, self.derived].map(|of| format!("+{} -{}", grouped(of.inserted), grouped(of.removed)));
        let extent = self.subjects.map_or("everything".to_owned(), |subjects| count(subjects, "subject"));
        write!(f, "logic {}: asserted {asserted}, derived {derived}; reasoned about {extent}", self.logic.name())
    }
}

impl Materializer {
    /// Reasons over all graphs of a store, and replaces its derived graphs in one transaction.
    ///
    /// On an error the store is unchanged. A [`MaterializedStore`] keeps them up to date through later changes.
    ///
    /// ```
    /// use typica::oxigraph::{io::RdfFormat, store::Store};
    ///
    /// let store = Store::new()?;
    /// store.load_from_slice(RdfFormat::Turtle, &std::fs::read("data/penguins.ttl")?)?;
    /// let result = typica::Materializer::new().materialize_store(&store)?;
    /// assert!(result.derived_quads().all(|quad| store.contains(&quad).unwrap()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn materialize_store(&self, store: &Store) -> Result<Materialization, Error> {
        let mut edit = Edit::start(store, &Default::default(), None)?;
        let mut result = refresh::refresh(&mut edit, &self.options)?;
        edit.prepare(false)?.commit()?;
        result.warnings.extend(missing_imports(store)?);
        Ok(Materialization::new(result, None))
    }
}

fn missing_imports(store: &Store) -> Result<Vec<Warning>> {
    let [imports, version, ontology] =
        ["imports", "versionIRI", "Ontology"].map(|name| NamedNode::new_unchecked([OWL, name].concat()));
    let patterns = [(imports.as_ref(), None), (version.as_ref(), None), (rdf::TYPE, Some(ontology.as_ref().into()))];
    let quads = patterns
        .into_iter()
        .flat_map(|(predicate, object)| store.quads_for_pattern(None, Some(predicate), object, None));
    Ok(Project::of_quads(&quads.collect::<Result<Vec<_>, _>>()?).missing_imports())
}

impl MaterializedStore {
    /// Adds data and its prefixes, with its default graph going to `graph`, like `typica load`.
    pub fn load(&self, mut data: Data, graph: &GraphName) -> Result<Change, Error> {
        let warnings = data.take_warnings();
        let incoming = Incoming::new(data);
        let change = self.change(move |edit| match self.is_large(incoming.triple_count(), edit)? {
            true => edit.add_in_bulk(&incoming, graph),
            false => edit.add_one_by_one(&incoming, graph),
        })?;
        Ok(Change { warnings: [warnings, change.warnings].concat(), ..change })
    }

    fn is_large(&self, triples: usize, edit: &Edit<'_>) -> Result<bool> {
        let may_patch = self.state().uses.is_some() && triples < MOST_REMEMBERED;
        let is_small_share = |[stored, ..]: [u64; 5]| triples as u64 * PATCH_COST < stored;
        let is_patched = may_patch && report::read_counts(edit)?.is_some_and(is_small_share);
        Ok(edit.before.is_empty()? || (triples >= LEAST_BULK && !is_patched))
    }

    /// Runs a SPARQL update, like `typica update`.
    pub fn update(&self, text: &str) -> Result<Change, Error> {
        self.run_update(text, None)
    }

    /// The same, with these graphs as the `USING` and `USING NAMED` of each operation.
    pub fn update_using(&self, text: &str, default: Vec<NamedNode>, named: Vec<NamedNode>) -> Result<Change, Error> {
        self.run_update(text, Some(QueryDataset { default, named: Some(named) }))
    }

    fn run_update(&self, text: &str, using: Option<QueryDataset>) -> Result<Change> {
        with_room(crate::input::check_query(text, true, self.options.max_nesting)?, || {
            let mut update = Update::parse(text, &self.state().prefixes, self.base.as_deref())?;
            using.iter().try_for_each(|graphs| update.use_graphs(graphs))?;
            let matcher = Matcher { view: self.update_view, cancellation: &self.options.cancellation };
            self.change(|edit| self.check_update_view().and_then(|()| update::apply(update, edit, &matcher)))
        })
    }

    fn check_update_view(&self) -> Result<()> {
        match self.update_view {
            Some(_) if self.logic() == Some(Logic::Contexts) => {
                Err(Error::input("under `contexts` an update takes no view")
                    .with_hint("name a context's graph, as in `USING <urn:typica:graph:cautious:CONTEXT>`"))
            }
            Some(View::Strict | View::Presumed) if self.freshness() != Freshness::Fresh => {
                Err(Error::input("the store's derived graphs are not those of these options, so it has no view")
                    .with_hint("run `typica load --store DIR` with them first"))
            }
            _ => Ok(()),
        }
    }

    /// Derives everything again, as is needed after another program has written to the store.
    pub fn refresh(&self) -> Result<Change, Error> {
        self.change(|edit| edit.distrust())
    }

    /// Makes any change and draws its consequences. On an error nothing has changed.
    pub fn change(&self, make: impl FnOnce(&mut Edit<'_>) -> Result<(), Error>) -> Result<Change, Error> {
        let (shared, mut cached) = (&*self.shared, self.still());
        shared.folder.iter().for_each(|folder| folder.note_attempt());
        self.options.cancellation.check()?;
        let old = self.state();
        let mut edit = Edit::start(&shared.store, &old.prefixes, self.mirror().as_ref())?;
        make(&mut edit)?;
        let mut schema = cached.take();
        let options = Options { named_closure: old.options.named_closure, ..self.options.remembered() };
        let mut new = State { options, prefixes: edit.prefixes.clone(), ..State::clone(&old) };
        let (subjects, materialization, warnings) =
            match patch::patch(&mut edit, &old, &mut new, &mut schema, &self.options)? {
                Some((subjects, warnings)) => (Some(subjects), None, warnings),
                None => {
                    let result = refresh::refresh(&mut edit, &self.options)?;
                    (new.logic, new.is_outdated, schema) = (Some(result.options.logic), false, None);
                    new.options.named_closure = result.options.named_closure;
                    new.uses = refresh::uses(&result)?.map(Arc::new);
                    let warnings = result.warnings.clone();
                    (None, Some(Materialization::new(result, self.base.clone())), warnings)
                }
            };
        let (logic, asserted, derived) = (new.logic.unwrap_or_default(), edit.asserted, edit.derived);

        self.commit(edit, &old, new)?;
        *cached = schema;
        Ok(Change { logic, asserted, derived, subjects, materialization, warnings })
    }

    fn commit(&self, edit: Edit<'_>, old: &State, new: State) -> Result<()> {
        let (shared, new) = (&*self.shared, Arc::new(new));
        self.options.cancellation.check()?;
        shared.observer.tell(Progress::Committing);
        let saver = shared.folder.as_ref().filter(|_| !new.is_saved_as(old) || edit.last_to_go.is_some());
        saver
            .iter()
            .try_for_each(|folder| folder.announce(old, &new, edit.probe.as_ref(), edit.last_to_go.as_ref()))?;
        let prepared = edit.prepare(shared.folder.is_some())?;
        {
            let mut current = shared.current.write().unwrap_or_else(PoisonError::into_inner);
            (current.mirror, current.state) = (prepared.commit()?, Arc::clone(&new));
        }
        shared.folder.iter().try_for_each(|folder| folder.sync())?;
        saver.iter().try_for_each(|folder| folder.save(&new))
    }

    /// Tidies a store on disk after a change, so that the next process opens it quickly.
    pub fn settle(&self, change: &Change) -> Result<(), Error> {
        // Compacting rewrites the whole store, so it is not worth it for what is only added to one.
        let is_all = |result: &Materialization| {
            let graphs = result.reasoned().dataset.graphs();
            [0, graphs.map(|(_, triples)| triples.len()).sum()].contains(&change.asserted.inserted)
        };
        let is_large_removal = change.asserted.removed + change.derived.removed > 100_000;
        let compacts =
            is_large_removal || (change.asserted.removed == 0 && change.materialization.as_ref().is_some_and(is_all));
        self.shared.folder.iter().try_for_each(|_| folder::settle(&self.shared.store, compacts))
    }
}
