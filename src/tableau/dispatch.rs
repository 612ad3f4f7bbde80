//! Which world a question is put to: that of no individual, of one scope, or of all the data.

use super::assertions::{Scope, Scopes};
use super::conflicts::Repair;
use super::entailment::Inquiry;
use super::search::Knowledge;
use super::world::{Answer, World};
use super::{Expr, Reasoner, STAND_IN, Subject};
use crate::error::{Error, Result};
use crate::graph::{FIRST_UNNAMED, Id, Map};

/// What holds for one version of the axioms.
#[derive(Default)]
pub struct Worlds {
    version: Option<u64>,
    /// `None` until the assertions are known to have a model.
    scopes: Option<Scopes>,
    pub has_no_model: bool,
    empty: Option<World>,
    /// That of the scope that was asked about last.
    recent: Option<(usize, Option<World>)>,
    whole: Option<World>,
}

impl Reasoner {
    /// Gives each set of individuals that have the same answers, with a subject that stands for them and its conclusions.
    pub fn for_each_cohort(
        &mut self,
        limit: u64,
        mut work: impl FnMut(&mut Self, &[Id], Subject, Vec<Id>) -> Result<()>,
    ) -> Result<()> {
        self.prepare(true)?;
        let (mut loners, mut linked, mut entangled): (Map<Vec<Expr>, Vec<Id>>, _, _) =
            (Map::default(), Vec::new(), Vec::new());
        for scope in self.worlds.scopes.iter().flat_map(|scopes| &scopes.list).filter(|_| !self.worlds.has_no_model) {
            match self.assertions.classes_of_loner(scope, &mut self.context.terminology) {
                Some(classes) => loners.entry(classes).or_default().extend(&scope.individuals),
                None if self.context.terminology.ties_individuals() => entangled.extend(&scope.individuals),
                None => linked.push(scope.individuals.clone()),
            }
        }
        for (mut individuals, is_isolated) in linked.into_iter().map(|it| (it, true)).chain([(entangled, false)]) {
            individuals.retain(|&individual| individual < FIRST_UNNAMED);
            let Some(&first) = individuals.first() else { continue };
            let all = |inquiry: &mut Inquiry<'_>| inquiry.conclusions_of_all(&individuals, limit);
            let found = if is_isolated { self.inquire(Some(first), all)? } else { self.inquire_of_whole(all)? };
            for (&individual, certain) in individuals.iter().zip(found.unwrap_or_default()) {
                work(self, &[individual], Subject { individual: Some(individual), classes: Vec::new() }, certain)?;
            }
        }
        for (classes, individuals) in crate::graph::sorted(loners) {
            let subject = Subject { individual: Some(STAND_IN), classes };
            let certain = self.conclusions(&subject, None, &[])?.unwrap_or_default();
            work(self, &individuals, subject, certain)?;
        }
        Ok(())
    }

