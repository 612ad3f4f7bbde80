//! Input that is too large or too deep is refused with status 3 and the flag's name. None crashes.

use crate::support::*;

const DEEP: usize = 100_000;
const RDF_XML: &str = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='http://example.org/'>";

/// Runs `materialize`, on Linux with 2 GB of address space.
fn capped(text: &str, flags: &[&str]) -> Run {
    let mut command = if cfg!(target_os = "linux") { std::process::Command::new("sh") } else { command() };
    if cfg!(target_os = "linux") {
        command.args(["-c", "ulimit -v 2000000; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_typica")]);
    }
    run(command.args(["materialize", "-", "--format", "nt", "--threads", "2"]).args(flags), text.as_bytes())
}

fn chain(predicate: &str, length: usize) -> String {
    (0..length).map(|n| format!(":C{n} {predicate} :C{} .\n", n + 1)).collect()
}

#[test]
fn a_hierarchy_that_closes_to_billions_is_refused() {
    capped(&turtle(&chain("rdfs:subClassOf", DEEP)), &[]).says(3, &["--max-derived"]);
    capped(&turtle(&chain("ty:sp_t", DEEP)), &[]).says(3, &["--max-derived"]);
}

#[test]
fn too_many_types_are_refused_without_keeping_them() {
    let individuals: String = (0..DEEP).map(|n| format!(":i{n} a :C0 .\n")).collect();
    capped(&turtle(&(chain("rdfs:subClassOf", 2000) + &individuals)), &["--max-derived", "30000000"])
        .says(3, &["--max-derived"]);
}

#[test]
fn the_limit_on_derived_triples_is_exact() {
    capped(&turtle(&chain("rdfs:subClassOf", 4)), &["--max-derived", "6"]).ok();
    capped(&turtle(&chain("rdfs:subClassOf", 4)), &["--max-derived", "5"]).says(3, &["--max-derived"]);
}

#[test]
fn long_transitive_chains_and_large_groups_of_equal_names_are_refused() {
    let one_key: String = (0..DEEP).map(|n| format!(":i{n} :key 1 .\n")).collect();
    for body in [
        format!(":p a owl:TransitiveProperty . {}", chain(":p", DEEP)),
        format!(":p a owl:TransitiveProperty . :q ty:sp_t :p . {}", chain(":q", DEEP)),
        format!(":key a owl:InverseFunctionalProperty . {one_key}"),
        chain("owl:sameAs", DEEP),
        chain("rdfs:subClassOf", DEEP),
    ] {
        capped(&turtle(&body), &["--logic", "rl"]).says(3, &["--max-derived"]);
    }
    let short = turtle(&chain("owl:sameAs", 2));
    capped(&short, &["--logic", "rl", "--max-derived", "4"]).ok();
    capped(&short, &["--logic", "rl", "--max-derived", "3"]).says(3, &["--max-derived"]);
}

#[test]
fn a_slow_closure_gives_up_at_the_deadline() {
    let body = format!(":p owl:propertyChainAxiom (:p :p :p) . {}", chain(":p", 5000));
    capped(&turtle(&body), &["--logic", "rl", "--timeout", "0.5"]).says(3, &["--timeout"]);
}

#[test]
fn a_long_list_is_read() {
    let members: String = (0..DEEP).map(|n| format!(":C{n} ")).collect();
    assert_eq!(capped(&turtle(&format!(":a :p ({members}) .")), &[]).ok().out.lines().count(), 2 * DEEP + 1);
    let group = format!("[] a owl:AllDisjointClasses ; owl:members ({members}) . :x a :C1, :C99999 .");
    typica(&["check"], &group).prints(1, &["both :C1 and :C99999"]);
}

fn nested(depth: usize) -> [String; 6] {
    let wrap =
        |open: &str, middle: &str, close: &str, depth| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
    [
        turtle(&format!(":a :p {} .", wrap("[ :p ", ":b", "]", depth))),
        turtle(&format!(":a :p {} .", wrap("(", ":b", ")", depth))),
        turtle(&format!(":a :p {} .", wrap("<<( :a :p ", ":b", ")>>", depth / 2))),
        turtle(&format!(":a :p {} .", wrap("<< :a :p ", ":b", ">> ", depth))),
        format!("{RDF_XML}{}</rdf:RDF>", wrap("<A><p>", "<A/>", "</p></A>", depth / 2)),
        wrap("{\"urn:ex:p\":", "1", "}", depth),
    ]
}

#[test]
fn deep_nesting_is_refused() {
    for text in nested(DEEP) {
        capped(&text, &[]).says(3, &["standard input:", "--max-nesting"]);
    }
    for text in nested(20) {
        capped(&text, &["--max-nesting", "10"]).says(3, &["--max-nesting"]);
    }
}

