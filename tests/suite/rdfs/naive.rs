//! Defeasible ρdf⊥ as the paper defines it, rule by rule and pair by pair.

use std::collections::{BTreeMap, BTreeSet};

pub type Term = &'static str;
pub type Triple = [Term; 3];
pub type Graph = BTreeSet<Triple>;

pub const TYPE: Term = "rdf:type";
pub const DOMAIN: Term = "rdfs:domain";
pub const RANGE: Term = "rdfs:range";
const FRESH: Term = "fresh";

/// The three predicates of classes, or of properties.
#[derive(Clone, Copy, PartialEq)]
pub struct Side {
    pub below: Term,
    pub typically: Term,
    pub disjoint: Term,
}

pub const CLASS: Side = Side { below: "rdfs:subClassOf", typically: "ty:sc_t", disjoint: "owl:disjointWith" };
pub const PROPERTY: Side =
    Side { below: "rdfs:subPropertyOf", typically: "ty:sp_t", disjoint: "owl:propertyDisjointWith" };
pub const SIDES: [Side; 2] = [CLASS, PROPERTY];

pub fn is_reserved(term: Term) -> bool {
    [TYPE, DOMAIN, RANGE].contains(&term)
        || SIDES.iter().any(|side| [side.below, side.typically, side.disjoint].contains(&term))
}

pub fn side_of_default([from, predicate, to]: Triple) -> Option<Side> {
    SIDES.into_iter().find(|side| side.typically == predicate && !is_reserved(from) && !is_reserved(to))
}

fn with(graph: &Graph, predicate: Term) -> Vec<(Term, Term)> {
    graph.iter().filter(|triple| triple[1] == predicate).map(|&[from, _, to]| (from, to)).collect()
}

/// The graph's own classes or properties (Lemma 2.3).
pub fn universe(graph: &Graph, side: Side) -> BTreeSet<Term> {
    let mut terms = BTreeSet::new();
    for &triple @ [from, predicate, to] in graph {
        if predicate == side.below || predicate == side.disjoint || side_of_default(triple) == Some(side) {
            terms.extend([from, to]);
        }
        match (side == CLASS, predicate) {
            (true, TYPE | DOMAIN | RANGE) => terms.extend([to]),
            (false, DOMAIN | RANGE) => terms.extend([from]),
            _ => {}
        }
        terms.extend((side == PROPERTY).then_some(predicate));
    }
    terms.retain(|term| !is_reserved(term));
    terms
}

/// Rules 2 to 8. Rule 8 follows from 2b and 4, since blank predicates are kept.
pub fn closure(graph: &Graph) -> Graph {
    let mut graph = graph.clone();
    loop {
        let mut new = Vec::new();
        for side in SIDES {
            let (below, disjoint, terms) =
                (with(&graph, side.below), with(&graph, side.disjoint), universe(&graph, side));
            for &(a, b) in &below {
                new.extend(below.iter().filter(|edge| edge.0 == b).map(|edge| [a, side.below, edge.1]));
                new.extend(disjoint.iter().filter(|pair| pair.0 == b).map(|pair| [a, side.disjoint, pair.1]));
            }
            for &(a, b) in &disjoint {
                new.push([b, side.disjoint, a]);
                new.extend(terms.iter().filter(|_| a == b).map(|&other| [a, side.disjoint, other]));
            }
        }
        for (p, q) in with(&graph, PROPERTY.below) {
            new.extend(with(&graph, p).into_iter().map(|(x, y)| [x, q, y]));
        }
        for (a, b) in with(&graph, CLASS.below) {
            new.extend(with(&graph, TYPE).into_iter().filter(|typing| typing.1 == a).map(|(x, _)| [x, TYPE, b]));
        }
        for end in [DOMAIN, RANGE] {
            let ends = with(&graph, end);
            for &(p, c) in &ends {
                new.extend(with(&graph, p).into_iter().map(|(x, y)| [if end == DOMAIN { x } else { y }, TYPE, c]));
                let opposed = ends.iter().filter(|&&(_, d)| graph.contains(&[c, CLASS.disjoint, d]));
                new.extend(opposed.map(|&(q, _)| [p, PROPERTY.disjoint, q]));
            }
        }
        let before = graph.len();
        graph.extend(new);
        if graph.len() == before {
            return graph;
        }
    }
}

