//! Finds proofs of certain triples on demand, by searching backwards from the goal.
//!
//! Each rule of ρdf turns one triple into another with the help of one schema triple, so a proof is a chain. A schema
//! triple that the data derived is proved from the schema as it stood before, which keeps proofs from going in circles.

use super::Rdfs;
use super::disjoint::Opponents;
use super::schema::{Node, PropertyEnd, TermKind};
use super::search::{Edge, Path, Search, disjoint_pairs};
use super::theory::Theory;
use crate::answers::{Claim, Name, Proof, Step, phrase};
use crate::error::Result;
use crate::graph::{Id, Map, Triple};
use crate::logic::Facts;
use crate::vocab::*;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

pub struct Prover<'a> {
    pub rdfs: &'a Rdfs,
    pub facts: Facts<'a>,
    /// Only schema triples found before this pass may be used.
    before_pass: u32,
    pub theory: Arc<Theory>,
    pub search: Search,
    proved: Map<Triple, Proof>,
    earlier: Map<u32, Prover<'a>>,
}

impl<'a> Prover<'a> {
    pub fn new(rdfs: &'a Rdfs, facts: Facts<'a>) -> Self {
        Self::with(rdfs, facts, u32::MAX, Arc::clone(&rdfs.theory))
    }

    fn with(rdfs: &'a Rdfs, facts: Facts<'a>, before_pass: u32, theory: Arc<Theory>) -> Self {
        let search = Search::new(&theory.schema);
        Self { rdfs, facts, before_pass, theory, search, proved: Map::default(), earlier: Map::default() }
    }

    /// A proof of a triple that the schema holds: asserted, stated by a group, or derived by an earlier pass.
    pub fn stated(&mut self, triple: Triple) -> Result<Proof> {
        let stated = &self.rdfs.stated;
        if let Some(proof) = self.asserted(triple) {
            return Ok(proof);
        }
        if let Some(&evidence) = stated.annotated.get(&triple) {
            return Ok(Step::stated(triple, "annotated", phrase!("marked as a default"), evidence).leaf());
        }
        let pass = stated.triples.get(&triple).copied().unwrap_or(self.before_pass);
        if !self.earlier.contains_key(&pass) {
            let theory = Arc::new(Theory::new(stated, pass, &self.rdfs.options, self.facts.deadline)?);
            self.earlier.insert(pass, Self::with(self.rdfs, self.facts, pass, theory));
        }
        self.earlier.get_mut(&pass).expect("it was just inserted").must_prove(triple)
    }

    fn asserted(&self, triple: Triple) -> Option<Proof> {
        let is_premise = self.facts.asserted.contains(triple) && self.rdfs.stated.is_premise(&triple);
        is_premise.then(|| Step::stated(triple, "asserted", phrase!("asserted"), triple).leaf())
    }

    pub fn must_prove(&mut self, triple: Triple) -> Result<Proof> {
        self.certain(triple)?
            .ok_or_else(|| crate::Error::input("no proof was found for a derived triple, which is a fault in typica"))
    }

    pub fn certain(&mut self, goal: Triple) -> Result<Option<Proof>> {
        if let Some(known) = self.proved.get(&goal) {
            return Ok(Some(Rc::clone(known)));
        }
        // For each triple met: the one that it gives, and the schema triple that makes it so.
        let mut gives: Map<Triple, Option<(Triple, Triple)>> = Map::from_iter([(goal, None)]);
        let mut queue = VecDeque::from([goal]);
        while let Some(mut triple) = queue.pop_front() {
            self.facts.deadline.check()?;
            if let Some(mut proof) =
                self.asserted(triple).map_or_else(|| self.by_schema_alone(triple), |proof| Ok(Some(proof)))?
            {
                while let Some((next, axiom)) = gives[&triple] {
                    proof = infer(next, proof, self.stated(axiom)?, axiom[1]);
                    triple = next;
                }
                self.proved.insert(goal, Rc::clone(&proof));
                return Ok(Some(proof));
            }
            for (source, axiom) in self.sources(triple) {
                gives.entry(source).or_insert_with(|| {
                    queue.push_back(source);
                    Some((triple, axiom))
                });
            }
        }
        Ok(None)
    }

