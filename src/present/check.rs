//! What `check` finds.

use super::json::{as_json, set_wording, with_labels};
use super::proof::{Step, steps_json};
use super::statement::Name;
use super::tree;
use crate::answers::{self, FindingKind};
use crate::graph::{LabelsMet, Names, Wording};
use crate::options::Choice;
use crate::text::{count, some_of};
use serde_json::{Value as Json, json};
use std::fmt;
use std::sync::Arc;

const EXAMPLES: usize = 3;

/// What is empty, what clashes and which defaults tie, by cause. It prints as `typica check` does.
///
/// ```
/// use typica::{Data, FindingKind, Materializer};
///
/// let findings = Materializer::new().materialize(Data::new().read_file("data/access.ttl")?)?.check()?;
/// assert!(findings.is_ok());
/// let tie = findings.iter().find(|finding| finding.kind() == FindingKind::Tie).unwrap();
/// assert_eq!(tie.members()[0][0].to_string(), ":account4");
/// # Ok::<(), typica::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Findings {
    list: Vec<Finding>,
    unread: usize,
    labels: LabelsMet,
}

/// The things that are wrong, or worth a note, for one cause.
#[derive(Debug, Clone)]
pub struct Finding {
    kind: FindingKind,
    is_problem: bool,
    cause: Wording,
    members: Vec<Vec<Name>>,
    proof: Vec<Arc<Step>>,
}

impl Findings {
    /// How many causes are shown when it is printed.
    pub const SHOWN: usize = 25;

    pub(crate) fn new(findings: &[answers::Finding], unread: usize, names: Names<'_>) -> Self {
        let named = |finding: &answers::Finding, names: Names<'_>| Finding {
            kind: finding.kind,
            is_problem: finding.is_problem,
            cause: names.wording(|names| names.phrase(&finding.title)),
            members: finding
                .members
                .iter()
                .map(|terms| terms.iter().map(|&term| Name::new(term, names)).collect())
                .collect(),
            proof: Step::of(&finding.proof, names),
        };
        let (list, labels) =
            names.noting_labels(|names| findings.iter().map(|finding| named(finding, names)).collect());
        Self { list, unread, labels }
    }

    /// Whether none is a problem. There may still be notes, and axioms that were not read.
    pub fn is_ok(&self) -> bool {
        !self.iter().any(Finding::is_problem)
    }

    /// How many axioms the logic did not read in full. They could hide further problems.
    pub fn unread_axioms(&self) -> usize {
        self.unread
    }

    /// Problems before notes, causes in the schema before those in the data, and then the largest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Finding> {
        self.list.iter()
    }

    /// As it prints, with up to `limit` causes.
    pub fn to_text(&self, limit: usize) -> String {
        let verb = if self.unread == 1 { "was" } else { "were" };
        let not_read = format!("{} outside the logic {verb} not read in full", count(self.unread, "axiom"));
        let verdict = match (self.is_ok(), self.unread) {
            (true, 0) => "ok: nothing is empty and nothing clashes\n".to_owned(),
            (true, _) => format!("nothing is empty and nothing clashes in what was read, but {not_read}\n"),
            (false, 0) => String::new(),
            (false, _) => format!("there may be more: {not_read}\n"),
        };
        [self.causes_text(limit), verdict].into_iter().filter(|block| !block.is_empty()).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn causes_text(&self, limit: usize) -> String {
        let mut blocks: Vec<String> = self.iter().take(limit).map(Finding::to_string).collect();
        if self.list.len() > limit {
            blocks
                .push(format!("and {}; --limit or --json shows more\n", count(self.list.len() - limit, "more cause")));
        }
        blocks.join("\n")
    }

    fn json(&self) -> Json {
        let findings: Json = self.iter().map(Finding::json).collect();
        with_labels(json!({ "ok": self.is_ok(), "unread": self.unread, "findings": findings }), &self.labels)
    }
}

as_json!(Findings);

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Self::SHOWN))
    }
}

impl Finding {
    /// What it is about.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// Whether it is a problem, and not only a note.
    pub fn is_problem(&self) -> bool {
        self.is_problem
    }

    /// The cause in words.
    pub fn cause(&self) -> &str {
        self.cause.as_str()
    }

    /// What it affects: each a term, or a pair of terms.
    pub fn members(&self) -> &[Vec<Name>] {
        &self.members
    }

    /// The proof for the first member.
    pub fn proof(&self) -> impl ExactSizeIterator<Item = &Step> {
        self.proof.iter().map(Arc::as_ref)
    }

    fn json(&self) -> Json {
        let mut object = json!({ "kind": self.kind.name(), "problem": self.is_problem });
        set_wording(&mut object, "cause", &self.cause);
        object["count"] = self.members.len().into();
        object["members"] = self.members.iter().map(|terms| terms.iter().map(Name::as_str).collect::<Json>()).collect();
        object["proof"] = steps_json(self.proof());
        object
    }
}

as_json!(Finding);

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cause, size) = (&self.cause, self.members.len());
        let member = |terms: &Vec<Name>| match &terms[..] {
            [only] => only.to_string(),
            _ => format!("({})", terms.iter().map(Name::to_string).collect::<Vec<_>>().join(", ")),
        };
        let members = some_of(self.members.iter().map(member), EXAMPLES);
        let others = || some_of(self.members[1..].iter().map(member), EXAMPLES);
        let with_others = || if size < 2 { String::new() } else { format!(", which also empties {}", others()) };
        let are_values = self.members.iter().flatten().all(|name| name.to_term().is_literal());
        let noun = if are_values { "value" } else { "individual" };
        match self.kind {
            FindingKind::Clash => writeln!(f, "clash: {} {cause}: {members}", count(size, noun)),
            FindingKind::PropertyClash => writeln!(f, "clash: {} {cause}: {members}", count(size, "pair")),
            FindingKind::EmptyClass => writeln!(f, "empty class: {cause}{}", with_others()),
            FindingKind::EmptyProperty => writeln!(f, "empty property: {cause}{}", with_others()),
            FindingKind::Tie => writeln!(f, "note: a tie of {cause}, so neither is presumed of {members}"),
            FindingKind::Equivalent => writeln!(f, "note: {} {cause}: {members}", count(size, "class")),
            FindingKind::NoModel => writeln!(f, "{cause}"),
            FindingKind::Case | FindingKind::Incomplete => writeln!(f, "note: {cause}"),
        }?;
        f.write_str(&tree::brief(self.proof()))
    }
}
