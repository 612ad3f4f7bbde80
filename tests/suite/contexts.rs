//! The logic `contexts` against a brute force over all sets of exceptions.

use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use std::collections::BTreeSet;
use typica::{Materializer, Preference, Semiring};

const CLASSES: [&str; 5] = ["S", "A", "B", "C", "D"];
const INDIVIDUALS: usize = 2;

/// A context, an individual and a class.
type Fact = (usize, usize, usize);

#[derive(Clone, Copy, PartialEq)]
enum Axiom {
    Member(usize, usize),
    Below(usize, usize),
    Disjoint(usize, usize),
    /// Whatever is related to a member of the first is in the second. Individual 0 is related to 1 everywhere.
    Related(usize, usize),
    Eval(usize, usize, usize),
}

struct Repository {
    /// By relation: each context with one directly above it.
    relations: Vec<Vec<(usize, usize)>>,
    contexts: usize,
    /// With its context, and its relation if it is a default.
    axioms: Vec<(usize, Axiom, Option<usize>)>,
}

/// A ground rule: premises, a conclusion unless it is a contradiction, and where it can be overridden.
type Rule = (Vec<Fact>, Option<Fact>, Option<Instance>);

/// A context, an axiom's position, and an individual.
type Instance = (usize, usize, usize);

impl Repository {
    fn random(rng: &mut Rng) -> Self {
        let (contexts, relations) = match rng.u8(..4) {
            0 => (4, vec![vec![(1, 0), (2, 1), (3, 2)]]),
            1 => (6, vec![vec![(1, 0), (2, 0), (3, 1), (4, 2), (5, 3), (5, 4)]]),
            2 => (5, vec![vec![(2, 0), (3, 1), (4, 2), (4, 3)]]),
            _ => (6, vec![vec![(3, 0), (4, 1), (5, 2)], vec![(1, 0), (2, 1), (4, 3), (5, 4)]]),
        };
        let mut axioms =
            vec![(0, Axiom::Disjoint(1, 2), None), (rng.usize(..contexts), Axiom::Disjoint(rng.usize(2..4), 4), None)];
        axioms.extend(
            (0..INDIVIDUALS)
                .map(|individual| (contexts - 1 - usize::from(rng.u8(..4) == 0), Axiom::Member(individual, 0), None)),
        );
        for _ in 0..rng.usize(3..6) {
            let from = if rng.u8(..4) == 0 { rng.usize(..5) } else { 0 };
            let axiom = if rng.u8(..5) == 0 {
                Axiom::Related(from, rng.usize(1..5))
            } else {
                Axiom::Below(from, rng.usize(1..5))
            };
            let default = (rng.usize(..contexts - 1), axiom, Some(rng.usize(..relations.len())));
            axioms.extend((!axioms.contains(&default)).then_some(default));
        }
        for _ in 0..rng.usize(..3) {
            let (a, b) = (rng.usize(1..5), rng.usize(1..5));
            let axiom = [
                Axiom::Below(a, b),
                Axiom::Eval(a, contexts - 1 - rng.usize(..2), b),
                Axiom::Member(rng.usize(..2), a),
            ][rng.usize(..3)];
            let context = contexts - 1 - rng.usize(..2);
            axioms.extend(
                (!axioms.iter().any(|known| (known.0, known.1) == (context, axiom))).then_some((context, axiom, None)),
            );
        }
        Self { relations, contexts, axioms }
    }

    fn text(&self) -> String {
        let mut text: String = (0..self.contexts).map(|context| format!(":c{context} a ty:Context .\n")).collect();
        for (number, edges) in self.relations.iter().enumerate() {
            text += &format!(":rel{number} a ty:ContextRelation ; ty:priority {} .\n", number + 1);
            text.extend(edges.iter().map(|(below, above)| format!(":c{below} :rel{number} :c{above} .\n")));
        }
        for &(context, axiom, relation) in &self.axioms {
            let name = |class: usize| CLASSES[class];
            let triple = match axiom {
                Axiom::Member(individual, class) => format!(":i{individual} a :{}", name(class)),
                Axiom::Below(a, b) => format!(":{} rdfs:subClassOf :{}", name(a), name(b)),
                Axiom::Disjoint(a, b) => format!(":{} owl:disjointWith :{}", name(a), name(b)),
                Axiom::Related(a, b) => {
                    format!("[ owl:onProperty :r ; owl:someValuesFrom :{} ] rdfs:subClassOf :{}", name(a), name(b))
                }
                Axiom::Eval(a, place, b) => {
                    format!("[ ty:evalOf :{} ; ty:evalIn :c{place} ] rdfs:subClassOf :{}", name(a), name(b))
                }
            };
            text += &format!(
                ":c{context} {{ {triple} {} }}\n",
                relation.map(|relation| format!("{{| ty:defeasibleOver :rel{relation} |}}")).unwrap_or_default()
            );
        }
        text + ":i0 :r :i1 ."
    }

