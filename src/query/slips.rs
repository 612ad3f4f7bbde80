//! Signs that a query does not ask what its author meant.

use super::local_names::own_iris;
use super::tokens::tokens;
use super::walk::{Part, in_pattern, pattern_of};
use crate::graph::{Dataset, Prefixes, not_in_data, sorted};
use crate::warning::{Warning, WarningKind};
use spargebra::Query;
use spargebra::algebra::GraphPattern;

/// Finding the nearest name takes a scan of all terms.
const MOST_NAMES: usize = 5;

/// The prefixes that the query uses and does not declare, and that the files bind in two ways.
pub fn contested_prefixes(text: &str, prefixes: &Prefixes) -> Vec<Warning> {
    let warning = |(name, chosen, other): (&str, &str, &str)| {
        let words: Vec<&str> = tokens(text).map(|(_, token)| token).collect();
        let is_it = |token: &str| token.split_once(':').is_some_and(|(prefix, _)| prefix == name);
        let is_declared = words.windows(2).any(|pair| pair[0].eq_ignore_ascii_case("prefix") && is_it(pair[1]));
        let message = format!(
            "the files bind `{name}:` to both <{chosen}> and <{other}>; here it means the first, unless the query has a PREFIX"
        );
        (!is_declared && words.iter().any(|token| is_it(token))).then(|| Warning::new(WarningKind::Slip, message))
    };
    prefixes.contested().filter_map(warning).collect()
}

pub fn unknown_names(query: &mut Query, dataset: &Dataset) -> Vec<Warning> {
    let mut names = Vec::new();
    in_pattern(pattern_of(query), &mut |part| {
        if let Part::Pattern(GraphPattern::Bgp { .. } | GraphPattern::Path { .. }) = part {
            let iris = own_iris(part).into_iter().filter(|iri| !iri.as_str().starts_with("urn:typica:"));
            names.extend(iris.map(|iri| iri.to_string()));
        }
        true
    });
    names.retain(|name| dataset.terms.find(name).or_else(|| dataset.with_same_local_name(name)).is_none());
    sorted(names)
        .iter()
        .take(MOST_NAMES)
        .map(|name| Warning::new(WarningKind::Slip, not_in_data(name, dataset)))
        .collect()
}
