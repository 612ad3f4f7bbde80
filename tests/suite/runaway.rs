//! Queries that would take all memory or all time.

use crate::endpoint::*;
use crate::support::*;

fn numbers() -> String {
    (0..300).map(|n| format!(":s :n {n} . ")).collect()
}

/// Products that read the data once, or not at all.
fn endless() -> [String; 6] {
    let table = |name| format!("VALUES ?{name} {{ {} }}", (0..300).map(|n| format!("{n} ")).collect::<String>());
    let subquery = |name| format!("{{ SELECT ?{name} {{ :s :n ?{name} }} }}");
    let names = ["a", "b", "c", "d", "e"];
    let unbound = names.map(|name| format!("VALUES ?{name} {{ {} }}", "UNDEF ".repeat(300))).join(" ");
    let failing: String = (0..30).map(|n| format!("{{ {{ BIND(1/0 AS ?x{n}) }} UNION {{}} }}")).collect();
    let projected = "{ SELECT ?none { :s :n ?n } }".repeat(5);
    [
        names.map(table).join(" "),
        names.map(subquery).join(" "),
        "{ {} UNION {} }".repeat(40),
        unbound,
        failing,
        projected,
    ]
}

#[test]
fn whatever_a_query_holds_counts_against_its_memory() {
    let product = "{ :s :n ?a . :s :n ?b . :s :n ?c . :s :n ?d }";
    let doubling: String = (0..60).map(|n| format!("BIND(CONCAT(?t{n}, ?t{n}) AS ?t{}) ", n + 1)).collect();
    let long = format!("BIND('{}' AS ?t)", "x".repeat(400_000));
    let mut queries = vec![
        format!("SELECT * {product} ORDER BY ?a LIMIT 1"),
        format!("SELECT (COUNT(DISTINCT *) AS ?n) {product}"),
        format!("SELECT (COUNT(*) AS ?n) {product} GROUP BY ?a ?b ?c ?d"),
        format!("SELECT (GROUP_CONCAT('some text, time and again') AS ?n) {product}"),
        format!("SELECT (SUM(DISTINCT ((?a * 300 + ?b) * 300 + ?c) * 300 + ?d) AS ?n) {product}"),
        format!("SELECT (STRLEN(?t60) AS ?n) {{ BIND('x' AS ?t0) {doubling} }}"),
        format!("SELECT (STRLEN(REPLACE(?t, '.', ?t)) AS ?n) {{ {long} }}"),
        format!("SELECT (STRLEN(CONCAT({}?t)) AS ?n) {{ {long} }}", "?t, ".repeat(20)),
    ];
    queries.extend(endless().map(|product| format!("SELECT * {{ {product} }} ORDER BY RAND()")));
    for flags in [&[][..], &["--allow-updates"]] {
        let server = Server::of(&numbers(), &[flags, &["--max-memory", "2M", "--timeout", "1000"]].concat());
        for query in &queries {
            server.query(query).is(503, &["--max-memory"]);
        }
        server
            .send("POST /query", &[QUERY, "Accept: text/plain"], format!("SELECT * {product}"))
            .is(503, &["--max-memory"]);
        // Rows that pass through are not held.
        assert_eq!(server.rows("SELECT (COUNT(*) AS ?n) { :s :n ?a, ?b BIND(STR(?a * ?b) AS ?c) }", ""), ["90000"]);
        let texts =
            "SELECT (GROUP_CONCAT(DISTINCT REPLACE(CONCAT('a', 'b', STR(?a), 'c'), '\\\\d+', '-')) AS ?n) { :s :n ?a }";
        assert_eq!(server.rows(texts, ""), ["ab-c"]);
        assert_eq!(
            server.rows("SELECT (COUNT(DISTINCT *) AS ?n) { { { {} UNION {} } { {} UNION {} } } UNION {} }", ""),
            ["1"]
        );
        if !flags.is_empty() {
            server.update(&format!("INSERT {{ [] :p ?a }} WHERE {product}")).is(503, &["--max-memory"]);
        }
    }
    typica(&["query", "--max-memory", "2M", "--query", &queries[0]], &numbers()).says(3, &["--max-memory"]);
}

/// With room for one request, the next is answered only if the work on the last has stopped.
#[test]
fn the_deadline_stops_the_work() {
    for flags in [&[][..], &["--allow-updates"]] {
        let server = Server::of(
            &numbers(),
            &[flags, &["--max-connections", "1", "--max-memory", "4G", "--timeout", "0.5"]].concat(),
        );
        for product in endless() {
            server.query(&format!("SELECT (COUNT(*) AS ?n) {{ {product} }}")).is(503, &["--timeout"]);
            assert!((0..20).any(|_| server.query("ASK {}").status == 200));
        }
    }
}

#[test]
fn a_client_that_has_gone_stops_the_work() {
    let server = Server::of(
        &numbers(),
        &["--max-connections", "2", "--max-memory", "4G", "--timeout", "1000", "--log-requests"],
    );
    let lookups = "SELECT (COUNT(*) AS ?n) { :s :n ?a, ?b, ?c, ?d, ?e }";
    for _ in 0..3 {
        let stream = server.begin("POST /query", &[QUERY], lookups);
        (0..2).for_each(|_| drop(server.query("ASK {}").is(200, &[])));
        drop(stream);
        while !server.next_line().contains("POST /query gone") {}
    }
}
