//! What the commands print.

use crate::support::*;
use std::collections::BTreeSet;
use typica::oxigraph::io::RdfFormat;

fn penguins() -> String {
    project_file("data/penguins.ttl")
}

fn csv(query: &str, body: &str, more: &[&str]) -> Vec<String> {
    let arguments = [&["query", "--results-format", "csv", "--query", query], more].concat();
    typica(&arguments, body).ok().out.lines().skip(1).map(|line| line.replace("http://example.org/", ":")).collect()
}

#[test]
fn a_plain_select_sees_named_graphs_and_derived_triples_once() {
    let body = ":g { :x a :A, :B } :h { :x a :A . :A rdfs:subClassOf :B . :B rdfs:subClassOf :C ; ty:sc_t :D }";
    let query = "SELECT ?class (COUNT(*) AS ?n) { :x a ?class } GROUP BY ?class ORDER BY ?class";
    assert_eq!(csv(query, body, &[]), [":A,1", ":B,1", ":C,1", ":D,1"]);
    assert_eq!(csv(query, body, &["--view", "strict"]), [":A,1", ":B,1", ":C,1"]);
    assert_eq!(csv(query, body, &["--view", "asserted"]), [":A,1", ":B,1"]);
    assert_eq!(csv("SELECT ?class FROM graph:strict { :x a ?class }", body, &[]), [":C"]);
    assert_eq!(csv("SELECT ?g { GRAPH ?g { :x a :B } }", body, &[]), [":g"]);
}

#[test]
fn a_subproperty_of_type_works_whatever_the_querys_shape() {
    let body = ":kind rdfs:subPropertyOf rdf:type . :x :kind :A . :A rdfs:subClassOf :B .";
    assert_eq!(csv("SELECT ?x { ?x a :B }", body, &[]), [":x"]);
    assert_eq!(csv("SELECT ?p { :x ?p :B }", body, &[]), ["http://www.w3.org/1999/02/22-rdf-syntax-ns#type"]);
}

#[test]
fn every_query_form_prints() {
    let query = |arguments: &[&str]| typica(&[&["query", "--query"], arguments].concat(), &penguins());
    query(&["SELECT * { ?who a ?class FILTER(?class = :Flightless) }"])
        .prints(0, &["who     class\n", ":pingu  :Flightless\n"]);
    query(&["ASK { :pingu a :Flier }"]).prints(1, &["false"]);
    query(&["CONSTRUCT WHERE { ?x a :Flightless }"]).prints(0, &[":pingu a :Flightless ."]);
    query(&["DESCRIBE :pingu", "--format", "nt"]).prints(0, &["<http://example.org/Bird> ."]);
    assert_eq!(query(&["ASK { :tweety a :Flier }", "--results-format", "json"]).json()["boolean"], true);
    query(&["SELECT ?x { ?x a :Flier }", "--results-format", "xml"])
        .prints(0, &["<uri>http://example.org/tweety</uri>"]);
    query(&["SELECT * { ?x foaf:name ?y }"]).says(2, &["line 1", "`foaf:` is not declared"]);
    query(&["SELECT * { SERVICE <http://localhost/> { ?s ?p ?o } }"]).says(2, &["opens no connection"]);
}

#[test]
fn derived_only_is_exactly_the_result_less_the_input() {
    let lines = |more: &[&str]| -> BTreeSet<String> {
        typica(&[&["materialize", "--format", "nt"], more].concat(), &penguins())
            .ok()
            .out
            .lines()
            .map(str::to_owned)
            .collect()
    };
    assert_eq!(lines(&["--derived-only"]), &lines(&[]) - &lines(&["--view", "asserted"]));
    assert_eq!(lines(&["--view", "asserted"]).len(), 10);
}

#[test]
fn a_run_on_its_own_output_gives_the_same_dataset() {
    let body = format!(
        "{} :g {{ [] a :Penguin ; owl:sameAs [] . :A rdfs:subClassOf :B {{| ty:defeasible true |}} }}",
        penguins()
    );
    let first = typica(&["materialize", "--format", "nq"], &body).ok().out;
    let again = run(command().args(["materialize", "-", "--format", "nq"]), first.as_bytes()).ok().out;
    assert_eq!(first.lines().collect::<BTreeSet<_>>(), again.lines().collect());
    let trig = typica(&["materialize"], &body).ok().out;
    let again = run(command().args(["materialize", "-"]), trig.as_bytes()).ok().out;
    let quads = |text| parse(RdfFormat::TriG, text).iter().map(ToString::to_string).collect::<BTreeSet<_>>();
    assert_eq!(quads(&trig), quads(&again));
}

