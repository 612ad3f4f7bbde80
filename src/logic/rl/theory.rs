//! The strict closure. Data can state schema, so the schema is compiled again for as long as it grows.

use super::rulebook::Rulebook;
use super::schema::Schema;
use super::symbols::{BELOW_BY_FORM, ON, Symbols};
use super::terms::UsedTerms;
use super::{axiomatic, compile, hierarchy};
use crate::deadline::Deadline;
use crate::error::Result;
use crate::graph::{Dictionary, FIRST_UNNAMED, Set, Spellings, Triple, TripleSet, sorted};
use crate::logic::Input;
use crate::rules::{Aliases, Closure, Engine, Instance, Layer, Pattern, Rule, RuleId, Triggers};
use crate::survey::{Extent, Withheld};
use crate::vocab::{SC_T, SP_T};
use std::sync::Arc;

pub struct Theory {
    pub schema: Schema,
    pub symbols: Symbols,
    pub book: Rulebook,
    /// By default: its rule.
    pub default_rules: Vec<RuleId>,
    /// It is filled only if there are defaults.
    pub used: UsedTerms,
    triggers: Triggers,
    pub spellings: Spellings,
    /// Asserted triples that look strict and are defaults.
    pub withheld: Set<Triple>,
    /// The other asserted triples. They are the closure's first layer.
    pub premises: Arc<Layer>,
    pub closure: Closure,
    pub aliases: Aliases,
    max_derived: u64,
}

impl Theory {
    pub fn new(input: Input<'_>) -> Result<Self> {
        let Input { dataset, annotations, options, .. } = input;
        let mut withheld =
            Withheld::new(dataset.union(), Extent::AllGraphs, dataset, annotations, options.max_nesting).triples();
        withheld.retain(|triple| !matches!(triple[1], SC_T | SP_T));
        let premises = match withheld.is_empty() {
            true => dataset.union().clone(),
            false => TripleSet::of_sorted(
                dataset.union().iter().copied().filter(|triple| !withheld.contains(triple)).collect(),
            ),
        };
        let (premises, spellings) = (Arc::new(Layer::new(premises)), Spellings::new(&dataset.terms));
        let mut theory = Self {
            schema: Schema::read(input)?,
            symbols: Symbols::default(),
            book: Rulebook::default(),
            default_rules: Vec::new(),
            used: UsedTerms::default(),
            triggers: Triggers::new(&[], [], &spellings),
            spellings,
            withheld,
            closure: Closure::of(Arc::clone(&premises)),
            premises,
            aliases: Aliases::default(),
            max_derived: options.max_derived,
        };
        loop {
            theory.close_schema(input)?;
            let (rules, derived) = theory.close_data(input)?;
            if !theory.learn(&rules, &derived, input)? {
                break;
            }
        }
        theory.book.finish();
        theory.aliases = theory.closure.equalities.aliases();
        let (mut clashes, mut met) = (std::mem::take(&mut theory.closure.clashes), Set::default());
        clashes.retain(|clash| met.insert(theory.clash_key(clash, &theory.closure)));
        theory.closure.clashes = clashes;
        Ok(theory)
    }

    pub fn engine<'a>(&'a self, terms: &'a Dictionary, deadline: &'a Deadline) -> Engine<'a> {
        let Self { book, triggers, spellings, max_derived, premises, .. } = self;
        Engine {
            rules: &book.rules,
            triggers,
            terms,
            goal: None,
            spellings,
            deadline,
            max_derived: *max_derived,
            input_size: premises.facts().len(),
        }
    }

    /// The same for a clash that is found again, from another premise or under other names.
    pub fn clash_key(&self, clash: &Instance, closure: &Closure) -> impl Eq + std::hash::Hash + use<> {
        let origin = &self.book.origins[clash.rule as usize];
        (origin.law, origin.statement, sorted(clash.premises.iter().map(|&premise| closure.equalities.rooted(premise))))
    }

    fn close(&mut self, rules: &[RuleId], facts: Vec<Triple>, input: Input<'_>) -> Result<Arc<Layer>> {
        self.triggers = Triggers::new(&self.book.rules, rules.iter().copied(), &self.spellings);
        let mut closure = std::mem::take(&mut self.closure);
        self.engine(&input.dataset.terms, input.deadline).close(&mut closure, facts)?;
        self.closure = closure;
        Ok(self.closure.seal())
    }

    fn close_schema(&mut self, input: Input<'_>) -> Result<()> {
        let Closure { store, equalities, .. } = &self.closure;
        let laws = hierarchy::laws().into_iter().map(|(rule, law)| (rule, law.into()));
        let facts =
            hierarchy::facts(&self.schema, &mut self.symbols).into_iter().filter(|&(fact, _)| !store.contains(fact));
        let rules = laws.chain(facts.map(|(fact, origin)| (Rule::new([], Pattern::of(fact)), origin)));
        let rules = sorted(rules.map(|(rule, origin)| self.book.add(&rule, origin, |term| equalities.root(term))));
        self.close(&rules, Vec::new(), input).map(drop)
    }

    /// Returns the rules, and what they derived.
    fn close_data(&mut self, input: Input<'_>) -> Result<(Vec<RuleId>, Arc<Layer>)> {
        let (terms, Closure { store, equalities, .. }) = (&input.dataset.terms, &self.closure);
        if !self.schema.defaults.is_empty() {
            self.used = UsedTerms::new(&self.schema, input.dataset);
        }
        let rules = compile::rules(&mut self.schema, &mut self.symbols, store, &self.used, terms);
        let axiomatic = axiomatic::wanted(rules.iter().map(|(rule, _)| rule), self.premises.facts(), terms);
        let rules =
            sorted(rules.into_iter().map(|(rule, origin)| self.book.add(&rule, origin, |term| equalities.root(term))));
        self.default_rules = vec![RuleId::MAX; self.schema.defaults.len()];
        for &rule in &rules {
            self.book.origins[rule as usize]
                .default
                .into_iter()
                .for_each(|default| self.default_rules[default as usize] = rule);
        }
        let axiomatic = axiomatic.into_iter().flat_map(|fact| [fact, equalities.rooted(fact)]).collect();
        let derived = self.close(&rules, axiomatic, input)?;
        Ok((rules, derived))
    }

    /// Takes the schema among the new facts. Returns whether the rules may now be others.
    fn learn(&mut self, rules: &[RuleId], derived: &Layer, input: Input<'_>) -> Result<bool> {
        let Closure { store, equalities, .. } = &self.closure;
        let is_schema = |fact: Triple| self.schema.may_have(fact) || (ON..=BELOW_BY_FORM).contains(&fact[1]);
        let mut new: Vec<Triple> = derived.facts().iter().copied().filter(|&fact| is_schema(fact)).collect();
        let has_stale_rule =
            rules.iter().flat_map(|&rule| self.book.rules[rule as usize].names()).any(|name| !equalities.is_root(name));
        if new.is_empty() {
            return Ok(has_stale_rule);
        }
        // A copy under another name is no new axiom: the rules are made about the roots anyway.
        let stale = store.filter(|fact| equalities.is_stale(fact) && is_schema(fact));
        let copies: Set<Triple> = stale.into_iter().map(|fact| equalities.rooted(fact)).collect();
        new.retain(|fact| !copies.contains(fact) && fact.iter().all(|&term| term < FIRST_UNNAMED));
        self.schema.learn(new, input)?;
        Ok(true)
    }
}