    fn at_or_below(&self, below: usize, above: usize, along: &dyn Fn(usize) -> bool) -> bool {
        let edges = self.relations.iter().enumerate().filter(|(number, _)| along(*number)).flat_map(|(_, edges)| edges);
        below == above || edges.into_iter().any(|edge| edge.0 == below && self.at_or_below(edge.1, above, along))
    }

    fn strictly_below(&self, below: usize, above: usize, relation: usize) -> bool {
        below != above && self.at_or_below(below, above, &|number| number == relation)
    }

    /// The contexts from which a default is handed down to this one.
    fn places(&self, context: usize, axiom: usize) -> Vec<usize> {
        let (source, _, Some(relation)) = self.axioms[axiom] else { return Vec::new() };
        (0..self.contexts)
            .filter(|&place| {
                self.strictly_below(context, place, relation)
                    && self.at_or_below(place, source, &|number| number != relation)
            })
            .collect()
    }

    /// Definition 7.
    fn rules(&self) -> Vec<Rule> {
        let mut rules = Vec::new();
        for (position, &(source, axiom, relation)) in self.axioms.iter().enumerate() {
            for (c, x) in
                (0..self.contexts).flat_map(|context| (0..INDIVIDUALS).map(move |individual| (context, individual)))
            {
                let (premises, conclusion) = match axiom {
                    Axiom::Member(individual, class) => (vec![], Some((c, individual, class))),
                    Axiom::Below(a, b) => (vec![(c, x, a)], Some((c, x, b))),
                    Axiom::Disjoint(a, b) => (vec![(c, x, a), (c, x, b)], None),
                    Axiom::Related(a, b) if x == 0 => (vec![(c, 1, a)], Some((c, 0, b))),
                    Axiom::Related(..) => continue,
                    Axiom::Eval(a, place, b) => (vec![(place, x, a)], Some((c, x, b))),
                };
                if self.at_or_below(c, source, &|number| Some(number) != relation) {
                    rules.push((premises, conclusion, None));
                } else if !self.places(c, position).is_empty() {
                    rules.push((premises, conclusion, Some((c, position, x))));
                }
            }
        }
        rules
    }

    /// (LP), with the order between defaults closed transitively if asked.
    fn locally_preferred(
        &self,
        one: &[Instance],
        other: &[Instance],
        (context, relation): (usize, usize),
        is_transitive: bool,
    ) -> bool {
        let defaults: Vec<usize> =
            (0..self.axioms.len()).filter(|&axiom| self.axioms[axiom].2 == Some(relation)).collect();
        let is_above = |a, b| {
            self.places(context, a)
                .iter()
                .any(|&high| self.places(context, b).iter().any(|&low| self.strictly_below(low, high, relation)))
        };
        let pays = |a: usize, b: usize| {
            is_above(a, b) || is_transitive && defaults.iter().any(|&middle| is_above(a, middle) && is_above(middle, b))
        };
        let only = |own: &[Instance], rest: &[Instance]| -> Vec<usize> {
            own.iter().filter(|e| e.0 == context && defaults.contains(&e.1) && !rest.contains(e)).map(|e| e.1).collect()
        };
        only(one, other).iter().all(|&a| only(other, one).iter().any(|&b| pays(a, b)))
    }

    fn is_preferred(&self, one: &[Instance], other: &[Instance], is_transitive: bool) -> bool {
        let in_contexts = |relation, test: &dyn Fn((usize, usize)) -> bool| {
            (0..self.contexts).filter(|&context| test((context, relation))).count()
        };
        let strictly = |a, b, at| {
            self.locally_preferred(a, b, at, is_transitive) && !self.locally_preferred(b, a, at, is_transitive)
        };
        let same = |(context, relation)| {
            one.iter()
                .chain(other)
                .all(|e| e.0 != context || self.axioms[e.1].2 != Some(relation) || one.contains(e) == other.contains(e))
        };
        let wins = |a, b, relation| {
            in_contexts(relation, &|at| strictly(a, b, at)) > 0 && in_contexts(relation, &|at| strictly(b, a, at)) == 0
        };
        (0..self.relations.len()).any(|relation| match is_transitive {
            true => {
                let is_pareto_better = wins(one, other, relation)
                    && in_contexts(relation, &|at| same(at) || strictly(one, other, at)) == self.contexts;
                is_pareto_better && (0..relation).all(|earlier| in_contexts(earlier, &same) == self.contexts)
            }
            false => {
                wins(one, other, relation)
                    && (0..relation).all(|earlier| !wins(one, other, earlier) && !wins(other, one, earlier))
            }
        })
    }
}

