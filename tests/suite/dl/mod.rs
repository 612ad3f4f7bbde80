//! The logic `dl`: against `alc`, against all small models, and on cases that each need one part of OWL 2 DL.

mod cases;
mod commands;
mod small_models;
mod values;

use crate::alc::Ranked;
use crate::description::{Class, ROLES};
use crate::support::*;
use typica::{Closure, Logic, Materialization, Materializer};

/// It bears on nothing else, and keeps the input from the SAT solver.
pub const BEYOND_ALC: &str = ":elsewhere a owl:IrreflexiveProperty .";

fn dl(body: &str) -> Materialization {
    reason(&Materializer::new().with_logic(Logic::Dl), body)
}

fn has_clash(result: &Materialization) -> bool {
    graph(result.derived_quads(), "report").iter().any(|line| line.ends_with("ty:Clash"))
}

#[test]
fn it_equals_alc_on_alc_input_under_each_closure() {
    let compared = std::cell::Cell::new(0);
    for_seeds(150, |rng| {
        let mut text = Ranked::random(rng, 3).text();
        for individual in 0..rng.usize(..4) {
            text += &format!(":i{individual} a {} .\n", Class::random(rng, 2, false));
            text +=
                &format!(":i{individual} {} :i{} .\n", ROLES[rng.usize(..2)], rng.usize(..4)).repeat(rng.usize(..2));
        }
        let goal = format!("{} ty:sc_t {}", Class::random(rng, 2, false), Class::random(rng, 2, false));
        for closure in [Closure::Rational, Closure::Lexicographic, Closure::Relevant] {
            let under = |logic, more| {
                reason(&Materializer::new().with_logic(logic).with_closure(closure), &format!("{text}{more}"))
            };
            let (expected, found) = (under(Logic::Alc, ""), under(Logic::Dl, BEYOND_ALC));
            assert_eq!(has_clash(&found), has_clash(&expected), "{text}");
            assert_eq!(
                found.ask(&turtle(&goal)).unwrap(),
                expected.ask(&turtle(&goal)).unwrap(),
                "{closure:?} {goal} for\n{text}"
            );
            if has_clash(&expected) {
                continue;
            }
            for name in ["strict", "typical", "presumed", "ranks"] {
                assert_eq!(
                    graph(found.derived_quads(), name),
                    graph(expected.derived_quads(), name),
                    "{closure:?} {name}\n{text}"
                );
            }
            compared.set(compared.get() + 1);
        }
    });
    assert!(compared.get() > 250);
}
