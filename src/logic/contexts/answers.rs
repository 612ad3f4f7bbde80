//! Goals in contexts: whether they hold in every preferred model, and why or why not.

use super::Contexts;
use super::diagram::FALSE;
use super::ground::{AtomId, CONTRADICTION, Ground};
use super::hierarchy::Context;
use super::horn::Horn;
use super::models::Model;
use super::repository::Repository;
use super::rules::{Predicate, Program};
use crate::answers::{Claim, Explanation, Name, Phrase, Proof, Step, Value, phrase};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Goal, Id, Map, Set, Triple, sorted};
use crate::logic::Facts;
use crate::options::View;
use crate::vocab::{self, TYPE};

fn chain(ground: &Ground) -> Horn {
    Horn::new(ground.atoms.len(), (0..ground.rules.len()).map(|rule| (ground.rules[rule].head, ground.body(rule))))
}

/// The ground rules of an atom's derivation, each once, premises first.
fn derivation(ground: &Ground, horn: &Horn, atoms: &[AtomId]) -> Vec<usize> {
    let (mut waiting, mut met, mut rules) = (atoms.to_vec(), Set::default(), Vec::new());
    while let Some(atom) = waiting.pop() {
        if let Some(rule) = horn.reason(atom).filter(|_| met.insert(atom)) {
            rules.push(rule);
            waiting.extend(ground.body(rule));
        }
    }
    rules.reverse();
    rules
}

fn statement_of(program: &Program, ground: &Ground, rule: usize) -> Option<usize> {
    program.rules[ground.rules[rule].rule? as usize].statement
}

/// The axioms from which the strict rules derive a contradiction.
pub fn contradiction(repository: &Repository, program: &Program, ground: &Ground) -> Vec<(Claim, Triple)> {
    let used = sorted(
        derivation(ground, &chain(ground), &[CONTRADICTION])
            .into_iter()
            .filter_map(|rule| statement_of(program, ground, rule)),
    );
    let describe = |(context, statement): &(Context, crate::owl::Statement)| {
        let sentence = repository.concepts.sentence(statement.as_written(), statement.default.is_some());
        (phrase!("{sentence}, from {}", repository.place(*context)).into(), statement.evidence)
    };
    used.into_iter().map(|position| describe(&repository.statements[position])).collect()
}

impl Repository {
    pub fn place(&self, context: Context) -> Phrase {
        self.hierarchy.name(context).map_or(phrase!("the global knowledge"), |name| phrase!("{}", Name(name)))
    }
}

/// A triple that may hold in a context, with its atom unless it is only stated, as a label is.
type Candidate = (Triple, Option<AtomId>);

impl Contexts {
    pub(super) fn atom(&self, context: Context, [subject, predicate, object]: Triple) -> Option<AtomId> {
        match predicate {
            TYPE => {
                self.ground.find(context, Predicate::Class(self.repository.concepts.find_named(object)?), subject, None)
            }
            _ => self.ground.find(context, Predicate::Role(predicate), subject, Some(object)),
        }
    }

    /// Whether an answer to a query is certain. Each witness is the assertions, by context, of one way to find it.
    pub fn is_certain(&self, witnesses: &[Vec<(Option<Id>, Triple)>], deadline: &Deadline) -> Result<bool> {
        let atoms = |witness: &Vec<(Option<Id>, Triple)>| {
            witness.iter().filter_map(|&(name, triple)| self.atom(self.context(name).ok()?, triple)).collect()
        };
        let mut models = self.preferred(deadline);
        let value = models.any_of(&witnesses.iter().map(atoms).collect::<Vec<_>>())?;
        models.always(value)
    }