    /// The certain triples that give this one in a single step, each with the schema triple that it needs.
    fn sources(&self, [subject, predicate, object]: Triple) -> Vec<(Triple, Triple)> {
        let (rdfs, facts, schema) = (self.rdfs, self.facts, &self.theory.schema);
        let (classes, properties) = (&schema[TermKind::Class], &schema[TermKind::Property]);
        let children = |kind: TermKind, term| {
            let hierarchy = &schema[kind];
            hierarchy
                .node(term)
                .into_iter()
                .flat_map(|node| &hierarchy.children[node])
                .map(|&child| hierarchy.term(child))
        };
        let mut sources: Vec<_> = children(TermKind::Property, predicate)
            .map(|child| ([subject, child, object], [child, SUB_PROPERTY_OF, predicate]))
            .collect();
        let class = classes.node(object).filter(|_| predicate == TYPE);
        if class.is_some() {
            sources.extend(
                children(TermKind::Class, object).map(|child| ([subject, TYPE, child], [child, SUB_CLASS_OF, object])),
            );
        }
        sources.retain(|(source, _)| {
            TermKind::of_disjointness(source[1]).is_some() || rdfs.certain(facts, source).next().is_some()
        });
        for end in PropertyEnd::BOTH {
            for &user in class.map_or(&[][..], |class| &schema.users(end)[class]) {
                let property = properties.term(user);
                let mut others: Vec<Id> = match end {
                    PropertyEnd::Domain => rdfs.certain(facts, &[subject, property]).map(|triple| triple[2]).collect(),
                    PropertyEnd::Range => {
                        crate::graph::sorted(rdfs.certain_with(facts, property, Some(subject)).map(|triple| triple[0]))
                    }
                };
                if let Some(kind) = TermKind::of_disjointness(property)
                    && let Some(node) = schema[kind].node(subject)
                {
                    let first = Opponents::new(&self.theory).of(kind, node).members().first().copied();
                    others.extend(first.map(|opponent| schema[kind].term(opponent)));
                }
                let source = |other| {
                    if end == PropertyEnd::Domain { [subject, property, other] } else { [other, property, subject] }
                };
                sources.extend(others.into_iter().map(|other| (source(other), [property, end.predicate(), object])));
            }
        }
        sources
    }

    /// Proves an inclusion or a disjointness from schema triples.
    fn by_schema_alone(&mut self, [subject, predicate, object]: Triple) -> Result<Option<Proof>> {
        let strict_inclusion = TermKind::of_inclusion(predicate).filter(|(_, typical)| !typical).map(|(kind, _)| kind);
        let Some(kind) = strict_inclusion.or(TermKind::of_disjointness(predicate)) else { return Ok(None) };
        let hierarchy = &self.theory.schema[kind];
        let Some((from, to)) = hierarchy.node(subject).zip(hierarchy.node(object)) else { return Ok(None) };
        if strict_inclusion.is_none() {
            return self.disjoint(kind, from, to);
        }
        self.search.reach(self.theory.graph(), kind, &[from], |_| false);
        self.search.proper_path(kind, to).map_or(Ok(None), |path| self.inclusion(kind, &path))
    }

    pub fn triple(&self, edge: Edge) -> Triple {
        let schema = &self.theory.schema;
        match edge {
            Edge::Strict(kind, from, to) => [schema[kind].term(from), kind.below(), schema[kind].term(to)],
            Edge::Typical(default) => schema.triple(self.theory.defaults.list[default as usize]),
            Edge::PropertyEnd(end, from, to) => {
                [schema[TermKind::Property].term(from), end.predicate(), schema[TermKind::Class].term(to)]
            }
        }
    }

    /// One step for a whole strict path, or none for an empty one.
    fn inclusion(&mut self, kind: TermKind, path: &Path) -> Result<Option<Proof>> {
        let mut edges = self.edges(path)?;
        let Some(&last) = path.edges.last().filter(|_| edges.len() > 1) else { return Ok(edges.pop()) };
        let claim = [self.theory.schema[kind].term(path.start), kind.below(), self.triple(last)[2]];
        let rule = ["subclass-chain", "subproperty-chain"][kind as usize];
        Ok(Some(Step::new(claim, rule, phrase!("{} is transitive", Name(kind.below()))).from(edges)))
    }

    /// The stated disjointness of two terms, whichever way round it was written.
    pub fn stated_pair(&mut self, kind: TermKind, sides: [Node; 2]) -> Result<Proof> {
        let [a, b] = sides.map(|side| self.theory.schema[kind].term(side));
        let (stated, predicate) = (&self.rdfs.stated, kind.disjoint());
        let written = [[a, predicate, b], [b, predicate, a]].into_iter();
        if let Some(triple) =
            written.into_iter().find(|triple| stated.triples.get(triple).is_some_and(|&pass| pass < self.before_pass))
        {
            return self.stated(triple);
        }
        if [a, b] == [NOTHING; 2] {
            return Ok(Step::new([a, predicate, b], "nothing", phrase!("{} is empty", Name(NOTHING))).leaf());
        }
        let lists_both = |members: &[Id]| {
            members.contains(&a) && members.iter().filter(|&&member| member == b).count() > usize::from(a == b)
        };
        let group = stated.groups.iter().find(|group| group.kind == kind && lists_both(&group.members));
        let evidence = group.expect("a pair that is not a triple comes from a group").evidence;
        Ok(Step::stated([a, predicate, b], "all-disjoint", phrase!("listed as all disjoint"), evidence).leaf())
    }

