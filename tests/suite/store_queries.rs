//! A query on a store gives what it gives on one plain graph with each triple of the view.

use crate::endpoint::sparql;
use crate::kept::edits;
use crate::support::*;
use fastrand::Rng;
use typica::oxigraph::model::{GraphName, Quad};
use typica::oxigraph::sparql::{QueryResults, QuerySolution, SparqlEvaluator};
use typica::oxigraph::store::Store;
use typica::{Data, MaterializedStore, View};

fn some_query(rng: &mut Rng) -> String {
    let [first, second, third] = [(); 3].map(|()| {
        let predicates =
            ["a", "a", ":p", ":q", ":on", "?p", "rdfs:subClassOf", ":p|a", "a/rdfs:subClassOf*", "!:p", ":p+"];
        format!(
            "{} {} {} .",
            ["?a", "?b", ":x", "[]"][rng.usize(..4)],
            predicates[rng.usize(..predicates.len())],
            ["?b", "?c", ":yes", ":E", "[]"][rng.usize(..5)]
        )
    });
    let shapes = [
        format!("{first} {second}"),
        format!("{first} {second} {third} FILTER(?b != :yes)"),
        format!("{first} _:s a ?b . _:s ?p ?c"),
        format!("{first} OPTIONAL {{ {second} {third} }}"),
        format!("VALUES ?a {{ :x :y :x UNDEF }} {first}"),
        format!("{{ {first} }} UNION {{ {second} }} MINUS {{ {third} }}"),
        format!("{first} FILTER NOT EXISTS {{ {second} }}"),
        format!("{first} FILTER EXISTS {{ SELECT (COUNT(*) AS ?n) {{ {second} }} HAVING (COUNT(*) < 4) }}"),
        format!("{first} GRAPH ?g {{ {second} }}"),
        format!("GRAPH :g0 {{ {first} {second} }}"),
        "GRAPH ?b {}".to_owned(),
    ];
    sparql(&format!("SELECT (COUNT(*) AS ?n) (COUNT(?b) AS ?m) {{ {} }}", shapes[rng.usize(..shapes.len())]))
}

/// A copy of the store, with the view as its default graph.
fn plain(store: &MaterializedStore, view: View) -> Store {
    let unseen: &[&str] =
        if view == View::Presumed { &["report"] } else { &["report", "typical", "presumed", "ranks"] };
    let plain = Store::new().unwrap();
    store.as_oxigraph().named_graphs().for_each(|name| plain.insert_named_graph(&name.unwrap()).unwrap());
    for quad in store.as_oxigraph().iter().map(Result::unwrap) {
        plain.insert(&quad).unwrap();
        if !unseen.iter().any(|name| quad.graph_name.to_string() == format!("<urn:typica:graph:{name}>")) {
            plain.insert(&Quad { graph_name: GraphName::DefaultGraph, ..quad }).unwrap();
        }
    }
    plain
}

fn rows(store: &MaterializedStore, query: &str, view: View) -> Vec<QuerySolution> {
    store.run_query(&store.parse_query(query).unwrap(), view).unwrap().rows().map(Result::unwrap).collect()
}

pub fn assert_views_are_sets(seeds: u64, new_store: impl Fn() -> MaterializedStore) {
    let not_empty = std::cell::Cell::new(0);
    for_seeds(seeds, |rng| {
        let (store, mut history) = (new_store(), String::new());
        let mut edits = edits(rng, 30);
        let copies = (0..rng.usize(..3) * 5).map(|n| format!("COPY DEFAULT TO :copy{n}"));
        edits.splice(20..20, copies.chain(["CREATE GRAPH :empty ; DROP SILENT GRAPH :copy1".to_owned()]));
        for (step, edit) in edits.iter().enumerate() {
            history += &format!("{edit}\n");
            store.update(&sparql(edit)).unwrap();
            let view = if rng.bool() { View::Presumed } else { View::Strict };
            let (plain, query) = (plain(&store, view), some_query(rng));
            let results = SparqlEvaluator::new().parse_query(&query).unwrap().on_store(&plain).execute().unwrap();
            let QueryResults::Solutions(solutions) = results else { panic!("{query}") };
            let expected: Vec<_> = solutions.map(Result::unwrap).collect();
            assert_eq!(rows(&store, &query, view), expected, "{query} at step {step} of\n{history}");
            not_empty
                .set(not_empty.get() + u64::from(expected.iter().any(|row| shorten(&row["n"].to_string()) != "0")));
        }
    });
    assert!(not_empty.get() > 8 * seeds, "{not_empty:?}");
}

#[test]
fn a_query_sees_the_view_as_one_set_of_triples() {
    assert_views_are_sets(25, || MaterializedStore::new().unwrap());
}

fn load(store: &MaterializedStore, body: &str) {
    store.load(Data::new().read_str(&turtle(body)).unwrap(), &GraphName::DefaultGraph).unwrap();
}

fn count(store: &MaterializedStore, from: &str, pattern: &str) -> String {
    shorten(
        &rows(store, &format!("SELECT (COUNT(*) AS ?n) {from} {{ {pattern} }}"), View::Presumed)[0]["n"].to_string(),
    )
}

