//! Proofs that rest on defaults: what is typical, what is presumed, and what is empty at every level.

use super::prove::Prover;
use super::schema::{Node, TermKind, Typicality};
use super::search::{Conflict, DefaultId, Edge, Path};
use super::theory::Verdict;
use crate::answers::{Name, Phrase, Proof, Rank, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{Id, Set, Triple};
use crate::options::Closure;
use crate::vocab::TYPE;
use std::sync::Arc;

/// What a default conclusion is about.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum About {
    Term(TermKind, Id),
    Individual(Id),
    Pair(Id, Id),
}

impl About {
    /// What a triple would be a default conclusion about, and the class or property that it concludes.
    pub fn of([subject, predicate, object]: Triple) -> (Self, Id) {
        match TermKind::of_inclusion(predicate) {
            Some((kind, true)) => (Self::Term(kind, subject), object),
            _ if predicate == TYPE => (Self::Individual(subject), object),
            _ => (Self::Pair(subject, object), predicate),
        }
    }

    pub fn triple(self, conclusion: Id) -> Triple {
        match self {
            Self::Term(kind, term) => [term, kind.typically(), conclusion],
            Self::Individual(term) => [term, TYPE, conclusion],
            Self::Pair(subject, object) => [subject, conclusion, object],
        }
    }

    pub fn terms(self) -> Vec<Id> {
        match self {
            Self::Term(_, term) | Self::Individual(term) => vec![term],
            Self::Pair(subject, object) => vec![subject, object],
        }
    }

    pub fn name(self) -> Phrase {
        match self {
            Self::Term(_, term) | Self::Individual(term) => phrase!("{}", Name(term)),
            Self::Pair(subject, object) => phrase!("the pair ({}, {})", Name(subject), Name(object)),
        }
    }
}

/// A subject with what is certain and what is typical of it.
pub struct Case {
    pub about: About,
    pub kind: TermKind,
    pub certain: Vec<Node>,
    pub verdict: Verdict,
}

impl Case {
    /// Where walks from it begin.
    pub fn starts(&self) -> Vec<Node> {
        [&self.certain[..], &self.verdict.inherited].concat()
    }
}

impl super::Rdfs {
    /// The subject's case under a theory with the same schema as this reasoner's.
    pub(super) fn case(
        &self,
        facts: crate::logic::Facts<'_>,
        theory: &super::Theory,
        scratch: &mut super::theory::Scratch,
        about: About,
    ) -> Case {
        let (kind, certain) = match about {
            About::Term(kind, term) => (kind, theory.schema[kind].node(term).into_iter().collect()),
            About::Individual(term) => self.certain_nodes(facts, term, None),
            About::Pair(subject, object) => self.certain_nodes(facts, subject, Some(object)),
        };
        // Starting from the lowest terms alone makes proofs begin at what was said about the subject.
        let parents = &theory.schema[kind].parents;
        let implied: Set<Node> = certain.iter().flat_map(|&node| &parents[node]).copied().collect();
        let lowest: Vec<Node> = certain.iter().copied().filter(|node| !implied.contains(node)).collect();
        let covers_all =
            scratch.search.reach(theory.graph(), kind, &lowest, |_| false).members().len() >= certain.len();
        let certain = if covers_all && !lowest.is_empty() { lowest } else { certain };
        Case { about, kind, verdict: theory.judge(scratch, kind, &certain), certain }
    }
}

