//! Finite frames, and subsumption over them by SAT.

use super::index::{Index, RoleId, Shape};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Id, Names, Triple, sorted};
use crate::logic::Input;
use crate::owl::{Axiom, ConceptId, Concepts, Role};
use crate::solver::sat::{Lit, Sat};
use crate::vocab::*;
use rayon::prelude::*;

pub struct Frame {
    pub points: usize,
    /// In order.
    edges: Vec<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    from: usize,
    property: Id,
    to: usize,
}

/// The frames that obey the axioms about roles. No model is based on any other.
pub fn read<'a>(input: Input<'_>, axioms: impl Iterator<Item = &'a Axiom> + Clone) -> Result<Vec<Frame>> {
    let graph = input.index.graph;
    let broken = |triple: Triple, problem: &str| Error::input(problem).at(Names::new(input.dataset).place(triple));
    let read_frame = |&declaration: &Triple| {
        let points: Vec<Id> = graph.objects(declaration[0], POINT).collect();
        let read_edge = |&triple: &Triple| match [FROM, ROLE, TO].map(|part| graph.starting(&[triple[2], part])) {
            [[from], [role], [to]] => {
                let ends = points.binary_search(&from[2]).ok().zip(points.binary_search(&to[2]).ok());
                ends.map(|(from, to)| Edge { from, property: role[2], to })
                    .ok_or_else(|| broken(triple, "an end of this edge is not a ty:point of its frame"))
            }
            _ => Err(broken(triple, "an edge needs exactly one ty:from, ty:role and ty:to")),
        };
        let edges = graph.starting(&[declaration[0], EDGE]).iter().map(read_edge).collect::<Result<Vec<_>>>()?;
        if points.is_empty() {
            Err(broken(declaration, "a frame needs a ty:point"))
        } else {
            Ok(Frame { points: points.len(), edges: sorted(edges) })
        }
    };
    let mut frames = input.index.typed(FRAME).iter().map(read_frame).collect::<Result<Vec<_>>>()?;
    frames.retain(|frame| axioms.clone().all(|axiom| frame.obeys(axiom)));
    if frames.is_empty() {
        return Err(Error::no_model(
            "the input has no model: every frame breaks an axiom about its roles, which have exactly the edges listed",
        ));
    }
    Ok(frames)
}

impl Frame {
    pub fn is_functional(&self) -> bool {
        self.edges.windows(2).all(|pair| (pair[0].from, pair[0].property) != (pair[1].from, pair[1].property))
    }

    pub fn properties(&self) -> impl Iterator<Item = Id> {
        self.edges.iter().map(|edge| edge.property)
    }

    /// The edges of the roles that the axioms know.
    pub fn edges_in(&self, index: &Index) -> Vec<(usize, RoleId, usize)> {
        self.edges
            .iter()
            .filter_map(|&Edge { from, property, to }| Some((from, *index.roles.get(&property)?, to)))
            .collect()
    }

    /// The pairs of points that a chain of roles joins.
    fn pairs(&self, chain: &[Role]) -> Vec<(usize, usize)> {
        let step = |pairs: Vec<(usize, usize)>, role: &Role| {
            let onwards = |&(start, at): &(usize, usize)| {
                self.edges
                    .iter()
                    .filter(move |edge| edge.from == at && edge.property == role.property())
                    .map(move |edge| (start, edge.to))
            };
            sorted(pairs.iter().flat_map(onwards))
        };
        chain.iter().fold((0..self.points).map(|point| (point, point)).collect(), step)
    }

    pub fn obeys(&self, axiom: &Axiom) -> bool {
        let (Axiom::SubRole(_, role) | Axiom::Trait(role, _)) = *axiom else { return true };
        let own = self.pairs(&[role]);
        let includes = |chain: &[Role]| self.pairs(chain).iter().all(|pair| own.contains(pair));
        match *axiom {
            Axiom::SubRole(ref chain, _) => includes(chain),
            Axiom::Trait(_, TRANSITIVE_PROPERTY) => includes(&[role, role]),
            Axiom::Trait(_, REFLEXIVE_PROPERTY) => includes(&[]),
            Axiom::Trait(_, SYMMETRIC_PROPERTY) => own.iter().all(|&(a, b)| own.contains(&(b, a))),
            Axiom::Trait(_, FUNCTIONAL_PROPERTY) => own.windows(2).all(|pair| pair[0].0 != pair[1].0),
            _ => includes(&[]) && includes(&[role, role]) && own.iter().all(|&(a, b)| a == b || !own.contains(&(b, a))),
        }
    }

