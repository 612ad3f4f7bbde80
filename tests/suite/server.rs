//! `serve`: the protocols and the guards.

use crate::endpoint::*;
use crate::support::*;

const BIRDS: &str =
    ":Bird ty:sc_t :Flier . :Penguin rdfs:subClassOf :Bird ; owl:disjointWith :Flier . :tweety a :Bird .";
const FLIERS: &str = "SELECT ?x { ?x a :Flier } ORDER BY ?x";
const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

#[test]
fn an_exception_withdraws_a_presumption_and_its_removal_brings_it_back() {
    let server = Server::of(BIRDS, &["--allow-updates"]);
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
    assert!(server.rows(FLIERS, "&view=strict").is_empty());
    server.update("INSERT DATA { :tweety a :Penguin }").is(204, &[]);
    assert!(server.rows(FLIERS, "").is_empty());
    server.update("DELETE WHERE { ?x a :Penguin }").is(204, &[]);
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
}

#[test]
fn queries_come_in_three_ways_and_go_out_in_the_format_asked_for() {
    let server = Server::of(&format!("{BIRDS} :g {{ :tweety a :Bird . :polly a :Bird }}"), &[]);
    let form = format!("query={}", encoded(FLIERS));
    server.get(&format!("/sparql?{form}")).is(200, &["application/sparql-results+json", "tweety"]);
    server
        .send("POST /query", &[FORM, "Accept: text/csv;q=0.5, application/sparql-results+xml"], &form)
        .is(200, &["<uri>"]);
    server
        .send("POST /query", &["Content-Type: application/sparql-query", "Accept: text/*, text/csv;q=0"], FLIERS)
        .is(200, &["tab-separated"]);
    server.send("POST /query", &[FORM, "Accept: image/png"], &form).is(406, &["text/csv"]);
    server.send("POST /query", &["Content-Type: text/plain"], FLIERS).is(415, &[]);
    server.get(&format!("/query?query={}", encoded("DESCRIBE :tweety"))).is(200, &["text/turtle", ":Flier"]);
    server.get(&format!("/query?{form}&{form}")).is(400, &["twice"]);
    server.get(&format!("/query?{form}&view=all")).is(400, &["asserted, strict, presumed"]);
    server.get("/query?query=SELEKT").is(400, &["line 1"]);
    server.get("/sparql").is(200, &["SPARQL11Query"]);
    server.get("/nothing").is(404, &["/query"]);
    assert_eq!(server.rows("SELECT ?x { ?x a :Bird } ORDER BY ?x", ""), ["polly", "tweety"]);
    assert_eq!(server.rows("SELECT (COUNT(*) AS ?n) { [] a [] . :tweety a :Bird }", ""), ["4"]);
    assert_eq!(
        server.rows("SELECT ?x { ?x a [] } ORDER BY ?x", "&default-graph-uri=urn:typica:graph:presumed"),
        ["polly", "tweety"]
    );
}

#[test]
fn explain_and_draw_answer_as_the_commands_do() {
    let server = Server::of(&format!("{BIRDS} :pingu a :Penguin ."), &[]);
    server
        .get(&format!("/explain?goal={}", encoded(":tweety a :Flier")))
        .is(200, &["\"holds\": true", ":Bird ty:sc_t :Flier"]);
    server.get(&format!("/explain?goal={}", encoded(":pingu a :Flier"))).is(200, &["\"holds\": false"]);
    server.get(&format!("/explain?goal={}", encoded("[] a :Bird, :Flier"))).is(200, &["\"holds\": true", ":tweety"]);
    server.get("/explain").is(400, &["goal"]);
    server.get("/draw?around=:pingu").is(200, &["image/svg+xml", ":Penguin"]);
}

#[test]
fn a_derived_graph_can_be_copied_by_its_prefixed_name() {
    let server = Server::of(BIRDS, &["--allow-updates"]);
    server
        .update("# the presumptions become facts\nADD graph:presumed TO DEFAULT;copy GRAPH graph:strict to :g")
        .is(204, &[]);
    assert_eq!(server.rows(FLIERS, "&view=asserted"), ["tweety"]);
    assert_eq!(server.rows("SELECT ?x { GRAPH :g { :Flier owl:disjointWith ?x } }", ""), ["Penguin"]);
}

