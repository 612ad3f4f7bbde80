//! Orders joins by how many triples fit each pattern, which the indexes know and the evaluator's planner does not.
//!
//! An order is fixed by making each pattern lateral to those before it. That is done only where nothing is bound from
//! outside. Elsewhere the planner does well enough, by starting from what is bound.

use super::walk::{Part, in_pattern, pattern_of};
use crate::graph::{Id, Set, Triple};
use oxrdf::{Term, TermRef};
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern};

/// How many triples of a pattern are tried, to learn how many share a term.
const SAMPLES: usize = 4;

/// A guess at how many terms a path leads to from one.
const PATH_FAN_OUT: usize = 8;

/// Planning is quadratic, and larger joins are mostly made by programs, in a good order.
const MOST_PATTERNS: usize = 64;

/// What the planner asks of a graph. A wrong count costs time, and changes no result.
pub trait Census: Sized {
    fn id(&self, term: TermRef<'_>) -> Option<Id>;

    fn of_graph(&self, name: Id) -> Option<Self>;

    fn count(&self, pattern: [Option<Id>; 3]) -> usize;

    /// One of the triples that were counted.
    fn sample(&self, pattern: [Option<Id>; 3], position: usize) -> Option<Triple>;
}

pub fn order_joins(query: &mut Query, graph: &impl Census) {
    in_pattern(pattern_of(query), &mut |part| {
        // A subquery is evaluated on its own.
        if let Part::Pattern(GraphPattern::Project { inner, .. }) = part {
            unbound(inner, graph);
        }
        !matches!(part, Part::Pattern(GraphPattern::Graph { .. }) | Part::Expression(_))
    });
}

/// For a pattern that is evaluated with no variable bound.
fn unbound(pattern: &mut GraphPattern, graph: &impl Census) {
    use GraphPattern::*;
    match pattern {
        Bgp { .. } | Join { .. } => {
            let mut leaves = Vec::new();
            if gather(pattern, &mut leaves).is_some() && (2..=MOST_PATTERNS).contains(&leaves.len()) {
                let steps = leaves.into_iter().map(|leaf| Step::new(leaf, graph)).collect();
                let chain = ordered(steps, graph).into_iter();
                *pattern =
                    chain.reduce(|left, right| Lateral { left: left.into(), right: right.into() }).unwrap_or_default();
            }
        }
        Union { left, right } | Minus { left, right } => {
            [left, right].into_iter().for_each(|side| unbound(side, graph))
        }
        LeftJoin { left: inner, .. }
        | Filter { inner, .. }
        | Extend { inner, .. }
        | OrderBy { inner, .. }
        | Group { inner, .. } => unbound(inner, graph),
        Graph { name: NamedNodePattern::NamedNode(name), inner } => {
            if let Some(named) = graph.id(name.as_ref().into()).and_then(|name| graph.of_graph(name)) {
                unbound(inner, &named);
            }
        }
        _ => {}
    }
}

/// The triple patterns, paths and table of a join. `None` if it has anything else, or a second table.
fn gather(pattern: &GraphPattern, leaves: &mut Vec<GraphPattern>) -> Option<()> {
    match pattern {
        GraphPattern::Join { left, right } => [left, right].into_iter().try_for_each(|side| gather(side, leaves))?,
        GraphPattern::Bgp { patterns } => {
            if patterns
                .iter()
                .flat_map(|triple| [&triple.subject, &triple.object])
                .any(|end| matches!(end, TermPattern::Triple(_)))
            {
                return None;
            }
            leaves.extend(patterns.iter().map(|triple| GraphPattern::Bgp { patterns: vec![triple.clone()] }));
        }
        GraphPattern::Path { .. } => leaves.push(pattern.clone()),
        GraphPattern::Values { .. } if !matches!(leaves.first(), Some(GraphPattern::Values { .. })) => {
            leaves.insert(0, pattern.clone())
        }
        _ => return None,
    }
    Some(())
}

struct Step {
    pattern: GraphPattern,
    /// By position: its variable or blank node.
    open: Vec<Option<TermPattern>>,
    /// Of a triple pattern.
    constants: [Option<Id>; 3],
    /// How many triples fit those.
    count: usize,
}

impl Step {
    fn new(pattern: GraphPattern, graph: &impl Census) -> Self {
        let terms: Vec<TermPattern> = match &pattern {
            GraphPattern::Bgp { patterns } => {
                vec![patterns[0].subject.clone(), patterns[0].predicate.clone().into(), patterns[0].object.clone()]
            }
            GraphPattern::Path { subject, object, .. } => vec![subject.clone(), object.clone()],
            GraphPattern::Values { variables, .. } => variables.iter().cloned().map(Into::into).collect(),
            _ => Vec::new(),
        };
        let is_open = |term: &TermPattern| matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_));
        let (mut constants, mut count) = ([None; 3], graph.count([None; 3]));
        if let GraphPattern::Bgp { .. } = pattern {
            let known = |term: &TermPattern| {
                if is_open(term) { Some(None) } else { graph.id(Term::try_from(term.clone()).ok()?.as_ref()).map(Some) }
            };
            let found = terms.iter().map(known).collect::<Option<Vec<_>>>();
            constants = found.as_ref().map_or(constants, |found| [found[0], found[1], found[2]]);
            count = found.map_or(0, |_| graph.count(constants));
        }
        Self { pattern, open: terms.into_iter().map(|term| is_open(&term).then_some(term)).collect(), constants, count }
    }

    /// About how many rows it makes of each one that has these variables bound.
    fn fan_out(&self, bound: &Set<TermPattern>, graph: &impl Census) -> usize {
        let is_bound = |position: usize| self.open[position].as_ref().is_some_and(|open| bound.contains(open));
        let free =
            (0..self.open.len()).filter(|&position| self.open[position].is_some() && !is_bound(position)).count();
        match self.pattern {
            // Anywhere but first, a table would be scanned for each row.
            GraphPattern::Values { .. } => 0,
            GraphPattern::Path { .. } => [1, PATH_FAN_OUT, self.count][free],
            _ if free == 0 || self.count == 0 => 0,
            _ if !(0..3).any(is_bound) => self.count,
            _ => {
                let positions = (0..self.count).step_by(self.count.div_ceil(SAMPLES));
                let sharing = positions.filter_map(|position| graph.sample(self.constants, position)).map(|sample| {
                    graph.count([0, 1, 2].map(|at| self.constants[at].or(is_bound(at).then_some(sample[at]))))
                });
                sharing.sum::<usize>().div_ceil(self.count.min(SAMPLES))
            }
        }
    }
}

/// Next is always the step that makes the fewest rows, of those that are linked to the ones before.
fn ordered(mut steps: Vec<Step>, graph: &impl Census) -> Vec<GraphPattern> {
    let (mut order, mut bound) = (Vec::new(), Set::default());
    while !steps.is_empty() {
        let is_linked = |step: &Step| step.open.iter().flatten().any(|open| bound.contains(open));
        let linked: Vec<usize> = (0..steps.len()).filter(|&position| is_linked(&steps[position])).collect();
        let candidates = if linked.is_empty() { (0..steps.len()).collect() } else { linked };
        let next = match candidates[..] {
            [only] => only,
            _ => candidates.into_iter().min_by_key(|&position| steps[position].fan_out(&bound, graph)).unwrap_or(0),
        };
        let step = steps.remove(next);
        bound.extend(step.open.into_iter().flatten());
        order.push(step.pattern);
    }
    order
}
