//! The RDF and OWL files below a folder.

use super::local::LocalPath;
use super::{HEAD, ReadOptions, decoded, detect, open, peek};
use crate::error::{Error, Result};
use crate::graph::Set;
use crate::text::{count, some_of};
use crate::warning::{Warning, WarningKind};
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 11] = ["jsonld", "n3", "nq", "nt", "ofn", "owl", "owx", "rdf", "rdfs", "trig", "ttl"];

#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    in_other_languages: Vec<PathBuf>,
    leading_out: Vec<PathBuf>,
}

/// Sorted by name, with the files of a folder where its name comes. Hidden files and folders are left out.
pub fn files_below(path: &Path, settings: &ReadOptions, warnings: &mut Vec<Warning>) -> Result<Vec<PathBuf>> {
    let Listing { files, in_other_languages, leading_out } = list(path, settings)?;
    let passed_over = [
        (in_other_languages, "file", "in the OBO format or Manchester syntax, which typica does not read"),
        (leading_out, "link", "to nothing inside it"),
    ];
    for (paths, noun, why) in passed_over.iter().filter(|(paths, ..)| !paths.is_empty()) {
        let (number, names) =
            (count(paths.len(), noun), some_of(paths.iter().map(|path| path.display().to_string()), 3));
        warnings.push(Warning::new(
            WarningKind::Dropped,
            format!("{}: passed over {number} {why}: {names}", path.display()),
        ));
    }
    if files.is_empty() {
        let error = Error::input("this folder holds no RDF or OWL file").in_file(&path.display().to_string());
        return Err(error.with_hint(format!("their names end in .{}; a store needs --store", EXTENSIONS.join(", ."))));
    }
    Ok(files)
}

fn list(path: &Path, settings: &ReadOptions) -> Result<Listing> {
    let failed_at = |path: &Path, error: std::io::Error| Error::from(error).in_file(&path.display().to_string());
    let root = LocalPath::new(path).map_err(|error| failed_at(path, error))?;
    let (mut listing, mut waiting, mut met) = (Listing::default(), vec![path.to_owned()], Set::default());
    while let Some(path) = waiting.pop() {
        settings.cancellation.check()?;
        let extension = detect::extension(&path).unwrap_or_default();
        let is_rdf = EXTENSIONS.contains(&extension.as_str());
        let Some(local) = LocalPath::new(&path).ok().filter(|local| root.holds(local)) else {
            listing.leading_out.extend((is_rdf || path.is_dir()).then_some(path));
            continue;
        };
        if local.real.is_dir() {
            if met.insert(local.real) {
                waiting.extend(entries(&path).map_err(|error| failed_at(&path, error))?.into_iter().rev());
            }
        } else if matches!(extension.as_str(), "obo" | "omn") {
            listing.in_other_languages.push(path);
        } else if local.real.is_file() && (is_rdf || holds_rdf(&path, &extension, settings)) {
            listing.files.push(path);
        }
    }
    Ok(listing)
}

fn entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let names = folder.read_dir()?.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<Vec<_>>>()?;
    let visible = names.into_iter().filter(|name| !name.as_encoded_bytes().starts_with(b"."));
    Ok(crate::graph::sorted(visible).into_iter().map(|name| folder.join(name)).collect())
}

/// Most files with these extensions are something else, so their start decides.
fn holds_rdf(path: &Path, extension: &str, settings: &ReadOptions) -> bool {
    let head = || Some(peek(decoded(open(path).ok()?, settings).ok()?, HEAD).ok()?.0);
    matches!(extension, "xml" | "json") && head().is_some_and(|head| detect::is_marked_as_rdf(&head))
}
