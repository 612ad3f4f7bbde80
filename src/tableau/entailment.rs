//! Which of the things that one model says hold in all. Each further model is made to lack as many as it can, so no pair of
//! classes is tested that some model tells apart.

use super::reading::{self, Links, Reading};
use super::search::{Kind, NodeId, Wishes};
use super::terminology::{Expr, Form, Mark};
use super::world::{Answer, Context, Found, Question, World};
use crate::error::{Error, Result};
use crate::graph::{Id, Map, sorted};
use crate::owl::{Role, RoleId};

/// Work on one world.
pub struct Inquiry<'a> {
    pub world: &'a mut World,
    pub context: &'a mut Context,
    pub links: &'a mut Links,
}

/// The conclusions about one individual.
#[derive(Default)]
struct Standing {
    individual: Option<Id>,
    certain: Vec<Id>,
    /// Those that have held in each model so far, and the class that denies each.
    doubtful: Vec<Id>,
    denials: Vec<Expr>,
}

struct Denials<'a> {
    standings: &'a [Standing],
    by_node: &'a Map<NodeId, usize>,
}

impl Wishes for Denials<'_> {
    fn of(&self, node: NodeId) -> &[Expr] {
        self.by_node.get(&node).map_or(&[], |&at| &self.standings[at].denials)
    }
}

/// Passes on any answer but a model.
macro_rules! model {
    ($answer:expr) => {
        match $answer {
            Answer::Model(found) => found,
            Answer::Conflict(tags) => return Ok(Answer::Conflict(tags)),
            Answer::Foreign => return Ok(Answer::Foreign),
        }
    };
}

