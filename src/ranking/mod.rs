//! Tools for a ranking of defaults about classes, the user's or a computed one.

mod expressions;
mod reports;
mod turtle;

pub use reports::{Comparison, Redundancies};

use crate::answers::Ignored;
use crate::data::Data;
use crate::error::{Error, Result};
use crate::graph::{Dataset, Names, Set};
use crate::logic::alc::{self, tools};
use crate::materializer::Materializer;
use crate::options::{Logic, Options};
use crate::owl::{Axiom, Concepts, Defaults, Ontology, Profile, Source};
use crate::present::ignored;
use crate::present::statement::Statement;
use crate::stack::with_room;
use crate::survey::{self, Extent, Index};
use crate::warning::{Warning, WarningKind};
use reports::{Difference, Redundancy};
use std::io::Write;

/// The ranked defaults of an ontology in ALC or OWL 2 DL, for the tools of `typica ranking`.
///
/// ```
/// use typica::{Data, Materializer};
///
/// let mut ranking = Materializer::new().ranking(Data::new().read_file("data/students.ttl")?)?;
/// assert!(ranking.redundancies()?.to_string().contains("totally"));
/// ranking.write_collapsed(std::io::stdout())?;
/// # Ok::<(), typica::Error>(())
/// ```
pub struct Ranking {
    dataset: Dataset,
    ranked: Ranked,
    warnings: Vec<Warning>,
}

struct Ranked {
    ontology: Ontology,
    ranking: alc::Ranking,
}

/// The input, while its rankings are made.
struct Work {
    dataset: Dataset,
    options: Options,
    warnings: Vec<Warning>,
}

impl Work {
    fn new(data: Data, materializer: &Materializer) -> Result<Self> {
        let options = materializer.options_for(&data);
        let Data { builder, mut warnings, .. } = data;
        if !matches!(options.logic, Logic::Auto | Logic::Alc | Logic::Dl) {
            return Err(Error::input("`ranking` works in the logics alc and dl"));
        }
        let mut dataset = builder.finish();
        dataset.labelling = options.labelling.clone();
        let slips = survey::find_slips(&Index::new(dataset.union()), &dataset)?;
        warnings.extend(slips.into_iter().map(|slip| Warning::new(WarningKind::Slip, slip)));
        Ok(Self { dataset, options, warnings })
    }

    /// Of some files, or of the whole input.
    fn read(&self, files: Option<&[usize]>, logic: Logic, concepts: Concepts) -> Result<(Ontology, Ignored)> {
        let (dataset, options) = (&self.dataset, &self.options);
        let of_files = files.map(|files| dataset.triples_of(files));
        let graph = of_files.as_ref().unwrap_or(dataset.union());
        let index = Index::new(graph);
        let (annotations, extent) =
            (&survey::annotations(&index, dataset)?, files.map_or(Extent::AllGraphs, Extent::Files));
        let profile =
            Profile { defaults: Defaults::WholeAboutClasses, ..if logic == Logic::Dl { alc::DL } else { alc::ALC } };
        with_room(index.most_nesting().min(options.max_nesting), || {
            Ontology::read(Source { dataset, graph, extent, annotations, options }, &profile, concepts)
        })
    }

    /// Unless one was chosen, it is `dl` if that reads more of the inputs.
    fn logic(&self, inputs: &[Option<&[usize]>]) -> Result<Logic> {
        if self.options.logic != Logic::Auto {
            return Ok(self.options.logic);
        }
        for &files in inputs {
            let losses = |logic| Ok::<_, Error>(self.read(files, logic, Concepts::default())?.1.losses());
            let by_alc = losses(Logic::Alc)?;
            if by_alc != [0, 0] && losses(Logic::Dl)? < by_alc {
                return Ok(Logic::Dl);
            }
        }
        Ok(Logic::Alc)
    }

    /// A ranking of some files is asked about the classes of others.
    fn rank(&mut self, files: Option<&[usize]>, logic: Logic, concepts: Concepts) -> Result<Ranked> {
        let (mut ontology, ignored) = self.read(files, logic, concepts)?;
        let kinds = ignored::describe(&ignored, &self.dataset);
        ignored::refusal(&kinds, logic).filter(|_| self.options.complete).map_or(Ok(()), Err)?;
        self.warnings.extend(ignored::warnings(&kinds, logic, true));
        let setting =
            alc::Setting { terms: &self.dataset.terms, deadline: &self.options.deadline(), max_derived: u64::MAX };
        with_room(ontology.concepts.nesting(), || {
            let engine = match files {
                Some(_) => setting.widest_engine(&mut ontology, &Set::default()),
                None => setting.fastest_engine(&mut ontology),
            };
            Ok(Ranked { ranking: alc::Ranking::new(engine, &mut ontology)?, ontology })
        })
    }
}

