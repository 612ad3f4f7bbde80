//! A running `typica serve`, and as much of an HTTP client as the tests need.

use crate::support::*;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Quad;

pub struct Server {
    child: Child,
    pub address: String,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Answer {
    /// Asserts the status, and that the head or the body has each of the words.
    #[track_caller]
    pub fn is(self, status: u16, words: &[&str]) -> Self {
        let has = |word: &&str| self.body.contains(word) || self.head.contains(word);
        assert!(self.status == status && words.iter().all(has), "{status} {words:?} {self:?}");
        self
    }
}

pub fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

/// The text after the usual prefixes, as SPARQL declares them.
pub fn sparql(body: &str) -> String {
    PREFIXES.iter().map(|(name, iri)| format!("PREFIX {name}: <{iri}> ")).collect::<String>() + body
}

impl Server {
    pub fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command();
        let mut child =
            command.args(["serve", "--bind", "127.0.0.1:0"]).args(arguments).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let mut said = String::new();
        let address = lines
            .inspect(|line| said += line)
            .find_map(|line| Some(line.strip_prefix("listening on http://")?.split('/').next()?.to_owned()));
        let server = Self { child, address: address.unwrap_or_default() };
        assert!(!server.address.is_empty(), "{said}");
        server
    }

    /// Serves some TriG, with the usual prefixes, from memory.
    pub fn of(body: &str, flags: &[&str]) -> Self {
        Self::start(
            &Folder::new().with("data.trig", turtle(body)).with("token", "secret\n"),
            &[&["data.trig"], flags].concat(),
        )
    }

    pub fn send(&self, request: &str, headers: &[&str], body: &str) -> Answer {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let host = headers.iter().all(|header| !header.starts_with("Host")).then(|| format!("Host: {}", self.address));
        let headers: String =
            headers.iter().copied().chain(host.as_deref()).flat_map(|header| [header, "\r\n"]).collect();
        let text =
            format!("{request} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(text.as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        Answer { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.to_owned() }
    }

    pub fn get(&self, target: &str) -> Answer {
        self.send(&format!("GET {target}"), &[], "")
    }

    /// The rows of a query as CSV, without the example namespace. `more` is further parameters.
    pub fn rows(&self, query: &str, more: &str) -> Vec<String> {
        let answer =
            self.send(&format!("GET /query?query={}{more}", encoded(query)), &["Accept: text/csv"], "").is(200, &[]);
        answer.body.lines().skip(1).map(|line| line.replace("http://example.org/", "")).collect()
    }

    pub fn update(&self, update: &str) -> Answer {
        self.send("POST /update", &["Content-Type: application/sparql-update"], &sparql(update))
    }

    pub fn quads(&self) -> Vec<Quad> {
        parse(RdfFormat::NQuads, &self.send("GET /store", &["Accept: application/n-quads"], "").is(200, &[]).body)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
