//! The page: its files, and the data that it asks for.

use super::call::Call;
use super::reply::{Failure, Reply, reply, set};
use super::{Endpoint, Served};
use hyper::{StatusCode, header};
use typica::View;

/// Only the page's own files may run, and they may reach only this server.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! files {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "style.css",
    "api.js",
    "dom.js",
    "editor.js",
    "examples.js",
    "main.js",
    "overview.js",
    "picture.js",
    "place.js",
    "query.js",
    "search.js",
    "suggestions.js",
    "term.js",
    "tree.js",
    "why.js",
    "words.js"
];

pub fn start() -> Reply {
    let mut response = reply("text/html", include_str!("page/index.html").to_owned());
    set(&mut response, header::CONTENT_SECURITY_POLICY, POLICY);
    Ok(response)
}

impl Endpoint {
    /// `name` is the rest of the path after `/page/`.
    pub(super) fn page_part(&self, name: &str, call: &Call, served: &Served) -> Reply {
        if let Some(&(_, text)) = FILES.iter().find(|(file, _)| *file == name) {
            return Ok(reply(if name.ends_with(".css") { "text/css" } else { "text/javascript" }, text.to_owned()));
        }
        let result = served.result(|_| Ok(None))?.with_view(View::Presumed);
        let context = call.one("context")?.or(self.context.as_deref()).filter(|context| !context.is_empty());
        let result = context.iter().try_fold(result, |result, context| result.with_context(context))?;
        let answer = self.explorer.answer(&result, name, |name| call.all(name).next())?;
        let mut answer = answer.ok_or_else(|| Failure::new(StatusCode::NOT_FOUND, "the page has no such part"))?;
        if name == "about"
            && let Some(warnings) = answer["warnings"].as_array_mut()
        {
            warnings.splice(..0, self.input_warnings.iter().map(|warning| warning.as_str().into()));
        }
        Ok(reply("application/json", answer.to_string()))
    }
}
