//! The library's public interface.

use crate::support::*;
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Quad;
use typica::oxigraph::store::Store;
use typica::{
    Cancellation, Data, ErrorKind, Format, Logic, Materialization, MaterializedStore, Materializer, ResultsFormat,
    View, WarningKind,
};

fn result(body: &str) -> Materialization {
    Materializer::new().materialize(Data::new().read_str(&turtle(body)).unwrap()).unwrap()
}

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

#[test]
fn answers_outlive_their_result_and_print_as_the_command_does() {
    fn check(answer: impl std::fmt::Display + serde::Serialize + Send + 'static, arguments: &[&str]) {
        let (text, json) =
            std::thread::spawn(move || (answer.to_string(), serde_json::to_value(&answer).unwrap())).join().unwrap();
        let printed =
            |more: &[&str]| run(command().args(arguments).args(more).current_dir(env!("CARGO_MANIFEST_DIR")), b"");
        assert_eq!((text, json), (printed(&[]).out, printed(&["--json"]).json()));
    }
    let of = |name| Materializer::new().materialize(Data::new().read_file(name).unwrap()).unwrap();
    let (file, goal) = ("data/access.ttl", ":account2 a :HasBadge");
    check(of(file).explanation(goal).unwrap(), &["explain", file, "--goal", goal]);
    check(of(file).check().unwrap(), &["check", file]);
    check(of(file).rank_table().unwrap(), &["rank", file]);
    check(of("data/company.trig").models(5).unwrap(), &["models", "data/company.trig"]);
    check(of("data/readings.ttl").spaces(typica::SpacesAlgorithm::Auto, 5).unwrap(), &["spaces", "data/readings.ttl"]);
}

#[test]
fn a_view_sets_what_goals_queries_and_single_graphs_see() {
    let result = result(":A rdfs:subClassOf :B . :B ty:sc_t :C . :x a :A .");
    for (view, types) in [(View::Asserted, 1), (View::Strict, 2), (View::Presumed, 3)] {
        let (seen, mut written) = (result.with_view(view), Vec::new());
        seen.write(Format::NTriples, &mut written).unwrap();
        let is_of_x = |text: &String| text.starts_with("<http://example.org/x>");
        assert_eq!(seen.query("SELECT * { :x a ?class }").unwrap().rows().count(), types);
        assert_eq!(seen.triples().unwrap().map(|triple| triple.to_string()).filter(is_of_x).count(), types);
        assert_eq!(String::from_utf8(written).unwrap().lines().map(str::to_owned).filter(is_of_x).count(), types);
        assert_eq!(
            [":A", ":B", ":C"].iter().filter(|class| seen.ask(&format!(":x a {class}")).unwrap()).count(),
            types
        );
    }
}

#[test]
fn errors_have_their_place_as_fields() {
    let place = |error: typica::Error| (error.file().map(str::to_owned), error.line(), error.column());
    let read = |text: &str| place(Data::new().named("in").read(text.as_bytes()).unwrap_err());
    let name = || Some("in".to_owned());
    assert_eq!(read("<urn:a> <urn:b> <urn:c> .\n<urn:a> ? ."), (name(), Some(2), Some(9)));
    assert_eq!(read("<rdf:RDF xmlns:rdf='urn:x'>\n</wrong>").0, name());
    assert_eq!(read("{\"@id\":\n oops}").1, Some(2));
    assert_eq!(place(Data::new().read_file("missing.ttl").unwrap_err()), (Some("missing.ttl".to_owned()), None, None));
    assert_eq!(result("").query("SELECT *\n{ ?a ?b }").unwrap_err().line(), Some(2));
}

#[test]
fn warnings_and_ignored_constructs_are_typed() {
    let result = result(":p a owl:TransitiveProperty . :q a owl:TransitiveProperty .");
    assert_eq!(Vec::from_iter(result.typed_warnings().iter().map(typica::Warning::kind)), [WarningKind::Ignored]);
    let [ignored] = result.ignored() else { panic!("{:?}", result.ignored()) };
    assert!(ignored.count() == 2 && ignored.read_by().contains(&Logic::El));
}

