//! The hierarchy of properties, and the links between individuals and to literals.

use super::case::{Case, Procedure};
use super::index::{Index, RoleId};
use super::saturation::Saturation;
use super::subsumers::subsumers;
use crate::error::Result;
use crate::graph::{FIRST_UNNAMED, Id, Map, Set, Triple, Value, sorted, term};
use crate::logic::{Collector, Input};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role, Roles, Statement};
use crate::vocab::SAME_AS;

/// For each property, itself and those above it, in order.
pub struct Hierarchy(Map<Id, Vec<Id>>);

impl Hierarchy {
    pub fn new(index: &Index, roles: &Roles) -> Self {
        let named = index.roles.keys().filter(|&&property| property < FIRST_UNNAMED);
        Self(named.map(|&property| (property, roles.at_or_above(property))).collect())
    }

    /// Frames, and chains with a reflexive role, give inclusions that are not stated: p ⊑ q if ∃p.X ⊑ ∃q.X for a new X.
    pub fn add_unstated(
        &mut self,
        case: &Case,
        statements: &[Statement],
        concepts: &Concepts,
        input: Input<'_>,
    ) -> Result<()> {
        if let Procedure::FunctionalFrames(frames) | Procedure::OtherFrames(frames) = &case.procedure {
            for property in frames.iter().flat_map(|frame| frame.properties()) {
                self.0.entry(property).or_insert_with(|| vec![property]);
            }
        }
        let (mut concepts, properties) = (concepts.clone(), sorted(self.0.keys().copied()));
        let marker = concepts.marker();
        let probes: Vec<ConceptId> =
            properties.iter().map(|&property| concepts.add(Concept::Some(Role::Named(property), marker))).collect();
        let probed: Map<ConceptId, Id> = probes.iter().copied().zip(properties.iter().copied()).collect();
        let axioms = statements.iter().filter(|statement| !statement.axiom.is_assertion());
        let index = Index::new(axioms, &probes, &mut concepts, input.dataset);
        let found = subsumers(case, &index, &probes, &|class| probed.get(&class).copied(), (input.deadline, u64::MAX))?;
        for (property, above) in properties.into_iter().zip(found) {
            self.0
                .entry(property)
                .and_modify(|known| *known = sorted(known.drain(..).chain(above.into_iter().flatten())));
        }
        Ok(())
    }

    pub fn write(&self, collector: &mut Collector<'_>) -> Result<()> {
        self.0.iter().try_for_each(|(&property, above)| collector.superproperties(property, above.clone()))
    }

    pub fn write_links(
        &self,
        statements: &[Statement],
        index: &Index,
        saturation: &Saturation,
        input: Input<'_>,
        collector: &mut Collector<'_>,
    ) -> Result<()> {
        let mut above: Vec<&[Id]> = vec![&[]; index.roles.len()];
        self.0.iter().for_each(|(property, own)| above[index.roles[property] as usize] = own);
        let triples = |links: &mut dyn Iterator<Item = (RoleId, ConceptId)>, to: Id| -> Vec<Triple> {
            let named = links.filter_map(|(role, from)| {
                Some((index.term(from).filter(|&it| it < FIRST_UNNAMED)?, above[role as usize]))
            });
            sorted(named.flat_map(|(from, above)| above.iter().map(move |&property| [from, property, to])))
        };
        for (&to, root) in index.individuals.iter().zip(index.individual_roots()) {
            collector.strict(triples(&mut saturation.links_to(root), to))?;
            let same = saturation.aliases(root).filter(|&alias| alias != root).filter_map(|alias| index.term(alias));
            collector.strict(same.filter(|&from| from < FIRST_UNNAMED).map(|from| [from, SAME_AS, to]))?;
        }
        let (text, mut spelt) = (|term| input.dataset.terms.text(term), Set::default());
        for statement in statements {
            if let Axiom::Value(from, role, to) = statement.axiom
                && term::is_literal(text(to))
                && let Some(from) = index.individual(from)
            {
                let found =
                    triples(&mut holders((index.roles[&role.property()], from), index, saturation).into_iter(), to);
                spelt.extend(
                    found.iter().filter(|_| !index.literals.is_empty()).map(|it| (it[0], it[1], Value::of(text(to)))),
                );
                collector.strict(found)?;
            }
        }
        // A value that is there in the spelling of an assertion needs no second one.
        for &(class, literal) in &index.literals {
            let (found, value) = (triples(&mut saturation.links_to(class), literal), Value::of(text(literal)));
            collector.strict(found.into_iter().filter(|it| !spelt.contains(&(it[0], it[1], value.clone()))))?;
        }
        Ok(())
    }
}

/// Who has a literal, and by which role, given one that has it. A literal is no individual, but a chain can end in it.
fn holders(first: (RoleId, ConceptId), index: &Index, saturation: &Saturation) -> Set<(RoleId, ConceptId)> {
    let (mut holders, mut waiting) = (Set::default(), vec![first]);
    while let Some((role, holder)) = waiting.pop() {
        if !holders.insert((role, holder)) {
            continue;
        }
        waiting.extend(saturation.aliases(holder).map(|alias| (role, alias)));
        if index.comes_second[role as usize][0] {
            for (before, source) in saturation.predecessors(holder) {
                let chains = index.chains[before].iter().filter(|(second, _)| index.is_below(role, *second));
                waiting.extend(chains.map(|&(_, result)| (result, source)));
            }
        }
    }
    holders
}
