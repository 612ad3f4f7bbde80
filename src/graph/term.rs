//! Terms as N-Triples text, the form in which the dictionary keeps them and most output needs them.

use crate::vocab::XSD;
use oxrdf::vocab::xsd;
use oxrdf::{BaseDirection, BlankNode, Literal, LiteralRef, NamedNode, NamedOrBlankNode, Term, TermRef};
use std::fmt::Write;

pub fn is_literal(text: &str) -> bool {
    text.starts_with('"')
}

/// Whether it is a literal with no datatype of its own.
pub fn is_string(text: &str) -> bool {
    split_literal(text).is_some_and(|(_, suffix)| datatype(suffix).is_none())
}

pub fn is_blank(text: &str) -> bool {
    text.starts_with('_')
}

/// The parsers call an unlabelled node by a random 128-bit number, in hex with no leading zeros.
pub fn is_made_up(text: &str) -> bool {
    text.strip_prefix("_:").is_some_and(|label| label.len() >= 16 && label.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

pub fn is_triple_term(text: &str) -> bool {
    text.starts_with("<<(")
}

/// The IRI without its brackets, if the term is one.
pub fn iri(text: &str) -> Option<&str> {
    if is_triple_term(text) { None } else { text.strip_prefix('<')?.strip_suffix('>') }
}

/// Whether RDF allows the terms as subject and predicate.
#[inline]
pub fn are_legal(subject: &str, predicate: &str) -> bool {
    !is_literal(subject) && !is_triple_term(subject) && iri(predicate).is_some()
}

/// A literal's escaped value, and what follows its closing quote.
pub fn split_literal(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('"')?.rsplit_once('"')
}

pub fn datatype(suffix: &str) -> Option<&str> {
    iri(suffix.strip_prefix("^^")?)
}

pub fn integer(value: impl std::fmt::Display) -> String {
    format!("\"{value}\"^^<{XSD}integer>")
}

pub fn string(value: &str) -> String {
    let mut text = String::new();
    write_literal(LiteralRef::new_simple_literal(value), &mut text);
    text
}

#[inline]
pub fn write(term: TermRef<'_>, out: &mut String) {
    match term {
        TermRef::NamedNode(node) => out.extend(["<", node.as_str(), ">"]),
        TermRef::BlankNode(node) => out.extend(["_:", node.as_str()]),
        TermRef::Literal(literal) => write_literal(literal, out),
        TermRef::Triple(triple) => write_triple_term(triple, out),
    }
}

#[cold]
fn write_triple_term(triple: &oxrdf::Triple, out: &mut String) {
    out.push_str("<<( ");
    for part in [triple.subject.as_ref().into(), triple.predicate.as_ref().into(), triple.object.as_ref()] {
        write(part, out);
        out.push(' ');
    }
    out.push_str(")>>");
}

pub fn text(term: TermRef<'_>) -> String {
    let mut text = String::new();
    write(term, &mut text);
    text
}

pub fn texts(quad: &oxrdf::Quad) -> [String; 3] {
    [quad.subject.as_ref().into(), quad.predicate.as_ref().into(), quad.object.as_ref()].map(text)
}

fn write_literal(literal: LiteralRef<'_>, out: &mut String) {
    out.push('"');
    escape(literal.value(), out);
    out.push('"');
    if let Some(language) = literal.language() {
        out.extend(["@", language]);
        match literal.direction() {
            Some(BaseDirection::Ltr) => out.push_str("--ltr"),
            Some(BaseDirection::Rtl) => out.push_str("--rtl"),
            None => {}
        }
    } else if literal.datatype() != xsd::STRING {
        out.extend(["^^<", literal.datatype().as_str(), ">"]);
    }
}

/// Whether it may: the test is quick, and is wrong for a few harmless characters.
#[inline]
pub fn needs_escapes(value: &str) -> bool {
    // 0xC2 starts the C1 controls. No short circuit, so that the test is vectorised.
    let special = |byte: u8| (byte < 0x20) | (byte == b'"') | (byte == b'\\') | (byte == 0x7F) | (byte == 0xC2);
    value.bytes().fold(false, |found, byte| found | special(byte))
}

pub fn escape(value: &str, out: &mut String) {
    if !needs_escapes(value) {
        return out.push_str(value);
    }
    for character in value.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            control if control.is_control() => drop(write!(out, "\\u{:04X}", u32::from(control))),
            other => out.push(other),
        }
    }
}

