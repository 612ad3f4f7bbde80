//! What one triple gives, worked out once for each predicate that is used: its superproperties, domains and ranges.

use super::schema::{Node, PropertyEnd, TermKind};
use super::theory::Theory;
use crate::graph::{Id, Marks, sorted};
use std::sync::{Mutex, OnceLock, PoisonError};

pub struct Effects {
    pub supers: Vec<Id>,
    pub domains: Vec<Node>,
    pub ranges: Vec<Node>,
}

impl Effects {
    pub fn is_inert(&self) -> bool {
        self.supers.is_empty() && self.domains.is_empty() && self.ranges.is_empty()
    }
}

pub struct EffectsByPredicate<'a> {
    theory: &'a Theory,
    effects: Vec<OnceLock<Effects>>,
    marks: Mutex<Marks>,
}

impl<'a> EffectsByPredicate<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let properties = &theory.schema[TermKind::Property];
        Self {
            theory,
            effects: properties.nodes().map(|_| OnceLock::new()).collect(),
            marks: Marks::new(properties.len()).into(),
        }
    }

    #[inline]
    pub fn of(&self, predicate: Id) -> &Effects {
        let (schema, properties) = (&self.theory.schema, &self.theory.schema[TermKind::Property]);
        let node = properties.node(predicate).expect("every predicate is a property");
        self.effects[node as usize].get_or_init(|| {
            let mut marks = self.marks.lock().unwrap_or_else(PoisonError::into_inner);
            let above = marks.reach(&properties.parents, [node]);
            let [domains, ranges] =
                PropertyEnd::BOTH.map(|end| sorted(above.iter().flat_map(|&node| &schema.ends(end)[node]).copied()));
            Effects { supers: above[1..].iter().map(|&node| properties.term(node)).collect(), domains, ranges }
        })
    }
}
