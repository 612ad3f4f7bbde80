//! SPARQL: queries, their results, and updates.

pub mod certain;
mod deep;
mod indexed;
mod json;
mod local_names;
mod paths;
mod plan;
mod results;
mod slips;
mod syntax;
mod tokens;
pub mod update;
mod walk;
pub mod watch;

pub use indexed::Indexes;
pub use local_names::join_local_names;
pub use paths::allow_no_steps;
pub use plan::{Census, order_joins};
pub use results::{Results, ResultsFormat};

use crate::deadline::Cancellation;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Prefixes};
use crate::stack::{is_shallow, with_room};
use crate::warning::Warning;
use oxigraph::sparql::{QueryEvaluationError, QueryResults};
use oxrdf::NamedNode;
use spargebra::algebra::{GraphPattern, QueryDataset};
use tokens::tokens;

/// A SPARQL query that is known to be well formed. It comes from the `parse_query` of what it is to be asked of, whose
/// prefixes it need not declare.
#[derive(Debug, Clone)]
pub struct Query {
    text: String,
    /// A deep one is parsed anew for each run, since even dropping it recurses as deeply as it nests.
    parsed: Option<spargebra::Query>,
    prefixes: Prefixes,
    base: Option<String>,
    levels: usize,
    dataset: Option<QueryDataset>,
    reads_the_view: bool,
}

impl Query {
    pub(crate) fn parse(text: &str, prefixes: &Prefixes, base: Option<&str>, max_nesting: usize) -> Result<Self> {
        let mut query = Self {
            text: text.trim_start_matches('\u{FEFF}').to_owned(),
            parsed: None,
            prefixes: prefixes.clone(),
            base: base.map(str::to_owned),
            levels: crate::input::check_query(text, false, max_nesting)?,
            dataset: None,
            reads_the_view: false,
        };
        (query.reads_the_view, query.parsed) = with_room(query.levels, || {
            let mut algebra = query.algebra()?;
            Ok((reads_the_view(&mut algebra), is_shallow(query.levels).then_some(algebra)))
        })?;
        Ok(query)
    }

    /// Puts these graphs in the place of the query's `FROM` and `FROM NAMED`, as the SPARQL Protocol's parameters do.
    #[must_use]
    pub fn with_graphs(self, default: Vec<NamedNode>, named: Vec<NamedNode>) -> Self {
        Self { dataset: Some(QueryDataset { default, named: Some(named) }), reads_the_view: false, ..self }
    }

    /// Whether it matches anything against the view, rather than only against graphs that it names.
    pub fn reads_the_view(&self) -> bool {
        self.reads_the_view
    }

    fn algebra(&self) -> Result<spargebra::Query> {
        use spargebra::Query::*;
        let mut algebra = match &self.parsed {
            Some(algebra) => algebra.clone(),
            None => {
                let parser = syntax::parser(&self.text, &self.prefixes, self.base.as_deref())?;
                let mut algebra = syntax::parse(&self.text, &self.prefixes, |text| parser.parse_query(text))?;
                in_written_order(&mut algebra, &self.text);
                algebra
            }
        };
        let (Select { dataset, .. } | Construct { dataset, .. } | Describe { dataset, .. } | Ask { dataset, .. }) =
            &mut algebra;
        *dataset = self.dataset.clone().or(dataset.take());
        Ok(algebra)
    }

    pub(crate) fn run(
        &self,
        cancellation: &Cancellation,
        evaluate: impl FnOnce(spargebra::Query) -> Result<QueryResults<'static>> + Send + 'static,
    ) -> Result<Results> {
        let evaluate = |mut algebra| {
            paths::allow_no_steps(&mut algebra);
            evaluate(algebra)
        };
        let results = if is_shallow(self.levels) {
            evaluate(self.algebra()?)?
        } else {
            let query = self.clone();
            deep::on_own_thread(self.levels, move || evaluate(query.algebra()?))?
        };
        let warnings = slips::contested_prefixes(&self.text, &self.prefixes);
        Ok(Results::new(results, self.prefixes.clone(), warnings, cancellation.holding()))
    }

    /// A warning for each name in its patterns that the data lacks.
    pub(crate) fn unknown_names(&self, dataset: &Dataset) -> Vec<Warning> {
        with_room(self.levels, || Ok(slips::unknown_names(&mut self.algebra()?, dataset))).unwrap_or_default()
    }
}

fn reads_the_view(query: &mut spargebra::Query) -> bool {
    let mut reads = matches!(query, spargebra::Query::Describe { .. });
    walk::each_basic_pattern(query, &mut |pattern| reads |= *pattern != Default::default());
    reads && query.dataset().is_none()
}

impl From<QueryEvaluationError> for Error {
    fn from(error: QueryEvaluationError) -> Self {
        match error {
            QueryEvaluationError::UnsupportedService(name) => {
                Self::input(format!("SERVICE {name} is not called: typica opens no connection"))
            }
            QueryEvaluationError::Cancelled => Self::cancelled(),
            QueryEvaluationError::Dataset(cause) => {
                cause.downcast().map_or_else(|cause| Self::input(format!("the query failed: {cause}")), |own| *own)
            }
            other => Self::input(format!("the query failed: {other}")),
        }
    }
}

/// For `SELECT *` oxigraph sorts the variables by name. People expect them in the order in which they wrote them.
fn in_written_order(query: &mut spargebra::Query, text: &str) {
    let words = || tokens(text).map(|(_, token)| token);
    let is_one_of = |token: &str, keywords: &[&str]| keywords.iter().any(|keyword| token.eq_ignore_ascii_case(keyword));
    let mut projection = words().take_while(|&token| token != "{").skip_while(|token| !is_one_of(token, &["select"]));
    let selects_all = projection.find(|token| !is_one_of(token, &["select", "distinct", "reduced"])) == Some("*");
    let mut pattern = walk::pattern_of(query);
    while let GraphPattern::Slice { inner, .. } | GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } =
        pattern
    {
        pattern = inner;
    }
    if selects_all && let GraphPattern::Project { variables, .. } = pattern {
        let written: Vec<&str> = words().filter_map(|token| token.strip_prefix(['?', '$'])).collect();
        variables.sort_by_key(|variable| written.iter().position(|&name| name == variable.as_str()));
    }
}
