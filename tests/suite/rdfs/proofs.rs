//! Replays the proofs that `explain` gives. The checker shares no code with typica.

use super::naive::*;
use super::{fast, goal, tangle, taxonomy, text};
use crate::support::{for_seeds, shorten};
use serde_json::Value;

struct Checker<'a> {
    input: &'a Graph,
    naive: &'a Naive,
    /// The claims whose steps have been checked, for a step that is given only once.
    proved: Graph,
}

fn triple(step: &Value) -> Triple {
    [0, 1, 2].map(|position| &*shorten(step["triple"][position].as_str().unwrap()).leak())
}

/// The last term of a chain of edges from `start`, each with one of the predicates.
fn follow(start: Term, edges: &[Triple], predicates: &[Term]) -> Option<Term> {
    edges
        .iter()
        .try_fold(start, |at, &[from, predicate, to]| (from == at && predicates.contains(&predicate)).then_some(to))
}

impl Checker<'_> {
    fn check(&mut self, step: &Value) -> Triple {
        let claim = triple(step);
        let premises: Vec<Triple> =
            step["premises"].as_array().unwrap().iter().map(|premise| self.check(premise)).collect();
        let is_valid = match step["repeated"] == true {
            true => self.proved.contains(&claim),
            false => self.follows(step["rule"].as_str().unwrap(), claim, &premises, step["rank"].as_u64()),
        };
        assert!(is_valid, "{step:#} for\n{}", text(self.input));
        self.proved.insert(claim);
        claim
    }

    fn follows(&self, rule: &str, claim @ [s, p, o]: Triple, premises: &[Triple], rank: Option<u64>) -> bool {
        let side = SIDES.into_iter().find(|side| [side.below, side.typically, side.disjoint].contains(&p));
        let alone = || closure(&premises.iter().copied().collect());
        match (rule, premises, side) {
            ("asserted", [], _) => self.input.contains(&claim),
            ("subclass-chain" | "subproperty-chain", [_, _, ..], Some(side)) => {
                p == side.below && follow(s, premises, &[p]) == Some(o)
            }
            ("subclass", [[x, TYPE, class], edges @ ..], _) => {
                (*x, p) == (s, TYPE) && follow(class, edges, &[CLASS.below]) == Some(o)
            }
            ("subproperty", [[x, q, y], edges @ ..], _) => {
                (*x, *y) == (s, o) && follow(q, edges, &[PROPERTY.below]) == Some(p)
            }
            ("domain", &[[x, q, _], axiom], _) => claim == [x, TYPE, o] && axiom == [q, DOMAIN, o],
            ("range", &[[_, q, y], axiom], _) => claim == [y, TYPE, o] && axiom == [q, RANGE, o],
            ("symmetry", &[premise], Some(side)) => p == side.disjoint && premise == [o, p, s],
            ("disjoint-below" | "disjoint-ends", _, Some(side)) => p == side.disjoint && alone().contains(&claim),
            ("empty-disjoint", &[[empty, disjoint, same], ref below @ ..], Some(side)) => {
                let other = if empty == s { o } else { s };
                let own = follow(other, below, &[side.below])
                    .is_some_and(|term| universe(&self.naive.certain, side).contains(term));
                (disjoint, same) == (p, empty) && p == side.disjoint && [s, o].contains(&empty) && own
            }
            ("never-typical", _, Some(side)) => {
                let (defaults, strict): (Graph, Graph) =
                    premises.iter().partition(|&&premise| side_of_default(premise).is_some());
                let closed = as_strict(&strict, &defaults);
                let is_empty = |default: &Triple| {
                    closed.contains(&[default[0], side_of_default(*default).unwrap().disjoint, default[0]])
                };
                claim == [s, side.disjoint, s] && closed.contains(&claim) && defaults.iter().all(is_empty)
            }
            ("vacuous", &[premise], Some(side)) => p == side.typically && premise == [s, side.disjoint, s],
            ("typical" | "presumed" | "inheritance", [first, rest @ ..], _) => {
                let (side, start, edges, end, own_rank, inherits) = match side
                    .filter(|side| side.typically == p && rule != "presumed")
                {
                    Some(side) => {
                        (side, s, premises, o, self.naive.ranking.rank(side, s), self.naive.defaults.contains(&claim))
                    }
                    None if p == TYPE && first[..2] == [s, TYPE] => {
                        let (rank, _, inherited) = self.naive.fresh(s, None);
                        (CLASS, first[2], rest, o, rank, inherited.contains(&o))
                    }
                    None if [first[0], first[2]] == [s, o] => {
                        let (rank, _, inherited) = self.naive.fresh(s, Some(o));
                        (PROPERTY, first[1], rest, p, rank, inherited.contains(&p))
                    }
                    None => return false,
                };
                let applies = |edge: &Triple| {
                    edge[1] == side.below
                        || self.naive.defaults.contains(edge)
                            && self.naive.ranking.rank(side, edge[0]).is_none_or(|r| Some(r) >= own_rank)
                };
                let is_allowed = if rule == "inheritance" {
                    inherits
                } else {
                    rank.map(|r| r as usize) == own_rank && edges.iter().all(applies)
                };
                is_allowed && follow(start, edges, &[side.below, side.typically]) == Some(end)
            }
            _ => false,
        }
    }
}

