//! Makes a query over a default graph that is the union of several correct, and quick.

use super::walk::{each_basic_pattern, has_exists};
use crate::graph::Set;
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use spargebra::Query;
use spargebra::algebra::GraphPattern;
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

/// Oxigraph matches a triple once for each graph that has it, but in SPARQL the default graph is a set.
pub fn count_each_triple_once(query: &mut Query) {
    each_basic_pattern(query, &mut |pattern| {
        *pattern = GraphPattern::Distinct { inner: Box::new(std::mem::take(pattern)) }
    });
}

/// Each graph of the default graph costs every lookup a seek, and most patterns match in one only. So this sends each
/// triple pattern to the graphs that `places` names for it, `None` being the default graph. It does nothing, and
/// returns `false`, where it cannot.
///
/// The planner takes a union for larger than it is, and would choose a worse order of joins. So a pattern goes to
/// several graphs only if the order can be fixed here.
pub fn send_to_graphs(query: &mut Query, places: impl Fn(&TriplePattern) -> Vec<Option<NamedNode>>) -> bool {
    let known = std::cell::RefCell::new(crate::graph::Map::default());
    let places =
        |triple: &TriplePattern| known.borrow_mut().entry(triple.clone()).or_insert_with(|| places(triple)).clone();
    let send = |triple: &TriplePattern| {
        let alone = || GraphPattern::Bgp { patterns: vec![triple.clone()] };
        let in_graph = |name| GraphPattern::Graph { name: NamedNodePattern::NamedNode(name), inner: Box::new(alone()) };
        let sides = places(triple).into_iter().map(|place| place.map_or_else(alone, in_graph));
        sides.reduce(|left, right| GraphPattern::Union { left: left.into(), right: right.into() }).unwrap_or_else(alone)
    };
    let has_exists = has_exists(query);
    let (Query::Select { pattern, .. } | Query::Construct { pattern, .. } | Query::Ask { pattern, .. }) = query else {
        return false;
    };
    let core = under_modifiers(pattern);
    if let GraphPattern::Bgp { patterns } = core
        && let Some(ordered) = join_order(patterns).filter(|_| !has_exists)
    {
        let chain = ordered
            .into_iter()
            .map(send)
            .reduce(|left, right| GraphPattern::Lateral { left: left.into(), right: right.into() });
        *core = chain.unwrap_or_default();
        return true;
    }
    let mut can_send = true;
    each_basic_pattern(query, &mut |pattern| {
        can_send = can_send
            && matches!(pattern, GraphPattern::Bgp { patterns } if patterns.iter().all(|triple| places(triple).len() < 2));
    });
    each_basic_pattern(query, &mut |pattern| {
        if can_send && let GraphPattern::Bgp { patterns } = pattern {
            let parts = patterns.iter().map(send);
            *pattern = parts
                .reduce(|left, right| GraphPattern::Join { left: left.into(), right: right.into() })
                .unwrap_or_default();
        }
    });
    can_send
}

fn under_modifiers(pattern: &mut GraphPattern) -> &mut GraphPattern {
    use GraphPattern::*;
    match pattern {
        Project { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. }
        | OrderBy { inner, .. }
        | Extend { inner, .. }
        | Filter { inner, .. }
        | Group { inner, .. } => under_modifiers(inner),
        core => core,
    }
}

/// As oxigraph orders them: next is always the linked pattern with the most telling terms known. `None` if some are
/// not linked to the rest, or hold a triple term.
fn join_order(patterns: &[TriplePattern]) -> Option<Vec<&TriplePattern>> {
    let terms =
        |triple: &TriplePattern| [triple.subject.clone(), triple.predicate.clone().into(), triple.object.clone()];
    let is_open = |term: &TermPattern| matches!(term, TermPattern::Variable(_) | TermPattern::BlankNode(_));
    if patterns.iter().flat_map(terms).any(|term| matches!(term, TermPattern::Triple(_))) {
        return None;
    }
    let (mut waiting, mut ordered, mut bound): (Vec<_>, Vec<_>, Set<_>) =
        (patterns.iter().collect(), Vec::new(), Set::default());
    while !waiting.is_empty() {
        let is_linked =
            |triple: &TriplePattern| ordered.is_empty() || terms(triple).iter().any(|term| bound.contains(term));
        let vagueness = |triple: &TriplePattern| {
            let [subject, predicate, object] = terms(triple).map(|term| is_open(&term) && !bound.contains(&term));
            (subject, object, predicate, triple.predicate == NamedNodePattern::NamedNode(rdf::TYPE.into()))
        };
        let linked = (0..waiting.len()).filter(|&position| is_linked(waiting[position]));
        let next = waiting.remove(linked.min_by_key(|&position| vagueness(waiting[position]))?);
        bound.extend(terms(next).into_iter().filter(is_open));
        ordered.push(next);
    }
    Some(ordered)
}
