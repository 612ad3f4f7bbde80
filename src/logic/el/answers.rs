//! Goals, minimal sets of axioms, and root causes.

use super::El;
use super::case::Procedure;
use super::index::Index;
use super::saturation::Saturation;
use super::subsumers::subsumers;
use crate::answers::{Finding, FindingKind, Phrase, Proof, Step, phrase};
use crate::error::{Error, Result};
use crate::graph::{Id, Partition, Triple, pairs, sorted, term};
use crate::logic::{Facts, Settle};
use crate::options::View;
use crate::owl::findings::{empty_world, minimal_subset, root_causes, steps};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Question, Role, Statement};
use crate::vocab::{EQUIVALENT_CLASS, REFLEXIVE_PROPERTY, TRANSITIVE_PROPERTY};

/// One goal, with the class expressions that it adds.
pub struct Inquiry<'a> {
    el: &'a El,
    concepts: Concepts,
}

impl<'a> Inquiry<'a> {
    pub fn new(el: &'a El) -> Self {
        Self { el, concepts: el.concepts.clone() }
    }
}

impl Settle for Inquiry<'_> {
    fn concepts(&mut self) -> &mut Concepts {
        &mut self.concepts
    }

    fn holds(&mut self, facts: Facts<'_>, question: &Question, _: View) -> Result<bool> {
        Ok(self.el.settle(facts, question, &mut self.concepts)?.is_some())
    }

    fn why(&mut self, facts: Facts<'_>, question: &Question, _: View) -> Result<(bool, Proof)> {
        self.el.why(facts, question, &mut self.concepts)
    }
}

#[derive(Clone, Copy)]
struct Test {
    individual: Option<Id>,
    given: ConceptId,
    wanted: ConceptId,
}

impl El {
    fn tests(&self, question: &Question, concepts: &mut Concepts) -> Result<Vec<Test>> {
        let marker = concepts.marker();
        let mut along =
            |chain: &[Role]| chain.iter().rev().fold(marker, |filler, &role| concepts.add(Concept::Some(role, filler)));
        let mut individual = None;
        let inclusions = match *question {
            Question::Typically(from, to) => vec![(from, to)],
            Question::Member(member, class) => {
                individual = member;
                vec![(Concepts::TOP, class)]
            }
            Question::Related(from, property, to) => {
                individual = Some(from);
                vec![(Concepts::TOP, concepts.add(Concept::HasValue(Role::Named(property), to)))]
            }
            Question::Always(Axiom::SubRole(ref chain, role)) => vec![(along(chain), along(&[role]))],
            Question::Always(Axiom::Trait(role, TRANSITIVE_PROPERTY)) => vec![(along(&[role, role]), along(&[role]))],
            Question::Always(Axiom::Trait(role, REFLEXIVE_PROPERTY)) => vec![(marker, along(&[role]))],
            Question::Always(Axiom::Range(role, class)) => {
                let (any, both) = (along(&[role]), concepts.add(Concept::And(vec![marker, class])));
                vec![(any, concepts.add(Concept::Some(role, both)))]
            }
            Question::Always(Axiom::Disjoint(ref classes)) => {
                pairs(classes).map(|(a, b)| (concepts.add(Concept::And(vec![a, b])), Concepts::BOTTOM)).collect()
            }
            Question::Always(ref axiom) => axiom.inclusions(concepts),
        };
        if self
            .case
            .role
            .is_some_and(|only| concepts.iter().filter_map(Concept::role).any(|role| role.property() != only))
        {
            return Err(Error::input("the goal uses a second role, and this constraint is decided for one role only"));
        }
        if matches!(question, Question::Member(..) | Question::Related(..))
            && !matches!(self.case.procedure, Procedure::Saturation)
        {
            return Err(Error::input("under these constraints typica reasons about classes only, not individuals"));
        }
        Ok(inclusions.into_iter().map(|(given, wanted)| Test { individual, given, wanted }).collect())
    }

