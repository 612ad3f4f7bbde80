//! The links that `owl:hasValue` can give. Each is given a class of its own, so that finding classes finds it.

use crate::graph::{FIRST_UNNAMED, Id, Map, Triple, sorted};
use crate::owl::{Concept, Concepts, Roles};
use crate::solver::Dl;

/// By class: the value, and the properties that its members have it by.
pub struct Links(Map<Id, (Id, Vec<Id>)>);

impl Links {
    pub fn new(concepts: &Concepts, roles: &Roles, dl: &mut Dl) -> Self {
        let written = sorted(concepts.iter().filter_map(|concept| match *concept {
            Concept::HasValue(role, value) => Some((role.property(), value)),
            _ => None,
        }));
        let mut ways: Map<(Id, Id), usize> = Map::default();
        for &(property, value) in &written {
            roles.at_or_above(property).into_iter().for_each(|above| *ways.entry((above, value)).or_default() += 1);
        }
        // A link by a property above two others can hold though neither of theirs is sure to.
        let shared = ways.into_iter().filter(|&(_, ways)| ways > 1).map(|(link, _)| link);
        let with_class = |(property, value)| {
            (dl.terminology.add_class_of_link(property, value), (value, roles.at_or_above(property)))
        };
        Self(sorted(written.into_iter().chain(shared)).into_iter().map(with_class).collect())
    }

    /// The links of an individual that is in these classes.
    pub fn of(&self, individual: Id, classes: &[Id]) -> Vec<Triple> {
        let links = classes.iter().filter(|&&class| class >= FIRST_UNNAMED).filter_map(|class| self.0.get(class));
        sorted(links.flat_map(|(value, properties)| properties.iter().map(|&property| [individual, property, *value])))
    }
}
