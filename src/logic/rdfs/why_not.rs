//! Explains a goal: with proofs if it holds, and else with what stands in the way.

use super::Rdfs;
use super::entail::{Matcher, witness};
use super::lexicographic::Exception;
use super::prove::Prover;
use super::prove_defaults::{About, Case};
use super::schema::{Node, PropertyEnd, TermKind};
use super::search::{Conflict, Edge, Path, disjoint_pairs};
use super::theory::Theory;
use crate::answers::{Explanation, Name, Phrase, Proof, Rank, Step, Value, phrase};
use crate::error::Result;
use crate::graph::{Goal, Id, Triple};
use crate::logic::Facts;
use crate::logic::closure::{Ranked, Selection};
use crate::options::{Choice, Closure, Options, View};
use crate::vocab::{self, CLASS_RANK, INDIVIDUAL_RANK, PROPERTY_RANK};
use std::sync::Arc;

pub fn explain(rdfs: &Rdfs, facts: Facts<'_>, goal: &Goal, view: View) -> Result<Explanation> {
    let mut prover = Prover::new(rdfs, facts);
    if let Some(triples) = witness(rdfs, facts, goal, view)? {
        let steps = triples.into_iter().map(|triple| prover.why(triple, view)).collect::<Result<_>>()?;
        return Ok(Explanation { holds: true, steps });
    }
    let mut matcher = Matcher::new(rdfs, facts, view);
    let (open, ground): (Vec<Triple>, Vec<Triple>) =
        goal.triples.iter().partition(|triple| triple.iter().any(|&term| goal.is_variable(term)));
    let mut steps = Vec::new();
    for triple in ground {
        if !matcher.holds(triple)? {
            steps.push(prover.why_not(triple, view)?);
        }
    }
    if steps.is_empty() {
        let claim = Phrase::join(open.into_iter().map(Phrase::triple), " . ");
        steps.push(Step::new(claim, "no-match", phrase!("no terms in place of the blank nodes make this hold")).leaf());
    }
    Ok(Explanation { holds: false, steps })
}

