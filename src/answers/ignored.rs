//! What a logic leaves unread, and which other logic would read it.

use super::{Name, Phrase, phrase};
use crate::graph::{Id, Triple};
use crate::options::Logic;
use crate::vocab::*;
use std::collections::BTreeMap;

/// Where a class stands in an inclusion. A negation turns the side round.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// What puts an axiom outside a logic.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Construct {
    /// The term that the input uses.
    Word(Id),
    /// A term that the logic reads on the other side only.
    OnSide(Id, Side),
    /// A word that states axioms, in the place of a class or a property.
    AsTerm(Id),
    /// A subclass or subproperty of a word that the logic lacks.
    Below(Id),
    Datatype,
    /// A datatype with facets, or the complement of one.
    DataRange,
    LiteralValue,
    /// A datatype, a facet or a literal whose values are not known.
    UnknownValues,
    /// A number restriction or the like on a property that a chain gives.
    NotSimple,
    IrregularChain,
    /// A literal where the property has individuals, or the reverse.
    MixedProperty,
    TwoConditions,
    /// A list or a restriction that lacks a part, has one twice, or contains itself.
    Malformed,
    StringAsName,
    AnyDefault,
    ClassExpression,
    ReservedWord,
    Assertion,
    NoContext,
    StrayGraph,
    EvalIn(Id),
    AssertionUnderConstraints,
    /// A constraint on relations that `el` leaves out, with the reason.
    Constraint(Phrase),
}

/// What is lost to a construct.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    /// A strict axiom, or the part of one that has the construct.
    Axiom,
    Default,
    PartOfDefault,
}

/// The axioms that a logic does not read in full, by cause.
#[derive(Default)]
pub struct Ignored(BTreeMap<(Construct, Loss), Vec<Triple>>);

impl Ignored {
    pub fn add(&mut self, construct: Construct, loss: Loss, uses: impl IntoIterator<Item = Triple>) {
        let mut uses = uses.into_iter().peekable();
        if uses.peek().is_some() {
            self.0.entry((construct, loss)).or_default().extend(uses);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Construct, Loss, &[Triple])> {
        self.0.iter().map(|((construct, loss), uses)| (construct, *loss, &uses[..]))
    }

    /// How many defaults are not read in full, and how many strict axioms.
    pub fn losses(&self) -> [usize; 2] {
        [false, true].map(|is_strict| {
            let kinds = self.iter().filter(|(_, loss, _)| (*loss == Loss::Axiom) == is_strict);
            crate::graph::sorted(kinds.flat_map(|(.., uses)| uses)).len()
        })
    }

    /// Each use once, however many constructs it has.
    pub fn uses(&self) -> Vec<Triple> {
        crate::graph::sorted(self.0.values().flatten().copied())
    }
}

impl Construct {
    pub fn name(&self, loss: Loss) -> Phrase {
        let name = match *self {
            Self::Word(word) => phrase!("{}", Name(word)),
            Self::OnSide(word, Side::Left) => phrase!("{} on the left of an axiom", Name(word)),
            Self::OnSide(word, Side::Right) => phrase!("{} on the right of an axiom", Name(word)),
            Self::AsTerm(word) => phrase!("{} as an ordinary term", Name(word)),
            Self::Below(word) => phrase!("a term below {}", Name(word)),
            Self::Datatype => phrase!("a datatype as a range"),
            Self::DataRange => phrase!("a restricted or complemented datatype"),
            Self::LiteralValue => phrase!("{} with a literal", Name(HAS_VALUE)),
            Self::UnknownValues => phrase!("a datatype, facet or literal that typica cannot compare"),
            Self::NotSimple => phrase!("a limit on a property that is transitive or has a chain below it"),
            Self::IrregularChain => phrase!("a property chain that is not regular"),
            Self::MixedProperty => phrase!("a mixture of literals and individuals"),
            Self::TwoConditions => phrase!("a restriction with several conditions"),
            Self::Malformed => phrase!("a malformed list or restriction"),
            Self::StringAsName => phrase!("a string in the place of a class or a property"),
            Self::AnyDefault => return phrase!("a default"),
            Self::ClassExpression => return phrase!("a default over a class expression"),
            Self::ReservedWord => return phrase!("a default about a reserved word"),
            Self::Assertion => return phrase!("a default about an individual"),
            Self::NoContext => return phrase!("a default with no context to hold in"),
            Self::StrayGraph => phrase!("a named graph that belongs to no context"),
            Self::EvalIn(place) => phrase!("an eval in {}, which is not a context,", Name(place)),
            Self::AssertionUnderConstraints => phrase!("an assertion under these constraints"),
            Self::Constraint(ref reason) => reason.clone(),
        };
        if loss == Loss::Axiom { name } else { phrase!("a default with {name}") }
    }