impl Prover<'_> {
    pub fn edges(&mut self, path: &Path) -> Result<Vec<Proof>> {
        let prove = |&edge: &Edge| match edge {
            Edge::Typical(default) => self.default(default),
            _ => self.stated(self.triple(edge)),
        };
        path.edges.iter().map(prove).collect()
    }

    pub fn default(&mut self, default: DefaultId) -> Result<Proof> {
        let Typicality { kind, from, to } = self.theory.defaults.list[default as usize];
        let rank = self.theory.default_ranks[default as usize];
        if default as usize >= self.theory.stated_defaults {
            return self.inherited(About::Term(kind, self.theory.schema[kind].term(from)), kind, &[from], to);
        }
        let source = self.stated(self.triple(Edge::Typical(default)))?;
        let reason = phrase!("a default of rank {rank}, {}", source.reason);
        let step = Step { evidence: source.evidence, ..Step::new(source.claim.clone(), source.rule, reason) };
        Ok(step.with("rank", Value::Rank(rank)).from(source.premises.iter().cloned()))
    }

    /// A default that the inheritance closure added, with the stated way to it.
    fn inherited(&mut self, about: About, kind: TermKind, certain: &[Node], to: Node) -> Result<Proof> {
        let theory = Arc::clone(&self.theory);
        self.search.reach(theory.graph(), kind, certain, |default| (default as usize) < theory.stated_defaults);
        let is_term = matches!(about, About::Term(..));
        let path = self.search.proper_path(kind, to).filter(|_| is_term).unwrap_or_else(|| self.search.path(kind, to));
        let mut premises = self.certain_start(about, kind, path.start)?;
        premises.extend(self.edges(&path)?);
        let reason = phrase!("inherited: it holds when only the defaults that bear on it are weighed");
        Ok(Step::new(about.triple(theory.schema[kind].term(to)), "inheritance", reason).from(premises))
    }

    fn certain_start(&mut self, about: About, kind: TermKind, start: Node) -> Result<Vec<Proof>> {
        match about {
            About::Term(..) => Ok(Vec::new()),
            _ => Ok(vec![self.must_prove(about.triple(self.theory.schema[kind].term(start)))?]),
        }
    }

    /// The premises along a path from a subject.
    pub fn path_from(&mut self, case: &Case, path: &Path) -> Result<Vec<Proof>> {
        let mut premises = match case.certain.contains(&path.start) {
            true => self.certain_start(case.about, case.kind, path.start)?,
            false => vec![self.inherited(case.about, case.kind, &case.certain, path.start)?],
        };
        premises.extend(self.edges(path)?);
        Ok(premises)
    }

    /// A proof that the subject typically is `conclusion`, if it is.
    pub fn typical(&mut self, case: &Case, conclusion: Id) -> Result<Option<Proof>> {
        let (theory, kind, rank) = (Arc::clone(&self.theory), case.kind, case.verdict.rank);
        let claim = case.about.triple(conclusion);
        if let (About::Term(_, term), false) = (case.about, rank.is_finite()) {
            let empty = self.must_prove([term, kind.disjoint(), term])?;
            return Ok(Some(
                Step::new(claim, "vacuous", phrase!("any default about an empty {} holds", kind.noun())).from([empty]),
            ));
        }
        let Some(node) = theory.schema[kind].node(conclusion).filter(|node| case.verdict.typical.contains(node)) else {
            return Ok(None);
        };
        self.search.reach(theory.graph(), kind, &case.starts(), theory.usable_at(rank));
        let path = match case.about {
            About::Term(..) => self.search.proper_path(kind, node),
            _ => Some(self.search.path(kind, node)),
        };
        let Some(path) = path else { return Ok(None) };
        let mut premises = self.path_from(case, &path)?;
        if premises.len() == 1 && premises[0].claim == claim.into() {
            return Ok(premises.pop());
        }
        let name = case.about.name();
        let reason = if path.defaults().next().is_none() && case.certain.contains(&path.start) {
            phrase!("what holds always, holds typically")
        } else if rank == Rank::ZERO {
            phrase!("by default: nothing makes {name} an exception")
        } else {
            let own = if self.rdfs.options.closure() == Closure::Inheritance { ", and what it inherits" } else { "" };
            phrase!("by default: {name} has rank {rank}, so the defaults of rank {rank} and above apply{own}")
        };
        let rule = if matches!(case.about, About::Term(..)) { "typical" } else { "presumed" };
        Ok(Some(Step::new(claim, rule, reason).with("rank", Value::Rank(rank)).from(premises)))
    }

    /// The triples that make up the conflict just found for a subject, without repeats.
    pub fn conflict_premises(&mut self, case: &Case, conflict: Conflict, paths: &[Path; 2]) -> Result<Vec<Proof>> {
        let mut premises = Vec::new();
        for path in paths {
            premises.extend(self.path_from(case, path)?);
        }
        premises.push(self.stated_pair(conflict.kind(case.kind), conflict.sides)?);
        Ok(without_repeats(premises))
    }

    /// Shows that a term is empty at every level. The premises hold a conflict for the term, and one for the subject
    /// of every default among them, so none of those defaults ever gets a finite rank.
    pub fn never_typical(&mut self, kind: TermKind, node: Node) -> Result<Proof> {
        let theory = Arc::clone(&self.theory);
        let (mut waiting, mut met) = (vec![(kind, node)], Set::from_iter([(kind, node)]));
        let mut premises = Vec::new();
        while let Some((kind, node)) = waiting.pop() {
            let conflict =
                theory.conflict(&mut self.search, kind, &[node], Rank::INFINITE).expect("its rank is infinite");
            for path in self.search.conflict_paths(&theory.schema, kind, conflict) {
                let subjects = path.defaults().map(|default| theory.defaults.list[default as usize]);
                waiting.extend(
                    subjects.map(|default| (default.kind, default.from)).filter(|&subject| met.insert(subject)),
                );
                premises.extend(self.edges(&path)?);
            }
            premises.push(self.stated_pair(conflict.kind(kind), conflict.sides)?);
        }
        let term = theory.schema[kind].term(node);
        let reason = phrase!("these defaults conflict for their own subjects, so no exception can resolve them");
        Ok(Step::new([term, kind.disjoint(), term], "never-typical", reason).from(without_repeats(premises)))
    }
}

pub fn without_repeats(premises: Vec<Proof>) -> Vec<Proof> {
    let mut met = Set::default();
    premises.into_iter().filter(|premise| met.insert(premise.claim.clone())).collect()
}
