//! The SPARQL parser, and its errors in plain words.

use crate::error::{Error, Place, Result};
use crate::graph::{Prefixes, term};
use spargebra::SparqlParser;

pub fn parser(prefixes: &Prefixes, base: Option<&str>) -> Result<SparqlParser> {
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
pub fn syntax_error(message: &str, text: &str, prefixes: &Prefixes) -> Error {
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
    Error::input(problem).at(Place::in_text(line as u64, column as u64))
}
