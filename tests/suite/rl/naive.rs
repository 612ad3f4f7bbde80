//! The OWL 2 RL/RDF rules as OWL 2 Profiles tabulates them, applied to all triples again and again.

use crate::support::*;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{LazyLock, Mutex};
use typica::oxigraph::io::RdfFormat;

/// A term as [`shorten`] gives it. Each text is kept once.
pub type Term = &'static str;
pub type Triple = [Term; 3];

pub fn term(text: &str) -> Term {
    static TERMS: Mutex<BTreeSet<Term>> = Mutex::new(BTreeSet::new());
    let mut terms = TERMS.lock().unwrap();
    terms.get(text).copied().unwrap_or_else(|| {
        let term = text.to_owned().leak();
        terms.insert(term);
        term
    })
}

pub fn triple(text: &str) -> Triple {
    let terms: Vec<Term> =
        text.split_whitespace().map(|word| term(if word == "a" { "rdf:type" } else { word })).collect();
    terms.try_into().unwrap()
}

pub fn triples(body: &str) -> Vec<Triple> {
    let quads = parse(RdfFormat::Turtle, &turtle(body)).into_iter();
    quads
        .map(|quad| {
            [quad.subject.to_string(), quad.predicate.to_string(), quad.object.to_string()]
                .map(|text| term(&shorten(&text)))
        })
        .collect()
}

