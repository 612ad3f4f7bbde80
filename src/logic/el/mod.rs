//! EL under relational constraints, after Kurucz, Wolter and Zakharyaschev, "Islands of tractability for
//! relational constraints: towards dichotomy results for the description logic EL".

mod answers;
mod canonical;
mod case;
mod data;
mod frames;
mod index;
mod keys;
mod links;
mod normal;
mod restrictions;
mod rules;
mod saturation;
mod subsumers;
mod supposition;

use super::{Answering, Collector, Counts, Facts, Input, Outcome, Reasoner};
use crate::answers::{
    Construct, Explanation, Finding, Ignored, Loss, Phrase, Picture, Rank, RankTable, ReportEntry, Stroke, Value,
};
use crate::error::{Error, Result};
use crate::graph::{FIRST_UNNAMED, Goal, Id};
use crate::logic::Goals;
use crate::options::View;
use crate::owl::{self, Axiom, ConceptId, Concepts, Defaults, Ontology, Profile, Statement};
use crate::vocab::*;
use answers::Inquiry;
use case::{Case, Procedure};
use index::Index;
use links::Hierarchy;
use restrictions::Restrictions;
use saturation::Saturation;
use subsumers::{from_saturation, subsumers};

/// What the procedures for constraints on relations read, and what a goal may use under them.
const BASIC: Profile = Profile {
    left: &[SOME_VALUES_FROM],
    right: &[SOME_VALUES_FROM],
    opaque: &[],
    words: &[PROPERTY_CHAIN_AXIOM, TRANSITIVE_PROPERTY, REFLEXIVE_PROPERTY],
    defaults: Defaults::None,
    marks: &[],
};

/// The input may also have the declarations that choose the procedure.
const CONSTRAINED: Profile = Profile {
    words: &[
        PROPERTY_CHAIN_AXIOM,
        TRANSITIVE_PROPERTY,
        REFLEXIVE_PROPERTY,
        SYMMETRIC_PROPERTY,
        FUNCTIONAL_PROPERTY,
        NOETHERIAN_ORDER,
        FRAME,
    ],
    ..BASIC
};

/// OWL 2 EL, with unions on the left and negation on the right.
const PROFILE: Profile = Profile {
    left: &[SOME_VALUES_FROM, HAS_VALUE, HAS_SELF, UNION_OF, ONE_OF],
    right: &[SOME_VALUES_FROM, HAS_VALUE, HAS_SELF, COMPLEMENT_OF],
    opaque: &[UNION_OF, ONE_OF, COMPLEMENT_OF],
    words: &[
        PROPERTY_CHAIN_AXIOM,
        TRANSITIVE_PROPERTY,
        REFLEXIVE_PROPERTY,
        SYMMETRIC_PROPERTY,
        FUNCTIONAL_PROPERTY,
        NOETHERIAN_ORDER,
        SAME_AS,
        DATATYPE,
        NEGATIVE_PROPERTY_ASSERTION,
        TOP_OBJECT_PROPERTY,
        BOTTOM_OBJECT_PROPERTY,
        BOTTOM_DATA_PROPERTY,
    ],
    ..BASIC
};

/// A goal is asked by assuming its left side and recognising its right, so the sides swap.
const GOALS: Profile = Profile {
    left: PROFILE.right,
    right: PROFILE.left,
    opaque: &[],
    words: &[PROPERTY_CHAIN_AXIOM, TRANSITIVE_PROPERTY, REFLEXIVE_PROPERTY, SAME_AS, DATATYPE, TOP_OBJECT_PROPERTY],
    ..BASIC
};

pub struct El {
    goals: Goals,
    concepts: Concepts,
    statements: Vec<Statement>,
    case: Case,
    unsatisfiable: Vec<Id>,
    /// The individuals that are in `owl:Nothing`.
    clashes: Vec<Id>,
    is_world_empty: bool,
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let mut collector = Collector::new(input)?;
    let (ontology, mut ignored, case) = read(input)?;
    let goals = Goals::new(&ontology, if matches!(case.procedure, Procedure::Saturation) { &GOALS } else { &BASIC });
    for gap in &case.gaps {
        ignored.add(Construct::Constraint(gap.reason.clone()), Loss::Axiom, gap.uses.iter().copied());
    }
    let Ontology { concepts, mut statements, .. } = ontology;
    statements.retain(|statement| statement.axiom != Axiom::Other(FRAME));
    if !matches!(case.procedure, Procedure::Saturation) {
        let assertions = statements.extract_if(.., |statement| statement.axiom.is_assertion());
        let facts = assertions.filter(|statement| !matches!(statement.as_written(), Axiom::Type(_, Concepts::TOP)));
        ignored.add(Construct::AssertionUnderConstraints, Loss::Axiom, facts.map(|statement| statement.triple));
    }
    let mut el =
        El { goals, concepts, statements, case, unsatisfiable: Vec::new(), clashes: Vec::new(), is_world_empty: false };
    el.derive(input, &mut collector)?;
    Ok(Outcome { derived: collector.finish()?, ignored, warnings: Vec::new(), reasoner: Reasoner::El(el) })
}

