//! From a token to its term as N-Triples. `None` means that the token is wrong, or is of a rare kind.

use crate::graph::term;
use crate::input::chunk::{Dialect, Scope};
use crate::input::iri::{has_scheme, is_iri};
use crate::vocab::{RDF, XSD};
use std::borrow::Cow;

/// Appends the term.
#[inline]
pub fn write(token: &str, scope: &Scope, out: &mut String) -> Option<()> {
    match token.as_bytes().first()? {
        b'"' | b'\'' => literal(token, scope, out),
        b'_' => is_local_name(token.strip_prefix("_:")?, "").then(|| out.push_str(token)),
        b'0'..=b'9' | b'+' | b'-' | b'.' => bare(token, number_type(token)?, out),
        _ if token == "true" || token == "false" => bare(token, "boolean", out),
        _ => named_node(token, scope, out),
    }
}

#[inline]
fn named_node(token: &str, scope: &Scope, out: &mut String) -> Option<()> {
    let start = out.len() + 1;
    if token.starts_with('<') {
        out.extend(["<", &iri(token, scope)?, ">"]);
        return Some(());
    }
    let (prefix, local) = token.split_once(':').filter(|(_, local)| local.is_empty() || is_local_name(local, ":%"))?;
    out.extend(["<", scope.prefixes.get(prefix)?, local, ">"]);
    is_iri(&out[start..out.len() - 1]).then_some(())
}

/// The absolute IRI that a token in angle brackets stands for.
#[inline]
pub fn iri<'a>(token: &'a str, scope: &Scope) -> Option<Cow<'a, str>> {
    let iri = token.strip_prefix('<')?.strip_suffix('>')?;
    if has_scheme(iri) {
        return is_iri(iri).then_some(iri.into());
    }
    let base = scope.base.as_deref().filter(|_| !matches!(scope.dialect, Dialect::NTriples | Dialect::NQuads))?;
    Some(oxiri::Iri::parse_unchecked(base).resolve(iri).ok()?.into_inner().into())
}

fn is_letter(character: char) -> bool {
    matches!(character, 'A'..='Z' | 'a'..='z' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='\u{2FF}' | '\u{37F}'..='\u{1FFF}' | '\u{3001}'..='\u{D7FF}')
}

/// It may also have the characters in `more`.
#[inline]
fn is_local_name(name: &str, more: &str) -> bool {
    let is_allowed = |character| {
        matches!(character, '0'..='9' | '_' | '-' | '.') || is_letter(character) || more.contains(character)
    };
    !name.is_empty() && !name.starts_with(['-', '.']) && name.chars().all(is_allowed)
}

pub fn is_prefix(name: &str) -> bool {
    name.is_empty() || name.starts_with(is_letter) && !name.ends_with('.') && is_local_name(name, "")
}

fn bare(value: &str, datatype: &str, out: &mut String) -> Option<()> {
    out.extend(["\"", value, "\"^^<", XSD, datatype, ">"]);
    Some(())
}

fn number_type(token: &str) -> Option<&'static str> {
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_whole = |text: &str| are_digits(text.strip_prefix(['+', '-']).unwrap_or(text));
    let is_decimal = |text: &str| text.split_once('.').is_some_and(|(whole, part)| is_whole(whole) && are_digits(part));
    match token.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => {
            ((is_whole(mantissa) || is_decimal(mantissa)) && is_whole(exponent)).then_some("double")
        }
        None if is_whole(token) => Some("integer"),
        None => is_decimal(token).then_some("decimal"),
    }
}

#[inline]
fn literal(token: &str, scope: &Scope, out: &mut String) -> Option<()> {
    let (quote, is_line) = (token.as_bytes()[0], matches!(scope.dialect, Dialect::NTriples | Dialect::NQuads));
    let quotes = if token.as_bytes().starts_with(&[quote; 3]) { 3 } else { 1 };
    // A datatype with an apostrophe would be taken for the end of the value.
    let end = memchr::memrchr(quote, token.as_bytes()).filter(|_| quote == b'"' || !token.ends_with('>'))? + 1;
    let (value, suffix) = (token.get(quotes..end.checked_sub(quotes)?)?, &token[end..]);
    if is_line && quotes == 3 {
        return None;
    }
    out.push('"');
    if term::needs_escapes(value) {
        term::escape(&unescaped(value, quote, quotes == 3)?, out);
    } else {
        out.push_str(value);
    }
    out.push('"');
    if let Some(tag) = suffix.strip_prefix('@') {
        let primary = tag.split('-').next()?;
        oxilangtag::LanguageTag::parse(tag).ok().filter(|_| primary.bytes().all(|byte| byte.is_ascii_alphabetic()))?;
        out.extend(suffix.chars().map(|character| character.to_ascii_lowercase()));
    } else if !suffix.is_empty() {
        let start = out.len();
        out.push_str("^^");
        named_node(suffix.strip_prefix("^^")?, scope, out)?;
        let datatype = term::datatype(&out[start..])?;
        if matches!(datatype.strip_prefix(RDF), Some("langString" | "dirLangString")) {
            return None;
        } else if datatype.strip_prefix(XSD) == Some("string") {
            out.truncate(start);
        }
    }
    Some(())
}

fn unescaped(value: &str, quote: u8, is_long: bool) -> Option<String> {
    let (mut out, mut characters) = (String::with_capacity(value.len()), value.chars());
    while let Some(character) = characters.next() {
        out.push(match character {
            '\n' | '\r' if !is_long => return None,
            _ if !is_long && character == char::from(quote) => return None,
            '\\' => match characters.next()? {
                't' => '\t',
                'b' => '\x08',
                'n' => '\n',
                'r' => '\r',
                'f' => '\x0C',
                itself @ ('"' | '\'' | '\\') => itself,
                kind @ ('u' | 'U') => {
                    let mut digits = (0..if kind == 'u' { 4 } else { 8 }).map(|_| characters.next()?.to_digit(16));
                    char::from_u32(digits.try_fold(0, |code, digit| Some(code * 16 + digit?))?)?
                }
                _ => return None,
            },
            other => other,
        });
    }
    Some(out)
}
