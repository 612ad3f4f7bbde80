//! The next mirror, in the making.

use super::layer::{Layer, Order, Quad};
use super::{DEFAULT_GRAPH, Mirror};
use crate::error::Result;
use crate::graph::{Dictionary, Id, Map, Set, sorted, term};
use crate::store::asserted::name_of;
use crate::store::scan::{self, Graphs};
use crate::store::source::Source;
use oxrdf::{NamedOrBlankNodeRef, TermRef};
use std::sync::Arc;

pub struct Draft {
    old: Mirror,
    /// The terms that the old base lacks.
    terms: Dictionary,
    /// Each quad that was set, and whether it is there then.
    changes: Vec<(Quad, bool)>,
    graphs: Map<Id, bool>,
    text: String,
}

impl Draft {
    pub fn after(old: &Mirror) -> Self {
        let terms = old.added.terms.clone();
        Self { old: old.clone(), terms, changes: Vec::new(), graphs: Map::default(), text: String::new() }
    }

    /// With all that a store has.
    pub fn of(source: &dyn Source) -> Result<Self> {
        let mut draft = Self::after(&Mirror::default());
        for name in source.graph_names() {
            draft.set_graph(name?.as_ref(), true);
        }
        let pieces = scan::pieces(source, Graphs::All, |quads| {
            let mut piece = Self::after(&Mirror::default());
            for quad in quads {
                piece.set(&quad?, true);
            }
            Ok(piece)
        });
        for Self { old, terms, changes, .. } in pieces? {
            let ids: Vec<Id> =
                old.base.terms.iter().chain(terms.iter()).map(|(_, text)| id(text, &old, &mut draft.terms)).collect();
            draft.changes.extend(changes.into_iter().map(|(quad, _)| (quad.map(|own| ids[own as usize]), true)));
        }
        Ok(draft)
    }

    fn id(&mut self, term: TermRef<'_>) -> Id {
        self.text.clear();
        match term {
            TermRef::Literal(_) | TermRef::Triple(_) => {
                term::write(term::by_value(term.into()).as_ref(), &mut self.text)
            }
            resource => term::write(resource, &mut self.text),
        }
        id(&self.text, &self.old, &mut self.terms)
    }

    pub fn set(&mut self, quad: &oxrdf::Quad, is_there: bool) {
        let [subject, predicate, object] =
            [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()]
                .map(|term| self.id(term));
        let graph = name_of(&quad.graph_name).map(|name| self.id(name.as_ref().into()));
        self.graphs.extend(graph.filter(|_| is_there).map(|graph| (graph, true)));
        self.changes.push(([subject, predicate, object, graph.unwrap_or(DEFAULT_GRAPH)], is_there));
    }

    /// A graph's quads are set apart from this.
    pub fn set_graph(&mut self, name: NamedOrBlankNodeRef<'_>, is_there: bool) {
        let name = self.id(name.into());
        self.graphs.insert(name, is_there);
    }

    pub fn finish(mut self) -> Mirror {
        let Mirror { base, added, removed, mut graphs } = self.old;
        self.graphs.retain(|name, is_there| graphs.binary_search(name).is_ok() != *is_there);
        if !self.graphs.is_empty() {
            let names = graphs.iter().chain(self.graphs.keys()).copied();
            graphs = Arc::new(sorted(names.filter(|name| self.graphs.get(name) != Some(&false))));
        }
        // The earlier changes go first, so that the last word on each quad stands.
        let earlier = added.sorted(Order::Subject).iter().map(|&quad| (quad, true));
        self.changes.splice(..0, earlier.chain(removed.iter().map(|&quad| (quad, false))));
        self.changes.sort_by_key(|&(quad, _)| Order::Subject.rank(quad));
        let (mut added, mut removed) = (Vec::new(), Set::default());
        for &(quad, is_there) in self.changes.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last) {
            match (is_there, base.contains(quad)) {
                (true, false) => added.push(quad),
                (false, true) => _ = removed.insert(quad),
                _ => {}
            }
        }
        drop(self.changes);
        // Each change copies the small layer, and a merge copies the large one. The square root balances the two.
        let most_recent = 64 + 2 * base.sorted(Order::Subject).len().isqrt();
        if added.len() + removed.len() + self.terms.len() as usize > most_recent {
            return merged(&base, &self.terms, &added, &removed, &graphs);
        }
        Mirror { base, added: Arc::new(Layer::new(self.terms, |_| added.clone())), removed: Arc::new(removed), graphs }
    }
}

fn id(text: &str, old: &Mirror, more_terms: &mut Dictionary) -> Id {
    old.base.terms.find(text).unwrap_or_else(|| old.base.terms.len() + more_terms.intern(text))
}

/// One layer, without the terms that are no longer used. The others keep their order, so the quads stay sorted.
fn merged(base: &Layer, more_terms: &Dictionary, added: &[Quad], removed: &Set<Quad>, graphs: &[Id]) -> Mirror {
    let quads = |order| base.sorted(order).iter().filter(|quad| !removed.contains(*quad)).chain(added);
    let mut is_used = vec![false; (base.terms.len() + more_terms.len()) as usize];
    quads(Order::Subject).flatten().chain(graphs).chain([&DEFAULT_GRAPH]).for_each(|&id| is_used[id as usize] = true);
    let (mut terms, texts) = (Dictionary::default(), base.terms.iter().chain(more_terms.iter()));
    let ids: Vec<Id> =
        texts.zip(is_used).map(|((_, text), is_used)| if is_used { terms.intern(text) } else { Id::MAX }).collect();
    let count = base.sorted(Order::Subject).len() + added.len() - removed.len();
    let renumbered = |order| {
        let mut all = Vec::with_capacity(count);
        all.extend(quads(order).map(|quad| quad.map(|id| ids[id as usize])));
        all
    };
    Mirror {
        base: Arc::new(Layer::new(terms, renumbered)),
        graphs: Arc::new(graphs.iter().map(|&name| ids[name as usize]).collect()),
        ..Mirror::default()
    }
}
