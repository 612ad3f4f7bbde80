//! Joins batches into a dataset, keeping the blank nodes of different files apart.

use super::{Batch, Dataset, Dictionary, Id, Map, Prefixes, Set, Triple, term};
use crate::error::{Error, Result};
use std::borrow::Cow;
use std::collections::BTreeMap;

const RESERVED_LABELS: usize = 50_000;
const UNUSED: Id = Id::MAX;

/// A graph's name and some of its triples.
type GraphPart = (Option<Id>, Vec<Triple>);

/// What a file is read into.
pub trait Receiver: Send {
    /// Where the names and prefixes of the files go.
    fn builder(&mut self) -> &mut DatasetBuilder;

    fn receive(&mut self, batch: &Batch) -> Result<()>;
}

impl Receiver for DatasetBuilder {
    fn builder(&mut self) -> &mut DatasetBuilder {
        self
    }

    fn receive(&mut self, batch: &Batch) -> Result<()> {
        self.add(batch)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum BlankNodes {
    /// A label names one node everywhere, as in a store.
    Shared,
    /// A label names one node within its file.
    PerFile,
    /// The same with no table of labels: where two might meet, the file's number goes in front.
    Prefixed,
}

pub struct DatasetBuilder {
    terms: Dictionary,
    pub prefixes: Prefixes,

    sources: Vec<String>,
    segments: BTreeMap<(Option<Id>, usize), Vec<Triple>>,
    blank_nodes: BlankNodes,
    labels: Map<Box<str>, Id>,
    fresh_labels: u64,
    triple_count: usize,
    /// Under [`BlankNodes::Prefixed`], the first labels of the first file. The second may keep any other.
    reserved_labels: Set<Box<str>>,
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
            triple_count: 0,
            reserved_labels: Set::default(),
        }
    }

    /// A blank node's label names one node throughout. Files may follow, with blank nodes of their own.
    pub fn of_quads(quads: impl IntoIterator<Item = Result<oxrdf::Quad>>, prefixes: &Prefixes) -> Result<Self> {
        let mut quads = quads.into_iter().peekable();
        let mut fill = |mut batch: Batch| {
            quads.peek()?;
            while let Some(quad) = quads.next_if(|_| !batch.is_full()) {
                match quad {
                    Ok(quad) => batch.push(quad.as_ref()),
                    Err(error) => return Some(Err(error)),
                }
            }
            Some(Ok(batch))
        };
        Self::of_batches(std::iter::from_fn(|| fill(Batch::default())), prefixes)
    }

    pub fn of_batches(batches: impl IntoIterator<Item = Result<Batch>>, prefixes: &Prefixes) -> Result<Self> {
        let mut dataset = Self { prefixes: prefixes.clone(), ..Self::new(BlankNodes::Shared) };
        dataset.start_file("");
        batches.into_iter().try_for_each(|batch| dataset.add(&batch?))?;
        Ok(Self { blank_nodes: BlankNodes::PerFile, ..dataset })
    }

    pub fn terms(&self) -> &Dictionary {
        &self.terms
    }

    pub fn has_named_graphs(&self) -> bool {
        self.segments.keys().any(|(graph, _)| graph.is_some())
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
        // Terms get their ids in the order in which the triples use them.
        let mut ids = vec![UNUSED; batch.terms.len() as usize];
        self.triple_count += batch.len();
        let source = self.sources.len().saturating_sub(1);
        for (graph, triples) in batch.runs.iter().filter(|(_, triples)| !triples.is_empty()) {
            let graph = graph.map(|graph| self.id(graph, &batch.terms, &mut ids));
            let mut segment = std::mem::take(self.segments.entry((graph, source)).or_default());
            segment.try_reserve(triples.len()).map_err(|_| Error::limit("the input does not fit in memory"))?;
            segment.extend(triples.iter().map(|triple| triple.map(|term| self.id(term, &batch.terms, &mut ids))));
            self.segments.insert((graph, source), segment);
        }
        Ok(())
    }

    /// The id for one of a batch's. `ids` has those that are known.
    #[inline]
    fn id(&mut self, local: Id, terms: &Dictionary, ids: &mut [Id]) -> Id {
        if ids[local as usize] == UNUSED {
            ids[local as usize] = self.intern(local, terms, ids);
        }
        ids[local as usize]
    }

    fn intern(&mut self, local: Id, terms: &Dictionary, ids: &mut [Id]) -> Id {
        let text = terms.text(local);
        if term::is_blank(text) && self.blank_nodes == BlankNodes::PerFile {
            self.blank_node(text)
        } else if term::is_blank(text) && self.blank_nodes == BlankNodes::Prefixed {
            self.prefixed_blank_node(text)
        } else if let Some(parts) = term::is_triple_term(text).then(|| terms.triple_term(local)).flatten() {
            let parts = parts.iter().map(|&part| self.id(part, terms, ids)).collect();
            self.terms.intern_triple_term(parts)
        } else {
            self.terms.intern(text)
        }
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

    fn prefixed_blank_node(&mut self, label: &str) -> Id {
        let digits = label[2..].strip_prefix('f').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let stays = !digits.is_some_and(|rest| rest.starts_with('_'))
            && match self.sources.len() {
                1 if self.reserved_labels.len() < RESERVED_LABELS => {
                    self.reserved_labels.insert(label.into());
                    true
                }
                1 => self.reserved_labels.contains(label),
                2 => !self.reserved_labels.contains(label),
                _ => false,
            };
        if stays {
            self.terms.intern(label)
        } else {
            self.terms.intern(&format!("_:f{}_{}", self.sources.len(), &label[2..]))
        }
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        self.terms.size() + 12 * self.triple_count + 100 * self.segments.len()
    }

    /// Takes the terms and each graph's triples, and leaves what is needed to read on.
    pub fn drain(&mut self) -> (Dictionary, Vec<GraphPart>) {
        self.triple_count = 0;
        let graphs = std::mem::take(&mut self.segments).into_iter().map(|((graph, _), triples)| (graph, triples));
        (std::mem::replace(&mut self.terms, Dictionary::with_vocabulary()), graphs.collect())
    }

    pub fn finish(mut self) -> Dataset {
        self.prefixes.add_standard();
        Dataset::new(self.terms, self.prefixes, self.sources, self.segments)
    }
}

/// Whether every output format accepts the label. RDF/XML refuses a leading digit.
fn is_portable(label: &str) -> bool {
    label.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'))
}
