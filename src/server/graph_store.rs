//! The SPARQL 1.1 Graph Store HTTP Protocol. With no graph named, it is about the whole dataset, as in oxigraph.

use super::Endpoint;
use super::http::{Call, Failure, Gathering, RDF_TYPES, Reply, empty, reply, set};
use crate::error::{Error, Result};
use crate::graph::{BlankNodes, Dataset, DatasetBuilder, term};
use crate::input::{self, Format, Settings};
use crate::output::rdf::RdfWriter;
use crate::warning::WarningKind;
use oxhttp::model::{Method, StatusCode, header};
use oxrdf::{BlankNode, GraphName, NamedNode};

impl Endpoint {
    pub(super) fn graph_store(&self, call: &Call) -> Reply {
        let named = |iri: &str| {
            NamedNode::new(iri).map_err(|error| Failure::bad(format!("the graph's name is not an IRI: {error}")))
        };
        let target = match (call.one("graph")?, call.one("default")?, call.path == "/store") {
            (None, None, true) => None,
            (None, Some(_), true) => Some(GraphName::DefaultGraph),
            (Some(iri), None, true) => Some(named(iri)?.into()),
            (None, None, false) => Some(named(&call.url)?.into()),
            _ => return Err(Failure::bad("name one graph: by `graph`, by `default` or by the path")),
        };
        match call.method {
            Method::GET | Method::HEAD => self.get(call, target),
            Method::PUT | Method::POST | Method::DELETE => self.write(call, target),
            _ => Err(Failure::wrong_method("GET, HEAD, PUT, POST, DELETE")),
        }
    }

    fn get(&self, call: &Call, target: Option<GraphName>) -> Reply {
        let store = self.kept.store();
        if let Some(GraphName::NamedNode(name)) = &target
            && !store.contains_named_graph(name).map_err(Error::from)?
        {
            return Err(no_graph());
        }
        let offers: Vec<_> =
            RDF_TYPES.into_iter().filter(|(_, format)| target.is_some() || format.holds_named_graphs()).collect();
        let (media_type, format) = call.negotiate(&offers)?;
        let (mut out, state) = (Gathering { bytes: Vec::new(), limit: self.limits.result }, self.kept.state());
        let mut writer = RdfWriter::new(&mut out, format, &state.prefixes)?;
        let mut graph = GraphName::DefaultGraph;
        writer.start_graph(None);
        for quad in store.quads_for_pattern(None, None, None, target.as_ref().map(GraphName::as_ref)) {
            let quad = quad.map_err(Error::from)?;
            if target.is_none() && quad.graph_name != graph {
                graph.clone_from(&quad.graph_name);
                writer.start_graph((!graph.is_default_graph()).then(|| graph.to_string()).as_deref());
            }
            writer.triple(term::texts(&quad).each_ref().map(String::as_str), term::parse)?;
        }
        writer.finish()?;
        Ok(reply(media_type, out.bytes))
    }

    fn write(&self, call: &Call, mut target: Option<GraphName>) -> Reply {
        self.guard.admit_writer(call)?;
        let body = (call.method != Method::DELETE).then(|| self.body(call, target.as_ref())).transpose()?;
        // Triples posted to the store itself make a new graph.
        let is_new = call.method == Method::POST
            && target.is_none()
            && body.as_ref().is_some_and(|(format, _)| !format.holds_named_graphs());
        let location = is_new.then(|| format!("{}/{}", call.url, BlankNode::default().as_str()));
        target = target.or(location.clone().map(|iri| NamedNode::new_unchecked(iri).into()));
        let mut existed = true;
        self.change(|edit| {
            existed = target.as_ref().map_or(Ok(true), |graph| edit.has_graph(graph))?;
            if call.method != Method::POST {
                let graphs = target.clone().map_or_else(|| edit.graphs(), |graph| Ok(vec![graph]))?;
                graphs.iter().try_for_each(|graph| edit.drop_graph(graph))?;
            }
            let graph = target.unwrap_or_default();
            body.iter().try_for_each(|(_, dataset)| edit.create_graph(&graph).and_then(|()| edit.add(dataset, &graph)))
        })?;
        if !existed && body.is_none() {
            return Err(no_graph());
        }
        let mut response = empty(if existed { StatusCode::NO_CONTENT } else { StatusCode::CREATED });
        location.iter().for_each(|location| set(&mut response, header::LOCATION, location));
        Ok(response)
    }

    fn body(&self, call: &Call, target: Option<&GraphName>) -> Result<(Format, Dataset), Failure> {
        let Some((_, format)) = RDF_TYPES.into_iter().find(|(name, _)| *name == call.media_type) else {
            let message = "Content-Type must name a format of RDF, such as text/turtle";
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        };
        let base = if let Some(GraphName::NamedNode(name)) = target { name.as_str() } else { &call.url };
        let settings = Settings {
            format: Some(format),
            encoding: None,
            base: Some(base.to_owned()),
            lenient: false,
            ..self.settings
        };
        let mut dataset = DatasetBuilder::new(BlankNodes::PerFile);
        let warnings = match call.has_charset {
            true => input::read_str("the body", call.text()?, &settings, &mut dataset)?,
            false => input::read_bytes("the body", &call.body[..], &settings, &mut dataset)?,
        };
        // The client would never see a warning.
        if let Some(loss) = warnings.iter().find(|warning| warning.kind() == WarningKind::Dropped) {
            return Err(Failure::bad(loss.to_string()));
        }
        let dataset = dataset.finish();
        if target.is_some() && dataset.has_named_graphs() {
            return Err(Failure::bad("the body has named graphs, but the request is about one graph"));
        }
        Ok((format, dataset))
    }
}

fn no_graph() -> Failure {
    Failure::new(StatusCode::NOT_FOUND, "there is no such graph")
}
