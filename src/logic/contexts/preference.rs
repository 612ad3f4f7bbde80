//! Which of two justified models is preferred.
//!
//! That depends only on the *kinds* of exception that one has and the other lacks, a kind being a default in a context.
//! So a [`Change`] from one model to another is small, and the change of several conflicts is the union of theirs.

use super::conflicts::{Conflicts, Shape};
use super::hierarchy::{Context, Hierarchy};
use super::rules::Program;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Map, Marks, Partition, Set, sorted};
use crate::options::Preference;

/// Kinds sort by relation, so the relation that counts most comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExceptionKind {
    relation: usize,
    context: Context,
    /// The least default that is handed down from the same places.
    default: u32,
}

/// In order: each kind of exception that the new model takes on (`true`) or is rid of (`false`).
pub type Change = Vec<(ExceptionKind, bool)>;

pub struct Order {
    is_literal: bool,
    kinds: Map<(u32, Context), ExceptionKind>,
    /// The first may be taken on in exchange for the second, which is more specific.
    cheaper: Set<(ExceptionKind, ExceptionKind)>,
}

impl Order {
    pub fn new(
        hierarchy: &Hierarchy,
        program: &Program,
        conflicts: &Conflicts,
        preference: Preference,
        deadline: &Deadline,
    ) -> Result<Self> {
        let mut order =
            Self { is_literal: preference == Preference::Literal, kinds: Map::default(), cheaper: Set::default() };
        let instances = conflicts.shapes.iter().flat_map(|shape| &shape.instances);
        for (relation, context) in
            sorted(instances.map(|&(default, context)| (program.defaults[default as usize].relation, context)))
        {
            let up = &hierarchy.relations[relation].up;
            let mut marks = Marks::new(hierarchy.len());
            let mut above = |context: Context| match context == hierarchy.global() {
                true => Vec::new(),
                false => [marks.beyond(up, context), &[hierarchy.global()]].concat(),
            };
            let over_here = above(context);
            // Each set of places above this context that hands a default down, with its kind.
            let mut places: Vec<(Vec<Context>, ExceptionKind)> = Vec::new();
            for (default, handed) in (0..).zip(&program.defaults).filter(|(_, default)| default.relation == relation) {
                deadline.check()?;
                let from: Vec<Context> =
                    handed.sources.iter().copied().filter(|source| over_here.contains(source)).collect();
                let kind = places
                    .iter()
                    .find(|known| known.0 == from)
                    .map_or(ExceptionKind { relation, context, default }, |known| known.1);
                order.kinds.insert((default, context), kind);
                places.extend((kind.default == default).then_some((from, kind)));
            }
            let higher: Vec<Vec<Context>> =
                places.iter().map(|(from, _)| from.iter().flat_map(|&place| above(place)).collect()).collect();
            let pairs = (0..places.len()).flat_map(|a| (0..places.len()).map(move |b| (a, b)));
            let direct = Adjacency::new(
                pairs
                    .filter(|&(a, b)| places[a].0.iter().any(|place| higher[b].contains(place)))
                    .map(|(a, b)| (a as u32, b as u32)),
            );
            let mut reached = Marks::new(places.len());
            for (general, (_, kind)) in (0..).zip(&places) {
                deadline.check()?;
                let specific = if order.is_literal { &direct[general] } else { reached.beyond(&direct, general) };
                order.cheaper.extend(specific.iter().map(|&other| (*kind, places[other as usize].1)));
            }
        }
        Ok(order)
    }

    pub fn change(&self, shape: &Shape, from: usize, to: usize) -> Change {
        let only_in = |own: usize, other: usize, is_taken: bool| {
            let positions = shape.solutions[own]
                .iter()
                .filter(move |position| shape.solutions[other].binary_search(position).is_err());
            positions.map(move |&position| (self.kinds[&shape.instances[position as usize]], is_taken))
        };
        sorted(only_in(to, from, true).chain(only_in(from, to, false)))
    }