/// The closure of a schema with the given defaults taken as strict.
pub fn as_strict(schema: &Graph, defaults: &Graph) -> Graph {
    let strict = defaults.iter().map(|&default| [default[0], side_of_default(default).unwrap().below, default[2]]);
    closure(&schema.iter().copied().chain(strict).collect())
}

/// The axioms of a closed graph. Defaults act on the schema, and presumed values fire no rule.
fn schema(graph: &Graph) -> Graph {
    let is_axiom =
        |&&[_, predicate, _]: &&Triple| is_reserved(predicate) && predicate != TYPE && !predicate.starts_with("ty:");
    graph.iter().filter(is_axiom).copied().collect()
}

/// D₀ ⊇ D₁ ⊇ … ⊇ D∞, each with its closure.
pub struct Ranking {
    levels: Vec<(Graph, Graph)>,
    /// Under the lexicographic closure.
    schema: Option<Graph>,
}

impl Ranking {
    pub fn new(schema: &Graph, defaults: &Graph) -> Self {
        let mut levels = Vec::new();
        let mut level = defaults.clone();
        loop {
            let closed = as_strict(schema, &level);
            let is_exceptional = |default: &Triple| {
                closed.contains(&[default[0], side_of_default(*default).unwrap().disjoint, default[0]])
            };
            let next: Graph = level.iter().copied().filter(is_exceptional).collect();
            levels.push((level.clone(), closed));
            if next == level {
                return Self { levels, schema: None };
            }
            level = next;
        }
    }

    pub fn rank(&self, side: Side, term: Term) -> Option<usize> {
        self.levels.iter().position(|(_, closed)| !closed.contains(&[term, side.disjoint, term]))
    }

    /// What a term of finite rank typically is.
    pub fn typical(&self, side: Side, term: Term) -> Vec<Term> {
        let Some(rank) = self.rank(side, term) else { return Vec::new() };
        let above = |closed: &Graph| -> Vec<Term> {
            with(closed, side.below)
                .into_iter()
                .filter(|edge| edge.0 == term && !is_reserved(edge.1))
                .map(|edge| edge.1)
                .collect()
        };
        let Some(schema) = self.schema.as_ref().filter(|_| rank > 0) else { return above(&self.levels[rank].1) };
        let all = &self.levels[0].0;
        let mut by_counts: BTreeMap<Vec<usize>, Vec<Graph>> = BTreeMap::new();
        for bits in 0..1 << all.len() {
            let set: Graph =
                (0..).zip(all).filter(|(bit, _)| bits >> bit & 1 == 1).map(|(_, &default)| default).collect();
            let counts = self.levels.iter().rev().map(|(level, _)| level.intersection(&set).count()).collect();
            by_counts.entry(counts).or_default().push(set);
        }
        let conclusions = by_counts.values().rev().map(|sets| {
            let closed =
                sets.iter().map(|set| as_strict(schema, set)).filter(|it| !it.contains(&[term, side.disjoint, term]));
            closed.map(|closed| above(&closed)).reduce(|a, b| a.into_iter().filter(|class| b.contains(class)).collect())
        });
        conclusions.into_iter().flatten().next().unwrap()
    }

    fn under(self, mode: Mode, schema: &Graph) -> Self {
        Self { schema: (mode == Mode::Lexicographic).then(|| schema.clone()), ..self }
    }

