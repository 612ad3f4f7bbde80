//! Reads class and property expressions from their triples.

use super::{Concept, ConceptId, Concepts, Reader, Role};
use crate::error::{Error, Result};
use crate::graph::{Id, Triple, term};
use crate::survey::read_list;
use crate::vocab::*;

impl Reader<'_> {
    pub(super) fn list(&self, head: Id) -> Result<Vec<Id>> {
        read_list(self.graph, head).map_err(Error::input)
    }

    /// The one value of a property.
    pub(super) fn only(&self, node: Id, property: Id) -> Result<Id> {
        match self.graph.starting(&[node, property]) {
            &[[_, _, value]] => Ok(value),
            [] => Err(Error::input(format!("a part of it has no {}", self.names.term(property)))),
            _ => Err(Error::input(format!("a part of it has several values for {}", self.names.term(property)))),
        }
    }

    pub(super) fn is_blank(&self, node: Id) -> bool {
        term::is_blank(self.names.full(node))
    }

    fn is_data_range(&self, node: Id) -> bool {
        let iri = term::iri(self.names.full(node)).unwrap_or_default();
        let is_builtin =
            iri.starts_with(XSD) || self.is_builtin(node) && (iri.ends_with("Literal") || iri.ends_with("String"));
        is_builtin || self.declares(node, DATATYPE)
    }

    pub(super) fn classes(&mut self, list: Id) -> Result<Vec<ConceptId>> {
        self.list(list)?.into_iter().map(|member| self.class(member)).collect()
    }

    pub(super) fn class(&mut self, node: Id) -> Result<ConceptId> {
        match self.read_classes.get(&node) {
            Some(&Some(known)) => return Ok(known),
            Some(None) => return Err(Error::input("a class expression in it contains itself")),
            None => {}
        }
        if term::iri(self.names.full(node)).is_none() && !self.is_blank(node) {
            return Err(Error::input(format!("{} is not a class", self.names.term(node))));
        }
        let concept = if self.is_data_range(node) {
            self.concepts.add(Concept::Other(DATATYPE))
        } else if self.is_blank(node) {
            self.read_classes.insert(node, None);
            self.definition(node)?
        } else {
            self.concepts.named(node)
        };
        self.read_classes.insert(node, Some(concept));
        Ok(concept)
    }

    /// The expression that a node's own triples build.
    pub(super) fn definition(&mut self, node: Id) -> Result<ConceptId> {
        if self.depth >= self.max_depth {
            return Err(Error::limit(format!(
                "it nests deeper than {} levels; --max-nesting raises the limit",
                self.max_depth
            )));
        }
        self.depth += 1;
        let own = self.graph.starting(&[node]);
        let parts = own.iter().filter(|triple| CLASS_CONSTRUCTORS.contains(&triple[1]));
        let parts = parts.map(|&triple| self.constructor(triple)).collect::<Result<Vec<_>>>()?;
        self.depth -= 1;
        match parts[..] {
            [only] => Ok(only),
            [] if own.iter().any(|triple| triple[1] == ON_PROPERTY || triple[1..] == [TYPE, RESTRICTION]) => {
                Err(Error::input("a restriction in it has no owl:someValuesFrom, owl:allValuesFrom or the like"))
            }
            [] if self.is_goal => Err(Error::input(
                "a blank node in the place of a class must be a class expression; `query` can search for classes",
            )),
            [] => Ok(self.concepts.named(node)),
            _ => Err(Error::input("a class expression in it is built in two ways at once")),
        }
    }

    fn constructor(&mut self, [node, constructor, value]: Triple) -> Result<ConceptId> {
        let concept = match constructor {
            INTERSECTION_OF => Concept::And(self.classes(value)?),
            UNION_OF => Concept::Or(self.classes(value)?),
            COMPLEMENT_OF => Concept::Not(self.class(value)?),
            ONE_OF => Concept::OneOf(crate::graph::sorted(self.list(value)?)),
            EVAL_OF => Concept::Eval(self.class(value)?, self.only(node, EVAL_IN)?),
            _ => return self.restriction([node, constructor, value]),
        };
        Ok(self.concepts.add(concept))
    }

    fn restriction(&mut self, [node, constructor, value]: Triple) -> Result<ConceptId> {
        let chain = self.roles(self.only(node, ON_PROPERTY)?)?;
        let Some((&last, outer)) = chain.split_last() else {
            return Err(Error::input("a property chain in it is empty"));
        };
        let number =
            term::split_literal(self.names.full(value)).and_then(|(digits, _)| digits.trim().parse::<u32>().ok());
        let is_qualified = matches!(constructor, MIN_QUALIFIED_CARDINALITY | MAX_QUALIFIED_CARDINALITY);
        let qualifier = match self.graph.objects(node, ON_CLASS).next() {
            Some(class) => self.class(class)?,
            None if is_qualified => self.concepts.add(Concept::Other(DATATYPE)),
            None => Concepts::TOP,
        };
        let concept = match (constructor, number) {
            (SOME_VALUES_FROM, _) => Concept::Some(last, self.class(value)?),
            (ALL_VALUES_FROM, _) => Concept::All(last, self.class(value)?),
            (HAS_VALUE, _) if term::is_literal(self.names.full(value)) => Concept::Other(DATATYPE),
            (HAS_VALUE, _) => Concept::HasValue(last, value),
            (MIN_CARDINALITY | MIN_QUALIFIED_CARDINALITY, Some(1)) => Concept::Some(last, qualifier),
            (MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY, Some(most)) if outer.is_empty() => {
                Concept::AtMost(most, last, qualifier)
            }
            _ => Concept::Other(constructor),
        };
        // A composed role is a nested restriction.
        let nest = if constructor == ALL_VALUES_FROM { Concept::All } else { Concept::Some };
        let innermost = self.concepts.add(concept);
        Ok(outer.iter().rev().fold(innermost, |inner, &role| self.concepts.add(nest(role, inner))))
    }

    /// A role, or the roles of a composed one.
    pub(super) fn roles(&self, node: Id) -> Result<Vec<Role>> {
        match self.graph.objects(node, PROPERTY_CHAIN_AXIOM).next() {
            Some(list) if self.is_blank(node) => self.role_list(list),
            _ => Ok(vec![self.role(node)?]),
        }
    }

    pub(super) fn role_list(&self, list: Id) -> Result<Vec<Role>> {
        self.list(list)?.into_iter().map(|member| self.role(member)).collect()
    }

    pub(super) fn role(&self, node: Id) -> Result<Role> {
        let named = |node| match term::iri(self.names.full(node)) {
            Some(_) => Ok(node),
            None => Err(Error::input(format!("{} is not a property", self.names.term(node)))),
        };
        if !self.is_blank(node) {
            return named(node).map(Role::Named);
        }
        match (self.graph.objects(node, INVERSE_OF).next(), self.graph.objects(node, EVAL_OF).next()) {
            (Some(property), _) => named(property).map(Role::Inverse),
            (_, Some(property)) => Ok(Role::Eval(named(property)?, self.only(node, EVAL_IN)?)),
            _ if self.graph.objects(node, PROPERTY_CHAIN_AXIOM).next().is_some() => {
                Err(Error::input("inclusions between composed properties are refused: they make reasoning undecidable"))
            }
            _ => Err(Error::input("a blank node in the place of a property must have owl:inverseOf or ty:evalOf")),
        }
    }
}
