//! SPARQL over a result, on an oxigraph store.

pub mod certain;
mod local_names;
mod rewrite;
mod tokens;
pub mod update;
mod walk;

pub use local_names::join_local_names;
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

/// Whether a query matches anything against the default graph that it is given.
pub fn reads_the_view(query: &mut Query) -> bool {
    let mut reads = matches!(query, Query::Describe { .. });
    walk::each_basic_pattern(query, &mut |pattern| reads |= *pattern != Default::default());
    reads && query.dataset().is_none()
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
    let words = || tokens::tokens(text).map(|(_, token)| token);
    let is_one_of = |token: &str, keywords: &[&str]| keywords.iter().any(|keyword| token.eq_ignore_ascii_case(keyword));
    let mut projection = words().take_while(|&token| token != "{").skip_while(|token| !is_one_of(token, &["select"]));
    let selects_all = projection.find(|token| !is_one_of(token, &["select", "distinct", "reduced"])) == Some("*");
    match results {
        QueryResults::Solutions(solutions) if selects_all => {
            let written: Vec<&str> = words().filter_map(|token| token.strip_prefix(['?', '$'])).collect();
            let mut variables = solutions.variables().to_vec();
            variables.sort_by_key(|variable| written.iter().position(|&name| name == variable.as_str()));
            QuerySolutionIter::new(variables.into(), solutions).into()
        }
        other => other,
    }
}
