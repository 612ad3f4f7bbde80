//! The asserted data, with the file and the graph that each triple came in.

use super::{Batch, Dictionary, Id, Map, Prefixes, Triple, TripleSet, term};
use crate::error::{Error, Result};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The triples that one source put in one graph.
struct Segment {
    graph: Option<Id>,
    source: usize,
    triples: TripleSet,
}

pub struct Dataset {
    pub terms: Dictionary,
    pub prefixes: Prefixes,
    sources: Vec<String>,
    /// Sorted by graph.
    segments: Vec<Segment>,
    /// `None` when a single segment is the union already.
    union: Option<TripleSet>,
}

impl Dataset {
    /// The triples of all graphs.
    pub fn union(&self) -> &TripleSet {
        self.union.as_ref().unwrap_or_else(|| &self.segments[0].triples)
    }

    /// Each graph's name and triples, the default graph first.
    pub fn graphs(&self) -> impl Iterator<Item = (Option<Id>, Cow<'_, TripleSet>)> {
        self.segments.chunk_by(|a, b| a.graph == b.graph).map(|segments| match segments {
            [only] => (only.graph, Cow::Borrowed(&only.triples)),
            _ => (segments[0].graph, Cow::Owned(merge(segments))),
        })
    }

    pub fn files(&self) -> &[String] {
        &self.sources
    }

    /// Moves each file's default graph to the graph given for that file.
    pub fn name_default_graphs(&mut self, graphs: &[Option<Id>]) {
        for segment in &mut self.segments {
            segment.graph = segment.graph.or(graphs[segment.source]);
        }
        self.segments.sort_by_key(|segment| (segment.graph, segment.source));
    }

    /// The triples of one file, by its position among them.
    pub fn file(&self, source: usize) -> TripleSet {
        self.segments
            .iter()
            .filter(|segment| segment.source == source)
            .flat_map(|segment| segment.triples.iter().copied())
            .collect()
    }

    pub fn has_named_graphs(&self) -> bool {
        self.segments.last().is_some_and(|segment| segment.graph.is_some())
    }

    fn segments_with(&self, triple: Triple) -> impl Iterator<Item = &Segment> {
        self.segments.iter().filter(move |segment| segment.triples.contains(triple))
    }

    pub fn graphs_of(&self, triple: Triple) -> Vec<Option<Id>> {
        super::sorted(self.segments_with(triple).map(|segment| segment.graph))
    }

    /// The files that assert a triple.
    pub fn files_of(&self, triple: Triple) -> Vec<&str> {
        let files = self.segments_with(triple).filter_map(|segment| self.sources.get(segment.source));
        super::sorted(files.map(String::as_str))
    }
}

fn merge(segments: &[Segment]) -> TripleSet {
    TripleSet::new(segments.iter().map(|segment| &*segment.triples).collect::<Vec<_>>().concat())
}

#[derive(Clone, Copy, PartialEq)]
pub enum BlankNodes {
    /// A label names one node everywhere, as in a store.
    Shared,
    /// A label names one node within its file.
    PerFile,
}

pub struct DatasetBuilder {
    terms: Dictionary,
    pub prefixes: Prefixes,
    sources: Vec<String>,
    segments: BTreeMap<(Option<Id>, usize), Vec<Triple>>,
    blank_nodes: BlankNodes,
    labels: Map<Box<str>, Id>,
    fresh_labels: u64,
}

impl DatasetBuilder {
    pub fn new(blank_nodes: BlankNodes) -> Self {
        Self {
            terms: Dictionary::with_vocabulary(),
            prefixes: Prefixes::default(),
            sources: Vec::new(),
            segments: BTreeMap::new(),
            blank_nodes,
            labels: Map::default(),
            fresh_labels: 0,
        }
    }

    pub fn start_file(&mut self, name: &str) {
        self.sources.push(name.to_owned());
        self.labels.clear();
    }

    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        // Half the range stays free for the terms of ranks and goals.
        if self.terms.len() > Id::MAX / 2 {
            return Err(Error::limit("the input has more than two billion distinct terms, which no flag can raise"));
        }
        let mut ids: Vec<Id> = Vec::with_capacity(batch.terms.len() as usize);
        for (local, text) in batch.terms.iter() {
            ids.push(if term::is_blank(text) && self.blank_nodes == BlankNodes::PerFile {
                self.blank_node(text)
            } else if let Some(parts) = term::is_triple_term(text).then(|| batch.terms.triple_term(local)).flatten() {
                self.terms.intern_triple_term(parts.iter().map(|&part| ids[part as usize]).collect())
            } else {
                self.terms.intern(text)
            });
        }
        let source = self.sources.len().saturating_sub(1);
        for (graph, triples) in &batch.runs {
            let segment = self.segments.entry((graph.map(|graph| ids[graph as usize]), source)).or_default();
            segment.try_reserve(triples.len()).map_err(|_| Error::limit("the input does not fit in memory"))?;
            segment.extend(triples.iter().map(|triple| triple.map(|term| ids[term as usize])));
        }
        Ok(())
    }

    /// Keeps the file's label where it is free, and numbers the rest so that every run gives the same.
    fn blank_node(&mut self, label: &str) -> Id {
        if let Some(&id) = self.labels.get(label) {
            return id;
        }
        let mut name = Cow::Borrowed(label);
        let mut usable = !term::is_made_up(label) && is_portable(&label[2..]);
        while !usable || self.terms.find(&name).is_some() {
            self.fresh_labels += 1;
            name = Cow::Owned(format!("_:b{}", self.fresh_labels));
            usable = true;
        }
        let id = self.terms.intern(&name);
        self.labels.insert(label.into(), id);
        id
    }

    pub fn finish(mut self) -> Dataset {
        self.prefixes.add_standard();
        let segments: Vec<Segment> = (self.segments.into_iter())
            .map(|((graph, source), triples)| Segment { graph, source, triples: TripleSet::new(triples) })
            .collect();
        let union = (segments.len() != 1).then(|| merge(&segments));
        Dataset { terms: self.terms, prefixes: self.prefixes, sources: self.sources, segments, union }
    }
}

/// Whether every output format accepts the label. RDF/XML refuses a leading digit.
fn is_portable(label: &str) -> bool {
    label.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}
