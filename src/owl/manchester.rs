//! Expressions and axioms in Manchester syntax, as Protégé shows them.

use super::{Axiom, Concept, ConceptId, Concepts, Role};
use crate::answers::{Claim, Name, Phrase, phrase};
use crate::vocab::*;

/// Shared blank nodes can make an expression exponentially long.
const MOST_PARTS: usize = 2000;

fn role(role: Role) -> Phrase {
    match role {
        Role::Named(property) => phrase!("{}", Name(property)),
        Role::Inverse(property) => phrase!("inverse {}", Name(property)),
        Role::Eval(property, context) => phrase!("eval({}, {})", Name(property), Name(context)),
    }
}

impl Concepts {
    pub fn phrase(&self, concept: ConceptId) -> Phrase {
        self.write(concept, false, &mut { MOST_PARTS })
    }

    /// In brackets, unless it is a name.
    pub fn operand(&self, concept: ConceptId) -> Phrase {
        self.write(concept, true, &mut { MOST_PARTS })
    }

    fn write(&self, concept: ConceptId, is_operand: bool, room: &mut usize) -> Phrase {
        let Some(less) = room.checked_sub(1) else { return phrase!("…") };
        *room = less;
        let mut part = |&part: &ConceptId| self.write(part, true, room);
        let text = match &self[concept] {
            Concept::Top | Concept::Bottom | Concept::Named(_) => {
                return Phrase::join(self.term(concept).map(Name), "");
            }
            Concept::OneOf(members) => return phrase!("{{{}}}", Phrase::join(members.iter().copied().map(Name), ", ")),
            Concept::Eval(class, context) => return phrase!("eval({}, {})", part(class), Name(*context)),
            Concept::Not(inner) => phrase!("not {}", part(inner)),
            Concept::And(parts) => Phrase::join(parts.iter().map(part), " and "),
            Concept::Or(parts) => Phrase::join(parts.iter().map(part), " or "),
            Concept::Some(property, filler) => match self.only_literal(*filler) {
                Some(value) => phrase!("{} value {}", role(*property), Name(value)),
                None => phrase!("{} some {}", role(*property), part(filler)),
            },
            Concept::All(property, filler) => phrase!("{} only {}", role(*property), part(filler)),
            Concept::HasValue(property, value) | Concept::HasLiteral(property, value) => {
                phrase!("{} value {}", role(*property), Name(*value))
            }
            Concept::HasSelf(property) => phrase!("{} Self", role(*property)),
            Concept::Count { word, number, role: property, filler } => {
                let bound = match super::concept::bounds(*word) {
                    (true, true) => "exactly",
                    (true, false) => "min",
                    (false, _) => "max",
                };
                phrase!("{} {bound} {number} {}", role(*property), part(filler))
            }
            Concept::DataRange(node) => return phrase!("{}", Name(*node)),
            Concept::Restricted(datatype, facets) => {
                let facets = facets.iter().map(|&[facet, bound]| phrase!("{} {}", Name(facet), Name(bound)));
                return phrase!("{}[{}]", part(datatype), Phrase::join(facets, ", "));
            }
            Concept::Values { written, .. } => return self.write(*written, is_operand, room),
            Concept::Other(_) => return phrase!("…"),
        };
        if is_operand { phrase!("({text})") } else { text }
    }

    /// The literal of a data range that lists just one.
    pub fn only_literal(&self, range: ConceptId) -> Option<Id> {
        if let Concept::Values { written, .. } = self[range] { self.only_member(written) } else { None }
    }

    /// A triple where one says it, and else Manchester syntax. `Usually` marks a default, as in the DIP plug-in.
    pub fn claim(&self, axiom: &Axiom, is_default: bool) -> Claim {
        let (usually, adverb) = if is_default { ("Usually", "usually ") } else { ("", "") };
        let (term, class) = (|concept| self.term(concept), |concept| self.operand(concept));
        let triple = match *axiom {
            Axiom::SubClass(from, to) => {
                term(from).zip(term(to)).map(|(from, to)| [from, if is_default { SC_T } else { SUB_CLASS_OF }, to])
            }
            _ if is_default => None,
            Axiom::Type(individual, class) => term(class)
                .map(|class| [individual, TYPE, class])
                .or_else(|| Some([individual, SAME_AS, self.only_member(class)?])),
            Axiom::Disjoint(ref pair) if pair.len() == 2 => {
                self.only_member(pair[0]).zip(self.only_member(pair[1])).map(|(a, b)| [a, DIFFERENT_FROM, b])
            }
            Axiom::Value(from, Role::Named(property), to) => Some([from, property, to]),
            Axiom::Trait(Role::Named(property), characteristic) => Some([property, TYPE, characteristic]),
            _ => None,
        };
        let text = || match axiom {
            &Axiom::SubClass(from, to) => phrase!("{} {usually}SubClassOf {}", class(from), self.phrase(to)),
            &Axiom::Equivalent(a, b) => phrase!("{} {usually}EquivalentTo {}", class(a), self.phrase(b)),
            Axiom::Disjoint(classes) if classes.len() == 2 => {
                phrase!("{} {usually}DisjointWith {}", class(classes[0]), class(classes[1]))
            }
            Axiom::Disjoint(classes) => {
                phrase!("{usually}DisjointClasses: {}", Phrase::join(classes.iter().map(|&c| class(c)), ", "))
            }
            &Axiom::Domain(property, to) => phrase!("{} {usually}Domain {}", role(property), self.phrase(to)),
            &Axiom::Range(property, to) => phrase!("{} {usually}Range {}", role(property), self.phrase(to)),
            Axiom::SubRole(chain, to) => {
                phrase!("{} {usually}SubPropertyOf {}", Phrase::join(chain.iter().copied().map(role), " o "), role(*to))
            }
            Axiom::DisjointRoles(roles) => {
                phrase!("{usually}DisjointProperties: {}", Phrase::join(roles.iter().copied().map(role), ", "))
            }
            &Axiom::Trait(property, characteristic) => {
                phrase!("{adverb}{} a {}", role(property), Name(characteristic))
            }
            &Axiom::Type(individual, to) => {
                if is_default {
                    phrase!("usually {} a {}", Name(individual), class(to))
                } else {
                    phrase!("{} Type {}", Name(individual), self.phrase(to))
                }
            }
            &Axiom::Value(from, property, to) => {
                phrase!("{adverb}{} {} {}", Name(from), role(property), Name(to))
            }
            &Axiom::NotValue(from, property, to) => {
                phrase!("{adverb}not ({} {} {})", Name(from), role(property), Name(to))
            }
            Axiom::Key(of, roles) => {
                phrase!("{} {usually}HasKey: {}", class(*of), Phrase::join(roles.iter().copied().map(role), ", "))
            }
            Axiom::Different(members) => {
                phrase!("{usually}DifferentIndividuals: {}", Phrase::join(members.iter().copied().map(Name), ", "))
            }
            &Axiom::Other(word) => phrase!("{} …", Name(word)),
        };
        triple.map_or_else(|| Claim::Text(text()), Claim::Triple)
    }

    /// The claim as part of a sentence.
    pub fn sentence(&self, axiom: &Axiom, is_default: bool) -> Phrase {
        match self.claim(axiom, is_default) {
            Claim::Triple([individual, TYPE, class]) => phrase!("{} a {}", Name(individual), Name(class)),
            Claim::Triple(triple) => Phrase::triple(triple),
            Claim::Text(text) => text,
        }
    }
}
