//! The logic `alc` against type elimination, the postulates of rational consequence, and its tools' promises.

use crate::description::*;
use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use typica::{Logic, Materialization, Materializer};

#[derive(Clone)]
pub struct Ranked {
    pub tbox: Vec<Inclusion>,
    pub defaults: Vec<Inclusion>,
    /// `None` for a computed ranking.
    pub ranks: Option<Vec<usize>>,
}

impl Ranked {
    pub fn random(rng: &mut Rng, depth: u32) -> Self {
        let inclusions = |rng: &mut Rng, count| {
            (0..count).map(|_| (Class::random(rng, depth - 1, false), Class::random(rng, depth, false))).collect()
        };
        let (strict, typical) = (rng.usize(..3), rng.usize(1..6));
        let mut ranked = Self { tbox: inclusions(rng, strict), defaults: inclusions(rng, typical), ranks: None };
        ranked.ranks = rng.bool().then(|| ranked.defaults.iter().map(|_| rng.usize(..4)).collect());
        ranked
    }

    pub fn text(&self) -> String {
        let default = |(position, default): (usize, &Inclusion)| match &self.ranks {
            Some(ranks) => annotated(default, &format!("ty:rank {}", ranks[position])),
            None => format!("{} ty:sc_t {} .\n", default.0, default.1),
        };
        strict(&self.tbox) + &self.defaults.iter().enumerate().map(default).collect::<String>()
    }

    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.tbox.iter().chain(&self.defaults).flat_map(|(from, to)| [from, to])
    }

    /// For each level, the types that satisfy it. The last level holds no default.
    pub fn levels(&self, types: &Types) -> Vec<Vec<Type>> {
        let possible = types.survivors(types.obeying(&self.tbox), 0);
        let at = |level: &[Inclusion]| -> Vec<Type> {
            possible.iter().copied().filter(|&t| level.iter().all(|d| types.obeys(t, d))).collect()
        };
        if let Some(ranks) = &self.ranks {
            let level = |least| -> Vec<Inclusion> {
                self.defaults.iter().zip(ranks).filter(|(_, rank)| **rank >= least).map(|(d, _)| d.clone()).collect()
            };
            return (0..=4).map(|least| at(&level(least))).collect();
        }
        let (mut levels, mut level) = (Vec::new(), self.defaults.clone());
        loop {
            let normal = at(&level);
            let exceptional: Vec<Inclusion> =
                level.iter().filter(|(from, _)| !normal.iter().any(|&t| types.is(t, from))).cloned().collect();
            levels.push(normal);
            if level.is_empty() {
                return levels;
            }
            if exceptional == level {
                let rest = self.defaults.iter().filter(|default| !level.contains(default)).cloned().collect();
                return Self { tbox: [&self.tbox[..], &level].concat(), defaults: rest, ranks: None }.levels(types);
            }
            level = exceptional;
        }
    }
}

fn fast(text: &str) -> Materialization {
    reason(&Materializer::new().with_logic(Logic::Alc), text)
}

fn typically(result: &Materialization, from: &Class, to: &Class) -> bool {
    result.ask(&turtle(&format!("{from} ty:sc_t {to}"))).unwrap()
}

