//! The commands under `rl`, and how it comes to be chosen.

use crate::endpoint::*;
use crate::support::*;

const LAPTOPS: &str = ":warranty a owl:FunctionalProperty .
    :Laptop ty:sc_t [ owl:onProperty :warranty ; owl:hasValue 24 ] , :Returnable .
    :Refurbished rdfs:subClassOf :Laptop ; ty:sc_t [ owl:onProperty :warranty ; owl:hasValue 12 ] .
    :aero a :Laptop . :bolt a :Refurbished .";
const PENGUIN: &str =
    ":Bird ty:sc_t :Flier, :Feathered . :Penguin rdfs:subClassOf :Bird ; owl:disjointWith :Flier . :pingu a :Penguin .";

fn rl(arguments: &[&str], body: &str) -> Run {
    typica(&[arguments, &["--logic", "rl"]].concat(), body)
}

#[test]
fn auto_takes_rl_only_where_it_reads_more_than_alc() {
    let only = ":A ty:sc_t [ owl:onProperty :p ; owl:allValuesFrom :B ] .";
    let some = ":A ty:sc_t [ owl:onProperty :p ; owl:someValuesFrom :B ] .";
    let transitive = ":p a owl:TransitiveProperty .";
    for (body, flags, logic) in [
        (LAPTOPS.to_owned(), &[][..], "rl"),
        (only.to_owned(), &[], "alc"),
        (format!("{only} {transitive}"), &[], "rl"),
        (format!("{only} {transitive}"), &["--closure", "rational"], "dl"),
        (format!("{some} {transitive}"), &[], "dl"),
        (format!("{PENGUIN} {transitive}"), &[], "rdfs"),
    ] {
        typica(&[&["materialize"], flags].concat(), &body).says(0, &[&format!("logic {logic}")]);
    }
    typica(&["materialize"], transitive).says(0, &["`--logic rl` reads it"]);
}

#[test]
fn the_input_names_its_logic_and_closure_unless_a_flag_does() {
    let feathered = |more: &str, flags: &[&str]| {
        typica(&[&["ask", "--goal", ":pingu a :Feathered"], flags].concat(), &format!("{PENGUIN} {more}"))
    };
    feathered("", &[]).prints(1, &["false"]);
    feathered(":o ty:logic 'rl' .", &[]).says(0, &["logic rl"]);
    feathered(":o ty:logic 'rl' .", &["--logic", "rdfs"]).prints(1, &["false"]);
    feathered(":o ty:closure 'inheritance' .", &[]).prints(0, &["true"]);
    feathered(":o ty:closure 'inheritance' .", &["--closure", "rational"]).prints(1, &["false"]);
    feathered(":o ty:logic 'rl' . :other ty:logic 'alc' .", &[]).says(2, &["rl", "alc"]);
    feathered(":o ty:logic 'owl' .", &[]).says(2, &["owl", "rdfs"]);
    feathered("", &["--logic", "rl", "--closure", "inheritance"]).says(0, &["--closure has no effect"]);
}

#[test]
fn a_default_value_beside_another_is_warned_of() {
    let loose = LAPTOPS.replace(":warranty a owl:FunctionalProperty .", "");
    rl(&["materialize"], &loose).says(0, &["with 24 and 12", "`:warranty a owl:FunctionalProperty`"]);
    assert_eq!(rl(&["materialize", "-q"], LAPTOPS).ok().err, "");
}

#[test]
fn literals_are_compared_by_value_and_written_as_they_were_read() {
    let body = format!("{LAPTOPS} :crest a :Laptop ; :warranty '024'^^xsd:int . :dash a :Laptop ; :warranty 24.5 .");
    let run = rl(&["materialize"], &body).prints(0, &["\"024\"^^xsd:int"]);
    let about = |name: &str| run.graph("presumed").into_iter().filter(|line| line.starts_with(name)).count();
    assert_eq!([about(":aero"), about(":crest"), about(":dash")], [2, 1, 1]);
    assert_eq!(run.graph("report").iter().filter(|line| line.ends_with("ty:about :dash")).count(), 1);
    assert!(!run.graph("report").iter().any(|line| line.ends_with(":crest") || line.ends_with("ty:Clash")));
}

