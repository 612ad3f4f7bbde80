//! Each row of OWL 2's mapping to RDF has its consequence or is counted, in every logic.

use crate::support::*;
use typica::oxigraph::io::RdfFormat;
use typica::{ErrorKind, Logic, Materializer};

/// Each with its letter in [`Row::logics`].
pub const LOGICS: [(char, &str, Logic); 7] = [
    ('r', "rdfs", Logic::Rdfs),
    ('l', "rl", Logic::Rl),
    ('a', "alc", Logic::Alc),
    ('w', "weighted", Logic::Weighted),
    ('c', "contexts", Logic::Contexts),
    ('e', "el", Logic::El),
    ('d', "dl", Logic::Dl),
];

const CLASH: &str = "a clash";

pub struct Row {
    pub axiom: &'static str,
    pub data: &'static str,
    /// What follows from the two and not from the data alone.
    consequence: &'static str,
    /// The logics that draw it.
    logics: &'static str,
    /// What the warning of any other logic names.
    word: &'static str,
}

const fn row(
    axiom: &'static str,
    data: &'static str,
    consequence: &'static str,
    logics: &'static str,
    word: &'static str,
) -> Row {
    Row { axiom, data, consequence, logics, word }
}

/// Table 1 of "OWL 2 Mapping to RDF Graphs": axioms, then property expressions, class expressions on each side, and data ranges.
#[rustfmt::skip]
pub const ROWS: &[Row] = &[
    row(":A rdfs:subClassOf :B .", ":x a :A .", ":x a :B", "rlawced", ""),
    row(":A owl:equivalentClass :B .", ":x a :B .", ":x a :A", "lawced", "equivalentClass"),
    row(":A owl:disjointWith :B .", ":x a :A, :B .", CLASH, "rlawced", ""),
    row("[] a owl:AllDisjointClasses ; owl:members (:A :B :C) .", ":x a :A, :C .", CLASH, "rlawced", ""),
    row(":A owl:disjointUnionOf (:B :C) .", ":x a :B .", ":x a :A", "awced", "disjointUnionOf"),
    row(":A owl:disjointUnionOf (:B :C) .", ":x a :B, :C .", CLASH, "awced", "disjointUnionOf"),
    row(":A owl:disjointUnionOf (:B :C) .", ":x a :A, :D . :D owl:disjointWith :B .", ":x a :C", "awd", "(?i)unionOf"),
    row(":p rdfs:subPropertyOf :q .", ":x :p :y .", ":x :q :y", "rlawced", ""),
    row(":d rdfs:subPropertyOf :e .", ":x :d 5 .", ":x :e 5", "rlawced", ""),
    row(":r owl:propertyChainAxiom (:p :q) .", ":x :p :y . :y :q :z .", ":x :r :z", "lced", "propertyChainAxiom"),
    row(":e owl:propertyChainAxiom (:p :d) .", ":x :p :y . :y :d 5 .", ":x :e 5", "lce", "propertyChainAxiom|mixture"),
    row(":p owl:equivalentProperty :q .", ":x :q :y .", ":x :p :y", "lawced", "equivalentProperty"),
    row(":d owl:equivalentProperty :e .", ":x :e 5 .", ":x :d 5", "lawced", "equivalentProperty"),
    row(":p owl:propertyDisjointWith :q .", ":x :p :y ; :q :y .", CLASH, "rlcd", "propertyDisjointWith"),
    row(":d owl:propertyDisjointWith :e .", ":x :d 5 ; :e 5 .", CLASH, "rlcd", "propertyDisjointWith"),
    row("[] a owl:AllDisjointProperties ; owl:members (:p :q :r) .", ":x :p :y ; :r :y .", CLASH, "rlcd", "AllDisjointProperties"),
    row(":p rdfs:domain :A .", ":x :p :y .", ":x a :A", "rlawced", ""),
    row(":d rdfs:domain :A .", ":x :d 5 .", ":x a :A", "rlawced", ""),
    row(":p rdfs:range :A .", ":x :p :y .", ":y a :A", "rlawced", ""),
    row(":p owl:inverseOf :q .", ":x :p :y .", ":y :q :x", "lcd", "inverseOf"),
    row(":p a owl:FunctionalProperty .", ":x :p :y, :z . :y a :A . :z a :B . :A owl:disjointWith :B .", CLASH, "lcd", "FunctionalProperty"),
    row(":d a owl:FunctionalProperty .", ":x :d 5, 6 .", CLASH, "lcd", "FunctionalProperty"),
    row(":p a owl:InverseFunctionalProperty .", ":y :p :x ; a :A . :z :p :x ; a :B . :A owl:disjointWith :B .", CLASH, "lcd", "InverseFunctionalProperty"),
    row(":p a owl:ReflexiveProperty .", ":x a :A .", ":x :p :x", "ed", "ReflexiveProperty"),
    row(":p a owl:IrreflexiveProperty .", ":x :p :x .", CLASH, "lcd", "IrreflexiveProperty"),
    row(":p a owl:SymmetricProperty .", ":x :p :y .", ":y :p :x", "lcd", "SymmetricProperty"),
    row(":p a owl:AsymmetricProperty .", ":x :p :y . :y :p :x .", CLASH, "lcd", "AsymmetricProperty"),
    row(":p a owl:TransitiveProperty .", ":x :p :y . :y :p :z .", ":x :p :z", "lced", "TransitiveProperty"),
    row(":A owl:hasKey (:d) .", ":x a :A, :B ; :d 5 . :y a :A ; :d 5 .", ":y a :B", "led", "hasKey"),
    row(":x owl:sameAs :y .", ":x a :A .", ":y a :A", "led", "sameAs"),
    row(":x owl:differentFrom :x .", "", CLASH, "lawced", "differentFrom"),
    row("[] a owl:AllDifferent ; owl:members (:x :y :x) .", "", CLASH, "lawced", "AllDifferent"),
    row("[] a owl:AllDifferent ; owl:distinctMembers (:x :y :x) .", "", CLASH, "lawced", "AllDifferent"),
    row(":x a :A .", "", ":x a :A", "rlawced", ""),
    row(":x :p :y .", "", ":x :p :y", "rlawced", ""),
    row(":x :d 5 .", "", ":x :d 5", "rlawced", ""),
    row("[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:targetIndividual :y .", ":x :p :y .", CLASH, "lwced", "NegativePropertyAssertion"),
    row("[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :x ; owl:assertionProperty :d ; owl:targetValue 5 .", ":x :d 5 .", CLASH, "lwced", "NegativePropertyAssertion"),
    row(":A rdfs:subClassOf :B . [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B ; rdfs:comment 'why' .", ":x a :A .", ":x a :B", "rlawced", ""),
    row(":note a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment .", ":x :note 'n' .", ":x rdfs:comment 'n'", "rlawced", ""),
    row(":note a owl:AnnotationProperty ; rdfs:domain :A .", ":x :note 'n' .", ":x a :A", "rlawced", ""),
    row(":see a owl:AnnotationProperty ; rdfs:range :A .", ":x :see :y .", ":y a :A", "rlawced", ""),

    row("[ owl:inverseOf :p ] rdfs:subPropertyOf :q .", ":x :p :y .", ":y :q :x", "lcd", "inverseOf"),
    row("[ owl:inverseOf :r ] owl:propertyChainAxiom (:p :q) .", ":x :p :y . :y :q :z .", ":z :r :x", "lcd", "inverseOf|propertyChainAxiom"),
    row(":p rdfs:subPropertyOf owl:bottomObjectProperty .", ":x :p :y .", CLASH, "led", "bottomObjectProperty"),
    row("owl:topObjectProperty rdfs:subPropertyOf :p .", ":x a :A . :y a :A .", ":x :p :y", "", "topObjectProperty"),

    row("owl:Thing rdfs:subClassOf :B .", ":x a :A .", ":x a :B", "awced", "owl:Thing"),
    row(":A rdfs:subClassOf owl:Nothing .", ":x a :A .", CLASH, "rlawced", ""),
    row(":A rdfs:subClassOf [ owl:intersectionOf (:B :C) ] .", ":x a :A .", ":x a :C", "lawced", "intersectionOf"),
    row("[ owl:intersectionOf (:A :B) ] rdfs:subClassOf :C .", ":x a :A, :B .", ":x a :C", "lawced", "intersectionOf"),
    row(":A rdfs:subClassOf [ owl:unionOf (:B :C) ] .", ":x a :A . :B rdfs:subClassOf :C .", ":x a :C", "awd", "unionOf"),
    row("[ owl:unionOf (:A :B) ] rdfs:subClassOf :C .", ":x a :A .", ":x a :C", "lawced", "unionOf"),
    row(":A rdfs:subClassOf [ owl:complementOf :B ] .", ":x a :A, :B .", CLASH, "lawced", "complementOf"),
    row("[ owl:complementOf :B ] rdfs:subClassOf :C .", ":x a :A . :A owl:disjointWith :B .", ":x a :C", "awd", "complementOf"),
    row(":A rdfs:subClassOf [ owl:oneOf (:y) ] .", ":x a :A . :y a :B .", ":x a :B", "ed", "oneOf"),
    row("[ owl:oneOf (:x :y) ] rdfs:subClassOf :A .", "", ":x a :A", "lced", "oneOf"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] .", ":x a :A . :p rdfs:domain :C .", ":x a :C", "awed", "someValuesFrom"),
    row("[ owl:onProperty :p ; owl:someValuesFrom :B ] rdfs:subClassOf :A .", ":x :p :y . :y a :B .", ":x a :A", "lawced", "someValuesFrom"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] .", ":x a :A ; :p :y .", ":y a :B", "lawcd", "allValuesFrom"),
    row("[ owl:onProperty :p ; owl:allValuesFrom :B ] rdfs:subClassOf :A .", ":x a :C . :p rdfs:range :B .", ":x a :A", "awd", "allValuesFrom"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :y ] .", ":x a :A .", ":x :p :y", "lwced", "hasValue"),
    row("[ owl:onProperty :p ; owl:hasValue :y ] rdfs:subClassOf :A .", ":x :p :y .", ":x a :A", "lwced", "hasValue"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf true ] .", ":x a :A .", ":x :p :x", "ed", "hasSelf"),
    row("[ owl:onProperty :p ; owl:hasSelf true ] rdfs:subClassOf :A .", ":x :p :x .", ":x a :A", "ed", "hasSelf"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 2 ] .", ":x a :A . :p rdfs:domain :C .", ":x a :C", "awed", "minCardinality"),
    row("[ owl:onProperty :p ; owl:minCardinality 1 ] rdfs:subClassOf :A .", ":x :p :y .", ":x a :A", "awced", "minCardinality"),
    row("[ owl:onProperty :p ; owl:minQualifiedCardinality 2 ; owl:onClass :B ] rdfs:subClassOf :A .", ":x :p :y, :z . :y a :B ; owl:differentFrom :z . :z a :B .", ":x a :A", "d", "minQualifiedCardinality"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ] .", ":x a :A ; :p :y .", CLASH, "lawcd", "maxCardinality"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 0 ; owl:onClass :B ] .", ":x a :A ; :p :y . :y a :B .", CLASH, "lawcd", "maxQualifiedCardinality"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality 1 ] .", ":x a :A ; :p :y, :z . :y a :B . :z a :C . :B owl:disjointWith :C .", CLASH, "cd", "owl:cardinality"),
    row(":A rdfs:subClassOf [ owl:onProperty :p ; owl:qualifiedCardinality 2 ; owl:onClass :B ] .", ":x a :A . :p rdfs:domain :C .", ":x a :C", "awed", "qualifiedCardinality"),
    row(":A rdfs:subClassOf [ owl:onProperty :d ; owl:hasValue 5 ] .", ":x a :A .", ":x :d 5", "led", "hasValue"),
    row(":A rdfs:subClassOf [ owl:onProperty :d ; owl:someValuesFrom xsd:int ] .", ":x a :A . :d rdfs:domain :C .", ":x a :C", "awed", "someValuesFrom"),
    row(":A rdfs:subClassOf [ owl:onProperty :d ; owl:allValuesFrom xsd:string ] .", ":x a :A ; :d 5 .", CLASH, "ld", "allValuesFrom|datatype"),
    row(":A rdfs:subClassOf [ owl:onProperties (:d :e) ; owl:someValuesFrom xsd:int ] .", ":x a :A . :d rdfs:domain :C .", ":x a :C", "", "someValuesFrom|onProperties"),
    row(":A rdfs:subClassOf [ owl:onProperties (:d :e) ; owl:allValuesFrom xsd:string ] .", ":x a :A ; :d 5 ; :e 5 .", CLASH, "", "allValuesFrom|onProperties"),
    row(":A rdfs:subClassOf [ owl:onProperty :d ; owl:maxQualifiedCardinality 0 ; owl:onDataRange xsd:integer ] .", ":x a :A ; :d 5 .", CLASH, "ld", "maxQualifiedCardinality|datatype"),

    row(":d rdfs:range [ a rdfs:Datatype ; owl:intersectionOf (xsd:string xsd:token) ] .", ":x :d 5 .", CLASH, "led", "intersectionOf|datatype"),
    row(":d rdfs:range [ a rdfs:Datatype ; owl:unionOf (xsd:string xsd:date) ] .", ":x :d 5 .", CLASH, "", "unionOf|datatype"),
    row(":d rdfs:range [ a rdfs:Datatype ; owl:datatypeComplementOf xsd:integer ] .", ":x :d 5 .", CLASH, "d", "datatype"),
    row(":d rdfs:range [ a rdfs:Datatype ; owl:oneOf (1 2) ] .", ":x :d 5 .", CLASH, "d", "oneOf|datatype"),
    row(":d rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxInclusive 3 ]) ] .", ":x :d 5 .", CLASH, "d", "(?i)datatype"),
    row(":T a rdfs:Datatype ; owl:equivalentClass xsd:string .", ":d rdfs:range :T . :x :d 5 .", CLASH, "led", "equivalentClass|datatype"),
];