#[test]
fn graphs_and_goals_match_type_elimination() {
    let tried = Cell::new(0);
    for_seeds(400, |rng| {
        let ranked = Ranked::random(rng, 2);
        let goal = [0; 2].map(|_| Class::random(rng, 2, false));
        let Some(types) = Types::new(ranked.classes().chain(&goal), false, 9) else { return };
        let (levels, text) = (ranked.levels(&types), ranked.text());
        let result = fast(&text);
        let rank = |class: &Class| levels.iter().position(|level| level.iter().any(|&t| types.is(t, class)));
        let holds = |level: usize, from: &Class, to: &Class| {
            levels[level].iter().all(|&t| !types.is(t, from) || types.is(t, to))
        };
        let entails = |from: &Class, to: &Class| rank(from).is_none_or(|rank| holds(rank, from, to));
        assert_eq!(typically(&result, &goal[0], &goal[1]), entails(&goal[0], &goal[1]), "{goal:?} for\n{text}");

        let asserted = parse(typica::oxigraph::io::RdfFormat::TriG, &turtle(&text)).into_iter();
        let asserted = asserted.map(|quad| {
            [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()]
                .map(|term| shorten(&term))
                .join(" ")
        });
        let known: Vec<String> = ["strict", "typical", "ranks"]
            .iter()
            .flat_map(|name| graph(result.derived_quads(), name))
            .chain(asserted)
            .collect();
        for a in CLASSES {
            let (class, own_rank) = (Class::Named(a), rank(&Class::Named(a)));
            assert!(
                known.contains(&format!(
                    "{a} ty:classRank {}",
                    own_rank.map_or("INF".to_owned(), |rank| rank.to_string())
                )),
                "{a} for\n{text}"
            );
            assert_eq!(known.contains(&format!("{a} rdfs:subClassOf owl:Nothing")), own_rank.is_none());
            for b in CLASSES.into_iter().filter(|&b| b != a && own_rank.is_some()) {
                assert_eq!(
                    known.contains(&format!("{a} rdfs:subClassOf {b}")),
                    holds(levels.len() - 1, &class, &Class::Named(b)),
                    "{a} {b} for\n{text}"
                );
                assert_eq!(
                    known.contains(&format!("{a} ty:sc_t {b}")),
                    entails(&class, &Class::Named(b)),
                    "{a} {b} for\n{text}"
                );
            }
        }
        tried.set(tried.get() + 1);
    });
    assert!(tried.get() > 200);
}

#[test]
fn the_klm_postulates_and_rational_monotonicity_hold() {
    let applied = Cell::new(0);
    for_seeds(60, |rng| {
        let text = Ranked::random(rng, 2).text();
        let result = fast(&text);
        let holds = |from: &Class, to: &Class| typically(&result, from, to);
        for _ in 0..8 {
            let [a, b, c] = [0; 3].map(|_| Class::random(rng, 1, false));
            let implies = |law: &str, premise: bool, from: Class, to: Class| {
                applied.set(applied.get() + usize::from(premise));
                assert!(!premise || holds(&from, &to), "{law} of {a}, {b}, {c} for\n{text}");
            };
            let (ab, ac) = (holds(&a, &b), holds(&a, &c));
            implies("reflexivity", true, a.clone(), a.clone());
            implies("left logical equivalence", ac, a.and(&b).or(&a.and(&b.negated())), c.clone());
            implies(
                "right weakening",
                ab && result.ask(&turtle(&format!("{b} rdfs:subClassOf {c}"))).unwrap(),
                a.clone(),
                c.clone(),
            );
            implies("and", ab && ac, a.clone(), b.and(&c));
            implies("or", ac && holds(&b, &c), a.or(&b), c.clone());
            implies("cautious monotonicity", ab && ac, a.and(&b), c.clone());
            implies("rational monotonicity", ac && !holds(&a, &b.negated()), a.and(&b), c.clone());
        }
    });
    assert!(applied.get() > 800);
}

/// What a ranking is, up to equivalence: its distinct levels that something satisfies.
fn meaning(ranked: &Ranked, types: &Types) -> Vec<Vec<Type>> {
    let mut levels = ranked.levels(types);
    levels.retain(|level| !level.is_empty());
    levels.dedup();
    levels
}

fn compare(first: &str, second: &str) -> Run {
    Folder::new()
        .with("a.trig", turtle(first))
        .with("b.trig", turtle(second))
        .run(&["ranking", "compare", "a.trig", "b.trig"])
}

#[test]
fn collapse_and_to_rational_keep_the_ranking_equivalent() {
    for_seeds(50, |rng| {
        let text = Ranked::random(rng, 2).text();
        for tool in ["collapse", "to-rational"] {
            let written = typica(&["ranking", tool], &text).ok().out;
            compare(&text, &written).prints(0, &["equivalent"]);
            let (before, after) = (fast(&text), fast(&written));
            for _ in 0..15 {
                let [from, to] = [0; 2].map(|_| Class::random(rng, 1, false));
                assert_eq!(
                    typically(&before, &from, &to),
                    typically(&after, &from, &to),
                    "{tool}: {from} {to} for\n{text}"
                );
            }
        }
    });
}