#[test]
fn a_goal_and_a_description_see_the_store_as_a_query_does() {
    let server = Server::of(":a :price 1.50 . :g { :a :price 1.5 }", &["--allow-updates"]);
    server.get(&format!("/explain?goal={}", encoded(":a :price 1.500"))).is(200, &["\"holds\": true"]);
    assert_eq!(server.rows("DESCRIBE :a", ""), ["a,price,1.5"]);
}

#[test]
fn files_that_nobody_may_change_are_served_as_they_were_written() {
    let server = Server::of(&format!("{BIRDS} :a :price 1.50 . :g {{ :b :price 01 }}"), &[]);
    assert_eq!(server.rows("SELECT ?price { [] :price ?price } ORDER BY ?price", ""), ["01", "1.50"]);
    server.get(&format!("/explain?goal={}", encoded(":a :price 1.500"))).is(200, &["\"holds\": true"]);
    let graph = |name: &str| server.get(&format!("/store?graph={}", encoded(name)));
    graph("http://example.org/g").is(200, &[":b :price 01"]);
    graph("urn:typica:graph:presumed").is(200, &[":tweety a :Flier"]);
    graph("http://example.org/none").is(404, &[]);
    assert!(!server.get("/store?default").is(200, &["1.50"]).body.contains(":b "));
}

#[test]
fn a_context_is_a_parameter() {
    let server = Server::of(":c a ty:Context . :A rdfs:subClassOf :B . :c { :x a :A }", &["--allow-updates"]);
    assert!(server.rows("SELECT ?x { ?x a :B }", "").is_empty());
    assert_eq!(server.rows("SELECT ?x { ?x a :B }", "&context=:c"), ["x"]);
    server.update("INSERT DATA { GRAPH :c { :y a :A } }").is(204, &[]);
    assert_eq!(server.rows("SELECT ?x { ?x a :B } ORDER BY ?x", "&context=:c"), ["x", "y"]);
}

#[test]
fn a_bad_update_is_refused_whole() {
    let server =
        Server::of(":A ty:sc_t :B {| ty:weight 1 |} . :A owl:disjointWith :C . :x a :A .", &["--allow-updates"]);
    let before = server.quads();
    for (update, status, word) in [
        ("INSERT DATA { :x a :C }", 409, "no model"),
        ("INSERT DATA { GRAPH graph:strict { :x a :D } }", 400, "derived graph"),
        ("DELETE WHERE { GRAPH graph:presumed { ?s a :B } }", 400, "derived graph"),
        ("INSERT { GRAPH ?g { ?s a :D } } WHERE { GRAPH ?g { ?s a :B } }", 400, "derived graph"),
        ("DROP GRAPH graph:presumed", 400, "derived graph"),
        ("CLEAR SILENT graph:presumed", 400, "derived graph"),
        ("COPY DEFAULT TO graph:strict", 400, "derived graph"),
        ("INSERT { :x :p ?v } WHERE { BIND(STRDT('a', rdf:langString) AS ?v) }", 400, "language tag"),
        ("INSERT DATA { :x ty:sct :B }", 400, "ty:sc_t"),
        ("CLEAR GRAPH :missing", 400, "no graph"),
    ] {
        server.update(&format!("INSERT DATA {{ :y a :A }} ; {update}")).is(status, &[word]);
        assert_eq!(server.quads(), before);
    }
}

