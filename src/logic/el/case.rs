//! Which procedure the declared constraints call for, and where none is known to be complete.

use super::frames::{self, Frame};
use super::normal::is_data_property;
use crate::answers::{Phrase, phrase};
use crate::error::Result;
use crate::graph::{Adjacency, Id, Marks, Triple, sorted};
use crate::logic::Input;
use crate::owl::{Axiom, Concept, Ontology, Role, Roles, Statement};
use crate::vocab::*;

pub enum Procedure {
    Saturation,
    Equivalence,
    Noetherian,
    FunctionalFrames(Vec<Frame>),
    OtherFrames(Vec<Frame>),
}

pub struct Case {
    pub procedure: Procedure,
    /// The one role of an equivalence relation or an order.
    pub role: Option<Id>,
    pub gaps: Vec<Gap>,
}

/// A reason why the result may be incomplete.
pub struct Gap {
    pub reason: Phrase,
    /// The triples of the constraints that are left out.
    pub uses: Vec<Triple>,
}

impl Case {
    /// Only an ontology that was read as basic EL can have a procedure other than saturation.
    pub fn of(ontology: &Ontology, input: Input<'_>, is_basic: bool) -> Result<Self> {
        let axioms = || ontology.statements.iter().map(|statement| &statement.axiom);
        if !input.index.typed(FRAME).is_empty() {
            let frames = frames::read(input, axioms())?;
            let procedure = if frames.iter().all(Frame::is_functional) {
                Procedure::FunctionalFrames
            } else {
                Procedure::OtherFrames
            };
            return Ok(Self { procedure: procedure(frames), role: None, gaps: Vec::new() });
        }
        let traits = sorted(axioms().filter_map(|axiom| {
            if let Axiom::Trait(role, kind) = *axiom { Some((role.property(), kind)) } else { None }
        }));
        let has = |role, kind| traits.binary_search(&(role, kind)).is_ok();
        let in_axioms = axioms().filter(|axiom| !axiom.is_assertion()).flat_map(Axiom::roles);
        let roles = sorted(ontology.concepts.iter().filter_map(Concept::role).chain(in_axioms).map(Role::property));
        let is_equivalence =
            |role| has(role, REFLEXIVE_PROPERTY) && has(role, SYMMETRIC_PROPERTY) && has(role, TRANSITIVE_PROPERTY);
        let (procedure, role) = match roles[..] {
            _ if !is_basic => (Procedure::Saturation, None),
            [role] if has(role, NOETHERIAN_ORDER) => (Procedure::Noetherian, Some(role)),
            [role] if is_equivalence(role) => (Procedure::Equivalence, Some(role)),
            _ => (Procedure::Saturation, None),
        };
        let mut gaps = Vec::new();
        let mut gap = |test: &dyn Fn(Id, Id) -> bool, what: &str, why: &str| {
            let is_left_out = |statement: &&Statement| matches!(statement.axiom, Axiom::Trait(role, kind) if test(role.property(), kind));
            let uses: Vec<Triple> =
                ontology.statements.iter().filter(is_left_out).map(|statement| statement.triple).collect();
            gaps.extend((!uses.is_empty()).then(|| Gap { reason: phrase!("{what} {why}"), uses }));
        };
        let one_role =
            "is tractable by the paper only as the one role of an ontology, so it is taken as reflexive and transitive";
        let decided = if is_basic { Vec::new() } else { functional_data_properties(&traits, ontology, input) };
        gap(
            &|own, kind| kind == FUNCTIONAL_PROPERTY && !decided.contains(&own),
            "a functional property",
            "makes EL intractable, so that constraint is left out",
        );
        gap(
            &|own, kind| kind == SYMMETRIC_PROPERTY && !is_equivalence(own),
            "a symmetric property",
            "makes EL intractable, so that constraint is left out",
        );
        gap(
            &|own, kind| {
                kind == SYMMETRIC_PROPERTY && is_equivalence(own) && !matches!(procedure, Procedure::Equivalence)
            },
            "an equivalence relation",
            one_role,
        );
        gap(&|_, kind| kind == NOETHERIAN_ORDER && role.is_none(), "a Noetherian order", one_role);
        gaps.extend(range_of_chain(ontology, input).filter(|_| role.is_none()));
        Ok(Self { procedure, role, gaps })
    }

