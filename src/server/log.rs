//! One line for each request. It leaves out the query, which may be long or private.

use super::reply::Content;
use hyper::http::request::Parts;
use hyper::{Method, Response, StatusCode};
use oxsdatatypes::DateTime;
use std::fmt::Arguments;
use std::net::SocketAddr;
use std::time::Instant;

pub type Log = Box<dyn Fn(Arguments<'_>) + Send + Sync>;

/// It is written when it is dropped, so also for a client that has gone.
pub struct Entry<'a> {
    log: &'a Log,
    client: SocketAddr,
    method: Method,
    path: String,
    started: Instant,
    reply: Option<(StatusCode, usize)>,
}

impl<'a> Entry<'a> {
    pub fn begin(log: &'a Log, client: SocketAddr, head: &Parts) -> Self {
        let (method, path) = (head.method.clone(), head.uri.path().to_owned());
        Self { log, client, method, path, started: Instant::now(), reply: None }
    }

    pub fn end(&mut self, response: &Response<Content>) {
        self.reply = Some((response.status(), response.body().length));
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        let (now, milliseconds) = (DateTime::now().to_string(), self.started.elapsed().as_secs_f64() * 1000.0);
        let second = now.split(['.', 'Z']).next().unwrap_or_default();
        let (status, bytes) =
            self.reply.map_or(("gone".to_owned(), 0), |(status, bytes)| (status.as_str().to_owned(), bytes));
        let Self { log, client, method, path, .. } = self;
        log(format_args!("{second}Z {} {method} {path} {status} {bytes} bytes {milliseconds:.1} ms", client.ip()));
    }
}