    /// Whether some statements put an individual, or else every member of `given`, in `wanted`.
    fn entails(
        &self,
        facts: Facts<'_>,
        statements: &[&Statement],
        test: Test,
        concepts: &mut Concepts,
    ) -> Result<bool> {
        let index = Index::new(statements.iter().copied(), &[test.given, test.wanted], concepts, facts.dataset);
        let individual = test.individual.and_then(|individual| index.individual(individual));
        // A range reaches an individual from whatever points to it.
        let others = index.individual_roots().filter(|_| individual.is_some());
        let roots: Vec<ConceptId> = [individual.unwrap_or(test.given)].into_iter().chain(others).collect();
        let if_wanted = |found| (found == test.wanted).then_some(found);
        let found = subsumers(&self.case, &index, &roots, &if_wanted, (facts.deadline, u64::MAX))?;
        Ok(found[0].as_ref().is_none_or(|found| !found.is_empty()))
    }

    fn passes(
        &self,
        facts: Facts<'_>,
        statements: &[&Statement],
        tests: &[Test],
        concepts: &mut Concepts,
    ) -> Result<bool> {
        tests.iter().try_fold(true, |so_far, &test| Ok(so_far && self.entails(facts, statements, test, concepts)?))
    }

    /// The tests that a question passes, or `None` if it does not hold.
    fn settle(&self, facts: Facts<'_>, question: &Question, concepts: &mut Concepts) -> Result<Option<Vec<Test>>> {
        let mut tests = self.tests(question, concepts)?;
        if matches!(question, Question::Member(None, _)) {
            let class = tests[0].wanted;
            let index = Index::new(self.statements.iter(), &[class], concepts, facts.dataset);
            let roots: Vec<ConceptId> = index.individual_roots().collect();
            let saturation = Saturation::run(&index, &roots, facts.deadline, u64::MAX)?;
            let members = roots.iter().filter(|&&root| saturation.subsumers(root).contains(&class));
            tests[0].individual =
                members.filter_map(|&root| index.term(root)).find(|&it| it < facts.dataset.terms.len());
            return Ok(tests[0].individual.map(|_| tests));
        }
        Ok(self.passes(facts, &self.statements.iter().collect::<Vec<_>>(), &tests, concepts)?.then_some(tests))
    }

    /// The statements that can take part in the tests, which are usually few.
    fn relevant(&self, facts: Facts<'_>, tests: &[Test], concepts: &mut Concepts) -> Result<Vec<&Statement>> {
        if !matches!(self.case.procedure, Procedure::Saturation) {
            // The constraint is not one of the axioms that a minimal set may leave out.
            return Ok(self.statements.iter().filter(|statement| statement.axiom.is_about_classes()).collect());
        }
        let has_individual = tests.iter().any(|test| test.individual.is_some());
        let mut roots: Vec<ConceptId> = tests.iter().map(|test| test.given).collect();
        let index = Index::new(self.statements.iter(), &roots, concepts, facts.dataset);
        if index.has_names {
            return Ok(self.statements.iter().collect());
        }
        roots.extend(index.individual_roots().filter(|_| has_individual));
        let met = Saturation::run(&index, &roots, facts.deadline, u64::MAX)?.all_subsumers();
        let fires = |statement: &&Statement| match statement.axiom {
            Axiom::SubClass(from, _) => met.contains(&from),
            Axiom::Equivalent(a, b) => met.contains(&a) || met.contains(&b),
            ref axiom => has_individual || !axiom.is_assertion(),
        };
        Ok(self.statements.iter().filter(fires).collect())
    }

    fn justify(&self, facts: Facts<'_>, tests: &[Test], concepts: &mut Concepts) -> Result<Vec<Proof>> {
        let relevant = self.relevant(facts, tests, concepts)?;
        let minimal = minimal_subset(&relevant, |subset| self.passes(facts, subset, tests, concepts))?;
        Ok(steps(&minimal, concepts))
    }