    /// (LP), one way round: every exception taken on is paid for by a more specific one that is dropped.
    fn pays(&self, local: &[(ExceptionKind, bool)], taken: bool) -> bool {
        let paid = |kind| local.iter().any(|&(other, sign)| sign != taken && self.cheaper.contains(&(kind, other)));
        local.iter().all(|&(kind, sign)| sign != taken || paid(kind))
    }

    /// Whether the change leads to a preferred model.
    pub fn improves(&self, change: &[(ExceptionKind, bool)]) -> bool {
        for of_relation in change.chunk_by(|a, b| a.0.relation == b.0.relation) {
            let verdicts = of_relation
                .chunk_by(|a, b| a.0.context == b.0.context)
                .map(|local| (self.pays(local, true), self.pays(local, false)));
            let (mut better, mut worse, mut tied) = (false, false, false);
            for (forth, back) in verdicts {
                (better, worse, tied) = (better || (forth && !back), worse || (back && !forth), tied || forth == back);
            }
            // The transitive order stops at the first relation that differs. The literal one passes over one that ties.
            if !self.is_literal {
                return better && !worse && !tied;
            }
            if better != worse {
                return better;
            }
        }
        false
    }

    /// The sets of conflicts whose solutions must be weighed together. Any other conflict can be weighed alone.
    pub fn entangled(&self, conflicts: &Conflicts) -> Vec<Vec<usize>> {
        let kinds_of = |shape: &Shape| {
            sorted(shape.instances.iter().filter(|_| shape.solutions.len() > 1).map(|instance| self.kinds[instance]))
        };
        let kinds: Vec<Vec<ExceptionKind>> = conflicts.shapes.iter().map(kinds_of).collect();
        let all = sorted(kinds.iter().flatten().copied());
        let mut linked = Partition::new(all.iter().map(|kind| kind.context as usize + 1).max().unwrap_or(0));
        let spans = sorted(
            kinds.iter().flat_map(|own| own.iter().map(|kind| (own[0].context, kind.context))).filter(|(a, b)| a != b),
        );
        spans.iter().for_each(|&(a, b)| linked.join(a, b));
        // Under the literal order, a conflict that is better in one context and worse in another makes a tie that any other can use.
        if self.is_literal && !spans.is_empty() && all.iter().any(|kind| kind.relation != all[0].relation) {
            all.iter().for_each(|kind| linked.join(all[0].context, kind.context));
        }
        let mut clusters: std::collections::BTreeMap<Context, (Vec<ExceptionKind>, Vec<usize>)> = Default::default();
        all.iter().for_each(|&kind| clusters.entry(linked.root(kind.context)).or_default().0.push(kind));
        for (position, conflict) in conflicts.list.iter().enumerate() {
            if let Some(kind) = kinds[conflict.shape].first() {
                clusters.entry(linked.root(kind.context)).or_default().1.push(position);
            }
        }
        clusters
            .into_values()
            .filter(|(kinds, members)| members.len() > 1 && !self.is_chain(kinds))
            .map(|(_, members)| members)
            .collect()
    }

    /// Whether the kinds lie in levels of one context. The most specific difference between two models then decides,
    /// and it lies in a single conflict.
    fn is_chain(&self, kinds: &[ExceptionKind]) -> bool {
        let level = |kind: ExceptionKind| kinds.iter().filter(|&&other| self.cheaper.contains(&(other, kind))).count();
        let in_levels = |a: ExceptionKind, b: ExceptionKind| {
            a.relation != b.relation || self.cheaper.contains(&(a, b)) == (level(a) < level(b))
        };
        kinds.iter().all(|&a| {
            a.context == kinds[0].context
                && (!self.is_literal || a.relation == kinds[0].relation)
                && kinds.iter().all(|&b| in_levels(a, b))
        })
    }
}
