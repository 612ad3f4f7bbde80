//! Random ontologies against every interpretation with two or three elements.

use super::{dl, has_clash};
use crate::support::*;
use fastrand::Rng;
use std::cell::Cell;

const CLASSES: [&str; 2] = [":A", ":B"];
const ROLES: [&str; 2] = [":r", ":s"];
const INDIVIDUALS: [&str; 3] = [":a", ":b", ":c"];

/// A set of elements, as bits.
type Extent = u8;

struct Interpretation {
    size: usize,
    classes: [Extent; 2],
    /// By role and element: its successors.
    roles: [[Extent; 3]; 2],
    individuals: [usize; 3],
}

#[derive(Clone, Copy)]
struct Role {
    number: usize,
    is_inverse: bool,
}

enum Class {
    Named(usize),
    One(usize),
    Not(Box<Class>),
    And(Box<Class>, Box<Class>),
    Or(Box<Class>, Box<Class>),
    All(Role, Box<Class>),
    AtLeast(u32, Role, Box<Class>),
    Looped(Role),
}

enum Axiom {
    Below(Class, Class),
    Member(usize, Class),
    Link(usize, Role, usize),
    Chain(Vec<Role>, Role),
    Apart(Role, Role),
}

/// How many roles there are, and so how many elements can be afforded. A role from `simple` on may have chains below it.
#[derive(Clone, Copy)]
struct Bounds {
    roles: usize,
    simple: usize,
    elements: usize,
}

impl Bounds {
    fn role(self, rng: &mut Rng, is_simple: bool) -> Role {
        Role { number: rng.usize(..if is_simple { self.simple } else { self.roles }), is_inverse: rng.u8(..3) == 0 }
    }

    fn class(self, rng: &mut Rng, depth: u32) -> Class {
        let kind = if depth == 0 { rng.u8(..3) } else { rng.u8(..if self.simple > 0 { 13 } else { 9 }) };
        let (role, number) = (self.role(rng, kind > 8), rng.u32(2..4));
        let mut part = || Box::new(self.class(rng, depth - 1));
        match kind {
            3 => Class::Not(part()),
            4 => Class::And(part(), part()),
            5 => Class::Or(part(), part()),
            6 => Class::All(role, part()),
            7 | 8 => Class::AtLeast(1, role, part()),
            9 => Class::AtLeast(number, role, part()),
            10 | 11 => Class::Not(Class::AtLeast(number, role, part()).into()),
            12 => Class::Looped(role),
            2 if rng.bool() => Class::One(rng.usize(..self.elements)),
            _ => Class::Named(rng.usize(..2)),
        }
    }

    fn axiom(self, rng: &mut Rng) -> Axiom {
        let (last, individual) = (Role { number: self.roles - 1, is_inverse: false }, rng.usize(..self.elements));
        match rng.u8(..12) {
            0 | 1 => Axiom::Member(individual, self.class(rng, 2)),
            2 | 3 => Axiom::Link(individual, self.role(rng, false), rng.usize(..self.elements)),
            4 if self.simple == 0 => Axiom::Chain(vec![last, last], last),
            4 | 5 if self.simple == 1 && self.roles == 2 => {
                let steps = [last, self.role(rng, true), self.role(rng, true), last];
                Axiom::Chain(
                    if rng.u8(..4) == 0 { vec![last, last] } else { steps[rng.usize(..3)..][..2].to_vec() },
                    last,
                )
            }
            6 => Axiom::Chain(vec![self.role(rng, false)], last),
            7 if self.simple > 0 => Axiom::Apart(self.role(rng, true), self.role(rng, true)),
            _ => Axiom::Below(self.class(rng, 1), self.class(rng, 2)),
        }
    }

