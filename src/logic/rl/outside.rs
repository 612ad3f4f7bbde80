//! What the input says that the OWL 2 RL/RDF rules cannot.

use super::schema::Typically;
use crate::answers::{Construct, Ignored, Loss, Side};
use crate::graph::{Map, sorted};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role, Statement};
use crate::vocab::*;

#[derive(Default)]
pub struct Outside {
    known: Map<(ConceptId, Side), Vec<Construct>>,
}

fn of_role(role: Role) -> Option<Construct> {
    match role {
        Role::Eval(..) => Some(Construct::Word(EVAL_OF)),
        _ => EXTREME_PROPERTIES.contains(&role.property()).then_some(Construct::Word(role.property())),
    }
}

impl Outside {
    fn class(&mut self, class: ConceptId, side: Side, concepts: &Concepts) -> Vec<Construct> {
        if let Some(known) = self.known.get(&(class, side)) {
            return known.clone();
        }
        let concept = &concepts[class];
        let wrong_side = |word| vec![Construct::OnSide(word, side)];
        // `owl:Thing` as a part asks for nothing.
        let mut parts = |side| {
            concept
                .parts()
                .iter()
                .filter(|&&part| part != Concepts::TOP)
                .flat_map(|&part| self.class(part, side, concepts))
                .collect()
        };
        let mut lost: Vec<Construct> = match (concept, side) {
            (Concept::Top, Side::Left) => wrong_side(THING),
            (
                Concept::Top | Concept::Bottom | Concept::Named(_) | Concept::HasValue(..) | Concept::HasLiteral(..),
                _,
            ) => Vec::new(),
            (Concept::Or(alternatives), Side::Left) if alternatives.contains(&Concepts::TOP) => wrong_side(THING),
            (Concept::And(_), _)
            | (Concept::Or(_) | Concept::Some(..) | Concept::OneOf(_), Side::Left)
            | (Concept::All(..), Side::Right) => parts(side),
            (Concept::Not(_), Side::Right) => parts(Side::Left),
            (&Concept::Count { word: word @ (MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY), number: 0 | 1, .. }, _) => {
                if side == Side::Right {
                    parts(Side::Left)
                } else {
                    wrong_side(word)
                }
            }
            (Concept::Count { word: MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY, number: 0, .. }, Side::Right) => {
                Vec::new()
            }
            (&Concept::Count { word, .. }, _) => vec![Construct::Word(word)],
            (Concept::Or(_), _) => wrong_side(UNION_OF),
            (Concept::Some(..), _) => wrong_side(SOME_VALUES_FROM),
            (Concept::OneOf(_), _) => wrong_side(ONE_OF),
            (Concept::All(..), _) => wrong_side(ALL_VALUES_FROM),
            (Concept::Not(_), _) => wrong_side(COMPLEMENT_OF),
            (Concept::HasSelf(_), _) => vec![Construct::Word(HAS_SELF)],
            (Concept::Eval(..), _) => vec![Construct::Word(EVAL_OF)],
            (Concept::DataRange(_) | Concept::Restricted(..) | Concept::Values { .. }, _) => vec![Construct::DataRange],
            (Concept::Other(construct), _) => vec![construct.clone()],
        };
        lost.extend(concept.role().and_then(of_role));
        self.known.entry((class, side)).or_insert(sorted(lost)).clone()
    }

