//! Sets aside the assertions that contradict each other, so that the rest have a model.
//!
//! Of a minimal conflict with links, those go, and that each end has such a link stays. Of any other, all go.

use super::assertions::{Assertion, Assertions, Fact, Scope};
use super::search::{Aims, End};
use super::terminology::{Expr, Form};
use super::world::{Answer, Context, World};
use crate::error::Result;
use crate::graph::{Adjacency, Id, sorted};
use crate::owl::RoleId;
use crate::owl::findings::minimal_subset;

/// The most assertions about one individual that are tried together when a clash is in doubt.
const MOST_NEARBY: usize = 100;

pub struct Conflict {
    /// Those that an assertion which was set aside is about.
    pub individuals: Vec<Id>,
    /// Of the statements.
    pub positions: Vec<usize>,
    /// The same for conflicts that differ only in their individuals and values.
    pub pattern: Vec<Result<Expr, RoleId>>,
}

pub struct Repair<'a> {
    pub context: &'a mut Context,
    pub assertions: &'a mut Assertions,
    pub conflicts: &'a mut Vec<Conflict>,
}

impl Repair<'_> {
    /// The axioms must have a model, and no other assertion may bear on the scope.
    pub fn run(&mut self, scope: &Scope) -> Result<()> {
        let mut in_use = scope.assertions.clone();
        while let Some(core) = self.core(&in_use)?.filter(|core| !core.is_empty()) {
            let known = self.assertions.list.len() as u32;
            for core in [core].into_iter().chain(self.many_cores(&in_use)?) {
                let conflict = minimal_subset(&core, |subset| Ok(self.core(subset)?.is_some()))?;
                self.set_aside(&conflict);
            }
            in_use.extend(known..self.assertions.list.len() as u32);
            in_use.retain(|&at| !self.assertions.list[at as usize].is_set_aside);
        }
        Ok(())
    }

    /// Some of the assertions that have no model, if they have none.
    fn core(&mut self, assertions: &[u32]) -> Result<Option<Vec<u32>>> {
        let scope = self.assertions.with_nominals(assertions.to_vec(), &self.context.terminology);
        Ok(match World::new(self.context, self.assertions, &scope, (false, true))? {
            Answer::Conflict(core) => Some(core),
            _ => None,
        })
    }

    /// Adds one assertion after another to one model, which finds most conflicts in linear time.
    fn many_cores(&mut self, in_use: &[u32]) -> Result<Vec<Vec<u32>>> {
        let nominals = self.assertions.with_nominals(Vec::new(), &self.context.terminology).individuals;
        let mentions =
            |&at: &u32| self.assertions.individuals(at, &self.context.terminology).into_iter().map(move |it| (it, at));
        let about =
            Adjacency::new(in_use.iter().flat_map(mentions).filter(|&(it, _)| it < crate::graph::FIRST_UNNAMED));
        let (mut tableau, mut cores) = (self.assertions.new_tableau(false), Vec::new());
        let assertions = &*self.assertions;
        self.context
            .search(&mut tableau, Aims::NONE)
            .run(|search| nominals.iter().try_for_each(|&nominal| assertions.enter(nominal, search).map(drop)))?;
        for (_, at) in sorted(in_use.iter().map(|&at| (self.is_link(at), at))) {
            let (before, assertions) = (tableau.snapshot(), &*self.assertions);
            let individuals = assertions.individuals(at, &self.context.terminology);
            let end = self.context.search(&mut tableau, Aims::NONE).run(|search| {
                individuals.iter().try_for_each(|&individual| assertions.enter(individual, search).map(drop))?;
                assertions.assert(at, true, search)
            })?;
            let End::Clash(cause) = end else { continue };
            let (tags, is_certain) = (tableau.graph.causes.tags(cause), tableau.graph.causes.is_certain(cause));
            tableau.restore(before);
            let nearby = individuals.iter().flat_map(|&individual| about[individual].iter().take(MOST_NEARBY)).copied();
            cores.extend(if is_certain { Some(tags) } else { self.core(&sorted(nearby.chain(tags)))? });
        }
        Ok(cores)
    }

    /// Being the same as another is one.
    fn is_link(&self, at: u32) -> bool {
        match self.assertions.list[at as usize].fact {
            Fact::Member(_, class) => {
                !class.is_negated() && matches!(self.context.terminology.exprs.form(class), Form::Individual(_))
            }
            Fact::Link(..) => true,
        }
    }

    fn set_aside(&mut self, conflict: &[u32]) {
        let has_link = conflict.iter().any(|&at| self.is_link(at));
        let mut individuals = Vec::new();
        for &at in conflict {
            if has_link && !self.is_link(at) {
                continue;
            }
            let mentioned = self.assertions.individuals(at, &self.context.terminology);
            individuals.extend(&mentioned[..if has_link { 2 } else { 1 }]);
            let Assertion { fact, position, ref mut is_set_aside } = self.assertions.list[at as usize];
            if let (Fact::Link(from, role, to), false) = (fact, std::mem::replace(is_set_aside, true)) {
                for (end, role) in [(from, role), (to, role.inverse())] {
                    let fact = Fact::Member(end, self.context.terminology.exprs.some(role, Expr::TOP));
                    self.assertions.list.push(Assertion { fact, position, is_set_aside: false });
                }
            }
        }
        let members = conflict.iter().map(|&at| &self.assertions.list[at as usize]);
        let pattern = sorted(members.clone().map(|assertion| self.pattern(assertion.fact)));
        self.conflicts.push(Conflict { individuals, positions: sorted(members.map(|it| it.position)), pattern });
    }

    fn pattern(&self, fact: Fact) -> Result<Expr, RoleId> {
        let exprs = &self.context.terminology.exprs;
        match fact {
            Fact::Link(_, role, _) => Err(role),
            Fact::Member(_, class) => match *exprs.form(class) {
                Form::AtLeast(1, role, value) if matches!(exprs.form(value), Form::Value(_) | Form::Individual(_)) => {
                    Err(role)
                }
                Form::Individual(_) => Ok(Expr::TOP),
                _ => Ok(class),
            },
        }
    }
}
