//! Replies, and failures as replies.

use hyper::header::{self, HeaderName};
use hyper::{Response, StatusCode};
use std::io::{self, Seek, Write};
use tempfile::{SpooledData, SpooledTempFile};
use typica::{Error, ErrorKind, printable};

/// A longer reply waits in a temporary file, so that slow clients hold no memory.
const MOST_IN_MEMORY: usize = 4 << 20;

pub type Reply = Result<Response<Content>, Failure>;

#[derive(Default)]
pub struct Content {
    pub length: usize,
    pub bytes: Vec<u8>,
    /// It has the content if `bytes` has not.
    pub file: Option<std::fs::File>,
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Self { length: bytes.len(), bytes, file: None }
    }
}

impl From<String> for Content {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

pub struct Failure {
    status: StatusCode,
    message: String,
    header: Option<(HeaderName, &'static str)>,
}

impl Failure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), header: None }
    }

    pub fn bad(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, message)
    }

    pub fn read_only() -> Self {
        Self::new(StatusCode::FORBIDDEN, "the server is read-only; --allow-updates lets it be changed")
    }

    pub fn wrong_method(allowed: &'static str) -> Self {
        Self::new(StatusCode::METHOD_NOT_ALLOWED, format!("this takes {allowed}")).with(header::ALLOW, allowed)
    }

    pub fn with(self, name: HeaderName, value: &'static str) -> Self {
        Self { header: Some((name, value)), ..self }
    }

    pub fn into_response(self) -> Response<Content> {
        let mut response = reply("text/plain; charset=utf-8", format!("{}\n", printable(&self.message)));
        *response.status_mut() = self.status;
        self.header.into_iter().for_each(|(name, value)| set(&mut response, name, value));
        response
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Input => StatusCode::BAD_REQUEST,
            ErrorKind::NoModel => StatusCode::CONFLICT,
            ErrorKind::Limit | ErrorKind::Cancelled => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, error.to_string())
    }
}

pub fn empty(status: StatusCode) -> Response<Content> {
    let mut response = Response::default();
    *response.status_mut() = status;
    response
}

pub fn reply(media_type: &str, body: impl Into<Content>) -> Response<Content> {
    let mut response = Response::new(body.into());
    let needs_charset = media_type.starts_with("text/") && !media_type.contains(';');
    set(
        &mut response,
        header::CONTENT_TYPE,
        &format!("{media_type}{}", if needs_charset { "; charset=utf-8" } else { "" }),
    );
    response
}

pub fn set<B>(response: &mut Response<B>, name: HeaderName, value: &str) {
    response.headers_mut().extend(value.parse().ok().map(|value| (name, value)));
}

/// Replies are gathered before they are sent, so that a failure has its status and is never a result cut short.
pub fn gather(limit: usize, write: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<Content, Failure> {
    let mut out = Gathering { spool: SpooledTempFile::new(MOST_IN_MEMORY), length: 0, limit };
    let outcome = write(&mut out);
    if out.length > limit {
        return Err(Failure::limit(format!("the result is longer than {limit} bytes; --max-result raises the limit")));
    }
    outcome?;
    out.spool.rewind().map_err(Error::from)?;
    Ok(match out.spool.into_inner() {
        SpooledData::InMemory(cursor) => cursor.into_inner().into(),
        SpooledData::OnDisk(file) => Content { length: out.length, bytes: Vec::new(), file: Some(file) },
    })
}

struct Gathering {
    spool: SpooledTempFile,
    length: usize,
    limit: usize,
}

impl Write for Gathering {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.length += bytes.len();
        if self.length > self.limit {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        let no_room = |error| io::Error::other(format!("a long reply needs a temporary file, in TMPDIR: {error}"));
        self.spool.write_all(bytes).map(|()| bytes.len()).map_err(no_room)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
