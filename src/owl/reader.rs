//! Reads axioms from OWL 2's RDF mapping. Declarations are used where they are given, and never needed.

use super::{Axiom, Concept, ConceptId, Concepts, Defeasible, Profile, Role, Statement};
use crate::answers::Construct;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{Id, Map, Names, Set, Triple, TripleSet, sorted, term};
use crate::survey::{Annotation, Withheld};
use crate::vocab::*;

pub struct Reader<'a> {
    pub(super) graph: &'a TripleSet,
    pub(super) names: Names<'a>,
    pub(super) concepts: &'a mut Concepts,
    /// `None` while a node is being read.
    pub(super) read_classes: Map<Id, Option<ConceptId>>,
    pub(super) depth: usize,
    pub(super) max_depth: usize,
    pub(super) is_goal: bool,
    /// Reads equality and difference as axioms about one-member classes, and data ranges as classes of literals.
    pub(super) reads_identity: bool,
    /// Reads the facets and complements of datatypes.
    pub(super) reads_facets: bool,
    /// Takes what is malformed as a construct that no logic reads.
    pub(super) is_lenient: bool,
    /// Reads as the OWL 2 RL/RDF rules do, for which any term may be a class or a property. The triples that cannot be
    /// read are then no error, and are kept here.
    pub(super) broken: Option<Vec<Triple>>,
    /// Whether the error that is on its way is about a string where a name belongs.
    blames_a_string: std::cell::Cell<bool>,
    annotation_properties: Map<Id, bool>,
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
            reads_identity: false,
            reads_facets: false,
            is_lenient: false,
            broken: None,
            blames_a_string: false.into(),
            annotation_properties: Map::default(),
        }
    }

    /// Sets it to read all that the profile has.
    pub(super) fn for_profile(self, profile: &Profile) -> Self {
        Self { reads_identity: profile.words.contains(&SAME_AS), reads_facets: profile.is_screened(), ..self }
    }

    /// The graph's statements, and each withheld triple with one of its annotation.
    pub(super) fn statements(
        &mut self,
        annotations: &[Annotation],
        mut withheld: Withheld<'_>,
    ) -> Result<(Vec<Statement>, Map<Triple, Triple>)> {
        let mut defaults = Vec::new();
        for Annotation { axiom: triple, evidence, rank, weight, over } in annotations {
            let default = Some(Box::new(Defeasible { rank: *rank, weight: *weight, over: over.clone() }));
            let broken = self.broken.as_ref().map(Vec::len);
            let mut axioms = self.placed(*triple, *evidence)?;
            let says_nothing = axioms.is_empty() && broken == self.broken.as_ref().map(Vec::len);
            axioms.extend(says_nothing.then_some(Axiom::Other(triple[if triple[1] == TYPE { 2 } else { 1 }])));
            let statement =
                |axiom| Statement { default: default.clone(), ..Statement::strict(axiom, *triple, *evidence) };
            defaults.extend(axioms.into_iter().map(statement));
        }
        let (mut statements, mut twins) = (Vec::new(), Map::default());
        let marked: Set<Id> = annotations.iter().map(|annotation| annotation.evidence[0]).collect();
        for own in self.graph.chunk_by(|a, b| a[0] == b[0]) {
            let unasserted =
                self.annotated_axiom(own).filter(|&axiom| !marked.contains(&own[0][0]) && !self.graph.contains(axiom));
            for (triple, evidence) in
                own.iter().map(|&triple| (triple, triple)).chain(unasserted.map(|axiom| (axiom, own[0])))
            {
                if let Some(annotation) = withheld.annotation_of(triple, evidence) {
                    twins.insert(triple, annotation);
                    continue;
                }
                let default = matches!(triple[1], SC_T | SP_T).then(Box::default);
                let statement =
                    |axiom| Statement { default: default.clone(), ..Statement::strict(axiom, triple, evidence) };
                statements.extend(self.placed(triple, evidence)?.into_iter().map(statement));
            }
        }
        statements.extend(defaults);
        Ok((statements, twins))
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
        let error = match self.axioms(triple) {
            Ok(axioms) => return Ok(axioms),
            Err(error) => error,
        };
        let is_malformed = error.kind() == ErrorKind::Input && !self.is_goal;
        if let Some(broken) = self.broken.as_mut().filter(|_| is_malformed) {
            broken.push(triple);
            return Ok(Vec::new());
        }
        if let Some(unread) = self.excuse(&error) {
            return Ok(vec![Axiom::SubClass(Concepts::TOP, unread)]);
        }
        let error = error.at(self.names.place_of("the axiom ", triple, evidence));
        Err(if is_malformed { error.with_hint("--lenient skips the broken part and counts it") } else { error })
    }

    /// A class that no logic reads and each counts, to stand for a part with this error, if the run may go on.
    pub(super) fn excuse(&mut self, error: &Error) -> Option<ConceptId> {
        let construct = if self.blames_a_string.take() { Construct::StringAsName } else { Construct::Malformed };
        let may_go_on = (self.is_lenient || construct == Construct::StringAsName) && !self.is_goal;
        (may_go_on && error.kind() == ErrorKind::Input && !self.is_by_rules())
            .then(|| self.concepts.add(Concept::Other(construct)))
    }

    /// For a term in the place of a class or a property.
    pub(super) fn is_not(&self, term: Id, wanted: &str) -> Error {
        self.blames_a_string.set(term::is_string(self.names.full(term)));
        Error::input(format!("{} is not a {wanted}", self.names.term(term)))
    }

    pub(super) fn is_by_rules(&self) -> bool {
        self.broken.is_some()
    }

    /// The axioms that the rules take otherwise than a description logic does. `None` for any other triple.
    fn axioms_by_rules(&mut self, [subject, predicate, object]: Triple) -> Result<Option<Vec<Axiom>>> {
        Ok(Some(vec![match predicate {
            HAS_KEY if object == NIL => return Err(Error::input("a key in it is empty")),
            HAS_KEY => Axiom::Key(self.class(subject)?, self.role_list(object)?),
            MEMBERS | DISTINCT_MEMBERS if predicate == DISTINCT_MEMBERS || self.declares(subject, ALL_DIFFERENT) => {
                Axiom::Different(self.list(object)?)
            }
            DIFFERENT_FROM => Axiom::Different(vec![subject, object]),
            TYPE if object == ALL_DIFFERENT => return Ok(Some(Vec::new())),
            SOURCE_INDIVIDUAL if !self.declares(subject, NEGATIVE_PROPERTY_ASSERTION) => {
                return Ok(Some(self.typing(subject, NEGATIVE_PROPERTY_ASSERTION)?.into_iter().collect()));
            }
            DISJOINT_UNION_OF => Axiom::Other(predicate),
            ON_DATATYPE | DATATYPE_COMPLEMENT_OF if !self.is_blank(subject) => Axiom::Other(predicate),
            _ => return Ok(None),
        }]))
    }

    /// `None` for a triple that is about neither identity nor a key.
    fn axioms_of_identity(&mut self, [subject, predicate, object]: Triple) -> Result<Option<Vec<Axiom>>> {
        let members = match predicate {
            SAME_AS => return Ok(Some(vec![Axiom::Type(subject, self.concepts.nominal(object))])),
            HAS_KEY if object != NIL => {
                return Ok(Some(vec![Axiom::Key(self.class(subject)?, self.role_list(object)?)]));
            }
            TYPE if object == ALL_DIFFERENT => return Ok(Some(Vec::new())),
            DIFFERENT_FROM => vec![subject, object],
            MEMBERS | DISTINCT_MEMBERS if predicate == DISTINCT_MEMBERS || self.declares(subject, ALL_DIFFERENT) => {
                self.list(object)?
            }
            _ => return Ok(None),
        };
        Ok(Some(vec![Axiom::Disjoint(members.into_iter().map(|member| self.concepts.nominal(member)).collect())]))
    }

    pub(super) fn declares(&self, term: Id, kind: Id) -> bool {
        self.names.dataset.union().contains([term, TYPE, kind]) || self.graph.contains([term, TYPE, kind])
    }

    fn axioms(&mut self, triple @ [subject, predicate, object]: Triple) -> Result<Vec<Axiom>> {
        if self.is_by_rules()
            && let Some(axioms) = self.axioms_by_rules(triple)?
        {
            return Ok(axioms);
        }
        if self.reads_identity
            && let Some(axioms) = self.axioms_of_identity(triple)?
        {
            return Ok(axioms);
        }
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
            RANGE if self.declares(subject, ANNOTATION_PROPERTY) && self.is_data_range(object) => return Ok(Vec::new()),
            SUB_PROPERTY_OF if matches!(object, TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY) => return Ok(Vec::new()),
            BOTTOM_OBJECT_PROPERTY | BOTTOM_DATA_PROPERTY => Axiom::Type(subject, Concepts::BOTTOM),
            DIFFERENT_FROM if subject == object => Axiom::Type(subject, Concepts::BOTTOM),
            MEMBERS | DISTINCT_MEMBERS if predicate == DISTINCT_MEMBERS || self.declares(subject, ALL_DIFFERENT) => {
                let mut met = Set::default();
                let repeated = self.list(object)?.into_iter().filter(|&member| !met.insert(member));
                return Ok(repeated.map(|member| Axiom::Type(member, Concepts::BOTTOM)).collect());
            }
            DOMAIN => Axiom::Domain(self.role(subject)?, self.class(object)?),
            RANGE => Axiom::Range(self.role(subject)?, self.class(object)?),
            SUB_PROPERTY_OF | SP_T => self.below(self.roles(subject)?, object)?,
            PROPERTY_CHAIN_AXIOM if !self.is_composed(subject) => self.below(self.role_list(object)?, subject)?,
            EQUIVALENT_PROPERTY => {
                return Ok(vec![self.below(self.roles(subject)?, object)?, self.below(self.roles(object)?, subject)?]);
            }
            // A blank node's first `owl:inverseOf` only says which property it stands for.
            INVERSE_OF if !self.is_blank(subject) || self.graph.objects(subject, INVERSE_OF).next() != Some(object) => {
                let (inverse, role) = (self.inverse(subject)?, self.role(object)?);
                return Ok(vec![Axiom::SubRole(vec![inverse], role), Axiom::SubRole(vec![role], inverse)]);
            }
            PROPERTY_DISJOINT_WITH => Axiom::DisjointRoles(vec![self.role(subject)?, self.role(object)?]),
            MEMBERS if self.declares(subject, ALL_DISJOINT_CLASSES) => Axiom::Disjoint(self.classes(object)?),
            MEMBERS if self.declares(subject, ALL_DISJOINT_PROPERTIES) => Axiom::DisjointRoles(self.role_list(object)?),
            SAME_AS | DIFFERENT_FROM | HAS_KEY => Axiom::Other(predicate),
            TYPE => return Ok(self.typing(subject, object)?.into_iter().collect()),
            _ if CLASS_CONSTRUCTORS.contains(&predicate)
                && (!self.is_blank(subject) || self.has_several_definitions(subject)) =>
            {
                equivalent(self.class(subject)?, self.constructor([subject, predicate, object])?)
            }
            _ if *self
                .annotation_properties
                .entry(predicate)
                .or_insert_with(|| is_annotation(predicate, self.names)) =>
            {
                return Ok(Vec::new());
            }
            _ if self.reads_facets && is_facet(predicate, self.names) && self.is_blank(subject) => {
                return Ok(Vec::new());
            }
            _ => Axiom::Value(subject, Role::Named(predicate), object),
        }])
    }

    fn below(&self, chain: Vec<Role>, role: Id) -> Result<Axiom> {
        if chain.is_empty() {
            return Err(Error::input("a property chain in it is empty"));
        }
        if self.is_by_rules() {
            // A rule is matched one premise within another.
            self.check_room(chain.len() - 1)?;
        }
        Ok(Axiom::SubRole(chain, self.role(role)?))
    }

    fn typing(&mut self, subject: Id, class: Id) -> Result<Option<Axiom>> {
        Ok(Some(match class {
            CLASS | RDFS_CLASS if !self.is_blank(subject) => {
                self.class(subject)?;
                return Ok(None);
            }
            _ if CHARACTERISTICS.contains(&class) || class == NOETHERIAN_ORDER => {
                Axiom::Trait(self.role(subject)?, class)
            }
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
            NAMED_INDIVIDUAL if !self.is_goal => Axiom::Type(subject, Concepts::TOP),
            _ if is_builtin(class, self.names) && class != THING && class != NOTHING => return Ok(None),
            _ => Axiom::Type(subject, self.class(class)?),
        }))
    }
}

fn equivalent(a: ConceptId, b: ConceptId) -> Axiom {
    let pair = sorted([a, b]);
    Axiom::Equivalent(pair[0], pair[pair.len() - 1])
}

/// Whether a term belongs to the vocabularies that describe an ontology rather than its subject.
pub(super) fn is_builtin(term: Id, names: Names<'_>) -> bool {
    term::iri(names.full(term))
        .is_some_and(|iri| [RDF, RDFS, OWL, TY, SWRL].iter().any(|namespace| iri.starts_with(namespace)))
}

pub(super) fn is_facet(property: Id, names: Names<'_>) -> bool {
    term::iri(names.full(property)).is_some_and(|iri| iri.starts_with(XSD))
}

pub(super) fn is_annotation(property: Id, names: Names<'_>) -> bool {
    is_builtin(property, names)
        || matches!(property, CKR_AXIOM_TYPE | CKR_EVAL_OBJECT | CKR_EVAL_META)
        || names.dataset.union().contains([property, TYPE, ANNOTATION_PROPERTY])
}
