//! What one triple gives, worked out once for each predicate that is used: its superproperties, domains and ranges.

use super::schema::{End, Kind, Node};
use super::theory::Theory;
use crate::graph::{Id, Marks, sorted};
use std::sync::{Mutex, OnceLock, PoisonError};

pub struct Plan {
    pub supers: Vec<Id>,
    pub domains: Vec<Node>,
    pub ranges: Vec<Node>,
}

impl Plan {
    pub fn is_inert(&self) -> bool {
        self.supers.is_empty() && self.domains.is_empty() && self.ranges.is_empty()
    }
}

pub struct Plans<'a> {
    theory: &'a Theory,
    plans: Vec<OnceLock<Plan>>,
    marks: Mutex<Marks>,
}

impl<'a> Plans<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let properties = &theory.schema[Kind::Property];
        Self {
            theory,
            plans: properties.nodes().map(|_| OnceLock::new()).collect(),
            marks: Marks::new(properties.len()).into(),
        }
    }

    #[inline]
    pub fn of(&self, predicate: Id) -> &Plan {
        let (schema, properties) = (&self.theory.schema, &self.theory.schema[Kind::Property]);
        let node = properties.node(predicate).expect("every predicate is a property");
        self.plans[node as usize].get_or_init(|| {
            let mut marks = self.marks.lock().unwrap_or_else(PoisonError::into_inner);
            let above = marks.reach(&properties.parents, [node]);
            let [domains, ranges] =
                End::BOTH.map(|end| sorted(above.iter().flat_map(|&node| &schema.ends(end)[node]).copied()));
            Plan { supers: above[1..].iter().map(|&node| properties.term(node)).collect(), domains, ranges }
        })
    }
}
