use super::{Console, Input, Run, Source};
use anyhow::Result;
use std::path::PathBuf;

/// Tools for a ranking of defaults under `alc` or `dl`, the user's or a computed one
#[derive(clap::Subcommand)]
#[command(after_help = "\
Examples:
  typica ranking collapse students.owl -o dense.ttl
  typica ranking compare students.owl dense.ttl
  typica ranking redundant students.owl")]
pub enum Ranking {
    /// Write the ontology with equivalent levels merged, and its ranks numbered from 0
    Collapse(Rewrite),
    /// Say whether two files entail the same; if not (status 1), show a statement that tells them apart
    Compare(Report),
    /// List the defaults that the others imply
    Redundant(Report),
    /// Write the ontology with defaults that have no ranks, and whose rational closure is the same
    ToRational(Rewrite),
}

#[derive(clap::Args)]
pub struct Rewrite {
    /// The Turtle file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
pub struct Report {
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Ranking {
    fn source(&self) -> &Source {
        match self {
            Self::Collapse(Rewrite { source, .. }) | Self::ToRational(Rewrite { source, .. }) => source,
            Self::Compare(Report { source, .. }) | Self::Redundant(Report { source, .. }) => source,
        }
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let input = Input::open(self.source(), console)?;
        let (materializer, data) = (input.materializer(), input.read()?);
        console.stage("reasoning");
        let rank = |data| materializer.ranking(data).inspect(|ranking| console.warn_of_all(ranking.warnings()));
        match self {
            Self::Collapse(Rewrite { output, .. }) | Self::ToRational(Rewrite { output, .. }) => {
                let destination = console.destination(output.as_deref())?;
                let mut ranking = rank(data)?;
                let written = destination.write(|out| match self {
                    Self::Collapse(_) => ranking.write_collapsed(out),
                    _ => ranking.write_rational(out),
                })?;
                console.set_summary(|| format!("defaults: read {}, wrote {written}", ranking.defaults()));
                Ok(true)
            }
            Self::Compare(Report { json, .. }) => {
                let comparison = materializer.compare_rankings(data)?;
                console.warn_of_all(comparison.warnings());
                console.print(if *json { comparison.to_json() } else { comparison.to_string() })?;
                Ok(comparison.difference().is_none())
            }
            Self::Redundant(Report { json, .. }) => {
                let found = rank(data)?.redundancies()?;
                console.print(if *json { found.to_json() } else { found.to_string() })?;
                Ok(true)
            }
        }
    }
}
