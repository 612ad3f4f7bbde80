//! Puts expressions and axioms in a logic's own constructs.
//!
//! What the logic lacks gives way to a larger class on the right of an inclusion, and to a smaller one on the left. So
//! the axiom of the input entails the one that is left.

use super::concept::bounds;
use super::{Axiom, Concept, ConceptId, Concepts, Profile, Role};
use crate::answers::{Construct, Side};
use crate::graph::{Id, Map, sorted};
use crate::vocab::*;

const TOP: ConceptId = Concepts::TOP;
const BOTTOM: ConceptId = Concepts::BOTTOM;

pub struct Weakener<'a> {
    profile: &'a Profile,
    pub concepts: &'a mut Concepts,
    /// The constructs that were given up.
    pub lost: Vec<Construct>,
    known: Map<(ConceptId, Side), (ConceptId, Vec<Construct>)>,
}

impl<'a> Weakener<'a> {
    pub fn new(profile: &'a Profile, concepts: &'a mut Concepts) -> Self {
        Self { profile, concepts, lost: Vec::new(), known: Map::default() }
    }

    /// `None` if no axiom of the same kind follows from it.
    pub fn axiom(&mut self, axiom: &Axiom) -> Option<Axiom> {
        let word = match *axiom {
            Axiom::SubRole(ref chain, _) if chain.len() > 1 => Some(PROPERTY_CHAIN_AXIOM),
            Axiom::DisjointRoles(_) => Some(PROPERTY_DISJOINT_WITH),
            Axiom::NotValue(..) => Some(NEGATIVE_PROPERTY_ASSERTION),
            Axiom::Trait(_, word) | Axiom::Other(word) => Some(word),
            _ => None,
        };
        if let Some(word) = word.filter(|word| !self.profile.words.contains(word)) {
            self.lost.push(Construct::Word(word));
            return None;
        }
        // A logic that has the universal property has it in class expressions only.
        let is_universal = |role: &Role| matches!(role.property(), TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY);
        if let Some(role) = axiom.roles().into_iter().find(is_universal) {
            self.lost.push(Construct::Word(role.property()));
            return None;
        }
        if !axiom.roles().into_iter().all(|role| self.takes_role(role)) {
            return None;
        }
        Some(match *axiom {
            Axiom::SubClass(from, to) => Axiom::SubClass(self.class(from, Side::Left), self.class(to, Side::Right)),
            Axiom::Equivalent(a, b) => {
                let lost = self.lost.len();
                let [_, [a, b]] = [Side::Left, Side::Right].map(|side| [a, b].map(|class| self.class(class, side)));
                (self.lost.len() == lost).then_some(Axiom::Equivalent(a, b))?
            }
            Axiom::Disjoint(ref classes) => {
                Axiom::Disjoint(classes.iter().map(|&class| self.class(class, Side::Left)).collect())
            }
            Axiom::Domain(role, class) => Axiom::Domain(role, self.class(class, Side::Right)),
            Axiom::Range(role, class) => Axiom::Range(role, self.class(class, Side::Right)),
            Axiom::Type(individual, class) => Axiom::Type(individual, self.class(class, Side::Right)),
            Axiom::Key(class, ref roles) => Axiom::Key(self.class(class, Side::Left), roles.clone()),
            ref other => other.clone(),
        })
    }

    pub fn class(&mut self, class: ConceptId, side: Side) -> ConceptId {
        if self.concepts.term(class).is_some() {
            return class;
        }
        if let Some((fitted, lost)) = self.known.get(&(class, side)) {
            self.lost.extend_from_slice(lost);
            return *fitted;
        }
        let before = self.lost.len();
        let fitted = self.expression(self.concepts[class].clone(), side);
        let lost = sorted(self.lost.drain(before..));
        let fitted = if lost.is_empty() { fitted } else { self.without_trivia(fitted) };
        self.lost.extend_from_slice(&lost);
        self.known.insert((class, side), (fitted, lost));
        fitted
    }