    fn disjoint(&mut self, kind: TermKind, a: Node, b: Node) -> Result<Option<Proof>> {
        self.facts.deadline.check()?;
        let theory = Arc::clone(&self.theory);
        let hierarchy = &theory.schema[kind];
        let claim = [hierarchy.term(a), kind.disjoint(), hierarchy.term(b)];
        let above = [a, b].map(|node| self.search.reach(theory.graph(), kind, &[node], |_| false).clone());
        let both = self.search.reach(theory.graph(), kind, &[a, b], |_| false);
        let mut pairs = disjoint_pairs(hierarchy, both).into_iter().flat_map(|[x, y]| [[x, y], [y, x]]);
        if let Some(sides) = pairs.find(|&[x, y]| above[0].contains(x) && above[1].contains(y)) {
            let pair = self.stated_pair(kind, sides)?;
            let mut premises = self.inclusions(kind, [a, b], sides)?;
            let (rule, reason) = match premises.is_empty() {
                true if pair.claim == Claim::Triple(claim) => return Ok(Some(pair)),
                true => ("symmetry", phrase!("disjointness is symmetric")),
                false if a == b => ("disjoint-below", phrase!("what is below both of two disjoint terms is empty")),
                false => ("disjoint-below", phrase!("what is below two disjoint terms is disjoint too")),
            };
            premises.push(pair);
            return Ok(Some(Step::new(claim, rule, reason).from(premises)));
        }
        for end in PropertyEnd::BOTH.into_iter().filter(|_| kind == TermKind::Property) {
            let ends = theory.schema.ends(end);
            let [left, right] =
                [0, 1].map(|side| above[side].members().iter().flat_map(|&p| ends[p].iter().map(move |&c| (p, c))));
            for ((p, c), (q, d)) in left.flat_map(|first| right.clone().map(move |second| (first, second))) {
                if let Some(classes) = self.disjoint(TermKind::Class, c, d)? {
                    let mut premises = self.inclusions(kind, [a, b], [p, q])?;
                    for edge in [Edge::PropertyEnd(end, p, c)]
                        .into_iter()
                        .chain(((p, c) != (q, d)).then_some(Edge::PropertyEnd(end, q, d)))
                    {
                        premises.push(self.stated(self.triple(edge))?);
                    }
                    premises.push(classes);
                    let reason = phrase!("properties whose {}s are disjoint share no pair", end.noun());
                    return Ok(Some(Step::new(claim, "disjoint-ends", reason).from(premises)));
                }
            }
        }
        if a == b {
            return theory.is_empty(kind, a).then(|| self.never_typical(kind, a)).transpose();
        }
        for (empty, other) in [(a, 1), (b, 0)] {
            let own = above[other].members().iter().copied().find(|&node| hierarchy.is_own(node));
            if let Some(own) = own.filter(|_| theory.is_empty(kind, empty)) {
                let mut premises: Vec<Proof> = self.disjoint(kind, empty, empty)?.into_iter().collect();
                premises.extend(self.inclusions(kind, [[a, b][other]; 2], [own; 2])?);
                let reason = phrase!("an empty {0} is disjoint with every {0}", kind.noun());
                return Ok(Some(Step::new(claim, "empty-disjoint", reason).from(premises)));
            }
        }
        Ok(None)
    }

    /// Proofs that each term is below its ancestor, where the two differ.
    fn inclusions(&mut self, kind: TermKind, terms: [Node; 2], ancestors: [Node; 2]) -> Result<Vec<Proof>> {
        let mut proofs = Vec::new();
        let is_repeat = terms[0] == terms[1] && ancestors[0] == ancestors[1];
        for (term, ancestor) in terms.into_iter().zip(ancestors).take(if is_repeat { 1 } else { 2 }) {
            self.search.reach(self.theory.graph(), kind, &[term], |_| false);
            let path = self.search.path(kind, ancestor);
            proofs.extend(self.inclusion(kind, &path)?);
        }
        Ok(proofs)
    }
}

/// Extends a proof by one rule. A run of the same inclusion rule stays one step.
fn infer(claim: Triple, source: Proof, axiom: Proof, axiom_predicate: Id) -> Proof {
    let (rule, reason) = match axiom_predicate {
        SUB_CLASS_OF => ("subclass", phrase!("a member of a class is a member of its superclasses")),
        SUB_PROPERTY_OF => ("subproperty", phrase!("what a property relates, its superproperties relate")),
        DOMAIN => ("domain", phrase!("the subject of a property is in its domain")),
        _ => ("range", phrase!("the object of a property is in its range")),
    };
    let continues = source.rule == rule && TermKind::of_inclusion(axiom_predicate).is_some();
    let premises = if continues { source.premises.clone() } else { vec![source] };
    Step::new(claim, rule, reason).from(premises.into_iter().chain([axiom]))
}
