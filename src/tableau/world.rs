//! A model of some individuals, which each question about them extends and then takes back.

use super::assertions::{Assertions, Fact, Scope};
use super::search::{Aims, Cause, End, Kind, Knowledge, NodeId, Search, Snapshot, Step, Tableau, Wishes};
use super::terminology::{Expr, Terminology};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::Id;

/// What all searches of a run share.
pub struct Context {
    pub terminology: Terminology,
    pub knowledge: Knowledge,
    pub deadline: Deadline,
}

pub enum Answer<T> {
    Model(T),
    /// With the tags of the assumptions that are to blame.
    Conflict(Vec<u32>),
    /// It takes individuals that this world lacks.
    Foreign,
}

/// Whether someone can be in some classes and obey some defaults.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// `None` for one with no name. An individual that the world lacks is added to it.
    pub individual: Option<Id>,
    pub classes: &'a [Expr],
    pub is_on: Option<&'a dyn Fn(u32) -> bool>,
    /// The classes that it, and the other nodes, should have if they can.
    pub own_wishes: &'a [Expr],
    pub wishes: &'a dyn Wishes,
}

struct WithOwn<'a>(NodeId, Question<'a>);

impl Wishes for WithOwn<'_> {
    fn of(&self, node: NodeId) -> &[Expr] {
        if node == self.0 { self.1.own_wishes } else { self.1.wishes.of(node) }
    }
}

impl<'a> Question<'a> {
    pub fn about(individual: Option<Id>, classes: &'a [Expr]) -> Self {
        Self { individual, classes, is_on: None, own_wishes: &[], wishes: &() }
    }
}

/// A model that answers a question.
pub struct Found<'s, 'a> {
    pub search: &'s mut Search<'a>,
    /// The node of the individual, and why it is that one.
    pub subject: (NodeId, Cause),
    pub before: Snapshot,
    /// Whether every choice was made anew.
    pub is_fresh: bool,
}

pub struct World {
    model: Tableau,
    /// The model as it was before its first choice, once a question has needed other choices.
    start: Option<Tableau>,
}

impl Context {
    pub fn search<'a>(&'a mut self, tableau: &'a mut Tableau, aims: Aims<'a>) -> Search<'a> {
        Search {
            tableau,
            terminology: &mut self.terminology,
            knowledge: &mut self.knowledge,
            aims,
            deadline: &self.deadline,
        }
    }
}

impl Assertions {
    pub fn new_tableau(&self, is_isolated: bool) -> Tableau {
        Tableau::new(is_isolated, self.groups)
    }

    /// The individual's node, which is added if it has none, and why it is that one.
    pub fn enter(&self, individual: Id, search: &mut Search<'_>) -> Step<(NodeId, Cause)> {
        let name = search.terminology.exprs.individual(individual);
        if let Some(home) = search.tableau.graph.home(name) {
            return Ok(home);
        }
        let node = search.add_home(name, if self.with_iri.contains(&individual) { Kind::Named } else { Kind::Root })?;
        for &group in self.differences.get(&individual).into_iter().flatten() {
            search.tableau.graph.add_to_group(node, group, Cause::NONE);
        }
        Ok((node, Cause::NONE))
    }

    /// With `is_tagged`, a conflict that needs it has its position.
    pub fn assert(&self, at: u32, is_tagged: bool, search: &mut Search<'_>) -> Step {
        let tag = if is_tagged { search.tableau.graph.causes.assumed(at) } else { Cause::NONE };
        match self.list[at as usize].fact {
            Fact::Member(individual, class) => {
                let (node, why) = self.enter(individual, search)?;
                let cause = search.tableau.graph.causes.both(tag, why);
                search.tableau.graph.add(node, class, cause)
            }
            Fact::Link(from, role, to) => {
                let [(from, why_from), (to, why_to)] = [self.enter(from, search)?, self.enter(to, search)?];
                let cause = search.tableau.graph.causes.all([tag, why_from, why_to]);
                search.link(from, role, to, cause)
            }
        }
    }
}

impl World {
    /// It has no individual, and stops at any that the axioms lead to.
    pub fn empty() -> Self {
        Self { model: Tableau::new(true, 0), start: None }
    }

    pub fn new(
        context: &mut Context,
        assertions: &Assertions,
        scope: &Scope,
        (is_isolated, is_tagged): (bool, bool),
    ) -> Result<Answer<Self>> {
        let mut model = assertions.new_tableau(is_isolated);
        let end = context.search(&mut model, Aims::NONE).run(|search| {
            scope.individuals.iter().try_for_each(|&individual| assertions.enter(individual, search).map(drop))?;
            scope.assertions.iter().try_for_each(|&at| assertions.assert(at, is_tagged, search))?;
            search.expand_all()?;
            search.tableau.graph.clear_queue();
            Ok(())
        })?;
        Ok(match end {
            End::Model => Answer::Model(Self { model, start: None }),
            End::Clash(cause) => Answer::Conflict(model.graph.causes.tags(cause)),
            End::Foreign => Answer::Foreign,
        })
    }

    /// The node that an individual of the world was given, which is the same in each of its models.
    pub fn first_node(&self, name: Expr) -> Option<NodeId> {
        self.model.graph.first_home(name)
    }

    /// Tries the model's choices first, which takes time only for what the question changes.
    pub fn ask<T>(
        &mut self,
        context: &mut Context,
        question: Question<'_>,
        read: &mut impl FnMut(Found<'_, '_>) -> T,
    ) -> Result<Answer<T>> {
        if let Some(answer) = extend(&mut self.model, context, question, false, read)? {
            return Ok(answer);
        }
        let start = self.start.get_or_insert_with(|| self.model.without_choices());
        Ok(extend(start, context, question, true, read)?.expect("there is no choice to blame"))
    }
}

/// `None` if the choices that the tableau has made stand in the way.
fn extend<T>(
    tableau: &mut Tableau,
    context: &mut Context,
    question: Question<'_>,
    is_fresh: bool,
    read: &mut impl FnMut(Found<'_, '_>) -> T,
) -> Result<Option<Answer<T>>> {
    let (before, name) = (tableau.snapshot(), question.individual.map(|it| context.terminology.exprs.individual(it)));
    let home = name.and_then(|name| tableau.graph.home(name));
    let (node, why) = home.unwrap_or((tableau.graph.len(), Cause::NONE));
    let wishes = WithOwn(node, question);
    let mut search = context.search(tableau, Aims { is_on: question.is_on.unwrap_or(&|_| false), wishes: &wishes });
    let end = search.run(|search| {
        match (home, name) {
            (Some(_), _) => {}
            (None, Some(name)) => _ = search.add_home(name, Kind::Root)?,
            (None, None) => _ = search.add_root(Kind::Root),
        }
        let mut classes = question.classes.iter().copied().chain(question.is_on.map(|_| Expr::SUBJECT));
        classes.try_for_each(|class| search.tableau.graph.add(node, class, why))
    });
    let answer = end.map(|end| match end {
        End::Model => {
            let (node, merged) = search.tableau.graph.survivor(node);
            let subject = (node, search.tableau.graph.causes.both(why, merged));
            Some(Answer::Model(read(Found { search: &mut search, subject, before: before.0, is_fresh })))
        }
        End::Clash(cause) => {
            let causes = &search.tableau.graph.causes;
            causes.is_certain(cause).then(|| Answer::Conflict(causes.tags(cause)))
        }
        End::Foreign => Some(Answer::Foreign),
    });
    tableau.restore(before);
    answer
}
