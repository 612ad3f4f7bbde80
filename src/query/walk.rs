//! Visits all parts of a query's algebra.

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

pub enum Part<'a> {
    Pattern(&'a mut GraphPattern),
    Expression(&'a mut Expression),
}

/// Is given each part before the parts within it, and says whether to go on to those.
pub type Visit<'a> = &'a mut dyn FnMut(Part<'_>) -> bool;

pub fn pattern_of(query: &mut Query) -> &mut GraphPattern {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    pattern
}

pub fn has_exists(query: &mut Query) -> bool {
    let mut found = false;
    in_pattern(pattern_of(query), &mut |part| {
        found |= matches!(part, Part::Expression(Expression::Exists(_)));
        true
    });
    found
}

/// Visits the basic patterns and the paths that are matched against the default graph.
pub fn each_basic_pattern(query: &mut Query, visit: &mut dyn FnMut(&mut GraphPattern)) {
    in_pattern(pattern_of(query), &mut |part| match part {
        Part::Pattern(pattern @ (GraphPattern::Bgp { .. } | GraphPattern::Path { .. })) => {
            visit(pattern);
            false
        }
        Part::Pattern(GraphPattern::Graph { .. } | GraphPattern::Service { .. }) => false,
        _ => true,
    });
}

pub fn in_pattern(pattern: &mut GraphPattern, visit: Visit<'_>) {
    use GraphPattern::*;
    if !visit(Part::Pattern(pattern)) {
        return;
    }
    match pattern {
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
        Graph { inner, .. } | Service { inner, .. } => in_pattern(inner, visit),
        Bgp { .. } | Path { .. } | Values { .. } => {}
    }
}

fn in_expression(expression: &mut Expression, visit: Visit<'_>) {
    use Expression::*;
    if !visit(Part::Expression(expression)) {
        return;
    }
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
