//! The paper's polynomial procedures. Each builds the least interpretation of its kind in which a class has a member.

use super::frames::Frame;
use super::index::{Index, RoleId, Shape};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Adjacency, Map, Marks, Set, sorted};
use crate::owl::{ConceptId, Concepts};

/// Points with their classes.
struct Interpretation<'a> {
    index: &'a Index,
    classes: Vec<Set<ConceptId>>,
    /// The successors that points have been told to have, and not yet been given.
    wanted: Vec<(usize, RoleId, ConceptId)>,
    is_contradictory: bool,
    has_changed: bool,
}

impl<'a> Interpretation<'a> {
    fn new(index: &'a Index) -> Self {
        Self { index, classes: Vec::new(), wanted: Vec::new(), is_contradictory: false, has_changed: false }
    }

    fn add_point(&mut self, class: ConceptId) -> usize {
        self.classes.push(Set::default());
        let point = self.classes.len() - 1;
        self.add(point, vec![(class, true), (Concepts::TOP, true)]);
        point
    }

    /// Puts a point in classes, and closes it under the axioms. A class that is not told is true of it already.
    fn add(&mut self, point: usize, mut waiting: Vec<(ConceptId, bool)>) {
        let (index, own) = (self.index, &mut self.classes[point]);
        while let Some((class, is_told)) = waiting.pop() {
            if !own.insert(class) {
                continue;
            }
            self.has_changed = true;
            self.is_contradictory |=
                class == Concepts::BOTTOM || !index.disjoint_groups[class].iter().all(|&group| own.insert(group));
            match *index.shape(class) {
                Shape::And(ref parts) if is_told => waiting.extend(parts.iter().map(|&part| (part, true))),
                Shape::Some(role, filler) if is_told => self.wanted.push((point, role, filler)),
                _ => {}
            }
            waiting.extend(index.told[class].iter().map(|&above| (above, true)));
            waiting.extend(
                index.conjunctions[class]
                    .iter()
                    .filter(|(other, _)| own.contains(other))
                    .map(|&(_, both)| (both, false)),
            );
        }
    }

    /// The restrictions that are true of whatever has one of these points as a successor by a role that passes.
    fn restrictions(
        &self,
        points: impl IntoIterator<Item = usize>,
        passes: impl Fn(RoleId) -> bool,
    ) -> Vec<(ConceptId, bool)> {
        let found = points
            .into_iter()
            .flat_map(|point| &self.classes[point])
            .flat_map(|&class| &self.index.restrictions[class]);
        sorted(found.filter(|&&(role, _)| passes(role)).map(|&(_, restriction)| (restriction, false)))
    }

    /// Repeats a round until nothing changes, and gives the classes of a point, unless there is no interpretation.
    fn settle(
        mut self,
        point: usize,
        deadline: &Deadline,
        mut round: impl FnMut(&mut Self),
    ) -> Result<Option<Vec<ConceptId>>> {
        while std::mem::take(&mut self.has_changed) && !self.is_contradictory {
            deadline.check()?;
            round(&mut self);
        }
        Ok((!self.is_contradictory).then(|| self.classes[point].iter().copied().collect()))
    }

    /// Gives each wanted successor the one point of its filler, and returns the new edges.
    fn give_successors(&mut self, points: &mut Map<ConceptId, usize>) -> Vec<(u32, u32)> {
        let mut edges = Vec::new();
        while let Some((from, _, filler)) = self.wanted.pop() {
            edges.push((from as u32, *points.entry(filler).or_insert_with(|| self.add_point(filler)) as u32));
        }
        edges
    }
}

/// For an equivalence relation: all points that the root reaches form one cluster, in which each sees all.
pub fn in_cluster(index: &Index, root: ConceptId, deadline: &Deadline) -> Result<Option<Vec<ConceptId>>> {
    let (mut model, mut points) = (Interpretation::new(index), Map::default());
    model.add_point(root);
    model.settle(0, deadline, |model| {
        model.give_successors(&mut points);
        let everywhere = model.restrictions(0..model.classes.len(), |_| true);
        (0..model.classes.len()).for_each(|point| model.add(point, everywhere.clone()));
    })
}

/// For a Noetherian order: a filler's point stands for its topmost members, so points on a cycle are one and share their classes.
pub fn in_order(index: &Index, root: ConceptId, deadline: &Deadline) -> Result<Option<Vec<ConceptId>>> {
    let (mut model, mut points, mut edges) = (Interpretation::new(index), Map::default(), Vec::new());
    model.add_point(root);
    model.settle(0, deadline, |model| {
        edges.extend(model.give_successors(&mut points));
        let forwards = Adjacency::new(edges.iter().copied());
        let (backwards, [mut above, mut below]) =
            (forwards.reversed(), [0; 2].map(|_| Marks::new(model.classes.len())));
        for point in 0..model.classes.len() {
            above.reach(&forwards, [point as u32]);
            let cycle = below.reach(&backwards, [point as u32]).iter().filter(|&&other| above.contains(other));
            // Disjointness marks are not classes, and each point makes its own.
            let shared = cycle
                .flat_map(|&other| &model.classes[other as usize])
                .filter(|&&class| !index.is_individual(class))
                .map(|&class| (class, false));
            let new = shared
                .chain(model.restrictions(above.members().iter().map(|&other| other as usize), |_| true))
                .collect();
            model.add(point, new);
        }
    })
}

/// With at most one successor by each role, there is no choice in making a class true at a point.
pub fn on_frames(
    index: &Index,
    frames: &[Frame],
    root: ConceptId,
    deadline: &Deadline,
) -> Result<Option<Vec<ConceptId>>> {
    let mut common: Option<Vec<ConceptId>> = None;
    for (frame, start) in frames.iter().flat_map(|frame| (0..frame.points).map(move |start| (frame, start))) {
        let (mut model, edges) = (Interpretation::new(index), frame.edges_in(index));
        (0..frame.points).for_each(|point| _ = model.add_point(if point == start { root } else { Concepts::TOP }));
        edges
            .iter()
            .for_each(|&(_, role, to)| model.add(to, index.ranges[role].iter().map(|&class| (class, true)).collect()));
        let found = model.settle(start, deadline, |model| {
            while let Some((from, role, filler)) = model.wanted.pop() {
                match edges.iter().find(|&&(start, along, _)| (start, along) == (from, role)) {
                    Some(&(.., to)) => model.add(to, vec![(filler, true)]),
                    None => model.is_contradictory = true,
                }
            }
            edges
                .iter()
                .for_each(|&(from, role, to)| model.add(from, model.restrictions([to], |wanted| wanted == role)));
        })?;
        if let Some(found) = found.map(sorted) {
            common.get_or_insert_with(|| found.clone()).retain(|class| found.binary_search(class).is_ok());
        }
    }
    Ok(common)
}
