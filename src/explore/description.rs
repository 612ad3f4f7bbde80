//! A term's page: its triples and those that point to it, in groups.

use super::atlas::Standing;
use super::words::Words;
use super::{Visit, page};
use crate::answers::{Name, Phrase, phrase};
use crate::error::Result;
use crate::graph::{Id, LABELS, Set, Triple, term};
use crate::vocab::*;
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;

const FIRST_ROWS: usize = 10;
const MORE_ROWS: usize = 60;
/// Later groups start folded.
const MOST_OPEN: usize = 24;
/// A longer group is sorted by IRI, and keeps expressions that only repeat another.
const MOST_SPELT: usize = 5000;
/// How many blank nodes may lie between a term and the axiom that uses it. A list has one for each member.
const FARTHEST_USE: usize = 2000;

const COMMENTS: [&str; 4] = [
    "<http://purl.obolibrary.org/obo/IAO_0000115>",
    "<http://www.w3.org/2004/02/skos/core#definition>",
    "<http://www.w3.org/2000/01/rdf-schema#comment>",
    "<http://purl.org/dc/terms/description>",
];

/// In the order of the page.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Types,
    Equivalents,
    Parents,
    Restrictions,
    Typically,
    Ancestors,
    Children,
    Descendants,
    Members,
    Pairs,
    /// Of a class or a property.
    Declarations,
    Outgoing(Id),
    TypicalOf,
    Incoming(Id),
    Uses,
}

impl Group {
    fn title(self) -> Phrase {
        let words = match self {
            Self::Types | Self::Declarations => "Types",
            Self::Parents => "Parents",
            Self::Restrictions => "Restrictions",
            Self::Typically => "Typically",
            Self::Ancestors => "Further ancestors",
            Self::Children => "Children",
            Self::Descendants => "Further descendants",
            Self::Members => "Members",
            Self::Pairs => "Pairs",
            Self::TypicalOf => "Typical of",
            Self::Uses => "Used in",
            Self::Outgoing(DISJOINT_WITH | PROPERTY_DISJOINT_WITH) => "Disjoint with",
            Self::Equivalents => "Equivalent to",
            Self::Outgoing(DOMAIN) => "Domain",
            Self::Outgoing(RANGE) => "Range",
            Self::Incoming(DOMAIN) => "Domain of",
            Self::Incoming(RANGE) => "Range of",
            Self::Outgoing(predicate) => return phrase!("{}", Name(predicate)),
            Self::Incoming(predicate) => return phrase!("{} from", Name(predicate)),
        };
        phrase!("{words}")
    }

    fn is_incoming(self) -> bool {
        matches!(self, Self::TypicalOf | Self::Incoming(_) | Self::Uses)
    }

    /// What a row shows of its triple, if that is one term.
    fn other_end(self, [subject, _, object]: Triple) -> Option<Id> {
        match self {
            Self::Pairs | Self::Uses => None,
            Self::Children | Self::Descendants | Self::Members | Self::TypicalOf | Self::Incoming(_) => Some(subject),
            _ => Some(object),
        }
    }

    /// For what mostly repeats, at length, what other groups say.
    fn starts_folded(self, rows: usize) -> bool {
        let is_closure = matches!(self, Self::Outgoing(DISJOINT_WITH | PROPERTY_DISJOINT_WITH | DIFFERENT_FROM));
        matches!(self, Self::Descendants) || ((is_closure || self == Self::Ancestors) && rows > FIRST_ROWS)
    }
}

