//! A path of no steps leads from any term to itself. The evaluator knows that only of terms that are in the graph.

use super::walk::{Part, in_pattern, pattern_of};
use spargebra::Query;
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression};
use spargebra::term::{GroundTerm, TermPattern};

/// For each path from a constant that may have no steps, adds that match where the graph does not give it.
pub fn allow_no_steps(query: &mut Query) {
    in_pattern(pattern_of(query), &mut |part| {
        let Part::Pattern(pattern @ GraphPattern::Path { .. }) = part else { return true };
        if let Some(standstill) = standstill(pattern) {
            *pattern = GraphPattern::Union { left: std::mem::take(pattern).into(), right: standstill.into() };
        }
        false
    });
}

fn standstill(pattern: &GraphPattern) -> Option<GraphPattern> {
    let GraphPattern::Path { subject, path, object } = pattern else { return None };
    let constant = |end: &TermPattern| match end {
        TermPattern::NamedNode(node) => Some(GroundTerm::from(node.clone())),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        _ => None,
    };
    let (fixed, other) = if constant(subject).is_some() { (subject, object) } else { (object, subject) };
    let value = constant(fixed).filter(|_| may_be_empty(path))?;
    let row = match other {
        TermPattern::Variable(variable) => {
            GraphPattern::Values { variables: vec![variable.clone()], bindings: vec![vec![Some(value)]] }
        }
        _ if other == fixed => GraphPattern::default(),
        _ => return None,
    };
    let in_graph = GraphPattern::Path { subject: fixed.clone(), path: path.clone(), object: fixed.clone() };
    let expr = Expression::Not(Expression::Exists(in_graph.into()).into());
    // The empty pattern binds the variable of a GRAPH around it.
    Some(GraphPattern::Filter { expr, inner: GraphPattern::Join { left: Box::default(), right: row.into() }.into() })
}

fn may_be_empty(path: &PropertyPathExpression) -> bool {
    use PropertyPathExpression as Path;
    match path {
        Path::NamedNode(_) | Path::NegatedPropertySet(_) => false,
        Path::ZeroOrMore(_) | Path::ZeroOrOne(_) => true,
        Path::Reverse(inner) | Path::OneOrMore(inner) => may_be_empty(inner),
        Path::Sequence(a, b) => may_be_empty(a) && may_be_empty(b),
        Path::Alternative(a, b) => may_be_empty(a) || may_be_empty(b),
    }
}
