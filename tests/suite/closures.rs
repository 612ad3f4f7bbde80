//! The closures of `alc`, for classes and linked individuals, against all types and all sets of defaults.

use crate::alc::Ranked;
use crate::description::*;
use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use std::collections::BTreeSet;
use typica::{Closure, Logic, Materializer};

const CLOSURES: [Closure; 3] = [Closure::Rational, Closure::Lexicographic, Closure::Relevant];

/// Equal for two classes that differ only in the order or repetition of operands.
fn structure(class: &Class) -> String {
    let operands = |word: &str, a: &Class, b: &Class| {
        let parts = Vec::from_iter(BTreeSet::from([structure(a), structure(b)]));
        if parts.len() == 1 { parts.concat() } else { format!("{word}({})", parts.join(" ")) }
    };
    match class {
        Class::And(a, b) => operands("and", a, b),
        Class::Or(a, b) => operands("or", a, b),
        Class::Not(part) => format!("not({})", structure(part)),
        Class::Some(role, part) => format!("some({role} {})", structure(part)),
        Class::All(role, part) => format!("all({role} {})", structure(part)),
        other => other.to_string(),
    }
}

struct Naive {
    types: Types,
    possible: Vec<Type>,
    /// The distinct defaults of finite rank.
    defaults: Vec<(usize, Inclusion)>,
}

impl Naive {
    fn new(ranked: &Ranked, types: Types) -> Self {
        let mut levels = ranked.levels(&types);
        let rank = |position: usize| match &ranked.ranks {
            Some(ranks) => Some(ranks[position]),
            None => levels.iter().position(|level| level.iter().any(|&t| types.is(t, &ranked.defaults[position].0))),
        };
        let mut met = BTreeSet::new();
        let defaults = ranked
            .defaults
            .iter()
            .enumerate()
            .filter_map(|(position, default)| Some((rank(position)?, default.clone())));
        let defaults =
            defaults.filter(|(rank, (from, to))| met.insert((*rank, structure(from), structure(to)))).collect();
        Self { possible: levels.pop().unwrap(), defaults, types }
    }

    /// The defaults of these ranks, as bits.
    fn of_rank(&self, is_wanted: impl Fn(usize) -> bool) -> u32 {
        (0..).zip(&self.defaults).filter(|(_, (rank, _))| is_wanted(*rank)).map(|(bit, _)| 1 << bit).sum()
    }

    /// Of the types that a term may have, those that the closure leaves.
    fn typical(&self, candidates: &[Type], closure: Closure) -> Vec<Type> {
        let obeyed = |t: Type| -> u32 {
            (0..)
                .zip(&self.defaults)
                .filter(|(_, (_, default))| self.types.obeys(t, default))
                .map(|(bit, _)| 1 << bit)
                .sum()
        };
        let obeying =
            |set: u32| -> Vec<Type> { candidates.iter().copied().filter(|&t| obeyed(t) & set == set).collect() };
        let all = self.of_rank(|_| true);
        let giving_way = match closure {
            Closure::Lexicographic => {
                let counts = |t: Type| -> Vec<u32> {
                    (0..8).rev().map(|at| (obeyed(t) & self.of_rank(|rank| rank == at)).count_ones()).collect()
                };
                let best = candidates.iter().map(|&t| counts(t)).max();
                return candidates.iter().copied().filter(|&t| Some(counts(t)) == best).collect();
            }
            Closure::Relevant => {
                let is_minimal = |&set: &u32| {
                    obeying(set).is_empty()
                        && (0..8).all(|bit| set >> bit & 1 == 0 || !obeying(set ^ 1 << bit).is_empty())
                };
                let lowest = |set: u32| (0..8).map(|at| set & self.of_rank(|rank| rank == at)).find(|&part| part != 0);
                (0..=all).filter(is_minimal).filter_map(lowest).fold(0, |blamed, part| blamed | part)
            }
            _ => all,
        };
        let left = (0..8).map(|level| obeying(all & !(giving_way & self.of_rank(|rank| rank < level))));
        left.into_iter().find(|types| !types.is_empty()).unwrap_or_default()
    }

    fn members(&self, class: &Class) -> Vec<Type> {
        self.possible.iter().copied().filter(|&t| self.types.is(t, class)).collect()
    }

    fn follows(&self, candidates: &[Type], closure: Closure, class: &Class) -> bool {
        self.typical(candidates, closure).iter().all(|&t| self.types.is(t, class))
    }
}

/// Defaults about few names conflict often.
fn random(rng: &mut Rng) -> Ranked {
    let mut ranked = Ranked::random(rng, 2);
    for _ in 0..2 {
        ranked.defaults.push((Class::random(rng, 0, false), Class::random(rng, 1, false)));
        ranked.ranks.iter_mut().for_each(|ranks| ranks.push(rng.usize(..3)));
    }
    ranked
}

