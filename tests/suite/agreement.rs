//! `ask` and `query` agree about named terms, on random mixtures of all that OWL can say.

use crate::mapping::{LOGICS, ROWS};
use crate::support::*;
use fastrand::Rng;
use std::collections::BTreeSet;

const CLASSES: [&str; 4] = [":A", ":B", ":C", ":D"];
const PROPERTIES: [&str; 3] = [":p", ":q", ":r"];
const DATA_PROPERTIES: [&str; 2] = [":d", ":e"];
const INDIVIDUALS: [&str; 3] = [":x", ":y", ":z"];

/// The text with the terms of each kind shuffled.
fn renamed(rng: &mut Rng, text: &str) -> String {
    let mut names = Vec::new();
    for kind in [&CLASSES[..], &PROPERTIES, &DATA_PROPERTIES, &INDIVIDUALS] {
        let mut others = kind.to_vec();
        rng.shuffle(&mut others);
        names.extend(kind.iter().copied().zip(others));
    }
    let rename = |found: &regex::Captures<'_>| {
        names.iter().find(|(old, _)| *old == &found[0]).map_or(found[0].to_owned(), |(_, new)| (*new).to_owned())
    };
    regex::Regex::new(r"\B:\w\b").unwrap().replace_all(text, rename).into_owned()
}

fn mixture(rng: &mut Rng, logic: &str) -> String {
    let mut body = String::from(if logic == "contexts" { ":here a ty:Context .\n" } else { "" });
    for _ in 0..rng.usize(2..8) {
        let row = &ROWS[rng.usize(..ROWS.len())];
        let (data, default) = (
            if rng.bool() { row.data } else { "" },
            [":A ty:sc_t :B .", ":A ty:sc_t [ owl:onProperty :p ; owl:hasValue :x ] .", ":p ty:sp_t :q ."]
                .get(rng.usize(..8)),
        );
        let axiom = renamed(rng, &format!("{} {data}", row.axiom));
        body += &format!("{axiom} {}\n", renamed(rng, default.unwrap_or(&"")));
    }
    body
}

/// All triples between the terms but the reflexive ones. Under `contexts` only assertions can be asked.
fn goals(logic: &str) -> Vec<String> {
    let mut goals = Vec::new();
    let mut add = |subjects: &[&str], predicates: &[&str], objects: &[&str], is_schema: bool| {
        for (subject, predicate) in
            subjects.iter().flat_map(|subject| predicates.iter().map(move |predicate| (subject, predicate)))
        {
            let objects = objects.iter().filter(|&object| !is_schema || (object != subject && logic != "contexts"));
            goals.extend(objects.map(|object| format!("{subject} {predicate} {object}")));
        }
    };
    add(&INDIVIDUALS, &["rdf:type"], &CLASSES, false);
    add(&INDIVIDUALS, &PROPERTIES, &INDIVIDUALS, false);
    add(&INDIVIDUALS, &DATA_PROPERTIES, &["5", "6"], false);
    add(&CLASSES, &["rdfs:subClassOf", "owl:equivalentClass"], &CLASSES, true);
    for properties in [&PROPERTIES[..], &DATA_PROPERTIES] {
        add(properties, &["rdfs:subPropertyOf", "owl:equivalentProperty"], properties, true);
    }
    goals
}

/// The documented cases in which `ask` knows more: an empty term is below all, and what holds of everything holds of a
/// term that the input does not use as such.
fn is_vacuous(goal: &str, flags: &[&str], body: &str) -> bool {
    let [subject, predicate, object] = goal.split(' ').collect::<Vec<_>>()[..] else { unreachable!() };
    let stranger = goal.replacen(subject, ":stranger", 1);
    let causes = match predicate {
        "rdfs:subClassOf" | "owl:equivalentClass" => vec![format!("{subject} rdfs:subClassOf owl:Nothing"), stranger],
        "rdfs:subPropertyOf" | "owl:equivalentProperty" => vec![format!("{subject} rdfs:domain owl:Nothing")],
        _ if subject == object => vec![format!(":stranger {predicate} :stranger")],
        _ => vec![stranger],
    };
    causes.iter().any(|cause| typica(&[&["ask", "--goal", cause], flags].concat(), body).status == 0)
}

#[test]
fn ask_and_query_agree() {
    for (_, logic, _) in LOGICS {
        let flags = [&["--logic", logic][..], if logic == "contexts" { &["--context", ":here"] } else { &[] }].concat();
        let goals = goals(logic);
        let asked: Vec<&str> = goals.iter().flat_map(|goal| ["--goal", goal]).collect();
        for_seeds(40, |rng| {
            let body = mixture(rng, logic);
            let rows = typica(
                &[&["query", "--results-format", "tsv", "--query", "SELECT ?s ?p ?o { ?s ?p ?o }"], &flags[..]]
                    .concat(),
                &body,
            );
            let answers = typica(&[&["ask"], &asked[..], &flags].concat(), &body);
            if rows.err.contains("has no model") {
                return assert!(answers.err.contains("has no model"), "{logic}\n{body}");
            }
            let view: BTreeSet<String> =
                rows.ok().out.lines().map(|row| row.split('\t').map(shorten).collect::<Vec<_>>().join(" ")).collect();
            assert_eq!(answers.out.lines().count(), goals.len(), "{logic} {answers:?}\n{body}");
            for (goal, answer) in goals.iter().zip(answers.out.lines()) {
                let holds = answer.starts_with("true");
                assert!(
                    holds == view.contains(goal) || (holds && is_vacuous(goal, &flags, &body)),
                    "{logic}: {goal} is {holds}\n{body}"
                );
            }
        });
    }
}
