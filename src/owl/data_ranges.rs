//! The sets of values that data ranges stand for.

use super::{Axiom, Concept, ConceptId, Concepts, Statement};
use crate::graph::{Map, Names, term};
use crate::values::{DataValue, ValueSet};
use std::sync::Arc;

/// The datatypes that the input defines.
#[derive(Default)]
pub struct DataRanges {
    defined: Map<ConceptId, Option<Arc<ValueSet>>>,
}

/// Works on the expressions of one input or one goal.
pub struct Resolver<'a> {
    ranges: &'a DataRanges,
    pub names: Names<'a>,
    is_data: Map<ConceptId, bool>,
    values: Map<ConceptId, Option<Arc<ValueSet>>>,
}

impl DataRanges {
    /// Takes the definitions that it can use out of the statements. A datatype with a second one has no known values.
    pub fn take_from(statements: &mut Vec<Statement>, concepts: &Concepts, names: Names<'_>) -> Self {
        let mut ranges = Self::default();
        loop {
            let mut resolver = ranges.resolver(names);
            let mut found: Map<ConceptId, Option<Arc<ValueSet>>> = Map::default();
            let mut definition = |statement: &Statement| {
                let is_open = |&(name, _): &(ConceptId, ConceptId)| !ranges.defined.contains_key(&name);
                definitions(statement, concepts, names).into_iter().filter(is_open).find_map(|(name, range)| {
                    Some((name, resolver.is_data(range, concepts).then(|| resolver.values(range, concepts))??))
                })
            };
            for (name, values) in statements.iter().filter_map(&mut definition) {
                found.entry(name).and_modify(|first| *first = None).or_insert(Some(values));
            }
            found.retain(|_, values| values.is_some());
            if found.is_empty() {
                return ranges;
            }
            statements.retain(|statement| definition(statement).is_none_or(|(name, _)| !found.contains_key(&name)));
            ranges.defined.extend(found);
        }
    }

    pub fn resolver<'a>(&'a self, names: Names<'a>) -> Resolver<'a> {
        Resolver { ranges: self, names, is_data: Map::default(), values: Map::default() }
    }
}

/// The ways to read an equivalence as a name for a data range.
fn definitions(statement: &Statement, concepts: &Concepts, names: Names<'_>) -> Vec<(ConceptId, ConceptId)> {
    let (&Axiom::Equivalent(a, b), None) = (&statement.axiom, &statement.default) else { return Vec::new() };
    let is_name = |&(side, _): &(ConceptId, ConceptId)| match concepts[side] {
        Concept::DataRange(name) => ValueSet::of_datatype(names.full(name)).is_none(),
        ref other => matches!(other, Concept::Named(_)),
    };
    [(a, b), (b, a)].into_iter().filter(is_name).collect()
}

impl Resolver<'_> {
    /// Whether an expression is about literals, or has a part that is, outside any restriction.
    pub fn is_data(&mut self, concept: ConceptId, concepts: &Concepts) -> bool {
        match &concepts[concept] {
            Concept::DataRange(_) | Concept::Restricted(..) | Concept::Values { .. } => true,
            Concept::Named(_) => self.ranges.defined.contains_key(&concept),
            Concept::OneOf(members) => members.iter().any(|&member| term::is_literal(self.names.full(member))),
            compound @ (Concept::Not(_) | Concept::And(_) | Concept::Or(_)) => {
                let known = self.is_data.get(&concept).copied();
                let is_data =
                    known.unwrap_or_else(|| compound.parts().iter().any(|&part| self.is_data(part, concepts)));
                self.is_data.insert(concept, is_data);
                is_data
            }
            _ => false,
        }
    }

    /// `None` if a part of it is no data range, or has values that are not known.
    pub fn values(&mut self, range: ConceptId, concepts: &Concepts) -> Option<Arc<ValueSet>> {
        if let Some(known) = self.ranges.defined.get(&range).or_else(|| self.values.get(&range)) {
            return known.clone();
        }
        let values = self.compute(range, concepts).map(Arc::new);
        self.values.insert(range, values.clone());
        values
    }

    fn compute(&mut self, range: ConceptId, concepts: &Concepts) -> Option<ValueSet> {
        let names = self.names;
        let value = |literal| DataValue::of(names.full(literal));
        let parts = concepts[range].parts().iter().map(|&part| self.values(part, concepts));
        let parts: Vec<Arc<ValueSet>> = parts.collect::<Option<_>>()?;
        match &concepts[range] {
            Concept::Top => Some(ValueSet::everything()),
            Concept::Bottom => Some(ValueSet::default()),
            &Concept::DataRange(name) => ValueSet::of_datatype(names.full(name)),
            Concept::OneOf(members) => {
                members.iter().map(|&member| value(member)).collect::<Option<Vec<_>>>().map(ValueSet::of_values)
            }
            Concept::Restricted(_, facets) => facets.iter().try_fold((*parts[0]).clone(), |set, &[facet, bound]| {
                set.restricted(names.full(facet), &value(bound)?)
            }),
            Concept::Not(_) => Some(parts[0].complement()),
            Concept::And(_) => Some(parts.iter().fold(ValueSet::everything(), |set, part| set.intersection(part))),
            Concept::Or(_) => Some(parts.iter().fold(ValueSet::default(), |set, part| set.union(part))),
            _ => None,
        }
    }
}
