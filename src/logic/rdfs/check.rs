//! Lists what is empty, what clashes and which defaults tie, grouped by cause.

use super::Rdfs;
use super::exceptions::sorted_sides;
use super::lexicographic::Exception;
use super::prove::Prover;
use super::prove_defaults::{About, Case, without_repeats};
use super::schema::{Node, PropertyEnd, TermKind};
use super::search::{Edge, Path};
use super::theory::Theory;
use crate::answers::{Claim, Finding, FindingKind, Name, Phrase, Proof, Rank, phrase};
use crate::error::Result;
use crate::graph::{Id, Map, Triple};
use crate::logic::Facts;
use crate::vocab::{INDIVIDUAL_RANK, NOTHING};
use std::sync::Arc;

/// Findings by cause, in the order of their first members.
#[derive(Default)]
struct Groups {
    positions: Map<(FindingKind, Vec<Id>), usize>,
    findings: Vec<Finding>,
}

impl Groups {
    /// `describe` gives the title and the proof, and is called for the first member of a cause only.
    fn add(
        &mut self,
        kind: FindingKind,
        cause: Vec<Id>,
        member: Vec<Id>,
        describe: impl FnOnce() -> Result<(Phrase, Vec<Proof>)>,
    ) -> Result<()> {
        let position = *self.positions.entry((kind, cause)).or_insert(self.findings.len());
        if position == self.findings.len() {
            let (title, proof) = describe()?;
            self.findings.push(Finding {
                kind,
                is_problem: kind != FindingKind::Tie,
                title,
                members: Vec::new(),
                proof,
            });
        }
        self.findings[position].members.push(member);
        Ok(())
    }
}

pub fn findings(rdfs: &Rdfs, facts: Facts<'_>) -> Result<Vec<Finding>> {
    let mut prover = Prover::new(rdfs, facts);
    let mut groups = Groups::default();
    let theory = &*rdfs.theory;
    let mut scratch = theory.scratch();
    for clash in &rdfs.clashes {
        facts.deadline.check()?;
        let about = clash.object.map_or(About::Individual(clash.subject), |object| About::Pair(clash.subject, object));
        add_clash(&mut groups, &mut prover, &rdfs.case(facts, theory, &mut scratch, about))?;
    }
    let mut causes = Map::default();
    for kind in TermKind::BOTH {
        add_empty(&mut groups, &mut prover, kind, &mut causes)?;
    }
    for about in subjects_with_ranks(rdfs, facts) {
        facts.deadline.check()?;
        let case = rdfs.case(facts, theory, &mut scratch, about);
        if case.verdict.rank != Rank::ZERO && case.verdict.rank.is_finite() {
            add_ties(&mut groups, &mut prover, &case)?;
        }
    }
    Ok(groups.findings)
}

/// The classes, properties and individuals of rank above 0.
pub fn exceptional_subjects(rdfs: &Rdfs, facts: Facts<'_>) -> Vec<About> {
    let theory = &rdfs.theory;
    let mut subjects = Vec::new();
    for kind in TermKind::BOTH {
        let nodes = theory.schema[kind].nodes().filter(|&node| theory.rank_of(kind, node) != Rank::ZERO);
        let terms = nodes.map(|node| theory.schema[kind].term(node)).filter(|&term| term != NOTHING);
        subjects.extend(terms.map(|term| About::Term(kind, term)));
    }
    let ranked = facts.derived.ranks.iter().filter(|triple| triple[1] == INDIVIDUAL_RANK);
    subjects.extend(ranked.map(|triple| About::Individual(triple[0])));
    subjects
}

impl Rdfs {
    pub fn pairs_may_tie(&self) -> bool {
        self.theory.defaults.any(TermKind::Property) && self.theory.schema[TermKind::Property].has_disjointness()
    }
}

/// Those, and the pairs that a property with a default relates.
fn subjects_with_ranks(rdfs: &Rdfs, facts: Facts<'_>) -> Vec<About> {
    let (theory, mut subjects) = (&rdfs.theory, exceptional_subjects(rdfs, facts));
    if rdfs.pairs_may_tie() {
        let has_default = |predicate| {
            theory.schema[TermKind::Property]
                .node(predicate)
                .is_some_and(|node| !theory.defaults.from(TermKind::Property, node).is_empty())
        };
        let pairs = rdfs.certain(facts, &[]).filter(|triple| has_default(triple[1])).map(|[from, _, to]| (from, to));
        subjects.extend(crate::graph::sorted(pairs).into_iter().map(|(from, to)| About::Pair(from, to)));
    }
    subjects
}

