//! The steps of the Spark job. They belong to the job of the same version, and are not part of the command's interface.

use super::flags::choice;
use super::stream::Room;
use super::{Console, Run, Source};
use anyhow::Result;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use typica::{SparkJob, SparkStep};

#[derive(clap::Args)]
#[command(hide = true)]
pub struct Step {
    #[arg(long, value_parser = choice::<SparkStep>())]
    name: SparkStep,
    #[arg(long)]
    needs: Option<PathBuf>,
    #[arg(long)]
    excerpt: Option<PathBuf>,
    #[arg(long, default_value_t = 0)]
    part: u64,
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    parts: u64,
    #[arg(long)]
    derived_only: bool,
    #[command(flatten)]
    room: Room,
    #[command(flatten)]
    source: Source,
}

impl Run for Step {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let mut out = BufWriter::new(std::io::stdout());
        let job = SparkJob {
            stream: self.room.stream(&self.source, console)?,
            files: self.source.files.clone(),
            needs: self.needs.clone(),
            excerpt: self.excerpt.clone(),
            part: self.part,
            parts: self.parts,
            derived_only: self.derived_only,
        };
        console.warn_of_all(job.run(self.name, &mut out)?);
        out.flush()?;
        Ok(true)
    }
}
