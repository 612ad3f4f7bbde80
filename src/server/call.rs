//! Requests as the routes read them.

use super::body::{Payload, form};
use super::reply::Failure;
use encoding_rs::UTF_8;
use hyper::header::{self, HeaderMap};
use hyper::http::request::Parts;
use hyper::{Method, StatusCode};
use typica::{Choice, Format};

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
    pub body: Payload,
}

impl Call {
    /// `limit` is for the body once it is unpacked.
    pub fn read(Parts { method, uri, headers, .. }: Parts, body: Vec<u8>, limit: usize) -> Result<Self, Failure> {
        let body = Payload::of_request(&headers, body, limit)?;
        let mut parameters = form(uri.query().unwrap_or_default().as_bytes(), UTF_8)?;
        if body.media_type == FORM && !uri.path().starts_with("/store") {
            parameters.extend(form(&body.bytes, body.charset.unwrap_or(UTF_8))?);
        }
        let url =
            format!("http://{}{}", uri.authority().map_or("localhost", |authority| authority.as_str()), uri.path());
        Ok(Self { method, path: uri.path().to_owned(), url, headers, parameters, body })
    }

    pub fn may_write(&self) -> bool {
        let is_update = self.body.media_type == UPDATE || self.all("update").next().is_some();
        !self.method.is_safe() && (self.path.starts_with("/store") || is_update)
    }

    pub fn is_form(&self) -> bool {
        self.body.media_type == FORM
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
        let lines = self.headers.get_all(header::ACCEPT).iter().filter_map(|line| line.to_str().ok());
        let lines: Vec<&str> = lines.filter(|line| !line.trim().is_empty()).collect();
        let accept = if lines.is_empty() { "*/*".to_owned() } else { lines.join(",").to_ascii_lowercase() };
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
