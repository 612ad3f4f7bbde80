//! Paths with their links resolved, which is how two of them are compared.

use super::Lookup;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Clone)]
pub struct LocalPath {
    /// Absolute, with no link in it.
    pub real: PathBuf,
    /// As the user would write it.
    pub shown: PathBuf,
}

impl LocalPath {
    pub fn new(path: &Path) -> io::Result<Self> {
        Ok(Self { real: path.canonicalize()?, shown: path.to_owned() })
    }

    pub fn name(&self) -> String {
        if self.shown.as_os_str().is_empty() {
            "the current folder".to_owned()
        } else {
            self.shown.display().to_string()
        }
    }

    pub(super) fn parent(&self) -> Self {
        let [real, shown] = [&self.real, &self.shown].map(|path| path.parent().unwrap_or(path).to_owned());
        // A link's own folder is not that of its file.
        let is_same = Path::new(".").join(&shown).canonicalize().is_ok_and(|resolved| resolved == real);
        Self { shown: if is_same { shown } else { real.clone() }, real }
    }

    pub fn holds(&self, other: &Self) -> bool {
        other.real.starts_with(&self.real)
    }

    /// An absolute path, shown from this folder if it lies below.
    fn show(&self, path: &Path) -> PathBuf {
        path.strip_prefix(&self.real).map_or_else(|_| path.to_owned(), |rest| self.shown.join(rest))
    }

    /// Only an ordinary file: a pipe or a device might never end.
    pub(super) fn find(&self, path: &Path) -> Option<Self> {
        let real = path.canonicalize().ok().filter(|real| real.is_file())?;
        Some(Self { shown: self.show(&real), real })
    }

    /// Outside the bounds, the answer does not tell whether the file exists.
    pub(super) fn look_up(&self, path: &Path, bounds: Option<&Self>) -> Lookup {
        let (found, name) = (self.find(path), self.show(path));
        let is_within = |bounds: &Self| match &found {
            Some(file) => bounds.holds(file),
            None => path.starts_with(&bounds.real) && !path.components().any(|part| part.as_os_str() == ".."),
        };
        match (bounds.filter(|bounds| !is_within(bounds)), found) {
            (Some(bounds), _) => Lookup::Refused(format!("{} lies outside {}", name.display(), bounds.name())),
            (None, Some(file)) => Lookup::Found(file),
            (None, None) => Lookup::Refused(format!("there is no file {}", name.display())),
        }
    }
}

/// The path part of a relative IRI.
pub fn decoded(reference: &str) -> PathBuf {
    let path = reference.split(['#', '?']).next().unwrap_or_default();
    percent_encoding::percent_decode_str(path).decode_utf8_lossy().into_owned().into()
}

/// `None` for any other IRI, and for a file on another host.
pub fn of_file_url(iri: &str) -> Option<PathBuf> {
    let rest = iri.get(..5).filter(|scheme| scheme.eq_ignore_ascii_case("file:")).map(|_| &iri[5..])?;
    let path = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let path = decoded(path.strip_prefix('/')?);
    // A second slash would begin the name of a host.
    let is_local = !path.to_string_lossy().starts_with(['/', '\\']);
    is_local.then(|| if cfg!(windows) { path } else { Path::new("/").join(path) })
}
