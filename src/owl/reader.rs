//! Reads axioms from OWL 2's RDF mapping. Declarations are used where they are given, and never needed.

use super::{Axiom, Concept, ConceptId, Concepts, Defeasible, Ontology, Remarks, Role, Statement};
use crate::error::Result;
use crate::graph::{Id, Map, Set, Triple, TripleSet, sorted, term};
use crate::logic::Input;
use crate::present::Names;
use crate::survey::Annotation;
use crate::vocab::*;

const TRAITS: std::ops::RangeInclusive<Id> = TRANSITIVE_PROPERTY..=INVERSE_FUNCTIONAL_PROPERTY;

type Withheld = Vec<(Triple, Axiom)>;

pub struct Reader<'a> {
    pub(super) graph: &'a TripleSet,
    pub(super) names: Names<'a>,
    pub(super) concepts: &'a mut Concepts,
    /// `None` while a node is being read.
    pub(super) read_classes: Map<Id, Option<ConceptId>>,
    pub(super) depth: usize,
    pub(super) max_depth: usize,
    pub(super) is_goal: bool,
    annotation_properties: Map<Id, bool>,
    /// The file that the graph holds all of, if it is not the whole input.
    file: Option<usize>,
}

impl Ontology {
    pub fn read(input: Input<'_>) -> Result<Self> {
        let mut concepts = Concepts::default();
        let reader =
            Reader::new(input.index.graph, Names::new(input.dataset), &mut concepts, input.options.max_nesting);
        let (statements, withheld) = reader.statements(input.annotations)?;
        Ok(Self { concepts, statements, withheld })
    }
}

impl<'a> Reader<'a> {
    pub fn new(graph: &'a TripleSet, names: Names<'a>, concepts: &'a mut Concepts, max_depth: usize) -> Self {
        Self {
            graph,
            names,
            concepts,
            read_classes: Map::default(),
            depth: 0,
            max_depth,
            is_goal: false,
            annotation_properties: Map::default(),
            file: None,
        }
    }

    pub fn of_file(self, file: Option<usize>) -> Self {
        Self { file, ..self }
    }

    /// The graph's statements, and the asserted triples that stand for annotated defaults.
    pub fn statements(mut self, annotations: &[Annotation]) -> Result<(Vec<Statement>, Withheld)> {
        let (mut statements, withheld) = self.with_remarks(annotations)?;
        let remarks = Remarks::among(&statements, self.concepts, self.graph);
        statements.retain(|statement| !remarks.has(statement));
        Ok((statements, withheld))
    }

    /// The same for one of several graphs, whose [`Remarks`] can be told only when all are read.
    pub fn with_remarks(&mut self, annotations: &[Annotation]) -> Result<(Vec<Statement>, Withheld)> {
        let dataset = self.names.dataset;
        let mut defaults = Vec::new();
        let mut annotated_in: Map<(Axiom, bool), Vec<Option<Id>>> = Map::default();
        for Annotation { axiom: triple, evidence, rank, weight, over } in annotations {
            let default = Box::new(Defeasible { rank: *rank, weight: *weight, over: over.clone() });
            let axioms = self.placed(*triple, *evidence)?;
            for axiom in if axioms.is_empty() { vec![Axiom::Other(ANNOTATION_PROPERTY)] } else { axioms } {
                annotated_in
                    .entry((axiom.clone(), is_default(*triple)))
                    .or_default()
                    .extend(dataset.graphs_in(self.file, *evidence));
                defaults.push(Statement {
                    axiom,
                    triple: *triple,
                    evidence: *evidence,
                    default: Some(default.clone()),
                });
            }
        }
        let (mut statements, mut withheld) = (Vec::new(), Vec::new());
        let marked: Set<Id> = annotations.iter().map(|annotation| annotation.evidence[0]).collect();
        for own in self.graph.chunk_by(|a, b| a[0] == b[0]) {
            let unasserted =
                self.annotated_axiom(own).filter(|&axiom| !marked.contains(&own[0][0]) && !self.graph.contains(axiom));
            let asserted = if is_about_the_document(own) { &[] } else { own };
            for (triple, evidence) in
                asserted.iter().map(|&triple| (triple, triple)).chain(unasserted.map(|axiom| (axiom, own[0])))
            {
                for axiom in self.placed(triple, evidence)? {
                    let key = (axiom, is_default(triple));
                    // An annotation reaches the triple in its own graph only.
                    let spans_graphs = self.file.is_some() || std::ptr::eq(self.graph, dataset.union());
                    let asserted_in = || dataset.graphs_in(self.file, evidence).into_iter().filter(|_| spans_graphs);
                    if annotated_in.get(&key).is_some_and(|graphs| asserted_in().all(|graph| graphs.contains(&graph))) {
                        withheld.push((triple, key.0));
                    } else {
                        statements.push(Statement {
                            axiom: key.0,
                            triple,
                            evidence,
                            default: key.1.then(Box::default),
                        });
                    }
                }
            }
        }
        statements.extend(defaults);
        // A default that is stated twice is one default.
        let mut met = Set::default();
        statements.retain(|statement| {
            statement.default.is_none() || met.insert((statement.axiom.clone(), statement.default.clone()))
        });
        Ok((statements, withheld))
    }

