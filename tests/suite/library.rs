//! The library's public interface.

use crate::support::*;
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Quad;
use typica::oxigraph::store::Store;
use typica::{ErrorKind, Materializer};

fn quads(store: &Store) -> Vec<Quad> {
    store.iter().collect::<Result<_, _>>().unwrap()
}

fn store(body: &str) -> Store {
    let store = Store::new().unwrap();
    store.load_from_slice(RdfFormat::TriG, &turtle(body)).unwrap();
    store
}

#[test]
fn a_second_run_on_a_store_replaces_the_first() {
    let store = store(":Bird ty:sc_t :Flier . :g { :tweety a :Bird } graph:stale { :a :b :c }");
    Materializer::new().materialize_store(&store).unwrap();
    assert_eq!(graph(quads(&store), "presumed"), set(&[":tweety rdf:type :Flier"]));
    assert!(graph(quads(&store), "stale").is_empty());

    store.load_from_slice(RdfFormat::Turtle, &turtle(":tweety a [ owl:disjointWith :Flier ] .")).unwrap();
    Materializer::new().materialize_store(&store).unwrap();
    assert!(graph(quads(&store), "presumed").is_empty());
}

#[test]
fn a_deleted_triple_that_still_follows_moves_to_strict() {
    let store = store(":A rdfs:subClassOf :B . :x a :A, :B .");
    Materializer::new().materialize_store(&store).unwrap();
    assert!(graph(quads(&store), "strict").is_empty());
    store.remove(&parse(RdfFormat::Turtle, &turtle(":x a :B ."))[0]).unwrap();
    Materializer::new().materialize_store(&store).unwrap();
    assert_eq!(graph(quads(&store), "strict"), set(&[":x rdf:type :B"]));
}

#[test]
fn derived_triples_use_the_stores_own_blank_nodes() {
    let store = store(":A rdfs:subClassOf :B . [] a :A .");
    Materializer::new().materialize_store(&store).unwrap();
    let blank: std::collections::HashSet<_> =
        quads(&store).into_iter().map(|quad| quad.subject).filter(|node| node.is_blank_node()).collect();
    assert_eq!((blank.len(), graph(quads(&store), "strict").len()), (1, 1));
}

#[test]
fn an_error_leaves_the_store_as_it_was() {
    let store = store(":A rdfs:subClassOf :B . :x a :A . :y a :A .");
    Materializer::new().materialize_store(&store).unwrap();
    let before = quads(&store);
    assert_eq!(Materializer::new().with_max_derived(1).materialize_store(&store).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(quads(&store), before);
}

#[test]
fn the_vocabulary_defines_all_that_is_written() {
    let vocabulary = parse(RdfFormat::Turtle, &project_file("vocab/typica.ttl"));
    let has = |term: &str, what: &str| {
        vocabulary.iter().any(|quad| quad.subject.to_string() == term && quad.predicate.as_str().ends_with(what))
    };
    let body = format!(
        "{} :a a :Flier, :Flightless ; owl:sameAs :b . :E owl:disjointWith :E .",
        project_file("data/penguins.ttl")
    );
    let examples = ["data/students.ttl", "data/readings.ttl", "data/company.trig", "data/el-order.ttl"]
        .map(|name| reason(&Materializer::new(), &project_file(name)));
    let result = reason(&Materializer::new().with_closure(typica::Closure::Inheritance), &body);
    let terms = examples
        .iter()
        .chain([&result])
        .flat_map(|result| result.derived_quads())
        .flat_map(|quad| [quad.predicate.to_string(), quad.object.to_string()]);
    for term in terms.filter(|term| term.starts_with("<urn:typica:vocab:")) {
        assert!(has(&term, "#label") && has(&term, "#comment"), "{term}");
    }
}

#[cfg(feature = "rio")]
#[test]
#[allow(deprecated)]
fn rio_reads_the_examples_as_oxttl_does() {
    for name in ["data/drugs.ttl", "data/access.ttl", "vocab/typica.ttl"] {
        let text = project_file(name);
        let as_triples = typica::rio::from_triples(rio_turtle::TurtleParser::new(text.as_bytes(), None)).unwrap();
        let as_quads = typica::rio::from_quads(rio_turtle::TriGParser::new(text.as_bytes(), None)).unwrap();
        assert_eq!(as_triples, parse(RdfFormat::Turtle, &text));
        assert_eq!(as_quads, as_triples);
    }
    assert!(typica::rio::from_triples(rio_turtle::TurtleParser::new(&b"<urn:a> <urn:b> ."[..], None)).is_err());
}
