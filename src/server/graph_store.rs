//! The SPARQL 1.1 Graph Store HTTP Protocol. With no graph named, it is about the whole dataset, as in oxigraph.

use super::http::{Call, Failure, RDF_TYPES, Reply, empty, gather, reply, set};
use super::{Endpoint, Served};
use oxhttp::model::{Method, StatusCode, header};
use typica::oxigraph::model::{BlankNode, GraphName, NamedNode};
use typica::{Data, Format, WarningKind};

impl Endpoint {
    pub(super) fn graph_store(&self, call: &Call, served: &Served) -> Reply {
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
            Method::PUT | Method::POST | Method::DELETE => self.write(call, target, served),
            _ => Err(Failure::wrong_method("GET, HEAD, PUT, POST, DELETE")),
        }
    }

    fn get(&self, call: &Call, target: Option<GraphName>) -> Reply {
        if let Some(GraphName::NamedNode(name)) = &target
            && !self.served.has_graph(name.as_ref())?
        {
            return Err(no_graph());
        }
        let offers: Vec<_> =
            RDF_TYPES.into_iter().filter(|(_, format)| target.is_some() || format.holds_named_graphs()).collect();
        let (media_type, format) = call.negotiate(&offers)?;
        let graph = target.as_ref().map(GraphName::as_ref);
        Ok(reply(media_type, gather(self.limits.result, |out| self.served.write(graph, format, out))?))
    }

    fn write(&self, call: &Call, mut target: Option<GraphName>, served: &Served) -> Reply {
        self.guard.admit_writer(call)?;
        let body = (call.method != Method::DELETE).then(|| self.body(call, target.as_ref())).transpose()?;
        // Triples posted to the store itself make a new graph.
        let is_new = call.method == Method::POST
            && target.is_none()
            && body.as_ref().is_some_and(|(format, _)| !format.holds_named_graphs());
        let location = is_new.then(|| format!("{}/{}", call.url, BlankNode::default().as_str()));
        target = target.or(location.clone().map(|iri| NamedNode::new_unchecked(iri).into()));
        let (mut existed, has_body) = (true, body.is_some());
        let change = served.writable()?.change(|edit| {
            existed = target.as_ref().map_or(Ok(true), |graph| edit.has_graph(graph))?;
            if call.method != Method::POST {
                let graphs = target.clone().map_or_else(|| edit.graphs(), |graph| Ok(vec![graph]))?;
                graphs.iter().try_for_each(|graph| edit.drop_graph(graph))?;
            }
            let graph = target.unwrap_or_default();
            body.into_iter().try_for_each(|(_, data)| edit.create_graph(&graph).and_then(|()| edit.add(data, &graph)))
        })?;
        (self.on_change)(&change);
        if !existed && !has_body {
            return Err(no_graph());
        }
        let mut response = empty(if existed { StatusCode::NO_CONTENT } else { StatusCode::CREATED });
        location.iter().for_each(|location| set(&mut response, header::LOCATION, location));
        Ok(response)
    }

    fn body(&self, call: &Call, target: Option<&GraphName>) -> Result<(Format, Data), Failure> {
        let Some((_, format)) = RDF_TYPES.into_iter().find(|(name, _)| *name == call.media_type) else {
            let message = "Content-Type must name a format of RDF, such as text/turtle";
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        };
        let base = if let Some(GraphName::NamedNode(name)) = target { name.as_str() } else { &call.url };
        let data =
            Data::with_options(self.limits.reading.clone().with_format(format).with_base(base)?).named("the body");
        let data = if call.has_charset { data.read_str(call.text()?) } else { data.read_bytes(&call.body) }?;
        // The client would never see a warning.
        if let Some(loss) = data.warnings().iter().find(|warning| warning.kind() == WarningKind::Dropped) {
            return Err(Failure::bad(loss.to_string()));
        }
        if target.is_some() && data.has_named_graphs() {
            return Err(Failure::bad("the body has named graphs, but the request is about one graph"));
        }
        Ok((format, data))
    }
}

fn no_graph() -> Failure {
    Failure::new(StatusCode::NOT_FOUND, "there is no such graph")
}