impl Prover<'_> {
    pub fn case(&self, about: About) -> Case {
        self.rdfs.case(self.facts, &self.theory, &mut self.theory.scratch(), about)
    }

    fn why(&mut self, triple: Triple, view: View) -> Result<Proof> {
        if view == View::Asserted {
            return Ok(Step::stated(triple, "asserted", phrase!("asserted"), triple).leaf());
        }
        if let Some(proof) = self.certain(triple)? {
            return Ok(proof);
        }
        let ranked = match triple[1] {
            CLASS_RANK => About::Term(TermKind::Class, triple[0]),
            PROPERTY_RANK => About::Term(TermKind::Property, triple[0]),
            INDIVIDUAL_RANK => About::Individual(triple[0]),
            _ => {
                let (about, conclusion) = About::of(triple);
                let case = self.case(about);
                let proof = self.typical(&case, conclusion)?;
                // A default that is stated needs no account of the other defaults.
                let needs_account = proof.as_ref().is_none_or(|proof| matches!(proof.rule, "typical" | "presumed"));
                let account = if needs_account { self.account(&case, conclusion)? } else { None };
                return account.or(proof).map_or_else(|| self.must_prove(triple), Ok);
            }
        };
        let case = self.case(ranked);
        let rank = case.verdict.rank;
        let below = if rank.is_finite() { rank.0.checked_sub(1).map(Rank) } else { Some(rank) };
        let conflict = below.map(|level| self.conflict_step(&case, level, None)).transpose()?.flatten();
        Ok(Step::new(triple, "rank", phrase!("a rank is the first level at which there is no conflict")).from(conflict))
    }

    fn why_not(&mut self, triple @ [subject, predicate, object]: Triple, view: View) -> Result<Proof> {
        let mut widest = Matcher::new(self.rdfs, self.facts, View::Presumed);
        if widest.holds(triple)? {
            let reason = phrase!("it follows, but the view `{}` does not show it", view.name());
            return Ok(Step::new(triple, "outside-view", reason).from([self.why(triple, View::Presumed)?]));
        }
        if let Some((kind, false)) = TermKind::of_inclusion(predicate)
            && let typical = [subject, kind.typically(), object]
            && widest.holds(typical)?
        {
            let reason = phrase!("it holds typically, but not always");
            return Ok(Step::new(triple, "only-typical", reason).from([self.why(typical, View::Presumed)?]));
        }
        let (about, conclusion) = About::of(triple);
        let case = self.case(about);
        let target = self.theory.schema[case.kind].node(conclusion).filter(|_| !vocab::is_reserved(conclusion));
        if let Some(target) = target
            && let Some((level, path)) = self.strongest_path(&case, target)
        {
            let account = self.account(&case, conclusion)?;
            return account.map_or_else(|| self.blocked(&case, triple, target, level, &path), Ok);
        }
        if let Some((link, end)) =
            target.filter(|_| predicate == vocab::TYPE).and_then(|target| self.presumed_link(subject, target))
        {
            let reason = phrase!(
                "it would follow from the {0} of {1}, but a link that is only presumed fires no {0} rule",
                end.noun(),
                Name(link[1])
            );
            return Ok(Step::new(triple, "presumed-link", reason).from([self.why(link, View::Presumed)?]));
        }
        let reason = match TermKind::of_disjointness(predicate) {
            Some(_) => phrase!("no stated disjointness lies above the two"),
            None if matches!(about, About::Pair(..)) && vocab::is_reserved(predicate) => phrase!("no rule derives it"),
            None => phrase!("no axiom or default leads from {} to {}", about.name(), Name(conclusion)),
        };
        Ok(Step::new(triple, "no-path", reason).leaf())
    }

    /// Which defaults the lexicographic closure kept for the subject. `None` if it has no choice to make.
    fn account(&mut self, case: &Case, conclusion: Id) -> Result<Option<Proof>> {
        let (theory, kind, rank) = (Arc::clone(&self.theory), case.kind, case.verdict.rank);
        let Some(target) = theory.schema[kind].node(conclusion).filter(|_| theory.selects_at(rank)) else {
            return Ok(None);
        };
        let (is_term, starts) = (matches!(case.about, About::Term(..)), &case.certain[..]);
        let mut subject = Exception { theory: &theory, search: &mut self.search, kind, starts, is_term };
        let ranked = Ranked { ranks: &theory.default_ranks, rank, deadline: self.facts.deadline };
        let account = Selection::lexicographic(&mut subject, ranked)?.account(&mut subject, target, ranked)?;
        let (rule, proof) = if let Some(kept) = &account.support {
            self.search.reach(theory.graph(), kind, starts, |default| kept.contains(&default));
            let path = self
                .search
                .proper_path(kind, target)
                .filter(|_| is_term)
                .unwrap_or_else(|| self.search.path(kind, target));
            (if is_term { "typical" } else { "presumed" }, self.path_from(case, &path)?)
        } else {
            ("blocked", Vec::new())
        };
        let claim = (case.about.triple(conclusion).into(), rule);
        account.step(claim, (&case.about.name(), rank), proof, |default| self.default(default)).map(Some)
    }

    /// A presumed link that, were it certain, would lead from an individual to a class.
    fn presumed_link(&mut self, individual: Id, class: Node) -> Option<(Triple, PropertyEnd)> {
        let schema = &self.theory.schema;
        let links = self
            .facts
            .derived
            .presumed
            .iter()
            .flat_map(|&link| [(link[0], link, PropertyEnd::Domain), (link[2], link, PropertyEnd::Range)]);
        links.filter(|&(term, ..)| term == individual).map(|(_, link, end)| (link, end)).find(|&(link, end)| {
            let classes =
                schema[TermKind::Property].node(link[1]).map_or(&[][..], |property| &schema.ends(end)[property]);
            self.search.reach(self.theory.graph(), TermKind::Class, classes, |_| true).contains(class)
        })
    }

    /// The highest level at which the subject reaches the target, and a path at that level.
    fn strongest_path(&mut self, case: &Case, target: Node) -> Option<(Rank, Path)> {
        let (theory, starts) = (Arc::clone(&self.theory), case.starts());
        let mut level = *theory.strengths(case.kind, &starts).get(&target)?;
        if matches!(case.about, About::Term(..)) && starts == [target] {
            level = Rank::ZERO;
        }
        self.search.reach(theory.graph(), case.kind, &starts, theory.usable_at(level));
        match case.about {
            About::Term(..) => Some((level, self.search.proper_path(case.kind, target)?)),
            _ => Some((level, self.search.path(case.kind, target))),
        }
    }

    fn blocked(&mut self, case: &Case, triple: Triple, target: Node, level: Rank, path: &Path) -> Result<Proof> {
        let (theory, name, rank) = (Arc::clone(&self.theory), case.about.name(), case.verdict.rank);
        let default = theory.weakest(path).map(|default| theory.stated_source(&mut self.search, default));
        let default = default.map(|default| self.triple(Edge::Typical(default)));
        let way = Step::new(phrase!("it would have followed from"), "would-apply", Phrase::default())
            .from(self.path_from(case, path)?);
        let conflict = self.conflict_step(case, if rank.is_finite() { level } else { rank }, Some(target))?;
        let reason = match default {
            Some(default) if rank.is_finite() => {
                phrase!(
                    "{name} has rank {rank}, so the default {} (rank {level}) does not apply",
                    Phrase::triple(default)
                )
            }
            _ => phrase!("{name} is a clash, so nothing is presumed of it"),
        };
        let inherits = self.rdfs.options.closure() != Closure::Inheritance && {
            let options = Options { chosen_closure: Some(Closure::Inheritance), ..self.rdfs.options.clone() };
            let other = Theory::new(&self.rdfs.stated, u32::MAX, &options, self.facts.deadline)?;
            let other_case = self.rdfs.case(self.facts, &other, &mut other.scratch(), case.about);
            match (case.about, &other_case.certain[..]) {
                (About::Term(kind, _), &[node]) => {
                    other.typical_at_its_rank(&mut self.search, kind, node).contains(&target)
                }
                _ => other_case.verdict.typical.contains(&target),
            }
        };
        let advice = match (self.rdfs.options.closure(), inherits) {
            (Closure::Inheritance, _) => None,
            (_, true) => Some(phrase!("--closure inheritance would conclude it")),
            (_, false) => Some(phrase!("--closure inheritance would not conclude it either")),
        };
        let advice = advice.map(|advice| Step::new(advice, "other-closure", Phrase::default()).leaf());
        let mut step = Step::new(triple, "blocked", reason).with("rank", Value::Rank(rank));
        if let Some(default) = default {
            step = step.with("default", Value::Claim(default.into())).with("default_rank", Value::Rank(level));
        }
        Ok(step
            .with("inheritance_concludes", Value::Flag(inherits))
            .from([way].into_iter().chain(conflict).chain(advice)))
    }

    /// The subject's conflict at a level, by preference one that `target` leads into.
    pub fn conflict_step(&mut self, case: &Case, level: Rank, target: Option<Node>) -> Result<Option<Proof>> {
        let (theory, kind, starts) = (Arc::clone(&self.theory), case.kind, case.starts());
        let usable = theory.usable_at(level);
        let involved = self.search.reach(theory.graph(), kind, target.as_slice(), usable).clone();
        let pairs = disjoint_pairs(&theory.schema[kind], self.search.reach(theory.graph(), kind, &starts, usable));
        let direct = pairs.into_iter().find(|sides| sides.iter().any(|&side| involved.contains(side)));
        let direct = direct.map(|sides| Conflict { through: None, sides });
        let Some(conflict) = direct.or_else(|| theory.conflict(&mut self.search, kind, &starts, level)) else {
            return Ok(None);
        };
        let paths = self.search.conflict_paths(&theory.schema, kind, conflict);
        let (name, sides) = (case.about.name(), theory.sides(kind, conflict));
        let verb = if conflict.through.is_some() { "have" } else { "be" };
        let claim = match level.is_finite() {
            true => phrase!("with the defaults of rank {level} and above, {name} would {verb} {sides}"),
            false => phrase!("{name} must {verb} {sides}"),
        };
        let terms = conflict.sides.map(|side| Value::Term(theory.schema[conflict.kind(kind)].term(side)));
        let step = Step::new(claim, "conflict", Phrase::default())
            .with("level", Value::Rank(level))
            .with("between", Value::List(terms.into()));
        Ok(Some(step.from(self.conflict_premises(case, conflict, &paths)?)))
    }
}
