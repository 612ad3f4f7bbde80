//! Writes the Turtle family straight from N-Triples text, with no term objects in between.

use crate::error::Result;
use crate::graph::{Dictionary, Prefixes, Triple, term};
use crate::input::Format;
use crate::pipeline::in_order;
use crate::vocab::RDF;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

const BLOCK: usize = 256 << 10;
const LINES_PER_TASK: usize = 2048;

pub struct TextWriter<'a> {
    out: &'a mut dyn Write,
    buffer: String,
    /// `None` for N-Triples and N-Quads.
    prefixes: Option<&'a Prefixes>,
    names_graphs: bool,
    graph: Option<String>,
    /// The subject and predicate of the statement that is still open.
    open: Option<[String; 2]>,
}

impl<'a> TextWriter<'a> {
    pub fn new(out: &'a mut dyn Write, format: Format, prefixes: &'a Prefixes) -> Self {
        let prefixes = matches!(format, Format::Turtle | Format::TriG).then_some(prefixes);
        let mut buffer = String::with_capacity(2 * BLOCK);
        for (name, namespace) in prefixes.into_iter().flat_map(Prefixes::iter) {
            buffer.extend(["@prefix ", name, ": <", namespace, "> .\n"]);
        }
        let names_graphs = format.holds_named_graphs();
        Self { out, buffer, prefixes, names_graphs, graph: None, open: None }
    }

    /// Later triples go to this graph, if the format has named graphs.
    pub fn start_graph(&mut self, name: Option<&str>) {
        self.end_graph();
        self.graph = name.filter(|_| self.names_graphs).map(str::to_owned);
        if let Some(prefixes) = self.prefixes {
            self.buffer.push('\n');
            if let Some(name) = &self.graph {
                prefixes.write_short(name, &mut self.buffer);
                self.buffer.push_str(" {\n");
            }
        }
    }

    fn end_graph(&mut self) {
        if self.open.take().is_some() {
            self.buffer.push_str(" .\n");
        }
        if self.graph.take().is_some() && self.prefixes.is_some() {
            self.buffer.push_str("}\n");
        }
    }

    #[inline]
    pub fn triple(&mut self, triple: [&str; 3]) -> io::Result<()> {
        match (self.prefixes, &self.graph) {
            (Some(prefixes), graph) => {
                let shared = self.open.as_ref().map(|open| [open[0] == triple[0], open[1] == triple[1]]);
                abbreviated(triple, shared, graph.is_some(), prefixes, &mut self.buffer);
                triple.iter().zip(self.open.get_or_insert_default()).for_each(|(&term, open)| term.clone_into(open));
            }
            (None, graph) => line(triple, graph.as_deref(), &mut self.buffer),
        }
        if self.buffer.len() >= BLOCK {
            self.out.write_all(self.buffer.as_bytes())?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes the legal ones among many triples, as a graph's only ones. All cores format them while this one writes.
    pub fn triples(&mut self, triples: &[Triple], terms: &Dictionary) -> Result<()> {
        let texts = |triple: Triple| triple.map(|id| terms.text(id));
        if triples.len() < LINES_PER_TASK {
            return Ok(triples
                .iter()
                .filter(|&&triple| terms.is_legal(triple))
                .try_for_each(|&triple| self.triple(texts(triple)))?);
        }
        self.out.write_all(std::mem::take(&mut self.buffer).as_bytes())?;
        let (prefixes, graph) = (self.prefixes, self.graph.as_deref());
        let last_before = |end: usize| triples[..end].iter().copied().rfind(|&triple| terms.is_legal(triple));
        // It stops early if the text grows long, for a task of long literals would fill the memory.
        let format = |task: &mut Range<usize>, out: &mut String| {
            out.clear();
            let mut last = prefixes.filter(|_| task.start < task.end).and_then(|_| last_before(task.start));
            while out.len() < 4 * BLOCK
                && let Some(position) = task.next()
            {
                let triple = triples[position];
                let texts @ [subject, predicate, _] = texts(triple);
                match prefixes {
                    _ if !term::are_legal(subject, predicate) => {}
                    None => line(texts, graph, out),
                    Some(prefixes) => {
                        let shared = last.replace(triple).map(|last| [last[0] == triple[0], last[1] == triple[1]]);
                        abbreviated(texts, shared, graph.is_some(), prefixes, out);
                    }
                }
            }
        };
        let mut tasks =
            (0..triples.len()).step_by(LINES_PER_TASK).map(|start| start..triples.len().min(start + LINES_PER_TASK));
        // Fresh memory costs more than the formatting.
        let spare = Mutex::new(Vec::new());
        let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
        let start = |mut task| {
            let mut text = spare().pop().unwrap_or_default();
            format(&mut task, &mut text);
            (text, task)
        };
        in_order(&mut tasks, start, |(mut text, mut rest): (String, _)| {
            while !text.is_empty() {
                self.out.write_all(text.as_bytes())?;
                format(&mut rest, &mut text);
            }
            spare().push(text);
            Ok(true)
        })?;
        self.open = prefixes
            .and_then(|_| last_before(triples.len()))
            .map(|last| [0, 1].map(|place| terms.text(last[place]).to_owned()));
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.end_graph();
        self.out.write_all(self.buffer.as_bytes())
    }
}

/// `shared` says whether the open statement, if there is one, has the same subject and the same predicate.
#[inline]
fn abbreviated(
    [subject, predicate, object]: [&str; 3],
    shared: Option<[bool; 2]>,
    is_in_graph: bool,
    prefixes: &Prefixes,
    out: &mut String,
) {
    let indent = if is_in_graph { "  " } else { "" };
    match shared {
        Some([true, true]) => out.push(','),
        Some([true, false]) => out.extend([" ;\n    ", indent]),
        _ => {
            out.extend([if shared.is_some() { " .\n" } else { "" }, indent]);
            prefixes.write_short(subject, out);
            out.push(' ');
        }
    }
    match predicate[1..].strip_prefix(RDF) {
        _ if shared == Some([true, true]) => {}
        Some("type>") => out.push('a'),
        _ => prefixes.write_short(predicate, out),
    }
    out.push(' ');
    prefixes.write_short(object, out);
}

#[inline]
fn line([subject, predicate, object]: [&str; 3], graph: Option<&str>, out: &mut String) {
    for term in [subject, predicate, object].into_iter().chain(graph) {
        out.push_str(term);
        out.push(' ');
    }
    out.push_str(".\n");
}
