//! Facts in sorted layers. Layers never change, so a clone of a store is cheap and can grow on its own.

use crate::error::Result;
use crate::graph::{Id, Indexed, Triple, TripleSet};
use rayon::prelude::*;
use std::sync::Arc;

/// About this many facts make one task for a thread.
const TASK: usize = 8192;

pub type Layer = Indexed;

/// No fact is in two layers.
#[derive(Default, Clone)]
pub struct Store {
    layers: Vec<Arc<Layer>>,
    /// This many layers are never merged with later ones.
    sealed: usize,
}

impl Store {
    pub fn of(layers: Vec<Arc<Layer>>) -> Self {
        Self { sealed: layers.len(), layers }
    }

    pub fn layers(&self) -> &[Arc<Layer>] {
        &self.layers
    }

    pub fn len(&self) -> usize {
        self.layers.iter().map(|layer| layer.facts().len()).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> {
        self.layers.iter().flat_map(|layer| layer.facts().iter().copied())
    }

    /// The facts that were added since the last [`seal`](Self::seal).
    pub fn unsealed(&self) -> impl Iterator<Item = Triple> {
        self.layers[self.sealed..].iter().flat_map(|layer| layer.facts().iter().copied())
    }

    #[inline]
    pub fn contains(&self, fact: Triple) -> bool {
        self.layers.iter().any(|layer| layer.position(fact).is_some())
    }

    pub fn about(&self, subject: Id) -> impl Iterator<Item = Triple> {
        self.layers.iter().flat_map(move |layer| layer.about(subject)).copied()
    }

    #[inline]
    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> {
        self.layers.iter().flat_map(move |layer| layer.from(subject, predicate)).map(|fact| fact[2])
    }

    #[inline]
    pub fn subjects(&self, predicate: Id, object: Id) -> impl Iterator<Item = Id> {
        self.layers.iter().flat_map(move |layer| layer.facts().turned_to(object, predicate)).map(|turned| turned[2])
    }

    /// The facts that pass a test, found on all cores.
    pub fn filter(&self, test: impl Fn(Triple) -> bool + Sync) -> Vec<Triple> {
        let tasks: Vec<&[Triple]> = self.layers.iter().flat_map(|layer| layer.facts().chunks(8 * TASK)).collect();
        tasks.into_par_iter().flat_map_iter(|task| task.iter().copied().filter(|&fact| test(fact))).collect()
    }

    /// Adds facts that it does not have. Layers of like size are merged, so there are only logarithmically many.
    pub fn add(&mut self, mut facts: TripleSet) {
        if facts.is_empty() {
            return;
        }
        while self.layers.len() > self.sealed
            && let Some(last) = self.layers.pop_if(|last| last.facts().len() < 3 * facts.len())
        {
            facts = last.facts().merged(&facts);
        }
        self.layers.push(Arc::new(Layer::new(facts)));
    }

    /// Makes one layer of all that was added since the last time, and returns it.
    pub fn seal(&mut self) -> Arc<Layer> {
        let layer = match <[_; 1]>::try_from(self.layers.split_off(self.sealed)) {
            Ok([only]) => only,
            Err(open) => Arc::new(Layer::new(
                open.into_iter().rev().fold(TripleSet::default(), |all, layer| layer.facts().merged(&all)),
            )),
        };
        self.layers.extend((!layer.facts().is_empty()).then(|| Arc::clone(&layer)));
        self.sealed = self.layers.len();
        layer
    }
}

/// Works on runs of whole subjects, on all cores. The results are in the order of the facts.
pub fn by_subjects<T: Send>(facts: &[Triple], work: impl Fn(&[Triple]) -> Result<T> + Sync) -> Result<Vec<T>> {
    if facts.len() <= TASK {
        return Ok(vec![work(facts)?]);
    }
    let (mut tasks, mut rest) = (Vec::new(), facts);
    while let Some(&[last, ..]) = rest.get(TASK).or(rest.last()) {
        let task;
        (task, rest) = rest.split_at(rest.partition_point(|fact| fact[0] <= last));
        tasks.push(task);
    }
    tasks.into_par_iter().map(&work).collect()
}
