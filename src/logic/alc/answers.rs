//! Answers to goals, with minimal sets of axioms; and the views of the whole ranking.

use super::State;
use crate::error::Result;
use crate::graph::{Id, Map, sorted};
use crate::logic::answers::*;
use crate::logic::{Facts, Name, Phrase, Rank, phrase};
use crate::options::View;
use crate::owl::findings::{minimal_subset, root_causes};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Question, Statement};
use crate::solver::{Abox, Ask, Dl, Formula, World};

/// A term, its kind, its rank, and the defaults that conflict for it.
type Conflict = (Id, &'static str, Rank, Vec<u32>);

/// Stands for "any member of the class" where an individual is expected. No term has this id.
const ANYONE: Id = Id::MAX;

/// That an individual in the class `given` must be in the class `wanted`, with the defaults of a level.
#[derive(Clone, Copy)]
pub struct Test {
    individual: Id,
    given: ConceptId,
    wanted: ConceptId,
    level: Rank,
}

pub struct Settled {
    pub holds: bool,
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
    fn formulas(&mut self, test: Test) -> [Formula; 2] {
        [test.given, test.wanted].map(|class| self.ranking.dl.formula(class, &self.ontology.concepts))
    }

    /// `None` if the test fails, and else some defaults that are enough for it to pass.
    fn run(&mut self, test: Test, is_allowed: impl Fn(u32) -> bool) -> Result<Option<Vec<u32>>> {
        let [given, wanted] = self.formulas(test);
        let in_level = self.ranking.levels.at(test.level);
        self.abox.solve_around(&mut self.ranking.dl, &[test.individual], |dl, group| {
            let (mut world, node) = (World::new(&group.shape, dl), group.node(test.individual));
            let ask = Ask {
                members: &[(node, given), (node, !wanted)],
                switches: Some((node, &|default| in_level(default) && is_allowed(default))),
                ..Ask::default()
            };
            Ok((!world.solve(dl, ask)?).then(|| world.switches_in_core(ask)))
        })
    }

    fn rank(&mut self, individual: Id, given: ConceptId) -> Result<Rank> {
        let given = self.ranking.dl.formula(given, &self.ontology.concepts);
        let levels = &self.ranking.levels;
        self.abox.solve_around(&mut self.ranking.dl, &[individual], |dl, group| {
            let node = group.node(individual);
            levels.rank(&mut World::new(&group.shape, dl), dl, node, &[(node, given)])
        })
    }

    pub(super) fn settle(&mut self, question: &Question, view: View) -> Result<Settled> {
        let concepts = &mut self.ontology.concepts;
        let (individual, given, wanted, by_default) = match *question {
            Question::Always(ref axiom) => {
                let parts =
                    axiom.inclusions(concepts).into_iter().map(|inclusion| concepts.implication(inclusion)).collect();
                (ANYONE, Concepts::TOP, concepts.add(Concept::And(parts)), false)
            }
            Question::Typically(from, to) => (ANYONE, from, to, view == View::Presumed),
            Question::Member(Some(individual), class) => (individual, Concepts::TOP, class, view == View::Presumed),
            Question::Related(from, role, to) => {
                return Ok(Settled { holds: self.abox.is_related(from, role, to), test: None });
            }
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
        // A clash makes nothing follow: such an individual has only the classes that it was given.
        if self.clashes.iter().any(|members| members.contains(&individual)) {
            let is_stated = |statement: &Statement| statement.axiom == Axiom::Type(individual, wanted);
            return Ok(Settled { holds: self.ontology.statements.iter().any(is_stated), test: None });
        }
        let mut test = Test { individual, given, wanted, level: Rank::INFINITE };
        let mut holds = self.run(test, |_| true)?.is_some();
        if !holds && by_default {
            test.level = self.rank(individual, given)?;
            holds = self.run(test, |_| true)?.is_some();
        }
        Ok(Settled { holds, test: Some(test) })
    }

    /// The statements that hold without exception, those of infinite rank included.
    fn strict(&self) -> Vec<usize> {
        let moved = self.ranking.defaults.iter().zip(&self.ranking.levels.ranks).filter(|(_, rank)| !rank.is_finite());
        let stated = self.ontology.statements.iter().enumerate().filter(|(_, statement)| statement.default.is_none());
        sorted(stated.map(|(position, _)| position).chain(moved.map(|(default, _)| default.statement)))
    }

    fn default_claim(&self, default: u32) -> Claim {
        let (from, to) = self.ranking.defaults[default as usize].inclusion;
        self.ontology.concepts.claim(&Axiom::SubClass(from, to), true)
    }

    /// A minimal set of axioms and defaults with which a test passes.
    fn justify(&mut self, facts: Facts<'_>, test: Test) -> Result<Vec<Proof>> {
        let used = self.run(test, |_| true)?.unwrap_or_default();
        let strict = self
            .strict()
            .into_iter()
            .filter(|&at| test.individual != ANYONE || !self.ontology.statements[at].axiom.is_assertion());
        let premises: Vec<Premise> =
            strict.map(Premise::Strict).chain(used.into_iter().map(Premise::Default)).collect();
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
        Ok(minimal.into_iter().map(|premise| self.step(premise)).collect())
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

    pub(super) fn why(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)> {
        let Settled { holds, test } = self.settle(question, view)?;
        let claim = question.claim(&self.ontology.concepts);
        let Some(test) = test else {
            let step = match (holds, question) {
                (true, &Question::Related(from, role, to)) => {
                    Step::stated(claim, "asserted", phrase!("asserted"), [from, role, to])
                }
                (true, _) => Step::new(claim, "asserted", phrase!("asserted")),
                (false, Question::Member(Some(_), _)) => {
                    Step::new(claim, "clash", phrase!("the individual is in a clash: see `typica check`"))
                }
                (false, _) => Step::new(claim, "no-match", phrase!("it is not asserted, and does not follow")),
            };
            return Ok((holds, step.leaf()));
        };
        let level = test.level;
        let subject = if test.individual == ANYONE {
            self.ontology.concepts.operand(test.given)
        } else {
            phrase!("{}", Name(test.individual))
        };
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
                if self.run(opposite, |_| true)?.is_some() {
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

    pub(super) fn unsatisfiable(&self) -> Vec<Id> {
        sorted(self.class_ranks.iter().filter(|(_, rank)| !rank.is_finite()).map(|(&class, _)| class))
    }

    pub(super) fn check(&mut self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        for members in self.clashes.clone() {
            let test =
                Test { individual: members[0], given: Concepts::TOP, wanted: Concepts::BOTTOM, level: Rank::INFINITE };
            let (title, members) =
                (phrase!("whose assertions have no model"), members.into_iter().map(|member| vec![member]).collect());
            findings.push(Finding {
                kind: "clash",
                is_problem: true,
                title,
                members,
                proof: self.justify(facts, test)?,
            });
        }
        let strict = self
            .strict()
            .into_iter()
            .map(|at| &self.ontology.statements[at])
            .filter(|statement| !statement.axiom.is_assertion());
        let mut concepts = self.ontology.concepts.clone();
        let causes = root_causes(
            &self.unsatisfiable(),
            (&strict.collect::<Vec<_>>(), &self.ontology.concepts),
            |axioms, class| {
                let mut dl = Dl::new(axioms.iter().copied(), &mut concepts, facts.deadline);
                let shape = crate::solver::Shape::single(vec![dl.terminology.formulas.class(class)]);
                Ok(!World::new(&shape, &dl).solve(&mut dl, Ask::default())?)
            },
        )?;
        findings.extend(causes.iter().map(|cause| cause.finding(&concepts)));
        Ok(findings)
    }

    /// Each class or individual of finite rank above 0, with a minimal set of defaults that conflict just below it.
    fn conflicts(&mut self) -> Result<Vec<Conflict>> {
        let classes = sorted(self.class_ranks.iter().map(|(&class, &rank)| (class, "class", rank)));
        let individuals = self.exceptional.iter().map(|&(individual, rank)| (individual, "individual", rank));
        let terms: Vec<_> = classes
            .into_iter()
            .chain(individuals)
            .filter(|entry| entry.2 != Rank::ZERO && entry.2.is_finite())
            .collect();
        let conflict = |(term, kind, rank): (Id, &'static str, Rank)| {
            let (individual, given) =
                if kind == "class" { (ANYONE, self.ontology.concepts.named(term)) } else { (term, Concepts::TOP) };
            let test = Test { individual, given, wanted: Concepts::BOTTOM, level: Rank(rank.0 - 1) };
            let used = self.run(test, |_| true)?.unwrap_or_default();
            Ok((
                term,
                kind,
                rank,
                minimal_subset(&used, |subset| Ok(self.run(test, |default| subset.contains(&default))?.is_some()))?,
            ))
        };
        terms.into_iter().map(conflict).collect()
    }

    pub(super) fn rank_table(&mut self) -> Result<RankTable> {
        let mut table = RankTable::default();
        for (term, kind, rank, defaults) in self.conflicts()? {
            let conclusions = defaults
                .iter()
                .map(|&default| self.ontology.concepts.operand(self.ranking.defaults[default as usize].inclusion.1));
            let conclusions = sorted(conclusions);
            let conflict = phrase!(
                "{}{}",
                Phrase::join(&conclusions, " against "),
                if conclusions.len() == 1 { " against what is certain" } else { "" }
            );
            table.exceptional.push(Exceptional {
                term,
                kind,
                rank,
                conflict,
                defaults: defaults.into_iter().map(|default| self.default_claim(default)).collect(),
            });
        }
        let empty = |term| Exceptional {
            term,
            kind: "class",
            rank: Rank::INFINITE,
            conflict: phrase!("unsatisfiable; `typica check` says why"),
            defaults: Vec::new(),
        };
        table.exceptional.extend(self.unsatisfiable().into_iter().map(empty));
        table.defaults =
            (0..).zip(&self.ranking.levels.ranks).map(|(default, &rank)| (rank, self.default_claim(default))).collect();
        Ok(table)
    }

    pub(super) fn picture(&mut self, focus: Option<Id>) -> Result<Picture> {
        let mut overriding: Map<(ConceptId, ConceptId), Id> = Map::default();
        for (term, _, rank, defaults) in self.conflicts()? {
            for default in defaults.into_iter().filter(|&default| self.ranking.levels.ranks[default as usize] < rank) {
                overriding.entry(self.ranking.defaults[default as usize].inclusion).or_insert(term);
            }
        }
        let ranks: Map<Id, Rank> =
            self.class_ranks.clone().into_iter().chain(self.exceptional.iter().copied()).collect();
        let rank =
            |term| ranks.get(&term).copied().filter(|rank| !self.ranking.defaults.is_empty() || !rank.is_finite());
        Ok(crate::owl::picture::picture(
            &self.ontology.statements,
            &mut self.ontology.concepts,
            focus,
            rank,
            |_, inclusion| {
                overriding.get(&inclusion).map_or((Stroke::Typical, Phrase::default()), |&term| {
                    (Stroke::Overridden, phrase!("not for {}", Name(term)))
                })
            },
        ))
    }

    pub(super) fn report(&self) -> Vec<ReportEntry> {
        let default = |(default, &rank)| ReportEntry {
            class: "Default",
            details: vec![("axiom", Value::Claim(self.default_claim(default))), ("defaultRank", Value::Rank(rank))],
        };
        let about = |class| move |term| ReportEntry { class, details: vec![("about", Value::Term(term))] };
        let defaults = (0..).zip(&self.ranking.levels.ranks).map(default);
        defaults
            .chain(self.unsatisfiable().into_iter().map(about("EmptyTerm")))
            .chain(self.clashes.concat().into_iter().map(about("Clash")))
            .collect()
    }
}
