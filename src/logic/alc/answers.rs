//! Answers to goals, with minimal sets of axioms.

use super::engine::{Class, Someone};
use super::language::{Setting, is_in_alc};
use super::member::{Exception, Member, with_member};
use super::{Ranking, State};
use crate::answers::*;
use crate::answers::{Name, Phrase, Rank, phrase};
use crate::error::Result;
use crate::graph::{Id, sorted};
use crate::logic::closure::{Ranked, Selection};
use crate::logic::{Facts, Settle};
use crate::options::{Closure, View};
use crate::owl::findings::{distinct, minimal_subset};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Modules, Question, Role};
use crate::solver::Outcome;
use crate::vocab::TOP_OBJECT_PROPERTY;

/// That an individual in the class `given` must be in the class `wanted`, with the defaults of a level.
#[derive(Clone, Copy)]
pub struct Test {
    /// `None` for any member of the class.
    pub individual: Option<Id>,
    pub given: ConceptId,
    pub wanted: ConceptId,
    pub level: Rank,
}

struct Settled {
    holds: bool,
    /// `None` for an answer that needs no reasoning.
    test: Option<Test>,
}

/// A premise that a minimal set may leave out.
#[derive(Clone, Copy)]
enum Premise {
    Strict(usize),
    Default(u32),
}

