//! The settings of a run.

use crate::deadline::{Cancellation, Deadline};

/// A setting with a fixed list of values, named as on the command line and in the report graph.
///
/// ```
/// use typica::{Choice, Logic};
///
/// assert_eq!(Logic::from_name("el"), Some(Logic::El));
/// assert_eq!(Logic::Rdfs.name(), "rdfs");
/// ```
pub trait Choice: Copy + Send + Sync + 'static {
    /// Every value.
    const ALL: &'static [Self];

    /// The value's name.
    fn name(self) -> &'static str;

    /// The value with this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.name() == name)
    }
}

macro_rules! choice {
    ($(#[$meta:meta])* $visibility:vis enum $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $visibility enum $type { $($(#[$doc])* $variant,)* }

        impl $crate::options::Choice for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}
pub(crate) use choice;

choice! {
    /// Which names are shown with their labels, in text and pictures for people.
    #[derive(Default)]
    pub enum Labels {
        /// Those that have a digit and do not spell their label, such as `obo:CL_0000595`.
        #[default]
        Auto = "auto",
        /// All that have a label.
        Always = "always",
        /// None.
        Never = "never",
    }
}

/// Gives the objects of a subject and a predicate, all as N-Triples.
type Objects = dyn Fn(&str, &str) -> Vec<String> + Send + Sync;

#[derive(Clone)]
pub struct Lookup(pub std::sync::Arc<Objects>);

impl std::fmt::Debug for Lookup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Lookup")
    }
}

#[derive(Debug, Clone, Default)]
pub struct Labelling {
    pub when: Labels,
    /// In lower case. `None` is English.
    pub language: Option<String>,
    /// Where the labels are, for a dataset that is only an excerpt.
    pub elsewhere: Option<Lookup>,
}

choice! {
    /// The logic to reason in.
    #[derive(Default)]
    pub enum Logic {
        /// The logic whose marker is in the input, or else `Rdfs`.
        #[default]
        Auto = "auto",
        /// RDFS with disjointness and ranked defaults.
        Rdfs = "rdfs",
        /// The description logic ALC with ranked defaults.
        Alc = "alc",
        /// ALC with individuals and weighted defaults.
        Weighted = "weighted",
        /// Named graphs as contexts, which inherit from each other and may override defaults.
        Contexts = "contexts",
        /// The description logic EL, with constraints on its relations.
        El = "el",
        /// The OWL 2 RL rules, with defaults that have ranks or weights.
        Rl = "rl",
        /// All of OWL 2 DL, with ranked defaults.
        Dl = "dl",
    }
}

choice! {
    /// What an exceptional term still inherits.
    #[derive(Default)]
    pub enum Closure {
        /// Nothing from the defaults of lower rank: a penguin loses its feathers with its flight.
        #[default]
        Rational = "rational",
        /// Every default that is not part of its conflict: a penguin keeps its feathers.
        Inheritance = "inheritance",
        /// As many defaults as it can, counting those of higher rank first. [`Logic::Rl`] has this one only.
        Lexicographic = "lexicographic",
        /// All but those that have the lowest rank in one of its minimal conflicts. It is for [`Logic::Alc`] and
        /// [`Logic::Dl`].
        Relevant = "relevant",
    }
}

choice! {
    /// Which defaults [`Closure::Inheritance`] weighs when it asks whether one term is typically another.
    #[derive(Default)]
    pub enum Paths {
        /// Those on the way to the other term, or to something disjoint with a term on that way.
        #[default]
        Focused = "focused",
        /// Those on any walk through the closed schema, disjointness included.
        All = "all",
    }
}

choice! {
    /// How much of the disjointness relation, which is quadratic, is written out.
    #[derive(Default)]
    pub enum Disjointness {
        /// `Full` up to five million triples, and past that `Compact` with a warning.
        #[default]
        Auto = "auto",
        /// Every pair that follows.
        Full = "full",
        /// The asserted pairs turned round, and each empty term with itself.
        Compact = "compact",
    }
}

choice! {
    /// What a goal, a query's default graph or a single-graph file sees.
    #[derive(Default, PartialOrd, Ord)]
    pub enum View {
        /// The input.
        Asserted = "asserted",
        /// The input and what follows for certain.
        Strict = "strict",
        /// All of that, and what follows by default.
        #[default]
        Presumed = "presumed",
    }
}

