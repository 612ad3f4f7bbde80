//! The logics. They do no I/O and see ids, never strings, and each gives the same kind of result.

pub mod alc;
pub mod auto;
mod budget;
mod closure;
mod collector;
pub mod contexts;
pub mod el;
mod goals;
pub mod matching;
pub mod no_model;
mod ranking;
pub mod rdfs;
pub mod rl;
pub mod weighted;

pub use budget::{Budget, Sink};
pub use collector::Collector;
pub use goals::{Goals, Settle};
pub use ranking::rank_defaults;

use crate::answers::{Explanation, Finding, Ignored, Phrase, Picture, Rank, RankTable, ReportEntry};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dataset, Goal, Id, Triple, TripleSet};
use crate::options::{Options, View};
use crate::owl::{Concepts, Ontology, Profile, Source};
use crate::survey::{Annotation, Extent, Index};

/// The derived graphs. They repeat neither each other nor an asserted triple.
#[derive(Default)]
pub struct Derived {
    pub strict: TripleSet,
    pub typical: TripleSet,
    pub presumed: TripleSet,
    pub ranks: TripleSet,
    pub contexts: Vec<ContextGraphs>,
    /// Term, predicate and rank, as a logic gives them. They move to `ranks` once the numbers are terms.
    pub ranked: Vec<(Id, Id, Rank)>,
}

/// What holds in a context: in all preferred models, and in at least one.
pub struct ContextGraphs {
    pub name: Id,
    pub cautious: TripleSet,
    pub brave: TripleSet,
}

impl Derived {
    /// The graphs that a view adds to the input, by name.
    pub fn graphs(&self, view: View) -> impl Iterator<Item = (&'static str, &TripleSet)> {
        let all = [
            ("strict", &self.strict),
            ("typical", &self.typical),
            ("presumed", &self.presumed),
            ("ranks", &self.ranks),
        ];
        all.into_iter().take(match view {
            View::Asserted => 0,
            View::Strict => 1,
            View::Presumed => 4,
        })
    }
}

/// What a logic hands back.
pub struct Outcome {
    pub derived: Derived,
    pub ignored: Ignored,
    pub warnings: Vec<(crate::warning::WarningKind, Phrase)>,
    pub reasoner: Reasoner,
}

/// What every logic starts from.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub dataset: &'a Dataset,
    pub index: &'a Index<'a>,
    pub annotations: &'a [Annotation],
    pub options: &'a Options,
    pub deadline: &'a Deadline,
}

impl<'a> Input<'a> {
    /// All graphs together.
    fn source(self) -> Source<'a> {
        let Self { dataset, index, annotations, options, .. } = self;
        Source { dataset, graph: index.graph, extent: Extent::AllGraphs, annotations, options }
    }

    /// The axioms as a description logic takes them.
    fn ontology(self, profile: &Profile) -> Result<(Ontology, Ignored)> {
        Ontology::read(self.source(), profile, Concepts::default())
    }
}

/// The triples that questions are answered from.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub dataset: &'a Dataset,
    pub asserted: &'a TripleSet,
    pub derived: &'a Derived,
    pub deadline: &'a Deadline,
}

/// What a logic keeps in order to answer questions later.
pub enum Reasoner {
    Rdfs(rdfs::Rdfs),
    Alc(alc::Alc),
    Weighted(weighted::Weighted),
    Contexts(contexts::Contexts),
    El(el::El),
    Rl(rl::Rl),
    NoModel(no_model::NoModel),
}

impl Reasoner {
    pub fn answering(&self) -> &dyn Answering {
        match self {
            Self::Rdfs(logic) => logic,
            Self::Alc(logic) => logic,
            Self::Weighted(logic) => logic,
            Self::Contexts(logic) => logic,
            Self::El(logic) => logic,
            Self::Rl(logic) => logic,
            Self::NoModel(logic) => logic,
        }
    }
}

/// The questions that every logic answers.
pub trait Answering: Sync {
    /// How deeply the input's class expressions nest, which is how deeply an answer may recurse.
    fn nesting(&self) -> usize {
        0
    }

    /// Without a model, only `check` has an answer.
    fn has_model(&self) -> bool {
        true
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool>;

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation>;

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>>;

    fn rank_table(&self, facts: Facts<'_>) -> Result<RankTable>;

    /// The schema, and the types of `focus` if that is an individual.
    fn picture(&self, facts: Facts<'_>, focus: Option<Id>) -> Result<Picture>;

    fn report(&self) -> Vec<ReportEntry>;

    /// How many axioms have the given uses of ignored constructs in them.
    fn count_axioms(&self, _: Facts<'_>, uses: &[Triple]) -> usize {
        uses.len()
    }

    /// How many defaults there are, and how many things are empty or clash.
    fn counts(&self) -> Counts;
}

#[derive(Debug, Default, Clone, Copy)]
pub struct Counts {
    pub defaults: usize,
    pub problems: usize,
}
