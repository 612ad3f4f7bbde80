//! The engine against the naive rules, and presumptions against brute force.

use super::cases::{CLASSES, Case, Default, INDIVIDUALS};
use super::naive::{self, Closure, Rule, Triple};
use super::{derived, materialize};
use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use std::collections::BTreeSet;
use typica::{Step, View};

fn ontology(rng: &mut Rng) -> Case<'_> {
    let mut case = Case::new(rng, false);
    (0..case.rng.u8(2..9)).for_each(|_| case.add_axiom());
    (0..case.rng.u8(..6).saturating_sub(3)).for_each(|_| case.add_oddity());
    (0..case.rng.u8(3..10)).for_each(|_| case.add_fact());
    case
}

fn with_defaults(rng: &mut Rng) -> (Case<'_>, &'static str) {
    let mut case = Case::new(rng, true);
    case.axioms.push(
        ":B rdfs:subClassOf :A . :D owl:disjointWith :E . :p a owl:FunctionalProperty . :d a owl:FunctionalProperty ."
            .to_owned(),
    );
    (0..case.rng.u8(..4)).for_each(|_| case.add_axiom());
    (0..case.rng.u8(3..8)).for_each(|_| case.add_fact());
    (0..case.rng.u8(2..7)).for_each(|_| case.add_default());
    let mark = case.pick(&["ty:rank", "ty:weight"]);
    (case, mark)
}

fn stated(graph: &[Triple]) -> BTreeSet<String> {
    graph.iter().map(|triple| triple.join(" ")).collect()
}

fn about_names(triples: BTreeSet<String>) -> BTreeSet<String> {
    triples.into_iter().filter(|triple| !triple.contains("_:")).collect()
}

#[test]
fn the_strict_graph_is_the_fixpoint_of_the_tables() {
    let with_clash = Cell::new(0);
    for_seeds(1200, |rng| {
        let text = ontology(rng).strict_text();
        let (graph, result) = (naive::triples(&text), materialize(&text));
        let expected = Closure::of(&graph);
        let (found, wanted) = (about_names(derived(&result, "strict")), &expected.written() - &stated(&graph));
        assert!(found == wanted, "lacks {:?}\nmust not have {:?}\n{text}", &wanted - &found, &found - &wanted);
        assert_eq!(result.summary().problems > 0, !expected.clashes.is_empty(), "{:?}\n{text}", expected.clashes);
        with_clash.set(with_clash.get() + usize::from(!expected.clashes.is_empty()));
    });
    assert!(with_clash.get() > 100);
}

/// One default at one individual or pair.
struct Instance {
    rule: Rule,
    cost: u64,
}

fn is_admissible(closure: &Closure, strict: &Closure) -> bool {
    let equalities = |closure: &Closure| {
        closure.triples.iter().filter(|[a, predicate, b]| *predicate == "owl:sameAs" && a != b).count()
    };
    closure.clashes == strict.clashes && equalities(closure) == equalities(strict)
}

/// The instances whose premise is ever met. Of individuals that are the same, the first stands for all.
fn instances(case: &Case<'_>, mark: &str, strict: &Closure, individuals: &[&str]) -> Vec<Instance> {
    let is_first = |&&name: &&&str| {
        !strict.triples.iter().any(|&[a, predicate, b]| predicate == "owl:sameAs" && a == name && b < a)
    };
    let names: Vec<&str> = individuals.iter().filter(is_first).copied().collect();
    let mut all = Vec::new();
    for (Default { from, to, is_about_pairs, cost }, x) in
        case.defaults.iter().flat_map(|default| names.iter().map(move |x| (default, x)))
    {
        // No number of instances of one rank makes up for one of the next.
        let cost = if mark == "ty:rank" { 100u64.pow(*cost) } else { u64::from(*cost) };
        let pairs = names.iter().map(|y| format!("{x} {from} {y} => {x} {to} {y}"));
        let rules: Vec<String> =
            if *is_about_pairs { pairs.collect() } else { vec![format!("{x} a {from} => {x} a {to}")] };
        all.extend(rules.iter().map(|text| Instance { rule: naive::rule(text), cost }));
    }
    let with_all = strict.with(all.iter().map(|instance| instance.rule.clone()));
    all.retain(|Instance { rule, .. }| {
        with_all.triples.contains(&rule.body[0]) && !strict.triples.contains(&rule.head[0])
    });
    all
}