choice! {
    /// How the justified models of contexts are compared.
    #[derive(Default)]
    pub enum Preference {
        /// `Transitive` if the input is eval-disconnected, and else `Literal`.
        #[default]
        Auto = "auto",
        /// The first relation in which two models differ decides, and no context may be worse off or tied in it.
        Transitive = "transitive",
        /// A tie in one relation leaves the decision to the next.
        Literal = "literal",
    }
}

pub(crate) const DEFAULT_MAX_NESTING: usize = 5_000;
pub(crate) const DEFAULT_MAX_MODELS: usize = 20_000;
pub(crate) const DEFAULT_MAX_DERIVED: u64 = 200_000_000;

#[derive(Debug, Clone)]
pub(crate) struct Options {
    pub logic: Logic,
    /// The user's choice, which wins over the input's.
    pub chosen_closure: Option<Closure>,
    /// What the input, or its logic, asks for. A run sets it.
    pub named_closure: Option<Closure>,
    pub paths: Paths,
    pub disjointness: Disjointness,
    pub slack: u64,
    pub preference: Preference,
    pub complete: bool,
    pub restrictions: bool,
    pub lenient: bool,
    pub labelling: Labelling,
    pub max_models: usize,
    pub max_derived: u64,
    pub max_nesting: usize,
    pub timeout: Option<std::time::Duration>,
    pub cancellation: Cancellation,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            logic: Logic::default(),
            chosen_closure: None,
            named_closure: None,
            paths: Paths::default(),
            disjointness: Disjointness::default(),
            slack: 0,
            preference: Preference::default(),
            complete: false,
            restrictions: false,
            lenient: false,
            labelling: Labelling::default(),
            max_models: DEFAULT_MAX_MODELS,
            max_derived: DEFAULT_MAX_DERIVED,
            max_nesting: DEFAULT_MAX_NESTING,
            timeout: None,
            cancellation: Cancellation::new(),
        }
    }
}

impl Options {
    pub fn closure(&self) -> Closure {
        self.chosen_closure.or(self.named_closure).unwrap_or_default()
    }

    /// For work that starts now.
    pub fn deadline(&self) -> Deadline {
        Deadline::new(self.timeout, &self.cancellation)
    }

    /// Those that a store keeps, with the others at their defaults.
    pub fn remembered(&self) -> Self {
        let Self { complete, labelling, max_nesting, timeout, cancellation, .. } = Self::default();
        Self { complete, labelling, max_nesting, timeout, cancellation, ..self.clone() }
    }

    /// Whether both derive the same, limits aside, from the input that the other ran on.
    pub fn reasons_like(&self, other: &Self) -> bool {
        let choices = |of: &Self| {
            let closure = of.chosen_closure.or(other.named_closure).unwrap_or_default();
            (of.logic, closure, of.paths, of.disjointness, of.slack, of.preference, of.restrictions)
        };
        choices(self) == choices(other)
    }

    /// The flags that were set although their logic is not the one in use.
    pub fn unused(&self) -> impl Iterator<Item = &'static str> {
        let closures: &[Closure] = match self.logic {
            Logic::Rdfs => &[Closure::Rational, Closure::Inheritance, Closure::Lexicographic],
            Logic::Alc | Logic::Dl => &[Closure::Rational, Closure::Lexicographic, Closure::Relevant],
            Logic::Rl => &[Closure::Lexicographic],
            _ => &[Closure::Rational],
        };
        let closure = if self.chosen_closure.is_some() { "--closure" } else { "ty:closure" };
        let flags = [
            (closure, !closures.contains(&self.closure())),
            ("--disjointness", self.logic != Logic::Rdfs && self.disjointness != Disjointness::default()),
            ("--preference", self.logic != Logic::Contexts && self.preference != Preference::default()),
            ("--restrictions", self.logic != Logic::El && self.restrictions),
            ("--slack", self.logic != Logic::Weighted && self.slack != 0),
        ];
        flags.into_iter().filter(|&(_, is_unused)| is_unused).map(|(flag, _)| flag)
    }
}
