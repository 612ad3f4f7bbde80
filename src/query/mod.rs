//! SPARQL over a result, on an oxigraph store.

pub mod certain;
mod rewrite;

pub use rewrite::{count_each_triple_once, send_to_graphs};

use crate::error::{Error, Result};
use crate::graph::{Prefixes, TripleSet, term};
use crate::input::{self, Limits};
use crate::options::View;
use crate::vocab::GRAPH;
use crate::{Materialization, logic::Derived};
use oxigraph::sparql::{CancellationToken, QueryEvaluationError, QueryResults, QuerySolutionIter, SparqlEvaluator};
use oxigraph::store::Store;
use oxrdf::{GraphName, NamedNode, NamedOrBlankNode};
use spargebra::{Query, SparqlParser};

/// Parses a query with the given prefixes declared.
pub fn parse(text: &str, prefixes: &Prefixes, base: Option<&str>, limits: Limits) -> Result<Query> {
    input::check_query(text, false, limits)?;
    let query = parser(prefixes, base)?.parse_query(text.trim_start_matches('\u{FEFF}'));
    query.map_err(|error| syntax_error(&error.to_string(), text, prefixes))
}

pub fn parse_update(text: &str, prefixes: &Prefixes, base: Option<&str>, limits: Limits) -> Result<spargebra::Update> {
    input::check_query(text, true, limits)?;
    let text = &with_graph_keywords(text.trim_start_matches('\u{FEFF}'));
    let update = parser(prefixes, base)?.parse_update(text);
    update.map_err(|error| syntax_error(&error.to_string(), text, prefixes))
}

/// The parser reads `COPY graph:strict` as `COPY GRAPH :strict`, which is another graph. This writes the keyword out.
fn with_graph_keywords(text: &str) -> String {
    let takes_graph = |word: &str| {
        ["add", "copy", "move", "to", "clear", "drop", "create", "into", "silent"].contains(&&*word.to_lowercase())
    };
    let words = input::outer_words(text);
    let mut text = text.to_owned();
    for pair in words.windows(2).rev() {
        let (start, name) = pair[1];
        if takes_graph(pair[0].1) && name.to_lowercase().starts_with("graph") && name.contains(':') {
            text.insert_str(start, "GRAPH ");
        }
    }
    text
}

fn parser(prefixes: &Prefixes, base: Option<&str>) -> Result<SparqlParser> {
    let bad_iri = |error: oxiri::IriParseError| Error::input(error.to_string());
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base).map_err(bad_iri)?;
    }
    for (name, namespace) in prefixes.iter() {
        parser = parser.with_prefix(name, namespace).map_err(bad_iri)?;
    }
    Ok(parser)
}

/// The parser lists every character that it would have taken. This says where it stopped, and at what.
fn syntax_error(message: &str, text: &str, prefixes: &Prefixes) -> Error {
    let position = || {
        let (line, rest) = message.strip_prefix("error at ")?.split_once(':')?;
        Some((line.parse::<usize>().ok()?, rest.split(':').next()?.parse::<usize>().ok()?))
    };
    let Some((line, column)) = position() else { return Error::input(term::excerpt(message, 200)) };
    let source = text.lines().nth(line - 1).unwrap_or_default();
    let before: String = source.chars().take(column - 1).collect();
    let is_declared =
        |name: &str| prefixes.iter().any(|(known, _)| known == name) || text.contains(&format!("{name}: <"));
    let mut words = before.split(|character: char| character.is_whitespace() || "{}(),;/|^!".contains(character)).rev();
    let prefix = words.find(|word| !word.is_empty()).and_then(|word| word.split_once(':')).map(|(name, _)| name);
    let problem = match prefix.filter(|name| !name.starts_with(['<', '"', '_', '\'']) && !is_declared(name)) {
        Some(name) => format!("the prefix `{name}:` is not declared"),
        None if message.contains("expected one of") => {
            let start = before.char_indices().rev().nth(40).map_or(0, |(start, _)| start);
            format!("this is not SPARQL; reading stopped after `{}`", before[start..].trim_start())
        }
        None => term::excerpt(message.splitn(3, ':').nth(2).unwrap_or(message).trim(), 200),
    };
    Error::input(problem).at(format!("line {line}, column {column}"))
}

/// A store in memory with the input and the derived graphs.
///
/// Its default graph is the union of the input's graphs, so that a triple asserted in two is seen once.
/// For contexts it is the view of one.
pub fn load(result: &Materialization, context_view: Option<&TripleSet>) -> Result<Store> {
    let store = Store::new()?;
    let mut loader = store.bulk_loader();
    let quads = |triples: &[crate::graph::Triple], graph: GraphName| -> Vec<_> {
        triples.iter().filter_map(|&triple| Some(result.triple(triple)?.in_graph(graph.clone()))).collect()
    };
    const BLOCK: usize = 100_000;
    for block in context_view.unwrap_or(result.dataset.union()).chunks(BLOCK) {
        loader.load_quads(quads(block, GraphName::DefaultGraph))?;
    }
    for (name, triples) in result.dataset.graphs() {
        if let Some(Ok(name)) = name.map(|name| NamedOrBlankNode::try_from(result.dataset.terms.term(name))) {
            triples.chunks(BLOCK).try_for_each(|block| loader.load_quads(quads(block, name.clone().into())))?;
        }
    }
    loader.load_quads(result.derived_quads())?;
    loader.commit()?;
    Ok(store)
}

/// Runs a query whose default graph is the view, unless it names its own with `FROM`.
pub fn run(query: Query, store: &Store, view: View, cancel: CancellationToken) -> Result<QueryResults<'static>> {
    let mut query = SparqlEvaluator::new().with_cancellation_token(cancel).for_query(query);
    if query.dataset().is_default_dataset() {
        let empty = Derived::default();
        let derived = empty.graphs(view).map(|(name, _)| NamedNode::new_unchecked(format!("{GRAPH}{name}")).into());
        query.dataset_mut().set_default_graph([GraphName::DefaultGraph].into_iter().chain(derived).collect());
    }
    Ok(query.on_store(store).execute()?)
}

impl From<QueryEvaluationError> for Error {
    fn from(error: QueryEvaluationError) -> Self {
        match error {
            QueryEvaluationError::UnsupportedService(name) => {
                Self::input(format!("SERVICE {name} is not called: typica opens no connection"))
            }
            QueryEvaluationError::Cancelled => Self::limit("the time is up; --timeout raises the limit"),
            other => Self::input(format!("the query failed: {other}")),
        }
    }
}

/// For `SELECT *` oxigraph sorts the variables by name. People expect them in the order in which they wrote them.
pub fn in_written_order<'a>(results: QueryResults<'a>, text: &str) -> QueryResults<'a> {
    let head = text.split('{').next().unwrap_or_default().to_ascii_lowercase();
    let after_select = head.rsplit("select").next().unwrap_or_default();
    let selects_all = after_select.replace("distinct", "").replace("reduced", "").trim_start().starts_with('*');
    match results {
        QueryResults::Solutions(solutions) if selects_all => {
            let written: Vec<&str> = text
                .split(['?', '$'])
                .skip(1)
                .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
                .collect();
            let mut variables = solutions.variables().to_vec();
            variables.sort_by_key(|variable| written.iter().position(|&name| name == variable.as_str()));
            QuerySolutionIter::new(variables.into(), solutions).into()
        }
        other => other,
    }
}
