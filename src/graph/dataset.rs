//! The asserted data, with the file and the graph that each triple came in.

use super::{Dictionary, Id, Prefixes, Triple, TripleSet};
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
    /// Whether it was read from a store, which has its own spelling of numbers and dates.
    pub is_stored: bool,
    sources: Vec<String>,
    /// Sorted by graph.
    segments: Vec<Segment>,
    /// `None` when a single segment is the union already.
    union: Option<TripleSet>,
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
        Self { terms, prefixes, is_stored: false, sources, segments, union }
    }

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
        self.graphs_in(None, triple)
    }

    /// The graphs that one file, or any, has a triple in.
    pub fn graphs_in(&self, file: Option<usize>, triple: Triple) -> Vec<Option<Id>> {
        let segments = self.segments_with(triple).filter(|segment| file.is_none_or(|file| file == segment.source));
        super::sorted(segments.map(|segment| segment.graph))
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
