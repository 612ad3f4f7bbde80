//! Proof trees as text and as JSON.

use crate::answers::{Claim, Explanation, Proof, Step};
use crate::graph::{Names, Set};
use crate::vocab::{SUB_CLASS_OF, SUB_PROPERTY_OF};
use serde_json::{Value as Json, json};
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

/// Reasons line up in a column unless that would push them past this.
const REASON_COLUMN: usize = 64;

/// The steps whose premises have been given. Giving them again could make a tree exponential.
#[derive(Default)]
struct Shown(Set<*const Step>);

impl Shown {
    fn is_repeat(&mut self, step: &Proof) -> bool {
        !step.premises.is_empty() && !self.0.insert(Rc::as_ptr(step))
    }
}

fn files<'a>(step: &Step, names: &Names<'a>) -> Vec<&'a str> {
    step.evidence.map(|triple| names.dataset.files_of(triple)).unwrap_or_default()
}

pub fn explanation_text(explanation: &Explanation, names: &Names<'_>) -> String {
    let verdict = if explanation.holds { "yes: " } else { "no: " };
    let mut tree = Tree { names, lines: Vec::new(), shown: Shown::default() };
    explanation.steps.iter().for_each(|step| tree.add(step, verdict, ""));
    tree.render()
}

/// A line for each proof: its claim, and the input that it rests on.
pub fn brief(proofs: &[Proof], names: &Names<'_>) -> String {
    let line = |(position, proof): (usize, &Proof)| {
        let mut line = if position + 1 == proofs.len() { "└─ " } else { "├─ " }.to_owned();
        if !proof.premises.is_empty() {
            line += &format!("{}, from ", names.claim(&proof.claim));
        }
        let leaves = leaves(proof);
        let by_file =
            leaves.chunk_by(|a, b| files(a, names) == files(b, names)).map(|run| match &files(&run[0], names)[..] {
                [] => chain(run, names),
                files => format!("{} [{}]", chain(run, names), files.join(", ")),
            });
        format!("{line}{}\n", by_file.collect::<Vec<_>>().join("; "))
    };
    proofs.iter().enumerate().map(line).collect()
}

/// The premises that a proof ends in, in order and once each.
fn leaves(proof: &Proof) -> Vec<Proof> {
    let (mut leaves, mut waiting, mut met) = (Vec::new(), vec![proof], Set::default());
    while let Some(step) = waiting.pop() {
        if met.insert((&step.claim, step.rule)) {
            waiting.extend(step.premises.iter().rev());
            leaves.extend(step.premises.is_empty().then(|| Rc::clone(step)));
        }
    }
    leaves
}

/// Writes a run of inclusions as `A ⊑ B ⊑ C`.
fn chain(steps: &[Proof], names: &Names<'_>) -> String {
    let inclusion = |step: &Proof| match step.claim {
        Claim::Triple([from, SUB_CLASS_OF | SUB_PROPERTY_OF, to]) => Some((from, to)),
        _ => None,
    };
    let runs = steps.chunk_by(|a, b| inclusion(a).zip(inclusion(b)).is_some_and(|(a, b)| a.1 == b.0));
    let text = |run: &[Proof]| match inclusion(&run[0]).filter(|_| run.len() > 1) {
        Some((first, _)) => {
            let terms = [first].into_iter().chain(run.iter().filter_map(inclusion).map(|(_, to)| to));
            terms.map(|term| names.term(term)).collect::<Vec<_>>().join(" ⊑ ")
        }
        None => names.claim(&run[0].claim),
    };
    runs.map(text).collect::<Vec<_>>().join("; ")
}

struct Tree<'a> {
    names: &'a Names<'a>,
    /// A claim with its branch, and a reason.
    lines: Vec<(String, String)>,
    shown: Shown,
}

impl Tree<'_> {
    fn add(&mut self, step: &Proof, lead: &str, indent: &str) {
        let is_repeat = self.shown.is_repeat(step);
        let reason = match &files(step, self.names)[..] {
            _ if is_repeat => "shown above".to_owned(),
            [] => self.names.phrase(&step.reason),
            files => format!("{} in {}", self.names.phrase(&step.reason), files.join(", ")),
        };
        self.lines.push((format!("{lead}{}", self.names.claim(&step.claim)), reason));
        if !is_repeat {
            self.add_branches(&step.premises, indent);
        }
    }

    fn add_branches(&mut self, proofs: &[Proof], indent: &str) {
        for (position, proof) in proofs.iter().enumerate() {
            let (branch, below) = if position + 1 == proofs.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.add(proof, &format!("{indent}{branch}"), &format!("{indent}{below}"));
        }
    }

    fn render(self) -> String {
        let widths = self.lines.iter().filter(|(_, reason)| !reason.is_empty()).map(|(claim, _)| claim.width());
        let column = widths.filter(|&width| width <= REASON_COLUMN).max().unwrap_or(0);
        let line = |(claim, reason): &(String, String)| match reason.is_empty() {
            true => format!("{claim}\n"),
            false => format!("{claim}{}  ({reason})\n", " ".repeat(column.saturating_sub(claim.width()))),
        };
        self.lines.iter().map(line).collect()
    }
}

pub fn explanation_json(explanation: &Explanation, names: &Names<'_>) -> Json {
    json!({ "holds": explanation.holds, "steps": proofs_json(&explanation.steps, names) })
}

pub fn proofs_json(proofs: &[Proof], names: &Names<'_>) -> Json {
    let mut shown = Shown::default();
    proofs.iter().map(|proof| step_json(proof, names, &mut shown)).collect()
}

fn step_json(step: &Proof, names: &Names<'_>, shown: &mut Shown) -> Json {
    let mut object = names.claim_json(&step.claim);
    let mut set = |key: &str, value: Json| object.insert(key.to_owned(), value);
    set("rule", step.rule.into());
    set("reason", names.phrase(&step.reason).into());
    set("files", files(step, names).into());
    for (key, value) in &step.details {
        set(key, names.value_json(value));
    }
    if shown.is_repeat(step) {
        set("repeated", true.into());
        set("premises", json!([]));
    } else {
        set("premises", step.premises.iter().map(|premise| step_json(premise, names, shown)).collect());
    }
    object.into()
}