    /// With `is_closed`, only those in which each element is an individual.
    fn for_interpretations(self, is_closed: bool, mut visit: impl FnMut(&Interpretation)) {
        for size in 1..=self.elements {
            for naming in 0..size.pow(self.elements as u32) {
                let individuals = [0, 1, 2].map(|position| naming / size.pow(position) % size);
                // Renaming the elements changes nothing, so they are named in order.
                let in_order = (0..self.elements)
                    .try_fold(0, |named, at| (individuals[at] <= named).then(|| named.max(individuals[at] + 1)));
                if in_order.is_none_or(|named| is_closed && named < size) {
                    continue;
                }
                for bits in 0..1_usize << (size * (2 + self.roles * size)) {
                    let extent = |position: usize| (bits >> (position * size) & ((1 << size) - 1)) as Extent;
                    let roles = [0, 1].map(|role| [0, 1, 2].map(|element| extent(2 + role * size + element)));
                    visit(&Interpretation { size, classes: [0, 1].map(extent), roles, individuals });
                }
            }
        }
    }
}

impl Interpretation {
    fn those(&self, test: impl Fn(usize) -> bool) -> Extent {
        (0..self.size).filter(|&element| test(element)).map(|element| 1 << element).sum()
    }

    fn successors(&self, element: usize, role: Role) -> Extent {
        let links = &self.roles[role.number];
        if role.is_inverse { self.those(|other| links[other] >> element & 1 == 1) } else { links[element] }
    }

    fn extent(&self, class: &Class) -> Extent {
        match class {
            Class::Named(class) => self.classes[*class],
            Class::One(individual) => 1 << self.individuals[*individual],
            Class::Not(part) => self.those(|_| true) & !self.extent(part),
            Class::And(a, b) => self.extent(a) & self.extent(b),
            Class::Or(a, b) => self.extent(a) | self.extent(b),
            Class::All(role, part) => {
                let outside = !self.extent(part);
                self.those(|element| self.successors(element, *role) & outside == 0)
            }
            Class::AtLeast(number, role, part) => {
                let inside = self.extent(part);
                self.those(|element| (self.successors(element, *role) & inside).count_ones() >= *number)
            }
            Class::Looped(role) => self.those(|element| self.successors(element, *role) >> element & 1 == 1),
        }
    }

    fn satisfies(&self, axiom: &Axiom) -> bool {
        match axiom {
            Axiom::Below(from, to) => self.extent(from) & !self.extent(to) == 0,
            Axiom::Member(individual, class) => self.extent(class) >> self.individuals[*individual] & 1 == 1,
            Axiom::Link(from, role, to) => {
                self.successors(self.individuals[*from], *role) >> self.individuals[*to] & 1 == 1
            }
            Axiom::Chain(steps, result) => (0..self.size).all(|start| {
                let step = |reached: Extent, &role: &Role| {
                    self.those(|it| self.successors(it, Role { is_inverse: !role.is_inverse, ..role }) & reached != 0)
                };
                steps.iter().fold(1 << start, step) & !self.successors(start, *result) == 0
            }),
            Axiom::Apart(a, b) => (0..self.size).all(|it| self.successors(it, *a) & self.successors(it, *b) == 0),
        }
    }
}

impl std::fmt::Display for Role {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = ROLES[self.number];
        if self.is_inverse { write!(f, "[ owl:inverseOf {name} ]") } else { f.write_str(name) }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Named(class) => f.write_str(CLASSES[*class]),
            Self::One(individual) => write!(f, "[ owl:oneOf ( {} ) ]", INDIVIDUALS[*individual]),
            Self::Not(part) => write!(f, "[ owl:complementOf {part} ]"),
            Self::And(a, b) => write!(f, "[ owl:intersectionOf ( {a} {b} ) ]"),
            Self::Or(a, b) => write!(f, "[ owl:unionOf ( {a} {b} ) ]"),
            Self::All(role, part) => write!(f, "[ owl:onProperty {role} ; owl:allValuesFrom {part} ]"),
            Self::AtLeast(number, role, part) => {
                write!(f, "[ owl:onProperty {role} ; owl:minQualifiedCardinality {number} ; owl:onClass {part} ]")
            }
            Self::Looped(role) => write!(f, "[ owl:onProperty {role} ; owl:hasSelf true ]"),
        }
    }
}

