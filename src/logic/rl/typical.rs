//! The ranks of the named classes and properties, and what each typically is.

use super::fresh::Subject;
use super::presumption::Presumption;
use super::probe::{Holding, Probed};
use super::theory::Theory;
use crate::answers::Rank;
use crate::error::Result;
use crate::graph::{Id, Triple, TripleSet};
use crate::rules::Engine;
use crate::vocab::*;
use rayon::prelude::*;

/// In order.
pub fn named_subjects(theory: &Theory) -> Vec<Subject> {
    let classes = theory.used.classes.iter().map(|&class| Subject::Class(class));
    classes.chain(theory.used.properties.iter().map(|&property| Subject::Property(property))).collect()
}

pub fn ranks(theory: &Theory, presumption: &Presumption, engine: &Engine<'_>) -> Result<Vec<(Subject, Rank)>> {
    let ranks: Vec<Rank> = presumption.costs.iter().map(|cost| cost.rank).collect();
    let last = Rank::last_level(&ranks);
    named_subjects(theory)
        .into_par_iter()
        .map(|subject| Ok((subject, theory.rank(engine, subject, &ranks, last)?)))
        .collect()
}

/// Probes each named class and property that can have a member, and hands on what `keep` makes of a few at a time.
pub fn probe_all<T: Send>(
    theory: &Theory,
    presumption: &Presumption,
    engine: &Engine<'_>,
    keep: impl Fn(Subject, Holding) -> Vec<T> + Sync,
    mut take: impl FnMut(Vec<T>) -> Result<()>,
) -> Result<()> {
    let of_subject = |&subject: &Subject| {
        Ok(match presumption.probe(theory, engine, theory.sample(subject)?)? {
            Probed::Later => None,
            Probed::Empty => Some(Vec::new()),
            Probed::Holds(holding) => Some(keep(subject, holding)),
        })
    };
    for subjects in named_subjects(theory).chunks(4096) {
        let of_all = || subjects.par_iter().map(of_subject).collect::<Result<Option<Vec<Vec<T>>>>>();
        let mut found = of_all()?;
        if found.is_none() {
            presumption.program(theory, engine)?;
            found = of_all()?;
        }
        take(found.into_iter().flatten().flatten().collect())?;
    }
    Ok(())
}

/// `charge` is told the number of new triples now and then.
pub fn typical(
    theory: &Theory,
    presumption: &Presumption,
    engine: &Engine<'_>,
    asserted: &TripleSet,
    mut charge: impl FnMut(u64) -> Result<()>,
) -> Result<TripleSet> {
    let mut typical = Vec::new();
    let new =
        |subject, holding| triples(theory, subject, &holding).filter(|&triple| !asserted.contains(triple)).collect();
    probe_all(theory, presumption, engine, new, |triples| {
        charge(triples.len() as u64).map(|()| typical.extend(triples))
    })?;
    Ok(TripleSet::new(typical))
}

fn triples(
    theory: &Theory,
    subject: Subject,
    Holding { ends: [member, other], facts, .. }: &Holding,
) -> impl Iterator<Item = Triple> {
    let (term, word, named) = match subject {
        Subject::Property(property) => (property, SP_T, &theory.used.properties),
        Subject::Class(class) => (class, SC_T, &theory.used.classes),
        Subject::Expression(_) => unreachable!("only named terms are written"),
    };
    let known = theory.closure.store.about(*member).chain(facts.iter().copied()).filter(move |fact| fact[0] == *member);
    let above = known.filter_map(move |[_, predicate, object]| match word {
        SC_T => (predicate == TYPE).then_some(object),
        _ => (object == *other).then_some(predicate),
    });
    let above: Vec<Id> = above.flat_map(|root| theory.aliases.of(&root).to_vec()).collect();
    crate::graph::sorted(above)
        .into_iter()
        .filter(move |&above| above != term && named.binary_search(&above).is_ok())
        .map(move |above| [term, word, above])
}