#[test]
fn a_default_is_totally_redundant_exactly_when_removing_it_changes_nothing() {
    let (redundant, needed) = (Cell::new(0), Cell::new(0));
    for_seeds(70, |rng| {
        let mut ranked = Ranked::random(rng, 1);
        // With distinct ranks, the report's entries can be told apart.
        let mut ranks: Vec<usize> = (0..4).collect();
        rng.shuffle(&mut ranks);
        ranked.defaults.truncate(4);
        ranked.ranks = Some(ranks[..ranked.defaults.len()].to_vec());
        let Some(types) = Types::new(ranked.classes(), false, 9) else { return };
        let report = typica(&["ranking", "redundant", "--json"], &ranked.text()).ok().json();
        for (position, rank) in ranks.iter().enumerate().take(ranked.defaults.len()) {
            let mut without = ranked.clone();
            without.defaults.remove(position);
            without.ranks.as_mut().unwrap().remove(position);
            let is_equivalent = meaning(&ranked, &types) == meaning(&without, &types);
            let is_total = report["redundant"]
                .as_array()
                .unwrap()
                .iter()
                .any(|entry| entry["rank"] == *rank && entry["total"] == true);
            assert_eq!(is_total, is_equivalent, "default {position} of\n{}", ranked.text());
            assert_eq!(
                compare(&ranked.text(), &without.text()).status,
                i32::from(!is_equivalent),
                "default {position} of\n{}",
                ranked.text()
            );
            let counter = if is_total { &redundant } else { &needed };
            counter.set(counter.get() + 1);
        }
    });
    assert!(redundant.get() > 20 && needed.get() > 20);
}

#[test]
fn compare_shows_a_statement_that_tells_rankings_apart() {
    let ranking = |first, second| {
        format!(
            ":B rdfs:subClassOf :A . :A rdfs:subClassOf :C {{| ty:rank {first} |}} . :B rdfs:subClassOf [ owl:complementOf :C ] {{| ty:rank {second} |}} ."
        )
    };
    compare(&ranking(0, 1), &ranking(1, 0))
        .prints(1, &["a.trig entails this, and b.trig does not", ":B UsuallySubClassOf not :C"]);
    compare(":A rdfs:subClassOf :B .", ":A ty:sc_t :B .").prints(1, &[":A rdfs:subClassOf :B"]);
}

#[test]
fn collapse_numbers_ranks_from_zero_and_keeps_the_rest_of_the_file() {
    let text = project_file("data/students.ttl").replace("ty:rank 5", "ty:rank 5 ; rdfs:comment 'why'")
        + ":p a owl:TransitiveProperty ; rdfs:label 'p' .";
    let written = typica(&["ranking", "collapse"], &text)
        .prints(0, &["ty:rank 0", "ty:rank 1", "\"why\"", "owl:TransitiveProperty", ":bakery"])
        .out;
    assert!(!written.contains("ty:rank 5") && !written.contains("ty:rank 2") && !written.contains("<<"));
}

#[test]
fn an_individual_has_all_its_certain_classes_and_defaults_do_not_travel() {
    let text = project_file("data/students.ttl")
        + ":student3 a :Student ; :receives [ a :TaxInvoice ] . :Teacher ty:sc_t [ owl:onProperty :teaches ; owl:allValuesFrom :Student ] . :t a :Teacher ; :teaches :x .";
    let run = typica(&["materialize"], &text).says(0, &["logic alc"]);
    assert_eq!(run.graph("presumed"), set(&[":student2 rdf:type :Taxpayer"]));
    assert!(
        run.graph("strict").contains(":student3 rdf:type :Taxpayer")
            && run.graph("ranks").contains(":student3 ty:individualRank 1")
    );
    let answers = typica(
        &[
            "ask",
            "--goal",
            ":student2 :receives [ a :TaxInvoice ]",
            "--goal",
            "[] a :EmployedStudent",
            "--goal",
            ":x a :Student",
        ],
        &text,
    );
    assert_eq!(answers.out, "true\ntrue\nfalse\n");
    typica(&["ask", "--view", "strict", "--goal", ":student2 a :Taxpayer"], &text).prints(1, &["false"]);
}

