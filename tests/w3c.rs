//! Runs the W3C Turtle, TriG and entailment suites through the command.
//!
//! The argument is a folder with `rdf-turtle`, `rdf-trig` and `rdf-mt` from <https://github.com/w3c/rdf-tests>.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};
use typica::oxigraph::io::{RdfFormat, RdfParser};
use typica::oxigraph::model::dataset::CanonicalizationAlgorithm;
use typica::oxigraph::model::{Dataset, Term};
use typica::oxigraph::sparql::{QueryResults, SparqlEvaluator};
use typica::oxigraph::store::Store;

const BASE: &str = "https://w3c.github.io/rdf-tests/rdf/rdf11/";

/// The positive entailment tests that need more than ρdf, by the start of their names.
const OUTSIDE: &[(&str, &str)] = &[
    ("datatypes-semantic-equivalence", "the values of datatypes"),
    ("datatypes-intensional", "the values of datatypes"),
    ("datatypes-non-well-formed", "the values of datatypes"),
    ("datatypes-range-clash", "the values of datatypes"),
    ("datatypes-test010", "the values of datatypes"),
    ("rdfs-entailment", "the values of datatypes"),
    ("xmlsch-02", "the values of datatypes"),
    ("float-", "the values of datatypes"),
    ("double-", "the values of datatypes"),
    ("literal-type", "the values of datatypes"),
    ("pfps-10", "axiomatic triples"),
    ("rdfms-seq-representation", "axiomatic triples"),
];

struct Test {
    name: String,
    kind: String,
    action: String,
    /// `None` where there is none, or it is `false`.
    result: Option<String>,
}

fn manifest(folder: &Path, suite: &str) -> Vec<Test> {
    let store = Store::new().unwrap();
    let parser =
        RdfParser::from_format(RdfFormat::Turtle).with_base_iri(format!("{BASE}{suite}/manifest.ttl")).unwrap();
    store.load_from_slice(parser, &std::fs::read(folder.join(suite).join("manifest.ttl")).unwrap()).unwrap();
    let query = "PREFIX mf: <http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#>
        PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
        SELECT * { [] mf:entries/rdf:rest*/rdf:first ?test . ?test a ?kind ; mf:action ?action OPTIONAL { ?test mf:result ?result } }";
    let results = SparqlEvaluator::new().parse_query(query).unwrap().on_store(&store).execute().unwrap();
    let QueryResults::Solutions(solutions) = results else { panic!("SELECT gives solutions") };
    let tests = solutions.map(Result::unwrap).map(|row| {
        let iri =
            |name| if let Some(Term::NamedNode(node)) = row.get(name) { Some(node.as_str().to_owned()) } else { None };
        let fragment = |name| iri(name).unwrap().rsplit('#').next().unwrap().to_owned();
        Test { name: fragment("test"), kind: fragment("kind"), action: iri("action").unwrap(), result: iri("result") }
    });
    tests.collect()
}

fn typica(arguments: &[&str], folder: &Path, url: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_typica"));
    command.args(arguments).arg(file(folder, url)).args(["--base", url]).output().unwrap()
}

fn file(folder: &Path, url: &str) -> PathBuf {
    folder.join(url.strip_prefix(BASE).unwrap())
}

/// The asserted quads, with canonical blank nodes.
fn asserted(nquads: &[u8]) -> Dataset {
    let quads = RdfParser::from_format(RdfFormat::NQuads).for_slice(nquads).map(Result::unwrap);
    let mut dataset: Dataset =
        quads.filter(|quad| !quad.graph_name.to_string().starts_with("<urn:typica:graph:")).collect();
    dataset.canonicalize(CanonicalizationAlgorithm::Unstable);
    dataset
}

fn passes(test: &Test, folder: &Path) -> bool {
    let expected = test.result.as_ref().map(|url| std::fs::read(file(folder, url)).unwrap());
    let is_negative = test.kind.contains("Negative");
    if test.kind.contains("Entailment") {
        return match expected {
            Some(goal) => {
                let answer = typica(&["ask", "--goal", &String::from_utf8(goal).unwrap()], folder, &test.action);
                answer.status.code() == Some(i32::from(is_negative))
            }
            // The premises are said to be inconsistent, or in a negative test not to be.
            None => typica(&["check"], folder, &test.action).status.code() == Some(i32::from(!is_negative)),
        };
    }
    let output = typica(&["materialize", "--format", "nq"], folder, &test.action);
    match is_negative {
        true => output.status.code() == Some(2),
        false => {
            output.status.success() && expected.is_none_or(|expected| asserted(&expected) == asserted(&output.stdout))
        }
    }
}

fn main() -> ExitCode {
    let folder = PathBuf::from(std::env::args().nth(1).expect("usage: cargo test --test w3c -- FOLDER"));
    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for suite in ["rdf-turtle", "rdf-trig", "rdf-mt"] {
        let tests = manifest(&folder, suite);
        assert!(tests.len() > 40, "{suite} has only {} tests", tests.len());
        for test in tests {
            let outside =
                OUTSIDE.iter().find(|(start, _)| test.kind == "PositiveEntailmentTest" && test.name.starts_with(start));
            if let Some((_, need)) = outside {
                println!("skipped {}: it needs {need}", test.name);
                skipped += 1;
            } else if passes(&test, &folder) {
                passed += 1;
            } else {
                println!("FAILED {suite} {}", test.name);
                failed += 1;
            }
        }
    }
    println!("w3c: {passed} passed, {failed} failed, {skipped} skipped");
    ExitCode::from(u8::from(failed > 0))
}
