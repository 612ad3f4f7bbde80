//! Literals keep their spelling, but one in a pattern finds all with its value, as it does in an oxigraph store.

use crate::graph::{Dictionary, Id, Map, term};
use crate::query::walk::{Part, in_pattern, pattern_of};
use oxrdf::{Literal, NamedNode, NamedNodeRef, Term, TermRef};
use spareval::QueryEvaluator;
use spargebra::Query;
use spargebra::algebra::{Expression, Function, GraphPattern};
use spargebra::term::TermPattern;
use std::sync::{Arc, Mutex, PoisonError};

/// The datatype of a literal that stands for several spellings. Its text is their position.
const EQUAL_VALUES: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:typica:query:equal");
const STR: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:typica:query:str");
const DATATYPE: NamedNodeRef<'_> = NamedNodeRef::new_unchecked("urn:typica:query:datatype");

/// The literals that are not in their canonical spelling, by that.
pub struct Respellings(Map<String, Vec<Id>>);

impl Respellings {
    pub fn new(terms: &Dictionary) -> Self {
        let mut respellings: Map<String, Vec<Id>> = Map::default();
        for (id, text) in terms.iter() {
            if let Some(canonical) = term::canonical(text).filter(|canonical| canonical != text) {
                respellings.entry(canonical).or_default().push(id);
            }
        }
        Self(respellings)
    }
}

/// Respells the literals of the patterns as the data has them. Returns the spellings of those that have several.
pub fn find_equal_values<'a>(
    query: &mut Query,
    terms: &Dictionary,
    respellings: impl Fn() -> &'a Respellings,
) -> Vec<Vec<Id>> {
    let spellings = |end: &TermPattern| -> Vec<Id> {
        let TermPattern::Literal(literal) = end else { return Vec::new() };
        let Some(canonical) = term::canonical(&term::text(literal.into())) else { return Vec::new() };
        let Respellings(others) = respellings();
        terms.find(&canonical).into_iter().chain(others.get(&canonical).into_iter().flatten().copied()).collect()
    };
    let mut several = Vec::new();
    in_pattern(pattern_of(query), &mut |part| match part {
        Part::Pattern(GraphPattern::Bgp { patterns }) => {
            for triple in patterns {
                match spellings(&triple.object) {
                    none if none.is_empty() => {}
                    one if one.len() == 1 => triple.object = terms.term(one[0]).into(),
                    all => {
                        triple.object = Literal::new_typed_literal(several.len().to_string(), EQUAL_VALUES).into();
                        several.push(all);
                    }
                }
            }
            false
        }
        Part::Pattern(pattern @ GraphPattern::Path { .. }) => {
            let GraphPattern::Path { subject, path, object } = &*pattern else { return false };
            let choices = |end: &TermPattern| match spellings(end) {
                none if none.is_empty() => vec![end.clone()],
                all => all.into_iter().map(|id| terms.term(id).into()).collect(),
            };
            let between = |subject: TermPattern| {
                choices(object).into_iter().map(move |object| GraphPattern::Path {
                    subject: subject.clone(),
                    path: path.clone(),
                    object,
                })
            };
            let paths = choices(subject).into_iter().flat_map(between);
            *pattern = paths
                .reduce(|left, right| GraphPattern::Union { left: left.into(), right: right.into() })
                .unwrap_or_default();
            false
        }
        _ => true,
    });
    several
}

pub fn equal_values_position(term: TermRef<'_>) -> Option<usize> {
    let TermRef::Literal(literal) = term else { return None };
    (literal.datatype() == EQUAL_VALUES).then(|| literal.value().parse().ok())?
}

/// The evaluator hands a function only the value of a literal, so that `STR` of `1.50` would be `1.5`. But it fetches a
/// variable just before it calls the function on it. So this keeps the literal that was fetched last.
#[derive(Clone, Default)]
pub struct Spelt(Arc<Mutex<Option<Literal>>>);

impl Spelt {
    /// Makes `STR` and `DATATYPE` of a variable see the literal as it was written. `None` if the query has neither.
    pub fn read_as_written(query: &mut Query, evaluator: QueryEvaluator) -> (QueryEvaluator, Option<Self>) {
        let mut is_needed = false;
        in_pattern(pattern_of(query), &mut |part| {
            if let Part::Expression(Expression::FunctionCall(function @ (Function::Str | Function::Datatype), operands)) =
                part
                && let [Expression::Variable(_)] = operands[..]
            {
                *function = Function::Custom(NamedNode::from(if *function == Function::Str { STR } else { DATATYPE }));
                is_needed = true;
            }
            true
        });
        if !is_needed {
            return (evaluator, None);
        }
        let spelt = Self::default();
        let [for_str, for_datatype] = [spelt.clone(), spelt.clone()];
        let evaluator = evaluator
            .with_custom_function(STR.into(), move |operands| match operands {
                [Term::NamedNode(iri)] => Some(Literal::from(iri.as_str()).into()),
                _ => Some(Literal::from(for_str.take()?.value()).into()),
            })
            .with_custom_function(DATATYPE.into(), move |_| Some(for_datatype.take()?.datatype().into()));
        (evaluator, Some(spelt))
    }

    pub fn note(&self, term: &Term) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Literal::try_from(term.clone()).ok();
    }

    fn take(&self) -> Option<Literal> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}
