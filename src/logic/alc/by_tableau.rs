//! The engine for OWL 2 DL, on the tableau.

use super::clashes::{Clash, Clashes};
use super::engine::{Answered, Class, Engine, Inclusion, PerIndividual, Probe, Someone};
use super::ranking::Levels;
use crate::answers::Rank;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, Id, Map, Set, sorted};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Ontology, Screen, Statement};
use crate::solver::{Outcome, Switches};
use crate::tableau::{Expr, Reasoner, Subject};
use std::sync::Arc;

pub struct ByTableau {
    reasoner: Reasoner,
    screen: Arc<Screen>,
    deadline: Deadline,
    max_derived: u64,
    common: Common,
}

/// By level: the classes of whatever obeys it, or `None` if nothing can.
type Common = Map<Rank, Option<Vec<Id>>>;

struct Asked<'a> {
    reasoner: &'a mut Reasoner,
    subject: Subject,
    levels: &'a Levels,
    common: &'a mut Common,
}

impl ByTableau {
    /// Takes the strict statements, but for some.
    pub fn new(
        ontology: &mut Ontology,
        (screen, terms): (Arc<Screen>, &Dictionary),
        set_aside: &Set<usize>,
        (deadline, max_derived): (&Deadline, u64),
    ) -> Self {
        let used =
            ontology.statements.iter().enumerate().filter(|(at, it)| it.default.is_none() && !set_aside.contains(at));
        let axioms: Vec<(usize, &Axiom)> = used.map(|(at, statement)| (at, &statement.axiom)).collect();
        let reasoner = Reasoner::new(&axioms, &mut ontology.concepts, (screen.clone(), terms), deadline);
        Self { reasoner, screen, deadline: deadline.clone(), max_derived, common: Common::default() }
    }

    /// Adds to the ontology what stays of the links that were set aside.
    fn clashes(&self, ontology: &mut Ontology) -> Clashes {
        let mut clashes = Clashes::default();
        let mut by_pattern = Map::default();
        for conflict in &self.reasoner.conflicts {
            let is_new = conflict.individuals.iter().any(|individual| !clashes.sources.contains_key(individual));
            conflict.individuals.iter().for_each(|&individual| _ = clashes.sources.entry(individual).or_default());
            if is_new {
                let at = *by_pattern.entry(&conflict.pattern).or_insert_with(|| {
                    clashes.list.push(Clash { individuals: Vec::new(), assertions: conflict.positions.clone() });
                    clashes.list.len() - 1
                });
                clashes.list[at].individuals.extend(&conflict.individuals);
            }
        }
        for (position, individual) in self.reasoner.set_aside() {
            clashes.set_aside.insert(position);
            let sources = sources(&ontology.statements[position].axiom, individual, &mut ontology.concepts);
            clashes.sources.entry(individual).or_default().extend(sources);
        }
        for (position, individual) in sorted(self.reasoner.left_behind()) {
            for source in sources(&ontology.statements[position].axiom, individual, &mut ontology.concepts) {
                ontology.statements.push(ontology.statements[position].standing_for(Axiom::Type(individual, source)));
            }
        }
        clashes
    }
}

/// What an assertion says of one of its individuals, whatever the others are.
fn sources(axiom: &Axiom, individual: Id, concepts: &mut Concepts) -> Vec<ConceptId> {
    match *axiom {
        Axiom::Type(_, class) if concepts.only_member(class).is_none() => vec![class],
        Axiom::Value(from, role, to) => {
            let ends = [(from, role), (to, role.inverse())].into_iter().filter(|&(end, _)| end == individual);
            ends.map(|(_, role)| concepts.add(Concept::Some(role, Concepts::TOP))).collect()
        }
        _ => Vec::new(),
    }
}

fn subject(individual: Option<Id>, classes: &[Class]) -> Subject {
    Subject { individual, classes: classes.iter().map(|class| Expr(class.0)).collect() }
}

impl Engine for ByTableau {
    fn set_deadline(&mut self, deadline: &Deadline) {
        self.deadline = deadline.clone();
        self.reasoner.set_deadline(deadline);
    }

    fn class(&mut self, concept: ConceptId, concepts: &Concepts) -> Class {
        Class(self.reasoner.expr(concept, concepts).0)
    }

    fn named(&mut self, class: Id) -> Class {
        Class(self.reasoner.class(class).0)
    }

