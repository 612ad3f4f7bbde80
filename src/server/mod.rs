//! The SPARQL endpoint and its page.

mod graph_store;
mod guard;
mod http;
mod protocol;
mod questions;

pub use guard::Guard;

use crate::error::{Error, Result};
use crate::input::Settings;
use crate::options::{Options, View};
use crate::stack::stack_size;
use crate::store::{Changed, Edit, Kept};
use http::{Call, Failure, Reply, reply};
use oxhttp::model::{Body, Method, Request, Response, StatusCode, header};
use oxigraph::sparql::CancellationToken;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// How long a connection may stay silent.
const PATIENCE: Duration = Duration::from_secs(15);

pub struct Limits {
    pub body: usize,
    pub result: usize,
    pub time: Duration,
    pub connections: usize,
}

pub struct Endpoint {
    pub kept: &'static Kept,
    pub guard: Guard,
    pub limits: Limits,
    pub options: Options,
    pub settings: Settings,
    pub view: View,
    pub context: Option<String>,
    /// Told of each change.
    pub on_change: fn(&Changed),
    pub cache: questions::Cache,
    /// Requests being worked on, those that were given up included.
    pub running: AtomicUsize,
}

impl Endpoint {
    /// Serves until the process ends.
    pub fn listen(&'static self, address: SocketAddr, on_ready: impl FnOnce()) -> Result<()> {
        let server = oxhttp::Server::new(|request| self.respond(request))
            .bind(address)
            .with_global_timeout(PATIENCE)
            .with_max_concurrent_connections(self.limits.connections);
        let listening = server.spawn().map_err(|error| cannot_listen(address, error))?;
        on_ready();
        Ok(listening.join()?)
    }

    fn respond(&'static self, request: &mut Request<Body>) -> Response<Body> {
        let outcome = self.guard.admit(request).and_then(|()| Call::read(request, self.limits.body));
        let mut response =
            outcome.and_then(|call| self.in_time(call)).unwrap_or_else(Failure::into_response).map(Body::from);
        self.guard.add_headers(request, &mut response);
        if request.method() == Method::HEAD {
            *response.body_mut() = Body::empty();
        }
        response
    }

    /// Works on a thread with a stack as deep as the nesting limit needs, and stops waiting for it at the time limit.
    fn in_time(&'static self, call: Call) -> Reply {
        let place = Place::take(self)?;
        let (cancel, (sender, outcome)) = (CancellationToken::new(), mpsc::channel());
        let (token, may_write) = (cancel.clone(), call.may_write());
        let work = move || {
            let reply = self.route(&call, &token);
            drop(place);
            sender.send(reply)
        };
        std::thread::Builder::new()
            .stack_size(stack_size(self.options.max_nesting))
            .spawn(work)
            .map_err(Error::from)?;
        let failed = || Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "the request failed");
        match outcome.recv_timeout(self.limits.time) {
            Ok(reply) => reply,
            Err(RecvTimeoutError::Disconnected) => Err(failed()),
            Err(RecvTimeoutError::Timeout) => {
                cancel.cancel();
                // Whoever asked for a change must learn whether it was made.
                if may_write {
                    outcome.recv().map_err(|_| failed())?
                } else {
                    Err(crate::deadline::Deadline::missed(self.limits.time).into())
                }
            }
        }
    }

    fn route(&self, call: &Call, cancel: &CancellationToken) -> Reply {
        let reads = matches!(call.method, Method::GET | Method::HEAD);
        match call.path.as_str() {
            _ if call.method == Method::OPTIONS => Ok(http::empty(StatusCode::NO_CONTENT)),
            "/query" | "/update" | "/sparql" => self.protocol(call, cancel),
            path if path == "/store" || path.starts_with("/store/") => self.graph_store(call),
            "/explain" if reads || call.method == Method::POST => self.explain(call),
            "/draw" if reads => self.draw(call),
            "/" if reads => Ok(self.page()),
            "/" | "/explain" | "/draw" => Err(Failure::wrong_method("GET, HEAD")),
            _ => Err(Failure::new(
                StatusCode::NOT_FOUND,
                "the routes are /, /query, /update, /sparql, /store, /explain and /draw",
            )),
        }
    }

    fn change(&self, edit: impl FnOnce(&mut Edit<'_>) -> Result<()>) -> Result<()> {
        let changed = self.kept.change(&self.options, edit)?;
        (self.on_change)(&changed);
        Ok(())
    }

    /// The policy lets only the page's own script run, and lets it reach only this server.
    fn page(&self) -> Response<Vec<u8>> {
        let state = self.kept.state();
        let nonce = oxrdf::BlankNode::default().into_string();
        let about = serde_json::json!({ "prefixes": state.prefixes.to_json(), "logic": state.logic.map(crate::options::Choice::name) });
        let page = include_str!("page/index.html")
            .replace("{nonce}", &nonce)
            .replace("/*style*/", include_str!("page/style.css"))
            .replace("/*script*/", include_str!("page/script.js"))
            .replace("{about}", &about.to_string().replace('<', "\\u003c"));
        let policy = format!(
            "default-src 'none'; script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'; connect-src 'self'; \
             img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
        );
        let mut response = reply("text/html; charset=utf-8", page);
        http::set(&mut response, header::CONTENT_SECURITY_POLICY, &policy);
        response
    }
}

pub fn cannot_listen(address: SocketAddr, error: std::io::Error) -> Error {
    Error::from(error).at(format!("cannot listen on {address}")).with_hint("--bind chooses another address")
}

/// One of the limited places for running requests.
struct Place(&'static AtomicUsize);

impl Place {
    fn take(endpoint: &'static Endpoint) -> Result<Self> {
        let (others, place) = (endpoint.running.fetch_add(1, Ordering::SeqCst), Self(&endpoint.running));
        if others >= endpoint.limits.connections {
            return Err(Error::limit("too many requests are running; --max-connections raises the limit"));
        }
        Ok(place)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}
