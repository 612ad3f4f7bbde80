//! RDF 1.2's annotations in OWL's form: an `owl:Axiom` with a source, a property and a target.
//!
//! OWL's tools take such an axiom as stated. So a triple term that only mentions a triple becomes an `rdf:Statement`.

use crate::error::Result;
use crate::graph::{Dataset, Id, Set, Triple, TripleSet, term};
use crate::vocab::{ANNOTATED_PROPERTY, ANNOTATED_SOURCE, ANNOTATED_TARGET, AXIOM, RDF, REIFIES, TYPE};

pub type Sink<'a> = dyn FnMut([&str; 3]) -> Result<()> + 'a;

/// Rewrites the triples of one graph of the output.
pub struct OwlForm<'a> {
    dataset: &'a Dataset,
    /// The reifiers that make their triples defaults.
    of_defaults: &'a Set<Id>,
    /// The triple terms whose nodes have been written.
    described: Set<Id>,
    /// `rdf:Statement`, and its three properties.
    statement_words: [String; 4],
}

impl<'a> OwlForm<'a> {
    pub fn new(dataset: &'a Dataset, of_defaults: &'a Set<Id>) -> Self {
        let statement_words = ["Statement", "subject", "predicate", "object"].map(|word| format!("<{RDF}{word}>"));
        Self { dataset, of_defaults, described: Set::default(), statement_words }
    }

    /// Writes the legal ones of some triples.
    pub fn triples(&mut self, triples: &TripleSet, out: &mut Sink<'_>) -> Result<()> {
        let terms = &self.dataset.terms;
        for own in triples.chunk_by(|a, b| a[0] == b[0]) {
            let legal = own.iter().copied().filter(|&triple| terms.is_legal(triple));
            let (reified, others): (Vec<Triple>, Vec<Triple>) =
                legal.partition(|&[_, predicate, object]| predicate == REIFIES && terms.triple_term(object).is_some());
            others.iter().try_for_each(|triple| self.triple(triple.map(|id| terms.text(id)), out))?;
            // A node describes one triple, so each further one gets a copy of the annotations.
            let is_taken = others.iter().any(|triple| triple[1] == ANNOTATED_SOURCE);
            for (position, &[reifier, _, statement]) in reified.iter().enumerate() {
                let is_axiom = self.of_defaults.contains(&reifier) || self.is_asserted(statement);
                if position == 0 && !is_taken {
                    self.describe(terms.text(reifier).to_owned(), statement, is_axiom, out)?;
                    continue;
                }
                let copy = self.new_node(format!("_:t{statement}r{reifier}"));
                let is_part = |triple: &&Triple| {
                    matches!(triple[1..], [TYPE, AXIOM] | [ANNOTATED_SOURCE | ANNOTATED_PROPERTY | ANNOTATED_TARGET, _])
                };
                for &[_, predicate, object] in others.iter().filter(|triple| !is_part(triple)) {
                    self.triple([&copy, terms.text(predicate), terms.text(object)], out)?;
                }
                self.describe(copy, statement, is_axiom, out)?;
            }
        }
        Ok(())
    }

    /// Writes one triple, with a node in the place of a triple term.
    pub fn triple(&mut self, [subject, predicate, object]: [&str; 3], out: &mut Sink<'_>) -> Result<()> {
        let Some(statement) = term::is_triple_term(object).then(|| self.dataset.terms.find(object)).flatten() else {
            return out([subject, predicate, object]);
        };
        let node = self.new_node(format!("_:t{statement}"));
        out([subject, predicate, &node])?;
        if self.described.insert(statement) { self.describe(node, statement, false, out) } else { Ok(()) }
    }

    fn is_asserted(&self, statement: Id) -> bool {
        let triple = self.dataset.terms.triple_term(statement).and_then(|parts| Triple::try_from(parts).ok());
        triple.is_some_and(|triple| self.dataset.union().contains(triple))
    }

    fn describe(&self, mut node: String, statement: Id, is_axiom: bool, out: &mut Sink<'_>) -> Result<()> {
        let text = |id| self.dataset.terms.text(id);
        let Some((&innermost, outer)) = self.dataset.terms.triple_term(statement).and_then(<[Id]>::split_last) else {
            return Ok(());
        };
        for (depth, pair) in outer.chunks(2).enumerate() {
            let [class, source, property, target] = match is_axiom && depth == 0 {
                true => [AXIOM, ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET].map(text),
                false => self.statement_words.each_ref().map(String::as_str),
            };
            let is_last = 2 * (depth + 1) == outer.len();
            let object =
                if is_last { text(innermost).to_owned() } else { self.new_node(format!("_:t{statement}d{depth}")) };
            out([&node, text(TYPE), class])?;
            out([&node, source, text(pair[0])])?;
            out([&node, property, text(pair[1])])?;
            out([&node, target, &object])?;
            node = object;
        }
        Ok(())
    }

    fn new_node(&self, mut label: String) -> String {
        while self.dataset.terms.find(&label).is_some() {
            label.push('_');
        }
        label
    }
}
