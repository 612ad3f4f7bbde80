//! Proofs as text.

use super::proof::{Shown, Step};
use super::statement::Name;
use crate::graph::{Set, term};
use crate::vocab::RDFS;
use unicode_width::UnicodeWidthStr;

/// Reasons line up in a column unless that would push them past this.
const REASON_COLUMN: usize = 64;

/// Every step with its reason. Each root starts with the verdict.
pub fn full<'a>(steps: impl Iterator<Item = &'a Step>, verdict: &str) -> String {
    let mut tree = Tree::default();
    steps.for_each(|step| tree.add(step, verdict, ""));
    tree.render()
}

/// A line for each proof: its claim, and the input that it rests on.
pub fn brief<'a>(proofs: impl ExactSizeIterator<Item = &'a Step>) -> String {
    let count = proofs.len();
    let line = |(position, proof): (usize, &Step)| {
        let mut line = if position + 1 == count { "└─ " } else { "├─ " }.to_owned();
        if proof.premises().len() > 0 {
            line += &format!("{}, from ", proof.statement());
        }
        let leaves = leaves(proof);
        let by_file = leaves.chunk_by(|a, b| a.files() == b.files()).map(|run| match run[0].files() {
            [] => chain(run),
            files => format!("{} [{}]", chain(run), files.join(", ")),
        });
        format!("{line}{}\n", by_file.collect::<Vec<_>>().join("; "))
    };
    proofs.enumerate().map(line).collect()
}

/// The premises that a proof ends in, in order and once each.
fn leaves(proof: &Step) -> Vec<&Step> {
    let (mut leaves, mut waiting, mut met) = (Vec::new(), vec![proof], Set::default());
    while let Some(step) = waiting.pop() {
        if met.insert((step.statement(), step.rule())) {
            waiting.extend(step.premises().rev());
            leaves.extend((step.premises().len() == 0).then_some(step));
        }
    }
    leaves
}

/// The two ends of a step that claims a subclass or a subproperty.
fn inclusion(step: &Step) -> Option<(&Name, &Name)> {
    let [below, predicate, above] = step.statement().triple()?;
    matches!(term::iri(predicate.as_str())?.strip_prefix(RDFS)?, "subClassOf" | "subPropertyOf")
        .then_some((below, above))
}

/// Writes a run of inclusions as `A ⊑ B ⊑ C`.
fn chain(steps: &[&Step]) -> String {
    let runs = steps.chunk_by(|a, b| inclusion(a).zip(inclusion(b)).is_some_and(|((_, end), (start, _))| end == start));
    let text = |run: &[&Step]| match inclusion(run[0]).filter(|_| run.len() > 1) {
        Some((first, _)) => {
            let terms =
                [first].into_iter().chain(run.iter().filter_map(|step| inclusion(step)).map(|(_, above)| above));
            terms.map(Name::to_string).collect::<Vec<_>>().join(" ⊑ ")
        }
        None => run[0].statement().to_string(),
    };
    runs.map(text).collect::<Vec<_>>().join("; ")
}

#[derive(Default)]
struct Tree {
    /// A claim with its branch, and a reason.
    lines: Vec<(String, String)>,
    shown: Shown,
}

impl Tree {
    fn add(&mut self, step: &Step, lead: &str, indent: &str) {
        let is_repeat = self.shown.is_repeat(step);
        let reason = match step.files() {
            _ if is_repeat => "shown above".to_owned(),
            [] => step.reason().to_owned(),
            files => format!("{} in {}", step.reason(), files.join(", ")),
        };
        self.lines.push((format!("{lead}{}", step.statement()), reason));
        for (position, premise) in step.premises().enumerate().filter(|_| !is_repeat) {
            let (branch, below) =
                if position + 1 == step.premises().len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.add(premise, &format!("{indent}{branch}"), &format!("{indent}{below}"));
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