/// The least model with some more facts and these exceptions, and whether it is consistent.
fn least_model(rules: &[Rule], exceptions: &[Instance], mut facts: BTreeSet<Fact>) -> (BTreeSet<Fact>, bool) {
    loop {
        let applies = |rule: &&Rule| {
            rule.2.is_none_or(|instance| !exceptions.contains(&instance))
                && rule.0.iter().all(|fact| facts.contains(fact))
        };
        let (conclusions, before): (Vec<_>, _) =
            (rules.iter().filter(applies).map(|rule| rule.1).collect(), facts.len());
        facts.extend(conclusions.iter().flatten());
        if facts.len() == before {
            return (facts, !conclusions.contains(&None));
        }
    }
}

/// Each justified set of exceptions with its least model, unless there are too many sets to try.
fn justified(rules: &[Rule]) -> Option<Vec<(Vec<Instance>, BTreeSet<Fact>)>> {
    let (most, _) = least_model(rules, &[], BTreeSet::new());
    let rules: Vec<Rule> = rules.iter().filter(|rule| rule.0.iter().all(|fact| most.contains(fact))).cloned().collect();
    let candidates: Vec<&Rule> = rules.iter().filter(|rule| rule.2.is_some()).collect();
    let model = |bits: usize| {
        let chosen: Vec<&Rule> =
            (0..candidates.len()).filter(|bit| bits >> bit & 1 == 1).map(|bit| candidates[bit]).collect();
        let exceptions: Vec<Instance> = chosen.iter().filter_map(|rule| rule.2).collect();
        let (facts, is_consistent) = least_model(&rules, &exceptions, BTreeSet::new());
        let is_justified = |rule: &&Rule| {
            rule.0.iter().all(|fact| facts.contains(fact))
                && !least_model(&rules, &exceptions, rule.1.into_iter().collect()).1
        };
        (is_consistent && chosen.iter().all(is_justified)).then_some((exceptions, facts))
    };
    (candidates.len() <= 10).then(|| (0..1 << candidates.len()).filter_map(model).collect())
}

#[derive(Clone)]
struct Count(usize);

