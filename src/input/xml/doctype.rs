//! Rewrites a DOCTYPE into the one form that the parsers know: entities in double quotes, each after those that it uses.

use crate::error::{Error, Result};
use crate::graph::{Map, term};
use crate::input::position::Position;
use crate::input::{Bytes, HEAD, Limits};
use std::io::{Cursor, Read};
use std::ops::Range;
use xmlparser::{EntityDefinition, Token, Tokenizer};

/// Names and values, with references left in.
type Declarations = Vec<(String, String)>;

struct Doctype<'a> {
    range: Range<usize>,
    entities: Vec<Entity<'a>>,
}

struct Entity<'a> {
    offset: usize,
    name: &'a str,
    value: &'a str,
}

/// A DOCTYPE that is not well-formed is left for the parser to refuse.
pub fn with_plain_doctype<'a>(mut source: Bytes<'a>, name: &str, limits: Limits) -> Result<(Bytes<'a>, Declarations)> {
    let (mut head, mut declarations) = (Vec::new(), Vec::new());
    loop {
        let wanted = head.len().max(HEAD) as u64;
        let gained =
            source.by_ref().take(wanted).read_to_end(&mut head).map_err(|error| Error::from(error).in_file(name))?;
        let text = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        match find(text) {
            Ok(Some(Doctype { range, entities })) => {
                let place = |offset| Position::default().after(&head[..offset]).in_file(name);
                declarations =
                    in_order(&entities).map_err(|(offset, message)| Error::input(message).at(place(offset)))?;
                let plain = write(&declarations, &text[range.clone()]);
                head.splice(range, plain.into_bytes());
            }
            Err(_) if gained > 0 && head.len() <= limits.term_size => continue,
            Ok(None) | Err(_) => {}
        }
        return Ok((Box::new(Cursor::new(head).chain(source)), declarations));
    }
}

/// `None` if the root comes with no declarations before it.
fn find(text: &str) -> Result<Option<Doctype<'_>>, xmlparser::Error> {
    let (mut start, mut entities) = (0, Vec::new());
    for token in Tokenizer::from(text) {
        match token? {
            Token::DtdStart { span, .. } => start = span.start(),
            Token::EntityDeclaration { name, definition: EntityDefinition::EntityValue(value), span } => {
                let is_parameter = text[span.start()..name.start()].contains('%');
                let entity = Entity { offset: span.start(), name: name.as_str(), value: value.as_str() };
                entities.extend((!is_parameter).then_some(entity));
            }
            Token::DtdEnd { span } => return Ok(Some(Doctype { range: start..span.end(), entities })),
            Token::ElementStart { .. } => return Ok(None),
            _ => {}
        }
    }
    Err(xmlparser::Error::UnknownToken(xmlparser::TextPos::new(1, 1)))
}

/// Of two declarations the first stands. The error is an entity's offset and its fault.
fn in_order(entities: &[Entity<'_>]) -> Result<Declarations, (usize, String)> {
    let is_own = |entity: &&Entity<'_>| quick_xml::escape::resolve_xml_entity(entity.name).is_none();
    let mut waiting: Map<&str, &Entity<'_>> =
        entities.iter().filter(is_own).rev().map(|entity| (entity.name, entity)).collect();
    let fault =
        |entity: &Entity<'_>, what| (entity.offset, format!("the entity `{}` {what}", term::excerpt(entity.name, 60)));
    let (mut ordered, mut path, mut open) = (Vec::new(), Vec::new(), Map::default());
    for first in entities {
        let mut wanted = Some(first.name);
        loop {
            match wanted {
                Some(name) if open.contains_key(name) => {
                    return Err(fault(open[name], "is defined in terms of itself"));
                }
                Some(name) => {
                    if let Some(entity) = waiting.remove(name) {
                        open.insert(name, entity);
                        path.push((entity, entity.value.split('&').skip(1).filter_map(|rest| rest.split(';').next())));
                    }
                }
                None => {
                    let Some((entity, _)) = path.pop() else { break };
                    if entity.value.contains('<') {
                        return Err(fault(entity, "holds markup, and typica expands only text"));
                    }
                    open.remove(entity.name);
                    ordered.push((entity.name.to_owned(), entity.value.to_owned()));
                }
            }
            wanted = path.last_mut().and_then(|(_, references)| references.next());
        }
    }
    Ok(ordered)
}

/// Ends in the line and column where the original does, as far as it can.
fn write(declarations: &Declarations, original: &str) -> String {
    let mut text = "<!DOCTYPE r [".to_owned();
    for (name, value) in declarations {
        text += &format!(
            "<!ENTITY {name} \"{}\">",
            value.replace('"', "&#34;").replace('>', "&#62;").replace('\n', "&#10;")
        );
    }
    text.push(']');
    let end = Position::default().after(original.as_bytes());
    text += &"\n".repeat(end.line as usize);
    let column = Position::default().after(text.as_bytes()).column;
    text + &" ".repeat(end.column.saturating_sub(column + 1) as usize) + ">"
}