    /// The logics that read it, the plainest first.
    pub fn readers(&self, loss: Loss) -> Vec<Logic> {
        use Logic::*;
        let logics: &[Logic] = match *self {
            Self::Word(SUB_PROPERTY_OF | SP_T)
            | Self::AsTerm(TYPE | SUB_CLASS_OF | SUB_PROPERTY_OF | DOMAIN | RANGE) => &[Rdfs],
            Self::Word(PROPERTY_DISJOINT_WITH | ALL_DISJOINT_PROPERTIES) if loss == Loss::Axiom => &[Rdfs, Contexts],
            Self::Word(
                THING | EQUIVALENT_CLASS | INTERSECTION_OF | DISJOINT_WITH | ALL_DISJOINT_CLASSES | DOMAIN | RANGE,
            )
            | Self::OnSide(THING, _) => &[Alc, El, Weighted, Contexts],
            Self::Word(EQUIVALENT_PROPERTY) if loss == Loss::Axiom => &[Alc, El, Weighted, Contexts],
            Self::Word(SOME_VALUES_FROM) | Self::OnSide(SOME_VALUES_FROM, _) => &[Alc, El, Weighted],
            Self::OnSide(UNION_OF, Side::Left) | Self::OnSide(COMPLEMENT_OF, Side::Right) => &[Alc, El, Weighted],
            Self::Word(SAME_AS | HAS_KEY | HAS_SELF) | Self::Datatype | Self::LiteralValue => &[El],
            Self::Word(DISJOINT_UNION_OF | UNION_OF | COMPLEMENT_OF | ALL_VALUES_FROM)
            | Self::OnSide(UNION_OF | COMPLEMENT_OF | ALL_VALUES_FROM, _)
            | Self::AnyDefault
            | Self::ClassExpression
            | Self::NoContext => &[Alc, Weighted],
            Self::Word(RANK | PRO_RANK) | Self::AssertionUnderConstraints => &[Alc],
            Self::Word(WEIGHT) => &[Weighted],
            Self::Word(HAS_VALUE) => &[El, Weighted, Contexts],
            Self::Word(DIFFERENT_FROM | ALL_DIFFERENT | NEGATIVE_PROPERTY_ASSERTION) if loss == Loss::Axiom => {
                &[El, Weighted, Contexts]
            }
            Self::Word(PROPERTY_CHAIN_AXIOM | TRANSITIVE_PROPERTY) => &[El, Contexts],
            Self::Word(REFLEXIVE_PROPERTY | FRAME | NOETHERIAN_ORDER) => &[El],
            Self::Word(word) if CHARACTERISTICS.contains(&word) => &[Contexts],
            Self::Word(INVERSE_OF | CONTEXT | DEFEASIBLE_OVER | EVAL_OF) | Self::Assertion => &[Contexts],
            _ => &[],
        };
        let (plainest, others) = logics.split_at(usize::from(
            logics.first() == Some(&Rdfs) || loss != Loss::Axiom && logics.first() == Some(&Alc),
        ));
        let all = plainest.iter().copied().chain(self.is_a_rule(loss).then_some(Rl)).chain(others.iter().copied());
        all.filter(|&logic| logic != El || loss == Loss::Axiom).chain(self.is_in_dl(loss).then_some(Dl)).collect()
    }

    /// Whether OWL 2 DL has it, and in a default if that is where it stands.
    fn is_in_dl(&self, loss: Loss) -> bool {
        match *self {
            Self::Datatype | Self::DataRange | Self::LiteralValue => true,
            Self::AnyDefault | Self::ClassExpression | Self::NoContext | Self::AssertionUnderConstraints => true,
            Self::Word(EVAL_OF | SP_T) | Self::OnSide(EVAL_OF, _) => false,
            Self::Word(word) | Self::OnSide(word, _) if CLASS_CONSTRUCTORS.contains(&word) => true,
            Self::Word(THING | RANK | PRO_RANK | EQUIVALENT_CLASS | DISJOINT_UNION_OF | DOMAIN | RANGE)
            | Self::Word(DISJOINT_WITH | ALL_DISJOINT_CLASSES)
            | Self::OnSide(THING, _) => true,
            _ if loss != Loss::Axiom => false,
            Self::Word(
                ALL_DIFFERENT | NEGATIVE_PROPERTY_ASSERTION | PROPERTY_DISJOINT_WITH | ALL_DISJOINT_PROPERTIES,
            ) => true,
            Self::Word(word) => CHARACTERISTICS.contains(&word) || OWL_AXIOM_PREDICATES.contains(&word),
            _ => false,
        }
    }

    /// Whether OWL 2 RL has it wherever it may stand.
    fn is_a_rule(&self, loss: Loss) -> bool {
        match *self {
            Self::LiteralValue | Self::AnyDefault | Self::NoContext => true,
            Self::Word(HAS_VALUE | INTERSECTION_OF | SUB_PROPERTY_OF | SP_T | RANK | PRO_RANK | EQUIVALENT_CLASS) => {
                true
            }
            Self::OnSide(UNION_OF | ONE_OF | SOME_VALUES_FROM, side) => side == Side::Left,
            Self::OnSide(COMPLEMENT_OF | ALL_VALUES_FROM, side) => side == Side::Right,
            _ if loss != Loss::Axiom => false,
            Self::Word(word) if CHARACTERISTICS.contains(&word) => word != REFLEXIVE_PROPERTY,
            Self::Word(word) if OWL_AXIOM_PREDICATES.contains(&word) => word != DISJOINT_UNION_OF,
            Self::Word(
                ALL_DIFFERENT | NEGATIVE_PROPERTY_ASSERTION | PROPERTY_DISJOINT_WITH | ALL_DISJOINT_PROPERTIES,
            ) => true,
            Self::AsTerm(_) | Self::TwoConditions => true,
            _ => false,
        }
    }
}
