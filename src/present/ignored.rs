//! The warnings about what a logic did not read.

use crate::answers::{Construct, Ignored, Loss};
use crate::error::Error;
use crate::graph::{Dataset, Names, Wording, sorted};
use crate::options::{Choice, Logic};
use crate::text::count;
use crate::warning::{Warning, WarningKind};

/// The uses of one construct that lies outside the logic.
#[derive(Debug, Clone)]
pub struct IgnoredConstruct {
    pub(crate) construct: Construct,
    pub(crate) loss: Loss,
    pub(crate) name: String,
    pub(crate) count: usize,
    pub(crate) example: Wording,
}

pub fn describe(ignored: &Ignored, dataset: &Dataset) -> Vec<IgnoredConstruct> {
    let names = Names::new(dataset);
    let describe = |(construct, loss, uses): (&Construct, Loss, &[_])| {
        // The least by text, so that the order of the input does not choose it.
        let example = uses.iter().min_by_key(|triple: &&[u32; 3]| triple.map(|term| dataset.terms.text(term)))?;
        Some(IgnoredConstruct {
            construct: construct.clone(),
            loss,
            name: names.for_programs().phrase(&construct.name(loss)),
            count: sorted(uses).len(),
            example: names.wording(|names| names.triple(*example)),
        })
    };
    ignored.iter().filter_map(describe).collect()
}

/// One for each kind, and one more if presumptions may rest on what is missing.
pub fn warnings(kinds: &[IgnoredConstruct], logic: Logic, uses_defaults: bool) -> Vec<Warning> {
    let has_defaults = uses_defaults || kinds.iter().any(|kind| kind.loss != Loss::Axiom);
    let warning = |kind: &IgnoredConstruct| {
        let (uses, example) = (count(kind.count, "use"), &kind.example);
        let advice = better_logic(kind, kinds, logic, has_defaults).map(|other| {
            let caveat = match other {
                Logic::El if has_defaults => ", but no default",
                Logic::Contexts if has_defaults => ", and applies defaults only within contexts",
                _ => "",
            };
            format!("; `--logic {}` reads it{caveat}", other.name())
        });
        format!("{} ({uses}, such as `{example}`){}", kind.verdict(logic), advice.unwrap_or_default())
    };
    let doubt = (has_defaults && logic != Logic::El && !kinds.is_empty())
        .then(|| "presumptions may be wrong, since what was not read could make an exception to a default".to_owned());
    kinds.iter().map(warning).chain(doubt).map(|message| Warning::new(WarningKind::Ignored, message)).collect()
}

/// What `--complete` makes of the warnings. It gives no counts, which an excerpt of the input would have wrong.
pub fn refusal(kinds: &[IgnoredConstruct], logic: Logic) -> Option<Error> {
    let line = |kind: &IgnoredConstruct| {
        let advice =
            better_logic(kind, kinds, logic, false).map(|other| format!("; `--logic {}` reads it", other.name()));
        format!("\n  {}, as in `{}`{}", kind.name, kind.example, advice.unwrap_or_default())
    };
    let lines: String = kinds.iter().map(line).collect();
    (!kinds.is_empty()).then(|| {
        Error::input(format!("--complete allows nothing outside the logic {}, and the input has:{lines}", logic.name()))
    })
}

impl IgnoredConstruct {
    /// The construct in words, such as `owl:inverseOf`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many triples use it.
    pub fn count(&self) -> usize {
        self.count
    }

    /// One of those triples, with prefixes.
    pub fn example(&self) -> &str {
        self.example.as_str()
    }

    /// Whether the axioms that use it are defaults.
    pub fn is_in_defaults(&self) -> bool {
        self.loss != Loss::Axiom
    }

    /// The logics that read it.
    pub fn read_by(&self) -> Vec<Logic> {
        self.construct.readers(self.loss)
    }

    fn verdict(&self, logic: Logic) -> String {
        let (name, logic) = (&self.name, logic.name());
        match (&self.construct, self.loss) {
            (Construct::Constraint(_), _) => format!("the result is sound but perhaps incomplete: {name}"),
            (_, Loss::Axiom) => format!("{name} is outside the logic {logic} and was not reasoned with"),
            (_, Loss::Default) => format!("{name} is outside the logic {logic} and went unused"),
            (_, Loss::PartOfDefault) => format!("{name} is outside the logic {logic} and was used without that part"),
        }
    }
}

/// Of the other logics that read a kind, the one that reads the most of all kinds and, if it can, the defaults too.
fn better_logic(kind: &IgnoredConstruct, all: &[IgnoredConstruct], logic: Logic, has_defaults: bool) -> Option<Logic> {
    let merit = |other: &Logic| {
        let keeps_defaults = !has_defaults || !matches!(other, Logic::El | Logic::Contexts);
        (keeps_defaults, all.iter().filter(|kind| kind.construct.readers(kind.loss).contains(other)).count())
    };
    kind.construct.readers(kind.loss).into_iter().rev().filter(|&other| other != logic).max_by_key(merit)
}