    /// The axiom that an `owl:Axiom` node points to. OWL's tools take it as stated even if its triple is not.
    fn annotated_axiom(&self, own: &[Triple]) -> Option<Triple> {
        let part = |wanted| own.iter().find(|triple| triple[1] == wanted).map(|triple| triple[2]);
        Some([
            part(ANNOTATED_SOURCE)?,
            part(ANNOTATED_PROPERTY).filter(|&property| is_known(property))?,
            part(ANNOTATED_TARGET)?,
        ])
    }

    /// A triple's axioms, with the triple named in any error.
    pub(super) fn placed(&mut self, triple: Triple, evidence: Triple) -> Result<Vec<Axiom>> {
        let axioms = self.axioms(triple).map_err(|error| {
            error.at(format!("{}the axiom `{}`", self.names.file_prefix(evidence), self.names.triple(triple)))
        })?;
        let extreme = |axiom: &Axiom| {
            let constructs = axiom.constructs(self.concepts);
            EXTREME_PROPERTIES.into_iter().find(|&property| constructs.has(property))
        };
        Ok(axioms.into_iter().map(|axiom| extreme(&axiom).map_or(axiom, Axiom::Other)).collect())
    }

    pub(super) fn declares(&self, term: Id, kind: Id) -> bool {
        self.names.dataset.union().contains([term, TYPE, kind]) || self.graph.contains([term, TYPE, kind])
    }

    /// Whether a term belongs to the vocabularies that describe an ontology rather than its subject.
    pub(super) fn is_builtin(&self, term: Id) -> bool {
        term::iri(self.names.full(term))
            .is_some_and(|iri| [RDF, RDFS, OWL, TY, SWRL].iter().any(|namespace| iri.starts_with(namespace)))
    }

    fn is_annotation(&mut self, property: Id) -> bool {
        if let Some(&known) = self.annotation_properties.get(&property) {
            return known;
        }
        let is_annotation = self.is_builtin(property)
            || matches!(property, CKR_AXIOM_TYPE | CKR_EVAL_OBJECT | CKR_EVAL_META)
            || self.declares(property, ANNOTATION_PROPERTY);
        self.annotation_properties.insert(property, is_annotation);
        is_annotation
    }