#[test]
fn an_update_sees_a_view_on_request_and_says_what_it_changed() {
    let server =
        Server::of(&format!("{BIRDS} :g {{ :polly a :Bird, :Pet }} :h {{ :polly a :Bird }}"), &["--allow-updates"]);
    let mark = |view: &str, class: &str| {
        let update = format!("INSERT {{ ?x :checked [] }} WHERE {{ ?x a {class} }}");
        server.send(&format!("POST /update{view}"), &[UPDATE], update)
    };
    mark("", ":Flier").is(204, &["typica-inserted: 0"]);
    mark("", ":Bird").is(204, &["typica-inserted: 1"]);
    mark("?view=asserted", ":Bird").is(204, &["typica-inserted: 2"]);
    mark("?view=strict", ":Flier").is(204, &["typica-inserted: 0"]);
    mark("?view=presumed", ":Flier").is(204, &["typica-inserted: 2", "typica-removed: 0"]);
    server
        .update("DELETE { ?x :checked ?y } INSERT { ?x :checked ?y } WHERE { ?x :checked ?y }")
        .is(204, &["inserted: 0", "removed: 0"]);
    mark("?view=all", ":Flier").is(400, &["asserted, strict, presumed"]);

    let rename =
        "DELETE { GRAPH ?g { :polly ?p ?o } } INSERT { GRAPH ?g { :molly ?p ?o } } WHERE { GRAPH ?g { :polly ?p ?o } }";
    server.update(rename).is(204, &["typica-inserted: 3", "typica-removed: 3"]);
    assert_eq!(server.rows(FLIERS, ""), ["molly", "tweety"]);
    server.update("DELETE WHERE { GRAPH ?g { :molly ?p ?o } }").is(204, &["typica-removed: 3"]);
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
}

#[test]
fn updates_do_what_they_do_in_oxigraph() {
    use typica::oxigraph::model::{Dataset, dataset::CanonicalizationAlgorithm};
    let (server, plain) = (Server::of("", &["--allow-updates"]), typica::oxigraph::store::Store::new().unwrap());
    let many: String = (0..6000).map(|n| format!(":s :n {n} . ")).collect();
    for update in [
        "INSERT DATA { :a :p :b, _:n . _:n :p 'text' . GRAPH :g { :a :q :c } } ; INSERT DATA { _:m :q <<( _:m :p :b )>> }",
        "INSERT { ?o :back ?s . GRAPH :h { [] :saw ?o ; :and ?unbound } } WHERE { ?s :p ?o }",
        "WITH :g DELETE { ?s :q ?o } INSERT { ?s :q ?o, :d } WHERE { ?s :q ?o }",
        "COPY :g TO :k ; MOVE :h TO DEFAULT ; ADD :g TO DEFAULT",
        "DELETE { ?s :q :d } USING :k WHERE { ?s ?p ?o } ; CREATE GRAPH :new ; DROP SILENT GRAPH :missing",
        "DELETE DATA { GRAPH :g { :a :q :c } } ; CLEAR NAMED",
        "DROP ALL",
        &format!("INSERT DATA {{ {many} }}"),
    ] {
        server.update(update).is(204, &[]);
        plain.update(&sparql(update)).unwrap();
        let asserted = server.quads().into_iter().filter(|quad| !quad.graph_name.to_string().contains("urn:typica"));
        let mut datasets = [Dataset::from_iter(asserted), plain.iter().map(Result::unwrap).collect()];
        datasets.iter_mut().for_each(|dataset| dataset.canonicalize(CanonicalizationAlgorithm::Unstable));
        assert_eq!(datasets[0], datasets[1], "{update}");
    }
}

#[test]
fn the_graph_store_protocol_reads_and_writes_graphs() {
    let server = Server::of(BIRDS, &["--allow-updates"]);
    let graph = "/store?graph=http://example.org/g";
    server.get(graph).is(404, &[]);
    server.send(&format!("PUT {graph}"), &[TURTLE], turtle(":a a :Bird .")).is(201, &[]);
    server.send(&format!("PUT {graph}"), &[TURTLE], turtle(":b a :Bird .")).is(204, &[]);
    server.send(&format!("POST {graph}"), &[TURTLE], turtle(":c a :Bird .")).is(204, &[]);
    server.send(&format!("PUT {graph}"), &[TURTLE], ":broken").is(400, &["the body:1:1"]);
    assert_eq!(server.rows(FLIERS, ""), ["b", "c", "tweety"]);
    server.get(graph).is(200, &["text/turtle", ":b a :Bird"]);
    server.get("/store?graph=urn:typica:graph:presumed").is(200, &[":b a :Flier"]);
    server.send("PUT /store?graph=urn:typica:graph:presumed", &[TURTLE], "").is(400, &["derived graph"]);
    server.send(&format!("DELETE {graph}"), &[], "").is(204, &[]);
    server.send(&format!("DELETE {graph}"), &[], "").is(404, &[]);
    let created = server.send("POST /store", &[TURTLE], turtle(":d a :Bird .")).is(201, &["location"]);
    let name = created.head.split("/store/").nth(1).unwrap().lines().next().unwrap();
    server.get(&format!("/store/{name}")).is(200, &[":d a :Bird"]);
    server.send("PUT /store?default", &[TURTLE], turtle(":Bird ty:sc_t :Flier .")).is(204, &[]);
    assert_eq!(server.rows(FLIERS, ""), ["d"]);
}

