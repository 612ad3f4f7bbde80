//! The IRIs that typica knows. Every dictionary starts with them, so their ids are constants.

/// A term's position in a dictionary.
pub type Id = u32;

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub const TY: &str = "urn:typica:vocab:";
pub const GRAPH: &str = "urn:typica:graph:";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const CKR: &str = "http://dkm.fbk.eu/ckr/meta#";
const DIP: &str = "http://cair.za.net/";
const DIP_WWW: &str = "http://www.cair.za.net/";
const PRO: &str = "http://cair.cs.uct.ac.za/";

/// The prefixes that goals and queries need not declare.
pub const PREFIXES: [(&str, &str); 6] =
    [("graph", GRAPH), ("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("ty", TY), ("xsd", XSD)];

macro_rules! known {
    ($($name:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($name,)* }
        // A word that no code names is known so that its misspellings are found.
        $(#[allow(dead_code)] pub const $name: Id = Position::$name as Id;)*
        /// Namespace and local name, in the order of the ids.
        pub const KNOWN: &[(&str, &str)] = &[$(($namespace, $local),)*];
    };
}

known! {
    TYPE = RDF "type",
    SUB_CLASS_OF = RDFS "subClassOf",
    SUB_PROPERTY_OF = RDFS "subPropertyOf",
    DOMAIN = RDFS "domain",
    RANGE = RDFS "range",
    DISJOINT_WITH = OWL "disjointWith",
    PROPERTY_DISJOINT_WITH = OWL "propertyDisjointWith",
    SC_T = TY "sc_t",
    SP_T = TY "sp_t",

    FIRST = RDF "first",
    REST = RDF "rest",
    NIL = RDF "nil",
    REIFIES = RDF "reifies",
    ANNOTATED_SOURCE = OWL "annotatedSource",
    ANNOTATED_PROPERTY = OWL "annotatedProperty",
    ANNOTATED_TARGET = OWL "annotatedTarget",
    ALL_DISJOINT_CLASSES = OWL "AllDisjointClasses",
    ALL_DISJOINT_PROPERTIES = OWL "AllDisjointProperties",
    MEMBERS = OWL "members",
    DISTINCT_MEMBERS = OWL "distinctMembers",
    IMPORTS = OWL "imports",

    EQUIVALENT_CLASS = OWL "equivalentClass",
    EQUIVALENT_PROPERTY = OWL "equivalentProperty",
    DISJOINT_UNION_OF = OWL "disjointUnionOf",
    INVERSE_OF = OWL "inverseOf",
    PROPERTY_CHAIN_AXIOM = OWL "propertyChainAxiom",
    HAS_KEY = OWL "hasKey",
    SAME_AS = OWL "sameAs",
    DIFFERENT_FROM = OWL "differentFrom",
    ALL_DIFFERENT = OWL "AllDifferent",
    NEGATIVE_PROPERTY_ASSERTION = OWL "NegativePropertyAssertion",
    TRANSITIVE_PROPERTY = OWL "TransitiveProperty",
    SYMMETRIC_PROPERTY = OWL "SymmetricProperty",
    ASYMMETRIC_PROPERTY = OWL "AsymmetricProperty",
    REFLEXIVE_PROPERTY = OWL "ReflexiveProperty",
    IRREFLEXIVE_PROPERTY = OWL "IrreflexiveProperty",
    FUNCTIONAL_PROPERTY = OWL "FunctionalProperty",
    INVERSE_FUNCTIONAL_PROPERTY = OWL "InverseFunctionalProperty",
    INTERSECTION_OF = OWL "intersectionOf",
    UNION_OF = OWL "unionOf",
    COMPLEMENT_OF = OWL "complementOf",
    ONE_OF = OWL "oneOf",
    SOME_VALUES_FROM = OWL "someValuesFrom",
    ALL_VALUES_FROM = OWL "allValuesFrom",
    HAS_VALUE = OWL "hasValue",
    HAS_SELF = OWL "hasSelf",
    CARDINALITY = OWL "cardinality",
    MIN_CARDINALITY = OWL "minCardinality",
    MAX_CARDINALITY = OWL "maxCardinality",
    QUALIFIED_CARDINALITY = OWL "qualifiedCardinality",
    MIN_QUALIFIED_CARDINALITY = OWL "minQualifiedCardinality",
    MAX_QUALIFIED_CARDINALITY = OWL "maxQualifiedCardinality",

    THING = OWL "Thing",
    NOTHING = OWL "Nothing",
    CLASS = OWL "Class",
    RDFS_CLASS = RDFS "Class",
    DATATYPE = RDFS "Datatype",
    ONTOLOGY = OWL "Ontology",
    AXIOM = OWL "Axiom",
    RESTRICTION = OWL "Restriction",
    ON_PROPERTY = OWL "onProperty",
    ON_PROPERTIES = OWL "onProperties",
    ON_CLASS = OWL "onClass",
    ON_DATA_RANGE = OWL "onDataRange",
    DATA_RANGE = OWL "DataRange",
    ON_DATATYPE = OWL "onDatatype",
    WITH_RESTRICTIONS = OWL "withRestrictions",
    DATATYPE_COMPLEMENT_OF = OWL "datatypeComplementOf",
    NAMED_INDIVIDUAL = OWL "NamedIndividual",
    OBJECT_PROPERTY = OWL "ObjectProperty",
    DATATYPE_PROPERTY = OWL "DatatypeProperty",
    ANNOTATION_PROPERTY = OWL "AnnotationProperty",
    SOURCE_INDIVIDUAL = OWL "sourceIndividual",
    ASSERTION_PROPERTY = OWL "assertionProperty",
    TARGET_INDIVIDUAL = OWL "targetIndividual",
    TARGET_VALUE = OWL "targetValue",
    SWRL_RULE = SWRL "Imp",
    TOP_OBJECT_PROPERTY = OWL "topObjectProperty",
    TOP_DATA_PROPERTY = OWL "topDataProperty",
    BOTTOM_OBJECT_PROPERTY = OWL "bottomObjectProperty",
    BOTTOM_DATA_PROPERTY = OWL "bottomDataProperty",

    EVAL_OF = TY "evalOf",
    EVAL_IN = TY "evalIn",
    DEFEASIBLE = TY "defeasible",
    RANK = TY "rank",
    WEIGHT = TY "weight",
    DEFEASIBLE_OVER = TY "defeasibleOver",
    CONTEXT = TY "Context",
    FRAME = TY "Frame",
    POINT = TY "point",
    EDGE = TY "edge",
    FROM = TY "from",
    ROLE = TY "role",
    TO = TY "to",
    NOETHERIAN_ORDER = TY "NoetherianOrder",
    CLASS_RANK = TY "classRank",
    PROPERTY_RANK = TY "propertyRank",
    INDIVIDUAL_RANK = TY "individualRank",

    LOGIC = TY "logic",
    CLOSURE = TY "closure",

    CONTEXT_RELATION = TY "ContextRelation",
    PRIORITY = TY "priority",

    CKR_CONTEXT = CKR "Context",
    CKR_MODULE = CKR "Module",
    CKR_HAS_MODULE = CKR "hasModule",
    CKR_AXIOM_TYPE_CLASS = CKR "AxiomType",
    CKR_GLOBAL = CKR "global",
    CKR_LATER = CKR "prec-t",
    CKR_NARROWER = CKR "prec-c",
    CKR_AXIOM_TYPE = CKR "hasAxiomType",
    CKR_DEFEASIBLE = CKR "defeasible",
    CKR_OVER_TIME = CKR "defeasibleTime",
    CKR_OVER_COVERAGE = CKR "defeasibleCovers",
    CKR_EVAL_OBJECT = CKR "hasEvalObject",
    CKR_EVAL_META = CKR "hasEvalMeta",

    DIP_DEFEASIBLE = DIP "defeasible",
    DIP_WWW_DEFEASIBLE = DIP_WWW "defeasible",
    PRO_DEFEASIBLE = PRO "defeasible",
    PRO_RANK = PRO "rank",
}

/// The predicates that build a class expression.
pub const CLASS_CONSTRUCTORS: [Id; 15] = [
    EVAL_OF,
    INTERSECTION_OF,
    UNION_OF,
    COMPLEMENT_OF,
    ONE_OF,
    SOME_VALUES_FROM,
    ALL_VALUES_FROM,
    HAS_VALUE,
    HAS_SELF,
    CARDINALITY,
    MIN_CARDINALITY,
    MAX_CARDINALITY,
    QUALIFIED_CARDINALITY,
    MIN_QUALIFIED_CARDINALITY,
    MAX_QUALIFIED_CARDINALITY,
];

/// The predicates, besides the class constructors, that make up an expression.
pub const EXPRESSION_PARTS: [Id; 10] = [
    ON_PROPERTY,
    ON_PROPERTIES,
    ON_CLASS,
    ON_DATA_RANGE,
    ON_DATATYPE,
    WITH_RESTRICTIONS,
    DATATYPE_COMPLEMENT_OF,
    INVERSE_OF,
    PROPERTY_CHAIN_AXIOM,
    EVAL_IN,
];

/// The constructors that need an `owl:onProperty`.
pub fn is_restriction(constructor: Id) -> bool {
    CLASS_CONSTRUCTORS.contains(&constructor)
        && !matches!(constructor, EVAL_OF | INTERSECTION_OF | UNION_OF | COMPLEMENT_OF | ONE_OF)
}

/// The classes whose members are properties with a characteristic.
pub const CHARACTERISTICS: [Id; 7] = [
    TRANSITIVE_PROPERTY,
    SYMMETRIC_PROPERTY,
    ASYMMETRIC_PROPERTY,
    REFLEXIVE_PROPERTY,
    IRREFLEXIVE_PROPERTY,
    FUNCTIONAL_PROPERTY,
    INVERSE_FUNCTIONAL_PROPERTY,
];

/// The predicates whose object is a list that is part of an axiom.
pub const LIST_PREDICATES: [Id; 10] = [
    INTERSECTION_OF,
    UNION_OF,
    ONE_OF,
    DISJOINT_UNION_OF,
    HAS_KEY,
    MEMBERS,
    DISTINCT_MEMBERS,
    PROPERTY_CHAIN_AXIOM,
    ON_PROPERTIES,
    WITH_RESTRICTIONS,
];

/// The predicates of OWL's axioms, beyond those of the `rdfs` logic.
pub const OWL_AXIOM_PREDICATES: [Id; 8] = [
    EQUIVALENT_CLASS,
    EQUIVALENT_PROPERTY,
    DISJOINT_UNION_OF,
    INVERSE_OF,
    PROPERTY_CHAIN_AXIOM,
    HAS_KEY,
    SAME_AS,
    DIFFERENT_FROM,
];

/// Whether a predicate's triples are axioms, or parts of them, rather than links between individuals.
pub fn is_logical(predicate: Id) -> bool {
    is_reserved(predicate) || OWL_AXIOM_PREDICATES.contains(&predicate) || CLASS_CONSTRUCTORS.contains(&predicate)
}

/// The properties that relate everything, or nothing. No logic here has them.
pub const EXTREME_PROPERTIES: [Id; 4] =
    [TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY, BOTTOM_OBJECT_PROPERTY, BOTTOM_DATA_PROPERTY];

/// The words of the `rdfs` logic itself.
pub const RESERVED: [Id; 9] =
    [TYPE, SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE, DISJOINT_WITH, PROPERTY_DISJOINT_WITH, SC_T, SP_T];

#[inline]
pub fn is_reserved(term: Id) -> bool {
    is_known(term) && RESERVED.contains(&term)
}

/// The reserved words that state schema, which is all but `rdf:type`.
pub fn is_schema(predicate: Id) -> bool {
    predicate != TYPE && is_reserved(predicate)
}

pub fn is_known(term: Id) -> bool {
    (term as usize) < KNOWN.len()
}

/// The local names that `vocab/typica.ttl` defines, each at the start of a line.
pub fn typica_names() -> impl Iterator<Item = &'static str> {
    let definitions = include_str!("../vocab/typica.ttl").lines().filter_map(|line| line.strip_prefix("ty:"));
    definitions.filter_map(|rest| rest.split(' ').next())
}