#[test]
fn check_groups_clashes_by_cause_and_notes_ties() {
    let clashes =
        ":age a owl:FunctionalProperty . :a :age 1, 2 . :b :age 3, 4 . :p a owl:IrreflexiveProperty . :c :p :c .";
    let tie = ":Outlet ty:sc_t [ owl:onProperty :warranty ; owl:hasValue 6 ] . :crest a :Laptop, :Outlet .";
    let run = rl(&["check", "--json"], &format!("{LAPTOPS} {clashes} {tie}"));
    let findings: Vec<String> = run.json()["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| format!("{} {}", found["kind"], found["count"]))
        .collect();
    assert_eq!((run.status, findings.join(", ")), (1, r#""clash" 2, "clash" 1, "tie" 1"#.to_owned()));
    rl(&["check"], &format!("{LAPTOPS} {tie}")).prints(0, &["tie", ":crest"]);
}

#[test]
fn why_not_names_the_default_and_what_beat_it() {
    let words = ["no: :bolt :warranty 24", "is left out for :bolt", "value 12", "owl:FunctionalProperty"];
    rl(&["explain", "--goal", ":bolt :warranty 24"], LAPTOPS).prints(1, &words);
    rl(&["draw", "--format", "dot"], LAPTOPS).prints(0, &["Refurbished", "dashed"]);
}

#[test]
fn what_is_typical_and_what_is_not_is_explained() {
    let explain = |goal| rl(&["explain", "--goal", goal], &format!("{PENGUIN} :zoo :owns :pingu ."));
    explain(":Penguin ty:sc_t :Feathered").prints(0, &["?x1 a :Penguin", ":Bird ty:sc_t :Feathered"]);
    for goal in [
        ":Penguin ty:sc_t :Flier",
        ":pingu a [ owl:intersectionOf (:Feathered :Flier) ]",
        ":zoo a [ owl:onProperty :owns ; owl:someValuesFrom :Flier ]",
    ] {
        explain(goal)
            .prints(1, &["a default would give it", ":Bird ty:sc_t :Flier", ":Penguin owl:disjointWith :Flier"]);
    }
}

#[test]
fn a_literal_that_only_the_goal_has_is_a_value_too() {
    let value = |value| format!("[ owl:onProperty :age ; owl:hasValue {value} ]");
    let holds = |goal: String| rl(&["ask", "--goal", &goal], ":age a owl:FunctionalProperty . :a :age 1 .").status == 0;
    assert!(holds(format!(":a a [ owl:complementOf {} ]", value("3"))));
    assert!(!holds(format!(":a a [ owl:complementOf {} ]", value("1.0"))));
    assert!(holds(format!("{} rdfs:subClassOf {}", value("7"), value("7.0"))));
    assert!(!holds(format!("{} owl:disjointWith {}", value("7"), value("7.0"))));
    assert!(holds(format!("{} owl:disjointWith {}", value("7"), value("8"))));
}

#[test]
fn a_default_that_is_written_twice_counts_once_and_a_tie_at_a_class_is_noted() {
    let body = ":A ty:sc_t :F . :A rdfs:subClassOf :F {| ty:rank 0 |} . :B ty:sc_t :G . :F owl:disjointWith :G .
        :AB rdfs:subClassOf :A, :B .";
    rl(&["check"], body).prints(0, &["a tie of", "so neither is presumed of :AB"]);
}

#[test]
fn properties_are_drawn() {
    let body = ":granted ty:sp_t :canRead . :denied owl:propertyDisjointWith :canRead . :granted rdfs:domain :User .";
    rl(&["draw", "--format", "dot", "--around", ":granted"], body)
        .prints(0, &[":canRead", ":denied", "dashed", "domain"]);
}

#[test]
fn an_expression_that_doubles_at_each_level_is_refused() {
    let some = |property, level| format!("[ owl:onProperty :{property} ; owl:someValuesFrom _:c{level} ]");
    let levels: String = (1..40)
        .map(|level| format!("_:c{} owl:intersectionOf ({} {}) .\n", level - 1, some("p", level), some("q", level)))
        .collect();
    rl(&["materialize"], &format!("_:c0 ty:sc_t :A . {levels}")).says(3, &["class expression"]);
}

#[test]
fn a_proof_may_be_very_deep() {
    let chain: String = (0..20_000).map(|n| format!(":i{n} :next :i{} .\n", n + 1)).collect();
    let body = format!(":A rdfs:subClassOf [ owl:onProperty :next ; owl:allValuesFrom :A ] . :i0 a :A . {chain}");
    rl(&["explain", "--goal", ":i20000 a :A", "--json"], &body).prints(0, &[":i0 a :A", "\"lemma\""]);
}

#[test]
fn threads_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut body = project_file("data/catalogue.ttl");
    for item in 0..20_000 {
        let (class, whole) = (["Laptop", "Refurbished", "Battery"][rng.usize(..3)], item - rng.usize(..=item % 6));
        body += &format!(":i{item} a :{class} ; :partOf :i{whole} ; :serial {} .\n", rng.usize(..400_000));
    }
    let [one, four] = ["1", "4"].map(|threads| rl(&["materialize", "--threads", threads], &body).ok().out);
    assert!(one == four && one.contains("owl:sameAs :i"));
}

#[test]
fn a_server_derives_again_after_an_update() {
    let server = Server::of(LAPTOPS, &["--allow-updates"]);
    let months = || server.rows("SELECT ?months { :aero :warranty ?months }", "");
    assert_eq!(months(), ["24"]);
    server.update("INSERT DATA { :aero owl:sameAs :bolt }").is(204, &[]);
    assert_eq!(months(), ["12"]);
    server.update("DELETE DATA { :aero owl:sameAs :bolt }").is(204, &[]);
    assert_eq!(months(), ["24"]);
}

#[test]
fn stream_refuses_and_says_why() {
    let folder = Folder::new().with("all.ttl", turtle(&format!("{PENGUIN} :o ty:logic 'rl' .")));
    folder.run(&["stream", "--schema", "all.ttl", "all.ttl"]).says(2, &["rl needs all data at once", "materialize"]);
}