#[test]
fn writing_needs_the_flag_and_the_token() {
    let read_only = Server::of(BIRDS, &[]);
    read_only.update("CLEAR ALL").is(403, &["--allow-updates"]);
    read_only.send("DELETE /store", &[], "").is(403, &["--allow-updates"]);
    let server = Server::of(BIRDS, &["--allow-updates", "--token-file", "token"]);
    server.get("/update?update=CLEAR+ALL").is(405, &[]);
    server.update("CLEAR ALL").is(401, &["token"]);
    server.send("DELETE /store", &["Authorization: Bearer secre"], "").is(401, &[]);
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
    server.send("POST /sparql", &[FORM, "Authorization: Bearer secret"], "update=CLEAR+ALL").is(204, &[]);
    server.send("DELETE /store", &["Authorization: Basic dXNlcjpzZWNyZXQ="], "").is(204, &[]);
    typica(&["serve", "--bind", "0.0.0.0:0", "--allow-updates"], BIRDS).says(2, &["needs a token"]);
}

#[test]
fn another_site_can_neither_read_nor_write() {
    let server = Server::of(BIRDS, &["--allow-updates", "--cors", "https://friend.example", "--host", "kb.example"]);
    for foreign in [
        "Origin: https://other.example",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Host: rebound.example",
        "Sec-Fetch-Site: cross-site",
    ] {
        let refusals = [
            server.send("POST /update", &[FORM, foreign], "update=CLEAR+ALL"),
            server.send("GET /store", &[foreign], ""),
        ];
        assert!(refusals.into_iter().all(|answer| !answer.is(403, &[]).head.contains("access-control")));
    }
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
    server.send("GET /store", &[&format!("Origin: http://{}", server.address)], "").is(200, &[]);
    server.send("GET /store", &["Host: kb.example"], "").is(200, &[]);
    server
        .send("GET /store", &["Origin: https://friend.example"], "")
        .is(200, &["allow-origin: https://friend.example"]);
    server.send("OPTIONS /update", &["Origin: https://friend.example"], "").is(204, &["allow-headers"]);
}

#[test]
fn service_and_load_reach_nothing() {
    let trap = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let (server, url) = (Server::of(BIRDS, &["--allow-updates"]), format!("<http://{}/>", trap.local_addr().unwrap()));
    server
        .get(&format!("/query?query={}", encoded(&format!("SELECT * {{ SERVICE {url} {{ ?s ?p ?o }} }}"))))
        .is(400, &["opens no connection"]);
    server
        .update(&format!("INSERT {{ ?s ?p ?o }} WHERE {{ SERVICE {url} {{ ?s ?p ?o }} }}"))
        .is(400, &["opens no connection"]);
    server.update(&format!("LOAD {url}")).is(400, &["fetches nothing"]);
    server.update("LOAD <file:///data.trig>").is(400, &["fetches nothing"]);
    trap.set_nonblocking(true).unwrap();
    assert!(trap.accept().is_err());
}