    fn expression(&mut self, concept: Concept, side: Side) -> ConceptId {
        if !concept.role().is_none_or(|role| self.takes_role(role)) {
            return nothing_known(side);
        }
        let fitted = match concept {
            Concept::And(parts) => Concept::And(parts.into_iter().map(|part| self.class(part, side)).collect()),
            Concept::Or(parts) if self.takes(UNION_OF, side) => {
                Concept::Or(parts.into_iter().map(|part| self.class(part, side)).collect())
            }
            Concept::Not(part) if self.takes(COMPLEMENT_OF, side) => Concept::Not(self.class(part, side.other())),
            Concept::Some(role, filler) => match self.concepts[filler].clone() {
                Concept::OneOf(one)
                    if one.len() == 1 && self.has(HAS_VALUE, side) && !self.profile.words.contains(&SAME_AS) =>
                {
                    Concept::HasValue(role, one[0])
                }
                _ if self.takes(SOME_VALUES_FROM, side) => Concept::Some(role, self.class(filler, side)),
                _ => return nothing_known(side),
            },
            Concept::All(role, filler) if self.takes(ALL_VALUES_FROM, side) => {
                Concept::All(role, self.class(filler, side))
            }
            Concept::Eval(class, context) if self.takes(EVAL_OF, side) => {
                Concept::Eval(self.class(class, side), context)
            }
            Concept::OneOf(ref members) if members.len() < 2 && self.profile.words.contains(&SAME_AS) => concept,
            Concept::OneOf(_) if self.takes(ONE_OF, side) => concept,
            Concept::HasLiteral(..) | Concept::DataRange(_) if self.profile.words.contains(&DATATYPE) => concept,
            Concept::HasSelf(_) if self.has(HAS_SELF, side) => concept,
            Concept::HasValue(..) if self.takes(HAS_VALUE, side) => concept,
            Concept::HasValue(role, _) => return self.having_some(role, TOP, side),
            Concept::HasLiteral(role, _) | Concept::HasSelf(role) => {
                let is_literal = matches!(concept, Concept::HasLiteral(..));
                self.lost.push(if is_literal { Construct::LiteralValue } else { Construct::Word(HAS_SELF) });
                return self.having_some(role, TOP, side);
            }
            Concept::Values { .. } if self.profile.is_screened() => concept,
            Concept::Count { word, number, role, filler } if self.has(CARDINALITY, side) => {
                let (has_least, has_most) = bounds(word);
                let [more, fewer] = [(has_least, side), (has_most, side.other())]
                    .map(|(is_bound, side)| is_bound.then(|| self.class(filler, side)));
                let count = |word, filler| Concept::Count { word, number, role, filler };
                match (more, fewer) {
                    (Some(more), Some(fewer)) if more != fewer => Concept::And(
                        [count(MIN_CARDINALITY, more), count(MAX_CARDINALITY, fewer)]
                            .map(|it| self.concepts.add(it))
                            .into(),
                    ),
                    _ => count(word, more.or(fewer).unwrap_or(filler)),
                }
            }
            Concept::Count { word, number, role, filler } => {
                let (has_least, has_most) = bounds(word);
                let least = has_least.then(|| self.at_least(word, number, role, filler, side));
                let most = has_most.then(|| self.at_most(word, number, role, filler, side));
                Concept::And(least.into_iter().chain(most).filter(|&part| part != TOP).collect())
            }
            Concept::DataRange(_) => return self.lose(Construct::Datatype, side),
            Concept::Restricted(..) | Concept::Values { .. } => return self.lose(Construct::DataRange, side),
            Concept::Other(construct) => return self.lose(construct, side),
            Concept::Top | Concept::Bottom | Concept::Named(_) => concept,
            Concept::Or(_) | Concept::Not(_) | Concept::All(..) | Concept::Eval(..) | Concept::OneOf(_) => {
                return nothing_known(side);
            }
        };
        self.concepts.add(fitted)
    }

