//! Reads files, folders and what they import, each file once.

use super::header::Header;
use super::local::{LocalPath, Lookup, Reach};
use super::{ReadOptions, Reading, file_url, folder, read_file_within};
use crate::error::Result;
use crate::graph::{Batch, Map, Receiver, term};
use crate::text::some_of;
use crate::vocab::{OWL, RDF, RDFS, TY};
use crate::warning::{Warning, WarningKind};
use oxrdf::{Quad, Term};
use std::path::{Path, PathBuf};

/// A file, a folder or a text that the user gave.
pub struct Input {
    pub name: String,
    /// Positions among the dataset's files.
    pub files: Vec<usize>,
}

/// All that was read into one dataset.
#[derive(Default)]
pub struct Project {
    /// In the order of the dataset's files.
    files: Vec<File>,
    by_path: Map<PathBuf, usize>,
    inputs: Vec<Input>,
    /// The files before this one have had their imports sought.
    followed: usize,
    missing: Vec<Missing>,
    /// The URL of the first file.
    pub base: Option<String>,
}

struct File {
    name: String,
    header: Header,
    /// `None` if it may pull in nothing.
    reach: Option<Reach>,
    imported: Vec<usize>,
}

struct Missing {
    iri: String,
    importer: usize,
    refusal: Option<String>,
    is_told: bool,
}

