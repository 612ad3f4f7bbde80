//! Goals in contexts: whether they hold in every preferred model, and why or why not.

use super::Contexts;
use super::closure::Strict;
use super::diagram::FALSE;
use super::ground::DefaultInstance;
use super::hierarchy::Context;
use super::models::Model;
use super::repository::Repository;
use super::rules::Program;
use crate::answers::{Claim, Explanation, Name, Phrase, Proof, Step, Value, phrase};
use crate::deadline::Deadline;
use crate::error::{Error, Result};
use crate::graph::{Goal, Id, Map, Set, Triple, sorted};
use crate::logic::{Facts, Input};
use crate::options::View;
use crate::rules::{Atom, CONTRADICTION, Horn, Instance, RuleId};
use crate::vocab::{self};

fn statement_of(program: &Program, strict: &Strict, rule: RuleId) -> Option<usize> {
    program.rules[strict.origins[rule as usize].rule? as usize].statement
}

/// The axioms from which the strict rules derive a contradiction.
pub fn contradiction(
    repository: &Repository,
    program: &Program,
    strict: &Strict,
    clash: &Instance,
    input: Input<'_>,
) -> Result<Vec<(Claim, Triple)>> {
    let rules =
        strict.rules_behind(&clash.premises, &input.dataset.terms, input.deadline)?.into_iter().chain([clash.rule]);
    let used = sorted(rules.filter_map(|rule| statement_of(program, strict, rule)));
    let describe = |(context, statement): &(Context, crate::owl::Statement)| {
        let sentence = repository.concepts.sentence(statement.as_written(), statement.default.is_some());
        (phrase!("{sentence}, from {}", repository.place(*context)).into(), statement.evidence)
    };
    Ok(used.into_iter().map(|position| describe(&repository.statements[position])).collect())
}

impl Repository {
    pub fn place(&self, context: Context) -> Phrase {
        self.hierarchy.name(context).map_or(phrase!("the global knowledge"), |name| phrase!("{}", Name(name)))
    }
}

/// A triple that may hold in a context, with its atom unless it is only stated, as a label is.
type Candidate = (Triple, Option<Atom>);

impl Contexts {
    /// Whether an answer to a query is certain. Each witness is the assertions, by context, of one way to find it.
    pub fn is_certain(&self, witnesses: &[Vec<(Option<Id>, Triple)>], deadline: &Deadline) -> Result<bool> {
        let atoms = |witness: &Vec<(Option<Id>, Triple)>| {
            witness.iter().filter_map(|&(name, triple)| self.ground.find(self.context(name).ok()?, triple)).collect()
        };
        let mut models = self.preferred(deadline);
        let value = models.any_of(&witnesses.iter().map(atoms).collect::<Vec<_>>())?;
        models.always(value)
    }

    /// In order, the triples of a context with this predicate that hold in some justified model or other.
    fn candidates(&self, facts: Facts<'_>, name: Option<Id>, predicate: Id, view: View) -> Result<Vec<Candidate>> {
        let context = self.context(name)?;
        let stated = self.stated(facts, context, view).into_iter();
        let is_certain = |triple| self.ground.find(context, triple).is_none_or(|atom| self.ground.is_certain(atom));
        let stated = stated.map(|triple| {
            (triple, self.ground.find(context, triple).filter(|_| view != View::Asserted && is_certain(triple)))
        });
        let atoms = match view {
            View::Asserted => 0,
            View::Strict => self.ground.first_doubtful(),
            View::Presumed => self.ground.first_instance(),
        };
        let derived = (0..atoms).filter_map(|atom| {
            self.ground.assertion(atom).filter(|&(place, _)| place == context).map(|(_, triple)| (triple, Some(atom)))
        });
        Ok(sorted(derived.chain(stated).filter(|(triple, _)| triple[1] == predicate)))
    }

