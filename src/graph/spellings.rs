//! The literals of a dictionary that stand for one value, such as `1` and `"01"^^xsd:int`.

use super::{Dictionary, Id, Map, Value};
use rayon::prelude::*;

#[derive(Default)]
pub struct Spellings {
    groups: Vec<Vec<Id>>,
    positions: Map<Id, usize>,
}

impl Spellings {
    pub fn new(terms: &Dictionary) -> Self {
        let is_typed = |&id: &Id| terms.text(id).starts_with('"') && terms.text(id).ends_with('>');
        let typed = (0..terms.len()).into_par_iter().filter(is_typed);
        let mut values: Vec<(Value, Id)> = typed.map(|id| (Value::of(terms.text(id)), id)).collect();
        values.par_sort_unstable();
        let group = |equal: &[(Value, Id)]| {
            let plain = if let [(Value::Text(text), _), ..] = equal { terms.find(text) } else { None };
            super::sorted(equal.iter().map(|&(_, id)| id).chain(plain))
        };
        let groups: Vec<Vec<Id>> =
            values.chunk_by(|(a, _), (b, _)| a == b).map(group).filter(|group| group.len() > 1).collect();
        let positions =
            groups.iter().enumerate().flat_map(|(position, group)| group.iter().map(move |&id| (id, position)));
        Self { positions: positions.collect(), groups }
    }

    /// In order, the term and those with its value.
    #[inline]
    pub fn of<'a>(&'a self, term: &'a Id) -> &'a [Id] {
        if self.groups.is_empty() {
            return std::slice::from_ref(term);
        }
        self.positions.get(term).map_or(std::slice::from_ref(term), |&position| &self.groups[position])
    }

    #[inline]
    pub fn are_equal(&self, a: Id, b: Id) -> bool {
        self.of(&a)[0] == self.of(&b)[0]
    }
}
