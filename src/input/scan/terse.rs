//! Turtle and TriG.

use super::cursor::Cursor;
use super::spelling::is_prefix;
use super::terms::Terms;
use crate::graph::{Batch, Id, Triple};
use crate::input::chunk::{Dialect, Ends, Parsed, Scope};
use crate::vocab::RDF;

struct Scanner<'a> {
    cursor: Cursor<'a>,
    terms: Terms<'a>,
    has_graphs: bool,
    /// How many more brackets may open.
    room: usize,
    /// `rdf:type`, `rdf:first`, `rdf:rest` and `rdf:nil`.
    words: [Id; 4],
    ends: Ends,
    runs: Vec<(Option<Id>, Vec<Triple>)>,
    graph: Option<Id>,
    triples: Vec<Triple>,
}

pub fn scan(text: &str, scope: &Scope, room: usize) -> Option<Parsed> {
    let mut terms = Terms::new(text, scope);
    let words = ["type", "first", "rest", "nil"].map(|word| terms.append(&format!("<{RDF}{word}>")));
    let (cursor, has_graphs) = (Cursor::new(text), scope.dialect != Dialect::Turtle);
    let (ends, runs, triples) = Default::default();
    let mut scanner = Scanner { cursor, terms, has_graphs, room, words, ends, runs, graph: None, triples };
    while let Some(next) = scanner.cursor.skip_blanks() {
        scanner.statement(next)?;
    }
    scanner.switch_to(None);
    let (terms, scope) = scanner.terms.finish();
    Some(Parsed { batch: Batch::of_runs(terms, scanner.runs), scope, ends: scanner.ends })
}

impl<'a> Scanner<'a> {
    fn statement(&mut self, first: u8) -> Option<()> {
        let subject = match first {
            b'@' => return self.cursor.eat(b'@').then(|| self.at_directive())?,
            b'{' => return self.open_graph(None),
            b'}' => return self.close_graph(),
            b'[' => {
                let before = self.triples.len();
                let node = self.property_list()?;
                if self.triples.len() > before && matches!(self.cursor.skip_blanks()?, b'.' | b'}') {
                    return self.end_statement();
                }
                node
            }
            b'(' => self.collection()?,
            _ => match self.token(first)? {
                keyword if first != b'<' && !keyword.contains(':') => return self.directive(keyword),
                token => {
                    let node = self.node(token)?;
                    if self.cursor.skip_blanks()? == b'{' {
                        return self.open_graph(Some(node));
                    }
                    node
                }
            },
        };
        self.predicates(subject)?;
        self.end_statement()
    }

    fn end_statement(&mut self) -> Option<()> {
        (self.cursor.skip_blanks()? == b'}' || self.cursor.eat(b'.')).then_some(())
    }

    fn at_directive(&mut self) -> Option<()> {
        let keyword = self.cursor.name();
        matches!(keyword, "prefix" | "base").then(|| self.directive(keyword))??;
        self.cursor.skip_blanks();
        self.cursor.eat(b'.').then_some(())
    }

    fn directive(&mut self, keyword: &str) -> Option<()> {
        self.ends.note_top_level()?;
        let next = self.cursor.skip_blanks()?;
        let prefix = match keyword.to_ascii_lowercase().as_str() {
            "prefix" => Some(self.cursor.name().strip_suffix(':').filter(|name| is_prefix(name))?),
            "base" => None,
            "graph" => {
                let token = self.token(next)?;
                let name = self.node(token)?;
                self.cursor.skip_blanks();
                return self.open_graph(Some(name));
            }
            _ => return None,
        };
        self.cursor.skip_blanks();
        self.terms.declare(prefix, self.cursor.iri()?)
    }

    fn open_graph(&mut self, name: Option<Id>) -> Option<()> {
        (self.has_graphs && self.cursor.eat(b'{')).then_some(())?;
        self.ends.open(name.map_or("", |name| self.terms.text(name)))?;
        self.switch_to(name);
        Some(())
    }

    fn close_graph(&mut self) -> Option<()> {
        self.cursor.eat(b'}');
        self.switch_to(None);
        self.ends.close()
    }

    fn switch_to(&mut self, graph: Option<Id>) {
        let (before, triples) = (std::mem::replace(&mut self.graph, graph), std::mem::take(&mut self.triples));
        // The first run is kept even if it is empty: it may turn out to belong to a graph that was open.
        if !triples.is_empty() || self.runs.is_empty() {
            self.runs.push((before, triples));
        }
    }

    #[inline]
    fn token(&mut self, first: u8) -> Option<&'a str> {
        if first == b'<' { self.cursor.iri() } else { Some(self.cursor.name()) }
    }

    /// The id of an IRI or a blank node.
    #[inline]
    fn node(&mut self, token: &'a str) -> Option<Id> {
        self.terms.id(token).filter(|&id| !self.terms.text(id).starts_with('"'))
    }

    fn predicates(&mut self, subject: Id) -> Option<()> {
        let [is_a, ..] = self.words;
        loop {
            let first = self.cursor.skip_blanks().filter(|&first| first != b'_')?;
            let predicate = match self.token(first)? {
                "a" => is_a,
                token => self.node(token)?,
            };
            loop {
                self.object(subject, predicate)?;
                self.cursor.skip_blanks();
                if !self.cursor.eat(b',') {
                    break;
                }
            }
            if self.cursor.peek() != Some(b';') {
                return Some(());
            }
            while self.cursor.eat(b';') {
                self.cursor.skip_blanks();
            }
            if matches!(self.cursor.peek()?, b'.' | b']' | b'}') {
                return Some(());
            }
        }
    }

    #[inline]
    fn object(&mut self, subject: Id, predicate: Id) -> Option<()> {
        let object = match self.cursor.skip_blanks()? {
            b'<' => self.terms.id(self.cursor.iri()?)?,
            b'"' | b'\'' => self.terms.id(self.cursor.literal()?)?,
            b'0'..=b'9' | b'+' | b'-' => self.terms.id(self.cursor.number())?,
            b'[' => self.property_list()?,
            b'(' => self.collection()?,
            _ => self.terms.id(self.cursor.name())?,
        };
        self.triples.push([subject, predicate, object]);
        Some(())
    }

    fn property_list(&mut self) -> Option<Id> {
        let node = self.terms.new_blank_node();
        self.room = self.room.checked_sub(1)?;
        self.cursor.eat(b'[');
        if self.cursor.skip_blanks()? != b']' {
            self.predicates(node)?;
        }
        self.room += 1;
        self.cursor.eat(b']').then_some(node)
    }

    fn collection(&mut self) -> Option<Id> {
        let [_, first, rest, nil] = self.words;
        self.room = self.room.checked_sub(1)?;
        self.cursor.eat(b'(');
        let head = self.next_cell()?;

        let mut cell = head;
        while cell != nil {
            self.object(cell, first)?;
            let next = self.next_cell()?;
            self.triples.push([std::mem::replace(&mut cell, next), rest, next]);
        }
        self.room += 1;
        Some(head)
    }

    fn next_cell(&mut self) -> Option<Id> {
        let [.., nil] = self.words;
        self.cursor.skip_blanks()?;
        Some(if self.cursor.eat(b')') { nil } else { self.terms.new_blank_node() })
    }
}
