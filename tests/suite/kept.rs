//! After any change, the derived graphs of a store are those of a fresh run.

use crate::endpoint::*;
use crate::mixture;
use crate::support::*;
use fastrand::Rng;
use std::collections::BTreeSet;
use typica::oxigraph::model::Quad;
use typica::{Closure, Materializer};

pub fn is_derived(quad: &Quad) -> bool {
    quad.graph_name.to_string().starts_with("<urn:typica:graph:")
}

#[track_caller]
pub fn assert_fresh(quads: Vec<Quad>, closure: Closure, history: &str) {
    let (derived, asserted): (Vec<_>, Vec<_>) = quads.into_iter().partition(is_derived);
    let fresh = Materializer::new().with_closure(closure).materialize_quads(asserted).unwrap();
    let stored: BTreeSet<String> = derived.iter().map(Quad::to_string).collect();
    let fresh: BTreeSet<String> = fresh.derived_quads().map(|quad| quad.to_string()).collect();
    assert!(stored == fresh, "stale: {:#?}\nmissing: {:#?}\nafter\n{history}", &stored - &fresh, &fresh - &stored);
}

pub fn some_closure(rng: &mut Rng) -> (Closure, &'static str) {
    [(Closure::Rational, "rational"), (Closure::Inheritance, "inheritance"), (Closure::Lexicographic, "lexicographic")]
        [rng.usize(..3)]
}

/// Updates that mostly insert and delete data, after one that sets up a schema.
pub fn edits(rng: &mut Rng, count: usize) -> Vec<String> {
    let schema: String = (0..rng.usize(4..12)).map(|_| mixture::schema(rng)).collect();
    let mut edits = vec![format!("INSERT DATA {{ {} {schema} }}", mixture::DISJOINT)];
    let mut present: Vec<String> = Vec::new();
    for _ in 0..count {
        let operations = (0..rng.usize(1..4)).map(|_| match rng.u8(..20) {
            0..7 if !present.is_empty() => {
                format!("DELETE DATA {{ {} }}", present.swap_remove(rng.usize(..present.len())))
            }
            7 => "DELETE WHERE { :x ?p ?o }".to_owned(),
            kind => {
                let triples = if kind == 8 { mixture::schema(rng) } else { mixture::data(rng) };
                present.push(mixture::in_some_graph(rng, &triples));
                format!("INSERT DATA {{ {} }}", present[present.len() - 1])
            }
        });
        edits.push(operations.collect::<Vec<_>>().join(" ; "));
    }
    edits
}

/// An empty file, so that the server has no prefixes that a fresh run lacks.
fn empty_server(closure: &str) -> Server {
    Server::start(&Folder::new().with("empty.nt", ""), &["empty.nt", "--allow-updates", "--closure", closure])
}

#[test]
fn random_edits_match_a_fresh_run_at_every_step() {
    for_seeds(60, |rng| {
        let (closure, name) = some_closure(rng);
        let (server, mut history) = (empty_server(name), String::new());
        for edit in edits(rng, 20) {
            history += &format!("{edit}\n");
            server.update(&edit).is(204, &[]);
            assert_fresh(server.quads(), closure, &history);
        }
    });
}

#[test]
fn an_excerpt_answers_as_the_whole_does() {
    for_seeds(40, |rng| {
        let (closure, name) = some_closure(rng);
        let server = empty_server(name);
        let history = edits(rng, 15).join(" ; ");
        server.update(&history).is(204, &[]);
        let whole = Materializer::new().with_closure(closure).materialize_quads(server.quads()).unwrap();
        let derived: Vec<Quad> =
            whole.derived_quads().filter(|quad| !quad.graph_name.to_string().contains("report")).collect();
        for _ in 0..12 {
            let goal = match rng.choice(&derived).filter(|_| rng.bool()) {
                Some(quad) => format!("{} {} {}", quad.subject, quad.predicate, quad.object),
                None => turtle(&mixture::data(rng)),
            };
            let holds = format!("\"holds\": {}", whole.ask(&goal).unwrap());
            assert!(
                server.get(&format!("/explain?goal={}", encoded(&goal))).body.contains(&holds),
                "{goal} after {history}"
            );
        }
    });
}

#[test]
fn a_first_load_is_reasoned_about_as_the_store_spells_it() {
    let body = ":p rdfs:subPropertyOf :q . :x :p '+1'^^xsd:int, 1, 1.50, <<( :a :b 01 )>>, <<( :a :b 1 )>> ; :q 1.5 .";
    let server = Server::of(body, &["--allow-updates"]);
    assert_fresh(server.quads(), Closure::Rational, body);
    server.update("DELETE DATA { :x :p 001 }").is(204, &[]);
    assert_fresh(server.quads(), Closure::Rational, body);
    assert_eq!(server.rows("SELECT ?o { :x :q ?o FILTER isLiteral(?o) }", ""), ["1.5"]);
}

/// Each update adds one to a counter, and moves a presumption along with it.
pub fn assert_writers_lose_nothing(server: &Server) {
    server.update("INSERT DATA { :counter :is 0 . :bird0 a :Bird . :Bird ty:sc_t :Flier }").is(204, &[]);
    let step = "DELETE { :counter :is ?n . ?old a :Bird } INSERT { :counter :is ?m . ?new a :Bird }
        WHERE { :counter :is ?n . ?old a :Bird BIND(?n + 1 AS ?m) BIND(IRI(CONCAT(STR(:bird), STR(?m))) AS ?new) }";
    let state = sparql("SELECT ?n ?x { :counter :is ?n . ?x a :Flier }");
    std::thread::scope(|threads| {
        for _ in 0..8 {
            threads.spawn(|| (0..10).for_each(|_| drop(server.update(step).is(204, &[]))));
        }
        for _ in 0..100 {
            let rows = server.rows(&state, "");
            assert!(
                rows.len() == 1 && rows[0].split_once(",bird").is_some_and(|(n, x)| n == x),
                "half a change: {rows:?}"
            );
        }
    });
    assert_eq!(server.rows(&state, ""), ["80,bird80"]);
}

#[test]
fn eight_writers_lose_nothing_and_readers_see_whole_changes() {
    assert_writers_lose_nothing(&empty_server("rational"));
}

#[test]
#[cfg(not(feature = "rocksdb"))]
fn without_the_feature_a_store_says_how_to_get_it() {
    let folder = Folder::new();
    folder.run(&["load", "--store", "db"]).says(2, &["--features rocksdb", "libclang"]);
    assert!(folder.names().is_empty());
}