#[test]
fn another_thread_stops_a_query_that_is_being_read() {
    let (stop, body) = (Cancellation::new(), (0..200).map(|number| format!(":x{number} a :A .")).collect::<String>());
    let result = result(&body);
    let mut rows =
        result.with_cancellation(&stop).query("SELECT * { ?a a ?b . OPTIONAL { ?a ?p ?c } }").unwrap().rows();
    assert!(rows.next().unwrap().is_ok());
    std::thread::scope(|threads| _ = threads.spawn(|| stop.cancel()));
    assert_eq!(rows.find_map(Result::err).unwrap().kind(), ErrorKind::Cancelled);
    assert_eq!(result.with_cancellation(&stop).ask(":x1 a :A").unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(result.ask(":x1 a :A").unwrap());
}

#[test]
fn a_cancelled_change_leaves_the_store_as_it_was() {
    let (store, stop) = (MaterializedStore::new().unwrap(), Cancellation::new());
    store.update("INSERT DATA { <urn:a> a <urn:A> }").unwrap();
    let before = quads(store.as_oxigraph());
    stop.cancel();
    let cancelled = store.with_materializer(store.materializer().with_cancellation(&stop));
    assert_eq!(cancelled.update("INSERT DATA { <urn:b> a <urn:A> }").unwrap_err().kind(), ErrorKind::Cancelled);
    assert_eq!(quads(store.as_oxigraph()), before);
}

#[test]
fn deep_input_needs_no_large_stack_from_the_caller() {
    let nested = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(450), close.repeat(450));
    let class = nested("[ owl:onProperty :p ; owl:someValuesFrom ", ":B", " ]");
    let result = result(&format!(":A ty:sc_t {class} . :x a :A ."));
    assert!(result.explanation(&format!(":x a {class}")).unwrap().holds());
    let query = format!("SELECT * {{ ?x a :A FILTER({}) }}", nested("(", "true", ")"));
    result.query(&query).unwrap().write(ResultsFormat::Table, std::io::sink()).unwrap();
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

#[test]
fn reading_stays_out_of_the_global_pool_when_the_caller_has_its_own() {
    let (sizes, seen) = std::sync::mpsc::channel();
    let options = typica::ReadOptions::new().with_progress(move |_| sizes.send(rayon::current_num_threads()).unwrap());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads() + 1).build().unwrap();
    drop(pool.install(|| Data::with_options(options).read_str(&turtle(":a :p :b ."))).unwrap());
    assert_eq!(seen.iter().min(), Some(pool.current_num_threads()));
}

fn in_owl_form(body: &str) -> String {
    let options = typica::WriteOptions::new(Format::TriG).with_annotations(typica::Annotations::Owl);
    let mut written = Vec::new();
    result(body).write(options, &mut written).unwrap();
    let written = String::from_utf8(written).unwrap();
    assert!(!written.contains("<<("), "{written}");
    written
}

#[test]
fn annotations_in_owls_form_mean_the_same() {
    let weighted = ":A rdfs:subClassOf :B ~ :r {| ty:weight 2 |} . :A rdfs:subClassOf :C ~ :r . :a a :A .
        :g { :A rdfs:subClassOf :D {| ty:weight 3 |} } :B owl:disjointWith :D .";
    let files = ["readings.ttl", "company.trig", "students.ttl"].map(|name| project_file(&format!("data/{name}")));
    for body in files.iter().map(String::as_str).chain([weighted]) {
        let (before, after) = (result(body).summary(), result(&in_owl_form(body)).summary());
        let counts = |of: &typica::Summary| (of.logic, of.defaults, of.presumed, of.cautious, of.brave);
        assert_eq!(counts(&before), counts(&after), "{body}");
    }
    assert_eq!(
        graph(result(&in_owl_form(weighted)).derived_quads(), "presumed"),
        set(&[":a rdf:type :C", ":a rdf:type :D"])
    );
}

#[test]
fn a_triple_that_is_only_mentioned_does_not_become_an_axiom() {
    let body = ":a :says <<( :b :thinks <<( :c :p 1 )>> )>> . << :A owl:equivalentClass :B >> :by :a . :x a :A .";
    let data = Data::new().read_str(&turtle(&in_owl_form(body))).unwrap();
    let written = Materializer::new().with_logic(Logic::Rl).materialize(data).unwrap();
    let query = "ASK { :a :says [ a rdf:Statement ; rdf:subject :b ; rdf:predicate :thinks ;
        rdf:object [ rdf:subject :c ; rdf:predicate :p ; rdf:object 1 ] ] . [ rdf:object :B ] :by :a }";
    assert_eq!(written.query(query).unwrap().as_bool(), Some(true));
    assert!(!written.ask(":x a :B").unwrap());
}
