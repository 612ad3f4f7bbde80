//! Proofs that rest on defaults, and why a default gave way.

use super::Rl;
use super::program::Program;
use super::proof::Basis;
use super::verdict::Verdict;
use crate::answers::{Name, Phrase, Proof, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{Map, Triple, sorted};
use crate::logic::Facts;
use crate::rules::{Atom, CONTRADICTION, Horn, RuleId};

impl Rl {
    fn basis<'a>(&'a self, facts: Facts<'a>, applies: &'a dyn Fn(RuleId, Triple) -> bool) -> Basis<'a> {
        Basis { rl: self, facts, certain: &self.theory.closure, all: &self.presumption.all, supposed: &[], applies }
    }

    /// Whether the instance that gives a fact is among those that are assumed.
    fn is_assumed(&self, program: &Program, horn: &Horn<'_>, rule: RuleId, fact: Triple) -> bool {
        let giving = self.presumption.atom(fact).into_iter().flat_map(|atom| &program.by_head[atom]);
        giving
            .filter(|&&own| program.origins[own as usize] == rule)
            .filter_map(|&own| program.instance_of(own))
            .any(|atom| horn.holds(atom))
    }

    /// Proofs of facts that are certain or presumed, all from one best set.
    pub(super) fn proofs(&self, facts: Facts<'_>, goals: &[Triple]) -> Result<Vec<Proof>> {
        let Self { theory, presumption, .. } = self;
        let is_certain = |&fact: &Triple| presumption.atom(theory.closure.equalities.rooted(fact)).is_none();
        let Some(program) = presumption.grounded().filter(|_| !goals.iter().all(is_certain)) else {
            return self.basis(facts, &|rule, _| theory.default_rules.contains(&rule)).proofs(goals);
        };
        let mut verdict = Verdict::new(program, &presumption.resolution);
        verdict.assume_sample(0, &Map::default());
        self.basis(facts, &|rule, fact| self.is_assumed(program, &verdict.horn, rule, fact)).proofs(goals)
    }

    /// For a fact that some instances would give: those that a best set leaves out, each with what it would clash with.
    pub(super) fn blocked(&self, facts: Facts<'_>, fact: Triple) -> Result<Option<(bool, Vec<Proof>)>> {
        let (Some(program), Some(atom)) = (self.presumption.grounded(), self.presumption.atom(fact)) else {
            return Ok(None);
        };
        let mut verdict = Verdict::new(program, &self.presumption.resolution);
        verdict.assume_sample(0, &verdict.choices_against(atom, facts.deadline)?);

        let support =
            program.ground.support(&program.by_head, [atom], |rule| !verdict.horn.holds(program.ground.head(rule)));
        let mut missing: Vec<Atom> = support
            .members()
            .iter()
            .copied()
            .filter(|&atom| atom >= program.first_instance && !verdict.horn.holds(atom))
            .collect();
        // A tied instance came nearest to giving it.
        missing.sort_by_key(|&instance| !verdict.is_tied(instance));
        let start = verdict.horn.mark();
        missing.iter().for_each(|&instance| verdict.horn.assume(instance));
        let used = sorted(verdict.horn.derivation(&[atom]).into_iter().filter_map(|rule| program.instance_of(rule)));
        verdict.horn.undo(start);

        let (mut steps, mut is_tie) = (Vec::new(), true);
        for instance in used {
            if !verdict.horn.holds(instance) {
                is_tie &= verdict.is_tied(instance);
                verdict.horn.assume(instance);
                steps.push(self.left_out(facts, program, &verdict, instance)?);
                verdict.horn.undo(start);
            }
        }
        Ok(Some((is_tie, steps)))
    }

    /// The verdict must have a best set and the instance, which together clash.
    fn left_out(&self, facts: Facts<'_>, program: &Program, verdict: &Verdict<'_>, atom: Atom) -> Result<Proof> {
        let (Self { theory, presumption, .. }, instance) = (self, program.instance(atom));
        let (individual, other) = presumption.about(theory, instance);
        let about: Vec<_> = [individual].into_iter().chain(other).collect();
        let clash = verdict.horn.reason(CONTRADICTION).map(|rule| {
            let premises: Vec<Triple> = program.premises(rule).map(|atom| presumption.fact(atom)).collect();
            self.engine(facts).instance_with(
                program.origins[rule as usize],
                &premises,
                &theory.closure,
                &presumption.all.store,
            )
        });
        let applies = |rule, fact| self.is_assumed(program, &verdict.horn, rule, fact);
        let clash = clash.transpose()?.flatten().map(|clash| self.basis(facts, &applies).clash(&clash)).transpose()?;
        let (step, how) = (
            self.default_step(instance.default),
            if verdict.is_tied(atom) { "may be left out, in a tie," } else { "is left out" },
        );
        let reason = phrase!(
            "{how} for {}, since this would follow; {}",
            Phrase::join(about.iter().copied().map(Name), ", "),
            step.reason
        );
        Ok(Step { rule: "overridden", reason, ..step }
            .with("at", Value::List(about.into_iter().map(Value::Term).collect()))
            .from(clash))
    }
}
