//! The options, as the library takes them. The package has checked their types and ranges.

use crate::errors::{Failure, Result};
use crate::worker::Worker;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::time::Duration;
use typica::{Choice, Format, Materializer, ReadOptions};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    logic: Option<String>,
    closure: Option<String>,
    paths: Option<String>,
    disjointness: Option<String>,
    preference: Option<String>,
    slack: Option<u64>,
    restrictions: Option<bool>,
    complete: Option<bool>,

    format: Option<String>,
    encoding: Option<String>,
    base: Option<String>,
    lenient: Option<bool>,
    catalog: Vec<PathBuf>,
    no_imports: Option<bool>,
    labels: Option<String>,
    lang: Option<String>,

    max_derived: Option<u64>,
    max_models: Option<usize>,
    max_nesting: Option<usize>,
    max_term_size: Option<usize>,
    max_entity_expansion: Option<u64>,
    timeout: Option<f64>,
    threads: Option<usize>,
}

impl Settings {
    pub fn worker(&self) -> Worker {
        Worker {
            timeout: self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            threads: self.threads,
            max_nesting: self.max_nesting.unwrap_or(ReadOptions::MAX_NESTING),
        }
    }

    pub fn is_lenient(&self) -> bool {
        self.lenient == Some(true)
    }

    pub fn materializer(&self) -> Result<Materializer> {
        let base = Materializer::new().with_complete(self.complete == Some(true)).with_lenient(self.is_lenient());
        let base = self.lang.as_deref().into_iter().try_fold(base, Materializer::with_language);
        let base = base.map_err(|error| Failure::Input(format!("lang: {error}")))?;
        let base = chosen("labels", &self.labels)?.into_iter().fold(base, Materializer::with_labels);
        let base = chosen("logic", &self.logic)?.into_iter().fold(base, Materializer::with_logic);
        let base = chosen("closure", &self.closure)?.into_iter().fold(base, Materializer::with_closure);
        let base = chosen("paths", &self.paths)?.into_iter().fold(base, Materializer::with_paths);
        let base = chosen("disjointness", &self.disjointness)?.into_iter().fold(base, Materializer::with_disjointness);
        let base = chosen("preference", &self.preference)?.into_iter().fold(base, Materializer::with_preference);
        let base = self.slack.into_iter().fold(base, Materializer::with_slack);
        let base = self.restrictions.into_iter().fold(base, Materializer::with_restrictions);
        let base = self.max_derived.into_iter().fold(base, Materializer::with_max_derived);
        let base = self.max_models.into_iter().fold(base, Materializer::with_max_models);
        Ok(self.max_nesting.into_iter().fold(base, Materializer::with_max_nesting))
    }

    pub fn read_options(&self) -> Result<ReadOptions> {
        let base = ReadOptions::new().with_lenient(self.is_lenient()).with_imports(self.no_imports != Some(true));
        let base = self.catalog.iter().fold(base, ReadOptions::with_catalog);
        let base = self.format.as_deref().into_iter().try_fold(base, ReadOptions::with_format_named);
        let base = base.map_err(|error| Failure::Input(format!("format: {error}")))?;
        let base = self.encoding.as_deref().into_iter().try_fold(base, ReadOptions::with_encoding);
        let base = base.map_err(|error| Failure::Input(format!("encoding: {error}")))?;
        let base = self.base.as_deref().into_iter().try_fold(base, ReadOptions::with_base);
        let base = base.map_err(|error| Failure::Input(format!("base: {error}")))?;
        let base = self.max_nesting.into_iter().fold(base, ReadOptions::with_max_nesting);
        let base = self.max_term_size.into_iter().fold(base, ReadOptions::with_max_term_size);
        Ok(self.max_entity_expansion.into_iter().fold(base, ReadOptions::with_max_entity_expansion))
    }
}

pub fn choice<T: Choice>(option: &str, name: &str) -> Result<T> {
    T::from_name(name).ok_or_else(|| {
        let names: Vec<_> = T::ALL.iter().map(|choice| choice.name()).collect();
        Failure::Input(format!("{option} must be one of {}, not {name:?}", names.join(", ")))
    })
}

fn chosen<T: Choice>(option: &str, name: &Option<String>) -> Result<Option<T>> {
    name.as_deref().map(|name| choice(option, name)).transpose()
}

pub fn format(word: &str) -> Result<Format> {
    Format::from_word(word).map_or_else(|| choice("format", word), Ok)
}
