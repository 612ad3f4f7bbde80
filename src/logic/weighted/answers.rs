//! Answers to goals. A conclusion holds when denying it costs more than the slack allows.

use super::problem::{Problem, Standing};
use super::{NEWCOMER, State, content, is_contradictory};
use crate::answers::{Finding, FindingKind, Name, Phrase, Proof, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{Id, Map};
use crate::logic::{Facts, Settle};
use crate::options::View;
use crate::owl::findings::{minimal_subset, root_causes, steps};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Question, Role, Statement};
use crate::solver::World;

/// That an individual in the class `given` is in the class `wanted`.
#[derive(Clone, Copy)]
struct Test {
    individual: Id,
    given: ConceptId,
    wanted: ConceptId,
}

/// A best space: its penalty, and the atoms that it has and lacks, each as individual and default.
struct Space {
    penalty: u128,
    kept: Vec<(Id, usize)>,
    left_out: Vec<(Id, usize)>,
}

struct Settled {
    holds: bool,
    test: Option<Test>,
    /// The best space, and the best in which the conclusion is false. `None` if strict knowledge forbids that.
    spaces: Option<(Space, Space)>,
}

impl State {
    fn test(&mut self, question: &Question) -> Option<Test> {
        let concepts = &mut self.concepts;
        let (individual, given, wanted) = match *question {
            Question::Always(Axiom::SubRole(ref chain, role)) => {
                // An individual that nothing else mentions stands for any value.
                let [given, wanted] = [chain[0], role].map(|role| concepts.add(Concept::HasValue(role, NEWCOMER - 1)));
                (NEWCOMER, given, wanted)
            }
            Question::Always(Axiom::NotValue(from, role, to)) => {
                let value = concepts.add(Concept::HasValue(role, to));
                (from, Concepts::TOP, concepts.not(value))
            }
            Question::Always(Axiom::Other(_)) | Question::Member(None, _) => return None,
            Question::Always(ref axiom) => (NEWCOMER, Concepts::TOP, content(axiom, concepts)),
            Question::Typically(from, to) => (NEWCOMER, from, to),
            Question::Member(Some(individual), class) => (individual, Concepts::TOP, class),
            Question::Related(from, role, to) => {
                (from, Concepts::TOP, concepts.add(Concept::HasValue(Role::Named(role), to)))
            }
        };
        Some(Test { individual, given, wanted })
    }

    fn settle(&mut self, question: &Question, view: View) -> Result<Settled> {
        if let Question::Member(None, class) = *question {
            for individual in self.abox.individuals.clone() {
                let settled = self.settle(&Question::Member(Some(individual), class), view)?;
                if settled.holds {
                    return Ok(settled);
                }
            }
            return Ok(Settled { holds: false, test: None, spaces: None });
        }
        let test = self.test(question).ok_or_else(|| {
            crate::Error::input("the goal: names are unique in this logic, so it cannot ask whether two differ")
        })?;
        let [given, wanted] = [test.given, test.wanted].map(|class| self.dl.formula(class, &self.concepts));
        let defaults = &self.defaults;
        let spaces = self.abox.solve_around(&mut self.dl, &[test.individual], |dl, group| {
            let mut best_with = |classes: &[_]| -> crate::solver::Outcome<_> {
                let mut world = World::new(&group.shape, dl);
                classes.iter().for_each(|&class| {
                    world.require(&dl.terminology, group.node(test.individual), class, world.sat.truth)
                });
                let mut problem = Problem::new(world, &group.shape, defaults, dl);
                Ok(problem.optimum(dl)?.map(|optimum| {
                    let named = problem.atoms.iter().map(|atom| (group.members[atom.node as usize], atom.default));
                    let (kept, left_out): (Vec<_>, Vec<_>) =
                        named.zip(&problem.wishes).partition(|(_, wish)| problem.world.sat.is_true(wish.literal));
                    let [kept, left_out] =
                        [kept, left_out].map(|atoms| atoms.into_iter().map(|(atom, _)| atom).collect());
                    Space { penalty: optimum.cost, kept, left_out }
                }))
            };
            Ok(best_with(&[given])?.zip(best_with(&[given, !wanted])?))
        })?;
        let by_default =
            view == View::Presumed && (test.individual != NEWCOMER || matches!(question, Question::Typically(..)));
        let holds = spaces
            .as_ref()
            .is_none_or(|(best, denial)| by_default && denial.penalty > best.penalty + u128::from(self.slack));
        Ok(Settled { holds, test: Some(test), spaces })
    }

    fn atom_step(&self, (individual, default): (Id, usize)) -> Proof {
        let (weight, evidence) = (self.defaults[default].weight, self.defaults[default].statement.evidence);
        let at = if individual == NEWCOMER { Phrase::default() } else { phrase!(" at {}", Name(individual)) };
        let step = Step::stated(
            self.claim(default),
            "asserted",
            phrase!("a default of weight {weight}{at}, asserted"),
            evidence,
        );
        let step = step.with("weight", Value::Count(weight.into()));
        if individual == NEWCOMER { step.leaf() } else { step.with("at", Value::Term(individual)).leaf() }
    }

