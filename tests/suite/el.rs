//! The logic `el` against a search for counter-models of three points.

use crate::description::{CLASSES, Class, Inclusion, ROLES, strict};
use crate::support::*;
use fastrand::Rng;
use typica::{Logic, Materializer};

/// By role and point: the successors, as bits.
type Frame = [[u8; 3]; 2];

fn random_class(rng: &mut Rng, depth: u32, roles: usize) -> Class {
    match if depth == 0 { 0 } else { rng.u8(..5) } {
        1 => random_class(rng, depth - 1, roles).and(&random_class(rng, depth - 1, roles)),
        2 | 3 => Class::Some(ROLES[rng.usize(..roles)], random_class(rng, depth - 1, roles).into()),
        _ => Class::Named(CLASSES[rng.usize(..3)]),
    }
}

/// The points in a class, given three bits for each named one.
fn extension(class: &Class, frame: &Frame, names: u16) -> u8 {
    match class {
        Class::Named(name) => (names >> (3 * CLASSES.iter().position(|other| other == name).unwrap())) as u8 & 7,
        Class::And(a, b) => extension(a, frame, names) & extension(b, frame, names),
        Class::Some(role, part) => {
            let (inner, edges) = (extension(part, frame, names), frame[usize::from(*role == ":s")]);
            (0..3).filter(|&point| edges[point] & inner != 0).map(|point| 1 << point).sum()
        }
        _ => 7,
    }
}

fn compose(first: [u8; 3], second: [u8; 3]) -> [u8; 3] {
    first.map(|middles| (0..3).filter(|middle| middles >> middle & 1 == 1).fold(0, |all, middle| all | second[middle]))
}

#[derive(Clone, Copy, PartialEq)]
enum Constraint {
    Reflexive,
    Symmetric,
    Transitive,
    Noetherian,
    Below,
    Chain,
    RangeIsC,
}

impl Constraint {
    fn text(self) -> &'static str {
        match self {
            Self::Reflexive => ":r a owl:ReflexiveProperty .",
            Self::Symmetric => ":r a owl:SymmetricProperty .",
            Self::Transitive => ":r a owl:TransitiveProperty .",
            Self::Noetherian => ":r a ty:NoetherianOrder .",
            Self::Below => ":r rdfs:subPropertyOf :s .",
            Self::Chain => ":s owl:propertyChainAxiom (:s :r :r) .",
            Self::RangeIsC => ":r rdfs:range :C .",
        }
    }

    fn holds(self, [r, s]: Frame) -> bool {
        let within = |a: [u8; 3], b: [u8; 3]| (0..3).all(|point| a[point] & !b[point] == 0);
        let converse =
            [0, 1, 2].map(|to| (0..3).filter(|&from| r[from] >> to & 1 == 1).map(|from| 1u8 << from).sum::<u8>());
        match self {
            Self::Reflexive => within([1, 2, 4], r),
            Self::Symmetric => converse == r,
            Self::Transitive => within(compose(r, r), r),
            Self::Noetherian => {
                Self::Transitive.holds([r, s]) && [0, 1, 2].map(|point| r[point] & converse[point]) == [1, 2, 4]
            }
            Self::Below => within(r, s),
            Self::Chain => within(compose(compose(s, r), r), s),
            Self::RangeIsC => true,
        }
    }
}

/// Compares every subsumption between names, and one between expressions, with what holds on the frames.
fn assert_same(rng: &mut Rng, roles: usize, constraints: &[Constraint], frames: &[Frame], extra: &str) {
    // With two successors told in all, the least model of a class has three points, so the search is complete.
    let successors = [0; 2].map(|_| Class::Some(ROLES[rng.usize(..roles)], random_class(rng, 0, roles).into()));
    let told =
        |rng: &mut Rng| if rng.bool() { successors[rng.usize(..2)].clone() } else { random_class(rng, 0, roles) };
    let tbox: Vec<Inclusion> = (0..rng.usize(3..7))
        .map(|axiom| (random_class(rng, if axiom < 2 { 0 } else { 2 }, roles), told(rng)))
        .collect();
    let disjoint = (rng.u8(..3) == 0).then(|| [0; 2].map(|_| random_class(rng, 1, roles)));
    let mut goals: Vec<Inclusion> =
        CLASSES.iter().flat_map(|a| CLASSES.map(|b| (Class::Named(a), Class::Named(b)))).collect();
    goals.push((told(rng).and(&told(rng)), random_class(rng, 2, roles)));

    let (mut holds, mut inhabited) = (vec![true; goals.len()], vec![false; goals.len()]);
    for (frame, names) in frames.iter().flat_map(|frame| (0..512).map(move |names| (frame, names))) {
        let of = |class: &Class| extension(class, frame, names);
        let in_range = !constraints.contains(&Constraint::RangeIsC)
            || frame[0].iter().all(|targets| targets & !of(&Class::Named(":C")) == 0);
        if in_range
            && tbox.iter().all(|(from, to)| of(from) & !of(to) == 0)
            && disjoint.iter().all(|[a, b]| of(a) & of(b) == 0)
        {
            for (position, (from, to)) in goals.iter().enumerate() {
                holds[position] &= of(from) & !of(to) == 0;
                inhabited[position] |= of(from) != 0;
            }
        }
    }
    let disjoint = disjoint.map(|[a, b]| format!("{a} owl:disjointWith {b} .")).unwrap_or_default();
    let text = format!(
        "{}{disjoint} {extra} {}",
        strict(&tbox),
        constraints.iter().map(|constraint| constraint.text()).collect::<String>()
    );
    let result = reason(&Materializer::new().with_logic(Logic::El), &text);
    let derived = graph(result.derived_quads(), "strict");
    for (position, goal @ (from, to)) in goals.iter().enumerate() {
        let triple = format!("{from} rdfs:subClassOf {to}");
        assert_eq!(result.ask(&turtle(&triple)).unwrap(), holds[position], "{triple} for\n{text}");
        if position < 9 {
            assert_eq!(
                derived.contains(&triple),
                holds[position] && inhabited[position] && from != to && !tbox.contains(goal),
                "{triple} for\n{text}"
            );
            assert_eq!(
                derived.contains(&format!("{from} rdfs:subClassOf owl:Nothing")),
                !inhabited[position],
                "{from} for\n{text}"
            );
        }
    }
}

