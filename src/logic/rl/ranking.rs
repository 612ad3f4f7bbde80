//! The ranks of defaults, classes and properties.

use super::fresh::Subject;
use super::theory::Theory;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::{Id, Map, Set, sorted};
use crate::logic::rank_defaults;
use crate::rules::Engine;
use crate::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF};
use rayon::prelude::*;

/// A subject of defaults, and the nearest other one that is strictly above it.
struct Placed {
    subject: Subject,
    parent: Option<Subject>,
    /// How many subjects are above it, itself included.
    depth: usize,
}

impl Theory {
    /// The user's, if any is given.
    pub fn default_ranks(&self, engine: &Engine<'_>) -> Result<Vec<Rank>> {
        let defaults = &self.schema.defaults;
        if self.schema.is_weighted() {
            return Ok(vec![Rank::ZERO; defaults.len()]);
        }
        if defaults.iter().any(|default| default.rank.is_some()) {
            return Ok(defaults.iter().map(|default| Rank(default.rank.unwrap_or(0))).collect());
        }
        let mut open = self.placed(sorted(defaults.iter().map(|default| default.says.subject())));
        rank_defaults(defaults.len(), |in_play, ranks| {
            let mut exceptional = Set::default();
            for alike in open.chunk_by(|a, b| a.depth == b.depth) {
                // What is below an exceptional subject is exceptional, which spares most tests.
                let (inheriting, others): (Vec<&Placed>, Vec<&Placed>) =
                    alike.iter().partition(|placed| placed.parent.is_some_and(|parent| exceptional.contains(&parent)));
                exceptional.extend(inheriting.iter().map(|placed| placed.subject));
                if !others.is_empty() {
                    let judge = |&&Placed { subject, .. }: &&Placed| {
                        Ok(self
                            .is_exceptional(engine, subject, &|default| !ranks[default].is_finite())?
                            .then_some(subject))
                    };
                    exceptional.extend(others.par_iter().map(judge).collect::<Result<Vec<_>>>()?.into_iter().flatten());
                }
            }
            open.retain(|placed| exceptional.contains(&placed.subject));
            Ok(in_play.iter().map(|&default| exceptional.contains(&defaults[default].says.subject())).collect())
        })
    }

    /// Those at the top come first.
    fn placed(&self, subjects: Vec<Subject>) -> Vec<Placed> {
        let name = |subject| -> Option<[Id; 2]> {
            match subject {
                Subject::Class(class) => Some([SUB_CLASS_OF, class]),
                Subject::Expression(class) => Some([SUB_CLASS_OF, self.schema.concepts.term(class)?]),
                Subject::Property(property) => Some([SUB_PROPERTY_OF, property]),
            }
        };
        let by_name: Map<[Id; 2], Subject> = subjects.iter().filter_map(|&own| Some((name(own)?, own))).collect();
        let above = |subject| {
            let names = name(subject)
                .into_iter()
                .flat_map(|[below, term]| self.closure.store.objects(term, below).map(move |above| [below, above]));
            names.filter_map(|name| by_name.get(&name).copied()).filter(move |&above| above != subject)
        };
        let depths: Map<Subject, usize> = subjects.iter().map(|&own| (own, 1 + above(own).count())).collect();
        let place = |&subject: &Subject| {
            let depth = depths[&subject];
            let parent = above(subject).filter(|above| depths[above] < depth).max_by_key(|above| depths[above]);
            Placed { subject, parent, depth }
        };
        let mut placed: Vec<Placed> = subjects.iter().map(place).collect();
        placed.sort_by_key(|placed| placed.depth);
        placed
    }

    pub fn rank(&self, engine: &Engine<'_>, subject: Subject, ranks: &[Rank], last: Rank) -> Result<Rank> {
        Rank::first_normal(Rank::ZERO, last, |level| {
            self.is_exceptional(engine, subject, &|default| ranks[default] >= level)
        })
    }
}