fn replay_all(input: &Graph, mode: Mode) {
    let (result, naive) = (fast(input, mode), Naive::new(input, mode));
    let derived = ["strict", "typical", "presumed"]
        .into_iter()
        .flat_map(|name| crate::support::graph(result.derived_quads(), name));
    for line in derived.filter(|line| !line.contains("_:")) {
        let claim: Triple = line.leak().split(' ').collect::<Vec<_>>().try_into().unwrap();
        let explanation =
            result.explain(&goal(&[claim])).unwrap_or_else(|error| panic!("{error}: {claim:?} for\n{}", text(input)));
        let explanation: Value = serde_json::from_str(&explanation).unwrap();
        assert_eq!(explanation["holds"], true);
        assert_eq!(Checker { input, naive: &naive, proved: Graph::new() }.check(&explanation["steps"][0]), claim);
    }
}

#[test]
fn every_proof_about_a_taxonomy_replays() {
    for_seeds(40, |rng| {
        let input = taxonomy(rng);
        [Mode::Rational, Mode::Focused, Mode::AllPaths].into_iter().for_each(|mode| replay_all(&input, mode));
    });
}

#[test]
fn every_proof_with_vocabulary_as_terms_replays() {
    for_seeds(300, |rng| replay_all(&tangle(rng, true), Mode::Rational));
}

#[test]
fn the_checker_refuses_a_wrong_step() {
    let input = Graph::from([
        [":x", TYPE, ":A"],
        [":A", CLASS.below, ":B"],
        [":B", CLASS.typically, ":C"],
        [":A", CLASS.disjoint, ":C"],
    ]);
    let checker = Checker { input: &input, naive: &Naive::new(&input, Mode::Rational), proved: Graph::new() };
    let premises = [[":x", TYPE, ":A"], [":A", CLASS.below, ":B"], [":B", CLASS.typically, ":C"]];
    assert!(checker.follows("subclass", [":x", TYPE, ":B"], &premises[..2], None));
    assert!(!checker.follows("subclass", [":x", TYPE, ":C"], &premises, None));
    assert!(!checker.follows("presumed", [":x", TYPE, ":C"], &premises, Some(0)));
    assert!(!checker.follows("presumed", [":x", TYPE, ":C"], &premises, Some(1)));
}

#[test]
fn why_not_agrees_with_the_inheritance_closure() {
    for_seeds(60, |rng| {
        let input = taxonomy(rng);
        let (rational, inheritance) = (fast(&input, Mode::Rational), fast(&input, Mode::Focused));
        for to in super::CLASSES {
            for claim in [[":A", CLASS.typically, to], [":B", CLASS.typically, to], [":x", TYPE, to]] {
                let explanation: Value = serde_json::from_str(&rational.explain(&goal(&[claim])).unwrap()).unwrap();
                assert_eq!(explanation["holds"], rational.ask(&goal(&[claim])).unwrap());
                if explanation["holds"] == false {
                    let concludes = explanation["steps"][0]["inheritance_concludes"] == true;
                    assert_eq!(concludes, inheritance.ask(&goal(&[claim])).unwrap(), "{claim:?} for\n{}", text(&input));
                }
            }
        }
    });
}