/// Those with no list. `Nothing ⊑ c` is left out of scm-cls, since typica derives nothing from it.
const TABLES: &str = "
    eq-sym    ?x owl:sameAs ?y => ?y owl:sameAs ?x
    eq-trans  ?x owl:sameAs ?y, ?y owl:sameAs ?z => ?x owl:sameAs ?z
    eq-rep-s  ?s owl:sameAs ?t, ?s ?p ?o => ?t ?p ?o
    eq-rep-p  ?p owl:sameAs ?q, ?s ?p ?o => ?s ?q ?o
    eq-rep-o  ?o owl:sameAs ?v, ?s ?p ?o => ?s ?p ?v
    eq-diff1  ?x owl:differentFrom ?x => false
    prp-dom   ?p rdfs:domain ?c, ?x ?p ?y => ?x a ?c
    prp-rng   ?p rdfs:range ?c, ?x ?p ?y => ?y a ?c
    prp-fp    ?p a owl:FunctionalProperty, ?x ?p ?y, ?x ?p ?z => ?y owl:sameAs ?z
    prp-ifp   ?p a owl:InverseFunctionalProperty, ?x ?p ?z, ?y ?p ?z => ?x owl:sameAs ?y
    prp-irp   ?p a owl:IrreflexiveProperty, ?x ?p ?x => false
    prp-symp  ?p a owl:SymmetricProperty, ?x ?p ?y => ?y ?p ?x
    prp-asyp  ?p a owl:AsymmetricProperty, ?x ?p ?y, ?y ?p ?x => false
    prp-trp   ?p a owl:TransitiveProperty, ?x ?p ?y, ?y ?p ?z => ?x ?p ?z
    prp-spo1  ?p rdfs:subPropertyOf ?q, ?x ?p ?y => ?x ?q ?y
    prp-eqp1  ?p owl:equivalentProperty ?q, ?x ?p ?y => ?x ?q ?y
    prp-eqp2  ?p owl:equivalentProperty ?q, ?x ?q ?y => ?x ?p ?y
    prp-pdw   ?p owl:propertyDisjointWith ?q, ?x ?p ?y, ?x ?q ?y => false
    prp-inv1  ?p owl:inverseOf ?q, ?x ?p ?y => ?y ?q ?x
    prp-inv2  ?p owl:inverseOf ?q, ?x ?q ?y => ?y ?p ?x
    prp-npa1  ?n owl:sourceIndividual ?x, ?n owl:assertionProperty ?p, ?n owl:targetIndividual ?y, ?x ?p ?y => false
    prp-npa2  ?n owl:sourceIndividual ?x, ?n owl:assertionProperty ?p, ?n owl:targetValue ?y, ?x ?p ?y => false
    cls-nothing2  ?x a owl:Nothing => false
    cls-com   ?c owl:complementOf ?d, ?x a ?c, ?x a ?d => false
    cls-svf1  ?r owl:someValuesFrom ?c, ?r owl:onProperty ?p, ?x ?p ?y, ?y a ?c => ?x a ?r
    cls-svf2  ?r owl:someValuesFrom owl:Thing, ?r owl:onProperty ?p, ?x ?p ?y => ?x a ?r
    cls-avf   ?r owl:allValuesFrom ?c, ?r owl:onProperty ?p, ?x a ?r, ?x ?p ?y => ?y a ?c
    cls-hv1   ?r owl:hasValue ?y, ?r owl:onProperty ?p, ?x a ?r => ?x ?p ?y
    cls-hv2   ?r owl:hasValue ?y, ?r owl:onProperty ?p, ?x ?p ?y => ?x a ?r
    cls-maxc1   ?r owl:maxCardinality 0, ?r owl:onProperty ?p, ?x a ?r, ?x ?p ?y => false
    cls-maxc2   ?r owl:maxCardinality 1, ?r owl:onProperty ?p, ?x a ?r, ?x ?p ?y, ?x ?p ?z => ?y owl:sameAs ?z
    cls-maxqc1  ?r owl:maxQualifiedCardinality 0, ?r owl:onProperty ?p, ?r owl:onClass ?c, ?x a ?r, ?x ?p ?y, ?y a ?c => false
    cls-maxqc3  ?r owl:maxQualifiedCardinality 1, ?r owl:onProperty ?p, ?r owl:onClass ?c, ?x a ?r, ?x ?p ?y, ?y a ?c, ?x ?p ?z, ?z a ?c => ?y owl:sameAs ?z
    cax-sco   ?c rdfs:subClassOf ?d, ?x a ?c => ?x a ?d
    cax-eqc1  ?c owl:equivalentClass ?d, ?x a ?c => ?x a ?d
    cax-eqc2  ?c owl:equivalentClass ?d, ?x a ?d => ?x a ?c
    cax-dw    ?c owl:disjointWith ?d, ?x a ?c, ?x a ?d => false
    dt-not-type  1 a xsd:string => false
    dt-not-type  2 a xsd:string => false
    scm-cls   ?c a owl:Class => ?c rdfs:subClassOf ?c, ?c owl:equivalentClass ?c, ?c rdfs:subClassOf owl:Thing
    scm-sco   ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?e => ?c rdfs:subClassOf ?e
    scm-eqc1  ?c owl:equivalentClass ?d => ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?c
    scm-eqc2  ?c rdfs:subClassOf ?d, ?d rdfs:subClassOf ?c => ?c owl:equivalentClass ?d
    scm-op    ?p a owl:ObjectProperty => ?p rdfs:subPropertyOf ?p, ?p owl:equivalentProperty ?p
    scm-spo   ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?r => ?p rdfs:subPropertyOf ?r
    scm-eqp1  ?p owl:equivalentProperty ?q => ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?p
    scm-eqp2  ?p rdfs:subPropertyOf ?q, ?q rdfs:subPropertyOf ?p => ?p owl:equivalentProperty ?q
    scm-dom1  ?p rdfs:domain ?c, ?c rdfs:subClassOf ?d => ?p rdfs:domain ?d
    scm-dom2  ?q rdfs:domain ?c, ?p rdfs:subPropertyOf ?q => ?p rdfs:domain ?c
    scm-rng1  ?p rdfs:range ?c, ?c rdfs:subClassOf ?d => ?p rdfs:range ?d
    scm-rng2  ?q rdfs:range ?c, ?p rdfs:subPropertyOf ?q => ?p rdfs:range ?c
    scm-hv    ?c owl:hasValue ?v, ?d owl:hasValue ?v, ?c owl:onProperty ?p, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q => ?c rdfs:subClassOf ?d
    scm-svf1  ?c owl:someValuesFrom ?e, ?d owl:someValuesFrom ?f, ?c owl:onProperty ?p, ?d owl:onProperty ?p, ?e rdfs:subClassOf ?f => ?c rdfs:subClassOf ?d
    scm-svf2  ?c owl:someValuesFrom ?e, ?d owl:someValuesFrom ?e, ?c owl:onProperty ?p, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q => ?c rdfs:subClassOf ?d
    scm-avf1  ?c owl:allValuesFrom ?e, ?d owl:allValuesFrom ?f, ?c owl:onProperty ?p, ?d owl:onProperty ?p, ?e rdfs:subClassOf ?f => ?c rdfs:subClassOf ?d
    scm-avf2  ?c owl:allValuesFrom ?e, ?d owl:allValuesFrom ?e, ?c owl:onProperty ?p, ?d owl:onProperty ?q, ?p rdfs:subPropertyOf ?q => ?d rdfs:subClassOf ?c";