    fn add(&mut self, inclusion: Inclusion, default: Option<u32>, concepts: &Concepts) {
        self.reasoner.add_inclusion(inclusion, default, concepts);
    }

    fn are_exceptional(&mut self, classes: &[Class], is_on: Switches<'_>) -> Result<Vec<bool>> {
        classes
            .iter()
            .map(|&class| Ok(self.reasoner.conflict(&subject(None, &[class]), Some(is_on))?.is_some()))
            .collect()
    }

    fn probe(
        &mut self,
        someone: Someone<'_>,
        levels: &Levels,
        work: &mut dyn FnMut(&mut dyn Probe) -> Outcome<()>,
    ) -> Result<()> {
        let (Self { reasoner, common, .. }, subject) = (self, subject(someone.individual, someone.classes));
        Ok(work(&mut Asked { reasoner, subject, levels, common })?)
    }

    fn realize(
        &mut self,
        ontology: &mut Ontology,
        _: &Dictionary,
        levels: &Levels,
        work: PerIndividual<'_>,
    ) -> Result<(Answered, Clashes)> {
        let answered = self.each_individual(levels, work)?;
        let mut clashes = self.clashes(ontology);
        clashes.find_classes(ontology, self, levels)?;
        Ok((answered, clashes))
    }

    fn each_individual(&mut self, levels: &Levels, work: PerIndividual<'_>) -> Result<Answered> {
        let mut answered = Answered::new();
        self.reasoner.for_each_cohort(self.max_derived, |reasoner, individuals, subject, certain| {
            let answer = work(&mut Asked { reasoner, subject, levels, common: &mut self.common }, certain)?;
            answered.extend(individuals.iter().map(|&individual| (individual, answer)));
            Ok(())
        })?;
        Ok(answered)
    }

    fn individuals(&self) -> Vec<Id> {
        self.reasoner.individuals()
    }

    fn rules_out(
        &self,
        statements: &[&Statement],
        (individual, classes): (Option<Id>, &[ConceptId]),
        concepts: &mut Concepts,
        terms: &Dictionary,
    ) -> Result<bool> {
        let axioms: Vec<(usize, &Axiom)> = statements.iter().map(|statement| &statement.axiom).enumerate().collect();
        let mut reasoner = Reasoner::new(&axioms, concepts, (self.screen.clone(), terms), &self.deadline);
        let classes = classes.iter().map(|&class| reasoner.expr(class, concepts)).collect();
        Ok(!reasoner.is_consistent_with(&Subject { individual, classes })?)
    }

    fn has_all_of_owl(&self) -> bool {
        true
    }

    fn needs_data(&self, classes: &[Class]) -> bool {
        self.reasoner.needs_data(&subject(None, classes).classes)
    }

    fn links(&self, individual: Id, conclusion: Id) -> Vec<(Id, Vec<Id>)> {
        self.reasoner.links(individual, conclusion)
    }

    fn property_hierarchy(&mut self) -> Result<Vec<(Id, Vec<Id>)>> {
        self.reasoner.property_hierarchy()
    }
}

impl Probe for Asked<'_> {
    fn conflict(&mut self, level: Rank, is_on: Switches<'_>, class: Class) -> Outcome<Option<Vec<u32>>> {
        let classes = [&self.subject.classes[..], &[Expr(class.0)]].concat();
        Ok(self.reasoner.conflict(&Subject { classes, ..self.subject }, level.is_finite().then_some(is_on))?)
    }

    fn conclusions(&mut self, level: Rank, is_on: Switches<'_>, known: &[Id]) -> Outcome<Option<Vec<Id>>> {
        Ok(self.reasoner.conclusions(&self.subject, level.is_finite().then_some(is_on), known)?)
    }

    fn class(&mut self, conclusion: Id) -> Class {
        Class(self.reasoner.class(conclusion).0)
    }

    fn known_at(&mut self, level: Rank) -> Outcome<Option<Vec<Id>>> {
        if !self.common.contains_key(&level) {
            let is_on: Switches<'_> = &self.levels.at(level);
            let classes = self.reasoner.conclusions(&subject(None, &[]), level.is_finite().then_some(is_on), &[])?;
            self.common.insert(level, classes);
        }
        Ok(self.common[&level].clone())
    }
}