/// Undoes `escape`.
pub fn unescape(value: &str) -> String {
    if !value.contains('\\') {
        return value.to_owned();
    }
    let mut out = String::with_capacity(value.len());
    let mut characters = value.chars();
    while let Some(character) = characters.next() {
        out.extend(match (character == '\\').then(|| characters.next()).flatten() {
            None => Some(character),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('t') => Some('\t'),
            Some('u') => {
                let digits = characters.by_ref().take(4).filter_map(|digit| digit.to_digit(16));
                char::from_u32(digits.fold(0, |code, digit| code * 16 + digit))
            }
            itself => itself,
        });
    }
    out
}

/// Reads a term that may not be one.
pub fn try_parse(text: &str) -> Option<Term> {
    let line = format!("_:s <a:p> {text} .");
    Some(oxttl::NTriplesParser::new().lenient().for_slice(&line).next()?.ok()?.object)
}

/// Reads back what [`write()`] wrote.
pub fn parse(text: &str) -> Term {
    if let Some(triple) = is_triple_term(text).then(|| try_parse(text)).flatten() {
        return triple;
    }
    if let Some(label) = text.strip_prefix("_:") {
        return BlankNode::new_unchecked(label).into();
    }
    let Some((value, suffix)) = split_literal(text) else {
        return NamedNode::new_unchecked(&text[1..text.len() - 1]).into();
    };
    let value = unescape(value);
    match (suffix.strip_prefix('@').map(|tag| (tag, tag.split_once("--"))), datatype(suffix)) {
        (Some((_, Some((language, direction)))), _) => {
            let direction = if direction == "rtl" { BaseDirection::Rtl } else { BaseDirection::Ltr };
            Literal::new_directional_language_tagged_literal_unchecked(value, language, direction)
        }
        (Some((language, None)), _) => Literal::new_language_tagged_literal_unchecked(value, language),
        (None, Some(datatype)) => Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)),
        (None, None) => Literal::new_simple_literal(value),
    }
    .into()
}

/// The triple, unless RDF forbids one of the terms in its place.
pub fn triple(subject: Term, predicate: Term, object: Term) -> Option<oxrdf::Triple> {
    Some(oxrdf::Triple::new(NamedOrBlankNode::try_from(subject).ok()?, NamedNode::try_from(predicate).ok()?, object))
}

/// The start of a text that may be too long for a message.
pub fn excerpt(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// A term as an oxigraph store keeps it: `"+1"^^xsd:int` becomes `1`.
pub fn by_value(term: Term) -> Term {
    spareval::ExpressionTerm::from(term).into()
}

/// The same for the text of a typed literal. `None` for any other term.
pub fn canonical(term: &str) -> Option<String> {
    let is_typed = is_literal(term) && term.ends_with('>');
    is_typed.then(|| text(by_value(parse(term)).as_ref()))
}

/// The namespace and local name of an IRI that belongs to no vocabulary that typica reads.
pub fn own_name(text: &str) -> Option<(&str, &str)> {
    use crate::vocab::{GRAPH, KNOWN, XSD};
    let iri = iri(text)?;
    let (namespace, local) = iri.split_at(iri.rfind(['#', '/', ':'])? + 1);
    let is_known = [GRAPH, XSD].contains(&namespace) || KNOWN.iter().any(|(known, _)| *known == namespace);
    (!is_known && !local.is_empty()).then_some((namespace, local))
}

pub fn absolute_iri(text: &str) -> crate::error::Result<String> {
    let iri = oxiri::Iri::parse(text.to_owned()).map_err(|error| crate::error::Error::input(error.to_string()))?;
    Ok(iri.into_inner())
}
