//! What the server's page shows, as JSON in pieces of bounded size. Only that page may count on its shape.

mod atlas;
mod defaults;
mod description;
mod hierarchy;
mod overview;
mod questions;
mod search;
mod tree;
mod withheld;
mod words;

use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map};
use crate::materialization::Materialization;
use atlas::Atlas;
use serde_json::{Value as Json, json};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};
use words::Words;

/// Each is a copy of the ids, and there may be many contexts.
const MOST_ATLASES: usize = 8;

/// It keeps what it works out about a result, until it is asked about another.
#[derive(Default)]
pub struct Explorer(Mutex<Atlases>);

#[derive(Default)]
struct Atlases {
    of: Weak<Dataset>,
    by_context: Map<Option<Id>, Arc<(Atlas, Memory)>>,
}

/// Each is worked out when it is first asked for.
#[derive(Default)]
struct Memory {
    entries: OnceLock<Vec<search::Entry>>,
    summaries: Cache<Vec<defaults::Summary>>,
    findings: Cache<overview::Checked>,
}

/// One request.
struct Visit<'a> {
    result: &'a Materialization,
    atlas: &'a Atlas,
    memory: &'a Memory,
    words: Words<'a>,
    parameter: &'a (dyn Fn(&str) -> Option<&'a str> + Sync),
}

impl Explorer {
    /// `None` if there is no such topic.
    pub fn answer<'p>(
        &self,
        result: &Materialization,
        topic: &str,
        parameter: impl Fn(&str) -> Option<&'p str> + Sync,
    ) -> Result<Option<Json>, Error> {
        let (atlas, memory) = &*self.atlas(result)?;
        let words = Words { names: result.reasoned().names(), atlas };
        let visit = Visit { result, atlas, memory, words, parameter: &|name| parameter(name) };
        Ok(Some(match topic {
            "about" => visit.about(),
            "findings" => visit.findings()?,
            "defaults" => visit.defaults()?,
            "tree" => visit.tree()?,
            "search" => visit.search(),
            "term" => visit.term()?,
            "rows" => visit.rows()?,
            "withheld" => visit.withheld()?,
            "why" => visit.why()?,
            "query" => visit.query()?,
            _ => return Ok(None),
        }))
    }

    fn atlas(&self, result: &Materialization) -> Result<Arc<(Atlas, Memory)>> {
        let (mut atlases, of) =
            (self.0.lock().unwrap_or_else(PoisonError::into_inner), Arc::downgrade(&result.reasoned().dataset));
        if let Some(known) = atlases.by_context.get(&result.context).filter(|_| atlases.of.ptr_eq(&of)) {
            return Ok(Arc::clone(known));
        }
        if !atlases.of.ptr_eq(&of) || atlases.by_context.len() == MOST_ATLASES {
            *atlases = Atlases { of, by_context: Map::default() };
        }
        let atlas = Arc::new((Atlas::new(result.reasoned(), result.context)?, Memory::default()));
        atlases.by_context.insert(result.context, Arc::clone(&atlas));
        Ok(atlas)
    }
}

impl Visit<'_> {
    fn dataset(&self) -> &Dataset {
        self.words.names.dataset
    }

    fn text(&self, name: &str) -> &str {
        (self.parameter)(name).unwrap_or_default()
    }

    /// A parameter that is a term as N-Triples, or a prefixed name.
    fn id(&self, name: &str) -> Result<Id> {
        let by_name =
            || self.result.reasoned().named_term("a term's page", self.text(name), self.result.base.as_deref());
        self.dataset().terms.find(self.text(name)).map_or_else(by_name, Ok)
    }

    fn offset(&self) -> usize {
        self.text("offset").parse().unwrap_or(0)
    }
}

/// A part of a list, with the length of the whole.
fn page<T>(all: &[T], offset: usize, size: usize, show: impl FnMut(&T) -> Json) -> Json {
    json!({ "total": all.len(), "items": all.iter().skip(offset).take(size).map(show).collect::<Json>() })
}

type Cache<T> = Mutex<Option<Arc<T>>>;

/// Works a value out once, unless that fails.
fn cached<T>(place: &Cache<T>, work: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
    let mut known = place.lock().unwrap_or_else(PoisonError::into_inner);
    let value = known.take().map_or_else(|| work().map(Arc::new), Ok)?;
    Ok(Arc::clone(known.insert(value)))
}
