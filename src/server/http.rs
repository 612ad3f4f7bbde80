//! Requests as the routes read them, and their replies.

use encoding_rs::{Encoding, UTF_8};
use oxhttp::model::header::{self, HeaderMap, HeaderName};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use std::io::{self, Read, Write};
use typica::{Choice, Error, ErrorKind, Format, printable};

pub type Reply = Result<Response<Vec<u8>>, Failure>;

const FORM: &str = "application/x-www-form-urlencoded";
pub const QUERY: &str = "application/sparql-query";
pub const UPDATE: &str = "application/sparql-update";

/// In the order of preference.
pub const RDF_TYPES: [(&str, Format); 11] = [
    ("text/turtle", Format::Turtle),
    ("application/trig", Format::TriG),
    ("application/n-triples", Format::NTriples),
    ("application/n-quads", Format::NQuads),
    ("application/rdf+xml", Format::RdfXml),
    ("application/ld+json", Format::JsonLd),
    ("application/x-turtle", Format::Turtle),
    ("text/n3", Format::Turtle),
    ("text/plain", Format::NTriples),
    ("application/xml", Format::RdfXml),
    ("application/json", Format::JsonLd),
];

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

    pub fn into_response(self) -> Response<Vec<u8>> {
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

pub fn empty(status: StatusCode) -> Response<Vec<u8>> {
    let mut response = Response::default();
    *response.status_mut() = status;
    response
}

pub fn reply(media_type: &str, body: impl Into<Vec<u8>>) -> Response<Vec<u8>> {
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

pub fn text_of(headers: &HeaderMap, name: impl header::AsHeaderName) -> Option<&str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

pub struct Call {
    pub method: Method,
    pub path: String,
    /// The URL without its query.
    pub url: String,
    pub headers: HeaderMap,
    /// From the URL and from a form.
    parameters: Vec<(String, String)>,
    /// In lower case and without parameters.
    pub media_type: String,
    /// UTF-8 if the request names a charset, and else as it was sent.
    pub body: Vec<u8>,
    pub has_charset: bool,
}

impl Call {
    pub fn read(request: &mut Request<Body>, limit: usize) -> Result<Self, Failure> {
        let mut body = Vec::new();
        let read = request.body_mut().take(limit as u64 + 1).read_to_end(&mut body);
        read.map_err(|error| Failure::bad(format!("the body could not be read: {error}")))?;
        if body.len() > limit {
            let message = format!("the body is longer than {limit} bytes; --max-body raises the limit");
            return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message));
        }
        let (uri, headers) = (request.uri(), request.headers().clone());
        let content_type = text_of(&headers, header::CONTENT_TYPE).unwrap_or_default().to_ascii_lowercase();
        let mut parts = content_type.split(';').map(str::trim);
        let media_type = parts.next().unwrap_or_default().to_owned();
        let charset =
            parts.find_map(|part| part.strip_prefix("charset=")).map(|label| encoding(label.trim_matches('"')));
        let charset = charset.transpose()?;
        let mut parameters = form(uri.query().unwrap_or_default().as_bytes(), UTF_8)?;
        if media_type == FORM && !uri.path().starts_with("/store") {
            parameters.extend(form(&body, charset.unwrap_or(UTF_8))?);
        } else if let Some(charset) = charset {
            let (marked, mark) = Encoding::for_bom(&body).unwrap_or((charset, 0));
            body = decoded(&body[mark..], marked, "the body")?.into_bytes();
        }
        let url =
            format!("http://{}{}", uri.authority().map_or("localhost", |authority| authority.as_str()), uri.path());
        Ok(Self {
            method: request.method().clone(),
            path: uri.path().to_owned(),
            url,
            headers,
            parameters,
            media_type,
            body,
            has_charset: charset.is_some(),
        })
    }

    pub fn text(&self) -> Result<&str, Failure> {
        std::str::from_utf8(&self.body).map_err(|_| Failure::bad("the body is not UTF-8"))
    }

    pub fn is_form(&self) -> bool {
        self.media_type == FORM
    }

    pub fn is_update(&self) -> bool {
        self.media_type == UPDATE || self.all("update").next().is_some()
    }

    pub fn may_write(&self) -> bool {
        !self.method.is_safe() && (self.path.starts_with("/store") || self.is_update())
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.parameters.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn one(&self, name: &str) -> Result<Option<&str>, Failure> {
        match self.all(name).nth(1) {
            Some(_) => Err(Failure::bad(format!("the parameter `{name}` is given twice"))),
            None => Ok(self.all(name).next()),
        }
    }

    pub fn required(&self, name: &str) -> Result<&str, Failure> {
        self.one(name)?.ok_or_else(|| Failure::bad(format!("the parameter `{name}` is missing")))
    }

    pub fn choice<T: Choice>(&self, name: &str) -> Result<Option<T>, Failure> {
        let unknown = || {
            let names: Vec<_> = T::ALL.iter().map(|choice| choice.name()).collect();
            Failure::bad(format!("`{name}` must be one of {}", names.join(", ")))
        };
        self.one(name)?.map(|value| T::from_name(value).ok_or_else(unknown)).transpose()
    }

    /// The offer that the client likes best, and among equals the first. The most specific range sets its quality.
    pub fn negotiate<T: Copy>(&self, offers: &[(&'static str, T)]) -> Result<(&'static str, T), Failure> {
        let accept = text_of(&self.headers, header::ACCEPT).filter(|accept| !accept.trim().is_empty()).unwrap_or("*/*");
        let accept = accept.to_ascii_lowercase();
        let liking = |offer: &str| {
            let matches = accept.split(',').enumerate().filter_map(|(position, range)| {
                let mut parts = range.split(';').map(str::trim);
                let range = parts.next()?;
                let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse::<f32>().ok()).unwrap_or(1.0);
                let family = format!("{}/*", offer.split('/').next()?);
                let precision = ["*/*", &family, offer].iter().position(|&known| known == range)?;
                Some((precision, (quality * 1000.0) as u32, usize::MAX - position))
            });
            matches
                .max()
                .filter(|&(_, quality, _)| quality > 0)
                .map(|(precision, quality, place)| (quality, precision, place))
        };
        let best = offers
            .iter()
            .rev()
            .filter_map(|offer @ (media_type, _)| Some((liking(media_type)?, *offer)))
            .max_by_key(|&(liking, _)| liking);
        best.map(|(_, offer)| offer).ok_or_else(|| {
            let types: Vec<_> = offers.iter().map(|&(media_type, _)| media_type).collect();
            Failure::new(StatusCode::NOT_ACCEPTABLE, format!("this is to be had as {}", types.join(", ")))
        })
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, Failure> {
    let unknown = || Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, format!("the charset `{label}` is not known"));
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
}

/// Refuses bytes that a lossy decoder would replace.
fn decoded(bytes: &[u8], encoding: &'static Encoding, what: &str) -> Result<String, Failure> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(text.ok_or_else(|| Failure::bad(format!("{what} is not {}", encoding.name())))?.into_owned())
}

fn form(encoded: &[u8], encoding: &'static Encoding) -> Result<Vec<(String, String)>, Failure> {
    let decode = |part: Option<&[u8]>| {
        let spaced: Vec<u8> =
            part.unwrap_or_default().iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
        decoded(&percent_encoding::percent_decode(&spaced).collect::<Vec<u8>>(), encoding, "a parameter")
    };
    let pair = |pair: &[u8]| {
        let mut parts = pair.splitn(2, |&byte| byte == b'=');
        Ok((decode(parts.next())?, decode(parts.next())?))
    };
    encoded.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).map(pair).collect()
}

/// Replies are gathered before they are sent, so that a failure has its status and is never a result cut short.
pub fn gather(limit: usize, write: impl FnOnce(&mut dyn Write) -> Result<(), Error>) -> Result<Vec<u8>, Failure> {
    let mut out = Gathering { bytes: Vec::new(), limit, is_over: false };
    let outcome = write(&mut out);
    if out.is_over {
        return Err(Failure::limit(format!("the result is longer than {limit} bytes; --max-result raises the limit")));
    }
    Ok(outcome.map(|()| out.bytes)?)
}

struct Gathering {
    bytes: Vec<u8>,
    limit: usize,
    is_over: bool,
}

impl Write for Gathering {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_over |= self.bytes.len() + bytes.len() > self.limit;
        if self.is_over {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
