//! Running the command and the library on a few lines of Turtle.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use typica::oxigraph::io::{RdfFormat, RdfParser};
use typica::oxigraph::model::{GraphName, Quad};
use typica::{Materialization, Materializer};

pub const PREFIXES: [(&str, &str); 7] = [
    ("", "http://example.org/"),
    ("ty", "urn:typica:vocab:"),
    ("graph", "urn:typica:graph:"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// The text after one line that declares the usual prefixes.
pub fn turtle(body: &str) -> String {
    let header: String = PREFIXES.iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> . ")).collect();
    format!("{header}\n{body}")
}

/// An N-Triples term with a prefix, or a rank as a bare number.
pub fn shorten(term: &str) -> String {
    if let Some(rank) = term.strip_suffix("\"^^<http://www.w3.org/2001/XMLSchema#integer>") {
        return rank[1..].to_owned();
    }
    if term.starts_with("\"INF\"^^") {
        return "INF".to_owned();
    }
    let short = |(name, iri): &(&str, &str)| {
        Some(format!("{name}:{}", term.strip_prefix('<')?.strip_prefix(iri)?.strip_suffix('>')?))
    };
    PREFIXES.iter().find_map(short).unwrap_or_else(|| term.to_owned())
}

pub fn parse(format: RdfFormat, text: &str) -> Vec<Quad> {
    RdfParser::from_format(format)
        .for_slice(text)
        .collect::<Result<_, _>>()
        .unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The triples of one derived graph, as `:s :p :o`.
pub fn graph(quads: impl IntoIterator<Item = Quad>, name: &str) -> BTreeSet<String> {
    let name = format!("urn:typica:graph:{name}");
    let quads = quads
        .into_iter()
        .filter(|quad| matches!(&quad.graph_name, GraphName::NamedNode(graph) if graph.as_str() == name));
    let texts = quads.map(|quad| [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()]);
    texts.map(|terms| terms.map(|term| shorten(&term)).join(" ")).collect()
}

pub fn set(lines: &[&str]) -> BTreeSet<String> {
    lines.iter().map(|&line| line.to_owned()).collect()
}

pub fn reason(materializer: &Materializer, body: &str) -> Materialization {
    materializer
        .materialize_quads(parse(RdfFormat::TriG, &turtle(body)))
        .unwrap_or_else(|error| panic!("{error} for\n{body}"))
}

/// Runs a property for each seed. `TYPICA_SEEDS=50` multiplies their number for a longer search.
pub fn for_seeds(count: u64, property: impl Fn(&mut fastrand::Rng)) {
    let factor = std::env::var("TYPICA_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let only = std::env::var("TYPICA_SEED").ok().map(|seed| seed.parse().unwrap());
    for seed in only.map_or(0..count * factor, |seed: u64| seed..seed + 1) {
        let _teller = SeedTeller(seed);
        property(&mut fastrand::Rng::with_seed(seed));
    }
}

struct SeedTeller(u64);

impl Drop for SeedTeller {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the property failed for seed {0}; TYPICA_SEED={0} runs only that one", self.0);
        }
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{self:?}");
        self
    }

    /// Asserts the status, and that standard error has each of the words.
    #[track_caller]
    pub fn says(self, status: i32, words: &[&str]) -> Self {
        assert!(
            self.status == status && words.iter().all(|word| self.err.contains(word)),
            "{status} {words:?} {self:?}"
        );
        self
    }

    /// Asserts the status, and that standard output has each of the words.
    #[track_caller]
    pub fn prints(self, status: i32, words: &[&str]) -> Self {
        assert!(
            self.status == status && words.iter().all(|word| self.out.contains(word)),
            "{status} {words:?} {self:?}\n{}",
            self.out
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error} {self:?}"))
    }

    /// A derived graph of the TriG that was printed.
    pub fn graph(&self, name: &str) -> BTreeSet<String> {
        graph(parse(RdfFormat::TriG, &self.out), name)
    }
}

pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_typica"))
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|threads| {
        // The command may rightly stop before it has read everything.
        threads.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

/// Runs a command on TriG from standard input.
pub fn typica(arguments: &[&str], body: &str) -> Run {
    run(command().args(arguments).arg("-"), turtle(body).as_bytes())
}

/// A temporary folder to run the command in.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> BTreeSet<String> {
        std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect()
    }

    pub fn command(&self) -> Command {
        let mut command = command();
        command.current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        run(self.command().args(arguments), b"")
    }
}

pub fn project_file(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap().replace("\r\n", "\n")
}
