//! Rows as the W3C's JSON. Most terms need no escapes, so this copies them whole, which oxigraph's writer does not.

use crate::error::Result;
use crate::graph::term::needs_escapes;
use oxrdf::vocab::xsd;
use oxrdf::{BaseDirection, TermRef};
use spareval::QuerySolutionIter;
use std::io::Write;

const BLOCK: usize = 64 << 10;

pub fn write(solutions: QuerySolutionIter<'_>, out: &mut dyn Write) -> Result<()> {
    let names: Vec<String> =
        solutions.variables().iter().map(|variable| serde_json::Value::from(variable.as_str()).to_string()).collect();
    let mut text = format!(r#"{{"head":{{"vars":[{}]}},"results":{{"bindings":["#, names.join(","));
    for (row, solution) in solutions.enumerate() {
        text.push_str(if row == 0 { "{" } else { ",{" });
        let solution = solution?;
        let bound = names.iter().zip(solution.values()).filter_map(|(name, value)| Some((name, value.as_ref()?)));
        for (position, (name, value)) in bound.enumerate() {
            text.extend([if position == 0 { "" } else { "," }, name, ":"]);
            term(value.as_ref(), &mut text);
        }
        text.push('}');
        if text.len() > BLOCK {
            out.write_all(text.as_bytes())?;
            text.clear();
        }
    }
    text.push_str("]}}");
    Ok(out.write_all(text.as_bytes())?)
}

#[inline]
fn term(term: TermRef<'_>, out: &mut String) {
    match term {
        TermRef::NamedNode(node) => member(r#"{"type":"uri","value":"#, node.as_str(), out),
        TermRef::BlankNode(node) => member(r#"{"type":"bnode","value":"#, node.as_str(), out),
        TermRef::Literal(literal) => {
            member(r#"{"type":"literal","value":"#, literal.value(), out);
            match literal.language() {
                Some(language) => member(r#","xml:lang":"#, language, out),
                None if literal.datatype() != xsd::STRING => {
                    member(r#","datatype":"#, literal.datatype().as_str(), out)
                }
                None => {}
            }
            if let Some(direction) = literal.direction() {
                member(r#","its:dir":"#, if direction == BaseDirection::Ltr { "ltr" } else { "rtl" }, out);
            }
        }
        TermRef::Triple(triple) => triple_term(triple, out),
    }
    out.push('}');
}

#[cold]
fn triple_term(triple: &oxrdf::Triple, out: &mut String) {
    out.push_str(r#"{"type":"triple","value":{"subject":"#);
    term(triple.subject.as_ref().into(), out);
    out.push_str(r#","predicate":"#);
    term(triple.predicate.as_ref().into(), out);
    out.push_str(r#","object":"#);
    term(triple.object.as_ref(), out);
    out.push('}');
}

#[inline]
fn member(start: &str, value: &str, out: &mut String) {
    out.push_str(start);
    if needs_escapes(value) {
        out.push_str(&serde_json::Value::from(value).to_string());
    } else {
        out.extend(["\"", value, "\""]);
    }
}
