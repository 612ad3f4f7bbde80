//! The SPARQL endpoint and its page.

mod body;
mod call;
mod connections;
mod exchange;
mod graph_store;
mod guard;
mod heap;
mod log;
mod page;
mod protocol;
mod questions;
mod reply;
mod served;

pub use guard::Guard;
pub use served::Served;

use call::Call;
use hyper::header::HeaderName;
use hyper::{Method, Response, StatusCode};
use reply::{Content, Failure, Reply};
use std::time::Duration;
use typica::{Change, Explorer, MemoryLimit, ReadOptions, View};

pub struct Limits {
    pub body: usize,
    pub result: usize,
    pub time: Duration,
    pub memory: MemoryLimit,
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
    pub log: log::Log,
    /// Those from reading the files, which a result does not keep.
    pub input_warnings: Vec<String>,
    pub explorer: Explorer,
}

impl Endpoint {
    /// The reply to a change. It has no body, so its headers say how many asserted triples were inserted and removed.
    fn changed(&self, change: &Change, status: StatusCode) -> Response<Content> {
        (self.on_change)(change);
        let mut response = reply::empty(status);
        for (name, count) in
            [("typica-inserted", change.asserted.inserted), ("typica-removed", change.asserted.removed)]
        {
            reply::set(&mut response, HeaderName::from_static(name), &count.to_string());
        }
        response
    }

    fn route(&self, call: &Call, served: &Served) -> Reply {
        let reads = matches!(call.method, Method::GET | Method::HEAD);
        match call.path.as_str() {
            _ if call.method == Method::OPTIONS => Ok(reply::empty(StatusCode::NO_CONTENT)),
            "/query" | "/update" | "/sparql" => self.protocol(call, served),
            path if path == "/store" || path.starts_with("/store/") => self.graph_store(call, served),
            "/explain" if reads || call.method == Method::POST => self.explain(call, served),
            "/draw" if reads => questions::draw(call, served),
            "/" if reads => page::start(),
            path if path.starts_with("/page/") => self.page_part(&path["/page/".len()..], call, served),
            "/" | "/explain" | "/draw" => Err(Failure::wrong_method("GET, HEAD")),
            _ => Err(Failure::new(
                StatusCode::NOT_FOUND,
                "the routes are /, /query, /update, /sparql, /store, /explain and /draw",
            )),
        }
    }
}
