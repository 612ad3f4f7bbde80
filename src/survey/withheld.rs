//! An asserted triple that an annotation in its graph makes a default is that default, and no strict axiom as well.
//!
//! Some tools repeat a class expression under other blank nodes, so the two are compared by how they are spelled.
//! Expressions that merely mean the same are different axioms.

use super::{Annotation, read_list};
use crate::graph::{Dataset, Id, Map, Set, Triple, TripleSet, sorted, term};
use crate::vocab::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Spelling {
    Term(Id),
    /// A position in [`Withheld::compounds`].
    Compound(usize),
}

type Spelled = (Spelling, Id, Spelling);

/// The annotations of one axiom.
struct Marked {
    evidence: Triple,
    graphs: Vec<Option<Id>>,
}

/// Which part of the input a graph is.
#[derive(Clone, Copy)]
pub enum Extent<'a> {
    AllGraphs,
    /// All graphs of the files at these positions.
    Files(&'a [usize]),
    OneGraph,
}

pub struct Withheld<'a> {
    graph: &'a TripleSet,
    dataset: &'a Dataset,
    extent: Extent<'a>,
    depth_left: usize,
    predicates: Set<Id>,
    marked: Map<Spelled, Marked>,
    spellings: Map<Id, Spelling>,
    /// An expression as its predicates and values, or a list as its members under `rdf:first`.
    compounds: Map<Vec<(Id, Spelling)>, usize>,
}

impl<'a> Withheld<'a> {
    pub fn new(
        graph: &'a TripleSet,
        extent: Extent<'a>,
        dataset: &'a Dataset,
        annotations: &[Annotation],
        max_nesting: usize,
    ) -> Self {
        let mut withheld = Self {
            graph,
            dataset,
            extent,
            depth_left: max_nesting,
            predicates: annotations.iter().map(|annotation| annotation.axiom[1]).collect(),
            marked: Map::default(),
            spellings: Map::default(),
            compounds: Map::default(),
        };
        for &Annotation { axiom, evidence, .. } in annotations {
            let (spelled, graphs) = (withheld.spell_triple(axiom), withheld.graphs_of(evidence));
            withheld.marked.entry(spelled).or_insert(Marked { evidence, graphs: Vec::new() }).graphs.extend(graphs);
        }
        withheld
    }

    /// A triple of the annotation that withholds an axiom, which `evidence` states.
    pub fn annotation_of(&mut self, axiom: Triple, evidence: Triple) -> Option<Triple> {
        if !self.predicates.contains(&axiom[1]) {
            return None;
        }
        let spelled = self.spell_triple(axiom);
        let marked = self.marked.get(&spelled)?;
        self.graphs_of(evidence).iter().all(|graph| marked.graphs.contains(graph)).then_some(marked.evidence)
    }

    /// All triples of the graph that are withheld.
    pub fn triples(mut self) -> Set<Triple> {
        if self.marked.is_empty() {
            return Set::default();
        }
        self.graph.iter().copied().filter(|&triple| self.annotation_of(triple, triple).is_some()).collect()
    }

    fn graphs_of(&self, triple: Triple) -> Vec<Option<Id>> {
        match self.extent {
            Extent::AllGraphs => self.dataset.graphs_in(None, triple),
            Extent::Files(files) => self.dataset.graphs_in(Some(files), triple),
            Extent::OneGraph => Vec::new(),
        }
    }

    fn spell_triple(&mut self, [subject, predicate, object]: Triple) -> Spelled {
        (self.spell(subject), predicate, self.spell_value(predicate, object))
    }

    fn spell_value(&mut self, predicate: Id, value: Id) -> Spelling {
        let is_sequence = matches!(predicate, PROPERTY_CHAIN_AXIOM | ON_PROPERTIES);
        let is_set = matches!(
            predicate,
            INTERSECTION_OF | UNION_OF | ONE_OF | DISJOINT_UNION_OF | HAS_KEY | MEMBERS | WITH_RESTRICTIONS
        );
        let Some(Ok(members)) = (is_sequence || is_set).then(|| read_list(self.graph, value)) else {
            return self.spell(value);
        };
        let mut members: Vec<_> = members.into_iter().map(|member| (FIRST, self.spell(member))).collect();
        if is_set {
            members.sort_unstable();
        }
        self.compound(members)
    }

    /// A node that contains itself, or lies too deep, is spelled like no other.
    fn spell(&mut self, node: Id) -> Spelling {
        let terms = &self.dataset.terms;
        if !term::is_blank(terms.text(node)) || self.depth_left == 0 {
            return Spelling::Term(node);
        }
        if let Some(&known) = self.spellings.get(&node) {
            return known;
        }
        self.spellings.insert(node, Spelling::Term(node));
        let is_facet = |predicate| term::iri(terms.text(predicate)).is_some_and(|iri| iri.starts_with(XSD));
        let is_part = |predicate| {
            CLASS_CONSTRUCTORS.contains(&predicate) || EXPRESSION_PARTS.contains(&predicate) || is_facet(predicate)
        };
        let parts = self.graph.starting(&[node]).iter().filter(|triple| is_part(triple[1]));
        self.depth_left -= 1;
        let parts = sorted(parts.map(|&[_, predicate, value]| (predicate, self.spell_value(predicate, value))));
        self.depth_left += 1;
        let spelling = if parts.is_empty() { Spelling::Term(node) } else { self.compound(parts) };
        self.spellings.insert(node, spelling);
        spelling
    }

    fn compound(&mut self, parts: Vec<(Id, Spelling)>) -> Spelling {
        let next = self.compounds.len();
        Spelling::Compound(*self.compounds.entry(parts).or_insert(next))
    }
}