#[test]
fn nesting_just_within_the_limit_is_read() {
    for text in nested(998) {
        assert!(!capped(&text, &["--max-nesting", "1000"]).ok().out.is_empty());
    }
    let brackets = "[(<<".repeat(50);
    capped(&turtle(&format!(":a :p '{brackets}', \"\"\"\"{brackets}\"\"\" . # {brackets}")), &["--max-nesting", "10"])
        .ok();
}

#[test]
fn deep_queries_and_goals_are_refused() {
    for pattern in [
        format!("FILTER({}1{})", "(".repeat(DEEP), ")".repeat(DEEP)),
        format!("FILTER({}1)", "1+".repeat(DEEP)),
        "{} UNION ".repeat(DEEP) + "{}",
    ] {
        let folder = Folder::new().with("a.ttl", "").with("q.rq", format!("ASK {{ {pattern} }}"));
        folder.run(&["query", "a.ttl", "--query-file", "q.rq"]).says(3, &["--max-nesting"]);
    }
    typica(&["query", "--query", &format!("ASK {{ FILTER({}1{}) }}", "(".repeat(4990), ")".repeat(4990))], "").ok();
    typica(&["ask", "--goal", &format!(":a :p {}{}", "(".repeat(9000), ")".repeat(9000))], "").says(3, &["nest"]);
}

#[test]
fn a_long_term_is_refused() {
    for length in [2000, 12 << 20] {
        let long = "x".repeat(length);
        for text in [
            turtle(&format!(":a :p '{long}' .")),
            format!("{RDF_XML}<A><p>{long}</p></A></rdf:RDF>"),
            format!("{{\"urn:ex:p\": \"{long}\"}}"),
        ] {
            capped(&text, &["--max-term-size", "1000"]).says(3, &["--max-term-size"]);
            capped(&text, &[]).ok();
        }
    }
}

#[test]
fn entity_expansion_is_limited() {
    let laughs: String =
        (1..12).map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10))).collect();
    let document =
        |entities: &str, text: &str| format!("<!DOCTYPE r [{entities}]>{RDF_XML}<A><p>{text}</p></A></rdf:RDF>");
    capped(&document(&format!("<!ENTITY e0 \"ha\">{laughs}"), "&e11;"), &[]).says(3, &["--max-entity-expansion"]);
    capped(&document(&format!("<!ENTITY e \"{}\">", "x".repeat(DEEP)), &"&e;".repeat(DEEP)), &[])
        .says(3, &["--max-entity-expansion"]);
    capped(&document("<!ENTITY e \"ha\">", "&e;&e;"), &[]).prints(0, &["\"haha\""]);
    capped(&document("<!ENTITY e SYSTEM \"file:///nothing\">", "&e;"), &[]).says(2, &["entity `e`"]);
    capped(&document("<!ENTITY e '&f;'><!ENTITY f '&e;'>", "&e;"), &[]).says(2, &["`e` is defined in terms of itself"]);
    let backwards: String =
        (1..12).rev().map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
    capped(&document(&format!("{backwards}<!ENTITY e0 'ha'>"), "&e11;"), &[]).says(3, &["--max-entity-expansion"]);
}

#[test]
fn a_large_disjoint_group_stays_linear_in_every_logic() {
    let members: String = (0..10_000).map(|number| format!(":C{number} ")).collect();
    let text = turtle(&format!("[] a owl:AllDisjointClasses ; owl:members ({members}) . :x a :C1, :C9000 ."));
    for logic in ["rdfs", "alc", "el", "weighted", "contexts"] {
        let run = capped(&text, &["--logic", logic]);
        assert!(run.err.contains("1 problem") || run.err.contains("has no model"), "{logic} {}", run.err);
    }
}

#[test]
fn a_hard_goal_gives_up_at_the_deadline() {
    // Eleven nodes, all linked to each other, hold no twelve that are.
    let links = |node: &str, count: usize| -> String {
        let pairs = (0..count).flat_map(|a| (0..count).filter(move |&b| a != b).map(move |b| (a, b)));
        pairs.map(|(a, b)| format!("{node}{a} :p {node}{b} .")).collect()
    };
    let (data, goal) =
        (parse(typica::oxigraph::io::RdfFormat::Turtle, &turtle(&links(":n", 11))), turtle(&links("_:v", 12)));
    for (_, _, logic) in crate::mapping::LOGICS {
        let materializer =
            typica::Materializer::new().with_logic(logic).with_timeout(std::time::Duration::from_millis(200));
        let error = materializer.materialize_quads(data.clone()).and_then(|result| result.explain(&goal)).unwrap_err();
        assert_eq!(error.kind(), typica::ErrorKind::Limit, "{logic:?}");
    }
}