    fn emptiness(&self) -> Vec<Triple> {
        let never_typical = self.levels.last().unwrap().0.iter();
        never_typical.map(|&default| [default[0], side_of_default(default).unwrap().disjoint, default[0]]).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mode {
    Rational,
    Lexicographic,
    Focused,
    AllPaths,
}

fn reachable(edges: &[(Term, Term)], from: Term) -> BTreeSet<Term> {
    let mut reached = BTreeSet::from([from]);
    while let Some(edge) = edges.iter().find(|edge| reached.contains(edge.0) && !reached.contains(edge.1)) {
        reached.insert(edge.1);
    }
    reached
}

/// The defaults that the inheritance closure gives the subjects, over a closed schema.
fn inherited(strict: &Graph, defaults: &Graph, mode: Mode, side: Side, subjects: &BTreeSet<Term>) -> Graph {
    let is_empty = |term| SIDES.iter().any(|side| strict.contains(&[term, side.disjoint, term]));
    let inclusions = [with(strict, side.below), with(defaults, side.typically)].concat();
    let all = strict
        .iter()
        .chain(defaults)
        .map(|&[from, _, to]| (from, to))
        .filter(|&(from, to)| !is_empty(from) && !is_empty(to));
    let edges: Vec<(Term, Term)> = if mode == Mode::Focused { inclusions.clone() } else { all.collect() };
    let terms: BTreeSet<Term> =
        strict.iter().chain(defaults).flat_map(|&[from, _, to]| [from, to]).chain(subjects.clone()).collect();
    let reach: BTreeMap<Term, BTreeSet<Term>> = terms.iter().map(|&term| (term, reachable(&edges, term))).collect();
    let mut rankings: BTreeMap<Graph, Ranking> = BTreeMap::new();
    let mut added = Graph::new();
    for &p in subjects {
        for q in reachable(&inclusions, p) {
            let mut targets = vec![q];
            if mode == Mode::Focused {
                let on_the_way = reach[p]
                    .iter()
                    .filter(|&&n| reach[n].contains(q) && n != p && !strict.contains(&[p, side.below, n]));
                targets.extend(
                    on_the_way.flat_map(|&n| terms.iter().filter(move |&&t| strict.contains(&[n, side.disjoint, t]))),
                );
            }
            let is_relevant = |&&[u, predicate, v]: &&Triple| {
                (mode == Mode::AllPaths || predicate == side.typically)
                    && reach[p].contains(u)
                    && targets.iter().any(|t| reach[v].contains(t))
            };
            let relevant: Graph = defaults.iter().filter(is_relevant).copied().collect();
            if rankings
                .entry(relevant)
                .or_insert_with_key(|relevant| Ranking::new(strict, relevant))
                .typical(side, p)
                .contains(&q)
            {
                added.insert([p, side.typically, q]);
            }
        }
    }
    added
}

pub struct Naive {
    /// Everything that follows for certain, the input included.
    pub certain: Graph,
    /// The stated defaults, and those that inheritance adds.
    pub defaults: Graph,
    pub ranking: Ranking,
    stated_defaults: Graph,
    /// The closed schema before inheritance.
    first_schema: Graph,
    mode: Mode,
}

impl Naive {
    pub fn new(input: &Graph, mode: Mode) -> Self {
        let defaults_of = |graph: &Graph| -> Graph {
            graph.iter().copied().filter(|&triple| side_of_default(triple).is_some()).collect()
        };
        let mut certain = closure(input);
        let mut ranking = loop {
            let ranking = Ranking::new(&schema(&certain), &defaults_of(&certain));
            let grown = closure(&certain.iter().copied().chain(ranking.emptiness()).collect());
            if grown == certain {
                break ranking;
            }
            certain = grown;
        };
        let (stated_defaults, first_schema) = (defaults_of(&certain), schema(&certain));
        let mut defaults = stated_defaults.clone();
        if matches!(mode, Mode::Focused | Mode::AllPaths) {
            for side in SIDES {
                defaults.extend(inherited(&first_schema, &stated_defaults, mode, side, &universe(&certain, side)));
            }
            ranking = Ranking::new(&first_schema, &defaults);
            certain = closure(&certain.iter().copied().chain(ranking.emptiness()).collect());
        }
        Self { certain, defaults, ranking: ranking.under(mode, &first_schema), stated_defaults, first_schema, mode }
    }

    /// The rank of a fresh term below what is certain of an individual or a pair, what it typically is, and what it inherits.
    pub fn fresh(&self, subject: Term, object: Option<Term>) -> (Option<usize>, Vec<Term>, Vec<Term>) {
        let side = if object.is_some() { PROPERTY } else { CLASS };
        let parents =
            self.certain.iter().filter(|triple| triple[0] == subject).filter_map(|&[_, predicate, to]| match object {
                None => (predicate == TYPE).then_some(to),
                Some(object) => (to == object).then_some(predicate),
            });
        let strict = closure(
            &self.first_schema.iter().copied().chain(parents.map(|parent| [FRESH, side.below, parent])).collect(),
        );
        let own = match self.mode {
            Mode::Rational | Mode::Lexicographic => Graph::new(),
            mode => inherited(&strict, &self.stated_defaults, mode, side, &BTreeSet::from([FRESH])),
        };
        let ranking = Ranking::new(&strict, &self.defaults.union(&own).copied().collect()).under(self.mode, &strict);
        (ranking.rank(side, FRESH), ranking.typical(side, FRESH), own.iter().map(|default| default[2]).collect())
    }

    pub fn typical(&self) -> Graph {
        let of_side = |side: Side| {
            let terms = universe(&self.certain, side).into_iter();
            terms.flat_map(move |from| {
                self.ranking.typical(side, from).into_iter().map(move |to| [from, side.typically, to])
            })
        };
        SIDES.into_iter().flat_map(of_side).collect()
    }

    /// `strict`, `typical`, `presumed` and `ranks`.
    pub fn graphs(&self, input: &Graph) -> [BTreeSet<String>; 4] {
        let text = |graph: &Graph, known: &Graph| -> BTreeSet<String> {
            let is_legal = |triple: &&Triple| !triple[0].starts_with('"') && !triple[1].starts_with(['"', '_']);
            graph.difference(known).filter(is_legal).map(|triple| triple.join(" ")).collect()
        };
        let strict = text(&self.certain, input);
        if self.stated_defaults.is_empty() {
            return [strict, BTreeSet::new(), BTreeSet::new(), BTreeSet::new()];
        }
        let shown = |rank: Option<usize>| rank.map_or("INF".to_owned(), |rank| rank.to_string());
        let (mut presumed, mut ranks) = (Graph::new(), BTreeSet::new());
        for (side, predicate) in [(CLASS, "ty:classRank"), (PROPERTY, "ty:propertyRank")] {
            ranks.extend(
                universe(&self.certain, side)
                    .iter()
                    .map(|term| format!("{term} {predicate} {}", shown(self.ranking.rank(side, term)))),
            );
        }
        for individual in with(&self.certain, TYPE).into_iter().map(|typing| typing.0).collect::<BTreeSet<_>>() {
            let (rank, classes, _) = self.fresh(individual, None);
            presumed.extend(classes.into_iter().map(|class| [individual, TYPE, class]));
            ranks.extend((rank != Some(0)).then(|| format!("{individual} ty:individualRank {}", shown(rank))));
        }
        let related = self.certain.iter().filter(|triple| {
            self.stated_defaults.iter().any(|default| default[..2] == [triple[1], PROPERTY.typically])
        });
        for (from, to) in related.map(|&[from, _, to]| (from, to)).collect::<BTreeSet<_>>() {
            presumed.extend(self.fresh(from, Some(to)).1.into_iter().map(|property| [from, property, to]));
        }
        ranks.retain(|line| !line.starts_with('"'));
        [strict, text(&self.typical(), &self.certain), text(&presumed, &self.certain), ranks]
    }
}
