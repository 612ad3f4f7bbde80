//! The SPARQL endpoint and its page.

mod graph_store;
mod guard;
mod http;
mod protocol;
mod questions;
mod served;

pub use guard::Guard;
pub use served::Served;

use http::{Call, Failure, Reply, reply};
use oxhttp::model::{Body, Method, Request, Response, StatusCode, header};
use std::io;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use typica::oxigraph::model::BlankNode;
use typica::{Cancellation, Change, Choice, ReadOptions, View};

/// How long a connection may stay silent.
const PATIENCE: Duration = Duration::from_secs(15);

pub struct Limits {
    pub body: usize,
    pub result: usize,
    pub time: Duration,
    pub connections: usize,
    /// The bytes of stack for one request.
    pub stack: usize,
    /// Those of RDF in a body.
    pub reading: ReadOptions,
}

pub struct Endpoint {
    pub served: Served,
    pub guard: Guard,
    pub limits: Limits,
    /// Whether the store has a base for relative IRIs. If not, it is the URL of each request.
    pub has_base: bool,
    pub view: View,
    pub context: Option<String>,
    /// Told of each change.
    pub on_change: Box<dyn Fn(&Change) + Send + Sync>,
    /// Requests being worked on, those that were given up included.
    pub running: AtomicUsize,
}

impl Endpoint {
    /// Serves until the process ends.
    pub fn listen(&'static self, address: SocketAddr, on_ready: impl FnOnce()) -> io::Result<()> {
        let server = oxhttp::Server::new(|request| self.respond(request))
            .bind(address)
            .with_global_timeout(PATIENCE)
            .with_max_concurrent_connections(self.limits.connections);
        let listening = server.spawn()?;
        on_ready();
        listening.join()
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

    /// Works on a thread of its own, and stops waiting for it at the time limit.
    fn in_time(&'static self, call: Call) -> Reply {
        let place = Place::take(self)?;
        let (cancellation, (sender, outcome), may_write) = (Cancellation::new(), mpsc::channel(), call.may_write());
        let served = self.served.with_cancellation(&cancellation);
        let work = move || {
            let reply = self.route(&call, &served);
            drop(place);
            sender.send(reply)
        };
        std::thread::Builder::new().stack_size(self.limits.stack).spawn(work).map_err(typica::Error::from)?;
        let failed = || Failure::new(StatusCode::INTERNAL_SERVER_ERROR, "the request failed");
        match outcome.recv_timeout(self.limits.time) {
            Ok(reply) => reply,
            Err(RecvTimeoutError::Disconnected) => Err(failed()),
            Err(RecvTimeoutError::Timeout) => {
                cancellation.cancel();
                // Whoever asked for a change must learn whether it was made.
                let late = may_write.then(|| outcome.recv().map_err(|_| failed())).transpose()?;
                let seconds = self.limits.time.as_secs_f64();
                let missed = || Failure::limit(format!("there was no answer in {seconds} s; --timeout allows more"));
                late.and_then(Result::ok).ok_or_else(missed)
            }
        }
    }

    fn route(&self, call: &Call, served: &Served) -> Reply {
        let reads = matches!(call.method, Method::GET | Method::HEAD);
        match call.path.as_str() {
            _ if call.method == Method::OPTIONS => Ok(http::empty(StatusCode::NO_CONTENT)),
            "/query" | "/update" | "/sparql" => self.protocol(call, served),
            path if path == "/store" || path.starts_with("/store/") => self.graph_store(call, served),
            "/explain" if reads || call.method == Method::POST => self.explain(call, served),
            "/draw" if reads => questions::draw(call, served),
            "/" if reads => Ok(self.page()),
            "/" | "/explain" | "/draw" => Err(Failure::wrong_method("GET, HEAD")),
            _ => Err(Failure::new(
                StatusCode::NOT_FOUND,
                "the routes are /, /query, /update, /sparql, /store, /explain and /draw",
            )),
        }
    }

    /// The policy lets only the page's own script run, and lets it reach only this server.
    fn page(&self) -> Response<Vec<u8>> {
        let nonce = BlankNode::default().into_string();
        let prefixes: serde_json::Value = self.served.prefixes().into_iter().collect();
        let about = serde_json::json!({ "prefixes": prefixes, "logic": self.served.logic().map(Choice::name) });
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

/// One of the limited places for running requests.
struct Place(&'static AtomicUsize);

impl Place {
    fn take(endpoint: &'static Endpoint) -> Result<Self, Failure> {
        let (others, place) = (endpoint.running.fetch_add(1, Ordering::SeqCst), Self(&endpoint.running));
        if others >= endpoint.limits.connections {
            return Err(Failure::limit("too many requests are running; --max-connections raises the limit"));
        }
        Ok(place)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}
