//! Random ontologies. A blank node is labelled by its structure, so the naive rules see equal expressions as one.

use fastrand::Rng;
use std::collections::BTreeSet;

pub const CLASSES: [&str; 5] = [":A", ":B", ":C", ":D", ":E"];
pub const PROPERTIES: [&str; 3] = [":p", ":q", ":r"];
pub const INDIVIDUALS: [&str; 4] = [":x", ":y", ":z", ":w"];

pub struct Default {
    pub from: String,
    pub to: String,
    pub is_about_pairs: bool,
    /// Its rank, or its weight.
    pub cost: u32,
}

pub struct Case<'a> {
    pub rng: &'a mut Rng,
    /// The triples that spell the expressions and lists.
    pub syntax: BTreeSet<String>,
    pub axioms: Vec<String>,
    pub defaults: Vec<Default>,
    /// Whether expressions stay on their side of the profile.
    is_in_profile: bool,
}

impl<'a> Case<'a> {
    pub fn new(rng: &'a mut Rng, is_in_profile: bool) -> Self {
        Self { rng, syntax: BTreeSet::new(), axioms: Vec::new(), defaults: Vec::new(), is_in_profile }
    }

    pub fn pick(&mut self, terms: &[&'static str]) -> &'static str {
        terms[self.rng.usize(..terms.len())]
    }

    fn node(&mut self, parts: &[(&str, &str)]) -> String {
        let label: String = parts.iter().flat_map(|&(word, value)| [word, value, "-"]).collect();
        let node = format!("_:{}e", label.replace([':', '_'], ""));
        self.syntax.extend(parts.iter().map(|(word, value)| format!("{node} {word} {value} .")));
        node
    }

    fn list(&mut self, members: &[impl AsRef<str>]) -> String {
        members
            .iter()
            .rev()
            .fold("rdf:nil".to_owned(), |rest, first| self.node(&[("rdf:first", first.as_ref()), ("rdf:rest", &rest)]))
    }

    fn two(&mut self, mut pick: impl FnMut(&mut Self) -> String) -> String {
        let mut members = BTreeSet::new();
        while members.len() < 2 {
            members.insert(pick(self));
        }
        self.list(&Vec::from_iter(members))
    }

    fn value(&mut self) -> (&'static str, &'static str) {
        if self.rng.u8(..3) == 0 {
            (":d", self.pick(&["1", "2"]))
        } else {
            (self.pick(&PROPERTIES), self.pick(&INDIVIDUALS))
        }
    }

    pub fn class(&mut self, is_left: bool, depth: u8) -> String {
        let is_left = is_left ^ (!self.is_in_profile && self.rng.u8(..4) == 0);
        let property = self.pick(&PROPERTIES);
        let (word, value, on) = match (self.rng.u8(..if depth == 0 { 1 } else { 12 }), is_left) {
            (0..5, _) => return self.pick(&CLASSES).to_owned(),
            (5, _) => ("owl:intersectionOf", self.two(|case| case.class(is_left, depth - 1)), None),
            (6 | 7, _) => {
                let (property, value) = self.value();
                ("owl:hasValue", value.to_owned(), Some(property))
            }
            (8, true) => ("owl:unionOf", self.two(|case| case.class(true, depth - 1)), None),
            (9, true) if self.rng.bool() => ("owl:oneOf", self.two(|case| case.pick(&INDIVIDUALS).to_owned()), None),
            (9, true) => ("owl:someValuesFrom", "owl:Thing".to_owned(), Some(property)),
            (_, true) => ("owl:someValuesFrom", self.class(true, depth - 1), Some(property)),
            (8, false) => ("owl:complementOf", self.class(true, depth - 1), None),
            (9, false) => {
                let (number, class) = (self.pick(&["0", "1", "1"]), self.pick(&CLASSES));
                return match self.rng.bool() {
                    true => self.node(&[("owl:onProperty", property), ("owl:maxCardinality", number)]),
                    false => self.node(&[
                        ("owl:onProperty", property),
                        ("owl:maxQualifiedCardinality", number),
                        ("owl:onClass", class),
                    ]),
                };
            }
            (_, false) => ("owl:allValuesFrom", self.class(false, depth - 1), Some(property)),
        };
        let parts: Vec<_> =
            on.map(|property| ("owl:onProperty", property)).into_iter().chain([(word, &*value)]).collect();
        self.node(&parts)
    }

    pub fn add_axiom(&mut self) {
        let [p, q, x, y] = [&PROPERTIES[..], &PROPERTIES, &INDIVIDUALS, &INDIVIDUALS].map(|terms| self.pick(terms));
        let (class, node) = (self.pick(&CLASSES), format!("_:n{}", self.axioms.len()));
        let axiom = match self.rng.u8(..30) {
            0..8 => format!("{} rdfs:subClassOf {}", self.class(true, 2), self.class(false, 2)),
            8 | 9 => format!("{class} owl:equivalentClass {}", self.class(true, 2)),
            10 | 11 => format!("{class} owl:disjointWith {}", self.class(true, 1)),
            12 | 13 => format!("{p} {} {}", self.pick(&["rdfs:domain", "rdfs:range"]), self.class(false, 1)),
            14..17 => format!(
                "{p} {} {q}",
                self.pick(&[
                    "rdfs:subPropertyOf",
                    "rdfs:subPropertyOf",
                    "owl:inverseOf",
                    "owl:equivalentProperty",
                    "owl:propertyDisjointWith"
                ])
            ),
            17 | 18 => format!("{p} a owl:TransitiveProperty"),
            19..22 => format!(
                "{p} a owl:{}Property",
                self.pick(&["Functional", "Functional", "InverseFunctional", "Symmetric", "Asymmetric", "Irreflexive"])
            ),
            22 => format!(":d a owl:{}Property", self.pick(&["Functional", "InverseFunctional"])),
            23 => {
                let steps = [q, self.pick(&PROPERTIES)];
                format!("{p} owl:propertyChainAxiom {}", self.list(&steps))
            }
            24 => {
                let keys = &[":d", p][..self.rng.usize(1..3)];
                format!("{class} owl:hasKey {}", self.list(keys))
            }
            25 => format!("{x} owl:sameAs {y}"),
            26 => format!("{x} owl:differentFrom {y}"),
            27 => format!("{node} owl:sourceIndividual {x} ; owl:assertionProperty {p} ; owl:targetIndividual {y}"),
            28 => format!("{x} a {}", self.class(false, 1)),
            _ => format!("{class} a owl:Class . {p} a owl:ObjectProperty"),
        };
        self.axioms.push(axiom + " .");
    }

    /// What only RDF can say: data that states schema, and names for classes and properties.
    pub fn add_oddity(&mut self) {
        let [a, b, p, q, x] =
            [&CLASSES[..], &CLASSES, &PROPERTIES, &PROPERTIES, &INDIVIDUALS].map(|terms| self.pick(terms));
        let node = format!("_:n{}", self.axioms.len());
        let axiom = match self.rng.u8(..12) {
            0 => format!(
                ":sub rdfs:subPropertyOf {} . {a} :sub {b}",
                self.pick(&["rdfs:subClassOf", "owl:equivalentClass", "owl:sameAs"])
            ),
            1 => format!(":is rdfs:subPropertyOf rdf:type . {x} :is {a}"),
            2 => format!(
                ":Link rdfs:subClassOf owl:{}Property . {p} a :Link",
                self.pick(&["Transitive", "Symmetric", "Functional"])
            ),
            3 => format!("{a} owl:sameAs {b}"),
            4 => format!("{p} owl:sameAs {q}"),
            5 => format!("{p} rdfs:subPropertyOf owl:sameAs"),
            6 => format!("owl:Thing rdfs:subClassOf {a} . {b} a owl:Class"),
            7 => format!(":d rdfs:range {}", self.pick(&["xsd:string", "xsd:integer"])),
            8 => format!(
                "{} rdfs:subClassOf {a}",
                self.node(&[("owl:onProperty", ":d"), ("owl:someValuesFrom", "xsd:integer")])
            ),
            9 => {
                let classes = self.list(&[":A", ":F", ":G", ":H", ":I", ":J", ":K", ":L", ":E"]);
                format!("{node} a owl:AllDisjointClasses ; owl:members {classes}")
            }
            10 => format!("{node} a owl:AllDifferent ; owl:members {}", self.list(&INDIVIDUALS[..3])),
            _ => format!("{a} rdfs:subClassOf owl:Nothing"),
        };
        self.axioms.push(axiom + " .");
    }

    pub fn add_fact(&mut self) {
        let (subject, (property, value)) = (self.pick(&INDIVIDUALS), self.value());
        let fact = if self.rng.bool() {
            format!("{subject} a {} .", self.pick(&CLASSES))
        } else {
            format!("{subject} {property} {value} .")
        };
        self.axioms.push(fact);
    }

    pub fn add_default(&mut self) {
        let (is_about_pairs, cost) = (self.rng.u8(..6) == 0, self.rng.u32(1..4));
        let (from, to) = match is_about_pairs {
            true => (self.pick(&PROPERTIES).to_owned(), self.pick(&PROPERTIES).to_owned()),
            false if self.rng.bool() => (self.pick(&CLASSES[..3]).to_owned(), self.class(false, 1)),
            false => (self.class(true, 1), self.class(false, 1)),
        };
        if self.defaults.iter().all(|other| (&other.from, &other.to) != (&from, &to)) {
            self.defaults.push(Default { from, to, is_about_pairs, cost });
        }
    }

    pub fn strict_text(&self) -> String {
        self.syntax.iter().chain(&self.axioms).flat_map(|line| [line, "\n"]).collect()
    }

    /// `mark` is `ty:rank` or `ty:weight`.
    pub fn text(&self, mark: &str) -> String {
        let default = |Default { from, to, is_about_pairs, cost }: &Default| {
            format!("{from} {} {to} {{| {mark} {cost} |}} .\n", if *is_about_pairs { "ty:sp_t" } else { "ty:sc_t" })
        };
        self.strict_text() + &self.defaults.iter().map(default).collect::<String>()
    }
}
