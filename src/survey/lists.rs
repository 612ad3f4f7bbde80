//! RDF lists.

use crate::graph::{Id, Set, TripleSet};
use crate::vocab::{FIRST, NIL, REST};

/// The members of a list, or what is wrong with it.
pub fn read_list(graph: &TripleSet, mut cell: Id) -> Result<Vec<Id>, &'static str> {
    let mut members = Vec::new();
    let mut cells = Set::default();
    while cell != NIL {
        if !cells.insert(cell) {
            return Err("a list runs in a circle");
        }
        match (graph.starting(&[cell, FIRST]), graph.starting(&[cell, REST])) {
            (&[[_, _, member]], &[[_, _, rest]]) => {
                members.push(member);
                cell = rest;
            }
            ([], _) => return Err("a list is broken: a cell has no rdf:first"),
            (_, []) => return Err("a list is broken: a cell has no rdf:rest"),
            _ => return Err("a list forks: a cell has two values for rdf:first or rdf:rest"),
        }
    }
    Ok(members)
}
