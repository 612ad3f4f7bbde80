//! Where the data's IRIs are compared by their local names, so are a query's.

use super::walk::{Part, in_pattern, pattern_of};
use crate::graph::Dataset;
use oxrdf::{NamedNode, Term};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

pub fn join_local_names(query: &mut Query, dataset: &Dataset) {
    if !dataset.compares_local_names() {
        return;
    }
    in_pattern(pattern_of(query), &mut |part| {
        for iri in own_iris(part) {
            if let Some(Term::NamedNode(joined)) =
                dataset.with_same_local_name(&iri.to_string()).map(|id| dataset.terms.term(id))
            {
                *iri = joined;
            }
        }
        true
    });
}

/// Those of the part itself, and not of the parts within it.
pub fn own_iris(part: Part<'_>) -> Vec<&mut NamedNode> {
    match part {
        Part::Expression(Expression::NamedNode(iri))
        | Part::Pattern(GraphPattern::Graph { name: NamedNodePattern::NamedNode(iri), .. }) => vec![iri],
        Part::Pattern(GraphPattern::Bgp { patterns }) => {
            let iris = patterns.iter_mut().flat_map(|triple| {
                let predicate =
                    if let NamedNodePattern::NamedNode(iri) = &mut triple.predicate { Some(iri) } else { None };
                [of_term(&mut triple.subject), predicate, of_term(&mut triple.object)]
            });
            iris.flatten().collect()
        }
        Part::Pattern(GraphPattern::Path { subject, path, object }) => {
            [subject, object].into_iter().filter_map(of_term).chain(of_path(path)).collect()
        }
        Part::Pattern(GraphPattern::Values { bindings, .. }) => {
            let values = bindings.iter_mut().flatten().flatten();
            values.filter_map(|value| if let GroundTerm::NamedNode(iri) = value { Some(iri) } else { None }).collect()
        }
        _ => Vec::new(),
    }
}

fn of_term(term: &mut TermPattern) -> Option<&mut NamedNode> {
    if let TermPattern::NamedNode(iri) = term { Some(iri) } else { None }
}

fn of_path(path: &mut PropertyPathExpression) -> Vec<&mut NamedNode> {
    use PropertyPathExpression as Path;
    match path {
        Path::NamedNode(iri) => vec![iri],
        Path::NegatedPropertySet(iris) => iris.iter_mut().collect(),
        Path::Sequence(a, b) | Path::Alternative(a, b) => [a, b].into_iter().flat_map(|part| of_path(part)).collect(),
        Path::Reverse(inner) | Path::ZeroOrMore(inner) | Path::OneOrMore(inner) | Path::ZeroOrOne(inner) => {
            of_path(inner)
        }
    }
}