    /// Does some work in the smallest world that is enough for it. `Err` has the defaults in a conflict.
    pub(super) fn inquire<T>(
        &mut self,
        individual: Option<Id>,
        mut work: impl FnMut(&mut Inquiry<'_>) -> Result<Answer<T>>,
    ) -> Result<Result<T, Vec<u32>>> {
        self.prepare(individual.is_some() || self.context.terminology.ties_individuals())?;
        if self.worlds.has_no_model {
            return Ok(Err(Vec::new()));
        }
        let scope =
            individual.and_then(|individual| self.worlds.scopes.as_ref()?.of_individual.get(&individual).copied());
        let world = match scope {
            Some(scope) => {
                self.isolate(scope).map(|()| self.worlds.recent.as_mut().and_then(|(_, world)| world.as_mut()))?
            }
            None => Some(self.worlds.empty.get_or_insert_with(World::empty)),
        };
        let (context, links) = (&mut self.context, &mut self.links);
        match world.map(|world| work(&mut Inquiry { world, context, links })).transpose()? {
            Some(Answer::Model(found)) => Ok(Ok(found)),
            Some(Answer::Conflict(defaults)) => Ok(Err(defaults)),
            Some(Answer::Foreign) | None => self.inquire_of_whole(work),
        }
    }

    fn inquire_of_whole<T>(
        &mut self,
        mut work: impl FnMut(&mut Inquiry<'_>) -> Result<Answer<T>>,
    ) -> Result<Result<T, Vec<u32>>> {
        self.prepare(true)?;
        if self.worlds.whole.is_none() {
            self.worlds.whole = self.world_of(&self.assertions.everything(&self.context.terminology), false)?;
        }
        let (context, links) = (&mut self.context, &mut self.links);
        match self.worlds.whole.as_mut().map(|world| work(&mut Inquiry { world, context, links })).transpose()? {
            Some(Answer::Model(found)) => Ok(Ok(found)),
            Some(Answer::Conflict(defaults)) => Ok(Err(defaults)),
            None => Ok(Err(Vec::new())),
            Some(Answer::Foreign) => {
                Err(Error::input("an individual was left out of a search, which is a fault in typica"))
            }
        }
    }

    fn world_of(&mut self, scope: &Scope, is_isolated: bool) -> Result<Option<World>> {
        Ok(match World::new(&mut self.context, &self.assertions, scope, (is_isolated, false))? {
            Answer::Model(world) => Some(world),
            _ => None,
        })
    }

    /// Makes a scope's world the recent one. It has none if axioms or keys may tie its individuals to others.
    fn isolate(&mut self, at: usize) -> Result<()> {
        let (Some(scopes), terminology) = (&self.worlds.scopes, &self.context.terminology) else { return Ok(()) };
        if self.worlds.recent.as_ref().is_none_or(|&(recent, _)| recent != at) {
            let scope = &scopes.list[at];
            let is_free =
                terminology.keys.is_empty() && !scope.individuals.iter().any(|it| terminology.nominals.contains(it));
            let world = if is_free { self.world_of(&scope.clone(), true)? } else { None };
            self.worlds.recent = Some((at, world));
        }
        Ok(())
    }

    /// Forgets what other axioms gave. With the data, also sets aside the assertions that contradict each other.
    fn prepare(&mut self, with_data: bool) -> Result<()> {
        let version = Some(self.context.terminology.version);
        if self.worlds.version != version {
            (self.worlds, self.context.knowledge) = (Worlds { version, ..Worlds::default() }, Knowledge::default());
        }
        if !with_data || self.worlds.scopes.is_some() {
            return Ok(());
        }
        let mut bare = self.assertions.with_nominals(Vec::new(), &self.context.terminology);
        bare.individuals.push(STAND_IN);
        self.worlds.has_no_model = self.world_of(&bare, false)?.is_none();
        let mut scopes = self.assertions.scopes(&self.context.terminology);
        if !self.worlds.has_no_model && self.repair(&scopes)? {
            (scopes, self.worlds.recent) = (self.assertions.scopes(&self.context.terminology), None);
        }
        self.worlds.scopes = Some(scopes);
        Ok(())
    }

    /// Whether any assertion had to be set aside.
    fn repair(&mut self, scopes: &Scopes) -> Result<bool> {
        let mut broken = Vec::new();
        if self.context.terminology.ties_individuals() {
            let everything = self.assertions.everything(&self.context.terminology);
            self.worlds.whole = self.world_of(&everything, false)?;
            broken.extend(self.worlds.whole.is_none().then_some(everything));
        } else {
            let mut loners: Map<Vec<Expr>, bool> = Map::default();
            // The largest comes last, and so stays at hand.
            for (at, scope) in scopes.list.iter().enumerate().rev() {
                let classes = self.assertions.classes_of_loner(scope, &mut self.context.terminology);
                let mut has_model = classes.as_ref().and_then(|classes| loners.get(classes).copied());
                if has_model.is_none() {
                    let world = self.world_of(scope, true)?;
                    (has_model, self.worlds.recent) = (Some(world.is_some()), Some((at, world)));
                    loners.extend(classes.zip(has_model));
                }
                broken.extend((has_model == Some(false)).then(|| scope.clone()));
            }
        }
        let Self { context, assertions, conflicts, .. } = self;
        let mut repair = Repair { context, assertions, conflicts };
        broken.iter().try_for_each(|scope| repair.run(scope))?;
        Ok(!broken.is_empty())
    }
}