impl std::fmt::Display for Axiom {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Below(from, to) => write!(f, "{from} rdfs:subClassOf {to}"),
            Self::Member(individual, Class::One(other)) => {
                write!(f, "{} owl:sameAs {}", INDIVIDUALS[*individual], INDIVIDUALS[*other])
            }
            Self::Member(individual, class) => write!(f, "{} rdf:type {class}", INDIVIDUALS[*individual]),
            Self::Link(from, role, to) => {
                let [from, to] = if role.is_inverse { [to, from] } else { [from, to] }.map(|&it| INDIVIDUALS[it]);
                write!(f, "{from} {} {to}", ROLES[role.number])
            }
            Self::Chain(steps, result) => match &steps[..] {
                [first, second] => write!(f, "{result} owl:propertyChainAxiom ( {first} {second} )"),
                _ => write!(f, "{} rdfs:subPropertyOf {result}", steps[0]),
            },
            Self::Apart(a, b) => write!(f, "{a} owl:propertyDisjointWith {b}"),
        }
    }
}

/// What the view would have to hold, and then some goals that only `ask` can answer.
fn goals(rng: &mut Rng, bounds: Bounds) -> (Vec<Axiom>, usize) {
    let mut goals = Vec::new();
    for a in 0..bounds.elements {
        goals.extend([0, 1].map(|class| Axiom::Member(a, Class::Named(class))));
        for b in 0..bounds.elements {
            goals.extend((0..bounds.roles).map(|number| Axiom::Link(a, Role { number, is_inverse: false }, b)));
            goals.extend((a != b).then_some(Axiom::Member(a, Class::One(b))));
        }
    }
    let viewed = goals.len();
    goals.extend([0; 4].map(|_| bounds.axiom(rng)));
    (goals, viewed)
}

/// Where the axioms leave no element without a name, these models are all, and so the answers must be the same. Elsewhere
/// whatever is entailed must hold in them.
#[test]
fn it_agrees_with_all_small_models() {
    let (exact, entailed) = (Cell::new(0), Cell::new(0));
    for_seeds(300, |rng| {
        let (roles, is_closed) = (if rng.u8(..4) == 0 { 1 } else { 2 }, rng.bool());
        let bounds = Bounds { roles, simple: roles - rng.usize(..2), elements: 4 - roles };
        let axioms: Vec<Axiom> = (0..rng.usize(2..7)).map(|_| bounds.axiom(rng)).collect();
        let (goals, viewed) = goals(rng, bounds);
        let (mut has_model, mut holds) = (false, vec![true; goals.len()]);
        bounds.for_interpretations(is_closed, |candidate| {
            if axioms.iter().all(|axiom| candidate.satisfies(axiom)) {
                has_model = true;
                goals.iter().zip(&mut holds).for_each(|(goal, holds)| *holds = *holds && candidate.satisfies(goal));
            }
        });

        let individuals = &INDIVIDUALS[..bounds.elements];
        let mut text: String = axioms.iter().map(|axiom| format!("{axiom} .\n")).collect();
        text.extend(individuals.iter().map(|individual| format!("{individual} a owl:Thing .\n")));
        text.extend(
            is_closed.then(|| format!("owl:Thing rdfs:subClassOf [ owl:oneOf ( {} ) ] .", individuals.join(" "))),
        );
        let result = dl(&text);
        assert!(result.ignored().is_empty(), "{text}");
        assert!(if has_model { !has_clash(&result) } else { has_clash(&result) || !is_closed }, "{text}");
        if !has_model {
            return;
        }
        let strict = graph(result.derived_quads(), "strict");
        for (position, (goal, holds)) in goals.iter().map(Axiom::to_string).zip(holds).enumerate() {
            let answer = result.ask(&turtle(&goal)).unwrap();
            assert!(answer == holds || (holds && !is_closed), "{goal} is {answer} for\n{text}");
            let is_in_view = strict.contains(&goal) || text.lines().any(|line| line == format!("{goal} ."));
            assert!(position >= viewed || is_in_view == answer, "{goal} is {answer}, unlike the view of\n{text}");
            entailed.set(entailed.get() + usize::from(answer));
        }
        exact.set(exact.get() + usize::from(is_closed));
    });
    assert!(exact.get() > 80 && entailed.get() > 400, "{exact:?} {entailed:?}");
}
