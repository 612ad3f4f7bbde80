//! `serve` as HTTP clients meet it.

use crate::endpoint::*;
use crate::support::*;
use std::io::{Read, Write};
use std::net::TcpStream;

const BIRDS: &str = ":Bird ty:sc_t :Flier . :tweety a :Bird .";
const FLIERS: &str = "SELECT ?x { ?x a :Flier } ORDER BY ?x";

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn an_idle_connection_is_closed_without_a_word() {
    let server = Server::of(BIRDS, &[]);
    let mut stream = TcpStream::connect(&server.address).unwrap();
    let request = "GET /query?query=ASK%7B%7D HTTP/1.1\r\nHost: localhost\r\n\r\n";
    stream.write_all(request.repeat(2).as_bytes()).unwrap();
    let mut answers = String::new();
    stream.read_to_string(&mut answers).unwrap();
    assert_eq!([answers.matches("HTTP/1.1").count(), answers.matches("HTTP/1.1 200").count()], [2, 2], "{answers}");
}

#[test]
fn an_allowed_site_may_put_and_delete_and_read_the_location() {
    let server = Server::of(BIRDS, &["--allow-updates", "--cors", "https://friend.example"]);
    let origin = "Origin: https://friend.example";
    server
        .send("OPTIONS /store?default", &[origin, "Access-Control-Request-Method: DELETE"], "")
        .is(204, &["access-control-allow-methods: get, head, post, put, delete", "content-encoding"]);
    server
        .send("POST /store", &[origin, TURTLE], turtle(":a a :Bird ."))
        .is(201, &["location: http", "access-control-expose-headers: location", "typica-inserted: 1"]);
}

#[test]
fn head_gives_the_length_of_get() {
    let server = Server::of(BIRDS, &[]);
    let length = format!("content-length: {}\r\n", server.get("/store?default").body.len());
    assert_eq!(server.send("HEAD /store?default", &[], "").is(200, &[&length]).body, "");
}

#[test]
fn a_long_url_and_a_second_accept_line_are_read() {
    let server = Server::of(BIRDS, &[]);
    assert_eq!(server.rows(&format!("{}{FLIERS}", " ".repeat(60_000)), ""), ["tweety"]);
    server.send("POST /query", &[QUERY, "Accept: image/png", "Accept: text/csv"], FLIERS).is(200, &["text/csv"]);
}

#[test]
fn a_long_reply_arrives_whole() {
    let text = "x".repeat(100_000);
    let server = Server::of(&(0..60).map(|n| format!(":s{n} :p '{text}' .")).collect::<String>(), &[]);
    assert_eq!(server.rows("SELECT ?text { [] :p ?text }", ""), vec![text; 60]);
}

#[test]
fn a_body_may_be_packed_and_is_limited_as_it_unpacks() {
    let server = Server::of(BIRDS, &["--allow-updates", "--max-body", "20K"]);
    let packed = "Content-Encoding: gzip";
    server
        .send("POST /store?default", &[&format!("{TURTLE}; charset=utf-8"), packed], gzip(&turtle(":a a :Bird .")))
        .is(204, &[]);
    server.send("POST /update", &[UPDATE, packed], gzip("INSERT DATA { :b a :Bird }")).is(204, &[]);
    assert_eq!(server.rows(FLIERS, ""), ["a", "b", "tweety"]);
    server.send("POST /update", &[UPDATE, packed], gzip(&" ".repeat(30_000))).is(413, &["--max-body"]);
    server.send("POST /update", &[UPDATE, packed], "CLEAR ALL").is(400, &["not gzip"]);
    server.send("POST /update", &[UPDATE, "Content-Encoding: br"], "CLEAR ALL").is(415, &["`br`"]);
}

#[test]
fn the_files_of_a_form_are_taken_together_or_not_at_all() {
    let server = Server::of(BIRDS, &["--allow-updates"]);
    let part = |name: &str, media_type: &str, body: &str| {
        let head =
            format!("Content-Disposition: form-data; name=\"file\"; filename=\"{name}\"\r\nContent-Type: {media_type}");
        format!("--Edge\r\n{head}\r\n\r\n{}\r\n", turtle(body))
    };
    let post =
        |body: String| server.send("POST /store?default", &["Content-Type: multipart/form-data; boundary=Edge"], body);
    let first = part("first", "text/turtle", ":a a :Bird .");
    post(format!("{first}{}--Edge--", part("second.ttl", "text/plain", ":b a ."))).is(400, &["second.ttl:2"]);
    post(first.clone()).is(400, &["multipart"]);
    assert_eq!(server.rows(FLIERS, ""), ["tweety"]);
    post(format!("{first}{}--Edge--", part("second.ttl", "application/octet-stream", ":b a :Bird ."))).is(204, &[]);
    assert_eq!(server.rows(FLIERS, ""), ["a", "b", "tweety"]);
}

#[test]
fn a_long_table_of_values_is_no_nesting() {
    let server = Server::of(":a :p 7.5 . :values { :a :p 1 }", &["--allow-updates"]);
    let values: String = (0..6000).map(|n| format!("'{n}.5'^^xsd:decimal -{n}.5 ")).collect();
    server.query(&format!("SELECT ?s {{ ?s :p ?n .VALUES?n{{{values}}} }}")).is(200, &["example.org/a"]);
    server
        .update(&format!("DELETE {{ ?s :p ?n }} WHERE {{ values # rows\n ?n {{ {values} }} ?s :p ?n }}"))
        .is(204, &["removed: 1"]);
    for name in [":values", "?values", "$data"] {
        let chain = format!("{{ GRAPH {name} {{ FILTER(1{}) }} }}", "+1".repeat(6000));
        server.query(&format!("ASK {chain}")).is(503, &["--max-nesting"]);
        server.update(&format!("INSERT {{ :a :p 1 }} WHERE {chain}")).is(503, &["--max-nesting"]);
    }
}

#[test]
fn each_request_is_logged_on_request() {
    let server = Server::of(BIRDS, &["--log-requests"]);
    server.get("/query?query=secret").is(400, &[]);
    let line = regex::Regex::new(r"^\d{4}-\S+Z 127.0.0.1 GET /query 400 \d+ bytes [\d.]+ ms$").unwrap();
    let logged = server.next_line();
    assert!(line.is_match(&logged), "{logged}");
}

#[test]
#[cfg(unix)]
fn sigterm_finishes_the_change_and_gives_up_the_query() {
    let numbers: String = (0..40).map(|n| format!(":s :n {n} . ")).collect();
    let mut server = Server::of(&numbers, &["--allow-updates", "--timeout", "1000"]);
    let product = |count: usize| (0..count).map(|n| format!(":s :n ?v{n} . ")).collect::<String>();
    let query = server.begin("POST /query", &[QUERY], format!("SELECT (COUNT(*) AS ?n) {{ {} }}", product(9)));
    let slow = format!("INSERT {{ :s :count ?n }} WHERE {{ SELECT (COUNT(*) AS ?n) {{ {} }} }}", product(3));
    let update = server.begin("POST /update", &[UPDATE], slow);
    // Requests are taken in order, so both are under way when a later one has been answered.
    (0..2).for_each(|_| drop(server.query("ASK {}").is(200, &[])));
    server.terminate();
    Answer::read(update).is(204, &["typica-inserted: 1"]);
    Answer::read(query).is(503, &["stopping"]);
    assert_eq!(server.exit_status(), Some(0));
}
