//! The report graph. It is built only when something reads it.

use crate::Materialization;
use crate::graph::term;
use crate::logic::Rank;
use crate::logic::answers::{Claim, Value};
use crate::options::{Choice, Closure, Logic, View};
use crate::present::Names;
use crate::vocab::{RDF, TY, XSD};
use std::borrow::Cow;
use std::collections::BTreeMap;

pub fn rank_literal(rank: Rank) -> String {
    if rank.is_finite() { term::integer(rank) } else { format!("\"INF\"^^<{XSD}double>") }
}

/// A resource's properties: a name in `ty:`, and a value as N-Triples.
type Properties<'a> = Vec<(Cow<'static, str>, Cow<'a, str>)>;

/// Gives each triple as N-Triples terms. Resources are numbered in the order of their text, not of the input.
pub fn each_triple<E>(result: &Materialization, mut give: impl FnMut([&str; 3]) -> Result<(), E>) -> Result<(), E> {
    let mut resources: BTreeMap<&str, Vec<Properties<'_>>> = BTreeMap::new();
    let mut run = about_the_run(result);
    for entry in result.reasoner.report() {
        let values = entry
            .details
            .iter()
            .flat_map(|&(key, ref value)| texts(value, result).into_iter().map(move |text| (key.into(), text)));
        match entry.class {
            "Run" => run.extend(values),
            class => resources.entry(class).or_default().push(values.collect()),
        }
    }
    resources.entry("IgnoredConstruct").or_default().extend(result.ignored.iter().map(|ignored| {
        let values = [term::string(&ignored.construct), term::integer(ignored.count), term::string(&ignored.example)];
        ["construct", "count", "example"].map(Cow::from).into_iter().zip(values.map(Cow::from)).collect()
    }));

    let mut describe = |subject: &str, class: &str, properties: Properties<'_>| {
        give([subject, &format!("<{RDF}type>"), &format!("<{TY}{class}>")])?;
        for values in properties.chunk_by(|a, b| a.0 == b.0) {
            let predicate = format!("<{TY}{}>", values[0].0);
            values.iter().try_for_each(|(_, value)| give([subject, &predicate, value]))?;
        }
        Ok(())
    };
    describe("<urn:typica:report:run>", "Run", run)?;
    for (class, list) in resources {
        for (number, properties) in (1..).zip(crate::graph::sorted(list)) {
            describe(&format!("<urn:typica:report:{}-{number}>", class.to_lowercase()), class, properties)?;
        }
    }
    Ok(())
}

fn about_the_run(result: &Materialization) -> Properties<'static> {
    let options = &result.options;
    let mut settings = vec![("logic", options.logic.name())];
    if options.logic == Logic::Rdfs {
        settings.push(("closure", options.closure.name()));
        settings.extend((options.closure == Closure::Inheritance).then_some(("paths", options.paths.name())));
    }
    let mut properties: Vec<(String, String)> =
        settings.into_iter().map(|(key, name)| (key.to_owned(), term::string(name))).collect();
    properties.push(("assertedCount".to_owned(), term::integer(result.dataset.union().len())));
    for (name, graph) in result.derived.graphs(View::Presumed) {
        properties.push((format!("{name}Count"), term::integer(result.legal(graph).count())));
    }
    properties.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}

fn texts<'a>(value: &Value, result: &'a Materialization) -> Vec<Cow<'a, str>> {
    let names = Names::new(&result.dataset);
    vec![Cow::Owned(match value {
        Value::Term(id) => return vec![result.dataset.terms.text(*id).into()],
        Value::Rank(rank) => rank_literal(*rank),
        Value::Count(count) => term::integer(count),
        Value::Flag(flag) => format!("\"{flag}\"^^<{XSD}boolean>"),
        Value::Claim(Claim::Text(text)) => term::string(&names.phrase(text)),
        Value::Claim(Claim::Triple(triple)) => term::string(&names.triple(*triple)),
        Value::List(values) => return values.iter().flat_map(|value| texts(value, result)).collect(),
    })]
}