impl Materializer {
    /// Ranks the defaults of an ontology in ALC or OWL 2 DL, without materializing it.
    pub fn ranking(&self, data: Data) -> Result<Ranking, Error> {
        let mut work = Work::new(data, self)?;
        let ranked = work.rank(None, work.logic(&[None])?, Concepts::default())?;
        Ok(Ranking { dataset: work.dataset, ranked, warnings: work.warnings })
    }

    /// Says whether the two files or folders that the data was read from, each with its imports, entail the same, like
    /// `typica ranking compare`.
    pub fn compare_rankings(&self, data: Data) -> Result<Comparison, Error> {
        let inputs = data.project.inputs();
        let mut work = Work::new(data, self)?;
        if inputs.len() != 2 {
            return Err(Error::input("`ranking compare` takes two files"));
        }
        let files = [0, 1].map(|side| Some(&inputs[side].files[..]));
        let logic = work.logic(&files)?;
        let mut first = work.rank(files[0], logic, Concepts::default())?;
        let mut second = work.rank(files[1], logic, std::mem::take(&mut first.ontology.concepts))?;
        let (Ontology { concepts, statements, .. }, dataset) = (&mut second.ontology, &work.dataset);
        let difference = with_room(concepts.nesting(), || {
            let sides = [
                tools::Side { ranking: &mut first.ranking, statements: &first.ontology.statements },
                tools::Side { ranking: &mut second.ranking, statements },
            ];
            Ok(tools::compare(sides, concepts)?.map(|found| {
                let file = |is_first: bool| inputs[usize::from(!is_first)].name.clone();
                let statement = Statement::new(&concepts.claim(&found.axiom, found.is_default), Names::new(dataset));
                Difference {
                    statement,
                    entailed_by: file(found.is_in_first),
                    not_entailed_by: file(!found.is_in_first),
                }
            }))
        })?;
        Ok(Comparison { difference, warnings: work.warnings })
    }
}

impl Ranking {
    /// What the user should be told: likely slips, and axioms outside the logic.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How many defaults there are.
    pub fn defaults(&self) -> usize {
        self.ranked.ranking.defaults.len()
    }

    /// The defaults that the others imply.
    pub fn redundancies(&mut self) -> Result<Redundancies, Error> {
        let (Ranked { ontology: Ontology { concepts, .. }, ranking }, names) =
            (&mut self.ranked, Names::new(&self.dataset));
        with_room(concepts.nesting(), || {
            let found = ranking.redundancies(concepts)?;
            let describe = |found: tools::Redundancy| {
                let (from, to) = ranking.defaults[found.default].inclusion;
                let statement = Statement::new(&concepts.claim(&Axiom::SubClass(from, to), true), names);
                Redundancy {
                    statement,
                    rank: ranking.levels.ranks[found.default],
                    up_to: found.up_to,
                    is_total: found.is_total,
                }
            };
            Ok(Redundancies(found.into_iter().map(describe).collect()))
        })
    }

    /// Writes the ontology as Turtle, with equivalent levels merged and its ranks numbered from 0. Returns how many
    /// defaults it has.
    pub fn write_collapsed(&mut self, out: impl Write) -> Result<usize, Error> {
        self.write(|ranking, concepts| ranking.collapse(concepts), out)
    }

    /// The same, with defaults that have no ranks and whose rational closure is this ranking.
    pub fn write_rational(&mut self, out: impl Write) -> Result<usize, Error> {
        self.write(alc::Ranking::as_rational, out)
    }

    fn write(
        &mut self,
        rewrite: fn(&mut alc::Ranking, &mut Concepts) -> Result<Vec<tools::Rewritten>>,
        mut out: impl Write,
    ) -> Result<usize> {
        let (Ranked { ontology, ranking }, mut text) = (&mut self.ranked, Vec::new());
        let count = with_room(ontology.concepts.nesting(), || {
            let defaults = rewrite(ranking, &mut ontology.concepts)?;
            turtle::write(&self.dataset, ontology, &defaults, &mut text)?;
            Ok(defaults.len())
        })?;
        out.write_all(&text)?;
        Ok(count)
    }
}
