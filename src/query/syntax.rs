//! The SPARQL parser, and its errors in plain words.

use super::tokens::tokens;
use crate::error::{Error, Place, Result};
use crate::graph::{Prefixes, term};
use spargebra::{SparqlParser, SparqlSyntaxError};

/// It knows the prefixes that the text may use.
pub fn parser(text: &str, prefixes: &Prefixes, base: Option<&str>) -> Result<SparqlParser> {
    let bad_iri = |error: oxiri::IriParseError| Error::input(error.to_string());
    let mut parser = SparqlParser::new();
    if let Some(base) = base {
        parser = parser.with_base_iri(base).map_err(bad_iri)?;
    }
    for (name, namespace) in prefixes.iter().filter(|(name, _)| text.contains(name)) {
        parser = parser.with_prefix(name, namespace).map_err(bad_iri)?;
    }
    Ok(parser)
}

/// All text goes to the parser through here.
///
/// The parser ends a prefixed name at its second run of full stops, so `:v1.2.3` would be `:v1.2` and `.3`. So such
/// full stops are escaped first.
pub fn parse<T>(
    text: &str,
    prefixes: &Prefixes,
    parse: impl FnOnce(&str) -> Result<T, SparqlSyntaxError>,
) -> Result<T> {
    let stops = stops_to_escape(text);
    let mut escaped = String::with_capacity(text.len() + stops.len());
    for (start, end) in [0].iter().chain(&stops).zip(stops.iter().chain([&text.len()])) {
        escaped.extend([if *start == 0 { "" } else { "\\" }, &text[*start..*end]]);
    }
    parse(&escaped).map_err(|error| syntax_error(&error.to_string(), text, &stops, prefixes))
}

/// Their offsets, in order.
fn stops_to_escape(text: &str) -> Vec<usize> {
    let of_name = |(start, token): (usize, &str)| {
        let (prefix, local) = token.split_once(':').filter(|_| !token.starts_with(['<', '"', '\'']))?;
        // A token may run on from a keyword or a number, but not from a label.
        let is_stop = |&at: &usize| !local[..at].ends_with('\\') && !prefix.ends_with('_');
        let stops = local.trim_end_matches('.').match_indices('.').map(|(at, _)| at).filter(is_stop);
        let stops: Vec<usize> = stops.map(|at| start + prefix.len() + 1 + at).collect();
        (stops.len() > 1 && !local.starts_with('.')).then_some(stops)
    };
    if text.matches('.').nth(1).is_none() { Vec::new() } else { tokens(text).filter_map(of_name).flatten().collect() }
}

/// A variable that a query selects though its groups have no one value for it.
fn ungrouped_variable(text: &str) -> Option<&str> {
    let words: Vec<&str> = tokens(text).map(|(_, token)| token).collect();
    let after =
        |keyword: &str| words.iter().rposition(|word| word.eq_ignore_ascii_case(keyword)).map(|at| &words[at + 1..]);
    let is_variable = |word: &&&str| word.starts_with(['?', '$']);
    let keys = after("group").unwrap_or_default().iter();
    let keys: Vec<_> =
        keys.take_while(|word| !["having", "order", "}"].contains(&word.to_ascii_lowercase().as_str())).collect();
    let mut depth = 0;
    let selected = after("select")?.iter().take_while(|&&word| word != "{").filter(|&&word| {
        depth += i32::from(word == "(") - i32::from(word == ")");
        depth == 0
    });
    selected.filter(is_variable).find(|word| !keys.contains(word)).copied()
}

/// The parser lists every character that it would have taken. This says where it stopped, and at what.
fn syntax_error(message: &str, text: &str, escaped_stops: &[usize], prefixes: &Prefixes) -> Error {
    if message.contains("SELECT contains a variable that is unbound") {
        let variable = ungrouped_variable(text).unwrap_or("a variable");
        return Error::input(format!("{variable} is selected, but is neither in GROUP BY nor in an aggregate"))
            .with_hint("add it to GROUP BY, or select SAMPLE of it");
    }
    let position = || {
        let (line, rest) = message.strip_prefix("error at ")?.split_once(':')?;
        Some((line.parse::<usize>().ok()?, rest.split(':').next()?.parse::<usize>().ok()?))
    };
    let Some((line, column)) = position() else { return Error::input(term::excerpt(message, 200)) };
    let source = text.lines().nth(line - 1).unwrap_or_default();
    let (line_start, mut read) = (source.as_ptr().addr().wrapping_sub(text.as_ptr().addr()), 0);
    let is_read = |&(at, _): &(usize, char)| {
        read += 1 + usize::from(escaped_stops.binary_search(&line_start.wrapping_add(at)).is_ok());
        read < column
    };
    let before: String = source.char_indices().take_while(is_read).map(|(_, character)| character).collect();
    let column = before.chars().count() + 1;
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