/// One with no head gives `false`.
#[derive(Clone)]
pub struct Rule {
    pub body: Vec<Triple>,
    pub head: Vec<Triple>,
}

pub fn rule(text: &str) -> Rule {
    let (body, head) = text.split_once("=>").unwrap();
    let [body, head] = [body, head]
        .map(|side| side.split(',').filter(|part| !["", "false"].contains(&part.trim())).map(triple).collect());
    Rule { body, head }
}

static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| TABLES.trim().lines().map(|line| rule(line.trim().split_once(' ').unwrap().1)).collect());

/// The rules with lists, for the lists of a graph.
fn rules_with_lists(graph: &[Triple]) -> Vec<Rule> {
    let value = |cell: Term, word| graph.iter().find(|triple| triple[..2] == [cell, word]).map(|triple| triple[2]);
    let mut rules = Vec::new();
    for &[subject, predicate, head] in graph.iter().filter(|triple| !triple[1].starts_with("rdf:")) {
        let cells = std::iter::successors(Some(head), |&cell| value(cell, "rdf:rest"));
        let members: Vec<Term> = cells.filter_map(|cell| value(cell, "rdf:first")).collect();
        let each = |part: &dyn Fn(usize, Term) -> String| {
            members.iter().enumerate().map(|(at, member)| part(at, member)).collect::<Vec<_>>().join(", ")
        };
        let pairs = members.iter().enumerate().flat_map(|(at, a)| members[at + 1..].iter().map(move |b| (a, b)));
        match (predicate, value(subject, "rdf:type")) {
            ("owl:propertyChainAxiom", _) => rules.push(format!(
                "{} => ?0 {subject} ?{}",
                each(&|at, step| format!("?{at} {step} ?{}", at + 1)),
                members.len()
            )),
            ("owl:hasKey", _) => rules.push(format!(
                "?x a {subject}, ?y a {subject}, {} => ?x owl:sameAs ?y",
                each(&|at, key| format!("?x {key} ?{at}, ?y {key} ?{at}"))
            )),
            ("owl:intersectionOf", _) => {
                rules.push(format!("{} => ?x a {subject}", each(&|_, class| format!("?x a {class}"))));
                rules.push(format!("=> {}", each(&|_, class| format!("{subject} rdfs:subClassOf {class}"))));
            }
            ("owl:unionOf", _) => {
                rules.push(format!("=> {}", each(&|_, class| format!("{class} rdfs:subClassOf {subject}"))))
            }
            ("owl:oneOf", _) => rules.push(format!("=> {}", each(&|_, one| format!("{one} a {subject}")))),
            ("owl:members", Some("owl:AllDisjointClasses")) => {
                rules.extend(pairs.map(|(a, b)| format!("?x a {a}, ?x a {b} => false")))
            }
            ("owl:members", Some("owl:AllDisjointProperties")) => {
                rules.extend(pairs.map(|(a, b)| format!("?x {a} ?y, ?x {b} ?y => false")))
            }
            ("owl:members", Some("owl:AllDifferent")) => {
                rules.extend(pairs.map(|(a, b)| format!("{a} owl:sameAs {b} => false")))
            }
            _ => {}
        }
    }
    rules.iter().map(|text| rule(text)).collect()
}

