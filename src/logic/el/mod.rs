//! EL under relational constraints, after Kurucz, Wolter and Zakharyaschev, "Islands of tractability for
//! relational constraints: towards dichotomy results for the description logic EL".

mod answers;
mod canonical;
mod case;
mod frames;
mod index;
mod saturation;

use super::answers::{Explanation, Finding, Picture, RankTable, ReportEntry, Stroke, Value};
use super::{Collector, Counts, Deadline, Facts, Input, Outcome, Phrase, Rank, Reasoner, phrase};
use crate::error::{Error, Result};
use crate::graph::{Dictionary, Goal, Id, sorted};
use crate::options::View;
use crate::owl::{self, Axiom, ConceptId, Concepts, Constructs, Ontology, Statement};
use crate::vocab::*;
use case::{Case, Procedure};
use index::Index;
use rayon::prelude::*;
use saturation::Saturation;

const ALLOWED: Constructs = Constructs::of(&[
    SUB_CLASS_OF,
    TYPE,
    INTERSECTION_OF,
    SOME_VALUES_FROM,
    SUB_PROPERTY_OF,
    PROPERTY_CHAIN_AXIOM,
    TRANSITIVE_PROPERTY,
    REFLEXIVE_PROPERTY,
]);

/// The declarations that choose the procedure.
const CONSTRAINTS: Constructs = Constructs::of(&[SYMMETRIC_PROPERTY, FUNCTIONAL_PROPERTY, NOETHERIAN_ORDER, FRAME]);

pub struct El {
    concepts: Concepts,
    statements: Vec<Statement>,
    case: Case,
    unsatisfiable: Vec<Id>,
    /// The individuals that are in `owl:Nothing`.
    clashes: Vec<Id>,
}

pub fn reason(input: Input<'_>) -> Result<Outcome> {
    let mut collector = Collector::new(input)?;
    let mut ontology = Ontology::read(input)?;
    let mut ignored = ontology
        .restrict(ALLOWED | CONSTRAINTS, |statement, _| statement.default.is_some().then(|| phrase!("a default")));
    let case = Case::of(&ontology, input)?;
    if !matches!(case.procedure, Procedure::Saturation) {
        let is_fact = |axiom: &Axiom| axiom.is_assertion() && !matches!(axiom, Axiom::Type(_, Concepts::TOP));
        ignored.extend(ontology.restrict(ALLOWED | CONSTRAINTS, |statement, _| {
            is_fact(&statement.axiom).then(|| phrase!("an assertion under these constraints"))
        }));
    }
    let Ontology { mut concepts, mut statements, .. } = ontology;
    statements.retain(|statement| statement.axiom != Axiom::Other(FRAME));

    let classes = concepts.classes();
    let mut roots: Vec<ConceptId> = classes.iter().map(|&class| concepts.named(class)).collect();
    let index = Index::new(statements.iter(), &roots, &mut concepts, &input.dataset.terms);
    let individuals = if matches!(case.procedure, Procedure::Saturation) { &index.individuals[..] } else { &[] };
    roots.extend(individuals.iter().filter_map(|&individual| index.individual(individual)));
    let named = |subsumer: ConceptId| {
        (subsumer < concepts.len() && subsumer != Concepts::TOP).then(|| concepts.term(subsumer)).flatten()
    };
    let subsumers = subsumers(&case, &index, &roots, &named, (input.deadline, input.options.max_derived))?;

    let (mut unsatisfiable, mut clashes) = (Vec::new(), Vec::new());
    for (&class, above) in classes.iter().zip(&subsumers) {
        collector.superclasses(class, above.as_deref())?;
        unsatisfiable.extend(above.is_none().then_some(class));
    }
    for (&individual, above) in individuals.iter().zip(&subsumers[classes.len()..]) {
        collector.types(individual, above.as_deref().unwrap_or(&[NOTHING]), &[])?;
        clashes.extend(above.is_none().then_some(individual));
    }
    let warnings = case.gaps.iter().map(|gap| phrase!("the result is sound but perhaps incomplete: {gap}")).collect();
    Ok(Outcome {
        derived: collector.finish()?,
        ignored,
        warnings,
        reasoner: Box::new(El { concepts, statements, case, unsatisfiable, clashes }),
    })
}

/// For each root, what `select` keeps of the classes that subsume it, in order. `None` if it is unsatisfiable.
fn subsumers(
    case: &Case,
    index: &Index,
    roots: &[ConceptId],
    select: &(impl Fn(ConceptId) -> Option<u32> + Sync),
    (deadline, max_derived): (Deadline, u64),
) -> Result<Vec<Option<Vec<u32>>>> {
    let selected = |found: &mut dyn Iterator<Item = ConceptId>| sorted(found.filter_map(select));
    let each = |solve: &(dyn Fn(ConceptId) -> Result<Option<Vec<ConceptId>>> + Sync)| {
        roots.par_iter().map(|&root| Ok(solve(root)?.map(|found| selected(&mut found.into_iter())))).collect()
    };
    match &case.procedure {
        Procedure::Saturation => {
            let saturation = Saturation::run(index, roots, deadline, max_derived)?;
            Ok(roots.par_iter().map(|&root| saturation.subsumers(root).map(|mut found| selected(&mut found))).collect())
        }
        Procedure::Equivalence => each(&|root| canonical::in_cluster(index, root, deadline)),
        Procedure::Noetherian => each(&|root| canonical::in_order(index, root, deadline)),
        Procedure::FunctionalFrames(frames) => each(&|root| canonical::on_frames(index, frames, root, deadline)),
        Procedure::OtherFrames(frames) => {
            let found = frames::by_sat(index, frames, roots, deadline)?.into_iter();
            Ok(found.map(|found| found.map(|found| selected(&mut found.into_iter()))).collect())
        }
    }
}

impl El {
    /// Whether some statements put an individual, or else every member of `given`, in `wanted`.
    fn entails(
        &self,
        statements: &[&Statement],
        test: answers::Test,
        concepts: &mut Concepts,
        (terms, deadline): (&Dictionary, Deadline),
    ) -> Result<bool> {
        let index = Index::new(statements.iter().copied(), &[test.given, test.wanted], concepts, terms);
        let individual = test.individual.and_then(|individual| index.individual(individual));
        // A range reaches an individual from whatever points to it.
        let others =
            index.individuals.iter().filter(|_| individual.is_some()).filter_map(|&other| index.individual(other));
        let roots: Vec<ConceptId> = [individual.unwrap_or(test.given)].into_iter().chain(others).collect();
        let found = subsumers(
            &self.case,
            &index,
            &roots,
            &|found| (found == test.wanted).then_some(found),
            (deadline, u64::MAX),
        )?;
        Ok(found[0].as_ref().is_none_or(|found| !found.is_empty()))
    }
}

impl Reasoner for El {
    fn ask(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        let mut concepts = self.concepts.clone();
        let questions = owl::questions(facts, goal, view, &mut concepts, ALLOWED)?;
        owl::answer(&questions, facts, goal, view, |question| {
            Ok(self.settle(facts, question, &mut concepts)?.is_some())
        })
    }

    fn explain(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        let mut concepts = self.concepts.clone();
        let questions = owl::questions(facts, goal, view, &mut concepts, ALLOWED)?;
        owl::explain(&questions, facts, goal, view, |question| self.why(facts, question, &mut concepts))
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
        Counts { defaults: 0, problems: self.unsatisfiable.len() + self.clashes.len() }
    }
}