    /// A literal for each class at each point, true exactly if the point is in the class.
    fn encode(&self, index: &Index, sat: &mut Sat) -> Result<Vec<Vec<Lit>>> {
        let fresh = |sat: &mut Sat, class| match class {
            Concepts::TOP => sat.truth,
            Concepts::BOTTOM => !sat.truth,
            _ => sat.fresh(),
        };
        let members: Vec<Vec<Lit>> = (0..self.points)
            .map(|_| (0..index.shapes.len() as ConceptId).map(|class| fresh(sat, class)).collect())
            .collect();
        let edges = self.edges_in(index);
        for (point, own) in members.iter().enumerate() {
            for (shape, &whole) in index.shapes.iter().zip(own) {
                // A restriction is the negation of a conjunction of negations.
                let (whole, parts): (Lit, Vec<Lit>) = match *shape {
                    Shape::Plain | Shape::Loop(_) | Shape::Literal => continue,
                    Shape::And(ref parts) => (whole, parts.iter().map(|&part| own[part as usize]).collect()),
                    Shape::Some(role, filler) => (
                        !whole,
                        edges
                            .iter()
                            .filter(|&&(from, along, _)| (from, along) == (point, role))
                            .map(|&(.., to)| !members[to][filler as usize])
                            .collect(),
                    ),
                };
                parts.iter().for_each(|&part| sat.add([!whole, part]));
                sat.add(parts.iter().map(|&part| !part).chain([whole]));
            }
            index
                .told
                .iter()
                .filter(|&(below, _)| !index.is_individual(below))
                .for_each(|(below, &above)| sat.add([!own[below as usize], own[above as usize]]));
            let grouped = sorted(index.disjoint_groups.iter().map(|(class, &group)| (group, own[class as usize])));
            for group in grouped.chunk_by(|a, b| a.0 == b.0) {
                let members: Vec<Lit> = group.iter().map(|&(_, member)| member).collect();
                if members.len() > 1 {
                    let only_one = sat.at_most(&members, 1)?;
                    sat.add(only_one);
                }
            }
        }
        for &(_, role, to) in &edges {
            index.ranges[role].iter().for_each(|&class| sat.add([members[to][class as usize]]));
        }
        Ok(members)
    }
}

/// For each root, the classes that its members are in, at every point of every frame. `None` if it has none.
pub fn by_sat(
    index: &Index,
    frames: &[Frame],
    roots: &[ConceptId],
    deadline: &Deadline,
) -> Result<Vec<Option<Vec<ConceptId>>>> {
    let solve_some = |roots: &[ConceptId]| {
        let mut common: Vec<Option<Vec<ConceptId>>> = vec![None; roots.len()];
        for frame in frames {
            let mut sat = Sat::default();
            for own in frame.encode(index, &mut sat)? {
                for (&root, common) in roots.iter().zip(&mut common) {
                    // Each model either is the first, or lacks a class that all before it had.
                    loop {
                        let news =
                            common.as_ref().map(|classes| sat.any(classes.iter().map(|&class| !own[class as usize])));
                        let has_model = sat.solve(&[own[root as usize], news.unwrap_or(sat.truth)], deadline)?;
                        if has_model {
                            common
                                .get_or_insert_with(|| (0..own.len() as ConceptId).collect())
                                .retain(|&class| sat.is_true(own[class as usize]));
                        }
                        news.into_iter().for_each(|news| sat.add([!news]));
                        if !has_model {
                            break;
                        }
                    }
                }
            }
        }
        Ok(common)
    };
    let share = roots.len().div_ceil(rayon::current_num_threads()).max(16);
    Ok(roots.par_chunks(share).map(solve_some).collect::<Result<Vec<_>>>()?.concat())
}
