//! Oxigraph matches a triple once for each graph of the default graph that has it. In SPARQL that graph is a set.

use spargebra::Query;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// Makes the matches of each basic pattern distinct, as they are in a set of triples.
pub fn count_each_triple_once(query: &mut Query) {
    let (Query::Select { pattern, .. }
    | Query::Construct { pattern, .. }
    | Query::Describe { pattern, .. }
    | Query::Ask { pattern, .. }) = query;
    in_pattern(pattern);
}

fn in_pattern(pattern: &mut GraphPattern) {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Path { .. } => *pattern = Distinct { inner: Box::new(std::mem::take(pattern)) },
        Join { left, right } | Union { left, right } | Minus { left, right } | Lateral { left, right } => {
            [left, right].into_iter().for_each(|side| in_pattern(side));
        }
        LeftJoin { left, right, expression } => {
            [left, right].into_iter().for_each(|side| in_pattern(side));
            expression.iter_mut().for_each(in_expression);
        }
        Filter { expr: expression, inner } | Extend { inner, expression, .. } => {
            in_pattern(inner);
            in_expression(expression);
        }
        OrderBy { inner, expression } => {
            in_pattern(inner);
            for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                in_expression(key);
            }
        }
        Group { inner, aggregates, .. } => {
            in_pattern(inner);
            for (_, aggregate) in aggregates {
                if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                    in_expression(expr);
                }
            }
        }
        Project { inner, .. } | Distinct { inner } | Reduced { inner } | Slice { inner, .. } => in_pattern(inner),
        Graph { .. } | Values { .. } | Service { .. } => {}
    }
}

fn in_expression(expression: &mut Expression) {
    use Expression::*;
    match expression {
        Exists(pattern) => in_pattern(pattern),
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
            [a, b].into_iter().for_each(|operand| in_expression(operand));
        }
        UnaryPlus(operand) | UnaryMinus(operand) | Not(operand) => in_expression(operand),
        If(a, b, c) => [a, b, c].into_iter().for_each(|operand| in_expression(operand)),
        In(first, rest) => rest.iter_mut().chain([&mut **first]).for_each(in_expression),
        Coalesce(operands) | FunctionCall(_, operands) => operands.iter_mut().for_each(in_expression),
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => {}
    }
}
