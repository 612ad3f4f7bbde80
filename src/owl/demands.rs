//! A goal as the OWL 2 RL/RDF rules take it: triples to be matched, and axioms to be decided.

use super::{Axiom, ConceptId, Concepts, Reader};
use crate::error::Result;
use crate::graph::{Dataset, Goal, Id, Map, Names, Set, Triple, TripleSet};
use crate::options::DEFAULT_MAX_NESTING;
use crate::vocab::*;

/// What one part of a goal asks for.
#[derive(Default)]
pub struct Demands {
    pub patterns: Vec<Triple>,
    /// The objects of those patterns that are class expressions.
    pub classes: Map<Id, ConceptId>,
    /// Each with its triple.
    pub axioms: Vec<(Triple, Axiom)>,
}

impl Demands {
    pub fn read(dataset: &Dataset, goal: &Goal, part: &[Triple], concepts: &mut Concepts) -> Result<Self> {
        let graph: TripleSet = part.iter().copied().collect();
        let syntax = syntax_nodes(&graph, goal);
        let mut reader = Reader::new(&graph, Names::with_goal(dataset, goal), concepts, DEFAULT_MAX_NESTING);
        (reader.is_goal, reader.broken) = (true, Some(Vec::new()));
        let mut demands = Self::default();
        for &triple @ [subject, predicate, object] in part {
            let is_open = |term: Id| goal.is_variable(term) && !syntax.contains(&term);
            if predicate == TYPE && syntax.contains(&object) {
                demands.classes.insert(object, reader.class(object).map_err(|error| error.at("the goal"))?);
                demands.patterns.push(triple);
                continue;
            }
            let is_plain = !syntax.contains(&subject) && (is_open(subject) || is_open(object));
            let mut axioms = if is_plain { Vec::new() } else { reader.placed(triple, triple)? };
            axioms.retain(|axiom| !matches!(axiom, Axiom::Type(..) | Axiom::Value(..) | Axiom::Other(SAME_AS)));
            let is_syntax = syntax.contains(&subject) && is_known(predicate);
            demands.patterns.extend((axioms.is_empty() && !is_syntax).then_some(triple));
            demands.axioms.extend(axioms.into_iter().map(|axiom| (triple, axiom)));
        }
        Ok(demands)
    }

    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.axioms.is_empty()
    }
}

/// The blank nodes that spell an expression, a list of an axiom, or an axiom. They do not mean "something".
fn syntax_nodes(graph: &TripleSet, goal: &Goal) -> Set<Id> {
    let spells = |&&[_, predicate, _]: &&Triple| {
        CLASS_CONSTRUCTORS.contains(&predicate)
            || matches!(
                predicate,
                INVERSE_OF | MEMBERS | DISTINCT_MEMBERS | SOURCE_INDIVIDUAL | ON_DATATYPE | DATATYPE_COMPLEMENT_OF
            )
    };
    let heads = graph.iter().filter(|triple| LIST_PREDICATES.contains(&triple[1])).map(|triple| triple[2]);
    let cells = heads
        .flat_map(|head| std::iter::successors(Some(head), |&cell| graph.objects(cell, REST).next()).take(graph.len()));
    graph.iter().filter(spells).map(|triple| triple[0]).chain(cells).filter(|&node| goal.is_variable(node)).collect()
}
