//! The hierarchy of properties with their inverses, and their chains.

use super::{Axiom, Role};
use crate::graph::{Adjacency, Id, Map, Marks, components, sorted};
use crate::vocab::{SYMMETRIC_PROPERTY, TRANSITIVE_PROPERTY};

/// A property or, with the low bit set, its inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RoleId(u32);

impl RoleId {
    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn forward(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// A set of roles is summed up by the union of these.
    pub fn bit(self) -> u64 {
        1 << (self.0 % 64)
    }
}

/// Two roles or more, one after the other, below a role.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chain {
    pub steps: Vec<RoleId>,
    pub result: RoleId,
}

#[derive(Default, Clone)]
struct Entry {
    /// In order, with the role itself.
    above: Vec<RoleId>,
    above_bits: u64,
    /// The positions of the chains whose result is at or below it.
    chains: Vec<usize>,
}

#[derive(Default)]
pub struct RoleBox {
    ids: Map<Id, RoleId>,
    properties: Vec<Id>,
    entries: Vec<Entry>,
    /// In order. Each is here backwards too.
    chains: Vec<Chain>,
    /// By property: a number that it shares with those that it is made of and is a part of.
    cycles: Vec<usize>,
}

impl RoleBox {
    pub fn new<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let mut roles = Self::default();
        let inclusions: Vec<Chain> = axioms.into_iter().filter_map(|axiom| roles.inclusion(axiom)).collect();
        let backwards = inclusions.iter().map(|Chain { steps, result }| Chain {
            steps: steps.iter().rev().map(|step| step.inverse()).collect(),
            result: result.inverse(),
        });
        let (single, chains): (Vec<_>, _) =
            sorted(backwards.chain(inclusions.clone())).into_iter().partition(|chain| chain.steps.len() == 1);
        let parents = Adjacency::new(single.iter().map(|inclusion| (inclusion.steps[0].0, inclusion.result.0)));
        let mut met = Marks::new(roles.entries.len());
        for (role, entry) in (0..).zip(&mut roles.entries) {
            entry.above = sorted(met.reach(&parents, [role]).iter().map(|&above| RoleId(above)));
            entry.above_bits = entry.above.iter().fold(0, |bits, above| bits | above.bit());
        }
        roles.chains = chains;
        for (position, chain) in roles.chains.iter().enumerate() {
            for above in roles.entries[chain.result.index()].above.clone() {
                roles.entries[above.index()].chains.push(position);
            }
        }
        let uses = inclusions.iter().flat_map(|chain| chain.steps.iter().map(|step| (step.0 / 2, chain.result.0 / 2)));
        for (number, cycle) in components(&Adjacency::new(uses), roles.properties.len()).iter().enumerate() {
            cycle.iter().for_each(|&property| roles.cycles[property as usize] = number);
        }
        roles
    }

    fn inclusion(&mut self, axiom: &Axiom) -> Option<Chain> {
        let (steps, result) = match *axiom {
            Axiom::SubRole(ref steps, result) => (steps.clone(), result),
            Axiom::Trait(role, TRANSITIVE_PROPERTY) => (vec![role, role], role),
            Axiom::Trait(role, SYMMETRIC_PROPERTY) => (vec![role.inverse()], role),
            _ => return None,
        };
        Some(Chain { steps: steps.into_iter().map(|step| self.add(step)).collect(), result: self.add(result) })
    }

    pub fn add(&mut self, role: Role) -> RoleId {
        self.find(role).unwrap_or_else(|| {
            let new = RoleId(self.entries.len() as u32);
            let alone = |role: RoleId| Entry { above: vec![role], above_bits: role.bit(), chains: Vec::new() };
            self.entries.extend([new, new.inverse()].map(alone));
            self.ids.insert(role.property(), new);
            self.properties.push(role.property());
            self.cycles.push(usize::MAX - new.index());
            if matches!(role, Role::Inverse(_)) { new.inverse() } else { new }
        })
    }

    pub fn find(&self, role: Role) -> Option<RoleId> {
        self.ids.get(&role.property()).map(|&id| if matches!(role, Role::Inverse(_)) { id.inverse() } else { id })
    }

    /// `None` for an inverse.
    pub fn name(&self, role: RoleId) -> Option<Id> {
        (role == role.forward()).then(|| self.properties[role.index() / 2])
    }

    /// In order, with the role itself.
    pub fn above(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].above
    }

    pub fn above_bits(&self, role: RoleId) -> u64 {
        self.entries[role.index()].above_bits
    }

    #[inline]
    pub fn is_below(&self, role: RoleId, other: RoleId) -> bool {
        let entry = &self.entries[role.index()];
        role == other || (entry.above_bits & other.bit() != 0 && entry.above.binary_search(&other).is_ok())
    }

    pub fn are_equivalent(&self, a: RoleId, b: RoleId) -> bool {
        self.is_below(a, b) && self.is_below(b, a)
    }

    /// Whether no chain gives it, so that it links only neighbours.
    pub fn is_simple(&self, role: RoleId) -> bool {
        self.entries[role.index()].chains.is_empty()
    }

    pub fn properties(&self) -> &[Id] {
        &self.properties
    }

    /// Whether a chain says more than that a role is transitive.
    pub fn has_mixed_chains(&self) -> bool {
        !self.chains.iter().all(|chain| self.is_transitivity(chain))
    }

    /// In order: the properties that a chain gives, and whose paths may begin with a link by this role.
    pub fn begun_by(&self, role: RoleId) -> Vec<RoleId> {
        let (mut waiting, mut met) = (vec![role], crate::graph::Set::default());
        while let Some(role) = waiting.pop() {
            for &above in self.above(role).iter().filter(|&&above| met.insert(above)) {
                let from = self.chains.partition_point(|chain| chain.steps[0] < above);
                waiting.extend(
                    self.chains[from..].iter().take_while(|chain| chain.steps[0] == above).map(|chain| chain.result),
                );
            }
        }
        sorted(met.into_iter().filter(|&role| role == role.forward() && !self.is_simple(role)))
    }

    pub fn chains_below(&self, role: RoleId) -> impl Iterator<Item = &Chain> {
        self.entries[role.index()].chains.iter().map(|&position| &self.chains[position])
    }

    pub fn is_transitivity(&self, chain: &Chain) -> bool {
        chain.steps.len() == 2 && chain.steps.iter().all(|&step| self.are_equivalent(step, chain.result))
    }

    /// Whether the result is made of itself at one end of the chain at most, as OWL 2 DL demands.
    pub fn is_regular(&self, chain: &Chain) -> bool {
        let others = match &chain.steps[..] {
            _ if self.is_transitivity(chain) => &[],
            [first, rest @ ..] if self.are_equivalent(*first, chain.result) => rest,
            [rest @ .., last] if self.are_equivalent(*last, chain.result) => rest,
            all => all,
        };
        others.iter().all(|step| self.cycles[step.index() / 2] != self.cycles[chain.result.index() / 2])
    }
}
