//! Who may ask, and who may write.

use super::call::{Call, text_of};
use super::reply::{Content, Failure, set};
use base64::Engine;
use hyper::http::request::Parts;
use hyper::{Method, Response, StatusCode, header};
use std::net::IpAddr;

pub struct Guard {
    pub allows_updates: bool,
    pub token: Option<String>,
    /// The origins of other sites whose pages may call, or `*`.
    pub origins: Vec<String>,
    /// The names, besides `localhost`, that the server goes by.
    pub hosts: Vec<String>,
}

impl Guard {
    pub fn admit(&self, request: &Parts) -> Result<(), Failure> {
        // A site can point its own name at this address, and its pages would then count as the server's own.
        let host = request.uri.host().unwrap_or_default();
        let is_known = |name: &str| name.eq_ignore_ascii_case(host);
        let is_address = host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        if !is_address && !is_known("localhost") && !self.hosts.iter().any(|name| is_known(name)) {
            return Err(Failure::new(
                StatusCode::FORBIDDEN,
                format!("this server does not go by the name {host}; --host allows it"),
            ));
        }
        let is_foreign = match text_of(&request.headers, header::ORIGIN) {
            Some(origin) => !is_own(origin, request) && !self.allows(origin),
            // A browser names no origin when it only fetches, as for an image. A link to the page is harmless.
            None => {
                let site = text_of(&request.headers, "sec-fetch-site");
                matches!(site, Some("cross-site" | "same-site")) && request.uri.path() != "/"
            }
        };
        if is_foreign {
            return Err(Failure::new(
                StatusCode::FORBIDDEN,
                "the request comes from another site's page; --cors allows it",
            ));
        }
        Ok(())
    }

    fn allows(&self, origin: &str) -> bool {
        self.origins.iter().any(|allowed| allowed == "*" || allowed.trim_end_matches('/').eq_ignore_ascii_case(origin))
    }

    pub fn admit_writer(&self, call: &Call) -> Result<(), Failure> {
        if !self.allows_updates {
            return Err(Failure::read_only());
        }
        let Some(token) = &self.token else { return Ok(()) };
        if text_of(&call.headers, header::AUTHORIZATION)
            .and_then(secret)
            .is_some_and(|given| is_same(&given, token.as_bytes()))
        {
            return Ok(());
        }
        let message = "a change needs the token, as `Authorization: Bearer TOKEN` or as the password of any user";
        Err(Failure::new(StatusCode::UNAUTHORIZED, message).with(header::WWW_AUTHENTICATE, "Basic realm=\"typica\""))
    }

    pub fn add_headers(&self, request: &Parts, response: &mut Response<Content>) {
        set(response, header::X_CONTENT_TYPE_OPTIONS, "nosniff");
        set(response, header::CACHE_CONTROL, "no-store");
        set(response, header::VARY, "Accept, Origin");
        if !response.headers().contains_key(header::CONTENT_SECURITY_POLICY) {
            set(response, header::CONTENT_SECURITY_POLICY, "default-src 'none'; frame-ancestors 'none'");
        }
        if let Some(origin) = text_of(&request.headers, header::ORIGIN).filter(|origin| self.allows(origin)) {
            set(response, header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            set(response, header::ACCESS_CONTROL_EXPOSE_HEADERS, "Location, Typica-Inserted, Typica-Removed");
            if request.method == Method::OPTIONS {
                set(response, header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, DELETE");
                set(
                    response,
                    header::ACCESS_CONTROL_ALLOW_HEADERS,
                    "Accept, Authorization, Content-Encoding, Content-Type",
                );
            }
        }
    }
}

/// The scheme may differ behind a proxy that ends TLS.
fn is_own(origin: &str, request: &Parts) -> bool {
    let own = request.uri.authority().map(|authority| authority.as_str());
    origin.split_once("://").zip(own).is_some_and(|((_, authority), own)| authority.eq_ignore_ascii_case(own))
}

fn secret(authorization: &str) -> Option<Vec<u8>> {
    let (scheme, value) = authorization.split_once(' ')?;
    if scheme.eq_ignore_ascii_case("bearer") {
        return Some(value.trim().into());
    }
    let pair =
        base64::prelude::BASE64_STANDARD.decode(value.trim()).ok().filter(|_| scheme.eq_ignore_ascii_case("basic"))?;
    Some(pair[pair.iter().position(|&byte| byte == b':')? + 1..].to_vec())
}

/// Takes as long wherever the two differ.
fn is_same(a: &[u8], b: &[u8]) -> bool {
    a.len() == b.len() && a.iter().zip(b).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
}