#[test]
fn bodies_results_time_and_nesting_are_limited() {
    let numbers: String = (0..300).map(|n| format!(":s :n {n} . ")).collect();
    let server =
        Server::of(&numbers, &["--allow-updates", "--max-body", "20K", "--max-result", "10K", "--timeout", "1"]);
    let ask = |query: &str| server.send("POST /query", &["Content-Type: application/sparql-query"], query);
    ask(&" ".repeat(30_000)).is(413, &["--max-body"]);
    ask("SELECT * { ?s ?p ?o }").is(503, &["--max-result"]);
    ask(&format!("ASK {}", "{".repeat(6000))).is(503, &["--max-nesting"]);
    let endless = "{ :s :n ?a FILTER EXISTS { :s :n ?b FILTER EXISTS { :s :n ?c FILTER EXISTS { :s :n ?d FILTER(?a + ?b + ?c + ?d < 0) } } } }";
    ask(&format!("ASK {endless}")).is(503, &["--timeout"]);
    server
        .update(&format!("INSERT DATA {{ :s :n -1 }} ; DELETE {{ :s :n ?a }} WHERE {}", endless.replace("< 0", "< -9")))
        .is(503, &["--timeout"]);
    ask("ASK { :s :n -1 }").is(200, &["false"]);
}

const IN_H: &str = "SELECT ?o { GRAPH :h { :a :p ?o } } ORDER BY ?o";

#[test]
fn copying_or_moving_a_graph_loses_nothing() {
    let server = Server::of(":g { :a :p 1 } :h { :a :p 2 } :p rdfs:subPropertyOf :q .", &["--allow-updates"]);
    for verb in ["COPY", "MOVE"] {
        server.update(&format!("{verb} :missing TO :h")).is(400, &["no graph"]);
        server.update(&format!("{verb} SILENT :missing TO :h ; {verb} :h TO :h")).is(204, &[]);
        assert_eq!(server.rows(IN_H, ""), ["2"]);
    }
    let using = format!("POST /update?using-graph-uri={}", encoded("http://example.org/other"));
    server.send(&using, &["Content-Type: application/sparql-update"], sparql("MOVE :g TO :h")).is(204, &[]);
    assert_eq!(server.rows(IN_H, ""), ["1"]);
    for filter in ["?o<1", "?o<1 || ?o = '} ; DROP ALL #'", "?o = <urn:it's#a;b>", "?o = :it\\'s", "?o = '''a'b'''"] {
        let update = format!("DELETE {{ ?s :r ?o }} WHERE {{ ?s :r ?o FILTER({filter}) }}");
        server.update(&format!("{update} ; COPY graph:strict TO :h")).is(204, &[]);
        assert_eq!(server.rows("SELECT ?o { GRAPH :h { :a :q ?o } }", ""), ["1"], "{filter}");
        server.update("INSERT DATA { GRAPH :h { :a :p 1 } } ; DELETE DATA { GRAPH :h { :a :q 1 } }").is(204, &[]);
    }
    server.update("INSERT DATA { _:n :p 1 } ; INSERT DATA { _:n :p 2 }").is(400, &["two operations"]);
}

#[test]
fn text_is_stored_as_it_was_meant_or_refused() {
    let server = Server::of("", &["--allow-updates"]);
    let form = |word: &str| format!("update={}{word}{}", encoded("INSERT DATA { :a :p '"), encoded("' }"));
    server.send("POST /update", &[FORM], form("caf%E9")).is(400, &["UTF-8"]);
    server.send("POST /update", &[&format!("{FORM}; charset=ISO-8859-1")], form("caf%E9")).is(204, &[]);
    let xml = "<?xml version='1.0' encoding='ISO-8859-1'?><rdf:RDF xmlns='http://example.org/'
        xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>
        <rdf:Description rdf:about='http://example.org/a'><p>thé</p></rdf:Description></rdf:RDF>";
    server.send("POST /store?default", &["Content-Type: application/rdf+xml; charset=\"UTF-8\""], xml).is(204, &[]);
    let json = r#"{"@id": "http://example.org/a", "unmapped": 1}"#;
    server.send("PUT /store?default", &["Content-Type: application/ld+json"], json).is(400, &["unmapped"]);
    assert_eq!(server.rows("SELECT ?o { :a :p ?o } ORDER BY ?o", ""), ["café", "thé"]);
}
