//! The manual's table of OWL constructs against logics is what the readers do.

use crate::mapping::LOGICS;
use crate::support::*;
use typica::{Data, Logic, Materializer};

const AXIOMS: &[(&str, &str)] = &[
    (
        "subclass, subproperty, domain, range",
        ":A rdfs:subClassOf :B . :p rdfs:subPropertyOf :q ; rdfs:domain :A ; rdfs:range :B",
    ),
    ("disjoint classes", ":A owl:disjointWith :B . [] a owl:AllDisjointClasses ; owl:members (:A :B :C)"),
    ("disjoint properties", ":p owl:propertyDisjointWith :q"),
    ("equivalent classes or properties", ":A owl:equivalentClass :B . :p owl:equivalentProperty :q"),
    ("disjoint union", ":A owl:disjointUnionOf (:B :C)"),
    ("inverse, symmetric", ":p owl:inverseOf :q . :r a owl:SymmetricProperty"),
    ("transitive, chain", ":p a owl:TransitiveProperty . :r owl:propertyChainAxiom (:p :q)"),
    ("reflexive", ":p a owl:ReflexiveProperty"),
    ("irreflexive, asymmetric", ":p a owl:IrreflexiveProperty . :q a owl:AsymmetricProperty"),
    ("functional, inverse functional", ":p a owl:FunctionalProperty . :q a owl:InverseFunctionalProperty"),
    ("key", ":A owl:hasKey (:p)"),
    ("`owl:sameAs`", ":x owl:sameAs :y"),
    ("`owl:differentFrom`", ":x owl:differentFrom :y"),
    (
        "negative assertion",
        "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :x ; owl:assertionProperty :p ; owl:targetIndividual :y",
    ),
    (
        "ranges of numbers",
        ":d rdfs:range [ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:maxInclusive 3 ]) ]",
    ),
];

const CLASSES: &[(&str, &str)] = &[
    ("`owl:intersectionOf` (and)", "owl:intersectionOf (:B :C)"),
    ("`owl:unionOf` (or)", "owl:unionOf (:B :C)"),
    ("`owl:complementOf` (not)", "owl:complementOf :B"),
    ("`owl:someValuesFrom` (some)", "owl:onProperty :p ; owl:someValuesFrom :B"),
    ("`owl:allValuesFrom` (only)", "owl:onProperty :p ; owl:allValuesFrom :B"),
    ("`owl:hasValue`, an individual", "owl:onProperty :p ; owl:hasValue :y"),
    ("`owl:hasValue`, a literal", "owl:onProperty :d ; owl:hasValue 24"),
    ("`owl:oneOf`", "owl:oneOf (:x :y)"),
    ("`owl:hasSelf`", "owl:onProperty :p ; owl:hasSelf true"),
    ("at most one", "owl:onProperty :p ; owl:maxCardinality 1"),
    ("other cardinalities", "owl:onProperty :p ; owl:cardinality 2"),
];

fn reads(logic: Logic, body: &str) -> bool {
    let data = Data::new().read_str(&turtle(&format!("{body} ."))).unwrap();
    Materializer::new().with_logic(logic).materialize(data).unwrap().ignored().is_empty()
}

fn row(name: &str, cell: impl Fn(Logic) -> &'static str) -> String {
    format!("| {name} | {} |\n", LOGICS.map(|(.., logic)| cell(logic)).join(" | "))
}

#[test]
fn the_table_of_constructs_is_true() {
    let mut table = format!("| Construct | {} |\n", LOGICS.map(|(_, name, _)| format!("`{name}`")).join(" | "));
    table += &format!("|---|{}\n", "---|".repeat(LOGICS.len()));
    table.extend(AXIOMS.iter().map(|(name, body)| row(name, |logic| if reads(logic, body) { "yes" } else { "" })));
    table.extend(CLASSES.iter().map(|(name, class)| {
        let sides = [format!("[ {class} ] rdfs:subClassOf :A"), format!(":A rdfs:subClassOf [ {class} ]")];
        row(name, |logic| match sides.each_ref().map(|body| reads(logic, body)) {
            [true, true] => "yes",
            [true, false] => "left",
            [false, true] => "right",
            [false, false] => "",
        })
    }));
    assert!(project_file("docs/logics.md").contains(&table), "docs/logics.md should have:\n{table}");
}