    pub fn count_axiom(&mut self, statement: &Statement, concepts: &Concepts, ignored: &mut Ignored) {
        let sides = match statement.axiom {
            Axiom::SubClass(_, Concepts::TOP) | Axiom::SubClass(Concepts::BOTTOM, _) => Vec::new(),
            Axiom::SubClass(from, to) => vec![(from, Side::Left), (to, Side::Right)],
            Axiom::Equivalent(a, b) => {
                [a, b].into_iter().flat_map(|class| [(class, Side::Left), (class, Side::Right)]).collect()
            }
            Axiom::Disjoint(ref classes) => classes.iter().map(|&class| (class, Side::Left)).collect(),
            Axiom::Key(class, _) if class != Concepts::TOP => vec![(class, Side::Left)],
            Axiom::Domain(_, class) | Axiom::Range(_, class) | Axiom::Type(_, class) => vec![(class, Side::Right)],
            _ => Vec::new(),
        };
        let word = match statement.axiom {
            Axiom::Trait(_, word @ (REFLEXIVE_PROPERTY | NOETHERIAN_ORDER)) | Axiom::Other(word) if word != SAME_AS => {
                Some(Construct::Word(word))
            }
            _ => None,
        };
        let in_classes = sides.into_iter().flat_map(|(class, side)| self.class(class, side, concepts));
        for construct in sorted(in_classes.chain(statement.axiom.roles().into_iter().filter_map(of_role)).chain(word)) {
            ignored.add(construct, Loss::Axiom, [statement.triple]);
        }
    }

    /// What is usable of a default. The rest is counted.
    pub fn defaults(
        &mut self,
        statement: &Statement,
        concepts: &mut Concepts,
        ignored: &mut Ignored,
    ) -> Vec<Typically> {
        let mut count = |lost: Vec<Construct>, loss| {
            lost.into_iter().for_each(|construct| ignored.add(construct, loss, [statement.triple]))
        };
        if statement.default.as_ref().is_some_and(|marks| !marks.over.is_empty()) {
            count(vec![Construct::Word(DEFEASIBLE_OVER)], Loss::PartOfDefault);
        }
        let roles = statement.axiom.roles();
        let objection = match statement.axiom {
            Axiom::SubRole(..) if roles.iter().any(|role| is_logical(role.property()) && role.property() != TYPE) => {
                Some(Construct::ReservedWord)
            }
            Axiom::SubRole(ref chain, _) if chain.len() > 1 => Some(Construct::Word(PROPERTY_CHAIN_AXIOM)),
            Axiom::DisjointRoles(_) => Some(Construct::Word(PROPERTY_DISJOINT_WITH)),
            Axiom::Key(..) => Some(Construct::Word(HAS_KEY)),
            Axiom::Trait(_, word) | Axiom::Other(word) => Some(Construct::Word(word)),
            Axiom::Type(..) | Axiom::Value(..) | Axiom::NotValue(..) | Axiom::Different(_) => {
                Some(Construct::Assertion)
            }
            _ => None,
        };
        if let Some(construct) = objection.or(roles.iter().copied().find_map(of_role)) {
            count(vec![construct], Loss::Default);
            return Vec::new();
        }
        match (&statement.axiom, &roles[..]) {
            (Axiom::SubRole(..), &[Role::Named(from), to]) => return vec![Typically::Property(from, to)],
            (Axiom::SubRole(..), &[from, to]) => return vec![Typically::Property(from.property(), to.inverse())],
            _ => {}
        }
        let mut usable = Vec::new();
        for (from, to) in statement.axiom.separate_inclusions(concepts) {
            let in_subject = if from == Concepts::TOP { Vec::new() } else { self.class(from, Side::Left, concepts) };
            let conjuncts = if let Concept::And(parts) = &concepts[to] { parts.clone() } else { vec![to] };
            let is_rule = |part: ConceptId| {
                let lost = self.class(part, Side::Right, concepts);
                lost.is_empty() || matches!(concepts[part], Concept::And(_) | Concept::All(..) | Concept::Not(_))
            };
            let is_usable = in_subject.is_empty() && conjuncts.into_iter().any(is_rule);
            count(
                [in_subject, self.class(to, Side::Right, concepts)].concat(),
                if is_usable { Loss::PartOfDefault } else { Loss::Default },
            );
            usable.extend(is_usable.then_some(Typically::Class(from, to)));
        }
        usable
    }
}
