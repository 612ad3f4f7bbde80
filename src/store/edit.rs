//! A transaction that keeps users out of the derived graphs, and remembers what they changed.

use super::asserted::{self, name_of};
use super::incoming::Incoming;
use super::mirror::{Draft, Mirror};
use super::source::{Source, is_derived};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::graph::Prefixes;
use oxigraph::store::{BulkLoader, Store, Transaction};
use oxrdf::{GraphName, GraphNameRef, NamedOrBlankNode, Quad};

/// Past this many changed quads, all is derived again.
pub const MOST_REMEMBERED: usize = 200_000;

/// How many quads a change inserted and removed.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Difference {
    /// The quads that were not there before.
    pub inserted: usize,
    /// The quads that are there no longer.
    pub removed: usize,
}

impl Difference {
    fn count(&mut self, is_there: bool) {
        *(if is_there { &mut self.inserted } else { &mut self.removed }) += 1;
    }
}

/// A change to a [`MaterializedStore`](crate::MaterializedStore) in the making. Only asserted graphs can be written to.
pub struct Edit<'a> {
    /// No other writer is at work, so this stays as it was.
    pub(super) before: &'a Store,
    pub(super) after: Transaction<'a>,
    pub(super) prefixes: Prefixes,
    /// The asserted quads that may have changed. `None` if they are not known.
    pub(super) touched: Option<Vec<Quad>>,
    pub(super) asserted: Difference,
    pub(super) derived: Difference,
    /// A quad that the commit will add or remove, and which of the two.
    pub(super) probe: Option<(Quad, bool)>,
    /// The quads that a large load adds, which `after` does not see. A bulk loader takes them several times as fast.
    pub(super) bulk: Option<Vec<Quad>>,
    /// A quad that `after` removes, since beside `bulk` that is a step of its own.
    pub(super) last_to_go: Option<Quad>,
    mirror: Option<Draft>,
}

/// An edit whose slow work is done, though nobody sees it yet.
pub struct Prepared<'a> {
    loader: Option<BulkLoader<'a>>,
    transaction: Transaction<'a>,
    mirror: Option<Mirror>,
}

impl Prepared<'_> {
    pub fn commit(self) -> Result<Option<Mirror>> {
        self.loader.map(BulkLoader::commit).transpose()?;
        self.transaction.commit()?;
        Ok(self.mirror)
    }
}

impl<'a> Edit<'a> {
    pub(super) fn start(store: &'a Store, prefixes: &Prefixes, mirror: Option<&Mirror>) -> Result<Self> {
        let (after, prefixes) = (store.start_transaction()?, prefixes.clone());
        Ok(Self {
            before: store,
            after,
            prefixes,
            touched: Some(Vec::new()),
            asserted: Difference::default(),
            derived: Difference::default(),
            probe: None,
            bulk: None,
            last_to_go: None,
            mirror: mirror.map(Draft::after),
        })
    }

