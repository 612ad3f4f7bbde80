//! Which triples belong in the excerpt.

use crate::error::{Error, Result};
use crate::graph::{Dataset, DatasetBuilder, Dictionary, Id, Map, Prefixes, Set};
use crate::logic::rdfs::Predicates;
use crate::survey::{self, Index};
use crate::vocab::*;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Outside the logic, and as common as data. They are counted, and the report shows the least as an example.
pub const TALLIED: [Id; 2] = [SAME_AS, DIFFERENT_FROM];
const LIST_WORDS: [Id; 2] = [FIRST, REST];
const ANNOTATION_WORDS: [Id; 4] = [REIFIES, ANNOTATED_SOURCE, ANNOTATED_PROPERTY, ANNOTATED_TARGET];
const CLASSES_OF_DATA: [Id; 3] = [THING, NAMED_INDIVIDUAL, AXIOM];

/// A predicate, with the object if that is a class. Terms are N-Triples text here.
pub type Use = (String, Option<String>);

#[derive(Debug, Clone, PartialEq)]
pub struct Needs {
    everything: bool,
    predicates: Set<String>,
    /// An `rdf:type` triple with one of these states schema.
    classes: Set<String>,
    typing: Set<String>,
    type_word: String,
}

impl Default for Needs {
    fn default() -> Self {
        let known = Dictionary::with_vocabulary();
        let except = |left_out: &[Id]| {
            known.iter().filter(|(id, _)| !left_out.contains(id)).map(|(_, text)| text.to_owned()).collect()
        };
        Self {
            everything: false,
            predicates: except(&[&[TYPE][..], &TALLIED, &LIST_WORDS, &ANNOTATION_WORDS].concat()),
            classes: except(&CLASSES_OF_DATA),
            typing: Set::from_iter([known.text(TYPE).to_owned()]),
            type_word: known.text(TYPE).to_owned(),
        }
    }
}

impl Needs {
    pub fn is_everything(&self) -> bool {
        self.everything
    }

    pub fn has_predicate(&self, predicate: &str) -> bool {
        self.everything || self.predicates.contains(predicate)
    }

    /// What a triple of the data is a use of, or `None` for a triple that states schema.
    #[inline]
    pub fn use_of<'a>(&self, predicate: &'a str, object: &'a str) -> Option<(&'a str, Option<&'a str>)> {
        let is_schema = self.has_predicate(predicate) || (predicate == self.type_word && self.classes.contains(object));
        (!is_schema).then(|| (predicate, self.typing.contains(predicate).then_some(object)))
    }

    /// Predicate and, if it matters, object of the triples that state schema, unless all do.
    pub fn patterns(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let types = self.classes.iter().map(|class| (self.type_word.as_str(), Some(class.as_str())));
        self.predicates.iter().map(|predicate| (predicate.as_str(), None)).chain(types)
    }

    fn add(set: &mut Set<String>, ids: impl IntoIterator<Item = Id>, terms: &Dictionary) -> bool {
        let before = set.len();
        set.extend(ids.into_iter().map(|id| terms.text(id).to_owned()));
        set.len() > before
    }

    /// Takes in the lists and annotations that the data's schema refers to. Returns whether that is news.
    pub fn learn_from_data(&mut self, dataset: &Dataset) -> Result<bool> {
        let index = Index::new(dataset.union());
        let is_used = |terms: &[Id]| terms.iter().any(|&term| index.uses(term).next().is_some());
        let flags: Vec<Id> =
            dataset.terms.iter().filter(|(_, text)| survey::is_dip_flag(text)).map(|(id, _)| id).collect();
        let has_marks = is_used(&survey::MARKS) || flags.iter().any(|&flag| !is_known(flag));
        let lists =
            LIST_WORDS.into_iter().filter(|_| has_marks || is_used(&[ALL_DISJOINT_CLASSES, ALL_DISJOINT_PROPERTIES]));
        let annotations = ANNOTATION_WORDS.into_iter().filter(|_| has_marks);
        if Self::add(&mut self.predicates, lists.chain(annotations).chain(flags), &dataset.terms) {
            return Ok(true);
        }
        let annotated = survey::all_annotations(&index, dataset)?.into_iter().map(|annotation| annotation.axiom[1]);
        Ok(Self::add(&mut self.predicates, annotated, &dataset.terms))
    }

    pub fn learn_from_rules(&mut self, found: &Predicates, terms: &Dictionary) -> bool {
        let was_everything = self.everything;
        self.everything |= found.all_state_schema;
        Self::add(&mut self.predicates, found.of_schema.iter().copied(), terms)
            | Self::add(&mut self.typing, found.typing.iter().copied(), terms)
            | (self.everything != was_everything)
    }

    pub fn to_json(&self) -> Value {
        let [predicates, typing] = [&self.predicates, &self.typing].map(crate::graph::sorted);
        json!({ "everything": self.everything, "predicates": predicates, "typing": typing })
    }

    pub fn from_json(json: &Value) -> Option<Self> {
        let set = |key: &str| json[key].as_array()?.iter().map(|text| Some(text.as_str()?.to_owned())).collect();
        let (predicates, typing): (Option<_>, Option<_>) = (set("predicates"), set("typing"));
        Some(Self {
            everything: json["everything"].as_bool()?,
            predicates: predicates?,
            typing: typing?,
            ..Self::default()
        })
    }
}

/// An excerpt in the making, from quads as text. The default graph's name is empty.
pub struct Gathered<'a> {
    needs: &'a Needs,
    lines: BTreeSet<String>,
    /// By predicate, the objects that have been met as classes; the empty text for any other.
    used: Map<String, Set<String>>,
    least: [(String, Option<[String; 4]>); 2],
}

impl<'a> Gathered<'a> {
    pub fn new(needs: &'a Needs) -> Self {
        let known = Dictionary::with_vocabulary();
        let least = TALLIED.map(|word| (known.text(word).to_owned(), None));
        Self { needs, lines: BTreeSet::new(), used: Map::default(), least }
    }

    #[inline]
    pub fn offer(&mut self, quad @ [_, predicate, object, _]: [&str; 4]) {
        if let Some((_, class)) = self.needs.use_of(predicate, object) {
            if let Some((_, least)) = self.least.iter_mut().find(|(word, _)| word == predicate)
                && least.as_ref().is_none_or(|least| quad < least.each_ref().map(String::as_str))
            {
                *least = Some(quad.map(str::to_owned));
            }
            let class = class.unwrap_or_default();
            if self.used.get(predicate).is_some_and(|classes| class.is_empty() || classes.contains(class)) {
                return;
            }
            self.used.entry(predicate.to_owned()).or_default().insert(class.to_owned());
        }
        self.lines.insert(quad.join(" ") + " .\n");
    }

    /// As N-Quads.
    pub fn into_lines(mut self) -> BTreeSet<String> {
        self.lines.extend(self.least.into_iter().filter_map(|(_, least)| Some(least?.join(" ") + " .\n")));
        self.lines
    }

    pub fn dataset(lines: &BTreeSet<String>, prefixes: &Prefixes) -> Result<Dataset> {
        let quads = lines.iter().flat_map(|line| oxttl::NQuadsParser::new().lenient().for_slice(line));
        DatasetBuilder::of_quads(quads.map(|quad| quad.map_err(|error| Error::input(error.to_string()))), prefixes)
            .map(DatasetBuilder::finish)
    }
}