/// What all best sets give, and whether they leave anything out. `None` if there are too many instances to try.
fn brute_force(instances: &[Instance], strict: &Closure) -> Option<(BTreeSet<Triple>, bool)> {
    fn search(rest: &[Instance], closure: &Closure, cost: u64, strict: &Closure, best: &mut (u64, BTreeSet<Triple>)) {
        match rest.split_first() {
            _ if cost > best.0 => {}
            None if cost < best.0 => *best = (cost, closure.triples.clone()),
            None => best.1.retain(|triple| closure.triples.contains(triple)),
            Some((first, rest)) => {
                let with_it = closure.with([first.rule.clone()]);
                if is_admissible(&with_it, strict) {
                    search(rest, &with_it, cost, strict, best);
                }
                search(rest, closure, cost + first.cost, strict, best);
            }
        }
    }
    let mut best = (u64::MAX, BTreeSet::new());
    (instances.len() <= 10).then(|| search(instances, strict, 0, strict, &mut best))?;
    Some((best.1, best.0 > 0))
}

#[test]
fn what_is_presumed_holds_in_every_best_set() {
    let with_exceptions = Cell::new(0);
    for_seeds(300, |rng| {
        let (case, mark) = with_defaults(rng);
        let (strict, text) = (Closure::of(&naive::triples(&case.strict_text())), case.text(mark));
        let Some((holding, has_exceptions)) = brute_force(&instances(&case, mark, &strict, &INDIVIDUALS), &strict)
        else {
            return;
        };
        let wanted = stated(&Vec::from_iter((&holding - &strict.triples).into_iter().filter(naive::is_written)));
        assert_eq!(derived(&materialize(&text), "presumed"), wanted, "\n{text}");
        with_exceptions.set(with_exceptions.get() + usize::from(has_exceptions));
    });
    assert!(with_exceptions.get() > 50);
}

#[test]
fn what_is_typical_is_what_a_new_individual_would_be() {
    for_seeds(200, |rng| {
        let (mut case, mark) = with_defaults(rng);
        let (class, text) = (case.pick(&CLASSES[..3]), case.text(mark));
        let strict = Closure::of(&naive::triples(&case.strict_text()));
        let with_new = strict.with([naive::rule(&format!("=> :~new a {class}"))]);
        // Such a class would be empty, or its member would turn out to be one of the others.
        if !is_admissible(&with_new, &strict) {
            return;
        }
        let individuals = [&INDIVIDUALS[..], &[":~new"]].concat();
        let Some((holding, _)) = brute_force(&instances(&case, mark, &with_new, &individuals), &with_new) else {
            return;
        };
        let result = materialize(&text);
        for other in CLASSES.into_iter().filter(|&other| {
            other != class && text.contains(&format!("{class} ")) && !text.contains(&format!("{class} ty:sc_t {other}"))
        }) {
            let (goal, wanted) = (format!("{class} ty:sc_t {other}"), holding.contains(&[":~new", "rdf:type", other]));
            assert_eq!(derived(&result, "typical").contains(&goal), wanted, "{goal}\n{text}");
            assert_eq!(result.ask(&goal).unwrap(), wanted, "{goal}\n{text}");
        }
    });
}

#[test]
fn the_presumed_view_is_closed_and_has_no_new_clash() {
    for_seeds(500, |rng| {
        let (case, mark) = with_defaults(rng);
        // With its marks taken out, a case gets computed ranks.
        let marks = regex::Regex::new(r"\{\|.*\|\}").unwrap();
        let text = if case.rng.bool() { case.text(mark) } else { marks.replace_all(&case.text(mark), "").into_owned() };
        let (graph, result) = (naive::triples(&case.strict_text()), materialize(&text));
        let view: Vec<Triple> = ["strict", "presumed"]
            .iter()
            .flat_map(|name| derived(&result, name))
            .map(|line| naive::triple(&line))
            .chain(graph.clone())
            .collect();
        let closure = Closure::of(&view);
        assert!(closure.written().is_subset(&stated(&view)) && is_admissible(&closure, &Closure::of(&graph)), "{text}");
    });
}

