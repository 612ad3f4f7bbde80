//! Inputs that each need one part of the reasoner, and those that lie beyond OWL 2 DL.

use super::{dl, has_clash};
use crate::support::*;

/// Spells `some(p, C)`, `only(p, C)`, `min(n, p, C)`, `max(n, p, C)`, `not(C)` and `inv(p)` in Turtle.
fn spelled(text: &str) -> String {
    let call = regex::Regex::new(r"(some|only|min|max|not|inv)\(([^()]*)\)").unwrap();
    let turtle = |found: &regex::Captures<'_>| match (&found[1], &found[2].split(", ").collect::<Vec<_>>()[..]) {
        ("some", [role, class]) => format!("[ owl:onProperty {role} ; owl:someValuesFrom {class} ]"),
        ("only", [role, class]) => format!("[ owl:onProperty {role} ; owl:allValuesFrom {class} ]"),
        (bound, [number, role, class]) => {
            format!("[ owl:onProperty {role} ; owl:{bound}QualifiedCardinality {number} ; owl:onClass {class} ]")
        }
        ("not", [class]) => format!("[ owl:complementOf {class} ]"),
        (_, parts) => format!("[ owl:inverseOf {} ]", parts[0]),
    };
    if call.is_match(text) {
        spelled(&call.replace_all(text, turtle))
    } else {
        text.replace(" < ", " rdfs:subClassOf ")
    }
}

