use super::{Console, Run, Source};
use crate::error::Result;
use crate::graph::{Names, TripleSet};
use crate::input::Format;
use crate::logic::contexts::Contexts;
use crate::output;
use crate::present::models;

/// Count the preferred models of contexts, and show their exceptions
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typica models company.trig
  typica models company.trig --justified --limit 20
  typica models company.trig --one > model.trig

The exit status is 1 if no model is preferred.")]
pub struct Models {
    /// Show all justified models, preferred or not
    #[arg(long)]
    justified: bool,
    /// The most models to list. All are counted
    #[arg(long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// Write one preferred model as TriG, with a graph for each context
    #[arg(long, conflicts_with_all = ["justified", "json"])]
    one: bool,
    /// Write JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
}

impl Run for Models {
    fn source(&self) -> &Source {
        &self.source
    }

    fn run(&self, console: &Console) -> Result<bool> {
        let result = if self.one { self.source.materialize(console)? } else { self.source.justified(console)? };
        let (contexts, deadline) = (result.in_logic::<Contexts>("models", "contexts")?, result.facts().deadline);
        if self.one {
            let graphs = contexts
                .one_model(deadline)?
                .into_iter()
                .map(|(name, triples)| (Some(result.dataset.terms.text(name).to_owned()), TripleSet::new(triples)));
            console
                .destination(None)?
                .write(|out| output::rdf::write_graphs(result, Format::TriG, graphs, false, out))?;
            return Ok(true);
        }
        let (listing, names) = (contexts.listing(self.justified, self.limit, deadline)?, Names::new(&result.dataset));
        match self.json {
            true => console.print_json(&models::json(&listing, &names))?,
            false => console.print(&models::text(&listing, self.justified, &names))?,
        }
        Ok(self.justified || result.reasoner.has_model())
    }
}
