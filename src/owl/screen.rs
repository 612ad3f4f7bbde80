//! Keeps from the reasoner what OWL 2 DL forbids, or has no known values, and resolves the data ranges.
//!
//! Such a part becomes a class that no logic reads, so the [`Profile`](super::Profile) counts it and keeps the rest.

use super::data_ranges::{DataRanges, Resolver};
use super::role_box::Chain;
use super::{Axiom, Concept, ConceptId, Concepts, PropertyKinds, Role, RoleBox, Statement, bounds};
use crate::answers::{Construct, Ignored, Loss};
use crate::graph::{Dataset, Id, Map, Names, Set, term};
use crate::values::DataValue;
use crate::vocab::*;

pub struct Screen {
    pub kinds: PropertyKinds,
    ranges: DataRanges,
    roles: RoleBox,
}

struct Screener<'a> {
    screen: &'a Screen,
    resolver: Resolver<'a>,
    concepts: &'a mut Concepts,
    known: Map<ConceptId, ConceptId>,
}

impl Screen {
    pub(super) fn apply(
        statements: &mut Vec<Statement>,
        concepts: &mut Concepts,
        dataset: &Dataset,
        ignored: &mut Ignored,
    ) -> Self {
        let names = Names::new(dataset);
        let ranges = DataRanges::take_from(statements, concepts, names);
        let kinds = PropertyKinds::new(statements, concepts, &mut ranges.resolver(names));
        let mut screen = Self { kinds, ranges, roles: RoleBox::default() };
        // What is irregular is told from all chains, and what is simple from those that stay.
        screen.roles = screen.role_box(statements);
        for statement in statements.iter_mut().filter(|statement| screen.is_irregular(&statement.axiom)) {
            *statement = statement.standing_for(unread(Construct::IrregularChain, concepts));
        }
        screen.roles = screen.role_box(statements);

        let mut screener = screen.screener(concepts, names);
        let mut repeated = Vec::new();
        for statement in statements.iter_mut().filter(|it| it.default.is_none() || it.axiom.is_about_classes()) {
            if let Some(construct) = screener.lost_value(&statement.axiom) {
                ignored.add(construct, Loss::Axiom, [statement.triple]);
            }
            repeated.extend(screener.take_repeated(statement));
            let screened = screener.axiom(&statement.axiom);
            if screened != statement.axiom {
                *statement = statement.standing_for(screened);
            }
        }
        statements.append(&mut repeated);
        screen
    }

    /// The same for an axiom of a goal, which may say anything of a property that is not simple.
    pub(super) fn goal(&self, axiom: &Axiom, concepts: &mut Concepts, names: Names<'_>) -> Axiom {
        match axiom {
            Axiom::DisjointRoles(roles) if roles.iter().any(|&role| self.has_literals(role)) => {
                unread(Construct::Word(PROPERTY_DISJOINT_WITH), concepts)
            }
            Axiom::Trait(..) | Axiom::DisjointRoles(_) if self.fits_kinds(axiom) => axiom.clone(),
            _ => self.screener(concepts, names).axiom(axiom),
        }
    }

    /// Whether a triple with this property and literal can be reasoned about.
    pub(super) fn knows_value(&self, property: Id, literal: &str) -> bool {
        self.kinds.has_literals(property) && DataValue::of(literal).is_some()
    }

    fn screener<'a>(&'a self, concepts: &'a mut Concepts, names: Names<'a>) -> Screener<'a> {
        Screener { screen: self, resolver: self.ranges.resolver(names), concepts, known: Map::default() }
    }

    fn role_box(&self, statements: &[Statement]) -> RoleBox {
        let strict = statements.iter().filter(|statement| statement.default.is_none());
        RoleBox::new(
            strict.map(|statement| &statement.axiom).filter(|axiom| !axiom.is_assertion() && self.fits_kinds(axiom)),
        )
    }

    fn is_irregular(&self, axiom: &Axiom) -> bool {
        let Axiom::SubRole(steps, result) = axiom else { return false };
        let steps = steps.iter().map(|&step| self.roles.find(step)).collect::<Option<Vec<_>>>();
        let chain = steps.filter(|steps| steps.len() > 1).zip(self.roles.find(*result));
        chain.is_some_and(|(steps, result)| !self.roles.is_regular(&Chain { steps, result }))
    }

    fn has_literals(&self, role: Role) -> bool {
        self.kinds.has_literals(role.property())
    }

    fn is_simple(&self, role: Role) -> bool {
        role.property() != TOP_OBJECT_PROPERTY && self.roles.find(role).is_none_or(|role| self.roles.is_simple(role))
    }

    /// Whether an axiom says of a property with literals only what can be said of one.
    fn fits_kinds(&self, axiom: &Axiom) -> bool {
        let suits_literals = match axiom {
            Axiom::SubRole(chain, _) => chain.len() == 1,
            &Axiom::Trait(_, kind) => kind == FUNCTIONAL_PROPERTY,
            _ => true,
        };
        axiom
            .roles()
            .into_iter()
            .all(|role| !self.has_literals(role) || (suits_literals && matches!(role, Role::Named(_))))
    }
}

fn unread(construct: Construct, concepts: &mut Concepts) -> Axiom {
    Axiom::SubClass(Concepts::TOP, concepts.add(Concept::Other(construct)))
}