/// Constraints on relations are decided for basic EL only, so input that may have one is first read as that.
fn read(input: Input<'_>) -> Result<(Ontology, Ignored, Case)> {
    let declares = |kind| !input.index.typed(kind).is_empty();
    if declares(FRAME) || declares(NOETHERIAN_ORDER) || (declares(SYMMETRIC_PROPERTY) && declares(REFLEXIVE_PROPERTY)) {
        let (ontology, ignored) = input.ontology(&CONSTRAINED)?;
        let case = Case::of(&ontology, input, true)?;
        if !matches!(case.procedure, Procedure::Saturation) {
            return Ok((ontology, ignored, case));
        }
    }
    let (ontology, ignored) = input.ontology(&PROFILE)?;
    let case = Case::of(&ontology, input, false)?;
    Ok((ontology, ignored, case))
}

impl El {
    fn derive(&mut self, input: Input<'_>, collector: &mut Collector<'_>) -> Result<()> {
        let classes = self.concepts.classes();
        let named = classes.iter().map(|&class| self.concepts.named(class));
        let mut roots: Vec<ConceptId> = [Concepts::TOP].into_iter().chain(named).collect();
        let profile = if matches!(self.case.procedure, Procedure::Saturation) { &PROFILE } else { &BASIC };
        let restrictions = Restrictions::of(input, profile, &mut self.concepts);
        let index = Index::new(
            self.statements.iter(),
            &[&roots[..], &restrictions.classes()].concat(),
            &mut self.concepts,
            input.dataset,
        );
        roots.extend(index.individual_roots());

        let mut hierarchy = Hierarchy::new(&index, &self.goals.roles);
        if !index.reflexive.is_empty()
            || matches!(self.case.procedure, Procedure::FunctionalFrames(_) | Procedure::OtherFrames(_))
        {
            hierarchy.add_unstated(&self.case, &self.statements, &self.concepts, input)?;
        }
        hierarchy.write(collector)?;

        let concepts = &self.concepts;
        let term = |class: ConceptId| {
            (class < concepts.len() && class != Concepts::TOP)
                .then(|| concepts.term(class).or_else(|| restrictions.node(class)))
                .flatten()
        };
        let (deadline, max_derived) = (input.deadline, input.options.max_derived);
        let found = if matches!(self.case.procedure, Procedure::Saturation) {
            let saturation = Saturation::run(&index, &roots, deadline, max_derived)?;
            hierarchy.write_links(&self.statements, &index, &saturation, input, collector)?;
            from_saturation(&saturation, &index, &roots, &term, deadline)?
        } else {
            subsumers(&self.case, &index, &roots, &term, (deadline, max_derived))?
        };

        let mut found = found.into_iter();
        self.is_world_empty = found.next().flatten().is_none();
        for (class, above) in classes.into_iter().zip(&mut found) {
            self.unsatisfiable.extend(above.is_none().then_some(class));
            collector.superclasses(class, above.map(|above| restrictions.without_stated(class, above, input)))?;
        }
        for (&individual, mut above) in
            index.individuals.iter().zip(found.flatten()).filter(|(it, _)| **it < FIRST_UNNAMED)
        {
            above.retain(|&class| !restrictions.has_node(class));
            self.clashes.extend(above.contains(&NOTHING).then_some(individual));
            collector.types(individual, &above, &[])?;
        }
        Ok(())
    }
}

impl Answering for El {
    fn nesting(&self) -> usize {
        self.goals.nesting
    }

    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        self.goals.ask(&mut Inquiry::new(self), facts, goal, view)
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        self.goals.explain(&mut Inquiry::new(self), facts, goal, view)
    }

    fn check(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        self.findings(facts)
    }

    fn rank_table(&self, _: Facts<'_>) -> Result<RankTable> {
        Err(Error::input("the logic el has no defaults to rank"))
    }

    fn picture(&self, _: Facts<'_>, focus: Option<Id>) -> Result<Picture> {
        let rank = |class| self.unsatisfiable.binary_search(&class).is_ok().then_some(Rank::INFINITE);
        Ok(owl::picture::picture(&self.statements, &mut self.concepts.clone(), focus, rank, |_, _| {
            (Stroke::Typical, Phrase::default())
        }))
    }

    fn report(&self) -> Vec<ReportEntry> {
        let run = vec![
            ("procedure", Value::Claim(self.case.description().into())),
            ("complete", Value::Flag(self.case.gaps.is_empty())),
        ];
        let about = |class| move |&term: &Id| ReportEntry { class, details: vec![("about", Value::Term(term))] };
        let problems = self.unsatisfiable.iter().map(about("EmptyTerm")).chain(self.clashes.iter().map(about("Clash")));
        [ReportEntry { class: "Run", details: run }].into_iter().chain(problems).collect()
    }

    fn counts(&self) -> Counts {
        Counts {
            defaults: 0,
            problems: (self.unsatisfiable.len() + self.clashes.len()).max(self.is_world_empty.into()),
        }
    }
}