    pub(super) fn prepare(mut self, is_on_disk: bool) -> Result<Prepared<'a>> {
        let mut loader = self.bulk.as_ref().filter(|_| is_on_disk).map(|_| self.before.bulk_loader());
        let quads = self.bulk.unwrap_or_default();
        match &mut loader {
            Some(loader) => loader.load_quads(quads)?,
            None => self.after.extend(&quads),
        }
        Ok(Prepared { loader, transaction: self.after, mirror: self.mirror.map(Draft::finish) })
    }

    /// Derives everything again, for a store that another program may have changed.
    pub(super) fn distrust(&mut self) -> Result<()> {
        self.touched = None;
        self.mirror = self.mirror.take().map(|_| Draft::of(&self.after)).transpose()?;
        Ok(())
    }

    fn write(&mut self, quad: Quad, is_there: bool) {
        self.mirror.iter_mut().for_each(|mirror| mirror.set(&quad, is_there));
        match (&mut self.bulk, is_there) {
            (Some(quads), true) => quads.push(quad),
            (None, true) => self.after.insert(&quad),
            (bulk, false) => {
                self.after.remove(&quad);
                self.last_to_go = bulk.is_some().then_some(quad);
            }
        }
    }

    pub(super) fn write_graph(&mut self, name: &NamedOrBlankNode, is_there: bool) -> Result<()> {
        self.mirror.iter_mut().for_each(|mirror| mirror.set_graph(name.as_ref(), is_there));
        if is_there {
            self.after.insert_named_graph(name);
            return Ok(());
        }
        Ok(self.after.remove_named_graph(name)?)
    }

    /// An error for a derived graph.
    pub fn check_writable(graph: GraphNameRef<'_>) -> Result<()> {
        match is_derived(graph) {
            true => Err(Error::input(format!("{graph} is a derived graph, which only the reasoner writes to"))),
            false => Ok(()),
        }
    }

    /// Adds a quad, unless it is there.
    pub fn insert(&mut self, quad: Quad) -> Result<()> {
        self.set(quad, true)
    }

    /// Removes a quad, if it is there.
    pub fn remove(&mut self, quad: Quad) -> Result<()> {
        self.set(quad, false)
    }

    fn set(&mut self, quad: Quad, is_there: bool) -> Result<()> {
        Self::check_writable(quad.graph_name.as_ref())?;
        if self.after.contains(&quad)? == is_there {
            return Ok(());
        }
        let undone = if is_there { &mut self.asserted.removed } else { &mut self.asserted.inserted };
        if *undone > 0 && self.before.contains(&quad)? == is_there {
            *undone -= 1;
        } else {
            self.asserted.count(is_there);
        }
        self.touched.take_if(|touched| touched.len() >= MOST_REMEMBERED);
        self.touched.iter_mut().for_each(|touched| touched.push(quad.clone()));
        self.write(quad, is_there);
        Ok(())
    }

    /// For the reasoner, which changes a quad at most once, and only one that is not yet as it should be.
    pub(super) fn set_derived(&mut self, quad: Quad, is_there: bool) {
        self.derived.count(is_there);
        self.probe.get_or_insert_with(|| (quad.clone(), is_there));
        self.write(quad, is_there);
    }

    /// Makes a set of derived quads into another.
    pub(super) fn replace_derived(&mut self, mut old: crate::graph::Set<Quad>, new: impl IntoIterator<Item = Quad>) {
        for quad in new {
            if !old.remove(&quad) {
                self.set_derived(quad, true);
            }
        }
        old.into_iter().for_each(|quad| self.set_derived(quad, false));
    }

    /// The quads whose presence differs, as the store spells them: it rewrites some literals.
    pub(super) fn net_changes(&mut self) -> Result<Option<Vec<Quad>>> {
        let Some(touched) = &self.touched else { return Ok(None) };
        let mut changes = Vec::new();
        for quad in touched {
            let pattern = (Some(quad.subject.as_ref()), Some(quad.predicate.as_ref()), Some(quad.object.as_ref()));
            let find =
                |source: &dyn Source| source.matching(pattern, Some(quad.graph_name.as_ref())).next().transpose();
            let (quad, is_added) = match (find(self.before)?, find(&self.after)?) {
                (None, Some(added)) => (added, true),
                (Some(removed), None) => (removed, false),
                _ => continue,
            };
            self.probe.get_or_insert_with(|| (quad.clone(), is_added));
            changes.push(quad);
        }
        Ok(Some(changes))
    }

    /// The default graph and the named graphs that users may write to.
    pub fn graphs(&self) -> Result<Vec<GraphName>> {
        Ok(asserted::graphs(&self.after).collect::<Result<_, _>>()?)
    }

    /// Whether the store has a graph, even an empty one.
    pub fn has_graph(&self, graph: &GraphName) -> Result<bool> {
        Ok(name_of(graph).map_or(Ok(true), |name| self.after.contains_named_graph(&name))?)
    }

    /// Makes an empty graph, unless it is there.
    pub fn create_graph(&mut self, graph: &GraphName) -> Result<()> {
        Self::check_writable(graph.as_ref())?;
        name_of(graph).iter().try_for_each(|name| self.write_graph(name, true))
    }

    /// Removes a graph's quads.
    pub fn clear_graph(&mut self, graph: &GraphName) -> Result<()> {
        Self::check_writable(graph.as_ref())?;
        let quads: Vec<_> = self.after.matching((None, None, None), Some(graph.as_ref())).collect();
        quads.into_iter().try_for_each(|quad| self.remove(quad?))
    }

    /// Removes a graph and its quads.
    pub fn drop_graph(&mut self, graph: &GraphName) -> Result<()> {
        self.clear_graph(graph)?;
        name_of(graph).iter().try_for_each(|name| self.write_graph(name, false))
    }

    /// Adds data and its prefixes, with its default graph going to `target`. Its blank nodes are new ones.
    pub fn add(&mut self, data: Data, target: &GraphName) -> Result<()> {
        self.add_one_by_one(&Incoming::new(data), target)
    }

    pub(super) fn add_one_by_one(&mut self, incoming: &Incoming, target: &GraphName) -> Result<()> {
        incoming.add_prefixes_to(&mut self.prefixes);
        incoming.quads(target, true).into_iter().try_for_each(|quad| self.insert(quad))
    }

    /// The same, as the only change of this edit. Everything is then derived again, and the new quads are counted.
    pub(super) fn add_in_bulk(&mut self, incoming: &Incoming, target: &GraphName) -> Result<()> {
        Self::check_writable(target.as_ref())?;
        incoming.add_prefixes_to(&mut self.prefixes);
        (self.touched, self.bulk) = (None, Some(Vec::new()));
        incoming.quads(target, !self.before.is_empty()?).into_iter().for_each(|quad| self.write(quad, true));
        Ok(())
    }
}
