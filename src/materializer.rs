//! The settings of reasoning, and the way in.

use crate::data::Data;
use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::materialization::Materialization;
use crate::options::{Closure, Disjointness, Labels, Logic, Options, Paths, Preference};
use crate::reasoned::Reasoned;
use oxrdf::Quad;

/// Reasons over RDF. Set it up with the `with_` methods, then give it [`Data`], quads or a store.
///
/// ```
/// use typica::{Closure, Data, Materializer};
///
/// let data = Data::new().read_file("data/penguins.ttl")?;
/// let result = Materializer::new().with_closure(Closure::Inheritance).materialize(data)?;
/// assert!(result.ask(":Penguin ty:sc_t :Feathered")?);
/// assert!(!result.ask(":Penguin ty:sc_t :Flier")?);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Materializer {
    pub(crate) options: Options,
}

impl Materializer {
    /// A materializer with the same defaults as the command line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the logic, like `--logic`.
    pub fn with_logic(mut self, logic: Logic) -> Self {
        self.options.logic = logic;
        self
    }

    /// Sets what exceptional terms inherit, like `--closure`. It wins over a `ty:closure` in the input.
    pub fn with_closure(mut self, closure: Closure) -> Self {
        self.options.chosen_closure = Some(closure);
        self
    }

    /// Sets which defaults the inheritance closure weighs, like `--paths`.
    pub fn with_paths(mut self, paths: Paths) -> Self {
        self.options.paths = paths;
        self
    }

    /// Sets how much disjointness is written, like `--disjointness`.
    pub fn with_disjointness(mut self, disjointness: Disjointness) -> Self {
        self.options.disjointness = disjointness;
        self
    }

    /// Under [`Logic::El`], also writes the restrictions of the input that each class is below, like `--restrictions`.
    pub fn with_restrictions(mut self, restrictions: bool) -> Self {
        self.options.restrictions = restrictions;
        self
    }

    /// Makes an axiom outside the logic an error rather than a warning, like `--complete`.
    pub fn with_complete(mut self, complete: bool) -> Self {
        self.options.complete = complete;
        self
    }

    /// Counts a broken restriction or list as outside the logic rather than stopping, like `--lenient`. That holds
    /// anyway for [`Data`] that was read leniently, but a store needs this.
    pub fn with_lenient(mut self, lenient: bool) -> Self {
        self.options.lenient = lenient;
        self
    }

    /// Sets which names are shown with their labels in answers, warnings and pictures, like `--labels`.
    pub fn with_labels(mut self, labels: Labels) -> Self {
        self.options.labelling.when = labels;
        self
    }

    /// Sets the language of those labels, such as `de`, like `--lang`. It is English by default.
    pub fn with_language(mut self, tag: &str) -> Result<Self, Error> {
        let tag = oxilangtag::LanguageTag::parse(tag.replace('_', "-").to_lowercase());
        let tag = tag.map_err(|_| Error::input("not a language tag such as en, de or pt-BR"))?;
        self.options.labelling.language = Some(tag.into_inner());
        Ok(self)
    }

    /// Refuses input that would derive more triples than this, like `--max-derived`.
    pub fn with_max_derived(mut self, triples: u64) -> Self {
        self.options.max_derived = triples;
        self
    }

    /// Also admits the default spaces within this weight of the best, like `--slack`.
    pub fn with_slack(mut self, slack: u64) -> Self {
        self.options.slack = slack;
        self
    }

    /// Sets how the models of contexts are compared, like `--preference`.
    pub fn with_preference(mut self, preference: Preference) -> Self {
        self.options.preference = preference;
        self
    }

    /// Refuses a single conflict in contexts with more justified solutions than this, like `--max-models`.
    pub fn with_max_models(mut self, solutions: usize) -> Self {
        self.options.max_models = solutions;
        self
    }

    /// Gives up a search after this long, like `--timeout`. Each later question has the same time again.
    pub fn with_timeout(mut self, timeout: std::time::Duration) -> Self {
        self.options.timeout = Some(timeout);
        self
    }

    /// Takes the timeout away.
    pub fn without_timeout(mut self) -> Self {
        self.options.timeout = None;
        self
    }

    /// Sets the deepest nesting of class expressions and of queries, like `--max-nesting`.
    pub fn with_max_nesting(mut self, levels: usize) -> Self {
        self.options.max_nesting = levels;
        self
    }

    /// Lets another thread stop the reasoning, and any later question to its result.
    pub fn with_cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.options.cancellation = cancellation.clone();
        self
    }

    /// Reasons over data. It is an error if the data has no model.
    pub fn materialize(&self, data: Data) -> Result<Materialization, Error> {
        let result = self.reason(data)?;
        result.require_model()?;
        Ok(result)
    }

    /// Like [`materialize`](Self::materialize), but data with no model gives a result too, of which
    /// [`check`](Materialization::check) says why.
    pub fn reason(&self, data: Data) -> Result<Materialization, Error> {
        let options = self.options_for(&data);
        Ok(Materialization::new(Reasoned::run(data.builder.finish(), &options, data.warnings)?, data.base))
    }

    pub(crate) fn options_for(&self, data: &Data) -> Options {
        Options { lenient: self.options.lenient || data.options.lenient, ..self.options.clone() }
    }

    /// Reasons over quads, with no store. A blank node's label names one node throughout.
    pub fn materialize_quads(&self, quads: impl IntoIterator<Item = Quad>) -> Result<Materialization, Error> {
        self.materialize(Data::from_quads(quads)?)
    }
}