    fn why(&self, facts: Facts<'_>, question: &Question, concepts: &mut Concepts) -> Result<(bool, Proof)> {
        let claim = question.claim(concepts);
        let Some(tests) = self.settle(facts, question, concepts)? else {
            let reason = if matches!(question, Question::Member(None, _)) {
                "it follows of no individual in the data"
            } else if self.case.gaps.is_empty() {
                "the axioms that lie within the logic have a model in which it is false"
            } else {
                "it does not follow without the constraints that were left out"
            };
            return Ok((false, Step::new(claim, "not-entailed", phrase!("{reason}")).leaf()));
        };
        let reason = match self.case.procedure {
            Procedure::Saturation => phrase!("these axioms entail it, and none can be left out"),
            _ => phrase!("these axioms entail it under the constraint: {}", self.case.description()),
        };
        Ok((true, Step::new(claim, "entailed", reason).from(self.justify(facts, &tests, concepts)?)))
    }

    pub(super) fn findings(&self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let note = |kind, title| Finding { kind, is_problem: false, title, members: Vec::new(), proof: Vec::new() };
        let mut findings = vec![note(FindingKind::Case, self.case.description())];
        for gap in &self.case.gaps {
            let example = Phrase::join(gap.uses.first().map(|&triple| Phrase::triple(triple)), "");
            findings.push(note(
                FindingKind::Incomplete,
                phrase!("sound but perhaps incomplete: {} (as in `{example}`)", gap.reason),
            ));
        }
        let mut concepts = self.concepts.clone();
        let is_empty = |individual, given| Test { individual, given, wanted: Concepts::BOTTOM };
        if self.is_world_empty {
            findings.push(empty_world(self.justify(facts, &[is_empty(None, Concepts::TOP)], &mut concepts)?));
            return Ok(findings);
        }
        let tests: Vec<Test> = self.unsatisfiable.iter().map(|&class| is_empty(None, concepts.named(class))).collect();
        let relevant = self.relevant(facts, &tests, &mut concepts)?;
        let causes = root_causes(&self.unsatisfiable, (&relevant, &self.concepts), |axioms, class| {
            self.entails(facts, axioms, is_empty(None, concepts.named(class)), &mut concepts)
        })?;
        findings.extend(causes.iter().map(|cause| cause.finding(&concepts)));
        findings.extend(equivalences(facts));
        if let Some(&first) = self.clashes.first() {
            let proof = self.justify(facts, &[is_empty(Some(first), Concepts::TOP)], &mut concepts)?;
            let members = self.clashes.iter().map(|&individual| vec![individual]).collect();
            findings.push(Finding {
                kind: FindingKind::Clash,
                is_problem: true,
                title: phrase!("in owl:Nothing"),
                members,
                proof,
            });
        }
        Ok(findings)
    }
}

/// A note for each set of named classes that are equivalent, unless the input says so.
fn equivalences(facts: Facts<'_>) -> Vec<Finding> {
    let is_named =
        |triple: &Triple| [triple[0], triple[2]].iter().all(|&it| term::iri(facts.dataset.terms.text(it)).is_some());
    let mut stated = Partition::new(facts.dataset.terms.len() as usize);
    let mut classes = Vec::new();
    facts.asserted.with(Some(EQUIVALENT_CLASS), None).filter(is_named).for_each(|[a, _, b]| stated.join(a, b));
    let mut entailed = stated.clone();
    for [a, _, b] in facts.derived.strict.with(Some(EQUIVALENT_CLASS), None).filter(is_named) {
        entailed.join(a, b);
        classes.extend([a, b]);
    }
    let mut sets = entailed.sets(sorted(classes));
    sets.retain(|set| set.iter().any(|&class| stated.root(class) != stated.root(set[0])));
    let note = |mut set: Vec<Id>| {
        set.sort_by_key(|&class| facts.dataset.terms.text(class));
        let (title, members) = (phrase!("turn out equivalent"), set.into_iter().map(|class| vec![class]).collect());
        Finding { kind: FindingKind::Equivalent, is_problem: false, title, members, proof: Vec::new() }
    };
    sets.into_iter().map(note).collect()
}