/// The rows that say nothing: declarations, annotations and the header.
const PLAIN: [&str; 11] = [
    ":A a owl:Class",
    ":T a rdfs:Datatype",
    ":p a owl:ObjectProperty",
    ":d a owl:DatatypeProperty",
    ":note a owl:AnnotationProperty",
    ":x a owl:NamedIndividual",
    ":A rdfs:label 'a'",
    ":A owl:deprecated true",
    ":o a owl:Ontology ; owl:versionIRI :v1 ; :by :x",
    ":n a owl:Annotation ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:label ; owl:annotatedTarget 'a' ; :by :x",
    ":p rdfs:subPropertyOf owl:topObjectProperty",
];

/// Whether the consequence is drawn, and the warnings.
fn outcome(logic: Logic, body: &str, consequence: &str) -> (bool, Vec<String>) {
    match Materializer::new().with_logic(logic).materialize_quads(parse(RdfFormat::Turtle, &turtle(body))) {
        Err(error) if error.kind() == ErrorKind::NoModel => (consequence == CLASH, Vec::new()),
        Err(error) => panic!("{error} under {logic:?} for {body}"),
        Ok(result) if consequence == CLASH => {
            let report = graph(result.derived_quads(), "report");
            (report.iter().any(|line| line.ends_with("ty:Clash")), result.warnings().to_vec())
        }
        Ok(result) => (result.ask(&turtle(consequence)).unwrap(), result.warnings().to_vec()),
    }
}

