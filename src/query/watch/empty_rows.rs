//! A row that binds no variable has no term to count itself by, and a product can make any number of such rows. So each
//! side of a join that may have one gets a hidden variable.

use crate::graph::Set;
use crate::query::walk::{Part, in_pattern, pattern_of};
use oxrdf::{Literal, Variable};
use spargebra::Query;
use spargebra::algebra::{AggregateExpression, GraphPattern, GraphPattern::*};

/// No query can write a variable with a hyphen.
const HIDDEN: &str = "row-";

pub fn mark(query: &mut Query) {
    let mut count = 0;
    in_pattern(pattern_of(query), &mut |part| {
        if let Part::Pattern(Join { left, right } | LeftJoin { left, right, .. } | Lateral { left, right }) = part {
            for side in [left, right].into_iter().filter(|side| may_multiply_unseen(side)) {
                count += 1;
                let variable = Variable::new_unchecked(format!("{HIDDEN}{count}"));
                **side = Extend { inner: std::mem::take(side), variable, expression: Literal::from(true).into() };
            }
        }
        true
    });
    if count > 0 {
        hide_from_distinct_counts(query);
    }
}

fn may_multiply_unseen(pattern: &GraphPattern) -> bool {
    match pattern {
        // These have at most one empty row, or are marked within.
        Bgp { .. } | Path { .. } | Join { .. } | Lateral { .. } | LeftJoin { .. } => false,
        Values { bindings, .. } => bindings.iter().any(|row| row.iter().all(Option::is_none)),
        Union { left, right } => [left, right].into_iter().any(|side| match **side {
            Union { .. } => may_multiply_unseen(side),
            _ => always_bound(side).is_empty(),
        }),
        Filter { inner, .. } | Extend { inner, .. } | Graph { inner, .. } | Minus { left: inner, .. } => {
            may_multiply_unseen(inner)
        }
        _ => always_bound(pattern).is_empty(),
    }
}

/// Some of the variables that every row binds.
fn always_bound(pattern: &GraphPattern) -> Set<&Variable> {
    match pattern {
        Bgp { .. } | Path { .. } => in_scope(pattern).into_iter().collect(),
        Join { left, right } | Lateral { left, right } => &always_bound(left) | &always_bound(right),
        Union { left, right } => &always_bound(left) & &always_bound(right),
        Project { inner, variables } | Group { inner, variables, .. } => {
            &always_bound(inner) & &variables.iter().collect()
        }
        LeftJoin { left: inner, .. }
        | Minus { left: inner, .. }
        | Filter { inner, .. }
        | Extend { inner, .. }
        | Graph { inner, .. }
        | OrderBy { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. } => always_bound(inner),
        Values { variables, bindings } => {
            let is_filled = |column: usize| bindings.iter().all(|row| row[column].is_some());
            (0..variables.len()).filter(|&column| is_filled(column)).map(|column| &variables[column]).collect()
        }
        Service { .. } => Set::default(),
    }
}

fn in_scope(pattern: &GraphPattern) -> Vec<&Variable> {
    let mut variables = Vec::new();
    pattern.on_in_scope_variable(|variable| variables.push(variable));
    crate::graph::sorted(variables)
}

/// `COUNT(DISTINCT *)` is the one thing that compares rows by variables which the query does not name.
fn hide_from_distinct_counts(query: &mut Query) {
    in_pattern(pattern_of(query), &mut |part| {
        if let Part::Pattern(Group { inner, aggregates, .. }) = part
            && aggregates
                .iter()
                .any(|(_, aggregate)| *aggregate == AggregateExpression::CountSolutions { distinct: true })
        {
            let (hidden, variables): (Vec<_>, _) =
                in_scope(inner).into_iter().cloned().partition(|it| it.as_str().starts_with(HIDDEN));
            if !hidden.is_empty() {
                **inner = Project { inner: std::mem::take(inner), variables };
            }
        }
        true
    });
}
