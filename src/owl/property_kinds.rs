//! Which properties have literals as their values. RDF need not declare that, and a property shares it with all above and
//! below it.

use super::data_ranges::Resolver;
use super::{Axiom, Concept, ConceptId, Concepts, Role, Statement};
use crate::graph::{Id, Partition, Set, term};
use crate::vocab::*;

#[derive(Default)]
pub struct PropertyKinds {
    of_literals: Set<Id>,
    /// Those of which more matters than having some value.
    constrained: Set<Id>,
}

/// A declaration counts for more than an axiom, and that for more than an assertion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Evidence {
    AssertedLiteral,
    AssertedIndividual,
    DataAxiom,
    ObjectAxiom,
    DeclaredData,
    DeclaredObject,
}

use Evidence::*;

struct Survey<'a, 'r> {
    concepts: &'a Concepts,
    resolver: &'a mut Resolver<'r>,
    evidence: Set<(Id, Evidence)>,
    constrained: Set<Id>,
}

impl PropertyKinds {
    pub(super) fn new(statements: &[Statement], concepts: &Concepts, resolver: &mut Resolver<'_>) -> Self {
        let dataset = resolver.names.dataset;
        let mut survey = Survey { concepts, resolver, evidence: Set::default(), constrained: Set::default() };
        concepts.iter().for_each(|concept| survey.expression(concept));
        let (mut families, mut properties) = (Partition::new(dataset.terms.len() as usize), Set::default());
        for Statement { axiom, .. } in statements {
            survey.axiom(axiom);
            properties.extend(axiom.roles().into_iter().map(Role::property));
            if let Axiom::SubRole(..) | Axiom::DisjointRoles(_) = axiom {
                axiom.roles().windows(2).for_each(|pair| families.join(pair[0].property(), pair[1].property()));
            }
        }
        properties.extend(concepts.iter().filter_map(Concept::role).map(Role::property));
        for (kind, evidence) in [(DATATYPE_PROPERTY, DeclaredData), (OBJECT_PROPERTY, DeclaredObject)] {
            let declared = dataset.union().iter().filter(|triple| triple[1..] == [TYPE, kind]);
            survey.evidence.extend(declared.map(|triple| (triple[0], evidence)));
        }
        survey.evidence.extend([(BOTTOM_DATA_PROPERTY, DeclaredData), (TOP_OBJECT_PROPERTY, DeclaredObject)]);
        properties.extend(survey.evidence.iter().map(|&(property, _)| property));

        let by_family =
            crate::graph::sorted(survey.evidence.iter().map(|&(it, evidence)| (families.root(it), evidence)));
        let strongest = by_family.chunk_by(|a, b| a.0 == b.0).filter_map(<[_]>::last);
        let of_literals =
            strongest.filter(|(_, evidence)| matches!(evidence, AssertedLiteral | DataAxiom | DeclaredData));
        let of_literals: Set<Id> = of_literals.map(|&(family, _)| family).collect();
        let constrained: Set<Id> = survey.constrained.iter().map(|&property| families.root(property)).collect();
        let mut members =
            |of: Set<Id>| properties.iter().copied().filter(|&it| of.contains(&families.root(it))).collect();
        Self { of_literals: members(of_literals), constrained: members(constrained) }
    }

    pub fn has_literals(&self, property: Id) -> bool {
        self.of_literals.contains(&property)
    }

    pub fn is_constrained(&self, property: Id) -> bool {
        self.constrained.contains(&property)
    }
}

impl Survey<'_, '_> {
    fn note(&mut self, role: Role, evidence: Option<Evidence>) {
        let evidence = if matches!(role, Role::Inverse(_)) { Some(ObjectAxiom) } else { evidence };
        self.evidence.extend(evidence.map(|evidence| (role.property(), evidence)));
        self.constrained.insert(role.property());
    }

    fn filled(&mut self, role: Role, filler: ConceptId) {
        let evidence = match self.concepts[filler] {
            Concept::Top | Concept::Bottom | Concept::Other(_) => None,
            _ => Some(if self.resolver.is_data(filler, self.concepts) { DataAxiom } else { ObjectAxiom }),
        };
        self.note(role, evidence);
    }

    fn expression(&mut self, concept: &Concept) {
        match *concept {
            Concept::Some(Role::Named(_), Concepts::TOP) => {}
            Concept::Some(role, filler) | Concept::All(role, filler) | Concept::Count { role, filler, .. } => {
                self.filled(role, filler)
            }
            Concept::HasValue(role, _) | Concept::HasSelf(role) => self.note(role, Some(ObjectAxiom)),
            Concept::HasLiteral(role, _) => self.note(role, Some(DataAxiom)),
            _ => {}
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::Value(_, role, value) | Axiom::NotValue(_, role, value) => {
                let is_literal = term::is_literal(self.resolver.names.full(value));
                self.evidence.insert((role.property(), if is_literal { AssertedLiteral } else { AssertedIndividual }));
                self.constrained.extend(matches!(axiom, Axiom::NotValue(..)).then_some(role.property()));
            }
            Axiom::Range(role, class) => self.filled(role, class),
            Axiom::Domain(Role::Named(_), _) => {}
            Axiom::SubRole(ref chain, Role::Named(_)) if matches!(chain[..], [Role::Named(_)]) => {}
            Axiom::Trait(_, FUNCTIONAL_PROPERTY) | Axiom::DisjointRoles(_) | Axiom::Key(..) => {
                axiom.roles().into_iter().for_each(|role| self.note(role, None))
            }
            _ => axiom.roles().into_iter().for_each(|role| self.note(role, Some(ObjectAxiom))),
        }
    }
}
