//! From facts about roots to the triples that are written.

use super::axiomatic::is_axiomatic;
use super::theory::Theory;
use crate::error::{Error, Result};
use crate::graph::{Dataset, FIRST_UNNAMED, Id, Set, Triple, TripleSet, term};
use crate::rules::{Head, Layer, Store, by_subjects};
use crate::vocab::*;
use rayon::prelude::*;
use std::sync::Arc;

pub struct Writer<'a> {
    theory: &'a Theory,
    dataset: &'a Dataset,
    /// By term, if there is any that is.
    is_anonymous: Vec<bool>,
    /// The predicates and objects that rules give, where the object has other spellings.
    respelled: Set<[Id; 2]>,
    max_derived: u64,
    written: u64,
}

impl<'a> Writer<'a> {
    pub fn new(theory: &'a Theory, dataset: &'a Dataset, max_derived: u64) -> Self {
        let mut is_anonymous = vec![false; theory.schema.anonymous.iter().max().map_or(0, |&last| last as usize + 1)];
        theory.schema.anonymous.iter().for_each(|&node| is_anonymous[node as usize] = true);
        let given = theory.book.rules.iter().filter_map(|rule| {
            if let Head::Fact(head) = rule.head { Some([head.predicate, head.object.constant()?]) } else { None }
        });
        let respelled = given.filter(|[_, value]| theory.spellings.of(value).len() > 1).collect();
        Self { theory, dataset, is_anonymous, respelled, max_derived, written: 0 }
    }

    /// Counts triples towards the limit.
    pub fn charge(&mut self, triples: u64) -> Result<()> {
        self.written = self.written.saturating_add(triples);
        if self.written > self.max_derived { Err(Error::too_many(self.max_derived)) } else { Ok(()) }
    }

    #[inline]
    fn is_written(&self, triple @ [subject, predicate, object]: Triple) -> bool {
        let terms = &self.dataset.terms;
        let is_named = |term: Id| term < FIRST_UNNAMED && self.is_anonymous.get(term as usize) != Some(&true);
        triple.into_iter().all(is_named)
            && match predicate {
                TYPE => object != THING && !(is_known(object) && is_axiomatic(triple, |id| terms.text(id))),
                SUB_CLASS_OF => subject != object && object != THING && subject != NOTHING,
                DOMAIN | RANGE => object != THING,
                SAME_AS | SUB_PROPERTY_OF | EQUIVALENT_CLASS | EQUIVALENT_PROPERTY => subject != object,
                DISJOINT_WITH | PROPERTY_DISJOINT_WITH | SC_T | SP_T => false,
                // A second value would break the list or the axiom.
                FIRST | ANNOTATED_SOURCE | ANNOTATED_PROPERTY | ANNOTATED_TARGET | SOURCE_INDIVIDUAL
                | ASSERTION_PROPERTY | TARGET_INDIVIDUAL => !term::is_blank(terms.text(subject)),
                _ => true,
            }
            && terms.is_legal(triple)
    }

    /// Whether a rule's value only repeats one that the subject has, in `earlier` or in `layers`.
    #[inline]
    fn is_repeat(&self, [subject, predicate, object]: Triple, earlier: &Store, layers: &Store) -> bool {
        let is_respelled = |value| self.respelled.contains(&[predicate, value]);
        let comes_first = |&other: &Id| {
            let fact = [subject, predicate, other];
            other != object
                && (earlier.contains(fact) || layers.contains(fact) && (other < object || !is_respelled(other)))
        };
        !self.respelled.is_empty() && is_respelled(object) && self.theory.spellings.of(&object).iter().any(comes_first)
    }

    pub fn strict(&mut self) -> Result<TripleSet> {
        let (premises, derived) = self.theory.closure.store.layers().split_at(1);
        self.graph(premises, derived, true)
    }

    pub fn presumed(&mut self, presumed: &Arc<Layer>) -> Result<TripleSet> {
        self.graph(self.theory.closure.store.layers(), std::slice::from_ref(presumed), false)
    }

    /// The triples of some layers, under all names. With `renames_earlier`, also the earlier facts under their other names.
    fn graph(&mut self, earlier: &[Arc<Layer>], layers: &[Arc<Layer>], renames_earlier: bool) -> Result<TripleSet> {
        let Theory { closure, aliases, withheld, .. } = self.theory;
        let [earlier, layers] = [earlier, layers].map(|layers| Store::of(layers.to_vec()));
        let is_wanted = |fact: Triple| !closure.equalities.is_stale(fact) && !self.is_repeat(fact, &earlier, &layers);
        let has_aliases = |fact: Triple| !aliases.is_empty() && fact.iter().any(|term| aliases.of(term).len() > 1);
        let is_plain = |fact: &Triple| {
            is_wanted(*fact)
                && !has_aliases(*fact)
                && self.is_written(*fact)
                && (withheld.is_empty() || !withheld.contains(fact))
        };

        let mut graph = TripleSet::default();
        for layer in layers.layers() {
            let plain = TripleSet::of_runs(by_subjects(layer.facts(), |facts| {
                Ok(facts.iter().copied().filter(is_plain).collect())
            })?);
            graph = if graph.is_empty() { plain } else { graph.merged(&plain) };
        }
        if !aliases.is_empty() {
            let mut aliased = layers.filter(|fact| has_aliases(fact) && is_wanted(fact));
            aliased.extend(
                earlier.filter(|fact| renames_earlier && has_aliases(fact) && !closure.equalities.is_stale(fact)),
            );
            graph = graph.merged(&self.under_all_names(aliased)?);
        }
        self.charge(graph.len() as u64)?;
        Ok(graph)
    }

    fn under_all_names(&self, mut facts: Vec<Triple>) -> Result<TripleSet> {
        let (aliases, asserted) = (&self.theory.aliases, self.dataset.union());

        facts.retain(|&fact| fact.iter().all(|&term| term < FIRST_UNNAMED) && fact[1..] != [TYPE, THING]);
        let copies = |fact: &Triple| fact.iter().map(|term| aliases.of(term).len() as u128).product::<u128>();
        let at_most: u128 = facts.iter().map(copies).sum();
        if at_most > u128::from(self.max_derived - self.written) + 4 * asserted.len() as u128 + (1 << 20) {
            return Err(Error::too_many(self.max_derived));
        }
        let mut by_subject: Vec<Triple> = facts
            .iter()
            .flat_map(|fact| aliases.of(&fact[0]).iter().map(|&subject| [subject, fact[1], fact[2]]))
            .collect();
        by_subject.par_sort_unstable();
        let runs = by_subject.par_chunk_by(|a, b| a[0] == b[0]).fold(Vec::new, |mut run: Vec<Triple>, own| {
            let (subject, start) = (own[0][0], run.len());
            let stated = asserted.starting(&[subject]);
            for [_, predicate, object] in own {
                let triples = aliases
                    .of(predicate)
                    .iter()
                    .flat_map(|&predicate| aliases.of(object).iter().map(move |&object| [subject, predicate, object]));
                run.extend(triples.filter(|triple| self.is_written(*triple) && stated.binary_search(triple).is_err()));
            }
            run[start..].sort_unstable();
            run
        });
        Ok(TripleSet::of_runs(runs.collect()))
    }
}
