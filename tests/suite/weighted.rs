//! The logic `weighted` against a brute force over all types of all individuals.

use crate::description::*;
use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use std::collections::BTreeSet;
use typica::{Logic, Materializer};

const INDIVIDUALS: [&str; 2] = [NOMINAL, ":b"];

struct Base {
    tbox: Vec<Inclusion>,
    defaults: Vec<(Inclusion, usize)>,
    classes: Vec<(usize, Class)>,
    edges: Vec<(usize, &'static str, usize)>,
    has_subrole: bool,
}

impl Base {
    fn random(rng: &mut Rng) -> Self {
        let inclusion = |rng: &mut Rng| (Class::random(rng, 1, true), Class::random(rng, 2, true));
        let mut defaults: Vec<(Inclusion, usize)> = Vec::new();
        // Equal defaults would be one, and expressions can be equal in more ways than they are written.
        for mark in 0..rng.usize(2..5) {
            let (from, to) = inclusion(rng);
            let from = if rng.bool() { Class::Top } else { from };
            defaults.push(((from, (0..2 * mark).fold(to, |to, _| to.negated())), rng.usize(1..4)));
        }
        Self {
            tbox: (0..rng.usize(..3)).map(|_| inclusion(rng)).collect(),
            defaults,
            classes: (0..2).map(|individual| (individual, Class::random(rng, 1, true))).collect(),
            edges: (0..rng.usize(..3)).map(|_| (rng.usize(..2), ROLES[rng.usize(..2)], rng.usize(..2))).collect(),
            has_subrole: rng.u8(..3) == 0,
        }
    }

    fn text(&self) -> String {
        let mut text = strict(&self.tbox) + if self.has_subrole { ":s rdfs:subPropertyOf :r .\n" } else { "" };
        text.extend(self.defaults.iter().map(|(default, weight)| annotated(default, &format!("ty:weight {weight}"))));
        text.extend(
            self.classes
                .iter()
                .map(|(individual, class)| format!("{} a owl:NamedIndividual, {class} .\n", INDIVIDUALS[*individual])),
        );
        text + &self
            .edges
            .iter()
            .map(|&(from, role, to)| format!("{} {role} {} .\n", INDIVIDUALS[from], INDIVIDUALS[to]))
            .collect::<String>()
    }

    fn weight(&self, atoms: usize) -> usize {
        (0..usize::BITS as usize)
            .filter(|bit| atoms >> bit & 1 == 1)
            .map(|bit| self.defaults[bit % self.defaults.len()].1)
            .sum()
    }

    /// Every model: the types of the two individuals, the atoms that it breaks, and the types open to a newcomer.
    fn models(&self, types: &Types) -> Vec<([Type; 2], usize, std::rc::Rc<Vec<Type>>)> {
        let (obeying, mut models) = (types.obeying(&self.tbox), Vec::new());
        let edges: Vec<_> = self.edges.iter().map(|&(from, role, to)| (from, to, types.edge(role, to == 0))).collect();
        for &a in obeying.iter().filter(|&&a| types.is(a, &self.classes[0].1)) {
            let possible = std::rc::Rc::new(types.survivors(obeying.clone(), a));
            for &b in possible.iter().filter(|&&b| possible.contains(&a) && types.is(b, &self.classes[1].1)) {
                if edges.iter().all(|(from, to, edge)| edge([a, b][*from], [a, b][*to])) {
                    models.push((
                        [a, b],
                        self.broken(types, a) | self.broken(types, b) << self.defaults.len(),
                        possible.clone(),
                    ));
                }
            }
        }
        models
    }

