//! N-Triples and N-Quads.

use super::cursor::Cursor;
use super::terms::Terms;
use crate::graph::{Batch, Id, Triple};
use crate::input::chunk::{Dialect, Parsed, Scope};

pub fn scan(text: &str, scope: &Scope) -> Option<Parsed> {
    let (mut cursor, mut terms) = (Cursor::new(text), Terms::new(text, scope));
    let mut runs: Vec<(Option<Id>, Vec<Triple>)> = Vec::new();
    // Lines about one subject mostly come together.
    let mut last_subject: Option<(&str, Id)> = None;
    while let Some(first) = cursor.skip_blanks() {
        let subject = match last_subject {
            Some((token, id)) if cursor.eat_text(token) => id,
            _ => {
                let token = node(&mut cursor, first)?;
                let id = terms.id(token)?;
                last_subject = (first == b'<').then_some((token, id));
                id
            }
        };
        cursor.skip_spaces().filter(|&next| next == b'<')?;
        let predicate = terms.id(cursor.iri()?)?;
        let object = match cursor.skip_spaces()? {
            b'"' => terms.id(cursor.literal()?)?,
            next => terms.id(node(&mut cursor, next)?)?,
        };
        let graph = match cursor.skip_spaces()? {
            next if next != b'.' && scope.dialect == Dialect::NQuads => Some(terms.id(node(&mut cursor, next)?)?),
            _ => None,
        };
        cursor.skip_spaces();
        if !cursor.eat(b'.') || !matches!(cursor.skip_spaces(), None | Some(b'\n' | b'\r' | b'#')) {
            return None;
        }
        match runs.last_mut() {
            Some((last, triples)) if *last == graph => triples.push([subject, predicate, object]),
            _ => runs.push((graph, vec![[subject, predicate, object]])),
        }
    }
    let (terms, scope) = terms.finish();
    Some(Parsed::whole(Batch::of_runs(terms, runs), scope))
}

#[inline]
fn node<'a>(cursor: &mut Cursor<'a>, first: u8) -> Option<&'a str> {
    match first {
        b'<' => cursor.iri(),
        b'_' => Some(cursor.name()),
        _ => None,
    }
}
