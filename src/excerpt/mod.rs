//! Under `rdfs` a small excerpt of the input fixes all that is true of classes and properties: the triples that state
//! schema, and one use of each other class and property. Given that, each subject can be reasoned about alone, which
//! is how a stream stays small and a store is updated in part.

mod block;
mod needs;

pub use block::{Block, Consequences, DERIVED_GRAPHS};
pub use needs::{Gathered, Needs, TALLIED, Use};

use crate::error::{Error, Result};
use crate::graph::{Dataset, Dictionary, Id, Set, sorted};
use crate::logic::Reasoner;
use crate::logic::rdfs::Rdfs;
use crate::options::{Choice, Logic, Options};
use crate::reasoned::Reasoned;
use crate::survey;
use crate::vocab::{SC_T, SUB_CLASS_OF};

pub struct Schema {
    /// Of the excerpt alone.
    pub result: Reasoned,
    pub needs: Needs,
    /// The predicates that give their objects a class, other than those of the schema.
    pub with_range: Set<Id>,
    /// Term and class, in order: what ranges give through the triples of the schema.
    ranged: Vec<(Id, Id)>,
}

impl Schema {
    /// Gathers again for as long as what was gathered shows that more triples state schema.
    pub fn settle(options: &Options, mut gather: impl FnMut(&Needs) -> Result<Dataset>) -> Result<Self> {
        let mut needs = Needs::default();
        loop {
            if let Some(schema) = Self::from_excerpt(gather(&needs)?, &mut needs, options)? {
                return Ok(schema);
            }
        }
    }

    /// `None` if the excerpt, which was gathered for `needs`, has added to them.
    pub fn from_excerpt(excerpt: Dataset, needs: &mut Needs, options: &Options) -> Result<Option<Self>> {
        if needs.learn_from_data(&excerpt)? {
            return Ok(None);
        }
        let index = survey::Index::new(excerpt.union());
        let logic = survey::choose_logic(options.logic, &index, &survey::all_annotations(&index, &excerpt)?, &excerpt)?;
        if logic != Logic::Rdfs {
            let problem = format!("the logic {} needs all data at once; only rdfs can do without", logic.name());
            return Err(Error::input(problem).with_hint("use `materialize`, or `--logic rdfs`"));
        }
        let result = Reasoned::run(excerpt, options, Vec::new())?;
        let (rdfs, terms) = (rdfs_of(&result), &result.dataset.terms);
        let predicates = rdfs.predicates();
        if needs.learn_from_rules(&predicates, terms) {
            return Ok(None);
        }
        let is_of_schema = |predicate: Id| needs.has_predicate(terms.text(predicate));
        let ranged =
            rdfs.ranged(&result.dataset.union().iter().copied().filter(|triple| is_of_schema(triple[1])).collect());
        let with_range = predicates.with_range.into_iter().filter(|&predicate| !is_of_schema(predicate)).collect();
        Ok(Some(Self { result, needs: needs.clone(), with_range, ranged }))
    }

    pub fn terms(&self) -> &Dictionary {
        &self.result.dataset.terms
    }

    pub fn rdfs(&self) -> &Rdfs {
        rdfs_of(&self.result)
    }

    /// The terms that may have consequences although no triple of the data is about them.
    pub fn subjects(&self) -> impl Iterator<Item = &str> {
        let ranged = self.ranged.iter().map(|&(term, _)| term);
        self.rdfs().schema_terms().into_iter().chain(ranged).map(|term| self.terms().text(term))
    }

    /// The predicates whose ranges put their objects below the subject of a default.
    pub fn ranging_into_defaults(&self) -> impl Iterator<Item = &str> {
        let (asserted, derived) = (self.result.dataset.union(), &self.result.derived);
        let has_default =
            move |class| [asserted, &derived.typical].iter().any(|graph| graph.objects(class, SC_T).next().is_some());
        let above = move |class| {
            [asserted, &derived.strict].into_iter().flat_map(move |graph| graph.objects(class, SUB_CLASS_OF))
        };
        // With a predicate as its own object, each class comes paired with the predicate that gives it.
        let ranged = self.rdfs().ranged(&self.with_range.iter().map(|&predicate| [predicate; 3]).collect());
        let reaching = ranged.into_iter().filter(|&(_, class)| has_default(class) || above(class).any(has_default));
        sorted(reaching.map(|(predicate, _)| predicate)).into_iter().map(|predicate| self.terms().text(predicate))
    }

    /// The terms that may have other consequences under a schema that differs only in which terms the data uses, apart
    /// from those terms themselves. `None` if any may.
    pub fn affected_since<'a>(&'a self, earlier: &'a Self) -> Option<Vec<&'a str>> {
        if self.needs != earlier.needs || self.rdfs().written() != earlier.rdfs().written() {
            return None;
        }
        let [now, before] = [self, earlier].map(|schema| -> Set<[&str; 2]> {
            schema.ranged.iter().map(|&(term, class)| [term, class].map(|id| schema.terms().text(id))).collect()
        });
        // An empty term is disjoint with every other.
        let empty = self.rdfs().empty_terms().map(|term| self.terms().text(term));
        Some(now.symmetric_difference(&before).map(|[term, _]| *term).chain(empty).collect())
    }
}

fn rdfs_of(result: &Reasoned) -> &Rdfs {
    let Reasoner::Rdfs(rdfs) = &result.reasoner else { unreachable!("an excerpt is reasoned over under rdfs") };
    rdfs
}