impl Inquiry<'_> {
    /// In order: the named classes of the question's individual and, if it has a name, its links. Some are `known` already.
    pub fn conclusions(&mut self, question: Question<'_>, known: &[Id]) -> Result<Answer<Vec<Id>>> {
        let mut standings = [model!(self.first_reading(question, known)?)];
        model!(self.settle(&mut standings, question)?);
        Ok(Answer::Model(sorted(standings[0].certain.iter().chain(known).copied())))
    }

    /// The same for many, with no default on. It is an error if there are more than `limit` in all.
    pub fn conclusions_of_all(&mut self, individuals: &[Id], limit: u64) -> Result<Answer<Vec<Vec<Id>>>> {
        let (mut standings, mut room) = (Vec::new(), limit.max(crate::options::DEFAULT_MAX_DERIVED));
        for &individual in individuals {
            self.context.deadline.check()?;
            let standing = model!(self.first_reading(Question::about(Some(individual), &[]), &[])?);
            room = room.checked_sub(standing.certain.len() as u64).ok_or_else(|| Error::too_many(limit))?;
            standings.push(standing);
        }
        model!(self.settle(&mut standings, Question::about(None, &[]))?);
        Ok(Answer::Model(standings.into_iter().map(|standing| sorted(standing.certain)).collect()))
    }

    /// In order: the properties that link all that this one does. There is a conflict if it links nothing.
    pub fn properties_above(&mut self, property: Id) -> Result<Answer<Vec<Id>>> {
        let terminology = &mut self.context.terminology;
        let (role, marker) = (terminology.roles.add(Role::Named(property)), terminology.class(Id::MAX));
        let classes = [terminology.exprs.some(role, marker)];
        let (question, links) = (Question::about(None, &classes), &mut *self.links);
        let possible = model!(self.world.ask(self.context, question, &mut |Found { search, subject, .. }| {
            let (graph, roles) = (&search.tableau.graph, &search.terminology.roles);
            let may_be_marked = |node: NodeId| graph[node].has(marker) || graph[node].kind == Kind::Literal;
            let edges = graph[subject.0].edges.iter().filter(|edge| may_be_marked(edge.to));
            let has_detours = roles.has_mixed_chains() || !search.tableau.is_isolated;
            let by_paths = if has_detours { links.paths_from(search, subject.0) } else { Vec::new() };
            sorted(edges.flat_map(|edge| roles.above(edge.role)).copied().chain(by_paths))
        })?);
        let (terminology, mut standing) = (&mut self.context.terminology, Standing::default());
        for above in sorted(possible.into_iter().chain(terminology.roles.above(role).iter().copied())) {
            match terminology.roles.name(above) {
                Some(name) if terminology.roles.is_below(role, above) => standing.certain.push(name),
                Some(name) => standing.doubt(name, terminology.exprs.some(above, marker)),
                None => {}
            }
        }
        let mut standings = [standing];
        model!(self.settle(&mut standings, question)?);
        Ok(Answer::Model(sorted(standings[0].certain.iter().copied())))
    }

    fn first_reading(&mut self, question: Question<'_>, known: &[Id]) -> Result<Answer<Standing>> {
        let links = &mut *self.links;
        let (mut reading, paths) =
            model!(self.world.ask(self.context, question, &mut |Found { search, subject, .. }| {
                let mut reading = reading::classes(search, subject);
                if question.individual.is_none() {
                    return (reading, Vec::new());
                }
                links.read(search, subject, &mut reading);
                (reading, links.paths_from(search, subject.0))
            })?);
        if !paths.is_empty() {
            reading.extend(model!(self.follow(question, &paths)?));
        }
        let mut standing = Standing { individual: question.individual, ..Standing::default() };
        for same in sorted(reading).chunk_by(|a, b| a.0 == b.0) {
            match same[same.len() - 1] {
                (conclusion, true) => standing.certain.push(conclusion),
                (conclusion, _) if known.binary_search(&conclusion).is_ok() => {}
                (conclusion, _) => {
                    standing.doubt(conclusion, self.links.class(conclusion, &mut self.context.terminology))
                }
            }
        }
        Ok(Answer::Model(standing))
    }

    /// The links by properties with chains. A path may lead through parts of the model that are not built.
    fn follow(&mut self, question: Question<'_>, properties: &[RoleId]) -> Result<Answer<Reading>> {
        let exprs = &mut self.context.terminology.exprs;
        let marking = |&property: &RoleId| {
            let reached = exprs.mark(Mark::Reached(property));
            exprs.only(property, reached)
        };
        let classes: Vec<Expr> = properties.iter().map(marking).chain(question.classes.iter().copied()).collect();
        let links = &mut *self.links;
        self.world.ask(self.context, Question { classes: &classes, ..question }, &mut |found| {
            links.read_reached(&found, properties)
        })
    }

    /// Leaves nothing doubtful. The question gives the classes and defaults of each individual.
    fn settle(&mut self, standings: &mut [Standing], question: Question<'_>) -> Result<Answer<()>> {
        let exprs = &mut self.context.terminology.exprs;
        let node = |standing: &Standing| self.world.first_node(exprs.find(&Form::Individual(standing.individual?))?);
        let in_doubt = standings.iter().enumerate().filter(|(_, standing)| !standing.doubtful.is_empty());
        let by_node: Map<NodeId, usize> = in_doubt.filter_map(|(at, standing)| Some((node(standing)?, at))).collect();
        for at in 0..standings.len() {
            while let Some((conclusion, denial)) = standings[at].doubtful.pop().zip(standings[at].denials.pop()) {
                let classes = [question.classes, &[denial]].concat();
                let others = &*standings;
                let wishes = Denials { standings: others, by_node: &by_node };
                let own = &others[at];
                let test = Question {
                    individual: own.individual,
                    classes: &classes,
                    own_wishes: &own.denials,
                    wishes: &wishes,
                    is_on: question.is_on,
                };
                let answer = self.world.ask(self.context, test, &mut |mut found| {
                    let later =
                        found.is_fresh.then_some(&by_node).into_iter().flatten().filter(|&(_, &other)| other > at);
                    let nodes: Vec<_> =
                        later.map(|(&node, &other)| (node, other)).chain([(found.subject.0, at)]).collect();
                    nodes
                        .into_iter()
                        .map(|(node, other)| (other, others[other].still_holding(&mut found, node)))
                        .collect::<Vec<_>>()
                })?;
                match answer {
                    Answer::Model(holding) => {
                        holding.into_iter().for_each(|(other, holds)| standings[other].keep(&holds))
                    }
                    Answer::Conflict(_) => standings[at].certain.push(conclusion),
                    Answer::Foreign => return Ok(Answer::Foreign),
                }
            }
        }
        Ok(Answer::Model(()))
    }
}

impl Standing {
    fn doubt(&mut self, conclusion: Id, class: Expr) {
        self.doubtful.push(conclusion);
        self.denials.push(!class);
    }

    /// By doubtful conclusion: whether a model leaves it possible.
    fn still_holding(&self, found: &mut Found<'_, '_>, node: NodeId) -> Vec<bool> {
        let (node, _) = found.search.tableau.graph.survivor(node);
        let (own, exprs) = (&found.search.tableau.graph[node], &found.search.terminology.exprs);
        let is_name =
            |denial: Expr| denial.is_negated() && matches!(exprs.form(denial), Form::Class(_) | Form::Individual(_));
        self.denials.iter().map(|&denial| if is_name(denial) { own.has(!denial) } else { !own.has(denial) }).collect()
    }

    fn keep(&mut self, holds: &[bool]) {
        let pairs = self.doubtful.iter().zip(&self.denials).zip(holds).filter(|(_, holds)| **holds);
        (self.doubtful, self.denials) = pairs.map(|((&conclusion, &denial), _)| (conclusion, denial)).unzip();
    }
}
