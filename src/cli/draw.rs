use super::failure::{Hint, LimitReached};
use super::{Console, Input, Run, Source};
use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use std::path::PathBuf;
use typica::Drawing;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum PictureFormat {
    Svg,
    Dot,
}

/// Draw the schema, or the neighbourhood of one term
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica draw birds.ttl -o birds.svg
  typica draw birds.ttl --around :pingu -o pingu.svg
  typica draw ontology.ttl --format dot | dot -Tpdf -o ontology.pdf")]
pub struct Draw {
    /// The output file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// [default: by the output's extension, or svg]
    #[arg(long)]
    format: Option<PictureFormat>,
    /// Write the nodes and edges as JSON
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Draw only this class, property or individual, what it inherits from, and its neighbours
    #[arg(long, value_name = "TERM")]
    around: Option<String>,
    /// How many edges away a neighbour may be
    #[arg(long, value_name = "N", default_value_t = 1, requires = "around")]
    depth: usize,
    /// In SVG, terms with the same edges share a box; this is how many it lists before "and 212 more"
    #[arg(long, value_name = "N", default_value_t = Drawing::FOLD)]
    fold: usize,
    /// The most boxes to lay out as SVG
    #[arg(long, value_name = "N", default_value_t = 400)]
    max_nodes: usize,
    #[command(flatten)]
    source: Source,
}

impl Run for Draw {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let format = self.picture_format(console)?;
        let destination = console.destination(self.output.as_deref())?;
        let result = Input::open(&self.source, console)?.about_term(self.around.as_deref())?;
        let drawing = self
            .around
            .as_ref()
            .map_or_else(|| result.draw(), |term| result.draw_around(term, self.depth))?
            .with_fold(self.fold);
        match (drawing.nodes(), &self.around) {
            (0, Some(term)) => bail!("{term} is not a class or a property, and has no type"),
            (0, None) => console.warn("the input has no schema, so the picture is empty"),
            _ => {}
        }
        let text = match format {
            _ if self.json => drawing.to_json(),
            PictureFormat::Dot => drawing.to_dot(),
            PictureFormat::Svg if drawing.boxes() > self.max_nodes => {
                let message = format!("the picture would have {} boxes; --max-nodes raises the limit", drawing.boxes());
                return Err(LimitReached(message))
                    .context(Hint("draw a part with `--around TERM`, or write `--format dot`"));
            }
            PictureFormat::Svg => drawing.to_svg(),
        };
        destination.write(|out| Ok(out.write_all(text.as_bytes())?))?;
        Ok(true)
    }
}

impl Draw {
    fn picture_format(&self, console: &Console) -> Result<PictureFormat> {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str()).map(str::to_lowercase);
        let implied = match extension.as_deref() {
            Some("gv") => Some(PictureFormat::Dot),
            Some(other @ ("png" | "pdf" | "jpg" | "jpeg")) => {
                bail!("typica draws SVG and DOT, not {other}\n  hint: `--format dot | dot -T{other}`");
            }
            other => other.and_then(|name| PictureFormat::from_str(name, true).ok()),
        };
        if self.format.zip(implied).is_some_and(|(named, implied)| named != implied) {
            console.warn("the output's extension and --format disagree; --format wins");
        }
        Ok(self.format.or(implied).unwrap_or(PictureFormat::Svg))
    }
}