#[test]
fn each_row_has_its_consequence_or_is_counted() {
    let mut faults = Vec::new();
    for (row, (letter, name, logic)) in ROWS.iter().flat_map(|row| LOGICS.map(|logic| (row, logic))) {
        let (is_drawn, warnings) = outcome(logic, &format!("{} {}", row.axiom, row.data), row.consequence);
        let names_it = |warning: &String| regex::Regex::new(row.word).unwrap().is_match(warning);
        let fault = if outcome(logic, row.data, row.consequence).0 {
            "it follows without the axiom"
        } else if is_drawn != row.logics.contains(letter) {
            if is_drawn { "it is drawn after all" } else { "it is not drawn" }
        } else if !is_drawn && !warnings.iter().any(names_it) {
            "no warning names the construct"
        } else {
            continue;
        };
        faults.push(format!("{name}: {} {fault}: {warnings:?}", row.axiom));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_logic_that_a_warning_names_reads_the_construct() {
    let advice = regex::Regex::new(r"^(\S+) .*`--logic (\w+)` reads it").unwrap();
    let mut followed = 0;
    for (row, (.., logic)) in ROWS.iter().flat_map(|row| LOGICS.map(|logic| (row, logic))) {
        for warning in outcome(logic, row.axiom, CLASH).1 {
            let Some(found) = advice.captures(&warning) else { continue };
            let (.., advised) = LOGICS.into_iter().find(|other| other.1 == &found[2]).unwrap();
            let left = outcome(advised, row.axiom, CLASH).1;
            assert!(
                !left.iter().any(|other| other.starts_with(&format!("{} is outside", &found[1]))),
                "{warning}\n{left:?}"
            );
            followed += 1;
        }
    }
    assert!(followed > ROWS.len());
}

#[test]
fn what_says_nothing_is_true_and_gets_no_warning() {
    for (body, (.., logic)) in PLAIN.iter().flat_map(|body| LOGICS.map(|logic| (body, logic))) {
        assert_eq!(outcome(logic, &format!("{body} ."), body), (true, Vec::new()), "{body} under {logic:?}");
    }
}
