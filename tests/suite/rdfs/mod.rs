//! The logic `rdfs` against its naive twin and the paper's laws.

mod cases;
mod naive;
mod proofs;

use crate::support::*;
use fastrand::Rng;
use naive::*;
use typica::{Closure, Disjointness, Materialization, Materializer, Paths};

const CLASSES: [Term; 8] = [":A", ":B", ":C", ":D", ":E", ":F", ":yes", ":no"];
const PROPERTIES: [Term; 5] = [":p", ":q", ":r", ":on", ":off"];
const INDIVIDUALS: [Term; 3] = [":x", ":y", ":z"];

fn pick(rng: &mut Rng, terms: &[Term]) -> Term {
    terms[rng.usize(..terms.len())]
}

/// A taxonomy whose edges mostly lead from earlier terms to later ones, so that exceptions are commoner than emptiness.
fn taxonomy(rng: &mut Rng) -> Graph {
    let mut graph = Graph::from([[":yes", CLASS.disjoint, ":no"], [":on", PROPERTY.disjoint, ":off"]]);
    for (side, terms, edges) in [(CLASS, &CLASSES[..], rng.usize(4..12)), (PROPERTY, &PROPERTIES[..], rng.usize(..7))] {
        for _ in 0..edges {
            let from = rng.usize(..terms.len() - 2);
            let to = if rng.u8(..12) == 0 { pick(rng, terms) } else { pick(rng, &terms[from + 1..]) };
            let is_trait = terms[terms.len() - 2..].contains(&to);
            let predicates = if is_trait {
                [side.typically, side.typically, side.below]
            } else {
                [side.below, side.below, side.typically]
            };
            graph.insert([terms[from], if rng.u8(..14) == 0 { side.disjoint } else { pick(rng, &predicates) }, to]);
        }
    }
    for _ in 0..rng.usize(..3) {
        graph.insert([pick(rng, &PROPERTIES), pick(rng, &[DOMAIN, RANGE]), pick(rng, &CLASSES)]);
    }
    for _ in 0..4 {
        graph.insert([pick(rng, &INDIVIDUALS), TYPE, pick(rng, &CLASSES)]);
        graph.insert([pick(rng, &INDIVIDUALS[..2]), pick(rng, &PROPERTIES), pick(rng, &INDIVIDUALS[..2])]);
    }
    graph
}

/// Triples of any shape, with blank nodes, literals and the vocabulary itself as terms.
fn tangle(rng: &mut Rng, with_defaults: bool) -> Graph {
    let mut words =
        vec![TYPE, DOMAIN, RANGE, CLASS.below, PROPERTY.below, PROPERTY.below, CLASS.disjoint, PROPERTY.disjoint];
    words.extend([CLASS.typically].into_iter().filter(|_| with_defaults));
    let own = [":a", ":b", ":c", ":d", "_:n"];
    let triple = |rng: &mut Rng| {
        let term = |rng: &mut Rng| if rng.u8(..5) == 0 { pick(rng, &words) } else { pick(rng, &own) };
        let predicate = if rng.u8(..3) == 0 { pick(rng, &own[..4]) } else { pick(rng, &words) };
        [term(rng), predicate, if rng.u8(..15) == 0 { "\"text\"" } else { term(rng) }]
    };
    (0..rng.usize(3..10)).map(|_| triple(rng)).collect()
}

fn text(graph: &Graph) -> String {
    graph.iter().map(|triple| format!("{} .\n", triple.join(" "))).collect()
}

fn fast(graph: &Graph, mode: Mode) -> Materialization {
    let closure = match mode {
        Mode::Rational => Closure::Rational,
        Mode::Lexicographic => Closure::Lexicographic,
        Mode::Focused | Mode::AllPaths => Closure::Inheritance,
    };
    let paths = if mode == Mode::AllPaths { Paths::All } else { Paths::Focused };
    reason(&Materializer::new().with_closure(closure).with_paths(paths), &text(graph))
}

fn assert_same_as_naive(input: &Graph, mode: Mode) {
    let result = fast(input, mode);
    for (name, expected) in
        ["strict", "typical", "presumed", "ranks"].into_iter().zip(Naive::new(input, mode).graphs(input))
    {
        let found = graph(result.derived_quads(), name);
        let differences: Vec<_> =
            found.symmetric_difference(&expected).map(|triple| (triple, found.contains(triple))).collect();
        assert!(differences.is_empty(), "{name} under {mode:?}: {differences:?} for\n{}", text(input));
    }
}

#[test]
fn rational_closure_matches_the_naive_rules() {
    for_seeds(250, |rng| assert_same_as_naive(&taxonomy(rng), Mode::Rational));
}