impl Semiring for Count {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn add(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn multiply(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    fn parse(constant: &str) -> Option<Self> {
        constant.parse().ok().map(Self)
    }
}

#[test]
fn models_graphs_and_measures_match_brute_force() {
    let (with_choice, orders_differ) = (Cell::new(0), Cell::new(0));
    for_seeds(500, |rng| {
        let repository = Repository::random(rng);
        let (text, last) = (repository.text(), repository.contexts - 1);
        let Some(justified) = justified(&repository.rules()) else { return };
        let counts = [Preference::Transitive, Preference::Literal].map(|preference| {
            let is_beaten = |own: &[Instance]| justified.iter().any(|rival| repository.is_preferred(&rival.0, own, preference == Preference::Transitive));
            let preferred: Vec<&BTreeSet<Fact>> = justified.iter().filter(|model| !is_beaten(&model.0)).map(|model| &model.1).collect();
            let outcome = Materializer::new().with_preference(preference).materialize_quads(parse(typica::oxigraph::io::RdfFormat::TriG, &turtle(&text)));
            if preferred.is_empty() {
                assert_eq!(outcome.unwrap_err().kind(), typica::ErrorKind::NoModel, "{text}");
                return 0;
            }
            let result = outcome.unwrap();
            assert_eq!([result.measure_justified::<Count>("1"), result.measure("1")].map(|count| count.unwrap().0), [justified.len(), preferred.len()], "{preference:?} for\n{text}");
            let quads: Vec<_> = result.derived_quads().collect();
            for (context, (kind, least)) in (0..repository.contexts).flat_map(|context| [(context, ("cautious", preferred.len())), (context, ("brave", 1))]) {
                let facts = preferred.iter().copied().flatten().filter(|fact| fact.0 == context && preferred.iter().filter(|model| model.contains(fact)).count() >= least);
                let expected = facts.map(|fact| format!(":i{} rdf:type :{}", fact.1, CLASSES[fact.2])).chain([":i0 :r :i1".to_owned()]).collect();
                assert_eq!(graph(quads.clone(), &format!("{kind}:http://example.org/c{context}")), expected, "{kind} c{context}, {preference:?} for\n{text}");
            }
            let [a, b, c] = [0; 3].map(|_| (last - rng.usize(..2), rng.usize(..2), rng.usize(1..5)));
            let goal = |(context, individual, class): Fact| format!("<http://example.org/c{context}> {{ <http://example.org/i{individual}> a <http://example.org/{}> }}", CLASSES[class]);
            let value = |model: &&BTreeSet<Fact>| (3 * usize::from(model.contains(&a)) + 1) * (usize::from(!model.contains(&b)) + 2) + 5 * usize::from(model.contains(&c));
            let formula = format!("({} * 3 + 1) * (!{} + 2) + 5 * {}", goal(a), goal(b), goal(c));
            assert_eq!(result.measure::<Count>(&formula).unwrap().0, preferred.iter().map(value).sum::<usize>(), "{formula}, {preference:?} for\n{text}");
            let someone = turtle(&format!(":c{last} {{ [] a :{} }}", CLASSES[a.2]));
            let is_certain = preferred.iter().all(|model| (0..INDIVIDUALS).any(|individual| model.contains(&(last, individual, a.2))));
            assert_eq!(result.ask(&someone).unwrap(), is_certain, "{someone}, {preference:?} for\n{text}");
            assert!(result.explain(&someone).unwrap().contains(&format!("\"holds\": {is_certain}")));
            preferred.len()
        });
        with_choice.set(with_choice.get() + usize::from(justified.len() > 1));
        orders_differ.set(orders_differ.get() + usize::from(counts[0] != counts[1]));
    });
    assert!(with_choice.get() > 80 && orders_differ.get() > 0, "{with_choice:?} {orders_differ:?}");
}

#[test]
fn exceptions_of_different_individuals_are_weighed_together_off_a_chain() {
    // Each individual alone has a tie between the two arms. Together, giving up both general defaults is best.
    let default =
        |context, from, to| format!(":{context} {{ :{from} rdfs:subClassOf :{to} {{| ty:defeasibleOver :in |}} }}\n");
    let body = ":in a ty:ContextRelation . :left1 a ty:Context . :right1 a ty:Context . :A owl:disjointWith :B .
        :left2 a ty:Context ; :in :left1 . :right2 a ty:Context ; :in :right1 . :low a ty:Context ; :in :left2, :right2 .
        :low { :x a :S . :y a :T }"
        .to_owned()
        + &[default("left1", "S", "A"), default("right2", "S", "B"), default("right1", "T", "A"), default("left2", "T", "B")].concat();
    let listing = typica(&["models", "--json"], &body).ok().json();
    assert_eq!(
        (&listing["justified"], &listing["preferred"], listing["models"].as_array().unwrap().len()),
        (&4.into(), &3.into(), 3)
    );
    typica(&["ask", "--context", ":low", "--goal", "[] a :B"], &body).prints(0, &["true"]);
}

#[test]
fn certain_answers_may_have_a_different_witness_in_each_model() {
    let body = project_file("data/company.trig")
        + ":local2020 { :guard2 a :Guard . :Day :is :Kind . :Night :is :Kind . :is a owl:ObjectProperty }";
    let rows = |flags: &[&str], query| {
        typica(&[&["query", "--results-format", "csv", "--query", query], flags].concat(), &body)
            .ok()
            .out
            .replace("http://example.org/", "")
    };
    let query = "SELECT ?x { ?x a ?shift . ?shift :is :Kind } ORDER BY ?x";
    assert_eq!(rows(&["--context", ":local2020"], query), "x\r\n");
    assert_eq!(rows(&["--context", ":local2020", "--certain"], query), "x\r\nguard\r\nguard2\r\n");
    assert_eq!(
        rows(&["--certain"], "SELECT (COUNT(*) AS ?n) { GRAPH :local2020 { ?x a [ :is :Kind ] } }"),
        "n\r\n2\r\n"
    );
    assert_eq!(
        rows(&["--certain"], "SELECT ?x { GRAPH :local2019 { ?x a :OnSite } GRAPH :local2020 { ?x a :Remote } }"),
        "x\r\nsupervisor\r\n"
    );
    assert_eq!(rows(&[], "SELECT ?x { ?x a :Guard }"), "x\r\n");
    typica(&["query", "--certain", "--query", "SELECT * { { ?x a :Day } UNION { ?x a :Night } }"], &body)
        .says(2, &["conjunctive"]);
}

#[test]
fn the_commands_speak_of_one_context() {
    let body = project_file("data/company.trig");
    let explain = |goal| typica(&["explain", "--context", ":local2020", "--goal", goal], &body);
    explain(":supervisor a :Electronics")
        .prints(1, &["default of :world2019 is overridden in :local2020", ":Robotics", "a default of :branch2020"]);
    explain(":guard a :Night").prints(1, &["some preferred models"]);
    explain(":guard a :Shift").prints(0, &["every preferred model"]);
    typica(&["models", "--one"], &body).prints(0, &[":local2020 {", ":Robotics"]);
    typica(&["check"], &body).prints(0, &["tie", ":guard"]);
    typica(&["draw", "--format", "dot"], &body).prints(0, &[":local2020", "label=\":within\""]);
    typica(&["ask", "--context", ":guard", "--goal", ":a a :B"], &body).says(2, &["not a context"]);
    typica(&["check"], &format!("{body} :local2019 {{ :x a :Day, :Night }}"))
        .prints(1, &[":local2019 has no model", ":Day DisjointWith :Night, from :world2019"]);
    typica(&["models"], &format!("{body} :world2019 :within :local2019 .")).says(2, &[":within has a cycle"]);
}

#[test]
fn each_semiring_measures() {
    let measure = |semiring, formula| {
        typica(
            &["measure", "--context", ":local2020", "--semiring", semiring, "--formula", formula],
            &project_file("data/company.trig"),
        )
    };
    let cost = "{ :guard a :Night } * 30 + !{ :guard a :Night } * 20";
    for (semiring, formula, value) in [
        ("natural", cost, "50"),
        ("max-plus", cost, "30"),
        ("tropical", cost, "20"),
        ("boolean", "{ :guard a :Night, :Day } + false", "false"),
        (
            "power-set",
            "{ :guard a :Night } * [night] + { :guard a :Shift } * [on, night] + { :guard a :Remote } * all",
            "[night, on]",
        ),
    ] {
        assert_eq!(measure(semiring, formula).ok().out.trim(), value);
    }
    measure("natural", "1 + -2").says(2, &["constant", "-2"]);
}

#[test]
fn nested_expressions_and_eval_of_properties_are_normalised() {
    let body = ":a a ty:Context . :b a ty:Context . :a { :x :knows :y . :y a :P }
        :b { [ ty:evalOf :knows ; ty:evalIn :a ] rdfs:subPropertyOf :knew . :knew a owl:SymmetricProperty .
             [ owl:onProperty :knew ; owl:someValuesFrom [ owl:unionOf ( :Q [ ty:evalOf :P ; ty:evalIn :a ] ) ] ] rdfs:subClassOf
             [ owl:intersectionOf ( :R [ owl:onProperty :knew ; owl:allValuesFrom [ owl:onProperty :likes ; owl:hasValue :z ] ] ) ] .
             :R rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :Q ] }";
    let run = typica(&["materialize"], body).says(0, &["owl:someValuesFrom on the right of an axiom is outside"]);
    assert_eq!(
        run.graph("cautious:http://example.org/b"),
        set(&[":x :knew :y", ":y :knew :x", ":x rdf:type :R", ":y :likes :z"])
    );
}

#[test]
fn a_ckrew_repository_loads_as_files_and_again_from_its_own_output() {
    let file = |body: &str| turtle(&format!("@prefix ckr: <http://dkm.fbk.eu/ckr/meta#> . {body}"));
    let default = |from, to, kind| {
        format!(
            ":ax a owl:Axiom ; ckr:hasAxiomType ckr:{kind} ; owl:annotatedSource :{from} ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :{to} ."
        )
    };
    let folder = Folder::new()
        .with("global.n3", file(&format!(":Past rdfs:subClassOf ckr:Context, [ owl:onProperty ckr:hasModule ; owl:hasValue :m_old . ] .
            :old a :Past . :new a ckr:Context ; ckr:hasModule :m_new ; ckr:prec-c :old . {}", default("Before", "Now", "defeasible"))))
        .with("m_old.n3", file(&format!(":p a :Worked . :q a :Worked . {}", default("Now", "Paid", "defeasibleCovers"))))
        .with("m_new.n3", file(":E ckr:hasEvalObject :Worked ; ckr:hasEvalMeta :Past ; rdfs:subClassOf :Before . :q a [ owl:complementOf :Now ] ."));
    let first = folder
        .run(&["materialize", "global.n3", "m_old.n3", "m_new.n3"])
        .says(0, &["global.n3: a full stop before `]`"]);
    let now = |run: &Run| {
        run.graph("cautious:http://example.org/new")
            .into_iter()
            .filter(|line| line.ends_with(":Now") || line.ends_with(":Paid"))
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(now(&first), set(&[":p rdf:type :Now", ":p rdf:type :Paid"]));
    assert_eq!(now(&folder.with("all.trig", &first.out).run(&["materialize", "all.trig"])), now(&first));
}

const TWO: &str = ":cov a ty:ContextRelation ; ty:priority 1 . :top a ty:Context . :low a ty:Context ; :cov :top .";

#[test]
fn only_the_variables_that_a_query_returns_must_be_the_same_in_every_model() {
    let body = format!(
        "{TWO} :top {{ :S ty:sc_t :D {{| ty:defeasibleOver :cov |}}, :N {{| ty:defeasibleOver :cov |}} . :D owl:disjointWith :N }}
         :low {{ :x a :S . :D rdfs:subClassOf [ owl:onProperty :w ; owl:hasValue :d ] . :N rdfs:subClassOf [ owl:onProperty :w ; owl:hasValue :n ] }}"
    );
    let certain = |query| typica(&["query", "--certain", "--context", ":low", "--query", query], &body);
    certain("ASK { :x :w ?shift }").prints(0, &["true"]);
    certain("ASK { SELECT ?shift { :x :w ?shift } }").prints(1, &["false"]);
    certain("CONSTRUCT { ?x a :Worker } { ?x :w ?shift }").prints(0, &[":x a :Worker"]);
    assert!(!certain("CONSTRUCT { ?shift a :Taken } { ?x :w ?shift }").ok().out.contains(":Taken"));
    typica(&["query", "--certain", "--view", "strict", "--query", "ASK {}"], &body).says(2, &["--view"]);
}

#[test]
fn a_role_of_another_context_may_be_said_of_a_class() {
    let body = format!(
        "{TWO} :top {{ :listedIn rdfs:domain :Endangered }} :low {{ :Eagle rdfs:subClassOf :Bird ; :listedIn :redlist }}"
    );
    typica(&["ask", "--context", ":low", "--goal", ":Eagle a :Endangered"], &body).ok();
}

#[test]
fn ckrew_compares_local_names() {
    let global = "@prefix ckr: <http://dkm.fbk.eu/ckr/meta#> . :tourist a ckr:Context ; ckr:hasModule :m . :match a :Cheap . :market a :Cheap .
        :Cheap rdfs:subClassOf :Fun {| ckr:hasAxiomType ckr:defeasible |} .";
    let module = "@prefix : <urn:other#> . :Fun owl:disjointWith :Dull . :match a :Dull . :fair a :Cheap .";
    let folder = Folder::new().with("global.ttl", turtle(global)).with("m.ttl", turtle(module));
    let run = |arguments: &[&str]| folder.run(&[arguments, &["global.ttl", "m.ttl"]].concat());
    let fun = run(&["query", "--context", ":tourist", "--query", "SELECT ?x { ?x a <urn:other#Fun> }"])
        .says(0, &["local names", "<urn:other#Cheap>"]);
    assert_eq!(["market", "fair", "match"].map(|name| fun.out.contains(name)), [true, true, false]);
    run(&["ask", "--context", ":tourist", "--goal", ":fair a :Fun"]).ok();
    run(&["materialize", "--format", "nq"])
        .prints(0, &["<urn:other#match> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <urn:other#Dull>"]);
}

#[test]
fn a_stated_axiom_is_true_and_an_overridden_assertion_is_not_in_the_view() {
    let body = ":c a ty:Context . :A owl:disjointWith :B . :x a :A {| ty:defeasible true |} . :c { :x a :B }";
    typica(&["ask", "--context", ":c", "--goal", ":A owl:disjointWith :B"], body).ok();
    typica(&["ask", "--context", ":c", "--goal", ":x a :A"], body).prints(1, &["false"]);
    typica(&["query", "--context", ":c", "--query", "ASK { :x a :A }"], body).prints(1, &["false"]);
}

#[test]
fn two_spellings_of_one_number_are_one_value() {
    typica(&["check", "--logic", "contexts"], ":age a owl:FunctionalProperty . :x :age 5, 05, 5.0 .").ok();
}