impl Screener<'_> {
    /// Why no more is made of an asserted value than that there is one, if more could matter.
    fn lost_value(&self, axiom: &Axiom) -> Option<Construct> {
        let (&Axiom::Value(_, role, value) | &Axiom::NotValue(_, role, value)) = axiom else { return None };
        let text = self.screen.kinds.is_constrained(role.property()).then(|| self.resolver.names.full(value))?;
        match (self.screen.has_literals(role), term::is_literal(text)) {
            (false, false) => None,
            (true, true) => DataValue::of(text).is_none().then_some(Construct::UnknownValues),
            _ => Some(Construct::MixedProperty),
        }
    }

    /// An individual that is to differ from itself is in a clash, and the others still differ.
    fn take_repeated(&mut self, statement: &mut Statement) -> Vec<Statement> {
        let (Axiom::Disjoint(classes), None) = (&statement.axiom, &statement.default) else { return Vec::new() };
        let mut met = Set::default();
        let (first, repeated): (Vec<ConceptId>, Vec<_>) = classes.iter().partition(|&&class| met.insert(class));
        let Some(members) = self.concepts.only_members(&repeated).filter(|members| !members.is_empty()) else {
            return Vec::new();
        };
        *statement = statement.standing_for(Axiom::Disjoint(first));
        members.into_iter().map(|member| statement.standing_for(Axiom::Type(member, Concepts::BOTTOM))).collect()
    }

    fn axiom(&mut self, axiom: &Axiom) -> Axiom {
        let needs_simple = match *axiom {
            Axiom::Trait(_, kind) => matches!(
                kind,
                FUNCTIONAL_PROPERTY | INVERSE_FUNCTIONAL_PROPERTY | IRREFLEXIVE_PROPERTY | ASYMMETRIC_PROPERTY
            ),
            Axiom::DisjointRoles(_) | Axiom::Key(..) => true,
            _ => false,
        };
        match *axiom {
            Axiom::Value(_, Role::Named(_), _) => axiom.clone(),
            _ if !self.screen.fits_kinds(axiom) => unread(Construct::MixedProperty, self.concepts),
            _ if needs_simple && !axiom.roles().into_iter().all(|role| self.screen.is_simple(role)) => {
                unread(Construct::NotSimple, self.concepts)
            }
            Axiom::SubClass(from, to) => Axiom::SubClass(self.class(from), self.class(to)),
            Axiom::Equivalent(a, b) if [a, b].iter().any(|&side| self.resolver.is_data(side, self.concepts)) => {
                unread(Construct::UnknownValues, self.concepts)
            }
            Axiom::Equivalent(a, b) => Axiom::Equivalent(self.class(a), self.class(b)),
            Axiom::Disjoint(ref classes) => Axiom::Disjoint(classes.iter().map(|&class| self.class(class)).collect()),
            Axiom::Domain(role, class) => Axiom::Domain(role, self.class(class)),
            Axiom::Range(role, class) => Axiom::Range(role, self.filler(role, class)),
            Axiom::Type(individual, class) => Axiom::Type(individual, self.class(class)),
            Axiom::Key(class, ref roles) => Axiom::Key(self.class(class), roles.clone()),
            ref other => other.clone(),
        }
    }

    fn filler(&mut self, role: Role, filler: ConceptId) -> ConceptId {
        if !self.screen.has_literals(role)
            || matches!(self.concepts[filler], Concept::Top | Concept::Bottom | Concept::Other(_))
        {
            return self.class(filler);
        }
        let resolved = match self.resolver.values(filler, self.concepts) {
            Some(values) => Concept::Values { values, written: filler },
            None if self.resolver.is_data(filler, self.concepts) => Concept::Other(Construct::UnknownValues),
            None => Concept::Other(Construct::MixedProperty),
        };
        self.concepts.add(resolved)
    }

    fn class(&mut self, class: ConceptId) -> ConceptId {
        if let Some(&known) = self.known.get(&class) {
            return known;
        }
        let screened = self.expression(class);
        let screened = self.concepts.add(screened);
        self.known.insert(class, screened);
        screened
    }

    fn expression(&mut self, class: ConceptId) -> Concept {
        let (concept, mixed) = (self.concepts[class].clone(), Concept::Other(Construct::MixedProperty));
        let has_literals = concept.role().is_some_and(|role| self.screen.has_literals(role));
        match concept {
            _ if has_literals && matches!(concept.role(), Some(Role::Inverse(_))) => mixed,
            Concept::HasValue(..) | Concept::HasSelf(_) if has_literals => mixed,
            Concept::HasSelf(role) if !self.screen.is_simple(role) => Concept::Other(Construct::NotSimple),
            Concept::HasLiteral(role, literal) => {
                let value = self.concepts.nominal(literal);
                Concept::Some(role, self.filler(role, value))
            }
            Concept::Not(part) => Concept::Not(self.class(part)),
            Concept::And(parts) => Concept::And(parts.into_iter().map(|part| self.class(part)).collect()),
            Concept::Or(parts) => Concept::Or(parts.into_iter().map(|part| self.class(part)).collect()),
            Concept::Some(role, filler) => Concept::Some(role, self.filler(role, filler)),
            Concept::All(role, filler) => Concept::All(role, self.filler(role, filler)),
            Concept::Count { word, number, role, filler } => {
                let (filler, (has_least, has_most)) = (self.filler(role, filler), bounds(word));
                // "None" and "some" count nothing.
                if self.screen.is_simple(role) || number == 0 || (number == 1 && !has_most) {
                    return Concept::Count { word, number, role, filler };
                }
                let parts = [Concept::Other(Construct::NotSimple)]
                    .into_iter()
                    .chain(has_least.then_some(Concept::Some(role, filler)));
                Concept::And(parts.map(|part| self.concepts.add(part)).collect())
            }
            _ if self.resolver.is_data(class, self.concepts) => mixed,
            other => other,
        }
    }
}
