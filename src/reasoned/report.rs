//! The report graph. It is built only when something reads it.

use super::Reasoned;
use crate::answers::{Claim, Rank, ReportEntry, Value};
use crate::graph::{Names, term};
use crate::options::{Choice, Closure, Logic, Options, View};
use crate::vocab::{RDF, TY, XSD};
use std::borrow::Cow;
use std::collections::BTreeMap;

pub fn rank_literal(rank: Rank) -> String {
    if rank.is_finite() { term::integer(rank) } else { format!("\"INF\"^^<{XSD}double>") }
}

/// A resource's properties: a name in `ty:`, and a value as N-Triples.
type Properties<'a> = Vec<(Cow<'static, str>, Cow<'a, str>)>;

pub const RUN: &str = "<urn:typica:report:run>";

/// The counts that the run has: of the asserted triples, and of those in each derived graph.
pub const COUNTS: [&str; 5] = ["assertedCount", "strictCount", "typicalCount", "presumedCount", "ranksCount"];

/// Gives each triple as N-Triples terms. Resources are numbered in the order of their text, not of the input.
pub fn each_triple<E>(result: &Reasoned, give: impl FnMut([&str; 3]) -> Result<(), E>) -> Result<(), E> {
    let derived = result.derived.graphs(View::Presumed).map(|(_, graph)| result.legal(graph).count());
    let counts = [result.dataset.union().len()].into_iter().chain(derived).map(|count| count as u64);
    entries(result, result.answering().report(), counts, give)
}

/// For the result of an excerpt, given the [`COUNTS`] of the whole.
pub fn without_clashes<E>(
    result: &Reasoned,
    counts: [u64; 5],
    give: impl FnMut([&str; 3]) -> Result<(), E>,
) -> Result<(), E> {
    entries(result, result.answering().report().into_iter().filter(|entry| entry.class != "Clash"), counts, give)
}

/// One clash of the logic `rdfs`, as [`each_triple`] gives it.
pub fn clash<E>(
    number: u64,
    about: &str,
    target: Option<&str>,
    mut give: impl FnMut([&str; 3]) -> Result<(), E>,
) -> Result<(), E> {
    let target = target.map(|target| ("target".into(), target.into()));
    let properties = [("about".into(), about.into())].into_iter().chain(target).collect();
    describe(&numbered("Clash", number), "Clash", properties, &mut give)
}

fn numbered(class: &str, number: u64) -> String {
    format!("<urn:typica:report:{}-{number}>", class.to_lowercase())
}

fn describe<E>(
    subject: &str,
    class: &str,
    properties: Properties<'_>,
    give: &mut impl FnMut([&str; 3]) -> Result<(), E>,
) -> Result<(), E> {
    give([subject, &format!("<{RDF}type>"), &format!("<{TY}{class}>")])?;
    for values in properties.chunk_by(|a, b| a.0 == b.0) {
        let predicate = format!("<{TY}{}>", values[0].0);
        values.iter().try_for_each(|(_, value)| give([subject, &predicate, value]))?;
    }
    Ok(())
}

fn entries<E>(
    result: &Reasoned,
    entries: impl IntoIterator<Item = ReportEntry>,
    counts: impl IntoIterator<Item = u64>,
    mut give: impl FnMut([&str; 3]) -> Result<(), E>,
) -> Result<(), E> {
    let mut resources: BTreeMap<&str, Vec<Properties<'_>>> = BTreeMap::new();
    let mut run = settings(&result.options);
    run.extend(COUNTS.into_iter().zip(counts).map(|(key, count)| (key.into(), term::integer(count).into())));
    for entry in entries {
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
        let values =
            [term::string(&ignored.name), term::integer(ignored.count), term::string(&ignored.example.for_programs)];
        ["construct", "count", "example"].map(Cow::from).into_iter().zip(values.map(Cow::from)).collect()
    }));

    describe(RUN, "Run", run, &mut give)?;
    for (class, list) in resources {
        for (number, properties) in (1..).zip(crate::graph::sorted(list)) {
            describe(&numbered(class, number), class, properties, &mut give)?;
        }
    }
    Ok(())
}

fn settings(options: &Options) -> Properties<'static> {
    let mut settings = vec![("logic", options.logic.name())];
    let selects = matches!(options.closure(), Closure::Lexicographic | Closure::Relevant);
    if options.logic == Logic::Rdfs || (matches!(options.logic, Logic::Alc | Logic::Dl) && selects) {
        settings.push(("closure", options.closure().name()));
        settings.extend((options.closure() == Closure::Inheritance).then_some(("paths", options.paths.name())));
    }
    settings.into_iter().map(|(key, name)| (key.into(), term::string(name).into())).collect()
}

fn texts<'a>(value: &Value, result: &'a Reasoned) -> Vec<Cow<'a, str>> {
    let names = Names::new(&result.dataset).for_programs();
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