#[test]
fn output_is_the_same_on_every_run_and_for_any_number_of_threads() {
    let data: String = (0..20_000).map(|n| format!("[] a :C{} ; :p [ :q _:n{} ] .\n", n % 7, n % 100)).collect();
    let body = format!(":C1 rdfs:subClassOf :C2 ; ty:sc_t :C3 . :p rdfs:range :C1 .\n{data}");
    let output = |threads| typica(&["materialize", "--format", "nq", "--threads", threads], &body).ok().out;
    let one = output("1");
    assert!(one == output("2") && one == output("7"));
    assert_eq!(parse(RdfFormat::NQuads, &one).iter().filter(|quad| quad.graph_name.is_default_graph()).count(), 60_003);
}

#[test]
fn every_output_format_reads_back_with_its_literals_as_written() {
    let body = r#":x :p "+1"^^xsd:int, "1.50"^^xsd:decimal, 007, "1."^^xsd:decimal, " a\n\"b\"\\ <&> "@fr, "é\u0085", :a.b, <urn:x:a/> ."#;
    let sorted = |quads: Vec<_>| quads.iter().map(ToString::to_string).collect::<BTreeSet<_>>();
    for (name, format) in [("ttl", RdfFormat::Turtle), ("nt", RdfFormat::NTriples), ("rdf", RdfFormat::RdfXml)] {
        let output = typica(&["materialize", "--format", name], body).ok().out;
        assert_eq!(sorted(parse(format, &output)), sorted(parse(RdfFormat::Turtle, &turtle(body))), "{name}");
    }
    typica(&["materialize", "--format", "rdf"], ":x <urn:x:1/2> :y .").says(2, &["RDF/XML cannot"]);
}

#[test]
fn the_summary_is_one_line_and_quiet_silences_it() {
    let summary = typica(&["materialize"], &penguins()).says(0, &["logic rdfs", "10 triples", "4 presumed"]).err;
    assert_eq!(summary.lines().count(), 1);
    assert_eq!(typica(&["materialize", "--quiet"], &penguins()).ok().err, "");
}

#[test]
fn a_goal_term_that_is_not_in_the_data_is_pointed_out() {
    typica(&["ask", "--goal", ":tweety a :Fleir"], &penguins())
        .says(1, &[":Fleir is not in the data; did you mean :Flier?"]);
    typica(&["draw", "--around", ":penguin"], &penguins()).says(2, &["did you mean :Penguin?"]);
    typica(&["ask", "--goal", ":Bird ty:sct :Flier"], &penguins()).says(2, &["did you mean ty:sc_t?"]);
    typica(&["ask", "--goal", ":tweety a"], &penguins()).says(2, &["goal `:tweety a`"]);
}

#[test]
fn why_not_names_the_default_the_rank_and_the_conflict() {
    let explain = |goal| typica(&["explain", "--goal", goal], &penguins());
    explain(":pingu a :Feathered").prints(
        1,
        &["has rank 1", ":Bird ty:sc_t :Feathered", "both :Flier and :Flightless", "inheritance would conclude"],
    );
    explain(":pingu a :Flier").prints(1, &["inheritance would not conclude"]);
    explain(":Bird rdfs:subClassOf :Flier").prints(1, &["typically, but not always"]);
    explain(":Penguin ty:classRank 1").prints(0, &["both :Flier and :Flightless"]);
    explain("[] a :Flightless").prints(0, &[":pingu a :Flightless"]);
}

#[test]
fn an_empty_class_gets_a_short_proof_with_the_file_of_each_premise() {
    let folder = Folder::new()
        .with("a.ttl", turtle(":Robot owl:disjointWith :Person . :Android rdfs:subClassOf :Robot ."))
        .with(
            "b.ttl",
            turtle(
                ":Android rdfs:subClassOf :Person . :Model9 rdfs:subClassOf :Android . :serial rdfs:domain :Model9 .",
            ),
        );
    let found = folder.run(&["check", "a.ttl", "b.ttl"]);
    let found = found
        .prints(1, &[":Android rdfs:subClassOf :Robot [a.ttl]", ":Person [b.ttl]", "also empties :Model9, :serial"]);
    assert_eq!(found.out.lines().count(), 4);
    folder
        .run(&["explain", "a.ttl", "b.ttl", "--goal", ":Model9 owl:disjointWith :Model9"])
        .prints(0, &["asserted in a.ttl", "asserted in b.ttl"]);
}

#[test]
fn many_clashes_with_one_cause_are_one_finding() {
    let people: String =
        (0..50).map(|n| format!(":p{n} a :{} . :x :livesIn :p{n} .\n", ["Actor", "Person"][n % 2])).collect();
    let body = format!(
        ":Person owl:disjointWith :Building . :Actor rdfs:subClassOf :Person . :livesIn rdfs:range :Building .\n{people}"
    );
    let found = typica(&["check"], &body).prints(1, &["50 individuals", "the range of :livesIn", "and 47 more"]);
    assert_eq!(found.out.lines().count(), 4);
    assert_eq!(typica(&["check", "--json"], &body).json()["findings"][0]["members"].as_array().unwrap().len(), 50);
}