    fn at_least(&mut self, word: Id, number: u32, role: Role, filler: ConceptId, side: Side) -> ConceptId {
        match number {
            0 => TOP,
            1 if self.has(SOME_VALUES_FROM, side) => {
                let filler = self.class(filler, side);
                self.concepts.add(Concept::Some(role, filler))
            }
            _ => {
                self.lost.push(Construct::Word(word));
                self.having_some(role, filler, side)
            }
        }
    }

    fn at_most(&mut self, word: Id, number: u32, role: Role, filler: ConceptId, side: Side) -> ConceptId {
        if number <= 1 && self.has(MAX_CARDINALITY, side) {
            let filler = self.class(filler, side.other());
            self.concepts.add(Concept::Count { word: MAX_CARDINALITY, number, role, filler })
        } else if number == 0 && self.has(ALL_VALUES_FROM, side) {
            let filler = self.class(filler, side.other());
            let denied = self.concepts.not(filler);
            self.concepts.add(Concept::All(role, denied))
        } else {
            self.lose(Construct::Word(word), side)
        }
    }

    /// What is left of a class whose members have a value in the filler.
    fn having_some(&mut self, role: Role, filler: ConceptId, side: Side) -> ConceptId {
        if side == Side::Left || !self.has(SOME_VALUES_FROM, side) {
            return nothing_known(side);
        }
        let filler = self.class(filler, side);
        self.concepts.add(Concept::Some(role, filler))
    }

    fn lose(&mut self, construct: Construct, side: Side) -> ConceptId {
        self.lost.push(construct);
        nothing_known(side)
    }

    fn has(&self, word: Id, side: Side) -> bool {
        self.profile.constructors(side).contains(&word)
    }

    /// Notes the loss if it does not.
    fn takes(&mut self, word: Id, side: Side) -> bool {
        if !self.has(word, side) {
            self.lost.push(if self.has(word, side.other()) {
                Construct::OnSide(word, side)
            } else {
                Construct::Word(word)
            });
        }
        self.has(word, side) || self.profile.opaque.contains(&word)
    }

    /// Notes the loss if it does not.
    fn takes_role(&mut self, role: Role) -> bool {
        let lacks = |word| (!self.profile.words.contains(&word)).then_some(Construct::Word(word));
        let lost = match role {
            _ if EXTREME_PROPERTIES.contains(&role.property()) => {
                lacks(role.property()).or(matches!(role, Role::Inverse(_)).then_some(Construct::Word(INVERSE_OF)))
            }
            _ if is_logical(role.property()) => Some(Construct::AsTerm(role.property())),
            Role::Named(_) => None,
            Role::Inverse(_) => lacks(INVERSE_OF),
            Role::Eval(..) => lacks(EVAL_OF),
        };
        lost.map(|construct| self.lost.push(construct)).is_none()
    }

    /// Takes out the `owl:Thing` and `owl:Nothing` that stand for lost parts.
    fn without_trivia(&mut self, class: ConceptId) -> ConceptId {
        let without = |parts: &[ConceptId], unit| parts.iter().copied().filter(|&part| part != unit).collect();
        let simpler = match &self.concepts[class] {
            Concept::And(parts) if parts.contains(&BOTTOM) => return BOTTOM,
            Concept::Or(parts) if parts.contains(&TOP) => return TOP,
            Concept::Not(TOP) | Concept::Some(_, BOTTOM) | Concept::Eval(BOTTOM, _) => return BOTTOM,
            &Concept::Count { word, number: 1.., filler: BOTTOM, .. } if bounds(word).0 => return BOTTOM,
            Concept::Not(BOTTOM) | Concept::All(_, TOP) | Concept::Count { filler: BOTTOM, .. } => return TOP,
            Concept::And(parts) => Concept::And(without(parts, TOP)),
            Concept::Or(parts) => Concept::Or(without(parts, BOTTOM)),
            _ => return class,
        };
        self.concepts.add(simpler)
    }
}

/// The class that makes an inclusion say nothing.
fn nothing_known(side: Side) -> ConceptId {
    if side == Side::Left { BOTTOM } else { TOP }
}