impl Visit<'_> {
    pub(super) fn term(&self) -> Result<Json> {
        let (id, dataset) = (self.id("term")?, self.dataset());
        let best = |properties: &[&str]| dataset.labelling.best(properties, id, dataset, dataset.terms.text(id));
        let (label, comment) = (best(&LABELS), best(&COMMENTS));
        let is_in_heading = |triples: &[Triple]| {
            let value = term::split_literal(dataset.terms.text(triples[0][2])).map(|(value, _)| term::unescape(value));
            let property = dataset.terms.text(triples[0][1]);
            triples.len() == 1
                && LABELS.iter().chain(&COMMENTS).any(|it| *it == property)
                && [&label, &comment].contains(&&value)
        };
        let groups = self
            .groups(id)
            .into_iter()
            .filter(|(group, triples)| !(matches!(group, Group::Outgoing(_)) && is_in_heading(triples)));
        let group = |(position, (group, triples)): (usize, (Group, Vec<Triple>))| {
            let triples = self.in_order(group, triples);
            let is_folded = position >= MOST_OPEN || group.starts_folded(triples.len());
            let mut listing =
                page(&triples, 0, if is_folded { 0 } else { FIRST_ROWS }, |&triple| self.row(group, triple));
            (listing["key"], listing["title"]) = (format!("{group:?}").into(), self.words.sentence(&group.title()));
            listing["incoming"] = group.is_incoming().into();
            listing
        };
        let ranks = [CLASS_RANK, PROPERTY_RANK, INDIVIDUAL_RANK].map(|rank| self.atlas.graph.from(id, rank).first());
        let rank =
            ranks.into_iter().flatten().find_map(|triple| Some(term::split_literal(dataset.terms.text(triple[2]))?.0));
        let path = self.atlas.hierarchy_of(id).map(|hierarchy| hierarchy.path(id)).unwrap_or_default();
        Ok(json!({
            "term": self.words.term(id),
            "heading": self.words.of_term(id),
            "label": label,
            "comment": comment,
            "rank": rank,
            "isContext": self.result.reasoned().is_context(id),
            "path": path.into_iter().map(|term| self.words.term(term)).collect::<Json>(),
            "groups": groups.enumerate().map(group).collect::<Json>(),
        }))
    }

    /// More rows of one group.
    pub(super) fn rows(&self) -> Result<Json> {
        let wanted =
            self.groups(self.id("term")?).into_iter().find(|(group, _)| format!("{group:?}") == self.text("group"));
        let (group, triples) = wanted.unwrap_or((Group::Uses, Vec::new()));
        Ok(page(&self.in_order(group, triples), self.offset(), MORE_ROWS, |&triple| self.row(group, triple)))
    }

    fn groups(&self, id: Id) -> BTreeMap<Group, Vec<Triple>> {
        let (mut groups, graph) = (BTreeMap::<_, Vec<_>>::new(), &self.atlas.graph);
        let unasserted =
            self.atlas.defaults.iter().filter(|default| default[0] == id && !graph.facts().contains(**default));
        let outgoing =
            graph.about(id).iter().chain(unasserted).filter_map(|&triple| Some((self.outgoing(triple)?, triple)));
        let incoming = graph
            .matching([None, None, Some(id)])
            .filter(|triple| triple[0] != id)
            .filter_map(|triple| self.incoming(triple));
        let pairs = graph.matching([None, Some(id), None]).map(|triple| (Group::Pairs, triple));
        outgoing.chain(incoming).chain(pairs).for_each(|(group, triple)| groups.entry(group).or_default().push(triple));
        groups
    }

    fn is_blank(&self, id: Id) -> bool {
        term::is_blank(self.dataset().terms.text(id))
    }

    fn is_parent(&self, [below, predicate, above]: Triple) -> bool {
        let hierarchy = if predicate == SUB_CLASS_OF { &self.atlas.classes } else { &self.atlas.properties };
        let is_beside = !hierarchy.has(below) || !hierarchy.has(above);
        hierarchy.parents(below).contains(&above)
            || (is_beside && self.dataset().union().contains([below, predicate, above]))
    }

    fn outgoing(&self, triple @ [subject, predicate, object]: Triple) -> Option<Group> {
        Some(match predicate {
            CLASS_RANK | PROPERTY_RANK | INDIVIDUAL_RANK => return None,
            SC_T | SP_T => Group::Typically,
            SUB_CLASS_OF | SUB_PROPERTY_OF if self.atlas.is_default(triple) => Group::Typically,
            SUB_CLASS_OF if self.is_blank(object) => Group::Restrictions,
            SUB_CLASS_OF | SUB_PROPERTY_OF if self.is_parent(triple) => Group::Parents,
            SUB_CLASS_OF | SUB_PROPERTY_OF => Group::Ancestors,
            TYPE if self.atlas.hierarchy_of(subject).is_some() => Group::Declarations,
            TYPE => Group::Types,
            EQUIVALENT_CLASS | EQUIVALENT_PROPERTY => Group::Equivalents,
            _ => Group::Outgoing(predicate),
        })
    }

    fn incoming(&self, triple @ [subject, predicate, object]: Triple) -> Option<(Group, Triple)> {
        let is_symmetric = matches!(
            predicate,
            DISJOINT_WITH
                | PROPERTY_DISJOINT_WITH
                | EQUIVALENT_CLASS
                | EQUIVALENT_PROPERTY
                | INVERSE_OF
                | SAME_AS
                | DIFFERENT_FROM
        );
        let group = match predicate {
            ANNOTATED_SOURCE | ANNOTATED_PROPERTY | ANNOTATED_TARGET => return None,
            _ if is_symmetric && self.atlas.graph.facts().contains([object, predicate, subject]) => return None,
            TYPE => Group::Members,
            SC_T | SP_T => Group::TypicalOf,
            SUB_CLASS_OF | SUB_PROPERTY_OF if self.atlas.is_default(triple) => Group::TypicalOf,
            SUB_CLASS_OF | SUB_PROPERTY_OF if self.is_parent(triple) => Group::Children,
            SUB_CLASS_OF | SUB_PROPERTY_OF => Group::Descendants,
            _ if self.is_blank(subject) => return Some((Group::Uses, self.axiom_around(triple)?)),
            _ => Group::Incoming(predicate),
        };
        Some((group, triple))
    }

    /// The outermost triple that a triple of a blank node is a part of. `None` if that only annotates another.
    fn axiom_around(&self, triple: Triple) -> Option<Triple> {
        let graph = self.dataset().union();
        let outer = |&[subject, ..]: &Triple| graph.with(None, Some(subject)).next().filter(|_| self.is_blank(subject));
        let outermost = std::iter::successors(Some(triple), outer).take(FARTHEST_USE).last()?;
        (!matches!(outermost[1], ANNOTATED_SOURCE | ANNOTATED_TARGET)).then_some(outermost)
    }

    fn in_order(&self, group: Group, mut triples: Vec<Triple>) -> Vec<Triple> {
        let first_shown = |triple: Triple| group.other_end(triple).unwrap_or(triple[0]);
        if triples.len() > MOST_SPELT {
            triples.sort_by_cached_key(|&triple| {
                (self.atlas.standing(triple), self.dataset().terms.text(first_shown(triple)), triple)
            });
            triples.dedup();
            return triples;
        }
        triples.sort_by_cached_key(|&triple| (self.atlas.standing(triple), self.words.sort_key(first_shown(triple))));
        // Files repeat an expression wherever they use it.
        let mut met = Set::default();
        triples.retain(|triple| {
            met.insert(triple.map(|id| self.words.turtle(id).filter(|_| self.is_blank(id)).ok_or(id)))
        });
        triples
    }

    fn row(&self, group: Group, triple @ [subject, predicate, object]: Triple) -> Json {
        let (standing, is_default) = (self.atlas.standing(triple), self.atlas.is_default(triple));
        let meant = match predicate {
            SUB_CLASS_OF if is_default => [subject, SC_T, object],
            SUB_PROPERTY_OF if is_default => [subject, SP_T, object],
            _ => triple,
        };
        let text = match (group.other_end(triple), group) {
            (Some(end), _) => phrase!("{}", Name(end)),
            (None, Group::Pairs) => phrase!("{} → {}", Name(subject), Name(object)),
            (None, _) => match meant[1] {
                SUB_CLASS_OF => phrase!("{} SubClassOf {}", Name(subject), Name(object)),
                SC_T => phrase!("{} UsuallySubClassOf {}", Name(subject), Name(object)),
                EQUIVALENT_CLASS => phrase!("{} EquivalentTo {}", Name(subject), Name(object)),
                MEMBERS | DISTINCT_MEMBERS => phrase!("{}", Name(subject)),
                _ => Words::triple(meant),
            },
        };
        let graphs = (standing == Standing::Elsewhere).then(|| self.dataset().graphs_in(None, triple));
        let place = graphs.into_iter().flatten().flatten().find(|&graph| self.result.reasoned().is_context(graph));
        let standing = match standing {
            Standing::Asserted | Standing::Elsewhere if is_default => "default",
            Standing::Asserted | Standing::Elsewhere => "asserted",
            Standing::Presumed => "presumed",
            Standing::Certain => "certain",
        };
        json!({
            "text": self.words.sentence(&text),
            "standing": standing,
            "context": place.map(|place| self.words.term(place)),
            "goal": self.words.goal(triple).filter(|_| !is_default),
        })
    }
}
