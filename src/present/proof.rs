//! Proofs, and their JSON.

use super::json::{as_json, exact_number, rank_json, set_wording, with_labels};
use super::statement::Statement;
use super::tree;
use crate::answers::{self, Proof, Value};
use crate::graph::{LabelsMet, Map, Names, Set, Wording};
use serde_json::{Value as Json, json};
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

/// Why a goal follows, or why it does not. It prints as a tree, as `typica explain` does.
///
/// ```
/// use typica::{Data, Materializer};
///
/// let result = Materializer::new().materialize(Data::new().read_file("data/penguins.ttl")?)?;
/// let explanation = result.explanation(":pingu a :Bird")?;
/// let premises: Vec<_> = explanation.steps().flat_map(|step| step.premises()).collect();
/// assert_eq!(premises[1].statement().to_string(), ":Penguin rdfs:subClassOf :Bird");
/// assert_eq!(premises[1].files(), ["data/penguins.ttl"]);
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Explanation {
    holds: bool,
    steps: Vec<Arc<Step>>,
    labels: LabelsMet,
}

/// One inference, or one premise from the input. A proof may use a step several times.
#[derive(Debug)]
pub struct Step {
    statement: Statement,
    rule: &'static str,
    reason: Wording,
    files: Vec<String>,
    details: Vec<(&'static str, Json)>,
    premises: Vec<Arc<Step>>,
}

impl Explanation {
    pub(crate) fn new(explanation: &answers::Explanation, names: Names<'_>) -> Self {
        let (steps, labels) = names.noting_labels(|names| Step::of(&explanation.steps, names));
        Self { holds: explanation.holds, steps, labels }
    }

    /// Whether the goal follows.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// A proof of each part of the goal if it follows, and else what stands in the way of each part that fails.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = &Step> {
        self.steps.iter().map(Arc::as_ref)
    }

    fn json(&self) -> Json {
        with_labels(json!({ "holds": self.holds, "steps": steps_json(self.steps()) }), &self.labels)
    }
}

as_json!(Explanation);
as_json!(Step);

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&tree::full(self.steps(), if self.holds { "yes: " } else { "no: " }))
    }
}

impl Step {
    /// A step that is used several times stays one step.
    pub(super) fn of(proofs: &[Proof], names: Names<'_>) -> Vec<Arc<Self>> {
        fn named(step: &Proof, names: Names<'_>, known: &mut Map<*const answers::Step, Arc<Step>>) -> Arc<Step> {
            if let Some(known) = known.get(&Rc::as_ptr(step)) {
                return Arc::clone(known);
            }
            let owned = Arc::new(Step {
                statement: Statement::new(&step.claim, names),
                rule: step.rule,
                reason: names.wording(|names| names.phrase(&step.reason)),
                files: step
                    .evidence
                    .iter()
                    .flat_map(|&triple| names.dataset.files_of(triple))
                    .map(str::to_owned)
                    .collect(),
                details: step.details.iter().map(|(key, value)| (*key, value_json(value, names))).collect(),
                premises: step.premises.iter().map(|premise| named(premise, names, known)).collect(),
            });
            known.insert(Rc::as_ptr(step), Arc::clone(&owned));
            owned
        }
        let mut known = Map::default();
        proofs.iter().map(|proof| named(proof, names, &mut known)).collect()
    }

    /// What the step claims.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The rule's fixed name, such as `subclass` or `asserted`.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The rule in plain words.
    pub fn reason(&self) -> &str {
        self.reason.as_str()
    }

    /// For a premise from the input, the files that assert it.
    pub fn files(&self) -> &[String] {
        &self.files
    }

    /// The steps that it rests on.
    pub fn premises(&self) -> impl ExactSizeIterator<Item = &Step> + DoubleEndedIterator {
        self.premises.iter().map(Arc::as_ref)
    }

    fn json(&self) -> Json {
        self.json_after(&mut Shown::default())
    }

    fn json_after(&self, shown: &mut Shown) -> Json {
        let mut object = self.statement.json();
        object["rule"] = self.rule.into();
        set_wording(&mut object, "reason", &self.reason);
        object["files"] = json!(self.files);
        self.details.iter().for_each(|(key, value)| object[key] = value.clone());
        let is_repeat = shown.is_repeat(self);
        if is_repeat {
            object["repeated"] = true.into();
        }
        object["premises"] = self.premises().filter(|_| !is_repeat).map(|premise| premise.json_after(shown)).collect();
        object
    }
}

/// The steps whose premises have been given. Giving them again could make a tree exponential.
#[derive(Default)]
pub(super) struct Shown(Set<*const Step>);

impl Shown {
    pub fn is_repeat(&mut self, step: &Step) -> bool {
        !step.premises.is_empty() && !self.0.insert(step)
    }
}

pub(super) fn steps_json<'a>(steps: impl Iterator<Item = &'a Step>) -> Json {
    let mut shown = Shown::default();
    steps.map(|step| step.json_after(&mut shown)).collect()
}

fn value_json(value: &Value, names: Names<'_>) -> Json {
    match value {
        Value::Term(id) => names.full(*id).into(),
        Value::Claim(claim) => Statement::new(claim, names).json(),
        Value::Rank(rank) => rank_json(*rank),
        Value::Count(count) => exact_number(count),
        Value::Flag(flag) => (*flag).into(),
        Value::List(values) => values.iter().map(|value| value_json(value, names)).collect(),
    }
}
