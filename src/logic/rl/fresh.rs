//! Made-up members of classes and properties, and whether the defaults clash at them.

use super::schema::Typically;
use super::symbols::{FIRST_FRESH, INDIVIDUAL};
use super::theory::Theory;
use crate::error::{Error, Result};
use crate::graph::{Id, Triple, TripleSet};
use crate::owl::{Concept, ConceptId, Concepts, Role};
use crate::rules::{Aim, Closure, Engine, Mode, RuleId};
use crate::vocab::{SAME_AS, TYPE};

/// The made-up member of a class, and with [`OTHER`] the made-up pair of a property.
pub const MEMBER: Id = FIRST_FRESH;
pub const OTHER: Id = FIRST_FRESH + 1;

/// An expression that shares its parts can be exponentially larger than its triples.
const LARGEST_SAMPLE: usize = 1 << 20;

/// Only made-up terms may become the same as others.
pub const UNTIL_CLASH: Aim = Aim::Clash { first_fresh: FIRST_FRESH };

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Class(Id),
    Expression(ConceptId),
    Property(Id),
}

impl Typically {
    pub fn subject(self) -> Subject {
        match self {
            Self::Class(from, _) => Subject::Expression(from),
            Self::Property(from, _) => Subject::Property(from),
        }
    }
}

pub fn link(from: Id, role: Role, to: Id) -> Triple {
    if let Role::Inverse(property) = role { [to, property, from] } else { [from, role.property(), to] }
}

/// A way to be in some classes, while it is worked out.
#[derive(Clone)]
struct Sketch {
    facts: Vec<Triple>,
    waiting: Vec<(Id, ConceptId)>,
    next_fresh: Id,
}

impl Theory {
    /// Each way for a term to be in a class, as facts: one for each choice among alternatives. Values are made up from
    /// `next_fresh` on.
    pub fn ways<'a>(
        &'a self,
        term: Id,
        class: ConceptId,
        next_fresh: Id,
        concepts: &'a Concepts,
    ) -> impl Iterator<Item = Result<Vec<Triple>>> + 'a {
        let mut sketches = vec![Sketch { facts: Vec::new(), waiting: vec![(term, class)], next_fresh }];
        std::iter::from_fn(move || {
            loop {
                let mut sketch = sketches.pop()?;
                let Some((term, class)) = sketch.waiting.pop() else { return Some(Ok(sketch.facts)) };
                if sketch.facts.len() > LARGEST_SAMPLE {
                    let message = format!("one member of a class expression would need over {LARGEST_SAMPLE} facts");
                    return Some(Err(Error::limit(message).with_hint("give names to the parts that it repeats")));
                }
                sketch.facts.extend(self.symbols.find_class(class, concepts).map(|class| [term, TYPE, class]));
                match concepts[class] {
                    Concept::And(ref parts) => sketch.waiting.extend(parts.iter().map(|&part| (term, part))),
                    Concept::HasValue(role, value) | Concept::HasLiteral(role, value) => {
                        sketch.facts.push(link(term, role, value))
                    }
                    Concept::HasSelf(role) => sketch.facts.push(link(term, role, term)),
                    Concept::Some(role, filler) => {
                        sketch.facts.push(link(term, role, sketch.next_fresh));
                        sketch.waiting.push((sketch.next_fresh, filler));
                        sketch.next_fresh += 1;
                    }
                    Concept::Or(ref parts) => {
                        sketches.extend(parts.iter().map(|&part| Sketch {
                            waiting: [&sketch.waiting[..], &[(term, part)]].concat(),
                            ..sketch.clone()
                        }));
                        continue;
                    }
                    Concept::OneOf(ref members) => {
                        sketches.extend(members.iter().map(|&one| Sketch {
                            facts: [&sketch.facts[..], &[[term, SAME_AS, one]]].concat(),
                            ..sketch.clone()
                        }));
                        continue;
                    }
                    _ => {}
                }
                sketches.push(sketch);
            }
        })
    }

    /// Each way to have a made-up member or pair, as facts about roots.
    pub fn samples<'a>(
        &'a self,
        subject: Subject,
        concepts: &'a Concepts,
    ) -> impl Iterator<Item = Result<Vec<Triple>>> + 'a {
        let (only, class) = match subject {
            Subject::Class(class) => (Some(vec![[MEMBER, TYPE, class]]), None),
            Subject::Property(property) => (Some(vec![[MEMBER, property, OTHER], [OTHER, TYPE, INDIVIDUAL]]), None),
            Subject::Expression(class) => (None, Some(class)),
        };
        let ways = class.into_iter().flat_map(|class| self.ways(MEMBER, class, OTHER, concepts));
        only.map(Ok).into_iter().chain(ways).map(|facts| {
            let facts = facts?.into_iter().chain([[MEMBER, TYPE, INDIVIDUAL]]);
            Ok(facts.map(|fact| self.closure.equalities.rooted(fact)).collect())
        })
    }

    /// The one way for a named class or property.
    pub fn sample(&self, subject: Subject) -> Result<Vec<Triple>> {
        self.samples(subject, &self.schema.concepts).next().unwrap_or(Ok(Vec::new()))
    }

    /// The strict graph with a sample added, and the defaults that are `in_play` at its member only, or at its pair and
    /// the two ends. It is closed only as far as its first clash.
    pub fn with_defaults(
        &self,
        engine: &Engine<'_>,
        subject: Subject,
        sample: Vec<Triple>,
        in_play: &(dyn Fn(usize) -> bool + Sync),
    ) -> Result<Closure> {
        let is_pair = matches!(subject, Subject::Property(_));
        let applies_at = |ends: [Id; 2]| {
            move |rule: RuleId, [from, _, to]: Triple| {
                let default = self.book.origins[rule as usize]
                    .default
                    .map(|default| default as usize)
                    .filter(|&default| in_play(default));
                default.is_some_and(|default| match self.schema.defaults[default].says {
                    Typically::Class(..) => ends.contains(&from),
                    Typically::Property(..) => is_pair && ends == [from, to],
                })
            }
        };
        let (mut closure, mut ends) = (self.closure.overlay(), [MEMBER, if is_pair { OTHER } else { MEMBER }]);
        engine.extend(&mut closure, sample, Mode { aim: UNTIL_CLASH, applies: &applies_at(ends) })?;
        // A member that turns out to be another term brings the defaults to what was known of that term.
        while closure.clashes.is_empty() && !ends.iter().all(|&end| closure.equalities.is_root(end)) {
            ends = ends.map(|end| closure.equalities.root(end));
            let known: TripleSet = ends.iter().flat_map(|&end| closure.store.about(end)).collect();
            engine.apply_defaults(&mut closure, &[known], Mode { aim: UNTIL_CLASH, applies: &applies_at(ends) })?;
        }
        Ok(closure)
    }

    pub fn is_exceptional(
        &self,
        engine: &Engine<'_>,
        subject: Subject,
        in_play: &(dyn Fn(usize) -> bool + Sync),
    ) -> Result<bool> {
        for sample in self.samples(subject, &self.schema.concepts) {
            if self.with_defaults(engine, subject, sample?, in_play)?.clashes.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