pub fn is_literal(term: Term) -> bool {
    term.starts_with(|first: char| first.is_ascii_digit())
}

#[derive(Clone)]
pub struct Closure {
    pub triples: BTreeSet<Triple>,
    /// Each as the triples that give `false`.
    pub clashes: BTreeSet<Vec<Triple>>,
    rules: Vec<Rule>,
}

type Values = Vec<(Term, Term)>;

fn filled(pattern: Triple, values: &Values) -> Triple {
    pattern.map(|term| values.iter().find(|(variable, _)| *variable == term).map_or(term, |&(_, value)| value))
}

fn matches(
    body: &[Triple],
    by_predicate: &BTreeMap<Term, Vec<Triple>>,
    values: &mut Values,
    give: &mut impl FnMut(&Values),
) {
    let Some((&first, rest)) = body.split_first() else { return give(values) };
    let predicate = filled(first, values)[1];
    for triple in by_predicate.get(if predicate.starts_with('?') { "?" } else { predicate }).into_iter().flatten() {
        let before = values.len();
        let fits = (0..3).all(|at| match filled(first, values)[at] {
            variable if variable.starts_with('?') => {
                values.push((variable, triple[at]));
                true
            }
            wanted => wanted == triple[at],
        });
        if fits {
            matches(rest, by_predicate, values, give);
        }
        values.truncate(before);
    }
}

impl Closure {
    pub fn of(graph: &[Triple]) -> Self {
        let integers = ["1", "2"].map(|number| [number, "rdf:type", "xsd:integer"]);
        let empty = Self {
            triples: graph.iter().copied().chain(integers).collect(),
            clashes: BTreeSet::new(),
            rules: RULES.clone(),
        };
        empty.with(rules_with_lists(graph))
    }

    /// Closed under further rules too.
    pub fn with(&self, rules: impl IntoIterator<Item = Rule>) -> Self {
        let mut closure = self.clone();
        closure.rules.extend(rules);
        while closure.step() {}
        closure
    }

    fn step(&mut self) -> bool {
        let (mut by_predicate, before) = (BTreeMap::<Term, Vec<Triple>>::new(), self.triples.len());
        for &triple in &self.triples {
            [triple[1], "?"].into_iter().for_each(|key| by_predicate.entry(key).or_default().push(triple));
        }
        for Rule { body, head } in &self.rules {
            matches(body, &by_predicate, &mut Vec::new(), &mut |values| {
                let conclusions = head.iter().map(|&pattern| filled(pattern, values));
                // By dt-diff and eq-diff1, two values that are the same are a clash, which has no further effect.
                let equates_values =
                    |[a, predicate, b]: Triple| predicate == "owl:sameAs" && a != b && is_literal(a) && is_literal(b);
                if head.is_empty() || conclusions.clone().any(equates_values) {
                    self.clashes.insert(body.iter().map(|&pattern| filled(pattern, values)).collect());
                } else {
                    self.triples.extend(conclusions);
                }
            });
        }
        self.triples.len() > before
    }

    /// As `:s :p :o`.
    pub fn written(&self) -> BTreeSet<String> {
        self.triples.iter().filter(|triple| is_written(triple)).map(|triple| triple.join(" ")).collect()
    }
}

pub fn is_written(triple @ [subject, predicate, object]: &Triple) -> bool {
    let is_reflexive = subject == object
        && ["owl:sameAs", "rdfs:sub", "owl:equivalent"].iter().any(|start| predicate.starts_with(start));
    let is_trivial = *object == "owl:Thing" && *predicate != "owl:equivalentClass"
        || *subject == "owl:Nothing" && *predicate == "rdfs:subClassOf";
    !is_literal(subject)
        && !triple.iter().any(|term| term.starts_with('_'))
        && !is_reflexive
        && !is_trivial
        && !predicate.ends_with("isjointWith")
}