fn as_triple(step: &Step) -> Option<Triple> {
    Some(step.statement().triple()?.each_ref().map(|name| naive::term(&shorten(name.as_str()))))
}

/// What a step rests on: the triples of its premises, or for one that is no triple, what that rests on in turn.
fn premises(step: &Step, json: &serde_json::Value, out: &mut Vec<Triple>) {
    for (premise, json) in step.premises().zip(json["premises"].as_array().unwrap()) {
        let source = json["source"]["triple"]
            .as_array()
            .map(|terms| [0, 1, 2].map(|at| naive::term(&shorten(terms[at].as_str().unwrap()))));
        match source.or(as_triple(premise)) {
            Some(triple) => out.push(triple),
            None => premises(premise, &serde_json::to_value(premise).unwrap(), out),
        }
    }
}

/// Each step that claims a triple must follow from its premises alone, with the defaults among them taken as strict.
fn replay(step: &Step, graph: &[Triple], syntax: &[Triple], text: &str) {
    step.premises().for_each(|premise| replay(premise, graph, syntax, text));
    let Some(claim) = as_triple(step) else { return };
    if step.rule() == "asserted" {
        return assert!(graph.contains(&claim), "{claim:?} is not asserted in\n{text}");
    }
    let mut given = syntax.to_vec();
    premises(step, &serde_json::to_value(step).unwrap(), &mut given);
    let as_strict = |[from, word, to]: Triple| {
        [from, naive::term(&word.replace("ty:sc_t", "rdfs:subClassOf").replace("ty:sp_t", "rdfs:subPropertyOf")), to]
    };
    let closure = Closure::of(&given.into_iter().map(as_strict).collect::<Vec<_>>());
    assert!(
        closure.triples.contains(&claim) || step.rule() == "axiomatic",
        "{claim:?} does not follow by {}\n{text}",
        step.rule()
    );
}

#[test]
fn every_proof_can_be_replayed() {
    for_seeds(250, |rng| {
        let (case, mark) = if rng.bool() { (ontology(rng), "ty:rank") } else { with_defaults(rng) };
        let text = case.text(mark);
        let (graph, result) = (naive::triples(&text), materialize(&text));
        let is_syntax = |[subject, predicate, _]: &Triple| {
            subject.starts_with('_')
                && !["ty:", "rdfs:", "owl:members", "owl:source"].iter().any(|start| predicate.starts_with(start))
        };
        let syntax: Vec<Triple> = graph.iter().copied().filter(is_syntax).collect();
        let mut goals = Vec::from_iter(about_names(&derived(&result, "strict") | &derived(&result, "presumed")));
        case.rng.shuffle(&mut goals);
        for goal in goals.iter().take(4) {
            let explanation = result.explanation(goal).unwrap();
            assert!(
                explanation.holds() && explanation.steps().last().and_then(as_triple) == Some(naive::triple(goal)),
                "{goal}\n{explanation}\n{text}"
            );
            explanation.steps().for_each(|step| replay(step, &graph, &syntax, &format!("{text}\n{explanation}")));
        }
    });
}

#[test]
fn a_default_that_gives_way_is_shown_with_its_clash() {
    let blocked = Cell::new(0);
    for_seeds(300, |rng| {
        let (case, mark) = with_defaults(rng);
        let (strict, text) = (Closure::of(&naive::triples(&case.strict_text())), case.text(mark));
        let result = materialize(&text);
        for Instance { rule, .. } in instances(&case, mark, &strict, &INDIVIDUALS) {
            let goal = rule.head[0].join(" ");
            if strict.triples.contains(&rule.body[0]) && !goal.contains("_:") && !result.ask(&goal).unwrap() {
                let why = result.explanation(&goal).unwrap();
                let left_out: Vec<&Step> = why.steps().flat_map(Step::premises).collect();
                assert!(
                    !left_out.is_empty()
                        && left_out.iter().all(|step| step.rule() == "overridden" && step.premises().len() == 1),
                    "{why}\n{text}"
                );
                assert!(!result.with_view(View::Strict).ask(&goal).unwrap());
                blocked.set(blocked.get() + 1);
            }
        }
    });
    assert!(blocked.get() > 30);
}