    pub fn description(&self) -> Phrase {
        let count = |frames: &[Frame]| crate::text::count(frames.len(), "frame");
        match &self.procedure {
            Procedure::Saturation => phrase!("EL with role inclusions: polynomial, by consequence-based saturation"),
            Procedure::Equivalence => phrase!("one role, an equivalence relation: polynomial, by Lemma 5.6"),
            Procedure::Noetherian => phrase!("one role, a Noetherian partial order: polynomial, by Lemma 5.7"),
            Procedure::FunctionalFrames(frames) => {
                phrase!("{}, all functional: polynomial, by Theorem 4.2", count(frames))
            }
            Procedure::OtherFrames(frames) => phrase!(
                "{}, not all functional: coNP-complete by Theorem 4.2, decided with a SAT solver",
                count(frames)
            ),
        }
    }
}

/// The functional data properties, but for two of which neither is below the other and that share a subproperty.
fn functional_data_properties(traits: &[(Id, Id)], ontology: &Ontology, input: Input<'_>) -> Vec<Id> {
    let functional =
        traits.iter().filter(|&&(role, kind)| kind == FUNCTIONAL_PROPERTY && is_data_property(role, input.dataset));
    let mut functional: Vec<Id> = functional.map(|&(role, _)| role).collect();
    if functional.len() < 2 {
        return functional;
    }
    let (roles, all) = (Roles::new(&ontology.statements), functional.clone());
    for role in roles.subproperties() {
        let above: Vec<Id> = roles.at_or_above(role).into_iter().filter(|above| all.contains(above)).collect();
        let is_topmost = |top: &Id| above.iter().all(|&other| roles.at_or_above(other).contains(top));
        if !above.is_empty() && !above.iter().any(is_topmost) {
            functional.retain(|own| !above.contains(own));
        }
    }
    functional
}

/// A chain whose result has a range that its last role is not stated to have. OWL 2 EL forbids that, since it makes
/// the logic undecidable.
fn range_of_chain(ontology: &Ontology, input: Input<'_>) -> Option<Gap> {
    let axioms = || ontology.statements.iter().map(|statement| &statement.axiom);
    let inclusions = || {
        ontology.statements.iter().filter_map(|statement| match &statement.axiom {
            Axiom::SubRole(chain, role) => Some((&chain[..], role.property(), statement.triple)),
            _ => None,
        })
    };
    let parents = Adjacency::new(
        inclusions().filter(|(chain, ..)| chain.len() == 1).map(|(chain, role, _)| (chain[0].property(), role)),
    );
    let ranges = Adjacency::new(axioms().filter_map(|axiom| {
        if let Axiom::Range(role, class) = *axiom { Some((role.property(), class)) } else { None }
    }));
    let mut marks = Marks::new(input.dataset.terms.len() as usize);
    let mut ranges_of = |role| sorted(marks.reach(&parents, [role]).iter().flat_map(|&role| &ranges[role]).copied());
    let is_uncovered = |&(chain, role, _): &(&[Role], Id, Triple)| {
        let own = ranges_of(chain[chain.len() - 1].property());
        !ranges_of(role).iter().all(|range| own.contains(range))
    };
    let uses: Vec<Triple> =
        inclusions().filter(|(chain, ..)| chain.len() > 1).filter(is_uncovered).map(|(.., triple)| triple).collect();
    let reason = phrase!("a property has a range that the end of a chain below it lacks; OWL 2 EL forbids that");
    (!uses.is_empty()).then_some(Gap { reason, uses })
}
