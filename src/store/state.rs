//! What a store remembers beside its quads.

use crate::excerpt::Use;
use crate::graph::Prefixes;
use crate::options::{Choice, Closure, Logic, Options};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Goes up whenever the same asserted triples come to give other derived ones.
const RULES: u64 = 2;

#[derive(Clone)]
pub struct State {
    /// Whether an earlier release wrote the derived graphs, or a load left them half changed. The next change then derives them all again.
    pub is_outdated: bool,
    pub options: Options,
    pub prefixes: Prefixes,
    /// The logic of the derived graphs. `None` until the store is first materialized.
    pub logic: Option<Logic>,
    /// Under `rdfs`, the classes and properties that the data uses. Oxigraph cannot list them without a full scan.
    pub uses: Option<Arc<BTreeSet<Use>>>,
}

impl Default for State {
    fn default() -> Self {
        let mut prefixes = Prefixes::default();
        prefixes.add_standard();
        Self { is_outdated: false, options: Options::default(), prefixes, logic: None, uses: None }
    }
}

impl State {
    pub fn is_saved_as(&self, other: &Self) -> bool {
        let details = |state: &Self| {
            (
                state.options.max_derived,
                state.options.max_models,
                state.options.lenient,
                state.options.chosen_closure,
                state.options.named_closure,
            )
        };
        self.options.reasons_like(&other.options)
            && (details(self), &self.prefixes, self.logic) == (details(other), &other.prefixes, other.logic)
            && (self.is_outdated, &self.uses) == (other.is_outdated, &other.uses)
    }

    pub fn to_json(&self) -> Value {
        let options = &self.options;
        json!({
            "options": {
                "logic": options.logic.name(),
                "closure": options.chosen_closure.unwrap_or_default().name(),
                "closure-is-chosen": options.chosen_closure.is_some(),
                "named-closure": options.named_closure.map(Closure::name),
                "paths": options.paths.name(),
                "disjointness": options.disjointness.name(),
                "slack": options.slack,
                "preference": options.preference.name(),
                "restrictions": options.restrictions,
                "lenient": options.lenient,
                "max-derived": options.max_derived,
                "max-models": options.max_models,
            },
            "prefixes": self.prefixes.to_json(),
            "logic": self.logic.map(Logic::name),
            "uses": self.uses.as_deref(),
            "rules": (!self.is_outdated).then_some(RULES),
        })
    }

    pub fn from_json(json: &Value) -> Option<Self> {
        fn choice<T: Choice>(json: &Value) -> Option<T> {
            T::from_name(json.as_str()?)
        }
        let saved = &json["options"];
        let options = Options {
            logic: choice(&saved["logic"])?,
            chosen_closure: Some(choice(&saved["closure"])?)
                .filter(|&closure| closure != Closure::default() || saved["closure-is-chosen"] == true),
            named_closure: choice(&saved["named-closure"]),
            paths: choice(&saved["paths"])?,
            disjointness: choice(&saved["disjointness"])?,
            slack: saved["slack"].as_u64()?,
            preference: choice(&saved["preference"])?,
            restrictions: saved["restrictions"] == true,
            lenient: saved["lenient"] == true,
            max_derived: saved["max-derived"].as_u64()?,
            max_models: saved["max-models"].as_u64()?.try_into().ok()?,
            ..Options::default()
        };
        let mut prefixes = Prefixes::default();
        for (name, namespace) in json["prefixes"].as_object()? {
            prefixes.add(name, namespace.as_str()?);
        }
        let uses: Option<BTreeSet<Use>> = serde_json::from_value(json["uses"].clone()).ok()?;
        let is_readable = |(predicate, class): &Use| {
            [predicate].into_iter().chain(class).all(|text| crate::graph::term::try_parse(text).is_some())
        };
        uses.iter().flatten().all(is_readable).then_some(())?;
        let logic = choice(&json["logic"]);
        let is_outdated = logic.is_some() && json["rules"] != RULES;
        Some(Self { is_outdated, options, prefixes, logic, uses: uses.filter(|_| !is_outdated).map(Arc::new) })
    }
}
