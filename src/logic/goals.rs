//! Answers a goal under a description logic. What the view has is true, so `ask` never denies what `query` finds.

use crate::answers::{Explanation, Phrase, Proof, Step, phrase};
use crate::error::Result;
use crate::graph::{Goal, Set, Triple};
use crate::logic::Facts;
use crate::logic::matching::{self, Stored};
use crate::options::View;
use crate::owl::{Concepts, Ontology, Profile, Question, Questions, Roles, Screen};
use crate::vocab::{SC_T, SP_T};
use std::sync::Arc;

/// The part of answering that needs the logic.
pub trait Settle {
    fn concepts(&mut self) -> &mut Concepts;

    fn holds(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<bool>;

    /// The answer, and a step that says why.
    fn why(&mut self, facts: Facts<'_>, question: &Question, view: View) -> Result<(bool, Proof)>;
}

pub struct Goals {
    /// What a goal may use.
    profile: &'static Profile,
    screen: Option<Arc<Screen>>,
    pub roles: Roles,
    /// How deeply the input's class expressions nest.
    pub nesting: usize,
    /// Asserted triples that look strict and are defaults.
    withheld: Set<Triple>,
}

impl Goals {
    pub fn new(ontology: &Ontology, profile: &'static Profile) -> Self {
        let withheld = ontology.withheld.keys().copied().filter(|triple| !matches!(triple[1], SC_T | SP_T)).collect();
        let (roles, nesting) = (Roles::new(&ontology.statements), ontology.concepts.nesting());
        Self { profile, screen: ontology.screen.clone(), roles, nesting, withheld }
    }

    fn read(
        &self,
        logic: &mut impl Settle,
        facts: Facts<'_>,
        goal: &Goal,
        part: &[Triple],
        view: View,
    ) -> Result<Questions> {
        Questions::read(facts.dataset, goal, part, view, logic.concepts(), (self.profile, self.screen.as_deref()))
    }

    fn stored<'a>(&'a self, facts: Facts<'a>, view: View) -> Stored<'a> {
        Stored::new(facts, view, (view != View::Asserted).then_some(&self.withheld))
    }

    pub fn ask(&self, logic: &mut impl Settle, facts: Facts<'_>, goal: &Goal, view: View) -> Result<bool> {
        let stored = self.stored(facts, view);
        let mut all_hold = true;
        for part in matching::parts(&goal.triples, goal) {
            if stored.witness(&part, goal)?.is_some() {
                continue;
            }
            let Questions { asked, looked_up } = self.read(logic, facts, goal, &part, view)?;
            all_hold = all_hold && !asked.is_empty() && stored.witness(&looked_up, goal)?.is_some();
            for question in &asked {
                all_hold = all_hold && logic.holds(facts, question, view)?;
            }
        }
        Ok(all_hold)
    }

    /// The steps of all parts if the goal holds, and else of those that fail.
    pub fn explain(&self, logic: &mut impl Settle, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
        let mut stored = self.stored(facts, view);
        let mut steps: Vec<(bool, Proof)> = Vec::new();
        for part in matching::parts(&goal.triples, goal) {
            let witness = stored.witness(&part, goal)?;
            let is_asserted =
                witness.as_ref().is_some_and(|triples| triples.iter().all(|&triple| stored.is_asserted(triple)));
            let reasoned = match self.read(logic, facts, goal, &part, view) {
                Err(error) if witness.is_none() => return Err(error),
                Ok(questions) if !is_asserted => self.reason(logic, &questions, &mut stored, goal, view)?,
                _ => Vec::new(),
            };
            match witness {
                Some(triples) if reasoned.is_empty() || reasoned.iter().any(|(holds, _)| !holds) => {
                    steps.extend(triples.into_iter().map(|triple| (true, self.found(triple, &stored))));
                }
                _ => steps.extend(reasoned),
            }
        }
        let holds = steps.iter().all(|(holds, _)| *holds);
        Ok(Explanation {
            holds,
            steps: steps.into_iter().filter(|&(verdict, _)| verdict == holds).map(|(_, step)| step).collect(),
        })
    }

    fn reason(
        &self,
        logic: &mut impl Settle,
        questions: &Questions,
        stored: &mut Stored<'_>,
        goal: &Goal,
        view: View,
    ) -> Result<Vec<(bool, Proof)>> {
        let why = |question| logic.why(stored.facts, question, view);
        let mut steps: Vec<(bool, Proof)> = questions.asked.iter().map(why).collect::<Result<_>>()?;
        match stored.witness(&questions.looked_up, goal)? {
            Some(triples) => steps.extend(triples.into_iter().map(|triple| (true, self.found(triple, stored)))),
            None => {
                let claim = Phrase::join(questions.looked_up.iter().copied().map(Phrase::triple), " . ");
                steps.push((false, Step::new(claim, "no-match", phrase!("there is no such triple")).leaf()));
            }
        }
        Ok(steps)
    }

    /// The step for a triple of the view.
    fn found(&self, triple @ [subject, property, object]: Triple, stored: &Stored<'_>) -> Proof {
        let asserted = |triple, evidence| Step::stated(triple, "asserted", phrase!("asserted"), evidence).leaf();
        if stored.is_asserted(triple) {
            return asserted(triple, triple);
        }
        let own = stored.facts.asserted.starting(&[subject]).iter().copied();
        let mut links = own.filter(|&link| link[2] == object && stored.is_asserted(link));
        match links.find_map(|link| Some((link, self.roles.path(link[1], property)?))) {
            Some((link, path)) => {
                let inclusions = path.into_iter().map(|inclusion| asserted(inclusion.triple, inclusion.evidence));
                Step::new(triple, "subproperty", phrase!("what a property relates, its superproperties relate"))
                    .from([asserted(link, link)].into_iter().chain(inclusions))
            }
            None => Step::new(triple, "derived", phrase!("in a derived graph")).leaf(),
        }
    }
}
