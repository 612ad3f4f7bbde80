//! The asserted data, with the file and the graph that each triple came in.

use super::{Dictionary, Id, Map, Prefixes, Triple, TripleSet, term};
use crate::options::Labelling;
use std::borrow::Cow;

/// The triples that one source put in one graph.
struct Segment {
    graph: Option<Id>,
    source: usize,
    triples: TripleSet,
}

pub struct Dataset {
    pub terms: Dictionary,
    pub prefixes: Prefixes,
    pub labelling: Labelling,

    sources: Vec<String>,
    /// Sorted by graph.
    segments: Vec<Segment>,
    /// `None` when a single segment is the union already.
    union: Option<TripleSet>,
    /// Where IRIs are compared by local name: the one that stands for each, and the segments before they were joined.
    local_names: Map<String, Id>,
    written: Option<Vec<Segment>>,
}

impl Dataset {
    /// The triples come by graph and position among the sources, in that order.
    pub(super) fn new(
        terms: Dictionary,
        prefixes: Prefixes,
        sources: Vec<String>,
        triples: impl IntoIterator<Item = ((Option<Id>, usize), Vec<Triple>)>,
    ) -> Self {
        let segment = |((graph, source), triples)| Segment { graph, source, triples: TripleSet::new(triples) };
        let segments: Vec<Segment> = triples.into_iter().map(segment).collect();
        let union = (segments.len() != 1).then(|| merge(&segments));
        let (labelling, local_names) = Default::default();
        Self { terms, prefixes, labelling, sources, segments, union, local_names, written: None }
    }

    /// The triples of all graphs.
    pub fn union(&self) -> &TripleSet {
        self.union.as_ref().unwrap_or_else(|| &self.segments[0].triples)
    }

    /// Each graph's name and triples, the default graph first.
    pub fn graphs(&self) -> impl Iterator<Item = (Option<Id>, Cow<'_, TripleSet>)> {
        by_graph(&self.segments)
    }

    /// The same, before any IRIs were joined.
    pub fn graphs_as_written(&self) -> impl Iterator<Item = (Option<Id>, Cow<'_, TripleSet>)> {
        by_graph(self.written.as_ref().unwrap_or(&self.segments))
    }

    /// Puts the IRI given for each local name in the place of all that have that name.
    pub fn join_by_local_name(&mut self, local_names: Map<String, Id>) {
        self.local_names = local_names;
        let mut joined: Vec<Id> = Vec::new();
        for id in 0..self.terms.len() {
            joined.push(match self.terms.triple_term(id) {
                Some(parts) => self.terms.intern_triple_term(parts.iter().map(|&part| joined[part as usize]).collect()),
                None => self.with_same_local_name(self.terms.text(id)).unwrap_or(id),
            });
        }
        let join = |term: Id| joined[term as usize];
        let join_segment = |segment: &Segment| Segment {
            graph: segment.graph.map(join),
            source: segment.source,
            triples: segment.triples.iter().map(|triple| triple.map(join)).collect(),
        };
        let mut segments: Vec<Segment> = self.segments.iter().map(join_segment).collect();
        segments.sort_by_key(|segment| (segment.graph, segment.source));
        self.union = Some(merge(&segments));
        self.written = Some(std::mem::replace(&mut self.segments, segments));
    }

    pub fn compares_local_names(&self) -> bool {
        !self.local_names.is_empty()
    }

    /// The IRI that stands for this one, if IRIs are compared by local name.
    pub fn with_same_local_name(&self, text: &str) -> Option<Id> {
        self.local_names.get(term::own_name(text).filter(|_| !self.local_names.is_empty())?.1).copied()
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

    /// The triples of some files, by their positions.
    pub fn triples_of(&self, files: &[usize]) -> TripleSet {
        self.segments
            .iter()
            .filter(|segment| files.contains(&segment.source))
            .flat_map(|segment| segment.triples.iter().copied())
            .collect()
    }

    pub fn has_named_graphs(&self) -> bool {
        self.segments.last().is_some_and(|segment| segment.graph.is_some())
    }

    fn segments_with(&self, triple: Triple) -> impl Iterator<Item = &Segment> {
        self.segments.iter().filter(move |segment| segment.triples.contains(triple))
    }

    /// The graphs that some files, or any, have a triple in.
    pub fn graphs_in(&self, files: Option<&[usize]>, triple: Triple) -> Vec<Option<Id>> {
        let segments =
            self.segments_with(triple).filter(|segment| files.is_none_or(|files| files.contains(&segment.source)));
        super::sorted(segments.map(|segment| segment.graph))
    }

    /// The files that assert a triple.
    pub fn files_of(&self, triple: Triple) -> Vec<&str> {
        let files = self.segments_with(triple).filter_map(|segment| self.sources.get(segment.source));
        super::sorted(files.map(String::as_str).filter(|name| !name.is_empty()))
    }
}

fn by_graph(segments: &[Segment]) -> impl Iterator<Item = (Option<Id>, Cow<'_, TripleSet>)> {
    segments.chunk_by(|a, b| a.graph == b.graph).map(|segments| match segments {
        [only] => (only.graph, Cow::Borrowed(&only.triples)),
        _ => (segments[0].graph, Cow::Owned(merge(segments))),
    })
}

fn merge(segments: &[Segment]) -> TripleSet {
    TripleSet::new(segments.iter().map(|segment| &*segment.triples).collect::<Vec<_>>().concat())
}
