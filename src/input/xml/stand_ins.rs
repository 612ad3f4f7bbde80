//! Attribute values that the RDF/XML parser refuses get a stand-in before it sees them, and lose it afterwards.

use crate::vocab::RDF;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use quick_xml::events::BytesStart;

/// For `xml:lang=""`, which says that the text has no language.
const NO_LANGUAGE: &str = "x-typica-none";

/// Goes before an `rdf:ID` that begins with a digit.
const BEFORE_DIGIT: &str = "_typica-digit_";

#[derive(Clone, Copy)]
pub struct StandIns {
    pub for_digits: bool,
}

impl StandIns {
    /// What to insert into the tag's text, last place first.
    pub fn insertions(self, tag: &BytesStart<'_>) -> Vec<(usize, &'static str)> {
        let has_empty_value = tag.windows(2).any(|pair| pair == b"\"\"" || pair == b"''");
        if !has_empty_value && !self.for_digits {
            return Vec::new();
        }
        let insertion = |attribute: quick_xml::events::attributes::Attribute<'_>| {
            let text = match (attribute.key.as_ref(), attribute.value.first()) {
                (b"xml:lang", None) => NO_LANGUAGE,
                (name, Some(b'0'..=b'9')) if self.for_digits && name.ends_with(b":ID") => BEFORE_DIGIT,
                _ => return None,
            };
            Some((attribute.value.as_ptr().addr().checked_sub(tag.as_ptr().addr())?, text))
        };
        let mut insertions: Vec<_> = tag.attributes().map_while(Result::ok).filter_map(insertion).collect();
        insertions.reverse();
        insertions
    }

    #[inline]
    pub fn remove_from(self, triple: &mut Triple) {
        if let NamedOrBlankNode::NamedNode(subject) = &mut triple.subject {
            self.remove_from_iri(subject);
        }
        match &mut triple.object {
            Term::NamedNode(object) => self.remove_from_iri(object),
            Term::Literal(literal) => self.remove_from_literal(literal),
            Term::Triple(inner) => self.remove_from(inner),
            Term::BlankNode(_) => {}
        }
    }

    #[inline]
    fn remove_from_iri(self, iri: &mut NamedNode) {
        if self.for_digits && iri.as_str().contains(BEFORE_DIGIT) {
            *iri = NamedNode::new_unchecked(iri.as_str().replace(BEFORE_DIGIT, ""));
        }
    }

    /// An XML literal keeps the attributes of its elements, and any other attribute called `ID` gives a literal.
    fn remove_from_literal(self, literal: &mut Literal) {
        if literal.language() == Some(NO_LANGUAGE) {
            *literal = literal.value().into();
        }
        let is_xml = literal.datatype().as_str().strip_prefix(RDF) == Some("XMLLiteral");
        if is_xml || (self.for_digits && literal.value().starts_with(BEFORE_DIGIT)) {
            let value = literal.value().replace(NO_LANGUAGE, "").replace(BEFORE_DIGIT, "");
            *literal = match (literal.language(), literal.direction()) {
                (Some(tag), Some(way)) => Literal::new_directional_language_tagged_literal_unchecked(value, tag, way),
                (Some(tag), None) => Literal::new_language_tagged_literal_unchecked(value, tag),
                (None, _) => Literal::new_typed_literal(value, literal.datatype()),
            };
        }
    }
}