    /// In order, the triples of a context with this predicate that hold in some justified model or other.
    fn candidates(&self, facts: Facts<'_>, name: Option<Id>, predicate: Id, view: View) -> Result<Vec<Candidate>> {
        let context = self.context(name)?;
        let stated = self.stated(facts, context, view).into_iter();
        let is_certain = |triple| self.atom(context, triple).is_none_or(|atom| self.ground.is_certain(atom));
        let stated = stated.map(|triple| {
            (triple, self.atom(context, triple).filter(|_| view != View::Asserted && is_certain(triple)))
        });
        let atoms = match view {
            View::Asserted => 0,
            View::Strict => self.ground.certain,
            View::Presumed => self.ground.atoms.len() as AtomId,
        };
        let derived = (0..atoms).filter_map(|atom| {
            self.assertion(atom).filter(|found| found.0 == context).map(|found| (found.1, Some(atom)))
        });
        Ok(sorted(derived.chain(stated).filter(|candidate| candidate.0[1] == predicate)))
    }

    /// For each way to fill in the goal's blank nodes, the atoms that would make it hold.
    pub(super) fn witnesses(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Vec<Vec<AtomId>>> {
        let mut partial: Vec<(Map<Id, Id>, Vec<AtomId>)> = vec![Default::default()];
        for (&[subject, predicate, object], &name) in goal.triples.iter().zip(&goal.graphs) {
            let candidates = self.candidates(facts, name, predicate, view)?;
            for (values, atoms) in std::mem::take(&mut partial) {
                facts.deadline.check()?;
                let value = |term| if goal.is_variable(term) { values.get(&term).copied() } else { Some(term) };
                let first = value(subject)
                    .map_or(0, |subject| candidates.partition_point(|candidate| candidate.0[0] < subject));
                let fitting = candidates[first..]
                    .iter()
                    .take_while(|candidate| value(subject).is_none_or(|subject| candidate.0[0] == subject));
                for &([from, _, to], atom) in
                    fitting.filter(|(triple, _)| value(object).is_none_or(|object| triple[2] == object))
                {
                    facts.deadline.check()?;
                    if subject != object || from == to {
                        let values = values.clone().into_iter().chain([(subject, from), (object, to)]).collect();
                        partial.push((values, atoms.iter().copied().chain(atom).collect()));
                    }
                }
            }
        }
        let is_axiom = |triple: &Triple| {
            vocab::is_schema(triple[1])
                || triple[1] == vocab::EQUIVALENT_CLASS
                || vocab::CLASS_CONSTRUCTORS.contains(&triple[1])
        };
        if view != View::Asserted && partial.is_empty() && goal.triples.iter().any(is_axiom) {
            let problem = "that is not stated, and in contexts only class and property assertions are derived";
            return Err(Error::input(problem).with_hint("write `:x :p [ a :C ]` for a restriction"));
        }
        Ok(partial.into_iter().map(|(_, atoms)| atoms).collect())
    }

    pub(super) fn overridden_in(&self, model: &Model) -> Vec<AtomId> {
        sorted(model.iter().enumerate().flat_map(|(conflict, &solution)| self.conflicts.overridden(conflict, solution)))
    }

    /// What follows when all instances but these apply.
    pub(super) fn chained_without(&self, overridden: &[AtomId]) -> Horn {
        let mut horn = chain(&self.ground);
        let instances = (0..self.ground.atoms.len() as AtomId).filter(|&atom| self.ground.default_of(atom).is_some());
        instances.filter(|atom| overridden.binary_search(atom).is_err()).for_each(|atom| horn.assume(atom));
        horn
    }

    pub(super) fn axiom_step(&self, position: usize) -> Step {
        let (context, statement) = &self.repository.statements[position];
        let (claim, place) = (
            self.repository.concepts.claim(statement.as_written(), statement.default.is_some()),
            self.repository.place(*context),
        );
        let reason = if statement.default.is_some() {
            phrase!("a default of {place}, asserted")
        } else {
            phrase!("from {place}, asserted")
        };
        let step = Step::stated(claim, "asserted", reason, statement.evidence);
        self.repository
            .hierarchy
            .name(*context)
            .into_iter()
            .fold(step, |step, name| step.with("context", Value::Term(name)))
    }

    /// The axioms that a derivation uses.
    fn axioms(&self, horn: &Horn, atoms: &[AtomId], except: Option<usize>) -> Vec<Proof> {
        let mut met: Set<usize> = except.into_iter().collect();
        let used = derivation(&self.ground, horn, atoms)
            .into_iter()
            .filter_map(|rule| statement_of(&self.program, &self.ground, rule));
        used.filter(|&position| met.insert(position)).map(|position| self.axiom_step(position).leaf()).collect()
    }

    /// Says that an instance is overridden, and by what.
    fn overriding(&self, horn: &mut Horn, instance: AtomId) -> Option<Proof> {
        let default = &self.program.defaults[self.ground.default_of(instance)? as usize];
        let mark = horn.mark();
        horn.assume(instance);
        let by = self.axioms(horn, &[CONTRADICTION], Some(default.statement));
        horn.undo(mark);
        let (about, context) = (self.ground.instance(instance), self.ground.atoms[instance as usize].context);
        let (source, place) =
            (self.repository.place(self.repository.statements[default.statement].0), self.repository.place(context));
        let reason = phrase!(
            "this default of {source} is overridden in {place} for {} by what follows; asserted",
            Phrase::join(about.iter().copied().map(Name), ", ")
        );
        Some(
            Step { rule: "overridden", reason, ..self.axiom_step(default.statement) }
                .with("at", Value::List(about.into_iter().map(Value::Term).collect()))
                .from(by),
        )
    }

    pub(super) fn why(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        let witnesses = self.witnesses(facts, goal, view)?;
        let mut models = self.preferred(facts.deadline);
        let value = models.any_of(&witnesses)?;
        let (holds, is_brave, denial) = (models.always(value)?, models.sometimes(value)?, models.diagrams.not(value)?);
        let model = models.iter(if holds { value } else { denial })?.next().unwrap_or_default();
        let overridden = self.overridden_in(&model);
        let mut horn = self.chained_without(&overridden);
        let claim = match goal.triples[..] {
            [only] => Claim::Triple(only),
            _ => Phrase::join(goal.triples.iter().copied().map(Phrase::triple), " . ").into(),
        };
        let place = goal.graphs[0].map_or(phrase!("the global knowledge"), |name| phrase!("{}", Name(name)));
        let step = if holds {
            let witness = witnesses
                .iter()
                .find(|atoms| atoms.iter().all(|&atom| horn.holds(atom)))
                .map_or(&[][..], Vec::as_slice);
            let (rule, reason) = match witness.iter().all(|&atom| self.ground.is_certain(atom)) {
                true => ("entailed", phrase!("in {place}, for certain")),
                false => {
                    ("preferred", phrase!("in {place}, in every preferred model; in one of them it follows from these"))
                }
            };
            Step::new(claim, rule, reason).from(self.axioms(&horn, witness, None))
        } else if let Some(witness) =
            witnesses.iter().min_by_key(|atoms| atoms.iter().filter(|&&atom| models.value(atom) == FALSE).count())
        {
            let lost = derivation(&self.ground, &self.chained_without(&[]), witness)
                .into_iter()
                .flat_map(|rule| self.ground.body(rule));
            let lost = sorted(lost.copied().filter(|atom| overridden.binary_search(atom).is_ok()));
            let reason = if is_brave {
                phrase!("in {place} it holds in some preferred models, but not in this one")
            } else {
                phrase!("in {place} it holds in no preferred model")
            };
            Step::new(claim, "blocked", reason)
                .with("brave", Value::Flag(is_brave))
                .from(lost.into_iter().filter_map(|instance| self.overriding(&mut horn, instance)))
        } else {
            Step::new(claim, "no-path", phrase!("no axiom or default leads to it in {place}")).leaf()
        };
        Ok(Explanation { holds, steps: vec![step] })
    }
}