#[test]
fn classes_and_goals_match_all_sets_of_defaults_and_keep_the_rational_closure() {
    let gains = Cell::new(0);
    for_seeds(300, |rng| {
        let (ranked, goal) = (
            random(rng),
            [Class::random(rng, 1, false).and(&Class::random(rng, 0, false)), Class::random(rng, 1, false)],
        );
        let Some(types) = Types::new(ranked.classes().chain(&goal), false, 8) else { return };
        let (naive, text) = (Naive::new(&ranked, types), ranked.text());
        let mut rational = BTreeSet::new();
        for closure in CLOSURES {
            let result = reason(&Materializer::new().with_logic(Logic::Alc).with_closure(closure), &text);
            let (written, mut concluded) = (graph(result.derived_quads(), "typical"), BTreeSet::new());
            let pairs = CLASSES.iter().flat_map(|a| CLASSES.map(|b| [Class::Named(a), Class::Named(b)]));
            for [from, to] in pairs.filter(|[a, b]| a != b).chain([goal.clone()]) {
                let (triple, members) = (format!("{from} ty:sc_t {to}"), naive.members(&from));
                if ranked.ranks.is_none() && ranked.defaults.contains(&(from.clone(), to.clone())) {
                    continue;
                }
                let holds = naive.follows(&members, closure, &to);
                assert_eq!(
                    result.explanation(&turtle(&triple)).unwrap().holds(),
                    holds,
                    "{closure:?}: {triple} for\n{text}"
                );
                if matches!(from, Class::Named(_)) {
                    assert_eq!(
                        written.contains(&triple),
                        holds && !members.is_empty(),
                        "{closure:?}: {triple} for\n{text}"
                    );
                }
                concluded.extend(holds.then_some(triple));
            }
            assert!(concluded.is_superset(&rational));
            gains.set(gains.get() + usize::from(closure != Closure::Rational && concluded != rational));
            rational = if closure == Closure::Rational { concluded } else { rational };
        }
    });
    assert!(gains.get() > 15, "{gains:?}");
}

#[test]
fn individuals_in_a_tree_of_links_match_all_their_types() {
    let tried = Cell::new(0);
    for_seeds(400, |rng| {
        let mut ranked = random(rng);
        ranked.tbox.push((Class::random(rng, 0, false), Class::All(":r", Class::random(rng, 1, false).into())));
        let size = if rng.u8(..8) == 0 { 50 } else { rng.usize(1..7) };
        let stated: Vec<Class> =
            (0..size).map(|_| if rng.usize(..size) < 3 { Class::random(rng, 1, false) } else { Class::Top }).collect();
        let link = |later: usize| {
            let (earlier, role) = (later - 1 - rng.usize(..later.min(2)), ROLES[usize::from(rng.u8(..6) == 0)]);
            if rng.u8(..5) == 0 { (later, role, earlier) } else { (earlier, role, later) }
        };
        let links: Vec<_> = (1..size).map(link).collect();
        let Some(types) = Types::new(ranked.classes().chain(&stated), false, 7) else { return };
        let naive = Naive::new(&ranked, types);

        // In a tree, each type that has a fitting one at every neighbour is part of a model.
        let (mut candidates, mut before): (Vec<_>, _) =
            (stated.iter().map(|class| naive.members(class)).collect(), Vec::new());
        while candidates != before {
            before = candidates.clone();
            for &(from, role, to) in &links {
                let fits = naive.types.edge(role, false);
                candidates[from].retain(|&t| before[to].iter().any(|&u| fits(t, u)));
                candidates[to].retain(|&u| before[from].iter().any(|&t| fits(t, u)));
            }
        }
        if candidates[0].is_empty() {
            return;
        }
        let types = stated.iter().enumerate().map(|(at, class)| format!(":i{at} a {class} .\n"));
        let text = ranked.text()
            + &types
                .chain(links.iter().map(|(from, role, to)| format!(":i{from} {role} :i{to} .\n")))
                .collect::<String>();
        let closure = CLOSURES[rng.usize(..3)];
        let result = reason(&Materializer::new().with_logic(Logic::Alc).with_closure(closure), &text);
        let [strict, presumed] = ["strict", "presumed"].map(|name| graph(result.derived_quads(), name));
        for (at, name) in (0..size)
            .flat_map(|at| CLASSES.map(|name| (at, name)))
            .filter(|&(at, name)| stated[at] != Class::Named(name))
        {
            let (triple, class) = (format!(":i{at} rdf:type {name}"), Class::Named(name));
            let is_certain = candidates[at].iter().all(|&t| naive.types.is(t, &class));
            let holds = naive.follows(&candidates[at], closure, &class);
            assert_eq!(
                [strict.contains(&triple), presumed.contains(&triple)],
                [is_certain, holds && !is_certain],
                "{closure:?}: {triple} for\n{text}"
            );
            assert!(at > 2 || result.ask(&turtle(&triple)).unwrap() == holds, "{closure:?}: {triple} for\n{text}");
        }
        tried.set(tried.get() + 1);
    });
    assert!(tried.get() > 100, "{tried:?}");
}

