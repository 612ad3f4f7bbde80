//! The result of a run, as programs see it.

mod formula;
mod measure;
mod question;
mod sparql;
mod special;
mod summary;

pub use measure::Measurement;
pub use question::Question;
pub use summary::Summary;

use crate::deadline::{Cancellation, Deadline};
use crate::error::{Error, Result};
use crate::graph::{Id, term};
use crate::logic::Facts;
use crate::options::{Closure, Logic, View};
use crate::output::WriteOptions;
use crate::present::check::Findings;
use crate::present::ignored::IgnoredConstruct;
use crate::present::picture::{self, Drawing};
use crate::present::rank::RankTable;
use crate::query::Indexes;
use crate::reasoned::{self, Reasoned};
use crate::warning::Warning;
use oxrdf::Quad;
use std::fmt;
use std::io::Write;
use std::sync::Arc;

/// What a [`Materializer`](crate::Materializer) derived, seen through a [`View`].
///
/// It is cheap to clone, and threads may share it. The `with_` methods give other ways to see the same result.
///
/// ```
/// use typica::{Data, Format, Materializer, View};
///
/// let result = Materializer::new().materialize(Data::new().read_file("data/penguins.ttl")?)?;
/// assert!(result.ask(":tweety a :Flier")?);
/// assert!(!result.with_view(View::Strict).ask(":tweety a :Flier")?);
/// print!("{}", result.explanation(":pingu a :Flier")?);
/// result.write(Format::TriG, std::io::stdout())?;
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Clone)]
pub struct Materialization {
    shared: Arc<Shared>,
    view: View,
    pub(crate) context: Option<Id>,
    pub(crate) base: Option<String>,
    cancellation: Cancellation,
}

struct Shared {
    reasoned: Reasoned,
    warnings: Vec<String>,
    indexes: Indexes,
}

impl Materialization {
    pub(crate) fn new(reasoned: Reasoned, base: Option<String>) -> Self {
        let (warnings, cancellation) =
            (reasoned.warnings.iter().map(Warning::to_string).collect(), reasoned.options.cancellation.clone());
        let shared = Arc::new(Shared { reasoned, warnings, indexes: Indexes::default() });
        Self { shared, view: View::Presumed, context: None, base, cancellation }
    }

    pub(crate) fn reasoned(&self) -> &Reasoned {
        &self.shared.reasoned
    }

    fn deadline(&self) -> Deadline {
        Deadline::new(self.reasoned().options.timeout, &self.cancellation)
    }

    pub(crate) fn answer<T: Send>(&self, levels: usize, work: impl FnOnce(Facts<'_>) -> Result<T> + Send) -> Result<T> {
        self.reasoned().answer(levels, &self.deadline(), work)
    }

    /// Sets what goals, a query's default graph and single-graph formats see, like `--view`.
    #[must_use]
    pub fn with_view(&self, view: View) -> Self {
        Self { view, ..self.clone() }
    }

    /// Makes those speak of one context, named by its IRI or a prefixed name, like `--context`.
    pub fn with_context(&self, name: &str) -> Result<Self, Error> {
        let contexts = self.reasoned().contexts("--context")?;
        let context = self.reasoned().named_term("--context", name, self.base.as_deref())?;
        if !contexts.is_context(context) {
            return Err(Error::input(format!("{name} is not a context")));
        }
        Ok(Self { context: Some(context), ..self.clone() })
    }

    /// Sets what relative IRIs in goals and queries are resolved against, in place of the first file's URL.
    pub fn with_base(&self, iri: &str) -> Result<Self, Error> {
        Ok(Self { base: Some(term::absolute_iri(iri)?), ..self.clone() })
    }

    /// Lets another thread stop questions and queries, in place of the materializer's cancellation.
    #[must_use]
    pub fn with_cancellation(&self, cancellation: &Cancellation) -> Self {
        Self { cancellation: cancellation.clone(), ..self.clone() }
    }

    /// The logic that was used. It is never [`Logic::Auto`].
    pub fn logic(&self) -> Logic {
        self.reasoned().options.logic
    }

    /// The closure that was asked for, by the materializer or the input.
    pub fn closure(&self) -> Closure {
        self.reasoned().options.closure()
    }

    /// What the user should be told: likely slips, and axioms outside the logic.
    pub fn warnings(&self) -> &[String] {
        &self.shared.warnings
    }

    /// The same [`warnings`](Self::warnings), each with its kind.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.reasoned().warnings
    }

    /// The constructs of the input that the logic did not read.
    pub fn ignored(&self) -> &[IgnoredConstruct] {
        &self.reasoned().ignored
    }

    /// The input's prefixes and the standard ones, each as name and namespace.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.reasoned().dataset.prefixes.iter()
    }

    /// Whether any triple of the input is in a named graph.
    pub fn has_named_graphs(&self) -> bool {
        self.reasoned().dataset.has_named_graphs()
    }

    /// An error with a minimal set of axioms if the input has no model, which only a result of
    /// [`Materializer::reason`](crate::Materializer::reason) may lack.
    pub fn require_model(&self) -> Result<(), Error> {
        self.reasoned().require_model()
    }

    /// The quads of all derived graphs, the report included, in the same order on every run.
    pub fn derived_quads(&self) -> impl Iterator<Item = Quad> {
        self.reasoned().derived_quads()
    }

    /// The triples of the view, each once.
    pub fn triples(&self) -> Result<impl Iterator<Item = oxrdf::Triple>, Error> {
        let graphs = self.reasoned().view_graphs(self.view, self.context, false)?.into_iter();
        Ok(graphs
            .flat_map(|graph| (0..graph.len()).map(move |position| graph[position]))
            .filter_map(|triple| self.reasoned().triple(triple)))
    }

    /// Writes the input and what follows. A format with named graphs gets them all, and any other gets the view.
    ///
    /// For a file that appears whole or not at all, write to an [`OutputFile`](crate::OutputFile).
    pub fn write(&self, options: impl Into<WriteOptions>, mut out: impl Write) -> Result<(), Error> {
        self.require_model()?;
        reasoned::write::write(self.reasoned(), options.into(), (self.view, self.context), &mut out)
    }

    /// What is empty, what clashes and which defaults tie, like `typica check`.
    pub fn check(&self) -> Result<Findings, Error> {
        self.reasoned().findings(&self.deadline())
    }

    /// The defaults by rank, like `typica rank`.
    pub fn rank_table(&self) -> Result<RankTable, Error> {
        self.answer(0, |facts| {
            Ok(RankTable::new(&self.reasoned().answering().rank_table(facts)?, self.reasoned().names()))
        })
    }

    /// A picture of the schema, like `typica draw`.
    pub fn draw(&self) -> Result<Drawing, Error> {
        let picture = self.answer(0, |facts| self.reasoned().answering().picture(facts, None))?;
        Ok(Drawing::new(picture, None, &self.reasoned().dataset))
    }

    /// A picture of one term, all that it inherits from, and what lies within `depth` edges of it. It has no nodes if
    /// the term is no class or property and has no type.
    pub fn draw_around(&self, term: &str, depth: usize) -> Result<Drawing, Error> {
        let focus = self.reasoned().named_term("--around", term, self.base.as_deref())?;
        let whole = self.answer(0, |facts| self.reasoned().answering().picture(facts, Some(focus)))?;
        Ok(Drawing::new(picture::around(&whole, focus, depth), Some(focus), &self.reasoned().dataset))
    }
}

impl fmt::Debug for Materialization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Materialization")
            .field("logic", &self.logic())
            .field("warnings", &self.warnings())
            .finish_non_exhaustive()
    }
}
