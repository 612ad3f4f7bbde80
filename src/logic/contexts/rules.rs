//! SROIQ-RL axioms as Horn rules, each with the contexts in which it holds.

use super::hierarchy::Context;
use super::repository::Repository;
use crate::answers::{Construct, Ignored, Loss};
use crate::error::{Error, Result};
use crate::graph::{Dataset, Id, Map, Names, sorted, term};
use crate::owl::{Concepts, Statement};
use crate::rules::clause::{Clause, Predicate};
use crate::rules::translate::{Reading, Translator};
use crate::vocab::*;

pub struct Rule {
    pub clause: Clause,
    /// The default, where the rule may be overridden.
    pub default: Option<u32>,
    /// A position in [`Program::scopes`].
    pub scope: usize,
    /// A position in [`Repository::statements`]. `None` for the rules that define an expression.
    pub statement: Option<usize>,
}

impl Rule {
    fn everywhere(clause: Clause) -> Self {
        Self { clause, default: None, scope: 0, statement: None }
    }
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
        let mut translator = Translator::new(concepts, Reading::Contexts(&|_| Vec::new()));
        let clauses: Vec<Clause> =
            statements.flat_map(|statement| translator.axiom(statement).unwrap_or_default()).flatten().collect();
        let rules = clauses.into_iter().chain(translator.definitions).map(Rule::everywhere).collect();
        Self { rules, scopes: vec![vec![0]], ..Self::default() }.with_individuals(dataset)
    }

    pub fn compile(repository: &mut Repository, dataset: &Dataset, ignored: &mut Ignored) -> Result<Self> {
        let mut concepts = std::mem::take(&mut repository.concepts);
        let (hierarchy, evaluated) = (&repository.hierarchy, |term| repository.evaluated(term));
        let mut translator = Translator::new(&mut concepts, Reading::Contexts(&evaluated));
        let mut program = Self { scopes: vec![(0..=hierarchy.global()).collect()], ..Self::default() };
        let mut scopes: Map<(Context, Option<usize>), usize> = Map::default();

        for (position, (context, statement)) in repository.statements.iter().enumerate() {
            let parts = translator.axiom(statement).unwrap_or_else(|construct| {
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
                    rules.iter().map(move |clause| Rule {
                        clause: clause.clone(),
                        scope,
                        default,
                        statement: Some(position),
                    })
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
        program.rules.extend(translator.definitions.into_iter().map(Rule::everywhere));
        for place in sorted(translator.unknown_places) {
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
            .flat_map(|rule| &rule.clause.body)
            .any(|pattern| pattern.predicate == Predicate::Class(Concepts::TOP))
    }

    fn with_individuals(mut self, dataset: &Dataset) -> Self {
        let patterns = || self.rules.iter().flat_map(|rule| rule.clause.body.iter().chain([&rule.clause.head]));
        if self.is_about_everything() {
            let constants = patterns().flat_map(|pattern| &pattern.terms).filter_map(|term| term.constant());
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
