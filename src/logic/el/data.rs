//! Literals as one-member classes, and datatypes as the classes that hold them.

use super::normal::Normal;
use crate::graph::{Dataset, Datatype, Id, Map, Set, Value, term};
use crate::owl::{Concept, ConceptId, Concepts, Role};

/// Relates the datatypes and values that the axioms name, and turns each asserted value into a type. `filled` are the roles
/// that have a restriction on their values.
pub fn add_values(normal: &mut Normal, filled: Set<Id>, concepts: &mut Concepts, dataset: &Dataset) {
    let text = |term: Id| if term < dataset.terms.len() { dataset.terms.text(term) } else { "" };
    let datatypes =
        normal.datatypes.iter().map(|&(name, class)| (text(name), Datatype::of_el(text(name)), class)).collect();
    let mut values = Values { datatypes, by_value: Map::default(), distinct: Vec::new() };
    values.relate_datatypes(normal, concepts);
    for (class, literal) in std::mem::take(&mut normal.literals) {
        let same = values.named(literal, text(literal), normal, concepts);
        normal.inclusions.extend([(class, same), (same, class)].into_iter().filter(|_| same != class));
    }

    let ranged = normal.ranges.iter().map(|&(role, _)| role);
    let compared = normal.keys.iter().flat_map(|(_, roles)| roles).chain(&normal.functional).copied();
    let (compared, watched) = (at_or_below(compared, normal), at_or_below(filled.into_iter().chain(ranged), normal));
    for [from, role, literal] in normal.values.clone() {
        let filler = if compared.contains(&role) {
            values.named(literal, text(literal), normal, concepts)
        } else if !watched.contains(&role) {
            Concepts::TOP
        } else if let Some(&named) = values.by_value.get(&Value::of(text(literal))) {
            named
        } else {
            // Nothing can tell it from another value of the same datatypes.
            let classes = values.classes_of(text(literal), concepts);
            concepts.add(Concept::And(classes))
        };
        normal.types.push((from, concepts.add(Concept::Some(Role::Named(role), filler))));
    }
    normal.groups.extend((values.distinct.len() > 1).then_some(values.distinct));
}

/// The roles whose values are, or may through a chain become, values of these.
fn at_or_below(roles: impl Iterator<Item = Id>, normal: &Normal) -> Set<Id> {
    let ends = normal.chains.iter().map(|&[_, last, result]| (last, result));
    let mut children: Map<Id, Vec<Id>> = Map::default();
    normal
        .parents
        .iter()
        .copied()
        .chain(ends)
        .for_each(|(below, above)| children.entry(above).or_default().push(below));
    let (mut waiting, mut found): (Vec<Id>, _) = (roles.collect(), Set::default());
    while let Some(role) = waiting.pop() {
        waiting.extend(found.insert(role).then(|| children.get(&role)).flatten().into_iter().flatten());
    }
    found
}

struct Values<'a> {
    /// Each by its name, its meaning if that is known, and its class.
    datatypes: Vec<(&'a str, Option<Datatype>, ConceptId)>,
    by_value: Map<Value, ConceptId>,
    /// The classes of the values that are known to differ.
    distinct: Vec<ConceptId>,
}

impl Values<'_> {
    fn relate_datatypes(&self, normal: &mut Normal, concepts: &mut Concepts) {
        for &(_, own, class) in &self.datatypes {
            normal.groups.extend(own.map(|_| vec![class, concepts.not(class)]));
            for &(_, other, other_class) in self.datatypes.iter().filter(|other| other.2 != class) {
                match (own, other) {
                    (_, Some(Datatype::Literal)) => normal.inclusions.push((class, other_class)),
                    (Some(own), Some(other)) if own.is_within(other) => normal.inclusions.push((class, other_class)),
                    (Some(own), Some(other)) if class < other_class && own.is_apart_from(other) => {
                        normal.groups.push(vec![class, other_class]);
                    }
                    _ => {}
                }
            }
        }
    }

    /// The datatypes that hold a literal, and the complements of those that do not.
    fn classes_of(&self, literal: &str, concepts: &mut Concepts) -> Vec<ConceptId> {
        let own = term::split_literal(literal).and_then(|(_, suffix)| suffix.strip_prefix("^^"));
        let verdict = |&(name, meaning, class): &(&str, Option<Datatype>, ConceptId)| {
            let holds = meaning.and_then(|meaning| meaning.holds(literal)).or((own == Some(name)).then_some(true))?;
            Some(if holds { class } else { concepts.not(class) })
        };
        self.datatypes.iter().filter_map(verdict).collect()
    }

    /// The one class of a literal's value.
    fn named(&mut self, literal: Id, text: &str, normal: &mut Normal, concepts: &mut Concepts) -> ConceptId {
        let value = Value::of(text);
        if let Some(&known) = self.by_value.get(&value) {
            return known;
        }
        let class = concepts.nominal(literal);
        normal.inclusions.extend(self.classes_of(text, concepts).into_iter().map(|above| (class, above)));
        normal.literals.push((class, literal));
        let has_one_spelling = term::is_string(text) || Datatype::Plain.holds(text) == Some(true);
        self.distinct.extend((has_one_spelling || !matches!(value, Value::Text(_))).then_some(class));
        self.by_value.insert(value, class);
        class
    }
}