impl Project {
    /// All the files come before any import, since one of them may be what another imports. Returns warnings.
    pub fn read_files(
        &mut self,
        paths: &[impl AsRef<Path>],
        settings: &ReadOptions,
        dataset: &mut dyn Receiver,
    ) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            let is_folder = path.is_dir() && path != Path::new("-");
            let members =
                if is_folder { folder::files_below(path, settings, &mut warnings)? } else { vec![path.into()] };
            let mut files = Vec::new();
            for member in members {
                self.base = self.base.take().or_else(|| file_url(&member));
                files.push(self.read_once(&member, None, is_folder, settings, dataset, &mut warnings)?);
            }
            self.inputs.push(Input { name: super::display_name(path), files });
        }
        self.follow_imports(settings, dataset, &mut warnings)?;
        Ok(warnings)
    }

    /// Takes note of a text that was read into the dataset. It pulls in nothing. Returns warnings.
    pub fn add_text(&mut self, name: &str, reading: Reading, settings: &ReadOptions) -> Vec<Warning> {
        let Reading { header, mut warnings, is_empty } = reading;
        warnings.extend(is_empty.then(|| holds_nothing(name)));
        let importer = self.files.len();
        let wanted = header.imports.iter().filter(|_| !settings.ignores_imports);
        self.missing.extend(wanted.map(|iri| Missing { iri: iri.clone(), importer, refusal: None, is_told: false }));
        self.inputs.push(Input { name: name.to_owned(), files: vec![importer] });
        self.files.push(File { name: name.to_owned(), header, reach: None, imported: Vec::new() });
        self.followed = self.files.len();
        self.settle_missing();
        warnings
    }

    /// Whether a quad may tell of an ontology or an import.
    pub fn is_concerned_with(quad: &Quad) -> bool {
        let object = if let Term::NamedNode(object) = &quad.object { object.as_str() } else { "" };
        [quad.predicate.as_str(), object].into_iter().any(Header::is_its_iri)
    }

    /// For a dataset that starts as quads, of which these are the ones that it is concerned with.
    pub fn of_quads(quads: &[Quad]) -> Self {
        let (mut project, mut header, mut batch) = (Self::default(), Header::default(), Batch::default());
        quads.iter().for_each(|quad| batch.push(quad.as_ref()));
        header.take_from(&batch);
        let reading = Reading { header: header.into_merged(), warnings: Vec::new(), is_empty: false };
        project.add_text("the data", reading, &ReadOptions::new());
        project
    }

    fn read_once(
        &mut self,
        path: &Path,
        importer: Option<usize>,
        may_be_empty: bool,
        settings: &ReadOptions,
        dataset: &mut dyn Receiver,
        warnings: &mut Vec<Warning>,
    ) -> Result<usize> {
        let local = LocalPath::new(path).ok().filter(|local| path != Path::new("-") && local.real.is_file());
        if let Some(&known) = local.as_ref().and_then(|local| self.by_path.get(&local.real)) {
            return Ok(known);
        }
        let base = settings.base.clone().or_else(|| file_url(path));
        let inherited = importer.and_then(|importer| self.files[importer].reach.as_ref());
        let reach = local.as_ref().filter(|_| !settings.ignores_imports);
        let reach = reach.map(|file| Reach::new(file, base.as_deref(), inherited, settings)).transpose()?;
        let Reading { header, warnings: own, is_empty } = read_file_within(path, reach.as_ref(), settings, dataset)?;
        let (name, position) = (super::display_name(path), self.files.len());
        warnings.extend(own.into_iter().chain((is_empty && !may_be_empty).then(|| holds_nothing(&name))));
        self.by_path.extend(local.map(|local| (local.real, position)));
        self.files.push(File { name, header, reach, imported: Vec::new() });
        Ok(position)
    }

    fn follow_imports(
        &mut self,
        settings: &ReadOptions,
        dataset: &mut dyn Receiver,
        warnings: &mut Vec<Warning>,
    ) -> Result<()> {
        // `--input-format` is about the files that the user named.
        let settings = &ReadOptions { syntax: None, ..settings.clone() };
        while self.followed < self.files.len() && !settings.ignores_imports {
            let importer = self.followed;
            for iri in self.files[importer].header.imports.clone() {
                match self.seek(&iri, importer)? {
                    Lookup::Found(file) => {
                        let imported = self.read_once(&file.shown, Some(importer), false, settings, dataset, warnings);
                        let by = |error: crate::Error| {
                            error.with_hint(format!("{} imports this file", self.files[importer].name))
                        };
                        let imported = imported.map_err(by)?;
                        self.files[importer].imported.push(imported);
                    }
                    Lookup::Unknown => self.missing.push(Missing { iri, importer, refusal: None, is_told: false }),
                    Lookup::Refused(why) => {
                        self.missing.push(Missing { iri, importer, refusal: Some(why), is_told: false })
                    }
                }
            }
            self.followed += 1;
        }
        self.followed = self.files.len();
        self.settle_missing();
        Ok(())
    }

    /// A file that the user named wins over another copy of the same ontology.
    fn seek(&self, iri: &str, importer: usize) -> Result<Lookup> {
        let lookup = self.files[importer].reach.as_ref().map_or(Ok(Lookup::Unknown), |reach| reach.find(iri))?;
        let mut named = self.inputs.iter().flat_map(|input| &input.files);
        let is_new = matches!(&lookup, Lookup::Found(file) if !self.by_path.contains_key(&file.real));
        Ok(if is_new && named.any(|&file| self.files[file].header.declares(iri)) { Lookup::Unknown } else { lookup })
    }

    /// Drops the imports that a file which is read by now supplies.
    fn settle_missing(&mut self) {
        let files = &mut self.files;
        self.missing.retain(|Missing { iri, importer, .. }| {
            let supplier = files.iter().position(|file| file.header.declares(iri) || file.header.describes(iri));
            files[*importer].imported.extend(supplier);
            let is_built_in =
                [OWL, RDF, RDFS, TY].iter().any(|known| known.trim_end_matches('#') == iri.trim_end_matches('#'));
            supplier.is_none() && !is_built_in
        });
    }

    /// Warnings of the imports that are missing so far. Each IRI is in one of them.
    pub fn missing_imports(&self) -> Vec<Warning> {
        let mut met: crate::graph::Set<&str> =
            self.missing.iter().filter(|it| it.is_told).map(|it| &it.iri[..]).collect();
        let new: Vec<&Missing> = self.missing.iter().filter(|missing| met.insert(&missing.iri)).collect();
        let alike = new.chunk_by(|a, b| a.importer == b.importer && a.refusal.is_none() && b.refusal.is_none());
        alike.map(|alike| Warning::new(WarningKind::MissingImport, self.describe(alike))).collect()
    }

    /// Keeps the imports that are missing so far out of later warnings.
    pub fn mark_as_told(&mut self) {
        self.missing.iter_mut().for_each(|missing| missing.is_told = true);
    }

    fn describe(&self, alike: &[&Missing]) -> String {
        let (first, file) = (alike[0], &self.files[alike[0].importer]);
        let iris = some_of(alike.iter().map(|missing| format!("<{}>", term::excerpt(&missing.iri, 200))), 10);
        let (which, copy) =
            if alike.len() == 1 { ("which was", "a local copy") } else { ("which were", "local copies") };
        let why = first.refusal.as_ref().map_or_else(|| "not found".to_owned(), |why| format!("not read ({why})"));
        let by_catalog = match (&file.reach, &first.refusal) {
            (None, _) => "",
            (Some(_), None) => ", or map the IRI to a file in a catalog-v001.xml beside it or in a --catalog",
            (Some(_), Some(_)) => ", or map the IRI to a file in a --catalog",
        };
        format!(
            "{} imports {iris}, {which} {why}; nothing is fetched, so give {copy} as input too{by_catalog}",
            file.name
        )
    }

    /// What the user gave, each with all the files that it imports.
    pub fn inputs(&self) -> Vec<Input> {
        let with_imports = |input: &Input| {
            let (mut files, mut done) = (input.files.clone(), 0);
            while let Some(&file) = files.get(done) {
                let new: Vec<usize> =
                    self.files[file].imported.iter().copied().filter(|it| !files.contains(it)).collect();
                files.extend(new);
                done += 1;
            }
            Input { name: input.name.clone(), files: crate::graph::sorted(files) }
        };
        self.inputs.iter().map(with_imports).collect()
    }
}

fn holds_nothing(name: &str) -> Warning {
    Warning::new(WarningKind::Slip, format!("{name} holds no triples"))
}
