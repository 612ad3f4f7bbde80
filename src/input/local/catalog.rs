//! OASIS XML catalogs, which map IRIs to files.

use super::Lookup;
use super::path::{self, LocalPath};
use crate::error::{Error, Result};
use crate::input::position::Position;
use crate::input::{Limits, ReadOptions, file_url, iri, read_text};
use oxiri::Iri;
use quick_xml::events::{BytesStart, Event};
use std::path::Path;

#[derive(Clone)]
pub struct Catalog {
    pub file: LocalPath,
    /// The folder that it may not point out of. `None` for one that the user named.
    bounds: Option<LocalPath>,
    limits: Limits,
}

enum Entry {
    Exact { iri: String, target: String },
    Rewrite { start: String, replacement: String },
    Next(String),
}

impl Catalog {
    /// It is read at once, so that a fault shows even if nothing is imported.
    pub fn named(path: &Path, limits: Limits) -> Result<Self> {
        let file = LocalPath::new(path).map_err(|error| Error::from(error).in_file(&path.display().to_string()))?;
        let catalog = Self { file, bounds: None, limits };
        catalog.entries().map(|_| catalog)
    }

    pub fn confined(file: LocalPath, folder: LocalPath, limits: Limits) -> Self {
        Self { file, bounds: Some(folder), limits }
    }

    pub fn find(&self, iri: &str) -> Result<Lookup> {
        let (mut catalogs, mut done) = (vec![self.clone()], 0);
        while let Some(catalog) = catalogs.get(done).cloned() {
            let entries = catalog.entries()?;
            match catalog.answer(iri, &entries) {
                Lookup::Unknown => done += 1,
                Lookup::Refused(why) => {
                    return Ok(Lookup::Refused(format!("{} has it, but {why}", catalog.file.name())));
                }
                found @ Lookup::Found(_) => return Ok(found),
            }
            for entry in &entries {
                if let Entry::Next(url) = entry
                    && let Lookup::Found(file) = catalog.file_at(url, self.bounds.as_ref())
                    && !catalogs.iter().any(|known| known.file.real == file.real)
                {
                    catalogs.push(Self { file, ..self.clone() });
                }
            }
        }
        Ok(Lookup::Unknown)
    }

    fn answer(&self, wanted: &str, entries: &[Entry]) -> Lookup {
        let exact = entries.iter().find_map(|entry| match entry {
            Entry::Exact { iri, target } if iri.trim_end_matches(['#', '/']) == wanted.trim_end_matches(['#', '/']) => {
                Some(target)
            }
            _ => None,
        });
        if let Some(target) = exact {
            return self.file_at(target, self.bounds.as_ref());
        }
        let rewritten = entries.iter().filter_map(|entry| match entry {
            Entry::Rewrite { start, replacement } => Some((wanted.strip_prefix(start)?, replacement)),
            _ => None,
        });
        match rewritten.min_by_key(|(rest, _)| rest.len()) {
            // The rest comes from the importing file, which must not climb out of what the catalog names.
            Some((rest, _)) if path::decoded(rest).to_string_lossy().split(['/', '\\']).any(|part| part == "..") => {
                Lookup::Refused("its path climbs out of the folder".to_owned())
            }
            Some((rest, replacement)) => self.file_at(&format!("{replacement}{rest}"), self.bounds.as_ref()),
            None => Lookup::Unknown,
        }
    }

    fn file_at(&self, url: &str, bounds: Option<&LocalPath>) -> Lookup {
        match path::of_file_url(url) {
            Some(path) => self.file.parent().look_up(&path, bounds),
            None => Lookup::Refused(format!("<{url}> is not a local file")),
        }
    }

    fn entries(&self) -> Result<Vec<Entry>> {
        let text = read_text(&self.file.shown, &ReadOptions { limits: self.limits, ..ReadOptions::new() })?;
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let (mut entries, mut bases) = (Vec::new(), vec![file_url(&self.file.real).unwrap_or_default()]);
        loop {
            let before = reader.buffer_position() as usize;
            let outcome = match reader.read_event() {
                Ok(Event::Start(tag)) if bases.len() == 1 && tag.local_name().as_ref() != b"catalog" => {
                    Err("this is not an XML catalog: its root is not `catalog`".to_owned())
                }
                Ok(Event::Start(tag)) => entry(&tag, &mut bases).map(|entry| entries.extend(entry)),
                Ok(Event::End(_)) => {
                    bases.pop();
                    Ok(())
                }
                Ok(Event::Eof) if bases.len() == 1 => return Ok(entries),
                Ok(Event::Eof) => Err("the file ends inside an element: it is cut short".to_owned()),
                Ok(Event::Text(text)) if bases.len() == 1 && !text.trim_ascii().is_empty() => {
                    Err("this is not an XML catalog".to_owned())
                }
                Ok(_) => Ok(()),
                Err(error) => Err(error.to_string()),
            };
            let place = || Position::default().after(&text.as_bytes()[..before]).in_file(&self.file.name());
            outcome.map_err(|message| Error::input(message).at(place()))?;
        }
    }
}

/// Puts the element's base on top of those of the elements around it.
fn entry(tag: &BytesStart<'_>, bases: &mut Vec<String>) -> Result<Option<Entry>, String> {
    let attribute = |name: &str| -> Result<Option<String>, String> {
        let attribute = tag.try_get_attribute(name).map_err(|error| error.to_string())?;
        let value = attribute.map(|attribute| attribute.unescape_value().map(Into::into));
        value.transpose().map_err(|error| error.to_string())
    };
    let required = |name: &str| attribute(name)?.ok_or_else(|| format!("this entry needs the attribute `{name}`"));
    let base = resolved(&attribute("xml:base")?.unwrap_or_default(), bases.last().map_or("", String::as_str));
    let url = |name: &str| required(name).map(|reference| resolved(&reference, &base));
    let entry = match tag.local_name().as_ref() {
        b"uri" => Some(Entry::Exact { iri: required("name")?, target: url("uri")? }),
        b"system" => Some(Entry::Exact { iri: required("systemId")?, target: url("uri")? }),
        b"rewriteURI" => {
            Some(Entry::Rewrite { start: required("uriStartString")?, replacement: url("rewritePrefix")? })
        }
        b"nextCatalog" => Some(Entry::Next(url("catalog")?)),
        _ => None,
    };
    bases.push(base);
    Ok(entry)
}

/// People write paths here, with spaces and backslashes, so nothing is checked.
fn resolved(reference: &str, base: &str) -> String {
    let reference = reference.replace('\\', "/").replace(' ', "%20");
    match Iri::parse(base) {
        Ok(base) if !iri::has_scheme(&reference) => base.resolve_unchecked(&reference).into_inner(),
        _ => reference,
    }
}