fn relation(bits: u16) -> [u8; 3] {
    [0, 3, 6].map(|shift| (bits >> shift) as u8 & 7)
}

#[test]
fn one_role_under_each_constraint_matches_small_models() {
    use Constraint::*;
    let kinds: [&[Constraint]; 7] = [
        &[],
        &[Transitive],
        &[Reflexive],
        &[RangeIsC, Transitive],
        &[Reflexive, Transitive],
        &[Reflexive, Symmetric, Transitive],
        &[Noetherian],
    ];
    for constraints in kinds {
        let frames: Vec<Frame> = (0..512)
            .map(|bits| [relation(bits), [0; 3]])
            .filter(|&frame| constraints.iter().all(|constraint| constraint.holds(frame)))
            .collect();
        for_seeds(if frames.len() < 50 { 100 } else { 15 }, |rng| assert_same(rng, 1, constraints, &frames, ""));
    }
}

#[test]
fn two_roles_with_inclusions_and_chains_match_small_models() {
    use Constraint::*;
    // No least model has an edge into its root.
    let relations: Vec<[u8; 3]> =
        (0..512).map(relation).filter(|edges| edges.iter().all(|targets| targets & 1 == 0)).collect();
    for constraints in [&[Below, Transitive][..], &[Chain, Below], &[Chain, Transitive]] {
        let frames = relations.iter().flat_map(|&r| relations.iter().map(move |&s| [r, s]));
        let frames: Vec<Frame> =
            frames.filter(|&frame| constraints.iter().all(|constraint| constraint.holds(frame))).collect();
        for_seeds(12, |rng| assert_same(rng, 2, constraints, &frames, ""));
    }
}

#[test]
fn finite_frames_match_all_their_interpretations() {
    for_seeds(200, |rng| {
        let is_functional = rng.bool();
        let frames: Vec<Frame> = (0..rng.usize(1..3))
            .map(|_| [0; 2].map(|_| [0; 3].map(|_| if is_functional { 1 << rng.u8(..4) & 7 } else { rng.u8(..8) })))
            .collect();
        let mut text = String::new();
        for (number, frame) in frames.iter().enumerate() {
            text += &format!(":f{number} a ty:Frame ; ty:point :w0, :w1, :w2 .\n");
            for [role, from, to] in (0..18)
                .map(|code| [code / 9, code / 3 % 3, code % 3])
                .filter(|&[role, from, to]| frame[role][from] >> to & 1 == 1)
            {
                text +=
                    &format!(":f{number} ty:edge [ ty:from :w{from} ; ty:role {} ; ty:to :w{to} ] .\n", ROLES[role]);
            }
        }
        let constraints = if rng.u8(..4) == 0 { &[Constraint::RangeIsC][..] } else { &[] };
        assert_same(rng, 2, constraints, &frames, &text);
    });
}

#[test]
fn in_each_example_the_constraint_changes_the_answer() {
    for (name, goal, constraint, case) in [
        (
            "chain",
            ":FingerInjury rdfs:subClassOf :ArmInjury . :case7 a :ArmInjury",
            "owl:propertyChainAxiom",
            "saturation",
        ),
        ("equivalence", ":Teacher rdfs:subClassOf :InLesson", "owl:SymmetricProperty", "Lemma 5.6"),
        ("order", ":Draft rdfs:subClassOf :Approvable", "ty:NoetherianOrder", "Lemma 5.7"),
        ("functional-frame", ":Busy rdfs:subClassOf :Stocked", "ty:Frame", "polynomial, by Theorem 4.2"),
        ("frame", ":Full rdfs:subClassOf :Crowded", "ty:Frame", "coNP-complete"),
    ] {
        let text = project_file(&format!("data/el-{name}.ttl"));
        typica(&["explain", "--logic", "el", "--goal", goal], &text).prints(0, &["these axioms entail it", "asserted"]);
        typica(&["check", "--logic", "el"], &text).prints(0, &[case]);
        typica(&["ask", "--logic", "el", "--goal", goal], &text.replace(constraint, "rdfs:seeAlso"))
            .prints(1, &["false"]);
    }
}

