//! SROIQ-RL axioms as Horn rules, each with the contexts in which it holds.

use super::hierarchy::Context;
use super::repository::Repository;
use crate::answers::{Construct, Ignored, Loss, Side};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map, Names, Set, sorted, term};
use crate::owl::{Axiom, Concept, ConceptId, Concepts, Role, Statement};
use crate::vocab::*;

mod normalise;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Predicate {
    False,
    /// A named class, or an expression that rules of its own define.
    Class(ConceptId),
    Role(Id),
    /// That an instance of this default is not overridden.
    Applies(u32),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Term {
    Variable(usize),
    Constant(Id),
}

#[derive(Debug, Clone)]
pub struct Pattern {
    pub predicate: Predicate,
    pub terms: Vec<Term>,
    /// Set if it is read in another context than the rule's.
    pub context: Option<Context>,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub body: Vec<Pattern>,
    pub head: Pattern,
    /// Two variables of which the first must be less, so that each pair of distinct values is met once.
    pub ordered: Option<[usize; 2]>,
    /// The terms that an instance of the axiom is about.
    pub instance: Vec<Term>,
    /// The default, where the rule may be overridden.
    pub default: Option<u32>,
    /// A position in [`Program::scopes`].
    pub scope: usize,
    /// A position in [`Repository::statements`]. `None` for the rules that define an expression.
    pub statement: Option<usize>,
}

pub struct ContextDefault {
    pub statement: usize,
    pub relation: usize,
    /// In order: the contexts from which it is handed down along its relation.
    pub sources: Vec<Context>,
}

#[derive(Default)]
pub struct Program {
    pub rules: Vec<Rule>,
    /// Sets of contexts, in order. The first holds all.
    pub scopes: Vec<Vec<Context>>,
    pub defaults: Vec<ContextDefault>,
    /// The named individuals, if a rule needs `owl:Thing`.
    pub individuals: Vec<Id>,
}

impl Program {
    /// The rules that some strict statements give, without `eval`.
    pub fn of_one_context<'a>(
        statements: impl Iterator<Item = &'a Statement>,
        concepts: &mut Concepts,
        dataset: &Dataset,
    ) -> Self {
        let mut normaliser = normalise::Normaliser::new(concepts, &|_| Vec::new());
        let rules: Vec<Rule> =
            statements.flat_map(|statement| normaliser.rules(statement).unwrap_or_default()).flatten().collect();
        Self { rules: [rules, normaliser.definitions].concat(), scopes: vec![vec![0]], ..Self::default() }
            .with_individuals(dataset)
    }

    pub fn compile(repository: &mut Repository, dataset: &Dataset, ignored: &mut Ignored) -> Result<Self> {
        let mut concepts = std::mem::take(&mut repository.concepts);
        let (hierarchy, evaluated) = (&repository.hierarchy, |term| repository.evaluated(term));
        let mut normaliser = normalise::Normaliser::new(&mut concepts, &evaluated);
        let mut program = Self { scopes: vec![(0..=hierarchy.global()).collect()], ..Self::default() };
        let mut scopes: Map<(Context, Option<usize>), usize> = Map::default();

        for (position, (context, statement)) in repository.statements.iter().enumerate() {
            let parts = normaliser.rules(statement).unwrap_or_else(|construct| {
                ignored.add(
                    construct,
                    if statement.default.is_some() { Loss::Default } else { Loss::Axiom },
                    [statement.triple],
                );
                Vec::new()
            });
            let relations = relations(repository, *context, statement, dataset)?;
            for (rules, relation) in
                parts.iter().flat_map(|rules| relations.iter().map(move |&relation| (rules, relation)))
            {
                // The contexts in which it is strict; then, for a default, those in which it may be overridden.
                let scope = *scopes.entry((*context, relation)).or_insert_with(|| {
                    let strict = hierarchy.at_or_below(*context, relation);
                    let below = relation.map(|relation| hierarchy.below(&strict, relation)).unwrap_or_default();
                    let overridable = below.into_iter().filter(|other| strict.binary_search(other).is_err()).collect();
                    program.scopes.extend([strict, overridable]);
                    program.scopes.len() - 2
                });
                let placed = |scope, default| {
                    rules.iter().map(move |rule| Rule { scope, default, statement: Some(position), ..rule.clone() })
                };
                program
                    .rules
                    .extend(placed(scope, None).filter(|_| relation.is_none() || *context != hierarchy.global()));
                if let Some(relation) = relation {
                    program.rules.extend(placed(scope + 1, Some(program.defaults.len() as u32)));
                    program.defaults.push(ContextDefault {
                        statement: position,
                        relation,
                        sources: program.scopes[scope].clone(),
                    });
                }
            }
        }
        program.rules.extend(normaliser.definitions);
        for place in sorted(normaliser.unknown_places) {
            let uses = dataset
                .union()
                .iter()
                .filter(|triple| matches!(triple[1], EVAL_IN | CKR_EVAL_META) && triple[2] == place);
            ignored.add(Construct::EvalIn(place), Loss::Axiom, uses.copied());
        }
        repository.concepts = concepts;
        Ok(program.with_individuals(dataset))
    }

    /// Whether a rule needs `owl:Thing`.
    pub fn is_about_everything(&self) -> bool {
        self.rules
            .iter()
            .flat_map(|rule| &rule.body)
            .any(|pattern| pattern.predicate == Predicate::Class(Concepts::TOP))
    }

    fn with_individuals(mut self, dataset: &Dataset) -> Self {
        let patterns = || self.rules.iter().flat_map(|rule| rule.body.iter().chain([&rule.head]));
        if self.is_about_everything() {
            let constants = patterns()
                .flat_map(|pattern| &pattern.terms)
                .filter_map(|term| if let Term::Constant(id) = term { Some(*id) } else { None });
            self.individuals = sorted(constants.filter(|&id| !term::is_literal(dataset.terms.text(id))));
        }
        self
    }
}

/// The relations that a statement is defeasible over, or one `None` if it is strict.
fn relations(
    repository: &Repository,
    context: Context,
    statement: &Statement,
    dataset: &Dataset,
) -> Result<Vec<Option<usize>>> {
    let Some(default) = &statement.default else { return Ok(vec![None]) };
    let (relations, names) = (&repository.hierarchy.relations, Names::new(dataset));
    let error = |problem: String| {
        Error::input(problem).at(names.place_of("the default ", statement.triple, statement.evidence))
    };
    let find = |&over: &Id| {
        let name = match over {
            CKR_OVER_TIME => CKR_LATER,
            CKR_OVER_COVERAGE => CKR_NARROWER,
            name => name,
        };
        let position = relations.iter().position(|relation| relation.name == Some(name));
        position.map(Some).ok_or_else(|| error(format!("{} is not declared a ty:ContextRelation", names.term(name))))
    };
    match &default.over[..] {
        [] | [CKR_DEFEASIBLE] if context == repository.hierarchy.global() => Ok(vec![Some(relations.len() - 1)]),
        [] | [CKR_DEFEASIBLE] if relations.len() <= 2 => Ok(vec![Some(0)]),
        [] | [CKR_DEFEASIBLE] => {
            Err(error("there are several context relations, so it needs ty:defeasibleOver".to_owned()))
        }
        over => over.iter().map(find).collect(),
    }
}
