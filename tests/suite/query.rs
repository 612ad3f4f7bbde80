//! Queries on the indexes give what they give on an oxigraph store.

use crate::support::*;
use fastrand::Rng;
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::{GraphName, Quad, Term};
use typica::oxigraph::sparql::results::{QueryResultsFormat, QueryResultsParser, SliceQueryResultsParserOutput};
use typica::oxigraph::sparql::{QueryResults, QuerySolution, SparqlEvaluator};
use typica::oxigraph::store::Store;
use typica::{Data, Materialization, Materializer, ResultsFormat, View};

const NODES: &[&str] = &[":a", ":b", ":c", ":A", ":B"];
const VALUES: &[&str] = &["1", "2.5", "'x'", "'x'@en", "true", "<<( :a :p :b )>>"];
const PROPERTIES: &[&str] = &[":p", ":q", "a"];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn some_data(rng: &mut Rng) -> String {
    let mut body = ":p rdfs:subPropertyOf :q ; rdfs:range :A . :A ty:sc_t :B . :a :p :b ; :q :c, :A, :B .".to_owned();
    for _ in 0..rng.usize(5..40) {
        let objects = if rng.u8(..4) == 0 { VALUES } else { NODES };
        let triple = [NODES, PROPERTIES, objects].map(|terms| pick(rng, terms)).join(" ");
        body += &format!("{} {{ {triple} }}\n", pick(rng, &["", "", ":g", ":h"]));
    }
    body
}

fn some_pattern(rng: &mut Rng, depth: u8) -> String {
    let variable = |rng: &mut Rng| pick(rng, &["?x", "?y", "?z", "?w"]);
    let term = |rng: &mut Rng, constants| if rng.u8(..4) == 0 { pick(rng, constants) } else { variable(rng) };
    let part = |rng: &mut Rng| match rng.u8(..if depth == 0 { 11 } else { 20 }) {
        0..7 => format!("{} {} {} .", term(rng, NODES), pick(rng, &[":p", ":q", "a", "?p"]), term(rng, NODES)),
        7 => {
            format!("{} {} {} .", variable(rng), pick(rng, PROPERTIES), pick(rng, &[VALUES, &["[]", ":none"]].concat()))
        }
        8 => format!("{} {} {} .", variable(rng), pick(rng, &[":p+", "^:q/a", "(:p|^:p)+"]), term(rng, NODES)),
        9 => format!("VALUES {} {{ :a :b UNDEF 1 }}", variable(rng)),
        10 => {
            format!("FILTER({})", pick(rng, &["?x != ?y", "STR(?y) > 'a'", "DATATYPE(?z) = xsd:integer", "!BOUND(?w)"]))
        }
        11 | 12 => format!("OPTIONAL {}", some_pattern(rng, depth - 1)),
        13 => format!("{} UNION {}", some_pattern(rng, depth - 1), some_pattern(rng, depth - 1)),
        14 => format!("MINUS {}", some_pattern(rng, depth - 1)),
        15 => format!("FILTER NOT EXISTS {}", some_pattern(rng, depth - 1)),
        16 => format!("{{ SELECT ?x (COUNT(*) AS ?n) {} GROUP BY ?x }}", some_pattern(rng, depth - 1)),
        _ => format!("GRAPH {} {}", pick(rng, &["?g", ":g", "graph:strict", "graph:presumed"]), some_pattern(rng, 0)),
    };
    format!("{{ {} }}", (0..rng.usize(1..5)).map(|_| part(rng)).collect::<Vec<_>>().join(" "))
}

fn materialize(body: &str) -> Materialization {
    Materializer::new().materialize(Data::new().read_str(&turtle(body)).unwrap()).unwrap()
}

fn rows(solutions: impl Iterator<Item = QuerySolution>) -> Vec<Vec<String>> {
    let cells = |row: QuerySolution| row.iter().map(|(name, value)| format!("{name} {value}")).collect::<Vec<_>>();
    let mut rows: Vec<_> = solutions.map(cells).collect();
    rows.iter_mut().for_each(|cells| cells.sort());
    rows.sort();
    rows
}

