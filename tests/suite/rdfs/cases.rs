//! Inputs that other reasoners get wrong, and the corners of the definition.

use crate::support::*;
use typica::{Disjointness, Materializer};

fn derived(body: &str, name: &str) -> std::collections::BTreeSet<String> {
    graph(reason(&Materializer::new(), body).derived_quads(), name)
}

#[test]
fn a_literal_never_becomes_a_subject() {
    assert_eq!(derived(":p rdfs:range :C . :x :p 'text', :y .", "strict"), set(&[":y rdf:type :C"]));
}

#[test]
fn a_subproperty_of_type_gives_types() {
    let strict = derived(":kind rdfs:subPropertyOf rdf:type . :x :kind :A . :A rdfs:subClassOf :B .", "strict");
    assert_eq!(strict, set(&[":x rdf:type :A", ":x rdf:type :B"]));
}

#[test]
fn a_cycle_ends_and_makes_each_class_its_own_subclass() {
    let strict = derived(":A rdfs:subClassOf :B . :B rdfs:subClassOf :A .", "strict");
    assert_eq!(strict, set(&[":A rdfs:subClassOf :A", ":B rdfs:subClassOf :B"]));
}

#[test]
fn a_subproperty_of_sc_t_states_defaults() {
    let body = ":usually rdfs:subPropertyOf ty:sc_t . :Bird :usually :Flier . :tweety a :Bird .";
    assert_eq!(derived(body, "presumed"), set(&[":tweety rdf:type :Flier"]));
}

#[test]
fn a_default_about_a_reserved_word_is_skipped_with_a_warning() {
    let result = reason(&Materializer::new(), ":p ty:sp_t rdf:type . :x :p :A .");
    assert!(result.warnings()[0].contains("reserved word"));
    assert!(graph(result.derived_quads(), "ranks").is_empty());
}

#[test]
fn both_annotation_forms_make_an_asserted_triple_a_default() {
    let owl = "[] a owl:Axiom ; owl:annotatedSource :Bird ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :Flier";
    for default in [
        ":Bird rdfs:subClassOf :Flier {| ty:defeasible true |} .".to_owned(),
        format!("{owl} ; ty:defeasible true ."),
        format!(":Bird rdfs:subClassOf :Flier . {owl} ; <http://cair.za.net/defeasible> true ."),
    ] {
        let body = format!(
            "{default} :Penguin rdfs:subClassOf :Bird ; owl:disjointWith :Flier . :tweety a :Bird . :pingu a :Penguin ."
        );
        assert_eq!(derived(&body, "presumed"), set(&[":tweety rdf:type :Flier"]));
        assert!(!reason(&Materializer::new(), &body).ask(&turtle(":Bird rdfs:subClassOf :Flier")).unwrap());
    }
    let elsewhere = format!(":g {{ :Bird rdfs:subClassOf :Flier }} {owl} ; ty:defeasible true . :tweety a :Bird .");
    assert_eq!(derived(&elsewhere, "strict"), set(&[":tweety rdf:type :Flier"]));
}

#[test]
fn all_disjoint_abbreviates_its_pairs() {
    let common = ":D rdfs:subClassOf :A ; ty:sc_t :E . :E ty:sc_t :C . :x a :D .";
    let pairs = format!("{common} :A owl:disjointWith :B, :C . :B owl:disjointWith :C .");
    let group = format!("{common} [] a owl:AllDisjointClasses ; owl:members (:A :B :C) .");
    assert_eq!(derived(&group, "presumed"), derived(&pairs, "presumed"));
    assert!(derived(&group, "strict").is_superset(&derived(&pairs, "strict")));
    assert!(derived(&group, "ranks").contains(":D ty:classRank 1"));
}

#[test]
fn compact_disjointness_writes_little_and_answers_all() {
    let body = ":A owl:disjointWith :B . :C rdfs:subClassOf :A . :E rdfs:subClassOf :A, :B .";
    let result = reason(&Materializer::new().with_disjointness(Disjointness::Compact), body);
    assert_eq!(graph(result.derived_quads(), "strict"), set(&[":B owl:disjointWith :A", ":E owl:disjointWith :E"]));
    assert!(result.ask(&turtle(":B owl:disjointWith :C . :E owl:disjointWith :C")).unwrap());
}

#[test]
fn auto_disjointness_turns_compact_past_five_million() {
    let classes: String =
        (0..1600).map(|n| format!(":a{n} rdfs:subClassOf :A . :b{n} rdfs:subClassOf :B .\n")).collect();
    let result = reason(&Materializer::new(), &format!(":A owl:disjointWith :B . {classes}"));
    assert_eq!(graph(result.derived_quads(), "strict"), set(&[":B owl:disjointWith :A"]));
    assert!(result.warnings()[0].contains("--disjointness full"));
}

#[test]
fn a_construct_outside_the_logic_gets_one_warning_and_a_report() {
    let result = reason(&Materializer::new(), ":A owl:equivalentClass :B, :C .");
    assert_eq!(result.warnings().len(), 1);
    assert!(result.warnings()[0].contains("2 uses") && result.warnings()[0].contains("equivalentClass"));
    assert!(graph(result.derived_quads(), "report").iter().any(|line| line.ends_with("ty:count 2")));
}
