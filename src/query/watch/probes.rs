//! Aggregates and functions hold text that is in no term. This passes their operands through functions that measure them.

use super::counted::bytes_of;
use super::meter::{give_back, take};
use crate::graph::Set;
use crate::query::walk::{Part, in_pattern, pattern_of};
use oxrdf::{NamedNode, Term};
use spareval::QueryEvaluator;
use spargebra::Query;
use spargebra::algebra::{AggregateExpression, AggregateFunction, Expression, Function, GraphPattern};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// A `CONCAT` of no more operands cannot get far ahead of what is counted already.
const FEW_OPERANDS: usize = 3;

struct Probes {
    evaluator: QueryEvaluator,
    count: usize,
}

pub fn insert(query: &mut Query, evaluator: QueryEvaluator) -> QueryEvaluator {
    let mut probes = Probes { evaluator, count: 0 };
    in_pattern(pattern_of(query), &mut |part| {
        match part {
            Part::Pattern(GraphPattern::Group { aggregates, .. }) => {
                aggregates.iter_mut().for_each(|(_, aggregate)| probes.measure_aggregate(aggregate));
            }
            Part::Expression(Expression::FunctionCall(function, operands)) => {
                probes.foresee_length(function, operands);
            }
            _ => {}
        }
        true
    });
    probes.evaluator
}

impl Probes {
    fn measure_aggregate(&mut self, aggregate: &mut AggregateExpression) {
        let AggregateExpression::FunctionCall { name, expr, distinct } = aggregate else { return };
        match (name, *distinct) {
            (AggregateFunction::GroupConcat { separator }, false) => {
                let separator = separator.as_ref().map_or(1, String::len);
                self.observe(expr, move |term| take(length(term) + separator));
            }
            (AggregateFunction::Count, _) if matches!(expr, Expression::Variable(_)) => {}
            (_, true) => {
                let met = Mutex::new(Set::default());
                self.observe(expr, move |term| {
                    if met.lock().unwrap_or_else(PoisonError::into_inner).insert(term.clone()) {
                        // Once here, once in the evaluator's set, and once in its result.
                        take(3 * bytes_of(term));
                    }
                });
            }
            _ => {}
        }
    }

    /// Stops a function before it makes a text that there is no room for.
    fn foresee_length(&mut self, function: &Function, operands: &mut [Expression]) {
        let so_far = Arc::new(AtomicUsize::new(0));
        let mut step = |operand: &mut Expression, combine: fn(usize, usize) -> usize| {
            let so_far = Arc::clone(&so_far);
            self.observe(operand, move |term| {
                let bytes = combine(so_far.load(Relaxed), length(term));
                so_far.store(bytes, Relaxed);
                take(bytes);
                give_back(bytes);
            });
        };
        match (function, operands) {
            (Function::Concat, [first, rest @ ..]) if rest.len() >= FEW_OPERANDS => {
                step(first, |_, length| length);
                rest.iter_mut().for_each(|operand| step(operand, usize::saturating_add));
            }
            (Function::Replace, [text, _, replacement, ..]) => {
                step(text, |_, length| length);
                step(replacement, usize::saturating_mul);
            }
            _ => {}
        }
    }

    fn observe(&mut self, operand: &mut Expression, observer: impl Fn(&Term) + Send + Sync + 'static) {
        self.count += 1;
        let name = NamedNode::new_unchecked(format!("urn:typica:query:probe-{}", self.count));
        let observed = std::mem::replace(operand, Expression::Coalesce(Vec::new()));
        *operand = Expression::FunctionCall(Function::Custom(name.clone()), vec![observed]);
        self.evaluator = std::mem::take(&mut self.evaluator)
            .with_custom_function(name, move |operands| operands.first().inspect(|term| observer(term)).cloned());
    }
}

fn length(term: &Term) -> usize {
    if let Term::Literal(literal) = term { literal.value().len() } else { 0 }
}
