//! The axioms of a graph, as one logic takes them.

use super::{Axiom, ConceptId, Concepts, Profile, Reader, Remarks, Screen, Statement};
use crate::answers::Ignored;
use crate::error::Result;
use crate::graph::{Dataset, Id, Map, Names, Triple, TripleSet, sorted};
use crate::options::Options;
use crate::survey::{Annotation, Extent, Withheld};
use crate::vocab::{CLASS_CONSTRUCTORS, ON_PROPERTY};
use std::sync::Arc;

#[derive(Default)]
pub struct Ontology {
    pub concepts: Concepts,
    pub statements: Vec<Statement>,
    /// The defaults that say what an earlier one says.
    pub repeated: Vec<Statement>,
    /// The asserted triples that stand for annotated defaults, each with a triple of its annotation.
    pub withheld: Map<Triple, Triple>,
    /// For a logic that has all of OWL 2 DL.
    pub screen: Option<Arc<Screen>>,
}

pub struct ByRules {
    pub statements: Vec<Statement>,
    /// Each blank node that is a class expression, whether an axiom has it or not.
    pub expressions: Vec<(Id, ConceptId)>,
    /// The axioms with a list or a restriction that is malformed.
    pub broken: Vec<Triple>,
}

/// A graph to read axioms from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub dataset: &'a Dataset,
    pub graph: &'a TripleSet,
    pub extent: Extent<'a>,
    pub annotations: &'a [Annotation],
    pub options: &'a Options,
}

impl<'a> Source<'a> {
    fn withheld(self) -> Withheld<'a> {
        Withheld::new(self.graph, self.extent, self.dataset, self.annotations, self.options.max_nesting)
    }

    fn reader(self, graph: &'a TripleSet, concepts: &'a mut Concepts) -> Reader<'a> {
        let mut reader = Reader::new(graph, Names::new(self.dataset), concepts, self.options.max_nesting);
        reader.is_lenient = self.options.lenient;
        reader
    }

    fn reader_for(self, profile: &Profile, concepts: &'a mut Concepts) -> Reader<'a> {
        self.reader(self.graph, concepts).for_profile(profile)
    }

    /// Each blank node that is a restriction which the logic can recognise, with its class.
    pub fn restrictions(self, profile: &Profile, concepts: &mut Concepts) -> Vec<(Id, ConceptId)> {
        let (graph, mut reader) = (self.graph, self.reader_for(profile, concepts));
        let nodes = sorted(
            graph
                .iter()
                .filter(|triple| triple[1] == ON_PROPERTY && reader.is_blank(triple[0]))
                .map(|triple| triple[0]),
        );
        let written: Vec<_> = nodes.into_iter().filter_map(|node| Some((node, reader.class(node).ok()?))).collect();
        let fit = |(node, class)| match profile.fit_exactly(&Axiom::SubClass(class, Concepts::TOP), concepts) {
            Ok(Axiom::SubClass(class, _)) => Some((node, class)),
            _ => None,
        };
        written.into_iter().filter_map(fit).collect()
    }

    /// The statements of a part of the graph, or of what follows from it, as the OWL 2 RL/RDF rules take them.
    pub fn statements_by_rules(self, schema: &TripleSet, concepts: &mut Concepts) -> Result<ByRules> {
        let mut reader = self.reader(schema, concepts);
        reader.broken = Some(Vec::new());
        let (statements, _) = reader.statements(self.annotations, self.withheld())?;
        let builds_class = |triple: &&Triple| CLASS_CONSTRUCTORS.contains(&triple[1]) && reader.is_blank(triple[0]);
        let nodes = sorted(schema.iter().filter(builds_class).map(|triple| triple[0]));
        let expressions = nodes.into_iter().filter_map(|node| Some((node, reader.class(node).ok()?))).collect();
        Ok(ByRules { statements, expressions, broken: reader.broken.unwrap_or_default() })
    }

    /// Its statements as they are written, before [`Remarks`] are told from assertions; and the withheld triples.
    pub fn statements(self, concepts: &mut Concepts) -> Result<(Vec<Statement>, Map<Triple, Triple>)> {
        self.reader(self.graph, concepts).statements(self.annotations, self.withheld())
    }
}

impl Ontology {
    /// Adds to `concepts`, so that two ontologies can be compared.
    pub fn read(source: Source<'_>, profile: &Profile, mut concepts: Concepts) -> Result<(Self, Ignored)> {
        let mut reader = source.reader_for(profile, &mut concepts);
        let (mut statements, withheld) = reader.statements(source.annotations, source.withheld())?;
        let remarks = Remarks::among(&statements, &concepts, source.dataset);
        statements.retain(|statement| !remarks.has(statement));
        statements.extend(remarks.assertions_in(source.graph, &withheld, &mut concepts));
        let mut ignored = Ignored::default();
        let screen = profile
            .is_screened()
            .then(|| Arc::new(Screen::apply(&mut statements, &mut concepts, source.dataset, &mut ignored)));
        let (statements, repeated) = profile.fit(statements, &mut concepts, &mut ignored);
        Ok((Self { concepts, statements, repeated, withheld, screen }, ignored))
    }
}