#[test]
fn the_plug_ins_annotations_match_by_structure() {
    let restriction = "[ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom :Wing ]";
    let axiom = |marks: &str| {
        let asserted = format!(
            ":Bird rdfs:subClassOf {restriction} . :Kiwi rdfs:subClassOf :Bird, [ owl:complementOf {restriction} ] ."
        );
        format!(
            "{asserted} [] a owl:Axiom ; owl:annotatedSource :Bird ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {restriction} ; {marks} ."
        )
    };
    let dip = axiom("<http://www.cair.za.net/defeasible> true ; <http://www.cair.za.net/rank> 7");
    assert!(typica(&["materialize"], &dip).graph("ranks").contains(":Kiwi ty:classRank 1"));
    let pro =
        |flag| axiom(&format!("<http://cair.cs.uct.ac.za/defeasible> {flag} ; <http://cair.cs.uct.ac.za/rank> 2"));
    assert!(typica(&["materialize"], &pro(true)).graph("ranks").contains(":Kiwi ty:classRank 3"));
    assert!(
        typica(&["materialize", "--logic", "alc"], &pro(false))
            .graph("strict")
            .contains(":Kiwi rdfs:subClassOf owl:Nothing")
    );
}

#[test]
fn broken_expressions_are_reported_with_their_axiom() {
    for (class, problem) in [
        ("_:e . _:e owl:complementOf _:e", "contains itself"),
        ("[ owl:unionOf _:l ] . _:l rdf:first :B ; rdf:rest _:l", "circle"),
        ("[ owl:unionOf [ rdf:first :B ] ]", "no rdf:rest"),
        ("[ owl:someValuesFrom :B ]", "no owl:onProperty"),
        ("[ a owl:Restriction ; owl:onProperty :r ]", "no owl:someValuesFrom"),
        ("1", "not a class"),
    ] {
        typica(&["materialize", "--logic", "alc"], &format!(":A rdfs:subClassOf {class} ."))
            .says(2, &["the axiom `:A rdfs:subClassOf", problem]);
    }
    let deep: String = (0..100_000).map(|n| format!("_:n{n} owl:complementOf _:n{} .\n", n + 1)).collect();
    typica(&["materialize"], &format!(":A ty:sc_t _:n0 . {deep}")).says(3, &["--max-nesting"]);
}

#[test]
fn what_lies_outside_is_counted_and_two_markers_are_an_error() {
    let body = ":A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality 2 ], [ owl:onProperty :s ; owl:minCardinality 3 ] . :r a owl:TransitiveProperty .";
    typica(&["materialize", "--logic", "alc"], body)
        .says(0, &["owl:minCardinality is outside the logic alc", "2 uses", "owl:TransitiveProperty"]);
    typica(&["materialize"], ":A ty:sc_t :B {| ty:rank 1 |} . :C ty:sc_t :D {| ty:weight 1 |} .")
        .says(2, &["weighted", "alc", "--logic"]);
}

#[test]
fn check_names_root_causes_and_clashes() {
    let body = ":A rdfs:subClassOf :B, [ owl:complementOf :B ] . :C rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :A ] . :D rdfs:subClassOf :C, :E .";
    let found = typica(&["check", "--logic", "alc"], body)
        .prints(1, &[":A is unsatisfiable, which also empties :C, :D", ":A SubClassOf not :B"]);
    assert_eq!(found.out.lines().count(), 3);
    typica(&["check", "--logic", "alc"], ":A owl:disjointWith :B . :r rdfs:range :A . :x :r :y . :y a :B .")
        .prints(1, &["clash", ":r Range :A"]);
}

#[test]
fn a_long_chain_of_successors_needs_no_stack() {
    let link = |n| format!(":C{n} rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :C{} ] .\n", n + 1);
    let body = (0..20_000).map(link).collect::<String>() + ":C20000 rdfs:subClassOf owl:Nothing .";
    assert_eq!(typica(&["materialize", "--logic", "alc"], &body).ok().graph("strict").len(), 20_000);
}

/// Thirteen pigeons in twelve holes, which no SAT solver refutes in a second.
pub fn hard_problem() -> String {
    let mut body = String::new();
    for pigeon in 0..13 {
        let holes: String = (0..12).map(|hole| format!(":P{pigeon}H{hole} ")).collect();
        body += &format!(":Hard rdfs:subClassOf [ owl:unionOf ( {holes}) ] .\n");
        body.extend((0..pigeon).flat_map(|other| {
            (0..12).map(move |hole| format!(":P{pigeon}H{hole} owl:disjointWith :P{other}H{hole} .\n"))
        }));
    }
    body
}

