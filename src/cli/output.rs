//! The flags that say where RDF is written, and how.

use super::console::Destination;
use super::failure::Hint;
use super::{Console, Source, flags};
use anyhow::{Result, anyhow};
use std::path::{Path, PathBuf};
use typica::{Annotations, Choice, Format, View, WriteOptions};

#[derive(clap::Args)]
pub struct Output {
    /// The output file, which appears whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// trig, nq, ttl, nt, and except for `stream` rdf or jsonld [default: by the output's extension; else trig, or nq for `stream`]
    #[arg(long, value_parser = flags::format)]
    format: Option<Format>,
    /// Leave out the input's own triples
    #[arg(long)]
    derived_only: bool,
    /// `owl` writes RDF 1.2's annotations as owl:Axiom nodes, for tools that cannot read triple terms
    #[arg(long, default_value = "as-written", value_parser = flags::choice::<Annotations>())]
    annotations: Annotations,
}

impl Output {
    /// The format named, or else the one that the file's extension means.
    pub fn format(&self, fallback: Format, source: &Source, console: &Console) -> Result<Format> {
        let implied = self.output.as_deref().map(|path| self.implied_format(path, console)).transpose()?.flatten();
        let format = self.format.or(implied).unwrap_or(fallback);
        if format.holds_named_graphs() && source.view() != View::Presumed {
            console.warn(format!(
                "--view has no effect on {}, which names every graph; try `--format ttl`",
                format.name()
            ));
        }
        Ok(format)
    }

    fn implied_format(&self, path: &Path, console: &Console) -> Result<Option<Format>> {
        refuse_compressed(path)?;
        let implied = Format::from_extension(path);
        if let Some((named, implied)) = self.format.zip(implied).filter(|(named, implied)| named != implied) {
            let (path, named, implied) = (path.display(), named.name(), implied.name());
            console.warn(format!(
                "the name {path} and `--format {named}` disagree; it is written as {named}, not {implied}"
            ));
        }
        Ok(implied)
    }

    pub fn options(&self, format: Format) -> WriteOptions {
        WriteOptions::new(format).with_derived_only(self.derived_only).with_annotations(self.annotations)
    }

    pub fn destination<'a>(&self, console: &'a Console) -> Result<Destination<'a>> {
        console.destination(self.output.as_deref())
    }

    /// For input that has named graphs.
    pub fn warn_if_merged(&self, format: Format, console: &Console) {
        if !format.holds_named_graphs() && !self.derived_only {
            console.warn(format!("{} has no named graphs, so the input's are merged into one", format.name()));
        }
    }
}

pub fn refuse_compressed(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default();
    if ["gz", "bz2", "zst"].iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        let error = anyhow!("{}: output is not compressed", path.display());
        return Err(error.context(Hint("pipe standard output through gzip or zstd")));
    }
    Ok(())
}