    fn broken(&self, types: &Types, t: Type) -> usize {
        self.defaults
            .iter()
            .enumerate()
            .filter(|(_, default)| !types.obeys(t, &default.0))
            .map(|(bit, _)| 1 << bit)
            .sum()
    }
}

#[test]
fn all_three_algorithms_and_the_goals_match_brute_force() {
    let (tried, counted_without_listing) = (Cell::new(0), Cell::new(0));
    for_seeds(260, |rng| {
        let (base, goal) = (Base::random(rng), Class::random(rng, 1, true));
        let inclusions = base.tbox.iter().chain(base.defaults.iter().map(|default| &default.0));
        let classes = inclusions
            .flat_map(|(from, to)| [from, to])
            .chain(base.classes.iter().map(|(_, class)| class))
            .chain([&goal]);
        let Some(types) = Types::new(classes, base.has_subrole, 7) else { return };
        let (models, text, slack) = (base.models(&types), base.text(), [0, 0, 1, 3, 8][rng.usize(..5)]);
        let Some(best) = models.iter().map(|model| base.weight(model.1)).min() else {
            return drop(typica(&["materialize"], &text).says(1, &["no model"]));
        };
        let (atoms, breaks) =
            (2 * base.defaults.len(), models.iter().map(|model| model.1).collect::<BTreeSet<usize>>());
        let spaces: Vec<usize> = (0..1 << atoms)
            .filter(|&out| base.weight(out) <= best + slack && breaks.iter().any(|broken| broken & !out == 0))
            .collect();
        let cancelled = (0..atoms).filter(|bit| spaces.iter().all(|out| out >> bit & 1 == 1)).count();
        let not_active = (0..atoms).filter(|bit| spaces.iter().any(|out| out >> bit & 1 == 1)).count();
        for algorithm in ["auto", "hurrymax", "smallclash"] {
            let found = typica(&["spaces", "--json", "--algorithm", algorithm, "--slack", &slack.to_string()], &text)
                .ok()
                .json();
            let found = ["penalty", "count"]
                .map(|key| found[key].as_u64().unwrap() as usize)
                .into_iter()
                .chain(["cancelled", "tied", "spaces"].map(|key| found[key].as_array().unwrap().len()));
            assert_eq!(
                found.collect::<Vec<_>>(),
                [best, spaces.len(), cancelled, not_active - cancelled, spaces.len().min(5)],
                "{algorithm}, slack {slack}, for\n{text}"
            );
        }

        let result = reason(&Materializer::new().with_logic(Logic::Weighted).with_slack(slack as u64), &text);
        let derived: Vec<String> =
            ["strict", "presumed", "typical"].iter().flat_map(|name| graph(result.derived_quads(), name)).collect();
        let admitted: Vec<_> = models.iter().filter(|model| base.weight(model.1) <= best + slack).collect();
        for (position, individual) in INDIVIDUALS.into_iter().enumerate() {
            let follows = |class: &Class| admitted.iter().all(|model| types.is(model.0[position], class));
            assert_eq!(
                result.ask(&turtle(&format!("{individual} a {goal}"))).unwrap(),
                follows(&goal),
                "{individual} a {goal}, slack {slack}, for\n{text}"
            );
            for class in CLASSES.map(Class::Named).into_iter().filter(|class| *class != base.classes[position].1) {
                assert_eq!(
                    derived.contains(&format!("{individual} rdf:type {class}")),
                    follows(&class),
                    "{individual} a {class}, slack {slack}, for\n{text}"
                );
            }
        }
        let with_newcomer =
            models.iter().flat_map(|model| model.2.iter().map(|&t| (base.weight(model.1), t))).collect::<BTreeSet<_>>();
        let as_a = with_newcomer.into_iter().filter(|&(_, t)| types.is(t, &Class::Named(":A")));
        let costs: Vec<(usize, Type)> = as_a.map(|(cost, t)| (cost + base.weight(base.broken(&types, t)), t)).collect();
        if let Some(&(least, _)) = costs.iter().min() {
            let is_typical = |class: &Class| costs.iter().all(|&(cost, t)| cost > least + slack || types.is(t, class));
            assert_eq!(
                result.ask(&turtle(&format!(":A ty:sc_t {goal}"))).unwrap(),
                is_typical(&goal),
                "{goal}, slack {slack}, for\n{text}"
            );
            assert_eq!(
                derived.contains(&":A ty:sc_t :B".to_owned()),
                is_typical(&Class::Named(":B")),
                "slack {slack}, for\n{text}"
            );
        }
        let explanation: serde_json::Value =
            serde_json::from_str(&result.explain(&turtle(&format!(":b a {goal}"))).unwrap()).unwrap();
        assert_eq!(explanation["holds"], admitted.iter().all(|model| types.is(model.0[1], &goal)));
        tried.set(tried.get() + 1);
        counted_without_listing
            .set(counted_without_listing.get() + usize::from(spaces.len() > 33 && !base.edges.is_empty()));
    });
    assert!(tried.get() > 80 && counted_without_listing.get() > 3, "{tried:?} {counted_without_listing:?}");
}

#[test]
fn spaces_are_counted_exactly_however_many() {
    let defaults =
        ":N rdfs:subClassOf :P {| ty:weight 1000000000 |}, [ owl:complementOf :P ] {| ty:weight 1000000000 |} .";
    let apart: String = (0..200).map(|n| format!(":i{n} a :N .\n")).collect();
    let two_to_the_200 = "\"count\": 1606938044258990275541962092341162602522202993782792835301376,";
    typica(&["spaces", "--json"], &format!("{defaults} {apart}"))
        .prints(0, &[two_to_the_200, "\"penalty\": 200000000000"]);

    // No two neighbours are both P, so the spaces of a chain of 90 are counted by the 92nd Fibonacci number.
    let chain: String = (1..90).map(|n| format!(":i{n} a :N . :i{} a :N ; :next :i{n} .\n", n - 1)).collect();
    let neighbours = ":P rdfs:subClassOf [ owl:onProperty :next ; owl:allValuesFrom [ owl:complementOf :P ] ] .";
    assert_eq!(
        typica(&["spaces", "--json"], &format!("{defaults} {neighbours} {chain}")).json()["count"],
        7_540_113_804_746_346_429_u64
    );
}

#[test]
fn strict_knowledge_with_no_model_gives_a_minimal_contradictory_set() {
    let body = ":A ty:sc_t :Z {| ty:weight 1 |} . :A owl:disjointWith :B . :C rdfs:subClassOf :A, :D . :x a :C, :B, :E . :y a :A .";
    let refusal =
        typica(&["materialize"], body).says(1, &[":A DisjointWith :B", ":C rdfs:subClassOf :A", ":x a :C", ":x a :B"]);
    assert_eq!((refusal.err.lines().count(), refusal.out.as_str()), (5, ""));
    assert_eq!(typica(&["check", "--json"], body).json()["findings"][0]["kind"], "no-model");
}

#[test]
fn composed_roles_nest_in_restrictions_and_are_refused_in_inclusions() {
    let body = ":A ty:sc_t [ owl:onProperty [ owl:propertyChainAxiom (:r :s) ] ; owl:allValuesFrom :B ] {| ty:weight 1 |} . :x a :A ; :r :y . :y :s :z .";
    assert_eq!(typica(&["materialize"], body).graph("presumed"), set(&[":z rdf:type :B"]));
    typica(&["materialize"], &format!("{body} :t owl:propertyChainAxiom (:r :s) ."))
        .says(0, &["owl:propertyChainAxiom is outside the logic weighted"]);
    typica(&["materialize"], &format!("{body} :t rdfs:subPropertyOf [ owl:propertyChainAxiom (:r :s) ] ."))
        .says(2, &["undecidable", ":t rdfs:subPropertyOf"]);
}

#[test]
fn the_report_and_explain_say_what_was_given_up() {
    let body = project_file("data/readings.ttl");
    let report = typica(&["materialize"], &body).graph("report");
    let count = |class: &str| report.iter().filter(|line| line.ends_with(class)).count();
    assert_eq!((count("ty:Exception"), count("ty:Tie")), (1, 2));
    typica(&["explain", "--goal", ":it1 a :MeansSubject"], &body)
        .prints(0, &["raises the penalty by 10", "weight 10 at :it1"]);
    typica(&["check"], &body).prints(0, &["tie", ":it2"]);
    typica(&["spaces"], ":A ty:sc_t :B .").says(2, &["--logic weighted"]);
}
