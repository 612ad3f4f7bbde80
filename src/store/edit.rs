//! A transaction that keeps users out of the derived graphs, and remembers what they changed.

use super::asserted::{self, Source, is_derived};
use crate::data::Data;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map, Prefixes, term};
use oxigraph::store::{Store, Transaction};
use oxrdf::{BlankNode, GraphName, GraphNameRef, NamedOrBlankNode, Quad, Term};

/// Past this many changed quads, all is derived again.
const MOST_REMEMBERED: usize = 200_000;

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
    /// All quads of a store that was empty. They go to the bulk loader, which is as atomic and several times as fast.
    pub(super) first_load: Option<Vec<Quad>>,
}

impl<'a> Edit<'a> {
    pub(super) fn start(store: &'a Store, prefixes: &Prefixes) -> Result<Self> {
        let (after, prefixes) = (store.start_transaction()?, prefixes.clone());
        Ok(Self {
            before: store,
            after,
            prefixes,
            touched: Some(Vec::new()),
            asserted: Difference::default(),
            derived: Difference::default(),
            probe: None,
            first_load: None,
        })
    }

    pub(super) fn commit(self) -> Result<()> {
        self.after.commit()?;
        let Some(quads) = self.first_load else { return Ok(()) };
        let mut loader = self.before.bulk_loader();
        loader.load_quads(quads)?;
        Ok(loader.commit()?)
    }

    /// Derives everything again, for a store that another program may have changed.
    pub(super) fn distrust(&mut self) {
        self.touched = None;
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
        if is_there {
            self.after.insert(&quad)
        } else {
            self.after.remove(&quad)
        }
        self.asserted.count(is_there);
        self.touched.take_if(|touched| touched.len() >= MOST_REMEMBERED);
        self.touched.iter_mut().for_each(|touched| touched.push(quad.clone()));
        Ok(())
    }

    /// For the reasoner, which changes a quad at most once, and only one that is not yet as it should be.
    pub(super) fn set_derived(&mut self, quad: Quad, is_there: bool) {
        self.derived.count(is_there);
        self.probe.get_or_insert_with(|| (quad.clone(), is_there));
        match &mut self.first_load {
            Some(quads) => quads.push(quad),
            None if is_there => self.after.insert(&quad),
            None => self.after.remove(&quad),
        }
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
        name_of(graph).into_iter().for_each(|name| self.after.insert_named_graph(&name));
        Ok(())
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
        Ok(name_of(graph).into_iter().try_for_each(|name| self.after.remove_named_graph(&name))?)
    }

    /// Adds data and its prefixes, with its default graph going to `target`. Its blank nodes are new ones.
    pub fn add(&mut self, data: Data, target: &GraphName) -> Result<()> {
        let dataset = &for_a_store(data);
        let mut renamed: Map<BlankNode, BlankNode> = Map::default();
        let mut fresh = |node: &mut BlankNode| *node = renamed.entry(node.clone()).or_default().clone();
        dataset.prefixes.iter().for_each(|(name, namespace)| self.prefixes.add(name, namespace));
        quads(dataset, target, |term| rename(term, &mut fresh)).into_iter().try_for_each(|quad| self.insert(quad))
    }

    /// The same, as the only change of this edit.
    pub(super) fn load(&mut self, data: Data, target: &GraphName) -> Result<()> {
        if !self.before.is_empty()? {
            return self.add(data, target);
        }
        let dataset = &for_a_store(data);
        Self::check_writable(target.as_ref())?;
        dataset.prefixes.iter().for_each(|(name, namespace)| self.prefixes.add(name, namespace));
        let respelt = |(id, text)| as_stored(text).map(|stored| (dataset.terms.term(id), stored));
        let spellings: Map<Term, Term> = dataset.terms.iter().filter_map(respelt).collect();
        let quads =
            quads(dataset, target, |term| spellings.get(term).into_iter().for_each(|spelt| term.clone_from(spelt)));
        (self.asserted.inserted, self.touched, self.first_load) = (quads.len(), None, Some(quads));
        Ok(())
    }
}

/// A store does not know files, so modules must be in their graphs before they go there.
fn for_a_store(data: Data) -> Dataset {
    let mut dataset = data.builder.finish();
    crate::survey::place_modules(&mut dataset);
    dataset
}

fn quads(dataset: &Dataset, target: &GraphName, mut adjust: impl FnMut(&mut Term)) -> Vec<Quad> {
    let mut term = |id: Id| {
        let mut term = dataset.terms.term(id);
        adjust(&mut term);
        term
    };
    let mut quads = Vec::new();
    for (name, triples) in dataset.graphs() {
        let name = name.and_then(|name| NamedOrBlankNode::try_from(term(name)).ok());
        let graph = name.map_or_else(|| target.clone(), GraphName::from);
        let triples = triples
            .iter()
            .filter_map(|&[subject, predicate, object]| term::triple(term(subject), term(predicate), term(object)));
        quads.extend(triples.map(|triple| triple.in_graph(graph.clone())));
    }
    quads
}

fn name_of(graph: &GraphName) -> Option<NamedOrBlankNode> {
    match graph {
        GraphName::NamedNode(name) => Some(name.clone().into()),
        GraphName::BlankNode(name) => Some(name.clone().into()),
        GraphName::DefaultGraph => None,
    }
}

/// Visits each blank node of a term.
pub fn rename(mut term: &mut Term, visit: &mut dyn FnMut(&mut BlankNode)) {
    while let Term::Triple(triple) = term {
        if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            visit(node);
        }
        term = &mut triple.object;
    }
    if let Term::BlankNode(node) = term {
        visit(node);
    }
}

/// What oxigraph's store makes of a term, if that is something else: `"+1"^^xsd:int` becomes `1`.
fn as_stored(text: &str) -> Option<oxrdf::Term> {
    let term = text.contains("\"^^<").then(|| term::parse(text))?;
    let (trial, any) = (oxigraph::store::Store::new().ok()?, oxrdf::vocab::rdf::VALUE);
    trial.insert(oxrdf::QuadRef::new(any, any, &term, oxrdf::GraphNameRef::DefaultGraph)).ok()?;
    Some(trial.iter().next()?.ok()?.object).filter(|stored| *stored != term)
}
