//! OWL 2 RL with defaults.

mod cases;
mod commands;
mod naive;
mod twins;

use crate::support::*;
use std::collections::BTreeSet;
use typica::{Logic, Materialization, Materializer};

fn materialize(body: &str) -> Materialization {
    let quads = parse(typica::oxigraph::io::RdfFormat::Turtle, &turtle(body));
    let data = typica::Data::from_quads(quads).unwrap().with_prefix("", "http://example.org/");
    Materializer::new().with_logic(Logic::Rl).materialize(data).unwrap_or_else(|error| panic!("{error} for\n{body}"))
}

fn derived(result: &Materialization, name: &str) -> BTreeSet<String> {
    graph(result.derived_quads(), name)
}
