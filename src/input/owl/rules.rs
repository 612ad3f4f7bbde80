//! The triples of a SWRL rule, which Protégé saves in both syntaxes although it is not OWL 2.

use super::mapping::{Mapping, Read, rdf};
use super::tree::{Content, Mapped, Node, Parts};
use crate::vocab::SWRL;
use oxrdf::{NamedNode, Term};

fn swrl(name: &str) -> Term {
    NamedNode::new_unchecked([SWRL, name].concat()).into()
}

impl Mapping {
    pub fn rule(&mut self, parts: &mut Parts<'_>) -> Mapped<Term> {
        let (body, head) = (self.atoms("Body", parts.next()?)?, self.atoms("Head", parts.next()?)?);
        Ok(self.describe(swrl("Imp"), [(swrl("body"), body), (swrl("head"), head)]))
    }

    fn atoms(&mut self, keyword: &str, node: &Node) -> Mapped<Term> {
        let mut parts = node.element_named(keyword).ok_or_else(|| node.is_not(&format!("`{keyword}`")))?;
        self.list_of(parts.all(), Self::atom)
    }

    fn atom(&mut self, node: &Node) -> Mapped<Term> {
        let mut parts = node.element().ok_or_else(|| node.is_not("an atom"))?;
        let (class, predicate, arity): (_, Option<(_, Read)>, _) = match parts.keyword {
            "ClassAtom" => ("ClassAtom", Some(("classPredicate", Self::class)), 1),
            "DataRangeAtom" => ("DataRangeAtom", Some(("dataRange", Self::data_range)), 1),
            "ObjectPropertyAtom" => ("IndividualPropertyAtom", Some(("propertyPredicate", Self::object_property)), 2),
            "DataPropertyAtom" => ("DatavaluedPropertyAtom", Some(("propertyPredicate", Self::data_property)), 2),
            "SameIndividualAtom" | "DifferentIndividualsAtom" => (parts.keyword, None, 2),
            "BuiltInAtom" => {
                let (builtin, arguments) = (self.iri(parts.next()?)?, self.list_of(parts.all(), Self::argument)?);
                return Ok(
                    self.describe(swrl("BuiltinAtom"), [(swrl("builtin"), builtin), (swrl("arguments"), arguments)])
                );
            }
            _ => return Err(node.is_not("an atom")),
        };
        let atom = self.describe(swrl(class), []);
        if let Some((name, read)) = predicate {
            let predicate = read(self, parts.next()?)?;
            self.add(&atom, swrl(name), predicate);
        }
        for name in &["argument1", "argument2"][..arity] {
            let argument = self.argument(parts.next()?)?;
            self.add(&atom, swrl(name), argument);
        }
        parts.finish().map(|()| atom)
    }

    fn argument(&mut self, node: &Node) -> Mapped<Term> {
        let Some(mut parts) = node.element_named("Variable") else {
            return if matches!(node.content, Content::Literal(_)) {
                self.literal(node)
            } else {
                self.individual(node)
            };
        };
        let variable = self.iri(parts.next()?)?;
        self.add(&variable, rdf("type"), swrl("Variable"));
        parts.finish().map(|()| variable)
    }
}