    /// A minimal set of the atoms, and of the strict axioms, that makes the test pass.
    fn support(&mut self, facts: Facts<'_>, test: Test, atoms: &[(Id, usize)]) -> Result<Vec<Proof>> {
        let contents: Vec<ConceptId> =
            self.defaults.iter().map(|default| content(&default.statement.axiom, &mut self.concepts)).collect();
        let denial = [(test.individual, test.given), (test.individual, self.concepts.not(test.wanted))];
        let mut passes = |strict: &[&Statement], atoms: &[(Id, usize)]| {
            let members: Vec<_> =
                atoms.iter().map(|&(individual, default)| (individual, contents[default])).chain(denial).collect();
            is_contradictory(strict, &members, &mut self.concepts, &facts.dataset.terms, facts.deadline)
        };
        // Of the assertions, only those linked to the individual can matter, and there may be very many others.
        let linked = self.abox.solve_around(&mut self.dl, &[test.individual], |_, group| Ok(group.members.clone()))?;
        let is_near = |statement: &&Statement| !statement.axiom.is_assertion() || linked.contains(&statement.triple[0]);
        let (near, all): (Vec<&Statement>, Vec<&Statement>) =
            (self.strict.iter().filter(is_near).collect(), self.strict.iter().collect());
        let strict = if passes(&near, atoms)? { near } else { all };
        let atoms = minimal_subset(atoms, |subset| passes(&strict, subset))?;
        let strict = minimal_subset(&strict, |subset| passes(subset, &atoms))?;
        Ok(steps(&strict, &self.concepts)
            .into_iter()
            .chain(atoms.into_iter().map(|atom| self.atom_step(atom)))
            .collect())
    }

    fn explain(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)> {
        let Settled { holds, test, spaces } = self.settle(question, view)?;
        let claim = question.claim(&self.concepts);
        let Some(test) = test else {
            return Ok((false, Step::new(claim, "no-match", phrase!("it follows of no individual")).leaf()));
        };
        let Some((best, denial)) = spaces else {
            let reason = phrase!("these axioms entail it, and none can be left out");
            return Ok((true, Step::new(claim, "entailed", reason).from(self.support(facts, test, &[])?)));
        };
        let extra = denial.penalty - best.penalty;
        let given_up: Vec<Proof> = denial
            .left_out
            .iter()
            .filter(|atom| !holds || !best.left_out.contains(atom))
            .map(|&atom| self.atom_step(atom))
            .collect();
        let summary = if given_up.is_empty() {
            phrase!("it can be denied with no exception at all")
        } else {
            phrase!("the best way to deny it gives up")
        };
        let way_out = Step::new(summary, "denial", Phrase::default()).from(given_up);
        let step = if holds {
            let support = Step::new(phrase!("in a best space it follows from"), "support", Phrase::default())
                .from(self.support(facts, test, &best.kept)?);
            Step::new(claim, "presumed", phrase!("by default: denying it raises the penalty by {extra}"))
                .with("denial_cost", Value::Count(extra))
                .from([support, way_out])
        } else {
            let reason = match extra {
                0 => phrase!("a best space allows it to be false"),
                _ if extra <= self.slack.into() => {
                    phrase!("denying it raises the penalty by {extra}, which is within the slack")
                }
                _ => phrase!("it holds by default only"),
            };
            Step::new(claim, "not-entailed", reason).with("denial_cost", Value::Count(extra)).from([way_out])
        };
        Ok((holds, step))
    }

    pub(super) fn check(&mut self, facts: Facts<'_>) -> Result<Vec<Finding>> {
        let mut concepts = self.concepts.clone();
        let mut empties = |axioms: &[&Statement], class| {
            is_contradictory(
                axioms,
                &[(NEWCOMER, concepts.named(class))],
                &mut concepts,
                &facts.dataset.terms,
                facts.deadline,
            )
        };
        let causes =
            root_causes(&self.unsatisfiable, (&self.strict.iter().collect::<Vec<_>>(), &self.concepts), &mut empties)?;
        let mut findings: Vec<Finding> = causes.iter().map(|cause| cause.finding(&self.concepts)).collect();
        let mut ties: Map<Vec<usize>, usize> = Map::default();
        for (members, solution) in self.solved.iter() {
            let exceptions = solution.iter().flat_map(|solution| &solution.exceptions);
            let tied: Vec<_> = exceptions
                .filter(|(_, standing)| *standing == Standing::Tied)
                .map(|(atom, _)| (members[atom.node as usize], atom.default))
                .collect();
            if tied.is_empty() {
                continue;
            }
            let defaults = crate::graph::sorted(tied.iter().map(|&(_, default)| default));
            let position = *ties.entry(defaults).or_insert_with_key(|defaults| {
                let title = Phrase::join(
                    defaults
                        .iter()
                        .map(|&default| self.concepts.sentence(&self.defaults[default].statement.axiom, true)),
                    " against ",
                );
                let proof = defaults.iter().map(|&default| self.atom_step((NEWCOMER, default))).collect();
                findings.push(Finding { kind: FindingKind::Tie, is_problem: false, title, members: Vec::new(), proof });
                findings.len() - 1
            });
            findings[position]
                .members
                .extend(crate::graph::sorted(tied.iter().map(|&(individual, _)| vec![individual])));
        }
        Ok(findings)
    }
}

impl Settle for State {
    fn concepts(&mut self) -> &mut Concepts {
        &mut self.concepts
    }

    fn holds(&mut self, _: Facts<'_>, question: &Question, view: View) -> Result<bool> {
        Ok(self.settle(question, view)?.holds)
    }

    fn why(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)> {
        self.explain(facts, question, view)
    }
}