#[test]
fn a_timeout_gives_status_3_and_no_output() {
    for logic in ["alc", "weighted"] {
        assert_eq!(
            typica(&["materialize", "--logic", logic, "--timeout", "0.2"], &hard_problem()).says(3, &["--timeout"]).out,
            ""
        );
    }
    let quads = parse(typica::oxigraph::io::RdfFormat::Turtle, &turtle(&hard_problem()));
    let limited = Materializer::new().with_logic(Logic::Alc).with_timeout(std::time::Duration::from_millis(100));
    assert_eq!(limited.materialize_quads(quads).unwrap_err().kind(), typica::ErrorKind::Limit);
}

#[test]
fn a_clash_costs_only_the_assertions_in_conflict() {
    let schema = ":Person owl:disjointWith :Place . :Person rdfs:subClassOf :Agent . :bornIn rdfs:domain :Born ; rdfs:range :Place .
        [ owl:onProperty :bornIn ; owl:someValuesFrom :City ] rdfs:subClassOf :Urban . :City ty:sc_t :Big . :Born ty:sc_t :Alive .
        :Vegan rdfs:subClassOf [ owl:onProperty :eats ; owl:allValuesFrom [ owl:complementOf :Meat ] ] .";
    let data = ":paris a :Person, :City ; :near :lyon . :marie :bornIn :paris . :pierre :bornIn :lyon . :lyon a :City .
        :ann a :Vegan ; :eats :ham ; :bornIn :lyon . :ham a :Meat .";
    let body = format!("{schema} {data}");
    let run = typica(&["materialize", "--logic", "alc"], &body).ok();
    let types = |graph: &str| {
        run.graph(graph)
            .into_iter()
            .filter(|line| line.contains("rdf:type"))
            .map(|line| line.replace(" rdf:type", ""))
            .collect::<Vec<_>>()
    };
    let certain = [
        ":ann :Born",
        ":ann :Urban",
        ":lyon :Place",
        ":marie :Born",
        ":paris :Agent",
        ":paris :Place",
        ":pierre :Born",
        ":pierre :Urban",
    ];
    assert_eq!(types("strict"), certain);
    assert_eq!(types("presumed"), [":lyon :Big", ":marie :Alive", ":pierre :Alive"]);
    typica(&["check", "--logic", "alc"], &body).prints(1, &[":marie :bornIn :paris", ":ann :eats :ham"]);
}

#[test]
fn a_clash_across_several_links_is_contained() {
    let body =
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom [ owl:onProperty :p ; owl:allValuesFrom :B ] ] .
        :B owl:disjointWith :C . :x a :A ; :p :y, :u . :y :p :z . :z a :C . :u :p :v .";
    assert!(typica(&["materialize", "--logic", "alc"], body).graph("strict").contains(":v rdf:type :B"));
    let report = typica(&["check", "--json", "--logic", "alc"], body).json();
    assert_eq!(report["findings"][0]["members"].as_array().unwrap().len(), 3);
}

#[test]
fn no_fact_of_rdfs_is_lost() {
    for_seeds(60, |rng| {
        let mut pick = |terms: &[&'static str]| terms[rng.usize(..terms.len())];
        let mut body = String::from(":A owl:disjointWith :B .");
        for _ in 0..3 {
            let ([a, b], [p, q], [x, y]) = [&[":A", ":B", ":C", ":D"][..], &[":p", ":q", ":r"], &[":x", ":y", ":z"]]
                .map(|terms| [pick(terms), pick(terms)])
                .into();
            body += &format!(
                "{a} rdfs:subClassOf {b} . {p} {} {b} . {p} rdfs:subPropertyOf {q} . {x} {q} {y} . {y} a {a} .",
                pick(&["rdfs:domain", "rdfs:range"])
            );
        }
        let [rdfs, alc] = [typica::Logic::Rdfs, typica::Logic::Alc]
            .map(|logic| graph(reason(&Materializer::new().with_logic(logic), &body).derived_quads(), "strict"));
        let facts = rdfs.iter().filter(|line| [":x", ":y", ":z"].iter().any(|individual| line.starts_with(individual)));
        facts.for_each(|fact| assert!(alc.contains(fact), "{fact}\n{body}"));
    });
}
