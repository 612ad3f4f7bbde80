//! Finds the local file that an IRI stands for, among those that the file which names it may pull in.

mod catalog;
mod path;

pub use path::LocalPath;

use super::ReadOptions;
use crate::error::Result;
use catalog::Catalog;

/// What Protégé and ROBOT look for beside an ontology.
const CATALOG: &str = "catalog-v001.xml";

pub enum Lookup {
    Found(LocalPath),
    /// Nothing points to a file.
    Unknown,
    /// Why the file that something points to is not read.
    Refused(String),
}

/// The files that one file may pull in.
#[derive(Clone)]
pub struct Reach {
    folder: LocalPath,
    /// What the file's relative IRIs were resolved against, up to its last slash.
    base: Option<String>,
    /// Those that the user named, then those beside the files that led to this one, and last its own.
    catalogs: Vec<Catalog>,
}

impl Reach {
    /// `importer` is that of the file which pulled this one in.
    pub fn new(file: &LocalPath, base: Option<&str>, importer: Option<&Self>, settings: &ReadOptions) -> Result<Self> {
        let folder = file.parent();
        let mut catalogs =
            importer.map_or_else(|| Self::named_catalogs(settings), |reach| Ok(reach.catalogs.clone()))?;
        if let Some(beside) = folder.find(&folder.real.join(CATALOG)).filter(|beside| folder.holds(beside))
            && !catalogs.iter().any(|catalog| catalog.file.real == beside.real)
        {
            catalogs.push(Catalog::confined(beside, folder.clone(), settings.limits));
        }
        let base = base.and_then(|base| Some(base[..=base.rfind('/')?].to_owned()));
        Ok(Self { folder, base, catalogs })
    }

    fn named_catalogs(settings: &ReadOptions) -> Result<Vec<Catalog>> {
        settings.catalogs.iter().map(|path| Catalog::named(path, settings.limits)).collect()
    }

    pub fn find(&self, iri: &str) -> Result<Lookup> {
        let mut refusal = Lookup::Unknown;
        let by_catalogs = self.catalogs.iter().map(|catalog| catalog.find(iri));
        for lookup in by_catalogs.chain(std::iter::once_with(|| Ok(self.by_path(iri)))) {
            match (lookup?, &refusal) {
                (found @ Lookup::Found(_), _) => return Ok(found),
                (first, Lookup::Unknown) => refusal = first,
                _ => {}
            }
        }
        Ok(refusal)
    }

    fn by_path(&self, iri: &str) -> Lookup {
        let relative = self.base.as_ref().and_then(|base| iri.strip_prefix(base));
        let beside = relative.map(|rest| self.folder.real.join(path::decoded(rest)));
        match (beside, path::of_file_url(iri)) {
            (Some(path), None) if !path.exists() => Lookup::Unknown,
            (Some(path), _) | (None, Some(path)) => self.folder.look_up(&path, Some(&self.folder)),
            (None, None) => Lookup::Unknown,
        }
    }
}
