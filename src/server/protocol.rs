//! The SPARQL 1.1 Protocol, and the service description.

use super::call::{Call, QUERY, RDF_TYPES, UPDATE};
use super::reply::{Failure, Reply, gather, reply};
use super::{Endpoint, Served};
use encoding_rs::{UTF_16BE, UTF_16LE};
use hyper::{Method, StatusCode};
use typica::oxigraph::model::NamedNode;
use typica::{Results, ResultsFormat, View};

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
    pub(super) fn protocol(&self, call: &Call, served: &Served) -> Reply {
        let is_post = call.method == Method::POST;
        if !is_post && !matches!(call.method, Method::GET | Method::HEAD) {
            return Err(Failure::wrong_method("GET, HEAD, POST"));
        }
        if is_post && !call.is_form() && ![QUERY, UPDATE].contains(&call.body.media_type.as_str()) {
            let message = format!("the body must be a form, {QUERY} or {UPDATE}");
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        }
        if call.body.charset.is_some_and(|charset| [UTF_16LE, UTF_16BE].contains(&charset)) {
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "the protocol takes no UTF-16; send UTF-8"));
        }
        let text = |name, media_type| match is_post && call.body.media_type == media_type {
            true => call.body.text().map(Some),
            false => call.one(name).map(|text| text.map(str::to_owned)),
        };
        let served = &if self.has_base { served.clone() } else { served.with_base(&call.url)? };
        match (text("query", QUERY)?, text("update", UPDATE)?, call.path.as_str()) {
            (Some(query), None, "/query" | "/sparql") => self.query(call, &query, served),
            (None, Some(_), _) if !is_post => Err(Failure::wrong_method("POST")),
            (None, Some(update), "/update" | "/sparql") => self.update(call, &update, served),
            (None, None, _) if !is_post => self.describe(call),
            _ => Err(Failure::bad("give one query to /query or /sparql, or one update to /update or /sparql")),
        }
    }

    fn query(&self, call: &Call, text: &str, served: &Served) -> Reply {
        let mut query = served.parse_query(text)?;
        if let Some(Graphs { default, named }) = Graphs::of(call, "default-graph-uri", "named-graph-uri")? {
            query = query.with_graphs(default, named);
        }
        let results = match self.standpoint(call)? {
            (view, None) => served.run_query(&query, view)?,
            _ => self.seen(call, &served.result(|_| Ok(None))?)?.run_query(&query)?,
        };
        self.results(call, results)
    }

    fn results(&self, call: &Call, results: Results) -> Reply {
        let as_rows = call.negotiate(&RESULT_TYPES);
        let (media_type, format) = match (results.is_graph(), call.negotiate(&RDF_TYPES)) {
            (true, Ok((media_type, format))) => {
                return Ok(reply(media_type, gather(self.limits.result, |out| results.write_graph(format, out))?));
            }
            (true, Err(refusal)) => as_rows.map_err(|_| refusal)?,
            (false, _) => as_rows?,
        };
        Ok(reply(media_type, gather(self.limits.result, |out| results.write(format, out))?))
    }

    fn update(&self, call: &Call, text: &str, served: &Served) -> Reply {
        self.guard.admit_writer(call)?;
        let store = call
            .choice("view")?
            .into_iter()
            .fold(served.writable()?.clone(), |store, view| store.with_update_view(view));
        let change = match Graphs::of(call, "using-graph-uri", "using-named-graph-uri")? {
            Some(Graphs { default, named }) => store.update_using(text, default, named)?,
            None => store.update(text)?,
        };
        Ok(self.changed(&change, StatusCode::NO_CONTENT))
    }

    fn describe(&self, call: &Call) -> Reply {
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
        let empty = typica::Materializer::new().materialize(typica::Data::new())?;
        self.results(call, empty.with_view(View::Asserted).with_base(&call.url)?.query(&description)?)
    }
}

/// The graphs that a call's parameters name.
struct Graphs {
    default: Vec<NamedNode>,
    named: Vec<NamedNode>,
}

impl Graphs {
    fn of(call: &Call, default: &str, named: &str) -> Result<Option<Self>, Failure> {
        let graphs = |name| {
            let iri =
                |text| NamedNode::new(text).map_err(|error| Failure::bad(format!("`{name}` is not an IRI: {error}")));
            call.all(name).filter(|text| !["", RDFLIB_DEFAULT].contains(text)).map(iri).collect::<Result<Vec<_>, _>>()
        };
        let (default, named) = (graphs(default)?, graphs(named)?);
        Ok((default.len() + named.len() > 0).then_some(Self { default, named }))
    }
}