#[test]
fn lexicographic_closure_matches_all_sets_of_defaults_and_keeps_the_rational_one() {
    for_seeds(200, |rng| {
        let input = taxonomy(rng);
        if input.iter().filter(|&&triple| side_of_default(triple).is_some()).count() <= 7 {
            assert_same_as_naive(&input, Mode::Lexicographic);
        }
        let [rational, lexicographic] = [Mode::Rational, Mode::Lexicographic].map(|mode| fast(&input, mode));
        for name in ["typical", "presumed"] {
            let concluded = graph(lexicographic.derived_quads(), name);
            assert!(concluded.is_superset(&graph(rational.derived_quads(), name)));
            for triple in concluded {
                assert!(lexicographic.explanation(&turtle(&triple)).unwrap().holds());
            }
        }
    });
}

#[test]
fn vocabulary_as_terms_matches_the_naive_rules() {
    for_seeds(600, |rng| assert_same_as_naive(&tangle(rng, false), Mode::Rational));
}

#[test]
fn focused_inheritance_matches_the_naive_procedure() {
    for_seeds(120, |rng| assert_same_as_naive(&taxonomy(rng), Mode::Focused));
}

#[test]
fn inheritance_on_all_paths_matches_the_naive_procedure() {
    for_seeds(120, |rng| assert_same_as_naive(&taxonomy(rng), Mode::AllPaths));
}

fn goal(triples: &[Triple]) -> String {
    turtle(&text(&triples.iter().copied().collect()))
}

#[test]
fn goals_with_blank_nodes_match_a_search_over_all_terms() {
    for_seeds(60, |rng| {
        let input = taxonomy(rng);
        let certain = Naive::new(&input, Mode::Rational).certain;
        let result = reason(&Materializer::new().with_disjointness(Disjointness::Compact), &text(&input));
        let terms = [&CLASSES[..], &PROPERTIES].concat();
        for _ in 0..20 {
            let mut pattern = || {
                let mut end = || if rng.bool() { pick(rng, &["_:u", "_:v"]) } else { pick(rng, &terms) };
                let (from, to) = (end(), end());
                [from, pick(rng, &[CLASS.below, CLASS.disjoint, PROPERTY.below, PROPERTY.disjoint, DOMAIN]), to]
            };
            let patterns = [pattern(), pattern()];
            let fits = |u, v| {
                patterns.iter().all(|triple| {
                    certain.contains(&triple.map(|t| {
                        if t == "_:u" {
                            u
                        } else if t == "_:v" {
                            v
                        } else {
                            t
                        }
                    }))
                })
            };
            let expected = terms.iter().any(|&u| terms.iter().any(|&v| fits(u, v)));
            assert_eq!(result.ask(&goal(&patterns)).unwrap(), expected, "{patterns:?} for\n{}", text(&input));
        }
    });
}

/// Every inclusion, default and disjointness between the input's terms that typica says holds.
fn conclusions(input: &Graph, terms_of: &Graph) -> Graph {
    let result = fast(input, Mode::Rational);
    let mut all = Graph::new();
    for side in SIDES {
        let terms = universe(terms_of, side);
        for predicate in [side.below, side.typically, side.disjoint] {
            all.extend(terms.iter().flat_map(|&from| terms.iter().map(move |&to| [from, predicate, to])));
        }
    }
    all.into_iter().filter(|&triple| result.ask(&goal(&[triple])).unwrap()).collect()
}

#[test]
fn inclusion_cumulativity_and_idempotence_hold() {
    for_seeds(25, |rng| {
        let input = taxonomy(rng);
        let closed = conclusions(&input, &input);
        let result = fast(&input, Mode::Rational);
        assert!(input.iter().all(|&triple| result.ask(&goal(&[triple])).unwrap()), "inclusion for\n{}", text(&input));
        let some: Graph = closed.iter().copied().filter(|_| rng.u8(..4) == 0).chain(input.clone()).collect();
        assert_eq!(conclusions(&some, &input), closed, "cumulativity for\n{}", text(&some));
        assert_eq!(
            conclusions(&closed.union(&input).copied().collect(), &input),
            closed,
            "idempotence for\n{}",
            text(&input)
        );
    });
}

#[test]
fn right_weakening_and_left_equivalence_hold() {
    for_seeds(40, |rng| {
        let mut input = taxonomy(rng);
        let twin = pick(rng, &CLASSES);
        input.extend([[":Twin", CLASS.below, twin], [twin, CLASS.below, ":Twin"]]);
        let closed = conclusions(&input, &input);
        for &default @ [p, typically, q] in &closed {
            let Some(side) = side_of_default(default) else { continue };
            for r in universe(&input, side) {
                let is_below = |a, b| closed.contains(&[a, side.below, b]);
                assert!(
                    !is_below(q, r) || closed.contains(&[p, typically, r]),
                    "right weakening of {default:?} to {r}"
                );
                assert!(
                    !(is_below(p, r) && is_below(r, p)) || closed.contains(&[r, typically, q]),
                    "left equivalence of {default:?} to {r}"
                );
            }
        }
    });
}
