//! What `check` prints.

use super::{Names, count, proof, some_of};
use crate::logic::answers::Finding;
use serde_json::{Value as Json, json};

const EXAMPLES: usize = 3;

/// The first `limit` causes, problems before notes.
pub fn text(findings: &[Finding], names: &Names<'_>, limit: usize) -> String {
    let mut blocks: Vec<String> = findings.iter().take(limit).map(|finding| block(finding, names)).collect();
    if findings.len() > limit {
        blocks.push(format!("and {}; --limit or --json shows more\n", count(findings.len() - limit, "more cause")));
    }
    if !findings.iter().any(|finding| finding.is_problem) {
        blocks.push("ok: nothing is empty and nothing clashes\n".to_owned());
    }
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

pub fn json(findings: &[Finding], names: &Names<'_>) -> Json {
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
    json!({ "ok": !findings.iter().any(|finding| finding.is_problem), "findings": findings.iter().map(describe).collect::<Json>() })
}
