//! Makes a query over a default graph that is the union of several correct, and quick.

use oxrdf::NamedNode;
use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};
use spargebra::term::{NamedNodePattern, TriplePattern};

type Visit<'a> = &'a mut dyn FnMut(&mut GraphPattern);

/// Oxigraph matches a triple once for each graph that has it, but in SPARQL the default graph is a set.
pub fn count_each_triple_once(query: &mut Query) {
    each_basic_pattern(query, &mut |pattern| {
        *pattern = GraphPattern::Distinct { inner: Box::new(std::mem::take(pattern)) }
    });
}

/// Each graph of the default graph costs every lookup a seek, and most patterns match in one only. So this sends each
/// triple pattern to the graphs that `places` names for it, `None` being the default graph. It does nothing, and
/// returns `false`, for a query with a part that cannot be sent.
pub fn send_to_graphs(query: &mut Query, places: impl Fn(&TriplePattern) -> Vec<Option<NamedNode>>) -> bool {
    let mut can_send = !matches!(query, Query::Describe { .. });
    each_basic_pattern(query, &mut |pattern| can_send &= matches!(pattern, GraphPattern::Bgp { .. }));
    let send = |triple: &TriplePattern| {
        let alone = || GraphPattern::Bgp { patterns: vec![triple.clone()] };
        let in_graph = |name| GraphPattern::Graph { name: NamedNodePattern::NamedNode(name), inner: Box::new(alone()) };
        let sides = places(triple).into_iter().map(|place| place.map_or_else(alone, in_graph));
        sides.reduce(|left, right| GraphPattern::Union { left: left.into(), right: right.into() }).unwrap_or_else(alone)
    };
    each_basic_pattern(query, &mut |pattern| {
        if can_send && let GraphPattern::Bgp { patterns } = pattern {
            let parts = patterns.iter().map(send);
            *pattern = parts
                .reduce(|left, right| GraphPattern::Join { left: left.into(), right: right.into() })
                .unwrap_or_default();
        }
    });
    can_send
}

/// Visits the basic patterns and the paths that are matched against the default graph.
fn each_basic_pattern(query: &mut Query, visit: Visit<'_>) {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    in_pattern(pattern, visit);
}

fn in_pattern(pattern: &mut GraphPattern, visit: Visit<'_>) {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Path { .. } => visit(pattern),
        Join { left, right } | Union { left, right } | Minus { left, right } | Lateral { left, right } => {
            [left, right].into_iter().for_each(|side| in_pattern(side, visit));
        }
        LeftJoin { left, right, expression } => {
            [left, right].into_iter().for_each(|side| in_pattern(side, visit));
            expression.iter_mut().for_each(|operand| in_expression(operand, visit));
        }
        Filter { expr: expression, inner } | Extend { inner, expression, .. } => {
            in_pattern(inner, visit);
            in_expression(expression, visit);
        }
        OrderBy { inner, expression } => {
            in_pattern(inner, visit);
            for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                in_expression(key, visit);
            }
        }
        Group { inner, aggregates, .. } => {
            in_pattern(inner, visit);
            for (_, aggregate) in aggregates {
                if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                    in_expression(expr, visit);
                }
            }
        }
        Project { inner, .. } | Distinct { inner } | Reduced { inner } | Slice { inner, .. } => {
            in_pattern(inner, visit)
        }
        Graph { .. } | Values { .. } | Service { .. } => {}
    }
}

fn in_expression(expression: &mut Expression, visit: Visit<'_>) {
    use Expression::*;
    match expression {
        Exists(pattern) => in_pattern(pattern, visit),
        Or(a, b)
        | And(a, b)
        | Equal(a, b)
        | SameTerm(a, b)
        | Greater(a, b)
        | GreaterOrEqual(a, b)
        | Less(a, b)
        | LessOrEqual(a, b)
        | Add(a, b)
        | Subtract(a, b)
        | Multiply(a, b)
        | Divide(a, b) => {
            [a, b].into_iter().for_each(|operand| in_expression(operand, visit));
        }
        UnaryPlus(operand) | UnaryMinus(operand) | Not(operand) => in_expression(operand, visit),
        If(a, b, c) => [a, b, c].into_iter().for_each(|operand| in_expression(operand, visit)),
        In(first, rest) => rest.iter_mut().chain([&mut **first]).for_each(|operand| in_expression(operand, visit)),
        Coalesce(operands) | FunctionCall(_, operands) => {
            operands.iter_mut().for_each(|operand| in_expression(operand, visit))
        }
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => {}
    }
}