#[test]
fn many_separate_exceptions_are_no_search_over_their_combinations() {
    let traits =
        |n: usize| format!(":Bird ty:sc_t :Yes{n} . :Odd ty:sc_t :No{n} . :Yes{n} owl:disjointWith :No{n} .\n");
    let ties =
        |n: usize| format!(":Bird ty:sc_t :Up{n} . :Fish ty:sc_t :Down{n} . :Up{n} owl:disjointWith :Down{n} .\n");
    let text = (0..40).flat_map(|n| [traits(n), ties(n)]).collect::<String>()
        + ":Odd rdfs:subClassOf :Bird . :Bird ty:sc_t :Feathered . :x a :Odd, :Fish .";
    for (logic, closure) in [(Logic::Rdfs, CLOSURES[1]), (Logic::Alc, CLOSURES[1]), (Logic::Alc, CLOSURES[2])] {
        let result = reason(&Materializer::new().with_logic(logic).with_closure(closure), &text);
        let presumed = graph(result.derived_quads(), "presumed");
        assert!(
            presumed.len() == 41 && presumed.contains(":x rdf:type :Feathered"),
            "{logic:?} {closure:?}: {presumed:?}"
        );
    }
}

#[test]
fn explain_says_which_defaults_were_kept_and_which_gave_way() {
    let penguins = project_file("data/penguins.ttl");
    for flags in [["--logic", "rdfs", "--closure", "lexicographic"], ["--logic", "alc", "--closure", "relevant"]] {
        let explain =
            |goal: &str, more: &[&str]| typica(&[&["explain", "--goal", goal], &flags[..], more].concat(), &penguins);
        let step = &explain(":pingu a :Feathered", &["--json"]).ok().json()["steps"][0];
        let statements = |key: &str| -> BTreeSet<String> {
            step[key].as_array().unwrap().iter().map(|claim| claim["statement"].as_str().unwrap().to_owned()).collect()
        };
        assert_eq!(statements("kept"), set(&[":Bird ty:sc_t :Feathered", ":Penguin ty:sc_t :Flightless"]));
        assert_eq!(statements("gave_way"), set(&[":Bird ty:sc_t :Flier"]));
        explain(":pingu a :Flier", &[])
            .prints(1, &["gave way, since it conflicts with this", ":Penguin ty:sc_t :Flightless"]);
    }
    let nixon = ":Quaker ty:sc_t :Dove . :Republican ty:sc_t :Hawk . :Dove owl:disjointWith :Hawk . :n a :Quaker, :Republican .";
    typica(&["explain", "--closure", "lexicographic", "--goal", ":n a :Dove"], nixon).prints(1, &["tied"]);
    typica(&["check", "--closure", "lexicographic"], nixon).prints(0, &["a tie"]);
    let outvoted =
        typica(&["check", "--closure", "lexicographic"], &format!("{nixon} :Friend ty:sc_t :Dove . :n a :Friend ."));
    assert!(!outvoted.out.contains("a tie"), "{outvoted:?}");
    typica(&["check", "--closure", "relevant"], nixon).says(2, &["--logic alc"]);
}

#[test]
fn many_clashes_across_two_links_in_one_group_are_each_found() {
    let only = |class: &str| format!("[ owl:onProperty :next ; owl:allValuesFrom {class} ]");
    let mut text = format!(":Start rdfs:subClassOf {} . :Good owl:disjointWith :Bad .\n", only(&only(":Good")));
    text.extend((0..600).map(|at| format!(":i{at} :next :i{} .\n", at + 1)));
    text.extend((0..600).step_by(10).map(|at| format!(":i{at} a :Start . :i{} a :Bad .\n", at + 2 + at / 10 % 2)));
    let result = reason(&Materializer::new().with_logic(Logic::Alc), &text);
    assert_eq!(result.check().unwrap().iter().map(|finding| finding.members().len()).sum::<usize>(), 30 * 3);
    assert_eq!(
        graph(result.derived_quads(), "strict").iter().filter(|triple| triple.ends_with("type :Good")).count(),
        30
    );
}

#[test]
fn the_manuals_table_of_closures_is_true() {
    let (manual, divers) = (project_file("docs/logics.md"), project_file("data/divers.ttl"));
    let rows: Vec<Vec<&str>> = manual.lines().map(|line| line.split('|').map(str::trim).collect()).collect();
    for closure in ["rational", "inheritance", "relevant", "lexicographic"] {
        let row =
            rows.iter().find(|row| row.get(1).is_some_and(|name| name.starts_with(&format!("`{closure}`")))).unwrap();
        for logic in row[2].split(", ").map(|name| name.trim_matches('`')) {
            let answer = |class: &str| {
                let run = typica(
                    &["ask", "--logic", logic, "--closure", closure, "--goal", &format!(":diver a {class}")],
                    &divers,
                );
                if run.status == 0 { "yes" } else { "no" }
            };
            assert_eq!([":Flightless", ":Feathered", ":Tame"].map(answer), row[3..6], "{closure} under {logic}");
        }
    }
}
