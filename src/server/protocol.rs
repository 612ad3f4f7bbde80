//! The SPARQL 1.1 Protocol, and the service description.

use super::Endpoint;
use super::http::{Call, Failure, Gathering, QUERY, RDF_TYPES, Reply, UPDATE, empty, reply};
use crate::options::{Logic, View};
use crate::output::results::{self, ResultsFormat};
use crate::{query, store};
use oxhttp::model::{Method, StatusCode};
use oxigraph::sparql::{CancellationToken, QueryResults};
use oxrdf::NamedNode;
use spargebra::Query;
use spargebra::algebra::QueryDataset;

const RESULT_TYPES: [(&str, ResultsFormat); 7] = [
    ("application/sparql-results+json", ResultsFormat::Json),
    ("application/sparql-results+xml", ResultsFormat::Xml),
    ("text/csv", ResultsFormat::Csv),
    ("text/tab-separated-values", ResultsFormat::Tsv),
    ("application/json", ResultsFormat::Json),
    ("application/xml", ResultsFormat::Xml),
    ("text/plain", ResultsFormat::Table),
];

/// What rdflib sends as the name of a graph when it means the default graph.
const RDFLIB_DEFAULT: &str = "urn:x-rdflib:default";

impl Endpoint {
    pub(super) fn protocol(&self, call: &Call, cancel: &CancellationToken) -> Reply {
        let is_post = call.method == Method::POST;
        if !is_post && !matches!(call.method, Method::GET | Method::HEAD) {
            return Err(Failure::wrong_method("GET, HEAD, POST"));
        }
        if is_post && !call.is_form() && ![QUERY, UPDATE].contains(&call.media_type.as_str()) {
            let message = format!("the body must be a form, {QUERY} or {UPDATE}");
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        }
        let text = |name, media_type| match is_post && call.media_type == media_type {
            true => call.text().map(Some),
            false => call.one(name),
        };
        match (text("query", QUERY)?, text("update", UPDATE)?, call.path.as_str()) {
            (Some(query), None, "/query" | "/sparql") => self.query(call, query, cancel),
            (None, Some(_), _) if !is_post => Err(Failure::wrong_method("POST")),
            (None, Some(update), "/update" | "/sparql") => self.update(call, update, cancel),
            (None, None, _) if !is_post => self.describe(call, cancel),
            _ => Err(Failure::bad("give one query to /query or /sparql, or one update to /update or /sparql")),
        }
    }

    fn base<'a>(&'a self, call: &'a Call) -> Option<&'a str> {
        Some(self.settings.base.as_deref().unwrap_or(&call.url))
    }

    fn query(&self, call: &Call, text: &str, cancel: &CancellationToken) -> Reply {
        let state = self.kept.state();
        let mut query = query::parse(text, &state.prefixes, self.base(call), self.settings.limits)?;
        if let Some(given) = dataset(call, "default-graph-uri", "named-graph-uri")? {
            let (Query::Select { dataset, .. }
            | Query::Construct { dataset, .. }
            | Query::Describe { dataset, .. }
            | Query::Ask { dataset, .. }) = &mut query;
            *dataset = Some(given);
        }
        let (view, context) = self.standpoint(call)?;
        let results = if state.logic == Some(Logic::Contexts) || context.is_some() {
            query::run(query, &self.context_store(context, view)?, View::Asserted, cancel.clone())?
        } else {
            self.kept.query(query, view, cancel.clone())?
        };
        self.results(call, query::in_written_order(results, text))
    }

    /// The view and the context that a call asks for, or else the server's.
    pub(super) fn standpoint<'a>(&'a self, call: &'a Call) -> Result<(View, Option<&'a str>), Failure> {
        Ok((call.choice("view")?.unwrap_or(self.view), call.one("context")?.or(self.context.as_deref())))
    }

    fn results(&self, call: &Call, results: QueryResults<'_>) -> Reply {
        let as_table = || call.negotiate(&RESULT_TYPES).map(|(name, format)| (name, (Some(format), None)));
        let (media_type, formats) = match (&results, call.negotiate(&RDF_TYPES)) {
            (QueryResults::Graph(_), Ok((name, format))) => (name, (None, Some(format))),
            (QueryResults::Graph(_), Err(refusal)) => as_table().map_err(|_| refusal)?,
            _ => as_table()?,
        };
        let mut out = Gathering { bytes: Vec::new(), limit: self.limits.result };
        results::write(results, formats.0, formats.1, &self.kept.state().prefixes, &mut out)?;
        Ok(reply(media_type, out.bytes))
    }

    fn update(&self, call: &Call, text: &str, cancel: &CancellationToken) -> Reply {
        self.guard.admit_writer(call)?;
        let mut update =
            query::update::Update::parse(text, &self.kept.state().prefixes, self.base(call), self.settings.limits)?;
        if let Some(given) = dataset(call, "using-graph-uri", "using-named-graph-uri")? {
            update.use_graphs(&given)?;
        }
        self.change(|edit| store::update::apply(update, edit, cancel))?;
        Ok(empty(StatusCode::NO_CONTENT))
    }

    fn describe(&self, call: &Call, cancel: &CancellationToken) -> Reply {
        let languages =
            [("Query", call.path != "/update"), ("Update", call.path != "/query" && self.guard.allows_updates)];
        let languages: String = languages
            .iter()
            .filter(|(_, is_offered)| *is_offered)
            .map(|(name, _)| format!("sd:supportedLanguage sd:SPARQL11{name} ;"))
            .collect();
        let description = format!(
            "PREFIX sd: <http://www.w3.org/ns/sparql-service-description#> PREFIX f: <http://www.w3.org/ns/formats/>
             CONSTRUCT {{ [] a sd:Service ; sd:endpoint <> ; {languages}
                 sd:resultFormat f:SPARQL_Results_JSON, f:SPARQL_Results_XML, f:SPARQL_Results_CSV, f:SPARQL_Results_TSV,
                     f:Turtle, f:TriG, f:N-Triples, f:N-Quads, f:RDF_XML, f:JSON-LD ;
                 sd:feature sd:UnionDefaultGraph, sd:EmptyGraphs ;
                 sd:defaultEntailmentRegime <http://www.w3.org/ns/entailment/Simple> }} {{}}"
        );
        let query = query::parse(&description, &Default::default(), Some(&call.url), crate::input::Limits::DEFAULT)?;
        self.results(call, self.kept.query(query, View::Asserted, cancel.clone())?)
    }
}

fn dataset(call: &Call, default: &str, named: &str) -> Result<Option<QueryDataset>, Failure> {
    let graphs = |name| {
        let iri = |text| NamedNode::new(text).map_err(|error| Failure::bad(format!("`{name}` is not an IRI: {error}")));
        call.all(name).filter(|text| !["", RDFLIB_DEFAULT].contains(text)).map(iri).collect::<Result<Vec<_>, _>>()
    };
    let (default, named) = (graphs(default)?, graphs(named)?);
    Ok((default.len() + named.len() > 0).then_some(QueryDataset { default, named: Some(named) }))
}
