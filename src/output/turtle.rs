//! Writes the Turtle family straight from N-Triples text, with no term objects in between.

use crate::graph::{Dictionary, Prefixes, Triple};
use crate::input::Format;
use crate::vocab::RDF;
use std::io::{self, Write};

const BLOCK: usize = 256 << 10;
const LINES_PER_TASK: usize = 2048;

pub struct TextWriter<'a> {
    out: &'a mut dyn Write,
    buffer: String,
    /// `None` for N-Triples and N-Quads.
    prefixes: Option<&'a Prefixes>,
    names_graphs: bool,
    graph: Option<String>,
    /// Of the statement that is still open, or empty.
    subject: String,
    predicate: String,
}

impl<'a> TextWriter<'a> {
    pub fn new(out: &'a mut dyn Write, format: Format, prefixes: &'a Prefixes) -> Self {
        let prefixes = matches!(format, Format::Turtle | Format::TriG).then_some(prefixes);
        let mut buffer = String::with_capacity(2 * BLOCK);
        for (name, namespace) in prefixes.into_iter().flat_map(Prefixes::iter) {
            buffer.extend(["@prefix ", name, ": <", namespace, "> .\n"]);
        }
        let names_graphs = format.holds_named_graphs();
        Self { out, buffer, prefixes, names_graphs, graph: None, subject: String::new(), predicate: String::new() }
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
        if !self.subject.is_empty() {
            self.buffer.push_str(" .\n");
            self.subject.clear();
        }
        if self.graph.take().is_some() && self.prefixes.is_some() {
            self.buffer.push_str("}\n");
        }
    }

    #[inline]
    pub fn triple(&mut self, triple: [&str; 3]) -> io::Result<()> {
        match (self.prefixes, &self.graph) {
            (Some(prefixes), _) => self.abbreviated(prefixes, triple),
            (None, graph) => line(triple, graph.as_deref(), &mut self.buffer),
        }
        if self.buffer.len() >= BLOCK {
            self.out.write_all(self.buffer.as_bytes())?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes the legal ones among many triples. Lines stand alone, so all cores format them while this one writes.
    pub fn triples(&mut self, triples: &[Triple], terms: &Dictionary) -> io::Result<()> {
        let texts = |triple: Triple| terms.is_legal(triple).then(|| triple.map(|id| terms.text(id)));
        if self.prefixes.is_some() || triples.len() < LINES_PER_TASK {
            return triples.iter().filter_map(|&triple| texts(triple)).try_for_each(|triple| self.triple(triple));
        }
        self.out.write_all(std::mem::take(&mut self.buffer).as_bytes())?;
        let graph = self.graph.as_deref();
        // Returns what it left out, for a task of long literals would fill the memory.
        let format = |task: &[Triple], out: &mut String| {
            out.clear();
            let done = task.iter().position(|&triple| {
                texts(triple).into_iter().for_each(|triple| line(triple, graph, out));
                out.len() > 4 * BLOCK
            });
            done.map_or(0, |last| task.len() - last - 1)
        };
        let tasks = 4 * rayon::current_num_threads();
        let [mut filling, mut ready] = [0; 2].map(|_| vec![(String::new(), &triples[..0]); tasks]);
        for wave in triples.chunks(LINES_PER_TASK * tasks).chain([&triples[..0]]) {
            rayon::in_place_scope(|scope| {
                for ((text, rest), task) in filling.iter_mut().zip(wave.chunks(LINES_PER_TASK)) {
                    scope.spawn(move |_| *rest = &task[task.len() - format(task, text)..]);
                }
                for (text, rest) in &mut ready {
                    while !text.is_empty() {
                        self.out.write_all(text.as_bytes())?;
                        *rest = &rest[rest.len() - format(rest, text)..];
                    }
                }
                io::Result::Ok(())
            })?;
            std::mem::swap(&mut filling, &mut ready);
        }
        Ok(())
    }

    fn abbreviated(&mut self, prefixes: &Prefixes, [subject, predicate, object]: [&str; 3]) {
        let indent = if self.graph.is_some() { "  " } else { "" };
        if subject != self.subject {
            self.buffer.extend([if self.subject.is_empty() { "" } else { " .\n" }, indent]);
            prefixes.write_short(subject, &mut self.buffer);
            self.buffer.push(' ');
            subject.clone_into(&mut self.subject);
            self.predicate.clear();
        } else if predicate != self.predicate {
            self.buffer.extend([" ;\n    ", indent]);
        } else {
            self.buffer.push(',');
        }
        if predicate != self.predicate {
            match predicate[1..].strip_prefix(RDF) {
                Some("type>") => self.buffer.push('a'),
                _ => prefixes.write_short(predicate, &mut self.buffer),
            }
            predicate.clone_into(&mut self.predicate);
        }
        self.buffer.push(' ');
        prefixes.write_short(object, &mut self.buffer);
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.end_graph();
        self.out.write_all(self.buffer.as_bytes())
    }
}

#[inline]
fn line([subject, predicate, object]: [&str; 3], graph: Option<&str>, out: &mut String) {
    for term in [subject, predicate, object].into_iter().chain(graph) {
        out.push_str(term);
        out.push(' ');
    }
    out.push_str(".\n");
}