fn add_clash(groups: &mut Groups, prover: &mut Prover<'_>, case: &Case) -> Result<()> {
    let (theory, kind) = (Arc::clone(&prover.theory), case.kind);
    let hierarchy = &theory.schema[kind];
    let label = [FindingKind::Clash, FindingKind::PropertyClash][kind as usize];
    let strict = prover.search.conflict(theory.graph(), kind, &case.certain, |_| false);
    if let Some(conflict) = strict.filter(|conflict| conflict.through.is_none()) {
        let sides = sorted_sides(conflict);
        let [a, b] = sides.map(|side| case.about.triple(hierarchy.term(side)));
        let memberships = [prover.must_prove(a)?, prover.must_prove(b)?];
        let origins: Vec<Triple> = memberships.iter().filter_map(origin).collect();
        let cause = sides.iter().map(|&side| hierarchy.term(side)).chain(origins.concat()).collect();
        return groups.add(label, cause, case.about.terms(), || {
            let ends = origins.iter().map(|&[property, end, _]| {
                phrase!(
                    "the {} of {}",
                    if end == PropertyEnd::Domain.predicate() { "domain" } else { "range" },
                    Name(property)
                )
            });
            let through = if origins.is_empty() {
                Phrase::default()
            } else {
                phrase!(", through {}", Phrase::join(ends, " and "))
            };
            let premises = memberships.iter().cloned().chain([prover.stated_pair(kind, sides)?]).collect();
            Ok((phrase!("in {}{through}", theory.sides(kind, conflict)), without_repeats(premises)))
        });
    }
    if let Some(&empty) = case.certain.iter().find(|&&node| theory.is_empty(kind, node)) {
        let term = hierarchy.term(empty);
        return groups.add(label, vec![term], case.about.terms(), || {
            let proof =
                vec![prover.must_prove(case.about.triple(term))?, prover.must_prove([term, kind.disjoint(), term])?];
            Ok((phrase!("in the empty {} {}", kind.noun(), Name(term)), proof))
        });
    }
    let conflict =
        theory.conflict(&mut prover.search, kind, &case.starts(), Rank::INFINITE).expect("its rank is infinite");
    let paths = prover.search.conflict_paths(&theory.schema, kind, conflict);
    let cause = sorted_sides(conflict).map(|side| theory.schema[conflict.kind(kind)].term(side));
    groups.add(label, cause.to_vec(), case.about.terms(), || {
        Ok((phrase!("with {}", theory.sides(kind, conflict)), prover.conflict_premises(case, conflict, &paths)?))
    })
}

/// The domain or range axiom at the foot of a proof of a type, if there is one.
fn origin(proof: &Proof) -> Option<Triple> {
    match (proof.rule, &proof.premises[..]) {
        ("subclass", [source, ..]) => origin(source),
        ("domain" | "range", [_, axiom]) => {
            if let Claim::Triple(axiom) = axiom.claim {
                Some(axiom)
            } else {
                None
            }
        }
        _ => None,
    }
}

/// Groups the empty terms under the highest empty ones, from which the others only inherit the fault.
/// A property whose domain or range is empty goes with that class.
fn add_empty(
    groups: &mut Groups,
    prover: &mut Prover<'_>,
    kind: TermKind,
    causes: &mut Map<(TermKind, Node), (TermKind, Id)>,
) -> Result<()> {
    let theory = Arc::clone(&prover.theory);
    let mut empty: Vec<(usize, Node)> = (theory.emptied_nodes(kind))
        .map(|node| (prover.search.reach(theory.graph(), kind, &[node], |_| true).members().len(), node))
        .collect();
    empty.sort_unstable();
    for (_, node) in empty {
        prover.facts.deadline.check()?;
        let term = theory.schema[kind].term(node);
        let above =
            prover.search.reach(theory.graph(), kind, &[node], |_| true).members().iter().map(|&node| (kind, node));
        let ends = PropertyEnd::BOTH
            .into_iter()
            .filter(|_| kind == TermKind::Property)
            .flat_map(|end| &theory.schema.ends(end)[node]);
        let inherited = above.chain(ends.map(|&class| (TermKind::Class, class))).find_map(|other| causes.get(&other));
        let (root_kind, root) = inherited.copied().unwrap_or((kind, term));
        causes.insert((kind, node), (root_kind, root));
        groups.add(
            [FindingKind::EmptyClass, FindingKind::EmptyProperty][root_kind as usize],
            vec![root],
            vec![term],
            || {
                let proof = prover.must_prove([term, kind.disjoint(), term])?;
                Ok((
                    own_cause(&theory, prover, kind, node),
                    if proof.premises.is_empty() { vec![proof] } else { proof.premises.clone() },
                ))
            },
        )?;
    }
    Ok(())
}

fn own_cause(theory: &Theory, prover: &mut Prover<'_>, kind: TermKind, node: Node) -> Phrase {
    let strict = prover.search.conflict(theory.graph(), kind, &[node], |_| false);
    let conflict = strict
        .or_else(|| theory.conflict(&mut prover.search, kind, &[node], Rank::INFINITE))
        .expect("its rank is infinite");
    let (term, sides) = (theory.schema[kind].term(node), theory.sides(kind, conflict));
    let verb = if conflict.through.is_some() { "has" } else { "is" };
    let how = if strict.is_some() { "" } else { "typically " };
    phrase!("{} {how}{verb} {sides}", Name(term))
}

fn add_ties(groups: &mut Groups, prover: &mut Prover<'_>, case: &Case) -> Result<()> {
    let theory = Arc::clone(&prover.theory);
    let (kind, rank) = (case.kind, case.verdict.rank);
    let ties = theory.ties(&mut prover.search, kind, &case.starts(), rank);
    let subject =
        Exception { theory: &theory, search: &mut prover.search, kind, starts: &case.certain, is_term: false };
    let presumed = (theory.selects_at(rank) && !ties.is_empty())
        .then(|| subject.typical(rank, prover.facts.deadline))
        .transpose()?;
    for (sides, paths) in ties {
        // The lexicographic closure counts the defaults on each side.
        if let Some(typical) = &presumed
            && sides.iter().any(|side| typical.contains(side))
        {
            continue;
        }
        let mut source = |path: &Path| Some(theory.stated_source(&mut prover.search, theory.weakest(path)?));
        let Some((first, second)) = source(&paths[0]).zip(source(&paths[1])).filter(|(first, second)| first != second)
        else {
            continue;
        };
        let defaults = [first.min(second), first.max(second)].map(|default| prover.triple(Edge::Typical(default)));
        groups.add(FindingKind::Tie, defaults.concat(), case.about.terms(), || {
            let conflict = super::search::Conflict { through: None, sides };
            let title = phrase!("{} against {}", Phrase::triple(defaults[0]), Phrase::triple(defaults[1]));
            Ok((title, prover.conflict_premises(case, conflict, &paths)?))
        })?;
    }
    Ok(())
}
