//! The commands under `dl`.

use crate::support::*;

fn on_fares(arguments: &[&str]) -> Run {
    typica(arguments, &project_file("data/fares.ttl"))
}

#[test]
fn auto_takes_the_first_logic_that_reads_everything() {
    let logic = |flags: &[&str], body| {
        typica(&[&["materialize"], flags].concat(), &format!(":A ty:sc_t [ owl:complementOf :B ] . {body}")).ok().err
    };
    let inverse = ":p owl:inverseOf :q .";
    assert!(logic(&[], "").contains("logic alc"));
    assert!(logic(&[], inverse).contains("logic rl"));
    assert!(logic(&["--closure", "relevant"], inverse).contains("logic dl"));
    assert!(logic(&[], ":p a owl:ReflexiveProperty .").contains("logic dl"));
    // Only `rl` has defaults about properties, and a default counts for more than an axiom.
    assert!(logic(&[], ":p a owl:ReflexiveProperty ; ty:sp_t :q .").contains("logic rl"));
}

#[test]
fn a_proof_is_a_minimal_set_of_axioms() {
    let proof = on_fares(&["explain", "--goal", ":ann a :GroupLeader"])
        .prints(0, &["xsd:maxExclusive 12", ":travelsWith min 2 :Child", ":kim :age 7"]);
    assert!(!proof.out.contains(":bob") && !proof.out.contains("Fare") && !proof.out.contains("41"), "{}", proof.out);
    on_fares(&["explain", "--goal", ":ann a :FullFare"]).prints(1, &["has rank 1"]);
    on_fares(&["explain", "--goal", ":ann :travelsWith :kim"]).prints(0, &["owl:SymmetricProperty"]);
}

#[test]
fn a_class_that_the_data_empties_is_explained_with_the_data() {
    let body = ":A owl:oneOf (:a) . :a a :B . :C rdfs:subClassOf :A ; owl:disjointWith :B .";
    typica(&["check", "--logic", "dl"], body).prints(1, &[":C is unsatisfiable", ":a a :B"]);
}

#[test]
fn a_goal_may_go_beyond_input_that_is_alc() {
    let goal = ":a a [ owl:onProperty [ owl:inverseOf :p ] ; owl:someValuesFrom :B ]";
    let body = ":b a :A ; :p :a . :A rdfs:subClassOf :B . :B ty:sc_t :C .";
    typica(&["ask", "--logic", "dl", "--goal", goal, "--goal", ":b a [ owl:unionOf (:C :D) ]"], body)
        .prints(0, &["true\ntrue"]);
}

#[test]
fn the_ranking_tools_write_every_construct_back() {
    let body = ":d a owl:DatatypeProperty . :p a owl:FunctionalProperty .
        :A ty:sc_t [ owl:onProperty [ owl:inverseOf :p ] ; owl:qualifiedCardinality 2 ; owl:onClass [ owl:oneOf (:a :b :c) ] ],
            [ owl:onProperty :d ; owl:hasValue 3 ], [ owl:onProperty :q ; owl:hasSelf true ], [ owl:onProperty :q ; owl:hasValue :a ] .
        :B rdfs:subClassOf :A ; ty:sc_t [ owl:onProperty :d ; owl:allValuesFrom [ owl:datatypeComplementOf
            [ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:maxInclusive 5 ] ) ] ] ] .";
    let compare = |other: &str| {
        Folder::new()
            .with("a.ttl", turtle(body))
            .with("b.ttl", turtle(other))
            .run(&["ranking", "compare", "a.ttl", "b.ttl"])
    };
    for tool in ["collapse", "to-rational"] {
        compare(&typica(&["ranking", tool, "--complete"], body).ok().out).prints(0, &["equivalent"]);
    }
    compare(&body.replace("maxInclusive 5", "maxInclusive 4")).prints(1, &["xsd:maxInclusive 5"]);
    compare(&body.replace("owl:FunctionalProperty", "owl:ObjectProperty")).prints(1, &["owl:FunctionalProperty"]);
}

#[test]
fn a_timeout_or_a_limit_ends_any_run() {
    let members: Vec<String> = (0..14).map(|at| format!(":i{at}")).collect();
    let pigeons = format!(
        ":a a [ owl:onProperty :p ; owl:minQualifiedCardinality 15 ; owl:onClass [ owl:oneOf ( {} ) ] ] .",
        members.join(" ")
    );
    typica(&["materialize", "--logic", "dl", "--timeout", "0.3"], &pigeons).says(3, &["--timeout"]);
    typica(&["materialize", "--logic", "dl"], ":a a [ owl:onProperty :p ; owl:minCardinality 4000000000 ] .")
        .says(3, &["individuals"]);
}

#[test]
fn a_difference_that_the_axioms_forbid_leaves_no_model() {
    let keyed = "owl:Thing owl:hasKey (:d) ; rdfs:subClassOf [ owl:onProperty :d ; owl:hasValue 1 ] .";
    for axioms in ["owl:Thing rdfs:subClassOf [ owl:oneOf (:o) ] .", keyed] {
        for data in [":a a :A . :b a :A .", ":c a :A ."] {
            let body = format!("{axioms} :a owl:differentFrom :b . {data}");
            typica(&["check", "--logic", "dl"], &body).prints(1, &["has no model", ":a owl:differentFrom :b"]);
        }
    }
    let body = ":a owl:differentFrom :b . :c a [ owl:onProperty owl:topObjectProperty ; owl:allValuesFrom [ owl:oneOf (:o) ] ] .";
    typica(&["check", "--logic", "dl"], body).prints(1, &["clash: 1 individual", ":c Type"]);
}

#[test]
fn a_default_that_the_data_makes_strict_keeps_its_infinite_rank() {
    let body = ":Cap owl:oneOf (:x :y) ; ty:sc_t :Big . :x a :Small . :y a :Small . :Small owl:disjointWith :Big .";
    typica(&["explain", "--logic", "dl", "--goal", ":Cap rdfs:subClassOf :Big"], body)
        .prints(0, &["a default of rank INF"]);
}

#[test]
fn goals_about_individuals_use_the_defaults_however_they_are_written() {
    let body = ":A ty:sc_t [ owl:complementOf [ owl:oneOf (:b) ] ] . :a a :A ; :p :b .";
    let ask = |goal| typica(&["ask", "--logic", "dl", "--goal", goal], body);
    for goal in
        [":a owl:differentFrom :b", ":b owl:topObjectProperty :a", ":p rdfs:subPropertyOf owl:topObjectProperty"]
    {
        ask(goal).prints(0, &["true"]);
    }
    ask(":b owl:differentFrom :c").prints(1, &["false"]);
    ask(":a a [ owl:onProperty :p ; owl:hasValue [] ]").says(2, &["must form a tree"]);
}

#[test]
fn compare_sees_keys_and_the_data_that_bears_on_classes() {
    let body = ":C owl:oneOf (:a) . :A ty:sc_t :B ; rdfs:subClassOf :D . :a a :A .";
    let compare = |more: &str| {
        let folder = Folder::new().with("a.ttl", turtle(body)).with("b.ttl", turtle(&format!("{body} {more}")));
        folder.run(&["ranking", "compare", "a.ttl", "b.ttl"])
    };
    compare(":a a :D .").prints(0, &["equivalent"]);
    compare(":a a :B .").prints(1, &[":a a :B"]);
    compare(":A owl:hasKey (:p) .").prints(1, &["HasKey"]);
}
