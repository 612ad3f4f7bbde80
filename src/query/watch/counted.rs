//! Terms that count themselves, and a dataset that gives such terms.

use super::meter::{give_back, take};
use oxrdf::Term;
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use std::rc::Rc;

/// A term's place in a row, with its share of the row and of the list or table that the row is in.
const PLACE_BYTES: usize = 48;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Counted<T> {
    term: T,
    place: Place,
}

impl<T> Counted<T> {
    #[inline]
    pub fn new(term: T) -> Self {
        Self { term, place: Place::new() }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Place;

impl Place {
    #[inline]
    fn new() -> Self {
        take(PLACE_BYTES);
        Self
    }
}

impl Clone for Place {
    #[inline]
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl Drop for Place {
    #[inline]
    fn drop(&mut self) {
        give_back(PLACE_BYTES);
    }
}

/// A term that is in no dictionary, so that its text counts too.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Loose(Rc<Text>);

#[derive(PartialEq, Eq, Hash)]
struct Text(Term);

impl Loose {
    pub fn new(term: impl Into<Term>) -> Self {
        let term = term.into();
        take(bytes_of(&term));
        Self(Rc::new(Text(term)))
    }

    pub fn term(&self) -> &Term {
        &self.0.0
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        give_back(bytes_of(&self.0));
    }
}

pub fn bytes_of(term: &Term) -> usize {
    size_of::<Term>()
        + match term {
            Term::NamedNode(iri) => iri.as_str().len(),
            Term::BlankNode(node) => node.as_str().len(),
            Term::Literal(literal) => literal.value().len() + literal.datatype().as_str().len(),
            Term::Triple(triple) => size_of::<oxrdf::Triple>() + bytes_of(&triple.object),
        }
}

pub struct Watched<D>(pub D);

impl<'a, D: QueryableDataset<'a>> QueryableDataset<'a> for Watched<D> {
    type InternalTerm = Counted<D::InternalTerm>;
    type Error = D::Error;

    #[inline]
    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Self::InternalTerm>,
        predicate: Option<&Self::InternalTerm>,
        object: Option<&Self::InternalTerm>,
        graph_name: Option<Option<&Self::InternalTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Self::InternalTerm>, D::Error>> + use<'a, D> {
        let [subject, predicate, object] = [subject, predicate, object].map(|given| Some(&given?.term));
        let graph_name = graph_name.map(|name| Some(&name?.term));
        self.0.internal_quads_for_pattern(subject, predicate, object, graph_name).map(|quad| {
            quad.map(|InternalQuad { subject, predicate, object, graph_name }| InternalQuad {
                subject: Counted::new(subject),
                predicate: Counted::new(predicate),
                object: Counted::new(object),
                graph_name: graph_name.map(Counted::new),
            })
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Self::InternalTerm, D::Error>> + use<'a, D> {
        self.0.internal_named_graphs().map(|name| name.map(Counted::new))
    }

    fn contains_internal_graph_name(&self, name: &Self::InternalTerm) -> Result<bool, D::Error> {
        self.0.contains_internal_graph_name(&name.term)
    }

    fn internalize_term(&self, term: Term) -> Result<Self::InternalTerm, D::Error> {
        self.0.internalize_term(term).map(Counted::new)
    }

    #[inline]
    fn externalize_term(&self, counted: Self::InternalTerm) -> Result<Term, D::Error> {
        self.0.externalize_term(counted.term)
    }

    #[inline]
    fn externalize_expression_term(&self, counted: Self::InternalTerm) -> Result<ExpressionTerm, D::Error> {
        self.0.externalize_expression_term(counted.term)
    }
}
