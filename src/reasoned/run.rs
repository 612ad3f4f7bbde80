//! From asserted data to derived graphs, in whichever logic the data asks for.

use super::Reasoned;
use crate::error::{Error, Result};
use crate::graph::Dataset;
use crate::logic::{Input, alc, auto, contexts, el, rdfs, rl, weighted};
use crate::options::{Choice, Closure, Logic, Options};
use crate::present::ignored;
use crate::stack::with_room;
use crate::survey;
use crate::vocab::CLOSURE;
use crate::warning::{Warning, WarningKind};
use std::time::Instant;

impl Reasoned {
    /// The result may be that the input has no model. `warnings` are those of reading.
    pub fn run(mut dataset: Dataset, options: &Options, mut warnings: Vec<Warning>) -> Result<Self> {
        let (started, deadline) = (Instant::now(), &options.deadline());
        deadline.check()?;
        dataset.labelling = options.labelling.clone();
        survey::place_modules(&mut dataset);
        let may_have_contexts = matches!(options.logic, Logic::Auto | Logic::Contexts);
        let joined = may_have_contexts.then(|| survey::join_local_names(&mut dataset)).flatten();
        let index = survey::Index::new(dataset.union());
        let slips = survey::find_slips(&index, &dataset)?.into_iter().chain(joined);
        warnings.extend(slips.map(|slip| Warning::new(WarningKind::Slip, slip)));
        let annotations = survey::all_annotations(&index, &dataset)?;
        let marked = survey::choose_logic(options.logic, &index, &annotations, &dataset)?;
        let is_asked = survey::asked_logic(options.logic, &index, &dataset)? != Logic::Auto;
        let named_closure = match survey::named_setting(CLOSURE, &index, &dataset) {
            Err(_) if options.chosen_closure.is_some() => None,
            named => named?,
        };
        let mut options = Options { logic: marked, named_closure, ..options.clone() };

        let reads_expressions = marked != Logic::Rdfs || !annotations.is_empty();
        let levels = if reads_expressions { index.most_nesting().min(options.max_nesting) } else { 0 };
        let outcome = with_room(levels, || {
            if marked == Logic::Alc && !is_asked {
                options.logic = auto::in_place_of_alc(Input {
                    dataset: &dataset,
                    index: &index,
                    annotations: &annotations,
                    options: &options,
                    deadline,
                })?;
            }
            let input =
                Input { dataset: &dataset, index: &index, annotations: &annotations, options: &options, deadline };
            match options.logic {
                Logic::Auto | Logic::Rdfs if options.closure() == Closure::Relevant => {
                    Err(Error::input("the logic rdfs has no relevant closure")
                        .with_hint("`--logic alc` has; or try `--closure lexicographic`"))
                }
                Logic::Auto | Logic::Rdfs => rdfs::reason(input),
                Logic::Alc => alc::reason(input, &alc::ALC),
                Logic::Dl => alc::reason(input, &alc::DL),
                Logic::El => el::reason(input),
                Logic::Contexts => contexts::reason(input),
                Logic::Weighted => weighted::reason(input),
                Logic::Rl => rl::reason(input),
            }
        })?;
        let logic = options.logic;
        options.named_closure = named_closure.or((logic == Logic::Rl).then_some(Closure::Lexicographic));
        let unused = options.unused().map(|flag| format!("{flag} has no effect in the logic {}", logic.name()));
        warnings.extend(unused.map(|message| Warning::new(WarningKind::Setting, message)));
        let result = Self::new(dataset, options, outcome, warnings, started);
        ignored::refusal(&result.ignored, logic).filter(|_| result.options.complete).map_or(Ok(result), Err)
    }
}
