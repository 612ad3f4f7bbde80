//! What OWL 2 EL has beyond `and` and `some`, against a chase that builds one model for each question.

use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use typica::{Logic, Materialization, Materializer};

const NAMES: [&str; 4] = [":A", ":B", ":C", ":D"];
const INDIVIDUALS: [&str; 3] = [":a", ":b", ":c"];
/// The first is below the second.
const ROLES: [&str; 2] = [":r", ":s"];
const UNIVERSAL: &str = "owl:topObjectProperty";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Named(&'static str),
    One(usize),
    Itself(&'static str),
    Some(&'static str, Box<Class>),
    And(Box<Class>, Box<Class>),
    Or(Box<Class>, Box<Class>),
    Not(Box<Class>),
}

impl Class {
    fn random(rng: &mut Rng, depth: u32, is_left: bool) -> Self {
        let (role, choice) = (ROLES[rng.usize(..2)], rng.u8(..if depth == 0 { 8 } else { 20 }));
        let mut part = |is_left| Box::new(Self::random(rng, depth - 1, is_left));
        match choice {
            8..14 => Self::Some(role, part(is_left)),
            14 => Self::Some(UNIVERSAL, part(is_left)),
            15..19 => Self::And(part(is_left), part(is_left)),
            19 if is_left => Self::Or(part(true), part(true)),
            19 => Self::Not(part(true)),
            0 | 1 => Self::One(rng.usize(..3)),
            2 if rng.bool() => Self::Itself(role),
            _ => Self::Named(NAMES[rng.usize(..4)]),
        }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Named(name) => write!(f, "{name}"),
            Self::One(at) => write!(f, "[ owl:oneOf ({}) ]", INDIVIDUALS[*at]),
            Self::Itself(role) => write!(f, "[ owl:onProperty {role} ; owl:hasSelf true ]"),
            Self::Some(role, filler) => match **filler {
                Self::One(at @ 0) => write!(f, "[ owl:onProperty {role} ; owl:hasValue {} ]", INDIVIDUALS[at]),
                _ => write!(f, "[ owl:onProperty {role} ; owl:someValuesFrom {filler} ]"),
            },
            Self::And(a, b) => write!(f, "[ owl:intersectionOf ({a} {b}) ]"),
            Self::Or(a, b) => write!(f, "[ owl:unionOf ({a} {b}) ]"),
            Self::Not(part) => write!(f, "[ owl:complementOf {part} ]"),
        }
    }
}

/// The first points are the individuals, and the next is a member of the class in question.
#[derive(Clone, Default, PartialEq)]
struct Model {
    same_as: Vec<usize>,
    told: BTreeSet<(usize, Class)>,
    edges: BTreeSet<(usize, &'static str, usize)>,
    /// Two for each restriction, so that none is its own successor by chance.
    witnesses: BTreeMap<(Class, bool), usize>,
}

impl Model {
    fn point(&self, point: usize) -> usize {
        if self.same_as[point] == point { point } else { self.point(self.same_as[point]) }
    }

    fn links(&self, from: usize, role: &str, to: usize) -> bool {
        role == UNIVERSAL
            || self
                .edges
                .iter()
                .any(|&(a, own, b)| own <= role && (self.point(a), self.point(b)) == (self.point(from), self.point(to)))
    }

    fn is(&self, point: usize, class: &Class) -> bool {
        match class {
            Class::One(at) => self.point(*at) == self.point(point),
            Class::Itself(role) => self.links(point, role, point),
            Class::Some(role, filler) => {
                (0..self.same_as.len()).any(|to| self.links(point, role, to) && self.is(to, filler))
            }
            Class::And(a, b) => self.is(point, a) && self.is(point, b),
            Class::Or(a, b) => self.is(point, a) || self.is(point, b),
            _ => self.told.iter().any(|(other, told)| told == class && self.point(*other) == self.point(point)),
        }
    }

    /// `None` if there is none.
    fn of(axioms: &[(Class, Class)], range: &Class, member: Option<&Class>) -> Option<Self> {
        let mut model = Self {
            same_as: (0..4).collect(),
            told: member.map(|class| (3, class.clone())).into_iter().collect(),
            ..Self::default()
        };
        loop {
            let before = model.clone();
            for point in 0..before.same_as.len() {
                model.told.extend(
                    axioms.iter().filter(|(from, _)| before.is(point, from)).map(|(_, to)| (point, to.clone())),
                );
            }
            model.told.extend(before.edges.iter().filter(|edge| edge.1 == ":r").map(|edge| (edge.2, range.clone())));
            for (point, class) in &before.told {
                match class {
                    Class::One(at) => {
                        let (a, b) = (model.point(*point), model.point(*at));
                        model.same_as[a.max(b)] = a.min(b);
                    }
                    Class::Itself(role) => _ = model.edges.insert((*point, role, *point)),
                    Class::Some(role, filler) => {
                        let is_odd = before.witnesses.iter().any(|((_, is_odd), witness)| witness == point && *is_odd);
                        let witness = *model.witnesses.entry((class.clone(), !is_odd)).or_insert(model.same_as.len());
                        model.same_as.extend((witness == model.same_as.len()).then_some(witness));
                        model.edges.extend((*role != UNIVERSAL).then_some((*point, *role, witness)));
                        model.told.insert((witness, (**filler).clone()));
                    }
                    Class::And(a, b) => model.told.extend([a, b].map(|part| (*point, (**part).clone()))),
                    Class::Not(part) if before.is(*point, part) => return None,
                    _ => {}
                }
            }
            if model == before {
                return Some(model);
            }
        }
    }
}

fn el(body: &str) -> Materialization {
    reason(&Materializer::new().with_logic(Logic::El), body)
}

#[test]
fn individuals_in_classes_loops_unions_and_negation_match_the_chase() {
    let tried = Cell::new(0);
    for_seeds(1200, |rng| {
        let mut axioms: Vec<_> = (0..rng.usize(3..9))
            .map(|at| (Class::random(rng, at as u32 % 3, true), Class::random(rng, 2, false)))
            .collect();
        let mut text: String = axioms.iter().map(|(from, to)| format!("{from} rdfs:subClassOf {to} .\n")).collect();
        let (from, to, range) = (rng.usize(..3), rng.usize(..3), Class::Named(NAMES[rng.usize(..4)]));
        axioms.push((Class::One(from), Class::Some(":r", Class::One(to).into())));
        text += &format!(
            "{} :r {} . :r rdfs:subPropertyOf :s ; rdfs:range {range} .\n",
            INDIVIDUALS[from], INDIVIDUALS[to]
        );
        text += ":a a owl:Thing . :b a owl:Thing . :c a owl:Thing . :A a owl:Class . :B a owl:Class . :C a owl:Class . :D a owl:Class .";
        let result = el(&text);
        assert!(result.ignored().is_empty());
        let Some(world) = Model::of(&axioms, &range, None) else {
            return assert!(!result.check().unwrap().is_ok(), "{text}");
        };
        let asserted = parse(typica::oxigraph::io::RdfFormat::Turtle, &turtle(&text)).into_iter();
        let asserted = asserted.map(|it| {
            [it.subject.to_string(), it.predicate.to_string(), it.object.to_string()]
                .map(|term| shorten(&term))
                .join(" ")
        });
        let known: BTreeSet<String> = graph(result.derived_quads(), "strict").into_iter().chain(asserted).collect();
        let expect = |triple: String, holds: bool| assert_eq!(known.contains(&triple), holds, "{triple} for\n{text}");
        for (at, individual) in INDIVIDUALS.into_iter().enumerate() {
            NAMES
                .iter()
                .for_each(|name| expect(format!("{individual} rdf:type {name}"), world.is(at, &Class::Named(name))));
            for (to, other) in INDIVIDUALS.into_iter().enumerate() {
                ROLES.iter().for_each(|role| expect(format!("{individual} {role} {other}"), world.links(at, role, to)));
                expect(format!("{individual} owl:sameAs {other}"), at != to && world.is(at, &Class::One(to)));
            }
        }
        for name in NAMES {
            let model = Model::of(&axioms, &range, Some(&Class::Named(name)));
            expect(format!("{name} rdfs:subClassOf owl:Nothing"), model.is_none());
            for (model, other) in
                model.iter().flat_map(|model| NAMES.map(|other| (model, other))).filter(|(_, other)| *other != name)
            {
                expect(format!("{name} rdfs:subClassOf {other}"), model.is(3, &Class::Named(other)));
            }
        }
        let (from, to) = (Class::random(rng, 1, false), Class::random(rng, 2, true));
        let holds = Model::of(&axioms, &range, Some(&from)).is_none_or(|model| model.is(3, &to));
        let goal = format!("{from} rdfs:subClassOf {to}");
        assert_eq!(result.explanation(&turtle(&goal)).unwrap().holds(), holds, "{goal} for\n{text}");
        tried.set(tried.get() + 1);
    });
    assert!(tried.get() > 800);
}

fn some(property: &str, filler: &str) -> String {
    format!("[ owl:onProperty {property} ; owl:someValuesFrom {filler} ]")
}

fn value(property: &str, value: &str) -> String {
    format!("[ owl:onProperty {property} ; owl:hasValue {value} ]")
}

fn assert_gives(body: &str, expected: &[&str]) {
    let result = el(body);
    assert!(result.ignored().is_empty(), "{:?}", result.warnings());
    assert_eq!(graph(result.derived_quads(), "strict"), set(expected), "{body}");
}

#[test]
fn values_lie_in_their_datatypes_however_they_are_spelt() {
    let (three, number, text) = (value(":n", "3"), some(":n", "owl:real"), some(":n", "xsd:string"));
    let classes =
        format!("{three} rdfs:subClassOf :Three . {number} rdfs:subClassOf :Number . {text} rdfs:subClassOf :Text .");
    assert_gives(
        &format!("{classes} :a :n '03'^^xsd:int . :b :n 3.5 . :c :n 'x'@en ."),
        &[":a rdf:type :Three", ":a rdf:type :Number", ":b rdf:type :Number"],
    );
    let below = format!(":A rdfs:subClassOf {three} . :B rdfs:subClassOf {} . :a a :A .", some(":n", "xsd:token"));
    let expected = [
        ":A rdfs:subClassOf :Three",
        ":A rdfs:subClassOf :Number",
        ":B rdfs:subClassOf :Text",
        ":a :n 3",
        ":a rdf:type :Three",
        ":a rdf:type :Number",
    ];
    assert_gives(&format!("{classes} {below}"), &expected);
    assert_gives(
        &format!(":n rdfs:range xsd:string . :A rdfs:subClassOf {three} . :a :n 'x' . :b :n 1 ."),
        &[":A rdfs:subClassOf owl:Nothing", ":b rdf:type owl:Nothing"],
    );
    let defined = ":T a rdfs:Datatype ; owl:equivalentClass [ a rdfs:Datatype ; owl:intersectionOf (xsd:decimal xsd:nonNegativeInteger) ] .";
    assert_gives(
        &format!("{defined} {} rdfs:subClassOf :A . :a :n 1 . :b :n -1 .", some(":n", ":T")),
        &[":a rdf:type :A"],
    );
}

#[test]
fn a_functional_data_property_has_one_value() {
    let axioms = format!(
        ":n a owl:DatatypeProperty, owl:FunctionalProperty . :m rdfs:subPropertyOf :n . :Two rdfs:subClassOf {} .
         :Odd rdfs:subClassOf :Two, {} . :Known rdfs:subClassOf :Two, {} . {} rdfs:subClassOf :ByM .",
        value(":n", "2"),
        value(":m", "3"),
        some(":m", "rdfs:Literal"),
        value(":m", "2"),
    );
    assert_gives(&axioms, &[":Odd rdfs:subClassOf owl:Nothing", ":Known rdfs:subClassOf :ByM"]);
    let data = ":n a owl:DatatypeProperty, owl:FunctionalProperty . :a :n 1, 1.0 . :b :n 1, 2 .";
    assert_gives(data, &[":b rdf:type owl:Nothing"]);
}

#[test]
fn a_key_makes_named_individuals_the_same() {
    let people = ":P owl:hasKey (:id :home) . :a a :P ; :id 1 ; :home :h . :b a :P ; :id 01 ; :home :g . :c a :P ; :id 1 ; :home :far .
        [] a :P ; :id 1 ; :home :h . :H owl:hasKey (:zip) . :h a :H ; :zip 'x' . :g a :H ; :zip 'x' . :a a :Tall .";
    let result = el(people);
    for (goal, holds) in
        [(":a owl:sameAs :b", true), (":b a :Tall", true), (":a :home :g", true), (":c a :Tall", false)]
    {
        assert_eq!(result.ask(&turtle(goal)).unwrap(), holds, "{goal}");
    }
    assert_eq!(graph(result.derived_quads(), "strict").iter().filter(|triple| triple.ends_with(":Tall")).count(), 1);
    assert!(result.explanation(&turtle(":b a :Tall")).unwrap().to_string().contains("HasKey"));
    let denied = "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :home ; owl:targetIndividual :g .";
    for contradiction in ["[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .", denied] {
        assert!(!el(&format!("{people} {contradiction}")).check().unwrap().is_ok());
    }
}

#[test]
fn restrictions_are_written_on_request_each_once() {
    let anatomy = format!(
        ":Finger rdfs:subClassOf {hand} . :Thumb rdfs:subClassOf :Finger . :Palm rdfs:subClassOf {hand} .
         :Hand rdfs:subClassOf {} . :partOf a owl:TransitiveProperty . :t a :Thumb .",
        some(":partOf", ":Arm"),
        hand = some(":partOf", ":Hand"),
    );
    let parts = |flags: &[&str]| {
        let query = "SELECT ?c ?x { ?c rdfs:subClassOf|a [ owl:someValuesFrom ?x ] } ORDER BY ?c ?x";
        let rows = typica(
            &[&["query", "--logic", "el", "--results-format", "csv", "--query", query], flags].concat(),
            &anatomy,
        )
        .ok()
        .out;
        rows.replace("http://example.org/", "").split_whitespace().skip(1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(parts(&[]), "Finger,Hand Hand,Arm Palm,Hand");
    assert_eq!(parts(&["--restrictions"]), "Finger,Arm Finger,Hand Hand,Arm Palm,Arm Palm,Hand Thumb,Arm Thumb,Hand");
    typica(&["check", "--restrictions"], &anatomy).says(0, &["--restrictions has no effect"]);
}

#[test]
fn check_mentions_classes_that_turn_out_equivalent() {
    let run = typica(
        &["check", "--logic", "el"],
        ":A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :C owl:equivalentClass :D .",
    );
    assert!(run.out.contains("note: 2 classes turn out equivalent: :A, :B") && !run.out.contains(":C"), "{run:?}");
}