impl State {
    /// Does some work on the test's individual, given the class that is wanted of it.
    fn with_member<T>(&mut self, test: Test, mut work: impl FnMut(&mut Member<'_>, Class) -> Outcome<T>) -> Result<T> {
        let Ranking { engine, levels, .. } = &mut self.ranking;
        let [given, wanted] = [test.given, test.wanted].map(|class| engine.class(class, &self.ontology.concepts));
        let someone = Someone { individual: test.individual, classes: &[given], asked: wanted };
        with_member(&mut **engine, levels, someone, |member| work(member, wanted))
    }

    /// Under `dl`, a goal may go beyond ALC although the input does not.
    fn make_room_for(&mut self, facts: Facts<'_>, test: Test) {
        let asked = Axiom::SubClass(test.given, test.wanted);
        if self.ontology.screen.is_some()
            && !self.ranking.engine.has_all_of_owl()
            && !is_in_alc(&asked, &mut self.ontology.concepts)
        {
            let setting = Setting { terms: &facts.dataset.terms, deadline: facts.deadline, max_derived: u64::MAX };
            let engine = setting.widest_engine(&mut self.ontology, &self.clashes.set_aside);
            self.ranking.move_to(engine, &self.ontology.concepts);
        }
    }

    /// `None` if the test fails, and else some defaults that are enough for it to pass.
    fn run(&mut self, test: Test) -> Result<Option<Vec<u32>>> {
        self.with_member(test, |member, wanted| member.support(test.level, &member.levels.at(test.level), wanted))
    }

    /// Asks the closure, for a test at its individual's rank. `None` if that keeps no default of lower rank.
    fn with_selection<T>(
        &mut self,
        (test, facts): (Test, Facts<'_>),
        ask: impl Fn(&Selection, &mut Exception<'_, '_>, Class, Ranked<'_>) -> Outcome<T>,
    ) -> Result<Option<T>> {
        let (closure, deadline) = (self.closure, facts.deadline);
        if !matches!(closure, Closure::Lexicographic | Closure::Relevant) {
            return Ok(None);
        }
        self.with_member(test, |member, wanted| {
            let ranked = Ranked { ranks: &member.levels.ranks, rank: test.level, deadline };
            let selection = member.select(closure, test.level, deadline)?;
            selection.map(|selection| ask(&selection, &mut member.as_exception(), wanted, ranked)).transpose()
        })
    }

    fn settle(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<Settled> {
        let (concepts, by_default) = (&mut self.ontology.concepts, view == View::Presumed);
        let (individual, given, wanted, by_default) = match *question {
            Question::Always(ref axiom) => {
                let parts =
                    axiom.tests(concepts).into_iter().map(|inclusion| concepts.implication(inclusion)).collect();
                (None, Concepts::TOP, concepts.add(Concept::And(parts)), false)
            }
            Question::Typically(from, to) => (None, from, to, by_default),
            Question::Member(Some(individual), class) => (Some(individual), Concepts::TOP, class, by_default),
            Question::Related(from, property, to) if self.ranking.engine.has_all_of_owl() => {
                (Some(from), Concepts::TOP, concepts.add(Concept::HasValue(Role::Named(property), to)), by_default)
            }
            // The view has every link that follows.
            Question::Related(..) => return Ok(Settled { holds: false, test: None }),
            Question::Member(None, class) => {
                for individual in self.ranking.engine.individuals() {
                    let settled = self.settle(facts, &Question::Member(Some(individual), class), view)?;
                    if settled.holds {
                        return Ok(settled);
                    }
                }
                if self.ontology.screen.is_none() {
                    return Ok(Settled { holds: false, test: None });
                }
                // In OWL 2 DL it need not be one of the data.
                let exists = Concept::Some(Role::Named(TOP_OBJECT_PROPERTY), class);
                (None, Concepts::TOP, self.ontology.concepts.add(exists), false)
            }
        };
        let is_in_clash = individual.is_some_and(|individual| self.clashes.classes.contains_key(&individual));
        let mut test = Test { individual, given, wanted, level: Rank::INFINITE };
        self.make_room_for(facts, test);
        let mut holds = self.run(test)?.is_some();
        if !holds && by_default && !is_in_clash {
            test.level = self.with_member(test, |member, _| member.rank())?;
            holds = self.run(test)?.is_some()
                || self.with_selection((test, facts), |selection, subject, wanted, ranked| {
                    Ok(selection.counterexample(subject, wanted, ranked)?.is_none())
                })? == Some(true);
        }
        Ok(Settled { holds, test: (holds || !is_in_clash).then_some(test) })
    }

    /// The positions of the axioms that hold without exception, those of infinite rank included. No assertion is among them.
    fn terminology(&self) -> Vec<usize> {
        let moved = self.ranking.defaults.iter().zip(&self.ranking.levels.ranks).filter(|(_, rank)| !rank.is_finite());
        let stated = self.ontology.statements.iter().enumerate();
        let stated = stated.filter(|(_, statement)| statement.default.is_none() && !statement.axiom.is_assertion());
        sorted(stated.map(|(position, _)| position).chain(moved.map(|(default, _)| default.statement)))
    }

    /// Those of them that can bear on what some axioms speak of.
    pub(super) fn module(&self, seeds: &[&Axiom]) -> Vec<usize> {
        let (axiom, concepts) = (|at: usize| &self.ontology.statements[at].axiom, &self.ontology.concepts);
        let modules = self
            .modules
            .get_or_init(|| Modules::new(self.terminology().into_iter().map(|at| (at, axiom(at))), concepts));
        modules.around(seeds, axiom, concepts)
    }

    pub(super) fn default_claim(&self, default: u32) -> Claim {
        let (from, to) = self.ranking.defaults[default as usize].inclusion;
        self.ontology.concepts.claim(&Axiom::SubClass(from, to), true)
    }

    /// A minimal set of axioms and defaults with which a test passes.
    fn justify(&mut self, facts: Facts<'_>, test: Test) -> Result<Vec<Proof>> {
        let defaults = self.run(test)?.unwrap_or_default();
        self.justify_by(facts, test, &defaults)
    }

    /// The same, among these defaults.
    fn justify_by(&mut self, facts: Facts<'_>, test: Test, defaults: &[u32]) -> Result<Vec<Proof>> {
        let classes = [test.given, test.wanted].map(|class| self.ranking.engine.class(class, &self.ontology.concepts));
        let needs_data = test.individual.is_some() || self.ranking.engine.needs_data(&classes);
        self.justify_from(facts, test, &if needs_data { self.assertions() } else { Vec::new() }, defaults)
    }

    /// The positions of those that are reasoned with.
    pub(super) fn assertions(&self) -> Vec<usize> {
        let is_used =
            |at: &usize| self.ontology.statements[*at].axiom.is_assertion() && !self.clashes.set_aside.contains(at);
        (0..self.ontology.statements.len()).filter(is_used).collect()
    }

    /// The same, among the terminology and these assertions and defaults.
    pub(super) fn justify_from(
        &mut self,
        facts: Facts<'_>,
        test: Test,
        assertions: &[usize],
        defaults: &[u32],
    ) -> Result<Vec<Proof>> {
        let inclusions = defaults.iter().map(|&default| self.ranking.defaults[default as usize].inclusion);
        let asked: Vec<Axiom> =
            inclusions.chain([(test.given, test.wanted)]).map(|(from, to)| Axiom::SubClass(from, to)).collect();
        let seeds: Vec<&Axiom> =
            assertions.iter().map(|&at| &self.ontology.statements[at].axiom).chain(&asked).collect();
        let strict = sorted([&self.module(&seeds), assertions].concat()).into_iter().map(Premise::Strict);
        let premises: Vec<Premise> = strict.chain(defaults.iter().copied().map(Premise::Default)).collect();
        let (statements, concepts, ranking) = (&self.ontology.statements, &mut self.ontology.concepts, &self.ranking);
        let minimal = minimal_subset(&premises, |subset| {
            let (mut strict, mut classes) = (Vec::new(), vec![test.given, concepts.not(test.wanted)]);
            for premise in subset {
                match *premise {
                    Premise::Strict(at) => strict.push(&statements[at]),
                    Premise::Default(at) => classes.push(concepts.implication(ranking.defaults[at as usize].inclusion)),
                }
            }
            ranking.engine.rules_out(&strict, (test.individual, &classes), concepts, &facts.dataset.terms)
        })?;
        Ok(distinct(minimal.into_iter().map(|premise| self.step(premise))))
    }

    fn step(&self, premise: Premise) -> Proof {
        let statements = &self.ontology.statements;
        let (claim, rank, statement) = match premise {
            Premise::Strict(at) if statements[at].default.is_none() => {
                return statements[at].step(&self.ontology.concepts);
            }
            Premise::Strict(at) => (self.ontology.concepts.claim(&statements[at].axiom, true), Rank::INFINITE, at),
            Premise::Default(at) => (
                self.default_claim(at),
                self.ranking.levels.ranks[at as usize],
                self.ranking.defaults[at as usize].statement,
            ),
        };
        let reason = if rank.is_finite() {
            phrase!("a default of rank {rank}, asserted")
        } else {
            phrase!("a default of rank INF, so strict, asserted")
        };
        Step::stated(claim, "asserted", reason, statements[statement].evidence).with("rank", Value::Rank(rank)).leaf()
    }
}

impl Settle for State {
    fn concepts(&mut self) -> &mut Concepts {
        &mut self.ontology.concepts
    }

    fn holds(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<bool> {
        Ok(self.settle(facts, question, view)?.holds)
    }

    fn why(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)> {
        let Settled { holds, test } = self.settle(facts, question, view)?;
        let claim = question.claim(&self.ontology.concepts);
        let Some(test) = test else {
            let step = match question {
                &(Question::Member(Some(it), _) | Question::Related(it, ..))
                    if self.clashes.classes.contains_key(&it) =>
                {
                    Step::new(claim, "clash", phrase!("the individual is in a clash: see `typica check`"))
                }
                _ => Step::new(claim, "no-match", phrase!("it is not asserted, and does not follow")),
            };
            return Ok((false, step.leaf()));
        };
        let level = test.level;
        let subject = match test.individual {
            Some(individual) => phrase!("{}", Name(individual)),
            None => self.ontology.concepts.operand(test.given),
        };
        let account = self.with_selection((test, facts), |selection, subject, wanted, ranked| {
            selection.account(subject, wanted, ranked)
        })?;
        if let Some(account) = account {
            let proof = account.support.as_ref().map(|kept| self.justify_by(facts, test, kept)).transpose()?;
            let (rule, stated) =
                (if holds { "typical" } else { "not-entailed" }, |default| Ok(self.step(Premise::Default(default))));
            return Ok((holds, account.step((claim, rule), (&subject, level), proof.unwrap_or_default(), stated)?));
        }
        let step = match (holds, level.is_finite()) {
            (true, false) => Step::new(claim, "entailed", phrase!("these axioms entail it, and none can be left out"))
                .from(self.justify(facts, test)?),
            (true, true) => {
                let reason = phrase!("by default: {subject} has rank {level}, so level {level} is used");
                Step::new(claim, "typical", reason).with("rank", Value::Rank(level)).from(self.justify(facts, test)?)
            }
            (false, false) => {
                Step::new(claim, "not-entailed", phrase!("the strict axioms have a model in which it is false")).leaf()
            }
            (false, true) => {
                let mut premises = Vec::new();
                if let Some(below) = level.0.checked_sub(1).map(Rank) {
                    let conflict = self.justify(facts, Test { wanted: Concepts::BOTTOM, level: below, ..test })?;
                    premises.push(
                        Step::new(phrase!("at level {below}, {subject} would be empty"), "conflict", Phrase::default())
                            .from(conflict),
                    );
                }
                let opposite = Test { wanted: self.ontology.concepts.not(test.wanted), ..test };
                if self.run(opposite)?.is_some() {
                    premises.push(
                        Step::new(phrase!("at level {level} the opposite follows"), "opposite", Phrase::default())
                            .from(self.justify(facts, opposite)?),
                    );
                }
                let reason = phrase!("{subject} has rank {level}, and level {level} does not entail it");
                Step::new(claim, "not-entailed", reason).with("rank", Value::Rank(level)).from(premises)
            }
        };
        Ok((holds, step))
    }
}
