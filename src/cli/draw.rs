use super::{Console, Run, Source, choice};
use crate::error::{Error, Result};
use crate::graph::Names;
use crate::options::{Choice, choice};
use crate::present::{dot, picture, svg};
use crate::text::count;
use std::path::PathBuf;

choice! {
    enum PictureFormat {
        Svg = "svg",
        Dot = "dot",
    }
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
    #[arg(long, value_parser = choice::<PictureFormat>())]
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
    /// The most nodes to lay out as SVG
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
        let result = self.source.about_term(self.around.as_deref(), console)?;
        let names = Names::new(&result.dataset);
        let focus = self
            .around
            .as_ref()
            .map(|text| result.named_term("--around", text, self.source.base().as_deref()))
            .transpose()?;
        let mut drawing = result.reasoner.picture(result.facts(), focus)?;
        if let Some(focus) = focus {
            drawing = picture::around(&drawing, focus, self.depth);
            if drawing.nodes.is_empty() {
                return Err(Error::input(format!(
                    "{} is not a class or a property, and has no type",
                    names.term(focus)
                )));
            }
        } else if drawing.nodes.is_empty() {
            console.warn("the input has no schema, so the picture is empty");
        }
        let text = match format {
            _ if self.json => format!("{:#}\n", picture::json(&drawing, &names)),
            PictureFormat::Dot => dot::render(&drawing, &names),
            PictureFormat::Svg if drawing.nodes.len() > self.max_nodes => {
                let message = format!(
                    "the picture would have {}; --max-nodes raises the limit",
                    count(drawing.nodes.len(), "node")
                );
                return Err(
                    Error::limit(message).with_hint("draw a part with `--around TERM`, or write `--format dot`")
                );
            }
            PictureFormat::Svg => svg::render(&drawing, &names),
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
                return Err(Error::input(format!("typica draws SVG and DOT, not {other}"))
                    .with_hint(format!("`--format dot | dot -T{other}`")));
            }
            other => other.and_then(PictureFormat::from_name),
        };
        if self.format.zip(implied).is_some_and(|(named, implied)| named != implied) {
            console.warn("the output's extension and --format disagree; --format wins");
        }
        Ok(self.format.or(implied).unwrap_or(PictureFormat::Svg))
    }
}