#[test]
fn random_queries_give_the_rows_that_oxigraph_gives() {
    let nonempty = std::cell::Cell::new(0);
    for_seeds(150, |rng| {
        let body = some_data(rng);
        let result = materialize(&body).with_view([View::Asserted, View::Strict, View::Presumed][rng.usize(..3)]);
        let store = Store::new().unwrap();
        let named =
            parse(RdfFormat::TriG, &turtle(&body)).into_iter().filter(|quad| !quad.graph_name.is_default_graph());
        let view = result.triples().unwrap().map(|triple| triple.in_graph(GraphName::DefaultGraph));
        store.extend(named.chain(result.derived_quads()).chain(view).collect::<Vec<Quad>>()).unwrap();
        let prefixes: String = result.prefixes().map(|(name, iri)| format!("PREFIX {name}: <{iri}> ")).collect();
        for _ in 0..20 {
            let from = pick(rng, &["", "", "", "FROM :g FROM NAMED :h FROM NAMED graph:strict"]);
            let query = format!("SELECT * {from} {}", some_pattern(rng, 2));
            let theirs =
                SparqlEvaluator::new().parse_query(&(prefixes.clone() + &query)).unwrap().on_store(&store).execute();
            let Ok(QueryResults::Solutions(theirs)) = theirs else { panic!("{query}") };
            let ours = rows(result.query(&query).unwrap().rows().map(Result::unwrap));
            assert!(ours == rows(theirs.map(Result::unwrap)), "{query}\n{body}");
            nonempty.set(nonempty.get() + usize::from(!ours.is_empty()));
        }
    });
    assert!(nonempty.get() > 0);
}

fn values(result: &Materialization, query: &str) -> Vec<String> {
    let value = |row: QuerySolution| row.get(0).map(Term::to_string).as_deref().map(shorten).unwrap_or_default();
    let mut values: Vec<String> = result.query(query).unwrap().rows().map(|row| value(row.unwrap())).collect();
    values.sort();
    values
}

#[test]
fn a_literal_in_a_pattern_finds_each_equal_value_once() {
    let result = materialize(
        ":a :n 1, '01'^^xsd:int . :b :n '+1'^^xsd:byte . :c :n 1.0, 2 . :d :next :b . :g { :e :n 001 }
         :f :at '2020-01-01T00:00:00+00:00'^^xsd:dateTime .",
    );
    assert_eq!(values(&result, "SELECT ?x { ?x :n 1 }"), [":a", ":b", ":e"]);
    assert_eq!(values(&result, "SELECT ?x { ?x :n 1.00 }"), [":c"]);
    assert_eq!(values(&result, "SELECT ?x { GRAPH ?g { ?x :n 1 } FILTER(?g = :g) }"), [":e"]);
    assert_eq!(values(&result, "SELECT ?x { ?x (:next|:n)+ 1 FILTER(?x = :d) }"), [":d"]);
    assert_eq!(values(&result, "SELECT ?x { ?x :at '2020-01-01T00:00:00Z'^^xsd:dateTime }"), [":f"]);
    assert_eq!(values(&result, "SELECT ?x { ?x :n ?n FILTER(STR(?n) = '+1' && DATATYPE(?n) = xsd:byte) }"), [":b"]);
}

#[test]
fn json_results_read_back_as_they_were() {
    let result = materialize(r#":a :p "q\"\\\n\u0001é", "a"@en--rtl, 1.50, _:n, <<( _:n :p "b"@fr )>> ."#);
    let (query, mut json) = ("SELECT ?unbound ?o ?s { ?s :p ?o }", Vec::new());
    result.query(query).unwrap().write(ResultsFormat::Json, &mut json).unwrap();
    let parsed = QueryResultsParser::from_format(QueryResultsFormat::Json).for_slice(&json);
    let Ok(SliceQueryResultsParserOutput::Solutions(read)) = parsed else { panic!() };
    let written = rows(result.query(query).unwrap().rows().map(Result::unwrap));
    assert_eq!((rows(read.map(Result::unwrap)), written.len()), (written.clone(), 5));
}

#[test]
fn names_with_full_stops_and_paths_of_no_steps() {
    let result = materialize(":v1.2.3 :p :o . :g { :a :p :b }");
    assert_eq!(values(&result, "SELECT ?x { VALUES ?x { :v1.2.3 } ?x :p :o. }"), [":v1.2.3"]);
    assert_eq!(values(&result, "SELECT ?x { :a :p* ?x }"), [":a", ":b"]);
    assert_eq!(values(&result, "SELECT ?g { GRAPH ?g { :new :p? :new } FILTER(?g = :g) }"), [":g"]);
    let [plain, dotted] =
        [":v1_2_3", ":v1.2.3"].map(|name| result.query(&format!("ASK {{ {name} :p ) }}")).unwrap_err().column());
    assert_eq!(dotted, plain);
}

#[test]
fn the_extension_of_the_output_chooses_its_format() {
    let folder = Folder::new().with("in.ttl", turtle(":a :p :b ."));
    for (name, query, start) in [("rows.csv", "SELECT ?s { ?s :p ?o }", "s\n"), ("graph.nt", "DESCRIBE :a", "<http")] {
        assert_eq!(folder.run(&["query", "in.ttl", "--query", query, "-o", name]).ok().out, "");
        assert!(folder.read(name).replace('\r', "").starts_with(start), "{name}");
    }
    folder.run(&["query", "in.ttl", "--query", "SELEKT", "-o", "rows.csv"]).says(2, &["line 1"]);
    assert!(folder.read("rows.csv").contains("example.org/a"));
}
