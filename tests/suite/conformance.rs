//! Runs the cases in `tests/conformance`, whose answers come from brute-force programs written from the definitions.

use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;
use typica::oxigraph::io::RdfFormat;

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap())
}

/// With a list of predicates, only triples about the case's own names are compared.
fn in_scope(triple: &str, predicates: &Value) -> bool {
    let [subject, predicate, object] = triple.splitn(3, ' ').collect::<Vec<_>>()[..] else { return false };
    let is_a_number = object.chars().all(|character| character.is_ascii_digit());
    let own_object = object.starts_with(':') || is_a_number || object == "owl:Nothing" || predicate.ends_with("Rank");
    predicates.is_null()
        || (strings(predicates).any(|listed| listed == predicate) && subject.starts_with(':') && own_object)
}

fn check(name: &str, input: &str, run: &Value) {
    let mut arguments: Vec<&str> = strings(&run["args"]).collect();
    if let Some(graphs) = run["graphs"].as_array() {
        arguments.extend(["--format", "nq", "--derived-only"]);
        let output = typica(&arguments, input).ok().out;
        assert_eq!(output.lines().count(), output.lines().collect::<BTreeSet<_>>().len(), "{name} repeats a quad");
        let quads = parse(RdfFormat::NQuads, &output);
        for expected in graphs {
            let mut found = graph(quads.clone(), expected["graph"].as_str().unwrap());
            found.retain(|triple| in_scope(triple, &expected["predicates"]));
            let triples = strings(&expected["triples"]).map(str::to_owned).collect();
            assert_eq!(found, triples, "{name} {arguments:?}: graph {}", expected["graph"]);
        }
    } else if let Some(goals) = run["goals"].as_object() {
        arguments.extend(goals.keys().flat_map(|goal| ["--goal", goal]));
        let answers = typica(&arguments, input);
        assert_eq!(
            answers.out,
            goals.values().map(|answer| format!("{answer}\n")).collect::<String>(),
            "{name} {arguments:?}"
        );
        assert_eq!(answers.status, i32::from(goals.values().any(|answer| answer == false)), "{name}");
    } else {
        let found = typica(&arguments, input).ok().json();
        for (key, value) in run["json"].as_object().unwrap() {
            assert_eq!(&found[key], value, "{name} {arguments:?}: {key}");
        }
    }
}

fn suite(name: &str) {
    for_runs(name, check);
}

fn for_runs(name: &str, check: impl Fn(&str, &str, &Value)) {
    let cases = project_file(&format!("tests/conformance/{name}.jsonl"));
    assert!(cases.lines().count() >= 60);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        for run in case["runs"].as_array().unwrap() {
            check(case["name"].as_str().unwrap(), case["input"].as_str().unwrap(), run);
        }
    }
}

#[test]
fn rdfs() {
    suite("rdfs");
}

#[test]
fn inheritance() {
    suite("inheritance");
}

#[test]
fn alc() {
    suite("alc");
}

#[test]
fn weighted() {
    suite("weighted");
}

#[test]
fn contexts() {
    suite("contexts");
}

#[test]
fn el() {
    suite("el");
}

#[test]
fn rl() {
    suite("rl");
}

#[test]
fn closures() {
    suite("closures");
}

#[test]
fn dl_gives_the_answers_of_alc() {
    let tried = std::cell::Cell::new(0);
    for suite in ["alc", "closures"] {
        for_runs(suite, |name, input, run| {
            let (text, renamed) = (run.to_string(), run.to_string().replace(r#""alc""#, r#""dl""#));
            if renamed != text {
                check(name, &format!("{input}\n{}", crate::dl::BEYOND_ALC), &serde_json::from_str(&renamed).unwrap());
                tried.set(tried.get() + 1);
            }
        });
    }
    assert!(tried.get() > 60);
}
