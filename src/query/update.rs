//! Parses SPARQL Update one operation at a time.
//!
//! The parser turns `COPY` and `MOVE` into a `DROP` and an `INSERT`, which empties the target even if there is nothing
//! to copy. So each operation is parsed alone, and those two stay what they are. A wrong cut cannot go unnoticed: the
//! piece would not parse, or would give more operations than one.

use super::syntax::{parse, parser};
use super::tokens::{is_name, tokens};
use crate::error::{Error, Result};
use crate::graph::{Map, Prefixes};

use oxrdf::{BlankNode, GraphName};
use spargebra::algebra::{GraphPattern, QueryDataset};
use spargebra::term::{GraphNamePattern, NamedNodePattern};
use spargebra::{GraphUpdateOperation, SparqlParser};

pub struct Update {
    pub operations: Vec<Operation>,
    pub base: Option<oxiri::Iri<String>>,
}

pub enum Operation {
    Plain(Box<GraphUpdateOperation>),
    Transfer(Transfer),
}

/// `ADD`, `COPY` or `MOVE` between two different graphs.
pub struct Transfer {
    pub verb: Verb,
    pub is_silent: bool,
    pub from: GraphName,
    pub to: GraphName,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verb {
    Add,
    Copy,
    Move,
}

impl Update {
    pub fn parse(text: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<Self> {
        let text = text.trim_start_matches('\u{FEFF}');
        let parser = parser(text, prefixes, base)?;
        let (prologue, pieces) = split(text);
        let start = parser.clone().parse_update(prologue).ok();
        let operations = pieces.iter().map(|piece| operation(&parser, prologue, piece)).collect::<Option<Vec<_>>>();
        let (Some(start), Some(operations)) = (start, operations) else {
            // Of the whole text, the parser's message has the right line and column.
            return Err(match parse(text, prefixes, |text| parser.parse_update(text)) {
                Err(error) => error,
                Ok(_) => Error::input("its operations cannot be told apart").with_hint("put spaces around `<` and `;`"),
            });
        };
        let update = Self { operations: operations.into_iter().flatten().collect(), base: start.base_iri };
        update.check_blank_nodes()?;
        Ok(update)
    }

    /// Makes each `WHERE` see these graphs, as the protocol's `using-graph-uri` does.
    pub fn use_graphs(&mut self, graphs: &QueryDataset) -> Result<()> {
        for operation in &mut self.operations {
            if let Operation::Plain(operation) = operation
                && let GraphUpdateOperation::DeleteInsert { using, .. } = &mut **operation
                && using.replace(graphs.clone()).is_some()
            {
                return Err(Error::input("the graphs are named both by parameters and by USING or WITH"));
            }
        }
        Ok(())
    }

    /// SPARQL forbids one label in two operations, where it could not name the same node.
    fn check_blank_nodes(&self) -> Result<()> {
        let mut first_used_in: Map<BlankNode, usize> = Map::default();
        for (position, operation) in self.operations.iter().enumerate() {
            let Operation::Plain(operation) = operation else { continue };
            let GraphUpdateOperation::InsertData { data } = &**operation else { continue };
            for term in data.iter().flat_map(|quad| [quad.subject.as_ref().into(), quad.object.as_ref()]) {
                if let oxrdf::TermRef::BlankNode(node) = term
                    && *first_used_in.entry(node.into_owned()).or_insert(position) != position
                {
                    return Err(Error::input(format!("the blank node {node} is used in two operations")));
                }
            }
        }
        Ok(())
    }
}

/// The declarations at the start, and the text between each two semicolons outside braces.
fn split(text: &str) -> (&str, Vec<&str>) {
    let is_declaration = |token: &str| {
        ["prefix", "base", "version"].iter().any(|keyword| token.eq_ignore_ascii_case(keyword))
            || is_name(token)
            || token.starts_with(['"', '\''])
    };
    let body = tokens(text).find(|(_, token)| !is_declaration(token)).map_or(text.len(), |(at, _)| at);
    let (prologue, body) = text.split_at(body);
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, token) in tokens(body) {
        match token {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            ";" if depth == 0 => pieces.push(&body[std::mem::replace(&mut start, at + 1)..at]),
            _ => {}
        }
    }
    pieces.push(&body[start..]);
    (prologue, pieces)
}

/// `None` if the piece is not one operation. It gives none if it is empty, or copies a graph onto itself.
fn operation(parser: &SparqlParser, prologue: &str, piece: &str) -> Option<Option<Operation>> {
    let mut words = tokens(piece).map(|(_, token)| token.to_ascii_lowercase());
    let (keyword, is_silent) = (words.next().unwrap_or_default(), words.next().is_some_and(|word| word == "silent"));
    let verb = match keyword.as_str() {
        "add" => Some(Verb::Add),
        "copy" => Some(Verb::Copy),
        "move" => Some(Verb::Move),
        _ => None,
    };
    let names_graphs = verb.is_some() || ["clear", "create", "drop", "load"].contains(&keyword.as_str());
    let piece = if names_graphs { with_graph_keywords(piece, verb.is_some()) } else { piece.to_owned() };
    let update = parse(&format!("{prologue}\n{piece}"), &Prefixes::default(), |text| parser.clone().parse_update(text));
    let mut operations = update.ok()?.operations;
    let Some(verb) = verb else {
        return (operations.len() <= 1).then(|| operations.pop().map(|operation| Operation::Plain(operation.into())));
    };
    let transfer = operations.iter().find_map(ends).map(|(from, to)| Transfer { verb, is_silent, from, to });
    Some(transfer.map(Operation::Transfer))
}

/// The parser reads `COPY graph:strict` as `COPY GRAPH :strict`, which is another graph. This writes the keyword out.
fn with_graph_keywords(piece: &str, is_transfer: bool) -> String {
    let mut words: Vec<&str> = Vec::new();
    for (_, token) in tokens(piece) {
        let has_keyword = words.last().is_some_and(|word| word.eq_ignore_ascii_case("graph"));
        if is_name(token) && !has_keyword && (is_transfer || token.to_ascii_lowercase().starts_with("graph")) {
            words.push("GRAPH");
        }
        words.push(token);
    }
    words.join(" ")
}

/// The source and the target of the `INSERT` that the parser makes of a transfer.
fn ends(operation: &GraphUpdateOperation) -> Option<(GraphName, GraphName)> {
    let GraphUpdateOperation::DeleteInsert { insert, pattern, .. } = operation else { return None };
    let from = match &**pattern {
        GraphPattern::Graph { name: NamedNodePattern::NamedNode(name), .. } => name.clone().into(),
        _ => GraphName::DefaultGraph,
    };
    let to = match &insert.first()?.graph_name {
        GraphNamePattern::NamedNode(name) => name.clone().into(),
        _ => GraphName::DefaultGraph,
    };
    Some((from, to))
}