    /// For each way to fill in the goal's blank nodes, the atoms that would make it hold.
    pub(super) fn witnesses(&self, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Vec<Vec<Atom>>> {
        let mut partial: Vec<(Map<Id, Id>, Vec<Atom>)> = vec![Default::default()];
        for (&[subject, predicate, object], &name) in goal.triples.iter().zip(&goal.graphs) {
            let candidates = self.candidates(facts, name, predicate, view)?;
            for (values, atoms) in std::mem::take(&mut partial) {
                facts.deadline.check()?;
                let value = |term| if goal.is_variable(term) { values.get(&term).copied() } else { Some(term) };
                let first =
                    value(subject).map_or(0, |subject| candidates.partition_point(|(triple, _)| triple[0] < subject));
                let fitting = candidates[first..]
                    .iter()
                    .take_while(|(triple, _)| value(subject).is_none_or(|subject| triple[0] == subject));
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

    pub(super) fn overridden_in(&self, model: &Model) -> Vec<Atom> {
        sorted(model.iter().enumerate().flat_map(|(conflict, &solution)| self.conflicts.overridden(conflict, solution)))
    }

    /// What follows when all instances but these apply.
    pub(super) fn chained_without(&self, overridden: &[Atom]) -> Horn<'_> {
        let mut horn = Horn::new(&self.ground.program);
        let given =
            self.ground.atoms().filter(|&atom| self.ground.is_certain(atom) || self.ground.instance(atom).is_some());
        given.filter(|atom| overridden.binary_search(atom).is_err()).for_each(|atom| horn.assume(atom));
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
    fn axioms(&self, facts: Facts<'_>, horn: &Horn<'_>, atoms: &[Atom], except: Option<usize>) -> Result<Vec<Proof>> {
        let (ground, mut met) = (&self.ground, Set::from_iter(except));
        let (doubtful, premises): (Vec<RuleId>, Vec<_>) =
            horn.derivation(atoms).into_iter().map(|rule| ground.source(rule)).unzip();
        let wanted = atoms.iter().filter(|&&atom| ground.is_certain(atom)).filter_map(|&atom| ground.fact(atom));
        let certain = ground.strict.rules_behind(
            &wanted.chain(premises.concat()).collect::<Vec<_>>(),
            &facts.dataset.terms,
            facts.deadline,
        )?;
        let used =
            certain.into_iter().chain(doubtful).filter_map(|rule| statement_of(&self.program, &ground.strict, rule));
        Ok(used.filter(|&position| met.insert(position)).map(|position| self.axiom_step(position).leaf()).collect())
    }

    /// Says that an instance is overridden, and by what.
    fn overriding(
        &self,
        facts: Facts<'_>,
        horn: &mut Horn<'_>,
        atom: Atom,
        instance: &DefaultInstance,
    ) -> Result<Proof> {
        let (default, about) = (&self.program.defaults[instance.default as usize], &instance.about);
        let mark = horn.mark();
        horn.assume(atom);
        let by = self.axioms(facts, horn, &[CONTRADICTION], Some(default.statement))?;
        horn.undo(mark);
        let (source, _) = self.repository.statements[default.statement];
        let [source, place] = [source, instance.context].map(|context| self.repository.place(context));
        let reason = phrase!(
            "this default of {source} is overridden in {place} for {} by what follows; asserted",
            Phrase::join(about.iter().copied().map(Name), ", ")
        );
        Ok(Step { rule: "overridden", reason, ..self.axiom_step(default.statement) }
            .with("at", Value::List(about.iter().copied().map(Value::Term).collect()))
            .from(by))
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
            Step::new(claim, rule, reason).from(self.axioms(facts, &horn, witness, None)?)
        } else if let Some(witness) =
            witnesses.iter().min_by_key(|atoms| atoms.iter().filter(|&&atom| models.value(atom) == FALSE).count())
        {
            let lost = self
                .chained_without(&[])
                .derivation(witness)
                .into_iter()
                .flat_map(|rule| self.ground.program.body(rule));
            let lost = sorted(lost.copied().filter(|atom| overridden.binary_search(atom).is_ok()));
            let reason = if is_brave {
                phrase!("in {place} it holds in some preferred models, but not in this one")
            } else {
                phrase!("in {place} it holds in no preferred model")
            };
            let lost = lost
                .into_iter()
                .filter_map(|atom| Some(self.overriding(facts, &mut horn, atom, self.ground.instance(atom)?)));
            Step::new(claim, "blocked", reason)
                .with("brave", Value::Flag(is_brave))
                .from(lost.collect::<Result<Vec<_>>>()?)
        } else {
            Step::new(claim, "no-path", phrase!("no axiom or default leads to it in {place}")).leaf()
        };
        Ok(Explanation { holds, steps: vec![step] })
    }
}
