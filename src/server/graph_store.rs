//! The SPARQL 1.1 Graph Store HTTP Protocol. With no graph named, it is about the whole dataset, as in oxigraph.

use super::body::Payload;
use super::call::{Call, RDF_TYPES};
use super::reply::{Failure, Reply, gather, reply, set};
use super::{Endpoint, Served};
use hyper::{Method, StatusCode, header};
use std::path::Path;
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
            Method::GET | Method::HEAD => self.get(call, target, served),
            Method::PUT | Method::POST | Method::DELETE => self.write(call, target, served),
            _ => Err(Failure::wrong_method("GET, HEAD, PUT, POST, DELETE")),
        }
    }

    fn get(&self, call: &Call, target: Option<GraphName>, served: &Served) -> Reply {
        if let Some(GraphName::NamedNode(name)) = &target
            && !served.has_graph(name.as_ref())?
        {
            return Err(no_graph());
        }
        let offers: Vec<_> =
            RDF_TYPES.into_iter().filter(|(_, format)| target.is_some() || format.holds_named_graphs()).collect();
        let (media_type, format) = call.negotiate(&offers)?;
        let graph = target.as_ref().map(GraphName::as_ref);
        Ok(reply(media_type, gather(self.limits.result, |out| served.write(graph, format, out))?))
    }

    fn write(&self, call: &Call, mut target: Option<GraphName>, served: &Served) -> Reply {
        self.guard.admit_writer(call)?;
        let has_body = call.method != Method::DELETE;
        let documents = if has_body { self.documents(call, target.as_ref())? } else { Vec::new() };
        // Triples posted to the store itself make a new graph.
        let is_new = call.method == Method::POST
            && target.is_none()
            && documents.iter().all(|(format, _)| !format.holds_named_graphs());
        let location = is_new.then(|| format!("{}/{}", call.url, BlankNode::default().as_str()));
        target = target.or(location.clone().map(|iri| NamedNode::new_unchecked(iri).into()));
        let mut existed = true;
        let change = served.writable()?.change(|edit| {
            existed = target.as_ref().map_or(Ok(true), |graph| edit.has_graph(graph))?;
            if call.method != Method::POST {
                let graphs = target.clone().map_or_else(|| edit.graphs(), |graph| Ok(vec![graph]))?;
                graphs.iter().try_for_each(|graph| edit.drop_graph(graph))?;
            }
            let graph = target.unwrap_or_default();
            documents
                .into_iter()
                .try_for_each(|(_, data)| edit.create_graph(&graph).and_then(|()| edit.add(data, &graph)))
        })?;
        if !existed && !has_body {
            return Err(no_graph());
        }
        let mut response = self.changed(&change, if existed { StatusCode::NO_CONTENT } else { StatusCode::CREATED });
        location.iter().for_each(|location| set(&mut response, header::LOCATION, location));
        Ok(response)
    }

    /// The body, or each of its parts.
    fn documents(&self, call: &Call, target: Option<&GraphName>) -> Result<Vec<(Format, Data)>, Failure> {
        let base = if let Some(GraphName::NamedNode(name)) = target { name.as_str() } else { &call.url };
        match call.body.parts()? {
            None => Ok(vec![self.document(&call.body, base, target)?]),
            Some(parts) if parts.is_empty() => Err(Failure::bad("the body has no parts")),
            Some(parts) => parts.iter().map(|part| self.document(part, base, target)).collect(),
        }
    }

    fn document(&self, body: &Payload, base: &str, target: Option<&GraphName>) -> Result<(Format, Data), Failure> {
        // Browsers and curl give most files of RDF no type, or that of plain text.
        let by_name = Format::from_extension(Path::new(&body.name));
        let by_type = RDF_TYPES.into_iter().find(|(name, _)| *name == body.media_type).map(|(_, format)| format);
        let Some(format) = (if body.media_type == "text/plain" { by_name.or(by_type) } else { by_type.or(by_name) })
        else {
            let message = format!("the Content-Type of {} must name a format of RDF, such as text/turtle", body.name);
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message));
        };
        let data =
            Data::with_options(self.limits.reading.clone().with_format(format).with_base(base)?).named(&body.name);
        let data = if body.charset.is_some() { data.read_str(&body.text()?) } else { data.read_bytes(&body.bytes) }?;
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