    fn axioms(&mut self, [subject, predicate, object]: Triple) -> Result<Vec<Axiom>> {
        Ok(vec![match predicate {
            SUB_CLASS_OF | SC_T => Axiom::SubClass(self.class(subject)?, self.class(object)?),
            EQUIVALENT_CLASS => equivalent(self.class(subject)?, self.class(object)?),
            DISJOINT_WITH => Axiom::Disjoint(vec![self.class(subject)?, self.class(object)?]),
            DISJOINT_UNION_OF => {
                let parts = self.classes(object)?;
                return Ok(vec![
                    equivalent(self.class(subject)?, self.concepts.add(Concept::Or(parts.clone()))),
                    Axiom::Disjoint(parts),
                ]);
            }
            DOMAIN | RANGE | SUB_PROPERTY_OF if self.declares(subject, ANNOTATION_PROPERTY) => return Ok(Vec::new()),
            SUB_PROPERTY_OF if matches!(object, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY) => return Ok(Vec::new()),
            BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY => Axiom::Type(subject, Concepts::BOTTOM),
            DIFFERENT_FROM if subject == object => Axiom::Type(subject, Concepts::BOTTOM),
            MEMBERS if self.declares(subject, ALL_DIFFERENT) => {
                let mut met = Set::default();
                let repeated = self.list(object)?.into_iter().filter(|&member| !met.insert(member));
                return Ok(repeated.map(|member| Axiom::Type(member, Concepts::BOTTOM)).collect());
            }
            DOMAIN | RANGE | SUB_PROPERTY_OF | SP_T if is_reserved(subject) || is_reserved(object) => {
                Axiom::Other(if is_reserved(subject) { subject } else { object })
            }
            DOMAIN => Axiom::Domain(self.role(subject)?, self.class(object)?),
            RANGE => Axiom::Range(self.role(subject)?, self.class(object)?),
            SUB_PROPERTY_OF | SP_T => self.below(self.roles(subject)?, object)?,
            PROPERTY_CHAIN_AXIOM if !self.is_blank(subject) => self.below(self.role_list(object)?, subject)?,
            EQUIVALENT_PROPERTY => {
                return Ok(vec![self.below(self.roles(subject)?, object)?, self.below(self.roles(object)?, subject)?]);
            }
            INVERSE_OF if !self.is_blank(subject) => {
                return Ok(vec![
                    self.below(vec![Role::Inverse(subject)], object)?,
                    Axiom::SubRole(vec![self.role(object)?], Role::Inverse(subject)),
                ]);
            }
            PROPERTY_DISJOINT_WITH => Axiom::DisjointRoles(vec![self.role(subject)?, self.role(object)?]),
            MEMBERS if self.declares(subject, ALL_DISJOINT_CLASSES) => Axiom::Disjoint(self.classes(object)?),
            MEMBERS if self.declares(subject, ALL_DISJOINT_PROPERTIES) => Axiom::DisjointRoles(self.role_list(object)?),
            SAME_AS | DIFFERENT_FROM | HAS_KEY => Axiom::Other(predicate),
            TYPE => return Ok(self.typing(subject, object)?.into_iter().collect()),
            _ if CLASS_CONSTRUCTORS.contains(&predicate) && !self.is_blank(subject) => {
                equivalent(self.class(subject)?, self.definition(subject)?)
            }
            _ if self.is_annotation(predicate) => return Ok(Vec::new()),
            _ => Axiom::Value(subject, Role::Named(predicate), object),
        }])
    }

    fn below(&self, chain: Vec<Role>, role: Id) -> Result<Axiom> {
        if chain.is_empty() {
            return Err(crate::Error::input("a property chain in it is empty"));
        }
        Ok(Axiom::SubRole(chain, self.role(role)?))
    }

    fn typing(&mut self, subject: Id, class: Id) -> Result<Option<Axiom>> {
        Ok(Some(match class {
            CLASS | RDFS_CLASS if !self.is_blank(subject) => {
                self.class(subject)?;
                return Ok(None);
            }
            _ if TRAITS.contains(&class) || class == NOETHERIAN_ORDER => Axiom::Trait(self.role(subject)?, class),
            NEGATIVE_PROPERTY_ASSERTION => {
                let target = self
                    .only(subject, TARGET_INDIVIDUAL)
                    .or_else(|error| self.only(subject, TARGET_VALUE).map_err(|_| error))?;
                Axiom::NotValue(
                    self.only(subject, SOURCE_INDIVIDUAL)?,
                    self.role(self.only(subject, ASSERTION_PROPERTY)?)?,
                    target,
                )
            }
            ALL_DIFFERENT | SWRL_RULE | FRAME | CONTEXT => Axiom::Other(class),
            NAMED_INDIVIDUAL => Axiom::Type(subject, Concepts::TOP),
            _ if self.is_builtin(class) && class != THING && class != NOTHING => return Ok(None),
            _ => Axiom::Type(subject, self.class(class)?),
        }))
    }
}

fn equivalent(a: ConceptId, b: ConceptId) -> Axiom {
    let pair = sorted([a, b]);
    Axiom::Equivalent(pair[0], pair[pair.len() - 1])
}

fn is_default(triple: Triple) -> bool {
    matches!(triple[1], SC_T | SP_T)
}

/// Whether a subject's triples describe the ontology or an axiom.
fn is_about_the_document(own: &[Triple]) -> bool {
    own.iter().any(|triple| matches!(triple[1..], [ANNOTATED_SOURCE | REIFIES, _] | [TYPE, ONTOLOGY | AXIOM]))
}
