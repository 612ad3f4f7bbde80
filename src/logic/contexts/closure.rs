//! The strict rules of all contexts, closed together. Each context has its own copy of each predicate.

use super::hierarchy::Context;
use super::rules::Program;
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, FIRST_UNNAMED, Id, Map, Set, Spellings, Triple};
use crate::logic::Input;
use crate::options::DEFAULT_MAX_DERIVED;
use crate::owl::Concepts;
use crate::rules::clause::{Literal, Predicate};
use crate::rules::{Closure, Conclusions, Engine, Grounds, Layer, Pattern, Prover, Rule, RuleId, Triggers, Way};
use crate::vocab::TYPE;
use std::sync::Arc;

/// The ids of the contexts' predicates, which come after those of the class expressions.
struct Predicates {
    first: Id,
    list: Vec<(Context, Id)>,
    ids: Map<(Context, Id), Id>,
}

impl Predicates {
    fn id(&mut self, context: Context, predicate: Id) -> Id {
        *self.ids.entry((context, predicate)).or_insert_with(|| {
            self.list.push((context, predicate));
            self.first + self.list.len() as Id - 1
        })
    }
}

/// Where one of the engine's rules comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    /// A position in [`Program::rules`]. `None` says that an individual is a thing.
    pub rule: Option<u32>,
    pub context: Context,
}

pub struct Strict {
    predicates: Predicates,
    rules: Vec<Rule>,
    pub origins: Vec<Origin>,
    triggers: Triggers,
    spellings: Spellings,
    max_derived: u64,
    pub closure: Closure,
    pub facts: Arc<Layer>,
}

struct OnlyRules;

impl Grounds for OnlyRules {
    fn is_given(&self, _: Triple) -> bool {
        false
    }
}

impl Strict {
    pub fn new(program: &Program, concepts: &Concepts, input: Input<'_>) -> Result<Self> {
        let mut predicates =
            Predicates { first: FIRST_UNNAMED + concepts.len(), list: Vec::new(), ids: Map::default() };
        let class_id = |class| concepts.term(class).filter(|_| class != Concepts::TOP).unwrap_or(FIRST_UNNAMED + class);
        let (mut rules, mut origins) = (Vec::new(), Vec::new());
        for &context in &program.scopes[0] {
            let is_a = predicates.id(context, TYPE);
            rules.extend(
                program
                    .individuals
                    .iter()
                    .map(|&individual| Rule::new([], Pattern::of([individual, is_a, class_id(Concepts::TOP)]))),
            );
            origins.resize(rules.len(), Origin { rule: None, context });
        }
        for (position, rule) in (0..).zip(&program.rules) {
            input.deadline.check()?;
            for &context in &program.scopes[rule.scope] {
                let ids = |literal: &Literal| {
                    let mut id = |predicate| predicates.id(literal.context.unwrap_or(context), predicate);
                    match literal.predicate {
                        Predicate::Class(class) => (id(TYPE), Some(class_id(class))),
                        Predicate::Role(property) => (id(property), None),
                        other => unreachable!("{other:?} is no premise or fact of a context"),
                    }
                };
                rules.push(rule.clause.rule(rule.default.is_some(), ids));
                origins.push(Origin { rule: Some(position), context });
            }
        }
        let spellings = Spellings::new(&input.dataset.terms);
        let triggers = Triggers::new(&rules, 0..rules.len() as RuleId, &spellings);
        // The global knowledge is closed in every context and written in none, so a small limit is left to the exact count.
        let max_derived = input.options.max_derived.max(DEFAULT_MAX_DERIVED);
        let mut closure = Closure::default();
        let mut strict = Self {
            predicates,
            rules,
            origins,
            triggers,
            spellings,
            max_derived,
            facts: closure.seal(),
            closure: Closure::default(),
        };
        strict.engine(&input.dataset.terms, input.deadline).close(&mut closure, Vec::new())?;
        (strict.facts, strict.closure) = (closure.seal(), closure);
        Ok(strict)
    }

    pub fn engine<'a>(&'a self, terms: &'a Dictionary, deadline: &'a Deadline) -> Engine<'a> {
        let Self { rules, triggers, spellings, max_derived, .. } = self;
        Engine { rules, triggers, terms, goal: None, spellings, deadline, max_derived: *max_derived, input_size: 0 }
    }

    /// The engine's fact for a triple in a context.
    pub fn fact(&self, context: Context, [subject, predicate, object]: Triple) -> Option<Triple> {
        Some([subject, *self.predicates.ids.get(&(context, predicate))?, object])
    }

    /// The assertion that a fact makes, and where, unless it is about a class expression.
    pub fn assertion(&self, [subject, predicate, object]: Triple) -> Option<(Context, Triple)> {
        let (context, predicate) = self.predicates.list[(predicate - self.predicates.first) as usize];
        (object < FIRST_UNNAMED).then_some((context, [subject, predicate, object]))
    }

    /// The rules that prove some certain facts, premises first.
    pub fn rules_behind(&self, facts: &[Triple], terms: &Dictionary, deadline: &Deadline) -> Result<Vec<RuleId>> {
        let engine = self.engine(terms, deadline);
        let by_head = Conclusions::new(&engine);
        let mut prover = Prover::new(&engine, &by_head, &self.closure, &self.closure, &OnlyRules);
        let (mut waiting, mut met, mut rules) = (facts.to_vec(), Set::default(), Vec::new());
        while let Some(fact) = waiting.pop() {
            prover.prove(fact)?;
            if let Some(derivation) = prover.derivation(fact).filter(|_| met.insert(fact)) {
                rules.extend(if let Way::Rule(rule) = derivation.way { Some(rule) } else { None });
                waiting.extend(&derivation.premises);
            }
        }
        rules.reverse();
        Ok(rules)
    }
}