pub fn assert_graphs_and_literals_count_once(store: &MaterializedStore) {
    let literals = "'+1'^^xsd:int, 1.50, 1e0, '0'^^xsd:boolean, '2020-01-01T00:00:00+00:00'^^xsd:dateTimeStamp, 'P12M'^^xsd:duration,
        'x'^^xsd:int, 'a\\n'@en, <<( :a :b 01 )>>";
    load(store, &format!(":a :p :b ; :q :b . :g {{ :a :p :b, :c }} :h {{ :a :p :b }} :v :is {literals} ."));
    assert_eq!(count(store, "", ":a !:r ?o"), "3");
    assert_eq!(count(store, "FROM :g FROM :h FROM :g", "?s :p ?o"), "2");
    assert_eq!(count(store, "FROM NAMED :h", "GRAPH ?g { ?s :p ?o }"), "1");
    assert_eq!(count(store, "", &format!(":v :is {literals}")), "1");
    let stored = store.as_oxigraph().iter().map(Result::unwrap).filter(|quad| quad.predicate.as_str().ends_with("/is"));
    let found = rows(store, "SELECT ?o { :v :is ?o }", View::Asserted);
    assert_eq!(
        found.iter().map(|row| row["o"].to_string()).collect::<std::collections::BTreeSet<_>>(),
        stored.map(|quad| quad.object.to_string()).collect()
    );
}

#[test]
fn graphs_and_literals_count_once() {
    assert_graphs_and_literals_count_once(&MaterializedStore::new().unwrap());
}

pub fn assert_results_outlast_a_change(store: &MaterializedStore) {
    load(store, ":a :p :b, :c . :b :q 1 . :c :q 2 .");
    let query = store.parse_query("SELECT * { :a :p ?x LATERAL { ?x :q ?n } }").unwrap();
    let mut rows = store.run_query(&query, View::Presumed).unwrap().rows();
    rows.next().unwrap().unwrap();
    store.update("DELETE WHERE { ?x :q ?n }").unwrap();
    assert_eq!((rows.count(), count(store, "", "?x :q ?n").as_str()), (1, "0"));
}

#[test]
fn results_outlast_a_change() {
    assert_results_outlast_a_change(&MaterializedStore::new().unwrap());
}

#[test]
fn a_refresh_sees_what_another_program_wrote() {
    let store = MaterializedStore::new().unwrap();
    load(&store, ":a a :A .");
    store.as_oxigraph().update(&sparql("INSERT DATA { :b a :A . :A rdfs:subClassOf :B }")).unwrap();
    store.refresh().unwrap();
    assert_eq!(count(&store, "", "?x a :B"), "2");
}

/// If each pattern were matched alone, the path would be followed from every link of the chain, which takes hours.
pub fn assert_a_path_starts_from_what_is_known(store: &MaterializedStore) {
    let chain: String = (0..20_000).map(|n| format!(":n{n} :name 'n{n}' ; :next :n{} .\n", n + 1)).collect();
    load(store, &format!("{chain} :g {{ :n19995 :next :n19996 }}"));
    assert_eq!(count(store, "", "?s :name 'n19995' . ?s :next+ ?o"), "5");
}

#[test]
fn a_path_starts_from_what_is_known() {
    assert_a_path_starts_from_what_is_known(&MaterializedStore::new().unwrap());
}

#[test]
fn an_excerpt_has_the_literals_that_are_exceptions() {
    let store = MaterializedStore::new().unwrap();
    load(
        &store,
        ":C ty:sc_t :A . :E rdfs:subClassOf :C . :A owl:disjointWith :B . :r rdfs:range :E . :q rdfs:range :B .
         :k :r :o1, 'l', :o2 ; :q :p1, 'l', :p2 . :j :r :o3 ; :q :p3 .",
    );
    let ranks = store.excerpt_for_findings().unwrap().unwrap().rank_table().unwrap();
    assert_eq!(ranks.exceptional().iter().map(|entry| entry.term().to_string()).collect::<Vec<_>>(), ["\"l\""]);
}

#[test]
fn findings_from_an_excerpt_are_those_of_the_whole() {
    let (excerpts, findings) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_seeds(150, |rng| {
        let (store, history) = (MaterializedStore::new().unwrap(), edits(rng, 15).join(" ; "));
        let store = store.with_materializer(store.materializer().with_closure(crate::kept::some_closure(rng).0));
        store.update(&sparql(&history)).unwrap();
        let Some(excerpt) = store.excerpt_for_findings().unwrap() else { return };
        let [part, whole] = [excerpt, store.materialization().unwrap()].map(|result| {
            let (found, ranks) = (result.check().unwrap(), result.rank_table().unwrap());
            let members = found.iter().flat_map(|finding| {
                finding.members().iter().map(|terms| {
                    format!("{} {:?}", finding.is_problem(), terms.iter().map(ToString::to_string).collect::<Vec<_>>())
                })
            });
            let ranked = ranks.exceptional().iter().map(|entry| format!("{} {:?}", entry.term(), entry.rank()));
            (found.unread_axioms(), members.chain(ranked).collect::<std::collections::BTreeSet<_>>())
        });
        assert_eq!(part, whole, "{history}");
        excerpts.set(excerpts.get() + 1);
        findings.set(findings.get() + whole.1.len());
    });
    assert!(excerpts.get() > 40 && findings.get() > 100, "{excerpts:?} {findings:?}");
}