#[test]
fn a_constraint_beyond_the_tractable_cases_marks_the_result() {
    let two_roles = format!(
        "{} :A rdfs:subClassOf [ owl:onProperty :other ; owl:someValuesFrom :B ] .",
        project_file("data/el-order.ttl")
    );
    for (body, why) in [
        (":r a owl:FunctionalProperty .", "functional"),
        (":r a owl:SymmetricProperty .", "symmetric"),
        (&two_roles, "one role"),
    ] {
        let run = typica(&["materialize", "--logic", "el"], body).says(0, &["sound but perhaps incomplete", why]);
        assert!(run.graph("report").iter().any(|line| line.contains("ty:complete \"false\"")));
    }
    typica(&["materialize"], ":f a ty:Frame ; ty:point :a ; ty:edge [ ty:from :a ; ty:role :r ; ty:to :b ] .")
        .says(2, &["not a ty:point"]);
}

#[test]
fn individuals_get_types_through_roles_and_a_clash_stays_local() {
    let body = ":partOf a owl:TransitiveProperty ; rdfs:range :Whole . :Whole owl:disjointWith :Atom .
        [ owl:onProperty :partOf ; owl:someValuesFrom :Car ] rdfs:subClassOf :CarPart .
        :bolt :partOf :wheel . :wheel :partOf :car . :car a :Car . :x :partOf :y . :y a :Atom .";
    let types = [
        ":bolt rdf:type :CarPart",
        ":wheel rdf:type :CarPart",
        ":wheel rdf:type :Whole",
        ":car rdf:type :Whole",
        ":y rdf:type :Whole",
        ":y rdf:type owl:Nothing",
        ":bolt :partOf :car",
    ];
    assert_eq!(typica(&["materialize", "--logic", "el"], body).graph("strict"), set(&types));
    assert_eq!(
        typica(
            &[
                "ask",
                "--logic",
                "el",
                "--goal",
                ":bolt :partOf :car",
                "--goal",
                ":car :partOf :bolt",
                "--goal",
                "[] a :CarPart, :Whole"
            ],
            body
        )
        .out,
        "true\nfalse\ntrue\n"
    );
    typica(&["check", "--logic", "el"], body).prints(1, &["clash: 1 individual", ":partOf Range :Whole"]);
}

#[test]
fn any_number_of_threads_classifies_alike() {
    let mut rng = Rng::with_seed(1);
    let mut axiom = |class: usize| {
        let [a, b, c] = [0; 3].map(|_| rng.usize(..class));
        let some = |filler| format!("[ owl:onProperty :r ; owl:someValuesFrom :C{filler} ]");
        format!(
            ":C{class} rdfs:subClassOf :C{a}, {} . :D{class} owl:equivalentClass [ owl:intersectionOf ( :C{a} {} ) ] .\n",
            some(b),
            some(c)
        )
    };
    let body = (1..600).map(&mut axiom).collect::<String>() + ":r a owl:TransitiveProperty .";
    let output = |threads| typica(&["materialize", "--logic", "el", "--threads", threads], &body).ok().out;
    assert!(output("1") == output("3") && output("1").len() > 100_000);
}

#[test]
fn a_goal_may_lead_through_blank_nodes_to_an_individual() {
    for logic in [Logic::El, Logic::Alc, Logic::Weighted] {
        let result = reason(&Materializer::new().with_logic(logic), ":x :r :y . :y :r :z . :w a :A .");
        let goals = ["[] :r :z", ":x :r [ :r :z ]", ":x :r [ :r :y ]", "[] :r :w", "[] :r :y, :z", "[] :r :unknown"];
        assert_eq!(goals.map(|goal| result.ask(&turtle(goal)).unwrap()), [true, true, false, false, false, false]);
        assert!(result.explain(&turtle(goals[1])).unwrap().contains("\"holds\": true"));
    }
}

#[test]
fn the_top_and_bottom_properties_are_not_taken_for_ordinary_ones() {
    let body = ":r rdfs:subPropertyOf owl:bottomObjectProperty . :s rdfs:subPropertyOf owl:topObjectProperty .
        :D owl:equivalentClass [ owl:onProperty owl:topObjectProperty ; owl:someValuesFrom :B ] .";
    for logic in ["el", "alc", "weighted", "contexts"] {
        let run = typica(&["materialize", "--logic", logic], body);
        if logic == "el" {
            run.prints(0, &[":B rdfs:subClassOf :D"]);
        } else {
            run.says(0, &["owl:bottomObjectProperty is outside", "owl:topObjectProperty is outside", "(1 use"]);
        }
        for impossible in [
            ":x owl:bottomObjectProperty :y .",
            ":x owl:differentFrom :x .",
            "[] a owl:AllDifferent ; owl:members (:x :y :x) .",
        ] {
            assert_eq!(typica(&["check", "--logic", logic], impossible).status, 1, "{logic} {impossible}");
        }
    }
}
