//! Reads class and property expressions from their triples.

use super::{Concept, ConceptId, Concepts, Reader, Role};
use crate::answers::Construct;
use crate::error::{Error, Result};
use crate::graph::{Id, Set, Triple, term};
use crate::survey::read_list;
use crate::vocab::*;

/// The datatypes of RDF and OWL, beside those of XML Schema.
const DATATYPES: [&str; 9] =
    ["Literal", "PlainLiteral", "XMLLiteral", "HTML", "JSON", "langString", "dirLangString", "real", "rational"];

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

    pub(super) fn is_data_range(&self, node: Id) -> bool {
        if self.is_by_rules() {
            return self.is_blank(node)
                && self
                    .graph
                    .starting(&[node])
                    .iter()
                    .any(|triple| matches!(triple[1], ON_DATATYPE | DATATYPE_COMPLEMENT_OF));
        }
        let iri = term::iri(self.names.full(node)).unwrap_or_default();
        let is_builtin = iri.starts_with(XSD)
            || [RDF, RDFS, OWL]
                .iter()
                .filter_map(|namespace| iri.strip_prefix(namespace))
                .any(|name| DATATYPES.contains(&name));
        let builds_one = |triple: &Triple| match triple[1..] {
            [TYPE, DATATYPE | DATA_RANGE] | [ON_DATATYPE | DATATYPE_COMPLEMENT_OF, _] => true,
            [ONE_OF, list] => self.graph.objects(list, FIRST).any(|member| term::is_literal(self.names.full(member))),
            _ => false,
        };
        is_builtin || self.declares(node, DATATYPE) || self.graph.starting(&[node]).iter().any(builds_one)
    }

    pub(super) fn classes(&mut self, list: Id) -> Result<Vec<ConceptId>> {
        self.list(list)?.into_iter().map(|member| self.class(member)).collect()
    }

    /// Where the run goes on after a fault, only the broken part of an axiom is lost.
    pub(super) fn class(&mut self, node: Id) -> Result<ConceptId> {
        self.well_formed_class(node).or_else(|error| self.excuse(&error).ok_or(error))
    }

    fn well_formed_class(&mut self, node: Id) -> Result<ConceptId> {
        match self.read_classes.get(&node) {
            Some(&Some(known)) => return Ok(known),
            Some(None) => return Err(Error::input("a class expression in it contains itself")),
            None => {}
        }
        if term::iri(self.names.full(node)).is_none() && !self.is_blank(node) && !self.is_by_rules() {
            return Err(self.is_not(node, "class"));
        }
        let has_facets = |triple: &Triple| matches!(triple[1], ON_DATATYPE | DATATYPE_COMPLEMENT_OF);
        let facets = self.graph.starting(&[node]).iter().copied().find(has_facets);
        let concept = if let Some(triple) = facets.filter(|_| self.reads_facets) {
            self.read_classes.insert(node, None);
            self.constructor(triple).inspect_err(|_| _ = self.read_classes.remove(&node))?
        } else if self.reads_identity && facets.is_some() {
            self.concepts.add(Concept::Other(Construct::DataRange))
        } else if self.is_data_range(node)
            && !(self.reads_identity && self.is_blank(node) && self.constructors(node).count() == 1)
        {
            self.concepts.add(Concept::DataRange(node))
        } else if self.is_blank(node) && !self.has_several_definitions(node) {
            self.read_classes.insert(node, None);
            self.definition(node).inspect_err(|_| _ = self.read_classes.remove(&node))?
        } else {
            self.concepts.named(node)
        };
        self.read_classes.insert(node, Some(concept));
        Ok(concept)
    }

    fn constructors(&self, node: Id) -> impl Iterator<Item = Triple> {
        self.graph.starting(&[node]).iter().copied().filter(|triple| CLASS_CONSTRUCTORS.contains(&triple[1]))
    }

    /// Such a blank node is a class like a named one, and equivalent to each. Several conditions in one restriction are
    /// more likely meant as a conjunction, so only the rules make anything of those.
    pub(super) fn has_several_definitions(&self, node: Id) -> bool {
        self.constructors(node).count() > 1
            && (self.is_by_rules() || self.constructors(node).filter(|triple| is_restriction(triple[1])).count() < 2)
    }

    /// The expression that a blank node's own triples build.
    fn definition(&mut self, node: Id) -> Result<ConceptId> {
        let is_restriction = |triple: &Triple| triple[1] == ON_PROPERTY || triple[1..] == [TYPE, RESTRICTION];
        match self.constructors(node).collect::<Vec<_>>()[..] {
            [only] => self.constructor(only),
            [] if self.graph.starting(&[node]).iter().any(is_restriction) => {
                Err(Error::input("a restriction in it has no owl:someValuesFrom, owl:allValuesFrom or the like"))
            }
            [] if self.is_goal => Err(Error::input(
                "a blank node in the place of a class must be a class expression; `query` can search for classes",
            )),
            [] => Ok(self.concepts.named(node)),
            _ => Ok(self.concepts.add(Concept::Other(Construct::TwoConditions))),
        }
    }

    pub(super) fn constructor(&mut self, triple: Triple) -> Result<ConceptId> {
        self.check_room(1)?;
        self.depth += 1;
        let concept = self.build(triple);
        self.depth -= 1;
        concept
    }

    pub(super) fn check_room(&self, levels: usize) -> Result<()> {
        if self.depth + levels <= self.max_depth {
            return Ok(());
        }
        Err(Error::limit(format!("it nests deeper than {} levels; --max-nesting raises the limit", self.max_depth)))
    }

    fn build(&mut self, [node, constructor, value]: Triple) -> Result<ConceptId> {
        let concept = match constructor {
            INTERSECTION_OF => Concept::And(self.classes(value)?),
            UNION_OF => Concept::Or(self.classes(value)?),
            COMPLEMENT_OF | DATATYPE_COMPLEMENT_OF => Concept::Not(self.class(value)?),
            ON_DATATYPE => Concept::Restricted(self.class(value)?, self.facets(node)?),
            ONE_OF => Concept::OneOf(crate::graph::sorted(self.list(value)?)),
            EVAL_OF => Concept::Eval(self.class(value)?, self.only(node, EVAL_IN)?),
            _ if self.graph.objects(node, ON_PROPERTIES).next().is_some() => {
                Concept::Other(Construct::Word(ON_PROPERTIES))
            }
            _ => return self.restriction([node, constructor, value]),
        };
        Ok(self.concepts.add(concept))
    }

    fn facets(&self, range: Id) -> Result<Vec<[Id; 2]>> {
        let mut facets = Vec::new();
        for node in self.list(self.only(range, WITH_RESTRICTIONS)?)? {
            let own = self.graph.starting(&[node]).iter().filter(|triple| triple[1] != TYPE);
            let known = facets.len();
            facets.extend(own.map(|&[_, facet, bound]| [facet, bound]));
            if facets.len() == known {
                return Err(Error::input("a restriction of a datatype in it has no facet"));
            }
        }
        Ok(facets)
    }

    fn restriction(&mut self, [node, constructor, value]: Triple) -> Result<ConceptId> {
        let chain = self.roles(self.only(node, ON_PROPERTY)?)?;
        let Some((&last, outer)) = chain.split_last() else {
            return Err(Error::input("a property chain in it is empty"));
        };
        self.check_room(outer.len())?;
        let concept = match constructor {
            SOME_VALUES_FROM => Concept::Some(last, self.class(value)?),
            ALL_VALUES_FROM => Concept::All(last, self.class(value)?),
            HAS_VALUE if term::is_literal(self.names.full(value)) => Concept::HasLiteral(last, value),
            HAS_VALUE => Concept::HasValue(last, value),
            HAS_SELF if outer.is_empty() && self.lexical(value).is_some_and(|text| matches!(text, "true" | "1")) => {
                Concept::HasSelf(last)
            }
            HAS_SELF => Concept::Other(Construct::Word(HAS_SELF)),
            word => self.cardinality([node, word, value], last, outer.is_empty())?,
        };
        // A composed role is a nested restriction.
        let nest = if constructor == ALL_VALUES_FROM { Concept::All } else { Concept::Some };
        let innermost = self.concepts.add(concept);
        Ok(outer.iter().rev().fold(innermost, |inner, &role| self.concepts.add(nest(role, inner))))
    }

    fn cardinality(&mut self, [node, word, value]: Triple, role: Role, is_simple: bool) -> Result<Concept> {
        let qualifier = [ON_CLASS, ON_DATA_RANGE].into_iter().find_map(|part| self.graph.objects(node, part).next());
        let is_qualified =
            matches!(word, QUALIFIED_CARDINALITY | MIN_QUALIFIED_CARDINALITY | MAX_QUALIFIED_CARDINALITY);
        let filler = qualifier.map(|class| self.class(class)).transpose()?.or((!is_qualified).then_some(Concepts::TOP));
        let number = self.lexical(value).and_then(|digits| digits.parse().ok());
        // Along a composed role only "at least one" can be said step by step.
        let number =
            number.filter(|&number| is_simple || (number == 1 && super::concept::bounds(word) == (true, false)));
        Ok(match number.zip(filler) {
            Some((number, filler)) => Concept::Count { word, number, role, filler },
            None => Concept::Other(Construct::Word(word)),
        })
    }

    fn lexical(&self, literal: Id) -> Option<&str> {
        Some(term::split_literal(self.names.full(literal))?.0.trim())
    }

    /// Whether a node stands for a chain of roles, rather than for a role that a chain lies below.
    pub(super) fn is_composed(&self, node: Id) -> bool {
        let has = |predicate| self.graph.objects(node, predicate).next().is_some();
        !self.is_by_rules() && self.is_blank(node) && has(PROPERTY_CHAIN_AXIOM) && !has(INVERSE_OF)
    }

    /// A role, or the roles of a composed one.
    pub(super) fn roles(&self, node: Id) -> Result<Vec<Role>> {
        match self.is_composed(node) {
            true => self.role_list(self.only(node, PROPERTY_CHAIN_AXIOM)?),
            false => Ok(vec![self.role(node)?]),
        }
    }

    pub(super) fn role_list(&self, list: Id) -> Result<Vec<Role>> {
        self.list(list)?.into_iter().map(|member| self.role(member)).collect()
    }

    pub(super) fn role(&self, node: Id) -> Result<Role> {
        self.role_or_inverse(node, false)
    }

    pub(super) fn inverse(&self, node: Id) -> Result<Role> {
        self.role_or_inverse(node, true)
    }

    fn role_or_inverse(&self, mut node: Id, mut is_inverse: bool) -> Result<Role> {
        let mut met = Set::default();
        while let Some(inner) = self.is_blank(node).then(|| self.graph.objects(node, INVERSE_OF).next()).flatten() {
            if !met.insert(node) {
                return Err(Error::input("a property expression in it contains itself"));
            }
            (node, is_inverse) = (inner, !is_inverse);
        }
        let named = |node| match term::iri(self.names.full(node)) {
            Some(_) => Ok(node),
            None if self.is_by_rules() => Ok(node),
            None => Err(self.is_not(node, "property")),
        };
        if !self.is_blank(node) || self.is_by_rules() && self.graph.objects(node, EVAL_OF).next().is_none() {
            return named(node).map(if is_inverse { Role::Inverse } else { Role::Named });
        }
        match self.graph.objects(node, EVAL_OF).next() {
            Some(property) if !is_inverse => Ok(Role::Eval(named(property)?, self.only(node, EVAL_IN)?)),
            Some(_) => Err(Error::input("ty:evalOf has no inverse; evaluate a property that is declared the inverse")),
            None if self.is_composed(node) => {
                Err(Error::input("inclusions between composed properties are refused: they make reasoning undecidable"))
            }
            None => Err(Error::input("a blank node in the place of a property must have owl:inverseOf or ty:evalOf")),
        }
    }
}
