//! From asserted data to derived graphs, in whichever logic the data asks for.

use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dataset, DatasetBuilder, Prefixes};
use crate::logic::{Input, alc, contexts, el, rdfs, weighted};
use crate::materialization::Materialization;
use crate::options::{Choice, Closure, Disjointness, Logic, Options, Paths, Preference};
use crate::present::ignored;
use crate::stack::on_large_stack;
use crate::{output, survey};
use oxigraph::store::Store;
use oxrdf::Quad;

/// Reasons over RDF. Set it up with the `with_` methods, then give it a store or quads.
///
/// ```
/// use typica::oxigraph::io::{RdfFormat, RdfParser};
/// use typica::{Closure, Materializer};
///
/// let turtle = "@prefix : <urn:ex:> . @prefix ty: <urn:typica:vocab:> .
///     :Bird ty:sc_t :Flier, :Feathered .
///     :Penguin <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Bird ;
///              <http://www.w3.org/2002/07/owl#disjointWith> :Flier .";
/// let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(turtle).collect::<Result<Vec<_>, _>>()?;
///
/// let result = Materializer::new().with_closure(Closure::Inheritance).materialize_quads(quads)?;
/// assert!(result.ask("<urn:ex:Penguin> ty:sc_t <urn:ex:Feathered>")?);
/// assert!(!result.ask("<urn:ex:Penguin> ty:sc_t <urn:ex:Flier>")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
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

    /// Sets what exceptional terms inherit, like `--closure`.
    pub fn with_closure(mut self, closure: Closure) -> Self {
        self.options.closure = closure;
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

    /// Makes an axiom outside the logic an error rather than a warning, like `--complete`.
    pub fn with_complete(mut self, complete: bool) -> Self {
        self.options.complete = complete;
        self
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

    /// Reasons over all graphs of a store, and replaces its derived graphs in one transaction.
    ///
    /// On an error the store is unchanged. There is an example on the [crate's page](crate).
    pub fn materialize_store(&self, store: &Store) -> Result<Materialization, Error> {
        let mut transaction = store.start_transaction()?;
        let result = self.materialize(crate::store::all_asserted(transaction.iter(), &Prefixes::default(), drop)?)?;
        output::store::replace_derived(&mut transaction, &result)?;
        transaction.commit()?;
        Ok(result)
    }

    /// Reasons over quads, with no store. A blank node's label names one node throughout.
    pub fn materialize_quads(&self, quads: impl IntoIterator<Item = Quad>) -> Result<Materialization, Error> {
        self.materialize(DatasetBuilder::of_quads(quads.into_iter().map(Ok), &Prefixes::default())?)
    }

    pub(crate) fn materialize(&self, dataset: Dataset) -> Result<Materialization> {
        self.reason(dataset)?.with_model()
    }

    /// The result may be that the input has no model.
    pub(crate) fn reason(&self, mut dataset: Dataset) -> Result<Materialization> {
        survey::place_modules(&mut dataset);
        let may_have_contexts = matches!(self.options.logic, Logic::Auto | Logic::Contexts);
        let joined = may_have_contexts.then(|| survey::join_local_names(&mut dataset)).flatten();
        let index = survey::Index::new(dataset.union());
        let mut warnings = survey::find_slips(&index, &dataset)?;
        warnings.extend(joined);
        let annotations = survey::all_annotations(&index, &dataset)?;
        let logic = survey::choose_logic(self.options.logic, &index, &annotations, &dataset)?;
        let options = Options { logic, ..self.options.clone() };
        warnings.extend(options.unused().map(|flag| format!("{flag} has no effect in the logic {}", logic.name())));
        let input = Input {
            dataset: &dataset,
            index: &index,
            annotations: &annotations,
            options: &options,
            deadline: Deadline::after(options.timeout),
        };
        let outcome = on_large_stack(options.max_nesting, || match logic {
            Logic::Auto | Logic::Rdfs => rdfs::reason(input),
            Logic::Alc => alc::reason(input),
            Logic::El => el::reason(input),
            Logic::Contexts => contexts::reason(input),
            Logic::Weighted => weighted::reason(input),
        })?;
        let result = Materialization::new(dataset, options, outcome, warnings);
        ignored::refusal(&result.ignored, logic).filter(|_| self.options.complete).map_or(Ok(result), Err)
    }
}
