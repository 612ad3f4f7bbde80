//! Classes or properties under their direct parents.

use crate::graph::{Id, Map, Set, sorted};
use crate::vocab::NOTHING;

pub struct Hierarchy {
    /// In order.
    terms: Vec<Id>,
    parents: Map<Id, Vec<Id>>,
    /// Under `None` are the roots.
    children: Map<Option<Id>, Vec<Id>>,
}

impl Hierarchy {
    /// The pairs, each a term and one above it, should be transitive. If not, a term may keep a parent that is implied.
    pub fn new(terms: Vec<Id>, pairs: impl Iterator<Item = (Id, Id)>) -> Self {
        let is_term = |term: &Id| terms.binary_search(term).is_ok();
        let pairs = sorted(pairs.filter(|(below, above)| is_term(below) && is_term(above)));
        let mut above: Map<Id, Vec<Id>> = Map::default();
        // Equivalent terms stand side by side.
        for &(below, higher) in pairs.iter().filter(|&&(below, higher)| pairs.binary_search(&(higher, below)).is_err())
        {
            above.entry(below).or_default().push(higher);
        }
        let above = |term: Id| above.get(&term).map_or(&[][..], Vec::as_slice);
        let direct = |term: Id| {
            if pairs.binary_search(&(term, NOTHING)).is_ok() && term != NOTHING {
                return vec![NOTHING];
            }
            let (mut candidates, mut implied) = (above(term).to_vec(), Set::<Id>::default());
            candidates.sort_by_key(|&higher| std::cmp::Reverse(above(higher).len()));
            candidates.retain(|&higher| {
                let is_direct = !implied.contains(&higher);
                implied.extend(above(higher).iter().filter(|_| is_direct));
                is_direct
            });
            candidates
        };
        let parents: Map<Id, Vec<Id>> = terms.iter().map(|&term| (term, direct(term))).collect();
        let mut children: Map<Option<Id>, Vec<Id>> = Map::default();
        for &term in &terms {
            let places = parents[&term].iter().copied().map(Some).chain(parents[&term].is_empty().then_some(None));
            places.for_each(|place| children.entry(place).or_default().push(term));
        }
        Self { terms, parents, children }
    }

    pub fn has(&self, term: Id) -> bool {
        self.terms.binary_search(&term).is_ok()
    }

    /// How many terms it has, other than `owl:Nothing`.
    pub fn size(&self) -> usize {
        self.terms.len() - usize::from(self.has(NOTHING))
    }

    pub fn parents(&self, term: Id) -> &[Id] {
        self.parents.get(&term).map_or(&[], Vec::as_slice)
    }

    pub fn children(&self, term: Option<Id>) -> &[Id] {
        self.children.get(&term).map_or(&[], Vec::as_slice)
    }

    /// One way from a root down to the term.
    pub fn path(&self, term: Id) -> Vec<Id> {
        let mut met = Set::default();
        let upward = std::iter::successors(Some(term), |&term| self.parents(term).first().copied());
        let mut path: Vec<Id> = upward.take_while(|&term| met.insert(term)).collect();
        path.reverse();
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parent_is_above_with_nothing_between() {
        for seed in 0..200 {
            let (rng, terms) = (&mut fastrand::Rng::with_seed(seed), Vec::from_iter(1000..1008));
            let mut pairs: Set<(Id, Id)> =
                (0..rng.usize(..14)).map(|_| (rng.u32(1000..1008), rng.u32(1000..1008))).collect();
            for &middle in &terms {
                for (&below, &above) in terms.iter().flat_map(|below| terms.iter().map(move |above| (below, above))) {
                    if pairs.contains(&(below, middle)) && pairs.contains(&(middle, above)) {
                        pairs.insert((below, above));
                    }
                }
            }
            let hierarchy = Hierarchy::new(terms.clone(), pairs.iter().copied());
            let is_below = |a, b| pairs.contains(&(a, b)) && !pairs.contains(&(b, a));
            for &term in &terms {
                let is_parent = |&above: &Id| {
                    is_below(term, above) && !terms.iter().any(|&it| is_below(term, it) && is_below(it, above))
                };
                assert_eq!(
                    sorted(hierarchy.parents(term).to_vec()),
                    sorted(terms.iter().copied().filter(is_parent)),
                    "seed {seed}"
                );
            }
        }
    }
}