#[test]
fn each_case_has_its_consequence_and_not_a_stronger_one() {
    let cases = [
        // Only an infinite model has an :A.
        (":A < some(:p, :B), only(inv(:p), owl:Nothing) . :B < some(:p, :B) . :p a owl:InverseFunctionalProperty .", ":A < some(:p, some(:p, not(:A)))", ":A < owl:Nothing"),
        // An endless chain cannot all point at one individual that takes three.
        (":A < some(:p, :B), only(inv(:p), owl:Nothing) . :B < some(:p, :B), [ owl:onProperty :q ; owl:hasValue :o ] .
          :p a owl:InverseFunctionalProperty . :o a max(3, inv(:q), owl:Thing) .", ":A < owl:Nothing", ":B < owl:Nothing"),
        // What a cycle of successors gives comes back round it.
        (":A < some(:p, :B) . :B < some(:p, :A), :C . some(:p, :C) < :D . some(:p, :D) < :E . some(:p, :E) < :F .", ":A < :F", ":A < :E"),
        (":A < some(:p, :B) . :B < some(:p, :A), some(:q, :C) . :C < owl:Nothing . :D < some(:p, :D) .", ":A < owl:Nothing", ":D < owl:Nothing"),
        // The data bears on a class.
        (":A owl:oneOf (:a :b) . :a a :B . :b a :B, :C .", ":A < :B", ":A < :C"),
        (":a :p :b . :b a :B . :A < some(inv(:p), [ owl:oneOf [ rdf:first :a ; rdf:rest rdf:nil ] ]) . :p a owl:FunctionalProperty .", ":A < :B", ":B < :A"),
        // A path through an individual that has no name.
        (":r owl:propertyChainAxiom (:p :q) . :a a some(:p, [ owl:onProperty :q ; owl:hasValue :b ]) .", ":a :r :b", ":a :q :b"),
        (":p a owl:SymmetricProperty, owl:TransitiveProperty . :a a some(:p, :B) . :b a :B .", ":a :p :a", ":b :p :b"),
        (":A < only(owl:topObjectProperty, :B) . :a a :A . :b a :C .", ":b a :B", ":b a :A"),
        (":a a some(:p, :B) .", "[] a :B", "[] a :C"),
        (":A owl:hasKey (:d) . :a a :A ; :d true . :b a :A ; :d false . :c a :A, some(:d, xsd:boolean) ; owl:differentFrom :a .", ":c owl:sameAs :b", ":a owl:sameAs :b"),
        (":A owl:hasKey (:p) . :a a :A, some(:p, :B) . :b a :A ; :p :v . :c a :A ; :p :v . :B < [ owl:oneOf (:v :w) ] .", ":b owl:sameAs :c", ":a owl:sameAs :b"),
        (":a a [ owl:onProperty :d ; owl:qualifiedCardinality 2 ; owl:onDataRange xsd:boolean ] . :b :d true .", ":a :d true", ":b :d false"),
        (":p rdfs:domain [ owl:onProperty :q ; owl:hasValue :o ] ; rdfs:range [ owl:oneOf (:o) ] .", ":p rdfs:subPropertyOf :q", ":q rdfs:subPropertyOf :p"),
        (":d rdfs:domain [ owl:onProperty :e ; owl:hasValue 1 ] ; rdfs:range [ owl:oneOf (1) ] .", ":d rdfs:subPropertyOf :e", ":e rdfs:subPropertyOf :d"),
        (":p rdfs:domain :A ; rdfs:range not(:A) .", ":p a owl:AsymmetricProperty, owl:TransitiveProperty", ":p a owl:FunctionalProperty"),
        (":T owl:equivalentClass :U . :T a rdfs:Datatype . :U a rdfs:Datatype ; owl:equivalentClass [ owl:oneOf (1 2) ] . :a :d 1 . :b :d 3 . some(:d, :T) < :A .", ":a a :A", ":b a :A"),
        (":T a rdfs:Datatype ; owl:equivalentClass xsd:integer . :U a rdfs:Datatype ; owl:equivalentClass :T . :a :d 1 . :b :d 'x' . some(:d, :U) < :A .", ":a a :A", ":b a :A"),
        (":a :d '2020-01-01'^^xsd:date ; owl:sameAs :b . :c a :A .", ":b :d '2020-01-01'^^xsd:date, '2020-01-01'^^xsd:date", ":c :d '2020-01-01'^^xsd:date"),
        // A key applies to an individual that only a default names.
        (":K owl:hasKey (:d) ; rdfs:subClassOf [ owl:onProperty :d ; owl:hasValue 1 ] . :a a :K .
          :K ty:sc_t [ owl:onProperty :q ; owl:someValuesFrom [ owl:intersectionOf (:K [ owl:oneOf (:n) ]) ] ] .", ":a :q :a, :n", ":n :q :a"),
    ];
    for (body, consequence, too_much) in cases {
        let result = dl(&spelled(body));
        let holds = |goal| result.ask(&turtle(&spelled(goal))).unwrap();
        assert!(
            result.ignored().is_empty() && holds(consequence) && !holds(too_much),
            "{body}: {:?}",
            result.warnings()
        );
        let is_between_names = !consequence.contains(['[', '(', ',']);
        let triple = spelled(consequence)
            .replace(" a ", " rdf:type ")
            .replace("true", "\"true\"^^<http://www.w3.org/2001/XMLSchema#boolean>");
        assert!(!is_between_names || graph(result.derived_quads(), "strict").contains(&triple), "{body}");
    }
}

#[test]
fn what_owl_2_dl_forbids_is_counted_and_the_rest_is_used() {
    let cases = [
        (
            ":p a owl:TransitiveProperty, owl:FunctionalProperty . :a :p :b . :b :p :c .",
            "transitive",
            ":a :p :c",
            ":b owl:sameAs :c",
        ),
        (
            ":q a owl:TransitiveProperty ; rdfs:subPropertyOf :p . :A < min(2, :p, :B) . :p rdfs:domain :C .",
            "transitive",
            ":A < :C",
            ":A < :B",
        ),
        (
            ":p owl:propertyChainAxiom (:q :p :q) . :a :q :b . :b :p :c . :c :q :d . :p rdfs:domain :A .",
            "not regular",
            ":b a :A",
            ":a :p :d",
        ),
        (
            ":p owl:propertyChainAxiom (:q :r) . :q owl:propertyChainAxiom (:r :p) . :a :p :b .",
            "not regular",
            ":a :p :b",
            ":a :q :b",
        ),
        (
            ":d a owl:FunctionalProperty ; rdfs:domain :A . :a :d '2020-01-01'^^xsd:date, 'x'^^xsd:integer .",
            "cannot compare",
            ":a a :A",
            ":a a :B",
        ),
        (
            ":A < some(:d, [ owl:onDatatype xsd:string ; owl:withRestrictions [ rdf:first [ xsd:pattern 'a' ] ; rdf:rest rdf:nil ] ]) . :d rdfs:domain :B .",
            "cannot compare",
            ":A < :B",
            ":A < owl:Nothing",
        ),
        (
            ":T a rdfs:Datatype ; owl:equivalentClass xsd:string, xsd:integer . :d rdfs:range :T . :a :d true .",
            "cannot compare",
            ":a :d true",
            ":a a :B",
        ),
        (
            ":d a owl:DatatypeProperty, owl:InverseFunctionalProperty . :a :d 1 . :b :d 1 .",
            "mixture",
            ":a :d 1",
            ":a owl:sameAs :b",
        ),
        (
            ":p rdfs:range :B ; rdfs:domain :A ; rdfs:subPropertyOf :q . :a :p 'x' .",
            "mixture",
            ":a a :A ; :q 'x'",
            ":a a :B",
        ),
    ];
    for (body, word, consequence, too_much) in cases {
        let result = dl(&spelled(body));
        let holds = |goal| result.ask(&turtle(&spelled(goal))).unwrap();
        assert!(result.ignored().iter().any(|kind| kind.name().contains(word)), "{body}: {:?}", result.warnings());
        assert!(!has_clash(&result) && holds(consequence) && !holds(too_much), "{body}");
    }
}

#[test]
fn a_clash_costs_only_the_assertions_in_conflict() {
    let body = ":d a owl:FunctionalProperty ; rdfs:domain :A . :p a owl:FunctionalProperty ; owl:inverseOf :q ; rdfs:range :B .
        :C < only(:r, :D) . :A ty:sc_t :E .
        :a a :C ; :d 1, 2 ; :r :b . :b :d 3 . :c :p :x, :y . :x owl:differentFrom :y . :e :p :x . :f owl:differentFrom :f .";
    let result = dl(&spelled(body));
    let expected =
        [":a rdf:type :A", ":b rdf:type :A", ":b rdf:type :D", ":x rdf:type :B", ":y rdf:type :B", ":x :q :e"];
    assert_eq!(graph(result.derived_quads(), "strict"), set(&expected));
    assert_eq!(graph(result.derived_quads(), "presumed"), set(&[":b rdf:type :E"]));
    let findings = typica(&["check", "--logic", "dl"], &spelled(body)).out;
    assert!(
        [":a :d 1", ":a :d 2", ":c :p :y", ":x owl:differentFrom :y", ":f"].iter().all(|it| findings.contains(it)),
        "{findings}"
    );
}

#[test]
fn many_clashes_in_one_group_with_choices_are_each_found() {
    let link =
        |at: usize| format!(":i{at} a :A ; :p :i{} ; :d 1, {} .\n", at + 1, if at.is_multiple_of(10) { 2 } else { 1 });
    let data: String = (0..2000).map(link).collect();
    let result = dl(&format!(":d a owl:FunctionalProperty . :A rdfs:subClassOf [ owl:unionOf (:B :C) ] . {data}"));
    assert_eq!(graph(result.derived_quads(), "report").iter().filter(|line| line.ends_with("ty:Clash")).count(), 200);
}

#[test]
fn a_default_gives_a_value_or_a_link_unless_a_count_forbids_it() {
    let body = ":months a owl:FunctionalProperty . :Laptop ty:sc_t [ owl:onProperty :months ; owl:hasValue 24 ], [ owl:onProperty :from ; owl:hasValue :shop ] .
        :a a :Laptop . :b a :Laptop ; :months 36 . :c a :Laptop ; :months 24.0 .";
    let presumed =
        |closure| typica(&["materialize", "--logic", "dl", "--closure", closure], body).ok().graph("presumed");
    assert_eq!(presumed("rational"), set(&[":a :months 24", ":a :from :shop", ":c :from :shop"]));
    assert_eq!(&presumed("lexicographic") - &presumed("rational"), set(&[":b :from :shop"]));
}

#[test]
fn a_long_chain_of_successors_needs_no_stack() {
    let chain: String = (0..5000).map(|at| format!(":C{at} < some(inv(:p), :C{}) .\n", at + 1)).collect();
    let result = dl(&spelled(&format!("{chain} :C5000 < only(:p, :D), owl:Nothing .")));
    assert!(graph(result.derived_quads(), "strict").contains(":C0 rdfs:subClassOf owl:Nothing"));
}
