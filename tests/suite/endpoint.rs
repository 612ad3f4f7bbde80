//! A running `typica serve`, and as much of an HTTP client as the tests need.

use crate::support::*;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use typica::oxigraph::io::RdfFormat;
use typica::oxigraph::model::Quad;

pub const QUERY: &str = "Content-Type: application/sparql-query";
pub const UPDATE: &str = "Content-Type: application/sparql-update";
pub const TURTLE: &str = "Content-Type: text/turtle";

pub struct Server {
    child: Child,
    pub address: String,
    lines: Mutex<Receiver<String>>,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Answer {
    pub fn read(mut stream: TcpStream) -> Self {
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        Self { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.to_owned() }
    }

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
        let mut errors = BufReader::new(child.stderr.take().unwrap());
        let mut said = String::new();
        let address = (errors.by_ref().lines().map(Result::unwrap))
            .inspect(|line| said += line)
            .find_map(|line| Some(line.strip_prefix("listening on http://")?.split('/').next()?.to_owned()));
        let (sender, lines) = channel();
        std::thread::spawn(move || errors.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        let server = Self { child, address: address.unwrap_or_default(), lines: Mutex::new(lines) };
        assert!(!server.address.is_empty(), "{said}");
        server
    }

    /// Waits for the next line of standard error.
    pub fn next_line(&self) -> String {
        self.lines.lock().unwrap().recv().unwrap()
    }

    #[cfg(unix)]
    pub fn terminate(&self) {
        let status = std::process::Command::new("sh").args(["-c", &format!("kill {}", self.child.id())]).status();
        assert!(status.unwrap().success());
    }

    #[cfg(unix)]
    pub fn exit_status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }

    /// Serves some TriG, with the usual prefixes, from memory.
    pub fn of(body: &str, flags: &[&str]) -> Self {
        Self::start(
            &Folder::new().with("data.trig", turtle(body)).with("token", "secret\n"),
            &[&["data.trig"], flags].concat(),
        )
    }

    pub fn send(&self, request: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Answer {
        Answer::read(self.begin(request, headers, body))
    }

    /// Sends a request, and does not wait.
    pub fn begin(&self, request: &str, headers: &[&str], body: impl AsRef<[u8]>) -> TcpStream {
        let (mut stream, body) = (TcpStream::connect(&self.address).unwrap(), body.as_ref());
        let host = headers.iter().all(|header| !header.starts_with("Host")).then(|| format!("Host: {}", self.address));
        let headers: String =
            headers.iter().copied().chain(host.as_deref()).flat_map(|header| [header, "\r\n"]).collect();
        let head =
            format!("{request} HTTP/1.1\r\n{headers}Connection: close\r\nContent-Length: {}\r\n\r\n", body.len());
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        stream
    }

    pub fn query(&self, query: &str) -> Answer {
        self.send("POST /query", &[QUERY], query)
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
        self.send("POST /update", &[UPDATE], sparql(update))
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
