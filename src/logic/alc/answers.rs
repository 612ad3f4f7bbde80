//! Answers to goals, with minimal sets of axioms.

use super::member::{Exception, Member, Place};
use super::{Ranking, State};
use crate::answers::*;
use crate::answers::{Name, Phrase, Rank, phrase};
use crate::error::Result;
use crate::graph::{Id, sorted};
use crate::logic::closure::{Ranked, Selection};
use crate::logic::{Facts, Settle};
use crate::options::{Closure, View};
use crate::owl::findings::{distinct, minimal_subset};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Modules, Question};
use crate::solver::{Abox, Ask, Dl, Formula, Outcome, World};

/// Stands for "any member of the class" where an individual is expected. No term has this id.
pub const ANYONE: Id = Id::MAX;

/// That an individual in the class `given` must be in the class `wanted`, with the defaults of a level.
#[derive(Clone, Copy)]
pub struct Test {
    pub individual: Id,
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
    fn with_member<T>(
        &mut self,
        test: Test,
        mut work: impl FnMut(&mut Member<'_>, Formula) -> Outcome<T>,
    ) -> Result<T> {
        let Ranking { dl, levels, models, .. } = &mut self.ranking;
        let [given, wanted] = [test.given, test.wanted].map(|class| dl.formula(class, &self.ontology.concepts));
        let has_names = dl.terminology.formulas.names_an_individual(wanted);
        if test.individual == ANYONE && !has_names {
            return Ok(work(&mut self.ranking.member(&[given]), wanted)?);
        }
        self.abox.solve_around(dl, &[test.individual], |dl, group| {
            if let ([only], [], false) = (&group.shape.individuals[..], &group.shape.edges[..], has_names) {
                let given = [&only.classes[..], &[given]].concat();
                return work(&mut Member { dl, levels, place: Place::Unlinked(models), given }, wanted);
            }
            let mut world = World::new(&group.shape, dl);
            let place = Place::InWorld(&mut world, group.node(test.individual));
            work(&mut Member { dl, levels, place, given: vec![given] }, wanted)
        })
    }

    /// `None` if the test fails, and else some defaults that are enough for it to pass.
    fn run(&mut self, test: Test) -> Result<Option<Vec<u32>>> {
        self.with_member(test, |member, wanted| member.support(test.level, &member.levels.at(test.level), wanted))
    }

    /// Asks the closure, for a test at its individual's rank. `None` if that keeps no default of lower rank.
    fn with_selection<T>(
        &mut self,
        test: Test,
        ask: impl Fn(&Selection, &mut Exception<'_, '_>, Formula, Ranked<'_>) -> Outcome<T>,
    ) -> Result<Option<T>> {
        let (closure, deadline) = (self.closure, self.ranking.dl.deadline.clone());
        if !matches!(closure, Closure::Lexicographic | Closure::Relevant) {
            return Ok(None);
        }
        self.with_member(test, |member, wanted| {
            let ranked = Ranked { ranks: &member.levels.ranks, rank: test.level, deadline: &deadline };
            let selection = member.select(closure, test.level, &deadline)?;
            selection.map(|selection| ask(&selection, &mut member.as_exception(), wanted, ranked)).transpose()
        })
    }

    fn settle(&mut self, question: &Question, view: View) -> Result<Settled> {
        let concepts = &mut self.ontology.concepts;
        let (individual, given, wanted, by_default) = match *question {
            Question::Always(Axiom::SubRole(ref chain, role)) => {
                let marker = concepts.marker();
                let [given, wanted] = [chain[0], role].map(|role| concepts.add(Concept::Some(role, marker)));
                (ANYONE, given, wanted, false)
            }
            Question::Always(ref axiom) => {
                let parts =
                    axiom.inclusions(concepts).into_iter().map(|inclusion| concepts.implication(inclusion)).collect();
                (ANYONE, Concepts::TOP, concepts.add(Concept::And(parts)), false)
            }
            Question::Typically(from, to) => (ANYONE, from, to, view == View::Presumed),
            Question::Member(Some(individual), class) => (individual, Concepts::TOP, class, view == View::Presumed),
            // The view has every link that follows.
            Question::Related(..) => return Ok(Settled { holds: false, test: None }),
            Question::Member(None, class) => {
                for individual in self.abox.individuals.clone() {
                    let settled = self.settle(&Question::Member(Some(individual), class), view)?;
                    if settled.holds {
                        return Ok(settled);
                    }
                }
                return Ok(Settled { holds: false, test: None });
            }
        };
        let is_in_clash = self.clashes.classes.contains_key(&individual);
        let mut test = Test { individual, given, wanted, level: Rank::INFINITE };
        let mut holds = self.run(test)?.is_some();
        if !holds && by_default && !is_in_clash {
            test.level = self.with_member(test, |member, _| member.rank())?;
            holds = self.run(test)?.is_some()
                || self.with_selection(test, |selection, subject, wanted, ranked| {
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
        let is_used =
            |at: &usize| self.ontology.statements[*at].axiom.is_assertion() && !self.clashes.set_aside.contains(at);
        let assertions: Vec<usize> =
            (0..self.ontology.statements.len()).filter(|at| test.individual != ANYONE && is_used(at)).collect();
        self.justify_from(facts, test, &assertions, defaults)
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
            let strict = subset
                .iter()
                .filter_map(|premise| if let Premise::Strict(at) = premise { Some(&statements[*at]) } else { None });
            let mut dl = Dl::new(strict.clone(), concepts, facts.deadline);
            let mut classes = vec![dl.formula(test.given, concepts), !dl.formula(test.wanted, concepts)];
            for premise in subset {
                if let Premise::Default(default) = *premise {
                    classes.push(dl.implication(ranking.defaults[default as usize].inclusion, concepts));
                }
            }
            Abox::new(strict, &mut dl, concepts, &facts.dataset.terms).solve_around(
                &mut dl,
                &[test.individual],
                |dl, group| {
                    let members: Vec<_> = classes.iter().map(|&class| (group.node(test.individual), class)).collect();
                    Ok(!World::new(&group.shape, dl).solve(dl, Ask { members: &members, ..Ask::default() })?)
                },
            )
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

    fn holds(&mut self, _: Facts<'_>, question: &Question, view: View) -> Result<bool> {
        Ok(self.settle(question, view)?.holds)
    }

    fn why(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)> {
        let Settled { holds, test } = self.settle(question, view)?;
        let claim = question.claim(&self.ontology.concepts);
        let Some(test) = test else {
            let step = match question {
                Question::Member(Some(_), _) => {
                    Step::new(claim, "clash", phrase!("the individual is in a clash: see `typica check`"))
                }
                _ => Step::new(claim, "no-match", phrase!("it is not asserted, and does not follow")),
            };
            return Ok((false, step.leaf()));
        };
        let level = test.level;
        let subject = if test.individual == ANYONE {
            self.ontology.concepts.operand(test.given)
        } else {
            phrase!("{}", Name(test.individual))
        };
        let account =
            self.with_selection(test, |selection, subject, wanted, ranked| selection.account(subject, wanted, ranked))?;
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
