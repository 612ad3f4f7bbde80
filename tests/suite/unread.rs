//! What a logic does not read is counted and named, and what it can read of it is used.

use crate::support::*;
use typica::oxigraph::io::RdfFormat;

#[test]
fn check_counts_axioms_and_not_their_parts() {
    let body = ":A rdfs:subClassOf [ owl:unionOf (:B [ owl:onProperty :p ; owl:allValuesFrom [ owl:complementOf :C ] ]) ] . :D rdfs:subClassOf [ owl:onProperty :q ; owl:minCardinality 2 ] .";
    for logic in ["rdfs", "el", "contexts"] {
        typica(&["check", "--logic", logic], body).prints(0, &["2 axioms"]);
        assert_eq!(typica(&["check", "--json", "--logic", logic], body).json()["unread"], 2);
    }
    typica(&["check", "--logic", "alc"], body).prints(0, &["1 axiom"]);
}

#[test]
fn check_lists_causes_in_the_schema_first_and_then_by_size() {
    let body = ":A owl:disjointWith :B, :C . :x a :A, :B . :y a :A, :C . :z a :A, :C . :E rdfs:subClassOf :A, :B .";
    for logic in ["rdfs", "alc"] {
        let report = typica(&["check", "--json", "--logic", logic], body).json();
        let sizes = report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| (found["kind"].as_str().unwrap(), found["members"].as_array().unwrap().len()));
        assert_eq!(sizes.collect::<Vec<_>>(), [("empty-class", 1), ("clash", 2), ("clash", 1)], "{logic}");
    }
}

#[test]
fn check_finds_a_world_with_nothing_in_it() {
    let body = "owl:Thing rdfs:subClassOf :A, :B . :A owl:disjointWith :B .";
    for logic in ["alc", "el", "weighted", "contexts"] {
        typica(&["check", "--logic", logic], body).prints(1, &["no model", "owl:Thing rdfs:subClassOf :B"]);
    }
}

#[test]
fn complete_refuses_in_every_logic_and_only_what_is_ignored() {
    for logic in ["rdfs", "alc", "el", "weighted", "contexts"] {
        typica(
            &["materialize", "--complete", "--logic", logic],
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 2 ] .",
        )
        .says(2, &["owl:minCardinality"]);
        typica(&["materialize", "--complete", "--logic", logic], ":A rdfs:subClassOf :B .").ok();
    }
    typica(&["stream", "--complete"], ":a owl:sameAs :b .").says(2, &["owl:sameAs"]);
    typica(&["ranking", "collapse", "--complete", "--logic", "alc"], ":a owl:sameAs :b .").says(2, &["owl:sameAs"]);
}

#[test]
fn a_default_that_goes_unused_is_called_one() {
    typica(&["materialize", "--logic", "el"], ":A ty:sc_t :B .").says(0, &["a default is outside", "--logic alc"]);
    typica(&["materialize", "--logic", "contexts"], ":A ty:sc_t :B .").says(0, &["a default with no context"]);
    typica(&["materialize"], ":p rdfs:domain :A {| ty:defeasible true |} .").says(0, &["a default with rdfs:domain"]);
    typica(&["materialize", "--logic", "rdfs"], ":A ty:sc_t [ owl:complementOf :B ] .")
        .says(0, &["a default over a class expression", "presumptions may be wrong"]);
}

#[test]
fn only_a_flag_of_dips_own_site_marks_a_default() {
    let body = |flag: &str| format!(":A rdfs:subClassOf :B {{| {flag} |}} . :x a :A .");
    for command in ["materialize", "stream"] {
        let marked =
            typica(&[command, "--format", "nq"], &body("<https://www.cair.za.net/dip#isDefeasible> true")).ok();
        assert_eq!(graph(parse(RdfFormat::NQuads, &marked.out), "presumed"), set(&[":x rdf:type :B"]));
        let foreign =
            typica(&[command, "--format", "nq"], &body(":defeasible true")).says(0, &[":defeasible marks no default"]);
        assert_eq!(graph(parse(RdfFormat::NQuads, &foreign.out), "strict"), set(&[":x rdf:type :B"]));
    }
    for flag in ["<http://cair.za.net/x#defeasible> false", "<http://cair.za.net.example.org/defeasibleRank> 2"] {
        let strict = typica(&["materialize", "-q"], &body(flag)).ok();
        assert_eq!((strict.graph("strict"), strict.err.as_str()), (set(&[":x rdf:type :B"]), ""));
    }
}
