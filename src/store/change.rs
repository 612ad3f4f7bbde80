//! Changes to a store, each with its consequences in one transaction.

use super::edit::{Difference, Edit};
use super::{MaterializedStore, State, folder, patch, refresh, update};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::input::Project;
use crate::materialization::Materialization;
use crate::materializer::Materializer;
use crate::options::{Choice, Logic, Options};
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
        let mut edit = Edit::start(store, &Default::default())?;
        let mut result = refresh::refresh(&mut edit, &self.options)?;
        edit.commit()?;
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
        let change = self.change(|edit| edit.load(data, graph))?;
        Ok(Change { warnings: [warnings, change.warnings].concat(), ..change })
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
            self.change(|edit| update::apply(update, edit, &self.options.cancellation.token))
        })
    }

    /// Derives everything again, as is needed after another program has written to the store.
    pub fn refresh(&self) -> Result<Change, Error> {
        self.change(|edit| {
            edit.distrust();
            Ok(())
        })
    }

    /// Makes any change and draws its consequences. On an error nothing has changed.
    pub fn change(&self, make: impl FnOnce(&mut Edit<'_>) -> Result<(), Error>) -> Result<Change, Error> {
        let (shared, mut cached) = (&*self.shared, self.still());
        let old = self.state();
        let mut edit = Edit::start(&shared.store, &old.prefixes)?;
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

        shared.observer.tell(Progress::Committing);
        let folder = shared.folder.as_ref().filter(|_| !new.is_saved_as(&old));
        folder.iter().try_for_each(|folder| folder.announce(&old, &new, edit.probe.as_ref()))?;
        let new = Arc::new(new);
        {
            let mut state = shared.state.write().unwrap_or_else(PoisonError::into_inner);
            edit.commit()?;
            *state = Arc::clone(&new);
        }
        *cached = schema;
        folder.iter().try_for_each(|folder| folder.save(&new))?;
        Ok(Change { logic, asserted, derived, subjects, materialization, warnings })
    }

    /// Tidies a store on disk after a change, so that the next process opens it quickly.
    pub fn settle(&self, change: &Change) -> Result<(), Error> {
        let quads = [change.asserted, change.derived].iter().map(|of| of.inserted + of.removed).sum();
        self.shared.folder.iter().try_for_each(|_| folder::settle(&self.shared.store, quads))
    }
}
