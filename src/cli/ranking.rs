use super::{Console, Run, Source};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Names};
use crate::logic::alc;
use crate::logic::alc::tools::{self, Redundancy};
use crate::options::Logic;
use crate::owl::{self, Axiom, Concepts, Defaults, Ontology, Profile};
use crate::present::ignored;
use crate::survey::Extent;
use crate::text::{count, table};
use crate::{output, survey};
use serde_json::json;
use std::path::PathBuf;

/// Tools for a ranking of ALC defaults, the user's or a computed one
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
        let source = self.source();
        if !matches!(source.options().logic, Logic::Auto | Logic::Alc) {
            return Err(Error::input("`ranking` works in the logic alc"));
        }
        if matches!(self, Self::Compare(_)) && source.files.len() != 2 {
            return Err(Error::input("`ranking compare` takes two files"));
        }
        let dataset = source.read(console)?;
        survey::find_slips(&survey::Index::new(dataset.union()), &dataset)?
            .iter()
            .for_each(|warning| console.warn(warning));
        console.stage("reasoning");
        let work = Work { dataset: &dataset, source, console };
        match self {
            Self::Collapse(Rewrite { output, .. }) | Self::ToRational(Rewrite { output, .. }) => {
                let destination = console.destination(output.as_deref())?;
                let (mut ontology, mut ranking) = work.rank(None, Concepts::default())?;
                let defaults = match self {
                    Self::Collapse(_) => ranking.collapse(&ontology.concepts)?,
                    _ => ranking.as_rational(&mut ontology.concepts)?,
                };
                console.set_summary(format!(
                    "read {}; wrote {}",
                    count(ranking.defaults.len(), "default"),
                    defaults.len()
                ));
                destination.write(|out| output::ontology::write(&dataset, &ontology, &defaults, out)).map(|()| true)
            }
            Self::Compare(report) => work.compare(report.json),
            Self::Redundant(report) => work.redundant(report.json).map(|()| true),
        }
    }
}

struct Work<'a> {
    dataset: &'a Dataset,
    source: &'a Source,
    console: &'a Console,
}

impl Work<'_> {
    /// Of one file, or of the whole input.
    fn rank(&self, file: Option<usize>, concepts: Concepts) -> Result<(Ontology, alc::Ranking)> {
        let of_file = file.map(|file| self.dataset.file(file));
        let graph = of_file.as_ref().unwrap_or(self.dataset.union());
        let annotations = &survey::annotations(&survey::Index::new(graph), self.dataset)?;
        let extent = file.map_or(Extent::AllGraphs, Extent::File);
        let source =
            owl::Source { dataset: self.dataset, graph, extent, annotations, max_nesting: self.source.max_nesting };
        let profile = Profile { defaults: Defaults::WholeAboutClasses, ..alc::PROFILE };
        let (mut ontology, ignored) = Ontology::read(source, &profile, concepts)?;
        let kinds = ignored::describe(&ignored, self.dataset);
        if let Some(refusal) = ignored::refusal(&kinds, Logic::Alc).filter(|_| self.source.options().complete) {
            return Err(refusal);
        }
        ignored::warnings(&kinds, Logic::Alc, true).iter().for_each(|warning| self.console.warn(warning));
        let ranking =
            alc::Ranking::new(&ontology.statements, &mut ontology.concepts, Deadline::after(self.source.timeout))?;
        Ok((ontology, ranking))
    }

    fn compare(&self, as_json: bool) -> Result<bool> {
        let (first, mut first_ranking) = self.rank(Some(0), Concepts::default())?;
        let (mut second, mut second_ranking) = self.rank(Some(1), first.concepts)?;
        let difference = tools::compare(
            [(&mut first_ranking, &first.statements), (&mut second_ranking, &second.statements)],
            &mut second.concepts,
        )?;
        let found = difference.map(|difference| {
            let file = |is_first: bool| self.source.files[usize::from(!is_first)].display().to_string();
            let statement =
                Names::new(self.dataset).claim(&second.concepts.claim(&difference.axiom, difference.is_default));
            (statement, file(difference.is_in_first), file(!difference.is_in_first))
        });
        match (&found, as_json) {
            (None, true) => self.console.print_json(&json!({ "equivalent": true })),
            (None, false) => self.console.print("equivalent\n"),
            (Some((statement, yes, no)), true) => self.console.print_json(
                &json!({ "equivalent": false, "statement": statement, "entailed_by": yes, "not_entailed_by": no }),
            ),
            (Some((statement, yes, no)), false) => {
                self.console.print(&format!("different: {yes} entails this, and {no} does not:\n  {statement}\n"))
            }
        }?;
        Ok(found.is_none())
    }

    fn redundant(&self, as_json: bool) -> Result<()> {
        let (ontology, mut ranking) = self.rank(None, Concepts::default())?;
        let found = ranking.redundancies(&ontology.concepts)?;
        let describe = |redundancy: &Redundancy| {
            let (from, to) = ranking.defaults[redundancy.default].inclusion;
            (
                Names::new(self.dataset).claim(&ontology.concepts.claim(&Axiom::SubClass(from, to), true)),
                ranking.levels.ranks[redundancy.default].0,
            )
        };
        if as_json {
            let entry = |redundancy: &Redundancy| {
                let (statement, rank) = describe(redundancy);
                json!({ "statement": statement, "rank": rank, "locally_up_to": redundancy.up_to.map(|level| level.0), "total": redundancy.is_total })
            };
            return self.console.print_json(&json!({ "redundant": found.iter().map(entry).collect::<Vec<_>>() }));
        }
        let row = |redundancy: &Redundancy| {
            let (statement, rank) = describe(redundancy);
            let local =
                redundancy.up_to.filter(|_| !redundancy.is_total).map(|level| format!("locally, up to level {level}"));
            vec![rank.to_string(), local.unwrap_or_else(|| "totally".to_owned()), statement]
        };
        let advice = if found.iter().any(|redundancy| redundancy.is_total) {
            "\nAny one totally redundant default can be removed; then look again.\n"
        } else {
            ""
        };
        match found.is_empty() {
            true => self.console.print("No default is redundant.\n"),
            false => self.console.print(
                &(table::render(&["rank", "redundant", "default"], &found.iter().map(row).collect::<Vec<_>>())
                    + advice),
            ),
        }
    }
}