#[test]
fn check_finds_pairs_and_empty_properties_and_unresolvable_defaults() {
    typica(&["check"], ":p owl:propertyDisjointWith :q . :r rdfs:subPropertyOf :q . :x :p :y ; :r :y .")
        .prints(1, &["1 pair", "(:x, :y)"]);
    typica(&["check"], ":A owl:disjointWith :B . :p rdfs:range :A, :B .").prints(1, &["empty property: :p"]);
    typica(&["check"], ":A owl:disjointWith :B . :C ty:sc_t :A, :B . :x a :C .")
        .prints(1, &["in the empty class :C", ":C typically is both"]);
}

#[test]
fn a_tie_presumes_neither_and_is_only_a_note() {
    let body = ":Quaker ty:sc_t :Dove . :Republican ty:sc_t :Hawk . :Dove owl:disjointWith :Hawk . :nixon a :Quaker, :Republican .";
    assert!(typica(&["materialize"], body).graph("presumed").is_empty());
    for closure in ["rational", "inheritance"] {
        typica(&["check", "--closure", closure], body)
            .prints(0, &["tie of :Quaker ty:sc_t :Dove against :Republican ty:sc_t :Hawk", ":nixon"]);
        assert_eq!(
            typica(&["check", "--json", "--closure", closure], &penguins()).ok().json()["findings"],
            serde_json::json!([])
        );
    }
}

#[test]
fn rank_shows_levels_and_conflicts() {
    let ranking = typica(&["rank", "--json"], &penguins()).ok().json();
    assert_eq!(ranking["levels"][1]["defaults"][0]["statement"], ":Penguin ty:sc_t :Flightless");
    assert_eq!(ranking["exceptional"][0]["conflict"], "both :Flier and :Flightless");
}

#[test]
fn pictures_tell_edges_apart_and_keep_labels_as_text() {
    let body = format!(
        "{} :Bird rdfs:subClassOf \"</text><script>&\\\"\\u0007\" . :Fish rdfs:subClassOf :Swimmer .",
        penguins()
    );
    let svg = typica(&["draw"], &body)
        .prints(0, &["class=\"strict\"", "class=\"typical\"", "class=\"disjoint\"", "not for :Penguin", "rank 2"])
        .out;
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    assert!(!svg.contains("<script") && svg.contains("&lt;script&gt;") && svg.contains(":Fish"));
    let dot = typica(&["draw", "--format", "dot", "--around", ":pingu"], &body)
        .prints(0, &["digraph", ":pingu", ":Flier", "\\\"</text>"])
        .out;
    assert!(!dot.contains(":Fish"));
    typica(&["draw", "--max-nodes", "2"], &body).says(3, &["--max-nodes", "--around"]);
}

#[test]
fn terms_with_the_same_edges_share_a_box_that_folds() {
    let kinds: String = (0..224).map(|n| format!(":Kind{n:03} rdfs:subClassOf :Bird . ")).collect();
    let properties: String =
        (0..7).map(|n| format!(":p{n} rdfs:domain :Bird ; rdfs:range <urn:other/Food{n}> . ")).collect();
    let body = format!("{kinds} {properties} :Kind223 ty:sc_t :Swimmer .");
    let svg = typica(&["draw"], &body).prints(0, &[">:Kind011<", "and 211 more", ">:Kind223<", ">:p6 → …/Food6<"]).out;
    assert_eq!((svg.matches("class=\"box\"").count(), svg.contains(":Kind012")), (5, false));
    typica(&["draw", "--fold", "100"], &body).prints(0, &["and 123 more"]);
    typica(&["draw", "--around", ":Kind200", "--depth", "2"], &body).prints(0, &[">:Kind200<", "and 211 more"]);
    assert_eq!(typica(&["draw", "--json"], &body).json()["nodes"].as_array().unwrap().len(), 240);
}

#[test]
fn a_querys_comments_and_literals_are_not_its_syntax() {
    let header = |query| typica(&["query", "--results-format", "csv", "--query", query], ":a :p :b .").ok().out;
    assert!(header("# select * of ?a {\nSELECT ?z ?a { ?z :p ?a }").starts_with("z,a"));
    assert!(header("PREFIX s: <urn:select?a> SELECT # all\n * { ?z :p ?a FILTER(?a != '?a') }").starts_with("z,a"));
    let tie = ":c a ty:Context . :A ty:sc_t :B, :C . :B owl:disjointWith :C . :c { :x a :A }
        :B rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :b ] .
        :C rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :d ] .";
    let query = "SELECT ?x ('what ?v is' AS ?note) { GRAPH :c { ?x :p ?v } }";
    typica(&["query", "--certain", "--query", query], tie).prints(0, &[":x"]);
}
