//! What `check` prints.

use super::proof;
use crate::answers::Finding;
use crate::graph::Names;
use crate::text::{count, some_of};
use serde_json::{Value as Json, json};

const EXAMPLES: usize = 3;

/// The first `limit` causes, and how many axioms were not read.
pub fn text(findings: &[Finding], unread: usize, names: &Names<'_>, limit: usize) -> String {
    let mut blocks: Vec<String> = findings.iter().take(limit).map(|finding| block(finding, names)).collect();
    if findings.len() > limit {
        blocks.push(format!("and {}; --limit or --json shows more\n", count(findings.len() - limit, "more cause")));
    }
    let not_read = format!(
        "{} outside the logic {} not read in full",
        count(unread, "axiom"),
        if unread == 1 { "was" } else { "were" }
    );
    blocks.extend(match (findings.iter().any(|finding| finding.is_problem), unread) {
        (false, 0) => Some("ok: nothing is empty and nothing clashes\n".to_owned()),
        (false, _) => Some(format!("nothing is empty and nothing clashes in what was read, but {not_read}\n")),
        (true, 0) => None,
        (true, _) => Some(format!("there may be more: {not_read}\n")),
    });
    blocks.join("\n")
}

fn block(finding: &Finding, names: &Names<'_>) -> String {
    let (title, size) = (names.phrase(&finding.title), finding.members.len());
    let member = |terms: &Vec<_>| names.tuple(terms);
    let members = some_of(finding.members.iter().map(member), EXAMPLES);
    let others = || some_of(finding.members[1..].iter().map(member), EXAMPLES);
    let with_others = || if size < 2 { String::new() } else { format!(", which also empties {}", others()) };
    let heading = match finding.kind {
        "clash" => format!("clash: {} {title}: {members}", count(size, "individual")),
        "property-clash" => format!("clash: {} {title}: {members}", count(size, "pair")),
        "empty-class" => format!("empty class: {title}{}", with_others()),
        "empty-property" => format!("empty property: {title}{}", with_others()),
        "tie" => format!("note: a tie of {title}, so neither is presumed of {members}"),
        _ if finding.is_problem => title,
        _ => format!("note: {title}"),
    };
    format!("{heading}\n{}", proof::brief(&finding.proof, names))
}

pub fn json(findings: &[Finding], unread: usize, names: &Names<'_>) -> Json {
    let describe = |finding: &Finding| {
        let member = |terms: &Vec<_>| terms.iter().map(|&term| names.full(term)).collect::<Json>();
        json!({
            "kind": finding.kind,
            "problem": finding.is_problem,
            "cause": names.phrase(&finding.title),
            "count": finding.members.len(),
            "members": finding.members.iter().map(member).collect::<Json>(),
            "proof": proof::proofs_json(&finding.proof, names),
        })
    };
    json!({
        "ok": !findings.iter().any(|finding| finding.is_problem),
        "unread": unread,
        "findings": findings.iter().map(describe).collect::<Json>(),
    })
}
